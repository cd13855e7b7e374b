// Bounds on an objective whose rounding is wider than the tolerance. They start with the first point that shows it.

import { add, type Interval, interval, isEmpty, mul, sub, wid } from "@tightbound/interval";
import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { type PreciseContext, PreciseForm } from "../../sets/narrowing/precise-forms.ts";
import type { Problem } from "./problem.ts";

/** A value is blurred if its width passes this share of the tolerance, and this many ulps. */
const BLUR = 1 / 16;
const BLUR_ULPS = 64;
/** It takes a second or two. After it, plain values let the search stall as it would have. */
const MAX_WORK = 1_000_000;
/** More bits do not narrow what interval constants widen, so they are tried in vain only this often. */
const MAX_FAILURES = 8;

export class RoundingBound {
  readonly #problem: Problem;
  readonly #context: PreciseContext;
  #form: PreciseForm | undefined;
  #hasHelped = false;
  #failures = 0;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#context = { unknowns: [...problem.unknowns.keys()], texts: problem.parameterTexts, work: 0 };
  }

  /** Narrows the bounds on the objective at a point, or on the small box of a proof. */
  sharpen(point: FlatBox, value: Float64Array): void {
    const width = value[1] - value[0];
    const size = Math.min(Math.abs(value[0]), Math.abs(value[1]));
    const blur = Math.max(BLUR * this.#problem.toleranceAt(size), BLUR_ULPS * MACHINE_EPSILON * size);
    if (!(width > blur) || this.#context.work > MAX_WORK || this.#failures >= MAX_FAILURES) return;
    this.#form ??= new PreciseForm(this.#problem.objective, this.#context);
    const found = this.#form.over(point);
    if (!isEmpty(found)) value.set([Math.max(value[0], found.lo), Math.min(value[1], found.hi)]);
    if (wid(found) < width / 4) this.#hasHelped = true;
    else if (!this.#hasHelped) this.#failures++;
  }

  raise(box: FlatBox, bound: number): number {
    const form = this.#form;
    if (!form || !this.#hasHelped || this.#context.work > MAX_WORK) return bound;
    const bounds = [form.over(box), this.#meanValue(form, box)];
    return Math.max(bound, ...bounds.map((each) => (each && !isEmpty(each) ? each.lo : bound)));
  }

  /** The rounding of the slopes is multiplied by the radius, so only the centre needs more bits. */
  #meanValue(form: PreciseForm, box: FlatBox): Interval | undefined {
    const { gradient, values, unknownCount } = this.#problem;
    const slopes = new Float64Array(2 * unknownCount);
    if (unknownCount < 2 || !box.every(Number.isFinite) || values.encloseOne(0, box, slopes) !== 0)
      return undefined;
    if (gradient.enclose(box, slopes) !== 0 || slopes.some(Number.isNaN)) return undefined;
    const centre = form.centreOf(box);
    let sum = form.over(centre);
    for (let at = 0; at < slopes.length; at += 2) {
      const offsets = sub(interval(box[at], box[at + 1]), centre[at]);
      sum = add(sum, mul(interval(slopes[at], slopes[at + 1]), offsets));
    }
    return sum;
  }
}
