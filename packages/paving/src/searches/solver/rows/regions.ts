// What can be proved once for a whole block of rows: that all their solutions lie in one bounded box.

import { type FlatBox, growHull } from "../../../boxes/box.ts";
import { centreOf } from "../../../boxes/sides.ts";
import { cutOf } from "../branching.ts";
import { boundByHorizon } from "../horizon.ts";
import { LimitTest } from "../limit-test.ts";
import type { Problem } from "../problem.ts";
import type { Cells } from "./lanes.ts";

/** Fewer rows than this do not repay another attempt. */
const LEAST_ROWS = 8;
/** For each unknown. Half-lines are cut at 10, 10², 10⁴ and so on, so this reaches 10¹⁶ on both sides. */
const MAX_CUTS = 12;
/** A bound moves out by this share of its size and a little more, so that no root lies on an edge but the domain's. */
const MARGIN = { share: 1e-6, least: 1e-12 };
/** An end is shaved until it is known to this share of the side, or for so many slices. */
const SHAVING = { share: 0.02, slices: 64 };

export interface Block {
  readonly rows: Int32Array;
  /** The domain, with the hull of the rows' cells. */
  readonly hull: FlatBox;
  /** It holds every solution of those rows. Null if there is none, and undefined if no bounded box is known. */
  readonly region: FlatBox | null | undefined;
}

/** Moves one bound inwards by bisection, past slices that hold no solution. */
function shave({ system }: Problem, box: FlatBox, end: number): void {
  const other = end ^ 1;
  let kept = box[other];
  for (let slices = 0; slices < SHAVING.slices; slices++) {
    if (!(Math.abs(box[end] - kept) > SHAVING.share * Math.abs(box[end] - box[other]))) return;
    const cut = cutOf(Math.min(kept, box[end]), Math.max(kept, box[end]));
    const slice = box.slice();
    slice[other] = cut;
    if (system.focus(slice) && system.propagate(slice)) [kept, box[end]] = [cut, slice[end]];
    else box[end] = cut;
  }
}

function fitted(problem: Problem, box: FlatBox): FlatBox {
  const { unknowns, outer } = problem;
  for (const axis of unknowns) for (const end of [1, 0]) shave(problem, box, 2 * axis + end);
  for (const axis of unknowns) {
    const [lo, hi] = box.subarray(2 * axis);
    const least = MARGIN.least * Math.min(1, hi - lo || MARGIN.least);
    const marginAt = (bound: number): number => MARGIN.share * Math.abs(bound) + least;
    box[2 * axis] = Math.max(lo - marginAt(lo), outer[2 * axis], -Number.MAX_VALUE);
    box[2 * axis + 1] = Math.min(hi + marginAt(hi), outer[2 * axis + 1], Number.MAX_VALUE);
  }
  return box;
}

/** Cuts bounded pieces off the box, until the unbounded rest is refuted. */
function boundedPart(problem: Problem, start: FlatBox, limits?: LimitTest): Block["region"] {
  const { system, unknowns } = problem;
  const open = [start.slice()];
  let hull: FlatBox | null = null;
  let cuts = MAX_CUTS * unknowns.length;
  for (let box = open.pop(); box !== undefined; box = open.pop()) {
    if (!system.focus(box) || !system.propagate(box)) continue;
    const far = unknowns.find((axis) => box[2 * axis + 1] - box[2 * axis] === Infinity);
    if (far === undefined) {
      hull ??= box;
      growHull(hull, box);
    } else if (!limits?.refutes(box)) {
      if (cuts-- === 0) return undefined;
      const upper = box.slice();
      upper[2 * far] = box[2 * far + 1] = centreOf(box[2 * far], box[2 * far + 1]);
      open.push(upper, box);
    }
  }
  return hull && fitted(problem, hull);
}

function boxOf({ outer }: Problem, cells: Cells, rows: Int32Array): FlatBox {
  const box = outer.slice();
  for (const [axis, { lo, hi }] of cells) {
    let [least, greatest] = [Infinity, -Infinity];
    for (let k = 0; k < rows.length; k++) {
      if (lo[rows[k]] < least) least = lo[rows[k]];
      if (hi[rows[k]] > greatest) greatest = hi[rows[k]];
    }
    box.set([least + 0, greatest + 0], 2 * axis);
  }
  return box;
}

/** Solutions mostly escape to infinity where a parameter passes 0, so signs come first, and then each column's median. */
function partsOf(cells: Cells, rows: Int32Array, depth: number): Int32Array[] {
  const columns = [...cells.values()].map(({ lo }) => lo);
  const byKey = (key: (row: number) => number): Int32Array[] =>
    [-1, 0, 1]
      .map((sign) => rows.filter((row) => Math.sign(key(row)) === sign))
      .filter(({ length }) => length > 0);
  for (const column of columns) {
    const parts = byKey((row) => column[row]);
    if (parts.length > 1) return parts;
  }
  for (let turn = 0; turn < columns.length; turn++) {
    const column = columns[(depth + turn) % columns.length];
    const median = Float64Array.from(rows, (row) => column[row]).sort()[rows.length >> 1];
    const parts = byKey((row) => (column[row] === median ? 0 : column[row] - median));
    if (parts.length > 1) return parts;
  }
  return [];
}

/** Gives each row in just one block, and undefined as a pause. The problem's sides must hold all cells. */
export function* blocksOf(problem: Problem, cells: Cells, all: Int32Array): Generator<Block | undefined> {
  const limits = new LimitTest(problem);
  const open = all.length > 0 ? [{ rows: all, depth: 0 }] : [];
  for (let next = open.pop(); next !== undefined; next = open.pop()) {
    const { rows, depth } = next;
    const hull = boxOf(problem, cells, rows);
    const box = hull.slice();
    let region = boundedPart(problem, box);
    if (region === undefined && rows.length >= LEAST_ROWS)
      region = boundByHorizon(problem, box) ? boundedPart(problem, box, limits) : null;
    const parts = region === undefined && rows.length >= 2 * LEAST_ROWS ? partsOf(cells, rows, depth) : [];
    for (const part of parts) open.push({ rows: part, depth: depth + 1 });
    yield parts.length === 0 ? { rows, hull, region } : undefined;
  }
}
