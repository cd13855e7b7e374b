// Gauss-Legendre sums over many cells at once, in intervals of doubles.

import {
  addDown,
  addUp,
  type Interval,
  type IntervalColumn,
  mul,
  mulDown,
  mulUp,
  subDown,
  subUp,
} from "@tightbound/interval";
import { errorAbove, widenDown, widenUp } from "@tightbound/interval/internal";
import type { Cell, Cells, Side } from "./cells.ts";
import { ruleInDoubles } from "./legendre.ts";
import { Sum } from "./sum.ts";

/** A cell, and the size of the rule along each axis. */
export interface Grid {
  readonly cell: Cell;
  readonly nodes: readonly number[];
}

export function rowsOf({ nodes }: Grid): number {
  return nodes.reduce((a, b) => a * b);
}

/** Every call writes before it reads, and takes this out of reach of nested calls. */
let spare: Float64Array | undefined;

/**
 * Writes the nodes middle + half·ξ of a side into the rows from `start` to `end`, each `run` times in a row.
 * The product is mostly small beside the middle, so only the sum is rounded tightly.
 */
function placeNodes(
  { from, to }: Side,
  count: number,
  run: number,
  column: IntervalColumn,
  start: number,
  end: number,
): void {
  const { nodes } = ruleInDoubles(count);
  const least = addDown(mulDown(from.lo, 0.5), mulDown(to.lo, 0.5));
  const most = addUp(mulUp(from.hi, 0.5), mulUp(to.hi, 0.5));
  const shortest = mulDown(subDown(to.lo, from.hi), 0.5);
  const longest = mulUp(subUp(to.hi, from.lo), 0.5);
  for (let k = 0; k < count; k++) {
    const isAbove = nodes.lo[k] > 0;
    const lo = Math.max(from.lo, addDown(least, widenDown((isAbove ? shortest : longest) * nodes.lo[k])));
    const hi = Math.min(to.hi, addUp(most, widenUp((isAbove ? longest : shortest) * nodes.hi[k])));
    for (let first = start + k * run; first < end; first += count * run) {
      for (let row = first; row < first + run; row++) {
        column.lo[row] = lo;
        column.hi[row] = hi;
      }
    }
  }
}

/**
 * The weighted mean of the rows from `start` on. The lower bound of a weight is within two roundings of it. With those
 * of the products, a term has three for each axis, and one more covers those of the size.
 */
function meanOf(grid: Grid, values: IntervalColumn, start: number): [mean: Interval, size: number] {
  const [first, second = 1, third = 1] = grid.nodes;
  const [xs, ys, zs] = [first, second, third].map((count) => ruleInDoubles(count).weights.lo);
  const sum = new Sum();
  let row = start;
  for (let k = 0; k < third; k++) {
    for (let j = 0; j < second; j++) {
      const outer = zs[k] * ys[j];
      for (let i = 0; i < first; i++, row++)
        sum.add(outer * xs[i] * values.lo[row], outer * xs[i] * values.hi[row]);
    }
  }
  return [sum.bounds(errorAbove(sum.size, 3 * grid.nodes.length + 1)), sum.size];
}

/** The sum of each grid's rule, with no regard for its remainder, and about that for |f|. The cells must be regular. */
export function gaussSums(
  { integrand, parameters, work }: Cells,
  grids: readonly Grid[],
): [sum: Interval, size: number][] {
  const axes = grids[0].nodes.length;
  const rows = grids.reduce((sum, grid) => sum + rowsOf(grid), 0);
  const length = 2 * (axes + 1) * rows;
  const memory = spare !== undefined && spare.length >= length ? spare : new Float64Array(2 * length);
  spare = undefined;
  const columns: IntervalColumn[] = [];
  for (let at = 0; at < length; at += 2 * rows)
    columns.push({ lo: memory.subarray(at, at + rows), hi: memory.subarray(at + rows, at + 2 * rows) });
  const values = columns.pop() as IntervalColumn;
  let start = 0;
  for (const grid of grids) {
    const end = start + rowsOf(grid);
    for (let axis = 0, run = 1; axis < axes; run *= grid.nodes[axis++])
      placeNodes(grid.cell.sides[axis], grid.nodes[axis], run, columns[axis], start, end);
    start = end;
  }
  for (const { lo, hi } of parameters) columns.push({ lo: Float64Array.of(lo), hi: Float64Array.of(hi) });
  integrand.batches.enclose(columns, [values], rows);
  work.spend(rows * integrand.work.row);
  start = 0;
  const sums = grids.map((grid): [Interval, number] => {
    const [mean, size] = meanOf(grid, values, start);
    start += rowsOf(grid);
    return [mul(mean, grid.cell.volume), size * grid.cell.volume.hi];
  });
  spare = memory;
  return sums;
}
