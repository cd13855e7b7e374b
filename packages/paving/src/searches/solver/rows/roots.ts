// The roots that the lanes prove, by row.

import type { FlatBox } from "../../../boxes/box.ts";
import { compareBoxes } from "../conclude.ts";
import { type Lanes, planes } from "./lanes.ts";

const [OPEN, FINISHED, GIVEN_UP] = [0, 1, 2];

export class Roots {
  readonly counts: Int32Array;
  /** How often a box of each row has been split. */
  readonly splits: Uint16Array;
  /** By unknown and row: the root that was found first. */
  readonly lo: readonly Float64Array[];
  readonly hi: readonly Float64Array[];
  finishedCount = 0;
  readonly #states: Uint8Array;
  readonly #further = new Map<number, FlatBox[]>();

  readonly #tooMany: number;

  /** A row with `tooMany` roots is never finished, so that the general search applies its limit. */
  constructor(size: number, rows: number, tooMany: number) {
    this.#tooMany = tooMany;
    this.counts = new Int32Array(rows);
    this.splits = new Uint16Array(rows);
    this.lo = planes(size, rows);
    this.hi = planes(size, rows);
    this.#states = new Uint8Array(rows);
  }

  add(row: number, { lo, hi }: Lanes, lane: number): void {
    if (this.counts[row]++ === 0) {
      for (let j = 0; j < lo.length; j++) {
        this.lo[j][row] = lo[j][lane];
        this.hi[j][row] = hi[j][lane];
      }
    } else if (this.counts[row] === 2) this.#further.set(row, [boxAt(lo, hi, lane)]);
    else this.#further.get(row)?.push(boxAt(lo, hi, lane));
  }

  /** Adds the box of each marked lane to the row that the lane has in `owners`, and returns how many there are. */
  addMarked(owners: Lanes, boxes: Lanes, marks: Uint8Array): number {
    const { rows, count } = owners;
    const { counts } = this;
    const [lo, hi, boxLo, boxHi] = [this.lo[0], this.hi[0], boxes.lo[0], boxes.hi[0]];
    const hasOneUnknown = this.lo.length === 1;
    let added = 0;
    for (let lane = 0; lane < count; lane++) {
      if (marks[lane] === 0) continue;
      const row = rows[lane];
      added++;
      if (hasOneUnknown && counts[row] === 0) {
        counts[row] = 1;
        lo[row] = boxLo[lane];
        hi[row] = boxHi[lane];
      } else this.add(row, boxes, lane);
    }
    return added;
  }

  /** For one unknown, and a row that has no root yet. */
  finishWithOne(row: number, lo: number, hi: number): void {
    this.lo[0][row] = lo;
    this.hi[0][row] = hi;
    this.counts[row] = 1;
    this.#states[row] = FINISHED;
    this.finishedCount++;
  }

  giveUp(row: number): void {
    this.#states[row] = GIVEN_UP;
  }

  isGivenUp(row: number): boolean {
    return this.#states[row] === GIVEN_UP;
  }

  /** These rows have no box left. */
  finish(rows: Int32Array): void {
    const [states, { counts }] = [this.#states, this];
    let finished = 0;
    for (let k = 0; k < rows.length; k++) {
      if (states[rows[k]] !== OPEN || counts[rows[k]] >= this.#tooMany) continue;
      states[rows[k]] = FINISHED;
      finished++;
    }
    this.finishedCount += finished;
  }

  /** Only then do its roots count. */
  isFinished(row: number): boolean {
    return this.#states[row] === FINISHED;
  }

  /** In ascending order, with a side for each unknown. */
  of(row: number): FlatBox[] {
    if (this.counts[row] === 0) return [];
    return [boxAt(this.lo, this.hi, row), ...(this.#further.get(row) ?? [])].sort(compareBoxes);
  }
}

function boxAt(lo: readonly Float64Array[], hi: readonly Float64Array[], at: number): FlatBox {
  const box = new Float64Array(2 * lo.length);
  for (let j = 0; j < lo.length; j++) {
    box[2 * j] = lo[j][at];
    box[2 * j + 1] = hi[j][at];
  }
  return box;
}
