import { addDown, mulDown, subDown, subUp } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import type { Problem } from "./problem.ts";
import type { Slopes } from "./slopes.ts";

/** A lower bound by the mean-value form, about the centre that makes it greatest (Baumann, 1988). */
export class CentredBound {
  private readonly problem: Problem;
  private readonly centre: FlatBox;
  private readonly value = new Float64Array(2);

  constructor(problem: Problem) {
    this.problem = problem;
    this.centre = problem.outer.slice();
  }

  over(box: FlatBox, slopes: Slopes): number {
    const { problem, centre, value } = this;
    if (slopes.isValid[0] === 0) return -Infinity;
    let drop = 0;
    for (let axis = 0; axis < problem.unknownCount; axis++) {
      const lo = box[2 * axis];
      const hi = box[2 * axis + 1];
      const falling = slopes.lo[axis];
      const rising = slopes.hi[axis];
      let x = falling >= 0 ? lo : rising <= 0 ? hi : lo + (hi - lo) * (falling / (falling - rising));
      if (lo === hi || (falling === 0 && rising === 0)) x = 0;
      x = Math.min(Math.max(x, lo), hi);
      if (!Number.isFinite(x)) return -Infinity;
      centre[2 * axis] = centre[2 * axis + 1] = x;
      const ahead = falling < 0 && x < hi ? mulDown(falling, subUp(hi, x)) : 0;
      const behind = rising > 0 && x > lo ? mulDown(rising, subDown(lo, x)) : 0;
      drop = addDown(drop, Math.min(ahead, behind));
    }
    problem.values.encloseOne(0, centre, value);
    return drop > -Infinity && value[0] > -Infinity ? addDown(value[0], drop) : -Infinity;
  }
}
