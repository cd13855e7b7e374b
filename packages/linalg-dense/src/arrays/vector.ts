import { refuse, requireInteger } from "@tightbound/interval/internal";
import type {
  ElementKind,
  ElementTypes,
  EntryLike,
  EntryLikeFor,
  Promote,
  Scalar,
} from "../elements/kinds.ts";
import { readElement, writeElement } from "../elements/planes.ts";
import { requireIndex, requireRange } from "../shapes.ts";
import {
  planesOf,
  requireWrappable,
  tabulate,
  type Wrappable,
  type WrappedElement,
} from "../storage/build.ts";
import { copyOf } from "../storage/copy.ts";
import { constructorArguments, type List, tabulateEntries } from "../storage/lists.ts";
import { allocate, type Strided, transposed, windowOn } from "../storage/strided.ts";
import { decode } from "../text/json.ts";
import { Dense, type Orientation, type Origin } from "./dense.ts";

/** The element type that an explicit kind K names, or else the narrowest that holds the entries E. */
export type Inferred<E, K> = K extends ElementKind ? ElementTypes[K] : Promote<E>;

/** The other orientation. */
export type Flipped<O> = O extends "row" ? "column" : "row";

/** How a new vector is stored. */
export interface VectorOptions<K = ElementKind, O = Orientation> {
  /** Default: the narrowest kind that holds the entries. */
  kind?: K;
  /** Default: "column". */
  orientation?: O;
}

/** Where a vector lies in a user's arrays. */
export interface WrapVectorOptions<O = Orientation> {
  /** Default: "column". */
  orientation?: O;
  /** The position of the first element. Default: 0. */
  offset?: number;
  /** The distance between elements. Default: 1. */
  stride?: number;
  /** Default: as many elements as fit. */
  length?: number;
}

function oriented<T extends Scalar, O extends Orientation>(
  column: Strided,
  orientation: O | undefined,
  origin?: Origin,
): Vector<T, O> {
  if (orientation === "row") return new Vector(transposed(column), orientation, origin ?? "column-major");
  if (orientation === undefined || orientation === "column")
    return new Vector(column, "column" as O, origin ?? "row-major");
  return refuse("the orientation", "one of column, row", orientation);
}

/** A column or row of elements of type T. A column vector of intervals is a box. */
export class Vector<T extends Scalar = number, O extends Orientation = "column"> extends Dense<T, O> {
  /** The same as `Vector.from`, which also infers the type of elements that are not numbers. */
  constructor(entries: List<NoInfer<T>>, options?: { orientation?: O });
  /** @internal */
  constructor(storage: Strided, form: O, origin: Origin);
  constructor(source: List<T> | Strided, second?: VectorOptions | O, origin?: Origin) {
    const made =
      typeof source === "object" && typeof second === "string" && origin !== undefined
        ? undefined
        : Vector.from(...constructorArguments<List<T>, VectorOptions>("Vector", source, second));
    super(made ?? (source as Strided), (made?.form ?? second) as O, made?.layout ?? (origin as Origin));
  }

  /** A copy of the entries. Text such as "0.1" is exact, and makes the elements intervals. */
  static from<
    E extends EntryLike,
    K extends ElementKind | undefined = undefined,
    O extends Orientation = "column",
  >(
    entries: ArrayLike<E> | Iterable<E>,
    { kind, orientation }: VectorOptions<K, O> = {},
  ): Vector<Inferred<E, NoInfer<K>>, NoInfer<O>> {
    return oriented(tabulateEntries(entries, kind), orientation);
  }

  /** The vector whose element i is `entryAt(i)`. */
  static fromFunction<
    E extends EntryLike,
    K extends ElementKind | undefined = undefined,
    O extends Orientation = "column",
  >(
    length: number,
    entryAt: (index: number) => E,
    { kind, orientation }: VectorOptions<K, O> = {},
  ): Vector<Inferred<E, NoInfer<K>>, NoInfer<O>> {
    return oriented(
      tabulate(length, 1, (i: number): E => entryAt(i), kind),
      orientation,
    );
  }

  /** A vector of zeros, real unless a kind is given. */
  static zeros<K extends ElementKind = "real", O extends Orientation = "column">(
    length: number,
    { kind, orientation }: VectorOptions<K, O> = {},
  ): Vector<ElementTypes[NoInfer<K>], NoInfer<O>> {
    return oriented(allocate(kind ?? "real", length, 1), orientation);
  }

  /** A vector that reads and writes the given arrays, with no copy. Interval bounds are checked once, now. */
  static wrap<D extends Wrappable, O extends Orientation = "column">(
    data: D,
    { orientation, offset = 0, stride = 1, length }: WrapVectorOptions<O> = {},
  ): Vector<WrappedElement<D>, NoInfer<O>> {
    const source = planesOf(data);
    requireInteger("wrap: the stride", stride, 1, Infinity);
    const count = length ?? Math.max(0, Math.ceil((source.length - offset) / stride));
    const column = windowOn(source, offset, count, 1, stride, 1);
    requireWrappable(column, source.length);
    return oriented(column, orientation, "wrapped");
  }

  /** Reads back what `JSON.stringify` wrote for a vector and `JSON.parse` returned. */
  static fromJSON(json: unknown): Vector<Scalar, Orientation> {
    const { storage, form } = decode(json, ["column", "row"]);
    return new Vector(storage, form, "row-major");
  }

  /** The number of elements. */
  get length(): number {
    return this.form === "row" ? this.columns : this.rows;
  }

  /** The distance between elements in the planes. */
  get stride(): number {
    return this.form === "row" ? this.columnStride : this.rowStride;
  }

  /** The length up to which `resize` keeps the storage, and so keeps views alive. */
  get capacity(): number {
    return this.isView ? this.length : this.planes[0].length;
  }

  /** Element `index`. */
  get(index: number): T {
    requireIndex("element", index, this.length, this);
    return readElement(this.kind, this.planes, this.offset + index * this.stride) as T;
  }

  /** Replaces element `index`. */
  set(index: number, value: EntryLikeFor<T>): this {
    requireIndex("element", index, this.length, this);
    writeElement(this.kind, this.planes, this.offset + index * this.stride, value);
    return this;
  }

  /** A view of `length` elements from `start`; by default, of all the rest. */
  subvector(start: number, length: number = this.length - start): Vector<T, O> {
    requireRange("elements", start, length, this.length, this);
    const column = windowOn(this, this.offset + start * this.stride, length, 1, this.stride, 1);
    return oriented(column, this.form, this.memory);
  }

  /** A view of the same elements with the other orientation. */
  transpose(): Vector<T, Flipped<O>> {
    return new Vector(transposed(this), (this.form === "row" ? "column" : "row") as Flipped<O>, this.memory);
  }

  /** A packed copy that shares nothing with this vector. */
  clone(): Vector<T, O> {
    return new Vector(copyOf(this, this.kind, "row-major"), this.form, "row-major");
  }

  /** A copy with elements of the same or a wider kind. */
  convert<K extends ElementKind>(kind: K): Vector<ElementTypes[K], O> {
    return new Vector(copyOf(this, kind, "row-major"), this.form, "row-major");
  }

  /** Changes the length; new elements are zero. Growing past the capacity makes existing views stale. */
  resize(length: number): this {
    if (this.form === "row") this.resizeShape(1, length);
    else this.resizeShape(length, 1);
    return this;
  }

  /** Makes room for `capacity` elements. If that takes new storage, existing views go stale. */
  reserve(capacity: number): this {
    if (this.form === "row") this.reserveShape(1, capacity);
    else this.reserveShape(capacity, 1);
    return this;
  }

  /** The elements in a new array. */
  toArray(): T[] {
    const { kind, planes, offset, stride, length } = this;
    const elements: T[] = [];
    for (let i = 0; i < length; i++) elements.push(readElement(kind, planes, offset + i * stride) as T);
    return elements;
  }
}
