// All roots of a random polynomial, against MPSolve. Both run as whole commands on one thread, and read a file.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { seededRandom } from "@tightbound/interval/internal";
import { type Comparison, report, requireAgreement } from "../report.ts";
import { isInstalled, measuredRun, processCosts } from "../whole-process.ts";

const DEGREE = 1000;
const ROUNDS = 7;
const COMMAND = [process.execPath, resolve("../apps/cli/dist/main.js"), "roots", "--json"];
/** By default MPSolve only isolates the roots, and prints about ten digits. Ours are as tight as doubles allow. */
const GOALS = { "MPSolve, isolating": [], "MPSolve, to 16 digits": ["-Ga", "-o16"] };

const random = seededRandom(1);
const ascending = Array.from(
  { length: DEGREE + 1 },
  () => Math.ceil(1000 * random()) * (random() < 0.5 ? -1 : 1),
);
writeFileSync(".cache/roots.pol", `Monomial;\nReal;\nInteger;\nDegree=${DEGREE};\n${ascending.join("\n")}\n`);
writeFileSync(".cache/roots-list.txt", ascending.join("\n"));
writeFileSync(
  ".cache/roots-formula.txt",
  ascending.map((a, k) => `${a < 0 ? "-" : "+"} ${Math.abs(a)}*x^${k}`).join(" "),
);

const INPUTS = {
  "a formula": ["@.cache/roots-formula.txt"],
  coefficients: ["--ascending", "@.cache/roots-list.txt"],
};
const peerWith = (flags: readonly string[]): string[] => ["mpsolve", "-j1", ...flags, ".cache/roots.pol"];

function checkAgreement(input: readonly string[]): void {
  const { roots } = JSON.parse(measuredRun([...COMMAND, ...input]).stdout) as {
    roots: { value: { re: number; im: number } }[];
  };
  const lines = measuredRun(peerWith(GOALS["MPSolve, to 16 digits"])).stdout.trim().split("\n");
  const matches = lines.map((line) => {
    const [re, im] = line.slice(1, -1).split(",").map(Number);
    return roots.findIndex(
      ({ value }) => Math.hypot(value.re - re, value.im - im) <= 1e-15 * Math.hypot(re, im),
    );
  });
  requireAgreement(
    roots.length === DEGREE && !matches.includes(-1) && new Set(matches).size === DEGREE,
    "the roots",
  );
}

if (!isInstalled("time") || spawnSync("mpsolve", ["-v"]).error)
  console.log("\nRoots of polynomials: skipped, since MPSolve or GNU time is not installed.");
else {
  const [inputs, goals] = [Object.entries(INPUTS), Object.entries(GOALS)];
  for (const [, input] of inputs) checkAgreement(input);
  const commands = [
    ...inputs.map(([, input]) => [...COMMAND, ...input]),
    ...goals.map(([, flags]) => peerWith(flags)),
  ];
  const costs = processCosts(
    commands.map((command) => ({ command, output: ".cache/roots-output" })),
    ROUNDS,
  );
  const comparisons = inputs.flatMap(([form], ours) =>
    goals.map(
      ([peer], theirs): Comparison => ({
        work: `Degree ${DEGREE}, from ${form}`,
        ours: costs[ours].processor,
        peer,
        theirs: costs[inputs.length + theirs].processor,
        target: { time: 2 },
      }),
    ),
  );
  report("Roots of a random polynomial, in processor time", comparisons);
}
