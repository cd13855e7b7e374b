// Matches the ranges that a user gave with the variables of the formulas.

import {
  type CompileOptions,
  type ConstraintsInput,
  compileConstraints,
  FormulaSyntaxError,
  type Narrower,
} from "@tightbound/expr-compiler";
import {
  isFormula,
  nameWarnings,
  spelledAsGiven,
  unlessGiven,
  valueWarnings,
} from "@tightbound/expr-compiler/internal";
import { ENTIRE, type Warning } from "@tightbound/interval";
import { NO_WARNINGS, unusedRanges } from "@tightbound/interval/internal";
import { Vector } from "@tightbound/linalg-dense";
import { type BoxLike, type FlatBox, type NamedBox, readBox, type Side } from "../boxes/box.ts";

type Functions = CompileOptions["functions"];

function isByName(domain: BoxLike): boolean {
  return Object.prototype.toString.call(domain) === "[object Object]" && !(domain instanceof Vector);
}

/** The names that have a range. A domain by position has none. */
export function namesIn(domain: BoxLike): string[] {
  return isByName(domain) ? Object.keys(domain) : [];
}

/** The variables' sides as they were written, and checked. One that a domain by name leaves out is the whole line. */
export function sidesFor(domain: BoxLike, variables: readonly string[]): { sides: Side[]; bounds: FlatBox } {
  if (variables.length === 0) return { sides: [], bounds: new Float64Array(0) };
  const given = isByName(domain) ? new Map<string, Side>(Object.entries(domain)) : undefined;
  const sides = given ? variables.map((name) => (given.has(name) ? given.get(name) : ENTIRE)) : domain;
  const { bounds } = readBox(sides as BoxLike, variables);
  return { sides: (sides instanceof Vector ? sides.toArray() : sides) as Side[], bounds };
}

/** What is known of the variables before any formula is read: those that have a range by name. */
export function namedBox(domain: BoxLike): NamedBox {
  const variables = namesIn(domain);
  return { variables, bounds: sidesFor(domain, variables).bounds };
}

/** Compiles with the `named` variables first, which may be such as `e`. Any further ones follow by first use. */
export function compileOver<Input, Compiled extends { readonly variables: readonly string[] }>(
  compile: (input: Input, options: CompileOptions) => Compiled,
  input: Input,
  named: readonly string[],
  functions: Functions,
): Compiled {
  if (named.length === 0) return compile(input, { functions });
  const over = (further: readonly string[]): Compiled =>
    compile(input, { variables: [...new Set([...named, ...further])], functions });
  const entries: unknown[] = [input].flat();
  try {
    return over(
      entries.flatMap((entry) => (isFormula(entry) ? spelledAsGiven([entry], entry.variables, named) : [])),
    );
  } catch (error) {
    if (!(error instanceof FormulaSyntaxError)) throw error;
    return over(spelledAsGiven(entries, compile(input, { functions }).variables, named));
  }
}

/** The second readings of the ranges that are text. */
export function rangeWarnings(domain: BoxLike): Warning[] {
  return isByName(domain) ? Object.entries(domain).flatMap(([name, side]) => valueWarnings(name, side)) : [];
}

/**
 * The second readings of a problem's formulas and ranges. `compiled` are the warnings of compiling them, which says
 * nothing of names once the variables are listed. A name is in doubt only if it has no range.
 */
export function readingWarnings(
  compiled: readonly Warning[],
  formulas: readonly ConstraintsInput[],
  variables: readonly string[],
  domain: BoxLike,
  hasSpareUnknown: boolean,
): Warning[] {
  const given = isByName(domain) ? namesIn(domain) : variables;
  const names = formulas.flatMap((input) =>
    nameWarnings([input].flat(), variables, { given, hasSpareUnknown }),
  );
  const all = [...unlessGiven(compiled, given), ...names, ...rangeWarnings(domain)];
  return [...new Map(all.map((warning) => [warning.message, warning])).values()];
}

/** The variables that any output depends on. */
export function mentionedBy(narrower: Narrower, variables: readonly string[]): Set<string> {
  const mentioned = new Set<string>();
  for (let row = 0; row < narrower.outputCount; row++)
    for (const axis of narrower.axesOf(row)) mentioned.add(variables[axis]);
  return mentioned;
}

/**
 * A warning for each of the `named` that occurs in no formula. `mentioned` are the variables that the compiled
 * formulas depend on. Only a name outside those costs a second reading, since it may have cancelled, as in y − y.
 */
export function unusedAmong(
  named: readonly string[],
  mentioned: Iterable<string>,
  formulas: ConstraintsInput,
  functions?: Functions,
): readonly Warning[] {
  const occurring = new Set(mentioned);
  if (named.every((name) => occurring.has(name))) return NO_WARNINGS;
  try {
    for (const name of compileConstraints(formulas, { functions }).variables) occurring.add(name);
  } catch (error) {
    // Text with a variable that has a function's name can be read only with that variable declared.
    if (!(error instanceof FormulaSyntaxError)) throw error;
  }
  return unusedRanges(named, occurring);
}
