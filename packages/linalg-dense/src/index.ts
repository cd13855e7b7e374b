export { Dense, type Form, type Orientation } from "./arrays/dense.ts";
export { asMatrix, type DenseLike, type MatrixLike, type Operand, type VectorLike } from "./arrays/input.ts";
export { Matrix, type MatrixOptions, type WrapMatrixOptions } from "./arrays/matrix.ts";
export type { Shaped } from "./arrays/results.ts";
export { Vector, type VectorOptions, type WrapVectorOptions } from "./arrays/vector.ts";
export { type Box, fromBounds, isBounded, isEmpty } from "./boxes/box.ts";
export { type BoxLike, type Extreme, maxRad, maxWid, minRad, minWid, volume } from "./boxes/extent.ts";
export { inf, mag, mid, mig, rad, sup, wid } from "./boxes/measures.ts";
export { convexHull, disjoint, inflate, interior, intersection, subset } from "./boxes/sets.ts";
export { type BisectOptions, bisect, difference, isBisectable } from "./boxes/split.ts";
export {
  /** @deprecated A building block of the sparse package, which will not be extended. */
  type ElementArithmetic,
  /** @deprecated A building block of the sparse package, which will not be extended. */
  type ExactSum,
  /** @deprecated A building block of the sparse package, which will not be extended. */
  elementArithmetic,
} from "./elements/arithmetic.ts";
export {
  /** @deprecated A building block of the sparse package, which will not be extended. */
  commonKind,
  type ElementKind,
  type ElementTypes,
  type EnclosureOf,
  type Entry,
  type EntryFor,
  type EntryLike,
  /** @deprecated A building block of the sparse package, which will not be extended. */
  kindOfEntry,
  type PointOf,
  type Promote,
  type RealOf,
  type Scalar,
} from "./elements/kinds.ts";
export type { Planes } from "./elements/planes.ts";
export { map } from "./elementwise/map.ts";
export {
  abs,
  add,
  ceil,
  conj,
  div,
  floor,
  imag,
  maximum,
  minimum,
  mul,
  neg,
  real,
  round,
  scale,
  sub,
} from "./elementwise/operations.ts";
export { IndexError, ShapeError, StaleViewError } from "./errors.ts";
export {
  type Cholesky,
  cholesky,
  type Eigen,
  eigen,
  eigenvalues,
  type FactorOptions,
  type Factors,
  type LU,
  lu,
  nullSpace,
  type Point,
  type QR,
  qr,
  type RankOptions,
  rank,
  type SVD,
  singularValues,
  svd,
  symmetricEigen,
  symmetricEigenvalues,
  type Triangles,
  type UnlessSingular,
} from "./factor/decompositions.ts";
export { determinant, inverse, leastSquares, solve } from "./factor/solve.ts";
export { type Expression, lazy } from "./fused/expression.ts";
export { matmul } from "./kernels/matmul.ts";
export type { RightForm } from "./kernels/operands.ts";
export { matvec, vecmat } from "./products/matrix-vector.ts";
export { cross, dot, exactDot, outer } from "./products/vector-products.ts";
export { type NormKind, norm } from "./reductions/norms.ts";
export { max, min, sum, trace } from "./reductions/totals.ts";
export type { Wrappable } from "./storage/build.ts";
export type { Layout } from "./storage/strided.ts";
export {
  countNonZeros,
  equal,
  hasNaN,
  isDiagonal,
  isHermitian,
  isIdentity,
  isLowerTriangular,
  isSquare,
  isSymmetric,
  isUniform,
  isUpperTriangular,
  isZero,
  type TriangularOptions,
} from "./structure/predicates.ts";
export {
  concat,
  invertPermutation,
  permutationMatrix,
  permute,
  permuteColumns,
  permuteRows,
} from "./structure/rearrange.ts";
export {
  conjugateTranspose,
  conjugateTransposeInPlace,
  transpose,
  transposeInPlace,
} from "./structure/transpose.ts";
export type { DenseJSON } from "./text/json.ts";
export { type FormatOptions, format } from "./text/table.ts";
