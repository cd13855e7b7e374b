import { compileConstraints, encloseEnds, encloseValue } from "@tightbound/expr-compiler";
import { spelledAsGiven } from "@tightbound/expr-compiler/internal";
import { interval, mag } from "@tightbound/interval";
import type { PaveProgress, PaveResult } from "@tightbound/paving";
import { paveAsync } from "@tightbound/paving/node";
import type { Command } from "commander";
import { addOutputOptions, chooseTargets, hasFormat, isToFile } from "../arguments/output-options.ts";
import { positiveNumber, wholeNumber } from "../arguments/values.ts";
import { InputError, listed, quoted } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { csvReport, jsonReport, textReport } from "../pave/report.ts";
import {
  addSearchOptions,
  describeStop,
  readWithinLimits,
  type SearchFlags,
  withSearchLimits,
} from "../search/limits.ts";
import { addParallelOptions, type ParallelFlags, withParallelOptions } from "../search/parallel.ts";
import { type ProblemText, readProblem } from "../search/problem.ts";

interface PaveFlags extends ParallelFlags, SearchFlags {
  readonly eps?: number;
  readonly maxBoxes?: number;
  readonly axes?: string;
  readonly encoding?: string;
}

const MAX_BOXES = 50_000_000;

const EXAMPLES = `
A constraint compares (<, <=, =, !=, in [a,b], not in [a,b]) and may use and, or, not.
A variable with one value, such as r=1.5, is a constant. Ctrl-C prints what is known.

Examples:
  tightbound pave "x^2+y^2 <= 1" "x=[-2,2]" "y=[-2,2]" --eps 0.001
  tightbound pave "sin(x*y)+cos(x)*y^2 <= 0.5" "x=[-5,5]" "y=[-5,5]" -o set.svg
  tightbound pave "x^2+y^2+z^2 in [1,2]" "z > x" x=0+-2 y=0+-2 z=0+-2 --axes x,z -o shell.svg`;

export function define(command: Command): void {
  command
    .description(
      "Bracket the set of points that satisfy all the constraints between boxes proved inside it and outside it.",
    )
    .argument(
      "<problem...>",
      "constraints, ranges such as x=[0,1], @FILE of constraints, or a Minibex file (.bch)",
    )
    .option(
      "--tol, --eps <width>",
      "cut boundary boxes down to this width (default: a share of each range)",
      positiveNumber,
    )
    .option("--max-boxes <n>", "stop at this many boxes (default: ten million)", wholeNumber(1, MAX_BOXES))
    .option("--axes <x,y>", "the one or two variables to draw (default: the first two)")
    .option("--encoding <name>", "the encoding of the files, if it is not detected");
  addParallelOptions(addSearchOptions(command));
  addOutputOptions(command, ".txt, .json, .csv or .svg").addHelpText("after", EXAMPLES);
}

function readAxes({ axes }: PaveFlags, domain: Record<string, string>): string[] | undefined {
  if (axes === undefined) return undefined;
  const variables = Object.keys(domain).filter((name) => !encloseEnds(domain[name]).isPoint);
  const names = axes.split(",").map((name) => name.trim());
  if (names.length <= 2 && names[0] !== names[1] && names.every((name) => variables.includes(name)))
    return names;
  throw new InputError(`--axes: expected one or two of ${listed(variables)}, got ${quoted(axes)}`);
}

/** The library would refuse these too, in its own terms. */
function checkProblem({ constraints, domain }: ProblemText, { eps }: PaveFlags): void {
  if (constraints.length === 0)
    throw new InputError('expected a constraint, such as "x^2+y^2<=1", besides the ranges');
  const variables = spelledAsGiven(
    constraints,
    compileConstraints(constraints).variables,
    Object.keys(domain),
  );
  const missing = variables.filter((name) => !Object.hasOwn(domain, name));
  if (missing.length > 0)
    throw new InputError(`no range is given for ${listed(missing)}; add one such as "${missing[0]}=[-1,1]"`);
  const unbounded = Object.keys(domain).find((name) => mag(encloseValue(domain[name])) === Infinity);
  if (unbounded && eps === undefined)
    throw new InputError(`the range of ${unbounded} is unbounded: add --eps`);
}

export async function run(
  operands: readonly string[],
  flags: PaveFlags,
  session: Session,
): Promise<ExitStatus> {
  const targets = chooseTargets(flags, { all: ["txt", "json", "csv", "svg"], json: "json" });
  if (flags.axes !== undefined && !hasFormat(targets, "svg"))
    throw new InputError("--axes needs a picture: add -o FILE.svg");
  const unknown = { volume: interval(0, Infinity), inner: 0, boundary: 1, outer: 0 };
  const problem = await readWithinLimits(flags, session, unknown, async () => {
    const read = await readProblem(operands, session, flags.encoding);
    await session.compute(() => checkProblem(read, flags));
    return read;
  });
  const { constraints, domain, objective } = problem;
  if (objective !== undefined) session.messages.warn("objective", "the file's objective is ignored");
  const axes = readAxes(flags, domain);
  const output = await prepareOutput(targets, session);

  const result = await withSearchLimits<PaveProgress, PaveResult>(
    flags,
    session,
    ({ boxes, open }) => ({ label: `${boxes} boxes, ${open} still to cut` }),
    (limits) =>
      withParallelOptions(flags, session, (parallel) =>
        paveAsync(constraints, domain, {
          ...limits,
          ...parallel,
          tolerance: flags.eps,
          maxBoxes: flags.maxBoxes,
        }),
      ),
  );

  const reports = {
    txt: () => textReport(result),
    json: (isFile: boolean) => jsonReport(result, isFile),
    csv: () => csvReport(result.paving),
    svg: async () => (await import("../pave/picture.ts")).picture(result.paving, constraints, axes),
  };
  await output.write((format, isFile) => reports[format](isFile));
  // Neither a picture nor a list of boxes tells the volume.
  if (isToFile(flags) && hasFormat(targets, "svg", "csv")) await writeStdout(textReport(result), session);
  if (result.status === "complete") return ExitStatus.answered;
  const cause =
    result.reason === "max-boxes" ? "the search reached --max-boxes" : describeStop(result.reason);
  session.messages.error(`${cause}; the bounds hold, but some boundary boxes are wider than asked`);
  return ExitStatus.unproved;
}
