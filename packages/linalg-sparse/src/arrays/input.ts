// Storage from users' indices and values. Everything is checked before anything is built.

import { InvalidArgumentError } from "@tightbound/interval";
import { atPlace, describeValue, refuse, requireChoice } from "@tightbound/interval/internal";
import {
  Dense,
  type ElementKind,
  type ElementTypes,
  type EntryLike,
  type Form,
  IndexError,
  type Promote,
  type Scalar,
  Vector,
} from "@tightbound/linalg-dense";
import { type List, listOf } from "@tightbound/linalg-dense/internal";
import { requireOrigin, requireSize } from "../checks.ts";
import { allocateIndices, type Compressed, type Indices } from "../storage/compressed.ts";
import { compress } from "../storage/coordinates.ts";
import { nonZerosOf, widened } from "../storage/values.ts";
import { type AnyArray, Sparse } from "./sparse.ts";
import type { SparseJSON } from "./text.ts";

/** The element type that an explicit kind K names, or else the narrowest that holds the entries E. */
export type Inferred<E, K> = K extends ElementKind ? ElementTypes[K] : Promote<E>;

/** Entries as three lists of one length. */
export interface TripletLists<E> {
  readonly rows: List<number>;
  readonly columns: List<number>;
  readonly values: List<E>;
}

/** Entries as `[row, column, value]`, or as three lists. */
export type Triplets<E> = Iterable<readonly [number, number, E]> | TripletLists<E>;

/** A list as something to index. */
export function indexable<E>(name: string, list: List<E>): ArrayLike<E> {
  return list instanceof Sparse ? refuse(name, "an array", list) : listOf(name, list);
}

function checkedIndices(
  name: string,
  list: List<number>,
  count: number,
  size: number,
  origin: number,
): Indices {
  const given = indexable(`the ${name} list`, list);
  if (given.length !== count) {
    throw new InvalidArgumentError(
      `expected one ${name} for each of the ${count} values, got ${given.length}`,
    );
  }
  const indices = allocateIndices(size, count);
  for (let k = 0; k < count; k++) {
    const index = given[k];
    if (!(Number.isInteger(index) && index >= origin && index - origin < size)) {
      const range = size === 0 ? "there is none" : `expected ${origin} to ${origin + size - 1}`;
      throw new IndexError(`entry ${k} has ${name} ${describeValue(index)}, but ${range}`);
    }
    indices[k] = index - origin;
  }
  return indices;
}

/** Packed values, for reading only. */
function packedValues(values: List<EntryLike>, kind: ElementKind | undefined): Vector<Scalar> {
  if (values instanceof Vector) return values.convert(kind ?? values.kind);
  if (values instanceof Float64Array && (kind ?? "real") === "real") return Vector.wrap(values);
  return Vector.from(indexable("the values", values), { kind });
}

function listsOf<E>(triplets: Triplets<E>): TripletLists<E> {
  if (typeof triplets !== "object" || triplets === null) {
    throw new InvalidArgumentError(
      `expected triplets or { rows, columns, values }, got ${describeValue(triplets)}`,
    );
  }
  if (!(Symbol.iterator in triplets)) return triplets;
  const lists = { rows: [] as number[], columns: [] as number[], values: [] as E[] };
  for (const triplet of triplets) {
    if (triplet?.length !== 3) {
      throw new InvalidArgumentError(
        `entry ${lists.rows.length} must be [row, column, value], got ${describeValue(triplet)}`,
      );
    }
    lists.rows.push(triplet[0]);
    lists.columns.push(triplet[1]);
    lists.values.push(triplet[2]);
  }
  return lists;
}

/** How given entries are to be read and stored. */
export interface Intake {
  readonly rows: number;
  readonly columns: number;
  readonly byRows: boolean;
  readonly origin: number;
  readonly kind: ElementKind | undefined;
}

function requireIntake(intake: Intake): void {
  requireSize("a size", intake.rows);
  requireSize("a size", intake.columns);
  requireOrigin(intake.origin, intake);
}

/** Storage for a matrix's triplets, with duplicates summed. */
export function compressTriplets(triplets: Triplets<EntryLike>, intake: Intake): Compressed {
  requireIntake(intake);
  const { rows, columns, byRows, origin } = intake;
  const lists = listsOf(triplets);
  const { kind, planes, length } = packedValues(lists.values, intake.kind);
  const i = checkedIndices("row", lists.rows, length, rows, origin);
  const j = checkedIndices("column", lists.columns, length, columns, origin);
  return compress(
    byRows
      ? { kind, planes, lineCount: rows, lineLength: columns, lines: i, indices: j }
      : { kind, planes, lineCount: columns, lineLength: rows, lines: j, indices: i },
  );
}

/** One line of storage for a vector's indices and values, with duplicates summed. */
export function compressLine(
  size: number,
  given: List<number>,
  values: List<EntryLike>,
  { origin, kind: wanted }: Pick<Intake, "origin" | "kind">,
): Compressed {
  requireIntake({ rows: 1, columns: size, byRows: true, origin, kind: wanted });
  const { kind, planes, length } = packedValues(values, wanted);
  const indices = checkedIndices("index", given, length, size, origin);
  return compress({ kind, planes, lineCount: 1, lineLength: size, lines: new Int32Array(length), indices });
}

/** The line of each entry, from the positions at which `lineCount` lines start. Both count from the origin. */
export function linesFromStarts(
  list: List<number>,
  lineCount: number,
  count: number,
  origin: number,
): Float64Array {
  const starts = indexable("the starts", list);
  if (starts.length !== lineCount + 1 || starts[0] !== origin || starts[lineCount] !== count + origin) {
    const got = `${starts.length} from ${describeValue(starts[0])} to ${describeValue(starts[starts.length - 1])}`;
    throw new InvalidArgumentError(
      `expected ${lineCount + 1} starts from ${origin} to ${count + origin}, got ${got}`,
    );
  }
  const lines = new Float64Array(count);
  for (let line = 0; line < lineCount; line++) {
    const end = starts[line + 1];
    if (!(Number.isInteger(end) && end >= starts[line])) {
      throw new InvalidArgumentError(
        `the starts must be integers that never fall, but start ${line + 1} is ${describeValue(end)} after ${starts[line]}`,
      );
    }
    lines.fill(line + origin, starts[line] - origin, end - origin);
  }
  return lines;
}

/** Whether a value is a sparse or dense vector or matrix. */
export function isArray(value: unknown): value is AnyArray {
  return value instanceof Sparse || value instanceof Dense;
}

/** New storage with the entries of a sparse array or the non-zeros of a dense one. */
export function copyEntries(a: AnyArray, byRows: boolean, kind: ElementKind = a.kind): Compressed {
  return a instanceof Sparse ? a.copy(byRows, kind) : widened(nonZerosOf(a, byRows), kind);
}

/** Storage from what `toJSON` wrote: by rows, unless it is a column vector. */
export function decode<F extends Form>(
  json: unknown,
  forms: F[],
): { entries: Compressed; form: F; origin: number } {
  return atPlace("fromJSON", (): { entries: Compressed; form: F; origin: number } => {
    const { form, rows, columns, origin, entries: lists }: SparseJSON = Object(json);
    requireChoice('"form"', form, forms);
    if ((form === "column" && columns !== 1) || (form === "row" && rows !== 1)) {
      throw new InvalidArgumentError(
        `a ${form} vector cannot be ${describeValue(rows)}×${describeValue(columns)}`,
      );
    }
    const values = Vector.fromJSON(lists?.values);
    const intake = { rows, columns, byRows: form !== "column", origin: 0, kind: undefined };
    const entries = compressTriplets({ ...lists, values }, intake);
    requireOrigin(origin, intake);
    return { entries, form: form as F, origin };
  });
}
