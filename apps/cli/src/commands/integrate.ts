import { type IntegralProgress, integrateAsync } from "@tightbound/approx/integral";
import { formatInterval } from "@tightbound/interval";
import { type Command, Option } from "commander";
import {
  addOutputOptions,
  chooseTargets,
  hasFormat,
  isToFile,
  type OutputFlags,
} from "../arguments/output-options.ts";
import { positiveNumber, repeated, wholeNumber } from "../arguments/values.ts";
import { InputError } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { readIntegral } from "../integrate/problem.ts";
import { jsonReport, textReport } from "../integrate/report.ts";
import { prepareOutput, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { addSearchOptions, type SearchFlags, withSearchLimits } from "../search/limits.ts";

interface IntegrateFlags extends OutputFlags, SearchFlags {
  readonly tol?: number;
  readonly relTol?: number;
  readonly digits?: number;
  readonly param?: readonly string[];
  readonly maxSteps?: number;
}

const EXAMPLES = `
Each name with a range [a,b] is integrated over. Limits are exact formulas, and may be inf, descend, or depend on
other variables. Any other name takes a value such as k=1.5 or k=1.5+-0.1, or an interval by --param.

Examples:
  tightbound integrate "sin(x)/x" "x=[0,inf]"
  tightbound integrate "log(sin(x))" "x=[0,pi]" -o area.svg
  tightbound integrate "exp(-k*x^2)" "x=[0,1]" --param "k=[0.9,1.1]"
  tightbound integrate "x^2+y^2" "x=[-1,1]" "y=[-sqrt(1-x^2),sqrt(1-x^2)]"
  tightbound integrate "4/(1+x^2)" "x=[0,1]" --digits 100`;

export function define(command: Command): void {
  command
    .description("Enclose the integral of a formula over one, two or three variables.")
    .argument("<formula>", "a formula, or @FILE to read one")
    .argument("[bindings...]", 'ranges such as "x=[0,pi]", and values for any other names')
    .option(
      "--tol <width>",
      "the absolute error to allow (default: about what rounding causes)",
      positiveNumber,
    )
    .option("--rel-tol <share>", "the relative error to allow", positiveNumber)
    .addOption(
      new Option("--digits <n>", "find this many significant digits of a smooth integrand")
        .argParser(wholeNumber(1, 10_000))
        .conflicts(["tol", "relTol"]),
    )
    .option(
      "--param <binding>",
      'a name that is not integrated over, as in "k=[1,2]"; may be repeated',
      repeated,
    )
    .option(
      "--max-steps <n>",
      "stop after this many steps of about a millisecond (default: 10000, or none with --digits or --timeout)",
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    );
  addOutputOptions(addSearchOptions(command), ".txt, .json or .svg (the area)").addHelpText(
    "after",
    EXAMPLES,
  );
}

export async function run(
  operands: readonly string[],
  flags: IntegrateFlags,
  session: Session,
): Promise<ExitStatus> {
  const targets = chooseTargets(flags, { all: ["txt", "json", "svg"], json: "json" });
  const problem = await readIntegral(operands, flags.param ?? [], session);
  const { formula, ranges, parameters } = problem;
  const hasPicture = hasFormat(targets, "svg");
  if (hasPicture && Object.keys(ranges).length > 2)
    throw new InputError("a picture shows an integral over one or two variables, but not three");
  const output = await prepareOutput(targets, session);
  const { tol: tolerance, relTol: relativeTolerance, digits, maxSteps } = flags;

  const result = await withSearchLimits(
    flags,
    session,
    ({ enclosure }: IntegralProgress) => ({ label: formatInterval(enclosure) }),
    (limits) =>
      integrateAsync(formula, ranges, {
        ...limits,
        tolerance,
        relativeTolerance,
        digits,
        maxSteps,
        parameters,
      }),
  );

  session.messages.pass(result);
  await output.write(async (format) => {
    if (format === "svg") return (await import("../integrate/picture.ts")).picture(problem, result);
    return format === "json" ? jsonReport(result, digits) : textReport(problem, result, digits);
  });
  if (isToFile(flags) && hasPicture) await writeStdout(textReport(problem, result, digits), session);
  if (result.message === undefined) return ExitStatus.answered;
  session.messages.error(result.message);
  return ExitStatus.unproved;
}
