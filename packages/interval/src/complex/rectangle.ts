import { isMapCall } from "../arguments/map-call.ts";
import {
  type BoundPair,
  EMPTY,
  type Interval,
  type IntervalLike,
  intervalFromJSON,
  toInterval,
} from "../core/interval.ts";
import { describeValue, InvalidIntervalError } from "../errors.ts";
import { INSPECT } from "../inspect.ts";

/** The rectangle of all x + y·i with x in `re` and y in `im`. If one part is empty, both are. */
export interface ComplexInterval {
  readonly re: Interval;
  readonly im: Interval;
}

/** What operations take: a rectangle, a complex number, a real interval or a real number. */
export type ComplexIntervalLike = { readonly re: IntervalLike; readonly im: IntervalLike } | IntervalLike;

class Rectangle implements ComplexInterval {
  declare readonly re: Interval;
  declare readonly im: Interval;

  constructor(re: Interval, im: Interval) {
    const isEmpty = re.lo > re.hi || im.lo > im.hi;
    this.re = isEmpty ? EMPTY : re;
    this.im = isEmpty ? EMPTY : im;
  }

  toString(): string {
    return this.re === EMPTY ? `${EMPTY}` : `${this.re} + ${this.im}i`;
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/**
 * The rectangle re + im·i.
 *
 * @throws {InvalidIntervalError} if a part is neither an interval nor a finite number.
 */
export function complexInterval(re: IntervalLike | BoundPair, im?: IntervalLike | BoundPair): ComplexInterval;
export function complexInterval(
  re: IntervalLike | BoundPair,
  im: IntervalLike | BoundPair = 0,
  mapped?: unknown,
): ComplexInterval {
  return new Rectangle(toInterval(re), toInterval(isMapCall(mapped) ? 0 : im));
}

/**
 * An operand as a rectangle.
 *
 * @throws {InvalidIntervalError} for anything that is not a `ComplexIntervalLike` with valid parts.
 */
export function toComplexInterval(z: ComplexIntervalLike): ComplexInterval {
  if (z instanceof Rectangle) return z;
  if (typeof z === "string") {
    throw new InvalidIntervalError(
      `expected a complex interval or a number, got ${describeValue(z)}; parseComplexInterval reads text`,
    );
  }
  if (Array.isArray(z)) {
    throw new InvalidIntervalError(
      `${describeValue(z)} may be a range or the parts of a number; write complexInterval([lo, hi]) or complex(re, im)`,
    );
  }
  if (typeof z !== "object" || z === null || !("re" in z)) return complexInterval(z);
  return new Rectangle(toInterval(z.re), toInterval(z.im));
}

/** Reads back, to the bit, what `JSON.stringify` wrote for a rectangle and `JSON.parse` returned. */
export function complexIntervalFromJSON(json: unknown): ComplexInterval {
  if (typeof json !== "object" || json === null || !("re" in json && "im" in json)) {
    throw new InvalidIntervalError(`expected {"re": …, "im": …}, got ${describeValue(json)}`);
  }
  return new Rectangle(intervalFromJSON(json.re), intervalFromJSON(json.im));
}
