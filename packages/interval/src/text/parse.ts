import { requireOptions, requireRounding } from "../arguments/checks.ts";
import { EMPTY, type Interval, numsToInterval } from "../core/interval.ts";
import { describeValue, InvalidTextError } from "../errors.ts";
import type { Rounding } from "../float/dyadic.ts";
import { readBound, roundBound } from "./exact-number.ts";
import { type Literal, normalise, readLiteral, readStandardLiteral } from "./literal.ts";
import { encloseShortDecimal } from "./short-decimal.ts";

export function roundLiteral({ lo, hi }: Literal): Interval {
  return numsToInterval(roundBound(lo, "down"), roundBound(hi, "up"));
}

/**
 * The tightest interval around what the text means exactly: a number (`0.1`, `1e-400`, `2/3`, `0x1.8p3`),
 * bounds (`[1, 2]`, `[0, inf]`, `[empty]`), midpoint and radius (`1.5±0.1`, `1.5+-0.1`) or uncertain form (`3.56?1`).
 *
 * @throws {InvalidTextError} for other text and for reversed bounds.
 */
export function parseInterval(text: string): Interval {
  return (typeof text === "string" && encloseShortDecimal(text)) || roundLiteral(readLiteral(text));
}

/**
 * IEEE 1788's constructor: it reads the standard's literals only (`[1, 2]`, `[0.1]`, `3.56?1`), and other
 * text gives the empty set. As the standard allows, bounds that are reversed by less than rounding pass.
 */
export function textToInterval(text: string): Interval {
  const literal = readStandardLiteral(text);
  return literal ? roundLiteral(literal) : EMPTY;
}

/** Options of `parseNumber`. */
export interface ParseNumberOptions {
  /** Default: "nearest". */
  rounding?: Rounding;
}

/**
 * A decimal, hexadecimal or rational literal, or an infinity, correctly rounded to a double.
 *
 * @throws {InvalidTextError} for other text.
 */
export function parseNumber(text: string, options: ParseNumberOptions = {}): number {
  requireOptions(options);
  const { rounding = "nearest" } = options;
  requireRounding(rounding);
  const short = typeof text === "string" && encloseShortDecimal(text);
  // ECMAScript requires correct rounding up to 20 significant digits, which a short decimal never exceeds.
  if (short) return rounding === "nearest" ? Number(text) : rounding === "down" ? short.lo : short.hi;
  const exact = readBound(normalise(text));
  if (exact === undefined) {
    throw new InvalidTextError(
      `${describeValue(text)} is not a number: expected a form such as 0.1, 1e-3, 2/3 or 0x1.8p3`,
    );
  }
  return roundBound(exact, rounding);
}
