import {
  Deadline,
  type Interruption,
  type IntervalColumn,
  type OptionTable,
  requireChoice,
  type TimeLimits,
  unknownOptions,
} from "@tightbound/interval/internal";
import type { Dense, EnclosureOf, Promote, Scalar, Shaped } from "@tightbound/linalg-dense";
import {
  type ElementIn,
  type FormIn,
  type Item,
  isComplexKind,
  type Row,
  type Warned,
} from "@tightbound/linalg-dense/internal";
import type { SparseMatrix } from "../arrays/matrix.ts";
import type { AnyMatrixLike } from "../arrays/results.ts";
import type { AnyArray, AnyArrayLike } from "../arrays/sparse.ts";
import {
  columnPlanesOf,
  denseResult,
  nonFiniteElement,
  nonFiniteEntry,
  planesOf,
  type RightForm,
  toRightSide,
  toSquare,
} from "../solvers/operands.ts";
import { separated } from "../solvers/structure.ts";
import { type Proof, type ProofMethod, type ProofProgress, prove } from "./methods.ts";
import { type RealSystem, realSystem } from "./system.ts";

/** Limits and effort for `verifiedSolve`. */
export interface VerifiedSolveOptions extends TimeLimits {
  /**
   * Whether to bound each element's error with its own row of the inverse, at the cost of a solve for each
   * unknown, even if a bound in norm is at hand. Default: where that is cheap next to what it gains.
   */
  tight?: boolean;
  onProgress?: (progress: ProofProgress) => void;
}

const OPTIONS: OptionTable<VerifiedSolveOptions> = {
  tight: true,
  onProgress: true,
  timeout: true,
  signal: true,
};

/** Why there is no proof. Only "not-finite" states a fact about the input. */
export interface Unverified {
  verified: false;
  reason: "not-finite" | "possibly-singular" | Interruption;
  /** The same in a sentence. */
  message: string;
}

/** A dense enclosure `x` of the solutions, shaped like the right-hand side, or why there is none. */
export type VerifiedSolution<T extends Scalar, F extends RightForm> =
  { verified: true; x: Shaped<EnclosureOf<Promote<T>>, F>; method: ProofMethod } | Unverified;

const MESSAGES = {
  "possibly-singular":
    "the matrix could not be proved regular: it is singular, or too close to a singular matrix for the precision of its entries",
  timeout: "the time ran out before the proof was complete",
  aborted: "the proof was aborted",
};

function unverified(reason: keyof typeof MESSAGES): Unverified {
  return { verified: false, reason, message: MESSAGES[reason] };
}

function proveWithin(system: RealSystem, options: VerifiedSolveOptions): Proof | Unverified {
  const { tight, onProgress } = options;
  if (tight !== undefined) requireChoice("verifiedSolve: tight", tight, [true, false]);
  const deadline = new Deadline(options);
  const stop = new Error("interrupted");
  let reason: Interruption | undefined;
  const checkpoint = (progress: ProofProgress): void => {
    onProgress?.(progress);
    reason = deadline.interruption();
    if (reason) throw stop;
  };
  try {
    return prove(system, { tight, checkpoint }) ?? unverified("possibly-singular");
  } catch (error) {
    if (error === stop && reason) return unverified(reason);
    throw error;
  }
}

/** The planes of each column of the result, undoing `realSystem`. */
function resultPlanes(
  solutions: IntervalColumn[],
  isComplexMatrix: boolean,
  isComplexSide: boolean,
): Float64Array[][] {
  const columns = solutions.map(({ lo, hi }: IntervalColumn): Float64Array[] => {
    if (!isComplexMatrix) return [lo, hi];
    const [[reLo, imLo], [reHi, imHi]] = [separated(lo), separated(hi)];
    return [reLo, reHi, imLo, imHi];
  });
  if (isComplexMatrix || !isComplexSide) return columns;
  return Array.from({ length: columns.length / 2 }, (_: unknown, j: number): Float64Array[] => [
    ...columns[2 * j],
    ...columns[2 * j + 1],
  ]);
}

/**
 * Proves that every matrix in a is regular, and encloses the solution of a·x = b for all members of a and b.
 * The elements may be of any kind, and b is a column or a matrix of right-hand sides. No dense inverse is stored.
 */
export function verifiedSolve<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  F extends RightForm = RightForm,
  P extends Row = never,
  Q extends Item = never,
>(
  a: AnyMatrixLike<A, P>,
  b: AnyArrayLike<B, F, Q>,
  options: VerifiedSolveOptions = {},
): VerifiedSolution<ElementIn<P, A> | ElementIn<Q, B>, FormIn<Q, F>> & Warned {
  const square = toSquare("verifiedSolve", a);
  const solution = encloseSolutions(square, toRightSide("verifiedSolve", square.rows, b), options);
  return { ...solution, warnings: unknownOptions(options, OPTIONS) } as never;
}

/** Everything is copied out of a and b before the first callback, which may change them. */
function encloseSolutions(
  a: SparseMatrix<Scalar>,
  b: AnyArray,
  options: VerifiedSolveOptions,
): { verified: true; x: Dense; method: ProofMethod } | Unverified {
  const shape = { form: b.form, rows: b.rows, columns: b.columns };
  // Some column is empty, which is known before anything of the matrix's size is allocated.
  if (a.storedCount < a.rows) return unverified("possibly-singular");
  const { pattern, planes } = planesOf(a);
  const columns = columnPlanesOf(b);
  const place = nonFiniteEntry(pattern, planes) ?? nonFiniteElement(columns);
  if (place) return { verified: false, reason: "not-finite", message: `${place} is infinite, NaN or empty` };
  const system = realSystem({ kind: a.kind, pattern, planes }, { kind: b.kind, columns });
  // Regularity is claimed even with no right-hand side, and some proofs need one.
  const zeros = new Float64Array(system.pattern.size);
  const proof = proveWithin(
    b.columns > 0 ? system : { ...system, sides: [{ lo: zeros, hi: zeros }] },
    options,
  );
  if ("reason" in proof) return proof;
  const [isComplexMatrix, isComplexSide] = [isComplexKind(a.kind), isComplexKind(b.kind)];
  const result = resultPlanes(proof.solutions.slice(0, system.sides.length), isComplexMatrix, isComplexSide);
  const x = denseResult(shape, isComplexMatrix || isComplexSide ? "complexInterval" : "interval", result);
  return { verified: true, x, method: proof.method };
}
