import { type Command, Option } from "commander";
import { addOutputOptions, type OutputFlags } from "../arguments/output-options.ts";
import { positiveNumber, wholeNumber } from "../arguments/values.ts";
import { InputError, listed } from "../errors.ts";
import { addSearchOptions, type SearchFlags } from "../search/limits.ts";

type Method = "taylor" | "dopri" | "radau" | "rk4";

export interface OdeFlags extends OutputFlags, SearchFlags {
  readonly method: Method;
  readonly time: string;
  readonly tol?: number;
  readonly step?: number;
  readonly order?: number;
  readonly maxWidth?: number;
  readonly maxParts?: number;
  readonly input?: readonly string[];
  readonly until?: string;
  readonly always?: readonly string[];
  readonly maxSteps?: number;
  readonly rows?: number;
  readonly axes?: string;
  readonly encoding?: string;
}

const METHODS_OF: readonly (readonly [keyof OdeFlags, string, readonly Method[]])[] = [
  ["tol", "--tol", ["taylor", "dopri", "radau"]],
  ["step", "--step", ["rk4", "dopri", "radau"]],
  ["order", "--order", ["taylor"]],
  ["maxWidth", "--max-width", ["taylor"]],
  ["maxParts", "--max-parts", ["taylor"]],
  ["input", "--input", ["taylor"]],
  ["until", "--until", ["taylor"]],
  ["always", "--always", ["taylor"]],
];

function onlyCondition(text: string, earlier: string | undefined): string {
  if (earlier !== undefined)
    throw new InputError("--until is given twice; join the conditions with `or` or with `and`");
  return text;
}

export function addOdeOptions(command: Command): Command {
  command
    .addOption(
      new Option(
        "--method <name>",
        "taylor proves bounds; dopri, radau (for stiff systems) and rk4 are ordinary floating point",
      )
        .choices(["taylor", "dopri", "rk4", "radau"])
        .default("taylor"),
    )
    .option(
      "--until <condition>",
      "enclose the first time after the start at which this holds, and the states then",
      onlyCondition,
    )
    .option(
      "--always <condition>",
      "prove that this holds throughout, or find a solution that breaks it (may be repeated)",
      (text, earlier: readonly string[] = []) => [...earlier, text],
    )
    .option("--time <name>", "the independent variable", "t")
    .option(
      "--tol <error>",
      "the relative error of a step (default: 1e-16, or 1e-10 for dopri and radau)",
      positiveNumber,
    )
    .option("--step <length>", "the step of rk4, or the longest step of dopri or radau", positiveNumber)
    .option("--order <n>", "the order of the Taylor method (default: 20)", wholeNumber(4, 60))
    .option(
      "--max-width <width>",
      "stop before a bound is wider than this, which may be Infinity",
      positiveNumber,
    )
    .option(
      "--max-parts <n>",
      "split the set into up to this many parts (default: 128)",
      wholeNumber(1, 1024),
    )
    .option(
      "--input <names>",
      "parameters, such as w or u,v, that may vary in time within their intervals",
      (text, earlier: readonly string[] = []) => [...earlier, ...text.split(",").map((name) => name.trim())],
    )
    .option("--max-steps <n>", "stop after this many steps", wholeNumber(1, 1e9))
    .option("--rows <n>", "at least this many rows of CSV, or pieces of a picture", wholeNumber(1, 1e6))
    .option(
      "--axes <names>",
      "draw x,y as a phase portrait, or t,x,… against time (default: all against time)",
    )
    .option("--encoding <name>", "the encoding of the files, if it is not detected");
  addSearchOptions(command);
  return addOutputOptions(command, ".txt, .json, .csv or .svg");
}

/** An option that the method would ignore is refused. */
export function checkMethodOptions(flags: OdeFlags): void {
  for (const [key, option, methods] of METHODS_OF) {
    if (flags[key] !== undefined && !methods.includes(flags.method))
      throw new InputError(`${option} goes with --method ${listed(methods, "or")}, not ${flags.method}`);
  }
}
