// The signs of a condition's relations within one step, for the solutions from a sub-box of the values.

import type { Formula } from "@tightbound/expr-compiler";
import { add, convexHull, type Interval, intersection, interval, mul, sub } from "@tightbound/interval";
import { middleOf } from "../doubleton.ts";
import type { StepView } from "../observer.ts";
import { NEGATIVE, POSITIVE, type StateCondition, signsOf, UNDEFINED, ZERO } from "./condition.ts";

/** What is known of g, or of one of its rates, over a stretch of time. */
export interface Reading {
  readonly bounds: Interval;
  /** The first time of the run is left out, since a solution may be leaving 0 there. */
  readonly signs: number;
  readonly isContinuous: boolean;
  /** Of the derivative, where that was needed and is proved to hold almost everywhere. */
  readonly rate?: Reading;
}

export function between(a: number, b: number): Interval {
  return interval(Math.min(a, b), Math.max(a, b));
}

export function isStrict(signs: number): boolean {
  return signs === NEGATIVE || signs === POSITIVE;
}

export function mirrored(signs: number): number {
  return (signs & ZERO) | (signs & NEGATIVE ? POSITIVE : 0) | (signs & POSITIVE ? NEGATIVE : 0);
}

export class SignReader {
  /** The enclosures that it has made. */
  work = 0;
  readonly condition: StateCondition;
  readonly view: StepView;
  readonly values: readonly Interval[];
  /** The double at which the first step starts. */
  readonly origin: number;
  private readonly points = new Map<string, Interval | undefined>();

  constructor(condition: StateCondition, view: StepView, values: readonly Interval[]) {
    const { from, direction } = condition.problem.span;
    this.condition = condition;
    this.view = view;
    this.values = values;
    this.origin = direction > 0 ? from.lo : from.hi;
  }

  /** Of each relation from a to b, which are in the order of the run. */
  over(a: number, b: number): Reading[] {
    return this.condition.accepted.map((_, relation) => this.read(relation, 0, a, b));
  }

  signsAt(time: number): number[] {
    return this.condition.accepted.map((_, relation) => {
      const value = this.valueAt(relation, 0, time);
      return value === undefined ? UNDEFINED : signsOf(value);
    });
  }

  /** Undefined unless it is proved to have a value. */
  valueAt(relation: number, order: number, time: number): Interval | undefined {
    const key = `${relation} ${order} ${time}`;
    if (!this.points.has(key)) {
      this.work++;
      const formula = this.condition.rate(relation, order) as Formula;
      const { bounds, defined } = this.view.enclose(formula, interval(time), this.values);
      this.points.set(key, defined ? bounds[0] : undefined);
    }
    return this.points.get(key);
  }

  /**
   * A continuous g is the integral of its rate. So it lies between its ends if the rate keeps one sign, and otherwise
   * in the mean-value form. The rate's formula may jump, as that of |x| does, but not where the field jumps too: a
   * solution may slide there with a velocity that the field does not take.
   */
  private read(relation: number, order: number, a: number, b: number): Reading {
    const { condition, view, values } = this;
    const times = between(a, b);
    const formula = condition.rate(relation, order) as Formula;
    this.work++;
    const { bounds, defined, continuous } = view.enclose(formula, times, values);
    const plain = {
      bounds: bounds[0],
      signs: defined ? signsOf(bounds[0]) : UNDEFINED,
      isContinuous: continuous && !condition.hasInput[relation],
    };
    if (!continuous || isStrict(plain.signs) || plain.signs === ZERO || !condition.rate(relation, order + 1))
      return plain;
    const rate = this.read(relation, order + 1, a, b);
    if (rate.signs === UNDEFINED) return plain;
    if (!rate.isContinuous && !view.enclose(condition.problem.field, times, values).continuous) return plain;

    const valueAt = (time: number): Interval => this.valueAt(relation, order, time) ?? plain.bounds;
    const middle = middleOf(times.lo, times.hi);
    const sharp = intersection(
      plain.bounds,
      rate.bounds.lo >= 0 || rate.bounds.hi <= 0
        ? convexHull(valueAt(a), valueAt(b))
        : add(valueAt(middle), mul(rate.bounds, sub(times, middle))),
    );
    const signs = signsOf(sharp) & (a === this.origin ? this.signsOnLeaving(formula, rate) : UNDEFINED);
    return { bounds: sharp, signs, isContinuous: true, rate };
  }

  /** What starts at or above 0 and never falls stays there, and is positive at once if it strictly rises. */
  private signsOnLeaving(formula: Formula, rate: Reading): number {
    const drift = this.condition.problem.span.direction > 0 ? rate.signs : mirrored(rate.signs);
    const both = drift | this.condition.signsAtStart(formula, this.values);
    if (both & NEGATIVE && both & POSITIVE) return UNDEFINED;
    return isStrict(drift) ? drift : both;
  }
}
