import { type Command, Option } from "commander";
import { addOutputOptions } from "../arguments/output-options.ts";
import { addTableOptions } from "../arguments/table-options.ts";
import { InputError, quoted } from "../errors.ts";
import { type CurveFlags, fitCurve } from "../fit/curve.ts";
import { addMethodOptions, METHODS_HELP } from "../fit/method-flags.ts";
import { addExportOption } from "../fit/model-output.ts";
import { addUserModelOptions, type UserModelFlags, usesModel } from "../fit/user-model-flags.ts";
import type { ExitStatus } from "../host.ts";
import type { Session } from "../io/session.ts";

const EXAMPLES = `
Examples:
  tightbound fit power.csv --x speed --y power --method pchip -o model.txt
  tightbound fit power.csv --x speed --y power --tol 10 -o fit.svg
  tightbound fit co2.csv --x date --y ppm --method trig --export c
  tightbound fit decay.csv --y counts --model "a*exp(-k*t)+c" k=0.1
  tightbound eval @model.txt --data power.csv --column x=speed`;

export function define(command: Command): void {
  command
    .description("Turn a table of measurements into a formula, and prove how close it is to them.")
    .argument("<table>", "a CSV, text, xlsx, ods, Parquet, Arrow or JSON file; - is standard input")
    .argument("[starts...]", "with --model: where to start a parameter, as in b=500")
    .option("--x <column>", "the column that the formula's x stands for, by name or number")
    .option("--y <column>", "the column of the measurements")
    .option("--z <column>", "bilinear: the column of the measurements, with --y as the second axis")
    .option("--weights <column>", "multiply each squared residual by this column")
    .addOption(
      new Option("--sigma <column>", "the standard deviation of each measurement").conflicts("weights"),
    );
  addMethodOptions(command);
  addUserModelOptions(command);
  addExportOption(command);
  addOutputOptions(command, ".txt (a formula), .json, .js, .c, .svg (a plot) or .csv (the residuals)");
  addTableOptions(command).addHelpText("after", `${METHODS_HELP}\n${EXAMPLES}`);
}

export async function run(
  [path, ...starts]: readonly string[],
  flags: CurveFlags & Partial<UserModelFlags>,
  session: Session,
): Promise<ExitStatus> {
  if (usesModel(flags))
    return (await import("../fit/user-model.ts")).fitUserModel(path, starts, flags, session);
  if (starts.length > 0) throw new InputError(`expected one table, got also ${quoted(starts[0])}`);
  return fitCurve(path, flags, session);
}
