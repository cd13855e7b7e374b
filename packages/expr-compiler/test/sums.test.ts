import { interval, LimitError } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { add, encloses, mul, ratio } from "../../../tooling/testing/rational.ts";
import { programOf } from "../src/formula/compile.ts";
import {
  compile,
  compileConstraints,
  concatenate,
  createTaylorSeries,
  derivative,
  encloseToDigits,
  FormulaSyntaxError,
  gradient,
  hessian,
  substitute,
  toSourceCode,
} from "../src/index.ts";
import { formulaText, withKnownLimits } from "../src/internal/index.ts";
import { boxBackEnds, pointBackEnds } from "./support/back-ends.ts";

const value = (text, values = {}) => compile(text).evaluate(values);

/** The problem, and the text that it points at. */
function refusal(text) {
  try {
    compile(text);
  } catch (error) {
    expect(error).toBeInstanceOf(FormulaSyntaxError);
    return { ...error, message: error.message, at: text.slice(error.location.start, error.location.end) };
  }
  throw new Error(`${text} compiles`);
}

describe("sums and products", () => {
  it.each([
    ["sum(k, k, 1, 100)", 5050],
    ["prod(k, k, 1, 10)", 3628800],
    ["sum(k, k, -3, 2*2)", 4],
    ["sum(1/0, k, 1, 0) + 2*prod(1/0, k, 5, 1)", 2],
    ["n := 2^3; sum(1, k, 1, n)", 8],
    ["a := 2; m := 1; n := 3; sum(a, k, m, n)", 6],
    ["sum(k, k, 1, floor(10/3))", 6],
    ["sum(sum(j*k, j, 1, k), k, 1, 1000)", 125417041750],
    ["sum(sum(k, k, 1, k), k, 1, 4)", 20],
    ["k := 3; sum(k, k, 1, k) + k", 9],
    ["sum(e + sum(pi, pi, 1, e), e, 1, 2)", 7],
    ["sum(if(k = 0, 7, 2/k), k, 0, 2)", 10],
    ["2 sum(max(k, 2, 1), k, 1, 3)", 14],
    ["symsum(k, k, 1, 3) + symprod(k, k, 1, 4) + Sum(k, k, 1, 2)", 33],
    ["\\sum_{k=1}^{4} k^2 + 1", 31],
    ["\\sum\\limits_{i=1}^3 \\sum_{j=1}^{i} i \\cdot j", 25],
    ["2\\prod_{\\nu=1}^{3} (\\nu + 1) - \\left|\\sum_{k=1}^2 -k\\right|", 45],
    ["\\frac{\\sum_{k=1}^{3} k \\cos 0}{2}", 3],
  ])("has %s = %d", (text, expected) => {
    expect(compile(text).variables).toEqual([]);
    expect(compile(text).enclose()).toEqual(interval(expected));
    expect(value(text)).toBe(expected);
  });

  it("takes a million terms in a small graph, with the tightest bounds or nearly", () => {
    const f = compile("sum(1/(k*(k + 1)), k, 1, 1e6)");
    expect(programOf(f).graph.size).toBeLessThan(20);
    const bounds = f.enclose();
    expect(encloses(bounds, ratio(1000000n, 1000001n))).toBe(true);
    expect(bounds.hi - bounds.lo).toBeLessThan(4e-16);
    expect(Math.abs(f.evaluate() - 1e6 / (1e6 + 1))).toBeLessThan(2e-16);
  });

  it("has any precision", () => {
    // 3000/3001, by long division.
    const digits = `0.${(3000n * 10n ** 41n + 5n * 3001n) / 3001n / 10n}`;
    expect(encloseToDigits("sum(0.1/(k*(k + 1)), k, 1, n)*10", { n: 3000 }, { digits: 40 }).value).toBe(
      digits,
    );
  });

  it("survives overflow on the way", () => {
    const { lo, hi } = compile("sum(if(k < 3, 1e308, -1e308), k, 1, n)").enclose({ n: 4 });
    expect(lo <= 0 && hi >= 0).toBe(true);
  });

  const source = "sum(x^2/k, k, 1, n) + prod(x + k, k, 2, n)";
  const exact = (x, n) => {
    let [sum, product] = [ratio(0n), ratio(1n)];
    for (let k = 1n; k <= n; k++) sum = add(sum, ratio(x * x, k));
    for (let k = 2n; k <= n; k++) product = mul(product, ratio(x + k));
    return add(sum, product);
  };
  const rows = [0, 1, 2, 7, 30].map((n) => [-3, n]);

  it.each(pointBackEnds)("takes its limits from variables in $name", ({ prepare }) => {
    const values = prepare(source)([...rows, [1, 2.5]]);
    expect(values.pop()).toBeNaN();
    for (const [k, [x, n]] of rows.entries()) {
      const { num, den } = exact(BigInt(x), BigInt(n));
      expect(values[k]).toBeCloseTo(Number(num) / Number(den), 12);
    }
  });

  it.each(boxBackEnds)("takes its limits from variables in $name", ({ prepare }) => {
    const run = prepare(source);
    for (const [k, found] of run(rows.map((row) => row.map((x) => interval(x)))).entries()) {
      expect(encloses(found.enclosure, exact(BigInt(rows[k][0]), BigInt(rows[k][1])))).toBe(true);
      expect(found.continuous).toBe(true);
    }
    const [between, around, wide] = run(
      [2.5, [1.5, 2.5], [1, 3]].map((n) => [interval(1), interval(...[n].flat())]),
    );
    expect([between, around, wide].map(({ defined }) => defined)).toEqual([false, false, false]);
    expect(between.enclosure.lo).toBe(Infinity);
    expect(encloses(around.enclosure, exact(1n, 2n))).toBe(true);
    expect([1n, 3n].every((n) => encloses(wide.enclosure, exact(1n, n)))).toBe(true);
  });

  it("doubts jumps in a variable, and none in the index", () => {
    const inspect = (text) => compile(text).inspect({ x: "[0.9, 1.1]", n: 5 });
    expect(inspect("sum(if(k < 3, x, mod(k, 2)), k, 1, n)").continuous).toBe(true);
    expect(inspect("sum(floor(k*x), k, 1, n)")).toMatchObject({ defined: true, continuous: false });
    expect(inspect("diff(sum(floor(k*x), k, 1, n), x)").defined).toBe(false);
    expect(inspect("sum(1/(x - k), k, 1, n)").defined).toBe(false);
    expect(inspect("sum(if(k > 9, 1/(x - 1), 1), k, 1, n)").defined).toBe(true);
  });

  it("has a new unknown in each term, unless it is named", () => {
    expect(String(compile("prod([-1, 2], k, 1, 2)").enclose())).toBe("[-2, 4]");
    expect(String(compile("a := [-1, 2]; prod(a, k, 1, 2)").enclose())).toBe("[0, 4]");
  });

  it("has derivatives, also where a factor is zero", () => {
    // (x − y)(x − 2y)(x − 3y) = x³ − 6x²y + 11xy² − 6y³
    const f = compile("prod(x - k*y, k, 1, n)");
    const point = { x: 2, y: 1, n: 3 };
    expect(gradient(f, ["x", "y"]).evaluate(point)).toEqual([-1, 2]);
    expect(hessian(f, ["x", "y"]).enclose(point).flat()).toEqual([0, -2, -2, 8].map((x) => interval(x)));
    expect(value("diff(prod(x - k, k, 1, n), x, 3)", point)).toBe(6);
    expect(derivative(f, "x").evaluate({ ...point, n: 0 })).toBe(0);
    expect(derivative("sum(sum(x^2*j, j, 1, k), k, 1, n)", "x").evaluate(point)).toBe(40);
  });

  it("has Taylor coefficients once its limits are known", () => {
    const f = withKnownLimits(compile("sum(sum(t^2, j, 1, m), k, 1, 5000)"), () => "2");
    const series = createTaylorSeries(f, { order: 2, constants: ["m"] });
    for (const plane of [series.lo, series.hi]) plane.set([3, 1, 0], series.inputs[0]);
    for (const k of [0, 1, 2]) series.compute(k);
    const [lo, hi] = [series.lo, series.hi].map((plane) => [
      ...plane.subarray(series.outputs[0]).slice(0, 3),
    ]);
    for (const [k, expected] of [90000, 60000, 10000].entries()) {
      expect(lo[k] <= expected && expected <= hi[k]).toBe(true);
      expect(hi[k] - lo[k]).toBeLessThan(1e-6);
    }
  });

  it("is written out when a limit gets its value", () => {
    const f = compile("sum(x*k, k, 1, n)");
    expect(() => toSourceCode(f, "c")).toThrow("a long sum");
    expect(toSourceCode(substitute(f, { n: 3 }), "c")).toContain("x0 * 3.0");
  });

  it("can be written as text again, with its derivatives", () => {
    const f = compile("sum(prod(sin(x*j + k*k*x) + sin(x*j + k*k*x)^2, j, 1, k), k, 1, n)");
    for (const g of [concatenate([f]), gradient(f), concatenate([hessian(f, ["x"])])]) {
      const again = compile(formulaText(g), { variables: g.variables });
      expect(again.evaluate([0.3, 4])[0]).toBeCloseTo(g.evaluate([0.3, 4])[0], 9);
    }
  });

  it("is a number as a constraint, and no statement", () => {
    for (const text of ["sum(x > k, k, 1, 1)", "diff(x*(x > 0), x)"])
      expect(compileConstraints(text).relations[0].operator).toBe("=");
  });

  it("checks the work before it starts", () => {
    expect(() => compile("sum(1/k, k, 1, 1e12)")).toThrow(LimitError);
    expect(() => compile("sum(sum(x/j, j, 1, k), k, 1, 1e6)")).toThrow("at most 1000000000 operations");
    const f = compile("sum(sum(x/j, j, 1, k), k, 1, n)");
    expect(() => f.evaluate({ x: 1, n: 1e6 })).toThrow(LimitError);
    expect(() => f.enclose({ x: 1, n: 1e300 })).toThrow(LimitError);
    expect(() => encloseToDigits(f, { x: 1, n: 1e4 }, { digits: 20 })).toThrow(LimitError);
    expect(() => value("sum(k, k, 1e20, 1e20)")).toThrow("2^53");
    expect(refusal(`${"sum(".repeat(1e4)}k${",k,1,2)".repeat(1e4)}`).message).toContain("32 deep");
  });

  it("names the first index whose term has no value", () => {
    const f = compile("sum(1/((k - x)*(k - 9000)), k, -3, n)");
    expect(() => f.evaluate({ x: 5001, n: 1e4 })).toThrow("the index 5001 has none");
    expect(f.inspect({ x: -3, n: 1e4 }).cause.message).toContain("the index -3 has none");
    expect(f.inspect({ x: 0.5, n: 9000 }).cause.message).toContain("the index 9000 has none");
    expect(f.inspect({ x: 0.5, n: 2.5 }).cause.message).toContain("whole numbers as limits");
    expect(() => value("sum(exp(1000)*(-1)^k, k, 1, n)", { n: 9 })).toThrow("a value for each term");
  });

  it.each([
    ["sum(k, k, 1, 2.5)", "whole numbers"],
    ["sum(k, k, 1)", "takes 4 arguments"],
    ["sum(a, b, c, d)", "does not use its index"],
    ["sum(1, 2, 3, 4)", "a + b"],
    ["SUM(a, k, 1, 2)", "must start with `=`"],
    ["sum(k, k=1..3)", "sum(term, k, first, last)"],
    ["sum(k for k in range(3))", "sum(term, k, first, last)"],
    ["sum(a_k, k, 1, 3)", "does not change with the index"],
    ["sum(1, if, 1, 3)", "reserved"],
    ["\\sum_{i=1}^2 \\sum_{j=1}^2 a_{ij}", "does not change with the index"],
    ["\\sum_k k", "both limits"],
    ["\\sum_{k=1}^\\infty 1", "not a real number"],
    ["\\prod_{k=1}^3 k/2", "each factor"],
    ["\\prod_{k=1}^3 k \\prod_{j=1}^2 j", "each factor"],
  ])("refuses %s", (text, words) => expect(refusal(text).message).toContain(words));

  it.each(["Sum[k^2, {k, 1, max(2, 3)}]", "Sum(k^2, (k, 1, 3))", "summation(k^2, (k, 1, 3))"])(
    "respells %s",
    (text) => {
      const { suggestion, at } = refusal(text);
      expect(value(text.replace(at, suggestion))).toBe(14);
    },
  );
});

describe("definitions", () => {
  it.each([
    ["f(x, y) := x - y; f(5, 3)", 2],
    ["f(x) := x + 1; g(x) := f(f(x))^2; g(1)", 9],
    ["x := 10; f(x) := 2x; f(1) + x", 12],
    ["a := 3; f(x) := a*x; g(a) := f(a) + a; g(1)", 4],
    ["f(e, pi) := e*pi; f(2, 3)", 6],
    ["c() := 4; c()", 4],
    ["sin(x) := 2x; sum(x) := x; sin(sum(3))", 6],
    ["s(n) := sum(k, k, 1, n); sum(s(k), k, 1, 3)", 10],
    ["f(x) := if(x > 0, 1/x, 0); f(0)", 0],
    ["f(x) := x^3; g(x) := diff(f(x), x); g(2) + diff(7, x, 0)*0", 12],
  ])("has %s = %d", (text, expected) => expect(value(text, { x: 99 })).toBe(expected));

  it("has the variables of its body, and not its parameters", () => {
    expect(compile("f(x) := a*x; f(t) + x").variables).toEqual(["a", "t", "x"]);
    expect(compile("f(x) := 2x; f(t)", { variables: ["t"] }).evaluate([4])).toBe(8);
  });

  it("serves the later formulas of a list, which may define the name anew", () => {
    expect(compile(["a := 2; f(x) := a*x; f(1)", "f(2)", "f(x) := x; f(4)", "=f(3)"]).evaluate()).toEqual([
      2, 4, 4, 3,
    ]);
  });

  it("points into the body at a fault", () => {
    expect(() => value("f(x) := 1 + 1/x;\nf(y - 1)", { y: 1 })).toThrow(
      "`1/x` divides by zero at y - 1 = 0 (line 1, column 13)",
    );
  });

  it.each([
    ["f(x) := 1 + f(x - 1); f(2)", "f", "refers to itself"],
    ["f(x) := g(x); g(x) := f(x); f(2)", "g", "no function"],
    ["f(x) := x; f(y) := y; 1", "f", "defined twice"],
    ["f(x, x) := x; 1", "x", "twice"],
    ["f(x) := x; f(1, 2)", "f(1, 2)", "takes 1 argument"],
    ["f(x) := x; 2*f", "f", "in brackets"],
    ["f(x) = x^2; f(2)", "=", "defined with `:=`"],
    ["f(x) := x", "", "the formula's result"],
    ["max(x, y) := x; 1", "max", "reserved"],
  ])("refuses %s", (text, place, words) => {
    const { at, message } = refusal(text);
    expect([at, message]).toEqual([place, expect.stringContaining(words)]);
  });

  it("refuses a tower that doubles, and takes one whose halves are equal", () => {
    const tower = (body) =>
      `f0(x) := sin(x); ${Array.from({ length: 60 }, (_, k) => `f${k + 1}(x) := ${body(`f${k}`)}; `).join("")}f60(x)`;
    expect(refusal(tower((f) => `${f}(${f}(x))`)).message).toContain("may expand to at most");
    expect(
      value(
        tower((f) => `${f}(x) + ${f}(x)`),
        [1],
      ),
    ).toBe(2 ** 60 * Math.sin(1));
  });
});

describe("diff", () => {
  it.each([
    ["diff(x^3*y, x)", 60],
    ["diff(x^3*y, x, 2)", 60],
    ["diff(x^3*y^2, x, 2, y)", 120],
    ["diff(x*diff(x^2, x), x)", 8],
    ["u := x^2; diff(u*u, x)", 32],
    ["diff(y, x)", 0],
    ["sum(diff(x^k, x), k, 0, 3)", 17],
  ])("has %s = %d", (text, expected) => expect(value(text, { x: 2, y: 5 })).toBe(expected));

  it("is undefined where its function is, and takes a registered function's partials", () => {
    expect(compile("diff(log(x), x)").enclose([-1]).lo).toBe(Infinity);
    const cube = { point: (x) => x ** 3, partials: [compile("3*u^2")] };
    expect(compile("diff(sum(cube(k*x), k, 1, n), x)", { functions: { cube } }).evaluate([1, 2])).toBe(27);
  });

  it("refuses a definition that takes a formula for a parameter", () => {
    expect(refusal("d(u) := diff(u, x); d(x^2)").message).toContain("stands for a number");
  });

  it.each(["diff(x^2, 2)", "diff(x^2, 2*x)", "diff(x, x, 1.5)", "x := 2; diff(x^2, x)", "D[x^2, x]"])(
    "refuses %s",
    (text) => expect(refusal(text).message).toContain("diff(F, x)"),
  );
});

it("leaves the new names to variables and to registered functions", () => {
  expect(compile("sum + 2prod*diff").variables).toEqual(["sum", "prod", "diff"]);
  expect(value("sum := 2; sum*sum(k, k, 1, sum)")).toBe(6);
  const own = { arity: 4, point: (a, b, c, d) => a + b + c + d };
  expect(compile("sum(a, b, c, d)", { functions: { sum: own } }).evaluate([1, 2, 3, 4])).toBe(10);
  expect(value("=SUM(a, k, 1, 4)", [2, 3])).toBe(10);
});
