// The language of Taylor rules. Every term is a row of coefficients.

import type { Interval } from "@tightbound/interval";

/** How coefficient k ≥ 1 of a row u follows from the rows p and q. */
export const Recurrence = {
  Add: 0,
  Sub: 1,
  Neg: 2,
  Mul: 3,
  Sqr: 4,
  Div: 5,
  /** u² = p. */
  Sqrt: 6,
  /** u′ = p′·q. It reads q below order k only, so q may be a later row. */
  Times: 7,
  /** u′ = p′/q. */
  Over: 8,
  /** u′·p = q·u·p′, for a constant q. */
  Power: 9,
  /** p, q, or anything between. */
  Hull: 10,
  Zero: 11,
  Unknown: 12,
  /** u = p. */
  Copy: 13,
  /** u = p·q and u = p/q, for a constant q. */
  Scale: 14,
  Shrink: 15,
  /** u = f(p), by the `Expansion` of f. */
  Compose: 16,
} as const;

/** Encloses f⁽ᵏ⁾(x)/k! for k = 1, 2 and so on without end. It is asked only about boxes that lie in the domain. */
export type Expansion = (x: Interval, parameter: Interval) => Iterator<Interval>;

export interface SeriesTerms {
  /** Exactly this double. */
  of(value: number): number;
  pi(): number;
  op(op: number, a: number, b?: number, c?: number): number;
  /** The row of the operation that is being lowered. By default p and q are its operands a and b. */
  own(recurrence: number, p?: number, q?: number): number;
  /** The same, for a u with u′ = p′·slope(u). */
  ownByFeedback(p: number, slope: (u: number) => number): number;
  /** The same, for a u = f(p) that is analytic in its domain. It has no coefficients where the parameter moves. */
  compose(p: number, expansion: Expansion, parameter?: number): number;
  /** A row with u′ = p′·q, of which coefficient 0 must never be read. */
  integral(p: number, q: number): number;
  /** Two functions f and g of a, which need each other: f′ = a′·g and g′ = sign·a′·f. */
  pair(f: number, g: number, sign: 1 | -1, a: number): readonly [number, number];
  /** Whether a row is constant on every box. */
  isFixed(row: number): boolean;
  /** The double that a row is exactly, if it is such a constant. */
  exactValue(row: number): number | undefined;
}

/**
 * Returns the operation's row, most often from the differential equation that it satisfies. At least one operand
 * is not fixed. The row counts as smooth where those that it reads are, so a kink must show in one of them.
 * `own(Recurrence.Unknown)` is always true, and leaves searches to go on without coefficients.
 */
export type TaylorRule = (s: SeriesTerms, a: number, b: number, c: number) => number;
