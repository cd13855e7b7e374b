// A lower bound by Taylor models. They cost as much as some tens of boxes, and repay that where the objective's terms
// cancel, or where it jumps: no slopes hold there, and the models take undecided comparisons case by case.

import type { FlatBox } from "../../boxes/box.ts";
import { BoxModels } from "../box-models.ts";
import { Pacing } from "../limits.ts";
import type { Problem } from "./problem.ts";

/** Most searches of a continuous objective end before models would repay their setting up. */
const BOXES_BEFORE_MODELS = 1000;
/** Models know nothing of constraints, and so pay more rarely under them. */
const CONSTRAINED_BOXES_BEFORE_MODELS = 30_000;
/** Across a jump, a success is a bound that makes up this share of the way to the cutoff. */
const WORTHWHILE_GAIN = 0.25;
/**
 * Elsewhere it is a discarded box that would have taken many cuts: one on which the other bounds fell short of the
 * cutoff by this many times the room above it.
 */
const WORTHWHILE_SHORTFALL = 16;

export class ModelBound {
  private readonly models: BoxModels;
  private boxesToWait: number;
  private readonly pacing = new Pacing(0);

  constructor({ objective, isConstrained, steps }: Problem) {
    this.boxesToWait =
      isConstrained && !steps?.isFree ? CONSTRAINED_BOXES_BEFORE_MODELS : BOXES_BEFORE_MODELS;
    this.models = new BoxModels(steps?.objective ?? objective);
  }

  /** At or below the objective on the box, given a bound that is. */
  over(box: FlatBox, known: number, cutoff: number, mayJump: boolean): number {
    if ((--this.boxesToWait > 0 && !mayJump) || !this.pacing.isDue()) return known;
    const bound = this.models.enclose(box, cutoff)?.bounds.lo ?? -Infinity;
    const hasPaid = mayJump
      ? cutoff - bound < (1 - WORTHWHILE_GAIN) * (cutoff - known)
      : bound >= cutoff && cutoff - known > WORTHWHILE_SHORTFALL * (bound - cutoff);
    this.pacing.record(hasPaid);
    return Math.max(known, bound);
  }
}
