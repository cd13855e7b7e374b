// A problem from the operands of a command: constraints, ranges, @files and Minibex files, in any order.

import type { TimeScales } from "@tightbound/approx";
import { compile, compileConstraints, encloseEnds } from "@tightbound/expr-compiler";
import { MisreadValueError } from "@tightbound/expr-compiler/internal";
import { TightboundError } from "@tightbound/interval";
import { readBindings, splitAssignment } from "../arguments/bindings.ts";
import { functionsIn, splitFunctions, withFunctions } from "../arguments/definitions.ts";
import { constantsAmong, readFormulaFile } from "../arguments/formula.ts";
import { InputError, located } from "../errors.ts";
import { inputName, readText } from "../io/input.ts";
import type { Session } from "../io/session.ts";

export interface ProblemText {
  readonly constraints: string[];
  /** Ranges as text, by name. */
  readonly domain: Record<string, string>;
  /** What a Minibex file says to minimise. */
  readonly objective?: string;
  /** The scales of the saved models that were fitted on dates or times. */
  readonly times?: TimeScales;
}

const MINIBEX_PATH = /^-$|\.(?:bch|mbx)(?:\.gz)?$/i;
const COMPARISON = /[=<>≤≥≠∈∉]|\bin\b|\\[lgn](?:eq?|t)\b/i;

/** The result, or the error about the user's text. */
function attempt<T>(read: () => T): T | TightboundError {
  try {
    return read();
  } catch (error) {
    if (error instanceof TightboundError) return error;
    throw error;
  }
}

/**
 * A file is one formula, or has a constraint on each line. Lines that each make a comparison are taken apart even
 * if they could be joined: `x < 1` above `-y < 2` is no chain.
 */
function constraintsOfFile(text: string, name: string): string[] {
  const rows = text.split("\n").map((line, index) => ({ line: line.replace(/#.*/, ""), number: index + 1 }));
  const lines = rows.filter(({ line }) => /[^\s;]/.test(line));
  const whole = attempt(() => compileConstraints(text));
  const { functions } = splitFunctions(lines.map(({ line }) => line));
  const bad = lines.find(
    ({ line }) =>
      kindOfBinding(line) === undefined &&
      functionsIn(line) === undefined &&
      attempt(() => compile(withFunctions(line, functions))) instanceof Error,
  );
  const isList = whole instanceof Error || lines.every(({ line }) => COMPARISON.test(line));
  if ((lines.length > 1 || functions.length > 0) && bad === undefined && isList)
    return lines.map(({ line }) => line);
  if (!(whole instanceof Error)) return [text];
  if (bad === undefined || bad === lines[0]) throw located(name, whole);
  // The other lines before it are blank, which gives the message the line's own number.
  const functionsBefore = rows
    .slice(0, bad.number - 1)
    .map(({ line }) => (functionsIn(line) ? `${line.replace(/;\s*$/, "")};\n` : "\n"))
    .join("");
  throw located(
    name,
    attempt(() => compile(functionsBefore + bad.line)),
  );
}

/**
 * What `name=value` gives the name, or undefined for a constraint such as `y=x^2`. A range with a slip in it is
 * still a range, so that it is refused as one.
 */
function kindOfBinding(operand: string): "number" | "range" | undefined {
  const value = splitAssignment(operand).at(1)?.trim();
  if (value === undefined) return undefined;
  const ends = attempt(() => encloseEnds(value));
  if (ends instanceof MisreadValueError) return "number";
  if (ends instanceof Error) return /^\[[^[\]]*\]?$/.test(value) ? "range" : undefined;
  return ends.isPoint ? "number" : "range";
}

/** `x=2` is an equation, and no binding, if x has a range as well or if there is no other constraint. */
function bindingsAmong(texts: readonly string[], hasOtherConstraints: boolean): string[] {
  const candidates = texts.flatMap((text) => {
    const [name, value] = splitAssignment(text);
    const kind = kindOfBinding(text);
    return kind === undefined ? [] : [{ text, name, value, kind }];
  });
  // In `x=e e=3`, the first `e` is a variable.
  const names = candidates.map(({ name }) => name);
  const given = candidates.filter(
    ({ value, kind }) => kind === "range" || constantsAmong(names, value).length === 0,
  );
  const ranged = new Set(given.filter(({ kind }) => kind === "range").map(({ name }) => name));
  const isAlone = !hasOtherConstraints && given.length === texts.length;
  return given
    .filter(({ name, kind }) => kind === "range" || !(isAlone || ranged.has(name)))
    .map(({ text }) => text);
}

export function isMinibexOperand(operand: string): boolean {
  return operand !== "@-" && MINIBEX_PATH.test(operand.replace(/^@/, ""));
}

async function readMinibex(path: string, session: Session, encoding?: string): Promise<ProblemText> {
  const text = await readText(path, session, encoding);
  const { parseMinibex } = await import("@tightbound/paving/minibex");
  try {
    const { warnings = [], ...problem } = await session.compute(() => parseMinibex(text));
    for (const { code, message } of warnings) session.messages.warn(code, `${inputName(path)}: ${message}`);
    return problem;
  } catch (error) {
    throw located(inputName(path), error);
  }
}

/** One variable cannot count days in one model and years in another. */
function withScales(scales: TimeScales, more: TimeScales, file: string): TimeScales {
  for (const [name, { unit }] of Object.entries(more)) {
    if (Object.hasOwn(scales, name) && scales[name].unit !== unit)
      throw new InputError(
        `${file}: ${name} counts ${unit} here, but ${scales[name].unit} in an earlier file; fit both with the same --dates`,
      );
  }
  return { ...scales, ...more };
}

async function withDatesAsNumbers(texts: readonly string[], scales: TimeScales): Promise<string[]> {
  const { valueOnScale } = await import("../arguments/time-values.ts");
  return texts.map((text) => {
    const [name, value] = splitAssignment(text);
    const isTime = value !== undefined && Object.hasOwn(scales, name);
    return isTime ? `${name}=${valueOnScale(name, value.trim(), scales[name])}` : text;
  });
}

/** Ranges among the operands replace those of a Minibex file, and constraints are added to its own. */
export async function readProblem(
  operands: readonly string[],
  session: Session,
  encoding?: string,
): Promise<ProblemText> {
  let file: ProblemText | undefined;
  let texts: string[] = [];
  let scales: TimeScales = {};
  for (const operand of operands) {
    const path = operand.replace(/^@/, "");
    if (isMinibexOperand(operand)) {
      if (file !== undefined) throw new InputError(`${path}: only one Minibex file can be given`);
      file = await readMinibex(path, session, encoding);
    } else if (path === operand) texts.push(operand);
    else {
      const { formula, times } = await readFormulaFile(path, session, encoding);
      texts = texts.concat(await session.compute(() => constraintsOfFile(formula, inputName(path))));
      scales = withScales(scales, times ?? {}, inputName(path));
    }
  }
  const { functions, rest } = splitFunctions(texts);
  texts = rest.map((text) => withFunctions(text, functions));
  if (Object.keys(scales).length > 0) texts = await withDatesAsNumbers(texts, scales);

  const bindings = new Set(await session.compute(() => bindingsAmong(texts, file !== undefined)));
  return {
    constraints: [...(file?.constraints ?? []), ...texts.filter((text) => !bindings.has(text))],
    domain: {
      ...file?.domain,
      ...Object.fromEntries(await session.compute(() => readBindings([...bindings]))),
    },
    objective: file?.objective,
    times: scales,
  };
}
