export type { Triplets } from "./arrays/input.ts";
export { type CompressedMatrix, SparseMatrix, type SparseMatrixOptions } from "./arrays/matrix.ts";
export type { AnyMatrix, AnyMatrixLike, AnyVector, AnyVectorLike } from "./arrays/results.ts";
export { type AnyArray, type AnyArrayLike, Sparse } from "./arrays/sparse.ts";
export type { SparseJSON } from "./arrays/text.ts";
export { type CompressedVector, SparseVector, type SparseVectorOptions } from "./arrays/vector.ts";
export { MatrixMarketError } from "./market/error.ts";
export type { MatrixMarketHeader } from "./market/header.ts";
export type { Decimals } from "./market/read.ts";
export {
  type MatrixMarket,
  parseMatrixMarket,
  type ReadMatrixMarketOptions,
  readMatrixMarket,
} from "./market/read.ts";
export { formatMatrixMarket, matrixMarketChunks, type WriteMatrixMarketOptions } from "./market/write.ts";
export { add, div, maximum, minimum, mul, scale, sub } from "./operations/binary.ts";
export {
  countNonZeros,
  equal,
  hasNaN,
  isBounded,
  isDiagonal,
  isEmpty,
  isHermitian,
  isIdentity,
  isLowerTriangular,
  isSquare,
  isSymmetric,
  isUniform,
  isUpperTriangular,
  isZero,
} from "./operations/predicates.ts";
export {
  conjugateTranspose,
  type Permutation,
  permutationMatrix,
  permute,
  permuteColumns,
  permuteRows,
  transpose,
} from "./operations/rearrange.ts";
export { max, min, norm, sum, trace } from "./operations/reductions.ts";
export {
  abs,
  ceil,
  conj,
  floor,
  imag,
  inf,
  mag,
  mid,
  mig,
  neg,
  rad,
  real,
  round,
  sup,
  wid,
} from "./operations/unary.ts";
export { matmul, matvec, vecmat } from "./products/matrix-products.ts";
export { cross, dot, exactDot, outer } from "./products/vector-products.ts";
export {
  type Cholesky,
  type CholeskyOptions,
  cholesky,
  type Factors,
  type LU,
  lu,
  solve,
} from "./solvers/direct.ts";
export {
  conjugateGradient,
  type GmresOptions,
  gmres,
  type IterationOptions,
  type IterationProgress,
  type IterationResult,
  type IterationStopReason,
} from "./solvers/iterative.ts";
export type { PreconditionerName } from "./solvers/preconditioners.ts";
