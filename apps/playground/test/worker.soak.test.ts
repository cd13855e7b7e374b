import fc from "fast-check";
import { expect, test } from "vitest";
import { historyOf } from "../../../tooling/testing/history.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { problemOf } from "../src/state/problem.ts";
import { outcomeOf } from "./answers.ts";

const TWO_PIECES = "if(x < 2, exp(x) + x + cos(x), 3*x^2 - x) - 4";
const PROBLEMS = [
  problemOf("evaluate", { formula: TWO_PIECES }, { x: "[0, 3]" }),
  problemOf("evaluate", { formula: "sqrt(-1" }),
  problemOf("roots", { formula: TWO_PIECES }),
  problemOf("region", { formula: "x < 0 and y < 0" }),
  problemOf("fit", { table: "1,2\n2,3\n4,9", method: "spline" }),
  problemOf("histogram", { table: "1\n2\n2.5\n7", bins: "3" }),
  problemOf("ode", { formula: "x' = -x", to: "1" }),
  problemOf("linear", { a: "4 1\n1 3", b: "1\n2" }),
];

const ENDINGS = {
  aborted: (problem) => outcomeOf(problem, AbortSignal.abort()),
  thrown: (problem) =>
    outcomeOf(problem, undefined, () => {
      throw new RangeError("the page has gone");
    }),
};

test("one worker answers each problem as it did at first, whatever was stopped or failed in between", async () => {
  const outcome = (problem) => outcomeOf(problem).then(({ reports, ...rest }) => rest);
  const first = new Map();
  for (const problem of PROBLEMS) first.set(problem, await outcome(problem));
  const step = fc.tuple(fc.constantFrom(...PROBLEMS), fc.constantFrom(undefined, ...Object.values(ENDINGS)));
  await fc.assert(
    fc.asyncProperty(historyOf(step), async (steps) => {
      for (const [problem, end] of steps) {
        if (end) await end(problem);
        else expect(await outcome(problem)).toEqual(first.get(problem));
      }
    }),
    runs(10),
  );
});
