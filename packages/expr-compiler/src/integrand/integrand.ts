// A formula as an integral needs it: bounded on real boxes, on complex ellipses, at many nodes and on caps.

import { EMPTY, ENTIRE, type Interval, intersection, isCommonInterval, wid } from "@tightbound/interval";
import { batchRunner, programOf } from "../formula/compile.ts";
import { Leaf } from "../graph/graph.ts";
import { requireIntervalRules } from "../interpreter/intervals.ts";
import { MAX_INSTRUCTIONS } from "../limits/limits.ts";
import { MAX_LOOP_WORK, stepsOf } from "../limits/steps.ts";
import { workOf } from "../loops/loop.ts";
import { Op } from "../operations/opcodes.ts";
import { isUncertain } from "../precise/enclose.ts";
import { intervalWork } from "../precise/work.ts";
import type { BatchRunner } from "../tape/batch.ts";
import type { Formula } from "../types.ts";
import { type CapBounds, type CapSide, capBounds, cornerBounds, expandCap, isFar } from "./caps.ts";
import { continued, hasContinuation, isPiecewise } from "./continuation.ts";
import { Factors } from "./factors.ts";
import { Oscillations } from "./oscillation.ts";
import { breakIn, type Place, singularPlace } from "./places.ts";
import { radiusOf, strip } from "./strips.ts";
import type { Survey } from "./survey.ts";
import { Surveyor } from "./survey.ts";

// The work of an operation on a box and in a batch, in units of about a tenth of a microsecond.
const PER_MICROSECOND = 10;
const BOX_WORK = 3;
const ROW_WORK = 0.1;
const SPECIAL_WORK = 100;
const EXPANSION_WORK = 1000;
/** Most steps of an integration by parts are products of single terms. */
const WAVE_WORK = 300;

/** It holds nothing that depends on an earlier box. */
export class Integrand {
  readonly formula: Formula;
  /** Whether it has an interval constant, or a function of the user's. */
  readonly isUncertain: boolean;
  readonly batches: BatchRunner;
  /** Of a survey or an ellipse, of a row in a batch, and of an expansion. */
  readonly work: { readonly box: number; readonly row: number; readonly expansion: number };
  readonly #surveyor: Surveyor;
  readonly #moving: number[][] = [];
  readonly #hasPieces: boolean;
  readonly #factors = new Map<string, Factors>();
  #oscillations: Oscillations | undefined;

  constructor(formula: Formula) {
    const { tape } = programOf(formula);
    requireIntervalRules(tape);
    this.formula = formula;
    this.isUncertain = isUncertain(
      formula,
      formula.variables.map(() => 0),
    );
    this.batches = batchRunner(tape);
    this.#surveyor = new Surveyor(stepsOf(tape));
    const { steps } = this.#surveyor.program;
    const isSpecial = (op: number): boolean =>
      op === Op.Call || (op < Leaf.Variable && intervalWork(op, 128) > intervalWork(Op.Exp, 128));
    const inLoops =
      tape.functions.length === 0
        ? 0
        : Math.min(
            MAX_LOOP_WORK,
            workOf(
              tape,
              formula.variables.map(() => EMPTY),
            ),
          );
    const special = SPECIAL_WORK * steps.filter(({ op }) => isSpecial(op)).length + BOX_WORK * inLoops;
    this.#hasPieces = steps.some(({ op }) => isPiecewise(op));
    this.work = {
      box: BOX_WORK * steps.length + special,
      row: ROW_WORK * steps.length + special,
      expansion: EXPANSION_WORK * Math.min(steps.length, MAX_INSTRUCTIONS),
    };
  }

  /** Of a value at this precision. */
  preciseWork(precision: number): number {
    return this.#surveyor.program.steps.reduce(
      (work, { op }) => work + PER_MICROSECOND * intervalWork(op < Leaf.Variable ? op : Op.Add, precision),
      0,
    );
  }

  survey(box: readonly Interval[]): Survey {
    return this.#surveyor.survey(box);
  }

  /** Whether `radiusOn` has a rule for every operation that depends on the axis. */
  canContinue(axis: number): boolean {
    return this.#movingWith(axis).every((k) => hasContinuation(this.#surveyor.program.steps[k].op));
  }

  dependsOn(axis: number): boolean {
    const { masks, program } = this.#surveyor;
    return (masks[program.outputs[0]] & (1 << axis)) !== 0;
  }

  /**
   * Let the axis range over the complex numbers with lo ≤ Re ≤ hi and |Im| ≤ im, and the rest over a surveyed box
   * on which the formula is defined. It then continues analytically, and stays this near a constant. ∞ proves nothing.
   */
  radiusOn({ ranges }: Survey, axis: number, lo: number, hi: number, im: number): number {
    const { steps, outputs } = this.#surveyor.program;
    const value = continued(steps, this.#movingWith(axis), ranges, [axis, outputs[0]], strip(lo, hi, im));
    return value === undefined ? Infinity : radiusOf(value);
  }

  singularPlace(survey: Survey, axis: number): Place | undefined {
    return this.#isTooLong() ? undefined : singularPlace(this.#surveyor, survey, axis);
  }

  breakIn(survey: Survey, axis: number): number[] | undefined {
    return this.#hasPieces ? breakIn(this.#surveyor, survey, axis) : undefined;
  }

  factorsAlong(axes: readonly number[]): Factors {
    const factors = this.#factors.get(axes.join()) ?? new Factors(this.formula, axes);
    this.#factors.set(axes.join(), factors);
    return factors;
  }

  /** Finite bounds also prove that the formula is defined on the cap, but for its tips. `spend` hears of work beyond one expansion. */
  capBounds(box: readonly Interval[], sides: readonly CapSide[], spend: (work: number) => void): CapBounds {
    if (this.#isTooLong()) return ENTIRE;
    const { program } = this.#surveyor;
    if (sides.length > 1) {
      const factored = this.factorsAlong(sides.map(({ axis }) => axis)).cornerBounds(box, sides);
      return isCommonInterval(factored) ? factored : cornerBounds(program, box, sides);
    }
    const [side] = sides;
    const expansion = expandCap(program, box, side);
    if (expansion === undefined) return ENTIRE;
    let bounds = capBounds(expansion);
    // About 0, exp(1000 − x) has a coefficient that overflows.
    if (bounds !== "diverges" && !isCommonInterval(bounds) && isFar(side))
      bounds = capBounds(expandCap(program, box, side, side.edge.lo / 2));
    const { terms, isDefined } = expansion.value;
    const isExponential = terms.every(({ monomial }) => monomial.exponent.length > 0);
    if (bounds === "diverges" || !isDefined || (isExponential && wid(bounds) < Infinity)) return bounds;
    this.#oscillations ??= new Oscillations(programOf(this.formula));
    const byParts = this.#oscillations.bounds(box, side, (steps) => spend(WAVE_WORK * steps)) ?? ENTIRE;
    return byParts === "diverges" ? byParts : intersection(bounds, byParts);
  }

  #isTooLong(): boolean {
    return this.#surveyor.program.steps.length > MAX_INSTRUCTIONS;
  }

  #movingWith(axis: number): number[] {
    const { masks } = this.#surveyor;
    this.#moving[axis] ??= [...masks.keys()].filter((k) => k !== axis && masks[k] & (1 << axis));
    return this.#moving[axis];
  }
}
