import { compile } from "@tightbound/expr-compiler";
import { disjoint, isMember, nextUp } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  add,
  div,
  encloses,
  fromDecimal,
  mul,
  ratio,
  reduce,
  sub,
} from "../../../tooling/testing/rational.ts";
import { fit, fitModel, fitModelAsync, paveParameters } from "../src/index.ts";

const range = (count, at) => Array.from({ length: count }, (_, k) => at(k));
const values = ({ parameters }) => Object.values(parameters).map(({ value }) => value);

/** The weighted normal equations in exact fractions, by Gauss–Jordan. Undefined if they are singular. */
function exactSolution(design, y, weights) {
  const sum = (term) =>
    design.reduce((total, row, i) => reduce(add(total, mul(weights[i], term(row, i)))), ratio(0n));
  const count = design[0].length;
  const system = range(count, (j) => range(count + 1, (k) => sum((row, i) => mul(row[j], row[k] ?? y[i]))));
  for (let j = 0; j < count; j++) {
    const pivot = system[j][j];
    if (pivot.num === 0n) return undefined;
    system[j] = system[j].map((entry) => reduce(div(entry, pivot)));
    for (let i = 0; i < count; i++) {
      if (i !== j)
        system[i] = system[i].map((entry, k) => reduce(sub(entry, mul(system[i][j], system[j][k]))));
    }
  }
  return system.map((row) => row[count]);
}

describe("cells that are intervals", () => {
  const line = { predictors: { x: [1, 2, 3, 4] }, y: ["10±1", "20±1", "30±1", "40±1"] };

  it("give the values and statistics of their centres", () => {
    const result = fitModel("a+b*x", line);
    expect([result.verified, values(result), result.statistics.sumOfSquares]).toEqual([true, [0, 10], 0]);
  });

  it.each(["a+b*x", "a*exp(b*x/100)", "a*x^b"])("are fitted by %s as their centres are", (model) => {
    const noise = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 6, maxLength: 6 });
    const radius = fc.constantFrom("1e-6", "3e-7");
    fc.assert(
      fc.property(noise, radius, fc.constantFrom("x", "y", "weights"), (errors, by, wide) => {
        const exact = {
          x: errors.map((_, k) => `${10 * (k + 1)}.1`),
          y: errors.map((error, k) => `${1000 * (k + 2) + error}e-2`),
          weights: errors.map((_, k) => `1.${k}`),
        };
        const fitOf = ({ x, ...rest }) =>
          fitModel(model, { predictors: { x }, ...rest }, { start: { b: 1 } });
        const [centres, cells] = [
          exact,
          { ...exact, [wide]: exact[wide].map((cell) => `${cell}±${by}`) },
        ].map(fitOf);
        expect(cells.verified).toBe(true);
        for (const [j, value] of values(cells).entries())
          expect(value / values(centres)[j]).toBeCloseTo(1, 14);
        expect(cells.statistics.sumOfSquares).toBeCloseTo(centres.statistics.sumOfSquares, 12);
      }),
      { numRuns: 6 },
    );
  });

  it("have bounds that hold the exact solution for any values in them", () => {
    const end = fc.constantFrom(-1n, 0n, 1n);
    const cell = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: 0, max: 9 }), end, end);
    fc.assert(
      fc.property(fc.array(cell, { minLength: 3, maxLength: 7 }), (rows) => {
        const x = rows.map((_, k) => `${k}±0.01`);
        const y = rows.map(([centre, radius]) => `${centre}±${radius}`);
        const { parameters } = fitModel("a+b*x", { predictors: { x }, y });
        const exact = exactSolution(
          rows.map(([, , side], k) => [ratio(1n), ratio(100n * BigInt(k) + side, 100n)]),
          rows.map(([centre, radius, , side]) => ratio(BigInt(centre) + side * BigInt(radius))),
          rows.map(() => ratio(1n)),
        );
        expect([
          encloses(parameters.a.enclosure, exact[0]),
          encloses(parameters.b.enclosure, exact[1]),
        ]).toEqual([true, true]);
      }),
    );
  });

  it("are fitted at their centres by every method", () => {
    const x = range(12, (k) => k);
    const centres = x.map((k) => (k * k) % 7);
    for (const method of ["linear", "spline", "pchip", "lagrange", "polynomial", "trig", "smooth", "auto"]) {
      const [wide, plain] = [centres.map((y) => `${y}±0.5`), centres].map((y) => fit({ x, y }, { method }));
      expect(wide.model.toJSON()).toEqual(plain.model.toJSON());
      expect(wide.maxResidual).toBeGreaterThanOrEqual(0.5);
    }
  });
});

describe("a linear model", () => {
  it("has the exact solution for the decimals, between neighbouring doubles", () => {
    const digits = fc.integer({ min: -99999, max: 99999 });
    const rows = fc.array(fc.tuple(digits, digits, digits, fc.integer({ min: 1, max: 99 })), {
      minLength: 4,
      maxLength: 9,
    });
    const exponent = fc.integer({ min: -30, max: 30 });
    fc.assert(
      fc.property(
        rows,
        exponent,
        exponent,
        fc.constantFrom("weights", "uncertainties"),
        (table, ex, ey, kind) => {
          const [x, z, y, w] = [ex, -3, ey, -1].map((e, k) => table.map((row) => `${row[k]}e${e}`));
          const design = x
            .map(fromDecimal)
            .map((u, i) => [ratio(1n), u, mul(u, u), div(fromDecimal(z[i]), ratio(3n))]);
          const weights = w.map(fromDecimal).map((s) => (kind === "weights" ? s : div(ratio(1n), mul(s, s))));
          const exact = exactSolution(
            design,
            y.map((cell, i) => sub(fromDecimal(cell), fromDecimal(z[i]))),
            weights,
          );
          const fit = fitModel("a + b*x + c*x^2 + d*z/3 + z", { predictors: { x, z }, y, [kind]: w });
          expect([fit.linear, fit.verified]).toEqual([true, exact !== undefined]);
          for (const [j, { enclosure }] of Object.values(exact ? fit.parameters : {}).entries()) {
            expect(encloses(enclosure, exact[j])).toBe(true);
            expect(enclosure.hi).toBeLessThanOrEqual(nextUp(nextUp(enclosure.lo)));
          }
        },
      ),
      { numRuns: 25 },
    );
  });

  const x = ["0", "0.1", "0.2", "0.3", "0.4"];

  it("decides a step that lies on a decimal of the data", () => {
    const fit = fitModel("a + b*(x >= 0.3)", { predictors: { x }, y: [1, 2, 3, 7, 9] });
    expect([fit.verified, ...values(fit)]).toEqual([true, 2, 6]);
  });

  it("gives 0 for a term that the data lack", () => {
    expect(values(fitModel("a + b*x", { predictors: { x }, y: ["0", "0.3", "0.6", "0.9", "1.2"] }))).toEqual([
      0, 3,
    ]);
  });

  it("holds the solutions for all members of interval cells", () => {
    const { enclosure } = fitModel("a*x", { predictors: { x: [1, 1] }, y: ["[1, 2]", "[3, 4]"] }).parameters
      .a;
    expect([isMember(2, enclosure), isMember(3, enclosure)]).toEqual([true, true]);
  });

  it("takes uncertainties at their word", () => {
    const fit = fitModel("m", { predictors: {}, y: [1, 1, 1, 1], uncertainties: [3, 3, 3, 3] });
    expect(fit.parameters.m.standardError).toBeCloseTo(1.5, 14);
  });

  it("names a parameter that the data cannot tell from the others, and still fits", () => {
    const fit = fitModel("a + b*x + c*(x/3 + 1)", { predictors: { x }, y: [1, 2, 3, 4, 5] });
    expect(fit).toMatchObject({ verified: false, reason: "rank-deficient" });
    expect(fit.message).toMatch(/c has no effect of its own beside a, b/);
    expect(fit.maxResidual).toBeLessThan(1e-12);
  });

  it("names a row where it has no value", () => {
    const fit = fitModel("a + b*log(0.3 - x)", { predictors: { x }, y: [1, 2, 3, 4, 5] });
    expect(fit).toMatchObject({ verified: false, reason: "undefined", row: 3 });
  });
});

/** Synthetic data for the forms of NIST's hard problems: the model, its parameters, a far start, and x. */
const HARD = {
  MGH10: ["a*exp(b/(x + c))", [0.0056, 6181, 345], [2, 400000, 25000], range(16, (k) => 50 + 5 * k)],
  Bennett5: ["a*(b + x)^(-1/c)", [-2523.5, 46.7, 0.932], [-2000, 50, 0.8], range(40, (k) => 7.4 + k / 8)],
  Eckerle4: ["a/b*exp(-0.5*((x - c)/b)^2)", [1.55, 4.09, 451.5], [1, 10, 500], range(35, (k) => 400 + 3 * k)],
  Rat43: ["a/(1 + exp(b - c*x))^(1/d)", [699.6, 5.28, 0.76, 1.28], [100, 10, 1, 1], range(15, (k) => k + 1)],
  BoxBOD: ["a*(1 - exp(-b*x))", [213.8, 0.547], [1, 1], [1, 2, 3, 5, 7, 10]],
  Lanczos: [
    "a*exp(-b*x) + c*exp(-d*x) + f*exp(-g*x)",
    [0.0951, 1, 0.8607, 3, 1.5576, 5],
    [1.2, 0.3, 5.6, 5.5, 6.5, 7.6],
    range(24, (k) => k / 20),
  ],
  MGH17: [
    "a + b*exp(-x*c) + d*exp(-x*f)",
    [0.375, 1.94, 0.0129, -1.46, 0.0221],
    [50, 150, 1, -100, 2],
    range(33, (k) => 10 * k),
  ],
};

describe("a nonlinear model", () => {
  it.each(Object.entries(HARD))(
    "of the form of %s is proved from a far start",
    (_, [model, truth, start, x]) => {
      const names = compile(model)
        .variables.filter((name) => name !== "x")
        .sort();
      const named = (list) => Object.fromEntries(names.map((name, k) => [name, list[k]]));
      const y = Array.from(compile(model).evaluateMany({ ...named(truth), x }), (value) =>
        value.toPrecision(13),
      );
      const fit = fitModel(model, { predictors: { x }, y }, { start: named(start) });
      expect(fit.message).toBeUndefined();
      // Terms of the same form may trade places.
      const sizes = (list) => list.map(Math.abs).sort((a, b) => a - b);
      for (const [k, size] of sizes(values(fit)).entries()) expect(size / sizes(truth)[k]).toBeCloseTo(1, 5);
      for (const { enclosure } of Object.values(fit.parameters))
        expect(enclosure.hi).toBeLessThanOrEqual(nextUp(nextUp(enclosure.lo)));
    },
  );

  it("encloses a minimum that is known exactly, with no start", () => {
    // With 1/k for the slope, the solution is Σx²/Σxy.
    const cells = fc.array(fc.tuple(fc.integer({ min: 1, max: 999 }), fc.integer({ min: 1, max: 999 })), {
      minLength: 2,
      maxLength: 6,
    });
    fc.assert(
      fc.property(cells, (rows) => {
        const fit = fitModel("x/k", {
          predictors: { x: rows.map(([x]) => `${x}e-2`) },
          y: rows.map(([, y]) => `${y}e-1`),
        });
        const sum = (term) => BigInt(rows.reduce((total, row) => total + term(row), 0));
        expect(
          encloses(
            fit.parameters.k.enclosure,
            ratio(
              sum(([x]) => x * x),
              10n * sum(([x, y]) => x * y),
            ),
          ),
        ).toBe(true);
      }),
      { numRuns: 8 },
    );
  });

  it("is proved on a row where a power's base is 0 for all parameters", () => {
    const data = { predictors: { x: [0, 1, 2, 3, 5, 10] }, y: ["0.1", "1.1", "3.2", "5.1", "7.4", "9.1"] };
    const [hill, expanded] = ["d + (a - d)/(1 + (x/b)^c)", "d + (a - d)*b^c/(b^c + x^c)"].map((model) =>
      fitModel(model, data, { start: { b: 2, c: 1 } }),
    );
    for (const [name, { enclosure }] of Object.entries(hill.parameters)) {
      expect(disjoint(enclosure, expanded.parameters[name].enclosure)).toBe(false);
      expect(enclosure.hi - enclosure.lo).toBeLessThan(1e-13);
    }
  });

  const data = { predictors: { x: [1, 2, 3, 4] }, y: [2.1, 3.9, 6.2, 7.9] };

  it.each([
    ["a*b*x", { a: 1, b: 1 }, "rank-deficient"],
    ["log(x - k)*a", { a: 1, k: 2 }, "undefined"],
    ["x*(1 - abs(k))", { k: 0.3 }, "not-smooth"],
  ])("%s is not verified", (model, start, reason) => {
    expect(fitModel(model, data, { start })).toMatchObject({ verified: false, reason });
  });

  it("does not take a maximum or a slope that never ends for a minimum", () => {
    expect(fitModel("x*k^2", data, { start: { k: 0 } }).verified).toBe(false);
    expect(fitModel("x*(1 - exp(k))", data, { start: { k: 0 } }).verified).toBe(false);
  });

  it("stops at a limit, with the best values so far", async () => {
    const fit = await fitModelAsync("a*x^k", data, { start: { a: 5, k: 2 }, maxSteps: 4 });
    expect(fit).toMatchObject({ verified: false, reason: "max-steps" });
    expect(fit.maxResidual).toBeLessThan(72);
    const model = compile(fit.formula);
    expect(Array.from(fit.residuals)).toEqual(
      data.y.map((y, k) => y - model.evaluateMany(data.predictors)[k]),
    );
  });

  it.each([
    ["x", data, {}, /no parameter/],
    ["a*x", { ...data, y: [1, 2, "three", 4] }, {}, /y\[2\]/],
    ["a*x", { ...data, y: [1, 2] }, {}, /2 cells/],
    ["a*x", { ...data, weights: [1, 1, 0, 1] }, {}, /weights\[2\]/],
    ["a*x", data, { start: { b: 1 } }, /b is not one of/],
    ["a + b*x + c*x^2 + d*x^3 + f*x^4", data, {}, /at least 5 rows/],
  ])("refuses bad input %#", (model, bad, options, message) => {
    expect(() => fitModel(model, bad, options)).toThrow(message);
  });
});

describe("the parameters that agree with the data", () => {
  it("are bracketed for a line, with nothing assumed", () => {
    // |a| ≤ ½ and |a + 2b − 4| ≤ ½: a parallelogram of area ½.
    const { paving, assumed, status } = paveParameters(
      "a + b*x",
      { predictors: { x: [0, 2] }, y: [0, 4] },
      { error: "0.5", tolerance: 0.005 },
    );
    expect([status, assumed, isMember(0.5, paving.volume)]).toEqual(["complete", [], true]);
    expect(paving.volume.lo).toBeGreaterThan(0.48);
  });

  it("are told from the others for a nonlinear model", () => {
    const [x, y] = [
      [1, 2, 3, 5],
      [1.6, 1.2, 0.95, 0.6],
    ];
    const { paving, assumed, cutOff } = paveParameters(
      "a*exp(-k*x)",
      { predictors: { x }, y },
      { error: 0.1, near: { a: 2, k: 0.25 }, maxSteps: 1500 },
    );
    expect([assumed, cutOff]).toEqual([["a", "k"], []]);
    const verdicts = new Set();
    for (const [a, k] of range(2500, (at) => [1.5 + (at % 50) / 49, 0.1 + Math.floor(at / 50) / 163])) {
      const verdict = paving.contains({ a, k });
      if (verdict !== "unknown")
        expect(verdict).toBe(x.every((t, i) => Math.abs(a * Math.exp(-k * t) - y[i]) <= 0.1));
      verdicts.add(verdict);
    }
    expect([verdicts.has(true), verdicts.has(false)]).toEqual([true, true]);
  });

  it("may be proved not to exist, or run beyond any guess", () => {
    const data = { predictors: { x: [1, 2, 3] }, y: [0, 1, 0] };
    expect(paveParameters("a + b*x", data, { error: 0.4 }).paving.hull).toBeNull();
    expect(paveParameters("exp(-k*x)", data, { error: 1, near: { k: 1 }, maxSteps: 200 }).cutOff).toEqual([
      "k",
    ]);
  });
});

it.each([
  ["[0, 0.1]", "0.1"],
  ["[0.3, 50]", "0.7"],
  ["0.2±0.1", "0.2"],
])("the volume of agreeing parameters is that within the range %s as written", (a, volume) => {
  const { paving } = paveParameters("a*x", { predictors: { x: [1] }, y: [0] }, { error: 1, ranges: { a } });
  expect(encloses(paving.volume, fromDecimal(volume))).toBe(true);
  expect(paving.volume.hi - paving.volume.lo).toBeLessThan(1e-3);
});

it.each([-200, 200])("statistics scale with data of size 1e%i, whose squares are no doubles", (exponent) => {
  const [plain, scaled] = [0, exponent].map((power) =>
    fitModel("a + b*x", {
      predictors: { x: [1, 2, 3, 4] },
      y: [1.1, 2.3, 2.9, 4.2].map((y) => `${y}e${power}`),
    }),
  );
  const unit = Number(`1e${exponent}`);
  expect(scaled.parameters.b.standardError / unit).toBeCloseTo(plain.parameters.b.standardError, 12);
  expect(scaled.statistics.residualDeviation / unit).toBeCloseTo(plain.statistics.residualDeviation, 12);
  expect(scaled.statistics.rSquared).toBeCloseTo(plain.statistics.rSquared, 12);
});
