// Plain arrays as boxes. Here `[[0, 1], [2, 3]]` is two sides and not a matrix of points. The reading must not
// depend on the number of columns, so other rows of bare numbers are refused, unless the other operand is a matrix.

import { type Interval, InvalidArgumentError } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import type { Dense, Form } from "../arrays/dense.ts";
import { type DenseLike, type ElementIn, type FormIn, toDense, toVector } from "../arrays/input.ts";
import { Matrix } from "../arrays/matrix.ts";
import { isDense } from "../arrays/results.ts";
import type { Scalar } from "../elements/kinds.ts";
import { isNested, isPlain, type Row } from "../storage/lists.ts";

/** The element type of a plain box with items P, or T if there is no P. */
export type SideIn<P, T> = [P] extends [never] ? T : [P] extends [Row<number>] ? Interval : ElementIn<P>;

/** The form of a plain box with items P, or else F. Only its value shows whether a text is a bound or an interval. */
export type BoxFormIn<P, F> = [P] extends [never]
  ? F
  : [P] extends [Row<number>]
    ? "column"
    : [P] extends [Row<number | string>]
      ? "column" | "matrix"
      : FormIn<P>;

function isBound(value: unknown): boolean {
  return typeof value === "number" || (typeof value === "string" && !Number.isNaN(Number(value)));
}

/** Whether the operand is a plain array whose items are all lists of numbers or decimals. */
export function isListOfBounds(a: unknown): a is Row[] {
  return isPlain(a) && isNested(a) && (a as Row[]).every((row) => Array.from(row).every(isBound));
}

/** Whether an operand is a matrix on any reading. */
function isSurelyMatrix(a: unknown): boolean {
  return isPlain(a) ? isNested(a) && !isListOfBounds(a) : a instanceof Matrix;
}

/** The operand as a box. */
export function toBox<T extends Scalar, F extends Form>(
  operation: string,
  a: DenseLike<T, F, unknown>,
  partner?: unknown,
): Dense<T, F> {
  if (!isListOfBounds(a) || isSurelyMatrix(partner)) return toDense(operation, a, partner);
  const sides = a.map((side, k) => {
    if (side.length === 2) return Array.from(side);
    throw new InvalidArgumentError(
      `${operation}: side ${k} must be [lo, hi], got ${describeValue(side)}; Matrix.from makes a matrix of points`,
    );
  });
  return toVector(operation, sides, isDense(partner) && partner.form === "row" ? "row" : "column") as never;
}
