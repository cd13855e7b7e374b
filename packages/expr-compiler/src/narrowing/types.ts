/**
 * What is not proved about a formula on a box: 0 if it is proved defined and continuous, 1 if it is only proved
 * defined, and 3 if neither. Doubts combine with `|`.
 */
export type BoxDoubt = number;

/**
 * Runs a formula forwards and backwards on one box at a time, for the inner loop of a search.
 *
 * A box is flat, `[lo₀, hi₀, lo₁, hi₁, …]` in the order of the formula's variables, and no side may be empty.
 * Ranges are laid out alike, with a pair for each output; a matrix's outputs count by rows. Nothing is checked,
 * and the common operations allocate nothing. Bounds may be a few ulps wider than those of `enclose`.
 */
export interface Narrower {
  readonly variableCount: number;
  readonly outputCount: number;
  /** The operations in all outputs together, as a measure of what a sweep costs. */
  readonly operationCount: number;
  /** @internal The operations that `propagate` has swept in all, by which a search weighs its methods. */
  readonly work?: number;
  /** The variables that an output mentions, in ascending order. */
  axesOf(output: number): readonly number[];
  /** Encloses every output, with NaN bounds for one that has no value. Returns all the doubts combined. */
  enclose(box: Float64Array, ranges: Float64Array, doubts?: Uint8Array): BoxDoubt;
  /** Encloses one output in `range[0]` and `range[1]`. */
  encloseOne(output: number, box: Float64Array, range: Float64Array): BoxDoubt;
  /**
   * Shrinks the box, keeping every point where the output has a value in [lo, hi]. If there is proved to be
   * none, it returns false and leaves the box as it was.
   */
  narrow(output: number, box: Float64Array, lo: number, hi: number): boolean;
  /**
   * The same for all outputs at once (HC4). An output is revisited when one of its variables has lost more than
   * `ratio` of its width, by default 0.1. With `changedAxis`, only that variable's outputs start the round.
   * An array `reached` is then set to that axis and all others whose sides may have changed, and the time taken
   * depends only on how far the round spreads.
   */
  propagate(
    box: Float64Array,
    ranges: Float64Array,
    ratio?: number,
    changedAxis?: number,
    reached?: number[],
  ): boolean;
}
