import { expect, test } from "vitest";
import { nearestSolutions } from "../src/solve/nearest.ts";
import { tightbound } from "./in-process.ts";

test.each([
  [["0.1+0.2-0.3"], /^value +0\n.*exact\nnote +floating point gives 5\.55\d*e-17, which lies outside/s],
  [["0.7 = 0.6353+0.0647"], /^value +1\nbounds +\[1, 1\]\naccuracy +exact\n$/],
  [["(1-cos(x))/x^2", "x=1e-9"], /^value +0\.5\n.*16 digits certain\nnote +floating point gives 0,/s],
  [["2^64+1"], /^value +18446744073709551617\n.*exact\n$/s],
  [["1/3+1/7"], /exactly 10\/21\n/],
  [["1e-400*3"], /^value +3e-400\n/],
  [["0.15", "--digits", "1"], /^value +0\.2\n.*a tie: the exact value lies half-way between 0\.1 and 0\.2/s],
  [["sig(-720)"], /^value +2\.0322308024e-313\n/],
  [["np.round(x)", "x=[0.5,2.5]"], /\[0, 2\]/],
  [["floor(0.3/0.1)*x", "x=[1,2]"], /\[3, 6\]/],
])("eval %j", async (args, text) => {
  const { stdout, stderr, status } = await tightbound(["eval", ...args]);
  expect({ stdout, stderr, status }).toEqual({ stdout: expect.stringMatching(text), stderr: "", status: 0 });
});

test("JSON has the fraction in lowest terms, and the stray value of floating point", async () => {
  const json = async (...args) => JSON.parse((await tightbound(["eval", "--json", ...args])).stdout);
  expect(await json("1/3+1/6")).toMatchObject({ exact: "1/2", value: 0.5 });
  expect(await json("1e17+x-1e17", "x=-3")).toMatchObject({ exact: "-3", value: -3, floatingPoint: 0 });
  expect(await json("2/6", "--digits", "30")).toMatchObject({ exact: "1/3" });
  expect(await json("exp(1e9)", "--digits", "5")).toMatchObject({ status: "stopped", limit: "overflow" });
  expect(await json("sqrt(2)")).not.toHaveProperty("exact");
});

test("--digits evaluates again just the rows that lost theirs", async () => {
  const files = { "t.csv": "x\n1e-9\n2\nbad\n0.3\n" };
  const run = async (...more) =>
    (
      await tightbound(["eval", "a := (1-cos(x))/x^2", "b := 1/(x-0.1*3)", "--data", "t.csv", ...more], {
        files,
      })
    ).stdout.split("\n");
  const [plain, sharp] = [await run(), await run("--digits", "10")];
  expect(sharp[1]).toMatch(/^1e-9,0\.5,0\.49999999999999994,0\.5,-3\.33/);
  expect(sharp.slice(2, 4)).toEqual(plain.slice(2, 4));
  expect(sharp[4]).toMatch(/^0\.3,0\.496.*\d,,,$/);
});

test("solve names an exact solution that is not unique", async () => {
  const { stdout, status } = await tightbound(["solve", "y-x^2=7-5x", "4y-8x=-21"]);
  expect(stdout).toMatch(/y = 1\.75, x = 3\.5 solves it exactly\n1 exact solution, not proved unique/);
  expect(status).toBe(1);
});

test("people see the nearest of endless solutions, and a limit that is given holds", async () => {
  const { stdout, stderr, status } = await tightbound(["solve", "sin(x)=0.5"]);
  const roots = [...stdout.matchAll(/^ {2}x +(\S+)/gm)].map(([, x]) => Math.round((6 * x) / Math.PI));
  expect(roots).toEqual([1, 5, -7, -11, 13, 17, -19, -23, 25, 29]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('give a range, such as "x=[-10,10]"')]);
  const dense = await tightbound(["solve", "sin(k*x)=0.5", "k=1000"]);
  expect(dense.stdout).toMatch(/^parameter\n {2}k {2}1000\nsolution 1\n {2}x +0\.00052359/);
  const all = await tightbound(["solve", "sin(x)=0.5", "--max-solutions", "1100", "--threads", "1"]);
  expect(all.stdout).toContain("solution 1100\n");
});

test("a solution in a corner of the cube that was searched is not said to be among the nearest", async () => {
  const at = (x, y) => ({ box: { x: { lo: x, hi: x }, y: { lo: y, hi: y } }, unique: true });
  const found = { variables: ["x", "y"], solutions: [at(1, 0), at(0, 2)] };
  // One at (2.1, 0) would be nearer than the corner's, and lies outside the cube.
  const inCube = { ...found, status: "complete", solutions: [...found.solutions, at(2, 2)] };
  const nearest = await nearestSolutions(found, async () => inCube);
  expect([nearest.isComplete, nearest.solutions]).toEqual([true, found.solutions]);
});
