import type { IntervalColumn } from "@tightbound/interval";
import type { NamedFunction } from "../graph/graph.ts";

/** The words of one instruction: opcode, target register, a, b, c. Words that it does not use are 0. */
export const INSTRUCTION_WORDS = 5;

/** Constant k lies in [lo[k], hi[k]], which is never empty, and is `nearest[k]` in floating point. */
export interface Constants extends IntervalColumn {
  readonly nearest: Float64Array;
  /** The exact meaning, for any precision: "pi", "e", a literal that `parseInterval` reads, or "" for a double. */
  readonly text: readonly string[];
}

/**
 * A formula as straight-line code. `x*y + 0.1` is
 *
 *     Mul r2 ← r0, r1
 *     Add r3 ← r2, ~0
 *
 * An operand k ≥ 0 is register k, and k < 0 is constant ~k; any operand may be either. The first registers hold
 * the variables and are never written. The others are reused, but a target is never an operand of its own
 * instruction.
 */
export interface Tape {
  readonly code: Int32Array;
  readonly instructionCount: number;
  readonly variableCount: number;
  /** Counts the variables too. It can grow with the formula: a back end must not assume that it is small. */
  readonly registerCount: number;
  readonly constants: Constants;
  /** The operands that hold the results at the end. They may be variables or constants, and may repeat. */
  readonly outputs: Int32Array;
  readonly functions: readonly NamedFunction[];
  readonly callOperands: Int32Array;
  /** The graph node that each instruction computes. */
  readonly nodes: Int32Array;
}
