import { describe, expect, it } from "vitest";
import { tickClock } from "../../../../tooling/testing/clock.ts";
import { encloses, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { minimize, solve, solveAsync } from "../../src/index.ts";
import { solveAsync as solveShared } from "../../src/node/index.ts";

/** The polynomial with these whole roots, expanded. */
function expanded(roots) {
  let coefficients = [1n];
  for (const root of roots)
    coefficients = [...coefficients, 0n].map((c, k) => c - (coefficients[k - 1] ?? 0n) * BigInt(root));
  return coefficients.map((c, k) => `(${c})*x^${roots.length - k}`).join(" + ");
}

const upTo = (n) => Array.from({ length: n }, (_, k) => k + 1);

function expectRoots({ status, solutions }, roots) {
  expect([status, solutions.map(({ unique }) => unique)]).toEqual(["complete", roots.map(() => true)]);
  for (const [k, { box }] of solutions.entries()) {
    expect(encloses(box.x, fromDecimal(String(roots[k]))), `${roots[k]} in ${box.x}`).toBe(true);
    expect(box.x.hi - box.x.lo).toBeLessThanOrEqual(1e-12 * Math.abs(roots[k]));
  }
}

describe("roots that rounding or their size had hidden", () => {
  it("proves all of Wilkinson's", () => expectRoots(solve(expanded(upTo(20))), upTo(20)));

  it.each([
    ["x^2 - 3e-12*x + 2e-24", {}, ["1e-12", "2e-12"]],
    ["x^3 - 6e-20*x^2 + 11e-40*x - 6e-60", {}, ["1e-20", "2e-20", "3e-20"]],
    ["x^2 = 1e-30", {}, ["-1e-15", "1e-15"]],
    [["x^2 + y^2 = 25e-26", "x - y = 1e-13"], {}, ["-3e-13", "4e-13"]],
    ["x^2 - 2.000000000001*x + 1.000000000001", {}, ["1", "1.000000000001"]],
    ["x^2 - 2*k*x + k^2 - 1e-22", { k: "0.1" }, ["0.09999999999", "0.10000000001"]],
    ["x^2 - 2*x + 1 + 1e-25", {}, []],
    ["(x + 1e17) - 1e17 = 0.3", { x: [-100, 100] }, ["0.3"]],
    [expanded([1001, 1002, 1003, 1004, 1005, 1006]), {}, [1001, 1002, 1003, 1004, 1005, 1006]],
    ["cos(x) = cos(1e-9)", { x: [-1, 1] }, ["-1e-9", "1e-9"]],
  ])("%s", (equations, domain, roots) => expectRoots(solve(equations, domain), roots));

  it("splits nothing below a tolerance that is given", () => {
    const { solutions } = solve("x^2 - 3e-12*x + 2e-24", {}, { tolerance: 1e-10 });
    expect(solutions.map(({ unique }) => unique)).toEqual([false]);
  });
});

describe("exact solutions", () => {
  it.each([
    [["y - x^2 = 7 - 5*x", "4*y - 8*x = -21"], {}, false, { x: "7/2", y: "7/4" }],
    ["(x - 1)^2", {}, false, { x: "1" }],
    ["9*x^2 - 6*x + 1", {}, false, { x: "1/3" }],
    ["(x + 0.1234567)^4", {}, false, { x: "-1234567/10000000" }],
    ["1 - cos(x - 0.3)", { x: [0, 1] }, false, { x: "3/10" }],
    ["3*x = k", { k: "0.1" }, true, { x: "1/30" }],
    ["x = 0.1", { x: "[0.1, 1]" }, true, { x: "1/10" }],
    [["x = 0.1", "y = 0.2", "x + y = 0.3"], {}, true, { x: "1/10", y: "1/5" }],
    [["10*x = 3", "x >= 0.3"], {}, true, { x: "3/10" }],
    ["(x^2 - 2)^2", { x: [0, 2] }, false, undefined],
    ["x = 0.1", { x: "[0.1000000000000000000001, 1]" }, false, undefined],
    ["x = 0.1 + 1e-25", {}, true, undefined],
  ])("%s on %j", (equations, domain, unique, exact) => {
    const { solutions } = solve(equations, domain);
    expect(solutions.map((each) => [each.unique, each.exact])).toEqual([[unique, exact]]);
  });
});

describe("wide interval constants", () => {
  it("proves one root in each box for every value", () => {
    const { solutions } = solve(["x^2 + y^2 = [0.8, 1.2]", "y = [0.8, 1.2]*x"]);
    expect(solutions.map(({ unique }) => unique)).toEqual([true, true]);
    for (const square of [0.8, 1.2])
      for (const slope of [0.8, 1.2]) {
        const x = Math.sqrt(square / (1 + slope * slope));
        const { box } = solutions[1];
        expect([box.x.lo < x, x < box.x.hi, box.y.lo < slope * x, slope * x < box.y.hi]).not.toContain(false);
      }
  });

  it.each([
    [["x^2 + y^2 = 1", "y = [0.8, 1.2]"], {}],
    [["x^2 + y^2 = [0.8, 1.2]", "y = [0.8, 1.2]*x"], { x: [0.7, 2] }],
    [["x^2 + y^2 = [0.8, 1.2]", "y = [0.8, 1.2]*x", "x > 0.7"], {}],
  ])("proves none where some value has none: %s", (equations, domain) => {
    expect(solve(equations, domain).solutions.map(({ unique }) => unique)).not.toContain(true);
  });
});

it("stops early only while an unbounded part is left", () => {
  const options = { maxSolutionsIfUnbounded: 20 };
  expect(solve("sin(x) = 0.5", {}, options)).toMatchObject({ status: "stopped", reason: "max-solutions" });
  expect(solve("sin(x) = x/100", {}, options).solutions).toHaveLength(63);
});

describe("minima that rounding or their size had hidden", () => {
  it.each([
    ["x^2 - 3e-12*x + 2e-24", {}, "-2.5e-25"],
    ["(x + 1e9)^2 - 2e9*x - 1e18 + 1", { x: [-3, 2] }, "1"],
    ["(x + 1e6)^2 - 2e6*x - 1e12 + (y - x - 0.1)^2 + 1", { x: [-3, 2], y: [-1, 1] }, "1"],
    [`${expanded([1001, 1001, 1003, 1003])} + 0.1`, { x: [1000, 1004] }, "0.1"],
  ])("%s", (objective, domain, least) => {
    const { status, minimum } = minimize(objective, domain);
    expect([status, encloses(minimum, fromDecimal(least))]).toEqual(["complete", true]);
    expect(minimum.hi - minimum.lo).toBeLessThan(1e-6 * Math.abs(least));
  });
});

describe("the limits of the second search", () => {
  const roots = upTo(6).map((k) => `${k}e-13`);
  const equation = roots.map((root) => `(x - ${root})`).join("*");
  const domain = { x: [-1, 1] };
  const isCutShort = ({ status, solutions }) =>
    status === "stopped" && solutions.every(({ reason }) => reason !== "unexplored");
  const expectAllHeld = ({ solutions }) => {
    for (const root of roots)
      expect(solutions.some(({ box }) => encloses(box.x, fromDecimal(root)))).toBe(true);
    for (const { box } of solutions.filter(({ unique }) => unique))
      expect(roots.filter((root) => encloses(box.x, fromDecimal(root)))).toHaveLength(1);
  };

  it("stops at any time, with every root held", () => {
    tickClock(1);
    const results = [20, 60, 150, 400, 1e6].map((timeout) => {
      const start = performance.now();
      const result = solve(equation, domain, { timeout });
      expect(performance.now() - start).toBeLessThan(timeout + 20);
      expectAllHeld(result);
      return result;
    });
    expect(results.find(isCutShort)?.reason).toBe("timeout");
    expectRoots(results.at(-1), roots);
  });

  it.each([
    ["solve", solve],
    ["solveAsync", solveAsync],
    ["solveAsync of Node.js", solveShared],
  ])("heeds the signal in %s", async (_, run) => {
    tickClock(1);
    const controller = new AbortController();
    const onProgress = ({ open }) => open === 0 && controller.abort();
    const result = await run(equation, domain, { timeout: 1e6, signal: controller.signal, onProgress });
    expect([result.reason, isCutShort(result)]).toEqual(["aborted", true]);
    expectAllHeld(result);
  });
});
