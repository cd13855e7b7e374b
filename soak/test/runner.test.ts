import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { workspaceRoot } from "../../tooling/workspace.ts";
import { runJob } from "../src/job.ts";
import { runRounds } from "../src/rounds.ts";

describe("the rounds", () => {
  /** On a pretended clock, a job takes 2 s to start and its file's cost for each unit of effort. */
  async function simulate(seconds, fails = () => false) {
    const costs = { quick: 0.5, slow: 4 };
    const jobs = [];
    let clock = 0;
    const run = async (job) => {
      const testSeconds = costs[job.file] * job.effort;
      clock = Math.min(clock + 2 + testSeconds, seconds);
      if (clock === seconds) return undefined;
      jobs.push({ ...job, end: clock });
      return { failures: fails(job) ? ["wrong"] : [], cases: 1, testSeconds };
    };
    await runRounds(
      { files: Object.keys(costs), seed: 7, effort: 1, seconds, cores: 1 },
      { now: () => clock, run },
    );
    return jobs;
  }

  it("give each file new seeds and equal time, up to the end", async () => {
    const jobs = await simulate(600);
    expect(jobs.slice(0, 4).map(({ file, seed, effort }) => `${file} ${seed} ${effort}`)).toEqual([
      "quick 7 1",
      "slow 7 1",
      "quick 8 116",
      "slow 8 14",
    ]);
    expect(jobs.at(-1).end).toBeGreaterThan(590);
  });

  it("end at the first failure, or without a time after the first round", async () => {
    expect(await simulate(600, ({ seed }) => seed === 8)).toHaveLength(3);
    expect(await simulate(Infinity)).toHaveLength(2);
  });
});

describe("a job", () => {
  function fileWith(body) {
    mkdirSync(join(workspaceRoot, ".cache"), { recursive: true });
    const folder = mkdtempSync(join(workspaceRoot, ".cache/soak-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    mkdirSync(join(folder, "test"));
    const imports = `import fc from "fast-check"; import { it } from "vitest"; import { runs } from "../../../tooling/testing/soak.ts";`;
    writeFileSync(join(folder, "test/a.soak.test.ts"), imports + body);
    return `${relative(workspaceRoot, folder)}/test/a.soak.test.ts`;
  }

  it("fails if it hangs", async () => {
    const job = { file: fileWith(`it("hangs", () => { for (;;); });`), seed: 1, effort: 1 };
    const { failures } = await runJob(job, new AbortController().signal, 0.1);
    expect(failures).toEqual(["It had not ended after 0.1 s."]);
  });

  it("counts its cases, and reports a failure with its seed and shrunk case", async () => {
    const file = fileWith(`
      it("passes", () => fc.assert(fc.property(fc.nat(), () => true), runs(1000)));
      it("is small", () => fc.assert(fc.property(fc.nat(), (n) => n < 50)));`);
    const { cases, failures } = await runJob({ file, seed: 12, effort: 3 }, new AbortController().signal);
    expect(Math.floor(cases / 1000)).toBe(3);
    expect(failures).toEqual([expect.stringMatching(/^is small\n.*seed: 12,.*Counterexample: \[50\]/s)]);
  });

  it("fails if its process dies", async () => {
    const file = fileWith(`it("dies", () => process.kill(process.pid, "SIGKILL"));`);
    expect((await runJob({ file, seed: 1, effort: 1 }, new AbortController().signal)).failures).toHaveLength(
      1,
    );
  });

  it("can be cut off", async () => {
    const stop = new AbortController();
    const outcome = runJob(
      { file: fileWith(`it("hangs", () => new Promise(() => {}));`), seed: 1, effort: 1 },
      stop.signal,
    );
    stop.abort();
    expect(await outcome).toBeUndefined();
  });
});

describe("the command", () => {
  const soak = (...args) =>
    spawnSync(process.execPath, ["--import", "tsx", "soak/src/main.ts", ...args], {
      cwd: workspaceRoot,
      encoding: "utf8",
    });

  it("says how much it tried", () => {
    const { status, stdout } = soak("--once", "--seed", "3", "rounding-bounds");
    expect(stdout).toMatch(/Nothing failed\. [1-9][\d,]* cases passed, in 1 runs of 1 of the 1 files/);
    expect(status).toBe(0);
  });

  it.each([
    [["--minutes", "soon"], "above 0"],
    [["no-such-file"], "contains no-such-file"],
  ])("refuses %j", (args, message) => {
    expect(soak(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
