import { ENTIRE } from "@tightbound/interval";
import type { OptimumOptions } from "@tightbound/paving";
import { maximizeAsync, minimizeAsync, type ParallelOptions } from "@tightbound/paving/node";
import type { Command } from "commander";
import { addOutputOptions, chooseTargets } from "../arguments/output-options.ts";
import { positiveDecimal, repeated } from "../arguments/values.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import {
  addToleranceOptions,
  describeShortfall,
  type OptimumFlags,
  withOptimumLimits,
} from "../minimize/limits.ts";
import { readOptimisation } from "../minimize/problem.ts";
import { type Answer, csvReport, jsonReport, textReport } from "../minimize/report.ts";
import { type IntegerFlags, integerOption } from "../search/integers.ts";
import { addSearchOptions, readWithinLimits } from "../search/limits.ts";
import { addParallelOptions, type ParallelFlags, withParallelOptions } from "../search/parallel.ts";

const EXAMPLES = `
A variable without a range runs over all reals, and one that is given a single number is a parameter.

Examples:
  tightbound minimize "x*sin(x)" "x=[0,20]"
  tightbound minimize "x+y" --subject-to "x^2+y^2=1"
  tightbound minimize "x*y" "x=[0,9]" "y=[0,9]" --subject-to "x+2*y<=8" --maximize
  tightbound minimize "3*a+5*b" --subject-to "7*a+11*b>=100" "a=[0,20]" "b=[0,20]" --integer a,b
  tightbound minimize problem.bch --timeout 60 --json`;

export function define(command: Command): void {
  command
    .description(
      "Enclose the global minimum under constraints, and prove a feasible point that comes close to it.",
    )
    .argument("<objective>", "a formula, @FILE to read one, or a Minibex file (.bch)")
    .argument("[ranges...]", "such as x=[0,1] or x=1.5+-0.1")
    .option(
      "--subject-to <constraint>",
      "an equation or inequality, or @FILE of them; may be repeated",
      repeated,
    )
    .option(
      "--eq-tol <gap>",
      "relax the equations: let the two sides of each differ by this much (default: they hold exactly)",
      positiveDecimal,
    )
    .option("--maximize", "find the maximum instead")
    .addOption(integerOption())
    .option("--encoding <name>", "the encoding of the files, if it is not detected");
  addParallelOptions(addSearchOptions(addToleranceOptions(command)));
  addOutputOptions(command, ".txt, .json or .csv").addHelpText("after", EXAMPLES);
}

export async function run(
  operands: readonly string[],
  flags: ParallelFlags &
    IntegerFlags &
    OptimumFlags & { subjectTo?: string[]; eqTol?: string; maximize?: boolean; encoding?: string },
  session: Session,
): Promise<ExitStatus> {
  const targets = chooseTargets(flags, { all: ["txt", "json", "csv"], json: "json" });
  const unknown = { [flags.maximize ? "maximum" : "minimum"]: ENTIRE, point: null, box: null };
  const { objective, constraints, domain } = await readWithinLimits(flags, session, unknown, () =>
    readOptimisation(operands, flags, session),
  );
  const output = await prepareOutput(targets, session);
  const search = async (limits: OptimumOptions & ParallelOptions): Promise<Answer> => {
    const options = {
      ...limits,
      subjectTo: constraints,
      equationTolerance: flags.eqTol,
      integers: flags.integer,
    };
    if (flags.maximize) {
      const { maximum, ...rest } = await maximizeAsync(objective, domain, options);
      return { ...rest, goal: "maximum", bounds: maximum };
    }
    const { minimum, ...rest } = await minimizeAsync(objective, domain, options);
    return { ...rest, goal: "minimum", bounds: minimum };
  };
  const answer = await withOptimumLimits(flags, session, (limits) =>
    withParallelOptions(flags, session, (parallel) => search({ ...limits, ...parallel })),
  );
  await output.write((format) => ({ txt: textReport, json: jsonReport, csv: csvReport })[format](answer));
  if (answer.reason === undefined) return ExitStatus.answered;
  session.messages.error(describeShortfall(answer.reason));
  return ExitStatus.unproved;
}
