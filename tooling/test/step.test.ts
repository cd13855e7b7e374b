import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, it } from "vitest";
import { runStep, writeOutput } from "../build/step.ts";
import { workspaceRoot } from "../workspace.ts";

const folder = join(workspaceRoot, ".cache/step-test");
const input = join(folder, "inputs/name.txt");
let runs = 0;

/** Writes the file that its input names. */
const step = {
  name: "step-test",
  inputs: [join(folder, "inputs")],
  async run() {
    runs++;
    const name = readFileSync(input, "utf8");
    if (name !== "fail") return [writeOutput(join(folder, name), "whole")];
    writeOutput(join(folder, "first"), "half");
    throw new Error("failed");
  },
};

beforeEach(async () => {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(step.inputs[0], { recursive: true });
  writeFileSync(input, "first");
  await runStep(step);
  runs = 0;
});

it("does not run again when an input is only touched, or another file changes", async () => {
  writeFileSync(input, "first");
  writeFileSync(join(folder, "other"), "");
  await runStep(step);
  expect(runs).toBe(0);
});

it("runs again when an output is missing, or an input is added", async () => {
  rmSync(join(folder, "first"));
  await runStep(step);
  writeFileSync(join(folder, "inputs/new.txt"), "");
  await runStep(step);
  expect(runs).toBe(2);
});

it("removes what it no longer writes", async () => {
  writeFileSync(input, "second");
  await runStep(step);
  expect(["first", "second"].map((name) => existsSync(join(folder, name)))).toEqual([false, true]);
});

it("does not trust the outputs after a failure", async () => {
  writeFileSync(input, "fail");
  await expect(runStep(step)).rejects.toThrow("failed");
  writeFileSync(input, "first");
  await runStep(step);
  expect(readFileSync(join(folder, "first"), "utf8")).toBe("whole");
});
