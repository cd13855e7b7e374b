// How the flat list of a signal's components is arranged as a scalar, a vector or a matrix.

import { encloseValue, type Formula, type Source, type ValueOrRange } from "@tightbound/expr-compiler";
import { type Interval, toInterval } from "@tightbound/interval";
import { refuse, refuseDescribed } from "@tightbound/interval/internal";
import { Dense, Matrix, Vector } from "@tightbound/linalg-dense";

/** What a signal is at one time. */
export type Form = "scalar" | "vector" | "matrix";

/** A value of that form, with elements T. */
export type ValueOf<F extends Form, T extends number | Interval> = F extends "scalar"
  ? T
  : F extends "vector"
    ? Vector<T>
    : Matrix<T>;

/** A value as it may be given: an element, a list of them, a list of rows, a `Vector` or a `Matrix`. */
export type Nested<T> = T | readonly T[] | readonly (readonly T[])[] | Dense<Extract<T, number | Interval>>;

/** The form of such a value, or of a formula's source. */
export type FormOf<V> = V extends Dense<number | Interval, "matrix"> | readonly (readonly unknown[])[]
  ? "matrix"
  : V extends Dense | readonly unknown[]
    ? "vector"
    : "scalar";

/** The sizes of a value (none, a length, or rows and columns), and the names of its components by rows. */
export interface Layout {
  readonly shape: readonly number[];
  readonly names: readonly string[];
}

/** `x` for a scalar, `x0`, `x1`… for a vector, and `x0_0`, `x0_1`… for a matrix. */
export function indexedNames(stem: string, shape: readonly number[]): string[] {
  if (shape.length === 0) return [stem];
  const [rows, columns = 1] = shape;
  return Array.from({ length: rows * columns }, (_, k) =>
    shape.length === 1 ? `${stem}${k}` : `${stem}${Math.floor(k / columns)}_${k % columns}`,
  );
}

export function layoutOf(shape: readonly number[], names?: readonly string[]): Layout {
  const usual = indexedNames("x", shape);
  if (usual.length === 0) refuse("the number of components", "at least 1", 0);
  if (names === undefined) return { shape, names: usual };
  const areTexts = Array.isArray(names) && names.every((name) => typeof name === "string");
  if (!areTexts || names.length !== usual.length || new Set(names).size !== usual.length)
    refuse("names", `${usual.length} different names`, names);
  return { shape, names: [...names] };
}

export function describeShape(shape: readonly number[]): string {
  if (shape.length === 0) return "a scalar";
  return shape.length === 1 ? `a vector of ${shape[0]}` : `a ${shape.join("×")} matrix`;
}

export function requireShape(what: string, shape: readonly number[], expected: readonly number[]): void {
  if (shape.length !== expected.length || shape.some((size, axis) => size !== expected[axis]))
    refuseDescribed(what, describeShape(expected), describeShape(shape));
}

export function flatten<T>(what: string, value: unknown): { shape: number[]; entries: T[] } {
  const list: unknown = value instanceof Dense ? (value as Vector).toArray() : value;
  if (!Array.isArray(list)) return { shape: [], entries: [list as T] };
  if (!Array.isArray(list[0])) return { shape: [list.length], entries: list };
  const columns = list[0].length;
  for (const [i, row] of list.entries()) {
    if (!Array.isArray(row) || row.length !== columns) refuse(`${what}, row ${i}`, `${columns} entries`, row);
  }
  return { shape: [list.length, columns], entries: list.flat() };
}

export function intervalOf(value: ValueOrRange): Interval {
  return typeof value === "string" || Array.isArray(value)
    ? encloseValue(value)
    : toInterval(value as Interval | number);
}

/** One interval for each component. A single one stands for all, and one more level of nesting holds pairs `[lo, hi]`. */
export function boxOf(what: string, value: Nested<ValueOrRange>, layout: Layout): Interval[] {
  const { shape, entries } = flatten<ValueOrRange>(what, value);
  if (shape.length === 0) return new Array(layout.names.length).fill(intervalOf(entries[0]));
  const arePairs = shape.length === layout.shape.length + 1 && shape.at(-1) === 2;
  requireShape(what, arePairs ? shape.slice(0, -1) : shape, layout.shape);
  if (!arePairs) return entries.map(intervalOf);
  return layout.names.map((_, i) => intervalOf([entries[2 * i], entries[2 * i + 1]] as ValueOrRange));
}

/** For `console.log`. */
export function describeSignal({ shape, names, domain }: Layout & { readonly domain: Interval }): string {
  const components = shape.length === 1 && names.length <= 6 ? `(${names.join(", ")})` : describeShape(shape);
  return `${components} for t in [${domain.lo}, ${domain.hi}]`;
}

export function arrange<F extends Form, T extends number | Interval>(
  { shape }: Layout,
  entries: readonly T[],
): ValueOf<F, T> {
  const list: readonly (number | Interval)[] = entries;
  if (shape.length === 0) return entries[0] as ValueOf<F, T>;
  const value: unknown =
    shape.length === 1
      ? Vector.from(list)
      : Matrix.fromFunction(shape[0], shape[1], (i, j) => list[i * shape[1] + j]);
  return value as ValueOf<F, T>;
}

export function componentIndex({ names }: Layout, which: number | string): number {
  const index = typeof which === "string" ? names.indexOf(which) : which;
  if (names[index] !== undefined) return index;
  return refuse("component", `an index below ${names.length} or one of ${names.join(", ")}`, which);
}

export function formulaLayout({ source }: Formula<Source>, names?: readonly string[]): Layout {
  return layoutOf(flatten("formula", source).shape, names);
}
