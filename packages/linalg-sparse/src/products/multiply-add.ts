import type { ElementKind, Planes } from "@tightbound/linalg-dense";
import { elementArithmetic } from "@tightbound/linalg-dense/internal";

/** Adds the product of the elements at positions i and j of two operands to the element at position k of a target. */
export type MultiplyAdd = (k: number, i: number, j: number) => void;

/** z += x·y on planes of one kind: in floating point for points, and rounded outward for intervals. */
export function multiplyAdd(kind: ElementKind, z: Planes, x: Planes, y: Planes): MultiplyAdd {
  if (kind === "complex") {
    const [[re, im], [a, b], [c, d]] = [z, x, y];
    return (k: number, i: number, j: number): void => {
      re[k] += a[i] * c[j] - b[i] * d[j];
      im[k] += a[i] * d[j] + b[i] * c[j];
    };
  }
  const { read, write, add, mul } = elementArithmetic(kind);
  return (k: number, i: number, j: number): void => write(z, k, add(read(z, k), mul(read(x, i), read(y, j))));
}
