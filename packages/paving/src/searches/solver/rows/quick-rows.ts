// The shortest way, for one equation and nothing else, which is proved to be continuous and strictly monotonic on the
// whole region for every row. A root in the region is then the row's only solution. Most interpolated starts are so near
// to it that one interval Newton step proves it to the last bits.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { Starts } from "./guesses.ts";
import { newtonAbove, newtonBelow } from "./krawczyk.ts";
import { type Cells, type LaneFormulas, Lanes, MAX_LANES } from "./lanes.ts";
import { mayBeShort, surround } from "./root-prover.ts";
import type { Roots } from "./roots.ts";

/** The relative radius of the box around a start. Its square is far below the rounding. */
const RADIUS = 1e-9;
/** A root with a greater relative width gets a better start. */
const WIDEST = 12 * MACHINE_EPSILON;

export interface MonotonicBlock {
  readonly cells: Cells;
  readonly starts: Starts;
  /** The part of the region that is in the exact domain. */
  readonly least: number;
  readonly greatest: number;
  /** 1 if the function rises, and −1 if it falls. */
  readonly direction: number;
}

export class QuickRows {
  readonly #formulas: LaneFormulas;
  readonly #boxes = new Lanes(1, MAX_LANES);
  readonly #centres = [new Float64Array(MAX_LANES)];

  constructor(formulas: LaneFormulas) {
    this.#formulas = formulas;
  }

  /** Finishes what it can of the rows, and returns the others. */
  *settle(block: MonotonicBlock, rows: Int32Array, roots: Roots): Generator<void, Int32Array> {
    const [boxes, centres] = [this.#boxes, this.#centres];
    const left: number[] = [];
    for (let first = 0; first < rows.length; first += MAX_LANES) {
      boxes.count = Math.min(MAX_LANES, rows.length - first);
      boxes.rows.set(rows.subarray(first, first + boxes.count));
      block.starts(boxes, centres);
      surround(centres[0], RADIUS, boxes, 0);
      this.#formulas.encloseDefined(block.cells, boxes, centres);
      this.#accept(block, roots, left);
      yield;
    }
    return Int32Array.from(left);
  }

  #accept({ least, greatest, direction }: MonotonicBlock, roots: Roots, left: number[]): void {
    const { rows, count } = this.#boxes;
    const [lo, hi, centres] = [this.#boxes.lo[0], this.#boxes.hi[0], this.#centres[0]];
    const [slope, residual] = [this.#formulas.slopes[0], this.#formulas.residuals[0]];
    // With both signs turned, a falling function rises.
    const [gentlest, steepest] = direction > 0 ? [slope.lo, slope.hi] : [slope.hi, slope.lo];
    const [low, high] = direction > 0 ? [residual.lo, residual.hi] : [residual.hi, residual.lo];
    const widest = WIDEST;
    for (let lane = 0; lane < count; lane++) {
      const gentle = direction * gentlest[lane];
      const steep = direction * steepest[lane];
      const first = newtonBelow(centres[lane], direction * high[lane], gentle, steep);
      const last = newtonAbove(centres[lane], direction * low[lane], gentle, steep);
      const isProved =
        gentle > 0 && least <= lo[lane] && lo[lane] < first && last < hi[lane] && hi[lane] <= greatest;
      if (isProved && last - first <= widest * Math.abs(first) && !mayBeShort(first, last))
        roots.finishWithOne(rows[lane], first, last);
      else left.push(rows[lane]);
    }
  }
}
