// The grammar of interval literals, read into exact bounds that any precision can round.

import { describeValue, InvalidTextError, LimitError } from "../errors.ts";
import {
  addExact,
  decimal,
  type ExactBound,
  isAbove,
  percentOf,
  readBound,
  readExponent,
} from "./exact-number.ts";

/** The empty set has lo = ∞ and hi = −∞. Other bounds are not yet known to be in order. */
export interface Literal {
  readonly lo: ExactBound;
  readonly hi: ExactBound;
}

const MAX_LENGTH = 1_000_000;

/** The text trimmed and in lower case, with the typographic minus replaced. */
export function normalise(text: string): string {
  if (typeof text !== "string") throw new InvalidTextError(`expected text, got ${describeValue(text)}`);
  if (text.length > MAX_LENGTH) {
    throw new LimitError(`a number may have at most ${MAX_LENGTH} characters, got ${text.length}`);
  }
  return text.trim().toLowerCase().replaceAll("−", "-");
}

/** `[a, b]`, `[a]`, `[a,]`, `[,b]`, `[empty]` or `[entire]`, given what stands between the brackets. */
function readBracketed(inside: string): Literal | undefined {
  const parts = inside.split(",", 3).map((part) => part.trim());
  if (parts.length === 1) {
    if (parts[0] === "" || parts[0] === "empty") return { lo: Infinity, hi: -Infinity };
    return parts[0] === "entire" ? { lo: -Infinity, hi: Infinity } : readPoint(parts[0]);
  }
  const lo = parts[0] === "" ? -Infinity : readBound(parts[0]);
  const hi = parts[1] === "" ? Infinity : readBound(parts[1]);
  if (parts.length > 2 || lo === undefined || hi === undefined) return undefined;
  return lo === Infinity || hi === -Infinity ? undefined : { lo, hi };
}

function readPoint(text: string): Literal | undefined {
  const point = readBound(text);
  return typeof point === "object" ? { lo: point, hi: point } : undefined;
}

/** `3.56?1`: the radius counts units of the last place. It is half a unit if omitted, and infinite if `?`. */
function readUncertain(text: string): Literal | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?\?(\d*|\?)([ud]?)(?:e([+-]?\d+))?$/.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", units, side, exponent] = match;
  // Count in tenths of the last place, so that half a unit is an integer.
  const centre = BigInt(`${sign}${whole}${fraction}0`);
  const place = readExponent(exponent) - fraction.length - 1;
  const bound = (direction: 1 | -1): ExactBound => {
    if (side === (direction < 0 ? "u" : "d")) return decimal(centre, place);
    if (units === "?") return direction * Infinity;
    return decimal(centre + BigInt(direction) * (units === "" ? 5n : BigInt(`${units}0`)), place);
  };
  return { lo: bound(-1), hi: bound(1) };
}

/** `1.5±0.1`, `1.5+-0.1`, `1.5+/-0.1` or `470±5%`. */
function readMidpointRadius(text: string): Literal | undefined {
  const parts = text.split(/±|\+\/?-/, 3);
  if (parts.length !== 2) return undefined;
  const isRelative = text.endsWith("%");
  const centre = readBound(parts[0].trim());
  const written = readBound((isRelative ? parts[1].slice(0, -1) : parts[1]).trim());
  if (typeof centre !== "object" || written === undefined || written === -Infinity) return undefined;
  if (typeof written === "number") return { lo: -Infinity, hi: Infinity };
  const radius = isRelative ? percentOf(centre, written) : written;
  if (radius === undefined) return undefined;
  const lo = addExact(centre, radius, -1n);
  const hi = addExact(centre, radius, 1n);
  if (!lo || !hi)
    throw new LimitError(`the exponents in ${describeValue(text)} are too large or too far apart`);
  return { lo, hi };
}

/** IEEE 1788's literals, in brackets or in uncertain form; undefined for anything else. */
export function readStandardLiteral(text: string): Literal | undefined {
  const clean = normalise(text);
  return clean.startsWith("[") && clean.endsWith("]")
    ? readBracketed(clean.slice(1, -1))
    : readUncertain(clean);
}

/**
 * A standard literal, a bare number or midpoint ± radius, with its bounds in order.
 *
 * @throws {InvalidTextError} for anything else.
 */
export function readLiteral(text: string): Literal {
  const clean = normalise(text);
  const literal = readPoint(clean) ?? readStandardLiteral(clean) ?? readMidpointRadius(clean);
  if (!literal) {
    const cause = /^[+-]?(inf|infinity|∞)$/.test(clean)
      ? "infinity is not a real number, but may be a bound as in [0, inf]"
      : "expected a number or a form such as [1, 2], 1.5±0.1 or 3.56?1";
    throw new InvalidTextError(`${describeValue(text)} is not an interval: ${cause}`);
  }
  if (literal.lo !== literal.hi && literal.lo !== Infinity && isAbove(literal.lo, literal.hi)) {
    const cause = clean.startsWith("[")
      ? "the lower bound is above the upper bound"
      : "the radius is negative";
    throw new InvalidTextError(`${describeValue(text)} is not an interval: ${cause}`);
  }
  return literal;
}
