import { TightboundError } from "@tightbound/interval";
import { abridge } from "./excerpts.ts";
import type { Cause, SourceLocation } from "./types.ts";

/** The message of an error or a warning about a stretch of text. */
export function withPlace(problem: string, location: SourceLocation, suggestion?: string): string {
  const { formula, line, column, excerpt } = location;
  const hint = suggestion === undefined ? "" : `\nDid you mean \`${abridge(suggestion)}\`?`;
  const which = formula > 0 ? `formula ${formula + 1}, ` : "";
  return `${problem} (${which}line ${line}, column ${column})\n${excerpt}${hint}`;
}

/** Text that is not a formula, or that has two readings. The message shows the place. */
export class FormulaSyntaxError extends TightboundError {
  override name = "FormulaSyntaxError";
  readonly location: SourceLocation;
  /** What was probably meant, as text to put in the place of `location`. */
  readonly suggestion: string | undefined;

  constructor(problem: string, location: SourceLocation, suggestion?: string) {
    super("FORMULA_SYNTAX", withPlace(problem, location, suggestion));
    this.location = location;
    this.suggestion = suggestion;
  }
}

/** A value such as `1.23(4)` or `2024-05-01`, which as arithmetic is surely not what was meant. */
export class MisreadValueError extends FormulaSyntaxError {}

/** A formula has no value at the given point. The message names the part that fails and its operands. */
export class DomainError extends TightboundError {
  override name = "DomainError";
  readonly location: SourceLocation;

  constructor({ message, location }: Cause) {
    super("OUTSIDE_DOMAIN", withPlace(message, location));
    this.location = location;
  }
}

/** Some of a formula's variables were given no value. */
export class MissingValueError extends TightboundError {
  override name = "MissingValueError";
  readonly variables: readonly string[];

  constructor(variables: readonly string[]) {
    const rest = variables.length > 10 ? ` and ${variables.length - 10} more` : "";
    super("MISSING_VALUE", `no value was given for ${variables.slice(0, 10).join(", ")}${rest}`);
    this.variables = variables;
  }
}
