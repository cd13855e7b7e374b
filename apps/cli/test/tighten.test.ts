import { expect, it } from "vitest";
import { tightbound } from "./in-process.ts";

const PIECEWISE = "((x>=1.5) AND (x<=2.5))*(-3*(x-1.5)+6) + ((x>2.5) AND (x<=3.5))*(22*(x-2.5)+3)";

async function answerTo(...args) {
  const { stdout } = await tightbound(["eval", ...args, "--json"]);
  return JSON.parse(stdout);
}

it.each([
  [["x - x", "x=[0,1]"], 0, 0],
  [["x*(1 - x)", "x=[0,1]"], 0, 0.25],
  [["x/(x + y)", "x=[1,2]", "y=[1,5]"], 1 / 6, 2 / 3],
  [["r := 470 ± 47; r/(r + 1000)"], 423 / 1423, 517 / 1517],
  [["1/(x^2 - 2*x + 2)", "x=[-10,10]"], 1 / 122, 1],
  [["gamma(x + 1)/gamma(x)", "x=[2,3]"], 2, 3],
  [[PIECEWISE, "x=[1.5,3.5]"], 3, 25],
])("narrows the bounds of %j to within 1% of the true range", async (args, lo, hi) => {
  const { enclosure, defined } = await answerTo(...args);
  expect(defined).toBe(true);
  expect(enclosure.lo <= lo && hi <= enclosure.hi).toBe(true);
  expect(enclosure.hi - enclosure.lo).toBeLessThanOrEqual(1.01 * (hi - lo));
});

it("encloses 25 steps of Hénon's map, written as named formulas, within twice the spread of the corners", async () => {
  const steps = Array.from({ length: 25 }, (_, k) => [
    `x${k + 1} := 1 - 1.4*x${k}^2 + y${k}`,
    `y${k + 1} := 0.3*x${k}`,
  ]);
  const { enclosure } = (await answerTo(...steps.flat(), "x0=0+-1e-6", "y0=0+-1e-6")).results.x25;
  const ends = [-1e-6, 1e-6].map((start) => {
    let [x, y] = [0, start];
    for (let k = 0; k < 25; k++) [x, y] = [1 - 1.4 * x * x + y, 0.3 * x];
    return x;
  });
  expect(enclosure.lo < Math.min(...ends) + 1e-6 && Math.max(...ends) - 1e-6 < enclosure.hi).toBe(true);
  expect(enclosure.hi - enclosure.lo).toBeLessThan(2 * Math.abs(ends[1] - ends[0]));
});

it("finds the true range of pieces that are switched by comparisons", async () => {
  const { enclosure, status } = await answerTo(PIECEWISE, "x=[1.5,3.5]", "--tight");
  expect(status).toBe("complete");
  expect(enclosure.lo).toBeLessThanOrEqual(3);
  expect([enclosure.lo, enclosure.hi]).toEqual([expect.closeTo(3, 7), 25]);
});

it("names --tight only where the bounds stay much too wide", async () => {
  const textOf = async (...args) => (await tightbound(["eval", ...args])).stdout;
  expect(await textOf("besselj(0, x)*sqrt(x)", "x=[1,inf]")).toContain("--tight");
  expect(await textOf("sin(x*y)^2 + cos(x*y)^2", "x=[0,30]", "y=[0,10]")).toContain("--tight");
  for (const args of [
    ["x^2 + x", "x=[0,inf]"],
    ["1/x", "x=[-1,1]"],
    ["x - x^2", "x=[0,1]"],
    ["x - sin(x)", "x=1e-9"],
  ])
    expect(await textOf(...args)).not.toContain("--tight");
});
