import { expect, test } from "vitest";
import { compare, fromDecimal } from "../../../tooling/testing/rational.ts";
import { tightbound } from "./in-process.ts";

const EXACT = String(2n ** 64n);
const files = { "a.csv": "1\n", "b.csv": `${EXACT}\n` };

test.each([
  [["eval", "2^64"], 3],
  [["eval", "2^64", "--tight"], 3],
  [["solve", "x = 2^64", "x=[0,1e20]"], 3],
  [["minimize", "x^64", "x=[2,3]"], 2],
  [["linsolve", "a.csv", "b.csv"], 3],
])("%j prints all the digits of what it calls exact", async (args, count) => {
  const { stdout } = await tightbound(args, { files });
  expect(stdout).toContain("exact");
  expect(stdout.match(/18446\d+/g)).toEqual(Array(count).fill(EXACT));
});

test("so does a table of one result, and a fraction", async () => {
  const { folder } = await tightbound(["eval", "2^-30", "-o", "out.csv"]);
  const digits = String(5n ** 30n).replace(/^./, "$&.");
  expect(folder.read("out.csv")).toBe(`value,lo,hi\n${Array(3).fill(`${digits}e-10`)}\n`);
});

test("a point is called feasible as printed only if its digits are exact", async () => {
  // 0.1 itself is below this range.
  const { stdout } = await tightbound(["minimize", "x", "x=[0x1.999999999999ap-4, 1]"]);
  expect(stdout).toMatch(/doubles nearest to this one, which is proved feasible:\n {2}x {2}0\.1\n/);
  expect((await tightbound(["minimize", "x", "x=[0.5, 1]"])).stdout).toContain("at this point");
});

test("the bounds of a stopped integration hold at the time that is printed", async () => {
  const args = ["ode", "x'=1", "y'=cos(9*t)*y", "x=0", "y=1", "t=[0,99]", "--max-steps", "3"];
  const { stdout } = await tightbound(args);
  const [, time, lo, hi] = /^t +(\S+)\nx +\[(\S+), (\S+)\]/
    .exec(stdout)
    .map((text, k) => k && fromDecimal(text));
  expect([compare(lo, time) <= 0, compare(time, hi) <= 0]).toEqual([true, true]);
  expect(compare(time, JSON.parse((await tightbound([...args, "--json"])).stdout).time)).toBe(0);
});
