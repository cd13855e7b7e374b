// Warnings for the callers that know more than `compile` does: which names have values, and which texts are values.

import { FormulaSyntaxError } from "../errors.ts";
import { notationOf } from "../notations/read.ts";
import { type LookalikeOptions, warnOfLookalikes } from "../syntax/lookalikes.ts";
import { SourceText } from "../syntax/source-text.ts";
import { WarningList } from "../syntax/warnings.ts";
import type { FormulaWarning } from "../types.ts";
import { compileProgram, plainTexts } from "./program.ts";
import { isLiteral } from "./values.ts";

/** The warnings, less those that doubt the name of a variable which was given a value. */
export function unlessGiven(warnings: readonly FormulaWarning[], given: readonly string[]): FormulaWarning[] {
  return warnings.filter(({ variable }) => variable === undefined || !given.includes(variable));
}

/** The warnings about names in those of the formulas that are text, which together have these variables. */
export function nameWarnings(
  formulas: readonly unknown[],
  variables: readonly string[],
  options: LookalikeOptions,
): FormulaWarning[] {
  const warnings = new WarningList();
  const texts = (): SourceText[] =>
    plainTexts(formulas.flatMap((text, k) => (typeof text === "string" ? new SourceText(text, k, 0) : [])));
  warnOfLookalikes(texts, variables, warnings, options);
  const given = [...(options.given ?? []), ...(options.columns ?? [])];
  const hasDoubt = variables.some((name) => /^(?:e|pi|π)$/i.test(name) && !given.includes(name));
  return hasDoubt ? [...warnings.all, ...unlessGiven(constantWarnings(formulas), given)] : warnings.all;
}

/** The other notations doubt a name as they read it, and only if the variables are not listed. */
function constantWarnings(formulas: readonly unknown[]): FormulaWarning[] {
  const texts = formulas.map((text) =>
    typeof text === "string" && notationOf(text) !== "plain" ? text : "0",
  );
  return texts.length === 0
    ? []
    : warningsOf(texts, {}, false).filter(({ code }) => code === "NAME_LIKE_CONSTANT");
}

function warningsOf(...input: Parameters<typeof compileProgram>): readonly FormulaWarning[] {
  try {
    return compileProgram(...input).warnings;
  } catch (error) {
    // Whoever reads the text refuses it.
    if (error instanceof FormulaSyntaxError) return [];
    throw error;
  }
}

/** The warnings about a value that is a constant formula, with their places in its text. */
export function warningsInValue(value: unknown): readonly FormulaWarning[] {
  if (typeof value !== "string" || !/[e%|A-Z\n×·⋅–±+]/.test(value) || isLiteral(value)) return [];
  return warningsOf(value, { variables: [] }, true);
}

/** The same, each with the variable's name before it. */
export function valueWarnings(name: string, value: unknown): FormulaWarning[] {
  return warningsInValue(value).map(({ code, message }) => ({
    code,
    message: `the value of ${name}: ${message}`,
  }));
}
