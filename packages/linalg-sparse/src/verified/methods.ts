// Tries the proofs, from the cheapest to the most general.

import type { IntervalColumn } from "@tightbound/interval/internal";
import { isWithinPrecision } from "@tightbound/linalg-dense/internal";
import { factorCholesky } from "../solvers/cholesky-factor.ts";
import type { Columns, Factor } from "../solvers/columns.ts";
import { estimateCondition } from "../solvers/condition.ts";
import { mayBePositiveDefinite } from "../solvers/direct.ts";
import { LU_STRATEGIES } from "../solvers/factored.ts";
import { factorLU, SPARSE_PIVOTS, type Thresholds } from "../solvers/lu-factor.ts";
import { symmetricOrder } from "../solvers/ordering.ts";
import { diagonalScaling, type Scaling } from "../solvers/scaling.ts";
import { diagonalOf, negated, transposed } from "../solvers/structure.ts";
import { analyse } from "../solvers/supernodes.ts";
import { type Approximation, approximate, enclosureOf, exactSolution, isLoose } from "./approximation.ts";
import { comparisonMatrix, errorsFromSigns } from "./h-matrix.ts";
import { errorsFromInverse } from "./inverse-rows.ts";
import { definiteBound, errorsFromNorm, singularValueBound } from "./norm-bounds.ts";
import { largest } from "./sizes.ts";
import {
  type CentredMatrix,
  type CentredSide,
  centredSystem,
  midpoints,
  type RealSystem,
  scaledBounds,
} from "./system.ts";

/** What proved the matrix regular. */
export type ProofMethod =
  "positive-definite" | "negative-definite" | "h-matrix" | "singular-value" | "inverse-rows";

/** What the solver is working on. Only "inverse-rows" knows its `fraction`, and it may start again. */
export interface ProofProgress {
  readonly stage: "factor" | ProofMethod;
  readonly fraction?: number;
}

export interface Settings {
  /** Whether to sharpen a bound in norm with the rows of the inverse. Undefined: if that is affordable. */
  readonly tight: boolean | undefined;
  /** Is called often, and throws to stop the work. */
  readonly checkpoint: (progress: ProofProgress) => void;
}

export interface Proof {
  readonly method: ProofMethod;
  readonly solutions: IntervalColumn[];
}

// The multiplications that a sweep over the rows of the inverse may take when nobody asked for it. Intervals gain much
// from it, and points only in elements far smaller than the rest.
const AFFORDABLE_FOR_INTERVALS = 2e9;
const AFFORDABLE_FOR_POINTS = 2e7;

/** One scaling and factorisation of the system, with its approximate solutions. */
class Attempt {
  private readonly a: CentredMatrix;
  private readonly sides: CentredSide[];
  private readonly scaling: Scaling;
  private readonly factor: Factor;
  private readonly settings: Settings;
  private readonly approximations: Approximation[];
  private readonly residuals: Float64Array[];

  constructor(
    { a, sides }: { a: CentredMatrix; sides: CentredSide[] },
    scaling: Scaling,
    factor: Factor,
    settings: Settings,
  ) {
    this.a = a;
    this.sides = sides;
    this.scaling = scaling;
    this.factor = factor;
    this.settings = settings;
    this.approximations = sides.map((side: CentredSide): Approximation => {
      settings.checkpoint({ stage: "factor" });
      return approximate(a, factor, side);
    });
    this.residuals = this.approximations.map(({ residual }: Approximation): Float64Array => residual);
  }

  get affordsInverse(): boolean {
    const { a, factor, sides } = this;
    const hasSpread =
      a.spread !== undefined || sides.some(({ spread }: CentredSide): boolean => spread !== undefined);
    const work = a.size * (factor.work + a.re.length + a.size * sides.length);
    return this.settings.tight ?? work <= (hasSpread ? AFFORDABLE_FOR_INTERVALS : AFFORDABLE_FOR_POINTS);
  }

  bySigns(): Proof | undefined {
    return this.proof("h-matrix", this.signErrors());
  }

  /** For any signs, at the cost of factoring the comparison matrix, which has the same bound. */
  byComparison(): Proof | undefined {
    const checkpoint = checkpointOf(this.settings, "h-matrix");
    const comparison = comparisonMatrix(this.a);
    const factor = factorLU(comparison, SPARSE_PIVOTS, checkpoint);
    return factor && this.proof("h-matrix", errorsFromSigns(comparison, factor, this.residuals, checkpoint));
  }

  byInverse(): Proof | undefined {
    return this.proof("inverse-rows", this.inverseErrors());
  }

  bySingularValue(): Proof | undefined {
    const sigma = singularValueBound(this.a, this.factor.work, checkpointOf(this.settings, "singular-value"));
    return sigma === undefined
      ? undefined
      : this.proof("singular-value", errorsFromNorm(sigma, this.residuals));
  }

  /** A bound in norm gives every element the error of the worst. Where that shows, a bound by elements sharpens it. */
  byDefiniteness(sigma: number): Proof | undefined {
    const errors = errorsFromNorm(sigma, this.residuals);
    const exact = this.exactSolutions(errors);
    if (
      errors.some(
        (error: Float64Array, m: number): boolean => !exact[m] && isLoose(this.approximations[m], error),
      )
    ) {
      const sharper = this.signErrors() ?? (this.affordsInverse ? this.inverseErrors() : undefined);
      for (const [m, error] of sharper?.entries() ?? []) {
        for (let i = 0; i < error.length; i++) if (error[i] < errors[m][i]) errors[m][i] = error[i];
      }
    }
    return this.proof("positive-definite", errors, exact);
  }

  private signErrors(): Float64Array[] | undefined {
    return errorsFromSigns(this.a, this.factor, this.residuals, checkpointOf(this.settings, "h-matrix"));
  }

  private inverseErrors(): Float64Array[] | undefined {
    const checkpoint = (fraction: number): void =>
      this.settings.checkpoint({ stage: "inverse-rows", fraction });
    return errorsFromInverse(this.a, this.factor, this.residuals, checkpoint);
  }

  private exactSolutions(errors: Float64Array[]): (IntervalColumn | undefined)[] {
    const rows = this.a.spread ? undefined : transposed(this.a);
    return this.sides.map(({ re, spread }: CentredSide, m: number): IntervalColumn | undefined =>
      rows && !spread && largest(errors[m]) < Infinity
        ? exactSolution(rows, re, this.approximations[m], errors[m])
        : undefined,
    );
  }

  private proof(
    method: ProofMethod,
    errors: Float64Array[] | undefined,
    known?: (IntervalColumn | undefined)[],
  ): Proof | undefined {
    if (!errors?.every((error: Float64Array): boolean => largest(error) < Infinity)) return undefined;
    const exact = known ?? this.exactSolutions(errors);
    const solutions = this.sides.map(
      ({ shift }: CentredSide, m: number): IntervalColumn =>
        scaledBounds(
          exact[m] ?? enclosureOf(this.approximations[m], errors[m]),
          this.scaling.columns,
          -shift,
        ),
    );
    return { method, solutions };
  }
}

function checkpointOf({ checkpoint }: Settings, stage: ProofProgress["stage"]): () => void {
  return (): void => checkpoint({ stage });
}

function proveDefinite(system: RealSystem, mid: Columns, settings: Settings): Proof | undefined {
  // Scaling and centring treat entries (i, j) and (j, i) alike only if their bounds are equal, so the test comes after them.
  const scaling = diagonalScaling(mid);
  const centred = centredSystem(system, scaling);
  const { a } = centred;
  if (!mayBePositiveDefinite(a)) return undefined;
  const factor = factorCholesky(analyse(a, symmetricOrder(a)), 0, checkpointOf(settings, "factor"));
  if (typeof factor === "number") return undefined;
  const sigma = definiteBound(a, factor, checkpointOf(settings, "positive-definite"));
  const attempt = new Attempt(centred, scaling, factor, settings);
  return sigma === undefined ? attempt.bySigns() : attempt.byDefiniteness(sigma);
}

function proveGeneral(
  system: RealSystem,
  scaling: Scaling,
  thresholds: Thresholds,
  settings: Settings,
): Proof | undefined {
  const centred = centredSystem(system, scaling);
  const factor = factorLU(centred.a, thresholds, checkpointOf(settings, "factor"));
  if (!factor) return undefined;
  const attempt = new Attempt(centred, scaling, factor, settings);
  const proof = attempt.bySigns();
  if (proof) return proof;
  const byOthers = (): Proof | undefined => attempt.bySingularValue() ?? attempt.byComparison();
  if (attempt.affordsInverse) return attempt.byInverse() ?? byOthers();
  // n solves are not worth starting for a matrix that looks singular to working precision.
  return (
    byOthers() ?? (isWithinPrecision(estimateCondition(centred.a, factor)) ? attempt.byInverse() : undefined)
  );
}

/** −A·x = −b has the same solutions. */
function proveNegativeDefinite(system: RealSystem, mid: Columns, settings: Settings): Proof | undefined {
  const opposite = ({ lo, hi }: IntervalColumn): IntervalColumn => ({ lo: negated(hi), hi: negated(lo) });
  const { pattern, entries, sides } = system;
  const proof = proveDefinite(
    { pattern, entries: opposite(entries), sides: sides.map(opposite) },
    mid,
    settings,
  );
  return proof?.method === "positive-definite" ? { ...proof, method: "negative-definite" } : proof;
}

/** Proves every member regular and encloses the solutions for each right-hand side, of which there must be at least one. */
export function prove(system: RealSystem, settings: Settings): Proof | undefined {
  const { size, starts, indices } = system.pattern;
  const mid = { size, starts, indices, re: midpoints(system.entries), im: undefined };
  let proof = (diagonalOf(mid).re[0] < 0 ? proveNegativeDefinite : proveDefinite)(system, mid, settings);
  for (const [chooseScaling, thresholds] of LU_STRATEGIES)
    proof ??= proveGeneral(system, chooseScaling(mid), thresholds, settings);
  return proof;
}
