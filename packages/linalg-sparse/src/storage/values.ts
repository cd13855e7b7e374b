// Stored values as dense vectors, so that all element arithmetic is the dense package's own.

import {
  type Dense,
  type ElementKind,
  Matrix,
  type Planes,
  type Scalar,
  Vector,
} from "@tightbound/linalg-dense";
import { allocatePlanes, Compressed, isZeroAt } from "./compressed.ts";

/** The first `length` elements of the planes, with no copy. */
export function vectorOn(kind: ElementKind, planes: Planes, length: number): Vector<Scalar> {
  return Vector.wrap({ kind, planes }, { length });
}

/** The stored values in order, with no copy. */
export function valuesOf({ kind, planes, count }: Compressed): Vector<Scalar> {
  return vectorOn(kind, planes, count);
}

/** The entries as a kind at least as wide: a itself if it has that kind. */
export function widened(a: Compressed, kind: ElementKind): Compressed {
  return a.kind === kind ? a : a.withValues(valuesOf(a).convert(kind));
}

/** The values at the given positions, with zero for position −1. */
export function gather(
  source: { kind: ElementKind; planes: Planes },
  positions: Int32Array | Float64Array,
): Vector<Scalar> {
  const planes = allocatePlanes(source.kind, positions.length);
  for (const [p, from] of source.planes.entries()) {
    const to = planes[p];
    for (let k = 0; k < positions.length; k++) if (positions[k] >= 0) to[k] = from[positions[k]];
  }
  return vectorOn(source.kind, planes, positions.length);
}

/** Writes value k at position `positions[k]` of the target, which has the same kind. */
export function scatter(target: Dense, positions: Float64Array, { planes }: { planes: Planes }): void {
  for (const [p, to] of target.planes.entries()) {
    const from = planes[p];
    for (let k = 0; k < positions.length; k++) to[positions[k]] = from[k];
  }
}

/** The distances in a dense array's planes between lines, and between neighbours in a line. */
export function stridesOf({ rowStride, columnStride }: Dense, byRows: boolean): [number, number] {
  return byRows ? [rowStride, columnStride] : [columnStride, rowStride];
}

/** Where each entry of a lies in the planes of a dense array of the same shape. */
export function positionsIn(dense: Dense, a: Compressed, byRows: boolean): Float64Array {
  const [lineStride, indexStride] = stridesOf(dense, byRows);
  const positions = new Float64Array(a.count);
  a.forEach((line: number, index: number, k: number): void => {
    positions[k] = dense.offset + line * lineStride + index * indexStride;
  });
  return positions;
}

/** The elements of a dense array that are not zero. */
export function nonZerosOf(dense: Dense, byRows: boolean): Compressed {
  const { kind, planes, offset, rows, columns } = dense;
  const [lineStride, indexStride] = stridesOf(dense, byRows);
  const result = new Compressed(kind, byRows ? rows : columns, byRows ? columns : rows);
  for (let line = 0; line < result.lineCount; line++) {
    for (
      let index = 0, k = offset + line * lineStride;
      index < result.lineLength;
      index++, k += indexStride
    ) {
      if (!isZeroAt(planes, k)) result.pushCopy(line, index, planes, k);
    }
  }
  return result.shrink();
}

/** A new dense array of zeros. */
export function denseZeros(
  { rows, columns, form }: Pick<Dense, "rows" | "columns" | "form">,
  kind: ElementKind,
  byRows = true,
): Dense {
  if (form !== "matrix") return Vector.zeros(rows * columns, { kind, orientation: form });
  return Matrix.zeros(rows, columns, { kind, layout: byRows ? "row-major" : "column-major" });
}
