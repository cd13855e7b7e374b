import { describeShape, describeValue, requireInteger } from "@tightbound/interval/internal";
import type { ElementKind, ElementTypes, EntryLike, EntryLikeFor, Scalar } from "../elements/kinds.ts";
import { readElement, writeElement } from "../elements/planes.ts";
import { IndexError } from "../errors.ts";
import { requireIndex, requireRange } from "../shapes.ts";
import {
  planesOf,
  requireWrappable,
  tabulate,
  type Wrappable,
  type WrappedElement,
} from "../storage/build.ts";
import { copyOf } from "../storage/copy.ts";
import { constructorArguments, type List, tabulateRows } from "../storage/lists.ts";
import {
  allocate,
  blockOf,
  diagonalOf,
  isRowMajor,
  type Layout,
  positionOf,
  requireSize,
  type Strided,
  transposed,
  windowOn,
} from "../storage/strided.ts";
import { decode } from "../text/json.ts";
import { Dense, type Origin } from "./dense.ts";
import { type Inferred, Vector } from "./vector.ts";

/** How a new matrix is stored. */
export interface MatrixOptions<K = ElementKind> {
  /** Default: the narrowest kind that holds the entries. */
  kind?: K;
  /** Default: "row-major". */
  layout?: Layout;
}

/** Where a matrix lies in a user's arrays. */
export interface WrapMatrixOptions {
  /** Default: "row-major". */
  layout?: Layout;
  /** The position of the first element. Default: 0. */
  offset?: number;
  /** The distance between the starts of rows, or of columns if column-major. Default: no gap. */
  stride?: number;
}

/** The entry type of a list of rows R, as a union even when the rows differ in type. */
type EntryOfRow<R> = R extends Iterable<infer E> ? E : R extends ArrayLike<infer E> ? E : never;

/** A matrix of elements of type T. */
export class Matrix<T extends Scalar = number> extends Dense<T, "matrix"> {
  /** The same as `Matrix.from`, which also infers the type of elements that are not numbers. */
  constructor(rows: List<List<NoInfer<T>>>, options?: { layout?: Layout });
  /** @internal */
  constructor(storage: Strided, form: "matrix", origin: Origin);
  constructor(source: List<List<T>> | Strided, second?: MatrixOptions | "matrix", origin?: Origin) {
    const made =
      second === "matrix" && origin !== undefined
        ? undefined
        : Matrix.from(...constructorArguments<List<List<T>>, MatrixOptions>("Matrix", source, second));
    super(made ?? (source as Strided), "matrix", made?.layout ?? (origin as Origin));
  }

  /** A copy of the rows. Text such as "0.1" is exact, and makes the elements intervals. */
  static from<R extends List<EntryLike>, K extends ElementKind | undefined = undefined>(
    rows: List<R>,
    options: MatrixOptions<K> = {},
  ): Matrix<Inferred<EntryOfRow<R>, NoInfer<K>>> {
    const { kind, layout = "row-major" } = options;
    return new Matrix(tabulateRows(rows, kind, layout), "matrix", layout);
  }

  /** The matrix whose element (i, j) is `entryAt(i, j)`, called row by row. */
  static fromFunction<E extends EntryLike, K extends ElementKind | undefined = undefined>(
    rows: number,
    columns: number,
    entryAt: (row: number, column: number) => E,
    { kind, layout = "row-major" }: MatrixOptions<K> = {},
  ): Matrix<Inferred<E, NoInfer<K>>> {
    return new Matrix(tabulate(rows, columns, entryAt, kind, layout), "matrix", layout);
  }

  /** A matrix of zeros, real unless a kind is given. */
  static zeros<K extends ElementKind = "real">(
    rows: number,
    columns: number,
    { kind, layout = "row-major" }: MatrixOptions<K> = {},
  ): Matrix<ElementTypes[NoInfer<K>]> {
    return new Matrix(allocate(kind ?? "real", rows, columns, layout), "matrix", layout);
  }

  /** The identity matrix, real unless a kind is given. */
  static identity<K extends ElementKind = "real">(
    size: number,
    options: MatrixOptions<K> = {},
  ): Matrix<ElementTypes[NoInfer<K>]> {
    const identity = Matrix.zeros<K>(size, size, options);
    (identity as Matrix<Scalar>).diagonal().fill(1);
    return identity;
  }

  /** A matrix that reads and writes the given arrays, with no copy. Interval bounds are checked once, now. */
  static wrap<D extends Wrappable>(
    data: D,
    rows: number,
    columns: number,
    { layout = "row-major", offset = 0, stride }: WrapMatrixOptions = {},
  ): Matrix<WrappedElement<D>> {
    const source = planesOf(data);
    requireSize(rows, columns);
    const byRows = isRowMajor(layout);
    const line = byRows ? columns : rows;
    const gap = stride ?? line;
    requireInteger("wrap: the stride", gap, line, Infinity);
    const storage = windowOn(source, offset, rows, columns, byRows ? gap : 1, byRows ? 1 : gap);
    requireWrappable(storage, source.length);
    return new Matrix(storage, "matrix", "wrapped");
  }

  /** Reads back what `JSON.stringify` wrote for a matrix and `JSON.parse` returned. */
  static fromJSON(json: unknown): Matrix<Scalar> {
    return new Matrix(decode(json, ["matrix"]).storage, "matrix", "row-major");
  }

  /** The shape up to which `resize` keeps the storage, and so keeps views alive. */
  get capacity(): { rows: number; columns: number } {
    const { rows, columns } = this.isView ? this : this.ownCapacity("capacity");
    return { rows, columns };
  }

  /** The element in a row and column. */
  get(row: number, column: number): T {
    return readElement(this.kind, this.planes, this.#checkedPosition(row, column)) as T;
  }

  /** Replaces the element in a row and column. */
  set(row: number, column: number, value: EntryLikeFor<T>): this {
    writeElement(this.kind, this.planes, this.#checkedPosition(row, column), value);
    return this;
  }

  /** A view of one row. */
  row(index: number): Vector<T, "row"> {
    requireIndex("row", index, this.rows, this);
    return new Vector(blockOf(this, index, 0, 1, this.columns), "row", this.memory);
  }

  /** A view of one column. */
  column(index: number): Vector<T> {
    requireIndex("column", index, this.columns, this);
    return new Vector(blockOf(this, 0, index, this.rows, 1), "column", this.memory);
  }

  /** A view of the main diagonal, or of the one `shift` places above it (below, if negative). */
  diagonal(shift = 0): Vector<T> {
    if (!Number.isInteger(shift) || (shift !== 0 && (shift >= this.columns || -shift >= this.rows))) {
      throw new IndexError(`a ${describeShape(this)} has no diagonal ${describeValue(shift)}`);
    }
    const [i, j] = [Math.max(-shift, 0), Math.max(shift, 0)];
    return new Vector(
      diagonalOf(blockOf(this, i, j, this.rows - i, this.columns - j)),
      "column",
      this.memory,
    );
  }

  /** A view of the block of `rows` × `columns` elements whose first is at (`row`, `column`). */
  submatrix(row: number, column: number, rows: number, columns: number): Matrix<T> {
    requireRange("rows", row, rows, this.rows, this);
    requireRange("columns", column, columns, this.columns, this);
    return new Matrix(blockOf(this, row, column, rows, columns), "matrix", this.memory);
  }

  /** A view with rows and columns exchanged. */
  transpose(): Matrix<T> {
    return new Matrix(transposed(this), "matrix", this.memory);
  }

  /** A packed copy that shares nothing with this matrix, by default in the same layout. */
  clone({ layout = this.layout }: { layout?: Layout } = {}): Matrix<T> {
    return new Matrix(copyOf(this, this.kind, layout), "matrix", layout);
  }

  /** A packed copy with elements of the same or a wider kind. */
  convert<K extends ElementKind>(
    kind: K,
    { layout = this.layout }: { layout?: Layout } = {},
  ): Matrix<ElementTypes[K]> {
    return new Matrix(copyOf(this, kind, layout), "matrix", layout);
  }

  /** Changes the shape. Elements keep their indices and new ones are zero. Growing past the capacity makes existing views stale. */
  resize(rows: number, columns: number): this {
    this.resizeShape(rows, columns);
    return this;
  }

  /** Makes room for this shape. If that takes new storage, existing views go stale. */
  reserve(rows: number, columns: number): this {
    this.reserveShape(rows, columns);
    return this;
  }

  /** The rows, as new arrays. */
  toArray(): T[][] {
    return Array.from({ length: this.rows }, (_: unknown, i: number): T[] => this.row(i).toArray());
  }

  #checkedPosition(row: number, column: number): number {
    requireIndex("row", row, this.rows, this);
    requireIndex("column", column, this.columns, this);
    return positionOf(this, row, column);
  }
}
