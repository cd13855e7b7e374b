import { readFileSync } from "node:fs";
import { compile, encloseToDouble } from "@tightbound/expr-compiler";
import { EMPTY, exp, interval, isMember, parseInterval, subset, wid } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import * as Q from "../../../../tooling/testing/rational.ts";
import { hasReferenceData, referencePath } from "../../../../tooling/testing/reference-data.ts";
import { encloseRange, maximize, minimize, minimizeAsync } from "../../src/index.ts";
import { parseMinibex } from "../../src/minibex/index.ts";
import { runSearch } from "../../src/searches/driver.ts";
import { concludeMinimum } from "../../src/searches/optimiser/conclude.ts";
import { Problem } from "../../src/searches/optimiser/problem.ts";
import { OptimiserSearch } from "../../src/searches/optimiser/search.ts";
import { initialState, joinStates } from "../../src/searches/optimiser/state.ts";

const square = (range) => ({ x: range, y: range });
const cube = (n, range) => Object.fromEntries(Array.from({ length: n }, (_, k) => [`x${k}`, range]));
const sum = (n, term) => Array.from({ length: n }, (_, k) => term(`x${k}`, k)).join("+");
const holds = (bounds, decimal) => Q.encloses(bounds, Q.fromDecimal(decimal));

const CAMEL = "(4-2.1*x^2+x^4/3)*x^2+x*y+(-4+4*y^2)*y^2";
const CAMEL_MINIMUM = "-1.03162845348987735041636543715";
/** 4.5·λ − ln Σ exp(λ·k), where λ gives the weights exp(λ·k) the mean 4.5. By mpmath. */
const ENTROPY_MINIMUM = "-1.61358109815382904114158000037";
const ROOT_2 = "1.41421356237309504880168872421";

describe("known minima", () => {
  // Each row: name, objective, domain, constraints, minimum, and a limit on the steps that guards the pruning.
  it.each([
    ["six-hump camel", CAMEL, square("[-3,3]"), [], CAMEL_MINIMUM, 200],
    [
      "Goldstein-Price",
      "(1+(x+y+1)^2*(19-14*x+3*x^2-14*y+6*x*y+3*y^2))*(30+(2*x-3*y)^2*(18-32*x+12*x^2+48*y-36*x*y+27*y^2))",
      square("[-2,2]"),
      [],
      "3",
      6000,
    ],
    ["Rastrigin", `100+${sum(10, (x) => `${x}^2-10*cos(2*pi*${x})`)}`, cube(10, "[-5.12,4]"), [], "0", 300],
    [
      "Rosenbrock",
      sum(9, (x, k) => `100*(x${k + 1}-${x}^2)^2+(1-${x})^2`),
      cube(10, "[-5,10]"),
      [],
      "0",
      100,
    ],
    ["a flat plane of minima", "x0^2+x1^2+x2^2+2*x0*x1+2*x0*x2+2*x1*x2", cube(3, "[-1,2]"), [], "0", 20],
    ["a quartic floor", "x^4-4*x^3+6*x^2-4*x+1", { x: "[-3,4]" }, [], "0", 500],
    ["a ring of minima", "(x^2+y^2)^2-2*(x^2+y^2)", square("[-2,2]"), [], "-1", 20_000],
    [
      "greatest entropy with a given mean",
      sum(6, (p) => `${p}*log(${p})`),
      cube(6, "[0,1]"),
      [`${sum(6, (p) => p)} = 1`, `${sum(6, (p, k) => `${k + 1}*${p}`)} = 4.5`],
      ENTROPY_MINIMUM,
      400,
    ],
    [
      "greatest entropy with a least mean, and a slack bound",
      sum(6, (p) => `${p}*log(${p})`),
      cube(6, "[0,1]"),
      [`${sum(6, (p) => p)} = 1`, `${sum(6, (p, k) => `${k + 1}*${p}`)} >= 4.5`, "x0 + x1 <= 0.9"],
      ENTROPY_MINIMUM,
      400,
    ],
    [
      "pieces that are switched by comparisons",
      "((x>=1.5) AND (x<=2.5))*(-3*(x-1.5)+6) + ((x>2.5) AND (x<=3.5))*(22*(x-2.5)+3)",
      { x: "[1.5,3.5]" },
      [],
      "3",
      200,
    ],
    [
      "pieces that meet at a decimal",
      "(x < 0.1)*(2.1 - x) + (x = 0.1)*4 + (x > 0.1)*(5 + x)",
      { x: "[-1,1]" },
      [],
      "2",
      200,
    ],
    ["terms that cancel everywhere", "sin(x*y)^2 + cos(x*y)^2", square("[0,1]"), [], "1", 3000],
    ["kinks", "max(x+y, x-y, 0.3-x, x^2)", square("[-2,2]"), [], "0.15", 50],
    ["a cusp on the edge of its own domain", "sqrt(x-0.5) + x", { x: "[-1,1]" }, [], "0.5", 50],
    ["a smooth edge of its own domain", "x + 0*sqrt(x) + x^1.5", { x: "[-1,1]" }, [], "0", 50],
    ["a jump", "if(x < 1, 5 - x, x)", { x: "[-1,3]" }, [], "1", 200],
    ["an infimum at a jump", "if(x > 1, x, 5)", { x: "[0,3]" }, [], "1", 200],
    ["an infimum at a strict bound", "x", { x: "[0,1]" }, ["x > 0"], "0", 50],
    ["an infimum at infinity", "exp(x)", {}, [], "0", 50],
    ["a decimal edge", "x - y", square("[0.1,0.7]"), [], "-0.6", 5],
    ["the whole plane", "x^2 + x*y + y^2 - 3*x", {}, [], "-3", 20],
    ["two wells on the whole line", "x^4 - x^2", {}, [], "-0.25", 50],
    ["three wells on the whole line", "x^6 - 15*x^4 + 27*x^2 + 250", {}, [], "7", 400],
    ["two wells on the whole plane", "x^4 + y^4 - x^2*y^2 - 2*x*y", {}, [], "-1", 1000],
    [
      "an objective given by an equation",
      "z",
      { ...square("[-1e8,1e8]"), z: "[-1e8,1e8]" },
      [`z = ${CAMEL}`],
      CAMEL_MINIMUM,
      1000,
    ],
    ["a circle", "x + y", {}, ["x^2 + y^2 = 1"], `-${ROOT_2}`, 20],
    ["one feasible point", "x + y", square("[-2,2]"), ["x^2 + y^2 <= 0"], "0", 20],
    ["a constraint against the slope", "x + y", square("[-2,2]"), ["x >= 0.5", "x*y >= 1"], "2", 100],
    ["alternatives", "x^2 + y^2", square("[-3,3]"), ["x >= 1 or y <= -0.5"], "0.25", 20],
    ["alternative equations", "x*y/2", square("[-3,3]"), ["x = 1 or x = -2", "y^2 = 2"], `-${ROOT_2}`, 30],
    ["integers", "(x - 2.6)^2", { x: "[0,9]" }, ["x = floor(x)"], "0.16", 30],
    ["a decimal parameter", "a*x", { a: "0.1", x: "[1,2]" }, [], "0.1", 5],
    ["the largest parcel", "-x0*x1*x2", cube(3, "[0,42]"), ["x0 + 2*x1 + 2*x2 <= 72"], "-3456", 600],
  ])("%s", (_, objective, domain, subjectTo, expected, maxSteps) => {
    const { status, minimum, box } = minimize(objective, domain, { subjectTo, maxSteps });
    expect([status, holds(minimum, expected)]).toEqual(["complete", true]);
    expect(wid(minimum)).toBeLessThanOrEqual(1e-8 * Math.max(1, Math.abs(minimum.hi)));
    const atBox = encloseToDouble(objective, box);
    expect([atBox.defined, atBox.enclosure.hi <= minimum.hi]).toEqual([true, true]);
  });

  it.runIf(hasReferenceData).each([
    ["ex3_1_4", "[-4.000004, -3.999999998]"],
    ["ex4_1_8", "[-16.738908, -16.738890]"],
    ["griewank", "[0, 4.5e-16]"],
    ["hs071", "[17.014000, 17.014018]"],
    ["rosenbrock", "[0, 5.2e-8]"],
  ])("%s.bch", (name, published) => {
    const { objective, domain, constraints } = parseMinibex(
      readFileSync(referencePath("minibex", "minimize", `${name}.bch`), "utf8"),
    );
    const { status, minimum } = minimize(objective, domain, { subjectTo: constraints, maxSteps: 300 });
    expect([status, subset(minimum, parseInterval(published))]).toEqual(["complete", true]);
  });
});

describe("what cannot be settled", () => {
  it("proves that nothing is feasible", () => {
    for (const [objective, subjectTo] of [
      ["x", ["x^2 + y^2 <= 1", "x + y >= 1.5"]],
      ["sqrt(x - x^2 - 1)", []],
      ["x", ["1 > 2"]],
    ])
      expect(minimize(objective, square("[-2,2]"), { subjectTo })).toEqual({
        status: "complete",
        minimum: EMPTY,
        warnings: expect.any(Array),
      });
  });

  it("never relaxes an equation", () => {
    expect(minimize("x", { x: "[-1,1]" }, { subjectTo: "x^2 = -1e-30" }).minimum).toEqual(EMPTY);
    const { reason, minimum, point } = minimize("x", { x: "[0,2]" }, { subjectTo: "(x^2 - 2)^2 = 0" });
    expect([reason, holds(minimum, ROOT_2), minimum.hi, point]).toEqual([
      "no-feasible-point",
      true,
      Infinity,
      undefined,
    ]);
  });

  it("keeps its point inside a decimal domain", () => {
    // The double below 0.3 is in the rounded domain, and would give 2.
    const { minimum, point } = minimize("floor(10*x)", { x: "[0.3,1]" });
    expect([minimum.hi, Q.compare(Q.fromDecimal("0.3"), point.x)]).toEqual([3, -1]);
    expect(minimize("x", { x: "[0.3,1]" }, { subjectTo: "x < 0.3" }).point).toBeUndefined();
  });

  it.each([
    ["x", {}],
    ["log(x)", { x: "[0,1]" }],
    ["1/(x - y)", square("[0,1]")],
  ])("finds no bound below %s", (objective, domain) => {
    const { reason, minimum } = minimize(objective, domain, { maxSteps: 10_000 });
    expect([reason, minimum.lo, minimum.hi < -700]).toEqual(["unbounded", -Infinity, true]);
  });

  it.each([
    ["(x - 1)^2 + [2, 3]", [], 2, 3],
    ["x + y", ["x^2 + y^2 <= [2, 8]"], -4, -2],
    ["x", ["x^2 = [4, 4.41]"], -2.0999999, -2],
  ])("covers every value of the constants in %s %j", (objective, subjectTo, least, most) => {
    const { reason, minimum } = minimize(objective, square("[-3,3]"), { subjectTo, maxSteps: 10_000 });
    expect([reason, subset(interval(least, most), minimum)]).toEqual(["precision", true]);
    expect(wid(minimum)).toBeLessThan(1.1 * (most - least));
  });

  it("ends when the tolerance is below rounding", () => {
    const { reason, minimum } = minimize(CAMEL, square("[-3,3]"), { tolerance: 0, maxSteps: 10_000 });
    expect([reason, holds(minimum, CAMEL_MINIMUM), wid(minimum) < 1e-11]).toEqual(["precision", true, true]);
  });
});

describe("the interface", () => {
  it("maximises, and finds ranges at any scale", () => {
    const { maximum, point } = maximize(compile("x*(2 - x)"), [interval(-5, 5)]);
    expect([isMember(1, maximum), point]).toEqual([true, { x: 1 }]);
    const { status, range } = encloseRange("1e-30*(x - x^2)", { x: "[0,1]" });
    expect([status, holds(range, "0"), holds(range, "0.25e-30"), wid(range) < 0.2500001e-30]).toEqual([
      "complete",
      true,
      true,
      true,
    ]);
    expect(encloseRange("log(x)", { x: "[-2,-1]" }).range).toEqual(EMPTY);
  });

  it("stays true when stopped", async () => {
    for (const maxSteps of [0, 1, 10]) {
      const { reason, minimum } = minimize(CAMEL, square("[-3,3]"), { maxSteps });
      expect([reason, holds(minimum, CAMEL_MINIMUM)]).toEqual(["max-steps", true]);
    }
    const controller = new AbortController();
    const seen = [];
    const onProgress = ({ bounds }) => controller.abort(seen.push(bounds));
    const stopped = await minimizeAsync("sin(x*y)^2 + cos(x*y)^2", square("[0,99]"), {
      signal: controller.signal,
      onProgress,
    });
    expect([stopped.reason, isMember(1, stopped.minimum), isMember(1, seen[0])]).toEqual([
      "aborted",
      true,
      true,
    ]);
  });

  it("calls functions that have first derivatives only", () => {
    const rules = { point: Math.exp, interval: exp, continuous: true };
    const { status, minimum } = minimize(
      "grow(x) - x",
      { x: "[-2,3]" },
      { functions: { grow: { ...rules, partials: [rules] } } },
    );
    expect([status, isMember(1, minimum)]).toEqual(["complete", true]);
  });

  it("calls functions that have no derivatives", () => {
    const functions = { grow: { point: Math.exp, interval: exp, continuous: true } };
    const { status, minimum } = minimize("grow(x) - x", { x: "[-2,3]" }, { functions, tolerance: 1e-3 });
    expect([status, isMember(1, minimum)]).toEqual(["complete", true]);
  });

  it("refuses bad input", () => {
    expect(() => minimize(["x", "y"])).toThrow("a single formula");
    expect(() => minimize("x", { x: "[1, 0]" })).toThrow("the range of x");
    expect(() => minimize("x", {}, { tolerance: NaN })).toThrow("tolerance must be");
    expect(() => minimize(sum(1001, (x) => x))).toThrow("at most 1000 unknowns");
  });

  it.each([
    [CAMEL, CAMEL_MINIMUM, undefined],
    ["x^2 - x + y^2 + [0, 1]*(1 + x*y/9)", "-0.25", "precision"],
  ])("gives the same answer for %s when cut into copied jobs", (objective, expected, reason) => {
    const problem = new Problem(objective, square("[-3,3]"), {}, 1);
    let state = initialState(problem);
    for (let round = 0; round < 200 && state.open.length > 0; round++) {
      const jobs = [0, 1].map((parity) => ({
        ...state,
        open: state.open.filter((_, k) => k % 2 === parity),
      }));
      const searches = jobs.map((job) => new OptimiserSearch(problem, structuredClone(job)));
      for (const search of searches) runSearch(search, { maxSteps: 20 });
      state = joinStates(searches[0].state(), searches[1].state());
    }
    const found = concludeMinimum(problem, state, "max-steps");
    expect([found.reason, holds(found.minimum, expected)]).toEqual([reason, true]);
  });
});
