// Chooses the length and the method of a piece's next step.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { Obstacle } from "../../stops.ts";
import type { FlowSettings } from "../problem.ts";
import type { Space } from "../space.ts";
import { type Instant, type Refusal, unitNear } from "../step.ts";
import { endAfter, FINEST_STEP, SHORTEST_STEP } from "../timing.ts";
import type { Basis } from "./basis.ts";
import type { Level } from "./levels.ts";
import type { Piece } from "./piece.ts";
import { RoughStep } from "./rough-step.ts";
import { SmoothStep } from "./smooth-step.ts";
import { ModelStep } from "./step.ts";
import { Walls } from "./walls.ts";

/** Of the path in time. Steps are limited by the Jacobian's size, and so a higher one would not lengthen them. */
const MAX_ORDER = 10;
/** No step need err by less than this share of a state. */
const LEAST_TOLERANCE = 1e-13;
/** No step is longer than this share of the span, which keeps the slices sharp, or with inputs than the second. */
const LONGEST_STEP = 1 / 20;
const LONGEST_WITH_INPUTS = 1 / 200;
/** Nor is it made shorter than this share for the sake of the inputs. */
const SHORTEST_FOR_INPUTS = 1 / 10_000;

export class Stepper {
  readonly step: ModelStep;
  readonly smooth: SmoothStep;
  /** Whether the last step was proved by the smooth method. */
  wasSmooth = false;
  private readonly rough: RoughStep;
  private readonly walls: Walls;
  private readonly duration: number;

  constructor(space: Space, basis: Basis, settings: FlowSettings, level: Level) {
    const { from, to } = space.problem.span;
    const order = Math.min(settings.order, MAX_ORDER);
    this.step = new ModelStep(space, basis, order);
    this.smooth = new SmoothStep(
      this.step,
      order,
      basis.degree,
      level.tolerance,
      Math.max(settings.tolerance, LEAST_TOLERANCE),
    );
    this.rough = new RoughStep(this.step, level.roughTolerance);
    this.walls = new Walls(space.problem);
    this.duration = Math.abs(to.lo - from.lo);
  }

  /** Whether the last step was proved as one across a jump. */
  get wasAtJump(): boolean {
    return !this.wasSmooth && this.rough.wasByValues;
  }

  /** Shortens the step until one of the methods proves it, and returns its end. The piece stays where it is. */
  prove(piece: Piece): Instant | Obstacle {
    const { step, smooth, duration } = this;
    const { span, inputs } = step.space.problem;
    if (!step.begin(piece)) return "undefined";
    const shortest = Math.max(MACHINE_EPSILON * Math.abs(step.start), SHORTEST_STEP);
    const finest = Math.max(shortest, FINEST_STEP * duration);
    const longest = Math.max((inputs.length > 0 ? LONGEST_WITH_INPUTS : LONGEST_STEP) * duration, shortest);
    let length = Math.min(piece.length, longest);
    let isPrepared = false;
    for (;;) {
      let refusal: Refusal | undefined;
      const end = endAfter(span, step.start, length);
      const distance = Math.max(Math.abs(end.lo - step.start), Math.abs(end.hi - step.start));
      length = Math.min(length, distance);
      if (!isPrepared) step.unit = span.direction * unitNear(distance, Math.abs(step.unit));
      step.aimAt(end);
      if (!isPrepared) refusal = smooth.prepare();
      isPrepared = refusal === undefined && step.reach > 1 / 4;
      refusal ??= smooth.attempt(length <= SHORTEST_FOR_INPUTS * duration);
      this.wasSmooth = refusal === undefined;
      if (refusal === undefined) {
        piece.length = length * smooth.growth;
        this.walls.cut(step.enclosure, piece.bounds, step.times, piece.part.values);
        return end;
      }
      // As in the linear method, a series may fail where the solution can go on.
      const isLastResort = refusal.cause === "not-smooth" || length <= shortest;
      if (isLastResort || refusal.cause === "overflow") {
        isPrepared = false;
        const failure = this.rough.attempt(isLastResort && length <= finest);
        if (failure === undefined) {
          piece.length = 1.5 * Math.max(length, finest);
          return end;
        }
        if (isLastResort) refusal = failure;
      }
      if (length <= shortest) return refusal.cause === "undefined" ? "undefined" : "blow-up";
      length *= refusal.shrink;
    }
  }
}
