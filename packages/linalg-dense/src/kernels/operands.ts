// Between users' matrices and the packed planes that the algorithms work on.

import { InvalidArgumentError } from "@tightbound/interval";
import type { Shape } from "@tightbound/interval/internal";
import type { Dense, Form } from "../arrays/dense.ts";
import {
  type DenseLike,
  type ElementIn,
  type FormIn,
  type MatrixLike,
  toDense,
  toMatrix,
} from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import { type Shaped, shaped } from "../arrays/results.ts";
import {
  type ElementKind,
  isComplexKind,
  isIntervalKind,
  kindWith,
  type Promote,
  type Scalar,
} from "../elements/kinds.ts";
import { ShapeError } from "../errors.ts";
import { copyOf } from "../storage/copy.ts";
import { windowOn } from "../storage/strided.ts";
import { type Bounds, pointBounds } from "./bounds.ts";
import { isFinitePlane, mapParts, type Parts, type Plane } from "./plane.ts";

/** The right-hand side of a product or a system: a matrix or a column vector. */
export type RightForm = "matrix" | "column";

/** An array shaped like the right-hand side, with elements that hold those of both operands. */
export type Product<A, B, F extends RightForm, P, Q> = Shaped<
  Promote<ElementIn<P, A> | ElementIn<Q, B>>,
  FormIn<Q, F>
>;

/** The elements of a, for reading only: packed rows are not copied. */
export function boundsPartsOf(a: Dense): Parts<Bounds> {
  const { rows, columns } = a;
  const isPacked = (columns <= 1 || a.columnStride === 1) && (rows <= 1 || a.rowStride === columns);
  const { planes, offset } = isPacked ? a : copyOf(a, a.kind, "row-major");
  const [first, second, third, fourth] = planes.map((all): Plane => {
    const data = all.length === rows * columns ? all : all.subarray(offset, offset + rows * columns);
    return { rows, columns, data };
  });
  if (!isIntervalKind(a.kind)) return { re: pointBounds(first), im: second && pointBounds(second) };
  return { re: { lo: first, hi: second }, im: third && { lo: third, hi: fourth } };
}

/** Where a plane first holds NaN or an infinity. */
export function placeOfNonFinite(a: Plane): string {
  const at = a.data.findIndex((x) => !Number.isFinite(x));
  return a.columns === 1 ? `entry ${at}` : `entry (${Math.floor(at / a.columns)}, ${at % a.columns})`;
}

/** The same for an operand that must hold finite points. */
export function finitePartsOf(operation: string, a: Dense, name: string = "the matrix"): Parts {
  if (isIntervalKind(a.kind)) {
    throw new InvalidArgumentError(
      `${operation}: ${name} has ${a.kind} elements; take mid() first, or use @tightbound/linalg-dense/verified`,
    );
  }
  return mapParts(boundsPartsOf(a), ({ lo }) => {
    if (isFinitePlane(lo)) return lo;
    throw new InvalidArgumentError(`${operation}: ${placeOfNonFinite(lo)} of ${name} is not finite`);
  });
}

function adopt(kind: ElementKind, planes: Plane[], form: Form): Dense {
  const { rows, columns } = planes[0];
  const storage = windowOn({ kind, planes: planes.map(({ data }) => data) }, 0, rows, columns, columns, 1);
  return shaped(storage, form, "row-major");
}

/** A real or complex array that takes over the planes. */
export function pointResult<T extends Scalar, F extends Form>({ re, im }: Parts, form: F): Shaped<T, F> {
  return adopt(kindWith(im !== undefined, false), im ? [re, im] : [re], form) as Shaped<T, F>;
}

/** An interval or complex interval array that takes over the planes. */
export function intervalResult<T extends Scalar, F extends Form>(
  { re, im }: Parts<Bounds>,
  form: F,
): Shaped<T, F> {
  const planes = (im ? [re, im] : [re]).flatMap(({ lo, hi }) => [
    lo,
    lo === hi ? { ...hi, data: hi.data.slice() } : hi,
  ]);
  return adopt(kindWith(im !== undefined, true), planes, form) as Shaped<T, F>;
}

/** The operand as a square matrix. */
export function toSquare<T extends Scalar>(operation: string, a: MatrixLike<T, unknown>): Matrix<T> {
  a = toMatrix(operation, a);
  if (a.rows !== a.columns) throw new ShapeError(operation, "expected a square matrix", a);
  return a;
}

/** The operand as the right-hand side of a system with the matrix a. */
export function toRightSide<T extends Scalar, F extends RightForm>(
  operation: string,
  a: Shape,
  b: DenseLike<T, F, unknown>,
): Dense<T, F> {
  b = toDense(operation, b);
  if ((b.form as Form) === "row" || a.rows !== b.rows) {
    throw new ShapeError(
      operation,
      "the right-hand side must be a column or a matrix with as many rows as the matrix",
      a,
      b,
    );
  }
  return b;
}

/** Refuses complex elements. */
export function requireReal(operation: string, a: Dense): void {
  if (isComplexKind(a.kind)) {
    throw new InvalidArgumentError(
      `${operation}: expected real or interval elements, got ${a.kind} elements`,
    );
  }
}

/** Refuses a matrix whose mirrored entries are not conjugates, to within `tolerance`. */
export function requireHermitian(operation: string, { re, im }: Parts<Bounds>, tolerance: number): void {
  const order = re.lo.rows;
  for (let i = 0; i < order; i++) {
    for (let j = 0; j <= i; j++) {
      const [here, there] = [i * order + j, j * order + i];
      let gap = Math.max(
        Math.abs(re.lo.data[here] - re.lo.data[there]),
        Math.abs(re.hi.data[here] - re.hi.data[there]),
      );
      if (im) {
        gap = Math.max(
          gap,
          Math.abs(im.lo.data[here] + im.hi.data[there]),
          Math.abs(im.hi.data[here] + im.lo.data[there]),
        );
      }
      if (gap <= tolerance) continue;
      const cause =
        i === j ? `entry (${i}, ${i}) is not real` : `entries (${i}, ${j}) and (${j}, ${i}) do not match`;
      throw new InvalidArgumentError(
        `${operation}: expected a ${im ? "Hermitian" : "symmetric"} matrix, but ${cause}`,
      );
    }
  }
}
