// Scalars, vectors and matrices of terms, and the operations that depend on their shapes.

import { MinibexError, type Place } from "./errors.ts";
import { binary, type Term } from "./terms.ts";
import type { Token } from "./tokens.ts";

export interface Shape {
  /** For an array of matrices, how many there are. */
  readonly pages?: number;
  readonly rows: number;
  readonly columns: number;
}

export interface Value extends Shape {
  /** Row by row. */
  readonly terms: readonly Term[];
}

export const scalar = (term: Term): Value => ({ rows: 1, columns: 1, terms: [term] });
export const sizeOf = ({ pages = 1, rows, columns }: Shape): number => pages * rows * columns;
export const isScalar = (shape: Shape): boolean => sizeOf(shape) === 1;

export function describe(shape: Shape): string {
  const { pages, rows, columns } = shape;
  if (pages !== undefined) return `a ${pages}×${rows}×${columns} array`;
  if (rows > 1 && columns > 1) return `a ${rows}×${columns} matrix`;
  return isScalar(shape) ? "a scalar" : `a ${rows > 1 ? "column" : "row"} of ${sizeOf(shape)}`;
}

export function termOf(value: Value, at: Place): Term {
  if (isScalar(value)) return value.terms[0];
  throw new MinibexError(at, `expected a scalar, got ${describe(value)}`);
}

/** The value in that shape. A scalar fills it, and stacked matrices make an array of them. */
export function shaped(value: Value, shape: Shape, at: Place): Value {
  const { pages, rows, columns } = shape;
  if (isScalar(value)) return { pages, rows, columns, terms: Array(sizeOf(shape)).fill(value.terms[0]) };
  const fits =
    value.columns === columns && sizeOf(value) === sizeOf(shape) && (value.pages ?? pages) === pages;
  if (fits) return { pages, rows, columns, terms: value.terms };
  throw new MinibexError(at, `expected ${describe(shape)}, got ${describe(value)}`);
}

export const mapped = (value: Value, change: (term: Term, index: number) => Term): Value => ({
  ...value,
  terms: value.terms.map(change),
});

function tabulated(rows: number, columns: number, entry: (row: number, column: number) => Term): Value {
  const terms = Array.from({ length: rows * columns }, (_, k) => entry(Math.floor(k / columns), k % columns));
  return { rows, columns, terms };
}

function requireMatrix(value: Value, at: Place): void {
  if (value.pages !== undefined) throw new MinibexError(at, `${describe(value)} must be indexed first`);
}

export function transposed(value: Value, at: Place): Value {
  requireMatrix(value, at);
  return tabulated(value.columns, value.rows, (row, column) => value.terms[column * value.columns + row]);
}

/** The items one above the other, or side by side. */
export function stacked(items: readonly Value[], isColumn: boolean, at: Place): Value {
  const blocks = isColumn ? items : items.map((item) => transposed(item, at));
  const { columns } = blocks[0];
  const misfit = items[blocks.findIndex((block) => block.columns !== columns || block.pages !== undefined)];
  if (misfit) throw new MinibexError(at, `${describe(items[0])} and ${describe(misfit)} cannot be joined`);
  const terms = blocks.flatMap((block) => block.terms);
  const stack = { rows: terms.length / columns, columns, terms };
  return isColumn ? stack : transposed(stack, at);
}

/** How many terms an operation makes, at most. */
export function costOf({ text }: Token, a: Value, b: Value): number {
  const isProduct = text === "*" && !isScalar(a) && a.columns === b.rows;
  return isProduct ? 2 * sizeOf(a) * b.columns : Math.max(sizeOf(a), sizeOf(b));
}

export function operate(operator: Token, a: Value, b: Value): Value {
  const { text } = operator;
  const isAdditive = text === "+" || text === "-";
  if (isAdditive && a.pages === b.pages && a.rows === b.rows && a.columns === b.columns) {
    return mapped(a, (term, k) => binary(text, term, b.terms[k]));
  }
  if (!isAdditive && isScalar(b) && (text !== "^" || isScalar(a)))
    return mapped(a, (term) => binary(text, term, b.terms[0]));
  if (text === "*" && isScalar(a)) return mapped(b, (term) => binary(text, a.terms[0], term));
  if (text === "*" && a.columns === b.rows && (a.pages ?? b.pages) === undefined) {
    return tabulated(a.rows, b.columns, (row, column) =>
      a.terms
        .slice(row * a.columns, (row + 1) * a.columns)
        .map((term, k) => binary("*", term, b.terms[k * b.columns + column]))
        .reduce((sum, term) => binary("+", sum, term)),
    );
  }
  const hint = text === "*" && a.columns === 1 && b.columns === 1 ? "; the dot product is `x'*y`" : "";
  throw new MinibexError(operator, `\`${text}\` does not apply to ${describe(a)} and ${describe(b)}${hint}`);
}

/** The cross product of two vectors of three, as a column. */
export function crossed(a: Value, b: Value, at: Place): Value {
  if (sizeOf(a) !== 3 || sizeOf(b) !== 3)
    throw new MinibexError(at, `\`cross\` takes two vectors of 3, got ${describe(a)} and ${describe(b)}`);
  const product = (i: number, j: number): Term => binary("*", a.terms[i % 3], b.terms[j % 3]);
  return tabulated(3, 1, (k) => binary("-", product(k + 1, k + 2), product(k + 2, k + 1)));
}

export function diagonalOf(value: Value, at: Place): Value {
  requireMatrix(value, at);
  if (value.rows !== value.columns)
    throw new MinibexError(at, `expected a square matrix, got ${describe(value)}`);
  return tabulated(value.rows, 1, (k) => value.terms[k * value.columns + k]);
}

/** First and last index as written, or undefined for all. */
export type Span = readonly [number, number] | undefined;

/** `x(i)` counts from 1 and `x[i]` from 0. One index picks from a vector, or picks rows of a matrix. */
export function indexed(value: Value, spans: readonly Span[], bracket: Token): Value {
  const base = bracket.text === "(" ? 1 : 0;
  const resolve = (span: Span, size: number): [number, number] => {
    const [first, last] = span ?? [base, size - 1 + base];
    if (first >= base && first <= last && last < size + base) return [first - base, last - first + 1];
    const shown = first === last ? first : `${first}:${last}`;
    const counting = base === 1 ? "`x(i)` counts from 1" : "`x[i]` counts from 0";
    throw new MinibexError(
      bracket,
      `the index ${shown} is outside ${base} to ${size - 1 + base} (${counting})`,
    );
  };
  const { pages, rows, columns, terms } = value;
  if (pages !== undefined) {
    const [page, count] = resolve(spans[0], pages);
    if (count > 1) throw new MinibexError(bracket, "a range of the matrices of an array is not supported");
    const matrix = { rows, columns, terms: terms.slice(page * rows * columns, (page + 1) * rows * columns) };
    return spans.length === 1 ? matrix : indexed(matrix, spans.slice(1), bracket);
  }
  if (spans.length > 2)
    throw new MinibexError(bracket, `${describe(value)} cannot take ${spans.length} indices`);
  const [rowSpan, columnSpan] = spans.length === 1 && rows === 1 ? [undefined, spans[0]] : spans;
  const [[top, height], [left, width]] = [resolve(rowSpan, rows), resolve(columnSpan, columns)];
  return tabulated(height, width, (row, column) => terms[(top + row) * columns + left + column]);
}
