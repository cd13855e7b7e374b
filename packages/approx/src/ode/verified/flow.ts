// The integration of one box: chooses each step's length and method, and decides when to give up.

import type { Formula } from "@tightbound/expr-compiler";
import { nextDown, nextUp } from "@tightbound/interval";
import { type IntervalColumn, MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { Search } from "@tightbound/paving/internal";
import { MAX_STORED_VALUES, type Obstacle } from "../stops.ts";
import type { IntegrationProgress } from "../types.ts";
import type { TimeSpan } from "../values.ts";
import { newColumn } from "./polynomials.ts";
import { RoughStep } from "./rough-step.ts";
import { SliceRecord } from "./slices.ts";
import type { InitialState } from "./start.ts";
import { type Instant, LEAST_ERROR, type Refusal, Step } from "./step.ts";
import { TaylorStep } from "./taylor-step.ts";
import { WidthWatch } from "./width-watch.ts";

export interface FlowSettings {
  readonly order: number;
  readonly tolerance: number;
  readonly maxWidth: number | undefined;
  readonly slices: number;
  /** Whether a step in which the states move far is cut finer than that. */
  readonly followsMotion: boolean;
}

/** While the set stays on a kink, the tolerance doubles with each step up to this. First order cannot do better. */
const LOOSEST_TOLERANCE = 1e-7;
/** Steps this short, as a share of the time gone by, mean a singularity rather than mere loss of accuracy. */
const COLLAPSED_STEP = 1e-9;
/** A step of first order is taken at any accuracy when it is this short, as a share of the span. */
const FINEST_STEP = 1e-22;
/** Near time 0, where the doubles are dense, no step is shorter than this. */
const SHORTEST_STEP = 1e10 * LEAST_ERROR;
/** Steps this short, as a share of the span, make a run slow. */
const SLOW_STEP = 1e-3;
/** By default a slice moves by about this share of the solution's size, until the tube is long. */
const MOTION_PER_SLICE = 0.02;
const MAX_PIECES_BY_MOTION = 64;
const MAX_FINE_SLICES = 100_000;

export class Flow implements Search<IntegrationProgress> {
  done = false;
  obstacle: Obstacle | undefined;
  /** The states lie in `bounds` at this time. */
  time: Instant;
  bounds: IntervalColumn;
  steps = 0;
  /** Undefined until the states are known at a time that is a double. */
  record: SliceRecord | undefined;
  readonly watch: WidthWatch;
  private readonly span: TimeSpan;
  private readonly duration: number;
  private readonly settings: FlowSettings;
  private readonly current: Step;
  private readonly taylor: TaylorStep;
  private readonly rough: RoughStep;
  private next: IntervalColumn;
  private length: number;
  private roughTolerance: number;

  constructor(field: Formula<string[]>, initial: InitialState, span: TimeSpan, settings: FlowSettings) {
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
  }

  get elapsed(): number {
    return Math.abs(this.time.lo - this.span.from.lo);
  }

  /** Positive if this flow has come further than the other, negative if less far, and otherwise 0. */
  lead(other: Flow): number {
    const [mine, theirs] = [this.record?.times.at(-1), other.record?.times.at(-1)];
    if (mine === undefined || theirs === undefined)
      return Number(mine !== undefined) - Number(theirs !== undefined);
    return this.span.direction * (mine - theirs);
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
    if (record === undefined) this.record = new SliceRecord(end.lo, next);
    else {
      const pieces = this.piecesUpTo(end, record.times.length);
      record.add(current, this.span.direction > 0 ? end.hi : end.lo, next, pieces);
      // The slices have overwritten the images.
      if (pieces > 1) current.statesAt(end, next);
      this.steps++;
    }
    this.moveSet();
    [this.bounds, this.next] = [next, this.bounds];
    this.time = end;
    this.done = end === this.span.to;
    if (!this.done && record && record.times.length * current.count > MAX_STORED_VALUES)
      this.stop("max-steps");
  }

  /** Into how many slices the proved step is cut. */
  private piecesUpTo(end: Instant, recorded: number): number {
    const { slices, followsMotion } = this.settings;
    const byTime = Math.ceil((Math.abs(end.lo - this.time.lo) / this.duration) * slices);
    if (!followsMotion || recorded > MAX_FINE_SLICES) return byTime;
    const byMotion = Math.ceil(this.current.motion / (MOTION_PER_SLICE * this.watch.size + LEAST_ERROR));
    return Math.max(byTime, Math.min(byMotion, MAX_PIECES_BY_MOTION));
  }

  private stop(obstacle: Obstacle): undefined {
    this.done = true;
    this.obstacle = obstacle;
  }

  /** Where a step of about this length ends. A start that is no double first moves to the double just outside it. */
  private endAfter(length: number): Instant {
    const { to, direction } = this.span;
    const now = direction > 0 ? this.time.lo : this.time.hi;
    if (this.record === undefined) return { lo: now, hi: now };
    const time = direction > 0 ? Math.max(now + length, nextUp(now)) : Math.min(now - length, nextDown(now));
    const isLast = direction > 0 ? time >= to.lo : time <= to.hi;
    return isLast ? to : { lo: time, hi: time };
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
        current.scaleTo(length);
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
