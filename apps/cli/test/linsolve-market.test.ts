import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { tickClock } from "../../../tooling/testing/clock.ts";
import { add, encloses, fromDecimal, mul, neg, ratio } from "../../../tooling/testing/rational.ts";
import { hasReferenceData, referencePath } from "../../../tooling/testing/reference-data.ts";
import { tightbound } from "./in-process.ts";

const linsolve = (A, B, ...args) => tightbound(["linsolve", "A", "B", ...args], { files: { A, B } });
const market = (kind, ...lines) => `%%MatrixMarket matrix ${kind}\n${lines.join("\n")}\n`;
const A = market("coordinate real symmetric", "2 2 3", "1 1 0.2", "2 1 0.1", "2 2 0.3");
const B = market("array real general", "2 1", "0.1", "0.2");

test.each([
  ["two Matrix Market files", A, B, "positive-definite"],
  ["gzip", gzipSync(A), gzipSync(B), "positive-definite"],
  ["B as a table", A, "b\n0.1\n0.2\n", "positive-definite"],
  [
    "B as a sparse row",
    A,
    market("coordinate real general", "1 2 2", "1 1 .1", "1 2 .2"),
    "positive-definite",
  ],
  ["A as an array", market("array real symmetric", "2 2", "0.2", "0.1", "0.3"), B, "dense"],
  ["A as a table", "0.2,0.1\n0.1,0.3\n", B, "dense"],
])("%s", async (_, a, b, expected) => {
  const { x, method } = JSON.parse((await linsolve(a, b, "--json")).stdout);
  expect([encloses(x[0], ratio(1n, 5n)), encloses(x[1], ratio(3n, 5n)), method]).toEqual([
    true,
    true,
    expected,
  ]);
  expect(x[0].hi - x[0].lo).toBeLessThan(1e-14);
});

test.each([
  [A.replace("2 2 0.3\n", ""), B, "A: line 4"],
  [A, market("array real general", "3 1", "1", "2", "3"), "the rows must match"],
  [A, "0,1\n0,2\n", "--decimal comma"],
  [
    market("coordinate real general", "9000000000 9000000000 0"),
    market("coordinate real general", "9000000000 1 0"),
    "at most",
  ],
])("bad input is named (%#)", async (a, b, message) => {
  expect(await linsolve(a, b)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a matrix that is singular as written is not proved, but is drawn", async () => {
  const singular = market("coordinate real general", "2 2 4", "1 1 0.1", "1 2 0.3", "2 1 0.7", "2 2 2.1");
  const { status, folder } = await linsolve(singular, B, "--spy", "a.svg");
  expect(status).toBe(1);
  expect(folder.read("a.svg")).toContain("2×2, 4 non-zeros");
  expect((await linsolve(A, B, "--spy", "a.png")).stderr).toContain(".svg");
});

test("a sparse solve stops at its time limit", async () => {
  tickClock(1000);
  const { status, stdout } = await linsolve(A, B, "--json", "--timeout", "0.5");
  expect([status, JSON.parse(stdout).reason]).toEqual([1, "timeout"]);
});

test("a long system takes its right-hand side from a table, and has a small picture", async () => {
  const n = 20_000;
  const entries = Array.from({ length: n }, (_, k) => `${k + 1} ${((k * 7919) % n) + 1} 2`);
  const a = market("coordinate integer general", `${n} ${n} ${n}`, entries.join("\n"));
  const { stdout, folder } = await linsolve(a, "1\n".repeat(n), "--json", "--spy", "a.svg");
  expect(JSON.parse(stdout).x).toEqual(new Array(n).fill({ lo: 0.5, hi: 0.5 }));
  expect(folder.read("a.svg").length).toBeLessThan(200_000);
});

/** b = A·x in exact decimals, read from the file by other code than ours. Each number is [re, im]. */
function exactRightSide(text, unknown) {
  const [size, ...entries] = text
    .split("\n")
    .filter((line) => /^\s*\d/.test(line))
    .map((line) => line.trim().split(/\s+/));
  const isSymmetric = /symmetric/.test(text.split("\n")[0]);
  const b = Array.from({ length: Number(size[0]) }, () => [ratio(0n), ratio(0n)]);
  const addTerm = (i, [p, q], [r, s]) => {
    b[i] = [add(b[i][0], add(mul(p, r), neg(mul(q, s)))), add(b[i][1], add(mul(p, s), mul(q, r)))];
  };
  for (const [i, j, re, im = "0"] of entries) {
    const entry = [fromDecimal(re), fromDecimal(im)];
    addTerm(i - 1, entry, unknown(j - 1));
    if (isSymmetric && i !== j) addTerm(j - 1, entry, unknown(i - 1));
  }
  return b.map((parts) => parts.map(({ num, den }) => `${num}e-${String(den).length - 1}`));
}

test.runIf(hasReferenceData).each([
  ["494_bus", "positive-definite", 1e-9],
  ["1138_bus", "positive-definite", 1e-9],
  ["bcsstk13", "positive-definite", 1e-8],
  ["west0479", "inverse-rows", 1e-8],
  ["young1c", "inverse-rows", 1e-11],
])("%s encloses the solution that it was made from", { timeout: 60_000 }, async (name, method, width) => {
  const text = readFileSync(referencePath("matrix-market", `${name}.mtx`), "utf8");
  const isComplex = name === "young1c";
  const unknown = (j) => [ratio(BigInt(1 + (j % 13)), 10n), ratio(isComplex ? BigInt(j % 5) : 0n, 10n)];
  const b = exactRightSide(text, unknown).map(([re, im]) => (isComplex ? `${re} ${im}` : re));
  const side = market(`array ${isComplex ? "complex" : "real"} general`, `${b.length} 1`, ...b);
  const result = JSON.parse((await linsolve(text, side, "--json")).stdout);
  expect([result.method, result.x.length]).toEqual([method, b.length]);
  const parts = result.x.map((entry) => (isComplex ? [entry.re, entry.im] : [entry]));
  expect(parts.every((entry, j) => entry.every((part, k) => encloses(part, unknown(j)[k])))).toBe(true);
  expect(Math.max(...parts.flat().map(({ lo, hi }) => hi - lo))).toBeLessThan(width);
});
