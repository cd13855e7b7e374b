/** Loops over a heap of doubles. Vectors and matrices are given by the index of their first element. */
export interface Kernels {
  /**
   * C += sign·A·B, with sign ±1 and the columns of C contiguous. Each entry is a sum of the usual products in
   * some order, fused or not: error bounds rely on that, so no Strassen-like scheme may come in here.
   */
  multiplyAdd(
    rows: number,
    columns: number,
    depth: number,
    sign: number,
    a: number,
    aRowStep: number,
    aColumnStep: number,
    b: number,
    bRowStep: number,
    bColumnStep: number,
    c: number,
    cColumnStep: number,
  ): void;
  /** y += α·x. */
  axpy(count: number, alpha: number, x: number, y: number): void;
  /** Σ xᵢ·yᵢ. */
  dot(count: number, x: number, y: number): number;
  /** (x, y) ← (c·x + s·y, c·y − s·x). */
  rotate(count: number, c: number, s: number, x: number, y: number): void;
}
