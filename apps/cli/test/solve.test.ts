import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { tickClock } from "../../../tooling/testing/clock.ts";
import { fromDecimal } from "../../../tooling/testing/rational.ts";
import { textEncloses, tightbound } from "./in-process.ts";

const CIRCLE = "Variables\nx in [-9,9];\ny in [-9,9];\nConstraints\nx^2+y^2=25;\nx-y=1;\nend\n";

async function solutionsOf(args, options) {
  const { status, stdout, stderr } = await tightbound(["solve", ...args, "--json"], options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout).solutions.map(({ box }) =>
    Object.fromEntries(Object.entries(box).map(([name, { lo }]) => [name, lo])),
  );
}

test("JSON follows the contract", async () => {
  const { status, stdout } = await tightbound(["solve", "-x^2+4", "x=[0,9]", "--json"]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    status: "complete",
    variables: ["x"],
    solutions: [{ box: { x: { lo: 2, hi: 2 } }, unique: true }],
  });
});

test.each([
  [["y=x^2", "x=[0,9]", "y=4"], [{ x: 2, y: 4 }]],
  [["x=2"], [{ x: 2 }]],
  [["x=2", "x=[0,1]"], []],
  [["x=[0,9]", "x=2", "y=x"], [{ x: 2, y: 2 }]],
  [["x=e", "e=3"], [{ x: 3, e: 3 }]],
  [["x=1 or x=2"], [{ x: 1 }, { x: 2 }]],
])("tells ranges from equations in %j", async (args, expected) => {
  expect(await solutionsOf(args)).toEqual(expected);
});

test("reads Minibex, from a file or standard input, with further ranges and constraints", async () => {
  const files = { "c.bch": CIRCLE };
  expect(await solutionsOf(["c.bch"], { files })).toEqual([
    { x: -3, y: -4 },
    { x: 4, y: 3 },
  ]);
  expect(await solutionsOf(["c.bch", "x=[0,9]"], { files })).toEqual([{ x: 4, y: 3 }]);
  expect(await solutionsOf(["-", "y<0"], { stdin: [CIRCLE] })).toEqual([{ x: -3, y: -4 }]);
});

test("takes `Pi` in Minibex for a name, and prints the file's warnings", async () => {
  const named = "Variables x in [0,10]; Constraints Pi = 2*x; x + Pi = 6; end";
  expect(await solutionsOf(["p.bch"], { files: { "p.bch": named } })).toEqual([{ x: 2 }]);
  const files = { "s.bch": "variables x in [0,2000];\nminimize x; constraints 10^-3*x = 1; end" };
  for (const command of ["solve", "minimize"]) {
    const { stderr } = await tightbound([command, "s.bch"], { files });
    expect(stderr).toMatch(/warning: s\.bch: line 2, column 28: .*IBEX reads `10\^\(-3\*x\)`/);
  }
});

test.each([
  "x^2+y^2=25\nx-y=1\nx=[0,9]\n",
  "\ufeff# a circle\r\nx^2+y^2=25;\r\n\r\nx-y=1;\r\n-x<0 # the right half\r\n",
  "r := x^2\n + y^2;\nr=25 and x-y=1\n and x>0",
  "x^2+y^2-25\nx-y-1\nx>0",
])("reads the constraints of the file %j", async (content) => {
  expect(await solutionsOf(["@p.txt"], { files: { "p.txt": content } })).toEqual([{ x: 4, y: 3 }]);
});

test("CSV bounds hold the root", async () => {
  const { folder } = await tightbound(["solve", "x^2=2", "x>0", "-o", "s.csv"]);
  const [header, row] = folder.read("s.csv").split("\n");
  const [lo, hi, ...rest] = row.split(",");
  expect([header, ...rest]).toEqual(["x_lo,x_hi,unique,reason", "true", ""]);
  expect(textEncloses(lo, hi, fromDecimal("1.41421356237309504880"))).toBe(true);
});

test.each([
  [["x^2=-1"], 0, "It is proved that there is no solution.", ""],
  [["2*x^2-4*x+2"], 1, "multiple root", ""],
  [["x=1", "x=[0,2]", "X=[0,1]"], 1, "fewer equations", "`X` has a range, but does not occur"],
  [["sin(x)", "--timeout", "0.05"], 1, "stopped before", "time limit"],
  [["sin(x)", "--max-solutions", "3"], 1, "3 solutions", "--max-solutions"],
  [["x=[0,1]"], 2, "", "expected an equation"],
  [["x", "x=[0,pii]"], 2, "", "the value of x"],
  [["x", "x=[0,1]", "x=[0,2]"], 2, "", "given twice"],
  [["x^2", "y=sni(x)"], 2, "", "Did you mean `sin`?"],
  [["missing.bch"], 2, "", "missing.bch: no such file"],
  [["bad.bch"], 2, "", "bad.bch: line 5"],
  [["@bad.txt"], 2, "", "bad.txt: expected a value, got the end of the formula (line 3"],
])("%j exits with %i", async (args, status, stdout, stderr) => {
  tickClock(1);
  const files = { "bad.bch": CIRCLE.replace("=25", "=*25"), "bad.txt": "x=y\n\nx+y=\n" };
  expect(await tightbound(["solve", ...args], { files })).toMatchObject({
    status,
    stdout: expect.stringContaining(stdout),
    stderr: expect.stringContaining(stderr),
  });
});

test("a terminal shows progress", async () => {
  tickClock(5);
  const { stderr } = await tightbound(["solve", "sin(x)", "--timeout", "0.35", "--json"], { isTTY: true });
  expect(stderr).toMatch(/\d+ proved, 0 unproved, \d+ open/);
});

test.skipIf(process.platform === "win32")("Ctrl-C prints what is known", async () => {
  const main = fileURLToPath(new URL("../dist/main.js", import.meta.url));
  // Progress, which needs a terminal, tells that the search has begun.
  const asTerminal = "data:text/javascript,process.stderr.isTTY=true";
  const child = spawn(process.execPath, [
    "--import",
    asTerminal,
    main,
    "solve",
    "sin(x)",
    "--json",
    "--max-solutions",
    "9999999",
  ]);
  const printed = text(child.stdout);
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([1, null]);
  expect(JSON.parse(await printed)).toMatchObject({ status: "stopped", reason: "aborted" });
});

test("parameters stand apart, as they were typed", async () => {
  const { stdout } = await tightbound(["solve", "k*x=1", "k=0.1"]);
  expect(stdout).toMatch(/^parameter\n {2}k {2}0\.1\nsolution 1\n {2}x {2}10 .*\n1 solution/);
});

test("--digits reaches every format, and a finished checkpoint", async () => {
  const args = ["solve", "x^2=c", "c=0.2", "x=[0,1]", "--checkpoint", "state"];
  const { folder } = await tightbound(args);
  const outputs = ["-o", "x.csv", "-o", "x.json", "-o", "x.txt"];
  expect((await tightbound([...args, "--digits", "30", ...outputs], { folder })).status).toBe(0);
  const { lo, hi } = JSON.parse(folder.read("x.json")).solutions[0].digits.x;
  expect([lo, hi]).toEqual(Array(2).fill(expect.stringMatching(/^0\.447213595499957939281834733746/)));
  expect(folder.read("x.csv")).toContain(`${lo},${hi}`);
  expect(folder.read("x.txt")).toContain("0.447213595499957939281834733746  correctly rounded");
});

test.each([
  ["x^2=[2,3]", "an interval among the inputs"],
  ["(x^2-2)^2", "an unproved region has no digits"],
])("--digits says why %s has none", async (equation, cause) => {
  const { status, stderr } = await tightbound(["solve", equation, "x=[0,2]", "--digits", "30"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
});

test("--integer takes lists of names, and refuses one that a space has cut off", async () => {
  const problem = ["a*b=6", "1<a<b", "c=a+b"];
  expect(await solutionsOf([...problem, "--integer", "a, c", "--integer", "b"])).toEqual([
    { a: 2, b: 3, c: 5 },
  ]);
  for (const [names, message] of [
    [["a", "b"], "write --integer a,b"],
    [["a,"], "Expected names with commas"],
    [["a,z"], '"z" is no variable'],
  ]) {
    const { status, stderr } = await tightbound(["solve", ...problem, "--integer", ...names]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  }
});
