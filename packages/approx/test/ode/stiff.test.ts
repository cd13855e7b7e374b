import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { integrate, verifiedIntegrate } from "../../src/ode/index.ts";

const { stiff } = JSON.parse(readFileSync(new URL("../vectors/events.json", import.meta.url), "utf8"));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test.each(stiff)(
  "radau agrees with SciPy on $name, also between its steps",
  ({ equations, values, rows, steps }) => {
    const run = integrate(equations, values, {
      to: rows.at(-1).time,
      method: "radau",
      tolerance: 1e-8,
      absoluteTolerance: 1e-12,
    });
    expect([run.status, run.warnings]).toEqual(["complete", []]);
    expect(run.steps).toBeLessThan(1.5 * steps);
    for (const { time, states } of rows) {
      for (const [i, value] of Object.values(run.at(time)).entries())
        expect(Math.abs(value - states[i])).toBeLessThan(1e-6 * Math.abs(states[i]) + 1e-11);
    }
  },
);

test("radau takes a function, runs backward, and stops at a pole or an edge", () => {
  const pulled = (t, [x]) => [1e6 * (x - Math.cos(t)) - Math.sin(t)];
  const run = integrate(pulled, [1], { to: -3, method: "radau" });
  expect(run.steps).toBeLessThan(200);
  expect(run.final[0]).toBeCloseTo(Math.cos(3), 9);
  expect(run.at(-1.234)[0]).toBeCloseTo(Math.cos(1.234), 4);
  const options = { to: 2, method: "radau", tolerance: 1e-6 };
  const pole = integrate("x' = x^2", { x: 1 }, options);
  expect(pole.reason).toBe("blow-up");
  expect(pole.time).toBeCloseTo(1, 5);
  expect(integrate("x' = sqrt(1 - t)", { x: 0 }, options).reason).toBe("undefined");
  expect(integrate("x' = 1 + sqrt(x)", { x: 0 }, options).status).toBe("complete");
});

test("an explicit run that crawls names radau, and one that is only long does not", () => {
  const { equations, values } = stiff[0];
  expect(codes(integrate(equations, values, { to: 10 }))).toEqual(["STIFF"]);
  for (const run of [integrate, verifiedIntegrate])
    expect(run(equations, values, { to: 40, maxSteps: 200 }).message).toMatch(
      /work limit; the system is stiff.*radau/,
    );
  const lorenz = ["x' = 10*(y - x)", "y' = x*(28 - z) - y", "z' = x*y - 8/3*z"];
  const long = integrate(lorenz, { x: 1, y: 1, z: 1 }, { to: 40 });
  expect([long.steps > 5000, codes(long)]).toEqual([true, []]);
});

test("radau follows a mode of the heat equation on 200 points, whatever the order of the equations", () => {
  const n = 200;
  const u = (i) => (i > 0 && i < n ? `u${i}` : "0");
  const points = Array.from({ length: n - 1 }, (_, k) => k + 1);
  const values = Object.fromEntries(points.map((i) => [u(i), Math.sin((Math.PI * i) / n)]));
  const rate = 4 * n * n * Math.sin(Math.PI / (2 * n)) ** 2;
  for (const order of [points, [...points.slice(50), ...points.slice(0, 50)]]) {
    const equations = order.map((i) => `${u(i)}' = ${n * n}*(${u(i - 1)} - 2*${u(i)} + ${u(i + 1)})`);
    const { final, steps } = integrate(equations, values, { to: 0.1, method: "radau", tolerance: 1e-6 });
    expect(steps).toBeLessThan(30);
    expect(final.u100).toBeCloseTo(Math.exp(-0.1 * rate), 7);
  }
});
