import { atPlace, describeShape, describeValue, requireChoice } from "@tightbound/interval/internal";
import {
  type ElementKind,
  type ElementTypes,
  type EntryLike,
  IndexError,
  type Layout,
  Matrix,
  type MatrixOptions,
  type Planes,
  type Scalar,
  Vector,
} from "@tightbound/linalg-dense";
import {
  constructorArguments,
  type EntryLikeFor,
  elementArithmetic,
  isRowMajor,
  type List,
  requireIndex,
  requireRange,
} from "@tightbound/linalg-dense/internal";
import { requireSize } from "../checks.ts";
import { Compressed } from "../storage/compressed.ts";
import { settle } from "../storage/resident.ts";
import {
  compressTriplets,
  copyEntries,
  decode,
  type Inferred,
  indexable,
  isArray,
  linesFromStarts,
  type Triplets,
} from "./input.ts";
import { rawEntries, rawStarts } from "./raw.ts";
import { type AnyArray, isPlacement, owning, type Placement, Sparse } from "./sparse.ts";
import { SparseVector } from "./vector.ts";

/** How a new sparse matrix is stored and indexed. "row-major" compresses rows, "column-major" columns. */
export interface SparseMatrixOptions<K = ElementKind> extends MatrixOptions<K> {
  /** The first index, both of the indices given and of the new matrix. Default: 0. */
  origin?: number;
}

/** Row i (column i, if column-major) has its entries at positions `starts[i]` … `starts[i + 1]` − 1, by rising index. */
export interface CompressedMatrix {
  readonly kind: ElementKind;
  readonly layout: Layout;
  readonly rows: number;
  readonly columns: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  /** `[values]`, `[re, im]`, `[lo, hi]` or `[re.lo, re.hi, im.lo, im.hi]`. */
  readonly planes: Planes;
}

/** The entry type of a matrix, a vector or a list of rows. */
type EntryOfSource<S> =
  S extends AnyArray<infer T> ? T : S extends List<infer R> ? (R extends List<infer E> ? E : never) : never;

/** A matrix of elements of type T, of which only some are stored, by compressed rows or columns. */
export class SparseMatrix<T extends Scalar = number> extends Sparse<T, "matrix"> {
  /** The same as `SparseMatrix.from`, which also infers the type of elements that are not numbers. */
  constructor(elements: List<List<NoInfer<T>>>, options?: { layout?: Layout; origin?: number });
  /** @internal */
  constructor(placement: Placement, form: "matrix", origin?: number);
  constructor(source: List<List<T>> | Placement, second?: SparseMatrixOptions | "matrix", origin?: number) {
    const made = isPlacement(source)
      ? undefined
      : SparseMatrix.from(
          ...constructorArguments<List<List<T>>, SparseMatrixOptions>("SparseMatrix", source, second),
        );
    super(made ? owning(made.read(), made.byRows) : (source as Placement), "matrix", made?.origin ?? origin);
  }

  /** The non-zeros of a list of rows or a dense array, or a copy of a sparse one. A vector becomes one column or row. */
  static from<S extends AnyArray | List<List<EntryLike>>, K extends ElementKind | undefined = undefined>(
    elements: S,
    { kind, layout = "row-major", origin = 0 }: SparseMatrixOptions<K> = {},
  ): SparseMatrix<Inferred<EntryOfSource<S>, NoInfer<K>>> {
    const byRows = isRowMajor(layout);
    const source: AnyArray = isArray(elements)
      ? elements
      : Matrix.from(elements as List<List<EntryLike>>, { kind });
    return matrixOn(copyEntries(source, byRows, kind), byRows, origin);
  }

  /** The matrix with the given entries, in any order. Values at one place are summed, outward for intervals. */
  static fromTriplets<E extends EntryLike, K extends ElementKind | undefined = undefined>(
    rows: number,
    columns: number,
    triplets: Triplets<E>,
    { kind, layout = "row-major", origin = 0 }: SparseMatrixOptions<K> = {},
  ): SparseMatrix<Inferred<E, NoInfer<K>>> {
    const intake = { rows, columns, byRows: isRowMajor(layout), origin, kind };
    return matrixOn(
      atPlace("fromTriplets", (): Compressed => compressTriplets(triplets, intake)),
      intake.byRows,
      origin,
    );
  }

  /** A checked copy of compressed rows, or of columns if column-major. A line's indices may be unsorted or repeated. */
  static fromCompressed<E extends EntryLike, K extends ElementKind | undefined = undefined>(
    rows: number,
    columns: number,
    { starts, indices, values }: { starts: List<number>; indices: List<number>; values: List<E> },
    { kind, layout = "row-major", origin = 0 }: SparseMatrixOptions<K> = {},
  ): SparseMatrix<Inferred<E, NoInfer<K>>> {
    const byRows = isRowMajor(layout);
    const entries = atPlace("fromCompressed", (): Compressed => {
      const within = indexable("the indices", indices);
      const lines = linesFromStarts(starts, byRows ? rows : columns, within.length, origin);
      const lists = byRows
        ? { rows: lines, columns: within, values }
        : { rows: within, columns: lines, values };
      return compressTriplets(lists, { rows, columns, byRows, origin, kind });
    });
    return matrixOn(entries, byRows, origin);
  }

  /** A matrix with no entries, real unless a kind is given. */
  static zeros<K extends ElementKind = "real">(
    rows: number,
    columns: number,
    { kind, layout = "row-major", origin = 0 }: SparseMatrixOptions<K> = {},
  ): SparseMatrix<ElementTypes[NoInfer<K>]> {
    const byRows = isRowMajor(layout);
    return matrixOn(compressTriplets([], { rows, columns, byRows, origin: 0, kind }), byRows, origin);
  }

  /** The identity matrix, real unless a kind is given. */
  static identity<K extends ElementKind = "real">(
    size: number,
    { kind, layout = "row-major", origin = 0 }: SparseMatrixOptions<K> = {},
  ): SparseMatrix<ElementTypes[NoInfer<K>]> {
    requireSize("a size", size);
    const entries = new Compressed(kind ?? "real", size, size, size);
    const one = Vector.from([1], { kind }).planes;
    for (let i = 0; i < size; i++) entries.pushCopy(i, i, one, 0);
    return matrixOn(entries, isRowMajor(layout), origin);
  }

  /** Reads back what `JSON.stringify` wrote for a sparse matrix and `JSON.parse` returned. */
  static fromJSON(json: unknown): SparseMatrix<Scalar> {
    const { entries, origin } = decode(json, ["matrix"]);
    return matrixOn(entries, true, origin);
  }

  /** Whether rows or columns are compressed. */
  get layout(): Layout {
    return this.byRows ? "row-major" : "column-major";
  }

  /** The element in a row and column: zero if none is stored. It never inserts. */
  get(row: number, column: number): T {
    return this.find(row, column) ?? (elementArithmetic(this.kind).zero as T);
  }

  /** The entry stored in a row and column, if there is one. */
  find(row: number, column: number): T | undefined {
    return this.storedAt(this.#checkedRow(row), this.#checkedColumn(column));
  }

  /** Stores a value, even a zero. A new entry moves all later ones, so fill in the layout's order or use triplets. */
  set(row: number, column: number, value: EntryLikeFor<T>): this {
    this.storeAt(this.#checkedRow(row), this.#checkedColumn(column), value);
    return this;
  }

  /** Erases the entry in a row and column, and says whether there was one. */
  erase(row: number, column: number): boolean {
    return this.eraseAt(this.#checkedRow(row), this.#checkedColumn(column));
  }

  /** Erases the entries that `test` accepts, and counts them. If it throws, nothing is erased. */
  eraseWhere(test: (value: T, row: number, column: number) => boolean): number {
    const { origin } = this;
    return this.eraseMatching((value: T, i: number, j: number): boolean =>
      test(value, i + origin, j + origin),
    );
  }

  /** `[row, column, value]` for each stored entry in the layout's order. Changes made once the loop has begun do not affect it. */
  entries(): IterableIterator<[row: number, column: number, value: T]> {
    return this.triplets();
  }

  /** A view of one row. */
  row(index: number): SparseVector<T, "row"> {
    return new SparseVector(this.block(this.#checkedRow(index), 0, 1, this.columns), "row", this.origin);
  }

  /** A view of one column. */
  column(index: number): SparseVector<T> {
    return new SparseVector(this.block(0, this.#checkedColumn(index), this.rows, 1), "column", this.origin);
  }

  /** A view of the main diagonal, or of the one `shift` places above it (below, if negative). */
  diagonal(shift = 0): SparseVector<T> {
    const [i, j] = [Math.max(-shift, 0), Math.max(shift, 0)];
    const length = Math.min(this.rows - i, this.columns - j);
    if (!Number.isInteger(shift) || (shift !== 0 && (i > 0 ? i >= this.rows : j >= this.columns))) {
      throw new IndexError(`a ${describeShape(this)} has no diagonal ${describeValue(shift)}`);
    }
    const corner = this.block(i, j, length, length);
    const window = { ...corner.window, shear: 1, lineLength: 1 };
    return new SparseVector({ ...corner, window, byRows: true }, "column", this.origin);
  }

  /** A view of the block of `rows` × `columns` elements whose first is at (`row`, `column`). */
  submatrix(row: number, column: number, rows: number, columns: number): SparseMatrix<T> {
    const i = requireRange("rows", row, rows, this.rows, this, this.origin);
    const j = requireRange("columns", column, columns, this.columns, this, this.origin);
    return new SparseMatrix(this.block(i, j, rows, columns), "matrix", this.origin);
  }

  /** A view with rows and columns exchanged, and so with the other layout. */
  transpose(): SparseMatrix<T> {
    return new SparseMatrix(this.transposed(), "matrix", this.origin);
  }

  /** A copy that shares nothing with this matrix, by default in the same layout. */
  clone(options: { layout?: Layout } = {}): SparseMatrix<T> {
    return this.convert(this.kind, options) as SparseMatrix<T>;
  }

  /** A copy with elements of the same or a wider kind. */
  convert<K extends ElementKind>(
    kind: K,
    { layout = this.layout }: { layout?: Layout } = {},
  ): SparseMatrix<ElementTypes[K]> {
    const byRows = isRowMajor(layout);
    return matrixOn(this.copy(byRows, kind), byRows, this.origin);
  }

  /** Changes the shape. Entries keep their indices, and those outside the new shape are erased. */
  resize(rows: number, columns: number): this {
    this.resizeShape(rows, columns);
    return this;
  }

  /**
   * The raw arrays, by default in this matrix's layout and counting from 0. In its own layout, unless it is a view,
   * they are the live storage until its places, shape or capacity change. Only values may be written.
   */
  compressed({
    layout = this.layout,
    origin = 0,
  }: {
    layout?: Layout;
    origin?: 0 | 1;
  } = {}): CompressedMatrix {
    requireChoice("compressed: the origin", origin, [0, 1]);
    const { kind, rows, columns } = this;
    const entries = this.read(isRowMajor(layout));
    if (layout === this.layout && this.showsAll) settle(entries);
    const starts = rawStarts(entries, origin);
    const { indices, planes } = rawEntries(entries, origin);
    return { kind, layout, rows, columns, starts, indices: indices as Int32Array, planes };
  }

  /** The rows as new arrays, zeros included. */
  toArray(): T[][] {
    return this.toDense().toArray();
  }

  #checkedRow(index: number): number {
    return requireIndex("row", index, this.rows, this, this.origin);
  }

  #checkedColumn(index: number): number {
    return requireIndex("column", index, this.columns, this, this.origin);
  }
}

/** The matrix that takes over this storage. */
export function matrixOn<T extends Scalar>(
  entries: Compressed,
  byRows: boolean,
  origin = 0,
): SparseMatrix<T> {
  return new SparseMatrix<T>(owning(entries, byRows), "matrix").setOrigin(origin);
}
