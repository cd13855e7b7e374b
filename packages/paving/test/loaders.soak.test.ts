// Damaged files and messages end in a result or in one of our errors.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile, compileConstraints, encloseValue } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { tickClock } from "../../../tooling/testing/clock.ts";
import { damagedJson, damagedText, spliced, unlessRefused } from "../../../tooling/testing/damage.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { Paving, pave } from "../src/index.ts";
import { parseMinibex } from "../src/minibex/index.ts";
import { CheckpointError, JobError, minimizeAsync, paveAsync, solveAsync } from "../src/node/index.ts";
import { pack } from "../src/node/jobs/message.ts";
import { runJob } from "../src/node/jobs/work.ts";
import { chopping, DISC, LATTICE, VALLEY } from "./parallel/executors.ts";

describe("a damaged Minibex file", () => {
  const FILES = [
    `constants n = 2; h = 1/3; k in [0.1, 0.2]; v[2] = (1; 2); m[2][2] = ((1, 2); (3, 4));
     variables x[n] in [-oo, 2*pi], y; // comment
     function f(a, b) s = a + b; return s*h; end
     minimize f(x(1), y) + v'*m*x;
     constraints x[1] - k*y >= 1.e-1; y^2 in [1, +oo]; /* comment */ m*x = v; end`,
    `variables x[4] in [0, 1]; z[2][2];
     constraints for i=1:2; for j=i+1:3; x(2*i-1) <= x[j]*j; end; end
     sum(i=1:3, x(max(i,2))^i) = chi(x(1), abs(z(1,2)), -sqrt(x(4))); x(1:2) = z(:,1); end`,
  ];
  const WORDS =
    "end for sum function return in oo pi 0 1e400 99 -1 0.5 ' ^ : ; , ( ) [ ] /* // <= __proto__ constructor e f x < > In eNd Pi #0 * inf mid sinc cross trace";
  const tokensOf = (text) => text.match(/\w+|\s+|./g);
  const damaged = FILES.flatMap((text) => [
    damagedText(text, WORDS.split(" ")),
    spliced(tokensOf(text), fc.constantFrom(...tokensOf(text), ...WORDS.split(" "))).map((tokens) =>
      tokens.join(""),
    ),
  ]);

  it("is refused, or gives formulas that compile", () => {
    for (const text of FILES) expect(parseMinibex(text).constraints.length).toBeGreaterThan(3);
    const property = fc.property(fc.oneof(...damaged), (text) => {
      const problem = unlessRefused(() => parseMinibex(text));
      if (problem === undefined) return;
      const { variables, domain, constraints, objective } = problem;
      compileConstraints(constraints, { variables });
      if (objective !== undefined) compile(objective, { variables });
      for (const range of Object.values(domain)) unlessRefused(() => encloseValue(range));
    });
    fc.assert(property, runs(1500));
  });
});

it("a damaged paving is refused, or is whole and saves as it was read", () => {
  const valid = pave(
    "x*y <= 1",
    { x: "[-2, inf]", y: "[-2, 2]" },
    { tolerance: 1, maxSteps: 2 },
  ).paving.toJSON();
  const withLetters = damagedText(valid.nodes).map((nodes) => ({ ...valid, nodes }));
  const property = fc.property(fc.oneof(damagedJson(valid), withLetters), (json) => {
    const paving = unlessRefused(() => Paving.fromJSON(json));
    if (paving === undefined) return;
    const { inner, boundary, outer } = paving.counts;
    expect(inner + boundary + outer).toBe(json.cuts.length + 1);
    expect(paving.volume.lo).toBeLessThanOrEqual(paving.volume.hi);
    expect(paving.toJSON()).toMatchObject({ nodes: json.nodes, variables: json.variables });
  });
  fc.assert(property, runs(1000));
});

const ODD_NUMBERS = fc.constantFrom(
  NaN,
  Infinity,
  -Infinity,
  0,
  -0,
  1,
  2,
  -1,
  -2,
  -3,
  0.5,
  1e15,
  1e308,
  -1e308,
  5e-324,
);

/** The message with other fields or numbers under a checksum that matches, or with other bytes under its own. */
function damagedMessage(kind, bytes) {
  const start = bytes.indexOf(10) + 1;
  const fields = JSON.parse(Buffer.from(bytes.subarray(0, start)).toString());
  const numbers = new Float64Array(Uint8Array.from(bytes.subarray(start, -32)).buffer);
  const withNumbers = (list) => pack(kind, fields, Float64Array.from(list));
  const problems =
    typeof fields.problem === "string"
      ? [damagedJson(JSON.parse(fields.problem)).map(JSON.stringify), damagedText(fields.problem)]
      : [];
  return fc.oneof(
    damagedJson(fields).map((other) => pack(kind, Object(other), numbers)),
    spliced([...numbers], ODD_NUMBERS).map(withNumbers),
    fc.tuple(fc.nat(numbers.length - 1), ODD_NUMBERS).map(([at, odd]) => withNumbers(numbers.with(at, odd))),
    spliced([...bytes], fc.nat(255)).map((list) => Buffer.from(list)),
    ...problems.map((texts) => texts.map((problem) => pack(kind, { ...fields, problem }, numbers))),
  );
}

const SEARCHES = {
  solve: (options) => solveAsync(...LATTICE, options),
  minimize: (options) => minimizeAsync(...VALLEY, { tolerance: 0.2, ...options }),
  pave: (options) => paveAsync(...DISC, { tolerance: 0.05, ...options }),
};

/** Runs a search up to its third job, with each result replaced by what `answer` makes of it. */
async function withJobs(search, answer) {
  const controller = new AbortController();
  const { executor, shareAfter } = chopping(3, 1);
  const run = async (job) => {
    const result = answer(job, await executor.run(job));
    if (executor.jobs === 3) controller.abort();
    return result;
  };
  await search({ executor: { capacity: 1, run }, shareAfter, signal: controller.signal });
}

describe.each(Object.entries(SEARCHES))("of %s, a damaged", (goal, search) => {
  it("checkpoint resumes, or is refused and left as it is", async () => {
    const folder = mkdtempSync(join(tmpdir(), "tightbound-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const checkpoint = join(folder, "saved");
    const valid = readFileSync(new URL(`fixtures/${goal}-v2.checkpoint`, import.meta.url));
    const property = fc.asyncProperty(damagedMessage("checkpoint", valid), async (bytes) => {
      writeFileSync(checkpoint, bytes);
      await search({ checkpoint, threads: 1, maxSteps: 10 }).catch((error) => {
        if (!(error instanceof CheckpointError)) throw error;
        expect(readFileSync(checkpoint).equals(bytes)).toBe(true);
      });
    });
    await fc.assert(property, runs(80));
  });

  it("job is done or refused", async () => {
    tickClock(20);
    const jobs = [];
    await withJobs(search, (job, result) => {
      jobs.push(job);
      return result;
    });
    const property = fc.property(damagedMessage("job", jobs[0]), (bytes) => {
      unlessRefused(() => runJob(bytes));
    });
    fc.assert(property, runs(150));
  });

  it("result is joined or thrown away", async () => {
    tickClock(20);
    const property = fc.asyncProperty(fc.nat(), (seed) =>
      withJobs(
        search,
        (_, result) => fc.sample(damagedMessage("result", result), { seed, numRuns: 1 })[0],
      ).catch((error) => {
        if (!(error instanceof JobError)) throw error;
      }),
    );
    await fc.assert(property, runs(20));
  });
});
