import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import models from "../../../packages/approx/test/fixtures/models-v1.json";
import histogram from "../../../packages/paving/test/fixtures/histogram-v1.json";
import { damagedJson, damagedText, spliced } from "../../../tooling/testing/damage.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { scratchFolder, tightbound } from "./in-process.ts";

const FILES = { "t.csv": "x,y\n1,2\n2,3.5\n3,5±0.1\n4,7\n", "A.csv": "4,1\n1,3\n", "b.csv": "1\n2\n" };
const WORDS = [
  "--",
  "-",
  "=",
  "[",
  "]",
  ",",
  "±",
  "'",
  "e400",
  "e-400",
  "inf",
  "nan",
  "__proto__",
  "\n",
  "i",
  "/0",
];

/** An answer or a message, and never a fault of our own. Every search is interrupted at once, which bounds the work. */
async function expectCleanEnd(args, options) {
  const catchInterrupt = (interrupt) => interrupt() ?? (() => {});
  const { status, stderr } = await tightbound(args, { ...options, catchInterrupt });
  expect(status, stderr).toBeLessThanOrEqual(2);
  if (status === 2) expect(stderr).toMatch(/error: /);
}

test.each([
  ["eval", "x*y", "x=1.5+-0.1", "y=[0,pi]", "--json"],
  ["eval", "v*k", "k=2", "--data", "t.csv", "--column", "v=y", "--header", "1"],
  ["fit", "t.csv", "--x", "1", "--degree", "1", "--weights", "x", "--y", "y"],
  ["fit", "t.csv", "--model", "a+b*x", "b=[0,3]", "--error", "±1"],
  ["approx", "exp(k*x)", "x=[0,1]", "k=2", "--tol", "1e-3"],
  ["hist", "t.csv", "x=[0,5]", "--columns", "x,y", "--shape", "2,2,1"],
  ["ode", "x''=-k*x", "x=1", "x'=0", "k=[1,2]", "t=[0,1]", "--time", "t"],
  ["integrate", "k*x*y", "x=[0,inf]", "y=[x,pi]", "--param", "k=[1,2]", "--tol", "1e-3"],
  ["linsolve", "A.csv", "b.csv", "--delimiter", "comma", "--decimal", "point"],
])("damaged arguments of %s %s", async (command, ...args) => {
  const folder = scratchFolder(FILES);
  // No word may name a file to write, or one outside the folder.
  const isConfined = (arg) => !/^-o|^--(out|spy)|(^|@)\.*[/\\]/.test(arg);
  const reworded = fc
    .nat(args.length - 1)
    .chain((at) => damagedText(args[at], WORDS).map((arg) => args.with(at, arg)));
  const damaged = fc.oneof(reworded, spliced(args, fc.constantFrom(...args, "", "--", "0")));
  await fc.assert(
    fc.asyncProperty(
      damaged.filter((words) => words.every(isConfined)),
      (words) => expectCleanEnd([command, ...words], { folder }),
    ),
    runs(120),
  );
});

test.each([
  ["a table", "a,b\n4,0.1\n1/3,[2,3]\n"],
  ["a complex table", "r\t1+2i\t0.5\ns\t1e-2\t3±0.1\n"],
  ["coordinates", "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 4\n2 1 0.1\n2 2 3\n"],
  ["an array", "%%MatrixMarket matrix array complex general\n2 2\n4 0\n1 1\n0 2\n3 0\n"],
])("a damaged matrix as %s, on either side", async (_, valid) => {
  const folder = scratchFolder(FILES);
  await fc.assert(
    fc.asyncProperty(
      damagedText(valid, WORDS),
      fc.constantFrom(["-", "b.csv"], ["A.csv", "-"]),
      (text, paths) => expectCleanEnd(["linsolve", ...paths], { folder, stdin: [text] }),
    ),
    runs(150),
  );
});

test.each([
  [["eval", "@-", "x=3"], models[0]],
  [["hist", "--load", "-"], histogram],
])("a damaged saved file for %j", async (args, valid) => {
  const folder = scratchFolder();
  const text = fc.oneof(
    damagedJson(valid).map((json) => JSON.stringify(json ?? null)),
    damagedText(JSON.stringify(valid)),
  );
  await fc.assert(
    fc.asyncProperty(text, (each) => expectCleanEnd(args, { folder, stdin: [each] })),
    runs(200),
  );
});

test("a damaged gzip stream, as a table or a formula", async () => {
  const folder = scratchFolder();
  const bytes = spliced([...gzipSync("x\n+1\n+2\n")], fc.nat(255)).map((list) => Buffer.from(list));
  await fc.assert(
    fc.asyncProperty(bytes, fc.constantFrom(["x", "--data", "-"], ["@-", "x=1"]), (each, args) =>
      expectCleanEnd(["eval", ...args], { folder, stdin: [each] }),
    ),
    runs(150),
  );
});
