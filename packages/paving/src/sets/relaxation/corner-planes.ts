// Planes below and above functions of several variables, from bounds on their slopes.
//
// Seen from a corner c of the box, each x − c has a known sign. So one end of each slope makes the mean-value form a
// plane below the function, and the other a plane above it (Araya, Trombettoni and Neveu, 2012).

import type { Narrower, SparseJacobian } from "@tightbound/expr-compiler";
import { subDown, subUp } from "@tightbound/interval";
import { errorAbove, nextCongruential } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import type { LinearProgram } from "./linear-program.ts";

/** Two planes from each of two opposite corners. */
const ROWS_PER_FUNCTION = 4;

/** What is known of the functions on a box. */
export interface SlopeBounds {
  /** A pair for each entry of the Jacobian. */
  readonly entries: Float64Array;
  /** By function: 1 if it is continuous on the box, and its entries hold all its slopes. */
  readonly isValid: Uint8Array;
}

export class CornerPlanes {
  /** The columns of each of its rows: the function's variables, and then its own column if it has one. */
  readonly rows: readonly (readonly number[])[];
  private readonly functions: Narrower;
  /** By function: where its entries of the Jacobian start. */
  private readonly starts: Int32Array;
  private readonly axes: Int32Array;
  private readonly corner: FlatBox;
  /** By axis: 0 if the corner is at its lower end, and 1 at the upper. */
  private readonly ends: Uint8Array;
  private readonly heights: Float64Array;
  private random = 0x2545f491;

  /** The Jacobian's columns are the first axes. `columns` has those that equal the first functions. */
  constructor(functions: Narrower, jacobian: SparseJacobian, columns: readonly number[]) {
    const lists = Array.from({ length: functions.outputCount }, (): number[] => []);
    for (const [entry, row] of jacobian.rows.entries()) lists[row].push(jacobian.columns[entry]);
    this.starts = new Int32Array(lists.length + 1);
    for (const [k, { length }] of lists.entries()) this.starts[k + 1] = this.starts[k] + length;
    for (const [k, column] of columns.entries()) lists[k].push(column);
    this.rows = lists.flatMap((list) => Array(ROWS_PER_FUNCTION).fill(list));
    this.functions = functions;
    this.axes = Int32Array.from(new Set(jacobian.columns));
    this.corner = new Float64Array(2 * functions.variableCount);
    this.ends = new Uint8Array(functions.variableCount);
    this.heights = new Float64Array(2 * lists.length);
  }

  /** Writes its rows from `first` on. `wanted` bounds the functions that have no column. */
  write(
    program: LinearProgram,
    first: number,
    box: FlatBox,
    slopes: SlopeBounds,
    wanted?: Float64Array,
  ): void {
    const { starts, heights } = this;
    for (let turn = 0; turn < 2; turn++) {
      this.moveCorner(box, turn === 1);
      this.functions.enclose(this.corner, heights);
      for (let k = 0; k < slopes.isValid.length; k++) {
        const row = first + ROWS_PER_FUNCTION * k + 2 * turn;
        const hasColumn = program.starts[row + 1] - program.starts[row] > starts[k + 1] - starts[k];
        const least = hasColumn || wanted === undefined ? 0 : wanted[2 * k];
        const most = hasColumn || wanted === undefined ? 0 : wanted[2 * k + 1];
        const isValid = slopes.isValid[k] === 1;
        const lo = isValid && most < Infinity ? this.writePlane(program, row, k, 0, slopes) : NaN;
        const hi = isValid && least > -Infinity ? this.writePlane(program, row + 1, k, 1, slopes) : NaN;
        program.setSides(row, Number.isFinite(lo) ? subDown(lo, most) : NaN, Infinity);
        program.setSides(row + 1, -Infinity, Number.isFinite(hi) ? subUp(hi, least) : NaN);
      }
    }
  }

  /** To a random corner, or to the opposite one. A side without that end stays whole. */
  private moveCorner(box: FlatBox, isOpposite: boolean): void {
    const { axes, corner, ends } = this;
    for (let at = 0; at < corner.length; at++) corner[at] = box[at];
    for (let k = 0; k < axes.length; k++) {
      const axis = axes[k];
      this.random = nextCongruential(this.random);
      ends[axis] = isOpposite ? 1 - ends[axis] : this.random >>> 31;
      const x = box[2 * axis + ends[axis]];
      if (Number.isFinite(x)) corner[2 * axis] = corner[2 * axis + 1] = x;
    }
  }

  /**
   * Writes f − Σ slope·x, and returns a bound on that: from below for `side` 0, and from above for 1. A slope along
   * a side without its end makes the bound infinite.
   */
  private writePlane(
    program: LinearProgram,
    row: number,
    k: number,
    side: number,
    { entries }: SlopeBounds,
  ): number {
    const { columns, values } = program;
    const { starts, corner, ends } = this;
    let offset = this.heights[2 * k + side];
    let size = Math.abs(offset);
    let at = program.starts[row];
    for (let entry = starts[k]; entry < starts[k + 1]; entry++, at++) {
      const end = ends[columns[at]];
      const slope = entries[2 * entry + (end ^ side)];
      const rise = slope === 0 ? 0 : slope * corner[2 * columns[at] + end];
      values[at] = -slope;
      offset -= rise;
      size += Math.abs(rise);
    }
    if (at < program.starts[row + 1]) values[at] = 1;
    return offset + (2 * side - 1) * errorAbove(size, starts[k + 1] - starts[k] + 3);
  }
}
