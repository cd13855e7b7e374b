import { compile } from "@tightbound/expr-compiler";
import { expect, it } from "vitest";
import { minimize, pave, solve } from "../src/index.ts";

it("gives a compiled spreadsheet formula the ranges that differ from its names in case", () => {
  const domain = { x1: "[1, 9]" };
  const { solutions, warnings } = solve(compile("=x1^2=4"), domain);
  expect([solutions.length, warnings]).toEqual([1, []]);
  const least = minimize(compile("=x1^2"), domain);
  expect([Math.round(least.minimum.lo), least.warnings]).toEqual([1, []]);
  expect(pave(compile("=x1^2<=4"), domain, { tolerance: 1 }).warnings).toEqual([]);
});
