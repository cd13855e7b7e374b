import { currentReservation, reserve } from "./backend.ts";
import type { Kernels } from "./contract.ts";
import { copyTransposed, type Parts, type Plane, zeroPlane } from "./plane.ts";

/** A matrix in a workspace. Entry (i, j) is at `at + i + j·step`. */
export interface Block {
  readonly at: number;
  readonly rows: number;
  readonly columns: number;
  readonly step: number;
}

export type Shape = readonly [rows: number, columns: number];

export function indexIn(a: Block, i: number, j: number): number {
  return a.at + i + j * a.step;
}

/** By default the block reaches to the last row and column. */
export function subblock(
  a: Block,
  top: number,
  left: number,
  rows: number = a.rows - top,
  columns: number = a.columns - left,
): Block {
  return { at: indexIn(a, top, left), rows, columns, step: a.step };
}

/** Columns a multiple of 64 apart would compete for the same cache lines. */
function paddedStep(rows: number): number {
  return rows % 64 === 0 ? rows + 8 : rows;
}

/**
 * Zeroed matrices in the kernels' memory, with arithmetic on them that is real or complex, so that each
 * factorisation is written once. Creating another workspace, or calling `multiply`, ends this one, and nothing
 * can then be read from it.
 */
export class Workspace {
  readonly blocks: readonly Block[];
  readonly heap: Float64Array;
  readonly kernels: Kernels;
  readonly isComplex: boolean;
  /** From a real part to its imaginary part. */
  readonly #gap: number;
  readonly #reservation: number;
  /** The offsets of the parts that there are. */
  readonly parts: readonly number[];

  constructor(isComplex: boolean, shapes: readonly Shape[]) {
    const size = shapes.reduce((sum, [rows, columns]) => sum + paddedStep(rows) * columns, 0);
    this.isComplex = isComplex;
    this.#gap = size;
    this.parts = isComplex ? [0, size] : [0];
    const { heap, kernels, start } = reserve(size * this.parts.length);
    this.heap = heap.fill(0, start, start + size * this.parts.length);
    this.kernels = kernels;
    this.#reservation = currentReservation();
    let next = start;
    this.blocks = shapes.map(([rows, columns]) => {
      const block = { at: next, rows, columns, step: paddedStep(rows) };
      next += block.step * columns;
      return block;
    });
  }

  /** Copies a matrix into the top left corner of a block. */
  load(target: Block, { re, im }: Parts): void {
    const { rows, columns } = re;
    copyTransposed(rows, columns, re.data, 0, columns, this.heap, target.at, target.step);
    if (im) copyTransposed(rows, columns, im.data, 0, columns, this.heap, target.at + this.#gap, target.step);
  }

  read({ at, rows, columns, step }: Block): Parts {
    if (this.#reservation !== currentReservation())
      throw new Error("a workspace was read after its memory was given out again");
    const [re, im] = this.parts.map((part): Plane => {
      const plane = zeroPlane(rows, columns);
      copyTransposed(columns, rows, this.heap, at + part, step, plane.data, 0, columns);
      return plane;
    });
    return { re, im };
  }

  re(at: number): number {
    return this.heap[at];
  }

  im(at: number): number {
    return this.isComplex ? this.heap[at + this.#gap] : 0;
  }

  /** |re| + |im|, which is within √2 of the modulus. */
  size(at: number): number {
    return Math.abs(this.re(at)) + Math.abs(this.im(at));
  }

  set(at: number, re: number, im: number): void {
    this.heap[at] = re;
    if (this.isComplex) this.heap[at + this.#gap] = im;
  }

  clear({ at, rows, columns, step }: Block): void {
    for (const part of this.parts) {
      for (let j = 0, from = at + part; j < columns; j++, from += step) this.heap.fill(0, from, from + rows);
    }
  }

  /** Writes ones on the diagonal. */
  setDiagonalToOne(a: Block): void {
    for (let i = 0; i < Math.min(a.rows, a.columns); i++) this.set(indexIn(a, i, i), 1, 0);
  }

  /** Moves `count` elements from x to y, and leaves zeros behind. */
  move(count: number, x: number, y: number): void {
    for (const part of this.parts) {
      this.heap.copyWithin(y + part, x + part, x + part + count).fill(0, x + part, x + part + count);
    }
  }

  /** Swaps two runs of `count` elements that lie `step` apart. */
  swap(count: number, x: number, y: number, step: number): void {
    const heap = this.heap;
    for (const part of this.parts) {
      for (let i = 0, offset = part; i < count; i++, offset += step) {
        const kept = heap[x + offset];
        heap[x + offset] = heap[y + offset];
        heap[y + offset] = kept;
      }
    }
  }

  /** x ← x / (re + i·im). The divisor is normalised first, since its square could overflow or underflow. */
  divide(count: number, x: number, re: number, im: number): void {
    const heap = this.heap;
    if (!this.isComplex) {
      for (let at = x; at < x + count; at++) heap[at] /= re;
      return;
    }
    const larger = Math.max(Math.abs(re), Math.abs(im));
    const [c, s] = [re / larger, im / larger];
    const norm = c * c + s * s;
    for (let at = x; at < x + count; at++) {
      const p = heap[at] / larger;
      const q = heap[at + this.#gap] / larger;
      this.set(at, (p * c + q * s) / norm, (q * c - p * s) / norm);
    }
  }

  /** y += (re + i·im)·x. */
  axpy(count: number, re: number, im: number, x: number, y: number): void {
    const kernels = this.kernels;
    kernels.axpy(count, re, x, y);
    if (!this.isComplex) return;
    kernels.axpy(count, -im, x + this.#gap, y);
    kernels.axpy(count, re, x + this.#gap, y + this.#gap);
    kernels.axpy(count, im, x, y + this.#gap);
  }

  /** The real part of xᴴ·y. */
  dotRe(count: number, x: number, y: number): number {
    const sum = this.kernels.dot(count, x, y);
    return this.isComplex ? sum + this.kernels.dot(count, x + this.#gap, y + this.#gap) : sum;
  }

  /** The imaginary part of xᴴ·y. */
  dotIm(count: number, x: number, y: number): number {
    if (!this.isComplex) return 0;
    return this.kernels.dot(count, x, y + this.#gap) - this.kernels.dot(count, x + this.#gap, y);
  }

  /** Turns columns p and q of a block by a real rotation. */
  rotateColumns(a: Block, p: number, q: number, c: number, s: number): void {
    if (a.rows === 0) return;
    for (const part of this.parts) {
      this.kernels.rotate(a.rows, c, s, indexIn(a, 0, p) + part, indexIn(a, 0, q) + part);
    }
  }

  /** c += sign·a·b, or c += sign·aᴴ·b. */
  multiplyAdd(c: Block, sign: number, a: Block, b: Block, isAdjoint: boolean = false): void {
    const rowStep = isAdjoint ? a.step : 1;
    const columnStep = isAdjoint ? 1 : a.step;
    const add = (factor: number, aPart: number, bPart: number, cPart: number): void => {
      const [x, y, z] = [a.at + aPart, b.at + bPart, c.at + cPart];
      this.kernels.multiplyAdd(
        c.rows,
        c.columns,
        b.rows,
        factor,
        x,
        rowStep,
        columnStep,
        y,
        1,
        b.step,
        z,
        c.step,
      );
    };
    add(sign, 0, 0, 0);
    if (!this.isComplex) return;
    const imaginarySign = isAdjoint ? -sign : sign;
    add(-imaginarySign, this.#gap, this.#gap, 0);
    add(sign, 0, this.#gap, this.#gap);
    add(imaginarySign, this.#gap, 0, this.#gap);
  }
}
