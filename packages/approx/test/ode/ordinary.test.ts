import { describe, expect, test } from "vitest";
import { integrate, integrateAsync } from "../../src/ode/index.ts";

const RIGID_BODY = [["a' = b*c", "b' = -a*c", "c' = -0.522*a*b"], { a: 0, b: 1, c: 1 }];

describe("rk4", () => {
  test("three steps give the known table", () => {
    const result = integrate(...RIGID_BODY, { to: "0.3", method: "rk4", step: 0.1 });
    expect([result.steps, result.time, result.trajectory.times.length]).toEqual([3, 0.3, 4]);
    expect([0.1, 0.2, 0.3].map((t) => Object.values(result.at(t)).map((x) => x.toFixed(6)))).toEqual([
      ["0.099747", "0.995013", "0.997400"],
      ["0.197993", "0.980203", "0.989716"],
      ["0.293320", "0.956014", "0.977286"],
    ]);
  });

  test("halving the step divides the error by 16, between the steps too", () => {
    const errors = (step) => {
      const { final, at } = integrate("x' = t*x", { x: 1 }, { to: 1, method: "rk4", step });
      const between = 0.5 + step / 2;
      return [final.x - Math.exp(0.5), at(between).x - Math.exp(between ** 2 / 2)];
    };
    const [coarse, fine] = [errors(1 / 32), errors(1 / 64)];
    for (const k of [0, 1]) expect(Math.log2(coarse[k] / fine[k])).toBeCloseTo(4, 0);
  });

  test("the last step is cut to end on time, backward too", () => {
    const { steps, time, final } = integrate(
      "x' = 3*t^2",
      { x: 1 },
      { from: 1, to: 0, method: "rk4", step: 0.3 },
    );
    expect([steps, time]).toEqual([4, 0]);
    expect(final.x).toBeCloseTo(0, 14);
  });
});

describe("dopri", () => {
  test("it meets the known answer", () => {
    const { final } = integrate(...RIGID_BODY, { to: 10 });
    expect(final.a).toBeCloseTo(0.8990053003319188, 8);
    expect(final.b).toBeCloseTo(-0.4379377466890887, 8);
  });

  test.each([1e-6, 1e-12])("dense output is as accurate as the steps, at tolerance %d", (tolerance) => {
    for (const to of [7, -7]) {
      const { at, trajectory } = integrate((_, [x, v]) => [v, -x], [0, 1], { to, tolerance });
      for (let k = 0; k <= 100; k++) {
        const t = (to * k) / 100;
        expect(Math.abs(at(t)[0] - Math.sin(t))).toBeLessThan(5 * tolerance);
        expect(trajectory.evaluate(t).get(1)).toBeCloseTo(Math.cos(t), 4);
      }
      expect(() => at(1.01 * to)).toThrow(/time must be a number from 0 to/);
    }
  });

  test("the work grows as the fifth root of the tolerance", () => {
    const [few, many] = [1e-7, 1e-12].map(
      (tolerance) => integrate(...RIGID_BODY, { to: 50, tolerance }).steps,
    );
    expect(many / few).toBeGreaterThan(7);
    expect(many / few).toBeLessThan(13);
  });
});

describe("stopping", () => {
  test.each([
    ["x' = x^2", "dopri", "blow-up", 6],
    ["x' = x^2", "rk4", "blow-up", 1],
    ["x' = sqrt(1-t)", "dopri", "undefined", 6],
    ["x' = sqrt(1-t)", "rk4", "undefined", 1],
  ])("%s by %s", (equation, method, reason, digits) => {
    const result = integrate(equation, { x: 1 }, { to: 2, method });
    expect(result).toMatchObject({ status: "stopped", reason });
    expect(result.time).toBeCloseTo(1, digits);
    expect(Number.isFinite(result.final.x)).toBe(true);
  });

  test("at the start, and at limits", async () => {
    expect(integrate("x' = 1/x", { x: 0 }, { to: 1 })).toMatchObject({
      reason: "undefined",
      final: { x: 0 },
    });
    expect(integrate(...RIGID_BODY, { to: 10, maxSteps: 3 })).toMatchObject({
      reason: "max-steps",
      steps: 3,
    });
    const aborted = await integrateAsync(...RIGID_BODY, { to: 10, signal: AbortSignal.abort() });
    expect(aborted).toMatchObject({ reason: "aborted", time: 0 });
  });
});

test.each([
  [() => [1, 2], [1], {}, /the length of the function's result must be 1, got 2/],
  [() => 1, [1], {}, /the result of the function must be a list/],
  [() => [1], [Number.NaN], {}, /initial\[0\] must be a finite number/],
  ["x' = 1", { x: 0 }, { method: "euler" }, /method must be one of dopri, rk4/],
  ["x' = 1", { x: 0 }, { method: "rk4", tolerance: 1e-3 }, /whose step is fixed/],
  ["x' = 1", { x: 0 }, { method: "rk4", step: 1e-20 }, /to tell the times apart/],
])("bad input %# is refused", (system, values, options, message) => {
  expect(() => integrate(system, values, { to: 1, ...options })).toThrow(message);
});
