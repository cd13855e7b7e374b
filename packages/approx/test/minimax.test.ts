import { compile, enclosePrecise } from "@tightbound/expr-compiler";
import * as precise from "@tightbound/interval/precise";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { approximate, approximateAsync } from "../src/index.ts";
import { boundError } from "../src/minimax/error-bound.ts";
import { PreciseTerms } from "../src/minimax/precise-terms.ts";
import { finish } from "../src/stepwise.ts";

const precision = precise.bitsForDigits(50);

/** The largest error at 50 digits, on points that crowd towards the ends of each piece. */
function denseError(text, { formula, model: { breaks } }, count) {
  const error = compile(`(${formula}) - (${text})`, { variables: ["x"] });
  let largest = 0;
  for (let piece = 1; piece < breaks.length; piece++) {
    for (let k = 0; k <= count; k++) {
      const share = Math.sin((k * Math.PI) / (2 * count)) ** 2;
      const x = Math.min(
        Math.max(breaks[piece - 1] * (1 - share) + breaks[piece] * share, breaks[piece - 1]),
        breaks[piece],
      );
      const { lo, hi } = precise.toInterval(enclosePrecise(error, [x], { precision }).enclosure);
      largest = Math.max(largest, -lo, hi);
    }
  }
  return largest;
}

describe("approximate", () => {
  it("needs degree 10 for exp at 1e-13, and its bound is sharp", () => {
    const result = approximate("exp(x)", { x: "[0, 1]" }, { tolerance: "1e-13" });
    expect([result.status, result.model.pieces, result.model.degree]).toEqual(["complete", 1, 10]);
    const error = denseError("exp(x)", result, 2000);
    expect(error).toBeLessThanOrEqual(result.errorBound);
    expect(result.errorBound).toBeLessThan(1.1 * error);
  });

  it("finds the best polynomial where it is known", () => {
    // x⁶ − T₆(x)/32 has degree 4.
    const { model, errorBound } = approximate("x^6", { x: "[-1, 1]" }, { tolerance: 0.032 });
    expect(model.degree).toBe(4);
    expect(errorBound).toBeGreaterThanOrEqual(1 / 32);
  });

  it.each([
    ["sqrt(x)", "[0, 1]", 1e-5, 6],
    ["abs(x - 0.3)", "[-1, 1]", 1e-12, 2],
    ["max(sin(x), cos(x))", "[0, 2*pi]", 1e-10, 3],
    ["log(x)", "[1e-3, 1e5]", 1e-7, 9],
    ["1/(1 + 25*x^2)", "[-1, 1]", 1e-10, 4],
    ["sin(x)", "[1e6, 1000010]", 1e-12, 1],
    ["sin(x)/x", "[1e-6, 1]", 1e-12, 1],
    ["if(x < 1, x^2, 2*x - 1)", "[0, 3]", 1e-12, 2],
    ["1e-200*exp(1e30*x)", "[0, 1e-30]", 1e-206, 1],
  ])("bounds the error of %s on %s", (text, x, tolerance, mostPieces) => {
    const result = approximate(text, { x }, { tolerance });
    expect(result.message).toBeUndefined();
    expect(result.model.pieces).toBeLessThanOrEqual(mostPieces);
    expect(result.errorBound).toBeLessThanOrEqual(tolerance);
    expect(denseError(text, result, 60)).toBeLessThanOrEqual(result.errorBound);
  });

  it("sees a spike that falls between its samples", () => {
    const { model } = approximate("exp(-1e10*(x - 0.123)^2)", { x: "[0, 1]" }, { tolerance: 1e-3 });
    expect(Math.abs(model.evaluate(0.123) - 1)).toBeLessThanOrEqual(1e-3);
  });

  it("holds for random functions, tolerances and degrees", () => {
    const term = fc.constantFrom(
      "sin(3*x)",
      "abs(x - 0.7)",
      "exp(x)",
      "atan(9*x)",
      "sqrt(x + 1)",
      "x^3",
      "0.1",
    );
    fc.assert(
      fc.property(
        term,
        fc.constantFrom("+", "*"),
        term,
        fc.integer({ min: 1, max: 4 }),
        fc.integer({ min: 3, max: 9 }),
        (a, op, b, digits, maxDegree) => {
          const result = approximate(
            a + op + b,
            { x: "[-1, 1.5]" },
            { tolerance: `1e-${digits}`, maxDegree },
          );
          expect(result.model.degree).toBeLessThanOrEqual(maxDegree);
          expect(result.errorBound).toBeLessThanOrEqual(Number(`1e-${digits}`));
          expect(denseError(a + op + b, result, 20)).toBeLessThanOrEqual(result.errorBound);
        },
      ),
      { numRuns: 12 },
    );
  });

  it("covers the range as written, and says where it has not proved the function defined", () => {
    const { status, formula, caveat } = approximate("sqrt(x - 0.1)", { x: "[0.1, pi]" }, { tolerance: 0.05 });
    expect([status, compile(formula).inspect({ x: "[0.1, pi]" }).defined]).toEqual(["complete", true]);
    expect(caveat).toMatch(/square root of a negative/);
  });

  it("passes through a point of the form 0/0 that a branch fills in", () => {
    const text = "x==0 ? 1 : expm1(x)/x";
    const result = approximate(text, { x: "[-1/512,1/512]" }, { tolerance: "1e-9" });
    expect([result.status, result.caveat, result.model.breaks.length]).toEqual(["complete", undefined, 2]);
    expect(result.model.degree).toBeLessThanOrEqual(3);
    expect(denseError(text, result, 200)).toBeLessThanOrEqual(result.errorBound);
  });

  it.each([
    ["(1 - cos(x))/x^2", "[-1, 2]", 1e-10, (x) => 2 * (Math.sin(x / 2) / x) ** 2],
    ["x*log(x)", "[0, 1]", 1e-3, (x) => x * Math.log(x)],
  ])("approximates %s up to a point where it has no value, and says so", (text, x, tolerance, stable) => {
    const { status, caveat, formula, errorBound } = approximate(text, { x }, { tolerance });
    expect([status, typeof caveat]).toEqual(["complete", "string"]);
    for (const at of [1e-300, 1e-20, 1e-8, 1e-4, 0.01, 0.5])
      expect(Math.abs(compile(formula).evaluate([at]) - stable(at))).toBeLessThanOrEqual(errorBound + 1e-15);
  });

  it.each([
    ["1/x", "[-1, 1]", {}, "undefined"],
    ["abs(x)/x", "[-1, 1]", {}, "undefined"],
    ["sqrt(x^2 - 1e-6)", "[-1, 1.1]", {}, "undefined"],
    ["tan(x)", "[0, 2]", {}, "unbounded"],
    ["exp(x)", "[0, 1000]", {}, "unbounded"],
    ["floor(x)", "[0.5, 2.5]", {}, "jump"],
    ["sin(x)", "[0, 100]", { maxDegree: 2, maxPieces: 3 }, "max-pieces"],
    ["sin(x)", "[0, 100]", { maxSteps: 3 }, "max-steps"],
  ])("gives no formula for %s on %s", async (text, x, options, reason) => {
    const result = await approximateAsync(text, { x }, { tolerance: 1e-3, ...options });
    expect([result.status, result.reason, result.formula]).toEqual(["stopped", reason, undefined]);
  });

  it("gives the bound that it can prove when the tolerance is out of reach", () => {
    const result = approximate("exp(x)", { x: "[0, 1]" }, { tolerance: "1e-30" });
    expect([result.status, result.reason]).toEqual(["stopped", "precision"]);
    expect(denseError("exp(x)", result, 200)).toBeLessThanOrEqual(result.errorBound);
    expect(result.errorBound).toBeLessThan(2e-15);
  });

  it.each([
    ["x*y", { x: "[0, 1]" }, { tolerance: 1 }, /has y too/],
    ["x", { x: "[0, inf]" }, { tolerance: 1 }, /bounded range/],
    ["x", { x: 1 }, { tolerance: 1 }, /more than a point/],
    ["x", { x: "[0, 1]" }, { tolerance: 0 }, /tolerance/],
    ["x", { x: "[0, 1]" }, { tolerance: 1, maxDegree: 41 }, /maxDegree/],
  ])("refuses bad input %#", (text, range, options, message) => {
    expect(() => approximate(text, range, options)).toThrow(message);
  });
});

it("the proof turns down a polynomial that misses the limit by a hair", () => {
  // x − x² peaks at ¼.
  const prove = (limit) => finish(boundError(compile("x"), "x^2", [0, 0.9], 0, limit));
  expect(prove(0.2499999).bound).toBeUndefined();
  expect(prove(0.2500001).bound).toBeGreaterThanOrEqual(0.25);
});

describe("a formula that cancels in doubles", () => {
  it("is approximated", { timeout: 60_000 }, () => {
    const result = approximate("(1 - cos(x))/x^2", { x: "[1e-6, 1]" }, { tolerance: 1e-12 });
    expect([result.status, result.model.pieces]).toEqual(["complete", 1]);
    expect(denseError("(1 - cos(x))/x^2", result, 100)).toBeLessThanOrEqual(result.errorBound);
  });

  it("has terms that bound those of its series", () => {
    // 1/2 − x²/24 + x⁴/720 − …, at a point where doubles give 0/x².
    const terms = new PreciseTerms(compile("(1 - cos(x))/x^2"), 10);
    const shares = [1 / 2, 1e-9 / 12 / 2, 1 / 24 / 4].map((term, k) => terms.size(k, 1e-9, 0.5) / term);
    for (const share of shares) expect(share).toBeCloseTo(1, 12);
  });
});
