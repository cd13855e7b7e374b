import { expect, it } from "vitest";
import { tickClock } from "../../../../tooling/testing/clock.ts";
import { solve, solveAsync } from "../../src/index.ts";
import { runSearch } from "../../src/searches/driver.ts";
import { Problem } from "../../src/searches/solver/problem.ts";
import { SolverSearch } from "../../src/searches/solver/search.ts";
import { Conclusion } from "../../src/searches/solver/solve.ts";

/** Its roots are the pairs of integers. */
const GRID = [["sin(pi*x)", "sin(pi*y) + sin(pi*x)"], { x: "[-2.5, 2.5]", y: "[-2.5, 2.5]" }];
const ENDLESS = ["sin(x)", {}];

function expectWholeGrid(solutions) {
  const found = solutions.map(({ box, unique }) => [
    Math.ceil(box.x.lo) + 0,
    Math.floor(box.y.hi) + 0,
    unique,
  ]);
  expect(found).toEqual([-2, -1, 0, 1, 2].flatMap((x) => [-2, -1, 0, 1, 2].map((y) => [x, y, true])));
}

it("reports a root once when the boxes of several jobs meet in it", () => {
  const problem = new Problem(...GRID, {});
  const quarters = [
    [-2.5, 0],
    [0, 2.5],
  ].flatMap((x) =>
    [
      [-2.5, 1],
      [1, 2.5],
    ].map((y) => Float64Array.of(...x, ...y)),
  );
  const joined = { proved: [], unproved: [], open: quarters };
  while (joined.open.length > 0) {
    const job = new SolverSearch(problem, [joined.open.pop()]);
    runSearch(job, { maxSteps: 3 });
    for (const [list, items] of Object.entries(structuredClone(job.findings()))) joined[list].push(...items);
  }
  expect(joined.proved.length).toBeGreaterThan(25);
  const whole = new SolverSearch(problem, []);
  whole.absorb(joined, 1);
  expectWholeGrid(new Conclusion(problem, whole, undefined, {}).run([]).solutions);
});

it("gives the same answer asynchronously", async () => {
  expectWholeGrid((await solveAsync(...GRID)).solutions);
});

it.each([
  [{ maxSteps: 0 }, "max-steps"],
  [{ maxSteps: 20 }, "max-steps"],
  [{ timeout: 0 }, "timeout"],
  [{ maxSolutions: 4 }, "max-solutions"],
  [{ signal: AbortSignal.abort() }, "aborted"],
])("still covers every root when stopped by %j", (options, reason) => {
  const { solutions, ...rest } = solve(...GRID, options);
  expect(rest).toMatchObject({ status: "stopped", reason });
  expect(solutions.at(-1).reason).toBe("unexplored");
  const has = (side, n) => side.lo <= n && n <= side.hi;
  for (let x = -2; x <= 2; x++)
    for (let y = -2; y <= 2; y++)
      expect(solutions.some(({ box }) => has(box.x, x) && has(box.y, y))).toBe(true);
});

it("reports progress, and can be aborted from there", () => {
  tickClock(10);
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => {
    seen.push(progress);
    controller.abort();
  };
  expect(solve(...ENDLESS, { signal: controller.signal, onProgress, maxSolutions: Infinity }).reason).toBe(
    "aborted",
  );
  expect(seen).toHaveLength(1);
  expect(seen[0].elapsed >= 100 && seen[0].steps > 0 && seen[0].open > 0 && seen[0].fraction < 1).toBe(true);
});

it("lets a timer abort it", async () => {
  tickClock(10);
  const controller = new AbortController();
  setTimeout(() => controller.abort());
  const { reason } = await solveAsync(...ENDLESS, {
    signal: controller.signal,
    maxSolutions: Infinity,
  });
  expect(reason).toBe("aborted");
});
