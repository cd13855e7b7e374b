// From the text of fields to checked values, with each fault tied to its field.

import {
  compile,
  encloseValue,
  type Formula,
  FormulaSyntaxError,
  type FormulaWarning,
} from "@tightbound/expr-compiler";
import { unlessGiven, warningsInValue } from "@tightbound/expr-compiler/internal";
import { TightboundError } from "@tightbound/interval";
import { DEFAULT_VALUE, valueField } from "../state/problem.ts";
import type { Fault, Job, Span } from "./answer.ts";

const MAX_VARIABLES = 100;
/** Past this, the width of a range would overflow. */
const MAX_COORDINATE = 1e300;

export class FieldError extends Error {
  override name = "FieldError";
  readonly fault: Fault;

  constructor(field: string, message: string, details: Pick<Fault, "place" | "suggestion"> = {}) {
    super(message);
    this.fault = { field, message, ...details };
  }
}

/** A library's refusal as the fault of a field, in which the text that was read starts at `offset`. */
export function blame(field: string, error: unknown, offset = 0): unknown {
  if (!(error instanceof FormulaSyntaxError))
    return error instanceof TightboundError ? new FieldError(field, error.message) : error;
  const { message, ...details } = placed(error, offset);
  return new FieldError(field, message, details);
}

/** The message without its place and its suggestion, which the underline and a button show. */
function placed(
  { code, message, location, suggestion }: Omit<FormulaWarning, "code"> & { code: string },
  offset: number,
): Fault {
  if (location === undefined) return { message };
  return {
    message: message
      .replace(`\n${location.excerpt}`, "")
      .replace(/ \((?:formula \d+, )?line \d+, column \d+\)/, "")
      .replace(/\nDid you mean `.*`\?$/s, ""),
    place: [offset + location.start, offset + location.end],
    suggestion,
    action: code === "JOINED_LINES" ? "Join the lines" : undefined,
  };
}

/** Tells the form of second readings in a field, in which the text that was read starts at `offset`. */
export function warn(job: Job, field: string, warnings: readonly FormulaWarning[], offset = 0): void {
  // Every variable starts at the default, so only another value shows that its name is meant.
  const given = [...job.values].filter(([, text]) => text !== DEFAULT_VALUE).map(([name]) => name);
  const faults = unlessGiven(warnings, given).map((warning) => ({ ...placed(warning, offset), field }));
  if (faults.length > 0) job.report({ kind: "warnings", warnings: faults });
}

export function inField<T>(field: string, read: () => T, offset = 0): T {
  try {
    return read();
  } catch (error) {
    throw blame(field, error, offset);
  }
}

export function readFormula(job: Job): Formula {
  const formula = inField("formula", () => compile(job.fields.formula));
  warn(job, "formula", formula.warnings);
  return formula;
}

/** Asks the form for these variables, and gives their values as exact text. */
export function readValues(job: Job, variables: readonly string[]): Record<string, string> {
  if (variables.length > MAX_VARIABLES)
    throw new FieldError("formula", `expected at most ${MAX_VARIABLES} variables, got ${variables.length}`);
  job.report({ kind: "needs", needs: { variables } });
  return Object.fromEntries(
    variables.map((name) => [name, readValue(job, valueField(name), job.values.get(name) ?? DEFAULT_VALUE)]),
  );
}

export function readValue(job: Job, field: string, text: string): string {
  if (text.trim() === "") throw new FieldError(field, "expected a value such as 0.5, 2 ± 0.1 or [0, pi]");
  if (inField(field, () => encloseValue(text)).lo === Infinity)
    throw new FieldError(field, "it has no value");
  warn(job, field, warningsInValue(text));
  return text.trim();
}

export function readSpan(job: Job, field: string): Span {
  const { lo, hi } = encloseValue(readValue(job, field, job.fields[field]));
  if (!(-MAX_COORDINATE <= lo && hi <= MAX_COORDINATE))
    throw new FieldError(field, `expected a range within ±${MAX_COORDINATE}`);
  if (hi - lo > Math.max(1e-13 * Math.max(-lo, hi), 1 / MAX_COORDINATE)) return [lo, hi];
  throw new FieldError(field, "expected a range such as [-2, 2], whose ends differ within 13 digits");
}

export function readCount({ fields }: Job, field: string, most: number): number {
  const count = /^\s*\d+\s*$/.test(fields[field]) ? Number(fields[field]) : 0;
  if (count >= 1 && count <= most) return count;
  throw new FieldError(field, `expected a whole number from 1 to ${most}`);
}
