import type { Vectors } from "./basis.ts";
import type { LinearProgram } from "./linear-program.ts";

/** A smaller coefficient in a row of length 1 is left out. */
const NEGLIGIBLE = 1e-13;
/** Each side is eased by this share of the terms' sizes, so that rounding does not make the rows contradict. */
const ROUNDING_ALLOWANCE = 1e-15;

/**
 * A floating-point copy of a linear program, on the cube [−1, 1]ⁿ and with rows of length 1. Its constraints are the
 * columns' own bounds and then the rows. Each has two finite sides, since the cube bounds every sum.
 */
export class ScaledProgram implements Vectors {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
  /** By constraint. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** By constraint: what its row was multiplied by. */
  readonly scales: Float64Array;
  /** By column. One that is unbounded has the radius 0, and its terms have moved into the sides. */
  readonly centres: Float64Array;
  readonly radii: Float64Array;
  /** The first `cuttingCount` are the constraints of the rows that cut the cube. The others have no entries. */
  readonly cutting: Int32Array;
  cuttingCount = 0;
  private readonly program: LinearProgram;

  constructor(program: LinearProgram) {
    const { columnCount, rowCount } = program;
    this.program = program;
    this.starts = new Int32Array(columnCount + rowCount + 1);
    this.indices = new Int32Array(columnCount + program.columns.length);
    this.values = new Float64Array(this.indices.length).fill(1);
    this.lower = new Float64Array(columnCount + rowCount).fill(-1);
    this.upper = new Float64Array(columnCount + rowCount).fill(1);
    this.scales = new Float64Array(columnCount + rowCount);
    this.centres = new Float64Array(columnCount);
    this.radii = new Float64Array(columnCount);
    this.cutting = new Int32Array(rowCount);
    for (let column = 0; column < columnCount; column++) {
      this.indices[column] = column;
      this.starts[column + 1] = column + 1;
    }
  }

  get entryCount(): number {
    return this.starts[this.starts.length - 1];
  }

  update(): void {
    const { box, columnCount, rowCount } = this.program;
    for (let column = 0; column < columnCount; column++) {
      const radius = 0.5 * box[2 * column + 1] - 0.5 * box[2 * column];
      this.radii[column] = radius < Infinity ? radius : 0;
      this.centres[column] = radius < Infinity ? box[2 * column] + radius : NaN;
    }
    this.cuttingCount = 0;
    for (let row = 0; row < rowCount; row++) {
      const constraint = columnCount + row;
      this.starts[constraint + 1] = this.starts[constraint];
      if (this.addRow(row, constraint)) this.cutting[this.cuttingCount++] = constraint;
    }
  }

  private addRow(row: number, constraint: number): boolean {
    const { program, centres, radii, indices, values } = this;
    const { starts, columns, box, sides } = program;
    let lo = sides[2 * row];
    let hi = sides[2 * row + 1];
    if (lo === -Infinity && hi === Infinity) return false;
    let reach = 0;
    let ease = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = columns[entry];
      const value = program.values[entry];
      if (!Number.isNaN(centres[column])) {
        lo -= value * centres[column];
        hi -= value * centres[column];
        reach += Math.abs(value) * radii[column];
        const spread = program.radii[entry] + ROUNDING_ALLOWANCE * Math.abs(value);
        ease += spread * (Math.abs(centres[column]) + radii[column]);
      } else if (value !== 0) {
        lo -= value * box[2 * column + (value > 0 ? 1 : 0)];
        hi -= value * box[2 * column + (value > 0 ? 0 : 1)];
      }
    }
    lo = (lo - ease) / reach;
    hi = (hi + ease) / reach;
    if (!(reach > 0 && (lo > -1 || hi < 1) && lo <= hi)) return false;

    const first = this.starts[constraint];
    let end = first;
    let squares = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const value = (program.values[entry] * radii[columns[entry]]) / reach;
      if (!(Math.abs(value) > NEGLIGIBLE)) continue;
      indices[end] = columns[entry];
      values[end++] = value;
      squares += value * value;
    }
    if (end === first) return false;
    const scale = 1 / Math.sqrt(squares);
    for (let entry = first; entry < end; entry++) values[entry] *= scale;
    this.starts[constraint + 1] = end;
    // A side far outside the cube still contradicts it when it has been brought nearer.
    this.lower[constraint] = scale * Math.min(Math.max(lo, -1), 2);
    this.upper[constraint] = scale * Math.max(Math.min(hi, 1), -2);
    this.scales[constraint] = scale / reach;
    return true;
  }
}
