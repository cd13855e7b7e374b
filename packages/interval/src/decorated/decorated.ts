import { requireChoice } from "../arguments/checks.ts";
import {
  type BoundPair,
  numsToInterval as bareNumsToInterval,
  EMPTY,
  type Interval,
  type IntervalLike,
  intervalFromJSON,
  toInterval,
} from "../core/interval.ts";
import { isCommonInterval, isEmpty } from "../core/relations.ts";
import { describeValue, InvalidIntervalError } from "../errors.ts";
import { INSPECT } from "../inspect.ts";

/**
 * What is known of the function that gave an interval, over all of its input:
 * "com", defined and continuous at each point, with everything bounded; "dac", defined, and continuous when
 * restricted to the input; "def", defined; "trv", nothing; "ill", the value is not an interval.
 */
export type Decoration = "com" | "dac" | "def" | "trv" | "ill";

/** From weakest to strongest. */
export const DECORATIONS: readonly Decoration[] = ["ill", "trv", "def", "dac", "com"];

/** An interval and its decoration. The empty set is "trv" or "ill", and an unbounded interval is never "com". */
export interface DecoratedInterval {
  readonly interval: Interval;
  readonly decoration: Decoration;
}

/** What operations take. A bare interval is refused, since its history is unknown: use `newDec` or `setDec`. */
export type DecoratedLike = DecoratedInterval | number;

class Decorated implements DecoratedInterval {
  declare readonly interval: Interval;
  declare readonly decoration: Decoration;

  constructor(interval: Interval, decoration: Decoration) {
    this.interval = interval;
    this.decoration = decoration;
  }

  toString(): string {
    return this.decoration === "ill" ? "[nai]" : `${this.interval}_${this.decoration}`;
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/** Not an Interval: what an invalid construction gives, and every operation passes on. */
export const NAI: DecoratedInterval = /* @__PURE__ */ Object.freeze(
  /* @__PURE__ */ new Decorated(EMPTY, "ill"),
);

/** The decoration that claims less. */
export function weaker(first: Decoration, second: Decoration): Decoration {
  return DECORATIONS.indexOf(first) < DECORATIONS.indexOf(second) ? first : second;
}

/** x with the given decoration, weakened to what x can carry. "ill" gives NaI. */
export function setDec(x: IntervalLike | BoundPair, decoration: Decoration): DecoratedInterval {
  requireChoice("decoration", decoration, DECORATIONS);
  const bare = toInterval(x);
  if (decoration === "ill") return NAI;
  if (isEmpty(bare)) return new Decorated(EMPTY, "trv");
  return new Decorated(bare, isCommonInterval(bare) ? decoration : weaker(decoration, "dac"));
}

/** x as the input of a computation, with the strongest decoration it can carry. */
export function newDec(x: IntervalLike | BoundPair): DecoratedInterval {
  return setDec(x, "com");
}

/** An operand as a decorated interval. A plain `{ interval, decoration }`, as from a worker, is accepted. */
export function toDecorated(x: DecoratedLike): DecoratedInterval {
  if (x instanceof Decorated) return x;
  if (typeof x === "number") return numsToInterval(x, x);
  if (typeof x === "object" && x !== null && "decoration" in x) return setDec(x.interval, x.decoration);
  throw new InvalidIntervalError(
    `expected a decorated interval or a number, got ${describeValue(x)}; newDec decorates a bare interval`,
  );
}

/** [lo, hi] as an input, or NaI if the bounds are reversed or NaN, or name a point at infinity. */
export function numsToInterval(lo: number, hi: number): DecoratedInterval {
  const bare = bareNumsToInterval(lo, hi);
  return isEmpty(bare) ? NAI : newDec(bare);
}

/** Whether x is Not an Interval. */
export function isNaI(x: DecoratedLike): boolean {
  return decorationPart(x) === "ill";
}

/** The bare interval; the empty set for NaI. */
export function intervalPart(x: DecoratedLike): Interval {
  return toDecorated(x).interval;
}

/** The decoration. */
export function decorationPart(x: DecoratedLike): Decoration {
  return toDecorated(x).decoration;
}

/** Reads back, to the bit, what `JSON.stringify` wrote for a decorated interval and `JSON.parse` returned. */
export function decoratedFromJSON(json: unknown): DecoratedInterval {
  if (typeof json !== "object" || json === null || !("interval" in json && "decoration" in json)) {
    throw new InvalidIntervalError(`expected {"interval": …, "decoration": …}, got ${describeValue(json)}`);
  }
  return setDec(intervalFromJSON(json.interval), json.decoration as Decoration);
}
