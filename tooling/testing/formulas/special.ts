// The oracle's error and gamma functions, from series of positive terms in fixed point.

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

export const erf = (a: R.Real): R.Real => R.rising(a, erfAt);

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

export function erfinv(a: R.Real): R.Real {
  return R.sign(R.sub(ONE, R.abs(a))) > 0 ? R.rising(a, erfinvAt) : R.giveUp("undefined");
}
