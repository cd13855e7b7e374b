// Which integer to split, and where. It goes by the relaxation's point, and by pseudo-costs: how far the bound has
// risen after earlier splits of each integer (Bénichou and others, 1971). It only steers.

import type { FlatBox } from "../../boxes/box.ts";
import type { IntegerAxes } from "../integers/axes.ts";
import { cutOf } from "../solver/branching.ts";
import type { Problem } from "./problem.ts";

/** The most promising integer counts for this many reals. */
const INTEGER_WEIGHT = 4;
/**
 * More, by this many times the distance of the relaxation's point from an integer. That distance is all that
 * the relaxation loses on a linear term.
 */
const FRACTION_WEIGHT = 8;
const LINEAR_FRACTION_WEIGHT = 2500;
const LEAST_FRACTION = 1e-6;
/**
 * A step with this many pieces is better narrowed by splitting the variables in it. So are steps that outnumber the
 * variables, since most combinations of their pieces are empty.
 */
const MANY_PIECES = 100;
const SPARE_STEPS = 2;
const WIDE_STEP_WEIGHT = 0.01;
/** Along a term that is not linear, a cut at the relaxation's point leaves each part at least this share. */
const LEAST_SHARE = 0.3;
/** What an integer is taken to have gained in one split before the first. */
const FIRST_GAIN = 0.5;
/** A part that gains nothing still leaves the other's gain some weight. */
const LEAST_GAIN = 1e-3;

function fractionOf(box: FlatBox, axis: number, vertex: Float64Array | undefined): number {
  const x = vertex?.[axis] ?? NaN;
  const fraction = box[2 * axis] < x && x < box[2 * axis + 1] ? Math.abs(x - Math.round(x)) : 0;
  return fraction > LEAST_FRACTION ? fraction : 0;
}

export class IntegerSplits {
  readonly #integers: IntegerAxes;
  readonly #firstStep: number;
  /** By unknown: 1 if the relaxation has all its terms exactly. */
  readonly #isLinear: Uint8Array;
  /** By part: 2·axis for the lower one, and 1 more for the upper. */
  readonly #gains: Float64Array;
  readonly #counts: Float64Array;

  constructor({ steps, unknownCount }: Problem, integers: IntegerAxes, isLinear: Uint8Array) {
    this.#integers = integers;
    this.#firstStep = steps?.firstAxis ?? Infinity;
    this.#isLinear = isLinear;
    this.#gains = new Float64Array(2 * unknownCount).fill(FIRST_GAIN);
    this.#counts = new Float64Array(2 * unknownCount).fill(1);
  }

  /** Notes the bounds on a part before and after its pruning. A gain is a share of the way to the cutoff. */
  record(part: number, before: number, after: number, cutoff: number): void {
    this.#gains[part] += after >= cutoff ? 1 : (after - before) / (cutoff - before) || 0;
    this.#counts[part]++;
  }

  /** Scales the integers' scores, by which they compete with the reals. */
  weigh(box: FlatBox, vertex: Float64Array | undefined, scores: Float64Array): void {
    const open = this.#integers.axes.filter((axis) => scores[axis] > 0);
    const greatest = open.reduce((most, axis) => Math.max(most, this.#promiseOf(axis)), 0);
    const areMany = open.filter((axis) => axis >= this.#firstStep).length > this.#firstStep + SPARE_STEPS;
    for (const axis of open) {
      const isWideStep =
        axis >= this.#firstStep && (areMany || box[2 * axis + 1] - box[2 * axis] > MANY_PIECES);
      const perFraction = this.#isLinear[axis] === 1 ? LINEAR_FRACTION_WEIGHT : FRACTION_WEIGHT;
      const weight = INTEGER_WEIGHT * (1 + perFraction * fractionOf(box, axis, vertex));
      scores[axis] *= isWideStep ? WIDE_STEP_WEIGHT : (weight * this.#promiseOf(axis)) / greatest;
    }
  }

  /** Makes two copies of a box its parts along an integer. */
  cut(lower: FlatBox, upper: FlatBox, axis: number, vertex: Float64Array | undefined): void {
    const [lo, hi] = [lower[2 * axis], lower[2 * axis + 1]];
    const margin = this.#isLinear[axis] === 1 ? 0 : LEAST_SHARE * (hi - lo);
    const isGuided = vertex !== undefined && fractionOf(lower, axis, vertex) > 0 && margin < Infinity;
    const x = isGuided ? Math.min(Math.max(vertex[axis], lo + margin), hi - margin) : cutOf(lo, hi);
    this.#integers.cut(lower, upper, axis, x);
  }

  /** The product prefers a split after which both parts gain. */
  #promiseOf(axis: number): number {
    const meanOf = (part: number): number => Math.max(this.#gains[part] / this.#counts[part], LEAST_GAIN);
    return meanOf(2 * axis) * meanOf(2 * axis + 1);
  }
}
