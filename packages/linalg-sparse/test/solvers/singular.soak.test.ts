// The dense and sparse solvers agree on what is singular, and scaling has no part in it.
import * as dense from "@tightbound/linalg-dense";
import fc from "fast-check";
import { expect, test } from "vitest";
import { abs, compare, fromDouble, mul, sub } from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import * as sparse from "../../src/index.ts";
import { exactSolve } from "./systems.ts";

const table = (n, entry) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
const ones = (a) => a.map(() => 1);
const verdicts = (a) =>
  [dense.solve(a, ones(a)), dense.lu(a), sparse.solve(a, ones(a)), sparse.lu(a)].map(
    ({ singular }) => singular,
  );
const list = (n, item) => fc.array(fc.noBias(item), { minLength: n, maxLength: n });
const digit = fc.integer({ min: -9, max: 9 });
const powers = (n) =>
  fc.constantFrom(0, 300).chain((most) => list(2 * n, fc.integer({ min: -most, max: most })));
const scaled = (a, exponents) =>
  table(a.length, (i, j) => a[i][j] * 2 ** (exponents[i] + exponents[a.length + j]));
const inputs = fc
  .integer({ min: 2, max: 8 })
  .chain((n) => fc.tuple(list(n, list(n, digit)), list(n, list(n, digit)), powers(n)));

test("an exactly singular matrix is singular for both, real or complex", () => {
  const property = fc.property(inputs, fc.boolean(), ([left, right, exponents], isComplex) => {
    const product = table(left.length, (i, j) =>
      left[i].reduce((sum, x, k) => (k ? sum + x * right[k][j] : 0), 0),
    );
    const a = scaled(product, exponents).map((row, i) =>
      row.map((re) => (isComplex ? { re, im: i * re } : re)),
    );
    expect(verdicts(a)).toEqual([true, true, true, true]);
  });
  fc.assert(property, runs(600));
});

test("a matrix whose diagonal dominates is regular for both, however its rows and columns are scaled", () => {
  const property = fc.property(inputs, ([values, holes, exponents]) => {
    const a = table(values.length, (i, j) => (i === j ? 80 : holes[i][j] < 3 ? 0 : values[i][j]));
    expect(verdicts(scaled(a, exponents))).toEqual([false, false, false, false]);
  });
  fc.assert(property, runs(200));
});

test.each([1.9, 2, 2.9])(
  "a bidiagonal matrix whose inverse grows like %d to the power n is solved by both",
  (growth) => {
    const a = table(70, (i, j) => (i === j ? 1 : j === i + 1 ? -growth : 0));
    const expected = (growth ** 70 - 1) / (growth - 1);
    for (const { solve } of [dense, sparse]) expect(solve(a, ones(a)).x.get(0) / expected).toBeCloseTo(1, 12);
  },
);

test("both still solve with a condition number just below 2⁵², and neither does above it", () => {
  const hilbert = (n) => table(n, (i, j) => 1 / (i + j + 1));
  const nearlyEqualRows = (gap) => [
    [1, 1],
    [1, 1 + gap],
  ];
  for (const a of [hilbert(11), nearlyEqualRows(2 ** -49)]) {
    const [exact] = exactSolve(a, ones(a));
    for (const { solve } of [dense, sparse]) {
      const error = abs(sub(fromDouble(solve(a, ones(a)).x.get(0)), exact));
      expect(compare(error, mul(abs(exact), fromDouble(0.1)))).toBe(-1);
    }
  }
  const tenths = table(3, (i, j) => (3 * i + j + 1) / 10);
  for (const a of [hilbert(13), nearlyEqualRows(2 ** -52), tenths])
    expect(verdicts(a)).toEqual([true, true, true, true]);
});
