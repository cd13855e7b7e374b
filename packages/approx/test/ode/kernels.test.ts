import fc from "fast-check";
import { expect, test } from "vitest";
import {
  abs,
  add,
  compare,
  div,
  encloses,
  fromDouble,
  mul,
  sub,
} from "../../../../tooling/testing/rational.ts";
import { Doubleton } from "../../src/ode/verified/doubleton.ts";
import { widenToHold } from "../../src/ode/verified/join.ts";
import { newColumn, Polynomials } from "../../src/ode/verified/polynomials.ts";

const number = fc.oneof(
  fc.integer({ min: -3000, max: 3000 }).map((n) => n / 997),
  fc.double({ min: -1e3, max: 1e3, noNaN: true }),
);
const numbers = (length) => fc.array(number, { minLength: length, maxLength: length });

test("Horner's rule holds the exact value", () => {
  fc.assert(
    fc.property(numbers(7), number, (coefficients, s) => {
      const polynomial = new Polynomials(1, 6);
      polynomial.lo.set(coefficients);
      polynomial.hi.set(coefficients);
      const out = newColumn(1);
      polynomial.enclose(6, s, s, out);
      const exact = coefficients.map(fromDouble).reduceRight((sum, c) => add(mul(sum, fromDouble(s)), c));
      expect(encloses({ lo: out.lo[0], hi: out.hi[0] }, exact)).toBe(true);
    }),
  );
});

test("a set that changes its basis keeps its exact corners", () => {
  fc.assert(
    fc.property(numbers(4), numbers(2), fc.boolean(), (matrix, sizes, isFlipped) => {
      const radii = sizes.map(Math.abs);
      const set = new Doubleton(2, []);
      set.radii.set(radii);
      expect(set.advance(newColumn(2), { mid: Float64Array.from(matrix), rad: new Float64Array(4) })).toBe(
        true,
      );
      const [u, v] = [radii[0], isFlipped ? -radii[1] : radii[1]].map(fromDouble);
      const [x, y] = [0, 2].map((row) =>
        add(mul(fromDouble(matrix[row]), u), mul(fromDouble(matrix[row + 1]), v)),
      );
      // Cramer's rule gives the corner's exact coordinates in the new basis.
      const [a, b, c, d] = Array.from(set.frame, fromDouble);
      const determinant = sub(mul(a, d), mul(b, c));
      for (const [axis, numerator] of [sub(mul(x, d), mul(b, y)), sub(mul(a, y), mul(x, c))].entries())
        expect(compare(abs(div(numerator, determinant)), set.radii[axis])).toBeLessThanOrEqual(0);
    }),
  );
});

test.each([1, -1])("records with different times are joined, in direction %i", (direction) => {
  const record = (times, gates, slices) => ({
    times: times.map((time) => direction * time),
    gates: [{ lo: gates.map((x) => -x), hi: gates }],
    slices: [{ lo: slices.map((x) => -x), hi: slices }],
  });
  const target = record([0, 1, 2, 4, 5], [0, 0, 0, 0, 0], [0, 0, 0, 0]);
  widenToHold(target, record([0, 3, 4, 6], [1, 2, 3, 4], [10, 30, 20]), direction);
  expect(target).toEqual(record([0, 1, 2, 4, 5], [1, 10, 10, 3, 20], [10, 10, 30, 20]));
});
