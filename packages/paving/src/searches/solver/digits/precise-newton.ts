// The interval Newton operator at any precision.
//
// Let J hold all slopes of f on the box X, and let c be in X. A zero x in X solves A·(x − c) = −f(c) for some A in J.
// So if N − c holds the solutions of all those systems, N holds every zero in X. If N lies in X too, there is such a
// zero, by Brouwer's theorem (Neumaier, Interval Methods for Systems of Equations, theorem 5.1.7).

import {
  enclosePrecise,
  type Formula,
  type PreciseValueOrRange,
  type SparseJacobian,
  sparseJacobian,
} from "@tightbound/expr-compiler";
import {
  isCommonInterval,
  isMember,
  mid,
  type PreciseInterval,
  sub,
  toPrecise,
} from "@tightbound/interval/precise";
import { eliminate, type LinearEquation } from "./elimination.ts";

export interface NewtonTask {
  /** The outputs that are 0. There may be more than the axes. */
  readonly rows: readonly number[];
  /** The variables that move. */
  readonly axes: readonly number[];
  /** Of all variables. Those of the axes are ignored. */
  readonly values: readonly PreciseValueOrRange[];
}

export interface NewtonImage {
  /** One for each of the task's axes. */
  readonly sides: readonly PreciseInterval[];
  /** The rows that it speaks of. */
  readonly rows: readonly number[];
}

export class PreciseNewton {
  readonly #formula: Formula<readonly string[]>;
  /** By list of axes. */
  readonly #jacobians = new Map<string, SparseJacobian>();

  constructor(formula: Formula<readonly string[]>) {
    this.#formula = formula;
  }

  /** Undefined if the slopes are not proved to be regular. */
  *image(
    { rows, axes, values }: NewtonTask,
    sides: readonly PreciseInterval[],
    precision: number,
  ): Generator<void, NewtonImage | undefined> {
    if (axes.length === 0) return { sides, rows: [] };
    const at = (moving: readonly PreciseInterval[]): PreciseValueOrRange[] => {
      const all = [...values];
      for (const [k, axis] of axes.entries()) all[axis] = moving[k];
      return all;
    };
    // From any other centre, a root that is far smaller than its side would be lost in the rounding.
    const centre = sides.map((side) => toPrecise(isMember(0, side) ? 0 : mid(side, precision)));
    const residuals = enclosePrecise(this.#formula, at(centre), { precision });
    yield;
    const jacobian = this.#jacobianBy(axes);
    const slopes = enclosePrecise(jacobian.values, at(sides), { precision });
    yield;
    const equations = new Map<number, LinearEquation>();
    for (const row of rows) {
      const { defined, enclosure: value } = residuals[row];
      if (defined && isCommonInterval(value)) equations.set(row, { row, coefficients: new Map(), value });
    }
    // An entry that is defined holds all slopes, and shows its row to be continuous.
    for (const [entry, { defined, enclosure }] of slopes.entries()) {
      const row = jacobian.rows[entry];
      if (!defined || !isCommonInterval(enclosure)) equations.delete(row);
      equations.get(row)?.coefficients.set(jacobian.columns[entry], enclosure);
    }
    const steps = yield* eliminate([...equations.values()], axes.length, precision);
    return (
      steps && { sides: steps.solution.map((step, k) => sub(centre[k], step, precision)), rows: steps.rows }
    );
  }

  #jacobianBy(axes: readonly number[]): SparseJacobian {
    const names = axes.map((axis) => this.#formula.variables[axis]);
    const jacobian = this.#jacobians.get(axes.join()) ?? sparseJacobian(this.#formula, names);
    this.#jacobians.set(axes.join(), jacobian);
    return jacobian;
  }
}
