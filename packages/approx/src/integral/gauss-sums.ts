// Gauss-Legendre sums over many cells at once, in intervals of doubles.

import type { Integrand } from "@tightbound/expr-compiler/internal";
import {
  add,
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
import {
  errorAbove,
  gamma,
  LEAST_EXACT_PRODUCT,
  productError,
  sumError,
  widenDown,
  widenUp,
} from "@tightbound/interval/internal";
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
 * Multiplies the slopes, in the rows from `start` on, by the distance of each exact node from its lower bound.
 *
 * For the ends' lower bounds, the node is middle + half·ξ, rounded, plus the errors of four operations and half times
 * the tail of ξ. Those five add up to at most 6u·size, and the one product of two errors that is left out to 2u²·size.
 * The true ends move the node up by no more than their widths.
 */
function timesOffsets(
  { cell, nodes: [count] }: Grid,
  lows: Float64Array,
  slopes: IntervalColumn,
  start: number,
): void {
  const { nodes, tails } = ruleInDoubles(count);
  const [{ from, to }] = cell.sides;
  const [a, b] = [from.lo / 2, to.lo / 2];
  const [middle, half] = [a + b, b - a];
  const [middleError, halfError] = [sumError(a, b, middle), sumError(b, -a, half)];
  const size = Math.abs(middle) + half;
  const play = Math.max(subUp(from.hi, from.lo), subUp(to.hi, to.lo));
  for (let k = 0, row = start; k < count; k++, row++) {
    const product = half * nodes.lo[k];
    const node = middle + product;
    const error = Math.abs(product) > LEAST_EXACT_PRODUCT ? productError(half, nodes.lo[k], product) : NaN;
    const gap = node - lows[row];
    const offset = gap + sumError(middle, product, node) + error + middleError + halfError * nodes.lo[k];
    const margin = errorAbove(Math.abs(gap) + gamma(8) * size + play, 9);
    const least = offset + half * tails.lo[k] - margin;
    const most = offset + half * tails.hi[k] + play + margin;
    const lo = slopes.lo[row];
    const hi = slopes.hi[row];
    slopes.lo[row] = widenDown(Math.min(lo * least, lo * most, hi * least, hi * most));
    slopes.hi[row] = widenUp(Math.max(lo * least, lo * most, hi * least, hi * most));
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

/**
 * The sum of each grid's rule, with no regard for its remainder, and about that for |f|. The integrand must be smooth
 * on the cells. With the `slope` of an integrand in one variable, the mean value theorem undoes the rounding of the nodes.
 */
export function gaussSums(
  { integrand, parameters, work }: Cells,
  grids: readonly Grid[],
  slope?: Integrand,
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
  const corrections: Interval[] = [];
  if (slope !== undefined) {
    slope.batches.enclose(columns, [values], rows);
    work.spend(rows * slope.work.row);
    start = 0;
    for (const grid of grids) {
      timesOffsets(grid, columns[0].lo, values, start);
      corrections.push(meanOf(grid, values, start)[0]);
      start += rowsOf(grid);
    }
    columns[0].hi.set(columns[0].lo);
  }
  integrand.batches.enclose(columns, [values], rows);
  work.spend(rows * integrand.work.row);
  start = 0;
  const sums = grids.map((grid, k): [Interval, number] => {
    const [mean, size] = meanOf(grid, values, start);
    start += rowsOf(grid);
    return [mul(slope ? add(mean, corrections[k]) : mean, grid.cell.volume), size * grid.cell.volume.hi];
  });
  spare = memory;
  return sums;
}
