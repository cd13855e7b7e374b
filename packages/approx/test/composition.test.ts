import { inspect } from "node:util";
import { compile, derivative } from "@tightbound/expr-compiler";
import { interval } from "@tightbound/interval";
import { describe, expect, test } from "vitest";
import { compare, encloses, ratio } from "../../../tooling/testing/rational.ts";
import {
  approximate,
  exportModel,
  fit,
  fitGrid,
  fitModel,
  interpolate,
  PiecewisePolynomial,
  paveParameters,
} from "../src/index.ts";
import { integrate, verifiedIntegrate } from "../src/ode/index.ts";
import {
  apply,
  contractDerivative,
  contractObservation,
  FormulaTrajectory,
  SampledTrajectory,
  Tube,
} from "../src/trajectory/index.ts";

const data = { x: [0, 1, 2, 3, 4, 5, 6, 7], y: [0, 1, 4, 9, 16, 25, 36, 49] };
const grid = { x: [0, 0, 1, 1], y: [0, 2, 0, 2], z: [1, 1, 1, 1] };
const table = { predictors: { x: [1, 2, 3] }, y: [2, 4, 6] };
const [wide, slope] = ["[-9, 9]", 1].map((value) => Tube.constant(value, [0, 1, 2]));

test.each([
  [{ degree: 2 }, "polynomial"],
  [{ degree: 2, tolerance: 0.5 }, "pieces"],
  [{ degree: 1, period: 4 }, "trig"],
  [{ harmonics: 1 }, "trig"],
  [{ lambda: 1 }, "smooth"],
  [{ ends: "natural", repeated: "mean" }, "spline"],
  [{ repeated: "mean" }, "linear"],
])("%j implies the method %s", (options, method) => {
  expect(fit(data, options)).toEqual(fit(data, { ...options, method }));
});

test("options of two methods are refused", () => {
  expect(() => fit(data, { degree: 2, lambda: 1 })).toThrow(/degree applies to .* not to smooth/);
  expect(() => fit(data, { degree: 2, method: "auto" })).toThrow(/not to auto/);
});

describe("a formula may be text or compiled", () => {
  const twice = derivative(compile("x^2"), "x");

  test("in approximations, fits and exports", () => {
    expect(approximate(twice, { x: [0, 1] }, { tolerance: 1e-9 }).model.evaluate(0.25)).toBeCloseTo(0.5, 9);
    const { parameters, formula } = fitModel(derivative(compile("a*x^2"), "x"), table);
    expect([parameters.a.value, compile(formula).evaluate({ x: 5 })]).toEqual([1, 10]);
    expect(exportModel("x^2", { format: "c" })).toBe(exportModel(compile("x^2"), { format: "c" }));
  });

  test("in trajectories", () => {
    expect(FormulaTrajectory.from([derivative(compile("t^2"), "t"), "t"], [0, 2]).last.toArray()).toEqual([
      4, 2,
    ]);
  });

  test("on the right of a differential equation", () => {
    const equations = { "x'": "1", "y''": twice };
    const values = { x: 0, y: 0, "y'": 0 };
    // y = t³/3.
    expect(encloses(verifiedIntegrate(equations, values, { to: 1 }).final.y, ratio(1n, 3n))).toBe(true);
    expect(integrate(equations, values, { to: 1 }).final.y).toBeCloseTo(1 / 3, 9);
    expect(() => integrate({ "y'": twice }, { y: 0 }, { to: 1 })).toThrow(/no value was given for x/);
    expect(() => integrate({ "y' = 1 +": twice }, { x: 0, y: 0 }, { to: 1 })).toThrow(/derivative alone/);
    expect(() => integrate(twice, { x: 0 }, { to: 1 })).toThrow(/right-hand sides/);
  });
});

test.each([
  ["an approximation", (range) => approximate("exp(x)", { x: range }, { tolerance: 1e-6 })],
  ["an initial value", (range) => verifiedIntegrate("x' = -x", { x: range }, { to: 1 })],
  ["a parameter", (range) => integrate("x' = k", { x: 0, k: range }, { to: 1 }).final],
  ["a paving", (range) => paveParameters("a*x", table, { error: 30, ranges: { a: range } }).paving.volume],
  ["a span of time", (range) => [wide.truncate(range), slope.integral(0, range), slope.invert(1, range)]],
  ["a value of a tube", (range) => [slope.invert(range), slope.antiderivative(range)]],
  ["the values of a tube", (range) => Tube.constant([1, 2], [0, 1]).antiderivative([range, range])],
  ["an observation", (range) => contractObservation(wide, slope, { time: range, value: range })],
  ["a row", (range) => Tube.fromTable([{ time: range, value: 1 }])],
  ["an operand", (range) => apply("k*x", { k: range, x: slope })],
])("the range of %s may be a pair", (_, ask) => {
  expect(ask([0.5, 1])).toEqual(ask(interval(0.5, 1)));
  expect(ask(["0.1", "0.3"])).toEqual(ask("[0.1, 0.3]"));
});

test("so may a model's domain", () => {
  expect(new PiecewisePolynomial({ breaks: [0, 1], coefficients: [1], domain: [0, 2] }).evaluate(2)).toBe(1);
  expect(compare(ratio(1n), fitGrid(grid).model.integral({ x: [0, 1], y: [1, 2] }))).toBe(0);
});

test.each([
  ["degree", (options) => fit(data, options), 2],
  ["extrapolate", (options) => interpolate(data, options), true],
  ["extrapolate", (options) => fitGrid(grid, options), true],
  ["maxDegree", (options) => approximate("x", { x: [0, 1] }, { tolerance: 1, ...options }), 3],
  ["timeout", (options) => fitModel("a*x", table, options), Infinity],
  ["maxBoxes", (options) => paveParameters("a*x", table, { error: 1, ...options }), 1000],
  ["samples", (options) => integrate("x' = 1", { x: 0 }, { to: 1, ...options }), 3],
  ["maxWidth", (options) => verifiedIntegrate("x' = 1", { x: 0 }, { to: 1, ...options }), 3],
  ["direction", (options) => contractDerivative(wide, slope, options), "both"],
  ["direction", (options) => contractObservation(wide, slope, { time: 1, value: 0 }, options), "both"],
  ["seed", (options) => SampledTrajectory.random([0, 1], "[0, 1]", options), 3],
])("a slip in %s gives one warning (%#)", (name, call, value) => {
  expect(call({ [name]: value }).warnings).toEqual([]);
  expect(call({ [`${name}s`]: value }).warnings).toEqual([
    { code: "UNKNOWN_OPTION", message: expect.stringContaining(`Did you mean \`${name}\``) },
  ]);
});

test.each([integrate, verifiedIntegrate])("a value that no equation uses gives a warning", (run) => {
  const warningsOf = (equation, values) => run(equation, { x: 1, ...values }, { to: 1 }).warnings;
  expect(warningsOf("x' = -k*x", { k: 1, K: 2 })).toEqual([
    { code: "UNUSED_RANGE", message: expect.stringMatching(/`K`.*`k`/) },
  ]);
  expect(warningsOf("x' = -2k*e*x", { k: 1, e: 2 })).toEqual([]);
});

test("a name that a formula has taken for a constant is not ignored in silence", () => {
  const rate = compile("-e");
  expect(() => verifiedIntegrate({ "e'": rate }, { e: 1 }, { to: 1 })).toThrow("e is a constant");
  expect(() => integrate({ "x'": rate }, { x: 0, e: 1 }, { to: 1 })).toThrow("e is a constant");
  expect(integrate({ "x'": rate }, { x: 0 }, { to: 1 }).final.x).toBeCloseTo(-Math.E);

  const columns = { predictors: { e: [1, 2, 3] }, y: [2, 4, 6] };
  for (const { warnings } of [fitModel("a*e", columns), paveParameters("a*e", columns, { error: 3 })])
    expect(warnings).toEqual([
      { code: "UNUSED_RANGE", message: expect.stringContaining("`e` has a column") },
    ]);
  const declared = fitModel(compile("a*e", { variables: ["a", "e"] }), columns);
  expect([declared.parameters.a.value, declared.warnings]).toEqual([2, []]);
});

test("cells that are too wide for a proof are not blamed on the model", () => {
  const wide = { predictors: { x: [1, 2, 3, 4] }, y: [3, 5, 7, 9], weights: [1, "[0.1, 3]", 1, 1] };
  const line = fitModel("a + b*x", wide);
  expect([line.reason, line.message]).toEqual(["unproved", expect.stringContaining("too wide")]);
  expect(line.parameters.b.value).toBeCloseTo(2, 9);
  expect(fitModel("a*x + b*x", wide).reason).toBe("rank-deficient");
});

test.each([
  [interpolate(data), "PiecewisePolynomial(7 pieces of degree 3, x in [0, 7])"],
  [
    fit(data, { period: 4, harmonics: 2, degree: 1, extrapolate: true }).model,
    "TrigonometricSeries(period 4, harmonics to 2, trend of degree 1, x in [0, 7] and beyond)",
  ],
  [fitGrid(grid).model, "BilinearGrid(2 × 2 points, x in [0, 1], y in [0, 2])"],
  [FormulaTrajectory.from("sin(t)", [0, 1]), 'FormulaTrajectory("sin(t)": a scalar for t in [0, 1])'],
  [
    SampledTrajectory.fromSamples([0], [[1, 2]], ["p", "q"]).set(3, 0),
    "SampledTrajectory((p, q) for t in [0, 3], samples: 2)",
  ],
  [slope.intersection(wide.antiderivative(99)), "Tube(a scalar for t in [0, 2], slices: 2, empty)"],
])("a value prints readably (%#)", (value, text) => {
  expect(inspect(value)).toBe(text);
});

test("an approximation warns when a compiled formula took the range's name for a constant", () => {
  const codes = (f) => approximate(f, { e: [0, 1] }, { tolerance: 1e-3 }).warnings.map(({ code }) => code);
  expect([codes(compile("e^2")), codes("e^2")]).toEqual([["UNUSED_RANGE"], []]);
});
