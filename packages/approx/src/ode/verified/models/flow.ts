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
import { type Instant, LEAST_ERROR, UNNOTICED_WIDTH } from "../step.ts";
import { COLLAPSED_STEP } from "../timing.ts";
import { Basis } from "./basis.ts";
import { Envelope } from "./envelope.ts";
import { type Level, maxLossAt } from "./levels.ts";
import { Piece } from "./piece.ts";
import { sourceToHalve } from "./splitting.ts";
import { Stepper } from "./stepper.ts";

/** A result is loose if errors make up more than this share of a state's last width, */
const LOOSE_SHARE = 0.1;
/** and more than this share of the largest value that the state has had. */
const SIZE_SHARE = 1e-7;
/** Errors are useless when they are this many times as large as anything that the solutions are known to do. */
const USELESS_ERROR = 4;
/** A width that passes through 0, as that of a turning segment does, is remembered with this factor for each step. */
const SCALE_MEMORY = 0.8;
/** Of the error that a step is allowed, the highest terms at its end may be dropped up to this share. */
const DROPPED_SHARE = 0.1;
/** The final ranges are sharp to this share of their widths. */
const FINAL_SLACK = 1e-4;
/** A piece that cannot go on is halved up to so many times, since its intervals may be at fault. */
const MAX_RESCUES = 6;
/** Both halves inherit all errors. So once those are this share of the width, a split comes too late. */
const SPOILT_SHARE = 0.25;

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
  /** By state: the largest value seen, leaving errors aside. */
  private readonly peaks: Float64Array;
  /** The most that jumps and intervals in the field have added to the errors. */
  private drift = 0;
  private rescues = 0;
  /** By state: the width by which the errors of the piece in hand are judged. */
  private readonly scales: Float64Array;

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
    this.peaks = new Float64Array(problem.count);
    this.scales = new Float64Array(problem.count);
    this.measure(this.open[0]);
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
    const { lo, hi } = newColumn(this.peaks.length);
    return {
      lo: lo.map((_, i) => Math.min(...this.closed.map(({ bounds }) => bounds.lo[i]))),
      hi: hi.map((_, i) => Math.max(...this.closed.map(({ bounds }) => bounds.hi[i]))),
    };
  }

  get isLoose(): boolean {
    const { lo, hi } = this.bounds;
    return this.peaks.some((peak, i) => {
      let [least, most] = [Infinity, -Infinity];
      for (const { polynomials, driven } of this.closed) {
        least = Math.min(least, polynomials[i].lo - driven.hull[i]);
        most = Math.max(most, polynomials[i].hi + driven.hull[i]);
      }
      const excess = Math.max(least - lo[i], 0) + Math.max(hi[i] - most, 0);
      return excess > LOOSE_SHARE * (hi[i] - lo[i]) + SIZE_SHARE * peak;
    });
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
      this.weigh(piece, piece.polynomials);
      const isRescued = this.rescues++ < MAX_RESCUES && this.split(piece.polynomials, 1);
      if (!isRescued) this.stop(typeof end === "string" ? end : "blow-up");
      return;
    }
    this.weigh(piece, stepper.step.ends);
    const { defect, all } = this.lossOfStep();
    piece.loss += all;
    const lowest = stepper.wasSmooth && defect > all / 2 ? Math.max(this.level.degree - 1, 1) : 1;
    const isSpoilt = this.scales.some((scale, i) => piece.errors.hull[i] > SPOILT_SHARE * scale);
    if (piece.loss > maxLossAt(this.level, this.elapsed / this.duration) && !isSpoilt && this.split(stepper.step.ends, lowest)) return;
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
    if (piece.time.lo < piece.time.hi && !this.stepper.leaveStart(piece)) return false;
    piece.record = new SliceRecord(piece.time.lo, piece.bounds);
    this.records.push(piece.record);
    return true;
  }

  /** Finds the scales: the widths of the whole set, unless its parts seem far apart because their times differ. */
  private weigh(piece: Piece, models: readonly Model[]): void {
    const { open } = this;
    for (const [i, { lo, hi }] of models.entries()) {
      let [least, most] = [Infinity, -Infinity];
      for (const { polynomials } of open) {
        least = Math.min(least, polynomials[i].lo);
        most = Math.max(most, polynomials[i].hi);
      }
      const own = Math.max(piece.scales[i], hi - lo);
      const floor = SIZE_SHARE * Math.max(this.peaks[i], -lo, hi) + UNNOTICED_WIDTH;
      this.scales[i] = Math.max(own, Math.min(most - least, own * open.length)) + floor;
    }
  }

  /** The proved step's errors that a split would lessen, as shares of the scales: the path's defect, and all. */
  private lossOfStep(): { defect: number; all: number } {
    const { path, deviation, reach, inputs } = this.stepper.step;
    let [defect, all] = [0, 0];
    for (let i = 0; i < this.scales.length; i++) {
      const scale = this.scales[i] + (inputs ? deviation.last[i] : 0);
      let own = 0;
      for (let k = path.degree - 1; k >= 0; k--)
        own = (own + path.defects[i * path.ranges.stride + k] / (k + 1)) * reach;
      defect = Math.max(defect, own / scale);
      all = Math.max(all, (inputs ? own : deviation.fresh[i]) / scale);
    }
    return { defect, all };
  }

  /** Halves the piece that lags, by the terms of these models from a degree on. False if there is no room. */
  private split(models: readonly Model[], lowest: number): boolean {
    const { open, space } = this;
    const piece = this.hindmost;
    const parts = open.length + this.closed.length;
    const hasRoom =
      parts < this.level.maxParts &&
      3 * parts * this.settings.slices * space.problem.count < MAX_STORED_VALUES;
    const source = hasRoom ? sourceToHalve(space, piece.part, models, this.scales, lowest) : -1;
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
    this.measure(piece);
    const share = Math.abs(end.lo - start.lo) / this.duration;
    const pieces = sliceCount(
      this.settings,
      share,
      motion / (Math.max(...this.peaks) + LEAST_ERROR),
      this.storedTimes,
    );
    this.envelope.record(record, span.direction > 0 ? end.hi : end.lo, piece.bounds, pieces);
    this.storedTimes += pieces;
    piece.steps++;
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

  private measure({ polynomials, driven, scales }: Piece): void {
    for (const [i, { lo, hi }] of polynomials.entries()) {
      scales[i] = Math.max(hi - lo + 2 * driven.hull[i], SCALE_MEMORY * scales[i]);
      this.peaks[i] = Math.max(this.peaks[i], Math.max(-lo, hi) + driven.hull[i]);
    }
  }

  private isTooWide({ bounds, errors }: Piece): boolean {
    const { maxWidth } = this.settings;
    if (maxWidth !== undefined) return bounds.lo.some((lo, i) => bounds.hi[i] - lo > maxWidth);
    return (
      Math.max(...errors.hull) > USELESS_ERROR * (Math.max(...this.peaks) + this.drift) + UNNOTICED_WIDTH
    );
  }
}
