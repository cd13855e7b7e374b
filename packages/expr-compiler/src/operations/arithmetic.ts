import type { Interval } from "@tightbound/interval";

export type PreciseLibrary = typeof import("@tightbound/interval/precise");

type Unary = "neg" | "abs" | "exp" | "floor" | "trunc" | "integer";

type Binary = "add" | "sub" | "mul" | "div" | "pow" | "convexHull" | "intersection";

/** The set-based functions of IEEE 1788 that rules for every precision are written in, under the standard's names. */
export type StandardFunctions<I> = Readonly<
  Record<Unary, (x: I) => I> &
    Record<Binary, (x: I, y: I) => I> &
    Record<"pown" | "rootn", (x: I, n: number) => I> &
    Record<"isEmpty" | "isSingleton" | "isCommonInterval", (x: I) => boolean> &
    Record<"precedes" | "strictPrecedes" | "disjoint", (x: I, y: I) => boolean>
>;

/** One kind of interval. A rule that is written against this serves every precision. */
export interface Arithmetic<I> extends StandardFunctions<I> {
  /** Undefined for doubles. */
  readonly precise: { readonly library: PreciseLibrary; readonly bits: number } | undefined;
  readonly empty: I;
  readonly zero: I;
  readonly one: I;
  /** Exactly [lo, hi], or the point lo. */
  readonly of: (lo: number, hi?: number) => I;
  /** An enclosure of what `parseInterval` reads. */
  readonly parse: (text: string) => I;
  /** An enclosure in doubles. */
  readonly toDoubles: (x: I) => Interval;
}

export function holdsZero<I>(m: Arithmetic<I>, x: I): boolean {
  return !m.disjoint(x, m.zero);
}

export function holdsInteger<I>(m: Arithmetic<I>, x: I): boolean {
  return !m.isEmpty(m.integer(x));
}

export function holdsNonzeroInteger<I>(m: Arithmetic<I>, x: I): boolean {
  return !m.precedes(m.abs(m.integer(x)), m.zero);
}

export function isInteger<I>(m: Arithmetic<I>, x: I): boolean {
  return m.isSingleton(x) && holdsInteger(m, x);
}

export function isPositive<I>(m: Arithmetic<I>, x: I): boolean {
  return m.strictPrecedes(m.zero, x);
}

export function isNonnegative<I>(m: Arithmetic<I>, x: I): boolean {
  return m.precedes(m.zero, x);
}
