// Products in floating point. With `out`, which may be an operand, they allocate nothing.

import { LEAST_EXACT_PRODUCT } from "@tightbound/interval/internal";
import {
  type Fixed,
  FixedMatrix,
  type FixedMatrixLike,
  FixedVector,
  type FixedVectorLike,
  mismatch,
  type PlainFixed,
  requireAlike,
  toFixed,
} from "./arrays.ts";
import { lineProduct, setAside } from "./loops.ts";
import { image2, image3, image4, product2, product3, product4 } from "./square-products.ts";

function multiplyAnySize(out: Fixed, a: Fixed, b: Fixed): void {
  const { rows, columns, data: z } = out;
  const inner = a.columns;
  const kept = out === a || out === b ? setAside(z) : z;
  const x = out === a ? kept : a.data;
  const y = out === b ? kept : b.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) z[i * columns + j] = lineProduct(inner, x, i * inner, y, j, columns);
  }
}

function productMismatch(operation: string, a: Fixed, b: Fixed, out: Fixed): Error {
  if (a.columns !== b.rows)
    return mismatch(operation, "the first operand needs a column for each row of the second", a, b);
  return mismatch(operation, "`out` must have the shape of the product of the first two", a, b, out);
}

/** The matrix product a·b. */
export function matmul<R extends number, K extends number, C extends number>(
  a: FixedMatrixLike<R, K>,
  b: FixedMatrixLike<NoInfer<K>, C>,
  out?: NoInfer<FixedMatrix<R, C>>,
): FixedMatrix<R, C> {
  if (a.data === undefined) a = toFixed(a) as FixedMatrix<R, K>;
  if (b.data === undefined) b = toFixed(b) as FixedMatrix<K, C>;
  out ??= FixedMatrix.zeros(a.rows, b.columns);
  const rows: number = a.rows;
  const inner: number = a.columns;
  const columns: number = b.columns;
  if (inner !== b.rows || rows !== out.rows || columns !== out.columns || !(a.data && b.data && out.data))
    throw productMismatch("matmul", a, b, out);
  const side = rows === inner && inner === columns ? rows : 0;
  if (side === 4) product4(out.data, a.data, b.data);
  else if (side === 3) product3(out.data, a.data, b.data);
  else if (side === 2) product2(out.data, a.data, b.data);
  else multiplyAnySize(out, a, b);
  return out;
}

/** The product a·x. */
export function matvec<R extends number, C extends number>(
  a: FixedMatrixLike<R, C>,
  x: FixedVectorLike<NoInfer<C>>,
  out?: NoInfer<FixedVector<R>>,
): FixedVector<R> {
  if (a.data === undefined) a = toFixed(a) as FixedMatrix<R, C>;
  if (x.data === undefined) x = toFixed(x) as FixedVector<C>;
  out ??= FixedVector.zeros(a.rows);
  const rows: number = a.rows;
  const columns: number = a.columns;
  if (
    columns !== x.rows ||
    rows !== out.rows ||
    x.columns !== 1 ||
    out.columns !== 1 ||
    !(a.data && x.data && out.data)
  )
    throw productMismatch("matvec", a, x, out);
  const side = rows === columns ? rows : 0;
  if (side === 4) image4(out.data, a.data, x.data);
  else if (side === 3) image3(out.data, a.data, x.data);
  else if (side === 2) image2(out.data, a.data, x.data);
  else multiplyAnySize(out, a, x);
  return out;
}

/** Σ xᵢ·yᵢ. */
export function dot<N extends number>(x: FixedVectorLike<N>, y: FixedVectorLike<NoInfer<N>>): number {
  if (x.data === undefined) x = toFixed(x) as FixedVector<N>;
  if (y.data === undefined) y = toFixed(y) as FixedVector<N>;
  requireAlike("dot", x, y);
  return lineProduct(x.data.length, x.data, 0, y.data, 0, 1);
}

/** The Euclidean norm of all elements, with no overflow or underflow on the way. */
export function norm(a: Fixed | PlainFixed): number {
  const { data } = toFixed(a);
  const total = lineProduct(data.length, data, 0, data, 0, 1);
  if (total > LEAST_EXACT_PRODUCT && total < Infinity) return Math.sqrt(total);
  let largest = 0;
  for (let i = 0; i < data.length; i++) largest = Math.max(largest, Math.abs(data[i]));
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  let scaled = 0;
  for (let i = 0; i < data.length; i++) scaled += (data[i] / largest) * (data[i] / largest);
  return largest * Math.sqrt(scaled);
}

/** The cross product. */
export function cross(x: FixedVectorLike<3>, y: FixedVectorLike<3>, out?: FixedVector<3>): FixedVector<3> {
  if (x.data === undefined) x = toFixed(x) as FixedVector<3>;
  if (y.data === undefined) y = toFixed(y) as FixedVector<3>;
  out ??= FixedVector.zeros(3);
  const a = x.data;
  const b = y.data;
  const z = out.data;
  if (a?.length !== 3 || b?.length !== 3 || z?.length !== 3)
    throw mismatch("cross", "the vectors and the result must have length 3", x, y, out);
  const first = a[1] * b[2] - a[2] * b[1];
  const second = a[2] * b[0] - a[0] * b[2];
  z[2] = a[0] * b[1] - a[1] * b[0];
  z[1] = second;
  z[0] = first;
  return out;
}

/** The matrix of all xᵢ·yⱼ. */
export function outer<R extends number, C extends number>(
  x: FixedVectorLike<R>,
  y: FixedVectorLike<C>,
  out?: NoInfer<FixedMatrix<R, C>>,
): FixedMatrix<R, C> {
  if (x.data === undefined) x = toFixed(x) as FixedVector<R>;
  if (y.data === undefined) y = toFixed(y) as FixedVector<C>;
  out ??= FixedMatrix.zeros(x.rows, y.rows);
  const { rows, columns, data: z } = out;
  if (rows !== x.data.length || columns !== y.data.length) {
    throw mismatch("outer", "`out` needs a row for each element of x and a column for each of y", x, y, out);
  }
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) z[i * columns + j] = x.data[i] * y.data[j];
  return out;
}

/** The transpose. */
export function transpose<R extends number, C extends number>(
  a: FixedMatrixLike<R, C>,
  out?: NoInfer<FixedMatrix<C, R>>,
): FixedMatrix<C, R> {
  if (a.data === undefined) a = toFixed(a) as FixedMatrix<R, C>;
  out ??= FixedMatrix.zeros(a.columns, a.rows);
  const { rows, columns } = a;
  if (out.rows !== columns || out.columns !== rows)
    throw mismatch("transpose", "`out` must have the transposed shape", a, out);
  const z = out.data;
  const x = z === a.data ? setAside(z) : a.data;
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) z[j * rows + i] = x[i * columns + j];
  return out;
}

/** The sum of the diagonal. */
export function trace<N extends number>(a: FixedMatrixLike<N, NoInfer<N>>): number {
  if (a.data === undefined) a = toFixed(a) as FixedMatrix<N, N>;
  if (a.rows !== a.columns) throw mismatch("trace", "the matrix must be square", a);
  let total = 0;
  for (let i = 0; i < a.data.length; i += a.columns + 1) total += a.data[i];
  return total;
}
