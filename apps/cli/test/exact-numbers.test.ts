import { expect, test } from "vitest";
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
