import { extname } from "node:path";
import type { Command } from "commander";
import { addOutputOptions, chooseTargets, type OutputFlags } from "../arguments/output-options.ts";
import { addTableOptions, type TableFlags } from "../arguments/table-options.ts";
import { positiveNumber } from "../arguments/values.ts";
import { InputError } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { inputName } from "../io/input.ts";
import { prepareOutput } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { proveSolution } from "../linsolve/prove.ts";
import { readSystem } from "../linsolve/read.ts";
import { csvReport, jsonReport, textReport } from "../linsolve/report.ts";

interface Flags extends OutputFlags, TableFlags {
  readonly spy?: string;
  /** In seconds. */
  readonly timeout?: number;
}

const EXAMPLES = `
A cell may be real (0.1, 2/3), an interval ([1,2], 1.5±0.1) or complex (1+2i, [1,2]-3i).

Examples:
  tightbound linsolve A.csv b.csv
  tightbound linsolve A.txt B.txt --json
  tightbound linsolve "4 1; 1 3" "1; 2"
  tightbound linsolve A.mtx.gz b.mtx --spy pattern.svg -o x.csv`;

export function define(command: Command): void {
  command
    .description("Solve A·x = b, and prove bounds on each unknown for the numbers as written.")
    .argument(
      "<A>",
      "a square matrix: a table, rows in brackets or a Matrix Market file; - is standard input",
    )
    .argument("[B]", "the same, with one column for each right-hand side (default: the last column of A)")
    .option("--spy <file>", "draw where A is not zero, in an .svg file")
    .option("--timeout <seconds>", "give up a sparse solve after this long", positiveNumber);
  addOutputOptions(command, ".txt, .json or .csv");
  addTableOptions(command).addHelpText("after", EXAMPLES);
}

export async function run(paths: readonly string[], flags: Flags, session: Session): Promise<ExitStatus> {
  const targets = chooseTargets(flags, { all: ["txt", "json", "csv"], json: "json" });
  if (flags.spy !== undefined && extname(flags.spy).toLowerCase() !== ".svg") {
    throw new InputError(`--spy ${flags.spy}: expected the name of an .svg file`);
  }
  const system = await readSystem(paths, flags, session);
  const output = await prepareOutput(targets, session);
  if (flags.spy !== undefined) {
    const picture = await prepareOutput([{ path: flags.spy, format: "svg" }], session);
    const { spySvg } = await import("../linsolve/spy.ts");
    await picture.write(() => spySvg(system.a, inputName(paths[0])));
  }
  const result = proveSolution(system, session.messages, flags.timeout && 1000 * flags.timeout);
  if (!result.verified) {
    const { reason, message } = result;
    const jsonOutput = await prepareOutput(
      targets.filter(({ format }) => format === "json"),
      session,
    );
    await jsonOutput.write(() => `${JSON.stringify({ verified: false, x: null, reason, message })}\n`);
    session.messages.error(`no solution is proved: ${message}`);
    return ExitStatus.unproved;
  }
  const x = result.x.toArray();
  const unknowns = x.map((_, index) => system.unknowns(index));
  const sides = x[0].map((_, index) => system.sides(index));
  const reports = { txt: textReport, json: jsonReport, csv: csvReport };
  await output.write((format) => reports[format]({ x, unknowns, sides, method: result.method }));
  return ExitStatus.answered;
}
