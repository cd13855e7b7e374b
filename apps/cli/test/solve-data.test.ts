import { expect, test } from "vitest";
import { ratio } from "../../../tooling/testing/rational.ts";
import { textEncloses, tightbound } from "./in-process.ts";

const files = { "t.csv": 'name,c\na,0.04\nb,-1\nc,0\nd,\ne,"[4,4.1]"\n' };
const lines = (text) => text.trim().split("\n");
const solveRows = (args, table = files["t.csv"], more = {}) =>
  tightbound(["solve", ...args, "--data", "t.csv"], { files: { "t.csv": table }, ...more });

test("every row has a line of JSON, whatever it holds", async () => {
  const { status, stdout, stderr } = await solveRows(["x^2=c", "--json"]);
  const rows = lines(stdout).map((line) => JSON.parse(line));
  expect(rows.map((row) => [row.line, row.status, row.solutions.map(({ unique }) => unique)])).toEqual([
    [2, "complete", [true, true]],
    [3, "complete", []],
    [4, "complete", [false]],
    [5, "missing", []],
    [6, "complete", [true, true]],
  ]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/line 4: a box is not proved.*\n.*line 5, column "c".*\n.*2 of 5 rows/);
});

test("a long table keeps its rows, with the bounds of each", async () => {
  const roots = Array.from({ length: 3000 }, (_, k) => BigInt(((k * 7919) % 3000) + 1));
  const table = `Load [N];id\n${roots.map((x) => `${x * x * x},0e-6;n${x}\n`).join("")}`;
  const { status, stdout } = await solveRows(["x^3=c", "--column", "c=Load [N]", "--keep", "id"], table);
  const [heading, ...rows] = lines(stdout).map((line) => line.split(","));
  expect([status, heading.join(), rows.length]).toEqual([0, "id,x,x_lo,x_hi,solutions,status,boxes", 3000]);
  const isRight = ([id, , lo, hi, ...rest], k) =>
    id === `n${roots[k]}` && textEncloses(lo, hi, ratio(roots[k], 100n)) && rest.join() === "1,unique,";
  expect(rows.filter((row, k) => !isRight(row, k))).toEqual([]);
});

test("text lists several solutions, and has the digits", async () => {
  const { status, stdout } = await solveRows(["x^2=c", "x=[-1,2]", "--digits", "20"], "c\n2\n0.2\n9\n");
  expect(status).toBe(0);
  expect(lines(stdout).slice(1)).toEqual([
    expect.stringMatching(
      /^2,1\.4142135623730950488,1\.4142135623730950488\d+,1\.4142135623730950488\d+,1,unique,$/,
    ),
    expect.stringMatching(
      /^0\.2,,,,2,several,"x=\[-0\.44721359549995793928.* \| x=\[0\.44721359549995793928/,
    ),
    "9,,,,0,none,",
  ]);
});

test("the value at a tie is the middle of its digits, and not of the doubles around it", async () => {
  const { stdout } = await solveRows(["exp(x) = exp(c)", "--digits", "1"], "c\n0.15\n");
  expect(lines(stdout)[1]).toBe("0.15,0.15,0.149999,0.150001,1,unique,");
});

test("Parquet is written and read", async () => {
  const { folder } = await solveRows(["x^2=c", "x>0", "-o", "t.parquet"], "c\n0.04\n2.25\n");
  const args = ["solve", "y^2=c", "y>0", "--data", "t.parquet", "--keep", "x_lo", "--digits", "30"];
  expect(lines((await tightbound(args, { folder })).stdout).slice(1)).toEqual([
    expect.stringMatching(/^0\.1999999\d+,0\.20{29},/),
    expect.stringMatching(/^1\.5,1\.50+,/),
  ]);
});

test("Ctrl-C leaves each row with what is known", async () => {
  const catchInterrupt = (abort) => {
    abort();
    return () => {};
  };
  const { status, stdout, stderr } = await solveRows(["x^2=c", "x=[0,3]"], "c\n1\n2\n", { catchInterrupt });
  expect([status, lines(stdout)[1]]).toEqual([1, '1,,,,,stopped,"x=[0, 3] (unexplored)"']);
  expect(stderr).toContain("the search was interrupted");
});

test.each([
  [["x^2=k"], 'no variable has a column; the columns are "name" and "c"'],
  [["x^2=k*c"], "1 equation cannot determine x and k"],
  [["c^2=2"], "none is left to solve for"],
  [["x^2=c", "c=[0,1]", "x=[0,1]"], "none is taken from the table"],
  [["x^2=c", "--column", "k=c"], "the equations have no variable k"],
  [["x^2=c", "c=1", "--column", "c=c"], "both a value and a --column"],
  [["x^2=c", "--checkpoint", "state"], "cannot be used with"],
  [["x^2=c", "--digits", "30", "-o", "t.arrow"], "--digits needs a format of text"],
])("%j is refused", async (args, cause) => {
  const { status, stdout, stderr } = await solveRows(args);
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(cause)]);
});

test("a table's options need a table", async () => {
  const { status, stderr } = await tightbound(["solve", "x=1", "--sheet", "2"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("--sheet needs a table")]);
});

test("integers are searched in each row", async () => {
  const { status, stdout } = await solveRows(["m^2+n^2=c", "0<m<=n", "--integer", "m,n"], "c\n25\n50\n3\n");
  expect([status, ...lines(stdout).slice(1)]).toEqual([
    0,
    "25,3,3,3,4,4,4,1,unique,",
    '50,,,,,,,2,several,"m=[1, 1] n=[7, 7] | m=[5, 5] n=[5, 5]"',
    "3,,,,,,,0,none,",
  ]);
});
