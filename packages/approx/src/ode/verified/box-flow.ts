// The last resort: a box whose faces each move as fast as the field on that face may (Müller's inequalities).
//
// It is of first order and knows no correlation, so it soon fails on anything that turns. But it needs no smoothness,
// and it is sharp for one equation or for states that only raise each other, however wide the values and inputs are.

import { setBounds } from "@tightbound/expr-compiler/internal";
import { add, addUp, convexHull, type Interval, interval, mul, sub, subDown } from "@tightbound/interval";
import type { IntervalColumn } from "@tightbound/interval/internal";
import { MAX_STORED_VALUES, type Obstacle } from "../stops.ts";
import type { IntegrationProgress } from "../types.ts";
import type { Attempt } from "./attempt.ts";
import { BoxField } from "./box-field.ts";
import { middleOf } from "./doubleton.ts";
import { type Observer, StepView } from "./observer.ts";
import { boundsOf, magnitude, newColumn } from "./polynomials.ts";
import type { FlowSettings, VerifiedProblem } from "./problem.ts";
import { SliceRecord, type Slices } from "./slices.ts";
import { type Part, Space, wholePart } from "./space.ts";
import { type Instant, LEAST_ERROR, UNNOTICED_WIDTH } from "./step.ts";
import { endAfter } from "./timing.ts";

/** It takes so many steps of equal length, or as many as there must be slices. */
const STEPS = 4000;
/** The rates of a step are sought so many times, each time beyond the last miss by a share of it. */
const TRIES = 8;
const OVERSHOOT = 0.25;
/** The box is useless when it is this many times as wide as its middle solution's size, and what the values add to that. */
const USELESS_WIDTH = 8;

export class BoxFlow implements Attempt {
  done = false;
  obstacle: Obstacle | undefined;
  isHalted = false;
  /** It cannot tell. */
  readonly isLoose = true;
  readonly observer: Observer | undefined;
  bounds: IntervalColumn;
  steps = 0;
  private readonly problem: VerifiedProblem;
  private readonly maxWidth: number | undefined;
  private readonly length: number;
  private readonly field: BoxField;
  private readonly part: Part;
  private readonly view: StepView | undefined;
  /** How fast each face moves up, for each unit of time that goes by. */
  private readonly rates: IntervalColumn;
  /** One solution, by Euler's method. It only steers. */
  private readonly middle: Float64Array;
  private size: number;
  private time: Instant;
  private record: SliceRecord | undefined;

  constructor(problem: VerifiedProblem, settings: FlowSettings, observer: Observer | undefined) {
    const { values, count, span } = problem;
    this.problem = problem;
    this.maxWidth = settings.maxWidth;
    this.observer = observer;
    this.length = Math.abs(span.to.lo - span.from.lo) / Math.max(STEPS, settings.slices);
    this.field = new BoxField(problem);
    this.part = wholePart(problem);
    this.time = span.from;
    this.bounds = boundsOf(values.slice(0, count));
    this.rates = newColumn(count);
    this.middle = this.bounds.lo.map((lo, i) => middleOf(lo, this.bounds.hi[i]));
    this.size = Math.max(...this.middle.map((_, i) => magnitude(this.bounds, i)));
    this.view =
      observer &&
      new StepView(new Space(problem, 1), (time, states) => {
        const { lo, hi } = this.statesAt(time);
        for (const [i, model] of states.entries()) setBounds(model, lo[i], hi[i]);
      });
  }

  get elapsed(): number {
    return Math.abs(this.time.lo - this.problem.span.from.lo);
  }

  progress(): IntegrationProgress {
    const { from, to } = this.problem.span;
    return { time: this.time.lo, fraction: this.elapsed / Math.abs(to.lo - from.lo) };
  }

  slices(): Slices | undefined {
    return this.record;
  }

  step(): void {
    this.obstacle = this.record === undefined ? this.start() : this.advance(this.record);
    this.done ||= this.obstacle !== undefined;
  }

  private start(): Obstacle | undefined {
    const start = this.field.leaveStart(this.bounds);
    if (start === undefined) return "undefined";
    this.time = start.time;
    this.record = new SliceRecord(start.time.lo, this.bounds);
    return undefined;
  }

  private advance(record: SliceRecord): Obstacle | undefined {
    const { span, count } = this.problem;
    const end = endAfter(span, this.time.lo, this.length);
    const times = { lo: Math.min(this.time.lo, end.lo), hi: Math.max(this.time.lo, end.hi) };
    if (!this.findRates(times)) return "too-wide";
    const [swept, next] = [this.statesAt(times), this.statesAt(end)];
    if (!this.isBoundedOn(swept, times)) return "undefined";
    record.append(span.direction > 0 ? end.hi : end.lo, swept, next);
    const verdict = this.view?.show(this.observer as Observer, this.part, this.time, end);
    this.followMiddle(times);
    this.bounds = next;
    this.time = end;
    this.steps++;
    this.isHalted = verdict === "stop";
    this.done = end === span.to || this.isHalted || verdict === "retire";
    const limit = this.maxWidth ?? USELESS_WIDTH * this.size + UNNOTICED_WIDTH;
    if (!next.lo.every((lo, i) => next.hi[i] - lo <= limit)) return "too-wide";
    return !this.done && this.steps * count > MAX_STORED_VALUES ? "max-steps" : undefined;
  }

  /**
   * Finds rates such that, around all that a lower face sweeps, the field raises its state at least that fast, and
   * likewise for the upper faces. A solution that had just passed a face would then have gained on it all the while, so
   * none can pass. That holds for Filippov's solutions too, whose velocities lie in the convex hull of nearby values.
   */
  private findRates(times: Instant): boolean {
    const { rates, field, bounds } = this;
    const { values, span } = this.problem;
    for (let tries = 0; tries < TRIES; tries++) {
      const faces = [this.facesAt(bounds.lo, rates.lo, times), this.facesAt(bounds.hi, rates.hi, times)].map(
        (sweeps) => sweeps.map(padded),
      );
      const box = boundsOf(faces[0].map((lower, i) => convexHull(lower, faces[1][i])));
      if (!box.lo.every((lo, i) => box.hi[i] - lo < Infinity)) return false;
      // The rates of the last step are only a first guess, which is replaced even if it holds.
      let isProved = tries > 0;
      for (const [side, sign] of [1, -1].entries()) {
        const own = sign > 0 ? rates.lo : rates.hi;
        for (const [i, face] of faces[side].entries()) {
          const least = field.leastRate(box, i, face, sign * span.direction, times, values);
          const miss = sign * own[i] - least;
          isProved &&= miss <= 0;
          if (miss > 0 || tries === 0) own[i] = sign * (least - OVERSHOOT * Math.abs(miss));
          if (!Number.isFinite(miss + own[i])) return false;
        }
      }
      if (isProved) return true;
    }
    return false;
  }

  /** The faces say nothing of a pole or a gap between them, at which a solution would cease to exist. */
  private isBoundedOn(box: IntervalColumn, times: Instant): boolean {
    const { field } = this;
    field.evaluate(box, times, this.problem.values);
    return field.series.isDefined() && box.lo.every((_, i) => field.sizeOf(i, 0) < Infinity);
  }

  /** Where faces stand at some times of the step. */
  private facesAt(places: Float64Array, rates: Float64Array, { lo, hi }: Instant): Interval[] {
    const elapsed = mul(this.problem.span.direction, sub(interval(lo, hi), this.time.lo));
    return Array.from(places, (place, i) => add(place, mul(rates[i], elapsed)));
  }

  private statesAt(time: Instant): IntervalColumn {
    const { bounds, rates } = this;
    return {
      lo: boundsOf(this.facesAt(bounds.lo, rates.lo, time)).lo,
      hi: boundsOf(this.facesAt(bounds.hi, rates.hi, time)).hi,
    };
  }

  private followMiddle(times: Instant): void {
    const { field, middle } = this;
    const { lo, hi, outputs } = field.series;
    field.evaluate({ lo: middle, hi: middle }, times, this.problem.values);
    this.size += this.length * field.spread;
    for (let i = 0; i < middle.length; i++) {
      middle[i] += this.problem.span.direction * this.length * middleOf(lo[outputs[i]], hi[outputs[i]]) || 0;
      this.size = Math.max(this.size, Math.abs(middle[i]));
    }
  }
}

/** A little more on each side. */
function padded({ lo, hi }: Interval): Interval {
  return interval(subDown(lo, LEAST_ERROR), addUp(hi, LEAST_ERROR));
}
