import { respelled } from "../notations/read.ts";
import { isFormula, programOf } from "./compile.ts";

/** `respelled`, for formulas that are text or compiled. Anything else among them is passed over. */
export function spelledAsGiven(
  formulas: readonly unknown[],
  variables: readonly string[],
  given: readonly string[],
): readonly string[] {
  const texts = formulas.flatMap((formula) =>
    isFormula(formula) ? programOf(formula).texts : typeof formula === "string" ? { text: formula } : [],
  );
  return respelled(texts, variables, given);
}
