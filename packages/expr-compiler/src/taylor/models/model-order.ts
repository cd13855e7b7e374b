// The recurrences of a series whose coefficients above 0 are Taylor models.

import { div, ENTIRE, type Interval, interval, mul } from "@tightbound/interval";
import { Recurrence } from "../../operations/series.ts";
import type { Series } from "../series.ts";
import { STEP_WORDS } from "../survey.ts";
import { Model, type ModelArithmetic, setBounds } from "./arithmetic.ts";
import { hull } from "./kinks.ts";

class ModelOrder {
  readonly #arithmetic: ModelArithmetic;
  readonly #series: Series;
  /** By place in the series. A missing one above order 0 is 0. */
  readonly models = new Map<number, Model>();

  constructor(arithmetic: ModelArithmetic, series: Series) {
    this.#arithmetic = arithmetic;
    this.#series = series;
  }

  at(place: number): Model {
    const { lo, hi } = place % (this.#series.order + 1) === 0 ? this.#valueAt(place) : interval(0);
    return this.models.get(place) ?? setBounds(new Model(1), lo, hi);
  }

  compute(k: number): void {
    const { plan, length } = this.#series.survey;
    for (let at = 0; at < length; at += STEP_WORDS)
      this.#step(plan[at], plan[at + 1], plan[at + 2], plan[at + 3], k);
  }

  #valueAt(place: number): Interval {
    const { lo, hi } = this.#series;
    return hi[place] - lo[place] < Infinity ? interval(lo[place], hi[place]) : ENTIRE;
  }

  #open(place: number): Model {
    const out = setBounds(this.#arithmetic.take(), 0, 0);
    this.models.set(place, out);
    return out;
  }

  /** Adds Σ (weight + slope·j)·c[p + j]·c[q − j], for j from `first` to `last`. */
  #convolve(out: Model, p: number, q: number, first: number, last: number, weight: number, slope = 0): void {
    const arithmetic = this.#arithmetic;
    const term = arithmetic.take();
    for (let j = first; j <= last; j++) {
      const [a, b] = [this.at(p + j), this.at(q - j)];
      if ((a.lo === 0 && a.hi === 0) || (b.lo === 0 && b.hi === 0)) continue;
      arithmetic.multiply(term, a, b);
      arithmetic.scale(term, term, weight + slope * j);
      arithmetic.add(out, out, term);
    }
    arithmetic.release(term);
  }

  #divide(out: Model, divisor: Interval | number): void {
    const { lo, hi } = div(1, divisor);
    this.#arithmetic.scale(out, out, lo, hi);
  }

  #step(recurrence: number, u: number, p: number, q: number, k: number): void {
    const arithmetic = this.#arithmetic;
    const out = this.#open(u + k);
    switch (recurrence) {
      case Recurrence.Add:
      case Recurrence.Sub:
        arithmetic.add(out, this.at(p + k), this.at(q + k), recurrence === Recurrence.Add ? 1 : -1);
        break;
      case Recurrence.Neg:
      case Recurrence.Copy:
        arithmetic.scale(out, this.at(p + k), recurrence === Recurrence.Neg ? -1 : 1);
        break;
      case Recurrence.Mul:
      case Recurrence.Sqr:
      case Recurrence.Scale:
        this.#convolve(out, p, q + k, 0, k, 1);
        break;
      case Recurrence.Div:
      case Recurrence.Shrink:
        arithmetic.copy(out, this.at(p + k));
        this.#convolve(out, q, u + k, 1, k, -1);
        this.#divide(out, this.#valueAt(q));
        break;
      case Recurrence.Sqrt:
        arithmetic.copy(out, this.at(p + k));
        this.#convolve(out, u, u + k, 1, k - 1, -1);
        this.#divide(out, mul(2, this.#valueAt(u)));
        break;
      case Recurrence.Times:
        this.#convolve(out, p, q + k, 1, k, 0, 1);
        this.#divide(out, k);
        break;
      case Recurrence.Over:
        arithmetic.scale(out, this.at(p + k), k);
        this.#convolve(out, u, q + k, 1, k - 1, 0, -1);
        this.#divide(out, mul(k, this.#valueAt(q)));
        break;
      case Recurrence.Power:
        this.#convolve(out, p, u + k, 1, k, 0, 1);
        arithmetic.scale(out, out, this.#valueAt(q).lo, this.#valueAt(q).hi);
        this.#convolve(out, p, u + k, 1, k - 1, -k, 1);
        this.#divide(out, mul(k, this.#valueAt(p)));
        break;
      case Recurrence.Compose:
        for (let j = k - 1, stride = this.#series.order + 1; j >= 0; j--) {
          const entry = j === 0 ? out : this.#open(q + j * stride + k - j);
          this.#convolve(entry, p, q + (j + 1) * stride + k - j, 1, k - j, 0, j + 1);
          this.#divide(entry, k - j);
        }
        break;
      case Recurrence.Hull:
        hull(arithmetic, out, this.at(p + k), this.at(q + k));
        break;
      case Recurrence.Zero:
        break;
      default:
        setBounds(out, -Infinity, Infinity);
    }
  }
}

/**
 * The sum of the coefficients up to `degree`, when each variable moves along a line with its slope. The series must
 * have been computed that far from the lines' starts. The slopes are released.
 */
export function sumOfSeries(
  arithmetic: ModelArithmetic,
  out: Model,
  series: Series,
  slopes: readonly (Model | undefined)[],
  degree: number,
): void {
  const orders = new ModelOrder(arithmetic, series);
  for (const [k, slope] of slopes.entries()) if (slope) orders.models.set(series.inputs[k] + 1, slope);
  setBounds(out, 0, 0);
  for (let k = 1; k <= degree; k++) orders.compute(k);
  for (let k = degree; k >= 0; k--) arithmetic.add(out, out, orders.at(series.outputs[0] + k));
  for (const model of orders.models.values()) arithmetic.release(model);
}
