import { basename, extname } from "node:path";
import { type Histogram, plotHistogram } from "@tightbound/paving/stats";
import type { Command } from "commander";
import { addOutputOptions, chooseFormat, chooseTargets, targetsOf } from "../arguments/output-options.ts";
import { addTableOptions } from "../arguments/table-options.ts";
import { counted, InputError, quoted } from "../errors.ts";
import { type Built, build, splitRange } from "../hist/build.ts";
import { addHistOptions, checkFlags, type HistFlags } from "../hist/flags.ts";
import { addRows, load, scoreRows } from "../hist/saved.ts";
import { summaryText } from "../hist/summary.ts";
import { jsonText, leafTable, sampleText } from "../hist/tables.ts";
import { ExitStatus } from "../host.ts";
import { inputName } from "../io/input.ts";
import { type Content, prepareOutput, type Target, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { withTable } from "../io/table-input.ts";
import { describeStop } from "../search/limits.ts";

const EXAMPLES = `
Examples:
  tightbound hist samples.csv -o samples.svg
  tightbound hist samples.csv --columns x,y --leaves 50 --table --heights
  tightbound hist samples.csv "x=[0,10]" "y=[0,1]" -o model.json
  tightbound hist --load model.json new.csv         (each row's density and outlier score)
  tightbound hist --load model.json --sample 1000`;

export function define(command: Command): void {
  command
    .description("Estimate the density of a table's rows with a histogram whose bins adapt to the data.")
    .argument("[table]", "the samples, one to a row; - is standard input")
    .argument("[ranges...]", "sides of the root box, such as x=[0,1] (default: around the data)");
  addHistOptions(command);
  addOutputOptions(command, ".txt, .json, .svg, .tsv or .csv");
  addTableOptions(command).addHelpText("after", EXAMPLES);
}

function requirePoints({ n }: Histogram): void {
  if (n === 0) throw new InputError("the histogram has no points in its root box, so it gives no density");
}

async function score(
  histogram: Histogram,
  path: string,
  flags: HistFlags,
  session: Session,
): Promise<ExitStatus> {
  const targets = chooseTargets(flags, { all: ["csv", "tsv", "json"], json: "json" });
  requirePoints(histogram);
  let status: ExitStatus = ExitStatus.answered;
  const onGap = (): void => {
    status = ExitStatus.unproved;
  };
  await withTable(path, flags, session, async (input) => {
    const output = await prepareOutput(targets, session);
    await output.stream(
      scoreRows(histogram, input, { columns: flags.columns, formats: output.formats, onGap }),
    );
  });
  return status;
}

function content(built: Built, format: string, source: string, flags: HistFlags): Content {
  const { histogram, posterior, skipped, method, stopped } = built;
  if (flags.sample) {
    requirePoints(histogram);
    return sampleText(posterior?.mean ?? histogram.density(), flags.sample, format, flags.seed);
  }
  if (format === "json") {
    const status = stopped ? "stopped" : "complete";
    return jsonText(histogram, { status, method, skipped, gelmanRubin: posterior?.gelmanRubin });
  }
  if (format === "svg") {
    const refit = method === "auto" && flags.leaves === undefined;
    return plotHistogram(histogram, { title: basename(inputName(source)), density: posterior?.mean, refit });
  }
  return format === "txt" ? summaryText(built) : leafTable(histogram, flags, format === "csv" ? "," : "\t");
}

function chooseHistTargets(flags: HistFlags): Target[] {
  if (flags.sample) return chooseTargets(flags, { all: ["csv", "tsv", "json"], json: "json" });
  const any = { all: ["txt", "json", "svg", "tsv", "csv"], json: "json" };
  if (!flags.table && !flags.heights && !flags.scores) return chooseTargets(flags, any);
  if (flags.json) throw new InputError("--json cannot go with --table, --heights or --scores");
  return targetsOf(flags, (path, isTable) => {
    const format = chooseFormat(path, false, isTable ? { all: ["tsv", "txt", "csv"], json: "tsv" } : any);
    return format === "txt" ? "tsv" : format;
  });
}

export async function run(
  operands: readonly string[],
  flags: HistFlags,
  session: Session,
): Promise<ExitStatus> {
  const ranges = operands.map(splitRange).filter((range) => range !== undefined);
  const [path, stray] = operands.filter((operand) => !splitRange(operand)) as (string | undefined)[];
  if (stray !== undefined)
    throw new InputError(`expected one table, and ranges such as x=[0,1], got ${quoted(stray)} too`);
  checkFlags(flags, path, ranges.length > 0);
  if (flags.load && path !== undefined && !flags.add)
    return score((await load(flags.load, session)).histogram, path, flags, session);

  const targets = chooseHistTargets(flags);
  const output = await prepareOutput(targets, session);
  let built = flags.load
    ? await load(flags.load, session)
    : await build(path as string, ranges, flags, session);
  const { histogram, posterior, stopped } = built;
  if (flags.add) {
    const add = withTable(path as string, flags, session, (input) =>
      addRows(histogram, input, flags.columns),
    );
    built = { ...built, skipped: await add };
  }
  if (histogram.outside > 0 && path !== undefined)
    session.messages.warn("outside", `left out ${counted(histogram.outside, "point")} outside the root box`);
  if (posterior && !posterior.converged && !stopped)
    session.messages.warn(
      "chains",
      "the chains disagree (Gelman-Rubin is 1.1 or more), so their mean is rough",
    );
  await output.write((format) => content(built, format, path ?? flags.load?.[0] ?? "", flags));
  const hasNoSummary = targets.every(({ path = "", format }) => extname(path) !== "" && format !== "txt");
  if (hasNoSummary && !flags.json) await writeStdout(summaryText(built), session);
  if (!stopped) return ExitStatus.answered;
  session.messages.error(
    `${describeStop(stopped)}; the counts are right, but the bins are not the ones asked for`,
  );
  return ExitStatus.unproved;
}
