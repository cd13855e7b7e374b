// How many problems of IBEX's collection the command finishes, each on one thread and within a limit of processor time.
// Arguments: a regular expression that selects files, and the limit in whole seconds.

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { isInstalled, measuredRun } from "../whole-process.ts";

interface Answer {
  readonly status: string;
  readonly solutions?: readonly { unique: boolean }[];
  readonly minimum?: { lo: number | string; hi: number | string } | null;
}

interface Outcome {
  readonly file: string;
  readonly isFinished: boolean;
  /** The list has a time for IBEX or for our first release. */
  readonly isRequired: boolean;
  readonly agrees: boolean;
}

const [pattern = "", limit = "10"] = process.argv.slice(2);
const folder = resolve("..", process.env.TIGHTBOUND_REFERENCE_DATA ?? "../shared/data", "minibex-suite");
const COMMAND = [process.execPath, resolve("../apps/cli/dist/main.js")];
const TOLERANCES = ["--rel-tol", "1e-6", "--tol", "1e-6"];
const INTEGER_SECONDS = "60";
const TARGETS = { solve: 85, minimize: 64 };

function listed(path: string, prefix = ""): string[][] {
  const [, ...lines] = readFileSync(resolve(folder, path), "utf8").split("\n");
  return lines
    .filter((line) => line !== "")
    .map((line) => (prefix + line).split("\t"))
    .filter(([file]) => new RegExp(pattern).test(file));
}

/** The system ends a process that passes the limit, so the count does not depend on how busy the machine is. */
function run(file: string, seconds: string, flags: string[]): { answer?: Answer; time: string } {
  const work = file.startsWith("solve/") ? ["solve"] : ["minimize", ...TOLERANCES];
  const command = [...COMMAND, ...work, resolve(folder, file), "--threads", "1", "--json", ...flags];
  const { stdout, processor } = measuredRun(["sh", "-c", 'ulimit -t "$0"; exec "$@"', seconds, ...command]);
  return { answer: stdout === "" ? undefined : JSON.parse(stdout), time: (processor / 1e9).toFixed(2) };
}

function describe({ solutions, minimum }: Answer): string {
  if (solutions === undefined) return minimum ? `[${minimum.lo}, ${minimum.hi}]` : "infeasible";
  const proved = solutions.filter(({ unique }) => unique).length;
  return proved === solutions.length ? `${proved}` : `${proved} and ${solutions.length - proved} unproved`;
}

/** The list counts only proved solutions. IBEX relaxes equations by 10⁻⁸, which can lower its minimum. */
function agreesWith(answer: Answer, theirs: string): boolean {
  if (answer.solutions !== undefined)
    return answer.solutions.filter(({ unique }) => unique).length === Number(theirs);
  const [lo, hi] = JSON.parse(theirs) as number[];
  const slack = 1e-6 * Math.max(1, Math.abs(hi));
  return Number(answer.minimum?.lo) <= hi + slack && Number(answer.minimum?.hi) >= lo;
}

function attempt([file, ibexTime, theirs, releaseTime]: string[]): Outcome {
  const { answer, time } = run(file, limit, []);
  const finished = answer?.status === "complete" ? answer : undefined;
  const agrees = finished === undefined || theirs === "" || agreesWith(finished, theirs);
  const ours = finished ? [time, describe(finished)] : ["", "unfinished"];
  console.log(`| ${[file, ...ours, ibexTime, agrees ? "" : `IBEX: ${theirs}`].join(" | ")} |`);
  return { file, isFinished: finished !== undefined, isRequired: ibexTime + releaseTime !== "", agrees };
}

function countFinished(): void {
  console.log("\n| Problem | Seconds | Answer | IBEX's seconds | Disagreement |\n|---|---|---|---|---|");
  const outcomes = listed("results.tsv").map(attempt);
  const names = (chosen: Outcome[]): string => chosen.map(({ file }) => file).join(", ") || "none";
  console.log();
  for (const [kind, target] of Object.entries(TARGETS)) {
    const all = outcomes.filter(({ file }) => file.startsWith(kind));
    const count = all.filter(({ isFinished }) => isFinished).length;
    const verdict = pattern === "" ? ` (≥ ${target}, ${count >= target ? "met" : "MISSED"})` : "";
    console.log(`${kind}: ${count} of ${all.length} finished in ${limit} s${verdict}`);
  }
  const missed = outcomes.filter(({ isRequired, isFinished }) => isRequired && !isFinished);
  console.log(`Unfinished here, and finished by IBEX or our first release: ${names(missed)}`);
  console.log(`Answers that differ from IBEX's: ${names(outcomes.filter(({ agrees }) => !agrees))}`);
}

/** The optima are published to four decimals. */
function reachOptima(): void {
  console.log("\n| Problem | Seconds | Status | Minimum | Published | Target |\n|---|---|---|---|---|---|");
  for (const [file, optimum] of listed("integer/optima.tsv", "integer/")) {
    const { answer, time } = run(file, "unlimited", ["--timeout", INTEGER_SECONDS]);
    const error = Math.abs(Number(answer?.minimum?.hi) - Number(optimum));
    const verdict = error <= 1e-4 + 1e-6 * Math.abs(Number(optimum)) ? "reached" : "MISSED";
    console.log(
      `| ${[file, time, answer?.status, answer && describe(answer), optimum, verdict].join(" | ")} |`,
    );
  }
}

if (!existsSync(folder)) console.log(`\nIBEX's collection: skipped, since ${folder} is missing.`);
else if (!isInstalled("time")) console.log("\nIBEX's collection: skipped, since GNU time is not installed.");
else {
  countFinished();
  reachOptima();
}
