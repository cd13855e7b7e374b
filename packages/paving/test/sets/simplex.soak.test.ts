// The bounds that the simplex method proves, against linear programs that are solved in exact fractions.

import fc from "fast-check";
import { expect, it } from "vitest";
import { historyOf } from "../../../../tooling/testing/history.ts";
import { add, compare, div, fromDouble, mul, reduce, sub } from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { Polytope } from "../../src/sets/relaxation/polytope.ts";
import { dot } from "../geometry/exact.ts";

const AXES = [0, 1, 2];
const ROWS = 4;

function determinant([a, b, c]) {
  const minor = (i, j) => sub(mul(b[i], c[j]), mul(b[j], c[i]));
  return add(sub(mul(a[0], minor(1, 2)), mul(a[1], minor(0, 2))), mul(a[2], minor(0, 1)));
}

/** All feasible points where three planes meet, by Cramer's rule. */
function verticesOf(constraints) {
  const exact = constraints.map(({ normal, sides }) => ({
    normal: normal.map(fromDouble),
    levels: [...new Set(sides)].filter(Number.isFinite).map(fromDouble),
    holds: (value) => compare(value, sides[0]) >= 0 && compare(value, sides[1]) <= 0,
  }));
  const vertices = [];
  for (const [i, a] of exact.entries())
    for (const [j, b] of exact.slice(0, i).entries())
      for (const c of exact.slice(0, j)) {
        const normals = [a.normal, b.normal, c.normal];
        const whole = determinant(normals);
        if (whole.num === 0n) continue;
        for (const levels of a.levels.flatMap((p) =>
          b.levels.flatMap((q) => c.levels.map((r) => [p, q, r])),
        )) {
          const point = AXES.map((axis) =>
            div(determinant(normals.map((row, k) => row.with(axis, levels[k]))), whole),
          );
          if (exact.every(({ normal, holds }) => holds(dot(normal, point)))) vertices.push(point.map(reduce));
        }
      }
  return vertices;
}

const small = fc.integer({ min: -4, max: 4 });
const three = (item) => fc.tuple(item, item, item);
const program = fc.record({
  box: three(fc.tuple(small, fc.constantFrom(0, 1, 5, 8, 8))),
  rows: fc.array(
    fc.record({
      normal: three(small),
      level: small,
      slack: fc.constantFrom(
        [0, 0],
        [3, 3],
        [0, Infinity],
        [Infinity, 0],
        [Infinity, 6],
        [Infinity, Infinity],
      ),
    }),
    { minLength: ROWS, maxLength: ROWS },
  ),
  // Tenths make every sum round, and the extremes underflow and overflow.
  unit: fc.constantFrom(1, 1, 1, 0.1, 0.1, 1e-9, 1e12, 1e-160, 1e153),
});

/** Rows are laid about the middle of the box, so that many programs are feasible. */
function constraintsOf({ box, rows, unit }) {
  const middle = box.map(([lo, width]) => lo + (width >> 1));
  return [
    ...box.map(([lo, width], axis) => ({
      normal: AXES.map((other) => +(other === axis)),
      sides: [lo * unit, (lo + width) * unit],
    })),
    ...rows.map(({ normal, level, slack }) => {
      const at = level + normal.reduce((sum, entry, axis) => sum + entry * middle[axis], 0);
      return {
        normal: normal.map((entry) => entry * unit),
        sides: [at - slack[0], at + slack[1]].map((x) => x * unit * unit),
      };
    }),
  ];
}

it("proves the exact bounds, up to rounding, whatever programs came before", () => {
  const property = fc.property(historyOf(program), (history) => {
    const polytope = new Polytope(AXES.length, Array(ROWS).fill(AXES), AXES);
    for (const each of history) {
      const constraints = constraintsOf(each);
      const vertices = verticesOf(constraints);
      polytope.box.set(constraints.slice(0, 3).flatMap(({ sides }) => sides));
      for (const [row, { normal, sides }] of constraints.slice(3).entries()) {
        polytope.values.set(normal, 3 * row);
        polytope.setSides(row, ...sides);
      }
      polytope.load();
      const canMove = each.box[0][1] > 0;
      const least = polytope.minimise(0);
      const isAlive = least < Infinity && polytope.contract(Infinity);
      if (vertices.length > 0) expect(isAlive).toBe(true);
      for (const vertex of vertices)
        for (const axis of AXES) {
          expect(compare(vertex[axis], polytope.box[2 * axis])).toBeGreaterThanOrEqual(0);
          expect(compare(vertex[axis], polytope.box[2 * axis + 1])).toBeLessThanOrEqual(0);
        }
      if (each.unit !== 1) continue;
      if (vertices.length === 0) expect(least).toBe(Infinity);
      else if (canMove) expect(vertices.some(([x]) => compare(x, least + 1e-7) <= 0)).toBe(true);
    }
  });
  fc.assert(property, runs(20));
});
