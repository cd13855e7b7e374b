import type { IntervalColumn } from "../types.ts";

/**
 * A back end that runs one tape over many rows.
 *
 * There is one input for each variable, of length `rows`, or of length 1 for a value that all rows share.
 * There is one output of length `rows` for each of the tape's outputs, and it overlaps no input.
 */
export interface BatchRunner {
  /** Undefined rows give NaN. */
  evaluate(inputs: readonly Float64Array[], outputs: readonly Float64Array[], rows: number): void;

  /**
   * An input's planes are the same array for a column of points. Bounds that make no interval (NaN, reversed,
   * or a point at infinity) are the empty set. An empty result is written as two NaNs, and a zero bound as +0.
   * `doubts`, if given, receives each output's `Doubt` for each row. With `tight`, no arithmetic may round
   * further than it must.
   */
  enclose(
    inputs: readonly IntervalColumn[],
    outputs: readonly IntervalColumn[],
    rows: number,
    doubts?: readonly Uint8Array[],
    tight?: boolean,
  ): void;
}
