// Measurements as they were given, checked and turned into planes.

import {
  type Interval,
  type IntervalColumn,
  InvalidArgumentError,
  interval,
  mid,
  nextUp,
  type PackedColumn,
  parseInterval,
  TightboundError,
} from "@tightbound/interval";
import { packedPlanes, refuse, requireList, requireObject } from "@tightbound/interval/internal";
import { DataError } from "../errors.ts";

/** The nearest doubles, and bounds on the numbers as they were written. */
export interface EnclosedColumn extends IntervalColumn {
  readonly value: Float64Array;
}

/** A number is exactly that double. Text is exact too: "0.1" is one tenth, and a measured "2±0.1" an interval. */
export type Column = ArrayLike<number | string> | EnclosedColumn;

/** Measurements y at places x, in any order. */
export interface Data {
  readonly x: Column;
  readonly y: Column;
  /** What each squared residual is multiplied by. */
  readonly weights?: ArrayLike<number>;
  /** Standard deviations σ of y, in place of the weights 1/σ². */
  readonly uncertainties?: ArrayLike<number>;
  /** Where each point stands in its file. Messages then name lines, not indices. */
  readonly lines?: ArrayLike<number>;
}

/** Data whose columns may also be typed arrays of any kind, or Arrow columns. */
export type Packed<Plain> = {
  readonly [Name in keyof Plain]: Name extends "lines" | "times"
    ? Plain[Name]
    : Name extends "predictors"
      ? Packed<Plain[Name]>
      : Plain[Name] | PackedColumn;
};

/** "line 7" or "index 5". */
export type Place = (index: number) => string;

export interface Samples {
  readonly x: EnclosedColumn;
  readonly y: EnclosedColumn;
  readonly weights?: Float64Array;
  readonly place: Place;
}

export function placeIn(lines: ArrayLike<number> | undefined): Place {
  return (index) => (lines ? `line ${lines[index]}` : `index ${index}`);
}

function enclosed(name: string, cells: ArrayLike<number | string>, place: Place): EnclosedColumn {
  requireList(name, cells);
  const [value, lo, hi] = [0, 1, 2].map(() => new Float64Array(cells.length));
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at];
    if (typeof cell !== "string") {
      value[at] = lo[at] = hi[at] = typeof cell === "number" ? cell : NaN;
      continue;
    }
    try {
      const bounds = parseInterval(cell);
      [lo[at], hi[at], value[at]] = [bounds.lo, bounds.hi, Number(cell) || mid(bounds)];
    } catch (error) {
      if (!(error instanceof TightboundError)) throw error;
      throw new DataError("INVALID_DATA", `${place(at)}, ${name}: ${error.message}`);
    }
  }
  return { value, lo, hi };
}

/** A column of finite measurements, each of which may be an interval. */
export function readColumn(name: string, source: Column, place: Place, length?: number): EnclosedColumn {
  requireObject(name, source);
  const column = packedPlanes(source) ?? ("value" in source ? source : enclosed(name, source, place));
  const { value, lo, hi } = column;
  requireList(name, value);
  if (length !== undefined && value.length !== length)
    refuse(name, `${length} values, as x has`, value.length);
  for (let at = 0; at < value.length; at++) {
    if (!(-Infinity < lo[at] && lo[at] <= value[at] && value[at] <= hi[at] && hi[at] < Infinity))
      throw new DataError("INVALID_DATA", `${place(at)}: ${name} is not a finite number`);
  }
  return column;
}

/** A column of places, which must be numbers: no method here models an uncertainty in them. */
export function readCoordinate(name: string, source: Column, place: Place, length?: number): EnclosedColumn {
  const column = readColumn(name, source, place, length);
  const { lo, hi } = column;
  const wide = lo === hi ? -1 : lo.findIndex((least, at) => hi[at] > nextUp(least));
  if (wide < 0) return column;
  throw new DataError(
    "INVALID_DATA",
    `${place(wide)}: ${name} is an interval; only the measured value may be one`,
  );
}

/** The least interval that holds a column as written. */
export function rangeOf({ lo, hi }: EnclosedColumn): Interval {
  let least = lo[0];
  let most = hi[0];
  for (let at = 1; at < lo.length; at++) {
    if (lo[at] < least) least = lo[at];
    if (hi[at] > most) most = hi[at];
  }
  return interval(least, most);
}

function readWeights(
  { weights, uncertainties }: Data,
  length: number,
  place: Place,
): Float64Array | undefined {
  if (weights && uncertainties) throw new InvalidArgumentError("give weights or uncertainties, not both");
  const given = weights ?? uncertainties;
  if (given === undefined) return undefined;
  const name = weights ? "weight" : "uncertainty";
  return readColumn(name, given, place, length).value.map((value, at) => {
    const weight = weights ? value : 1 / value / value;
    if (value > 0 && weight > 1e-200 && weight < 1e200) return weight;
    const expected = value > 0 ? "is too far from 1; change its unit" : "must be above 0";
    throw new DataError("INVALID_DATA", `${place(at)}: the ${name} ${value} ${expected}`);
  });
}

export function readSamples(data: Data): Samples {
  requireObject("data", data);
  const place = placeIn(data.lines);
  const x = readCoordinate("x", data.x, place);
  const { length } = x.value;
  return { x, y: readColumn("y", data.y, place, length), weights: readWeights(data, length, place), place };
}
