// Francis's double-shift QR iteration, which keeps a real matrix real.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { type Block, indexIn, subblock, type Workspace } from "../kernels/workspace.ts";
import { rotation, sweepCounter } from "./rotation.ts";

/** The matrix z·h·zᴴ, where h is upper Hessenberg with entries near 1 at most. */
export interface Hessenberg {
  readonly space: Workspace;
  readonly h: Block;
  readonly z: Block;
}

/** The first row of the unreduced block that ends at `last`. The negligible entry before it is set to zero. */
function deflate({ space, h }: Hessenberg, last: number): number {
  const size = (i: number, j: number): number => (j >= 0 && i <= last ? space.size(indexIn(h, i, j)) : 0);
  for (let k = last; k > 0; k--) {
    const diagonal = size(k, k) + size(k - 1, k - 1);
    const beside = size(k - 1, k - 2) + size(k + 1, k);
    const neighbours = diagonal > MACHINE_EPSILON * beside ? diagonal : beside;
    if (size(k, k - 1) <= MACHINE_EPSILON * neighbours + 1e-100) {
      space.set(indexIn(h, k, k - 1), 0, 0);
      return k;
    }
  }
  return 0;
}

/**
 * Runs `step` on the last unreduced block until all blocks have at most `blockSize` rows. Every tenth
 * step without progress is given an offset for its shift, to break the cycles that the usual shifts fall into.
 */
export function iterate(
  form: Hessenberg,
  blockSize: number,
  step: (first: number, last: number, offset: number) => void,
): void {
  const { space, h } = form;
  const countSweep = sweepCounter(h.rows);
  for (let last = h.rows - 1, stalled = 0; last > 0; ) {
    const first = deflate(form, last);
    if (last - first < blockSize) {
      last = first - 1;
      stalled = 0;
      continue;
    }
    countSweep();
    const isStuck = ++stalled % 10 === 0;
    const below = space.size(indexIn(h, last, last - 1));
    step(first, last, isStuck ? below * (0.75 + Math.sin(stalled) / 2) : 0);
  }
}

/** Rotates rows and columns k and k + 1. The rows are zero left of `left`, and the columns below `bottom`. */
function turn(
  { space, h, z }: Hessenberg,
  k: number,
  c: number,
  s: number,
  left: number,
  bottom: number,
): void {
  const heap = space.heap;
  for (let j = left, at = indexIn(h, k, left); j < h.columns; j++, at += h.step) {
    const upper = heap[at];
    heap[at] = c * upper + s * heap[at + 1];
    heap[at + 1] = c * heap[at + 1] - s * upper;
  }
  space.rotateColumns(subblock(h, 0, 0, bottom + 1), k, k + 1, c, s);
  space.rotateColumns(z, k, k + 1, c, s);
}

/** The direction of the first column of (h − σ₁)(h − σ₂), computed from differences to avoid cancellation. */
function shiftedColumn({ space, h }: Hessenberg, first: number, last: number, offset: number): number[] {
  const entry = (i: number, j: number): number => space.re(indexIn(h, i, j));
  const corner = entry(last, last) + offset;
  const half = offset === 0 ? (entry(last - 1, last - 1) - corner) / 2 : 0;
  const coupling = offset === 0 ? entry(last, last - 1) * entry(last - 1, last) : -0.5 * offset * offset;
  const discriminant = half * half + coupling;
  // The shifts are centre ± i·√spread. Of two real ones, the nearer to the corner is used twice.
  const centre = corner + half - (discriminant > 0 ? (half < 0 ? -1 : 1) * Math.sqrt(discriminant) : 0);
  const spread = Math.max(-discriminant, 0);
  const [top, below] = [entry(first, first) - centre, entry(first + 1, first)];
  return [
    top * top + spread + entry(first, first + 1) * below,
    below * (top + (entry(first + 1, first + 1) - centre)),
    below * entry(first + 2, first + 1),
  ];
}

/** Makes a real h upper triangular but for 2×2 blocks on the diagonal. */
export function reduceToRealSchur(form: Hessenberg): void {
  const { space, h } = form;
  iterate(form, 2, (first, last, offset) => {
    let [x, y, w] = shiftedColumn(form, first, last, offset);
    for (let k = first; k < last; k++) {
      const [left, bottom] = [Math.max(k - 1, first), Math.min(k + 3, last)];
      const bulge = indexIn(h, k, k - 1);
      if (k > first)
        [x, y, w] = [space.re(bulge), space.re(bulge + 1), k + 1 < last ? space.re(bulge + 2) : 0];
      const [lowerC, lowerS, r] = rotation(y, w);
      if (w !== 0) turn(form, k + 1, lowerC, lowerS, left, bottom);
      const [c, s] = rotation(x, r);
      turn(form, k, c, s, left, bottom);
      if (k > first) space.heap.fill(0, bulge + 1, bulge + (k + 1 < last ? 3 : 2));
    }
  });
}
