// Scaling by powers of two, which is exact unless it underflows or overflows. How the exponents are chosen proves nothing.

import { timesPowerOfTwo } from "@tightbound/linalg-dense/internal";
import type { Columns, Parts, Pattern } from "./columns.ts";
import { diagonalOf } from "./structure.ts";

/** Entry (i, j) is multiplied by 2 to the power `rows[i] + columns[j]`. */
export interface Scaling {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** About log₂ of the size of a value: −∞ for zero. */
function logSizeAt({ re, im }: Parts, k: number): number {
  return Math.log2(Math.max(Math.abs(re[k]), im ? Math.abs(im[k]) : 0));
}

/** The exponent that takes a number with this logarithm to about 1. */
function normaliser(logarithm: number): number {
  return Number.isFinite(logarithm) ? -Math.round(logarithm) : 0;
}

/** Takes the diagonal to about 1 and keeps symmetry. For a positive definite matrix no scaling is much better. */
export function diagonalScaling(a: Columns): Scaling {
  const diagonal = diagonalOf(a);
  const exponents = new Int32Array(a.size);
  for (let j = 0; j < a.size; j++) exponents[j] = normaliser(logSizeAt(diagonal, j) / 2);
  return { rows: exponents, columns: exponents };
}

function logSizes(a: Columns): Float64Array {
  return a.re.map((_: number, k: number): number => logSizeAt(a, k));
}

/** Starting from a scaling of the columns, takes the largest entry of each row, and then of each column, to about 1. */
function equilibrate({ size, starts, indices }: Pattern, logs: Float64Array, initial: Float64Array): Scaling {
  const largest = new Float64Array(size).fill(-Infinity);
  for (let j = 0; j < size; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++)
      largest[indices[k]] = Math.max(largest[indices[k]], logs[k] + initial[j]);
  }
  const rows = new Int32Array(largest.map(normaliser));
  const columns = new Int32Array(size);
  for (let j = 0; j < size; j++) {
    let top = -Infinity;
    for (let k = starts[j]; k < starts[j + 1]; k++) top = Math.max(top, logs[k] + rows[indices[k]]);
    columns[j] = normaliser(top);
  }
  return { rows, columns };
}

/** Undoes any scaling of the rows, and a moderate one of the columns. */
export function quickScaling(a: Columns): Scaling {
  return equilibrate(a, logSizes(a), new Float64Array(a.size));
}

const MOST_SWEEPS = 200;

/** Undoes wild scalings of both sides, by making the logarithms of the entries small in the mean square (Curtis and Reid, 1972). */
export function thoroughScaling(a: Columns): Scaling {
  const { size, starts, indices } = a;
  const logs = logSizes(a);
  const columns = new Float64Array(size);
  for (let sweep = 0, change = Infinity; sweep < MOST_SWEEPS && change > 0.01; sweep++) {
    const [rowTotal, rowCount] = [new Float64Array(size), new Int32Array(size)];
    for (let j = 0; j < size; j++) {
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        if (logs[k] === -Infinity) continue;
        rowTotal[indices[k]] += logs[k] + columns[j];
        rowCount[indices[k]]++;
      }
    }
    change = 0;
    for (let j = 0; j < size; j++) {
      let total = 0;
      let count = 0;
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        if (logs[k] === -Infinity) continue;
        total += rowTotal[indices[k]] / rowCount[indices[k]] - logs[k];
        count++;
      }
      const mean = total / Math.max(1, count);
      change = Math.max(change, Math.abs(mean - columns[j]));
      columns[j] = mean;
    }
  }
  return equilibrate(a, logs, columns);
}

/** The exponent of each entry. */
export function entryExponents({ size, starts, indices }: Pattern, { rows, columns }: Scaling): Int32Array {
  const exponents = new Int32Array(starts[size]);
  for (let j = 0; j < size; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++) exponents[k] = rows[indices[k]] + columns[j];
  }
  return exponents;
}

/** Value k times 2 to the power `exponents[k] + shift`. */
export function scaledParts({ re, im }: Parts, exponents: Int32Array, shift = 0): Parts {
  const scale = (values: Float64Array): Float64Array => {
    const result = new Float64Array(values.length);
    for (let k = 0; k < values.length; k++) result[k] = timesPowerOfTwo(values[k], exponents[k] + shift);
    return result;
  };
  return { re: scale(re), im: im && scale(im) };
}

export function scaledColumns(a: Columns, scaling: Scaling): Columns {
  return {
    size: a.size,
    starts: a.starts,
    indices: a.indices,
    ...scaledParts(a, entryExponents(a, scaling)),
  };
}

/** The shift with which `scaledParts` takes the largest value to about 1. */
export function normalisingShift(x: Parts, exponents: Int32Array): number {
  let top = -Infinity;
  for (let k = 0; k < exponents.length; k++) top = Math.max(top, logSizeAt(x, k) + exponents[k]);
  return normaliser(top);
}
