// Small linear and quadratic programs with degenerate constraints, against an exact enumeration of their faces.

import fc from "fast-check";
import { expect, it } from "vitest";
import {
  add,
  compare,
  div,
  encloses,
  fromDecimal,
  mul,
  neg,
  ratio,
  reduce,
  sub,
} from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { minimize } from "../../src/index.ts";
import { ExactModel } from "../../src/searches/optimiser/exact/model.ts";
import { QuadraticProgram } from "../../src/searches/optimiser/exact/quadratic-program.ts";
import { Problem } from "../../src/searches/optimiser/problem.ts";

const NAMES = ["x", "y", "z"];
const ZERO = ratio(0n);
const oneOf = (...choices) => fc.noBias(fc.constantFrom(...choices));
const decimal = (...texts) => oneOf(...texts.map(fromDecimal));
const triple = (item) => fc.tuple(item, item, item);
const coefficient = decimal("0", "0", "1", "1", "-1", "0.3", "-0.7", "2.1");
const text = ({ num, den }) => `(${num}/${den})`;
const dot = (a, b) => reduce(a.reduce((sum, each, k) => add(sum, mul(each, b[k])), ZERO));
const linear = (a) => a.map((each, k) => `${text(each)}*${NAMES[k]}`).join(" + ");

/** The one solution of a square system, whose last column is its right side. */
function solved(matrix) {
  let rows = matrix;
  for (let k = 0; k < rows.length; k++) {
    const at = rows.findIndex((row, i) => i >= k && row[k].num !== 0n);
    if (at < 0) return undefined;
    const pivot = rows[at].map((each) => reduce(div(each, rows[at][k])));
    rows = rows.with(at, rows[k]).with(k, pivot);
    rows = rows.map((row, i) =>
      i === k || row[k].num === 0n ? row : row.map((each, j) => reduce(sub(each, mul(row[k], pivot[j])))),
    );
  }
  return rows.map((row) => row.at(-1));
}

function subsets(items, most) {
  return [
    [],
    ...(most === 0
      ? []
      : items.flatMap((item, k) => subsets(items.slice(k + 1), most - 1).map((rest) => [item, ...rest]))),
  ];
}

/** A quadratic is least on a polytope at a point that is the only stationary one of its face. */
function exactMinimum({ planes, hessian, costs, isComplementary, lows }) {
  const values = [];
  for (const active of subsets(planes, 3)) {
    const point = solved([
      ...costs.map((cost, i) => [...hessian[i], ...active.map(({ a }) => a[i]), neg(cost)]),
      ...active.map(({ a, b }) => [...a, ...active.map(() => ZERO), b]),
    ])?.slice(0, 3);
    const holds = ({ a, b, operator }) =>
      ({ "=": [0], "<=": [-1, 0], ">=": [0, 1] })[operator].includes(compare(dot(a, point), b));
    if (
      !point ||
      !planes.every(holds) ||
      (isComplementary && [0, 1].every((k) => compare(point[k], lows[k]) !== 0))
    )
      continue;
    const value = add(
      dot(costs, point),
      div(
        dot(
          point,
          hessian.map((row) => dot(row, point)),
        ),
        ratio(2n),
      ),
    );
    values.push(value);
  }
  return values.sort(compare)[0];
}

/** Most rows pass through one point, which often lies on the ends of the ranges. Some miss it by less than a rounding. */
const programs = fc
  .record({
    lows: triple(decimal("0", "0.1", "-0.3")),
    offsets: triple(decimal("0", "0", "0.2", "1.1")),
    rows: fc.array(
      fc.record({
        a: triple(coefficient),
        operator: oneOf("=", "<=", ">="),
        miss: decimal("0", "0", "0", "0", "0", "0.1", "1e-25", "-1e-25"),
        isSum: oneOf(false, false, true),
      }),
      { minLength: 1, maxLength: 4 },
    ),
    costs: triple(coefficient),
    squares: fc.array(fc.tuple(decimal("1", "1", "0.1", "-1"), triple(coefficient)), { maxLength: 2 }),
  })
  .map(({ lows, offsets, rows, costs, squares }) => {
    const planted = lows.map((low, k) => add(low, offsets[k]));
    const highs = lows.map((low) => add(low, fromDecimal("1.1")));
    const stated = rows.map(({ a, operator, miss, isSum }, k) => {
      const row =
        isSum && k > 0
          ? NAMES.map((_, j) =>
              rows
                .slice(0, k)
                .map((each) => each.a[j])
                .reduce(add),
            )
          : a;
      return { a: row, operator, b: add(dot(row, planted), miss) };
    });
    const bounds = NAMES.flatMap((_, k) => {
      const a = NAMES.map((_, j) => ratio(BigInt(j === k)));
      return [
        { a, operator: ">=", b: lows[k] },
        { a, operator: "<=", b: highs[k] },
      ];
    });
    return {
      objective: [linear(costs), ...squares.map(([weight, a]) => `${text(weight)}*(${linear(a)})^2/2`)].join(
        " + ",
      ),
      domain: Object.fromEntries(NAMES.map((name, k) => [name, `[${text(lows[k])}, ${text(highs[k])}]`])),
      subjectTo: stated.map(({ a, operator, b }) => `${linear(a)} ${operator} ${text(b)}`),
      planes: [...stated, ...bounds],
      hessian: NAMES.map((_, i) =>
        NAMES.map((_, j) =>
          squares.reduce((sum, [weight, a]) => add(sum, mul(weight, mul(a[i], a[j]))), ZERO),
        ),
      ),
      costs,
      lows,
    };
  });

/** Nonlinear equations in a further unknown. The first ones can always be solved, and the last never. */
const BENDS = [[], [], ["w^3 + w = x + y"], ["w^3 + w = x + y", "0.3*(w^3 + w - x) = 0.3*y"]];
const BROKEN_BEND = ["w^3 + w = x + y", "0.3*(w^3 + w - x) = 0.3*y + 1e-25"];

function share(property, count) {
  const parameters = runs(count);
  let useful = 0;
  fc.assert(
    property(() => useful++),
    parameters,
  );
  return useful / parameters.numRuns;
}

it("encloses the minimum, and finds no feasible point where there is none", () => {
  const property = (count) =>
    fc.property(
      programs,
      oneOf(false, false, true),
      oneOf(...BENDS, BROKEN_BEND),
      (program, isComplementary, bend) => {
        const { objective, domain, lows } = program;
        const pair = isComplementary ? [`(x - ${text(lows[0])})*(y - ${text(lows[1])}) = 0`] : [];
        const subjectTo = [...program.subjectTo, ...pair, ...bend];
        const { minimum, status } = minimize(objective, domain, { subjectTo, maxSteps: 15 });
        const least = bend === BROKEN_BEND ? undefined : exactMinimum({ ...program, isComplementary });
        if (least === undefined) expect(minimum.lo <= minimum.hi && minimum.hi < Infinity).toBe(false);
        else expect(encloses(minimum, least)).toBe(true);
        if (least !== undefined && status === "complete") count();
      },
    );
  expect(share(property, 50)).toBeGreaterThan(0.15);
});

it("solves a convex program exactly, and gives no false bound on any other", () => {
  const property = (count) =>
    fc.property(programs, (program) => {
      const problem = new Problem(program.objective, program.domain, { subjectTo: program.subjectTo }, 1);
      if (!problem.focus(problem.outer.slice())) return;
      const solver = QuadraticProgram.of(new ExactModel(problem));
      while (solver.step());
      if (solver.outcome === undefined) return;
      const { lower } = solver.outcome;
      const least = exactMinimum(program);
      if (least === undefined) expect(lower).toBe(Infinity);
      else expect(encloses({ lo: lower, hi: lower + 1e-15 * Math.abs(lower) }, least)).toBe(true);
      count();
    });
  expect(share(property, 50)).toBeGreaterThan(0.3);
});

it.each(["y^2 - x^2", "x*y", "x^2 + 3*x*y + y^2"])("takes the saddle of %s for no minimum", (objective) => {
  const problem = new Problem(objective, { x: "[-1, 2]", y: "[-1, 2]" }, { subjectTo: "x + y <= 3" }, 1);
  problem.focus(problem.outer.slice());
  const solver = QuadraticProgram.of(new ExactModel(problem));
  while (solver.step());
  expect(solver.outcome).toBeUndefined();
});
