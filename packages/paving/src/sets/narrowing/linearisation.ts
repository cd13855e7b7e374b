// An interval Jacobian on a box, in midpoint-radius form.

import { createNarrower, type Formula, type Narrower, sparseJacobian } from "@tightbound/expr-compiler";
import { radiusAbout } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";

/** Makes narrower bounds for a formula than those of its narrower. */
export type Sharpener = (
  formula: Formula<readonly string[]>,
  narrower: Narrower,
) => Pick<Narrower, "enclose">;

export class Linearisation {
  /** The axis of each column. */
  readonly axes: readonly number[];
  /** The entries of row r are those from `starts[r]` to `starts[r + 1]`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly centres: Float64Array;
  readonly radii: Float64Array;
  /** The same entries as pairs of bounds. */
  readonly ranges: Float64Array;
  /** By row: 1 if it is continuous on the box and its entries are finite bounds on all its slopes there. */
  readonly isUsable: Uint8Array;
  /** By entry. */
  readonly doubts: Uint8Array;
  private readonly entries: Pick<Narrower, "enclose">;

  constructor(
    formula: Formula<readonly string[]>,
    rowCount: number,
    axes: readonly number[],
    sharpen?: Sharpener,
  ) {
    const { values, rows, columns } = sparseJacobian(
      formula,
      axes.map((axis) => formula.variables[axis]),
    );
    this.axes = axes;
    this.columns = columns;
    this.starts = new Int32Array(rowCount + 1);
    for (const row of rows) this.starts[row + 1]++;
    for (let row = 0; row < rowCount; row++) this.starts[row + 1] += this.starts[row];
    this.centres = new Float64Array(columns.length);
    this.radii = new Float64Array(columns.length);
    this.isUsable = new Uint8Array(rowCount);
    this.doubts = new Uint8Array(columns.length);
    const narrower = createNarrower(values);
    this.entries = sharpen?.(values, narrower) ?? narrower;
    this.ranges = new Float64Array(2 * columns.length);
  }

  update(box: FlatBox): void {
    const { starts, centres, radii, ranges, doubts, isUsable } = this;
    this.entries.enclose(box, ranges, doubts);
    for (let row = 0; row < isUsable.length; row++) {
      let isSound = starts[row] < starts[row + 1];
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        centres[k] = 0.5 * ranges[2 * k] + 0.5 * ranges[2 * k + 1];
        radii[k] = radiusAbout(centres[k], ranges[2 * k], ranges[2 * k + 1]);
        if (doubts[k] > 1 || !(radii[k] < Infinity)) isSound = false;
      }
      isUsable[row] = isSound ? 1 : 0;
    }
  }

  /** Whether the row was proved to have neither a jump nor a kink. */
  isSmooth(row: number): boolean {
    return this.doubts.subarray(this.starts[row], this.starts[row + 1]).every((doubt) => doubt === 0);
  }
}
