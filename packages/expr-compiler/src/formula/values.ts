// One variable's value: a number, an interval, text or a pair of ends.

import {
  type Interval,
  InvalidArgumentError,
  InvalidTextError,
  mid,
  parseInterval,
  parseNumber,
  toInterval,
} from "@tightbound/interval";
import { describeValue, readRange } from "@tightbound/interval/internal";
import { FormulaSyntaxError } from "../errors.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import { tracePoint } from "../interpreter/points.ts";
import type { ValueOrRange } from "../types.ts";
import { explain, inspection } from "./causes.ts";
import { compileProgram, type Program } from "./program.ts";

/** The enclosure of a literal, or undefined for other text. */
function readLiteral(text: string): Interval | undefined {
  try {
    return parseInterval(text);
  } catch (error) {
    if (error instanceof InvalidTextError) return undefined;
    throw error;
  }
}

export function isPair(value: unknown): value is readonly [unknown, unknown] {
  return Array.isArray(value);
}

export function isLiteral(text: string): boolean {
  return readLiteral(text) !== undefined;
}

/** Compiles a value that is a constant formula. It must be proved to be defined. */
export function compileValue(text: string): { program: Program; enclosure: Interval } {
  const program = compileProgram(text, { variables: [] }, true);
  const [traced] = doubleSemantics(program.tape).enclose([]);
  const { enclosure, defined, cause } = inspection(program, traced, toInterval);
  if (!defined) throw new InvalidTextError(`${cause?.message}`);
  return { program, enclosure };
}

/**
 * Bounds on what a value means exactly. Text is a literal such as "0.1", "[1, 2]" or "1.5+-0.1", or a
 * constant formula such as "[0, 2*pi]". A pair is the range from its first end to its second.
 *
 * @throws {FormulaSyntaxError} for text that is neither.
 * @throws {InvalidTextError} for a formula that is not proved to be defined.
 */
export function encloseValue(value: ValueOrRange): Interval {
  if (isPair(value)) return readRange(value, encloseValue);
  if (typeof value === "string") return readLiteral(value) ?? compileValue(value).enclosure;
  if (
    typeof value === "number" ? Number.isFinite(value) : typeof value === "object" && value?.lo !== undefined
  ) {
    return toInterval(value);
  }
  throw new InvalidArgumentError(
    `expected a finite number, text, an interval or [lo, hi], got ${describeValue(value)}`,
  );
}

/** The double that stands for a value: the nearest to a number, and the midpoint of an interval. */
export function pointOf(value: ValueOrRange): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (typeof value !== "string") return mid(encloseValue(value));
  const literal = readLiteral(value);
  if (literal === undefined) {
    const { program } = compileValue(value);
    const [{ value: point, fault }] = tracePoint(program.tape, []);
    if (fault) throw new InvalidTextError(explain(program, fault, Number).message);
    return point;
  }
  // The centre as written is nearer to the truth than the midpoint of rounded bounds.
  return /[[?]/.test(value) ? mid(literal) : parseNumber(value.split(/±|\+\/?[-−]/, 1)[0]);
}

/** Converts a variable's value, and names the variable if that fails. */
export function readValue<In, Out>(name: string, value: In, convert: (value: In) => Out): Out {
  try {
    return convert(value);
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    const message = `the value of ${name}: ${error.message}`;
    const isText = error instanceof FormulaSyntaxError || error instanceof InvalidTextError;
    throw Object.assign(isText ? new InvalidTextError(message) : new InvalidArgumentError(message), {
      cause: error,
    });
  }
}
