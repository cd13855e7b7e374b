import type { TimeScales } from "@tightbound/approx";
import { compile, type Formula } from "@tightbound/expr-compiler";
import { spelledAsGiven, unlessGiven } from "@tightbound/expr-compiler/internal";
import { located } from "../errors.ts";
import { inputName, readText } from "../io/input.ts";
import type { Session } from "../io/session.ts";
import { type Definition, withFunctions } from "./definitions.ts";

/** LaTeX may start with a brace too, but not with a key after it. */
const STARTS_AS_JSON = /^\s*\{\s*(?:["'}]|\w+\s*:|$)/;

export interface ReadFormulaOptions {
  /** Of an `@file`. Default: detected. */
  readonly encoding?: string;
  /** The names that the user gave values to. If `e` or `pi` is among them, it is a variable and no constant. */
  readonly given?: readonly string[];
  /** Whether a table gives values too, so that doubts about names must wait until it is read. */
  readonly hasTable?: boolean;
  /** Those that other operands define. */
  readonly functions?: readonly Definition[];
  /** Hears what the variables of a saved model count, if it was fitted on dates or times. */
  readonly onTimes?: (times: TimeScales) => void;
}

/** Those of the names that the text uses and that would be constants in it. */
export function constantsAmong(names: readonly string[], text: string): string[] {
  const isUsed = (name: string): boolean =>
    new RegExp(`(?<![\\p{L}_])${name}(?![\\p{L}\\p{N}_])(?<!\\de(?=[+-]\\d))`, "u").test(text);
  return ["e", "pi", "π"].filter((name) => names.includes(name) && isUsed(name));
}

/** Compiles with the given names as variables, and shows the warnings. */
export function compileWith(
  text: string,
  session: Session,
  { given = [], hasTable }: ReadFormulaOptions,
): Formula {
  const found = compile(text);
  const redefined = constantsAmong(given, text).filter((name) => !found.variables.includes(name));
  const variables = [...new Set([...spelledAsGiven([text], found.variables, given), ...redefined])];
  const isSettled = unlessGiven(found.warnings, given).every(({ variable }) => variable === undefined);
  const isAsFound = variables.every((name, k) => name === found.variables[k]);
  const formula =
    isAsFound && (!isSettled || found.warnings.length === 0) ? found : compile(text, { variables });
  session.messages.pass({ warnings: unlessGiven(found.warnings, hasTable ? found.variables : given) });
  return formula;
}

/** The text of a file of formulas or of a saved model, and the scales of the model's times. */
export async function readFormulaFile(
  path: string,
  session: Session,
  encoding?: string,
): Promise<{ formula: string; times?: TimeScales }> {
  const text = await readText(path, session, encoding);
  const isJson = STARTS_AS_JSON.test(text);
  if (!isJson && !text.includes("# times {")) return { formula: text };
  try {
    return (await import("./model-file.ts")).readModelFile(text, isJson);
  } catch (error) {
    throw located(inputName(path), error);
  }
}

/** A formula given as text or as `@file`, which may be a model's JSON. A syntax error in a file names that file. */
export async function readFormula(
  operand: string,
  session: Session,
  options: ReadFormulaOptions = {},
): Promise<Formula> {
  const { functions = [] } = options;
  if (!operand.startsWith("@")) return compileWith(withFunctions(operand, functions), session, options);
  const path = operand.slice(1);
  const { formula, times } = await readFormulaFile(path, session, options.encoding);
  if (times) options.onTimes?.(times);
  try {
    return await session.compute(() => compileWith(withFunctions(formula, functions), session, options));
  } catch (error) {
    throw located(inputName(path), error);
  }
}
