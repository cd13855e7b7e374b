// At feasible points the Lagrangian L = f + Σ λₖ·gₖ is at most f, so its minimum over the domain bounds theirs.

import { compile, compose, type Formula } from "@tightbound/expr-compiler";
import { exactDecimal } from "@tightbound/interval/internal";
import type { Problem } from "./problem.ts";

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
