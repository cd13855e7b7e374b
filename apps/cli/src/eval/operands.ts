// The operands of `eval`: formulas, with or without names, and bindings, some of which may be sweeps.

import type { TimeScales } from "@tightbound/approx";
import type { Formula } from "@tightbound/expr-compiler";
import { checkValue, EXPECTED_BINDING, readAssignments, splitAssignment } from "../arguments/bindings.ts";
import {
  type Definition,
  definitionsIn,
  functionsIn,
  splitFunctions,
  withFunctions,
} from "../arguments/definitions.ts";
import { compileWith, type ReadFormulaOptions, readFormulaFile } from "../arguments/formula.ts";
import { putOnScales } from "../arguments/formula-values.ts";
import { InputError, listed, located, quoted } from "../errors.ts";
import { inputName } from "../io/input.ts";
import type { Session } from "../io/session.ts";
import { mayTakeDerivative, withDefinitions } from "./derivatives.ts";
import { type FormulaSet, formulaSet } from "./formula-set.ts";
import type { Sweep } from "./row-source.ts";

export interface Operands {
  readonly formulas: FormulaSet;
  /** Values that all rows share. */
  readonly bindings: ReadonlyMap<string, string>;
  readonly sweeps: readonly Sweep[];
  /** Empty unless a formula is a saved model that was fitted on dates or times. */
  readonly times: TimeScales;
}

interface Written {
  readonly name?: string;
  readonly text: string;
  /** What an error in the text calls it. */
  readonly place?: string;
}

/** The formulas of the operands, with those of the files that they name. */
async function readWritten(
  operands: readonly string[],
  times: TimeScales,
  session: Session,
  encoding: string | undefined,
): Promise<Written[]> {
  const load = async (text: string): Promise<Written> => {
    if (!text.startsWith("@")) return { text };
    const file = await readFormulaFile(text.slice(1), session, encoding);
    for (const [variable, scale] of Object.entries(file.times ?? {})) {
      if (variable in times && JSON.stringify(times[variable]) !== JSON.stringify(scale))
        throw new InputError(`${text}: an earlier model counts the time ${variable} in another way`);
    }
    Object.assign(times, file.times);
    return { text: file.formula, place: inputName(text.slice(1)) };
  };
  const written: Written[] = [];
  const earlier: Definition[] = [];
  const { functions: given, rest } = splitFunctions(operands);
  for (const operand of operands) {
    const whole = await load(operand);
    const named = definitionsIn(whole.text);
    if (named === undefined && rest.length === 1 && operand === rest[0] && operands.length > 1)
      return [{ ...whole, text: withFunctions(whole.text, given) }];
    if (named === undefined && operands.length > 1) {
      throw new InputError(
        `${quoted(operand)} is not of the form "NAME := FORMULA", as each of several formulas must be`,
      );
    }
    if (named === undefined) return [whole];
    for (const definition of named) {
      const { name, text, isFunction } = definition;
      if (isFunction) {
        earlier.push(definition);
        continue;
      }
      // Only the command line names files.
      const body = whole.place === undefined ? await load(text) : { ...whole, text };
      written.push({
        name,
        text: withDefinitions(body.text, earlier),
        place: [body.place ?? [], `the formula ${name}`].flat().join(": "),
      });
      earlier.push({ ...definition, text: body.text });
    }
  }
  if (written.length > 0) return written;
  throw new InputError(
    `${earlier[0].name} is a function; add a formula that calls it, as "y := ${earlier[0].name}(…)"`,
  );
}

function compileWritten(
  written: readonly Written[],
  session: Session,
  options: ReadFormulaOptions,
): FormulaSet {
  const given = [...(options.given ?? [])];
  const firstUsers = new Map<string, string | undefined>();
  const names = new Set<string | undefined>();
  const formulas = written.map(({ name, text, place }): Formula => {
    if (names.has(name)) throw new InputError(`two formulas are named ${name}`);
    names.add(name);
    if (name !== undefined && firstUsers.has(name)) {
      const message = `${name} in the formula ${firstUsers.get(name)} is an input, as the formula ${name} comes after it`;
      session.messages.warn("order of formulas", message);
    }
    try {
      const formula = compileWith(text, session, { ...options, given });
      const hidden = formula.variables.find((variable) => variable !== name && names.has(variable));
      if (hidden !== undefined && mayTakeDerivative(text))
        throw new InputError(
          `${place}: a derivative cannot see inside the formula ${hidden}; write it out there`,
        );
      for (const variable of formula.variables) if (!firstUsers.has(variable)) firstUsers.set(variable, name);
      if (name !== undefined) given.push(name);
      return formula;
    } catch (error) {
      throw place === undefined ? error : located(place, error);
    }
  });
  return formulaSet([...names], formulas);
}

export async function readOperands(
  operands: readonly string[],
  session: Session,
  options: ReadFormulaOptions,
): Promise<Operands> {
  // After functions alone comes the formula that calls them, which needs no name.
  const count = Math.max(
    0,
    operands.findIndex((operand) => functionsIn(operand) === undefined),
  );
  const isBinding = splitAssignment(operands[count]).length > 0;
  const leading = operands.slice(0, isBinding ? Math.max(count, 1) : count + 1);
  const rest = operands.slice(leading.length);
  const isFormula = (operand: string): boolean => /^@|^[^=]*:=/.test(operand);
  const bindings = readAssignments(
    rest.filter((operand) => !isFormula(operand)),
    `${EXPECTED_BINDING}, or a further formula as "NAME := FORMULA"`,
  );
  const times: TimeScales = Object.create(null);
  const written = await readWritten(
    [...leading, ...rest.filter(isFormula)],
    times,
    session,
    options.encoding,
  );
  const given = [...bindings.keys(), ...(options.given ?? [])];
  const formulas = compileWritten(written, session, { ...options, given });
  await putOnScales(bindings, times);
  const sweeps: Sweep[] = [];
  for (const [name, text] of bindings) {
    try {
      checkValue(name, text);
    } catch (error) {
      // Only what is no value can be a sweep, so `c ? a : b` and a model's clock times keep their meaning.
      const sweep =
        text.includes(":") && (await import("./sweep.ts")).readSweep(name, text, session.messages);
      if (!sweep) throw error;
      sweeps.push(sweep);
      bindings.delete(name);
    }
  }
  return { formulas, bindings, sweeps, times };
}

export function requireValues(missing: readonly string[]): void {
  if (missing.length > 0) {
    throw new InputError(
      `no value for ${listed(missing)}: add a binding such as ${missing[0]}=1, or --data FILE`,
    );
  }
}
