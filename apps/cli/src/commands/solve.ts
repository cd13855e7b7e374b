import { isCommonInterval } from "@tightbound/interval";
import { Deadline } from "@tightbound/interval/internal";
import type { SearchOptions, SolveProgress, SolveResult } from "@tightbound/paving";
import { solveAsync } from "@tightbound/paving/node";
import { type Command, Option } from "commander";
import { addOutputOptions, chooseTargets } from "../arguments/output-options.ts";
import { addTableOptions, requireTableFor, type TableFlags } from "../arguments/table-options.ts";
import { MAX_DIGITS, positiveNumber, repeated, wholeNumber } from "../arguments/values.ts";
import { counted, InputError } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { type IntegerFlags, integerOption } from "../search/integers.ts";
import {
  addSearchOptions,
  describeStop,
  readWithinLimits,
  type SearchFlags,
  withSearchLimits,
} from "../search/limits.ts";
import { addParallelOptions, type ParallelFlags, withParallelOptions } from "../search/parallel.ts";
import { type ProblemText, readProblem } from "../search/problem.ts";
import { type Nearest, nearestSolutions } from "../solve/nearest.ts";
import { csvReport, jsonReport, nearestReport, SHORTFALLS, textReport } from "../solve/report.ts";

/** People get this many before a search whose domain has no end is taken to have endless solutions. */
export const PATIENCE_OF_PEOPLE = 1000;
const STEPS_NEAR_ZERO = 5000;

/** A box that names no variable leaves each one free. */
const UNEXPLORED = { variables: [], solutions: [{ box: {}, unique: false, reason: "unexplored" }] };

const EXAMPLES = `
A formula without a comparison must be zero. A variable without a range runs over all reals,
and one that is given a single number is a parameter.

Examples:
  tightbound solve "cos(x)=x"
  tightbound solve "x^2+y^2=1" "y=x^3" "x>0"
  tightbound solve "tan(x)=k*x" k=0.5 "x=[0,4*pi]"
  tightbound solve "x*exp(x)=1" --digits 100
  tightbound solve "a^2+b^2=625" "0<a<b" --integer a,b
  tightbound solve "i=1e-12*(exp((v-100*i)/0.026)-1)" --data voltages.csv -o currents.csv
  tightbound solve problem.bch --timeout 60 -o solutions.csv`;

export function define(command: Command): void {
  command
    .description("Find every solution of equations and inequalities, and prove each to be unique in its box.")
    .argument(
      "<problem...>",
      "constraints, ranges such as x=[0,1], @FILE of constraints, or a Minibex file (.bch)",
    )
    .option(
      "--tol, --eps <size>",
      "split no unproved box below this size, relative beyond 1 (default: 1e-10)",
      positiveNumber,
    )
    .option("--max-solutions <n>", "stop after this many (default: 100000)", wholeNumber(1, 1e9))
    .option(
      "--digits <n>",
      "refine each proved solution until n significant digits are certain",
      wholeNumber(1, MAX_DIGITS),
    )
    .addOption(integerOption())
    .addOption(
      new Option(
        "--data <table>",
        "solve for each row of a table, whose columns give parameters; - is standard input",
      ).conflicts(["queue", "checkpoint", "checkpointEvery"]),
    )
    .option("--column <variable=header>", "take a parameter from this column, by name or number", repeated)
    .option("--keep <columns>", "with --data: copy only these columns, as A,B or none", repeated);
  addParallelOptions(addSearchOptions(command));
  addOutputOptions(command, ".txt, .json or .csv; with --data .csv, .tsv, .json, .jsonl, .parquet or .arrow");
  addTableOptions(command).addHelpText("after", EXAMPLES);
}

function explainMissingDigits({ solutions }: SolveResult, digits: number, { messages }: Session): void {
  for (const cause of new Set(solutions.flatMap(({ shortfall }) => shortfall ?? [])))
    messages.error(`a solution is short of ${counted(digits, "digit")}: ${SHORTFALLS[cause]}`);
  if (solutions.some(({ unique }) => !unique))
    messages.error("an unproved region has no digits, since it may hold several solutions or none");
}

export type SolveFlags = ParallelFlags &
  IntegerFlags &
  SearchFlags &
  TableFlags & { eps?: number; maxSolutions?: number; digits?: number };

export async function readEquations(
  operands: readonly string[],
  flags: SolveFlags,
  session: Session,
): Promise<ProblemText> {
  const problem = await readProblem(operands, session, flags.encoding);
  if (problem.objective !== undefined)
    session.messages.warn("objective", "the file's objective is ignored; `tightbound minimize` reads it");
  if (problem.constraints.length === 0)
    throw new InputError('expected an equation, such as "x^2=2", besides the ranges');
  const stray = flags.integer && problem.constraints.find((text) => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(text));
  if (stray)
    throw new InputError(
      `${stray} is only a name: write --integer ${[...(flags.integer ?? []), stray]}, or the equation ${stray}=0`,
    );
  return problem;
}

/** With `--data`, solve-data.ts runs in its place. */
export async function run(
  operands: readonly string[],
  flags: SolveFlags,
  session: Session,
): Promise<ExitStatus> {
  requireTableFor(flags);
  if ("keep" in flags) throw new InputError("--keep needs a table: add --data FILE");
  const targets = chooseTargets(flags, { all: ["txt", "json", "csv"], json: "json" });
  const { constraints, domain } = await readWithinLimits(flags, session, UNEXPLORED, () =>
    readEquations(operands, flags, session),
  );
  const output = await prepareOutput(targets, session);
  const isForPeople = !flags.json && flags.output === undefined && flags.maxSolutions === undefined;
  const search = async (limits: SearchOptions<SolveProgress>): Promise<[SolveResult, Nearest?]> => {
    const deadline = new Deadline(limits);
    const found = await withParallelOptions(flags, session, (parallel) =>
      solveAsync(constraints, domain, {
        ...limits,
        ...parallel,
        integers: flags.integer,
        tolerance: flags.eps,
        digits: flags.digits,
        maxSolutions: flags.maxSolutions,
        maxSolutionsIfUnbounded: isForPeople ? PATIENCE_OF_PEOPLE : undefined,
      }),
    );
    if (!isForPeople || found.reason !== "max-solutions") return [found];
    const solveWith = (further: readonly string[]): Promise<SolveResult> =>
      solveAsync([...constraints, ...further], domain, {
        timeout: deadline.remaining(),
        signal: limits.signal,
        integers: flags.integer,
        tolerance: flags.eps,
        digits: flags.digits,
        maxSolutions: PATIENCE_OF_PEOPLE,
        maxSteps: STEPS_NEAR_ZERO,
        threads: 1,
      });
    return [found, await nearestSolutions(found, solveWith)];
  };
  const [result, nearest] = await withSearchLimits(
    flags,
    session,
    ({ proved, unproved, open, fraction }: SolveProgress) => ({
      label: `${proved} proved, ${unproved} unproved, ${open} open`,
      fraction,
    }),
    search,
  );
  await output.write((format) =>
    nearest
      ? nearestReport(nearest, result)
      : { txt: textReport, json: jsonReport, csv: csvReport }[format](result),
  );
  if (nearest) {
    const unbounded = result.variables.find((name) =>
      result.solutions.some(({ box }) => !isCommonInterval(box[name])),
    );
    const advice = unbounded ? `a range, such as "${unbounded}=[-10,10]"` : "narrower ranges";
    session.messages.error(`the search stopped early; give ${advice}, or --max-solutions N to list more`);
  } else if (result.reason === "max-solutions")
    session.messages.error("the search stopped at --max-solutions; raise it, or give narrower ranges");
  else if (result.reason !== undefined) session.messages.error(describeStop(result.reason));
  else if (flags.digits) explainMissingDigits(result, flags.digits, session);
  return result.solutions.every(({ unique, shortfall }) => unique && !shortfall)
    ? ExitStatus.answered
    : ExitStatus.unproved;
}
