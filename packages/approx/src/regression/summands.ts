// One row's term in the sum of squares and in its derivatives by the parameters.

import {
  compile,
  concatenate,
  createTaylorSeries,
  type Formula,
  gradient,
  hessian,
  substitute,
  type TaylorSeries,
} from "@tightbound/expr-compiler";
import { type Interval, interval, mul, sub } from "@tightbound/interval";
import type { Problem } from "./problem.ts";

export interface Summand {
  readonly formula: Formula<string[]>;
  /**
   * The same entries from Taylor coefficients, for a row where the formula is not proved defined. Those see that
   * (x/b)^c is constant where x = 0, whereas its symbolic derivative has an infinite slope there.
   */
  rescue(box: readonly Interval[], row: number): Interval[] | undefined;
}

export interface Summands {
  /** The gradient, and then the square itself. */
  readonly slopes: Summand;
  /** The Hessian, by rows. Where it is defined, the square has no kink or jump. */
  readonly curvatures: Summand;
}

export function summandsOf({ parameters, variables, residual, columns }: Problem): Summands {
  const square = substitute(compile("r^2"), { r: residual }, { variables });
  let series: TaylorSeries | undefined;

  /** Coefficients 0 to 2 along the sum of some axes. Coefficient 2 along v is ½·vᵀ·H·v. */
  function along(box: readonly Interval[], row: number, axes: readonly number[]): Interval[] | undefined {
    series ??= createTaylorSeries(square, { order: 2, constants: variables.slice(parameters.length) });
    const { lo, hi, inputs, outputs } = series;
    for (const [v, side] of [
      ...box,
      ...columns.map((column) => interval(column.lo[row], column.hi[row])),
    ].entries()) {
      const speed = axes.includes(v) ? 1 : 0;
      lo.set([side.lo, speed], inputs[v]);
      hi.set([side.hi, speed], inputs[v]);
    }
    for (const k of [0, 1, 2]) series.compute(k);
    return series.isSmooth()
      ? [0, 1, 2].map((k) => interval(lo[outputs[0] + k], hi[outputs[0] + k]))
      : undefined;
  }

  /** Smoothness does not depend on the direction, so one look settles it for all. */
  const ifSmooth =
    (entries: (expand: (...axes: number[]) => Interval[]) => Interval[]): Summand["rescue"] =>
    (box, row) =>
      along(box, row, []) && entries((...axes) => along(box, row, axes) as Interval[]);

  return {
    slopes: {
      formula: concatenate([gradient(square, parameters), square], { variables }),
      rescue: ifSmooth((expand) => [...parameters.map((_, j) => expand(j)[1]), expand()[0]]),
    },
    curvatures: {
      formula: concatenate([hessian(square, parameters)], { variables }),
      rescue: ifSmooth((expand) => {
        const halves = parameters.map((_, j) => expand(j)[2]);
        return halves.flatMap((half, j) =>
          halves.map((other, k) => (j === k ? mul(2, half) : sub(sub(expand(j, k)[2], half), other))),
        );
      }),
    },
  };
}
