import type { Warning } from "@tightbound/interval";

/** Options of `createTaylorSeries`. */
export interface TaylorOptions {
  /** The highest coefficient, from 0 to 1,000. */
  readonly order: number;
  /** "points" is plain floating point, and proves nothing. Default: "intervals". */
  readonly kind?: "intervals" | "points";
  /** Variables that do not change with t, which saves work. Leave their coefficients above 0 as they are. */
  readonly constants?: readonly string[];
}

/**
 * The Taylor coefficients of f(x(t)), given those of x(t). Coefficient k is the k-th derivative over k!.
 *
 * Write coefficient k of each variable, call `compute(k)`, and read coefficient k of each output. Over intervals,
 * the result holds for every choice of the inputs' coefficients. So with a box as coefficient 0 it bounds a remainder.
 */
export interface TaylorSeries {
  readonly order: number;
  /** The bounds of all coefficients. For points these are one and the same array. NaN means no value. */
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  /** Coefficient k of variable v is at `inputs[v] + k`. `compute` never writes there, and it starts as 0. */
  readonly inputs: Int32Array;
  /** Coefficient k of entry i of the formula, counted by rows, is at `outputs[i] + k`. */
  readonly outputs: Int32Array;
  readonly warnings: readonly Warning[];
  /** Computes coefficient k, after those below it. Above 0 only special functions allocate. No function that it calls may call it. */
  compute(k: number): void;
  /** After `compute(0)`: whether the entry, or by default each, has a value on the whole box. */
  isDefined(output?: number): boolean;
  /**
   * After `compute(0)`: whether no kink, jump, pole or end of a domain touches the box, even at its edge.
   * If one may, the coefficients above 0 are [−∞, ∞], or NaN for points.
   */
  isSmooth(output?: number): boolean;
}
