import { readFileSync } from "node:fs";
import { compile, enclosePrecise } from "@tightbound/expr-compiler";
import { wid } from "@tightbound/interval";
import { disjoint } from "@tightbound/interval/precise";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encloses, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { verifiedIntegrate, verifiedIntegrateAsync } from "../../src/ode/index.ts";

const VAN_DER_POL = ["x' = y", "y' = (1-x^2)*y - x"];

/** Whether the bounds miss the value of a closed form, taken to 60 digits. */
function misses(bounds, formula, values) {
  return disjoint(enclosePrecise(formula, values, { precision: 200 }).enclosure, bounds);
}

/** The first state must hold the closed form at the end, at gates, and at times within slices. */
function expectToHold(result, solution, values = {}, end = result.time) {
  const formula = compile(solution);
  const lost = [];
  const { times } = result.tube;
  const stride = Math.ceil(times.length / 25);
  for (let k = 0; k + 1 < times.length; k += stride) {
    for (const t of [times[k], times[k] + 0.4 * (times[k + 1] - times[k])])
      if (misses(result.tube.enclose(t).get(0), formula, { ...values, t })) lost.push(t);
  }
  if (misses(result.final[result.variables[0]], formula, { ...values, t: end })) lost.push("end");
  expect(lost).toEqual([]);
}

describe("known answers", () => {
  test.each([
    [VAN_DER_POL, { x: 2, y: 0 }, { x: "-2.0083407825797123328", y: "0.032907065863324064431" }],
    [
      ["a' = b*c", "b' = -a*c", "c' = -0.522*a*b"],
      { a: 0, b: 1, c: 1 },
      { a: "0.89900530033191885166", b: "-0.43793774668908866078", c: "0.76033815064549454293" },
    ],
  ])("%s at t = 10", (equations, initial, exact) => {
    const { status, time, final } = verifiedIntegrate(equations, initial, { to: 10 });
    expect([status, time]).toEqual(["complete", 10]);
    for (const [name, text] of Object.entries(exact)) {
      expect(encloses(final[name], fromDecimal(text))).toBe(true);
      expect(wid(final[name])).toBeLessThan(1e-12);
    }
  });

  test.each(["200*pi", "200.25*pi"])("a turning box does not grow by t = %s", (to) => {
    const { final } = verifiedIntegrate(["x' = y", "y' = -x"], { x: "1±0.005", y: "0±0.005" }, { to });
    const turned = compile("0.01*(abs(cos(t)) + abs(sin(t)))").evaluate({ t: to });
    for (const side of [final.x, final.y]) expect(wid(side)).toBeCloseTo(turned, 9);
  });
});

describe("closed forms", () => {
  test.each([
    ["x' = -x", { x: 1 }, [0, 100], "exp(-t)", 1e-54],
    ["x' = 1", { x: 0 }, ["0.1", "0.3"], "t - 0.1", 1e-15],
    ["x' = t*x", { x: 1 }, ["0.3", "-1.1"], "exp((t^2 - 0.09)/2)", 1e-13],
    ["x'' = -x", { x: 0, "x'": 1 }, [0, "2*pi"], "sin(t)", 1e-13],
    ["x''' = x'", { x: 1, "x'": 0, "x''": 1 }, [0, -3], "cosh(t)", 1e-12],
    ["dx/dt = 1 + x^2", { x: 0 }, [0, "1.5"], "tan(t)", 1e-11],
    ["x' = -1e18*x", { x: 1 }, [0, 1e-17], "exp(-1e18*t)", 1e-16],
    ["x' = -1e-18*x", { x: 1 }, [0, 1e19], "exp(-1e-18*t)", 1e-16],
    ["x' = cos(t)", { x: 0 }, ["1e9", "1e9+1"], "sin(t) - sin(1e9)", 1e-13],
    ["x' = t^25", { x: 0 }, [0, 1], "t^26/26", 1e-14],
    ["x' = sqrt(t)", { x: 0 }, [0, 2], "2/3*t*sqrt(t)", 1e-13],
    ["x' = abs(t - 0.7)", { x: 0 }, [0, 2], "((t-0.7)*abs(t-0.7) + 0.49)/2", 1e-13],
    ["x' = floor(t)", { x: 0 }, [0, 3], "max(t-1, 0) + max(t-2, 0)", 1e-12],
    ["x' = if(t <= 1, 1, 0) - x", { x: 0 }, [0, 3], "(exp(min(t, 1)) - 1)*exp(-t)", 1e-13],
    ["x' = if(x < 1, 1, 3)", { x: 0 }, [0, 2], "max(t, 3*t - 2)", 1e-12],
    ["x' = 1 + abs(x)", { x: -1 }, [0, 2], "if(t < log(2), 1 - 2*exp(-t), exp(t)/2 - 1)", 1e-12],
    ["x' = -sqrt(max(x, 0))", { x: 1 }, [0, 3], "max(1 - t/2, 0)^2", 1e-6],
    // Such a pulse lies between the samples of an ordinary method.
    ["x' = 1e6/(1 + (1e6*(t-1))^2)", { x: 0 }, [0, 2], "atan(1e6*(t-1)) + atan(1e6)", 1e-12],
  ])("%s", (equation, initial, [from, to], solution, width) => {
    const result = verifiedIntegrate(equation, initial, { from, to });
    expect(result.status).toBe("complete");
    expectToHold(result, solution, {}, to);
    expect(wid(result.final.x)).toBeLessThan(width);
  });

  const share = fc.constantFrom(0, 0.3, 1);
  const range = (least, most) =>
    fc
      .tuple(fc.double({ min: least, max: most, noNaN: true }), fc.constantFrom(0, 1e-9, 0.01, 0.3), share)
      .map(([lo, width, at]) => ({ box: { lo, hi: lo + width }, point: lo + at * width }));
  // Low orders, loose tolerances and long slices make every error term large enough to be missed.
  const options = fc.record({
    to: fc.constantFrom(-0.6, 0.5, 3),
    order: fc.constantFrom(4, 6, 12),
    tolerance: fc.constantFrom(1e-2, 1e-5),
    slices: fc.constantFrom(1, 7),
    maxParts: fc.constantFrom(1, 3),
  });

  test("a box that stays on a kink stretches by more than Euler's method says", () => {
    const result = verifiedIntegrate("x' = max(x, 0)", { x: "[-1, 1]" }, { to: 1, maxParts: 1 });
    for (const solution of ["exp(t)", "0*t - 1"]) expectToHold(result, solution);
    expect(result.final.x.hi).toBeLessThan(1.02 * Math.E);
  });

  test.each([
    ["x' = k*x*(1-x)", range(0.05, 1.2), "a/(a + (1-a)*exp(-k*t))"],
    ["x'' = -k^2*x", range(-1, 1), "a*cos(k*t)"],
    ["x' = k*cos(t)*x", range(-1, 1), "a*exp(k*sin(t))"],
    ["x' = -k*x*abs(x)", range(-0.3, 0.1), "a/(1 + k*abs(a)*t)"],
    ["x' = -k*max(x, 2*x)", range(-0.3, 0.1), "if(a > 0, a*exp(-2*k*t), a*exp(-k*t))"],
  ])("%s holds the solution from any point of any box", (equation, initial, solution) => {
    fc.assert(
      fc.property(initial, range(0.5, 2), options, (a, k, settings) => {
        const values = { x: a.box, k: k.box, ...(equation.includes("''") ? { "x'": 0 } : {}) };
        const result = verifiedIntegrate(equation, values, { ...settings, maxSteps: 1500 });
        expectToHold(result, solution, { a: a.point, k: k.point });
      }),
      { numRuns: 12 },
    );
  });
});

describe("mpmath's solutions", () => {
  const vectors = JSON.parse(readFileSync(new URL("../vectors/ode.json", import.meta.url), "utf8"));

  test.each(vectors)("$name", ({ equations, values, from, to, solutions }) => {
    const { status, variables, tube, final } = verifiedIntegrate(equations, values, { from, to });
    expect(status).toBe("complete");
    for (const [i, name] of variables.entries()) {
      for (const samples of solutions) {
        expect(encloses(final[name], fromDecimal(samples.at(-1).states[i]))).toBe(true);
        for (const { time, states } of samples) {
          const bounds = tube.enclose(compile(time).enclose()).get(i);
          expect(encloses(bounds, fromDecimal(states[i]))).toBe(true);
        }
      }
      const ends = solutions.map((samples) => Number(samples.at(-1).states[i]));
      expect(wid(final[name])).toBeLessThan(1.6 * (Math.max(...ends) - Math.min(...ends)) + 1e-10);
    }
  });
});

describe("where solutions are not unique", () => {
  test("the bounds hold each of them", () => {
    const result = verifiedIntegrate("x' = 2*sqrt(abs(x))", { x: 0 }, { to: 1 });
    for (const solution of ["0*t", "t^2", "max(t - 0.5, 0)^2"]) expectToHold(result, solution);
  });

  test("the bounds hold the one that slides along a jump", () => {
    expectToHold(verifiedIntegrate("x' = -sign(x)", { x: 1 }, { to: 2 }), "max(1 - t, 0)");
  });

  test("finer models do not crawl along jumps that the box has crossed better", () => {
    const { status, warnings, final } = verifiedIntegrate(
      "x' = floor(x)",
      { x: "[1, 1.1]" },
      { to: 2, maxSteps: 12_000 },
    );
    expect([status, warnings]).toEqual(["complete", []]);
    // One solution stays on the jump at 1. The highest reaches 5 at the time 0.9 + 1/2 + 1/3 + 1/4.
    expect(final.x.lo).toBeLessThanOrEqual(1);
    expect(final.x.hi).toBeGreaterThan(5 + 1 / 12);
    expect(final.x.hi).toBeLessThan(5.09);
  });

  test("a jump within the box is not taken for a slope", () => {
    const result = verifiedIntegrate("x' = sign(x)", { x: "[-0.01, 0.02]" }, { to: 1, maxParts: 1 });
    for (const solution of ["-0.01 - t", "0.02 + t"]) expectToHold(result, solution);
    const switched = verifiedIntegrate(
      "x' = if(k > 0, x, -x)",
      { x: 1, k: "[-0.01, 0.02]" },
      { to: 1, maxParts: 1 },
    );
    for (const solution of ["exp(t)", "exp(-t)"]) expectToHold(switched, solution);
  });
});

describe("stopping", () => {
  test.each([
    ["x' = x^2", 1, ["blow-up"], 1, "1/(1-t)"],
    ["x' = exp(x)", 0, ["blow-up"], 1, "-log(1-t)"],
    ["x' = -1/x", 1, ["blow-up", "undefined"], 0.5, "sqrt(1-2*t)"],
    ["x' = 1/(1-t)", 0, ["blow-up", "undefined"], 1, "-log(1-t)"],
    ["x' = 0*sqrt(1-t) + 1", 0, ["undefined"], 1 + 1e-15, "t"],
    ["x' = -sqrt(x)", 0.25, ["undefined"], 1, "(1-t)^2/4"],
    ["x' = 1000*x", 1, ["blow-up"], 0.7028749576145, "exp(1000*t)"],
  ])("%s stops just before its end", (equation, x, reasons, end, solution) => {
    const result = verifiedIntegrate(equation, { x }, { to: 2 });
    expect(reasons).toContain(result.reason);
    expect(result.time).toBeLessThan(end);
    expect(result.time).toBeGreaterThan(end - 1e-9);
    expect(result.steps).toBeLessThan(2000);
    expectToHold(result, solution);
  });

  test("a field that is undefined at the start gives the start back", () => {
    const result = verifiedIntegrate("x' = 1/x", { x: "[-1, 1]" }, { from: "0.1", to: 1 });
    expect(result).toMatchObject({ reason: "undefined", time: 0.1, steps: 0, tube: undefined });
    expect(result.final.x).toMatchObject({ lo: -1, hi: 1 });
  });

  test("bounds that grow useless end the run", () => {
    const result = verifiedIntegrate("x' = x - 0.1", { x: "0.1" }, { to: 500 });
    expect(result.reason).toBe("too-wide");
    expect(wid(result.final.x)).toBeLessThan(10);
  });

  test("maxWidth holds for the parts together", () => {
    const result = verifiedIntegrate("x' = k*x", { x: 1, k: "[1, 2]" }, { to: 5, maxWidth: 3 });
    expect(result.reason).toBe("too-wide");
    expect(wid(result.final.x)).toBeLessThanOrEqual(3);
    expect(wid(result.final.x)).toBeGreaterThan(2.5);
    for (const solution of ["exp(t)", "exp(2*t)"]) expectToHold(result, solution);
  });

  test("limits leave a true result", async () => {
    const problem = ["x'' = -x", { x: 0, "x'": 1 }];
    const limited = verifiedIntegrate(...problem, { to: 1e9, maxSteps: 5 });
    expect(limited).toMatchObject({ status: "stopped", reason: "max-steps", steps: 5 });
    expectToHold(limited, "sin(t)");
    expect(verifiedIntegrate(...problem, { to: 1e9, timeout: 0 }).reason).toBe("timeout");
    const controller = new AbortController();
    const options = { to: 1e9, signal: controller.signal, onProgress: () => controller.abort() };
    const aborted = await verifiedIntegrateAsync(...problem, options);
    expect(aborted.reason).toBe("aborted");
    expectToHold(aborted, "sin(t)");
  });

  test("a limit that strikes during a finer attempt leaves the complete result", () => {
    const problem = ["x' = -k*x", { x: 1, k: "[0.9, 1.1]" }];
    let maxSteps = 1;
    while (verifiedIntegrate(...problem, { to: 5, maxSteps }).status === "stopped") maxSteps += 10;
    const [first, limited] = [0, 3].map((more) =>
      verifiedIntegrate(...problem, { to: 5, maxSteps: maxSteps + more }),
    );
    expect([limited.status, limited.final]).toEqual(["complete", first.final]);
    expect(wid(verifiedIntegrate(...problem, { to: 5 }).final.x)).toBeLessThan(0.7 * wid(first.final.x));
  });
});

describe("input", () => {
  test("the user's own functions, and names that are otherwise constants", () => {
    const functions = {
      twice: {
        point: (x) => 2 * x,
        interval: ({ lo, hi }) => ({ lo: 2 * lo, hi: 2 * hi }),
        continuous: true,
      },
    };
    functions.twice.partials = [compile("2", { variables: ["x"] })];
    const { final } = verifiedIntegrate("e' = twice(s)*pi", { e: 0, pi: 3 }, { to: 1, time: "s", functions });
    expect(encloses(final.e, fromDecimal("3"))).toBe(true);
    expect(wid(final.e)).toBeLessThan(1e-12);
  });

  test.each([
    ["x = 1", { x: 1 }, {}, /a derivative alone on the left/],
    [[], {}, {}, /one equation, a list/],
    [["x' = 1", "x'' = 2"], { x: 1 }, {}, /x has two equations/],
    ["x' = k*x", { x: 1 }, {}, /no value was given for k/],
    ["x'' = -x", { x: 1 }, {}, /no value was given for x'/],
    ["x' = x'", { x: 1 }, {}, /x' cannot stand on the right/],
    ["x' = 1", { x: 1, "x'": 1 }, {}, /x' takes no initial value/],
    [["x' = y", "y' = (x"], { x: 1, y: 1 }, {}, /the equation for y': /],
    ["dx/ds = 1", { x: 1 }, {}, /a derivative by the time, t/],
    ["x' = 1", { x: 1, t: 0 }, {}, /t is the time/],
    ["x' = 1", { x: "[0, inf]" }, {}, /the value of x: expected a number or a bounded interval/],
    ["x' = 1", { x: 1 }, { to: "[1, 2]" }, /the last time must be one number/],
    ["x' = 1", { x: 1 }, { to: 0 }, /differs from the first/],
    ["x' = 1", { x: 1 }, { to: undefined }, /the last time must be one number/],
    ["x' = 1", { x: 1 }, { order: 2 }, /order must be a whole number from 4/],
  ])("%s with %o and %o is refused", (equations, values, options, message) => {
    expect(() => verifiedIntegrate(equations, values, { to: 1, ...options })).toThrow(message);
  });
});
