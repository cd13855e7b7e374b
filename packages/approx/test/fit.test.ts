import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fit, fitGrid, interpolate, PiecewisePolynomial } from "../src/index.ts";
import { noise, sampled } from "./synthetic.ts";

describe("pieces", () => {
  test("joined lines are no more than those of a polyline known to be within the tolerance", () => {
    const corners = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 2, maxLength: 9 });
    const property = fc.property(
      corners,
      fc.nat(),
      fc.integer({ min: 5, max: 150 }),
      (heights, seed, count) => {
        const truth = interpolate({ x: heights.map((_, at) => at), y: heights }, { method: "linear" });
        const random = noise(seed);
        const data = sampled(
          count,
          (x) => truth.evaluate(x) + 0.99 * random(),
          (i) => (i * truth.pieces) / count,
        );
        const { model, maxResidual } = fit(data, { method: "pieces", tolerance: 1 });
        expect(model.pieces).toBeLessThanOrEqual(truth.pieces);
        expect(maxResidual).toBeLessThanOrEqual(1);
        for (const x of model.breaks.subarray(1, -1))
          expect(model.evaluate(x + 1e-12)).toBeCloseTo(model.evaluate(x), 6);
      },
    );
    fc.assert(property, { numRuns: 200 });
  });

  test.each([2, 3, 6])("pieces of degree %i are joined", (degree) => {
    const { model, maxResidual } = fit(
      sampled(400, (x) => Math.sin(x / 9)),
      { method: "pieces", tolerance: 0.001, degree },
    );
    expect(model.pieces).toBeGreaterThan(2);
    expect(maxResidual).toBeLessThanOrEqual(0.001);
    for (const x of model.breaks.subarray(1, -1))
      expect(model.evaluate(x + 1e-12)).toBeCloseTo(model.evaluate(x), 10);
  });

  test("a step takes three joined lines, or two with a jump", () => {
    const [step, options] = [sampled(10, (x) => (x < 5 ? 0 : 8)), { method: "pieces", tolerance: 0.1 }];
    expect(fit(step, options).model.pieces).toBe(3);
    expect([...fit(step, { ...options, jumps: true }).model.breaks]).toEqual([0, 4.5, 9]);
  });

  test("every measurement at a repeated x is within the tolerance, not only their mean", () => {
    const data = { x: [0, 1, 1, 1, 2], y: [0, 0, 0, 1.9, 0] };
    expect(fit(data, { method: "pieces", tolerance: 1 }).maxResidual).toBeLessThanOrEqual(1);
    expect(() => fit(data, { method: "pieces", tolerance: 0.9 })).toThrow("index 1 and index 3: at x = 1");
  });
});

describe("trigonometric series", () => {
  const wave = (period) => (x) =>
    Math.sin((2 * Math.PI * x) / period) + 2 * Math.cos((4 * Math.PI * x) / period);

  test.each([
    ["even", 200, (i) => i, 17.3],
    ["uneven", 200, (i) => i + 0.9 * Math.sin(i * i), 17.3],
    ["timestamped", 5000, (i) => 1.7e9 + 3600 * i, 86_400],
    ["short", 40, (i) => i, 21],
  ])("finds the period of %s data whose second harmonic is the strongest", (_, count, x, period) => {
    const data = sampled(count, (at) => wave(period)(at - x(0)) + (5 * (at - x(0))) / (x(count) - x(0)), x);
    const { model, maxResidual } = fit(data, { method: "trig" });
    expect(model.period / period).toBeCloseTo(1, 9);
    expect([model.trend.length, model.cosines.length]).toEqual([2, 2]);
    expect(maxResidual).toBeLessThan(1e-8);
  });

  test("has the derivative and integral of the function that it was sampled from", () => {
    const data = sampled(
      50,
      (x) => x + 3 * Math.sin(x),
      (i) => i / 4,
    );
    const { model } = fit(data, { method: "trig", period: 2 * Math.PI });
    expect(model.derivative().evaluate(2)).toBeCloseTo(1 + 3 * Math.cos(2), 11);
    expect(model.integral(1, 5)).toBeCloseTo(12 + 3 * (Math.cos(1) - Math.cos(5)), 11);
  });

  test("gives no weight to a sine that is 0 at every point", () => {
    const random = noise(3);
    const { model } = fit(sampled(48, random), { method: "trig", period: 12, harmonics: 6 });
    expect(Math.abs(model.sines[5])).toBeLessThan(1e-9);
  });
});

describe("smoothing spline", () => {
  test("stays accurate on many points, some of which nearly coincide", () => {
    const random = noise(1);
    const data = sampled(
      30_000,
      (x) => Math.sin(x) + random(),
      (i) => (i >> 1) / 2500 + (i & 1) * 1e-13,
    );
    const { model } = fit(data, { method: "smooth" });
    for (let x = 0; x < 5.9; x += 0.1) expect(Math.abs(model.evaluate(x) - Math.sin(x))).toBeLessThan(0.06);
  });

  test("runs from the natural spline to the least-squares line", () => {
    const data = sampled(30, noise(2));
    const at = (options) => fit(data, options).model.evaluate(7.4);
    expect(at({ method: "smooth", lambda: 1e-14 })).toBeCloseTo(
      at({ method: "spline", ends: "natural" }),
      10,
    );
    expect(at({ method: "smooth", lambda: 1e18 })).toBeCloseTo(at({ method: "polynomial", degree: 1 }), 10);
  });
});

describe("auto", () => {
  const random = noise(5);
  test.each([
    ["polynomial", sampled(60, (x) => (x * x) / 50 + random())],
    ["trig", sampled(120, (x) => 5 * Math.sin(x) + random())],
    ["smooth", sampled(300, (x) => 20 / (1 + ((x - 90) / 8) ** 2) + random())],
    ["linear", sampled(3, Math.exp)],
  ])("chooses %s and says why", (method, data) => {
    const result = fit(data);
    expect(result.method).toBe(method);
    expect(result.notes[0]).toMatch(/^Cross-validation/);
  });

  test.each([0, 7, 1e-250, 1e250])("fits the constant %d", (constant) => {
    expect(fit(sampled(20, () => constant)).maxResidual).toBeLessThanOrEqual(1e-14 * constant);
  });
});

describe("data", () => {
  test("a repeated point counts as a weight, and an uncertainty as its inverse square", () => {
    const at = (data) => fit(data, { method: "polynomial", degree: 0 }).model.evaluate(1);
    expect(at({ x: [0, 1, 1, 1, 1], y: [0, 4, 6, 5, 5] })).toBeCloseTo(4, 14);
    expect(at({ x: [0, 1], y: [0, 5], uncertainties: [2, 1] })).toBeCloseTo(4, 14);
  });

  test("equal repeats are merged, and others are averaged on request", () => {
    expect(interpolate({ x: [1, 0, 1], y: [0.1, 0, 0.1] }).evaluate(1)).toBe(0.1);
    expect(interpolate({ x: [1, 0, 1], y: [1, 0, 2] }, { repeated: "mean" }).evaluate(1)).toBe(1.5);
  });

  test("a model does not change with the arrays it was made from", () => {
    const data = { x: Float64Array.of(0, 1), y: Float64Array.of(0, 2) };
    const model = interpolate(data);
    data.x[1] = data.y[1] = 9;
    expect(model.evaluate(0.5)).toBe(1);
  });

  test.each([
    [{ x: [1, 0, 1], y: [1, 0, 2], lines: [2, 3, 7] }, { method: "spline" }, "line 2 and line 7 give x = 1"],
    [{ x: [], y: [] }, {}, "at least 2 points with different x, got 0"],
    [{ x: [1, 1], y: [1, 2] }, {}, "at least 2 points with different x, got 1"],
    [{ x: [0, 1], y: [1, 2] }, { method: "polynomial", degree: 2 }, "degree 2 needs at least 3 points"],
    [{ x: [0, 1], y: [1, NaN] }, {}, "index 1: y is not a finite number"],
    [{ x: [0, 1], y: [1, null] }, {}, "index 1: y is not a finite number"],
    [{ x: [0, "1±0.1"], y: [1, 2] }, {}, "index 1: x is an interval"],
    [{ x: [0, 1], y: [1] }, {}, "y must be 2 values"],
    [{ x: [0, 1], y: [1, 2], weights: [1, 0] }, {}, "index 1: the weight 0 must be above 0"],
    [{ x: [0, 1e-300], y: [0, 1e300] }, { method: "linear" }, "do not fit in floating point"],
    [{ x: [0, 1], y: [1, 2] }, { method: "linear", degree: 2 }, "degree applies to"],
    [{ x: [0, 1], y: [1, 2] }, { method: "pieces" }, "tolerance must be"],
    [sampled(50, Math.sin), { method: "lagrange" }, "at most 41 points"],
  ])("refuses case %#", (data, options, message) => {
    expect(() => fit(data, options)).toThrow(message);
  });

  test("a grid names its first gap", () => {
    expect(() => fitGrid({ x: [0, 0, 1], y: [5, 6, 6], z: [1, 2, 3] })).toThrow("x = 1, y = 5");
  });
});

test("a batch in nearly ascending order finds the piece of each point, on breaks too", () => {
  const steps = fc.array(fc.constantFrom(0, 0.5, 1, 1, 3, 4, 9, 40), { minLength: 130, maxLength: 200 });
  const breaks = Array.from({ length: 1001 }, (_, k) => k);
  const model = new PiecewisePolynomial({ breaks, coefficients: breaks.slice(1), extrapolate: true });
  const property = fc.property(steps, fc.nat(129), fc.constantFrom(NaN, -5, 17, 2000), (gaps, at, stray) => {
    let x = -2;
    const xs = gaps.map((gap) => {
      x += gap;
      return x;
    });
    xs[at] = stray;
    expect([...model.evaluateMany(xs)]).toEqual(xs.map((x) => Math.min(Math.max(Math.ceil(x), 1), 1000)));
  });
  fc.assert(property);
});
