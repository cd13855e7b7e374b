// The range of a model's polynomial, by branch and bound on its coefficients alone.
//
// A variable whose linear term outweighs all its other terms is fixed at an end. What is left is bounded exactly in
// each a·t + b·t², and term by term otherwise. If that is not sharp, the piece with the worst bound is halved.

import { addDown, addUp, divUp, type Interval, mulUp, numsToInterval, subDown } from "@tightbound/interval";
import { gamma, sumAbove } from "@tightbound/interval/internal";
import type { Model, ModelArithmetic } from "./arithmetic.ts";

/** Each end gets so many cuts, and fewer if they would take more than this work. */
const MAX_CUTS = 40;
const MAX_WORK = 2_000_000;
/** A bound is sharp once it is within this share of the model's radius, or within rounding. */
const RADIUS_SHARE = 1 / 16;

interface Piece {
  readonly model: Model;
  /** At or below the polynomial that the piece's own stands for. */
  readonly bound: number;
  /** About a value that the polynomial takes, near its least. */
  readonly sample: number;
  /** The variable to cut. */
  readonly variable: number;
}

/** By variable: the greatest size of the slope that the terms of degree 2 and more add. */
function nonlinearSlopes({ monomials }: ModelArithmetic, { coefficients, degree }: Model): number[] {
  const { ends, parent, lastVariable, variableCount } = monomials;
  const slopes = new Array<number>(variableCount).fill(0);
  for (let m = ends[1]; m < ends[degree]; m++) {
    const size = Math.abs(coefficients[m]);
    if (size > 0) for (let rest = m; rest > 0; rest = parent[rest]) slopes[lastVariable[rest]] += size;
  }
  return slopes;
}

/** Keeps only the face on which the polynomial is least, for each variable in which it is monotonic. */
function fixMonotonic(arithmetic: ModelArithmetic, model: Model): number[] {
  for (;;) {
    const slopes = nonlinearSlopes(arithmetic, model);
    const ends = slopes.map((slope, k) => {
      const linear = model.coefficients[k + 1];
      return slope > 0 && Math.abs(linear) >= sumAbove(slope) ? -Math.sign(linear) : 0;
    });
    if (ends.every((end) => end === 0)) return slopes;
    for (const [k, end] of ends.entries()) if (end !== 0) arithmetic.shift(model, k, end, 0);
  }
}

function examine(arithmetic: ModelArithmetic, model: Model): Piece {
  const { ends, parent, lastVariable, children, isSquare } = arithmetic.monomials;
  const slopes = fixMonotonic(arithmetic, model);
  const { coefficients: c, degree } = model;
  const scratch = arithmetic.take();
  const powers = scratch.coefficients;
  let bound = subDown(c[0], model.radius);
  let sample = c[0];
  for (let k = 0; k < slopes.length && degree > 0; k++) {
    const linear = Math.abs(c[k + 1]);
    const square = degree > 1 ? c[children[k + 1] + k] : 0;
    const isInside = linear < 2 * square;
    const least = isInside ? -mulUp(0.25, mulUp(linear, divUp(linear, square))) : subDown(square, linear);
    bound = addDown(bound, least);
    powers[k + 1] = isInside ? -c[k + 1] / (2 * square) : c[k + 1] > 0 ? -1 : 1;
    sample += c[k + 1] * powers[k + 1];
    slopes[k] -= 2 * Math.abs(square);
  }
  let rest = 0;
  for (let m = ends[1]; m < ends[degree]; m++) {
    powers[m] = powers[parent[m]] * powers[lastVariable[m] + 1];
    sample += c[m] * powers[m];
    if (isSquare[m] === 0) rest += Math.abs(c[m]);
    else if (m >= ends[2] && c[m] < 0) rest -= c[m];
  }
  arithmetic.release(scratch);
  arithmetic.work += (degree + 1) * ends[degree];
  if (rest > 0) bound = subDown(bound, sumAbove(rest, ends[degree]));
  return { model, bound, sample, variable: slopes.indexOf(Math.max(...slopes)) };
}

/** A lower bound on sign·a, and about the least value of its polynomial. It stops once a `goal` is met or out of reach. */
function lowest(
  arithmetic: ModelArithmetic,
  a: Model,
  sign: 1 | -1,
  goal: number,
  slack: number,
): [bound: number, sample: number] {
  const whole = arithmetic.copy(arithmetic.take(), a);
  whole.radius = 0;
  arithmetic.scale(whole, whole, sign);
  const tolerance = slack + RADIUS_SHARE * a.radius + gamma(4) * (whole.hi - whole.lo);
  const lastWork = arithmetic.work + MAX_WORK;
  const pieces = [examine(arithmetic, whole)];
  let { sample } = pieces[0];
  for (let cuts = 0; cuts < MAX_CUTS && arithmetic.work < lastWork; cuts++) {
    const { model, bound, variable } = pieces[0];
    if (model.degree < 2 || sample - bound <= tolerance + 2 * model.radius + gamma(4) * Math.abs(sample))
      break;
    if (bound - a.radius > goal || sample - a.radius < goal) break;
    const other = arithmetic.copy(arithmetic.take(), model);
    arithmetic.shift(model, variable, -0.5, 0.5);
    arithmetic.shift(other, variable, 0.5, 0.5);
    const halves = [examine(arithmetic, model), examine(arithmetic, other)];
    sample = Math.min(sample, halves[0].sample, halves[1].sample);
    pieces.splice(0, 1, ...halves);
    pieces.sort((first, second) => first.bound - second.bound);
  }
  for (const { model } of pieces) arithmetic.release(model);
  return [subDown(pieces[0].bound, a.radius), sample];
}

export interface ModelRange {
  readonly bounds: Interval;
  /** Estimates, which prove nothing: a function that is defined gets at least about this low, and this high. */
  readonly reachesDown: number;
  readonly reachesUp: number;
  /** About how much the polynomial varies. */
  readonly variation: number;
}

/**
 * With a `goal`, each bound is worked on only until it leaves that number out, or is seen to be unable to. With a
 * `slack`, it is worked on only until it is that near to a value.
 */
export function rangeOf(arithmetic: ModelArithmetic, a: Model, goal = NaN, slack = 0): ModelRange {
  if (a.degree === 0)
    return { bounds: numsToInterval(a.lo, a.hi), reachesDown: a.hi, reachesUp: a.lo, variation: 0 };
  const [lo, least] = lowest(arithmetic, a, 1, goal, slack);
  const [negatedHi, negatedMost] = lowest(arithmetic, a, -1, -goal, slack);
  return {
    bounds: numsToInterval(Math.max(a.lo, lo), Math.min(a.hi, -negatedHi)),
    reachesDown: addUp(least, a.radius),
    reachesUp: -addUp(negatedMost, a.radius),
    variation: -negatedMost - least,
  };
}
