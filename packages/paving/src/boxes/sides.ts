// Measures and cuts of the sides of flat boxes. They steer searches, and prove nothing.

import type { FlatBox } from "./box.ts";

/** A finite point of [lo, hi]: the middle, or on a half-line a point that moves out geometrically. */
export function centreOf(lo: number, hi: number): number {
  const middle = 0.5 * lo + 0.5 * hi;
  if (Number.isFinite(middle)) return Math.min(Math.max(middle, lo), hi);
  if (lo === -Infinity && hi === Infinity) return 0;
  return hi === Infinity ? beyond(lo) : -beyond(-hi);
}

function beyond(bound: number): number {
  if (bound < -1) return 0;
  return Math.min(bound < 10 ? 10 : bound * bound, Number.MAX_VALUE);
}

/** Cut number `index` of a bounded side. The cuts never fall, and run from one bound exactly to the other. */
export function evenCut(box: FlatBox, axis: number, index: number, parts: number): number {
  const lo = box[2 * axis];
  const hi = box[2 * axis + 1];
  return index === parts ? hi : Math.min(lo + (hi - lo) * (index / parts), hi);
}

/** The share of its width that a side has lost. Gaining a bound counts as half. */
export function lossOf(before: FlatBox, after: FlatBox, axis: number): number {
  const lo = before[2 * axis];
  const hi = before[2 * axis + 1];
  const width = hi - lo;
  if (width < Infinity) return width > 0 ? 1 - (after[2 * axis + 1] - after[2 * axis]) / width : 0;
  const hasGained =
    (lo === -Infinity && after[2 * axis] > lo) || (hi === Infinity && after[2 * axis + 1] < hi);
  return hasGained ? 0.5 : 0;
}

/** The greatest `lossOf` any side. */
export function greatestLoss(before: FlatBox, after: FlatBox): number {
  let greatest = 0;
  for (let axis = 0; 2 * axis < before.length; axis++)
    greatest = Math.max(greatest, lossOf(before, after, axis));
  return greatest;
}

/** The mean `lossOf` the sides. */
export function meanLoss(before: FlatBox, after: FlatBox): number {
  let total = 0;
  for (let axis = 0; 2 * axis < before.length; axis++) total += lossOf(before, after, axis);
  return (2 * total) / before.length;
}

/** For boxes this short, a loop is quicker than `set`. */
export function copyBox(from: FlatBox, to: FlatBox): void {
  for (let k = 0; k < to.length; k++) to[k] = from[k];
}

export function isInside(inner: FlatBox, outer: FlatBox): boolean {
  for (let k = 0; k < inner.length; k += 2)
    if (inner[k] < outer[k] || inner[k + 1] > outer[k + 1]) return false;
  return true;
}

/** Whether the boxes share a point. */
export function meet(a: FlatBox, b: FlatBox): boolean {
  for (let k = 0; k < a.length; k += 2) if (a[k] > b[k + 1] || b[k] > a[k + 1]) return false;
  return true;
}

/** Cuts `box` down to its part in `other`, which it must meet. */
export function clipBox(box: FlatBox, other: FlatBox): void {
  for (let k = 0; k < box.length; k += 2) {
    box[k] = Math.max(box[k], other[k]);
    box[k + 1] = Math.min(box[k + 1], other[k + 1]);
  }
}
