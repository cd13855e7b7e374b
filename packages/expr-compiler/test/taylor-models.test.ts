import { interval, LimitError, subset, wid } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as Q from "../../../tooling/testing/rational.ts";
import { compile, taylorModel } from "../src/index.ts";
import { tighten } from "../src/internal/index.ts";
import { monomialsOf } from "../src/taylor/models/monomials.ts";

const EXACT = { add: Q.add, sub: Q.sub, mul: Q.mul, div: Q.div };
const ONE = Q.ratio(1n);
const power = (x, n) => Q.ratio(x.num ** BigInt(n), x.den ** BigInt(n));

/** Whether an exact value lies within the remainder of the polynomial's exact value, and within the bounds. */
function holds(model, point, value) {
  const scaled = model.variables.map(({ name, centre, scale }) =>
    Q.div(Q.sub(Q.fromDouble(point[name]), Q.fromDouble(centre)), Q.fromDouble(scale)),
  );
  const polynomial = model
    .terms()
    .map(({ coefficient, exponents }) =>
      exponents.reduce((term, e, k) => Q.mul(term, power(scaled[k], e)), Q.fromDouble(coefficient)),
    )
    .reduce(Q.add, Q.ratio(0n));
  const here = Object.fromEntries(model.variables.map(({ name }) => [name, point[name]]));
  return (
    Q.encloses(model.remainder, Q.sub(value, polynomial)) &&
    Q.encloses(model.enclose(), value) &&
    Q.encloses(model.enclose(here), value)
  );
}

it.each([
  [1, 7],
  [3, 5],
  [5, 2],
  [4, 1],
])("multiplies the monomials of %i variables up to order %i", (variables, order) => {
  const { size, rows, products, isSquare } = monomialsOf(variables, order);
  const exponents = Array.from({ length: size }, (_, m) =>
    Array.from({ length: variables }, (_, k) => monomialsOf(variables, order).exponentsOf(k)[m]),
  );
  expect(new Set(exponents.map(String)).size).toBe(size);
  expect([...isSquare]).toEqual(exponents.map((list) => Number(list.every((e) => e % 2 === 0))));
  for (let i = 0; i + 1 < rows.length; i++)
    for (let j = 0; rows[i] + j < rows[i + 1]; j++)
      expect(exponents[products[rows[i] + j]]).toEqual(exponents[i].map((e, k) => e + exponents[j][k]));
});

describe("against exact fractions", () => {
  const size = fc.constantFrom(1, 1, 1, 1, 1e-160, 1e-310, 1e150, 1e306);
  const number = fc.integer({ min: -3000, max: 3000 }).map((k) => k / 997);
  const side = fc
    .tuple(number, fc.constantFrom(1, 0.1, 1e-3, 1e-9, 1e-14), size, fc.constantFrom(0, 1, 0.5, 0.3))
    .map(([lo, width, scale, share]) => {
      const range = interval(lo * scale, (lo + width) * scale);
      return { range, at: Math.min(range.hi, range.lo + share * (range.hi - range.lo)) };
    });
  const step = fc.tuple(fc.constantFrom("add", "sub", "mul", "mul", "div"), fc.nat(), fc.nat());

  it("holds the results of arithmetic, through overflow and underflow", () => {
    let sharp = 0;
    const steps = fc.array(step, { minLength: 3, maxLength: 6 });
    const property = fc.property(
      side,
      side,
      number,
      fc.integer({ min: 1, max: 5 }),
      steps,
      (x, y, c, order, list) => {
        const point = { x: x.at, y: y.at };
        const models = taylorModel(["x", "y", "c"], { x: x.range, y: y.range, c }, { order });
        const values = [x.at, y.at, c].map(Q.fromDouble);
        for (const [op, i, j] of list) {
          const [a, b] = [i % models.length, j % models.length];
          const model = models[a][op](models[b]);
          if (op === "div" && values[b].num === 0n) return !model.defined;
          models.push(model);
          values.push(EXACT[op](values[a], values[b]));
        }
        if (wid(models.at(-1).remainder) < 1e-3 * wid(models.at(-1).enclose())) sharp++;
        return holds(models.at(-1), point, values.at(-1));
      },
    );
    fc.assert(property, { numRuns: 400 });
    expect(sharp).toBeGreaterThan(60);
  });

  it("holds integrals and compositions", () => {
    const share = fc.constantFrom(0, 1, 0.5, 0.3, 0.9);
    const property = fc.property(number, share, share, fc.integer({ min: 1, max: 7 }), (lo, s, t, order) => {
      const point = { x: lo + 0.7 * s, y: t };
      const [x, y, a] = [point.x, point.y, lo].map(Q.fromDouble);
      const box = { x: [lo, lo + 0.7], y: [0, 1] };
      const f = taylorModel("4*x^3*y + 1/(1 + y)^2", box, { order });
      const value = (u, v) =>
        Q.add(Q.mul(Q.ratio(4n), Q.mul(power(u, 3), v)), power(Q.div(ONE, Q.add(ONE, v)), 2));
      const byX = Q.add(Q.mul(y, Q.sub(power(x, 4), power(a, 4))), Q.mul(Q.sub(x, a), value(Q.ratio(0n), y)));
      const byY = Q.add(
        Q.mul(Q.mul(Q.ratio(2n), power(x, 3)), Q.sub(power(y, 2), ONE)),
        Q.sub(Q.ratio(1n, 2n), Q.div(ONE, Q.add(ONE, y))),
      );
      expect(holds(f.integrate("x"), point, byX)).toBe(true);
      expect(holds(f.integrate("y", 1), point, byY)).toBe(true);
      expect(
        holds(f.substitute({ y: taylorModel("y^2", box, { order }) }), point, value(x, power(y, 2))),
      ).toBe(true);
      const other = taylorModel("1/(1 + u)", { u: [0, 1] }, { order: 3 });
      expect(holds(f.substitute({ x: lo, y: other }), { u: t }, value(a, Q.div(ONE, Q.add(ONE, y))))).toBe(
        true,
      );
    });
    fc.assert(property, { numRuns: 60 });
  });
});

describe("halving the box", () => {
  const ratioOf = (excess) => excess(1 / 32) / excess(1 / 64);

  it.each([1, 2, 3, 4, 5])("shrinks the excess of order %i by 2 to the next power", (order) => {
    // It rises in x and falls in y, so its range is that of two corners.
    const f = compile("exp(2*x - y)*atan(1 + x)/(2 + sin(y)) - x*(1 - y/2)");
    const model = (h) => taylorModel(f, { x: [0.5 - h, 0.5 + h], y: [-h, h] }, { order });
    const spread = (h) => f.evaluate([0.5 + h, -h]) - f.evaluate([0.5 - h, h]);
    for (const excess of [(h) => wid(model(h).remainder), (h) => wid(model(h).enclose()) - spread(h)]) {
      expect(ratioOf(excess) / 2 ** (order + 1)).toBeGreaterThan(0.85);
      expect(ratioOf(excess) / 2 ** (order + 1)).toBeLessThan(1.2);
    }
  });

  const rising = { arity: 2, point: (a, b) => a * Math.exp(b), continuous: true };
  const functions = {
    g: {
      ...rising,
      interval: (a, b) => compile("a*exp(b)").enclose([a, b]),
      partials: [compile("exp(b)", { variables: ["a", "b"] }), "a*exp(b)"],
    },
  };

  it.each([
    "atan2(x, y)",
    "hypot(x, y)",
    "x^y",
    "root(x, 1 + y)",
    "beta(x, y)",
    "gamma(x*y)",
    "erf(x - y)",
    "g(x, y)",
    "sum(sin(x + y/k)/k^2, k, 1, n)",
    "prod(1 + x*y/k^2, k, 1, n)",
    "diff(prod(1 + x*y/k^2, k, 1, n), x)",
    "x < 2 ? abs(x^5 - 5*y) : 0",
  ])("does so for %s", (text) => {
    const f = compile(text, { functions });
    const model = (h) => taylorModel(f, { x: [1 - h, 1 + h], y: [0.75 - h, 0.75 + h], n: 20 }, { order: 3 });
    expect(ratioOf((h) => wid(model(h).remainder))).toBeGreaterThan(13);
    for (const point of [
      { x: 1.03125, y: 0.71875 },
      { x: 0.98, y: 0.77 },
    ])
      expect(subset(f.enclose({ ...point, n: 20 }), model(1 / 32).enclose(point))).toBe(true);
  });
});

describe("Hénon's map, 25 times from (0, 0) ± 1e-6", () => {
  const ends = [-1, -0.5, 0, 0.5, 1].flatMap((s) =>
    [-1, -0.5, 0, 0.5, 1].map((t) => {
      let [x, y] = [1e-6 * s, 1e-6 * t];
      for (let k = 0; k < 25; k++) [x, y] = [1 - 1.4 * x * x + y, 0.3 * x];
      return [x, y];
    }),
  );
  const box = { x: "0±1e-6", y: "0±1e-6" };

  function expectNearSamples(bounds, axis) {
    const values = ends.map((end) => end[axis]);
    const spread = Math.max(...values) - Math.min(...values);
    expect(bounds.lo).toBeLessThan(Math.min(...values) + 1e-6 * spread);
    expect(bounds.hi).toBeGreaterThan(Math.max(...values) - 1e-6 * spread);
    expect(wid(bounds)).toBeLessThan(1.05 * spread);
  }

  it("is enclosed by the arithmetic of models", () => {
    let [x, y] = taylorModel(["x", "y"], box);
    for (let k = 0; k < 25; k++) [x, y] = [x.mul(x).mul("-1.4").add(y).add(1), x.mul("0.3")];
    expectNearSamples(x.enclose(), 0);
    expectNearSamples(y.enclose(), 1);
  });

  it.each(["x0 := x; y0 := y", "x0 := 0 ± 1e-6; y0 := [-1e-6, 1e-6]"])(
    "is enclosed as a formula from %s",
    (start) => {
      const steps = Array.from(
        { length: 25 },
        (_, k) => `x${k + 1} := 1 - 1.4*x${k}^2 + y${k}; y${k + 1} := 0.3*x${k}`,
      );
      const f = compile([start, ...steps, "x25"].join("; "));
      expectNearSamples(tighten(f, box, f.inspect(box)).enclosure, 0);
    },
  );
});

it("bounds the range of a polynomial sharply", () => {
  const sixHump = taylorModel(
    "4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4",
    { x: [-1, 1], y: [-1, 1] },
    { order: 6 },
  );
  // The least value is the published −1.0316284535, and the greatest is 97/30, at (1, 1).
  expect(sixHump.enclose().lo).toBeLessThan(-1.0316284534);
  expect(sixHump.enclose().lo).toBeGreaterThan(-1.04);
  expect(sixHump.enclose().hi).toBeCloseTo(97 / 30, 10);
  expect(taylorModel("x - x", { x: [0.1, 0.7] }).enclose()).toEqual(interval(0));
});

it("keeps a slope through a kink, and tracks definedness", () => {
  const model = (text) => taylorModel(text, { x: [-1, 3] });
  expect(model("abs(x) - x").enclose().hi).toBeCloseTo(2, 12);
  expect(model("1/(x^2 - 2*x + 2)")).toMatchObject({ defined: true, continuous: true });
  expect(model("x + 1 > x ? x : sqrt(-1)")).toMatchObject({ defined: true, continuous: true });
  expect(model("floor(x)")).toMatchObject({ defined: true, continuous: false });
  expect(model("sqrt(x)")).toMatchObject({ defined: false });
  expect(model("sqrt(x)").integrate("x").enclose()).toEqual(interval(-Infinity, Infinity));
  expect(model("log(-2 - x)").enclose().lo).toBe(Infinity);
  expect(model("1/x").remainder).toEqual(interval(-Infinity, Infinity));
  expect(taylorModel("exp(x) + y", { x: [0, Infinity], y: [0, 1] }).enclose()).toEqual(interval(1, Infinity));
});

it.each([["[1000.1, 1000.2]"], [["1000.1", 1001]], ["1000.15±0.05"], ["[1000 + 1/10, 400*pi]"]])(
  "integrates from the exact lower end of %j",
  (x) => {
    const area = taylorModel("1", { x }).integrate("x");
    expect(holds(area, { x: 1000.125 }, Q.ratio(1n, 40n))).toBe(true);
    expect(wid(area.enclose({ x: 1000.125 }))).toBeLessThan(1e-12);
  },
);

it.each([0, 1e-320])("cuts no side that is down to neighbouring doubles, from %d", (a) => {
  const f = compile("atan2(x - a, x - a)*(1 + x)");
  const box = { x: [a, a + 1e-320], a };
  expect(
    subset(interval(0.7853981633974483, 0.7853981633974484), tighten(f, box, f.inspect(box)).enclosure),
  ).toBe(true);
});

it("refuses what it cannot prove or hold", () => {
  const [x, y] = taylorModel(["x", "y"], { x: [0, 1], y: [0, 2] });
  expect(() => x.add(taylorModel("x", { x: [0, 1] }))).toThrow("must share their variables and order");
  expect(() => x.enclose({ x: 1.5 })).toThrow("holds for x in [0, 1] only");
  expect(() => x.substitute({ x: y })).toThrow("holds for x in [0, 1] only");
  expect(() => x.substitute({ x: taylorModel("u", { u: [0, 1] }) })).toThrow("y needs a value too");
  expect(() => x.integrate("t")).toThrow('"t" is no variable');
  expect(() => x.apply("pi")).toThrow("one formula in one variable");
  expect(() => taylorModel("x", { x: [0, 1] }, 3)).toThrow("options must be an object");
  expect(() => x.apply("a + b")).toThrow("one formula in one variable");
  expect(() => taylorModel("x", { x }, { order: 2 })).toThrow("order must be that of the models given");
  expect(() => taylorModel("x", { x: [0, 1] }, { order: 0 })).toThrow("order must be");
  const ten = Object.fromEntries([..."abcdfghijk"].map((name) => [name, [0, 1]]));
  expect(() => taylorModel("a", ten, { order: 12 })).toThrow("in 10 variables may have order 8 at most");
  expect(() => taylorModel("sum(x/k, k, 1, n)", { x: [0, 1], n: 1e7 })).toThrow(LimitError);
  expect(taylorModel("x", { x }, { ordre: 2 }).neg().warnings).toMatchObject([{ code: "UNKNOWN_OPTION" }]);
});

it("gives the same models whatever was done in their box before", () => {
  const box = { x: [0.5, 1], y: [-1, 1] };
  const failing = { point: (a) => a, interval: () => JSON.parse("{") };
  const calls = [
    (x, y) => taylorModel("atan2(y, x)*sin(x) + 1/(x*x - x + y*y + 1)", { x, y }),
    (x, y) => x.apply("log").mul(y).integrate("y"),
    (x, y) => y.apply("abs").substitute({ y: x.mul(y) }),
    (_, y) => y.apply("sqrt").div(y),
    (x) => {
      expect(() => x.apply(compile("exp(u)*f(u)", { functions: { f: failing } }))).toThrow(SyntaxError);
      return x;
    },
  ];
  const described = (model) => [model.terms(), model.remainder, model.enclose(), model.defined];
  const fresh = calls.map((call) => described(call(...taylorModel(["x", "y"], box))));
  const used = taylorModel(["x", "y"], box);
  const property = fc.property(fc.nat(calls.length - 1), (k) => {
    expect(described(calls[k](...used))).toEqual(fresh[k]);
  });
  fc.assert(property, { numRuns: 40 });
});
