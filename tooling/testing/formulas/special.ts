// The oracle's error and gamma functions, from series of positive terms and from Stirling's series.

import * as Q from "../rational.ts";
import * as R from "./reals.ts";
import * as fixed from "./series.ts";

const ONE = R.real(1);

/**
 * 1 + r₁ + r₁r₂ + …, for positive ratios that never again exceed `limit` once they are below it, where limit ≤ 0.9.
 * Terms are rounded down for one bound and up for the other, and the rest is under ten times the last term.
 */
function positiveSeries(ratio: (k: bigint) => Q.Rational, limit = Q.ratio(1n, 2n)): R.Real {
  let [least, most, lo, hi] = [fixed.ONE, fixed.ONE, fixed.ONE, fixed.ONE];
  for (let k = 1n; k < 5000n; k++) {
    const { num, den } = ratio(k);
    [least, most] = [(least * num) / den, (most * num) / den + 1n];
    [lo, hi] = [lo + least, hi + most];
    if (most < lo >> 330n && Q.compare({ num, den }, limit) <= 0)
      return R.between(Q.ratio(lo, fixed.ONE), Q.ratio(hi + 10n * most, fixed.ONE));
  }
  return R.giveUp("unsure");
}

/** Keeps recent results, since a test asks about one point, or one parameter, again and again. */
function remembering<T>(f: (a: R.Real) => T): (a: R.Real) => T {
  const known = new Map<string, T>();
  return (a) => {
    const key = [a.lo.num, a.lo.den, a.hi.num, a.hi.den].map((n) => n.toString(32)).join();
    if (known.size > 5000) known.clear();
    if (!known.has(key)) known.set(key, f(a));
    return known.get(key) as T;
  };
}

const ROOT_PI = R.sqrt(R.PI);

function slopeOfErf(x: R.Real): R.Real {
  return R.div(R.mul(R.real(2), R.exp(R.neg(R.mul(x, x)))), ROOT_PI);
}

/** From 15 on, 1 − erf x < e^(−225) < 2⁻³²⁰. */
function erfAt(x: Q.Rational): R.Real {
  if (x.num < 0n) return R.neg(erfAt(Q.neg(x)));
  if (Q.compare(x, 15) >= 0) return R.between(Q.ratio((1n << 320n) - 1n, 1n << 320n), ONE.hi);
  const { num, den } = Q.mul(x, x);
  const sum = positiveSeries((k) => Q.ratio(2n * num, den * (2n * k + 1n)));
  return R.mul(R.mul(R.real(x), slopeOfErf(R.real(x))), sum);
}

export const erf = remembering((a) => R.rising(a, erfAt));

/** Newton's method climbs to the root from 0, and the values on both sides of it prove the bounds. */
function erfinvAt(target: Q.Rational): R.Real {
  if (target.num <= 0n) return target.num === 0n ? R.real(0) : R.neg(erfinvAt(Q.neg(target)));
  const margin = Q.ratio(1n, 1n << 200n);
  let y = Q.ratio(0n);
  for (let step = 0; step < 60; step++) {
    const change = R.div(R.sub(R.real(target), erfAt(y)), slopeOfErf(R.real(y))).lo;
    y = Q.ratio(R.floorOf(Q.mul(Q.add(y, change), Q.ratio(1n << 256n))), 1n << 256n);
    if (Q.compare(Q.abs(change), Q.ratio(1n, 1n << 110n)) < 0) break;
  }
  const [lo, hi] = [Q.sub(y, margin), Q.add(y, margin)];
  const isProved = Q.compare(erfAt(lo).hi, target) < 0 && Q.compare(erfAt(hi).lo, target) > 0;
  return isProved ? R.between(lo, hi) : R.giveUp("unsure");
}

export const erfinv = remembering((a) =>
  R.sign(R.sub(ONE, R.abs(a))) > 0 ? R.rising(a, erfinvAt) : R.giveUp("undefined"),
);

/** (x − mean)/deviation, or x alone. */
function standardised(x: R.Real, mean?: R.Real, deviation?: R.Real): R.Real {
  return mean === undefined ? x : R.div(R.sub(x, mean), positive(deviation as R.Real));
}

function positive(a: R.Real): R.Real {
  return R.sign(a) > 0 ? a : R.giveUp("undefined");
}

const [TWO, HALF] = [R.real(2), R.real(0.5)];

export const normcdf = (x: R.Real, mean?: R.Real, deviation?: R.Real): R.Real =>
  R.mul(HALF, R.add(ONE, erf(R.div(standardised(x, mean, deviation), R.sqrt(TWO)))));

export function normpdf(x: R.Real, mean?: R.Real, deviation?: R.Real): R.Real {
  const slope = slopeOfErf(R.div(standardised(x, mean, deviation), R.sqrt(TWO)));
  return R.div(slope, R.mul(R.sqrt(R.real(8)), deviation ?? ONE));
}

export function norminv(p: R.Real, mean?: R.Real, deviation?: R.Real): R.Real {
  const z = R.mul(R.sqrt(TWO), erfinv(R.sub(R.mul(TWO, p), ONE)));
  return mean === undefined ? z : R.add(mean, R.mul(positive(deviation as R.Real), z));
}

/** B₀ to B₄₀, from Σ C(n + 1, k)·Bₖ = 0. */
const BERNOULLI = [Q.ratio(1n)];
for (let n = 1n; n <= 40n; n++) {
  let [sum, choices] = [Q.ratio(0n), 1n];
  for (let k = 0n; k < n; choices = (choices * (n + 1n - k)) / ++k)
    sum = Q.add(sum, Q.mul(Q.ratio(choices), BERNOULLI[Number(k)]));
  BERNOULLI.push(Q.reduce(Q.div(sum, Q.ratio(-n - 1n))));
}

/** x, x + 1 and so on while they are below 40, and the first that is not. None may be 0. */
function stepsUp(x: R.Real): [steps: R.Real[], end: R.Real] {
  if (Q.compare(x.lo, -300) < 0) R.giveUp("unsure");
  const steps: R.Real[] = [];
  let z = x;
  for (; Q.compare(z.lo, 40) < 0; z = R.add(z, ONE)) steps.push(R.sign(z) === 0 ? R.giveUp("undefined") : z);
  return [steps, z];
}

/** Σ B₂ₖ·(2k + n − 1)!/((2k)!·z^(2k + n)), given its first weight. The last term bounds the remainder. */
function bernoulliSum(n: number, z: R.Real, first: R.Real): R.Real {
  const shrink = R.div(ONE, R.mul(z, z));
  let [sum, weight] = [R.real(0), first];
  for (let k = 2; k < 40; k += 2) {
    sum = R.add(sum, R.mul(weight, R.real(BERNOULLI[k])));
    weight = R.mul(
      R.mul(weight, shrink),
      R.real(Q.ratio(BigInt((k + n) * (k + n + 1)), BigInt((k + 1) * (k + 2)))),
    );
  }
  const { hi } = R.abs(R.mul(weight, R.real(BERNOULLI[40])));
  return R.add(sum, R.between(Q.neg(hi), hi));
}

const LOG_ROOT_TWO_PI = R.log(R.sqrt(R.mul(TWO, R.PI)));

/** Γ(x) = e^logarithm/divisor. */
const gammaParts = remembering((x): [logarithm: R.Real, divisor: R.Real] => {
  const [steps, z] = stepsUp(x);
  const lead = R.add(R.sub(R.mul(R.sub(z, HALF), R.log(z)), z), LOG_ROOT_TWO_PI);
  return [R.add(lead, bernoulliSum(-1, z, R.div(HALF, z))), steps.reduce(R.mul, ONE)];
});

export function gamma(x: R.Real): R.Real {
  const [logarithm, divisor] = gammaParts(x);
  return R.div(R.exp(logarithm), divisor);
}

export function lgamma(x: R.Real): R.Real {
  const [logarithm, divisor] = gammaParts(x);
  return R.sub(logarithm, R.log(R.abs(divisor)));
}

const isWhole = (a: R.Real): boolean => R.sign(R.sub(a, R.real(Q.ratio(R.floor(a))))) === 0;

export function polygamma(order: R.Real, x: R.Real): R.Real {
  if (!isWhole(order) || R.sign(order) < 0) R.giveUp("undefined");
  const n = Number(R.floor(order));
  if (n > 12) R.giveUp("unsure");
  const termAt = (z: R.Real): R.Real => R.div(ONE, new Array(n).fill(z).reduce(R.mul, z));
  const [steps, z] = stepsUp(x);
  const last = termAt(z);
  const lead = R.add(n === 0 ? R.neg(R.log(z)) : R.div(R.mul(last, z), order), R.mul(HALF, last));
  const tail = R.add(lead, bernoulliSum(n, z, R.div(R.mul(last, R.real((n + 1) / 2)), z)));
  let result = R.neg(steps.map(termAt).reduce(R.add, tail));
  for (let k = 1; k <= n; k++) result = R.mul(result, R.real(-k));
  return result;
}

/** 1/Γ(x), which is 0 at a pole. */
function overGamma(x: R.Real): R.Real {
  return Q.compare(x.lo, 0) <= 0 && isWhole(x) ? R.real(0) : R.div(ONE, gamma(x));
}

export const beta = (a: R.Real, b: R.Real): R.Real =>
  R.mul(R.mul(gamma(a), gamma(b)), overGamma(R.add(a, b)));

export function binomial(n: R.Real, k: R.Real): R.Real {
  const count = R.isExact(k) && isWhole(k) ? R.floor(k) : -1n;
  if (count < 0n) {
    // A k that is only bounded may be a natural number.
    if (!R.isExact(k) && R.isExact(n) && isWhole(n) && R.sign(n) < 0) R.giveUp("unsure");
    return R.mul(gamma(R.add(n, ONE)), R.mul(overGamma(R.add(k, ONE)), overGamma(R.add(R.sub(n, k), ONE))));
  }
  if (count > 500n) R.giveUp("unsure");
  let product = ONE;
  for (let j = 0; j < count; j++) product = R.div(R.mul(product, R.sub(n, R.real(j))), R.real(j + 1));
  return product;
}

function nonnegative(a: R.Real): R.Real {
  return a.lo.num >= 0n ? a : R.giveUp(a.hi.num < 0n ? "undefined" : "unsure");
}

const powerOf = (x: Q.Rational, exponent: Q.Rational): R.Real =>
  R.exp(R.mul(R.real(exponent), R.log(R.real(x))));

function gammapAt(a: Q.Rational, x: Q.Rational): R.Real {
  if (x.num === 0n) return R.real(0);
  const factor = R.div(R.mul(powerOf(x, a), R.exp(R.real(Q.neg(x)))), gamma(R.add(R.real(a), ONE)));
  return R.mul(
    factor,
    positiveSeries((k) => Q.div(x, Q.add(a, Q.ratio(k)))),
  );
}

/** It rises with x and falls with a. */
export function gammap(shape: R.Real, argument: R.Real): R.Real {
  const [a, x] = [positive(shape), nonnegative(argument)];
  return R.isExact(a) && R.isExact(x)
    ? gammapAt(a.lo, x.lo)
    : R.between(gammapAt(a.hi, x.lo).lo, gammapAt(a.lo, x.hi).hi);
}

/** The ratios tend to x ≤ ½ monotonically. */
function ibetaAt(a: Q.Rational, b: Q.Rational, x: Q.Rational): R.Real {
  const y = Q.sub(ONE.lo, x);
  if (Q.compare(x, y) > 0) return R.sub(ONE, ibetaAt(b, a, y));
  if (x.num === 0n) return R.real(0);
  const factor = R.div(R.mul(powerOf(x, a), powerOf(y, b)), R.mul(R.real(a), beta(R.real(a), R.real(b))));
  const total = Q.add(a, b);
  const ratio = (k: bigint): Q.Rational =>
    Q.div(Q.mul(x, Q.add(total, Q.ratio(k - 1n))), Q.add(a, Q.ratio(k)));
  return R.mul(factor, positiveSeries(ratio, Q.ratio(3n, 4n)));
}

/** It rises with x and b, and falls with a. */
export function ibeta(first: R.Real, second: R.Real, argument: R.Real): R.Real {
  const [a, b, x] = [positive(first), positive(second), nonnegative(argument)];
  nonnegative(R.sub(ONE, x));
  if ([a, b, x].every(R.isExact)) return ibetaAt(a.lo, b.lo, x.lo);
  return R.between(ibetaAt(a.hi, b.lo, x.lo).lo, ibetaAt(a.lo, b.hi, x.hi).hi);
}
