// The choice between the dense and the sparse solver.

import { type Interval, LimitError } from "@tightbound/interval";
import type { ComplexInterval } from "@tightbound/interval/complex";
import type { Matrix, Scalar } from "@tightbound/linalg-dense";
import { verifiedSolve as solveDense } from "@tightbound/linalg-dense/verified";
import { SparseMatrix } from "@tightbound/linalg-sparse";
import { type ProofMethod, verifiedSolve as solveSparse } from "@tightbound/linalg-sparse/verified";
import { MAX_ORDER } from "@tightbound/table";
import type { Messages } from "../io/messages.ts";
import type { LinearSystem } from "./system.ts";

export type Method = ProofMethod | "dense";

type Result =
  | { verified: true; x: Matrix<Interval | ComplexInterval>; method: Method }
  | { verified: false; reason: string; message: string };

/** The dense solver reaches worse conditions, so it gets a second try at sparse matrices up to this order. */
const SECOND_TRY_ORDER = 500;

/** The unknowns times the right-hand sides. The report is built in memory. */
const MAX_SOLUTION = MAX_ORDER * MAX_ORDER;

function densely(a: LinearSystem["a"], b: LinearSystem["b"]): Result {
  if (a.rows > MAX_ORDER) {
    throw new LimitError(`a dense matrix may have at most ${MAX_ORDER} rows; write it in coordinate format`);
  }
  const toDense = (m: LinearSystem["a"]): Matrix<Scalar> => (m instanceof SparseMatrix ? m.toDense() : m);
  const result = solveDense(toDense(a), toDense(b));
  return result.verified ? { ...result, method: "dense" } : result;
}

/** `timeout` is in milliseconds, and limits the sparse solver. */
export function proveSolution({ a, b }: LinearSystem, messages: Messages, timeout?: number): Result {
  if (b.rows * b.columns > MAX_SOLUTION) {
    throw new LimitError(`a solution may have at most ${MAX_SOLUTION} numbers, got ${b.rows}×${b.columns}`);
  }
  if (!(a instanceof SparseMatrix)) return densely(a, b);
  const result = solveSparse(a, b, {
    timeout,
    onProgress: ({ stage, fraction }) => messages.progress(`solving: ${stage}`, fraction),
  });
  const deservesSecondTry =
    !result.verified && result.reason === "possibly-singular" && a.rows <= SECOND_TRY_ORDER;
  return deservesSecondTry ? densely(a, b) : result;
}
