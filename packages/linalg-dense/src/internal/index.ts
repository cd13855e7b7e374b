// What the higher packages build on. Users are promised none of it.

export {
  type ElementIn,
  type ElementOf as DenseElementOf,
  type EntryOf,
  type FormIn,
  type FormOf,
  type Promoted,
  toDense,
  toEntry,
  toMatrix,
  toOperand,
  toVector,
} from "../arrays/input.ts";
export type { BoxFormIn, SideIn } from "../boxes/input.ts";
export { type ElementArithmetic, type ExactSum, elementArithmetic } from "../elements/arithmetic.ts";
export {
  commonKind,
  type EntryLikeFor,
  isComplexKind,
  isIntervalKind,
  kindOfEntry,
  type RealEntryLike,
} from "../elements/kinds.ts";
export type { PointIn, Warned } from "../factor/decompositions.ts";
export { findRegular, isWithinPrecision, showsRegular, type Trial } from "../factor/singularity.ts";
export type { Product } from "../kernels/operands.ts";
export { timesPowerOfTwo } from "../kernels/powers-of-two.ts";
export { haveSameShape, requireIndex, requireRange, requireSameShape } from "../shapes.ts";
export {
  constructorArguments,
  type Item,
  isNested,
  isPlain,
  type List,
  listOf,
  type Plain,
  type Row,
} from "../storage/lists.ts";
export { isRowMajor } from "../storage/strided.ts";
