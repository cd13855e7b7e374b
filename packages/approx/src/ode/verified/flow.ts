// The linear method's integration of one box: chooses each step's length and kind, and decides when to give up.

import { type IntervalColumn, MACHINE_EPSILON } from "@tightbound/interval/internal";
import { MAX_STORED_VALUES, type Obstacle } from "../stops.ts";
import type { IntegrationProgress } from "../types.ts";
import type { TimeSpan } from "../values.ts";
import type { Attempt } from "./attempt.ts";
import { type Observer, StepView, type Verdict } from "./observer.ts";
import { newColumn } from "./polynomials.ts";
import type { FlowSettings, VerifiedProblem } from "./problem.ts";
import { RoughStep } from "./rough-step.ts";
import { SliceRecord, type Slices, sliceCount } from "./slices.ts";
import { Space, wholePart } from "./space.ts";
import { initialState } from "./start.ts";
import { type Instant, LEAST_ERROR, type Refusal, Step, unitNear } from "./step.ts";
import { TaylorStep } from "./taylor-step.ts";
import { COLLAPSED_STEP, endAfter, FINEST_STEP, SHORTEST_STEP } from "./timing.ts";
import { WidthWatch } from "./width-watch.ts";

/** While the set stays on a kink, the tolerance doubles with each step up to this. First order cannot do better. */
const LOOSEST_TOLERANCE = 1e-7;
/** Steps this short, as a share of the span, make a run slow. */
const SLOW_STEP = 1e-3;
/** In steps. */
const SHORT_RUN = 500;

export class Flow implements Attempt {
  done = false;
  obstacle: Obstacle | undefined;
  /** The states lie in `bounds` at this time. */
  time: Instant;
  bounds: IntervalColumn;
  steps = 0;
  isHalted = false;
  readonly observer: Observer | undefined;
  private record: SliceRecord | undefined;
  private readonly watch: WidthWatch;
  private readonly show: ((end: Instant) => Verdict) | undefined;
  private wantsSplit = false;
  private sharpSteps = 0;
  private readonly span: TimeSpan;
  private readonly duration: number;
  private readonly settings: FlowSettings;
  private readonly current: Step;
  private readonly taylor: TaylorStep;
  private readonly rough: RoughStep;
  private next: IntervalColumn;
  private length: number;
  private roughTolerance: number;

  constructor(problem: VerifiedProblem, settings: FlowSettings, observer: Observer | undefined) {
    const { field, span } = problem;
    const initial = initialState(problem);
    this.observer = observer;
    this.span = span;
    this.settings = settings;
    this.duration = Math.abs(span.to.lo - span.from.lo);
    this.length = this.duration;
    this.time = span.from;
    this.bounds = initial.bounds;
    this.roughTolerance = settings.tolerance;
    this.current = new Step(field, initial, settings.order);
    this.taylor = new TaylorStep(this.current, settings.order, settings.tolerance);
    this.rough = new RoughStep(this.current);
    this.watch = new WidthWatch(this.current, this.bounds);
    this.next = newColumn(initial.set.count);
    if (span.from.lo === span.from.hi) this.record = new SliceRecord(span.from.lo, this.bounds);
    if (observer === undefined) return;
    const [space, part] = [new Space(problem, 1), wholePart(problem)];
    const view = new StepView(space, (time, states) =>
      this.current.writeStates(space.arithmetic, time, states),
    );
    this.show = (end) => view.show(observer, part, this.time, end);
  }

  get elapsed(): number {
    return Math.abs(this.time.lo - this.span.from.lo);
  }

  get isLoose(): boolean {
    return this.wantsSplit || this.watch.wasLoose || (this.done && this.watch.isLoose);
  }

  /** Whether another method should go first. A run that is short, or was sharp for long, ends anyway. */
  get isWasting(): boolean {
    return this.wantsSplit || this.steps > SHORT_RUN + 2 * this.sharpSteps;
  }

  slices(): Slices | undefined {
    return this.record;
  }

  progress(): IntegrationProgress {
    return { time: this.time.lo, fraction: this.elapsed / this.duration };
  }

  step(): void {
    const { current, next, record } = this;
    current.begin(this.time, this.bounds);
    const end = this.prove();
    if (end === undefined) return;
    current.statesAt(end, next);
    this.watch.observe(current, next);
    if (this.watch.isTooWide(this.settings.maxWidth)) {
      const isCollapsed = this.length < COLLAPSED_STEP * this.elapsed;
      this.stop(isCollapsed && this.settings.maxWidth === undefined ? "blow-up" : "too-wide");
      return;
    }
    let verdict: Verdict | undefined;
    if (record === undefined) this.record = new SliceRecord(end.lo, next);
    else {
      const share = Math.abs(end.lo - this.time.lo) / this.duration;
      const motion = current.motion / (this.watch.size + LEAST_ERROR);
      const pieces = sliceCount(this.settings, share, motion, record.times.length);
      record.add(current, this.span.direction > 0 ? end.hi : end.lo, next, pieces);
      verdict = this.show?.(end);
      // The slices and the observer have overwritten the images.
      if (pieces > 1 || verdict !== undefined) current.statesAt(end, next);
      this.steps++;
      if (!this.watch.wasLoose) this.sharpSteps++;
    }
    this.moveSet();
    [this.bounds, this.next] = [next, this.bounds];
    this.time = end;
    this.wantsSplit ||= verdict === "split";
    this.isHalted = verdict === "stop";
    this.done = end === this.span.to || this.isHalted || verdict === "retire";
    if (!this.done && record && record.times.length * current.count > MAX_STORED_VALUES)
      this.stop("max-steps");
  }

  private stop(obstacle: Obstacle): undefined {
    this.done = true;
    this.obstacle = obstacle;
  }

  /** Where a step of about this length ends. A start that is no double first moves to the double just outside it. */
  private endAfter(length: number): Instant {
    const now = this.span.direction > 0 ? this.time.lo : this.time.hi;
    return this.record === undefined ? { lo: now, hi: now } : endAfter(this.span, now, length);
  }

  /** Shortens the step until one of the methods proves it, and returns its end. Undefined if the run must stop. */
  private prove(): Instant | undefined {
    const { current, taylor } = this;
    const shortest = Math.max(MACHINE_EPSILON * Math.abs(this.time.lo), SHORTEST_STEP);
    const finest = Math.max(shortest, FINEST_STEP * this.duration);
    let length = Math.min(this.length, Math.abs(this.span.to.lo - this.time.lo));
    let isPrepared = false;
    for (;;) {
      let refusal: Refusal | undefined;
      if (!isPrepared) {
        current.unit = unitNear(length, current.unit);
        refusal = taylor.prepare();
      }
      const end = this.endAfter(length);
      current.aimAt(end);
      isPrepared = refusal === undefined && length > current.unit / 16;
      refusal ??= taylor.attempt(length < SLOW_STEP * this.duration);
      if (refusal === undefined) {
        this.length = length * taylor.growth;
        this.roughTolerance = this.settings.tolerance;
        return end;
      }
      // A series fails short of a singular point, such as that of √x at 0, which the solution may yet pass.
      const isLastResort = refusal.cause === "not-smooth" || length <= shortest;
      // It also overflows with any part of the field, as in 1/(1 + exp(1000)), though the field itself is small.
      if (isLastResort || refusal.cause === "overflow") {
        isPrepared = false;
        const failure = this.rough.attempt(isLastResort && length <= finest ? Infinity : this.roughTolerance);
        if (failure === undefined) {
          this.length = 1.5 * Math.max(length, finest);
          if (this.roughTolerance < LOOSEST_TOLERANCE) this.roughTolerance *= 2;
          return end;
        }
        if (isLastResort) refusal = failure;
      }
      if (length <= shortest) return this.stop(refusal.cause === "undefined" ? "undefined" : "blow-up");
      length *= refusal.shrink;
    }
  }

  /** A set that has become far wider than the bounds, in every state, starts again from them. */
  private moveSet(): void {
    const { set, centreImage, frameImage } = this.current;
    const { lo, hi } = this.next;
    const isBounded = set.advance(centreImage, frameImage);
    if (!isBounded || lo.every((lower, i) => set.reach(i, set.columns) > hi[i] - lower)) set.reset(this.next);
  }
}
