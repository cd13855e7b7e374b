import { compile } from "@tightbound/expr-compiler";
import { interval, nextUp } from "@tightbound/interval";
import { seededRandom } from "@tightbound/interval/internal";
import { describe, expect, test } from "vitest";
import { add, fromDecimal, fromDouble, ratio } from "../../../tooling/testing/rational.ts";
import { polynomialRoots, polynomialRootsAsync } from "../src/index.ts";
import { areApart, complex, holds, signAt, withRoots } from "./root-evidence.ts";

const wilkinson = (n) =>
  withRoots(Array.from({ length: n }, (_, k) => complex(ratio(BigInt(k + 1))))).map(
    ({ re }) => re.num / re.den,
  );

function chebyshev(n) {
  let [before, p] = [[1n], [1n, 0n]];
  for (let k = 1; k < n; k++) [before, p] = [p, [...p, 0n].map((a, j) => 2n * a - (before[j - 2] ?? 0n))];
  return p;
}

const brief = (...args) =>
  polynomialRoots(...args).roots.map(({ value, count }) => [value.re, value.im, count]);
const changesSign = (p, lo, hi) => signAt(p, lo) * signAt(p, hi) < 0;

describe("hard polynomials", () => {
  test.each([20, 80])("Wilkinson's of degree %i, expanded or not", (n) => {
    const expected = Array.from({ length: n }, (_, k) => [k + 1, k + 1, true, 1]);
    for (const input of [wilkinson(n), `prod(x - k, k, 1, ${n})`])
      expect(polynomialRoots(input).roots.map(({ re, real, count }) => [re.lo, re.hi, real, count])).toEqual(
        expected,
      );
  });

  test("Chebyshev's of degree 100 changes sign in each of 100 tight boxes", () => {
    const p = chebyshev(100);
    const { roots } = polynomialRoots(p);
    expect(roots.length).toBe(100);
    expect(areApart(roots)).toBe(true);
    for (const { re, real } of roots) {
      expect(real && changesSign(p, fromDouble(re.lo), fromDouble(re.hi))).toBe(true);
      expect(re.hi).toBeLessThanOrEqual(nextUp(nextUp(re.lo)));
    }
  });

  test("roots that doubles cannot tell apart are parted by digits", () => {
    const p = [1n, ...Array(47).fill(0n), -20000n, 400n, -2n];
    const { roots } = polynomialRoots("x^50 - 2*(100x - 1)^2");
    const pair = roots.find(({ count }) => count > 1);
    expect([roots.length, pair.count, pair.distinct, pair.real]).toEqual([49, 2, 2, true]);
    for (const { digits } of pair.parts)
      expect(changesSign(p, fromDecimal(digits.re.lo), fromDecimal(digits.re.hi))).toBe(true);
  });

  test("a random polynomial needs nothing beyond doubles, and its roots add up as Vieta says", () => {
    const random = seededRandom(7);
    const p = [1, ...Array.from({ length: 300 }, () => 2 * random() - 1)];
    const { status, roots } = polynomialRoots(p, { maxPrecision: 64 });
    expect([status, roots.length]).toEqual(["complete", 300]);
    expect(roots.reduce((total, { value }) => total + value.re, 0)).toBeCloseTo(-p[1], 12);
  });

  test("a tight cluster takes few steps", () => {
    const { status, roots } = polynomialRoots("(x - 1/3)^12 - 1e-600", { maxSteps: 5000 });
    expect([status, roots.reduce((total, { distinct }) => total + distinct, 0)]).toEqual(["complete", 12]);
  });

  test("a loan in powers of 1 + x takes few steps, and its rate is enclosed", () => {
    const { status, roots } = polynomialRoots("100000*(1+x)^180 - sum(900*(1+x)^k, k, 0, 179)", {
      maxSteps: 25_000,
    });
    expect([status, roots.length, areApart(roots)]).toEqual(["complete", 180, true]);
    const reals = roots.filter(({ real }) => real);
    expect(reals.length).toBe(2);
    for (const { re } of reals) {
      const [lo, hi] = [re.lo, re.hi].map((x) => add(fromDouble(x), ratio(1n)));
      expect(changesSign([100000n, ...Array(180).fill(-900n)], lo, hi)).toBe(true);
      expect(re.hi).toBeLessThanOrEqual(nextUp(nextUp(re.lo)));
    }
  });

  test.each([
    ["(x - 2 - 3i)^64 - 2^-64", 2.5, 3, 1500],
    ["x^64 - 2^-1280", 2 ** -20, 0, 500],
  ])("%s is solved in another variable, in few steps", (formula, re, im, maxSteps) => {
    const { status, roots } = polynomialRoots(formula, { maxSteps });
    expect([status, roots.length, areApart(roots)]).toEqual(["complete", 64, true]);
    expect(holds(roots[63], complex(fromDouble(re), fromDouble(im)))).toBe(true);
  });

  test("roots beyond the doubles get digits", () => {
    const { roots } = polynomialRoots("x^2 - 1e400*x + 3");
    expect(roots.map(({ re }) => [re.lo, re.hi])).toEqual([
      [0, 5e-324],
      [Number.MAX_VALUE, Infinity],
    ]);
    for (const { digits } of roots)
      expect(
        changesSign([1n, -(10n ** 400n), 3n], fromDecimal(digits.re.lo), fromDecimal(digits.re.hi)),
      ).toBe(true);
  });
});

describe("input", () => {
  test("formulas in any form", () => {
    expect(brief("t^2/4 = 1")).toEqual([
      [-2, 0, 1],
      [2, 0, 1],
    ]);
    expect(brief("f(u) := u^2; f(f(x))*(x - 0.1)")).toEqual([
      [0, 0, 4],
      [0.1, 0, 1],
    ]);
    expect(brief("sum(if(k > 0, k*x^(k - 1), 0), k, 0, n)", { values: { n: 2 } })).toEqual([[-0.5, 0, 1]]);
    expect(brief(compile("(x - pi)^3*(x + 1)"))).toEqual([
      [-1, 0, 1],
      [Math.PI, 0, 3],
    ]);
    expect(brief("x*(1 + i)/(1 - i) + 1")).toEqual([[0, 1, 1]]);
    expect(brief("i^2 - 1")).toEqual([
      [-1, 0, 1],
      [1, 0, 1],
    ]);
    expect(brief("x - i", { values: { i: 3 } })).toEqual([[3, 0, 1]]);
    expect(brief("(x + 1)^2 - x^2")).toEqual([[-0.5, 0, 1]]);
    expect(brief("x/(pi - 3.141592653589793238462643383279502884197169399375) - 1e48")[0][0]).toBeCloseTo(
      0.105820974944592,
      12,
    );
    expect(polynomialRoots("7")).toEqual({ status: "complete", degree: 0, roots: [], warnings: [] });
  });

  test("coefficients of every kind", () => {
    expect(brief([0, 2n, "-1/3"])).toEqual([[1 / 6, 0, 1]]);
    expect(brief(new Float64Array([2, 1, 0]), { order: "ascending" })).toEqual([[-2, 0, 1]]);
    expect(brief([1, "-2j", { re: -1, im: 0 }])).toEqual([[0, 1, 2]]);
    const [{ re }] = polynomialRoots([interval(1, 2), ["-4", -2]]).roots;
    expect([re.lo <= 1, re.lo > 1 - 1e-12, re.hi >= 4, re.hi < 4 + 1e-12]).toEqual([true, true, true, true]);
  });

  test.each([
    ["x + sin(x)", "`sin(x)` is no polynomial"],
    ["x + 1/x", "`1/x` is no polynomial: it divides by the variable"],
    ["2^x", "`2^x` is no polynomial: its exponent"],
    ["x^1.5", "its exponent"],
    ["x + exp(i)", "`exp(i)` has a complex argument"],
    ["x/(0.1 + 0.2 - 0.3)", "divides by zero"],
    ["x + sqrt(-1)", "`sqrt(-1)`"],
    ["x*y", "no value: x, y"],
    ["x > 1", "one equation"],
    ["x - x", "every number is a root"],
    ["x^10001", "limit of 10000"],
    ["(x + 1e9000)^5000 + 1", "bits"],
    ["sum(x*k, k, 1, 1e8)", "limit"],
    ["x + [0, inf]", "unbounded"],
    [[], "at least one"],
    [[1, NaN], "the coefficient of x^0"],
    [["y", 1], "the coefficient of x^1"],
    [3, "a formula or a list"],
  ])("refuses %s", (input, message) => {
    expect(() => polynomialRoots(input)).toThrow(message);
  });

  test("warns of what has no effect", () => {
    expect(polynomialRoots("x", { digit: 3, values: { a: 1 } }).warnings.map(({ code }) => code)).toEqual([
      "UNKNOWN_OPTION",
      "UNUSED_RANGE",
    ]);
  });
});

describe("what is not known", () => {
  test.each(["[-1, 1]*x^2 + x", "sin(pi)*x^2 + x"])("the degree of %s", (input) => {
    expect(polynomialRoots(input)).toEqual({ status: "stopped", reason: "degree", roots: [], warnings: [] });
  });

  test("a double root of irrational coefficients has a count, and no multiplicity", () => {
    const [root] = polynomialRoots("x^2 - 2*pi*x + pi^2").roots;
    expect([root.count, root.distinct, root.real, root.value.re]).toEqual([2, undefined, false, Math.PI]);
  });

  test("a doubt in one coefficient of Wilkinson's leaves the small roots apart", () => {
    const { roots } = polynomialRoots(wilkinson(20).map((a, k) => (k === 1 ? "-210 ± 1e-7" : a)));
    expect(roots.slice(0, 8).every(({ real, count }) => real && count === 1)).toBe(true);
    expect(roots.at(-1).im.hi).toBeLessThan(3.5);
  });

  test("an abort gets through", async () => {
    const controller = new AbortController();
    const result = polynomialRootsAsync("sum(x^k/k!, k, 0, 900)", { signal: controller.signal });
    controller.abort();
    expect((await result).reason).toBe("aborted");
  });
});
