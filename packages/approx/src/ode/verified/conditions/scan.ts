// When the solutions from a sub-box may meet a condition within a step, and by when they must have: bisection in time.

import { mag, wid } from "@tightbound/interval";
import { middleOf } from "../doubleton.ts";
import { NEGATIVE, POSITIVE, UNDEFINED, ZERO } from "./condition.ts";
import { isStrict, mirrored, type Reading, type SignReader } from "./signs.ts";

/** A stretch of time in which the condition may hold. Its ends are in the order of the run. */
export interface Doubt {
  readonly from: number;
  readonly to: number;
  readonly readings: readonly Reading[];
}

export interface ScanOptions {
  /** Whether the condition may have held before the step. */
  readonly wasInDoubt: boolean;
  /** By relation: the sign of g at an earlier time, if any zero since then meets the condition, and otherwise 0. */
  readonly sides: readonly number[];
  /** A doubt is short enough when g moves in it by this share of its width. */
  readonly share: number;
  /** In enclosures. Beyond it nothing more is halved. */
  readonly maxWork: number;
  /** Whether to give up at a doubt that time alone will not settle, so that the caller can halve the sub-box. */
  readonly mayGiveUp: boolean;
}

/** The first and the last doubt set the bounds on the time, and are shorter by this factor. */
const EDGE_SHARE = 1 / 128;
/** A step is halved so many times at most, which matters only near time 0. */
const MAX_DEPTH = 64;
/** A relation without a rate gives no sign of how short is enough. In a wide set it is halved so many times. */
const BLIND_DEPTH = 8;

export class Scan {
  /** In the order of the run. Outside them the condition does not hold, up to `metBy`. */
  readonly doubts: Doubt[] = [];
  /** By this time every solution has met the condition. */
  metBy: number | undefined;
  hasGivenUp = false;
  readonly sides: number[];
  private readonly reader: SignReader;
  private readonly options: ScanOptions;

  constructor(reader: SignReader, from: number, to: number, options: ScanOptions) {
    this.reader = reader;
    this.options = options;
    this.sides = [...options.sides];
    this.visit(from, to, 0);
  }

  /** Whether a time is proved to lie after the first time of the run, and not after the last. */
  private isWithinRun(after: number, notAfter: number = after): boolean {
    const { from, to, direction } = this.reader.condition.problem.span;
    return direction > 0 ? after > from.hi && notAfter <= to.lo : after < from.lo && notAfter >= to.hi;
  }

  private visit(from: number, to: number, depth: number): void {
    const { reader, doubts, sides } = this;
    if (this.metBy !== undefined || this.hasGivenUp) return;
    const readings = reader.over(from, to);
    const truth = reader.condition.truth(readings.map(({ signs }) => signs));
    if (truth === false) {
      sides.length = 0;
      return;
    }
    if (truth && this.isWithinRun(to, from)) {
      this.metBy = from;
      return;
    }
    const middle = middleOf(Math.min(from, to), Math.max(from, to));
    const doubt = { from, to, readings };
    const sidesAfter = this.sidesAfter(doubt);
    const isMet =
      this.isWithinRun(to) &&
      (reader.condition.truth(reader.signsAt(to)) === true ||
        sidesAfter.some((side, relation) => side > 0 && reader.signsAt(to)[relation] === mirrored(side)));
    const isEdge = isMet || (doubts.length === 0 && !this.options.wasInDoubt);
    if (middle !== from && middle !== to && this.isWorthHalving(doubt, depth, isEdge)) {
      this.visit(from, middle, depth + 1);
      this.visit(middle, to, depth + 1);
      // The halves may fail to show what the whole does, and then they have covered it with doubts.
      if (isMet && !this.hasGivenUp) this.metBy ??= to;
      return;
    }
    doubts.push(doubt);
    sides.splice(0, sides.length, ...sidesAfter);
    if (isMet) this.metBy = to;
    else this.hasGivenUp = this.options.mayGiveUp && !this.isPlainEntry(doubt);
  }

  /** A continuous g that changes its sign has been 0 on the way. */
  private sidesAfter({ from, readings }: Doubt): number[] {
    const { reader } = this;
    const signs = readings.map((reading) => reading.signs);
    const isInRun = this.isWithinRun(from) || wid(reader.condition.problem.span.from) === 0;
    return readings.map(({ isContinuous }, relation) => {
      if (!isContinuous || !isInRun || !reader.condition.truth(signs.with(relation, ZERO))) return 0;
      const sign = this.sides[relation] || reader.signsAt(from)[relation];
      return isStrict(sign) ? sign : 0;
    });
  }

  private isWorthHalving({ from, to, readings }: Doubt, depth: number, isEdge: boolean): boolean {
    const { reader, options } = this;
    if (depth >= MAX_DEPTH || reader.work >= options.maxWork) return false;
    const share = options.share * (isEdge ? EDGE_SHARE : 1);
    return readings.some(({ signs, rate }, relation) => {
      if (isStrict(signs) || signs === ZERO) return false;
      if (rate === undefined) return isEdge || depth < BLIND_DEPTH;
      const value = reader.valueAt(relation, 0, from);
      return value === undefined || mag(rate.bounds) * Math.abs(to - from) > share * wid(value);
    });
  }

  /** Whether one g alone is in doubt, and moves steadily towards meeting the condition. */
  private isPlainEntry({ readings }: Doubt): boolean {
    const { condition } = this.reader;
    const signs = readings.map((reading) => reading.signs);
    if (signs.includes(UNDEFINED)) return false;
    return readings.some(({ rate }, relation) => {
      if (rate === undefined || !isStrict(rate.signs)) return false;
      const ahead = (rate.signs === POSITIVE) === condition.problem.span.direction > 0 ? POSITIVE : NEGATIVE;
      const goal = condition.accepted[relation] === ZERO ? ZERO : ahead;
      return condition.truth(signs.with(relation, goal)) === true;
    });
  }
}
