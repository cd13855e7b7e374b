// The integral of an expansion over t from 0 to δ.

import {
  add,
  convexHull,
  div,
  ENTIRE,
  type Interval,
  intersection,
  interval,
  log,
  mul,
  neg,
  pow,
  sub,
} from "@tightbound/interval";
import { Neighbourhood, powerOfT, product, type Term } from "../limits/terms.ts";

/** The greatest δ. Then L = log(1/t) ≥ 1, so tᵖ·Lᑫ is monotonic in q as well as in p. */
export const MAX_REACH = 0.25;

/** How often a power of the logarithm is integrated by parts. */
const MAX_PARTS = 24;

const POSITIVE: Interval = /* @__PURE__ */ interval(0, Infinity);

/**
 * J(q) = ∫ tˢ⁻¹·Lᑫ dt. With D = log(1/δ), integration by parts gives J(q) = (δˢ·Dᑫ + q·J(q − 1))/s for s > 0.
 * For q ≤ 0, Lᑫ lies from Dᑫ·exp(q·(L − D)/D) to Dᑫ, so J(q) lies from δˢ·Dᑫ/(s − q/D) to δˢ·Dᑫ/s.
 * For s ≥ 0 and q < −1, J(q) is at most its value at s = 0, which is Dᑫ⁺¹/(−q − 1).
 */
function powerIntegral(s: Interval, q: Interval, reach: Interval): Interval {
  const depth = neg(log(reach));
  if (s.lo === 0 && q.hi < -1) {
    const atZero = div(pow(depth, add(q, 1)), sub(-1, q));
    return s.hi === 0 ? atZero : convexHull(0, atZero);
  }
  if (!(s.lo > 0)) return POSITIVE;
  const scale = pow(reach, s);
  const byParts = (power: Interval, parts: number): Interval => {
    const boundary = mul(scale, pow(depth, power));
    if (power.lo === 0 && power.hi === 0) return div(boundary, s);
    const direct = power.hi <= 0 ? div(boundary, convexHull(s, sub(s, div(power, depth)))) : POSITIVE;
    if (parts === 0) return direct;
    return intersection(direct, div(add(boundary, mul(power, byParts(sub(power, 1), parts - 1))), s));
  };
  return byParts(q, MAX_PARTS);
}

/**
 * Bounds on the integral of each term times t^`weight`. Coefficients and powers may vary with t within their bounds:
 * a monomial is positive, and lies between those that have the extreme powers.
 */
export function termIntegrals(terms: readonly Term[], weight: number, reach: Interval): Interval[] {
  const near = new Neighbourhood(interval(0, reach.hi));
  return terms.map(({ coefficient, monomial }) => {
    const weighted = product(monomial, powerOfT(weight));
    const { power, logPower, exponent } = weighted;
    if (exponent.length === 0) {
      const s = add(power.range, 1);
      return mul(coefficient.range, powerIntegral(s, logPower.range, reach));
    }
    const bounds = mul(near.monomial(weighted), reach);
    return bounds.lo <= bounds.hi ? mul(coefficient.range, bounds) : ENTIRE;
  });
}
