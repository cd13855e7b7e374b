// Sparse Gaussian elimination of a Jacobian, row by row: in intervals, or of its midpoint.
//
// Take any real matrix in the interval one, and eliminate it with the same pivots. By induction, each of its
// multipliers and reduced entries lies in the interval computed here. No pivot holds 0, so the rows and columns with
// a pivot form a regular matrix, whichever was taken.
//
// Each bound is widened past the one rounding that made it. Overflow leaves an infinite bound on its own side, or NaN,
// which spreads to all that depends on it and passes no comparison.

import { spend, widenDown, widenUp } from "@tightbound/interval/internal";
import TinyQueue from "tinyqueue";
import type { FrontalOrder } from "./frontal-order.ts";
import type { Linearisation } from "./linearisation.ts";
import { type ApproximateInverse, NEGLIGIBLE } from "./preconditioner.ts";

/**
 * A row's greatest entry stays its pivot until another outweighs it this much. Elimination along the diagonal of an
 * H-matrix never fails (Alefeld, 1977), and for an M-matrix it loses next to nothing.
 */
const DIAGONAL_PREFERENCE = 16;
/** 400 MB. Rows beyond them get no pivot. */
const MAX_ENTRIES = 20_000_000;
/** Smaller weights are dropped before they become subnormal, and so slow. */
const LEAST_WEIGHT = 1e-200;
/** What a product of intervals costs, in operations. */
const PRODUCT_COST = 10;

/** Intervals are pairs of bounds, as in a flat box. This takes x[i]·y[j] from target[k]. */
function subtractProduct(
  target: Float64Array,
  k: number,
  x: Float64Array,
  i: number,
  y: Float64Array,
  j: number,
): void {
  const a = x[2 * i] * y[2 * j];
  const b = x[2 * i] * y[2 * j + 1];
  const c = x[2 * i + 1] * y[2 * j];
  const d = x[2 * i + 1] * y[2 * j + 1];
  target[2 * k] = widenDown(target[2 * k] - widenUp(Math.max(a, b, c, d)), 0);
  target[2 * k + 1] = widenUp(target[2 * k + 1] - widenDown(Math.min(a, b, c, d)), 0);
}

/** Divides target[k] by y[j], which does not hold 0. */
function divideBy(target: Float64Array, k: number, y: Float64Array, j: number): void {
  const a = target[2 * k] / y[2 * j];
  const b = target[2 * k] / y[2 * j + 1];
  const c = target[2 * k + 1] / y[2 * j];
  const d = target[2 * k + 1] / y[2 * j + 1];
  target[2 * k] = widenDown(Math.min(a, b, c, d));
  target[2 * k + 1] = widenUp(Math.max(a, b, c, d));
}

export class Elimination implements ApproximateInverse {
  rank = 0;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
  /**
   * Pivot k has the entries from `starts[k]` to `starts[k + 1]`. Those before `diagonals[k]` are multipliers, indexed
   * by earlier pivots. Then come the pivot and the rest of the reduced row, indexed by column.
   */
  private readonly starts: Int32Array;
  private readonly diagonals: Int32Array;
  private indices = new Int32Array(0);
  private entries = new Float64Array(0);
  /** By column: its pivot or −1, and about how many of the rows to come have it. */
  private readonly pivots: Int32Array;
  private readonly demand: Int32Array;
  /** The row that is being reduced, by column. It has a value only where `holders` names that row. */
  private readonly reduced: Float64Array;
  private readonly holders: Int32Array;
  /** Its columns without a pivot, and the pivots of the others. */
  private readonly free: Int32Array;
  private freeCount = 0;
  private pending = new TinyQueue<number>();
  /** By pivot: the reduced right-hand side. */
  private readonly sides: Float64Array;

  constructor(size: number) {
    const byColumn = (): Int32Array => new Int32Array(size);
    this.rows = byColumn();
    this.columns = byColumn();
    this.diagonals = byColumn();
    this.pivots = byColumn();
    this.demand = byColumn();
    this.holders = byColumn();
    this.free = byColumn();
    this.starts = new Int32Array(size + 1);
    this.weights = new Float64Array(size);
    this.reduced = new Float64Array(2 * size);
    this.sides = new Float64Array(2 * size);
  }

  /** Passes over the rows that are unusable or have no pivot. For a midpoint, both bounds of an entry are equal. */
  factor(jacobian: Linearisation, order: FrontalOrder, of: "intervals" | "midpoint"): void {
    const size = this.rows.length;
    this.rank = 0;
    this.pivots.fill(-1);
    this.holders.fill(-1);
    this.demand.set(order.columnCounts);
    this.pending = new TinyQueue();
    for (const row of order.rows) {
      if (this.rank === size || !this.reserve(this.starts[this.rank] + size)) break;
      const greatest = this.load(jacobian, row, of === "midpoint");
      const end = this.reduce(row, of === "midpoint");
      // Each row that is passed over leaves a column in the front for good, and this keeps those from piling up.
      if (jacobian.isUsable[row] === 0 || this.freeCount > 2 * order.widestFront) continue;
      const least = of === "midpoint" ? NEGLIGIBLE * Math.abs(jacobian.centres[greatest]) : 0;
      const column = this.choosePivot(jacobian.columns[greatest], least);
      if (column >= 0) this.keep(row, column, end);
    }
  }

  /** After `factor` in intervals: takes on the system A·d = −values, with the values by row. */
  setValues(values: Float64Array): void {
    const { sides, rows, starts, diagonals, indices, entries } = this;
    for (let pivot = 0; pivot < this.rank; pivot++) {
      sides[2 * pivot] = -values[2 * rows[pivot] + 1];
      sides[2 * pivot + 1] = -values[2 * rows[pivot]];
      for (let k = starts[pivot]; k < diagonals[pivot]; k++)
        subtractProduct(sides, pivot, entries, k, sides, indices[k]);
    }
  }

  /** Replaces a pivot's bounds on d, which are by column, given those of the later pivots and of columns without one. */
  substitute(pivot: number, bounds: Float64Array): void {
    const { sides, indices, entries } = this;
    const column = this.columns[pivot];
    bounds[2 * column] = sides[2 * pivot];
    bounds[2 * column + 1] = sides[2 * pivot + 1];
    for (let k = this.diagonals[pivot] + 1; k < this.starts[pivot + 1]; k++)
      subtractProduct(bounds, column, entries, k, bounds, indices[k]);
    divideBy(bounds, column, entries, this.diagonals[pivot]);
  }

  /** After `factor` of the midpoint: solves w·L·U = e, for the pivot's unit vector e. */
  weigh(pivot: number): number {
    const { rank, weights, pivots, starts, diagonals, indices, entries } = this;
    spend(starts[rank]);
    weights.fill(0);
    weights[pivot] = 1;
    for (let i = pivot; i < rank; i++) {
      weights[i] = Math.abs(weights[i]) < LEAST_WEIGHT ? 0 : weights[i] / entries[2 * diagonals[i]];
      if (weights[i] === 0) continue;
      for (let k = diagonals[i] + 1; k < starts[i + 1]; k++)
        if (pivots[indices[k]] >= 0) weights[pivots[indices[k]]] -= weights[i] * entries[2 * k];
    }
    for (let i = rank - 1; i >= 0; i--) {
      if (Math.abs(weights[i]) < LEAST_WEIGHT) weights[i] = 0;
      else for (let k = starts[i]; k < diagonals[i]; k++) weights[indices[k]] -= weights[i] * entries[2 * k];
    }
    return 0;
  }

  private reserve(count: number): boolean {
    if (count <= this.indices.length) return true;
    if (count > MAX_ENTRIES) return false;
    const capacity = Math.min(2 * count, MAX_ENTRIES);
    const [indices, entries] = [new Int32Array(capacity), new Float64Array(2 * capacity)];
    indices.set(this.indices);
    entries.set(this.entries);
    [this.indices, this.entries] = [indices, entries];
    return true;
  }

  /** Starts on a row, and returns its greatest entry. */
  private load(
    { starts, columns, centres, ranges }: Linearisation,
    row: number,
    isMidpoint: boolean,
  ): number {
    let greatest = starts[row];
    this.freeCount = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const column = columns[k];
      this.admit(row, column);
      this.demand[column]--;
      this.reduced[2 * column] = isMidpoint ? centres[k] : ranges[2 * k];
      this.reduced[2 * column + 1] = isMidpoint ? centres[k] : ranges[2 * k + 1];
      if (Math.abs(centres[k]) > Math.abs(centres[greatest])) greatest = k;
    }
    return greatest;
  }

  private admit(row: number, column: number): void {
    this.holders[column] = row;
    this.reduced[2 * column] = this.reduced[2 * column + 1] = 0;
    if (this.pivots[column] < 0) this.free[this.freeCount++] = column;
    else this.pending.push(this.pivots[column]);
  }

  /**
   * Clears the row's columns that have a pivot, earliest first: a pivot's row has no column of an earlier one, so
   * none comes back. Returns where its multipliers end.
   */
  private reduce(row: number, isMidpoint: boolean): number {
    const { reduced, holders, starts, diagonals, indices, entries, pending } = this;
    let end = starts[this.rank];
    for (let pivot = pending.pop(); pivot !== undefined; pivot = pending.pop(), end++) {
      const diagonal = diagonals[pivot];
      indices[end] = pivot;
      entries[2 * end] = reduced[2 * indices[diagonal]];
      entries[2 * end + 1] = reduced[2 * indices[diagonal] + 1];
      if (isMidpoint) entries[2 * end + 1] = entries[2 * end] /= entries[2 * diagonal];
      else divideBy(entries, end, entries, diagonal);
      for (let k = diagonal + 1; k < starts[pivot + 1]; k++) {
        const column = indices[k];
        if (holders[column] !== row) this.admit(row, column);
        if (isMidpoint) reduced[2 * column + 1] = reduced[2 * column] -= entries[2 * end] * entries[2 * k];
        else subtractProduct(reduced, column, entries, end, entries, k);
      }
    }
    spend(PRODUCT_COST * (end - starts[this.rank]) * (1 + this.freeCount));
    return end;
  }

  /** A column whose entry is further than `least` from 0, or −1. The fewer rows will need it, the less it fills in. */
  private choosePivot(preferred: number, least: number): number {
    const { reduced, free, demand } = this;
    let best = -1;
    let bestMerit = 0;
    for (let k = 0; k < this.freeCount; k++) {
      const column = free[k];
      const distance = Math.max(reduced[2 * column], -reduced[2 * column + 1]);
      const merit = (distance * (column === preferred ? DIAGONAL_PREFERENCE : 1)) / (2 + demand[column]);
      if (!(distance > least && merit > bestMerit)) continue;
      best = column;
      bestMerit = merit;
    }
    return best;
  }

  private keep(row: number, own: number, diagonal: number): void {
    const { reduced, free, demand, indices, entries, rank } = this;
    let end = diagonal + 1;
    for (let k = 0; k < this.freeCount; k++) {
      const column = free[k];
      const at = column === own ? diagonal : end++;
      indices[at] = column;
      entries[2 * at] = reduced[2 * column];
      entries[2 * at + 1] = reduced[2 * column + 1];
      // Each row that has the pivot's column will get this one.
      demand[column] = Math.max(demand[column], demand[own]);
    }
    this.rows[rank] = row;
    this.columns[rank] = own;
    this.pivots[own] = rank;
    this.diagonals[rank] = diagonal;
    this.starts[rank + 1] = end;
    this.rank++;
  }
}
