import { expect, test } from "vitest";
import { tightbound } from "./in-process.ts";

async function values(args, options) {
  const { status, stdout, stderr } = await tightbound(["roots", ...args, "--json"], options);
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout).roots.map(({ value, count }) => [value.re, value.im, count]);
}

const PLUS_MINUS_TWO = [
  [-2, 0, 1],
  [2, 0, 1],
];

test.each([
  [["-x^2+4"]],
  [["x^2 + a^2", "a=2i"]],
  [["x^2 = e", "e=4"]],
  [["f(t) := t^2", "f(z) - a", "a=2^2"]],
  [["--coefficients", "1", "0", "-4"]],
  [["--coefficients", "[1, 0, -4]"]],
  [["--ascending", "-4,0,1"]],
])("%j", async (args) => {
  expect(await values(args)).toEqual(PLUS_MINUS_TWO);
});

test.each([
  "1\r\n0\r\n-4\r\n",
  "\ufeffcoefficient\n\n1\n# next\n0 # none\n-4 + 0i\n",
  "1 0 -4",
  "a,\n1,\n0,\n-4,\n",
  "1;0;-4",
  "1\t0\t-4\n",
  "[1, 0, -4,]",
  "[ 1.+0.j  0.+0.j -4.+0.j]",
  '"1","0","-4"',
  "1, 0,\n-4\n",
  "p = [1 0\n -4];",
  "array([ 1.,  0., -4.])",
])("the file %j", async (text) => {
  expect(await values(["--coefficients", "@p.txt"], { files: { "p.txt": text } })).toEqual(PLUS_MINUS_TWO);
});

test.each([
  [["--coefficients", "1,5\n2,5"], "may be one number or several"],
  [["--coefficients", "1 -2\n3 -4"], "may be one number or several"],
  [["--coefficients", "1,,2"], "coefficient 2 of the list is empty"],
  [["--coefficients", "1\n\n2"], "coefficient 2 of the list is empty"],
  [["--coefficients", "1\t\t2"], "coefficient 2 of the list is empty"],
  [["--coefficients", "1\t2\t\n"], "coefficient 3 of the list is empty"],
  [["--coefficients", "1,2,"], "coefficient 3 of the list is empty"],
  [["--coefficients", "[1. +0.j 0.5-1.j]"], "may be one number or several"],
  [["--coefficients", "NA\n1\n2"], "`NA`"],
  [["--coefficients", "1\n#DIV/0!\n2"], "a spreadsheet's error"],
  [["--coefficients", "1\n(2.5)\n2"], "may be negative"],
  [["1", "0", "-2"], "add --coefficients"],
  [["x^2 - 1", "x=[0,2]"], "takes no range"],
  [["x^2 - cos(x)"], "`cos(x)` is no polynomial"],
])("refuses %j", async (args, message) => {
  const { status, stderr } = await tightbound(["roots", ...args]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("digits, and roots that only digits part", async () => {
  expect((await tightbound(["roots", "x^2-2", "--digits", "25"])).stdout).toContain(
    "\n1.414213562373095048801689 ",
  );
  const { stdout } = await tightbound(["roots", "(x-1)*(x-1-1e-30)"]);
  expect(stdout).toMatch(/\n1\.0{29}1\d* +real root /);
});

test("a small imaginary part keeps the sign of its exponent", async () => {
  const { stdout } = await tightbound(["roots", "(x-1)^2 + 1e-24"]);
  expect(stdout).toMatch(/\n1 - 1e-12i .*\n1 \+ 1e-12i /);
});

test("writes tables and pictures", async () => {
  const { folder } = await tightbound(["roots", "(x-1)^2*(x^2+1)", "-o", "r.csv", "-o", "r.svg"]);
  expect(folder.read("r.csv")).toBe(
    "re_lo,re_hi,im_lo,im_hi,count,distinct,real\n0,0,-1,-1,1,1,false\n0,0,1,1,1,1,false\n1,1,0,0,2,1,true\n",
  );
  expect(folder.read("r.svg")).toContain("×2");
});

test("says why it stopped", async () => {
  const unknown = await tightbound(["roots", "[0,1]*x^2+x"]);
  expect([unknown.status, unknown.stderr]).toEqual([
    1,
    expect.stringContaining("leading coefficient may be 0"),
  ]);
  const interrupted = await tightbound(["roots", "x^9-2", "--json"], {
    catchInterrupt: (stop) => void stop(),
  });
  expect([interrupted.status, JSON.parse(interrupted.stdout).reason]).toEqual([1, "aborted"]);
});
