// An integral from the operands: the formula, the ranges to integrate over, and the values of other names.

import { splitRange } from "@tightbound/approx/internal";
import type { Formula } from "@tightbound/expr-compiler";
import { checkValue, EXPECTED_BINDING, readAssignments } from "../arguments/bindings.ts";
import { splitFunctions, withFunctions } from "../arguments/definitions.ts";
import { readFormula } from "../arguments/formula.ts";
import { InputError, listed } from "../errors.ts";
import type { Session } from "../io/session.ts";

export interface IntegralProblem {
  readonly formula: Formula;
  readonly ranges: Readonly<Record<string, readonly [from: string, to: string]>>;
  readonly parameters: Readonly<Record<string, string>>;
}

/** `declared` are bindings that are parameters whatever their form. */
export async function readIntegral(
  operands: readonly string[],
  declared: readonly string[],
  session: Session,
): Promise<IntegralProblem> {
  const { functions, rest } = splitFunctions(operands);
  const [source = operands[0], ...bindings] = rest;
  const texts = readAssignments([...bindings, ...declared], EXPECTED_BINDING);
  const formula = await readFormula(source, session, { functions, given: [...texts.keys()] });
  const ranges: Record<string, [string, string]> = Object.create(null);
  const parameters: Record<string, string> = Object.create(null);
  for (const [k, [name, text]] of [...texts].entries()) {
    const limits = k < bindings.length ? splitRange(text) : undefined;
    if (limits === undefined) {
      checkValue(name, text);
      parameters[name] = text;
    } else ranges[name] = [withFunctions(limits[0], functions), withFunctions(limits[1], functions)];
  }
  const missing = formula.variables.filter((name) => !texts.has(name));
  if (missing.length > 0)
    throw new InputError(`no range or value for ${listed(missing)}; add one such as "${missing[0]}=[0,1]"`);
  if (Object.keys(ranges).length === 0)
    throw new InputError(
      `expected a range to integrate over, such as "${formula.variables[0] ?? "x"}=[0,1]"`,
    );
  return { formula, ranges, parameters };
}
