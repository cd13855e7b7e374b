// Limits that are reached while a problem is compiled, or within one step.

import { ENTIRE, interval, isMember } from "@tightbound/interval";
import { spend, unlessStopped } from "@tightbound/interval/internal";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { tickClock } from "../../../tooling/testing/clock.ts";
import * as plain from "../src/index.ts";
import { parseMinibex } from "../src/minibex/index.ts";
import * as shared from "../src/node/index.ts";

const count = (n) => [...Array(n).keys()];

/** Each has all the unknowns, and is 0 where they are all 1. */
function fullSystem(n) {
  const terms = (i) => count(n).map((j) => `${i === j ? 4 * n : ((i * j) % 5) + 1}*(x${j} - 1)`);
  return {
    formulas: count(n).map((i) => `${terms(i).join(" + ")} + (x${i} - 1)^3`),
    domain: Object.fromEntries(count(n).map((k) => [`x${k}`, [0.5, 2]])),
  };
}

/** It aborts at a given look, and notes where that was. */
function abortingWhen(isDue) {
  const signal = {
    place: undefined,
    get aborted() {
      const { stack } = new Error();
      if (isDue(stack)) signal.place ??= stack;
      return signal.place !== undefined;
    },
  };
  return signal;
}

describe.each([
  ["the main entry point", plain, {}],
  ["/node", shared, { threads: 1 }],
])("a time limit that passes while %s compiles", (_, library, more) => {
  const { formulas, domain } = fullSystem(110);
  const options = { timeout: 1, ...more };
  const stopped = { status: "stopped", reason: "timeout" };
  const whole = Object.fromEntries(Object.keys(domain).map((name) => [name, interval(0.5, 2)]));
  // Compiling would end in an error, if it came as far as this.
  const unread = [...formulas, "x0 +"];

  it("leaves the domain unexplored", async () => {
    tickClock(1);
    const result = await library.solveAsync(unread, domain, options);
    expect(result).toMatchObject({ ...stopped, solutions: [{ box: whole, reason: "unexplored" }] });
  });

  it("leaves an optimum unbounded", async () => {
    tickClock(1);
    const limits = { ...options, subjectTo: unread };
    expect(await library.minimizeAsync("x0", domain, limits)).toMatchObject({ ...stopped, minimum: ENTIRE });
    expect(await library.maximizeAsync("x0", domain, limits)).toMatchObject({ ...stopped, maximum: ENTIRE });
  });

  it("leaves one boundary box", async () => {
    tickClock(1);
    const result = await library.paveAsync([...formulas.map((f) => `${f} < 0`), "x0 <"], domain, options);
    expect(result).toMatchObject(stopped);
    expect([result.paving.counts, result.paving.hull]).toEqual([{ inner: 0, boundary: 1, outer: 0 }, whole]);
  });
});

describe("an abort within a step", () => {
  const depth = Error.stackTraceLimit;
  beforeAll(() => {
    Error.stackTraceLimit = 30;
  });
  afterAll(() => {
    Error.stackTraceLimit = depth;
  });
  const { formulas, domain } = fullSystem(130);
  const within = (name) => abortingWhen((stack) => stack.includes("spend") && stack.includes(name));

  it("keeps the box of a Newton step", () => {
    const signal = within("Newton.contract");
    const { reason, solutions } = plain.solve(formulas, domain, { signal });
    expect([reason, solutions.length]).toEqual(["aborted", 1]);
    expect(Object.values(solutions[0].box).every((side) => isMember(1, side))).toBe(true);
  });

  it("keeps the optimiser's box", () => {
    const objective = `${formulas.map((f) => `(${f})^2`).join(" + ")} - 7`;
    const { reason, minimum } = plain.minimize(objective, domain, { signal: within("Pruner"), maxSteps: 3 });
    expect([reason, isMember(-7, minimum)]).toEqual(["aborted", true]);
  });

  it("does not call a paving complete", () => {
    const signal = abortingWhen((stack) => stack.includes("spend"));
    const point = (x) => spend(1e9) ?? x;
    const functions = { slow: { point, interval: point, continuous: true } };
    const set = plain.separators.from("slow(x) < 0.5", { functions });
    const { reason, paving } = plain.pave(set, { x: [0, 1] }, { signal });
    expect([reason, isMember(0.5, paving.volume)]).toEqual(["aborted", true]);
  });
});

it("stops the expansion of a Minibex file, and no later one", () => {
  const text = "variables x[99]; constraints for i=1:99; sum(j=1:99, x(i)*x(j)) = 1; end end";
  expect(
    unlessStopped(
      () => true,
      () => parseMinibex(text),
    ),
  ).toBeUndefined();
  expect(parseMinibex(text).constraints).toHaveLength(99);
});
