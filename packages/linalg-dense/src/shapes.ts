// Checks of shapes and indices, for dense and sparse arrays alike.

import { describeShape, describeValue, type Shape } from "@tightbound/interval/internal";
import { IndexError, ShapeError } from "./errors.ts";

/** Whether two arrays agree in size and in form. */
export function haveSameShape(a: Shape, b: Shape): boolean {
  return a.rows === b.rows && a.columns === b.columns && a.form === b.form;
}

/** Refuses operands that differ in size or in form. */
export function requireSameShape(operation: string, a: Shape, b: Shape): void {
  if (!haveSameShape(a, b)) throw new ShapeError(operation, "the shapes must be the same", a, b);
}

/** One of the `size` indices from `origin`, checked and counted from 0. */
export function requireIndex(name: string, index: number, size: number, owner: Shape, origin = 0): number {
  if (Number.isInteger(index) && index >= origin && index - origin < size) return index - origin;
  throw new IndexError(
    `a ${describeShape(owner)} has no ${name} ${describeValue(index)}; indices start at ${origin}`,
  );
}

/** The start of a run of `count` among the `size` indices from `origin`, checked and counted from 0. */
export function requireRange(
  name: string,
  start: number,
  count: number,
  size: number,
  owner: Shape,
  origin = 0,
): number {
  const first = Number.isInteger(start) ? start - origin : -1;
  if (first >= 0 && Number.isInteger(count) && count >= 0 && first <= size - count) return first;
  throw new IndexError(
    `a ${describeShape(owner)} does not have ${describeValue(count)} ${name} from index ${describeValue(start)}`,
  );
}
