// No lower bound may pass a feasible value, and no point may be infeasible, by exact fractions.

import { interval } from "@tightbound/interval";
import fc from "fast-check";
import { expect, it } from "vitest";
import { exactValue, rationalFormulas, textOf } from "../../../../tooling/testing/formulas/index.ts";
import * as Q from "../../../../tooling/testing/rational.ts";
import { minimize } from "../../src/index.ts";

const eighths = (min, max) => fc.integer({ min, max }).map((k) => k / 8);
const NAMES = ["x", "y", "z"];

const monomial = fc.tuple(eighths(-24, 24), fc.array(fc.nat(2), { minLength: 1, maxLength: 4 }));
const polynomial = fc.array(monomial, { minLength: 1, maxLength: 5 });
const written = (terms) =>
  terms.map(([factor, axes]) => [`(${factor})`, ...axes.map((axis) => NAMES[axis])].join("*")).join("+");
// Exact, since all numbers are small multiples of ⅛.
const valueAt = (terms, point) =>
  terms.reduce(
    (sum, [factor, axes]) => sum + axes.reduce((product, axis) => product * point[axis], factor),
    0,
  );

const coordinate = fc.record({
  at: fc.integer({ min: -20, max: 20 }),
  below: fc.constantFrom(0, 3, 17),
  above: fc.constantFrom(0, 5, 21),
});

it("never loses a minimum that is planted under constraints", () => {
  const constraint = fc.tuple(polynomial, fc.constantFrom("<=", ">=", "="), eighths(0, 16));
  let completed = 0;
  fc.assert(
    fc.property(
      fc.tuple(coordinate, coordinate, coordinate),
      fc.array(constraint, { maxLength: 3 }),
      polynomial,
      (sides, constraints, wave) => {
        const point = sides.map(({ at }) => at / 8);
        const shifted = (terms) => `(${written(terms)} - (${valueAt(terms, point)}))`;
        // Each term is 0 at the point and not negative at any feasible one, so the minimum is exactly 0.1.
        const terms = constraints.map(
          ([g, operator, weight]) => `${operator === "<=" ? -weight : weight}*${shifted(g)}`,
        );
        const bowl = NAMES.map(
          (name, axis) => `${name}^2 - (${2 * point[axis]})*${name} + ${point[axis] ** 2}`,
        );
        const objective = ["0.1", `1 - cos${shifted(wave)}`, ...bowl, ...terms].join(" + ");
        const domain = Object.fromEntries(
          sides.map(({ at, below, above }, axis) => [
            NAMES[axis],
            interval((at - below) / 8, (at + above) / 8),
          ]),
        );
        const subjectTo = constraints.map(([g, operator]) => `${shifted(g)} ${operator} 0`);
        const { status, minimum } = minimize(objective, domain, { subjectTo, maxSteps: 150 });
        expect(Q.encloses(minimum, Q.fromDecimal("0.1"))).toBe(true);
        if (status === "complete") completed++;
      },
    ),
    { numRuns: 120 },
  );
  expect(completed).toBeGreaterThan(90);
});

it("stays below every feasible grid point of a random polynomial problem", () => {
  const grid = Array.from({ length: 9 }, (_, k) => k / 2 - 2);
  const points = grid.flatMap((x) => grid.flatMap((y) => grid.map((z) => [x, y, z])));
  fc.assert(
    fc.property(
      polynomial,
      fc.array(fc.tuple(polynomial, eighths(-8, 16)), { maxLength: 3 }),
      (f, limits) => {
        const subjectTo = limits.map(([g, most]) => `${written(g)} <= ${most}`);
        const { minimum } = minimize(
          written(f),
          { x: "[-2,2]", y: "[-2,2]", z: "[-2,2]" },
          { subjectTo, maxSteps: 100 },
        );
        const feasible = points.filter((point) => limits.every(([g, most]) => valueAt(g, point) <= most));
        expect(minimum.lo).toBeLessThanOrEqual(Math.min(...feasible.map((point) => valueAt(f, point))));
      },
    ),
    { numRuns: 120 },
  );
});

/** The one number of a side, or else its fraction with the least denominator, from the continued fraction. */
function simplestIn({ lo, hi }) {
  const between = (a, b) => {
    const whole = Q.ratio(a.num / a.den - (a.num % a.den < 0n ? 1n : 0n));
    const next = Q.add(whole, Q.ratio(1n));
    if (Q.compare(whole, a) === 0) return whole;
    if (Q.compare(next, b) <= 0) return next;
    const inverse = (x) => Q.div(Q.ratio(1n), x);
    return Q.add(whole, inverse(between(inverse(Q.sub(b, whole)), inverse(Q.sub(a, whole)))));
  };
  return lo === hi ? lo : between(Q.fromDouble(lo), Q.fromDouble(hi));
}

it("is true of formulas with kinks, jumps and poles", () => {
  const grid = Array.from({ length: 9 }, (_, k) => (k - 3) / 2);
  let proved = 0;
  fc.assert(
    fc.property(rationalFormulas, rationalFormulas, fc.constantFrom("<=", "<", "!="), (f, g, operator) => {
      const feasibleValue = (point) => {
        const side = exactValue(g, point);
        const order = side && Q.compare(side, 1);
        return side && { "<=": order <= 0, "<": order < 0, "!=": order !== 0 }[operator]
          ? exactValue(f, point)
          : undefined;
      };
      const domain = { x: "[-1.5, 2.5]", y: "[-1.5, 2.5]" };
      const { minimum, box } = minimize(textOf(f), domain, {
        subjectTo: `(${textOf(g)}) ${operator} 1`,
        maxSteps: 60,
      });
      const values = grid.flatMap((x) => grid.map((y) => feasibleValue([x, y]))).filter(Boolean);
      for (const value of values) expect(Q.encloses({ lo: minimum.lo, hi: Infinity }, value)).toBe(true);
      if (box === undefined) return;
      proved++;
      // A comparison can hide an equation, whose root need not be a double.
      expect(Q.encloses(minimum, feasibleValue([box.x, box.y].map(simplestIn)))).toBe(true);
    }),
    { numRuns: 250 },
  );
  expect(proved).toBeGreaterThan(80);
});
