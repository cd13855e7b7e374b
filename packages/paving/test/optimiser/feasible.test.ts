import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { encloses, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { maximize, minimize } from "../../src/index.ts";
import { minimizeAsync } from "../../src/node/index.ts";
import { withCollectedTerms } from "../../src/searches/optimiser/collected.ts";
import { Problem } from "../../src/searches/optimiser/problem.ts";
import { chopping, VALLEY } from "../parallel/executors.ts";

const range = (count) => [...Array(count).keys()];
const all = (names, side) => Object.fromEntries([...names].map((name) => [name, side]));

function expectMinimum({ status, minimum }, value) {
  expect(status).toBe("complete");
  expect(encloses(minimum, fromDecimal(value)), `${minimum}`).toBe(true);
}

it.each([
  ["an equation as two inequalities", "x^2 + y^2", {}, ["x + y <= 0.3", "x + y >= 0.3"], "0.045"],
  ["a curve as two inequalities", "x*y", {}, ["x^2 + y^2 <= 0.3", "x^2 + y^2 >= 0.3"], "-0.15"],
  ["a curve stated twice", "x*y", {}, ["x^2 + y^2 = 0.3", "0.1*x^2 + y^2/10 = 0.03"], "-0.15"],
  ["a single corner", "x*y*z", { x: "[0.1,1]", y: ["0.2", 1], z: "0.4±0.1" }, ["x + y + z = 0.6"], "0.006"],
  ["a decimal parameter", "x*y", { p: "0.3", x: "[0.1,1]", y: "[0.2,1]" }, ["x + y = p"], "0.02"],
  ["discs that touch", "x + y", {}, ["(x-0.1)^2 + y^2 <= 0.09", "(x-0.7)^2 + y^2 <= 0.09"], "0.4"],
  [
    "both factors at 0",
    "x + y + (z^3 + z)^2",
    { x: "[0.1,2]", y: "[0.2,2]" },
    ["(x-0.1)*(y-0.2) = 0", "z^3 + z = x + y"],
    "0.39",
  ],
  [
    "a mass balance with one equation too many",
    "(F - 10.3)^2 + (a - 0.31)^2 + (c - 0.7)^2 + 0.1",
    { ...all("FPW", "[1,20]"), ...all("abcd", "[0,1]") },
    ["F = P + W", "F*a = P*c + W*0.1", "F*b = P*d + W*0.9", "a + b = 1", "c + d = 1"],
    "0.1",
  ],
])("proves a feasible point of %s", (_, objective, domain, subjectTo, value) => {
  expectMinimum(minimize(objective, domain, { subjectTo, maxSteps: 2000 }), value);
});

it("finds no point where decimals miss each other by less than a rounding", () => {
  const domain = { x: "[0.1,1]", y: "[0.2,1]" };
  for (const subjectTo of [
    "x + y = 0.299999999999999999999",
    "x + y < 0.3",
    "x*y = 0.0199999999999999999999",
  ])
    expect(minimize("x", domain, { subjectTo, maxSteps: 100 }).point).toBeUndefined();
});

describe("larger programs", () => {
  // The costs are u(i) + v(j) on the route that is planted and more elsewhere, so that route is the best.
  const [sources, sinks] = [range(6), range(7)];
  const flow = (i, j) => (j === i || j === i + 1 ? 1 + ((3 * i + 5 * j) % 7) : 0);
  const cost = (i, j) => 11 + 3 * i + 2 * ((j * j) % 5) + (flow(i, j) > 0 ? 0 : 1 + ((i * j) % 4));
  const cells = sources.flatMap((i) => sinks.map((j) => [i, j]));
  const total = (some, amount) => some.reduce((sum, [i, j]) => sum + amount(i, j), 0);
  const name = ([i, j]) => `x${i}_${j}`;
  const balances = [
    ...sources.map((i) => sinks.map((j) => [i, j])),
    ...sinks.map((j) => sources.map((i) => [i, j])),
  ];
  const subjectTo = balances.map((line) => `${line.map(name).join(" + ")} = ${total(line, flow) / 10}`);
  const objective = cells.map((cell) => `${cost(...cell) / 10}*${name(cell)}`).join(" + ");
  const least = String(total(cells, (i, j) => cost(i, j) * flow(i, j)) / 100);
  const domain = all(cells.map(name), "[0,inf]");

  it.each([
    ["linear", ""],
    ["quadratic", " + (x0_0 - x0_1 + 0.5)^2"],
    ["smooth", " + x0_3^2*exp(x0_0)"],
  ])("solves a balanced transport problem with %s costs", (_, more) => {
    const result = minimize(objective + more, domain, { subjectTo, maxSteps: 50 });
    expectMinimum(result, least);
    expect(result.point.x0_1).toBeCloseTo(0.6, 9);
  });

  it("proves that supplies which exceed the demands by 1e-30 cannot be shipped", () => {
    const unbalanced = subjectTo.with(0, `${subjectTo[0]} + 1e-30`);
    expect(String(minimize(objective, domain, { subjectTo: unbalanced, maxSteps: 50 }).minimum)).toBe(
      "[empty]",
    );
  });

  it("soon gives up on one without a bound", () => {
    const demands = subjectTo.slice(sources.length).map((each) => each.replace("=", ">="));
    expect(maximize(objective, domain, { subjectTo: demands, maxSteps: 50 }).reason).toBe("unbounded");
  });
});

describe("relaxed equations", () => {
  const problem = ["x + y", { x: "[-2,2]", y: "[-2,2]" }];
  // The disc of radius √2.42 has its lowest sum at x = y = −1.1.
  const options = { subjectTo: "x^2 + y^2 = 2 or x = 5", equationTolerance: "0.42" };

  it("bound the relaxed problem, and are reported", () => {
    const result = minimize(...problem, options);
    expectMinimum(result, "-2.2");
    expect([result.equationTolerance, result.warnings]).toEqual([0.42, []]);
    expect(minimize(...problem, { ...options, subjectTo: "x >= y" })).not.toHaveProperty("equationTolerance");
  });

  it.each([0, -1, NaN, Infinity, "x", "1e999", "[0,1]"])("refuse the tolerance %s", (equationTolerance) => {
    expect(() => minimize(...problem, { ...options, equationTolerance })).toThrow(
      /equationTolerance must be/,
    );
  });

  it("reach jobs, and tell checkpoints apart", async () => {
    const folder = mkdtempSync(join(tmpdir(), "tightbound-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const checkpoint = join(folder, "saved");
    const valley = [`${VALLEY[0]} + w*x`, { ...VALLEY[1], x: "[0, 1]", w: "[-1, 1]" }];
    const relaxed = { subjectTo: "w = 0", equationTolerance: 0.5, tolerance: 0.02, checkpoint };
    await minimizeAsync(...valley, { ...relaxed, maxSteps: 3 });
    await expect(minimizeAsync(...valley, { ...relaxed, equationTolerance: 0.25 })).rejects.toThrow(
      /problem/,
    );
    const jobs = chopping(20);
    const result = await minimizeAsync(...valley, { ...relaxed, ...jobs });
    expectMinimum(result, "4.5");
    expect([result.equationTolerance, jobs.executor.jobs > 0]).toEqual([0.5, true]);
  });
});

it.each([0, 1e-15])(
  "keeps to one point under inequalities that leave room, at the tolerance %d",
  (tolerance) => {
    const { box } = minimize("x + y", {}, { subjectTo: ["x + 3*y >= 1", "3*x + y >= 1.1"], tolerance });
    expect([box.x.lo, box.y.lo]).toEqual([box.x.hi, box.y.hi]);
  },
);

it("collects no term into an equal one that has no value", () => {
  const objective = "if(p > 0, exp(y + 0*log(x)), 0) + 3*exp(y) - 2*exp(y) + x";
  const problem = new Problem(objective, { x: [-1, 1], y: [0, 1], p: -1 }, {}, 1);
  expect(withCollectedTerms(problem, [Float64Array.of(0.5, 0.6, 0, 1, -1, -1)])).toBeUndefined();
});
