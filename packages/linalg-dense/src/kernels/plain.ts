import type { Kernels } from "./contract.ts";

/** The kernels in JavaScript, for engines that lack or forbid WebAssembly. */
export class PlainKernels implements Kernels {
  readonly #heap: Float64Array;

  constructor(heap: Float64Array) {
    this.#heap = heap;
  }

  multiplyAdd(...operands: Parameters<Kernels["multiplyAdd"]>): void {
    const [rows, columns, depth, sign, a, aRowStep, aColumnStep, b, bRowStep, bColumnStep, c, cColumnStep] =
      operands;
    const heap = this.#heap;
    for (let j = 0; j < columns; j++) {
      const target = c + j * cColumnStep;
      let k = 0;
      // Four terms a pass quarter the loads and stores of C.
      for (let at = b + j * bColumnStep; k + 4 <= depth; k += 4, at += 4 * bRowStep) {
        const p = sign * heap[at];
        const q = sign * heap[at + bRowStep];
        const r = sign * heap[at + 2 * bRowStep];
        const s = sign * heap[at + 3 * bRowStep];
        for (let i = 0, from = a + k * aColumnStep; i < rows; i++, from += aRowStep) {
          const near = p * heap[from] + q * heap[from + aColumnStep];
          heap[target + i] += near + (r * heap[from + 2 * aColumnStep] + s * heap[from + 3 * aColumnStep]);
        }
      }
      for (; k < depth; k++) {
        const factor = sign * heap[b + k * bRowStep + j * bColumnStep];
        const source = a + k * aColumnStep;
        for (let i = 0; i < rows; i++) heap[target + i] += factor * heap[source + i * aRowStep];
      }
    }
  }

  axpy(count: number, alpha: number, x: number, y: number): void {
    const heap = this.#heap;
    for (let i = 0; i < count; i++) heap[y + i] += alpha * heap[x + i];
  }

  dot(count: number, x: number, y: number): number {
    const heap = this.#heap;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += heap[x + i] * heap[y + i];
    return sum;
  }

  rotate(count: number, c: number, s: number, x: number, y: number): void {
    const heap = this.#heap;
    for (let i = 0; i < count; i++) {
      const p = heap[x + i];
      const q = heap[y + i];
      heap[x + i] = c * p + s * q;
      heap[y + i] = c * q - s * p;
    }
  }
}
