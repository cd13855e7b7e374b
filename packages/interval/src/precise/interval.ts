import { isMapCall } from "../arguments/map-call.ts";
import { bounds as doubleBounds, endsOfPair, type Interval, invalidOperand } from "../core/interval.ts";
import { describeValue, InvalidIntervalError } from "../errors.ts";
import { INSPECT } from "../inspect.ts";
import { type Bound, compareBounds, type Extent, fit, requirePrecision } from "./bound.ts";
import { boundsText } from "./bound-text.ts";
import { exactText, isNumeric, type PreciseNumber, publish, toBound, toNumber } from "./number.ts";

/**
 * The closed set of reals from `lo` to `hi`, with bounds of any length.
 *
 * Either lo ≤ hi, with lo < ∞ and hi > −∞, or the set is empty and stored as lo = ∞, hi = −∞.
 * It has no precision of its own: each operation that rounds is told how many bits to keep.
 */
export interface PreciseInterval {
  readonly lo: PreciseNumber;
  readonly hi: PreciseNumber;
}

/** What operations take, always exactly. An interval of doubles is one too; for a decimal, use `parseInterval`. */
export type PreciseLike = PreciseInterval | PreciseNumber | bigint;

/** The bounds of an interval, each exactly that number. The constructor and the converters take one. */
export type PreciseBoundPair = readonly [lo: PreciseNumber | bigint, hi: PreciseNumber | bigint];

/** An interval as `JSON.stringify` writes it: exact hexadecimal bounds or infinities. The empty set is `null`. */
export type PreciseIntervalJSON = { lo: string; hi: string } | null;

class LongInterval implements PreciseInterval {
  readonly lo: PreciseNumber;
  readonly hi: PreciseNumber;

  constructor(lo: Bound, hi: Bound) {
    this.lo = publish(lo);
    this.hi = compareBounds(lo, hi) === 0 ? this.lo : publish(hi);
    Object.freeze(this);
  }

  toString(): string {
    return boundsText(this, {});
  }

  toJSON(): PreciseIntervalJSON {
    return this.lo === Infinity ? null : { lo: exactText(this.lo), hi: exactText(this.hi) };
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/** The only empty interval that `asOperand` returns, so `=== EMPTY` tests its results. */
export const EMPTY: PreciseInterval = /* @__PURE__ */ new LongInterval(Infinity, -Infinity);

/** The whole real line. */
export const ENTIRE: PreciseInterval = /* @__PURE__ */ new LongInterval(-Infinity, Infinity);

/** The reals from lo to hi, which may be none. Both bounds of a single point are one object. */
export function between(lo: Bound, hi: Bound): PreciseInterval {
  return lo === Infinity || hi === -Infinity || compareBounds(lo, hi) > 0 ? EMPTY : new LongInterval(lo, hi);
}

/** The tightest interval of this precision around an extent. */
export function enclose({ lo, hi }: Extent, precision: number): PreciseInterval {
  return between(fit(lo, precision, "down"), fit(hi, precision, "up"));
}

/**
 * The interval [lo, hi], or the single point lo, exactly. The bounds may also come as one pair.
 *
 * @throws {InvalidIntervalError} if the bounds are reversed or NaN, or name a point at infinity.
 */
export function interval(
  lo: PreciseNumber | bigint | PreciseBoundPair,
  hi?: PreciseNumber | bigint,
): PreciseInterval;
export function interval(
  lo: PreciseNumber | bigint | PreciseBoundPair,
  hi: unknown = lo,
  mapped?: unknown,
): PreciseInterval {
  if (isMapCall(mapped)) return interval(lo);
  if (isPair(lo) && hi === lo) return interval(...endsOfPair(lo));
  if (!isNumeric(lo) || !isNumeric(hi)) {
    const got = describeValue(isNumeric(lo) ? hi : lo);
    throw new InvalidIntervalError(`expected a number as a bound, got ${got}; parseInterval reads text`);
  }
  const [from, to] = [toBound(lo), toBound(hi)];
  const hasNaN = Number.isNaN(from) || Number.isNaN(to);
  const result = hasNaN ? EMPTY : between(from, to);
  if (result !== EMPTY) return result;
  const disorder = from === to ? "infinity is not a real number" : "the lower bound is above the upper bound";
  throw new InvalidIntervalError(
    `[${publish(from)}, ${publish(to)}] is not an interval: ${hasNaN ? "a bound is NaN" : disorder}`,
  );
}

function isPair(x: unknown): x is PreciseBoundPair {
  return Array.isArray(x);
}

/**
 * An operand as a precise interval, exactly.
 *
 * @throws {InvalidIntervalError} if it is neither an interval nor a number.
 */
export function toPrecise(x: PreciseLike | PreciseBoundPair): PreciseInterval {
  return isPair(x) ? interval(x) : asOperand(x);
}

/** `toPrecise` for the operations, which refuse an array as those on doubles do. */
export function asOperand(x: PreciseLike): PreciseInterval {
  if (isNumeric(x)) return interval(x);
  if (x?.lo === undefined || x.hi === undefined) throw invalidOperand(x);
  const { lo, hi } = x;
  if ((lo === Infinity && hi === -Infinity) || (Number.isNaN(lo) && Number.isNaN(hi))) return EMPTY;
  return x instanceof LongInterval ? x : interval(lo, hi);
}

/** The tightest interval of doubles around x. */
export function toInterval(x: PreciseLike | PreciseBoundPair): Interval {
  const { lo, hi } = toPrecise(x);
  return doubleBounds(toNumber(lo, "down"), toNumber(hi, "up"));
}

/** The tightest interval around x whose bounds have at most `precision` bits. */
export function roundOutward(x: PreciseLike, precision: number): PreciseInterval {
  requirePrecision(precision);
  return enclose(asOperand(x), precision);
}
