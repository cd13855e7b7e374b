// The integration of a wide set by Taylor models. The piece that lags steps next, and is halved where it stands when
// its errors call for that.

import type { Model } from "@tightbound/expr-compiler/internal";
import type { IntervalColumn } from "@tightbound/interval/internal";
import { MAX_STORED_VALUES, type Obstacle } from "../../stops.ts";
import type { IntegrationProgress } from "../../types.ts";
import type { Attempt } from "../attempt.ts";
import { joined } from "../join.ts";
import { type Observer, StepView } from "../observer.ts";
import { newColumn } from "../polynomials.ts";
import type { FlowSettings, VerifiedProblem } from "../problem.ts";
import { SliceRecord, type Slices, sliceCount } from "../slices.ts";
import { Space } from "../space.ts";
import { type Instant, LEAST_ERROR } from "../step.ts";
import { COLLAPSED_STEP } from "../timing.ts";
import { Basis } from "./basis.ts";
import { Envelope } from "./envelope.ts";
import { ErrorWatch } from "./error-watch.ts";
import { type Level, maxLossAt } from "./levels.ts";
import { Piece } from "./piece.ts";
import { sourceToHalve } from "./splitting.ts";
import { Stepper } from "./stepper.ts";

/** Of the error that a step is allowed, the highest terms at its end may be dropped up to this share. */
const DROPPED_SHARE = 0.1;
/** The final ranges are sharp to this share of their widths. */
const FINAL_SLACK = 1e-4;
/** A piece that cannot go on is halved up to so many times, since its intervals may be at fault. */
const MAX_RESCUES = 6;
/** A piece is also halved after so many cramped steps in a row. */
const MAX_CRAMPED_STEPS = 5;

export class ModelFlow implements Attempt {
  done = false;
  obstacle: Obstacle | undefined;
  isHalted = false;
  readonly observer: Observer | undefined;
  private readonly space: Space;
  private readonly settings: FlowSettings;
  private readonly level: Level;
  private readonly stepper: Stepper;
  private readonly envelope: Envelope;
  private readonly view: StepView | undefined;
  private readonly duration: number;
  /** Those that are under way, with the one that lags last, and those that have arrived or were retired. */
  private readonly open: Piece[];
  private readonly closed: Piece[] = [];
  private readonly records: SliceRecord[] = [];
  private storedTimes = 0;
  private readonly watch: ErrorWatch;
  private rescues = 0;
  /** Over all pieces. */
  private allSteps = 0;
  private stepsAtJumps = 0;

  constructor(
    problem: VerifiedProblem,
    settings: FlowSettings,
    level: Level,
    observer: Observer | undefined,
  ) {
    this.space = new Space(problem, level.degree);
    this.settings = settings;
    this.level = level;
    this.observer = observer;
    const basis = new Basis(problem.sources.length, level.errorDegree);
    this.stepper = new Stepper(this.space, basis, settings, level);
    const { step } = this.stepper;
    this.envelope = new Envelope(step);
    this.view = observer && new StepView(this.space, (time, states) => step.writeStates(time, states));
    this.duration = Math.abs(problem.span.to.lo - problem.span.from.lo);
    this.open = [Piece.whole(this.space, basis)];
    this.watch = new ErrorWatch(problem);
    this.watch.observe(this.open[0]);
  }

  /** The piece that all others have reached or, at the end, that went furthest. */
  private get hindmost(): Piece {
    return (
      this.open.at(-1) ?? this.closed.reduce((best, piece) => (this.lead(piece, best) > 0 ? piece : best))
    );
  }

  get elapsed(): number {
    return Math.abs(this.hindmost.time.lo - this.space.problem.span.from.lo);
  }

  get steps(): number {
    return this.hindmost.steps;
  }

  get bounds(): IntervalColumn {
    const { lo, hi } = newColumn(this.space.problem.count);
    return {
      lo: lo.map((_, i) => Math.min(...this.closed.map(({ bounds }) => bounds.lo[i]))),
      hi: hi.map((_, i) => Math.max(...this.closed.map(({ bounds }) => bounds.hi[i]))),
    };
  }

  get isLoose(): boolean {
    return this.watch.isLoose(this.closed, this.bounds, this.level.looseShare);
  }

  /** The share of its steps that were across a jump of the field. */
  get jumpShare(): number {
    return this.stepsAtJumps / Math.max(this.allSteps, 1);
  }

  progress(): IntegrationProgress {
    return { time: this.hindmost.time.lo, fraction: this.elapsed / this.duration };
  }

  slices(): Slices | undefined {
    if (this.records.length === 0) return undefined;
    const end = this.hindmost.record.times.at(-1) as number;
    return joined(this.records, end, this.space.problem.span.direction);
  }

  step(): void {
    const { stepper, open } = this;
    const piece = this.hindmost;
    if (this.records.length === 0 && !this.start(piece)) {
      this.stop("undefined");
      return;
    }
    const end = stepper.prove(piece);
    const negligible = stepper.smooth.allowed.map((error) => (stepper.wasSmooth ? DROPPED_SHARE * error : 0));
    if (typeof end === "string" || !stepper.step.evaluateEnd(negligible)) {
      this.watch.weigh(piece, piece.polynomials, open);
      const isRescued = this.rescues++ < MAX_RESCUES && this.split(piece.polynomials, 1);
      if (!isRescued) this.stop(typeof end === "string" ? end : "blow-up");
      return;
    }
    if (this.splitInstead(piece)) return;
    this.advance(piece, end);
    open.sort((first, second) => this.lead(second, first));
    this.done ||= open.length === 0;
  }

  private lead(piece: Piece, other: Piece): number {
    const [mine, theirs] = [piece.record.times.at(-1) as number, other.record.times.at(-1) as number];
    return this.space.problem.span.direction * (mine - theirs);
  }

  private stop(obstacle: Obstacle): void {
    this.done = true;
    this.obstacle = obstacle;
  }

  private start(piece: Piece): boolean {
    const start = this.stepper.step.field.leaveStart(piece.bounds);
    if (start === undefined) return false;
    piece.errors.addBox(start.margins);
    piece.time = start.time;
    piece.record = new SliceRecord(piece.time.lo, piece.bounds);
    this.records.push(piece.record);
    return true;
  }

  /** Halves the piece in place of its proved step, if that step would lose too much or is cramped. */
  private splitInstead(piece: Piece): boolean {
    const { watch, level, open } = this;
    const { step, smooth, wasSmooth } = this.stepper;
    watch.weigh(piece, step.ends, open);
    const { defect, all } = watch.lossOf(step, open.length);
    piece.loss += all;
    piece.crampedSteps = wasSmooth && smooth.isCramped ? piece.crampedSteps + 1 : 0;
    if (watch.isSpoilt(piece)) return false;
    if (piece.crampedSteps >= MAX_CRAMPED_STEPS) return this.split(step.ends, 1);
    if (piece.loss <= maxLossAt(level, this.elapsed / this.duration)) return false;
    // No cut ends the loss at a jump, so the first piece to meet one must leave parts for the others.
    const share = piece.part.scales.reduce((product, scale) => product * scale, 1);
    if (!wasSmooth && share * level.maxParts < 2) return false;
    // A smooth path's defect comes from its highest terms, and any other error from the width.
    return this.split(step.ends, wasSmooth && defect > all / 2 ? Math.max(level.degree - 1, 1) : 1);
  }

  /** Halves the piece that lags, by the terms of these models from a degree on. False if there is no room. */
  private split(models: readonly Model[], lowest: number): boolean {
    const { open, space } = this;
    const piece = this.hindmost;
    const parts = open.length + this.closed.length;
    const hasRoom =
      parts < this.level.maxParts &&
      3 * parts * this.settings.slices * space.problem.count < MAX_STORED_VALUES;
    const source = hasRoom ? sourceToHalve(space, piece.part, models, this.watch.scales, lowest) : -1;
    if (source < 0) return false;
    const halves = [piece.half(space, source, 1), piece.half(space, source, -1)];
    open.splice(-1, 1, ...halves);
    this.records.push(...halves.map(({ record }) => record));
    for (const model of piece.polynomials) space.arithmetic.release(model);
    return true;
  }

  /** Takes the proved step. */
  private advance(piece: Piece, end: Instant): void {
    const { step } = this.stepper;
    const { span, count } = this.space.problem;
    const start = piece.time;
    const { record } = piece;
    let motion = 0;
    for (let i = 0; i < count; i++)
      motion = Math.max(
        motion,
        piece.bounds.lo[i] - step.enclosure.lo[i],
        step.enclosure.hi[i] - piece.bounds.hi[i],
      );
    step.moveOn(end, end === span.to ? FINAL_SLACK : undefined);
    this.watch.observe(piece);
    const share = Math.abs(end.lo - start.lo) / this.duration;
    const pieces = sliceCount(
      this.settings,
      share,
      motion / (this.watch.size + LEAST_ERROR),
      this.storedTimes,
    );
    this.envelope.record(record, span.direction > 0 ? end.hi : end.lo, piece.bounds, pieces);
    this.storedTimes += pieces;
    piece.steps++;
    this.allSteps++;
    if (this.stepper.wasAtJump) this.stepsAtJumps++;
    const verdict = this.view?.show(this.observer as Observer, piece.part, start, end);
    const isOver = verdict === "retire" || end === span.to;
    if (isOver) this.closed.push(this.open.pop() as Piece);
    if (verdict === "stop") this.done = this.isHalted = true;
    else if (verdict !== "retire" && this.isTooWide(piece)) {
      const isCollapsed = piece.length < COLLAPSED_STEP * this.elapsed;
      this.stop(isCollapsed && this.settings.maxWidth === undefined ? "blow-up" : "too-wide");
    } else if (!isOver && this.storedTimes * count > MAX_STORED_VALUES) this.stop("max-steps");
    else if (!isOver && verdict === "split") this.split(piece.polynomials, 1);
  }

  private isTooWide(piece: Piece): boolean {
    const { maxWidth } = this.settings;
    const { lo, hi } = piece.bounds;
    return maxWidth === undefined
      ? this.watch.isUseless(piece)
      : lo.some((lower, i) => hi[i] - lower > maxWidth);
  }
}
