import { InvalidArgumentError } from "@tightbound/interval";
import { atPlace, describeValue, requireChoice } from "@tightbound/interval/internal";
import {
  type ElementKind,
  type ElementTypes,
  type EntryLike,
  type Orientation,
  type Planes,
  type Scalar,
  ShapeError,
  Vector,
  type VectorOptions,
} from "@tightbound/linalg-dense";
import {
  constructorArguments,
  type EntryLikeFor,
  elementArithmetic,
  type List,
  requireIndex,
  requireRange,
} from "@tightbound/linalg-dense/internal";
import { requireOrigin } from "../checks.ts";
import type { Compressed } from "../storage/compressed.ts";
import { compressLine, copyEntries, decode, type Inferred, isArray } from "./input.ts";
import { rawEntries } from "./raw.ts";
import { type AnyArray, isPlacement, owning, type Placement, Sparse } from "./sparse.ts";

/** How a new sparse vector is stored and indexed. */
export interface SparseVectorOptions<K = ElementKind, O = Orientation> extends VectorOptions<K, O> {
  /** The first index, both of the indices given and of the new vector. Default: 0. */
  origin?: number;
}

/** A vector's entries in order: entry k has index `indices[k]` and the value at position k of each plane. */
export interface CompressedVector {
  readonly kind: ElementKind;
  readonly length: number;
  /** An Int32Array unless an index could pass 2³¹ − 1. */
  readonly indices: Int32Array | Float64Array;
  readonly planes: Planes;
}

function oriented<T extends Scalar, O extends Orientation>(
  line: Compressed,
  { orientation = "column" as O, origin = 0 }: SparseVectorOptions<unknown, O>,
): SparseVector<T, O> {
  requireChoice("the orientation", orientation, ["column", "row"]);
  return new SparseVector<T, O>(owning(line, orientation === "row"), orientation).setOrigin(origin);
}

/** A column or row of elements of type T, of which only some are stored. */
export class SparseVector<T extends Scalar = number, O extends Orientation = "column"> extends Sparse<T, O> {
  /** The same as `SparseVector.from`, which also infers the type of elements that are not numbers. */
  constructor(elements: List<NoInfer<T>>, options?: { orientation?: O; origin?: number });
  /** @internal */
  constructor(placement: Placement, form: O, origin?: number);
  constructor(source: List<T> | Placement, second?: SparseVectorOptions | O, origin?: number) {
    const made = isPlacement(source)
      ? undefined
      : SparseVector.from(
          ...constructorArguments<List<T>, SparseVectorOptions>("SparseVector", source, second),
        );
    super(
      made ? owning(made.read(), made.byRows) : (source as Placement),
      (made?.form ?? second) as O,
      made?.origin ?? origin,
    );
  }

  /** The non-zeros of a list or a dense vector, or a copy of a sparse one. A vector keeps its orientation by default. */
  static from<
    E extends EntryLike,
    K extends ElementKind | undefined = undefined,
    F extends Orientation = "column",
    O extends Orientation = F,
  >(
    elements: List<E> | AnyArray<E & Scalar, F>,
    options: SparseVectorOptions<K, O> = {},
  ): SparseVector<Inferred<E, NoInfer<K>>, NoInfer<O>> {
    const { kind, orientation, origin } = options;
    const source: AnyArray = isArray(elements)
      ? elements
      : Vector.from(elements as List<EntryLike>, { kind });
    if (source.form === "matrix") throw new ShapeError("SparseVector.from", "expected a vector", source);
    const line = copyEntries(source, source.form === "row", kind);
    return oriented(line, { orientation: orientation ?? (source.form as O), origin });
  }

  /** The vector with `values[k]` at `indices[k]`. Indices come in any order, and values at one index are summed. */
  static fromEntries<
    E extends EntryLike,
    K extends ElementKind | undefined = undefined,
    O extends Orientation = "column",
  >(
    length: number,
    indices: List<number>,
    values: List<E>,
    options: SparseVectorOptions<K, O> = {},
  ): SparseVector<Inferred<E, NoInfer<K>>, NoInfer<O>> {
    const { kind, origin = 0 } = options;
    return oriented(
      atPlace("fromEntries", (): Compressed => compressLine(length, indices, values, { kind, origin })),
      options,
    );
  }

  /** A vector with no entries, real unless a kind is given. */
  static zeros<K extends ElementKind = "real", O extends Orientation = "column">(
    length: number,
    options: SparseVectorOptions<K, O> = {},
  ): SparseVector<ElementTypes[NoInfer<K>], NoInfer<O>> {
    return oriented(compressLine(length, [], [], { kind: options.kind, origin: 0 }), options);
  }

  /** Reads back what `JSON.stringify` wrote for a sparse vector and `JSON.parse` returned. */
  static fromJSON(json: unknown): SparseVector<Scalar, Orientation> {
    const { entries, form, origin } = decode(json, ["column", "row"]);
    return oriented(entries, { orientation: form, origin });
  }

  /** The number of elements, stored or not. */
  get length(): number {
    return this.form === "row" ? this.columns : this.rows;
  }

  /** Element `index`: zero if none is stored. It never inserts. */
  get(index: number): T {
    return this.find(index) ?? (elementArithmetic(this.kind).zero as T);
  }

  /** The entry stored at `index`, if there is one. */
  find(index: number): T | undefined {
    const k = this.#checked(index);
    return this.form === "row" ? this.storedAt(0, k) : this.storedAt(k, 0);
  }

  /** Stores a value, even a zero, whether or not `index` has an entry. */
  set(index: number, value: EntryLikeFor<T>): this {
    const k = this.#checked(index);
    if (this.form === "row") this.storeAt(0, k, value);
    else this.storeAt(k, 0, value);
    return this;
  }

  /** Stores a value at an index that has no entry yet. */
  insert(index: number, value: EntryLikeFor<T>): this {
    if (this.find(index) === undefined) return this.set(index, value);
    throw new InvalidArgumentError(`insert: index ${index} already has an entry; set replaces it`);
  }

  /** Stores a value after the last entry, in amortised constant time. */
  append(index: number, value: EntryLikeFor<T>): this {
    const k = this.#checked(index);
    const isLast = this.form === "row" ? this.isPastEnd(0, k) : this.isPastEnd(k, 0);
    const later = isLast ? undefined : this.lowerBound(index);
    if (later === undefined) return this.set(index, value);
    throw new InvalidArgumentError(
      `append: index ${index} does not come after the entry at ${later}; use set or insert`,
    );
  }

  /** Erases the entry at `index`, and says whether there was one. */
  erase(index: number): boolean {
    const k = this.#checked(index);
    return this.form === "row" ? this.eraseAt(0, k) : this.eraseAt(k, 0);
  }

  /** Erases the entries among `length` elements from `start` (by default, all the rest), and counts them. */
  eraseRange(start: number, length?: number): number {
    const range = this.subvector(start, length);
    const { storedCount } = range;
    range.clear();
    return storedCount;
  }

  /** Erases the entries that `test` accepts, and counts them. If it throws, nothing is erased. */
  eraseWhere(test: (value: T, index: number) => boolean): number {
    return this.eraseMatching((value: T, row: number, column: number): boolean =>
      test(value, row + column + this.origin),
    );
  }

  /** The least index with an entry that is not below `index`, if there is one. */
  lowerBound(index: number): number | undefined {
    return this.#firstFrom("lowerBound", index, 0);
  }

  /** The least index with an entry that is above `index`, if there is one. */
  upperBound(index: number): number | undefined {
    return this.#firstFrom("upperBound", index, 1);
  }

  /** `[index, value]` for each stored entry in order. Changes made once the loop has begun do not affect it. */
  *entries(): IterableIterator<[index: number, value: T]> {
    for (const [row, column, value] of this.triplets()) yield [this.form === "row" ? column : row, value];
  }

  /** A view of `length` elements from `start`; by default, of all the rest. */
  subvector(start: number, length: number = this.length - (start - this.origin)): SparseVector<T, O> {
    const first = requireRange("elements", start, length, this.length, this, this.origin);
    const placement = this.form === "row" ? this.block(0, first, 1, length) : this.block(first, 0, length, 1);
    return new SparseVector(placement, this.form, this.origin);
  }

  /** A view of the same elements with the other orientation. */
  transpose(): SparseVector<T, O extends "row" ? "column" : "row"> {
    const form = (this.form === "row" ? "column" : "row") as O extends "row" ? "column" : "row";
    return new SparseVector(this.transposed(), form, this.origin);
  }

  /** A copy that shares nothing with this vector. */
  clone(): SparseVector<T, O> {
    return this.convert(this.kind) as SparseVector<T, O>;
  }

  /** A copy with elements of the same or a wider kind. */
  convert<K extends ElementKind>(kind: K): SparseVector<ElementTypes[K], O> {
    return oriented(this.copy(this.form === "row", kind), { orientation: this.form, origin: this.origin });
  }

  /** Changes the length. Entries past the new end are erased. */
  resize(length: number): this {
    if (this.form === "row") this.resizeShape(1, length);
    else this.resizeShape(length, 1);
    return this;
  }

  /**
   * The raw arrays, with indices from 0 unless an origin is given. Unless this is a view they are the live storage
   * until its indices, length or capacity change. Only values may be written.
   */
  compressed({ origin = 0 }: { origin?: number } = {}): CompressedVector {
    requireOrigin(origin, this);
    return { kind: this.kind, length: this.length, ...rawEntries(this.read(this.form === "row"), origin) };
  }

  /** All elements in a new array, zeros included. */
  toArray(): T[] {
    return (this.toDense() as Vector<T, O>).toArray();
  }

  #checked(index: number): number {
    return requireIndex("element", index, this.length, this, this.origin);
  }

  #firstFrom(operation: string, index: number, skipped: number): number | undefined {
    if (!Number.isInteger(index))
      throw new InvalidArgumentError(`${operation}: expected an integer, got ${describeValue(index)}`);
    const start = Math.max(index + skipped, this.origin);
    const first = start - this.origin < this.length ? this.subvector(start).firstStored() : undefined;
    return first === undefined ? undefined : start + first;
  }
}
