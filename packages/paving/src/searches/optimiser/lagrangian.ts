// At feasible points the Lagrangian L = f + Σ λₖ·gₖ is at most f, so its minimum over the domain bounds theirs.

import { compile, compose, type Formula } from "@tightbound/expr-compiler";
import { exactDecimal } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { MAX_ACTIVE, solveNormalEquations } from "./normal-equations.ts";
import type { Problem } from "./problem.ts";
import { Slopes } from "./slopes.ts";

/** A constraint counts as binding if a step of this share of the unknowns' units would reach its border. */
const BINDING_DISTANCE = 1e-7;

/**
 * By row: the multipliers that bring L's gradient at a point nearest to 0. An unknown counts by its distance from the
 * domain's border, where its slope need not vanish. They prove nothing.
 */
export function multipliersAt(problem: Problem, point: FlatBox): Float64Array {
  const { outer, unknowns, rowCount } = problem;
  const local = new Slopes(problem);
  local.update(point);
  const total = (term: (axis: number) => number): number =>
    unknowns.reduce((sum, _, axis) => sum + term(axis), 0);
  const units = unknowns.map((_, axis) => problem.unitAt(axis, point[2 * axis]));
  const weights = Float64Array.from(units, (unit, axis) =>
    Math.min(unit, point[2 * axis] - outer[2 * axis], outer[2 * axis + 1] - point[2 * axis + 1]),
  );
  const rows = Array.from({ length: rowCount - 1 }, (_, k) => k + 1)
    .filter((row) => local.distanceOf(row, point) <= BINDING_DISTANCE)
    .slice(0, MAX_ACTIVE);
  const found = Float64Array.from(rows, (row) =>
    total((axis) => -local.slopeOf(row, axis) * weights[axis] * local.slopeOf(0, axis)),
  );
  solveNormalEquations(problem, local, rows, weights, found);
  const multipliers = new Float64Array(rowCount);
  for (const [k, row] of rows.entries()) multipliers[row] = found[k];
  return multipliers;
}

/** The guess if λ·g ≤ 0 then holds at the feasible points of the box of the last `focus`, and otherwise 0. */
export function soundMultiplier({ wanted }: Problem, row: number, guess: number): number {
  return wanted[2 * row + (guess > 0 ? 1 : 0)] === 0 && Number.isFinite(guess) ? guess : 0;
}

/** L on the whole domain, given a guess at each row's multiplier. It has a value at every feasible point. */
export function lagrangianOf(problem: Problem, guesses: Float64Array): Formula {
  const rows = Array.from(guesses, (_, row) => `g${row}`);
  const isFeasible = problem.focus(problem.outer.slice());
  const terms = rows.flatMap((name, row) => {
    const multiplier = row > 0 && isFeasible ? soundMultiplier(problem, row, guesses[row]) : 0;
    return multiplier === 0 ? [] : `(${exactDecimal(multiplier)})*${name}`;
  });
  const sum = compose(compile([rows[0], ...terms].join(" + "), { variables: rows }), problem.rows);
  return compile(sum, { variables: problem.variables });
}
