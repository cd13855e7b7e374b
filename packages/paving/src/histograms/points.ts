// Points as users give them, and packed row by row.

import { InvalidArgumentError, type PackedColumn } from "@tightbound/interval";
import { packedPlanes, refuse, requireRecord } from "@tightbound/interval/internal";
import { listNames } from "../boxes/box.ts";

/** Columns by name, or an array of rows. The columns of rows are the histogram's, or else x0, x1, …. */
export type Points = Readonly<Record<string, ArrayLike<number>>> | readonly ArrayLike<number>[];

/** `Points` whose columns may also be typed arrays of any kind, or Arrow columns. The nearest doubles are used. */
export type PackedPoints = Points | Readonly<Record<string, ArrayLike<number> | PackedColumn>>;

/** Coordinates by name, or in the order of the variables. */
export type Point = Readonly<Record<string, number>> | ArrayLike<number>;

function isList(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isCoordinate(value: unknown): value is number {
  return typeof value === "number" && !Number.isNaN(value);
}

export function variablesOf(points: PackedPoints): string[] {
  if (!isList(points)) return Object.keys(requireRecord("the points", points));
  if (!isList(points[0])) refuse("the points", "rows such as [[1, 2]] or columns such as { x: [1] }", points);
  return Array.from(points[0], (_, axis) => `x${axis}`);
}

export function readPoint(point: Point, variables: readonly string[], name = "the point"): number[] {
  if (!isList(point)) requireRecord(name, point);
  else if (point.length !== variables.length)
    throw new InvalidArgumentError(`${name} must have ${variables.length} coordinates, got ${point.length}`);
  return variables.map((variable, axis) => {
    const value = isList(point) ? point[axis] : point[variable];
    return isCoordinate(value) ? value : refuse(`${variable} of ${name}`, "a number", value);
  });
}

/** A packed copy. Columns that are not among the variables are ignored. */
export function readPoints(points: PackedPoints, variables: readonly string[]): Float64Array {
  const dimension = variables.length;
  if (Array.isArray(points)) {
    const rows = new Float64Array(points.length * dimension);
    for (const [k, row] of points.entries()) rows.set(readPoint(row, variables, `row ${k}`), k * dimension);
    return rows;
  }
  const named = requireRecord("the points", points) as Record<string, ArrayLike<number>>;
  const count = named[variables[0]]?.length;
  const columns = variables.map((name) => {
    if (!Object.hasOwn(named, name))
      throw new InvalidArgumentError(`expected a column ${name}, got ${listNames(Object.keys(named))}`);
    const column = packedPlanes(named[name])?.value ?? named[name];
    if (!isList(column)) refuse(`column ${name}`, "an array of numbers", column);
    if (named[name].length !== count) refuse(`the length of column ${name}`, `${count}`, named[name].length);
    return column;
  });
  const rows = new Float64Array(count * dimension);
  for (const [axis, name] of variables.entries()) {
    const column = columns[axis];
    for (let k = 0; k < count; k++) {
      const value = column[k];
      if (!isCoordinate(value)) refuse(`${name} of row ${k}`, "a number", value);
      rows[k * dimension + axis] = value;
    }
  }
  return rows;
}

export function columnOf(rows: Float64Array, dimension: number, axis: number): Float64Array {
  return new Float64Array(rows.length / dimension).map((_, row) => rows[row * dimension + axis]);
}
