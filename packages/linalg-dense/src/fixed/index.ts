export {
  type Fixed,
  FixedMatrix,
  type FixedMatrixLike,
  FixedVector,
  type FixedVectorLike,
} from "./arrays.ts";
export { add, addScaled, div, equal, mul, neg, scale, sub } from "./elementwise.ts";
export { cross, dot, matmul, matvec, norm, outer, trace, transpose } from "./products.ts";
