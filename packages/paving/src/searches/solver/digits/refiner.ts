// Narrows a proved solution until its digits are certain.

import { encloseToDigits, type PreciseValueOrRange } from "@tightbound/expr-compiler";
import { hasHalved, isUncertain } from "@tightbound/expr-compiler/internal";
import { type Interruption, unlessStopped } from "@tightbound/interval/internal";
import {
  bitsForDigits,
  formatNumber,
  inflate,
  intersection,
  interval,
  isCommonInterval,
  isMember,
  isSingleton,
  MAX_PRECISION,
  mag,
  mid,
  mig,
  mul,
  type PreciseInterval,
  precedes,
  roundToDigits,
  subset,
  toInterval,
  toPrecise,
  wid,
} from "@tightbound/interval/precise";
import { type FlatBox, isPair, type Side } from "../../../boxes/box.ts";
import { isInside } from "../../../boxes/sides.ts";
import type { ConstraintSystem } from "../../../sets/narrowing/system.ts";
import { type NewtonTask, PreciseNewton } from "./precise-newton.ts";

/** Decimal bounds on an unknown, rounded outward to five digits more than were asked for. */
export interface DecimalBounds {
  readonly lo: string;
  readonly hi: string;
  /** The unknown, correctly rounded. It is absent if the bounds hold 0 or a tie, or are too wide. */
  readonly value?: string;
}

/** Why the bounds on a solution are wider than the digits that were asked for. */
export type DigitsShortfall = "uncertain-input" | "precision" | "timeout" | "aborted";

export interface Refined {
  readonly digits: Readonly<Record<string, DecimalBounds>>;
  readonly shortfall?: DigitsShortfall;
}

/** What a refiner needs of a problem. */
interface Setting {
  readonly system: ConstraintSystem;
  readonly unknowns: readonly number[];
  readonly inner: Float64Array;
}

/** One solution, while it is being narrowed. `sides` always hold it. */
interface Work extends NewtonTask {
  /** It holds this solution and no other. */
  readonly box: FlatBox;
  sides: readonly PreciseInterval[];
}

const GUARD_DIGITS = 5;
/** A side is narrow with this many bits beyond the digits. Twice as many absorb the rounding of most formulas. */
const GUARD_BITS = 20;
/** One step doubles the bits of a double. */
const FIRST_PRECISION = 100;
/** Cancellation may cost as many bits as the digits need, and these besides. */
const SPARE_BITS = 4096;
/** A step that converges as Newton's should gains at least this many bits. */
const GOOD_GAIN = 16;
/** More than the doublings from one bit to the greatest precision. */
const MAX_STEPS = 24;
const ROUGH = 16;

/** x·2^exponent, roughly. */
function scaled(x: PreciseInterval["lo"], exponent: number): PreciseInterval {
  return mul(x, { mantissa: 1n, exponent }, ROUGH);
}

/** Rising precisions: doublings that end at what is needed, and then smaller steps, for cancellation. */
function precisionsFor(needed: number): number[] {
  const precisions = [needed];
  while (precisions[0] > FIRST_PRECISION) precisions.unshift(Math.ceil(precisions[0] / 2) + GUARD_BITS);
  const limit = Math.min(MAX_PRECISION, 2 * needed + SPARE_BITS);
  for (let last = needed; last < limit; precisions.push(last)) last = Math.min(limit, Math.ceil(1.5 * last));
  return precisions;
}

export class Refiner {
  readonly #setting: Setting;
  readonly #digits: number;
  readonly #bits: number;
  readonly #newton: PreciseNewton;

  constructor(setting: Setting, digits: number) {
    this.#setting = setting;
    this.#digits = digits;
    this.#bits = bitsForDigits(digits) + GUARD_BITS;
    this.#newton = new PreciseNewton(setting.system.constraints.formula);
  }

  /**
   * `box` holds exactly one solution, which is `exact` if that is given. `written` has the parameters as the user gave
   * them, by axis. It pauses often, and once `interruption` gives a reason it returns the bounds that it has.
   */
  *refine(
    box: FlatBox,
    written: readonly (Side | undefined)[],
    exact: Readonly<Record<string, string>> | undefined,
    interruption: () => Interruption | undefined,
  ): Generator<void, Refined> {
    const { system, unknowns } = this.#setting;
    const { variables } = system.constraints;
    const sideOf = (axis: number): PreciseInterval => interval(box[2 * axis], box[2 * axis + 1]);
    const axes = exact ? [] : unknowns.filter((axis) => box[2 * axis] < box[2 * axis + 1]);
    const values = variables.map((_, axis): PreciseValueOrRange => {
      const side = written[axis];
      return typeof side === "string" || isPair(side) ? (side as PreciseValueOrRange) : sideOf(axis);
    });
    for (const axis of unknowns) values[axis] = exact?.[variables[axis]] ?? box[2 * axis];
    system.focus(box);
    const work: Work = { box, rows: [...system.equations], axes, values, sides: axes.map(sideOf) };

    const steps = this.#narrow(work);
    let shortfall: DigitsShortfall | undefined;
    while (axes.length > 0) {
      shortfall = interruption();
      if (shortfall !== undefined) break;
      // One evaluation may be long. The sides change only between such, so they hold if it is unwound.
      const step = unlessStopped(
        () => interruption() !== undefined,
        () => steps.next(),
      );
      if (step === undefined) continue;
      shortfall = step.value || undefined;
      if (step.done) break;
      yield;
    }
    const found = new Map(axes.map((axis, k) => [axis, work.sides[k]]));
    const digits = Object.fromEntries(
      unknowns.map((axis) => {
        const side = found.get(axis);
        return [variables[axis], side ? this.#boundsOn(side) : this.#boundsOnExact(values[axis])];
      }),
    );
    return shortfall ? { digits, shortfall } : { digits };
  }

  #boundsOn(side: PreciseInterval): DecimalBounds {
    const digits = this.#digits + GUARD_DIGITS;
    const lo = formatNumber(side.lo, { digits, rounding: "down" });
    const hi = formatNumber(side.hi, { digits, rounding: "up" });
    const value = roundToDigits(side, this.#digits);
    return value === undefined ? { lo, hi } : { lo, hi, value };
  }

  #boundsOnExact(x: PreciseValueOrRange): DecimalBounds {
    const { lo, hi, value } = encloseToDigits("x", [x], { digits: this.#digits });
    return { lo: lo as string, hi: hi as string, value };
  }

  #isNarrow(side: PreciseInterval): boolean {
    return isCommonInterval(side) && precedes(scaled(wid(side, ROUGH), this.#bits), mig(side));
  }

  #isSettled(side: PreciseInterval): boolean {
    return this.#isNarrow(side) && roundToDigits(side, this.#digits) !== undefined;
  }

  *#narrow(work: Work): Generator<void, DigitsShortfall | undefined> {
    if (!work.sides.every(isCommonInterval)) return "precision";
    const needed = this.#bits + GUARD_BITS;
    const precisions = precisionsFor(needed);
    const hasIntervals = isUncertain(this.#setting.system.constraints.formula, work.values);
    const isDone = (): boolean => work.sides.every((side) => this.#isSettled(side));
    let stalls = 0;
    for (let step = 0; step < precisions.length + MAX_STEPS; step++) {
      const precision = precisions[Math.min(step, precisions.length - 1)];
      const before = work.sides;
      const image = yield* this.#newton.image(work, before, precision);
      if (image) work.sides = before.map((side, k) => intersection(side, image.sides[k]));
      if (isDone()) return undefined;
      if (precision === needed || step === precisions.length - 1) yield* this.#tryZeros(work, precision);
      const hasGained = before.some(
        (side, k) =>
          !isSingleton(side) && precedes(scaled(wid(work.sides[k], ROUGH), GOOD_GAIN), wid(side, ROUGH)),
      );
      if (!hasGained && !hasIntervals) yield* this.#isolate(work, [], precision);
      if (isDone()) return undefined;
      stalls = before.some((side, k) => hasHalved(side, work.sides[k])) ? 0 : stalls + 1;
      if (hasIntervals && stalls > 1 && precision > FIRST_PRECISION) break;
      if (!hasGained && step >= precisions.length - 1) break;
    }
    // No precision shows that a number is exactly 0 or a tie, but its bounds are then as narrow as was asked.
    const isNearZero = (side: PreciseInterval): boolean =>
      !hasIntervals && isMember(0, side) && precedes(scaled(mag(side), needed + SPARE_BITS / 2), 1);
    if (work.sides.every((side) => this.#isNarrow(side) || isNearZero(side))) return undefined;
    return hasIntervals ? "uncertain-input" : "precision";
  }

  /** An unknown is exactly 0 if the equations that are left without it have a root, where the others hold anyway. */
  *#tryZeros(work: Work, precision: number): Generator<void, void> {
    const zeros = work.axes.filter((_, k) => isMember(0, work.sides[k]) && !isSingleton(work.sides[k]));
    if (zeros.length > 0) yield* this.#isolate(work, zeros, precision);
  }

  /**
   * Where the slopes on the sides are too wide for a step, as in an expanded polynomial, this iterates on points, and
   * then proves a root in a tiny box. If that root satisfies all constraints and lies in the solution's box, it is the
   * solution. The axes of `zeros` are held at 0.
   */
  *#isolate(work: Work, zeros: readonly number[], precision: number): Generator<void, void> {
    const { system, inner } = this.#setting;
    const axes = work.axes.filter((axis) => !zeros.includes(axis));
    const values = work.values.map((value, axis) => (zeros.includes(axis) ? 0 : value));
    const known = new Map(work.axes.map((axis, k) => [axis, work.sides[k]]));
    let trial = axes.map((axis) => toPrecise(mid(known.get(axis) as PreciseInterval, precision)));
    for (let step = 0; step < Math.log2(precision); step++) {
      const image = yield* this.#newton.image({ rows: work.rows, axes, values }, trial, precision);
      if (image === undefined) return;
      const { sides, rows } = image;
      const isRoot = sides.every((side, k) => subset(side, trial[k]));
      const found = new Map(axes.map((axis, k) => [axis, sides[k]]));
      const root = work.axes.map((axis) => found.get(axis) ?? toPrecise(0));
      const around = work.box.slice();
      for (const [k, axis] of work.axes.entries()) {
        const { lo, hi } = toInterval(root[k]);
        around.set([lo, hi], 2 * axis);
      }
      if (isRoot) {
        const isInDomain = isInside(around, work.box) && isInside(around, inner);
        if (isInDomain && system.holds(around, system.tight, rows) === true)
          work.sides = work.sides.map((side, k) => intersection(side, root[k]));
        return;
      }
      if (!around.every(Number.isFinite)) return;
      trial = sides.map((side) => inflate(side, scaled(wid(side, ROUGH), 1).hi, precision));
    }
  }
}
