// Lower bounds from polytopes around the feasible points of a box and their values.
//
// One polytope has planes around whole rows, and is small. The other relaxes each term in a column of its own, and is
// far tighter where terms are products or are shared. It costs more, so it runs only while it pays.

import type { FlatBox } from "../../boxes/box.ts";
import { copyBox, meanLoss } from "../../boxes/sides.ts";
import { Budget, boxesSaved } from "../../sets/relaxation/budget.ts";
import { CornerPlanes } from "../../sets/relaxation/corner-planes.ts";
import { Polytope } from "../../sets/relaxation/polytope.ts";
import { Relaxation } from "../../sets/relaxation/relaxation.ts";
import type { Problem } from "./problem.ts";
import type { Slopes } from "./slopes.ts";

/** What the rest of a round of pruning costs: this many sweeps of the values and slopes, and a fixed part. */
const SWEEPS_PER_ROUND = 4;
const WORK_PER_ROUND = 800;
/** In such rounds: what bounding the unknowns earns for a refuted box, and the most that it spends on one. */
const REWARD = 10;
const MAX_ROUNDS_OF_BOUNDING = 200;
/** The terms start with this debt, since most searches end before they would repay their setting up. */
const DELAY_OF_TERMS = 3;
/** With this few unknowns, the planes around the constraints mostly suffice, and the terms wait longer. */
const FEW_UNKNOWNS = 4;
const DELAY_WITH_FEW_UNKNOWNS = 12;

export class RelaxedBound {
  /** By unknown: where a polytope was lowest in the last `narrow`, if it `hasPoint`. It proves nothing. */
  readonly point: Float64Array;
  hasPoint = false;
  private readonly problem: Problem;
  private readonly planes: CornerPlanes;
  /** Its columns are the unknowns and then the objective. */
  private readonly compact: Polytope;
  /** It is built when first needed, and is null if the problem is too large. */
  private lifted: Relaxation | null | undefined;
  private readonly forTerms: Budget;
  private readonly forUnknowns: Budget;
  private readonly roundWork: number;
  private readonly before: FlatBox;

  constructor(problem: Problem) {
    const { values, slopes, jacobian, unknownCount, unknowns } = problem;
    this.problem = problem;
    this.point = new Float64Array(unknownCount);
    this.planes = new CornerPlanes(values, jacobian, [unknownCount]);
    this.compact = new Polytope(unknownCount + 1, this.planes.rows, unknowns.keys());
    const isSmall = unknownCount <= FEW_UNKNOWNS && problem.isConstrained && !problem.integers;
    const delay = isSmall ? DELAY_WITH_FEW_UNKNOWNS : DELAY_OF_TERMS;
    this.forTerms = new Budget(boxesSaved(unknownCount), -delay);
    this.forUnknowns = new Budget(REWARD, REWARD);
    this.roundWork = WORK_PER_ROUND + SWEEPS_PER_ROUND * (values.operationCount + slopes.operationCount);
    this.before = problem.outer.slice();
  }

  /**
   * Shrinks the box, keeping the points that have the problem's `wanted` values. Returns a lower bound on those,
   * given one that is known, or Infinity if there are none. It stops as soon as that reaches `cutoff`.
   * Without `slopes`, only the terms are relaxed.
   */
  narrow(box: FlatBox, slopes: Slopes | undefined, known: number, cutoff: number): number {
    this.hasPoint = false;
    const bound = slopes ? this.byPlanes(box, slopes, known, cutoff) : known;
    if (bound >= cutoff || !this.forTerms.isDue()) return bound;
    const { rows, outer, unknowns, system } = this.problem;
    if (this.lifted === undefined)
      this.lifted = Relaxation.of(
        rows,
        outer,
        [...unknowns.keys()],
        system.allEquations.map((row) => row + 1),
        true,
      );
    return this.lifted === null ? bound : this.byTerms(this.lifted, box, bound, cutoff);
  }

  private byPlanes(box: FlatBox, slopes: Slopes, known: number, cutoff: number): number {
    const { compact, before } = this;
    const { unknownCount: n, wanted } = this.problem;
    for (let at = 0; at < 2 * n; at++) compact.box[at] = box[at];
    compact.box[2 * n] = known;
    compact.box[2 * n + 1] = Math.max(known, Math.min(wanted[1], slopes.ranges[1]));
    this.planes.write(compact, 0, box, slopes, wanted);
    compact.load();
    const bound = this.lowest(compact, n);
    if (bound >= cutoff) return bound;
    for (let at = 0; at < 2 * n; at++) box[at] = compact.box[at];
    if (!this.forUnknowns.isDue()) return bound;
    const { work } = compact;
    copyBox(box, before);
    const isAlive = compact.contract(MAX_ROUNDS_OF_BOUNDING * this.roundWork);
    for (let at = 0; at < 2 * n; at++) box[at] = compact.box[at];
    this.forUnknowns.settle((compact.work - work) / this.roundWork, isAlive ? meanLoss(before, box) : 1);
    return isAlive ? bound : Infinity;
  }

  private byTerms(lifted: Relaxation, box: FlatBox, known: number, cutoff: number): number {
    const { work } = lifted;
    let bound = Infinity;
    if (lifted.enter(box, this.problem.wanted)) {
      lifted.linearise();
      bound = Math.max(known, this.lowest(lifted.polytope, lifted.objective));
    }
    const closed = (bound - known) / (cutoff - known) || 0;
    const gain = bound >= cutoff ? 1 : Math.max(closed, meanLoss(box, lifted.box));
    this.forTerms.settle((lifted.work - work) / this.roundWork, gain);
    if (bound < cutoff) lifted.leave(box);
    return bound;
  }

  private lowest(polytope: Polytope, objective: number): number {
    const { point } = this;
    const bound = polytope.minimise(objective);
    if (!polytope.hasPoint) return bound;
    this.hasPoint = true;
    for (let axis = 0; axis < point.length; axis++) point[axis] = polytope.coordinate(axis);
    return bound;
  }
}
