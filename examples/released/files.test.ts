// The second promise: what a release wrote still opens. The samples lie beside the public test data.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { referencePath } from "../../tooling/testing/reference-data.ts";
import { runCommand, runProgram, scratchFolder } from "../test/reader.ts";

const samples = referencePath("../released");

describe.runIf(existsSync(samples))("the files of a release", () => {
  const folder = scratchFolder("released-files");
  const stored = (name) => JSON.parse(readFileSync(join(samples, name), "utf8"));

  async function tightbound(args) {
    const { status, stdout, stderr } = await runCommand(`tightbound ${args} --json`, folder);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return JSON.parse(stdout);
  }

  function expectToHold({ lo, hi }, value, width) {
    expect(lo).toBeLessThanOrEqual(value);
    expect(hi).toBeGreaterThanOrEqual(value);
    expect(hi - lo).toBeLessThan(width);
  }

  const opens = {
    async "spline.model.json"() {
      expect((await tightbound("eval @spline.model.json x=2.5")).value).toBeCloseTo(2.728125, 14);
    },
    async "points.csv"() {
      const { stdout } = await runCommand("tightbound eval @spline.model.json --data points.csv", folder);
      const rows = stdout.trim().split("\n").slice(1);
      expect(rows).toHaveLength(6);
      for (const [, y, value] of rows.map((row) => row.split(",").map(Number)))
        expect(value).toBeCloseTo(y, 13);
    },
    async "exp.model.json"() {
      expect((await tightbound("eval @exp.model.json x=0.5")).value).toBe(1.64872127070187);
    },
    async "geyser.histogram.json"() {
      const histogram = await tightbound("hist --load geyser.histogram.json");
      expect([histogram.n, histogram.leaves.length]).toEqual([272, 24]);
      // These two fields describe the run that made the histogram, and not the histogram.
      const { skipped: _skipped, method: _method, ...saved } = stored("geyser.histogram.json");
      expect(histogram).toMatchObject(saved);
    },
    async "disc.paving.json"() {
      const { paving, volume } = stored("disc.paving.json");
      const { stdout } = await runProgram(
        `import { Paving } from "@tightbound/paving";
         const paving = Paving.fromJSON(${JSON.stringify(paving)});
         console.log(JSON.stringify({ paving, volume: paving.volume }));`,
        folder,
      );
      expect(JSON.parse(stdout)).toEqual({ paving, volume });
      expectToHold(volume, Math.PI, 0.5);
    },
    async "solve.checkpoint"() {
      const problem = '"sin(7*x)+cos(5*y)*x=0.3" "cos(9*x*y)=y/3" "x=[-4,4]" "y=[-3,3]"';
      const { status, solutions } = await tightbound(`solve ${problem} --checkpoint solve.checkpoint`);
      expect([status, solutions.length]).toEqual(["complete", 337]);
      expect(solutions.every(({ unique }) => unique)).toBe(true);
    },
    async "pave.checkpoint"() {
      const problem = '"x^2+y^2<=1" x=0+-2 y=0+-2 --eps 0.001';
      expectToHold((await tightbound(`pave ${problem} --checkpoint pave.checkpoint`)).volume, Math.PI, 0.004);
    },
  };

  const names = existsSync(samples) ? readdirSync(samples).filter((name) => name !== "README.md") : [];
  it.each(names)("%s opens", async (name) => {
    // A run rewrites its checkpoint, so it gets a copy.
    for (const sample of names) writeFileSync(join(folder, sample), readFileSync(join(samples, sample)));
    expect(Object.keys(opens)).toContain(name);
    await opens[name]();
  });
});
