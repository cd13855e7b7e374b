// Storage from users' data: entries of any kind, or arrays of their own.

import { type Interval, InvalidArgumentError, InvalidIntervalError, toInterval } from "@tightbound/interval";
import type { Complex, ComplexInterval } from "@tightbound/interval/complex";
import { describeValue, type IntervalColumn, located, requireInteger } from "@tightbound/interval/internal";
import {
  commonKind,
  type ElementKind,
  type ElementTypes,
  type EntryLike,
  isIntervalKind,
  kindOfEntry,
  planeCount,
} from "../elements/kinds.ts";
import { type Planes, writeElement } from "../elements/planes.ts";
import { copyOf, placeOf } from "./copy.ts";
import { allocate, type Layout, positionOf, requireSize, type Strided } from "./strided.ts";

/** Arrays that a vector or matrix can use as its storage: one for each double of an element. */
export type Wrappable =
  | Float64Array
  | IntervalColumn
  | { readonly re: Float64Array; readonly im: Float64Array }
  | { readonly re: IntervalColumn; readonly im: IntervalColumn }
  | { readonly kind: ElementKind; readonly planes: Planes };

/** The element type of wrapped data. */
export type WrappedElement<D> = D extends Float64Array
  ? number
  : D extends IntervalColumn
    ? Interval
    : D extends { kind: infer K extends ElementKind }
      ? ElementTypes[K]
      : D extends { re: Float64Array }
        ? Complex
        : ComplexInterval;

/** Asks for each entry once, row by row. Without a `kind`, the storage widens to the narrowest that holds them all. */
export function tabulate(
  rows: number,
  columns: number,
  entryAt: (row: number, column: number) => EntryLike,
  kind: ElementKind | undefined,
  layout?: Layout,
): Strided {
  let a = allocate(kind ?? "real", rows, columns, layout);
  for (let i = 0; i < rows && columns > 0; i++) {
    for (let j = 0; j < columns; j++) {
      const entry = entryAt(i, j);
      if (typeof entry === "number" && a.kind === "real") {
        a.planes[0][positionOf(a, i, j)] = entry;
        continue;
      }
      const wanted = kind ?? commonKind(a.kind, kindAt(a, i, j, entry));
      if (wanted !== a.kind) a = copyOf(a, wanted, layout);
      try {
        writeElement(a.kind, a.planes, positionOf(a, i, j), entry);
      } catch (error) {
        throw located(error, placeOf(a, i, j));
      }
    }
  }
  return a;
}

function kindAt(a: Strided, i: number, j: number, entry: EntryLike): ElementKind {
  try {
    return kindOfEntry(entry);
  } catch (error) {
    throw located(error, placeOf(a, i, j));
  }
}

function unpack(data: Wrappable): { kind: ElementKind; planes: Planes } {
  if (typeof data === "object" && data !== null) {
    if ("planes" in data) return { kind: data.kind, planes: [...data.planes] };
    if ("lo" in data) return { kind: "interval", planes: [data.lo, data.hi] };
    if ("re" in data) {
      const [re, im] = [unpack(data.re), unpack(data.im)];
      return { kind: commonKind(re.kind, "complex"), planes: [...re.planes, ...im.planes] };
    }
  }
  return { kind: "real", planes: [data] };
}

/** The kind and planes of a user's arrays, and the length of the shortest. */
export function planesOf(data: Wrappable): { kind: ElementKind; planes: Planes; length: number } {
  const { kind, planes } = unpack(data);
  if (planes.length !== planeCount(kind)) {
    throw new InvalidArgumentError(
      `wrap: ${kind} elements need ${planeCount(kind)} arrays, got ${planes.length}`,
    );
  }
  let length = Infinity;
  for (const [p, plane] of planes.entries()) {
    // The tag, unlike `instanceof`, also recognises an array from another realm.
    if (plane?.[Symbol.toStringTag] !== "Float64Array") {
      throw new InvalidArgumentError(
        `wrap: expected a Float64Array, got ${describeValue(plane)}; "from" copies other data`,
      );
    }
    length = Math.min(length, plane.length);
    for (const other of planes.slice(0, p)) {
      if (length > 0 && other.buffer === plane.buffer && other.byteOffset === plane.byteOffset) {
        throw new InvalidArgumentError("wrap: each bound and each part needs an array of its own");
      }
    }
  }
  return { kind, planes, length };
}

/** Throws, naming the place, unless each pair of bounds is an interval or two NaNs. */
export function requireValidBounds(a: Strided): void {
  for (let p = 0; p < a.planes.length; p += 2) {
    const [los, his] = a.planes.slice(p);
    for (let i = 0; i < a.rows; i++) {
      for (let j = 0; j < a.columns; j++) {
        const at = positionOf(a, i, j);
        const lo = los[at];
        const hi = his[at];
        if (Number.isNaN(lo) !== Number.isNaN(a.planes[0][at]) || (lo === Infinity && hi === -Infinity)) {
          throw new InvalidIntervalError(`${placeOf(a, i, j)}: an empty element must be NaN in every array`);
        }
        if (lo <= hi && lo < Infinity && hi > -Infinity) continue;
        try {
          toInterval({ lo, hi });
        } catch (error) {
          throw located(error, placeOf(a, i, j));
        }
      }
    }
  }
}

/** Throws unless the window lies inside arrays of this length and holds valid elements. */
export function requireWrappable(a: Strided, length: number): void {
  requireSize(a.rows, a.columns);
  requireInteger("wrap: the offset", a.offset, 0, Infinity);
  if (a.offset > length) {
    throw new InvalidArgumentError(
      `wrap: the offset ${a.offset} is past the end of an array of length ${length}`,
    );
  }
  const needed = a.rows * a.columns === 0 ? 0 : positionOf(a, a.rows - 1, a.columns - 1) + 1;
  if (needed > length) {
    throw new InvalidArgumentError(
      `wrap: ${a.rows}×${a.columns} elements need an array of length ${needed}, got ${length}`,
    );
  }
  if (isIntervalKind(a.kind)) requireValidBounds(a);
}
