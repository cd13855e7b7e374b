import type { FlatBox } from "../../boxes/box.ts";
import { copyBox, greatestLoss } from "../../boxes/sides.ts";
import type { Overdue } from "../driver.ts";
import { CentredBound } from "./centred-bound.ts";
import type { Curvature } from "./curvature.ts";
import type { Incumbent } from "./incumbent.ts";
import { LimitBound } from "./limit-bound.ts";
import { ModelBound } from "./model-bound.ts";
import { Monotonicity } from "./monotonicity.ts";
import { DISCONTINUOUS, type Problem } from "./problem.ts";
import { RelaxedBound } from "./relaxation.ts";
import { SecondOrderBound } from "./second-order-bound.ts";
import { Slopes } from "./slopes.ts";

const MAX_ROUNDS = 8;
/** Another round is worth its cost if a side lost this share. */
const WORTHWHILE_LOSS = 0.3;
/** After failing, the second-order bound sits out at most this many boxes. */
const MAX_REST = 7;
/** With few unknowns, the second-order bound often settles the first boxes, and no relaxation need be set up. */
const FEW_UNKNOWNS = 4;
const PLAIN_BOXES = 3;
/** Slopes bound poorly across a kink, so after this many rounds with one, the objective is relaxed for its own sake. */
const KINKS_BEFORE_RELAXING = 300;

/** Shrinks boxes and bounds the objective on them from below, with the cheapest means first. */
export class Pruner {
  /** Over the box of the last `prune`, before its last cuts. */
  readonly slopes: Slopes;
  /** The multipliers at the best point. Any numbers are sound. */
  private readonly multipliers: Float64Array;
  /** Whether the last `prune` ended with the linear relaxation. */
  usedRelaxation = false;
  readonly limits: LimitBound;
  readonly problem: Problem;
  private readonly monotonicity: Monotonicity;
  private readonly centred: CentredBound;
  private readonly secondOrder: SecondOrderBound;
  private readonly models: ModelBound;
  private readonly before: FlatBox;
  private relaxation: RelaxedBound | undefined;
  private kinksToWait = KINKS_BEFORE_RELAXING;
  private plainBoxes: number;
  private rest = 0;
  private restLeft = 0;

  constructor(problem: Problem, curvature: Curvature, multipliers: Float64Array) {
    this.problem = problem;
    this.limits = new LimitBound(problem);
    this.slopes = new Slopes(problem);
    this.multipliers = multipliers;
    this.monotonicity = new Monotonicity(problem);
    this.centred = new CentredBound(problem);
    this.secondOrder = new SecondOrderBound(problem, curvature);
    this.models = new ModelBound(problem);
    this.before = problem.outer.slice();
    this.plainBoxes = problem.unknownCount <= FEW_UNKNOWNS && !problem.integers ? PLAIN_BOXES : 0;
  }

  /** By unknown: where the relaxation was lowest in the last `prune`, if it was used. */
  get vertex(): Float64Array | undefined {
    return this.usedRelaxation && this.relaxation?.hasPoint ? this.relaxation.point : undefined;
  }

  /**
   * Drops points that are infeasible, above the best value, or no better than one that stays in some box. Returns
   * a lower bound on the feasible values that are left, given a known one, or Infinity if nothing is left.
   * It stops as soon as that reaches `cutoff`.
   */
  prune(
    box: FlatBox,
    known: number,
    cutoff: number,
    { upper, witness }: Pick<Incumbent, "upper" | "witness">,
    isOverdue?: Overdue,
  ): number {
    let bound = known;
    this.plainBoxes--;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      copyBox(box, this.before);
      bound = this.firstOrderRound(box, bound, cutoff, upper);
      if (bound >= cutoff || isOverdue?.()) return bound;
      if (greatestLoss(this.before, box) < WORTHWHILE_LOSS) break;
    }
    bound = this.limits.raiseIfDue(box, bound, this.slopes.ranges[0], cutoff);
    if (bound >= cutoff || cutoff === Infinity) return bound;
    if (this.restLeft-- <= 0) {
      bound = Math.max(bound, this.secondOrder.over(box, this.slopes, witness, this.multipliers));
      this.rest = bound >= cutoff ? 0 : Math.min(this.rest + 1, MAX_REST);
      this.restLeft = this.rest;
    }
    return bound >= cutoff
      ? bound
      : this.models.over(box, bound, cutoff, this.slopes.doubts[0] === DISCONTINUOUS);
  }

  private firstOrderRound(box: FlatBox, known: number, cutoff: number, upper: number): number {
    const { problem, slopes, monotonicity } = this;
    if (!problem.focus(box)) return Infinity;
    if (!problem.propagate(box, upper)) return Infinity;
    slopes.updateValues(box);
    if (Number.isNaN(slopes.ranges[0])) return Infinity;
    let bound = Math.max(known, slopes.ranges[0]);
    if (bound >= cutoff) return bound;
    slopes.updateSlopes(box);
    monotonicity.flatten(box, slopes);
    bound = Math.max(bound, this.centred.over(box, slopes));
    if (bound >= cutoff) return bound;
    let row = 1;
    while (row < problem.rowCount && slopes.isSettled(row)) row++;
    const isConstrained = row < problem.rowCount;
    this.usedRelaxation = isConstrained && this.plainBoxes < 0;
    if (isConstrained && !this.usedRelaxation) return bound;
    if (!this.usedRelaxation) {
      if (!monotonicity.keepStationary(box)) return Infinity;
      if (!slopes.hasKink || --this.kinksToWait > 0) return bound;
    }
    this.relaxation ??= new RelaxedBound(problem);
    bound = this.relaxation.narrow(box, this.usedRelaxation ? slopes : undefined, bound, cutoff);
    this.usedRelaxation ||= this.relaxation.hasPoint;
    return bound;
  }
}
