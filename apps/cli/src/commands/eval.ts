import { type Command, Option } from "commander";
import { bindingWarnings } from "../arguments/bindings.ts";
import { addOutputOptions } from "../arguments/output-options.ts";
import { addTableOptions, readColumnChoices, requireTableFor } from "../arguments/table-options.ts";
import { threadsOption } from "../arguments/threads.ts";
import { MAX_DIGITS, positiveNumber, repeated, wholeNumber } from "../arguments/values.ts";
import { InputError } from "../errors.ts";
import { evaluateOnce, type OnceFlags } from "../eval/once.ts";
import { readOperands } from "../eval/operands.ts";
import type { RowsFlags } from "../eval/rows.ts";
import type { ExitStatus } from "../host.ts";
import type { Session } from "../io/session.ts";
import { addToleranceOptions } from "../minimize/limits.ts";

/** No two doubles agree in more digits. */
const MAX_ROUNDED_DIGITS = 17;

const EXAMPLES = `
Examples:
  tightbound eval "-sin(x*cos(x))^(1/y)" x=0.5 y=2
  tightbound eval "x*sin(x)" "x=[0,2*pi]"
  tightbound eval "x*sin(x)" "x=[0,2*pi]" --tight
  tightbound eval "pi*r^2" r=1.5+-0.1 --json
  tightbound eval "exp(pi*sqrt(163))" --digits 40
  tightbound eval "m*g*h" g=9.81 --data drops.csv -o energy.csv
  tightbound eval "power := u*i" "loss := i^2*r" --data log.csv --keep time --round 6
  tightbound eval "u*i" --data log.csv --summary
  tightbound eval "(1-cos(x))/x^2" --data angles.csv --digits 12
  tightbound eval "sin(x)/y" x=0:0.1:1 y=1:3
  tightbound eval @model.txt --data log.xlsx --column "v=Speed [m/s]"`;

export function define(command: Command): void {
  command
    .description(
      "Evaluate a formula, with bounds that provably contain the exact value. " +
        "Numbers are exact as written: 0.1 is one tenth.",
    )
    .argument("<formula>", 'a formula, or @FILE to read one; or several, each as "NAME := FORMULA"')
    .argument(
      "[bindings...]",
      "values such as x=0.5, x=[0,2*pi], x=1.5±0.1 or x=1.5+-0.1, and sweeps such as x=0:0.1:1",
    )
    .addOption(
      new Option(
        "--digits <n>",
        "raise the precision until n significant digits are certain; with rows, only in those that have fewer",
      ).argParser(wholeNumber(1, MAX_DIGITS)),
    )
    .addOption(new Option("--tight", "search for the true range over the box").conflicts(["data", "digits"]))
    .option("--timeout <seconds>", "with --digits or --tight: stop refining after this long", positiveNumber)
    .option(
      "--data <table>",
      "evaluate each row of a CSV, text, xlsx, ods, Parquet, Arrow or JSON file; - is standard input",
    )
    .option("--column <variable=header>", "take a variable from this column, by name or number", repeated)
    .option("--keep <columns>", "with rows: copy only these columns, as A,B or none", repeated)
    .option(
      "--round <n>",
      "with rows: print n significant digits, with the bounds rounded outward",
      wholeNumber(1, MAX_ROUNDED_DIGITS),
    )
    .option("--summary", "with rows: print bounds on the sum, mean, least and greatest; rows go only to -o")
    .addOption(threadsOption("with rows: use this many threads (default: all cores, for a long table)"));
  addToleranceOptions(command, "with --tight: ");
  addOutputOptions(command, ".txt, .json or .csv; with --data .csv, .tsv, .json, .jsonl, .parquet or .arrow");
  addTableOptions(command).addHelpText("after", EXAMPLES);
}

export async function run(
  operands: readonly string[],
  flags: OnceFlags & RowsFlags & { data?: string; column?: string[] },
  session: Session,
): Promise<ExitStatus> {
  requireTableFor(flags);
  if (flags.timeout && !flags.digits && !flags.tight)
    throw new InputError("--timeout applies only with --digits or --tight");
  if ((flags.tol || flags.relTol) && !flags.tight)
    throw new InputError("--tol and --rel-tol apply only with --tight");

  const columns = readColumnChoices(flags.column);
  const given = await readOperands(operands, session, {
    encoding: flags.encoding,
    given: [...columns.keys()],
    hasTable: flags.data !== undefined,
  });
  const { formulas, bindings, sweeps } = given;
  session.messages.pass({ warnings: bindingWarnings(bindings) });
  const variables = new Set(formulas.formula.variables);
  for (const name of [...bindings.keys(), ...sweeps.map(({ name }) => name)]) {
    if (!variables.has(name)) session.messages.warn("unused value", `the formula has no variable ${name}`);
  }
  if (flags.data === undefined && sweeps.length === 0) {
    const rowsFlag = (["keep", "round", "summary", "threads"] as const).find((name) => name in flags);
    if (rowsFlag)
      throw new InputError(`--${rowsFlag} needs a table: add --data FILE, or a sweep such as x=0:0.1:1`);
    return evaluateOnce(formulas, bindings, flags, session);
  }
  if (flags.tight) throw new InputError("--tight cannot be used with a sweep");
  if (flags.timeout)
    throw new InputError("--timeout cannot be used with rows, which each have a fixed budget");
  if (flags.digits && flags.digits > MAX_ROUNDED_DIGITS)
    throw new InputError(`rows hold doubles, so --digits may be at most ${MAX_ROUNDED_DIGITS} with them`);
  const { evaluateRows } = await import("../eval/rows.ts");
  return evaluateRows({ ...given, columns }, flags.data, flags, session);
}
