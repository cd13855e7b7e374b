// A lower bound from the lowest point of a box, and its multipliers.
//
// A convex term of the Lagrangian lies above its tangent plane, so the second-order bound needs the Hessian of the other
// terms alone. That settles a convex problem in one box. Otherwise it loses only along the unknowns of those terms.

import { withoutConvexTerms } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf, clipBox, meet } from "../../boxes/sides.ts";
import type { Overdue } from "../driver.ts";
import { Pacing } from "../limits.ts";
import { Curvature, MAX_SECOND_ORDER } from "./curvature.ts";
import type { Incumbent } from "./incumbent.ts";
import { LocalSearch } from "./local-search.ts";
import type { Problem } from "./problem.ts";
import { SecondOrderBound } from "./second-order-bound.ts";
import type { Slopes } from "./slopes.ts";

/** It costs as much as some tens of boxes, and has paid if it makes up this share of the way to the cutoff. */
const WORTHWHILE_GAIN = 0.3;

export class ConvexBound {
  /** If the last `raise` paid: the axis along which it lost most. */
  axis: number | undefined;
  private readonly problem: Problem;
  /** It holds every feasible point, and the terms are convex on it. */
  private readonly region: FlatBox;
  private readonly localSearch: LocalSearch;
  private readonly secondOrder: SecondOrderBound;
  private readonly pacing = new Pacing(0);

  /** Undefined if no term is proved convex. It changes the `focus`. */
  static of(problem: Problem, curvature: Curvature): ConvexBound | undefined {
    const region = problem.outer.slice();
    if (!problem.focus(region) || (problem.isConstrained && !problem.system.propagate(region)))
      return undefined;
    const rests = withoutConvexTerms(problem.statedRows, region, problem.unknownCount);
    if (rests === undefined || problem.unknownCount > MAX_SECOND_ORDER) return undefined;
    return new ConvexBound(problem, region, curvature, new Curvature(problem, rests));
  }

  private constructor(problem: Problem, region: FlatBox, curvature: Curvature, ofRests: Curvature) {
    this.problem = problem;
    this.region = region;
    this.localSearch = new LocalSearch(problem, curvature);
    this.secondOrder = new SecondOrderBound(problem, ofRests);
  }

  /** A lower bound on the feasible values in the box of the last `focus`, given one that is known. */
  raise(
    box: FlatBox,
    slopes: Slopes,
    known: number,
    cutoff: number,
    incumbent: Incumbent,
    isOverdue?: Overdue,
  ): number {
    const { problem, localSearch, secondOrder } = this;
    this.axis = undefined;
    if (cutoff === Infinity || !meet(box, this.region) || !this.pacing.isDue()) return known;
    const within = box.slice();
    clipBox(within, this.region);
    const point = within.slice();
    for (let at = 0; at < 2 * problem.unknownCount; at += 2) {
      const x = incumbent.witness?.[at] ?? centreOf(within[at], within[at + 1]);
      problem.place(point, at / 2, Math.min(Math.max(x, within[at]), within[at + 1]));
    }
    localSearch.run(point, isOverdue, { within });
    if (!problem.integers && !localSearch.hasStrayed && incumbent.sample(point) < cutoff)
      incumbent.refine(point, isOverdue);
    const bound = secondOrder.about(within, slopes, point, localSearch.multipliers);
    // What is lost along one axis alone is soon won back by splitting that. Integers are split by rules of their own.
    const hope = problem.integers || localSearch.hasStrayed ? bound : bound + secondOrder.worstLoss;
    const hasPaid = bound >= cutoff || cutoff - hope < (1 - WORTHWHILE_GAIN) * (cutoff - known);
    if (this.pacing.record(hasPaid)) this.axis = secondOrder.worstAxis;
    return Math.max(known, bound);
  }
}
