import fc from "fast-check";
import { expect, test } from "vitest";
import { onGeneralPath } from "../../../packages/table/test/general-path.ts";
import { nastyFile, thoroughFiles } from "../../../packages/table/test/nasty-files.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { tightbound } from "./in-process.ts";

const FORMULAS = [["x/y"], ["sqrt(x)*1e300"], ["a := x + 0.1", "b := log(y)*a"], ["y"], ["pi"]];
const FLAGS = [
  [],
  [],
  ["--round", "5"],
  ["--round", "17"],
  ["--keep", "y,1"],
  ["--summary"],
  ["--keep-rows"],
];
const FILES = ["out.csv", "out.tsv", "out.json", "out.jsonl"];

/** Where a batch ends decides the order of warnings from different stages, and which come before an error. */
async function outcome(args, output, { chunks }) {
  const line = ["eval", ...args, "--data", "-", "--threads", "1", "-o", output];
  const { status, stdout, stderr, folder } = await tightbound(line, { stdin: chunks });
  if (status === 2) return { status, files: folder.list() };
  return { status, stdout, stderr: stderr.split("\n").sort(), lines: folder.read(output).split("\n") };
}

test("eval writes the same from bytes as from strings", async () => {
  const [formulas, flags, output] = [FORMULAS, FLAGS, FILES].map((list) => fc.constantFrom(...list));
  const property = fc.asyncProperty(
    nastyFile,
    formulas,
    flags,
    output,
    async (file, operands, options, name) => {
      const run = () => outcome([...operands, ...options], name, file);
      const found = await run();
      expect(found).toEqual(await onGeneralPath(run));
    },
  );
  await fc.assert(property, runs(5));
});

test.each([
  [[], "2024-03-01T12:00:01", "2024-03-01T12:00:01"],
  [["--dates", "seconds"], "2024-03-01T12:00:01", "1709294401"],
  [[], "1:30:00", "1:30:00"],
])("with %j, every cell %s that is read is shown as %s", async (flags, cell, shown) => {
  const file = { chunks: [Buffer.from(`t,x\n${`${cell},1\n`.repeat(4000)}`)] };
  const { lines } = await outcome(["t*x", ...flags], "out.csv", file);
  expect(new Set(lines.map((line) => line.split(",")[0]))).toEqual(new Set(["t", shown, ""]));
});

test.each([
  ["out.csv", []],
  ["out.jsonl", ["--keep", "name,x"]],
])("every odd cell and line is written the same to %s", async (output, flags) => {
  for (const file of thoroughFiles()) {
    const run = () => outcome(["x/y", ...flags], output, file);
    const found = await run();
    expect(found.status).toBe(1);
    expect(found).toEqual(await onGeneralPath(run));
  }
});
