import { compile } from "@tightbound/expr-compiler";
import { exp, interval, isMember, wid } from "@tightbound/interval";
import * as precise from "@tightbound/interval/precise";
import { expect, it } from "vitest";
import { integrate, integrateAsync } from "../../src/integral/index.ts";
import { preciseRule } from "../../src/integral/legendre.ts";
import { finish } from "../../src/stepwise.ts";

const UNIT = { x: [0, 1] };
const DISC = ["x^2 + y^2 < 1", { x: [-1, 1], y: [-1, 1] }];

it.each([2, 6, 64, 150])("has a rule of %i nodes that is exact up to its degree, and no further", (n) => {
  const bits = 400;
  const { nodes, weights } = finish(preciseRule(n, bits));
  const errorAt = (degree) =>
    nodes.reduce(
      (sum, node, k) => precise.fma(weights[k], precise.pown(node, degree, bits), sum, bits),
      precise.div(-1, degree + 1, bits),
    );
  for (const degree of [0, n, 2 * n - 2]) {
    expect(precise.isMember(0, errorAt(degree))).toBe(true);
    expect(wid(precise.toInterval(errorAt(degree)))).toBeLessThan(2 ** -380);
  }
  expect(precise.isMember(0, errorAt(2 * n))).toBe(false);
});

it("meets either tolerance, and says when rounding forbids it", () => {
  const widthWith = (options) => wid(integrate("1e6*sqrt(x)", UNIT, options).enclosure);
  expect(widthWith({ tolerance: 1e-3 })).toBeLessThanOrEqual(1e-3);
  expect(widthWith({ relativeTolerance: 1e-6 })).toBeLessThanOrEqual(2 / 3);
  expect(widthWith({ relativeTolerance: 1e-6 })).toBeGreaterThan(widthWith({}));
  expect(integrate("exp(x)", UNIT, { tolerance: 1e-30 })).toMatchObject({
    status: "stopped",
    reason: "precision",
  });
});

it("completes an integral that is 0 or underflows", () => {
  for (const options of [{}, { relativeTolerance: 1e-9 }]) {
    const { status, enclosure } = integrate("sin(x)", { x: "[0, 2*pi]" }, options);
    expect([status, isMember(0, enclosure), wid(enclosure) < 1e-14]).toEqual(["complete", true, true]);
  }
  expect(integrate("exp(-x)", { x: [1000, 2000] })).toMatchObject({
    status: "complete",
    enclosure: { lo: 0 },
  });
  expect(integrate("1/x", { x: [0, 0] }).enclosure).toEqual(interval(0));
  expect(integrate("sin(x)", { x: "[0, 2*pi]" }, { digits: 10 }).reason).toBe("precision");
});

it("keeps true bounds when it is stopped", async () => {
  const limited = integrate(...DISC, { maxSteps: 20 });
  expect([limited.reason, isMember(Math.PI, limited.enclosure), wid(limited.enclosure) < 1]).toEqual([
    "max-steps",
    true,
    true,
  ]);
  expect(integrate(...DISC, { timeout: 0 }).reason).toBe("timeout");
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ enclosure }) => seen.push(enclosure) && controller.abort();
  const aborted = await integrateAsync(...DISC, {
    signal: controller.signal,
    onProgress,
    maxSteps: Infinity,
  });
  expect([aborted.reason, isMember(Math.PI, seen[0])]).toEqual(["aborted", true]);
});

it("orders the variables by their limits, and takes ranges in every form", () => {
  const { variables, enclosure } = integrate("e*y", {
    y: [0, compile("2*t")],
    t: interval(0, 3),
    e: "[0, 1]",
  });
  expect([variables, isMember(9, enclosure)]).toEqual([["t", "y", "e"], true]);
});

it("integrates a user's function, even one that integrates in turn", () => {
  const inner = compile("exp(x)");
  const bounds = (x) => integrate(inner, { x: [0, 1] }).enclosure && exp(x);
  const functions = {
    f: { point: (x) => Math.exp(x), interval: bounds, continuous: true, partials: ["exp(x)"] },
  };
  const { enclosure } = integrate("f(x)", UNIT, { functions });
  expect([isMember(Math.E - 1, enclosure), wid(enclosure) < 1e-13]).toEqual([true, true]);
});

it("gives a compiled formula's answers whatever came before", () => {
  const text = "sin(x)/x + exp(-x)*floor(x)";
  const reused = compile(text);
  for (const [x, options] of [
    ["[0, 9]", { maxSteps: 1 }],
    ["[1, inf]", {}],
    ["[-2, 0.3]", { tolerance: 1e-3 }],
    ["[0, 9]", {}],
  ])
    expect(integrate(reused, { x }, options)).toEqual(integrate(text, { x }, options));
});

it("warns of what has no effect", () => {
  const { warnings } = integrate("x", UNIT, { parameters: { k: 1 }, tolerence: 1 });
  expect(warnings.map(({ code }) => code)).toEqual(["UNUSED_RANGE", "UNKNOWN_OPTION"]);
});

it.each([
  ["x*k", UNIT, {}, /no value was given for k/],
  ["x", {}, {}, /1 to 3 variables/],
  ["x", { x: 2 }, {}, /the range of x: expected two limits/],
  ["x", { x: [0, NaN] }, {}, /expected two limits/],
  ["x", { x: "[0, ]" }, {}, /a limit is missing/],
  ["x", { x: "[0, 1+-0.1]" }, {}, /two readings/],
  ["x", { x: "[0, 1/0]" }, {}, /divides by zero/],
  ["x", { x: "[0, y]", y: "[0, x]" }, {}, /depend on each other/],
  ["x", UNIT, { parameters: { x: 1 } }, /both a variable/],
  ["x*k", UNIT, { parameters: { k: "[1, 2]" }, digits: 20 }, /exact input/],
  ["x", UNIT, { digits: 20, tolerance: 1 }, /not for both/],
  ["x", UNIT, { tolerance: -1 }, /tolerance must be/],
  [["x", "x"], UNIT, {}, /a single formula/],
  [compile("e^2"), { e: [0, 1] }, {}, /is a constant/],
])("refuses %s on %j with %j", (formula, ranges, options, message) => {
  expect(() => integrate(formula, ranges, options)).toThrow(message);
});
