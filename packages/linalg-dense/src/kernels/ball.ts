// Interval matrices as midpoints and radii, the form in which their products run on the SIMD kernel.

import { addDown, addUp } from "@tightbound/interval";
import {
  gamma,
  LEAST_EXACT_PRODUCT,
  LEAST_SUBNORMAL,
  productAbove,
  shortSumAbove,
  UNIT_ROUNDOFF,
} from "@tightbound/interval/internal";
import { type Bounds, isPoint } from "./bounds.ts";
import { absolute, type Plane, transposed, zerosLike } from "./plane.ts";
import { type ProductPlan, runPlan } from "./product.ts";

/** The matrices within `rad` of `mid`, entry by entry. An entry with a part that is not finite may be any real. */
export interface Ball {
  readonly mid: Plane;
  /** Absent for a point. */
  readonly rad?: Plane | undefined;
}

export function ballOf(a: Bounds): Ball {
  if (isPoint(a)) return { mid: a.lo };
  const [mid, rad] = [zerosLike(a.lo), zerosLike(a.lo)];
  const [lo, hi] = [a.lo.data, a.hi.data];
  let hasWidth = false;
  for (let i = 0; i < lo.length; i++) {
    const centre = lo[i] === hi[i] ? lo[i] : lo[i] / 2 + hi[i] / 2;
    const below = centre - lo[i];
    const above = hi[i] - centre;
    mid.data[i] = centre;
    rad.data[i] = shortSumAbove(Math.max(below, above));
    hasWidth ||= lo[i] !== hi[i];
  }
  return hasWidth ? { mid, rad } : { mid };
}

/** Bounds on `offset` plus the ball, rounded outward. */
export function boundsOf({ mid, rad }: Ball, offset?: Plane): Bounds {
  const [lo, hi] = [zerosLike(mid), zerosLike(mid)];
  for (let i = 0; i < mid.data.length; i++) {
    const radius = rad ? rad.data[i] : 0;
    let lower = addDown(mid.data[i], -radius);
    let upper = addUp(mid.data[i], radius);
    if (offset) {
      lower = addDown(offset.data[i], lower);
      upper = addUp(offset.data[i], upper);
    }
    const isKnown = lower > -Infinity && upper < Infinity;
    lo.data[i] = isKnown ? lower : -Infinity;
    hi.data[i] = isKnown ? upper + 0 : Infinity;
  }
  return { lo, hi };
}

export function transposedBall({ mid, rad }: Ball): Ball {
  return { mid: transposed(mid), rad: rad && transposed(rad) };
}

/** At least the magnitude of every member. */
export function magnitude({ mid, rad }: Ball): Plane {
  const result = absolute(mid);
  const { data } = result;
  if (rad) for (let i = 0; i < data.length; i++) data[i] = shortSumAbove(data[i] + rad.data[i]);
  return result;
}

/** Encloses a + sign·b for sign ±1. A rounded sum is off by at most u times its size, and not at all if a term is 0. */
export function addBalls(a: Ball, b: Ball, sign: number = 1): Ball {
  const [mid, rad] = [zerosLike(a.mid), zerosLike(a.mid)];
  const [x, y] = [a.mid.data, b.mid.data];
  for (let i = 0; i < x.length; i++) {
    const sum = x[i] + sign * y[i];
    const error = x[i] === 0 || y[i] === 0 ? 0 : productAbove(Math.abs(sum), UNIT_ROUNDOFF);
    mid.data[i] = sum;
    rad.data[i] = shortSumAbove((a.rad ? a.rad.data[i] : 0) + (b.rad ? b.rad.data[i] : 0) + error);
  }
  return { mid, rad };
}

/** a with `extra` added to its radius. */
export function widenBall({ mid, rad }: Ball, extra: Plane): Ball {
  return { mid, rad: rad ? magnitude({ mid: rad, rad: extra }) : extra };
}

function leastNonzeroMagnitude({ data }: Plane): number {
  let least = Infinity;
  for (let i = 0; i < data.length; i++)
    if (data[i] !== 0 && Math.abs(data[i]) < least) least = Math.abs(data[i]);
  return least;
}

/**
 * What underflow can add to the error of an entry of a·b: η/2 for each term, and later roundings at most
 * double that. It is nothing if no term is below 10⁻²⁷⁰ > 2⁻⁹⁰⁰: all terms are then multiples of η, so a
 * subnormal result is exact, fused or not. That keeps exact zeros exact.
 */
function underflowError([a, b]: readonly [Plane, Plane]): number {
  return leastNonzeroMagnitude(a) * leastNonzeroMagnitude(b) > LEAST_EXACT_PRODUCT
    ? 0
    : a.columns * LEAST_SUBNORMAL;
}

/**
 * Turns the computed products of non-negative `factors` into a bound on their exact sum, plus the underflow
 * error of all the factors.
 *
 * A term passes through at most k roundings, in any order of summation, fused or not. So a computed entry is
 * at least (1 − γₖ) times the exact one, less the underflow error, and 1/(1 − γₖ) ≤ 1 + 2γₖ. Above 10⁻²⁷⁰, the
 * underflow errors (below 2⁻¹⁰³⁸ in all) are within what `shortSumAbove` has to spare.
 */
function boundSum(products: readonly Plane[], factors: ProductPlan<unknown>["factors"]): Plane {
  const growth = shortSumAbove(1 + 2 * gamma(factors[0][0].columns));
  const [{ data }, second] = [products[0], products[1]?.data];
  let underflow: number | undefined;
  for (let i = 0; i < data.length; i++) {
    const sum = second ? data[i] + second[i] : data[i];
    if (sum > LEAST_EXACT_PRODUCT) {
      data[i] = shortSumAbove(sum * growth);
    } else {
      underflow ??= factors.reduce((total, pair) => total + underflowError(pair), 0);
      data[i] = productAbove(shortSumAbove(sum + underflow), growth);
    }
  }
  return products[0];
}

/** At least a·b, for non-negative matrices. */
export function upperProduct(a: Plane, b: Plane): Plane {
  const factors = [[a, b] as const];
  return runPlan({ factors, finish: (products: Plane[]): Plane => boundSum(products, factors) });
}

/**
 * Encloses a·b with three point products, or two if a is a point (Rump, 2012).
 *
 * Members differ from mid(a)·mid(b) by at most |mid a|·rad b + rad a·(|mid b| + rad b), and the computed
 * product differs from it by at most γₖ·|mid a|·|mid b| and the underflow error. Apart from rounding, the
 * radius is at most 1.5 times that of the exact range, and equal to it if either factor is a point.
 */
export function ballProductPlan(a: Ball, b: Ball): ProductPlan<Ball> {
  const rounding = gamma(a.mid.columns);
  const spread = zerosLike(b.mid);
  const [mid, rad] = [b.mid.data, b.rad?.data];
  for (let i = 0; i < mid.length; i++) {
    spread.data[i] = shortSumAbove(productAbove(Math.abs(mid[i]), rounding) + (rad ? rad[i] : 0));
  }
  const factors: [Plane, Plane][] = [
    [a.mid, b.mid],
    [absolute(a.mid), spread],
  ];
  if (a.rad) factors.push([a.rad, magnitude(b)]);
  const finish = ([centre, ...radii]: Plane[]): Ball => ({ mid: centre, rad: boundSum(radii, factors) });
  return { factors, finish };
}

export function ballProduct(a: Ball, b: Ball): Ball {
  return runPlan(ballProductPlan(a, b));
}
