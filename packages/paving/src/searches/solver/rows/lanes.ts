// Boxes of many rows side by side, and the formulas that run on all of them at once.

import { concatenate, entry, type Formula, gradient, type InspectedColumn } from "@tightbound/expr-compiler";
import { withPlainDensities } from "@tightbound/expr-compiler/internal";
import { type Interval, type IntervalColumn, interval } from "@tightbound/interval";
import { centreOf } from "../../../boxes/sides.ts";
import type { Problem } from "../problem.ts";

/** The most lanes in one call. Their planes then stay in the cache. */
export const MAX_LANES = 4096;

export function planes(count: number, length: number = MAX_LANES): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}

/** Sets each entry to its own place. */
export function numberLanes(places: Int32Array, count: number): void {
  for (let lane = 0; lane < count; lane++) places[lane] = lane;
}

/** Moves each point that is not in its side to the middle of that. */
export function centreStrays(points: Float64Array, lo: Float64Array, hi: Float64Array, count: number): void {
  for (let lane = 0; lane < count; lane++)
    if (!(lo[lane] <= points[lane] && points[lane] <= hi[lane])) points[lane] = centreOf(lo[lane], hi[lane]);
}

/** Each lane is a row of the table, with a box of the unknowns. */
export class Lanes {
  count = 0;
  readonly rows: Int32Array;
  /** By unknown, and then by lane. */
  readonly lo: readonly Float64Array[];
  readonly hi: readonly Float64Array[];

  constructor(size: number, capacity: number) {
    this.rows = new Int32Array(capacity);
    this.lo = planes(size, capacity);
    this.hi = planes(size, capacity);
  }

  /** Appends a copy of another's lane, and returns its place. */
  copy(from: Lanes, lane: number): number {
    const { count, lo, hi } = this;
    this.rows[count] = from.rows[lane];
    for (let j = 0; j < lo.length; j++) {
      lo[j][count] = from.lo[j][lane];
      hi[j][count] = from.hi[j][lane];
    }
    return this.count++;
  }
}

/** The parameters that differ from row to row, by axis. */
export type Cells = ReadonlyMap<number, IntervalColumn>;

function inspectedPlanes(count: number): InspectedColumn[] {
  return Array.from({ length: count }, () => {
    const [lo, hi] = planes(2);
    return { lo, hi, defined: new Uint8Array(MAX_LANES), continuous: new Uint8Array(MAX_LANES) };
  });
}

/** Every call overwrites the first `count` entries of its results, and reads nothing that an earlier one left. */
export class LaneFormulas {
  /** On boxes: every relation, and the slopes of the equations by rows. */
  readonly ranges: readonly InspectedColumn[];
  readonly slopes: readonly InspectedColumn[];
  /** At centres: the equations. */
  readonly residuals: readonly InspectedColumn[];
  /** In floating point: the equations, and their Jacobian by rows. */
  readonly values: readonly Float64Array[];
  readonly derivatives: readonly Float64Array[];
  readonly #unknowns: readonly number[];
  /** By axis: the side of a parameter that all rows share. */
  readonly #shared: readonly Interval[];
  readonly #onBoxes: Formula<readonly string[]>;
  readonly #slopesOnly: Formula<readonly string[]>;
  readonly #atCentres: Formula<readonly string[]>;
  readonly #atPoints: Formula<readonly string[]>;
  /** By axis: the cells of the lanes at work. */
  readonly #gathered: IntervalColumn[] = [];

  constructor({ system, variables, unknowns, outer }: Problem, equations: readonly number[]) {
    const { formula, relations } = system.constraints;
    const names = unknowns.map((axis) => variables[axis]);
    const sides = equations.map((row) => entry(formula, row));
    const gradients = sides.map((side) => gradient(side, names));
    this.#unknowns = unknowns;
    this.#shared = variables.map((_, axis) => interval(outer[2 * axis], outer[2 * axis + 1]));
    this.#onBoxes = withPlainDensities(concatenate([formula, ...gradients], { variables }));
    this.#slopesOnly = withPlainDensities(concatenate(gradients, { variables }));
    this.#atCentres = concatenate(sides, { variables });
    this.#atPoints = withPlainDensities(concatenate([...sides, ...gradients], { variables }));
    const size = unknowns.length;
    this.ranges = inspectedPlanes(relations.length);
    this.slopes = inspectedPlanes(size * size);
    this.residuals = inspectedPlanes(size);
    this.values = planes(size);
    this.derivatives = planes(size * size);
  }

  encloseBoxes(cells: Cells, { rows, count, lo, hi }: Lanes): void {
    const inputs = this.#inputs(cells, rows, count, lo, hi);
    this.#onBoxes.inspectMany(inputs, { rows: count, out: cut([...this.ranges, ...this.slopes], count) });
  }

  /** With `tight`, exact arithmetic stays exact. */
  encloseCentres(
    cells: Cells,
    { rows, count }: Lanes,
    centres: readonly Float64Array[],
    tight: boolean,
  ): void {
    const inputs = this.#inputs(cells, rows, count, centres, centres);
    this.#atCentres.inspectMany(inputs, { rows: count, out: cut(this.residuals, count), tight });
  }

  /** The bounds of the slopes and the residuals alone, where those are known to be defined. */
  encloseDefined(cells: Cells, { rows, count, lo, hi }: Lanes, centres: readonly Float64Array[]): void {
    const inputs = this.#inputs(cells, rows, count, lo, hi);
    this.#slopesOnly.encloseMany(inputs, { rows: count, out: cut(this.slopes, count) });
    for (const [j, axis] of this.#unknowns.entries())
      inputs[axis] = { lo: centres[j].subarray(0, count), hi: centres[j].subarray(0, count) };
    this.#atCentres.encloseMany(inputs, { rows: count, out: cut(this.residuals, count), tight: true });
  }

  evaluate(cells: Cells, rows: Int32Array, count: number, points: readonly Float64Array[]): void {
    const inputs = this.#shared.map(({ lo, hi }): number | Float64Array => centreOf(lo, hi));
    for (const [j, axis] of this.#unknowns.entries()) inputs[axis] = points[j].subarray(0, count);
    for (const [axis, { lo, hi }] of cells) {
      inputs[axis] = gatherMiddles(lo, hi, rows, this.#roomFor(axis, count).lo);
    }
    const out = [...this.values, ...this.derivatives].map((plane) => plane.subarray(0, count));
    this.#atPoints.evaluateMany(inputs, { rows: count, out });
  }

  #inputs(
    cells: Cells,
    rows: Int32Array,
    count: number,
    lo: readonly Float64Array[],
    hi: readonly Float64Array[],
  ): (Interval | IntervalColumn)[] {
    const inputs: (Interval | IntervalColumn)[] = [...this.#shared];
    for (const [j, axis] of this.#unknowns.entries())
      inputs[axis] = { lo: lo[j].subarray(0, count), hi: hi[j].subarray(0, count) };
    for (const [axis, column] of cells) {
      const room = this.#roomFor(axis, count);
      const lower = gather(column.lo, rows, room.lo);
      inputs[axis] = { lo: lower, hi: column.hi === column.lo ? lower : gather(column.hi, rows, room.hi) };
    }
    return inputs;
  }

  #roomFor(axis: number, count: number): IntervalColumn {
    this.#gathered[axis] ??= { lo: new Float64Array(MAX_LANES), hi: new Float64Array(MAX_LANES) };
    const { lo, hi } = this.#gathered[axis];
    return { lo: lo.subarray(0, count), hi: hi.subarray(0, count) };
  }
}

function gather(plane: Float64Array, rows: Int32Array, out: Float64Array): Float64Array {
  for (let lane = 0; lane < out.length; lane++) out[lane] = plane[rows[lane]];
  return out;
}

function gatherMiddles(
  lo: Float64Array,
  hi: Float64Array,
  rows: Int32Array,
  out: Float64Array,
): Float64Array {
  for (let lane = 0; lane < out.length; lane++) out[lane] = 0.5 * lo[rows[lane]] + 0.5 * hi[rows[lane]];
  return out;
}

function cut(columns: readonly InspectedColumn[], count: number): InspectedColumn[] {
  return columns.map(({ lo, hi, defined, continuous }) => ({
    lo: lo.subarray(0, count),
    hi: hi.subarray(0, count),
    defined: defined.subarray(0, count),
    continuous: continuous.subarray(0, count),
  }));
}
