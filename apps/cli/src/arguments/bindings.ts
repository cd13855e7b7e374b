import { encloseValue } from "@tightbound/expr-compiler";
import { valueWarnings } from "@tightbound/expr-compiler/internal";
import type { Warning } from "@tightbound/interval";
import { InputError, located, quoted } from "../errors.ts";

const ASSIGNMENT = /^\s*([\p{L}_][\p{L}\p{N}\p{M}_]*(?:\[(?:0|[1-9]\d*)\])*)\s*=(?!=)(.*)$/su;
/** The same for ASCII. It takes a millisecond less to compile. */
const ASCII_ASSIGNMENT = /^\s*([A-Za-z_]\w*(?:\[(?:0|[1-9]\d*)\])*)\s*=(?!=)(.*)$/s;

/** A name, which may have indices as `x[0]` has, and the text after its `=`. Nothing if the text is no assignment. */
export function splitAssignment(text: string): string[] {
  return (/[\x80-\uffff]/.test(text) ? ASSIGNMENT : ASCII_ASSIGNMENT).exec(text)?.slice(1) ?? [];
}

export const EXPECTED_BINDING =
  "a binding such as x=0.5 or x=[0,1] (put quotes around anything that has spaces)";

/** `name=text` pairs by name. `expected` says in a message what one should look like. */
export function readAssignments(operands: readonly string[], expected: string): Map<string, string> {
  const assignments = new Map<string, string>();
  for (const operand of operands) {
    const [name, text] = splitAssignment(operand);
    if (!text?.trim()) throw new InputError(`expected ${expected}, got ${quoted(operand)}`);
    if (assignments.has(name))
      throw new InputError(`${name} is given twice, the second time as ${quoted(operand)}`);
    assignments.set(name, text.trim());
  }
  return assignments;
}

export function checkValue(name: string, text: string): void {
  const place = `the value of ${name}`;
  if (/^[+-]?[\d.]+(,[\d.]+)+$/.test(text)) {
    throw new InputError(
      `${place}: ${quoted(text)} has a comma; write a number as 1234.5, and an interval as [1,2]`,
    );
  }
  try {
    encloseValue(text);
  } catch (error) {
    throw located(place, error);
  }
}

/** Bindings such as `x=0.5`, `x=[0,2*pi]` and `x=1.5+-0.1`, checked, and kept as text so that they stay exact. */
export function readBindings(operands: readonly string[]): Map<string, string> {
  const bindings = readAssignments(operands, EXPECTED_BINDING);
  for (const [name, text] of bindings) checkValue(name, text);
  return bindings;
}

/** For the commands whose library call does not see the bindings as text. */
export function bindingWarnings(bindings: ReadonlyMap<string, string>): Warning[] {
  return [...bindings].flatMap(([name, text]) => valueWarnings(name, text));
}
