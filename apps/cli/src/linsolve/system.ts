// Two files as the sides of a linear system.

import { clearDecimals } from "@tightbound/interval/internal";
import { Matrix, type Scalar } from "@tightbound/linalg-dense";
import type { SparseMatrix } from "@tightbound/linalg-sparse";
import {
  inOrderOf,
  type MatrixRow,
  type MatrixTable,
  sliceColumns,
  transposedRow,
  type Warn,
  withoutNumbering,
} from "@tightbound/table";
import { counted, InputError, located } from "../errors.ts";

function clearEquation(sides: readonly MatrixRow[]): void {
  const parts = sides.map(({ planes: [lo, hi] }) => ({ lo, hi }));
  clearDecimals(parts, Math.max(...sides.map(({ decimals }) => decimals)));
}

/** In the narrowest kind of element, since point systems are solved faster. */
function toMatrix({ rows, width }: MatrixTable): Matrix<Scalar> {
  const [lo, hi, imLo, imHi] = [0, 1, 2, 3].map((index) => {
    if (!rows.some(({ planes }) => index < planes.length)) return undefined;
    const whole = new Float64Array(rows.length * width);
    for (const [at, { planes }] of rows.entries()) whole.set(planes[index] ?? [], at * width);
    return whole;
  }) as [Float64Array, Float64Array, Float64Array?, Float64Array?];
  const isPoint = lo.every((x, at) => x === hi[at]) && (!imLo || imLo.every((x, at) => x === imHi?.[at]));
  if (!imLo || !imHi) return Matrix.wrap(isPoint ? lo : { lo, hi }, rows.length, width);
  const parts = isPoint ? { re: lo, im: imLo } : { re: { lo, hi }, im: { lo: imLo, hi: imHi } };
  return Matrix.wrap(parts, rows.length, width);
}

/** What a file holds. */
export type Operand = MatrixTable | Matrix<Scalar> | SparseMatrix<Scalar>;

export interface LinearSystem {
  readonly a: Matrix<Scalar> | SparseMatrix<Scalar>;
  /** One column for each right-hand side. */
  readonly b: Matrix<Scalar> | SparseMatrix<Scalar>;
  readonly unknowns: (index: number) => string;
  readonly sides: (index: number) => string;
}

export function isTable(operand: Operand): operand is MatrixTable {
  return "width" in operand;
}

export function sizeOf(operand: Operand): [rows: number, columns: number] {
  return isTable(operand) ? [operand.rows.length, operand.width] : [operand.rows, operand.columns];
}

function shapeOf(operand: Operand): string {
  const [rows, columns] = sizeOf(operand);
  const header = isTable(operand) && operand.names ? " under its header" : "";
  return `${counted(rows, "row")} and ${counted(columns, "column")}${header}`;
}

function columnNames(operand: Operand, prefix: string): (index: number) => string {
  const names = isTable(operand) ? operand.names : undefined;
  return (index) => names?.[index] ?? `${prefix}${index + 1}`;
}

/** Checks the shapes, and rescales the rows of two tables in place. A single right-hand side may be written as a row. */
function pairedSystem(a: Operand, right: Operand, names: readonly string[], warn: Warn): LinearSystem {
  const [nameA, nameB] = names;
  const [order, width] = sizeOf(a);
  if (width !== order || order === 0) {
    const remedy =
      isTable(a) && width === order + 1 ? "; if its last column is the right-hand side, give no B" : "";
    throw new InputError(`${nameA}: expected a square matrix, got ${shapeOf(a)}${remedy}`);
  }
  const [rows, columns] = sizeOf(right);
  let b = right;
  if (order > 1 && rows === 1 && columns === order)
    b = isTable(right) ? transposedRow(right) : right.transpose();
  if (sizeOf(b)[0] !== order) {
    throw new InputError(`${nameB} has ${shapeOf(b)}, but ${nameA} has ${shapeOf(a)}; the rows must match`);
  }
  if (columns === 0) throw new InputError(`${nameB}: expected a right-hand side, got ${shapeOf(b)}`);
  if (isTable(a) && isTable(b)) {
    try {
      b = inOrderOf(a, b, nameA, warn);
    } catch (error) {
      throw located(nameB, error);
    }
    for (const [at, row] of a.rows.entries()) clearEquation([row, b.rows[at]]);
  }
  return {
    a: isTable(a) ? toMatrix(a) : a,
    b: isTable(b) ? toMatrix(b) : b,
    unknowns: columnNames(a, "x"),
    sides: columnNames(b, "b"),
  };
}

/** Without B, A is an augmented matrix: its last column is the right-hand side. */
export function linearSystem(
  a: Operand,
  b: Operand | undefined,
  names: readonly string[],
  warn: Warn,
): LinearSystem {
  if (b === undefined) {
    if (!isTable(a) || a.width !== a.rows.length + 1) {
      throw new InputError(
        `${names[0]} has ${shapeOf(a)}; give the right-hand side as a second file, or as one more column of a square table`,
      );
    }
    return pairedSystem(sliceColumns(a, 0, a.width - 1), sliceColumns(a, a.width - 1), names, warn);
  }
  if (!isTable(a)) return pairedSystem(a, b, names, warn);
  const [left, right] = withoutNumbering(a, isTable(b) ? b : undefined, warn);
  return pairedSystem(left, right ?? b, names, warn);
}
