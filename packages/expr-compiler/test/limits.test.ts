import { readFileSync } from "node:fs";
import { disjoint, interval, parseInterval, wid } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile } from "../src/index.ts";
import { consequencesOf, eliminate, inspectByLimits, Limits } from "../src/internal/index.ts";
import { multiplied, ratio } from "../src/limits/exact-form.ts";

const VECTORS = readFileSync(new URL("vectors/limits.tsv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => line.split("\t"));

const inspect = (text, values) => inspectByLimits(compile(text), values);

describe("textbook limits", () => {
  it.each(VECTORS)("%s at %s from side %s", (text, point, side, ...values) => {
    const limits = new Limits(compile(text));
    const centre = point === "far" ? undefined : compile(point).enclose({});
    // The doubles around a point that is none reach to both its sides.
    const within = (radius) => {
      const [from, to] = centre
        ? [centre.lo, centre.hi]
        : [side / radius, side * Infinity].sort((a, b) => a - b);
      const x = centre ? interval(from - (side < 0) * radius, to + (side > 0) * radius) : interval(from, to);
      return limits.enclose([x]).ranges[0];
    };
    const [wide, narrow] = [within(1e-2), within(1e-14)];
    const truths = values.map((value) => parseInterval(value));
    for (const truth of truths) expect(disjoint(wide, truth)).toBe(false);
    for (const truth of truths.slice(2)) expect(disjoint(narrow, truth)).toBe(false);
    expect(wid(narrow)).toBeLessThan(text.includes("log(x)^3") ? 1e-2 : 1e-6);
  });
});

describe("bounds on a box", () => {
  it.each([
    ["abs(1/x)", { x: "0+-0.001" }, 1000, Infinity],
    ["(x-1)/(x-1)", { x: "[0,3]" }, 1, 1],
    ["sin(x)/x", { x: "[-inf,inf]" }, -0.21723362821122166, 1],
    ["x/(exp(x)-1)", { x: "[1e-17,1e-15]" }, 0.9999999999999994, 1],
    ["x*exp(-x)", { x: "[0,inf]" }, 0, Math.exp(-1)],
    ["x^0.001*log(x)", { x: "[0,1]" }, -1000 / Math.E + 1e-9, 0],
    ["log(x)^2/x^0.001", { x: "[1,inf]" }, 0, (2000 / Math.E) ** 2 - 1e-6],
    ["1/(1 + x^0.001/log(x))", { x: "[2,inf]" }, 0, 1 / (1 + Math.E / 1000) - 1e-9],
    ["sin(pi*x)/(x*(1-x))", { x: "[0,1]" }, Math.PI, 4],
    ["(sqrt(a+x)-sqrt(a))/x", { a: "[1,4]", x: "[-1e-9,1e-9]" }, 0.25, 0.5],
    ["sin(x-a)/(x-a)", { a: "[0,1]", x: "[0,1]" }, Math.sin(1), 1],
    ["sin(x*y)/(x*y)", { x: "[-1,1]", y: "[-1,1]" }, Math.sin(1), 1],
    ["x*log(x)+y*log(y)", { x: "[0,0.25]", y: "[0,0.25]" }, -Math.LN2, 0],
  ])("%s on %o", (text, values, lo, hi) => {
    const { enclosure } = inspect(text, values);
    const slack = Number.isFinite(hi) ? 0.25 * (hi - lo) : 1e-9;
    expect([enclosure.lo <= lo, enclosure.hi >= hi]).toEqual([true, true]);
    expect([enclosure.lo >= lo - slack, enclosure.hi <= hi + slack]).toEqual([true, true]);
  });

  it("is undefined at the point itself, unless a branch gives it a value", () => {
    const { defined, cause } = inspect("sin(x)/x", { x: "[-1,1]" });
    expect([defined, cause.message]).toEqual([false, expect.stringMatching(/divide by zero/)]);
    const filled = inspect("x = 0 ? 7 : sin(x)/x", { x: "[-1,1]" });
    expect([filled.defined, filled.continuous, filled.enclosure.hi]).toEqual([true, false, 7]);
  });

  it.each([
    ["(x^2 - 0.01)/(x - 0.1000000000000000055511151231257827)", "[0, 1]"],
    ["(sin(x) + 1e-300)/x", "[-1, 1]"],
    ["(x + 0.1 + 0.2 - 0.30000000000000000001)/x", "[-1, 1]"],
    ["sin(x)/(x - 3.14159265358979323846)", "[3, 4]"],
    ["(x + [1,2] - [1,2])/x", "[-1, 1]"],
    ["x^0.3/x^0.30000000000000000001", "[0, 1]"],
  ])("takes no near miss for a cancellation: %s", (text, x) => {
    expect(inspect(text, { x }).enclosure.hi).toBe(Infinity);
  });

  it("has one side of a pole at which the range ends exactly, and both if it ends just beyond", () => {
    const isBoundedBelow = (text, x) => inspect(text, { x }).enclosure.lo > -Infinity;
    const ends = ["[0.1, 1]", ["1/10", 1], "0.2±0.1", "[0.09999999999999999999, 1]", "[0.1, 1] - [0, 1e-30]"];
    expect(ends.map((x) => isBoundedBelow("1/(x - 0.1)", x))).toEqual([true, true, true, false, false]);
    expect(["[0, pi/2]", "[0, pi/2 + 1e-30]"].map((x) => isBoundedBelow("tan(x)", x))).toEqual([true, false]);
  });

  it.each([
    ["1/(sum(1, k, 1, n) - 1e12)", interval(5, 9)],
    ["sum(1/k^2, k, 1, n)", interval(1e16, 1e17)],
    ["sum(1/k^2, k, 1, floor(n))", interval(1, Infinity)],
    ["1/(sum(k, k, n, 0) + n - 1e17)", interval(1, 5)],
  ])("runs no sum that is too long, in the box or beside it: %s", (text, n) => {
    expect(inspect(text, { n }).defined).toBe(false);
    expect(new Limits(compile(text), [n]).enclose([n])?.defined).not.toBe(true);
  });

  it("takes a limit beside a sum that is not written out", () => {
    const { lo, hi } = inspect("sum(k, k, 1, n)*sin(x)/x", { n: 100, x: "[-0.01, 0.01]" }).enclosure;
    expect([lo > 5049, lo < 5049.92, hi >= 5050, hi < 5051]).toEqual([true, true, true, true]);
  });

  it("keeps both pieces of a division across zero", () => {
    const [parts] = new Limits(compile("1/(x^2 - 2) + 1")).enclose([interval(1, 2)]).divisions;
    const pieces = parts.map(([{ lo, hi }]) => [lo, hi]).filter(([lo, hi]) => lo <= hi);
    expect(pieces).toEqual([
      [-Infinity, 0],
      [1.5, Infinity],
    ]);
  });

  it("answers as a new object does, whatever it was asked before", () => {
    const create = () =>
      new Limits(compile("(exp(0.1*x) - 1)/(x*y) + x*log(y)"), [interval(-1, 1), interval(0, Infinity)]);
    const used = create();
    const sides = fc.tuple(fc.constantFrom(-1, 0, 1e-9, 0.5), fc.constantFrom(0, 1e-9, 1, Infinity));
    const answersAlike = (ends) => {
      const box = ends.map(([lo, width]) => interval(lo, lo + width));
      expect(used.enclose(box)).toEqual(create().enclose(box));
    };
    fc.assert(fc.property(fc.tuple(sides, sides), answersAlike), { numRuns: 15 });
  });

  it("bounds a quotient that depends on the direction", () => {
    const { lo, hi } = inspect("x*y/(x^2+y^2)", { x: "[-1,1]", y: "[-1,1]" }).enclosure;
    expect([lo <= -0.5, hi >= 0.5, hi - lo <= 2]).toEqual([true, true, true]);
  });
});

describe("exact forms", () => {
  it("multiplies out long sums only if their fractions are short", () => {
    const atom = { key: "a", range: interval(0, 1) };
    const square = (denominator) => {
      const sum = Array.from({ length: 12 }, (_, k) => ({
        factor: ratio(1n, denominator),
        powers: [[atom, k + 1]],
      }));
      return multiplied(sum, sum);
    };
    expect([square(3n).length, square(3n ** 200n)]).toEqual([23, undefined]);
  });
});

describe("formulas that follow from constraints", () => {
  it("eliminates a factor", () => {
    const rows = compile(["r^2 + r*h", "r^2*h + h - 3"]);
    expect(eliminate(rows, 1, 1).evaluate([2, 100, 7])).toEqual([8, 1]);
    expect(eliminate(rows, 1, 0).evaluate([-100, 2, 7])).toEqual([0, 1]);
    expect(eliminate(compile(["r*h", "r*sin(h)"]), 1, 1)).toBeUndefined();
  });

  it("derives polynomials that vanish at the solutions, and not elsewhere", () => {
    const implied = consequencesOf(compile(["x*y - 6", "x^2*y - 0.1*y - 11.7", "sin(x)"]), [0, 1, 2]);
    const vanishes = (point) => implied.enclose(point).map(({ lo, hi }) => lo <= 0 && hi >= 0);
    expect([vanishes([2, 3]), vanishes(["-0.05", -120])].flat()).not.toContain(false);
    expect(vanishes([3, 2])).toContain(false);
  });
});
