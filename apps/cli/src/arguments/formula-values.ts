import type { TimeScales } from "@tightbound/approx";
import type { Formula } from "@tightbound/expr-compiler";
import type { Session } from "../io/session.ts";
import { EXPECTED_BINDING, readAssignments, readBindings } from "./bindings.ts";
import { splitFunctions } from "./definitions.ts";
import { type ReadFormulaOptions, readFormula } from "./formula.ts";

export interface FormulaWithValues {
  readonly formula: Formula;
  readonly bindings: Map<string, string>;
  /** Empty unless the formula is a saved model that was fitted on dates or times. */
  readonly times: TimeScales;
}

/** Puts numbers in place of the dates and times that are given to a model. */
export async function putOnScales(texts: Map<string, string>, times: TimeScales): Promise<void> {
  for (const [name, scale] of Object.entries(times)) {
    const text = texts.get(name);
    if (text !== undefined)
      texts.set(name, (await import("./time-values.ts")).valueOnScale(name, text, scale));
  }
}

/** A formula and the bindings for it. They are read together because a model says which values may be dates. */
export async function readFormulaWithValues(
  source: string,
  operands: readonly string[],
  session: Session,
  options: ReadFormulaOptions = {},
): Promise<FormulaWithValues> {
  const { functions, rest } = splitFunctions([source, ...operands]);
  const [formulaOperand = source, ...values] = rest;
  const texts = readAssignments(values, EXPECTED_BINDING);
  const given = [...texts.keys(), ...(options.given ?? [])];
  const times: Record<string, TimeScales[string]> = Object.create(null);
  const formula = await readFormula(formulaOperand, session, {
    ...options,
    functions,
    given,
    onTimes: (found) => Object.assign(times, found),
  });
  await putOnScales(texts, times);
  return { formula, times, bindings: readBindings([...texts].map(([name, text]) => `${name}=${text}`)) };
}
