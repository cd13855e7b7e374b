// The types of results, and where they are written.

import { InvalidArgumentError } from "@tightbound/interval";
import type { ElementKind, Scalar } from "../elements/kinds.ts";
import { ShapeError } from "../errors.ts";
import { allocate, type Layout, type Strided } from "../storage/strided.ts";
import { Dense, type Form, type Orientation, type Origin, requireDense } from "./dense.ts";
import { Matrix } from "./matrix.ts";
import { Vector } from "./vector.ts";

/** The matrix or vector type with elements T and form F. */
export type Shaped<T extends Scalar, F extends Form> = F extends Orientation ? Vector<T, F> : Matrix<T>;

/** Storage as a matrix or a vector. */
export function shaped(storage: Strided, form: Form, origin: Origin): Dense {
  return form === "matrix" ? new Matrix(storage, form, origin) : new Vector(storage, form, origin);
}

/** Where a result goes: `out`, once its shape and kind are checked, or a new array. */
export function resultFor(
  operation: string,
  shape: { rows: number; columns: number; form: Form; layout?: Layout },
  kind: ElementKind,
  out: unknown,
): Dense {
  const { rows, columns, form, layout = "row-major" } = shape;
  if (out === undefined) return shaped(allocate(kind, rows, columns, layout), form, layout);
  requireDense(operation, out);
  if (out.rows !== rows || out.columns !== columns || out.form !== form) {
    throw new ShapeError(operation, "the result and `out` must have the same shape", shape, out);
  }
  if (out.kind !== kind) {
    throw new InvalidArgumentError(
      `${operation}: the result has ${kind} elements, but \`out\` has ${out.kind} elements`,
    );
  }
  return out;
}

/** Whether an operand is an array and not an entry. */
export function isDense(operand: unknown): operand is Dense {
  return operand instanceof Dense;
}
