// Wide values and inputs, with default options: the bounds hold the solutions, and are not much wider.

import { readFileSync } from "node:fs";
import { compile } from "@tightbound/expr-compiler";
import { interval, subset, wid } from "@tightbound/interval";
import { describe, expect, test } from "vitest";
import { hasReferenceData, referencePath } from "../../../../tooling/testing/reference-data.ts";
import { verifiedIntegrate } from "../../src/ode/index.ts";
import { startRun } from "../../src/ode/verified/run.ts";

/** The bounds hold a range in closed form, and are at most so many times as wide. */
function expectNear(bounds, lo, hi, factor) {
  const exact = compile(`[${lo}, ${hi}]`).enclose();
  expect([subset(exact, bounds), wid(bounds) < factor * wid(exact)]).toEqual([true, true]);
}

describe.runIf(hasReferenceData)("the standard models", () => {
  test.each([
    "logistic",
    "epidemic",
    "van-der-pol",
    "jet-engine",
    "brusselator",
    "lorenz",
    "roessler",
    "laub-loomis",
  ])("%s", (name) => {
    const { operands, sampled } = JSON.parse(readFileSync(referencePath("reach.json"), "utf8"))[name];
    const { t, ...values } = Object.fromEntries(
      operands.filter((text) => !text.includes("'")).map((text) => text.split("=")),
    );
    const equations = operands.filter((text) => text.includes("'"));
    const { status, final, tube } = verifiedIntegrate(equations, values, { to: JSON.parse(t)[1] });
    expect(status).toBe("complete");
    for (const [state, [lo, hi]] of Object.entries(sampled)) {
      expect(subset(interval(lo, hi), final[state])).toBe(true);
      expect(wid(final[state])).toBeLessThan(2 * (hi - lo));
    }
    if (name === "laub-loomis") expect(Math.max(...tube.tracks[3].slices.hi)).toBeLessThan(5);
  });
});

describe("wide values", () => {
  test("an interval in the text is one constant, which is followed like a parameter", () => {
    const { final } = verifiedIntegrate("x' = [1, 2]*cos(t)*x", { x: 1 }, { to: "2.5*pi" });
    expectNear(final.x, "exp(1)", "exp(2)", 1.01);
  });

  test("a bound that lies inside the box of values is found", () => {
    const { final } = verifiedIntegrate("x'' = -k^2*x", { x: 1, "x'": 0, k: "[0.9, 1.05]" }, { to: "4*pi" });
    expectNear(final.x, "cos(0.4*pi)", "1", 1.02);
  });

  test("a set that winds around is split, and needs that", () => {
    const problem = [["x' = y*(x^2 + y^2)", "y' = -x*(x^2 + y^2)"], { x: "[1, 1.2]", y: 0 }];
    expect(verifiedIntegrate(...problem, { to: 20, maxParts: 1 }).reason).toBe("too-wide");
    const { status, final } = verifiedIntegrate(...problem, { to: 20 });
    const exact = compile("a*cos(20*a^2)");
    const samples = Array.from({ length: 201 }, (_, k) => exact.evaluate({ a: 1 + k / 1000 }));
    expect(status).toBe("complete");
    expectNear(final.x, Math.min(...samples), Math.max(...samples), 1.05);
  });

  test.each([1, -1])("a fraction stays between 0 and 1, in direction %i", (direction) => {
    const values = { x: "[0, 0.5]", r: `${direction}*[0.8, 1.2]` };
    const { status, tube } = verifiedIntegrate("x' = r*x*(1 - x)", values, { to: 6 * direction });
    const { lo, hi } = tube.tracks[0].slices;
    expect([status, Math.min(...lo) === 0, Math.max(...hi) <= 1]).toEqual(["complete", true, true]);
  });

  test("a state that can turn negative does", () => {
    const { final } = verifiedIntegrate("x' = -x^2 - k", { x: "[0, 1]", k: "[0, 1e-6]" }, { to: 3 });
    expect(final.x.lo).toBeLessThan(-3e-6);
  });

  test("a switch at an uncertain time", () => {
    expectNear(
      verifiedIntegrate("x' = if(t < k, 1, -1)", { x: 0, k: "[1, 2]" }, { to: 3 }).final.x,
      "-1",
      "1",
      1.05,
    );
  });

  test("a box that blows up stops just before its first solution does", () => {
    const { status, time, final } = verifiedIntegrate("x' = x^2", { x: "[1, 1.25]" }, { to: 2 });
    expect([status, time > 0.79 && time < 0.8]).toEqual(["stopped", true]);
    expectNear(final.x, `1/(1 - ${time})`, `1/(0.8 - ${time})`, 20);
  });

  test("a limit that strikes after an attempt has failed is named", () => {
    const problem = ["x' = r*x*(1 - x)", { x: "[0.01, 0.1]", r: "[0.8, 1.2]" }];
    const { reason, time, final } = verifiedIntegrate(...problem, { to: 20, maxSteps: 250 });
    expect(reason).toBe("max-steps");
    expectNear(final.x, `1/(1 + 99*exp(-0.8*${time}))`, `1/(1 + 9*exp(-1.2*${time}))`, Infinity);
  });
});

describe("inputs", () => {
  test("differ from constants", () => {
    const problem = ["x' = w*cos(t)", { x: 0, w: "[-1, 1]" }];
    expect(wid(verifiedIntegrate(...problem, { to: "2*pi" }).final.x)).toBeLessThan(1e-10);
    expectNear(verifiedIntegrate(...problem, { to: "2*pi", inputs: ["w"] }).final.x, "-4", "4", 1.01);
  });

  // The reach is the integral of the size of the impulse response, which is a geometric series over its half periods.
  test.each([
    ["x' = -x + w", {}, "10", "1 - exp(-10)"],
    ["x' = x + w", {}, "10", "exp(10) - 1"],
    ["x' = -500*x + w", {}, "2", "(1 - exp(-1000))/500"],
    ["x'' = -x + w", { "x'": 0 }, "20*pi", "40"],
    ["x'' = -1.01*x - 0.2*x' + w", { "x'": 0 }, "30*pi", "(1 - exp(-3*pi))/tanh(0.05*pi)/1.01"],
  ])("%s reaches what the linear theory says", (equation, values, to, reach) => {
    const { final, tube } = verifiedIntegrate(
      equation,
      { x: 0, w: "[-1, 1]", ...values },
      { to, inputs: ["w"] },
    );
    expectNear(final.x, `-(${reach})`, reach, 1.02);
    expect(Math.max(...tube.tracks[0].slices.hi)).toBeLessThan(1.5 * final.x.hi);
  });

  test("a wide one in a nonlinear equation", () => {
    const values = { x: "[0.01, 0.1]", r: "[0.8, 1.2]" };
    const { final } = verifiedIntegrate("x' = r*x*(1 - x)", values, { to: 8, inputs: ["r"] });
    expectNear(final.x, "1/(1 + 99*exp(-6.4))", "1/(1 + 9*exp(-9.6))", 1.02);
  });

  test.each(["abs(w)", "w^2"])("one that acts through %s has no slope at its midpoint", (push) => {
    const { final } = verifiedIntegrate(`x' = ${push} - x`, { x: 0, w: "[-1, 1]" }, { to: 5, inputs: ["w"] });
    expectNear(final.x, "0", "1 - exp(-5)", 1.01);
  });

  test.each([[["x"]], [["t"]], [["v"]], ["w"]])("%j is refused", (inputs) => {
    expect(() => verifiedIntegrate("x' = w", { x: 0, w: "[0, 1]" }, { to: 1, inputs })).toThrow(
      /inputs? must be/,
    );
  });
});

test("a retired part adds nothing to later slices", () => {
  const see = ({ piece, end }) => {
    if (piece.parent === undefined) return "split";
    return end.lo > 1 && piece.values[1].lo > 1 ? "retire" : "continue";
  };
  const { attempts } = startRun("x' = k", { x: 0, k: "[1, 2]" }, { to: 4 }, () => ({ see }));
  while (!attempts.done) attempts.step();
  const { times, gates } = attempts.best.slices();
  const greatestRate = (time) => {
    const gate = times.findIndex((each) => each >= time);
    return gates[0].hi[gate] / times[gate];
  };
  expect(greatestRate(0.9)).toBeCloseTo(2, 2);
  expect(greatestRate(4)).toBeCloseTo(1.5, 9);
});

test.each(["-1/x", "sqrt(x^2 - 1)", "if(x = 0, 0, -1/x)"])("x' = %s fails inside the box alone", (rate) => {
  expect(verifiedIntegrate(`x' = ${rate}`, { x: "[-2, 2]" }, { to: 1, maxSteps: 5000 })).toMatchObject({
    status: "stopped",
    time: 0,
  });
});

test("an input whose effect starts from nothing is followed", () => {
  const { final } = verifiedIntegrate("x' = abs(w)*sin(t)", { x: 0, w: "[-1, 1]" }, { to: 6, inputs: ["w"] });
  expectNear(final.x, "-1 - cos(6)", "2", 1.01);
});

test("each end of the result comes from the attempt that bounds it best", () => {
  const { final } = verifiedIntegrate("x' = x^[0, 1]", { x: "[1, 2]" }, { to: 1 });
  expectNear(final.x, "2", "2*e", 1.012);
});
