// The recurrences of a series whose coefficients are Taylor models.

import { div, ENTIRE, interval } from "@tightbound/interval";
import { Recurrence } from "../../operations/series.ts";
import type { Series } from "../series.ts";
import { STEP_WORDS } from "../survey.ts";
import { Model, type ModelArithmetic, setBounds } from "./arithmetic.ts";
import { hull } from "./kinks.ts";
import { ProductSum } from "./product-sum.ts";

export class ModelOrder {
  /** By place in the series. A missing one is the series' own value at order 0, and 0 above it. */
  readonly models: (Model | undefined)[];
  /** By the place of a value that is divided by: its reciprocal. A missing one is that of the series' own value. */
  readonly reciprocals = new Map<number, Model>();
  readonly #arithmetic: ModelArithmetic;
  readonly #series: Series;
  readonly #sum: ProductSum;
  readonly #zero = setBounds(new Model(1), 0, 0);
  readonly #one = setBounds(new Model(1), 1, 1);
  #degree = 0;

  constructor(arithmetic: ModelArithmetic, series: Series) {
    this.#arithmetic = arithmetic;
    this.#series = series;
    this.#sum = new ProductSum(arithmetic);
    this.models = new Array(series.lo.length).fill(undefined);
  }

  at(place: number): Model {
    const model = this.models[place];
    if (model !== undefined) return model;
    const { lo, hi, order } = this.#series;
    return place % (order + 1) === 0 ? setBounds(new Model(1), lo[place], hi[place]) : this.#zero;
  }

  /** The model of a place, to be written. */
  open(place: number): Model {
    this.models[place] ??= this.#arithmetic.take();
    return this.models[place];
  }

  /** Order k of every row, with products cut off above a degree. */
  compute(k: number, degree: number): void {
    const { plan, length } = this.#series.survey;
    this.#degree = degree;
    for (let at = 0; at < length; at += STEP_WORDS)
      this.#step(plan[at], plan[at + 1], plan[at + 2], plan[at + 3], k);
  }

  /** Adds Σ (weight + slope·j)·c[p + j]·c[q − j] to the open sum, for j from `first` to `last`. */
  #convolve(p: number, q: number, first: number, last: number, weight: number, slope = 0): void {
    for (let j = first; j <= last; j++) this.#sum.add(this.at(p + j), this.at(q - j), weight + slope * j);
  }

  /** The same for c[p + j]·c[p + k − j], j from `first` to k − `first`, where each but the middle comes twice. */
  #convolveWithItself(p: number, first: number, k: number, weight: number): void {
    this.#convolve(p, p + k, first, (k - 1) >> 1, 2 * weight);
    if (k % 2 === 0) this.#convolve(p, p + k, k >> 1, k >> 1, weight);
  }

  /** Closes the sum in `out`, and divides it by a count and by the value at a place, if one is given. */
  #close(out: Model, count: number, divisor = -1): void {
    this.#sum.close();
    if (count > 1) {
      const { lo, hi } = div(1, count);
      this.#arithmetic.scale(out, out, lo, hi);
    }
    if (divisor < 0) return;
    const dividend = this.#arithmetic.copy(this.#arithmetic.take(), out);
    this.#sum.open(out, this.#degree);
    this.#sum.add(dividend, this.reciprocals.get(divisor) ?? this.#plainReciprocal(divisor), 1);
    this.#sum.close();
    this.#arithmetic.release(dividend);
  }

  #plainReciprocal(place: number): Model {
    const { lo, hi } = this.#series;
    const reciprocal = hi[place] - lo[place] < Infinity ? div(1, interval(lo[place], hi[place])) : ENTIRE;
    return setBounds(new Model(1), reciprocal.lo, reciprocal.hi);
  }

  #step(recurrence: number, u: number, p: number, q: number, k: number): void {
    const arithmetic = this.#arithmetic;
    const sum = this.#sum;
    const out = this.open(u + k);
    sum.open(out, this.#degree);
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
      case Recurrence.Scale:
        this.#convolve(p, q + k, recurrence === Recurrence.Mul ? 0 : k, k, 1);
        this.#close(out, 1);
        break;
      case Recurrence.Sqr:
        this.#convolveWithItself(p, 0, k, 1);
        this.#close(out, 1);
        break;
      case Recurrence.Div:
      case Recurrence.Shrink:
        sum.add(this.at(p + k), this.#one, 1);
        this.#convolve(q, u + k, 1, k, -1);
        this.#close(out, 1, q);
        break;
      case Recurrence.Sqrt:
        sum.add(this.at(p + k), this.#one, 1);
        this.#convolveWithItself(u, 1, k, -1);
        this.#close(out, 2, u);
        break;
      case Recurrence.Times:
        this.#convolve(p, q + k, 1, k, 0, 1);
        this.#close(out, k);
        break;
      case Recurrence.Over:
        sum.add(this.at(p + k), this.#one, k);
        this.#convolve(u, q + k, 1, k - 1, 0, -1);
        this.#close(out, k, q);
        break;
      case Recurrence.Power: {
        const chained = arithmetic.take();
        sum.open(chained, this.#degree);
        this.#convolve(p, u + k, 1, k, 0, 1);
        sum.close();
        sum.open(out, this.#degree);
        sum.add(chained, this.at(q), 1);
        this.#convolve(p, u + k, 1, k - 1, -k, 1);
        this.#close(out, k, p);
        arithmetic.release(chained);
        break;
      }
      case Recurrence.Compose:
        for (let j = k - 1, stride = this.#series.order + 1; j >= 0; j--) {
          const entry = j === 0 ? out : this.open(q + j * stride + k - j);
          sum.open(entry, this.#degree);
          this.#convolve(p, q + (j + 1) * stride + k - j, 1, k - j, 0, j + 1);
          this.#close(entry, k - j);
        }
        break;
      case Recurrence.Hull:
        hull(arithmetic, out, this.at(p + k), this.at(q + k));
        break;
      case Recurrence.Zero:
        setBounds(out, 0, 0);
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
  for (const [k, slope] of slopes.entries()) orders.models[series.inputs[k] + 1] = slope;
  setBounds(out, 0, 0);
  for (let k = 1; k <= degree; k++) orders.compute(k, arithmetic.monomials.order);
  for (let k = degree; k >= 0; k--) arithmetic.add(out, out, orders.at(series.outputs[0] + k));
  for (const model of orders.models) if (model) arithmetic.release(model);
}
