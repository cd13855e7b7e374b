// What the higher packages build on. Users are promised none of it.

export { type ElementArithmetic, type ExactSum, elementArithmetic } from "../elements/arithmetic.ts";
export { commonKind, isComplexKind, isIntervalKind, kindOfEntry } from "../elements/kinds.ts";
export { timesPowerOfTwo } from "../kernels/powers-of-two.ts";
export { haveSameShape, requireIndex, requireRange, requireSameShape } from "../shapes.ts";
export { listOf } from "../storage/build.ts";
export { isRowMajor } from "../storage/strided.ts";
