import { AccurateSums } from "./accurate-sums.ts";
import type { Columns, Parts } from "./columns.ts";

type Product = readonly [values: Float64Array, x: Float64Array, sign: 1 | -1];

function remainder({ size, starts, indices }: Columns, b: Float64Array, products: Product[]): Float64Array {
  const sums = new AccurateSums(size);
  for (let i = 0; i < size; i++) sums.set(i, b[i]);
  for (const [values, x, sign] of products) {
    for (let j = 0; j < size; j++) sums.subtract(indices, values, starts[j], starts[j + 1], sign * x[j]);
  }
  const result = new Float64Array(size);
  for (let i = 0; i < size; i++) result[i] = sums.value(i);
  return result;
}

/**
 * b − A·x in twice the working precision, for operands that are all real or all complex. With a nearly singular A
 * and a huge x, plain sums can cancel to nothing while the true residual is as large as b.
 */
export function accurateResidual(a: Columns, x: Parts, b: Parts): Parts {
  if (!(a.im && x.im && b.im)) return { re: remainder(a, b.re, [[a.re, x.re, 1]]) };
  return {
    re: remainder(a, b.re, [
      [a.re, x.re, 1],
      [a.im, x.im, -1],
    ]),
    im: remainder(a, b.im, [
      [a.re, x.im, 1],
      [a.im, x.re, 1],
    ]),
  };
}
