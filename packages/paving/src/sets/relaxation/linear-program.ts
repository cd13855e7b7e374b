// Linear constraints on a box, and all that is ever proved from them.
//
// Any multipliers on the rows add them up to one inequality, which every feasible point satisfies (Neumaier and
// Shcherbina, 2004). The simplex method only proposes multipliers, so no fault of its own can lose a point.

import { errorAbove, widenDown, widenUp } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";

export class LinearProgram {
  readonly columnCount: number;
  readonly rowCount: number;
  /** The entries of row r are those from `starts[r]` to `starts[r + 1]`. No row has a column twice. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  /** By entry: the coefficient is some number within the radius of the value. */
  readonly values: Float64Array;
  readonly radii: Float64Array;
  /** Bounds on each row's sum, as pairs. */
  readonly sides: Float64Array;
  readonly box: FlatBox;
  /** By column: the combined coefficient, and the sum of its terms' sizes and that of their radii. */
  private readonly sums: Float64Array;
  private readonly sizes: Float64Array;
  private readonly spreads: Float64Array;

  /** `rows` lists the columns of each row. */
  constructor(columnCount: number, rows: readonly (readonly number[])[]) {
    this.columnCount = columnCount;
    this.rowCount = rows.length;
    this.starts = new Int32Array(rows.length + 1);
    for (const [row, { length }] of rows.entries()) this.starts[row + 1] = this.starts[row] + length;
    this.columns = Int32Array.from(rows.flat());
    this.values = new Float64Array(this.columns.length);
    this.radii = new Float64Array(this.columns.length);
    this.sides = new Float64Array(2 * rows.length);
    this.box = new Float64Array(2 * columnCount);
    this.sums = new Float64Array(columnCount);
    this.sizes = new Float64Array(columnCount);
    this.spreads = new Float64Array(columnCount);
  }

  /** A bound that is NaN is none. */
  setSides(row: number, lo: number, hi: number): void {
    this.sides[2 * row] = lo < Infinity ? lo : -Infinity;
    this.sides[2 * row + 1] = hi > -Infinity ? hi : Infinity;
  }

  /**
   * Narrows the box by the sum of the first `count` rows with their multipliers. False if no point is left.
   *
   * The sum says that Σ dⱼ·xⱼ ≥ β. The greatest value of its left side in the box exceeds β by some gap, and no term
   * can fall short of its own greatest value by more. That bounds an objective, tightens the other columns by their
   * reduced costs, and proves infeasibility where the gap is negative. Overflow gives ∞ or NaN, and then nothing is done.
   */
  narrowBy(rows: Int32Array, multipliers: Float64Array, count: number): boolean {
    const { starts, columns, values, radii, sides, box, sums, sizes, spreads, columnCount } = this;
    for (let j = 0; j < columnCount; j++) {
      sums[j] = sizes[j] = 0;
      spreads[j] = -1;
    }
    let gap = 0;
    let size = 0;
    for (let k = 0; k < count; k++) {
      const row = rows[k];
      const weight = multipliers[k];
      const least = weight * sides[2 * row + (weight > 0 ? 0 : 1)];
      if (!Number.isFinite(least)) continue;
      gap -= least;
      size += Math.abs(least);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        if (values[entry] === 0 && radii[entry] === 0) continue;
        const j = columns[entry];
        const term = weight * values[entry];
        sums[j] += term;
        sizes[j] += Math.abs(term);
        spreads[j] = Math.max(spreads[j], 0) + Math.abs(weight) * radii[entry];
      }
    }

    let termCount = count;
    for (let j = 0; j < columnCount; j++) {
      // No row has this column, so its coefficient is exactly 0.
      if (spreads[j] < 0) continue;
      // A term passes through `count` roundings at most. The rest cover this line and the two ends of the coefficient.
      const radius = spreads[j] + errorAbove(sizes[j] + spreads[j], count + 6);
      const lo = sums[j] - radius;
      const hi = sums[j] + radius;
      spreads[j] = radius;
      const atLower = box[2 * j] * (box[2 * j] > 0 ? hi : lo);
      const atUpper = box[2 * j + 1] * (box[2 * j + 1] > 0 ? hi : lo);
      const greatest = Math.max(atLower, atUpper);
      gap += greatest;
      size += Math.abs(greatest);
      termCount++;
    }
    gap += errorAbove(size, termCount + 2);
    if (!(gap < Infinity)) return true;
    return gap >= 0 && this.narrowByGap(gap);
  }

  /** A column whose coefficient has a size of at least d > 0 lies within gap/d of the end where its term is greatest. */
  private narrowByGap(gap: number): boolean {
    const { box, sums, spreads } = this;
    for (let j = 0; j < sums.length; j++) {
      const least = Math.abs(sums[j]) - spreads[j];
      if (spreads[j] < 0 || !(gap < least * (box[2 * j + 1] - box[2 * j]))) continue;
      const reach = widenUp(gap / least);
      if (sums[j] > 0) {
        const lo = widenDown(box[2 * j + 1] - reach);
        if (lo > box[2 * j]) box[2 * j] = lo;
      } else {
        const hi = widenUp(box[2 * j] + reach);
        if (hi < box[2 * j + 1]) box[2 * j + 1] = hi;
      }
    }
    return true;
  }
}
