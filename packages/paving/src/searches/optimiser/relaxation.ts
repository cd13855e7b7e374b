// A polytope around the feasible points of a box and their values.
//
// Seen from a corner c of the box, each x − c has a known sign, so one end of each slope makes the mean-value form
// a plane below the function and the other a plane above it (Araya, Trombettoni and Neveu, 2012).

import { addDown, mulDown, subDown, subUp } from "@tightbound/interval";
import { gamma, NEAR_UNDERFLOW, nextCongruential, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import type { Problem } from "./problem.ts";
import { Simplex } from "./simplex.ts";
import type { Slopes } from "./slopes.ts";

/** The simplex table is dense. */
const MAX_TABLE_SIZE = 250_000;
/** Up to this many unknowns, it pays to bound each of them as well as the objective. */
const MAX_NARROWED = 40;
/** A smaller plane is mostly its margin for underflow. */
const LEAST_SCALE = 1e20 * NEAR_UNDERFLOW;

export class Relaxation {
  private readonly problem: Problem;
  /** Its variables are the unknowns and then the objective, each scaled to [0, 1]. */
  private readonly simplex: Simplex | undefined;
  private readonly corner: FlatBox;
  private readonly cornerValues: Float64Array;
  private readonly isUpper: Uint8Array;
  private readonly widths: Float64Array;
  private readonly plane: Float64Array;
  private random = 0x2545f491;

  constructor(problem: Problem) {
    const { unknownCount: n, rowCount } = problem;
    const isUseful = rowCount > 1 && (2 * n + 4 * rowCount) * n <= MAX_TABLE_SIZE;
    this.problem = problem;
    this.simplex = isUseful ? new Simplex(n + 1, 4 * rowCount) : undefined;
    this.corner = problem.outer.slice();
    this.cornerValues = new Float64Array(2 * rowCount);
    this.isUpper = new Uint8Array(n);
    this.widths = new Float64Array(n + 1);
    this.plane = new Float64Array(n + 2);
  }

  get isAvailable(): boolean {
    return this.simplex !== undefined;
  }

  /**
   * Shrinks the box, keeping its feasible points with values up to `upper`. Returns a lower bound on those,
   * given one that is known, or Infinity if there are none.
   */
  narrow(box: FlatBox, slopes: Slopes, bound: number, upper: number): number {
    const { simplex, widths } = this;
    const n = this.problem.unknownCount;
    if (simplex === undefined) return bound;
    for (let axis = 0; axis < n; axis++) widths[axis] = subUp(box[2 * axis + 1], box[2 * axis]);
    widths[n] = subUp(Math.max(bound, Math.min(upper, slopes.ranges[1])), bound);
    simplex.constraintCount = 0;
    this.addCorner(simplex, box, slopes, bound, false);
    this.addCorner(simplex, box, slopes, bound, true);
    if (simplex.constraintCount === 0) return bound;
    if (!simplex.start()) return Infinity;

    const gain = widths[n] < Infinity ? mulDown(widths[n], simplex.margin(n, false)) : 0;
    for (let axis = 0; axis < n && n <= MAX_NARROWED; axis++) {
      if (!(widths[axis] > 0 && widths[axis] < Infinity)) continue;
      const lo = box[2 * axis];
      const below = simplex.margin(axis, false);
      const above = simplex.margin(axis, true);
      // x = lo + width·v, where the width was rounded up.
      const top = -addDown(-lo, mulDown(widths[axis], subDown(above, 1)));
      box[2 * axis] = addDown(lo, mulDown(widths[axis], below)) + 0;
      box[2 * axis + 1] = Math.min(box[2 * axis + 1], top) + 0;
      if (box[2 * axis] > box[2 * axis + 1]) return Infinity;
    }
    return addDown(bound, gain);
  }

  /** The planes from a random corner, or from the opposite of the last one. */
  private addCorner(
    simplex: Simplex,
    box: FlatBox,
    slopes: Slopes,
    bound: number,
    isOpposite: boolean,
  ): void {
    const { problem, corner, cornerValues, isUpper } = this;
    for (let axis = 0; axis < isUpper.length; axis++) {
      this.random = nextCongruential(this.random);
      isUpper[axis] = isOpposite ? 1 - isUpper[axis] : this.random >>> 31;
      const x = box[2 * axis + isUpper[axis]];
      // No plane has a slope along an unbounded side, so any point of that will do.
      const finite = Number.isFinite(x) ? x : Math.min(Math.max(0, box[2 * axis]), box[2 * axis + 1]);
      corner[2 * axis] = corner[2 * axis + 1] = finite;
    }
    problem.values.enclose(corner, cornerValues);
    if (slopes.isValid[0] === 1) this.addPlane(simplex, slopes, 0, 1, subDown(cornerValues[0], bound));
    for (let row = 1; row < problem.rowCount; row++) {
      if (slopes.isValid[row] === 0) continue;
      if (slopes.ranges[2 * row + 1] > problem.wanted[2 * row + 1])
        this.addPlane(simplex, slopes, row, 1, cornerValues[2 * row]);
      if (slopes.ranges[2 * row] < problem.wanted[2 * row])
        this.addPlane(simplex, slopes, row, -1, -cornerValues[2 * row + 1]);
    }
  }

  /**
   * Adds that a plane below sign·row is at most 0, or for row 0 at most the objective. `height` is at or below its
   * value at the corner. The constant is lowered by more than the n + 4 roundings that any term passes through.
   */
  private addPlane(simplex: Simplex, slopes: Slopes, row: number, sign: number, height: number): void {
    const { plane, widths, isUpper } = this;
    const n = isUpper.length;
    plane[n] = row === 0 ? -widths[n] : 0;
    let constant = height;
    let size = -plane[n];
    for (let axis = 0; axis < n; axis++) {
      const at = row * n + axis;
      const isFlat = widths[axis] === 0 || (slopes.lo[at] === 0 && slopes.hi[at] === 0);
      const slope = (isUpper[axis] === 1) === sign > 0 ? slopes.hi[at] : slopes.lo[at];
      plane[axis] = isFlat ? 0 : sign * slope * widths[axis];
      if (isUpper[axis] === 1) constant -= plane[axis];
      size += Math.abs(plane[axis]);
    }
    plane[n + 1] = constant - (gamma(2 * n + 8) * (size + Math.abs(height)) + UNDERFLOW_MARGIN);
    const scale = Math.max(size, Math.abs(plane[n + 1]));
    if (!(scale > LEAST_SCALE && scale < Infinity)) return;
    for (let k = 0; k < plane.length; k++) plane[k] /= scale;
    simplex.add(plane);
  }
}
