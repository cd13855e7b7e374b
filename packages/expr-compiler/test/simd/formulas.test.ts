import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formulas, OPERATIONS, R, textOf, valueAt } from "../../../../tooling/testing/formulas/index.ts";
import * as exact from "../../../../tooling/testing/rational.ts";
import { specialVectors } from "../../../../tooling/testing/special-vectors.ts";
import { box, number, scalar, simd, thin } from "./batches.ts";

const numbers = ["1", "2", "3", "0.1", "2.5", "1e-200", "1e200"];
const anyFormula = formulas({ numbers }).map(textOf);
// The special functions are not the tightest, so a wider argument may give one a narrower result.
// special.test.ts holds their batches to mpmath's values.
const special = specialVectors();
const tightest = OPERATIONS.map(({ name }) => name).filter(
  (name) => !special.has(name) && !special.has(name.slice(1)),
);
const boxes = fc.sample(box, 40);

describe("random formulas", () => {
  it("enclose the exact rational value at a box's corners", () => {
    const corners = boxes.map(([a, b, c, d]) =>
      (a <= b && c <= d
        ? [
            [a, d],
            [b, c],
          ]
        : []
      ).filter((corner) => corner.every(Number.isFinite)),
    );
    fc.assert(
      fc.property(formulas({ numbers, only: ["/", "-#", "abs", "sqr", "max", "<=", "%"] }), (tree) => {
        for (const [row, range] of simd(textOf(tree)).enclose(boxes).entries()) {
          for (const corner of corners[row]) {
            const value = valueAt(tree, { x: corner[0], y: corner[1] });
            if (value === "undefined") expect(range.doubt).toBe(3);
            else if (value !== "unsure") expect(R.misses(range, value)).toBe(false);
          }
        }
      }),
      { numRuns: 150 },
    );
  });

  it("hold the scalar enclosure, and claim no more than it does", () => {
    fc.assert(
      fc.property(formulas({ numbers, only: tightest }).map(textOf), (text) => {
        const ours = simd(text).enclose(boxes);
        const wrong = scalar(text)
          .enclose(boxes)
          .filter(
            ({ lo, hi, doubt }, row) =>
              ours[row].doubt < doubt || !(Number.isNaN(lo) || (ours[row].lo <= lo && hi <= ours[row].hi)),
          );
        expect(wrong).toEqual([]);
      }),
      { numRuns: 200 },
    );
  });

  it("give each row the result that it has alone", () => {
    const points = boxes.map(([x, , y]) => [x, y]);
    fc.assert(
      fc.property(anyFormula, (text) => {
        const f = simd(text);
        expect(boxes.flatMap((input) => f.enclose([input]))).toEqual(f.enclose(boxes));
        expect(points.flatMap((input) => f.evaluate([input]))).toEqual(f.evaluate(points));
      }),
      { numRuns: 150 },
    );
  });

  it("match the scalar interpreter to the bit in merged arithmetic", () => {
    const points = fc.sample(fc.tuple(number, number), 40);
    fc.assert(
      fc.property(
        formulas({ numbers, only: ["sqr", "/", "if"], exponents: ["2"], depth: 4 }).map(textOf),
        (text) => {
          expect(simd(text).evaluate(points)).toEqual(scalar(text).evaluate(points));
        },
      ),
      { numRuns: 300 },
    );
  });
});

describe("exact cases", () => {
  it.each([
    ["x + 1 >= 2", [1], 1],
    ["floor(2*x)", [1.5], 3],
    ["sqrt(x - 1)", [1], 0],
    ["sqrt(x*y - 6)", [2, 3], 0],
    ["x^(y + 1) == 4", [-2, 1], 1],
    ["x^y", [-1, 1000001], -1],
    ["x^y", [-1, -1e300], 1],
    ["(x + y) mod 3", [4, 2], 0],
    ["fac(x*y)", [2, 2], 24],
    ["floor(log10(x))", [1000], 3],
    ["ceil(log2(x))", [1024], 10],
    ["exp(x) == 1", [0], 1],
    ["acos(cos(x))", [0], 0],
    ["cbrt(x) == 3", [27], 1],
    ["hypot(x, y) <= 5", [3, 4], 1],
    ["x^y == 8", [4, 1.5], 1],
    ["x^y == 5559060566555523", [3, 33], 1],
    ["x*y", [0, 5], 0],
    ["sin(x) + log(y)", [0, 1], 0],
    ["if(x > 0, log(x), 7)", [-1], 7],
  ])("%s at %j is %d, as from the scalar rules", (text, point, value) => {
    const [range] = simd(text).enclose([thin(point)]);
    expect(range).toMatchObject({ lo: value, hi: value });
    expect([range]).toEqual(scalar(text).enclose([thin(point)]));
    expect(simd(text).evaluate([[point[0], point[1] ?? 0]])).toEqual([value]);
  });

  it("gives exact powers and logarithms exactly at points", () => {
    const exponents = Array.from({ length: 23 }, (_, n) => n);
    const powers = exponents.map((n) => Number(`1e${n}`));
    expect(simd("x^y").evaluate(exponents.map((n) => [10, n]))).toEqual(powers);
    expect(simd("log10(x)").evaluate(powers.map((power) => [power, 0]))).toEqual(exponents);
    expect(simd("cbrt(x)").evaluate(exponents.map((n) => [n * n * n, 0]))).toEqual(exponents);
  });

  it.each([
    ["sqr(x)", 0, Infinity],
    ["abs(x)*abs(y) + x^4", 0, Infinity],
    ["exp(x)", 0, Infinity],
    ["hypot(x, y)", 0, Infinity],
    ["cosh(x)", 1, Infinity],
    ["expm1(x)", -1, Infinity],
    ["sig(x)", 0, 1],
    ["sin(x)", -1, 1],
    ["cos(x)", -1, 1],
    ["tanh(x)", -1, 1],
  ])("%s stays in [%d, %d]", (text, least, greatest) => {
    const ranges = simd(text).enclose(fc.sample(box, 1000));
    expect(ranges.filter(({ lo, hi }) => lo < least || hi > greatest)).toEqual([]);
  });

  it("encloses the published example within 1.5e-15", () => {
    const [range] = simd("-sin(x*cos(x))^(1/y)").enclose([thin([0.5, 2])]);
    expect(exact.encloses(range, exact.fromDecimal("-0.65180178245227752605966760"))).toBe(true);
    expect(range.hi - range.lo).toBeLessThan(1.5e-15);
  });
});
