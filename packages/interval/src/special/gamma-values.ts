// Γ, its logarithm and the polygamma functions at a point.

import { around, ball, divide, exact, multiply } from "../elementary/kernels/ball.ts";
import { logKernel } from "../elementary/kernels/logarithm.ts";
import type { Ball, Balls, Constant, Quick } from "./balls/ball.ts";
import { bernoulli } from "./balls/bernoulli.ts";
import { constantOf } from "./balls/long.ts";
import { offsetFromInteger, power, series, sinPi, wholeValue } from "./balls/series.ts";
import { DEGREE, type Expansion, taylorTable } from "./balls/table.ts";

const LOG_ROOT_TWO_PI = /* @__PURE__ */ constantOf((m) => m.pi().scale(1).log().scale(-1));

/** Euler's constant. */
export const EULER: Constant = /* @__PURE__ */ constantOf((m) => hurwitz(m, 0, m.of(1)));

/** How far to shift x for Stirling's series of this order to reach all the bits. Long Bernoulli numbers are dear. */
function shiftFor(m: Balls, order: number, x: Ball): number {
  return Math.ceil((m.bits > 1000 ? m.bits : m.bits / 4) + order / 2 - x.guess());
}

/**
 * lead + Σ B₂ₖ·gₖ, where g₁ is `first` and gₖ₊₁/gₖ = (n + 2k)(n + 2k + 1)/((2k + 1)(2k + 2)z²).
 *
 * This is Stirling's series for n = −1, and otherwise its derivative of order n + 1. Each is a Laplace transform of
 * the expansion of 1/(eᵗ − 1), whose partial sums lie on alternate sides of it. So for z > 0 the remainder is no
 * larger than the first term left out.
 */
function stirling(m: Balls, n: number, z: Ball, lead: Ball, first: Ball): Ball {
  const square = z.mul(z);
  let weight = first;
  const next = (_: Ball, k: number): Ball => {
    const term = weight.mul(bernoulli(m, k));
    weight = weight.mul((n + 2 * k) * (n + 2 * k + 1)).div(square.mul((2 * k + 1) * (2 * k + 2)));
    return term;
  };
  return series(m, lead, next, (term) => term);
}

/** Σ (x + k)^−(n + 1) over k ≥ 0, for x > 0 and n ≥ 1. For n = 0 it is −ψ(x). */
function hurwitz(m: Balls, n: number, x: Ball): Ball {
  const one = m.of(1);
  let sum = m.of(0);
  let z = x;
  for (let k = 1, count = shiftFor(m, n, x); k <= count; z = x.add(k++))
    sum = sum.add(one.div(power(z, n + 1)));
  const last = one.div(power(z, n + 1));
  const lead = (n === 0 ? z.log().neg() : last.mul(z).div(n)).add(last.scale(-1));
  return sum.add(stirling(m, n, z, lead, last.div(z).mul((n + 1) / 2)));
}

/** (n − 1)! for a whole n ≥ 1, which is exact while it fits. */
function productBelow(m: Balls, n: number): Ball {
  let product = m.of(1);
  for (let k = 2; k < n; k++) product = product.mul(k);
  return product;
}

function logGammaBySeries(m: Balls, x: Ball): Ball {
  const whole = wholeValue(x);
  if (whole === 1 || whole === 2) return m.of(0);
  let product = m.of(1);
  let z = x;
  for (let k = 1, count = shiftFor(m, 0, x); k <= count; z = x.add(k++)) product = product.mul(z);
  const lead = z.log().mul(z.sub(0.5)).sub(z).add(m.constant(LOG_ROOT_TWO_PI));
  return stirling(m, -1, z, lead, m.of(0.5).div(z)).sub(product.log());
}

/** For a centre in [1, 2], from Γ′ = ψ·Γ. Within ½ of it, |Γ(z)| ≤ Γ(Re z) < 2, and Γ(centre) ≤ 1. */
function expandGamma(m: Balls, centre: Ball): Expansion {
  const coefficients = [logGammaBySeries(m, centre).exp()];
  const ofDigamma: Ball[] = [];
  for (let k = 1; k <= DEGREE; k++) {
    ofDigamma.push(hurwitz(m, k - 1, centre).mul(k % 2 === 0 ? 1 : -1));
    const sum = ofDigamma.reduce((total, c, j) => total.add(c.mul(coefficients[k - 1 - j])), m.of(0));
    coefficients.push(sum.div(k));
  }
  return { coefficients, variation: m.of(3) };
}

const gammaTable = /* @__PURE__ */ taylorTable(expandGamma);
const factor = /* @__PURE__ */ ball();
const divisor = /* @__PURE__ */ ball();

/** The table for [1, 2], and Γ(x + 1) = x·Γ(x). The limit keeps the products within the range of the kernels. */
const quickGamma: Quick = (out, x) => {
  if (!(Math.abs(x) < 40)) return false;
  const whole = Math.floor(x);
  gammaTable(out, x, 1 - whole);
  for (let k = 1; k < whole; k++) multiply(out, out, exact(factor, x - k));
  if (whole > 0) return true;
  exact(divisor, x);
  for (let k = 1; k <= -whole; k++) multiply(divisor, divisor, around(factor, x, k, 0));
  divide(out, out, divisor);
  return true;
};

const quickLogGamma: Quick = (out, x) => x > 0 && quickGamma(out, x) && !!logKernel(out, out);

/** log Γ(x) for x > 0. */
export function logGamma(m: Balls, x: Ball): Ball {
  return x.via(quickLogGamma) ?? logGammaBySeries(m, x);
}

/** log |Γ(x)| and the sign of Γ(x), by Γ(x)·Γ(1 − x) = π/sin πx where x is negative. */
export function signedLogGamma(m: Balls, x: Ball): [logarithm: Ball, sign: number] {
  if (x.isPositive()) return [logGamma(m, x), 1];
  const sine = sinPi(m, x);
  const sign = sine.isPositive() ? 1 : -1;
  return [
    m
      .pi()
      .div(sine.mul(sign))
      .log()
      .sub(logGamma(m, x.neg().add(1))),
    sign,
  ];
}

/** eˣ as a final result. Above e^(10¹⁰) every value is beyond all finite bounds, so that one stands for them all. */
export function finalExp(m: Balls, x: Ball): Ball {
  return (x.below() > 1e10 ? m.of(1e10) : x).exp();
}

/** Γ(x), for x below 10⁸ unless it is a final result. */
export function gammaOf(m: Balls, x: Ball): Ball {
  const quick = x.via(quickGamma);
  if (quick !== undefined) return quick;
  const whole = wholeValue(x) ?? 0;
  if (whole > 0 && whole <= m.bits) return productBelow(m, whole);
  const [logarithm, sign] = signedLogGamma(m, x);
  return finalExp(m, logarithm).mul(sign);
}

/**
 * ψ⁽ⁿ⁾(x) = (−1)ⁿ⁺¹·n!·Σ (x + k)^−(n + 1). For a negative x, which lies f above an integer and g below the next, the
 * terms from f on are a sum of the same kind, and those from −g down to x are a difference of two.
 */
export function polygammaOf(m: Balls, n: number, x: Ball): Ball {
  const sign = n % 2 === 0 ? -1 : 1;
  const scale = productBelow(m, n + 1).mul(sign);
  if (x.isPositive()) return hurwitz(m, n, x).mul(scale);
  const [offset] = offsetFromInteger(x);
  const [f, g] = offset.isPositive() ? [offset, offset.neg().add(1)] : [offset.add(1), offset.neg()];
  const negatives = hurwitz(m, n, g).sub(hurwitz(m, n, x.neg().add(1)));
  return hurwitz(m, n, f).add(negatives.mul(sign)).mul(scale);
}
