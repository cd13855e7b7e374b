// What a column's values say about how to bin them: their range, their usual spread, and how they were rounded.

import { seededRandom } from "@tightbound/interval/internal";

export interface ColumnProfile {
  /** Of the finite values; `min > max` if there are none. */
  readonly min: number;
  readonly max: number;
  /** Half the range of the middle 90%, or of all where those coincide. */
  readonly radius: number;
  /** The width under which bins would show the ties and not the distribution; 0 if there are none. */
  readonly resolution: number;
  /** How often a typical value occurs, if there are too many values, too thinly spread, for rounding to be why. */
  readonly copies?: number;
  /** If the values are rounded to a grid: one of its points, and its step. */
  readonly grid?: { readonly origin: number; readonly step: number };
}

const SAMPLE_SIZE = 20_000;

/** The finite values of a column or, if it is long, of a fixed random sample of it, in order. */
export function sortedSample(rows: Float64Array, dimension: number, axis: number): Float64Array {
  const count = rows.length / dimension;
  const size = Math.min(count, SAMPLE_SIZE);
  const random = seededRandom();
  // One row from each stretch: no row comes twice, and no period in the data is followed.
  const start = (k: number): number => Math.floor((k * count) / size);
  const rowAt = (k: number): number => start(k) + Math.floor(random() * (start(k + 1) - start(k)));
  return new Float64Array(size)
    .map((_, k) => rows[rowAt(k) * dimension + axis])
    .filter(Number.isFinite)
    .sort();
}

/** The values with this share of the others, rounded up, below and above them. */
export function trimmedRange(sorted: Float64Array, share: number): [number, number] {
  const trimmed = Math.min(Math.ceil(share * sorted.length), (sorted.length - 1) >> 2);
  return [sorted[trimmed], sorted[sorted.length - 1 - trimmed]];
}

/** A grid that holds nearly all the values. A few may be off it, as imputed means are. */
function gridOf(sorted: Float64Array, origin: number, gaps: Float64Array): ColumnProfile["grid"] {
  for (const gap of [gaps[gaps.length >> 1], gaps[gaps.length >> 3], gaps[0]]) {
    for (const step of [Number(gap.toPrecision(4)), gap]) {
      const offset = (x: number): number => (x - origin) / step;
      const others = sorted.filter((x) => x !== origin);
      const on = others.filter((x) => Math.abs(offset(x) - Math.round(offset(x))) < 0.02);
      if (on.length >= 0.9 * others.length) return { origin, step };
    }
  }
  return undefined;
}

function tiesOf(sorted: Float64Array, radius: number): Pick<ColumnProfile, "resolution" | "copies" | "grid"> {
  const differences: number[] = [];
  const runs: number[] = [];
  let [longestRun, mode] = [0, 0];
  for (let start = 0, end = 1; end <= sorted.length; end++) {
    if (sorted[end] === sorted[start]) continue;
    if (end - start > longestRun) [longestRun, mode] = [end - start, sorted[start]];
    if (end < sorted.length) differences.push(Math.min(sorted[end] - sorted[start], Number.MAX_VALUE));
    runs.push(end - start);
    start = end;
  }
  if (longestRun < 2) return { resolution: 0, copies: 1 };
  const gaps = Float64Array.from(differences).sort();
  const isRounded = gaps.length > 0 && gaps.length < 0.9 * (sorted.length - 1);
  const grid = isRounded ? (gridOf(sorted, mode, gaps) ?? gridOf(sorted, sorted[0], gaps)) : undefined;
  // One value that is very common, such as zero rainfall, gets a bar that can be seen and not a needle.
  const atomWidth = longestRun >= Math.max(4, 0.02 * sorted.length) ? radius / 32 : 0;
  const step = grid?.step ?? Math.min(gaps[gaps.length >> 1] ?? 0, radius / 32);
  const isCopied = runs.length >= 50 && (!grid || radius > 20 * runs.length * grid.step);
  const copies = isCopied ? Float64Array.from(runs).sort()[runs.length >> 1] : undefined;
  return { resolution: Math.max(step, atomWidth), copies, grid };
}

export function profileColumn(rows: Float64Array, dimension: number, axis: number): ColumnProfile {
  let min = Infinity;
  let max = -Infinity;
  for (let k = axis; k < rows.length; k += dimension) {
    const x = rows[k];
    if (x < min && x > -Infinity) min = x;
    if (x > max && x < Infinity) max = x;
  }
  const sorted = sortedSample(rows, dimension, axis);
  const [low, high] = trimmedRange(sorted, 0.05);
  const radius = low < high ? high / 2 - low / 2 : Math.max(max / 2 - min / 2, 0);
  return { min, max, radius, ...tiesOf(sorted, radius) };
}
