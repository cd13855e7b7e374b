// Bounds on a box that holds singular points, or that reaches far out.
//
// A pivot divides the box: into the centre and its two sides, or into the far ends and what lies between. Each part
// is expanded on its own. The hull of the parts then bounds every step, and the next pivot starts from those bounds.

import { convexHull, div, EMPTY, type Interval, isEmpty, isMember, sub, subset } from "@tightbound/interval";
import { programOf } from "../formula/compile.ts";
import { requireIntervalRules } from "../interpreter/intervals.ts";
import { Doubt } from "../operations/opcodes.ts";
import type { Formula, Source } from "../types.ts";
import { minus, named } from "./coefficient.ts";
import { exactEnd } from "./ends.ts";
import { constant, Expander, type Expansion } from "./expander.ts";
import { partsOf } from "./parts.ts";
import { areSame, type Pivot, PivotFinder } from "./pivots.ts";
import { encloseStep, type Steps, stepsOf } from "./steps.ts";

/** An expansion costs about a thousand times as much as plain bounds, so longer formulas go without. */
export const MAX_INSTRUCTIONS = 1000;
/** Of the singular points of the domain, so many are tried on a box beside its own. */
const NEAREST_PIVOTS = 2;
/** Pivots times steps, beyond which further pivots are left out. */
const MAX_WORK = 1500;
/** Expanding several variables together takes some twenty parts, and so is kept to small problems. */
const MAX_JOINT_PIVOTS = 3;
const MAX_JOINT_STEPS = 100;

export function variableKey(axis: number): string {
  return `variable ${axis}`;
}

export function variablesOn(box: readonly Interval[]): Expansion[] {
  return box.map((side, axis) => constant(named(variableKey(axis), side)));
}

/** The groups of variables that may approach their centres, or infinity, at once: as in x·y/(x² + y²). */
function jointPivots(pivots: readonly Pivot[], variableCount: number): Pivot[][] {
  const groups = [true, false].map((isFar) => {
    const alike = pivots.filter(({ step, centre }) => step < variableCount && (centre === "far") === isFar);
    return alike.filter(({ step }, k) => alike.findIndex((pivot) => pivot.step === step) === k);
  });
  return groups.filter(({ length }) => length > 1 && length <= MAX_JOINT_PIVOTS);
}

/** What is known of a formula's entries on a box. */
export interface LimitBounds {
  /** Of each entry, wherever it is defined. */
  readonly ranges: readonly Interval[];
  /** Whether all are proved to be defined on the whole box, as `x = 0 ? 1 : sin(x)/x` is. */
  readonly defined: boolean;
  /** Several ways to divide the box. Each is a list of parts that cover it, with bounds on every entry in each. */
  readonly divisions: readonly (readonly (readonly Interval[])[])[];
}

export class Limits {
  readonly #program: Steps | undefined;
  readonly #domain: readonly Interval[] | undefined;
  readonly #written: readonly unknown[];
  #pivotsOfDomain: readonly Pivot[] | undefined;

  /**
   * Boxes in `domain` that are only near its singular points are expanded too, since terms cancel there. If `written`
   * has its sides as the user gave them, all bounds are about the points within those exact ranges.
   */
  constructor(formula: Formula<Source>, domain?: readonly Interval[], written: readonly unknown[] = []) {
    const { tape } = programOf(formula);
    requireIntervalRules(tape);
    this.#program = tape.instructionCount <= MAX_INSTRUCTIONS ? stepsOf(tape) : undefined;
    this.#domain = domain;
    this.#written = written;
  }

  /** Undefined if there is no point to expand about. */
  enclose(box: readonly Interval[]): LimitBounds | undefined {
    const program = this.#program;
    if (program === undefined || box.some(isEmpty)) return undefined;
    const variables = variablesOn(box);
    const [known, own] = survey(program, box);
    const near = this.#pivotsNear(program, box, known);
    const pivots = [...near.filter((pivot) => !own.some((other) => areSame(pivot, other))), ...own];
    if (pivots.length === 0) return undefined;
    const { outputs, steps } = program;
    const divisions: Interval[][][] = [];
    let defined = false;
    const divide = (group: readonly Pivot[]): void => {
      const signs = [-1, 1].filter((sign) => group.length > 1 || !this.#endsAtPole(program, group[0], sign));
      const runs = partsOf(group, known, signs).map(({ expander, given }) => {
        const values = [...variables];
        for (const [step, value] of given) values[step] = value;
        return expander.run(program, values, known);
      });
      // A pivot without a value divides nothing, and a branch that does not use it may still have one.
      if (runs.length === 0) return;
      for (const k of known.keys())
        known[k] = runs.reduce((hull, run) => convexHull(hull, run[k].range), EMPTY);
      divisions.push(runs.map((run) => outputs.map((output) => run[output].range)));
      // Any other pivot than a variable may itself be undefined.
      defined ||= group[0].step < box.length && runs.every((run) => outputs.every((k) => run[k].isDefined));
    };
    for (const pivot of pivots.slice(0, Math.ceil(MAX_WORK / steps.length))) divide([pivot]);
    for (const group of steps.length <= MAX_JOINT_STEPS ? jointPivots(pivots, box.length) : [])
      if (outputs.some((output) => known[output].hi - known[output].lo === Infinity)) divide(group);
    return { ranges: outputs.map((output) => known[output]), defined, divisions };
  }

  /**
   * Whether a variable's range ends exactly at the centre, so that only rounding reaches to that side. Entry 0 must also
   * have no value at the centre, whatever the other variables are: then no argument from slopes leads a search across it.
   */
  #endsAtPole(program: Steps, { step, centre }: Pivot, sign: number): boolean {
    const domain = this.#domain;
    if (centre === "far" || domain === undefined || step >= this.#written.length) return false;
    const { lo, hi } = centre.range;
    if (lo === hi || !isMember(sign < 0 ? domain[step].lo : domain[step].hi, centre.range)) return false;
    const end = exactEnd(this.#written[step], sign < 0 ? 0 : 1);
    if (end === undefined || !minus(end, centre).is(0)) return false;
    const values = new Expander().run(program, variablesOn(domain).with(step, constant(end)));
    return isEmpty(values[program.outputs[0]].range);
  }

  #pivotsNear(program: Steps, box: readonly Interval[], known: readonly Interval[]): readonly Pivot[] {
    const domain = this.#domain;
    if (domain === undefined || !box.every((side, k) => subset(side, domain[k]))) return [];
    this.#pivotsOfDomain ??= survey(program, domain)[1];
    const reach = ({ step, centre }: Pivot): number => {
      const { lo, hi } = centre === "far" ? div(16, known[step]) : sub(known[step], centre.range);
      return Math.max(-lo, hi);
    };
    return this.#pivotsOfDomain
      .filter((pivot) => reach(pivot) < 1)
      .sort((a, b) => reach(a) - reach(b))
      .slice(0, NEAREST_PIVOTS);
  }
}

/** Plain bounds on all steps, and the pivots that their doubts call for. */
function survey(program: Steps, box: readonly Interval[]): [ranges: Interval[], pivots: Pivot[]] {
  const ranges = [...box];
  const doubts: number[] = box.map(() => Doubt.None);
  for (const step of program.steps.slice(box.length)) {
    const [range, doubt] = encloseStep(
      step,
      step.operands.map((operand) => ranges[operand]),
    );
    ranges.push(range);
    doubts.push(doubt);
  }
  return [ranges, new PivotFinder(program, ranges, variablesOn(box)).find(doubts)];
}
