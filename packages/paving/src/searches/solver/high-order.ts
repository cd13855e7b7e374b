// Taylor models of the equations in one unknown.
//
// Near a root of multiplicity m, a first-order form needs about d^(1 − m/2) boxes to come within d of it, and a model
// of order m needs a few for each halving of d.

import { entry, type Narrower } from "@tightbound/expr-compiler";
import { isMember, wid } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf, copyBox } from "../../boxes/sides.ts";
import { BoxModels } from "../box-models.ts";
import type { Problem } from "./problem.ts";

/** The models are costly, so after this many calls in vain most boxes go without them. */
const PATIENCE = 100;
const RETRY_EVERY = 16;
// In widths of the bounds at one point, which are all rounding:
/** On a flat box the model's polynomial varies by less than this. */
const FLAT_VARIATION = 2;
/** And the model, which rounds more often, is no wider than this. */
const FLAT_WIDTH = 16;

/** On a `flat` box the equation varies by no more than its rounding, so splitting would tell little. */
export type Examination = "refuted" | "flat" | "open";

/** An equation in one unknown. */
class Equation {
  private readonly narrower: Narrower;
  private readonly row: number;
  private readonly axis: number;
  private readonly models: BoxModels;
  private readonly point: FlatBox;
  private readonly value = new Float64Array(2);

  constructor({ system, outer }: Problem, row: number, axis: number) {
    this.narrower = system.narrower;
    this.row = row;
    this.axis = axis;
    this.models = new BoxModels(entry(system.constraints.formula, row));
    this.point = outer.slice();
  }

  examine(box: FlatBox): Examination {
    const { point, value, axis } = this;
    const [lo, hi] = [box[2 * axis], box[2 * axis + 1]];
    if (hi - lo === Infinity) return "open";
    copyBox(box, point);
    let [isAbove, isBelow] = [false, false];
    for (const x of [lo, hi, centreOf(lo, hi)]) {
      this.narrower.encloseOne(this.row, point.fill(x, 2 * axis, 2 * axis + 2), value);
      isAbove ||= value[0] > 0;
      isBelow ||= value[1] < 0;
    }
    // No model refutes a change of sign.
    const model = isAbove && isBelow ? undefined : this.models.enclose(box, 0);
    if (model === undefined) return "open";
    if (!isMember(0, model.bounds)) return "refuted";
    const rounding = value[1] - value[0];
    const isFlat = model.variation < FLAT_VARIATION * rounding && wid(model.bounds) < FLAT_WIDTH * rounding;
    return isFlat && model.doubt === 0 ? "flat" : "open";
  }
}

export class HighOrderForms {
  private readonly problem: Problem;
  /** By row, as needed: null for an equation in several unknowns. */
  private readonly equations: (Equation | null)[] = [];
  private readonly splittable: ReadonlySet<number>;
  private callsInVain = 0;

  constructor(problem: Problem) {
    this.problem = problem;
    this.splittable = new Set(problem.splittable);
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
      if (this.equations[row] === undefined) this.equations[row] = this.equationOf(row);
      const found = this.equations[row]?.examine(box);
      if (found === "refuted") return found;
      isFlat &&= found === "flat";
    }
    return isFlat ? "flat" : "open";
  }

  private equationOf(row: number): Equation | null {
    const axes = this.problem.system.narrower.axesOf(row).filter((axis) => this.splittable.has(axis));
    return axes.length === 1 ? new Equation(this.problem, row, axes[0]) : null;
  }
}
