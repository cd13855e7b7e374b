import { isMapCall } from "../arguments/map-call.ts";
import { describeValue, InvalidIntervalError } from "../errors.ts";
import { plainBounds } from "../float/decimal-digits.ts";
import { INSPECT } from "../inspect.ts";

/**
 * The closed set of reals from `lo` to `hi`.
 *
 * Either lo ≤ hi, with lo < ∞ and hi > −∞, or the set is empty and stored as lo = ∞, hi = −∞.
 * An infinite bound means "unbounded": infinity itself is never a member. A zero bound is +0.
 */
export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

/** What operations take. A number stands for exactly that double; for a decimal, use `parseInterval`. */
export type IntervalLike = Interval | number;

/** The bounds of an interval, each exactly that double. The constructors and converters take one. */
export type BoundPair = readonly [lo: number, hi: number];

/** One interval for each row. NaN bounds mean empty. */
export interface IntervalColumn {
  readonly lo: Float64Array;
  readonly hi: Float64Array;
}

/** An interval as `JSON.stringify` writes it. The empty set is `null`. */
export type IntervalJSON = { lo: number | "-Infinity"; hi: number | "Infinity" } | null;

class DoubleInterval implements Interval {
  // `declare` keeps the fields from starting as undefined, so that the engine stores them as doubles.
  declare readonly lo: number;
  declare readonly hi: number;

  constructor(lo: number, hi: number) {
    this.lo = lo;
    this.hi = hi;
  }

  toString(): string {
    return plainBounds(this.lo, this.hi);
  }

  toJSON(): IntervalJSON {
    const { lo, hi } = this;
    if (lo > hi) return null;
    return { lo: lo === -Infinity ? "-Infinity" : lo, hi: hi === Infinity ? "Infinity" : hi };
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/** The empty set. */
export const EMPTY: Interval = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ bounds(Infinity, -Infinity));

/** The whole real line. */
export const ENTIRE: Interval = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ bounds(-Infinity, Infinity));

/** The unchecked constructor, for bounds that are known to satisfy the invariant. Adding 0 turns −0 into +0. */
export function bounds(lo: number, hi: number): Interval {
  return new DoubleInterval(lo + 0, hi + 0);
}

function areBounds(lo: unknown, hi: unknown): boolean {
  return typeof lo === "number" && typeof hi === "number" && lo <= hi && lo < Infinity && hi > -Infinity;
}

function invalidBounds(lo: unknown, hi: unknown): InvalidIntervalError {
  let cause = "the lower bound is above the upper bound";
  if (typeof lo !== "number" || typeof hi !== "number")
    cause = "bounds are numbers; parseInterval reads text";
  else if (Number.isNaN(lo) || Number.isNaN(hi)) cause = "a bound is NaN";
  else if (lo === hi) cause = "infinity is not a real number";
  return new InvalidIntervalError(
    `[${describeValue(lo)}, ${describeValue(hi)}] is not an interval: ${cause}`,
  );
}

/**
 * The interval [lo, hi], or the single point lo. The bounds may also come as one pair.
 *
 * @throws {InvalidIntervalError} if the bounds are reversed or NaN, or name a point at infinity.
 */
export function interval(lo: number | BoundPair, hi?: number): Interval;
export function interval(lo: number | BoundPair, hi: unknown = lo, mapped?: unknown): Interval {
  if (isMapCall(mapped)) return interval(lo);
  return areBounds(lo, hi) ? bounds(lo as number, hi as number) : fromPair(lo, hi);
}

/** The two ends in an array that stands for a range. */
export function endsOfPair<End>(pair: readonly End[]): readonly [End, End] {
  const [lo, hi] = pair;
  if (pair.length === 2 && lo !== undefined && hi !== undefined && !pair.some(Array.isArray)) return [lo, hi];
  throw new InvalidIntervalError(`expected a range as [lo, hi], got ${describeValue(pair)}`);
}

/** What is left when two arguments are no bounds: a pair that was given alone, or a mistake. */
function fromPair(first: unknown, second: unknown): Interval {
  if (!Array.isArray(first) || second !== first) throw invalidBounds(first, second);
  return interval(...endsOfPair(first));
}

/** IEEE 1788's constructor: like `interval`, but invalid bounds give the empty set. */
export function numsToInterval(lo: number, hi: number): Interval {
  return areBounds(lo, hi) ? bounds(lo, hi) : EMPTY;
}

/**
 * An operand as an interval. Any `{ lo, hi }` with valid bounds is accepted, such as one sent by a worker,
 * and so is `[lo, hi]`.
 * Two NaN bounds, which is how batches and matrices store the empty set, give the empty set.
 *
 * @throws {InvalidIntervalError} for anything else.
 */
export function toInterval(x: IntervalLike | BoundPair): Interval {
  if (x instanceof DoubleInterval) return x;
  return Array.isArray(x) ? interval(...endsOfPair(x)) : convert(x as IntervalLike);
}

/** `toInterval` for the operations, which refuse an array: it may be a list of points, or the one that `map` passes. */
export function asOperand(x: IntervalLike): Interval {
  return x instanceof DoubleInterval ? x : convert(x);
}

export function invalidOperand(x: unknown): InvalidIntervalError {
  let hint = typeof x === "string" ? "; parseInterval reads text" : "";
  if (Array.isArray(x)) hint = "; interval reads a pair of bounds";
  return new InvalidIntervalError(`expected an interval or a number, got ${describeValue(x)}${hint}`);
}

function convert(x: IntervalLike): Interval {
  if (typeof x === "number") return interval(x);
  if (typeof x !== "object" || x === null || x.lo === undefined || x.hi === undefined) {
    throw invalidOperand(x);
  }
  const { lo, hi } = x;
  const isEmpty = (lo === Infinity && hi === -Infinity) || (Number.isNaN(lo) && Number.isNaN(hi));
  return isEmpty ? EMPTY : interval(lo, hi);
}

/** Reads back, to the bit, what `JSON.stringify` wrote for an interval and `JSON.parse` returned. */
export function intervalFromJSON(json: unknown): Interval {
  if (json === null) return EMPTY;
  if (typeof json !== "object" || !("lo" in json && "hi" in json)) {
    throw new InvalidIntervalError(`expected {"lo": …, "hi": …} or null, got ${describeValue(json)}`);
  }
  const lo = json.lo === "-Infinity" ? -Infinity : json.lo;
  const hi = json.hi === "Infinity" ? Infinity : json.hi;
  if (!areBounds(lo, hi)) throw invalidBounds(lo, hi);
  return bounds(lo as number, hi as number);
}
