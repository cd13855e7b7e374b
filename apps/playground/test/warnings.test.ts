import { expect, test } from "vitest";
import { problemOf } from "../src/state/problem.ts";
import { ask, outcomeOf, textOf } from "./answers.ts";

test.each([
  ["evaluate", "1 + LOG(x)", "LOG(x)", "log10(x)"],
  ["region", "x + y < xy", "xy", "x*y"],
  ["ode", "x' = y\ny' = -INT(x)", "INT(x)", "floor(x)"],
])("the %s view tells the form where %j has a second reading", async (view, formula, part, suggestion) => {
  const { reports } = await outcomeOf(problemOf(view, { formula }), AbortSignal.abort());
  const warnings = reports.flatMap((report) => report.warnings ?? []);
  expect(warnings).toMatchObject([{ field: "formula", suggestion }]);
  expect(formula.slice(...warnings[0].place)).toBe(part);
});

test.each(["=SQRT(x)-k", "\\sqrt{x}-k"])("%s has a graph and a root", async (formula) => {
  const { rows } = await ask("roots", { formula, x: "[1, 9]" }, { k: "2" });
  expect(Number(textOf(rows.find(({ label }) => label === "Root 1")))).toBeCloseTo(4, 9);
  expect((await ask("plot", { formula, x: "[1, 9]" }, { k: "2" })).recipe.command).toContain("sqrt(x)");
});
