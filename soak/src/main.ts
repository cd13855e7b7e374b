// `npm run soak`: repeats the soak tests with new seeds and more cases. docs/testing.md describes it.

import { randomInt } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { workspacePackages, workspaceRoot } from "../../tooling/workspace.ts";
import { type Job, runJob } from "./job.ts";
import { LONGEST_TURN, runRounds } from "./rounds.ts";

function soakFiles(): string[] {
  return [join(workspaceRoot, "soak"), ...workspacePackages().map(({ directory }) => directory)]
    .map((directory) => join(directory, "test"))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" })
        .sort()
        .map((name) => join(folder, name)),
    )
    .filter((path) => path.endsWith(".soak.test.ts"))
    .map((path) => relative(workspaceRoot, path).replaceAll("\\", "/"));
}

const numberThatIs =
  (wanted: string, isValid: (value: number) => boolean) =>
  (text: string): number => {
    if (text.trim() === "" || !isValid(Number(text))) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return Number(text);
  };

const wholeFrom = (least: number, most: number) =>
  numberThatIs(
    `a whole number from ${least} to ${most}`,
    (n) => Number.isInteger(n) && n >= least && n <= most,
  );

const command = new Command("npm run soak --")
  .argument("[filter...]", "run only the files whose paths contain one of these")
  .option(
    "--minutes <N>",
    "how long to run",
    numberThatIs("above 0 and at most 10000", (n) => n > 0 && n <= 10_000),
    5,
  )
  .option("--seed <S>", "the seed of the first round (default: a random one)", wholeFrom(0, 2e9))
  .option("--effort <E>", "the cases of the first round, as a multiple of those in CI", wholeFrom(1, 1e6), 1)
  .option("--once", "run just the first round, however long it takes")
  .option("--cores <N>", "how many files to run at a time", wholeFrom(1, 1024), availableParallelism())
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();

const { minutes, seed = randomInt(1e9), effort, once, cores } = command.opts();
const files = soakFiles().filter(
  (file) => command.args.length === 0 || command.args.some((part) => file.includes(part)),
);
if (files.length === 0) command.error(`No soak test has a path that contains ${command.args.join(" or ")}.`);

const seconds = once ? Infinity : 60 * minutes;
const hangSeconds = once ? Infinity : 5 * LONGEST_TURN;
const start = performance.now();
const now = (): number => (performance.now() - start) / 1000;
const stop = new AbortController();
if (!once) setTimeout(() => stop.abort(), 1000 * seconds).unref();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => stop.abort());

const commandFor = (job: Job): string =>
  `npm run soak -- --once --seed ${job.seed} --effort ${job.effort} ${job.file}`;
const count = (n: number): string => n.toLocaleString("en");
const finished: Job[] = [];
let cases = 0;

async function run(job: Job): ReturnType<typeof runJob> {
  const before = now();
  const outcome = stop.signal.aborted ? undefined : await runJob(job, stop.signal, hangSeconds);
  const took = `${(now() - before).toFixed(0)} s`;
  if (outcome === undefined) console.log(`cut off after ${took}: ${commandFor(job)}`);
  else if (outcome.failures.length === 0) {
    console.log(`passed ${count(outcome.cases)} cases in ${took}: ${job.file}, seed ${job.seed}`);
    finished.push(job);
    cases += outcome.cases;
  } else {
    console.log(
      `\nFAILED ${job.file}\n\n${outcome.failures.join("\n\n")}\n\nTo repeat it:\n  ${commandFor(job)}\n`,
    );
    process.exitCode = 1;
    stop.abort();
  }
  return outcome;
}

console.log(
  `Soaking ${files.length} files from seed ${seed}, ${cores} at a time, ${once ? "once" : `for ${minutes} min`}.`,
);
await runRounds({ files, seed, effort, seconds, cores }, { now, run });

const reached = new Set(finished.map(({ file }) => file)).size;
const tried = `${count(cases)} cases passed, in ${finished.length} runs of ${reached} of the ${files.length} files`;
console.log(`${process.exitCode ? "A test failed" : "Nothing failed"}. ${tried}, in ${now().toFixed(0)} s.`);
