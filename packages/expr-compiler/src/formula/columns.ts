// The inputs and outputs of a batch, checked and put in the form that the back ends take.

import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import {
  describeValue,
  exactPlanes,
  type NumberPlanes,
  packedPlanes,
  requireInteger,
} from "@tightbound/interval/internal";
import type { BatchInput, Bindings, IntervalColumn, MayWarn, Value } from "../types.ts";
import { bind } from "./bindings.ts";
import type { Program } from "./program.ts";
import { encloseValue, pointOf } from "./values.ts";

/** A column, or with `isShared` the one value of all rows. */
interface Input extends IntervalColumn {
  readonly isShared?: true;
}

export interface Batch {
  readonly inputs: readonly IntervalColumn[];
  readonly rows: number;
}

/** Undefined for what is no column. */
function readColumn(input: unknown): NumberPlanes | undefined {
  if (!Array.isArray(input)) return packedPlanes(input);
  // A conversion would turn null into 0, and round the exact text "0.1".
  const plane = Float64Array.from(input, (entry, row) => {
    if (typeof entry === "number") return entry;
    throw new InvalidArgumentError(`a column holds numbers, but row ${row} is ${describeValue(entry)}`);
  });
  return exactPlanes(plane);
}

function readPoints(input: BatchInput): Input {
  if (readColumn((input as IntervalColumn | undefined)?.lo)) {
    throw new InvalidArgumentError("expected a column of points; a column of intervals is for encloseMany");
  }
  const column = readColumn(input);
  const plane = column?.value ?? Float64Array.of(pointOf(input as Value));
  return column ? { lo: plane, hi: plane } : { lo: plane, hi: plane, isShared: true };
}

function readIntervals(input: BatchInput): Input {
  const column = readColumn(input);
  if (column) return { lo: column.lo, hi: column.hi };
  const ends = input as IntervalColumn | undefined;
  const [lower, upper] = [readColumn(ends?.lo)?.lo, readColumn(ends?.hi)?.hi];
  if (lower && upper) {
    if (lower.length === upper.length) return { lo: lower, hi: upper };
    throw new InvalidArgumentError(`lo has ${lower.length} rows, but hi has ${upper.length}`);
  }
  const { lo, hi } = encloseValue(input as Value);
  return { lo: Float64Array.of(lo), hi: Float64Array.of(hi), isShared: true };
}

/** A column of points has the same array as both planes. */
export function readBatch(
  program: Program,
  columns: Bindings<BatchInput>,
  kind: "points" | "intervals",
  statedRows: number | undefined,
): Batch {
  if (statedRows !== undefined) requireInteger("rows", statedRows);
  const inputs = bind(program, columns, kind === "points" ? readPoints : readIntervals);
  const first = inputs.findIndex(({ isShared }) => !isShared);
  const rows = statedRows ?? inputs[first]?.lo.length ?? 1;
  const odd = inputs.findIndex(({ lo, isShared }) => !isShared && lo.length !== rows);
  if (odd < 0) return { inputs, rows };
  const { variables } = program.graph;
  const expected = statedRows === undefined ? `${variables[first]} has ${rows}` : `rows is ${rows}`;
  throw new InvalidArgumentError(
    `the column ${variables[odd]} has ${inputs[odd].lo.length} rows, but ${expected}`,
  );
}

export function withWarnings(column: IntervalColumn, warnings: readonly Warning[]): IntervalColumn & MayWarn {
  return warnings.length > 0 ? { ...column, warnings } : column;
}

/** The entries of `out` by rows, one for each formula. */
export function listOutputs<T>({ shape, roots }: Program, out: unknown): T[] {
  const list = [out].flat(shape.length);
  if (list.length === roots.length) return list as T[];
  throw new InvalidArgumentError(`out must have one entry for each of the ${roots.length} formulas`);
}

/** Checks arrays that the caller wants filled. One that overlapped another would spoil rows not yet read. */
export function checkOutputs(
  { inputs, rows }: Batch,
  planes: readonly unknown[],
  flags: readonly unknown[],
): void {
  const arePlanes = planes.every((plane) => plane instanceof Float64Array && plane.length === rows);
  if (!arePlanes || !flags.every((flag) => flag instanceof Uint8Array && flag.length === rows)) {
    throw new InvalidArgumentError(`out must be laid out like the result, in typed arrays of length ${rows}`);
  }
  const taken = new Map<ArrayBufferLike, ArrayBufferView[]>();
  const neighbours = ({ buffer }: ArrayBufferView): ArrayBufferView[] => {
    if (!taken.has(buffer)) taken.set(buffer, []);
    return taken.get(buffer) as ArrayBufferView[];
  };
  for (const plane of inputs.flatMap(({ lo, hi }) => [lo, hi])) neighbours(plane).push(plane);
  for (const view of [...planes, ...flags] as ArrayBufferView[]) {
    const overlaps = ({ byteOffset, byteLength }: ArrayBufferView): boolean =>
      byteOffset < view.byteOffset + view.byteLength && view.byteOffset < byteOffset + byteLength;
    if (neighbours(view).some(overlaps))
      throw new InvalidArgumentError("out must overlap neither the input nor itself");
    neighbours(view).push(view);
  }
}
