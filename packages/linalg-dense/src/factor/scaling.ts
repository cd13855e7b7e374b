// Row and column scalings by powers of two, which bring a matrix near 1 without rounding it.

import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import { largestMagnitude, mapParts, type Parts, type Plane, zerosLike } from "../kernels/plane.ts";
import { normalisingExponent, timesPowerOfTwo } from "../kernels/powers-of-two.ts";

/** Entry (i, j) is multiplied by 2 to the power `rows[i] + columns[j]`. */
export interface Scaling {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

export function constantExponents(count: number, exponent: number = 0): number[] {
  return new Array<number>(count).fill(exponent);
}

export function opposite(exponents: readonly number[]): number[] {
  return exponents.map((exponent) => 0 - exponent);
}

export function scalePlane(a: Plane, { rows, columns }: Scaling): Plane {
  const result = zerosLike(a);
  const [source, target] = [a.data, result.data];
  for (let i = 0, at = 0; i < a.rows; i++) {
    for (let j = 0; j < a.columns; j++, at++) target[at] = timesPowerOfTwo(source[at], rows[i] + columns[j]);
  }
  return result;
}

export function scaleParts(a: Parts, scaling: Scaling): Parts {
  return mapParts(a, (part) => scalePlane(part, scaling));
}

/** A real matrix whose entries are as large as those of a, up to their signs and a factor √2. */
export function entrySizes({ re, im }: Parts): Plane {
  if (!im) return re;
  return { ...re, data: re.data.map((x, at) => Math.max(Math.abs(x), Math.abs(im.data[at]))) };
}

/** The matrix times the one power of two that brings its largest entry near 1. */
export function normalised(a: Parts): { scaled: Parts; exponent: number } {
  const exponent = normalisingExponent(largestMagnitude(entrySizes(a)));
  const scaling = { rows: constantExponents(a.re.rows, exponent), columns: constantExponents(a.re.columns) };
  return { scaled: scaleParts(a, scaling), exponent };
}

/** The least and greatest exponents that normalise a nonzero entry of column j, once the rows are scaled. */
function columnRange(a: Plane, rows: readonly number[], j: number): [least: number, greatest: number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < a.rows; i++) {
    const entry = a.data[i * a.columns + j];
    if (entry === 0) continue;
    const exponent = normalisingExponent(entry) - rows[i];
    least = Math.min(least, exponent);
    greatest = Math.max(greatest, exponent);
  }
  return least === Infinity ? [0, 0] : [least, greatest];
}

/** Given the scaling of the rows, brings the largest entry of each column near 1. */
export function columnScaling(a: Plane, rows: readonly number[] = constantExponents(a.rows)): Scaling {
  const { data } = a;
  const largest = constantExponents(a.columns);
  for (let i = 0, at = 0; i < a.rows; i++) {
    const factor = timesPowerOfTwo(1, rows[i]);
    for (let j = 0; j < a.columns; j++, at++) {
      const size = Math.abs(data[at] * factor);
      if (size > largest[j]) largest[j] = size;
    }
  }
  const isInRange = rows.every((exponent) => Math.abs(exponent) <= 1000);
  const columns = largest.map((size, j) =>
    isInRange && size > NEAR_UNDERFLOW && size < Infinity
      ? normalisingExponent(size)
      : columnRange(a, rows, j)[0],
  );
  return { rows, columns };
}

/** For right-hand sides: centres the exponents of each column, so that small entries survive beside large ones. */
export function centringScaling(b: Plane, rows: readonly number[]): Scaling {
  const columns = Array.from({ length: b.columns }, (_, j) => {
    const [least, greatest] = columnRange(b, rows, j);
    return Math.min((least + greatest) >> 1, least + 800);
  });
  return { rows, columns };
}

/** Brings the largest entry of each row near 1, and then that of each column. */
export function equilibration(a: Plane): Scaling {
  const rows = Array.from({ length: a.rows }, (_, i) => {
    let largest = 0;
    for (let at = i * a.columns; at < (i + 1) * a.columns; at++) {
      const size = Math.abs(a.data[at]);
      if (size > largest) largest = size;
    }
    return normalisingExponent(largest);
  });
  return columnScaling(a, rows);
}

/**
 * A scaling that puts an entry near 1 in each row and column, all in different places, and none above 2
 * (Olschowka and Neumaier, 1996). It undoes bad scalings that `equilibration` leaves in a sparse matrix.
 * The exponents are the dual of an assignment problem, solved by shortest augmenting paths.
 * Undefined if the pattern of zeros alone makes the matrix singular.
 */
function matchingScaling(a: Plane, start: Scaling): Scaling | undefined {
  const order = a.rows;
  const cost = a.data.map((entry) => (entry === 0 ? Infinity : normalisingExponent(entry)));
  const [rows, columns] = [[...start.rows], [...start.columns, 0]];
  // The extra column is where each search starts.
  const rowOf = new Int32Array(order + 1).fill(-1);
  const previous = new Int32Array(order);
  for (let row = 0; row < order; row++) {
    const slack = new Float64Array(order).fill(Infinity);
    const isReached = new Uint8Array(order + 1);
    rowOf[order] = row;
    let column = order;
    while (rowOf[column] >= 0) {
      isReached[column] = 1;
      const i = rowOf[column];
      let [least, nearest] = [Infinity, -1];
      for (let j = 0; j < order; j++) {
        if (isReached[j]) continue;
        const reduced = cost[i * order + j] - rows[i] - columns[j];
        if (reduced < slack[j]) [slack[j], previous[j]] = [reduced, column];
        if (slack[j] < least || (slack[j] === least && rowOf[j] < 0)) [least, nearest] = [slack[j], j];
      }
      if (least === Infinity) return undefined;
      for (let j = 0; j <= order; j++) {
        if (isReached[j]) {
          rows[rowOf[j]] += least;
          columns[j] -= least;
        } else slack[j] -= least;
      }
      column = nearest;
    }
    for (; column !== order; column = previous[column]) rowOf[column] = rowOf[previous[column]];
  }
  return { rows, columns: columns.slice(0, order) };
}

/** Scalings of a square matrix to try in turn: the cheap one, then the thorough one if it differs much. */
export function* candidateScalings(a: Plane): Generator<Scaling> {
  const first = equilibration(a);
  yield first;
  const second = matchingScaling(a, first);
  if (second?.rows.some((exponent, i) => Math.abs(exponent - first.rows[i]) > 2)) yield second;
}

/** The last of the candidates. */
export function thoroughScaling(a: Plane): Scaling {
  const [first, second = first] = candidateScalings(a);
  return second;
}
