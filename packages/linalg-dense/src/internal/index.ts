// What the higher packages build on. Users are promised none of it.

export { type ElementArithmetic, type ExactSum, elementArithmetic } from "../elements/arithmetic.ts";
export { commonKind, isComplexKind, isIntervalKind, kindOfEntry } from "../elements/kinds.ts";
