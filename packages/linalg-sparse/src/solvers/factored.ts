// Real and complex matrices, scaled and factored: what the public direct solvers share.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { findRegular, showsRegular, type Trial } from "@tightbound/linalg-dense/internal";
import { accurateResidual } from "./accurate-residual.ts";
import { type CholeskyFactor, factorCholesky } from "./cholesky-factor.ts";
import {
  addProduct,
  type Columns,
  copyParts,
  type Factor,
  largestSize,
  type Parts,
  residualOf,
  sizeAt,
  zeroParts,
} from "./columns.ts";
import { estimateCondition } from "./condition.ts";
import { factorLU, LARGEST_PIVOTS, type LUFactor, SPARSE_PIVOTS, type Thresholds } from "./lu-factor.ts";
import { symmetricOrder } from "./ordering.ts";
import {
  diagonalScaling,
  normalisingShift,
  quickScaling,
  type Scaling,
  scaledColumns,
  scaledParts,
  thoroughScaling,
} from "./scaling.ts";
import { blockForm, interleaved, negated, separated } from "./structure.ts";
import { analyse } from "./supernodes.ts";

/** A factor of `scaled`, which is the matrix after `scaling`. */
export interface Factored<F extends Factor = Factor> {
  readonly scaling: Scaling;
  readonly scaled: Columns;
  readonly factor: F;
}

/** The scalings and pivot rules for LU, from the cheapest to the most robust. */
export const LU_STRATEGIES: readonly (readonly [(a: Columns) => Scaling, Thresholds])[] = [
  [quickScaling, SPARSE_PIVOTS],
  [thoroughScaling, LARGEST_PIVOTS],
];

/** Solves complex systems with a factor of their real form. */
function onPairs(real: CholeskyFactor): Factor {
  const solve = (x: Parts): void => {
    const pairs = interleaved(x.re, x.im);
    real.solve({ re: pairs });
    const [re, im] = separated(pairs);
    x.re.set(re);
    x.im?.set(im);
  };
  return { work: real.work, solve, solveAdjoint: solve };
}

/**
 * Factors a Hermitian matrix, or returns the index of a pivot that is not positive. The factor of a real form is
 * the real form of the complex factor, so one set of kernels serves both: `real` is the factor that they computed.
 */
export function factorHermitian(
  a: Columns,
  given?: Int32Array,
): (Factored & { real: CholeskyFactor }) | number {
  const scaling = diagonalScaling(a);
  const scaled = scaledColumns(a, scaling);
  let [matrix, order] = [scaled, given ?? symmetricOrder(a)];
  if (scaled.im) {
    const single = order;
    matrix = blockForm(scaled, scaled.re, scaled.im, negated(scaled.im));
    order = new Int32Array(matrix.size).map((_: number, k: number): number => 2 * single[k >> 1] + (k & 1));
  }
  const real = factorCholesky(analyse(matrix, order, given !== undefined));
  if (typeof real === "number") return a.im ? real >> 1 : real;
  return { scaling, scaled, real, factor: a.im ? onPairs(real) : real };
}

/** A factorisation, unless the matrix is singular to working precision, and the condition number once it is scaled. */
interface Verdict<F extends Factor> {
  readonly factored?: Factored<F> | undefined;
  readonly condition: number;
}

function asTrial<F extends Factor>(factored: Factored<F>): Factored<F> & Trial {
  const { scaled, factor } = factored;
  const matching = ({ re, im }: Parts): Parts => ({
    re,
    im: scaled.im && (im ?? new Float64Array(re.length)),
  });
  return {
    ...factored,
    condition: estimateCondition(scaled, factor),
    solve(column: Parts): Parts {
      const x = matching(column);
      factor.solve(x);
      return x;
    },
    multiply({ re, im }: Parts): Parts {
      const opposite = matching({ re: negated(re), im: im && negated(im) });
      return accurateResidual(scaled, opposite, zeroParts(scaled.size, scaled.im !== undefined));
    },
    multiplySizes(x: Float64Array): Float64Array {
      const image = zeroParts(scaled.size, false);
      addProduct(
        image,
        1,
        { ...scaled, re: scaled.re.map((_, k) => sizeAt(scaled, k)), im: undefined },
        { re: x },
      );
      return image.re;
    },
  };
}

/** Undefined if Cholesky breaks down. For a positive definite matrix, no scaling is much better than the one it uses. */
export function factorDefinite(a: Columns): Verdict<Factor> | undefined {
  const factored = factorHermitian(a);
  if (typeof factored === "number") return undefined;
  const trial = asTrial(factored);
  return { condition: trial.condition, factored: showsRegular(trial) ? trial : undefined };
}

/** Factors any square matrix. */
export function factorGeneral(a: Columns): Verdict<LUFactor> {
  const attempt = (scaling: Scaling, thresholds: Thresholds): (Factored<LUFactor> & Trial) | undefined => {
    const scaled = scaledColumns(a, scaling);
    const factor = factorLU(scaled, thresholds);
    return factor && asTrial({ scaling, scaled, factor });
  };
  const { trial, condition } = findRegular(
    LU_STRATEGIES,
    ([chooseScaling, thresholds]) => attempt(chooseScaling(a), thresholds),
    ({ rows, columns }) =>
      attempt({ rows: Int32Array.from(rows), columns: Int32Array.from(columns) }, LARGEST_PIVOTS),
  );
  return { factored: trial, condition };
}

const MOST_REFINEMENTS = 5;

/** Pivots chosen for sparsity let the entries grow. Refinement brings the residual back to the level of rounding. */
function refine({ scaled, factor }: Factored, x: Parts, b: Parts): void {
  for (let step = 0, last = Infinity; step < MOST_REFINEMENTS; step++) {
    const correction = residualOf(scaled, x, b);
    const size = largestSize(correction);
    if (!(size > 16 * MACHINE_EPSILON * largestSize(x) && size < last / 2)) return;
    last = size;
    factor.solve(correction);
    for (let k = 0; k < scaled.size; k++) {
      x.re[k] += correction.re[k];
      if (x.im && correction.im) x.im[k] += correction.im[k];
    }
  }
}

/** A⁻¹·b for the matrix as it was before scaling. */
export function solveFactored(factored: Factored, b: Parts): Parts {
  const { scaling, scaled, factor } = factored;
  if (b.im && !scaled.im) {
    return { re: solveFactored(factored, { re: b.re }).re, im: solveFactored(factored, { re: b.im }).re };
  }
  const shift = normalisingShift(b, scaling.rows);
  const right = scaledParts(
    { re: b.re, im: scaled.im && (b.im ?? new Float64Array(scaled.size)) },
    scaling.rows,
    shift,
  );
  const x = copyParts(right);
  factor.solve(x);
  refine(factored, x, right);
  return scaledParts(x, scaling.columns, -shift);
}
