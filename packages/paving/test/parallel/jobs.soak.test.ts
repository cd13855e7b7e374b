// A job holds its problem as text. However the problem was given, a worker must read the one that the caller meant.

import { compile } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { expect, test } from "vitest";
import { constraints, DECIMALS, textOf } from "../../../../tooling/testing/formulas/index.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { pave } from "../../src/index.ts";
import { paveAsync } from "../../src/node/index.ts";
import { chopping } from "./executors.ts";

const entries = fc.array(
  fc.tuple(
    constraints({ numbers: [...DECIMALS, "[1,2]"], depth: 2 }),
    fc.constantFrom("text", "compiled", "undeclared"),
  ),
  { minLength: 1, maxLength: 3 },
);

test("workers pave the caller's set, for any mix of text and compiled constraints", async () => {
  let shared = 0;
  const property = fc.asyncProperty(entries, fc.constantFrom("y", "e", "pi"), async (list, name) => {
    const set = list.map(([constraint, form]) => {
      const text = textOf(constraint).replaceAll(/\by\b/g, name);
      return form === "text" ? text : compile(text, form === "compiled" ? { variables: [name, "x"] } : {});
    });
    const domain = { x: ["-2.1", 2], [name]: [-2, "2.3"] };
    const options = { tolerance: 0.5, ...chopping(4) };
    const there = (await paveAsync(set, domain, options)).paving;
    const here = pave(set, domain, { tolerance: 0.5 }).paving;
    expect([here.difference(there).counts.inner, there.difference(here).counts.inner]).toEqual([0, 0]);
    if (options.executor.jobs > 0 && here.counts.inner > 0) shared++;
  });
  const parameters = runs(120);
  await fc.assert(property, parameters);
  expect(shared / parameters.numRuns).toBeGreaterThan(0.1);
});
