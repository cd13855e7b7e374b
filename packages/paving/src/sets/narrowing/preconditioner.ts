// An approximate inverse of a Jacobian's midpoint, by Gaussian elimination. No proof rests on its accuracy.

import { spend } from "@tightbound/interval/internal";
import type { Linearisation } from "./linearisation.ts";

/** A row that elimination shrinks by this much depends on those before it. */
export const NEGLIGIBLE = 1e-14;

export interface ApproximateInverse {
  /** How many equations have a pivot. */
  readonly rank: number;
  /** By pivot: its row of the Jacobian, and its column. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
  /** Where in `weights` to find the weight of each pivot's row in the combination that isolates this pivot. */
  weigh(pivot: number): number;
}

export class Preconditioner implements ApproximateInverse {
  rank = 0;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
  private readonly size: number;
  /** The combinations' midpoints. */
  private readonly reduced: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.rows = new Int32Array(size);
    this.columns = new Int32Array(size);
    this.weights = new Float64Array(size * size);
    this.reduced = new Float64Array(size * size);
  }

  /** Takes the rows in order, and passes over those that are unusable or dependent. */
  update(jacobian: Linearisation, rows: readonly number[]): void {
    this.rank = 0;
    for (let k = 0; k < rows.length && this.rank < this.size; k++) {
      const canSpare = rows.length - k > this.size - this.rank;
      if (jacobian.isUsable[rows[k]] === 1) this.addRow(jacobian, rows[k], canSpare);
      spend(this.rank * this.size);
    }
    // Clearing upwards comes last, so that a banded matrix stays banded and costs n² steps.
    for (let source = this.rank - 1; source > 0; source--) {
      for (let target = 0; target < source; target++) this.eliminate(target, source, this.rank);
      spend(source * this.size);
    }
  }

  weigh(pivot: number): number {
    return pivot * this.size;
  }

  /** With `canSpare`, a row whose pivot is lost in its own width is passed over too. */
  private addRow({ starts, columns, centres, radii }: Linearisation, row: number, canSpare: boolean): void {
    const { size, rank, reduced, weights } = this;
    const at = rank * size;
    for (let j = 0; j < size; j++) reduced[at + j] = weights[at + j] = 0;
    weights[at + rank] = 1;
    let least = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      reduced[at + columns[k]] = centres[k];
      least = Math.max(least, NEGLIGIBLE * Math.abs(centres[k]), canSpare ? radii[k] : 0);
    }
    for (let i = 0; i < rank; i++) this.eliminate(rank, i, rank);
    let pivot = 0;
    for (let j = 1; j < size; j++) if (Math.abs(reduced[at + j]) > Math.abs(reduced[at + pivot])) pivot = j;
    const scale = 1 / reduced[at + pivot];
    if (!(Math.abs(reduced[at + pivot]) > least && Number.isFinite(scale))) return;
    for (let j = 0; j < size; j++) reduced[at + j] *= scale;
    for (let k = 0; k <= rank; k++) weights[at + k] *= scale;
    reduced[at + pivot] = 1;
    this.rows[rank] = row;
    this.columns[rank] = pivot;
    this.rank++;
  }

  /** Clears the column of pivot `source` in the combination `target`. Only the first `used` weights are set. */
  private eliminate(target: number, source: number, used: number): void {
    const { size, reduced, weights } = this;
    const to = target * size;
    const from = source * size;
    const factor = reduced[to + this.columns[source]];
    if (factor === 0) return;
    for (let j = 0; j < size; j++) reduced[to + j] -= factor * reduced[from + j];
    for (let k = 0; k < used; k++) weights[to + k] -= factor * weights[from + k];
  }
}
