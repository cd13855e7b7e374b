import type { FlatBox } from "../../boxes/box.ts";
import { DISCONTINUOUS, type Problem, UNDEFINED } from "./problem.ts";

/** The values and slopes of the objective and the constraints, over one box at a time. */
export class Slopes {
  /** A pair for each row. */
  readonly ranges: Float64Array;
  readonly doubts: Uint8Array;
  /** By rows, with a column for each unknown. */
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  /** By row: 1 if it is continuous on the box, and its entries hold all its slopes. They may be infinite. */
  readonly isValid: Uint8Array;
  /** The same as pairs, for the entries of the sparse Jacobian. */
  readonly entries: Float64Array;
  private readonly problem: Problem;
  private readonly entryDoubts: Uint8Array;

  constructor(problem: Problem) {
    const { rowCount, unknownCount, jacobian } = problem;
    this.problem = problem;
    this.ranges = new Float64Array(2 * rowCount);
    this.doubts = new Uint8Array(rowCount);
    this.lo = new Float64Array(rowCount * unknownCount);
    this.hi = new Float64Array(rowCount * unknownCount);
    this.isValid = new Uint8Array(rowCount);
    this.entries = new Float64Array(2 * jacobian.rows.length);
    this.entryDoubts = new Uint8Array(jacobian.rows.length);
  }

  updateValues(box: FlatBox): void {
    this.problem.values.enclose(box, this.ranges, this.doubts);
  }

  /** For the box of the last `updateValues`. */
  updateSlopes(box: FlatBox): void {
    const { problem, entries, entryDoubts, doubts, isValid } = this;
    const { rows, columns } = problem.jacobian;
    if (rows.length > 0) problem.slopes.enclose(box, entries, entryDoubts);
    for (let row = 0; row < isValid.length; row++) isValid[row] = doubts[row] === 0 ? 1 : 0;
    // A jump in a parameter alone leaves the derivatives defined.
    for (let k = 0; k < rows.length; k++) isValid[rows[k]] = 1;
    for (let k = 0; k < rows.length; k++) {
      const at = rows[k] * problem.unknownCount + columns[k];
      this.lo[at] = entries[2 * k];
      this.hi[at] = entries[2 * k + 1];
      if (Number.isNaN(entries[2 * k]) || (entryDoubts[k] === UNDEFINED && doubts[rows[k]] !== 0))
        isValid[rows[k]] = 0;
    }
  }

  update(box: FlatBox): void {
    this.updateValues(box);
    this.updateSlopes(box);
  }

  /** Whether the objective is continuous on the box of the last `updateSlopes`, but may have a kink there. */
  get hasKink(): boolean {
    const { rows } = this.problem.jacobian;
    for (let k = 0; rows[k] === 0; k++)
      if (this.entryDoubts[k] === DISCONTINUOUS) return this.doubts[0] === 0;
    return false;
  }

  /** An estimate, for a box that is one point. */
  valueOf(row: number): number {
    return 0.5 * this.ranges[2 * row] + 0.5 * this.ranges[2 * row + 1];
  }

  /** Likewise. It is 0 where there is no finite slope. */
  slopeOf(row: number, axis: number): number {
    const at = row * this.problem.unknownCount + axis;
    const middle = 0.5 * this.lo[at] + 0.5 * this.hi[at];
    return Number.isFinite(middle) ? middle : 0;
  }

  /** Likewise: about how much a row changes over a step of one unit along each axis. */
  scaleOf(row: number, point: FlatBox): number {
    const { problem } = this;
    let scale = 0;
    for (const axis of problem.values.axesOf(row))
      if (axis < problem.unknownCount)
        scale += Math.abs(this.slopeOf(row, axis)) * problem.sizeAt(axis, point[2 * axis]);
    return scale;
  }

  /** Likewise: the share of such a step that would bring the row to 0. */
  distanceOf(row: number, point: FlatBox): number {
    const value = Math.abs(this.valueOf(row));
    return value === 0 ? 0 : value / this.scaleOf(row, point);
  }

  /** Likewise: the greatest distance of a row that is not as the problem wants it. */
  breachAt(point: FlatBox): number {
    const { wanted, rowCount } = this.problem;
    let breach = 0;
    for (let row = 1; row < rowCount; row++) {
      const isMet =
        this.ranges[2 * row + 1] >= wanted[2 * row] && this.ranges[2 * row] <= wanted[2 * row + 1];
      if (!isMet) breach = Math.max(breach, this.distanceOf(row, point));
    }
    return breach;
  }

  /** Whether a constraint's row is defined all over the box, and its relation is as true at one point as at any. */
  isSettled(row: number): boolean {
    if (this.doubts[row] === UNDEFINED) return false;
    const lo = this.ranges[2 * row];
    const hi = this.ranges[2 * row + 1];
    const { operator } = this.problem.system.constraints.relations[row - 1];
    return (
      lo > 0 || hi < 0 || (hi === 0 && operator === "<=") || (lo === 0 && (hi === 0 || operator === ">="))
    );
  }
}
