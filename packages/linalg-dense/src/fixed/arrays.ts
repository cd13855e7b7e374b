import { InvalidArgumentError } from "@tightbound/interval";
import {
  describeShape,
  describeValue,
  INSPECT,
  refuse,
  requireArray,
  requireList,
} from "@tightbound/interval/internal";
import { IndexError, ShapeError } from "../errors.ts";
import { isNested, isPlain, type Plain } from "../storage/lists.ts";
import { requireSize } from "../storage/strided.ts";
import { format } from "../text/table.ts";

/** A plain array of N items. The tuple makes the compiler count the items of a literal. */
export type Sized<E, N extends number> = (readonly [E, ...E[]] | Plain<E>) & {
  readonly length: N;
  readonly data?: undefined;
};

/** A plain array of numbers, or of rows of them. */
export type PlainFixed = Plain<number> | Plain<Plain<number>>;

/** A fixed vector, or a plain array of its entries. */
export type FixedVectorLike<N extends number = number> = FixedVector<N> | Sized<number, N>;

/** A fixed matrix, or a plain array of its rows. */
export type FixedMatrixLike<R extends number = number, C extends number = R> =
  FixedMatrix<R, C> | Sized<Sized<number, C>, R>;

/** What fixed vectors and matrices share: real elements, row by row, in an array of their own. */
export abstract class Fixed<R extends number = number, C extends number = number> {
  // `declare` keeps the fields from starting as undefined, so that the engine knows their types.
  declare readonly rows: R;
  declare readonly columns: C;
  /** The live elements. `Vector.wrap` and `Matrix.wrap` turn them into a dynamic view. */
  declare readonly data: Float64Array;

  protected constructor(rows: R, columns: C) {
    requireSize(rows, columns);
    this.rows = rows;
    this.columns = columns;
    this.data = new Float64Array(rows * columns);
  }

  /** "column" for a vector, and "matrix" for a matrix. */
  abstract get form(): "column" | "matrix";

  /** An independent copy. */
  abstract clone(): Fixed<R, C>;

  /** Sets every element to `value`. */
  fill(value: number): this {
    this.data.fill(checked(value, "the value"));
    return this;
  }

  /** Copies the elements of `source`. */
  assign(source: this | PlainFixed): this {
    const given = toFixed(source);
    requireAlike("assign", this, given);
    this.data.set(given.data);
    return this;
  }

  /** The elements, row by row. */
  [Symbol.iterator](): IterableIterator<number> {
    return this.data.values();
  }

  /** The elements in aligned columns. */
  toString(): string {
    const { data, rows, columns } = this;
    return format({
      kind: "real",
      planes: [data],
      offset: 0,
      rows,
      columns,
      rowStride: columns,
      columnStride: 1,
    });
  }

  /** @internal */
  [INSPECT](): string {
    return `fixed ${describeShape(this)}\n${this}`;
  }

  protected position(row: number, column: number): number {
    const isInside = row >>> 0 === row && row < this.rows && column >>> 0 === column && column < this.columns;
    if (isInside) return row * this.columns + column;
    const place =
      this.form === "matrix" ? `(${describeValue(row)}, ${describeValue(column)})` : describeValue(row);
    throw new IndexError(`a ${describeShape(this)} has no element ${place}; indices start at 0`);
  }
}

function checked(value: number, place: string): number {
  return typeof value === "number" ? value : refuse(place, "a number", value);
}

/** The error for operands that the type checker would have refused. */
export function mismatch(operation: string, requirement: string, ...operands: Fixed[]): Error {
  for (const operand of operands) {
    if (!(operand instanceof Fixed)) {
      return new InvalidArgumentError(
        `${operation}: expected a FixedVector or a FixedMatrix, got ${describeValue(operand)}`,
      );
    }
  }
  return new ShapeError(operation, requirement, ...operands);
}

/** Refuses operands of different shapes. */
export function requireAlike(operation: string, a: Fixed, b: Fixed): void {
  if (a.rows !== b.rows || a.columns !== b.columns || a.constructor !== b.constructor || !a.data) {
    throw mismatch(operation, "the shapes must be the same", a, b);
  }
}

/** A column of N numbers. */
export class FixedVector<N extends number = number> extends Fixed<N, 1> {
  /** The same as `FixedVector.from`. */
  constructor(entries: Sized<number, N>);
  /** The same as `FixedVector.zeros`. */
  constructor(length: N, columns: 1);
  constructor(source: Sized<number, N> | N, columns?: 1) {
    const made =
      typeof source === "number" ? undefined : FixedVector.from(requireList("the entries", source));
    if (columns !== undefined && columns !== 1) refuse("the number of columns", "1", columns);
    super((made?.rows ?? source) as N, 1);
    if (made) this.data.set(made.data);
  }

  /** A copy of the entries. The length of an array literal becomes part of the type. */
  static from<const E extends ArrayLike<number>>(entries: E): FixedVector<E["length"]> {
    return FixedVector.fromFunction(entries.length, (i: number): number => entries[i]);
  }

  /** The vector whose element i is `entryAt(i)`. */
  static fromFunction<N extends number>(length: N, entryAt: (index: number) => number): FixedVector<N> {
    const vector = FixedVector.zeros(length);
    for (let i = 0; i < length; i++) vector.data[i] = checked(entryAt(i), `entry ${i}`);
    return vector;
  }

  /** A vector of zeros. */
  static zeros<N extends number>(length: N): FixedVector<N> {
    return new FixedVector(length, 1);
  }

  get form(): "column" {
    return "column";
  }

  /** The number of elements. */
  get length(): N {
    return this.rows;
  }

  /** Element `index`. */
  get(index: number): number {
    return this.data[this.position(index, 0)];
  }

  /** Replaces element `index`. */
  set(index: number, value: number): this {
    this.data[this.position(index, 0)] = checked(value, "the value");
    return this;
  }

  clone(): FixedVector<N> {
    return FixedVector.zeros(this.rows).assign(this);
  }

  /** The elements in a new array. */
  toArray(): number[] {
    return [...this.data];
  }

  /** What `from` takes. */
  toJSON(): number[] {
    return this.toArray();
  }
}

/** A matrix of numbers with R rows and C columns. */
export class FixedMatrix<R extends number = number, C extends number = R> extends Fixed<R, C> {
  /** The same as `FixedMatrix.from`. */
  constructor(rows: Sized<Sized<number, C>, R>);
  /** The same as `FixedMatrix.zeros`. */
  constructor(rows: R, columns: C);
  constructor(source: Sized<Sized<number, C>, R> | R, columns?: C) {
    const made =
      typeof source === "number"
        ? undefined
        : FixedMatrix.from<readonly ArrayLike<number>[]>(requireArray("the rows", source as never));
    super((made?.rows ?? source) as R, (made?.columns ?? columns) as C);
    if (made) this.data.set(made.data);
  }

  /** A copy of the rows. The shape of an array literal becomes part of the type. */
  static from<const E extends readonly ArrayLike<number>[]>(
    rows: E & NoInfer<readonly { readonly length: E[0]["length"] }[]>,
  ): FixedMatrix<E["length"], E[0]["length"]> {
    const columns = rows[0]?.length ?? 0;
    const odd = rows.findIndex((row: ArrayLike<number>): boolean => row?.length !== columns);
    if (odd >= 0) throw new ShapeError("FixedMatrix.from", `row ${odd} is not an array as long as row 0`);
    return FixedMatrix.fromFunction(rows.length, columns, (i: number, j: number): number => rows[i][j]);
  }

  /** The matrix whose element (i, j) is `entryAt(i, j)`. */
  static fromFunction<R extends number, C extends number>(
    rows: R,
    columns: C,
    entryAt: (row: number, column: number) => number,
  ): FixedMatrix<R, C> {
    const matrix = FixedMatrix.zeros(rows, columns);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++)
        matrix.data[i * columns + j] = checked(entryAt(i, j), `entry (${i}, ${j})`);
    }
    return matrix;
  }

  /** A matrix of zeros. */
  static zeros<R extends number, C extends number>(rows: R, columns: C): FixedMatrix<R, C> {
    return new FixedMatrix(rows, columns);
  }

  /** The identity matrix. */
  static identity<N extends number>(size: N): FixedMatrix<N, N> {
    const matrix = FixedMatrix.zeros(size, size);
    for (let i = 0; i < size; i++) matrix.data[i * size + i] = 1;
    return matrix;
  }

  get form(): "matrix" {
    return "matrix";
  }

  /** The element in a row and column. */
  get(row: number, column: number): number {
    return this.data[this.position(row, column)];
  }

  /** Replaces the element in a row and column. */
  set(row: number, column: number, value: number): this {
    this.data[this.position(row, column)] = checked(value, "the value");
    return this;
  }

  clone(): FixedMatrix<R, C> {
    return FixedMatrix.zeros(this.rows, this.columns).assign(this);
  }

  /** The rows, as new arrays. */
  toArray(): number[][] {
    const { data, rows, columns } = this;
    return Array.from({ length: rows }, (_: unknown, i: number): number[] => [
      ...data.subarray(i * columns, (i + 1) * columns),
    ]);
  }

  /** What `from` takes. */
  toJSON(): number[][] {
    return this.toArray();
  }
}

/**
 * The one conversion of operands. It leaves what is no array to the checks of shapes. Operations that take a few
 * nanoseconds look for `data` themselves before they call it, as the engine then knows the operand's class.
 */
export function toFixed(a: Fixed | PlainFixed): Fixed {
  if (!isPlain(a)) return a as Fixed;
  return isNested(a) ? FixedMatrix.from(a as number[][]) : FixedVector.from(a as number[]);
}
