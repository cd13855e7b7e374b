// Parts of a box that can go because a point elsewhere is at least as good.

import { nextDown, nextUp } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { isTie } from "../integers/ties.ts";
import type { Problem } from "./problem.ts";
import type { Slopes } from "./slopes.ts";

export class Monotonicity {
  private readonly problem: Problem;
  /** By unknown: the rows of the constraints that mention it. */
  private readonly rowsOf: number[][];
  private readonly neighbourhood: FlatBox;
  private readonly signs: Float64Array;

  constructor(problem: Problem) {
    this.problem = problem;
    this.rowsOf = problem.variables.map(() => []);
    for (let row = 1; row < problem.rowCount; row++)
      for (const axis of problem.values.axesOf(row)) this.rowsOf[axis].push(row);
    this.neighbourhood = problem.outer.slice();
    this.signs = new Float64Array(2 * problem.unknownCount);
  }

  /**
   * Flattens the box onto a face wherever every point can slide there without rising or breaking a relation that
   * it satisfies. That needs nothing outside the box, so it is sound at any border. An integer's side must be
   * rounded, so that the face is at an integer.
   */
  flatten(box: FlatBox, slopes: Slopes): void {
    if (slopes.isValid[0] === 0) return;
    for (let axis = 0; axis < this.problem.unknownCount; axis++) {
      const at = 2 * axis;
      // A tie may be refuted as a whole, while its face may be just outside the exact domain.
      if (box[at] === box[at + 1] || (this.problem.integers && isTie(box, axis))) continue;
      if (slopes.lo[axis] >= 0 && box[at] > -Infinity && this.canSlide(slopes, axis, -1))
        box[at + 1] = box[at];
      else if (slopes.hi[axis] <= 0 && box[at + 1] < Infinity && this.canSlide(slopes, axis, 1))
        box[at] = box[at + 1];
    }
  }

  /**
   * Keeps the points where no small step of a real unknown goes downhill, and returns false if there are none.
   *
   * It acts only if the box is bounded, and feasible and smooth a little beyond its sides. Then, if the infimum is
   * approached in the box, it is attained there, at such a point.
   */
  keepStationary(box: FlatBox): boolean {
    const { problem, neighbourhood, signs } = this;
    const { outer } = problem;
    if (signs.length === 0) return true;
    for (let at = 0; at < signs.length; at += 2) {
      if (!(box[at + 1] - box[at] < Infinity)) return true;
      neighbourhood[at] = Math.max(nextDown(box[at]), outer[at]);
      neighbourhood[at + 1] = Math.min(nextUp(box[at + 1]), outer[at + 1]);
    }
    if (problem.isConstrained && problem.system.holds(neighbourhood) !== true) return true;
    if (problem.gradient.enclose(neighbourhood, signs) !== 0) return true;
    for (let at = 0; at < signs.length; at += 2) {
      const isReal = !problem.integers?.has(at / 2);
      const least = isReal && box[at + 1] < outer[at + 1] ? 0 : -Infinity;
      const most = isReal && box[at] > outer[at] ? 0 : Infinity;
      if (signs[at] > most || signs[at + 1] < least) return false;
      signs[at] = least;
      signs[at + 1] = most;
    }
    return problem.gradient.propagate(box, signs, 0.3);
  }

  private canSlide(slopes: Slopes, axis: number, direction: number): boolean {
    const { unknownCount, system } = this.problem;
    for (const row of this.rowsOf[axis]) {
      if (slopes.isSettled(row)) continue;
      const { operator } = system.constraints.relations[row - 1];
      const at = row * unknownCount + axis;
      const mayRise = direction > 0 ? slopes.hi[at] > 0 : slopes.lo[at] < 0;
      const mayFall = direction > 0 ? slopes.lo[at] < 0 : slopes.hi[at] > 0;
      if (slopes.isValid[row] === 0 || (mayRise && operator[0] !== ">") || (mayFall && operator[0] !== "<"))
        return false;
    }
    return true;
  }
}
