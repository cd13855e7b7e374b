import { expect, test } from "vitest";
import { problemOf } from "../src/state/problem.ts";
import { ask, textOf, warningsOf } from "./answers.ts";

test.each([
  ["evaluate", "1 + LOG(x)", "LOG(x)", "log10(x)"],
  ["region", "x + y < xy", "xy", "x*y"],
  ["ode", "x' = y\ny' = -INT(x)", "INT(x)", "floor(x)"],
  ["ode", "x' = x - xy\ny' = 1", "xy", "x*y"],
  ["ode", "x[0]″ = LOG(x[0]')", "LOG(x[0]')", "log10(x[0]')"],
])("the %s view tells the form where %j has a second reading", async (view, formula, part, suggestion) => {
  const warnings = await warningsOf(problemOf(view, { formula }), AbortSignal.abort());
  expect(warnings).toMatchObject([{ field: "formula", suggestion }]);
  expect(formula.slice(...warnings[0].place)).toBe(part);
});

test.each(["=SQRT(x)-k", "\\sqrt{x}-k"])("%s has a graph and a root", async (formula) => {
  const { rows } = await ask("roots", { formula, x: "[1, 9]" }, { k: "2" });
  expect(Number(textOf(rows.find(({ label }) => label === "Root 1")))).toBeCloseTo(4, 9);
  expect((await ask("plot", { formula, x: "[1, 9]" }, { k: "2" })).recipe.command).toContain("sqrt(x)");
});

test("values and ranges get placed warnings too", async () => {
  expect(
    await warningsOf(problemOf("plot", { formula: "k*x", x: "[0, LOG(100)]" }, { k: "1.5e" })),
  ).toMatchObject([
    { field: "value.k", place: [0, 4], suggestion: "1.5*e" },
    { field: "x", place: [4, 12], suggestion: "log10(100)" },
  ]);
});

test("a doubted name is settled by giving it a value, as the warning says", async () => {
  expect(await warningsOf(problemOf("evaluate", { formula: "E^x" }, { E: "1" }))).toHaveLength(1);
  expect(await warningsOf(problemOf("evaluate", { formula: "E^x" }, { E: "200" }))).toEqual([]);
});
