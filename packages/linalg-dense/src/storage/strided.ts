// Where elements lie in memory. Nothing here knows any arithmetic.

import { LimitError } from "@tightbound/interval";
import { requireChoice, requireInteger } from "@tightbound/interval/internal";
import {
  type ElementKind,
  type EntryLike,
  isComplexKind,
  isIntervalKind,
  kindOfEntry,
  kindWith,
  planeCount,
} from "../elements/kinds.ts";
import { type Planes, writeElement } from "../elements/planes.ts";

/** Which neighbours are adjacent in memory: those in a row, or those in a column. */
export type Layout = "row-major" | "column-major";

/** Element (i, j) is at `offset + i * rowStride + j * columnStride` in each plane. Strides are never negative. */
export interface Strided {
  readonly kind: ElementKind;
  readonly planes: Planes;
  readonly offset: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;
}

/** The most elements that one vector or matrix may hold. */
export const MAX_ELEMENTS = 0x40000000;

/** Refuses a shape that is malformed or too large, before anything is allocated for it. */
export function requireSize(rows: number, columns: number): void {
  requireInteger("a size", rows, 0, Infinity);
  requireInteger("a size", columns, 0, Infinity);
  if (Math.max(rows, columns, rows * columns) > MAX_ELEMENTS) {
    throw new LimitError(`a dense array holds at most ${MAX_ELEMENTS} elements, got ${rows}×${columns}`);
  }
}

/** Whether the layout is by rows. */
export function isRowMajor(layout: Layout): boolean {
  return (
    layout === "row-major" ||
    requireChoice("the layout", layout, ["row-major", "column-major"]) === "row-major"
  );
}

/** New packed storage, full of zeros. */
export function allocate(
  kind: ElementKind,
  rows: number,
  columns: number,
  layout: Layout = "row-major",
): Strided {
  requireSize(rows, columns);
  const byRows = isRowMajor(layout);
  const planes: Float64Array[] = [];
  for (let p = planeCount(kind); p > 0; p--) planes.push(new Float64Array(rows * columns));
  return {
    kind,
    planes,
    offset: 0,
    rows,
    columns,
    rowStride: byRows ? columns : 1,
    columnStride: byRows ? 1 : rows,
  };
}

/** Another window on the same planes. */
export function windowOn(
  { kind, planes }: Pick<Strided, "kind" | "planes">,
  offset: number,
  rows: number,
  columns: number,
  rowStride: number,
  columnStride: number,
): Strided {
  return { kind, planes, offset, rows, columns, rowStride, columnStride };
}

/** The same window on other planes. */
export function withPlanes(a: Strided, kind: ElementKind, planes: Planes): Strided {
  return windowOn({ kind, planes }, a.offset, a.rows, a.columns, a.rowStride, a.columnStride);
}

/** The position of element (i, j) in the planes. */
export function positionOf(a: Strided, i: number, j: number): number {
  return a.offset + i * a.rowStride + j * a.columnStride;
}

/** The block of the given size whose first element is (i, j). */
export function blockOf(a: Strided, i: number, j: number, rows: number, columns: number): Strided {
  return windowOn(a, positionOf(a, i, j), rows, columns, a.rowStride, a.columnStride);
}

/** The same elements with rows and columns exchanged. */
export function transposed(a: Strided): Strided {
  return windowOn(a, a.offset, a.columns, a.rows, a.columnStride, a.rowStride);
}

/** The main diagonal, as a column. */
export function diagonalOf(a: Strided): Strided {
  return windowOn(a, a.offset, Math.min(a.rows, a.columns), 1, a.rowStride + a.columnStride, 1);
}

/** One plane as real elements. */
export function planeOf(a: Strided, plane: number): Strided {
  return withPlanes(a, "real", [a.planes[plane]]);
}

/** The real (0) or imaginary (1) parts of complex elements. */
export function partOf(a: Strided, part: number): Strided {
  const size = a.planes.length / 2;
  return withPlanes(
    a,
    kindWith(false, isIntervalKind(a.kind)),
    a.planes.slice(part * size, (part + 1) * size),
  );
}

/** The real and imaginary parts of complex elements, or real elements themselves. */
export function partsOf(a: Strided): Strided[] {
  return isComplexKind(a.kind) ? [partOf(a, 0), partOf(a, 1)] : [a];
}

/** One entry, stored once and seen at every place of the shape. For reading only. */
export function repeated(
  entry: EntryLike,
  rows: number,
  columns: number,
  kind: ElementKind = kindOfEntry(entry),
): Strided {
  const single = allocate(kind, 1, 1);
  writeElement(kind, single.planes, 0, entry);
  return windowOn(single, 0, rows, columns, 0, 0);
}

function lastPosition(a: Strided): number {
  return positionOf(a, a.rows - 1, a.columns - 1);
}

/** False only if a and b share no memory. It compares addresses, so it sees through subarrays of one buffer. */
export function mayOverlap(a: Strided, b: Strided): boolean {
  if (a.rows * a.columns === 0 || b.rows * b.columns === 0) return false;
  for (const x of a.planes) {
    for (const y of b.planes) {
      if (x.buffer !== y.buffer) continue;
      const shift = (y.byteOffset - x.byteOffset) / 8;
      if (a.offset <= lastPosition(b) + shift && b.offset + shift <= lastPosition(a)) return true;
    }
  }
  return false;
}

/** Whether each element of a is the element of b at the same place, for equal shapes. */
export function coincide(a: Strided, b: Strided): boolean {
  return (
    a.kind === b.kind &&
    a.offset === b.offset &&
    (a.rows < 2 || a.rowStride === b.rowStride) &&
    (a.columns < 2 || a.columnStride === b.columnStride) &&
    a.planes.every((plane: Float64Array, p: number): boolean => plane === b.planes[p])
  );
}
