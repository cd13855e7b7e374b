// What users hand to this entry point, checked and turned into plain arrays of intervals.

import { encloseValue } from "@tightbound/expr-compiler";
import { type Interval, InvalidArgumentError, isCommonInterval, type Warning } from "@tightbound/interval";
import { atPlace, describeValue, unusedRanges } from "@tightbound/interval/internal";
import { Matrix, Vector } from "@tightbound/linalg-dense";
import { type BoxLike, isRecord, listNames, type Side } from "../boxes/box.ts";

/** A number is exactly that double, text such as "0.1" or "[0, pi]" is enclosed, and `[lo, hi]` is a range. */
export type Coordinate = Side;

/** A matrix, or its rows. */
export type MatrixLike = Matrix<number> | Matrix<Interval> | readonly (readonly Coordinate[])[];

export function readCoordinate(what: string, value: Coordinate): Interval {
  return atPlace(what, () => encloseValue(value));
}

function listSides(what: string, box: BoxLike): ArrayLike<Coordinate> {
  if (Array.isArray(box) || box instanceof Float64Array) return box;
  if (box instanceof Vector) return box.toArray();
  // A bare { lo, hi } is one interval, and must not pass for a point with two coordinates.
  if (isRecord(box) && !("lo" in box && "hi" in box)) return Object.values(box);
  throw new InvalidArgumentError(
    `${what}: expected coordinates such as [1, "[2, 3]"], got ${describeValue(box)}`,
  );
}

/** The sides of a point or box, in order. They may be empty or unbounded. */
export function readSides(what: string, box: BoxLike, dimension?: number): Interval[] {
  const sides = listSides(what, box);
  if (sides.length !== (dimension ?? (sides.length || 1)))
    throw new InvalidArgumentError(
      `${what}: expected ${dimension ?? "some"} coordinates, got ${sides.length}`,
    );
  return Array.from(sides, (side, axis) => readCoordinate(`${what}[${axis}]`, side));
}

/** A box by name is put in the formula's order. */
export function inOrder(box: BoxLike, variables: readonly string[]): BoxLike {
  if (!isRecord(box)) return box;
  const missing = variables.filter((name) => !Object.hasOwn(box, name));
  if (missing.length > 0) throw new InvalidArgumentError(`the box has no range for ${listNames(missing)}`);
  return variables.map((name) => (box as Readonly<Record<string, Coordinate>>)[name]);
}

export function readRows(what: string, matrix: MatrixLike): Interval[][] {
  const rows: readonly (readonly Coordinate[])[] = matrix instanceof Matrix ? matrix.toArray() : matrix;
  if (!Array.isArray(rows) || rows.length === 0 || !Array.isArray(rows[0]))
    throw new InvalidArgumentError(`${what}: expected a Matrix, or rows such as [[1, 0], [0, 1]]`);
  return Array.from(rows, (row, i) => readSides(`${what}[${i}]`, row, rows[0].length));
}

export function requireBounded(what: string, sides: readonly Interval[]): void {
  const axis = sides.findIndex((side) => !isCommonInterval(side));
  if (axis >= 0)
    throw new InvalidArgumentError(
      `${what}[${axis}]: expected a bounded, non-empty range, got ${sides[axis]}`,
    );
}

/** The names of the axes of a contractor or separator. */
export function requireVariables(variables: readonly string[], dimension: number): void {
  const areNames = Array.isArray(variables) && variables.every((name) => typeof name === "string");
  if (areNames && variables.length === dimension && new Set(variables).size === dimension) return;
  throw new InvalidArgumentError(`variables: expected ${dimension} different names, one for each axis`);
}

/** A warning for each name of a box that the formula does not have. */
export function unusedSides(box: unknown, variables: readonly string[]): readonly Warning[] {
  return unusedRanges(isRecord(box) ? Object.keys(box) : [], variables);
}
