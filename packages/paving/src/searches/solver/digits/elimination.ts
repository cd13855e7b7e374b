// Sparse Gaussian elimination in intervals of any precision.

import {
  div,
  mig,
  mul,
  type PreciseInterval,
  strictPrecedes,
  sub,
  toPrecise,
} from "@tightbound/interval/precise";

/** The sum of each coefficient times the unknown of its column is `value`. */
export interface LinearEquation {
  /** What the caller knows it by. */
  readonly row: number;
  readonly coefficients: Map<number, PreciseInterval>;
  value: PreciseInterval;
}

export interface Eliminated {
  readonly solution: readonly PreciseInterval[];
  /** The equations that gave it, one for each unknown. */
  readonly rows: readonly number[];
}

/** The equation whose coefficient lies furthest from 0, if any is apart from it. */
function pivotAmong(equations: readonly LinearEquation[], column: number): LinearEquation | undefined {
  let best: LinearEquation | undefined;
  let greatest = mig(0);
  for (const equation of equations) {
    const size = mig(equation.coefficients.get(column) as PreciseInterval);
    if (strictPrecedes(greatest, size)) [best, greatest] = [equation, size];
  }
  return best;
}

/**
 * Every step encloses the same step on any numbers from the intervals, and no pivot holds 0. So for each choice of
 * numbers the chosen equations are regular, and their solution is enclosed. It uses the equations up, and pauses
 * after each that it changes. Undefined if some unknown has no pivot.
 */
export function* eliminate(
  equations: readonly LinearEquation[],
  size: number,
  precision: number,
): Generator<void, Eliminated | undefined> {
  const zero = toPrecise(0);
  const left = new Set(equations);
  const pivots: LinearEquation[] = [];
  for (let column = 0; column < size; column++) {
    const involved = [...left].filter(({ coefficients }) => coefficients.has(column));
    const pivot = pivotAmong(involved, column);
    if (pivot === undefined) return undefined;
    left.delete(pivot);
    pivots.push(pivot);
    const diagonal = pivot.coefficients.get(column) as PreciseInterval;
    for (const equation of involved) {
      if (equation === pivot) continue;
      const { coefficients } = equation;
      const factor = div(coefficients.get(column) as PreciseInterval, diagonal, precision);
      const reduced = (own: PreciseInterval, other: PreciseInterval): PreciseInterval =>
        sub(own, mul(factor, other, precision), precision);
      coefficients.delete(column);
      for (const [at, coefficient] of pivot.coefficients)
        if (at !== column) coefficients.set(at, reduced(coefficients.get(at) ?? zero, coefficient));
      equation.value = reduced(equation.value, pivot.value);
      yield;
    }
  }
  const solution = new Array<PreciseInterval>(size);
  for (let column = size - 1; column >= 0; column--) {
    let { coefficients, value } = pivots[column];
    for (const [at, coefficient] of coefficients)
      if (at !== column) value = sub(value, mul(coefficient, solution[at], precision), precision);
    solution[column] = div(value, coefficients.get(column) as PreciseInterval, precision);
    yield;
  }
  return { solution, rows: pivots.map(({ row }) => row) };
}
