// f(x) ∈ f(c) + Σ Gᵢ·(xᵢ − cᵢ), where Gᵢ encloses the slopes of f on a box around c. Its error is quadratic in
// the width, so on a small box it finds nearly the exact hull of each side of f = 0, however often a variable
// occurs in f.

import type { Narrower } from "@tightbound/expr-compiler";
import { stepDown, stepUp } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";

/** The form is sharp when the uncertainty of the slopes is under this share of the change that they describe. */
const SHARP_SHARE = 0.25;

export class MeanValueForm {
  /** Whether `expand` left so little error that a backward sweep would add next to nothing. */
  isSharp = false;
  #isConstant = false;
  readonly #axes: readonly number[];
  readonly #gradient: Narrower;
  readonly #encloseAt: (centre: FlatBox, range: Float64Array) => void;
  readonly #centre: FlatBox;
  readonly #value = new Float64Array(2);
  readonly #slopes: Float64Array;
  readonly #terms: Float64Array;

  /** `gradient` has the slopes along `axes`, the variables that the formula mentions, and `encloseAt` evaluates it. */
  constructor(
    gradient: Narrower,
    axes: readonly number[],
    encloseAt: (centre: FlatBox, range: Float64Array) => void,
  ) {
    this.#axes = axes;
    this.#gradient = gradient;
    this.#encloseAt = encloseAt;
    this.#centre = new Float64Array(2 * gradient.variableCount);
    this.#slopes = new Float64Array(2 * axes.length);
    this.#terms = new Float64Array(axes.length);
  }

  /** Sets up the form for a box and all boxes in it. False unless f is proved Lipschitz there, and all is finite. */
  expand(box: FlatBox): boolean {
    const axes = this.#axes;
    const slopes = this.#slopes;
    const centre = this.#centre;
    this.isSharp = false;
    if (this.#gradient.enclose(box, slopes) > 1) return false;
    let change = 0;
    let error = 0;
    let steepest = 0;
    for (let k = 0; k < axes.length; k++) {
      const lo = 2 * axes[k];
      const width = box[lo + 1] - box[lo];
      centre[lo] = Math.min(box[lo] + width / 2, box[lo + 1]);
      centre[lo + 1] = centre[lo];
      const slope = Math.max(-slopes[2 * k], slopes[2 * k + 1]);
      steepest = Math.max(steepest, slope);
      change += width * slope;
      error += width * (slopes[2 * k + 1] - slopes[2 * k]);
    }
    if (!(change < Infinity)) return false;
    this.#encloseAt(centre, this.#value);
    const thickness = this.#value[1] - this.#value[0];
    this.#isConstant = steepest === 0;
    // Where f is linear, a backward sweep keeps exact bounds exact, as the roundings here do not.
    this.isSharp = error > 0 && error + thickness <= SHARP_SHARE * change;
    return thickness < Infinity;
  }

  /** Keeps the points where sign·f ≤ 0, or with `isStrict` < 0. An overflow gives NaN, which removes nothing. */
  narrow(box: FlatBox, sign: 1 | -1, isStrict: boolean): boolean {
    const axes = this.#axes;
    const slopes = this.#slopes;
    const centre = this.#centre;
    const terms = this.#terms;
    const low = sign > 0 ? 0 : 1;
    let least = sign * this.#value[low];
    if (this.#isConstant) return least < 0 || (least === 0 && !isStrict);
    for (let k = 0; k < axes.length; k++) {
      const lo = 2 * axes[k];
      const back = stepDown(box[lo] - centre[lo]);
      const ahead = stepUp(box[lo + 1] - centre[lo]);
      const first = sign * slopes[2 * k];
      const second = sign * slopes[2 * k + 1];
      terms[k] = stepDown(Math.min(first * back, first * ahead, second * back, second * ahead));
      least = stepDown(least + terms[k]);
    }
    if (least > 0) return false;
    for (let k = 0; k < axes.length; k++) {
      const lo = 2 * axes[k];
      const lowest = sign * slopes[2 * k + low];
      const highest = sign * slopes[2 * k + 1 - low];
      // This variable's term is at most what the least values of the others leave.
      const room = stepUp(terms[k] - least);
      if (lowest > 0) {
        const bound = stepUp(centre[lo] + stepUp(room / (room < 0 ? highest : lowest)));
        if (bound < box[lo + 1]) box[lo + 1] = bound;
      } else if (highest < 0) {
        const bound = stepDown(centre[lo] + stepDown(room / (room < 0 ? lowest : highest)));
        if (bound > box[lo]) box[lo] = bound;
      }
      if (box[lo] > box[lo + 1]) return false;
    }
    return true;
  }
}
