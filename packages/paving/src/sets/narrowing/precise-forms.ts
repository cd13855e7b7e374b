// Bounds for boxes on which rounding, and not width, spoils the plain ones.
//
// Values at a point are computed in fractions or with more bits. An output in one unknown gets a Taylor form with
// such coefficients, whose remainder is a plain enclosure of a derivative: that is multiplied by a high power of
// the radius, and its rounding with it.

import {
  createNarrower,
  derivative,
  entry,
  type Formula,
  type Narrower,
  type Value,
} from "@tightbound/expr-compiler";
import { settleOne } from "@tightbound/expr-compiler/internal";
import {
  add,
  div,
  EMPTY,
  type Interval,
  intersection,
  interval,
  isCommonInterval,
  isEmpty,
  mig,
  mul,
  pown,
  sub,
  wid,
} from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import { ifDifferentiable } from "./differentiable.ts";

const MAX_ORDER = 24;
/** No derivative is taken of one that has more operations. */
const MAX_OPERATIONS = 1000;
const MAX_RISES = 3;
const MAX_WORK_PER_FORM = 20_000;
/** Plain bounds at a point serve if their width is this share of their size. */
const GOOD_ENOUGH = 1e-10;
/** Rounding is to blame on a box if the bounds at its centre have this share of the width. */
const BLAME = 0.1;
/** Of the work that `eval` gives to one point. */
const WORK_SHARE = 0.1;
/** What a run costs besides its operations. */
const OVERHEAD = 30;
/** What an operation costs to differentiate and compile, and to run in doubles. */
const BUILDING = 20;
const IN_DOUBLES = 0.1;

/** What the forms of one problem share. */
export interface PreciseContext {
  readonly unknowns: readonly number[];
  /** By axis: the text of a parameter, which is more exact than its side. */
  readonly texts: readonly (string | undefined)[];
  /** What they have cost so far, in the units of `maxWork`. */
  work: number;
  /** Once this holds, bounds are the plain ones. */
  readonly isStopped?: () => boolean;
}

class Term {
  readonly formula: Formula;
  readonly narrower: Narrower;
  /** Of the last `plain`. */
  doubt = 0;
  readonly #context: PreciseContext;
  readonly #range = new Float64Array(2);

  constructor(formula: Formula, context: PreciseContext) {
    this.formula = formula;
    this.narrower = createNarrower(formula);
    this.#context = context;
    context.work += BUILDING * this.narrower.operationCount;
  }

  plain(box: FlatBox): Interval {
    this.#context.work += 1 + IN_DOUBLES * this.narrower.operationCount;
    this.doubt = this.narrower.encloseOne(0, box, this.#range);
    return Number.isNaN(this.#range[0]) ? EMPTY : interval(this.#range[0], this.#range[1]);
  }

  precise(box: FlatBox): Interval {
    const context = this.#context;
    const enclosure = this.plain(box);
    if (isEmpty(enclosure) || wid(enclosure) <= GOOD_ENOUGH * mig(enclosure)) return enclosure;
    const values = this.formula.variables.map(
      (_, axis): Value => context.texts[axis] ?? interval(box[2 * axis], box[2 * axis + 1]),
    );
    const known = { enclosure, defined: false, continuous: false };
    const settled = settleOne(this.formula, values, known, WORK_SHARE);
    context.work += OVERHEAD + settled.work;
    return settled.enclosure;
  }
}

export class PreciseForm {
  readonly #context: PreciseContext;
  readonly #axes: readonly number[];
  /** The output and its derivatives, as far as they were needed. Null ends them. */
  readonly #terms: (Term | null)[];

  constructor(formula: Formula, context: PreciseContext) {
    const term = new Term(formula, context);
    this.#context = context;
    this.#terms = [term];
    this.#axes = term.narrower.axesOf(0).filter((axis) => context.unknowns.includes(axis));
  }

  /** It holds the values for the exact parameters, if their sides do. Otherwise it may be empty. */
  over(box: FlatBox): Interval {
    const term = this.#terms[0] as Term;
    if (this.#context.isStopped?.()) return term.plain(box);
    const centre = this.centreOf(box);
    if (centre.every((bound, k) => bound === box[k])) return term.precise(box);
    const plain = term.plain(box);
    if (this.#axes.length === 1 && term.doubt === 0) return this.#expand(box, centre, plain);
    return wid(term.plain(centre)) > BLAME * wid(plain) ? term.precise(box) : plain;
  }

  /** The box, with a point for each unknown that the output depends on. */
  centreOf(box: FlatBox): FlatBox {
    const centre = box.slice();
    for (const axis of this.#axes)
      centre.fill(centreOf(box[2 * axis], box[2 * axis + 1]), 2 * axis, 2 * axis + 2);
    return centre;
  }

  /** Lagrange's form of each order holds, as long as the derivatives are continuous on the box. */
  #expand(box: FlatBox, centre: FlatBox, plain: Interval): Interval {
    const at = 2 * this.#axes[0];
    const offsets = sub(interval(box[at], box[at + 1]), centre[at]);
    if (!isCommonInterval(offsets)) return plain;
    let best = plain;
    let sum = (this.#terms[0] as Term).precise(centre);
    let factorial = interval(1);
    let [rises, lastRest] = [0, Infinity];
    const lastWork = this.#context.work + MAX_WORK_PER_FORM;
    for (let order = 1; order <= MAX_ORDER; order++) {
      const term = this.#term(order);
      const onBox = term?.plain(box);
      if (!term || !onBox || term.doubt !== 0 || !isCommonInterval(onBox)) break;
      factorial = mul(factorial, order);
      const power = div(pown(offsets, order), factorial);
      const rest = mul(onBox, power);
      best = intersection(best, add(sum, rest));
      // On a box that is too wide for the series, the remainders grow for good.
      rises = wid(rest) < lastRest ? 0 : rises + 1;
      lastRest = wid(rest);
      if (rises > MAX_RISES || this.#context.work > lastWork) break;
      if (wid(rest) <= Math.max(wid(sum) / 2, GOOD_ENOUGH * mig(sum))) break;
      sum = add(sum, mul(term.precise(centre), power));
    }
    return best;
  }

  #term(order: number): Term | null {
    if (this.#terms[order] === undefined) {
      const { formula, narrower } = this.#terms[order - 1] as Term;
      const next = (): Term => new Term(derivative(formula, formula.variables[this.#axes[0]]), this.#context);
      this.#terms[order] = narrower.operationCount > MAX_OPERATIONS ? null : ifDifferentiable(next);
    }
    return this.#terms[order];
  }
}

/** A narrower's `enclose` for the formula, with each output cut down to its form. */
export function preciseEvaluation(
  formula: Formula<readonly string[]>,
  narrower: Narrower,
  context: PreciseContext,
): Pick<Narrower, "enclose"> {
  const forms: PreciseForm[] = [];
  return {
    enclose(box: FlatBox, ranges: Float64Array, doubts?: Uint8Array): number {
      const doubt = narrower.enclose(box, ranges, doubts);
      for (let output = 0; output < narrower.outputCount; output++) {
        if (!(ranges[2 * output] < ranges[2 * output + 1])) continue;
        forms[output] ??= new PreciseForm(entry(formula, output), context);
        const { lo, hi } = intersection(
          forms[output].over(box),
          interval(ranges[2 * output], ranges[2 * output + 1]),
        );
        if (lo <= hi) ranges.set([lo, hi], 2 * output);
      }
      return doubt;
    },
  };
}
