// Centred forms of high order, for equations in one unknown.
//
// Near a root of multiplicity m, a first-order form needs about d^(1 − m/2) boxes to come within d of it, and one
// of order m needs a few for each halving of d.

import {
  concatenate,
  createNarrower,
  derivative,
  entry,
  type Formula,
  type Narrower,
} from "@tightbound/expr-compiler";
import {
  add,
  type Interval,
  intersection,
  interval,
  isMember,
  mul,
  numsToInterval,
  sub,
  wid,
} from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf, copyBox } from "../../boxes/sides.ts";
import { ifDifferentiable } from "../../sets/narrowing/differentiable.ts";
import type { Problem } from "./problem.ts";

const MAX_ORDER = 16;
/** No derivative is taken of one that has more operations. */
const MAX_OPERATIONS = 3000;
/** The forms are costly, so after this many calls in vain most boxes go without them. */
const PATIENCE = 100;
const RETRY_EVERY = 16;
const UNDEFINED = 3;

/** One equation with its derivatives. */
class Expansion {
  private readonly axis: number;
  private readonly narrower: Narrower;
  private readonly centre: FlatBox;
  private readonly onBox: Float64Array;
  private readonly atCentre: Float64Array;
  private readonly doubts: Uint8Array;

  constructor(equation: Formula, axis: number) {
    const { variables } = equation;
    const orders = [equation];
    for (let last = equation; orders.length <= MAX_ORDER && isWorthDeriving(last); orders.push(last))
      last = derivative(last, variables[axis]);
    this.axis = axis;
    this.narrower = createNarrower(concatenate(orders, { variables }));
    this.centre = new Float64Array(2 * variables.length);
    this.onBox = new Float64Array(2 * orders.length);
    this.atCentre = new Float64Array(2 * orders.length);
    this.doubts = new Uint8Array(orders.length);
  }

  /** Each derivative is bounded by the mean value theorem, from the bounds on the next. */
  examine(box: FlatBox): Examination {
    const { axis, centre, onBox, atCentre, doubts } = this;
    const side = interval(box[2 * axis], box[2 * axis + 1]);
    const middle = centreOf(side.lo, side.hi);
    copyBox(box, centre);
    centre.fill(middle, 2 * axis, 2 * axis + 2);
    this.narrower.enclose(box, onBox, doubts);
    const firstUndefined = doubts.indexOf(UNDEFINED);
    let order = (firstUndefined < 0 ? doubts.length : firstUndefined) - 1;
    if (order < 1) return "open";
    this.narrower.enclose(centre, atCentre);
    const offsets = sub(side, middle);
    let range = rangeAt(onBox, order);
    while (--order >= 0)
      range = intersection(rangeAt(onBox, order), add(rangeAt(atCentre, order), mul(range, offsets)));
    if (!isMember(0, range)) return "refuted";
    return wid(range) < 3 * wid(rangeAt(atCentre, 0)) ? "flat" : "open";
  }
}

function isWorthDeriving(formula: Formula): boolean {
  const { operationCount } = createNarrower(formula);
  return operationCount > 0 && operationCount <= MAX_OPERATIONS;
}

function rangeAt(ranges: Float64Array, output: number): Interval {
  return numsToInterval(ranges[2 * output], ranges[2 * output + 1]);
}

/** On a `flat` box the equation varies by no more than its rounding, so splitting would tell little. */
export type Examination = "refuted" | "flat" | "open";

export class HighOrderForms {
  private readonly problem: Problem;
  /** By row, as needed: null for an equation in several unknowns, or without derivatives of high order. */
  private readonly expansions: (Expansion | null)[] = [];
  private callsInVain = 0;

  constructor(problem: Problem) {
    this.problem = problem;
  }

  /** For the box of the system's last `focus`. It is `flat` only if the problem has one unknown. */
  examine(box: FlatBox): Examination {
    if (++this.callsInVain > PATIENCE && this.callsInVain % RETRY_EVERY !== 0) return "open";
    const found = this.examineEquations(box);
    if (found !== "open") this.callsInVain = 0;
    return found;
  }

  private examineEquations(box: FlatBox): Examination {
    const { system, splittable } = this.problem;
    let isFlat = splittable.length === 1 && system.equations.length > 0;
    for (const row of system.equations) {
      if (this.expansions[row] === undefined) this.expansions[row] = this.expand(row);
      const found = this.expansions[row]?.examine(box);
      if (found === "refuted") return found;
      isFlat &&= found === "flat";
    }
    return isFlat ? "flat" : "open";
  }

  private expand(row: number): Expansion | null {
    const { system, splittable } = this.problem;
    const axes = system.narrower.axesOf(row).filter((axis) => splittable.includes(axis));
    if (axes.length !== 1) return null;
    return ifDifferentiable(() => new Expansion(entry(system.constraints.formula, row), axes[0]));
  }
}
