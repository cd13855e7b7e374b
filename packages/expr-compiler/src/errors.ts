import { TightboundError } from "@tightbound/interval";
import type { Cause, SourceLocation } from "./types.ts";

function withPlace(problem: string, { formula, line, column, excerpt }: SourceLocation): string {
  const which = formula > 0 ? `formula ${formula + 1}, ` : "";
  return `${problem} (${which}line ${line}, column ${column})\n${excerpt}`;
}

/** Text that is not a formula, or that has two readings. The message shows the place. */
export class FormulaSyntaxError extends TightboundError {
  override name = "FormulaSyntaxError";
  readonly location: SourceLocation;
  /** What was probably meant, as text to put in the place of `location`. */
  readonly suggestion: string | undefined;

  constructor(problem: string, location: SourceLocation, suggestion?: string) {
    const hint = suggestion === undefined ? "" : `\nDid you mean \`${suggestion}\`?`;
    super("FORMULA_SYNTAX", withPlace(problem, location) + hint);
    this.location = location;
    this.suggestion = suggestion;
  }
}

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
