// What a tape can do, with the exact meaning that every back end follows. The operands are a, b and c.
//
// Points. NaN means undefined and is sticky: an operation with a NaN operand gives NaN, and so does one outside its
// domain (1/0 and log 0 too). `Select` alone ignores an operand. ±Infinity is an overflowed value, and goes on as in
// IEEE 754.
//
// Intervals. The result holds the value at every point of the operands that lies in the domain, and is empty if an
// operand is. It carries the `Doubt` of its operands, plus `Undefined` unless the operands lie wholly in the domain,
// plus `Discontinuous` if they touch a jump, even with a bound only.
//
// Each entry in definitions/ has an opcode, and so has each of `STEERING`. Their numbers are generated, and their
// order means nothing.

export { Op } from "./generated/opcodes.ts";

/** The opcodes that steer a run. They have no definition, and each back end knows them. */
export const STEERING = [
  // b if a is 1 and c if a is 0; a is never anything else but [0, 1] or undefined. Over [0, 1] it is the hull of
  // b and c, either of which may be empty. A branch not taken may hold anything, and passes on no doubt.
  "Select",
  // The user's function `functions[a]` of the c operands that start at `callOperands[b]`.
  "Call",
  // Writes nothing. If a is exactly 0, the next b instructions serve only a branch that `Select` will not take.
  // A back end may pass over them or run them.
  "SkipIfFalse",
  // The same, if a is exactly 1.
  "SkipIfTrue",
] as const;

/** What is not proved about a value over a box. Doubts combine with `|`. An empty value is always `Undefined`. */
export const Doubt = {
  None: 0,
  Discontinuous: 1,
  /** Includes `Discontinuous`. */
  Undefined: 3,
} as const;
