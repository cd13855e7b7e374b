// Boxes as users write them, and as hot code holds them.

import { encloseValue, type Value } from "@tightbound/expr-compiler";
import {
  type Interval,
  type IntervalLike,
  InvalidArgumentError,
  InvalidTextError,
  interval,
  isEmpty,
  LimitError,
  TightboundError,
} from "@tightbound/interval";
import { describeValue, readRange, requireArray } from "@tightbound/interval/internal";
import { Vector } from "@tightbound/linalg-dense";

/** An interval for each variable. */
export type Box = Readonly<Record<string, Interval>>;

/**
 * A box by name, as in `{ x: interval(0, 1), y: "[0, 2*pi]", z: [0, 1] }`, or by position, as a vector or an array.
 * Text is enclosed.
 */
export type BoxLike = Readonly<Record<string, Side>> | readonly Side[] | Vector<Interval> | Vector<number>;

/** `[lo₀, hi₀, lo₁, hi₁, …]`: closed, never empty, perhaps unbounded or of no width. */
export type FlatBox = Float64Array;

export interface NamedBox {
  readonly variables: readonly string[];
  readonly bounds: FlatBox;
}

/** An interval, a number, text, or the two ends as `[lo, hi]`. */
export type Side = IntervalLike | string | readonly [lo: IntervalLike | string, hi: IntervalLike | string];

export function isPair(side: unknown): side is Extract<Side, readonly unknown[]> {
  return Array.isArray(side);
}

function encloseSide(name: string, side: Side, mayBeEmpty = false): Interval {
  try {
    const enclosure = isPair(side) ? readRange(side, encloseValue) : encloseValue(side as Value);
    if (!mayBeEmpty && isEmpty(enclosure))
      throw new InvalidArgumentError("expected at least one point, got the empty set");
    return enclosure;
  } catch (error) {
    if (!(error instanceof TightboundError) || error instanceof LimitError) throw error;
    const Refusal = typeof side === "string" ? InvalidTextError : InvalidArgumentError;
    throw Object.assign(new Refusal(`the range of ${name}: ${error.message}`), { cause: error });
  }
}

/** Some of the names, for a message. */
export function listNames(names: readonly string[]): string {
  return names.length > 12 ? `${names.slice(0, 12).join(", ")}, …` : names.join(", ");
}

export function areSameNames(names: readonly string[], others: readonly string[] | undefined): boolean {
  return names.length === others?.length && names.every((name, axis) => name === others[axis]);
}

function sidesOf(box: BoxLike, variables?: readonly string[]): [readonly string[], readonly Side[]] {
  if (box instanceof Vector || Array.isArray(box)) {
    const sides: Side[] = Array.from(box instanceof Vector ? (box.toArray() as Side[]) : box);
    if (variables === undefined) return [sides.map((_, axis) => `x${axis}`), sides];
    if (sides.length === variables.length) return [variables, sides];
    throw new InvalidArgumentError(
      `expected a box of ${variables.length} sides (${listNames(variables)}), got ${sides.length}`,
    );
  }
  if (Object.prototype.toString.call(box) !== "[object Object]") {
    throw new InvalidArgumentError(`expected a box such as { x: "[0, 1]" }, got ${describeValue(box)}`);
  }
  const given = new Map<string, Side>(Object.entries(box));
  if (variables === undefined) return [[...given.keys()], [...given.values()]];
  const missing = variables.filter((name) => !given.has(name));
  if (missing.length > 0) throw new InvalidArgumentError(`the box has no range for ${listNames(missing)}`);
  const known = new Set(variables);
  const extra = [...given.keys()].filter((name) => !known.has(name));
  if (extra.length > 0) {
    throw new InvalidArgumentError(`expected a box in ${listNames(variables)}, got ${listNames(extra)} too`);
  }
  return [variables, variables.map((name) => given.get(name) as Side)];
}

/** Whether a value is an object literal, as a box by name is. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/**
 * Checks and flattens a box. With `variables` it must have exactly those, and comes in their order. Without,
 * the sides of a vector or array are named x0, x1, …. An empty side is refused.
 */
export function readBox(box: BoxLike, variables?: readonly string[]): NamedBox {
  const [names, sides] = sidesOf(box, variables);
  if (names.length === 0)
    throw new InvalidArgumentError("expected a box with at least one variable, got none");
  const bounds = new Float64Array(2 * names.length);
  for (const [axis, name] of names.entries()) {
    const { lo, hi } = encloseSide(name, sides[axis]);
    // Adding 0 turns −0 into +0, so that equal boxes have equal bits.
    bounds[2 * axis] = lo + 0;
    bounds[2 * axis + 1] = hi + 0;
  }
  return { variables: names, bounds };
}

/**
 * A box by name, of any box, such as a `Box` of `@tightbound/linalg-dense`. With `variables` it must have exactly
 * those. Without, the sides of a vector or array are named x0, x1, …. An empty side stays empty.
 */
export function toNamedBox(box: BoxLike, variables?: readonly string[]): Box {
  const [names, sides] = checkedSides(box, variables);
  return Object.fromEntries(names.map((name, axis) => [name, sides[axis]]));
}

/** A `Box` of `@tightbound/linalg-dense`, with the sides in the order of `variables`, or else in their own. */
export function toVectorBox(box: BoxLike, variables?: readonly string[]): Vector<Interval> {
  return Vector.from(checkedSides(box, variables)[1], { kind: "interval" });
}

function checkedSides(box: BoxLike, variables?: readonly string[]): [readonly string[], Interval[]] {
  // This refuses what is no list, and a name that stands twice.
  if (variables !== undefined) axesOf(requireArray("variables", variables), variables);
  const [names, sides] = sidesOf(box, variables);
  return [names, names.map((name, axis) => encloseSide(name, sides[axis], true))];
}

/** The record of the box at `offset`. `fromEntries` defines own properties, so `__proto__` is a name like any other. */
export function toBox(variables: readonly string[], bounds: ArrayLike<number>, offset = 0): Box {
  return Object.fromEntries(
    variables.map((name, axis) => [name, interval(bounds[offset + 2 * axis], bounds[offset + 2 * axis + 1])]),
  );
}

/** The axes of some of the variables, each named once. */
export function axesOf(variables: readonly string[], chosen: readonly string[]): number[] {
  if (!Array.isArray(chosen) || chosen.length === 0) {
    throw new InvalidArgumentError(`expected an array with some of the variables ${listNames(variables)}`);
  }
  const remaining = new Map(variables.map((name, axis) => [name, axis]));
  return chosen.map((name) => {
    const axis = remaining.get(name);
    if (axis !== undefined && remaining.delete(name)) return axis;
    const fault = variables.includes(name) ? "is named twice" : `is not one of ${listNames(variables)}`;
    throw new InvalidArgumentError(`the variable ${name} ${fault}`);
  });
}

/** Bounds that any `growHull` replaces. */
export function emptyHulls(dimension: number, count = 1): Float64Array {
  const hulls = new Float64Array(2 * dimension * count);
  for (let k = 0; k < hulls.length; k++) hulls[k] = k & 1 ? -Infinity : Infinity;
  return hulls;
}

/** Widens the box at `offset` in `hulls` to hold `box`. */
export function growHull(hulls: Float64Array, box: FlatBox, offset = 0): void {
  for (let k = 0; k < box.length; k += 2) {
    if (box[k] < hulls[offset + k]) hulls[offset + k] = box[k];
    if (box[k + 1] > hulls[offset + k + 1]) hulls[offset + k + 1] = box[k + 1];
  }
}
