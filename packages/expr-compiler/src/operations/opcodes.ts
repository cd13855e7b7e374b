/**
 * What a tape can do, with the exact meaning that every back end follows. The operands are a, b and c.
 *
 * **Points.** NaN means undefined and is sticky: an operation with a NaN operand gives NaN, and so does one
 * outside its domain (1/0 and log 0 too). `Select` alone ignores an operand. ±Infinity is an overflowed value,
 * and goes on as in IEEE 754.
 *
 * **Intervals.** The result holds the value at every point of the operands that lies in the domain, and is
 * empty if an operand is. It carries the `Doubt` of its operands, plus `Undefined` unless the operands lie
 * wholly in the domain, plus `Discontinuous` if they touch a jump, even with a bound only.
 *
 * Where no domain is named it is all reals, and where no jump is named there is none.
 */
export const Op = {
  Add: 0,
  Sub: 1,
  Mul: 2,
  /** Domain: b ≠ 0. */
  Div: 3,
  Neg: 4,
  Abs: 5,
  Sqr: 6,
  /** Domain: a ≥ 0. */
  Sqrt: 7,
  /** aᵇ, where b is always a constant, and an integer with |b| < 2³¹. a⁰ = 1. Domain: a ≠ 0 if b < 0. */
  Pown: 8,
  /** aᵇ, with 0⁰ = 1. Domain: a > 0, or a = 0 and b ≥ 0, or a < 0 and b an integer. Jump: a = b = 0. */
  Pow: 9,
  /** The b-th root. Domain: b ≠ 0, and a > 0, or a = 0 and b > 0, or a < 0 and b an odd integer. */
  Root: 10,
  Hypot: 11,
  Exp: 12,
  Expm1: 13,
  /** Natural. Domain: a > 0, as for `Log2` and `Log10`. */
  Log: 14,
  Log2: 15,
  Log10: 16,
  /** Domain: a > −1. */
  Log1p: 17,
  /** 1 / (1 + e⁻ᵃ). */
  Sigmoid: 18,
  Sin: 19,
  Cos: 20,
  /** Domain: cos a ≠ 0. */
  Tan: 21,
  /** Domain: sin a ≠ 0. */
  Cot: 22,
  /** Domain: |a| ≤ 1, as for `Acos`. */
  Asin: 23,
  Acos: 24,
  Atan: 25,
  /** The angle in (−π, π] of the point (b, a); −0 counts as 0. Domain: not both 0. Jump: a = 0 and b < 0. */
  Atan2: 26,
  Sinh: 27,
  Cosh: 28,
  Tanh: 29,
  /** Domain: a ≠ 0. */
  Coth: 30,
  Asinh: 31,
  /** Domain: a ≥ 1. */
  Acosh: 32,
  /** Domain: |a| < 1. */
  Atanh: 33,
  /** Domain: |a| > 1. */
  Acoth: 34,
  Min: 35,
  Max: 36,
  /** −1, 0 or 1. Jump: 0. */
  Sign: 37,
  /** Jumps: the integers, as for `Ceil`. */
  Floor: 38,
  Ceil: 39,
  /** Jumps: the integers but 0. */
  Trunc: 40,
  /** Halves go away from zero. Jumps: the integers plus ½. */
  Round: 41,
  /** a − b·trunc(a/b), without rounding. Domain: b ≠ 0. Jumps: a/b is an integer but 0. */
  Rem: 42,
  /** a − b·floor(a/b). Domain: b ≠ 0. Jumps: a/b is an integer. */
  Mod: 43,
  /** Domain: the integers from 0. */
  Factorial: 44,
  /** Comparisons give 1 or 0, and [0, 1] if the operands allow both. Jump: a = b. */
  Less: 45,
  LessEqual: 46,
  Equal: 47,
  NotEqual: 48,
  /**
   * b if a is 1 and c if a is 0; a is never anything else but [0, 1] or undefined. Over [0, 1] it is the hull
   * of b and c, either of which may be empty. A branch not taken may hold anything, and passes on no doubt.
   */
  Select: 49,
  /** An unknown number between a and b: their hull, and at a point a/2 + b/2. */
  Hull: 50,
  /** The user's function `functions[a]` of the c operands that start at `callOperands[b]`. */
  Call: 51,
  /**
   * Writes nothing. If a is exactly 0, the next b instructions serve only a branch that `Select` will not take.
   * A back end may pass over them or run them.
   */
  SkipIfFalse: 52,
  /** The same, if a is exactly 1. */
  SkipIfTrue: 53,
} as const;

export type Opcode = (typeof Op)[keyof typeof Op];

/** What is not proved about a value over a box. Doubts combine with `|`. An empty value is always `Undefined`. */
export const Doubt = {
  None: 0,
  Discontinuous: 1,
  /** Includes `Discontinuous`. */
  Undefined: 3,
} as const;
