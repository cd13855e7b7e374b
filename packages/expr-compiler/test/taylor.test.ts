import { readFileSync } from "node:fs";
import { exp, interval, parseInterval, subset } from "@tightbound/interval";
import * as precise from "@tightbound/interval/precise";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formulas, textOf } from "../../../tooling/testing/formulas/index.ts";
import { compile, createTaylorSeries, derivative, enclosePrecise, isAffine } from "../src/index.ts";

const vectors = JSON.parse(readFileSync(new URL("vectors/taylor.json", import.meta.url), "utf8"));

/** The coefficients of f(x + t), for x from lo to hi. */
function expand(formula, lo, hi, order, kind = "intervals") {
  const series = createTaylorSeries(typeof formula === "string" ? compile(formula) : formula, {
    order,
    kind,
  });
  series.lo.set([lo, 1], series.inputs[0]);
  series.hi.set([hi, 1], series.inputs[0]);
  const coefficients = Array.from({ length: order + 1 }, (_, k) => {
    series.compute(k);
    return { lo: series.lo[series.outputs[0] + k], hi: series.hi[series.outputs[0] + k] };
  });
  return { series, coefficients };
}

describe("Taylor coefficients", () => {
  it.each(vectors)("match mpmath for $formula", ({ formula, at, coefficients }) => {
    const text = `u := x + x^2/4; ${formula}`;
    const tight = expand(text, at, at, 7).coefficients;
    const wide = expand(text, at - 0.01, at + 0.001, 7).coefficients;
    const points = expand(text, at, at, 7, "points").coefficients;
    for (const [k, digits] of coefficients.entries()) {
      const size = 1e-10 * (1 + Math.abs(Number(digits)));
      for (const { lo, hi } of [tight[k], wide[k]])
        expect(subset(parseInterval(digits), interval(lo, hi))).toBe(true);
      expect(tight[k].hi - tight[k].lo).toBeLessThan(size);
      expect(wide[k].hi - wide[k].lo).toBeLessThan(Infinity);
      expect(Math.abs(points[k].lo - Number(digits))).toBeLessThan(size);
    }
  });

  it("hold the symbolic derivatives at any point of a box, at any scale", () => {
    const only = ["/", "^", "sin", "atan", "sqrt", "abs", "log", "sqr", "cbrt"];
    const text = formulas({ variables: ["x"], only, numbers: ["0.1", "1", "1e-160", "1e150"] }).map(textOf);
    let checked = 0;
    fc.assert(
      fc.property(
        text,
        fc.double({ min: -3, max: 3, noNaN: true }),
        fc.constantFrom(0, 0.1),
        (source, seed, radius) => {
          const x = seed + 0.7;
          let f = compile(source, { variables: ["x"] });
          const { series, coefficients } = expand(f, x - radius, x + radius, 3);
          if (!series.isSmooth()) return;
          for (const [k, factorial] of [1, 1, 2, 6].entries()) {
            const truth = precise.div(enclosePrecise(f, { x }, { precision: 200 }).enclosure, factorial, 200);
            if (!precise.isEmpty(truth)) {
              expect(precise.disjoint(truth, interval(coefficients[k].lo, coefficients[k].hi))).toBe(false);
              checked++;
            }
            f = derivative(f);
          }
        },
      ),
      { numRuns: 200 },
    );
    expect(checked).toBeGreaterThan(400);
  });

  it.each([
    ["abs(x)", 0, 1, true],
    ["max(x, 1)", 0, 1, true],
    ["sqrt(x)", 0, 1, true],
    ["x^1.5", 0, 1, true],
    ["cbrt(x)", -1, 1, true],
    ["asin(x)", 0, 1, true],
    ["hypot(x, x)", -1, 1, true],
    ["floor(x)", 0.5, 1, true],
    ["if(x <= 1, x, 2*x)", 0, 1, true],
    ["atan2(x, -1)", -1, 1, true],
    ["fac(x)", 3, 3, true],
    ["0*log(x)", 0, 1, false],
    ["tan(x)", 1, 2, false],
    ["if(x < 0, sqrt(x), 1)", -1, 1, false],
  ])("are unbounded for %s on [%d, %d]", (text, lo, hi, isDefined) => {
    const { series, coefficients } = expand(text, lo, hi, 2);
    expect([series.isSmooth(), series.isDefined()]).toEqual([false, isDefined]);
    expect(coefficients[2]).toEqual({ lo: -Infinity, hi: Infinity });
  });

  it("see that a kink of something constant is none", () => {
    const { series, coefficients } = expand("sqrt(max(x, 0)) + x^3", -2, -1, 4);
    expect(series.isSmooth()).toBe(true);
    expect(Math.abs(coefficients[4].lo) + Math.abs(coefficients[4].hi)).toBe(0);
  });

  it("see that a power of 0 is constant, unless its exponent may be 0", () => {
    expect(expand("(0/x)^x + sqrt(0*x)", 1, 2, 1).coefficients[1].hi).toBe(0);
    expect(expand("0^x", 0, 2, 1).series.isSmooth()).toBe(false);
  });

  it("hold both branches of a choice that an unknown constant makes", () => {
    const [, slope] = expand("if([0, 1] < 0.5, x, 3*x)", 1, 1, 1).coefficients;
    expect([slope.lo <= 1, slope.hi >= 3, slope.hi < 3.1]).toEqual([true, true, true]);
  });

  it("follow a registered function through partials that are formulas", () => {
    const grow = { point: Math.exp, interval: exp, continuous: true };
    const known = compile("grow(2*x)", { functions: { grow: { ...grow, partials: [compile("exp(u)")] } } });
    expect(expand(known, 0, 0, 3).coefficients[3].lo).toBeCloseTo(8 / 6, 12);
    expect(expand(compile("grow(x)", { functions: { grow } }), 0, 0, 1).series.isSmooth()).toBe(false);
  });

  it.each(["intervals", "points"])("solve x' = a·x² order by order, on %s", (kind) => {
    const series = createTaylorSeries(compile("x^2*a"), { order: 20, kind, constants: ["a"] });
    const [x, a] = series.inputs;
    for (const plane of [series.lo, series.hi]) [plane[x], plane[a]] = [1, 2];
    for (let k = 0; k < 20; k++) {
      series.compute(k);
      for (const plane of [series.lo, series.hi]) plane[x + k + 1] = plane[series.outputs[0] + k] / (k + 1);
    }
    expect(series.hi[x + 20] / 2 ** 20).toBeCloseTo(1, 11);
  });

  it("refuse bad options, and orders out of turn", () => {
    const f = compile("x");
    expect(() => createTaylorSeries(f, { order: 1.5 })).toThrow(/order must be/);
    expect(() => createTaylorSeries(f, { order: 1, constants: ["y"] })).toThrow(/constants must/);
    expect(() => createTaylorSeries(f, { order: 3 }).compute(1)).toThrow(/in turn/);
  });
});

it.each([
  ["a + b*sin(x)/x - (a - x)*x^2", true],
  ["if(x < 1, a, -b*x)", true],
  ["a*b", false],
  ["a + x/b", false],
  ["a + abs(b)", false],
  ["a + floor(b)", false],
  ["a + 0*sqrt(b)", false],
  ["if(b < 1, a, x)", false],
])("%s is affine in a and b: %s", (text, expected) => {
  expect(isAffine(compile(text), ["a", "b"])).toBe(expected);
});

it("the test that guards a derivative is no kink where the function passes 0", () => {
  const isSmooth = (formula) => {
    const series = createTaylorSeries(formula, { order: 2 });
    [series.lo[series.inputs[0]], series.hi[series.inputs[0]]] = [-0.1, 0.1];
    series.compute(0);
    return series.isSmooth();
  };
  expect(isSmooth(derivative("x/(x^2 + 1)^1.5"))).toBe(true);
  expect(isSmooth("if(min(x, 0) < 0, x, 1)")).toBe(false);
  expect(isSmooth("if(min(floor(x), 0) < 1, x, 1)")).toBe(false);
});
