// Exact points of an axis: the limits of an integral, and the singular points between them.

import { type Interval, interval, mid } from "@tightbound/interval";
import { widenDown, widenUp } from "@tightbound/interval/internal";
import { programOf } from "../formula/compile.ts";
import { Coefficient, named } from "../limits/coefficient.ts";
import { exactValue } from "../limits/ends.ts";
import { constant } from "../limits/expander.ts";
import { PivotFinder } from "../limits/pivots.ts";
import { coneOf, encloseStep } from "../limits/steps.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import type { Formula } from "../types.ts";
import { isPiecewise, pieceOf } from "./continuation.ts";
import type { Survey, Surveyor } from "./survey.ts";

/** One fixed number from lo to hi. Both are ∞, or both −∞, for an infinite limit. */
export interface Place {
  readonly lo: number;
  readonly hi: number;
  /** Absent for a double. */
  readonly exact?: Coefficient;
  /** The formula that it is the value of. */
  readonly formula?: Formula;
  /** The step that it is a zero of, if nothing else is known of it. */
  readonly zeroOf?: number;
}

/** The search for a zero tries so many steps. */
const MAX_CANDIDATES = 6;
/** Enough for any double but one very near 0. */
const MAX_HALVINGS = 80;
/** The sign goes from −1 to 1 in one jump. */
const MOST_PIECES_APART = 2;

/** The value of a formula without variables, if it is proved to have one. */
export function placeOf(formula: Formula): Place | undefined {
  const exact = exactValue(programOf(formula).tape)?.sharpened();
  return exact && { lo: exact.range.lo, hi: exact.range.hi, exact, formula };
}

/** Two doubles close together, with the labels of the side's two ends. Undefined unless those differ. NaN is no label. */
function changeOf(labelAt: (x: number) => number, { lo, hi }: Interval): [number, number] | undefined {
  const labels = [labelAt(lo), labelAt(hi)];
  if (!(Math.abs(labels[0] - labels[1]) > 0)) return undefined;
  const ends: [number, number] = [lo, hi];
  for (const end of [0, 1]) {
    let other = ends[1 - end];
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const x = ends[end] / 2 + other / 2;
      if (x === ends[end] || x === other) break;
      const label = labelAt(x);
      if (label === labels[end]) ends[end] = x;
      else other = x;
      if (label === labels[1 - end]) ends[1 - end] = x;
    }
  }
  return ends;
}

/** Bounds at a point on a step that depends on the axis alone, and on the steps before it. */
function rangesAlong(
  { program: { steps }, masks }: Surveyor,
  { ranges }: Survey,
  axis: number,
  last: number,
): (x: number) => Interval[] {
  const cone = coneOf(steps, last).filter((k) => k !== axis && masks[k] !== 0);
  const values = [...ranges];
  return (x) => {
    values[axis] = interval(x);
    for (const k of cone)
      [values[k]] = encloseStep(
        steps[k],
        steps[k].operands.map((operand) => values[operand]),
      );
    return values;
  };
}

/** A zero of a continuous step that changes its sign. */
function zeroOf(surveyor: Surveyor, survey: Survey, axis: number, step: number): Place | undefined {
  const rangesAt = rangesAlong(surveyor, survey, axis, step);
  const ends = changeOf((x) => {
    const { lo, hi } = rangesAt(x)[step];
    return lo > 0 ? 1 : hi < 0 ? -1 : NaN;
  }, survey.ranges[axis]);
  return ends && { lo: ends[0], hi: ends[1], exact: named(`zero ${axis}`, interval(...ends)), zeroOf: step };
}

/** Doubles on both sides of a jump or a kink in a finite side, unless there seem to be many. Any are sound. */
export function breakIn(surveyor: Surveyor, survey: Survey, axis: number): number[] | undefined {
  const { program, masks } = surveyor;
  const { ranges } = survey;
  for (const [k, step] of program.steps.entries()) {
    if (masks[k] !== 1 << axis || !isPiecewise(step.op) || step.op === Op.Select) continue;
    if (!Number.isNaN(pieceOf(step, ranges[k], ranges))) continue;
    const rangesAt = rangesAlong(surveyor, survey, axis, k);
    const pieceAt = (x: number): number => {
      const values = rangesAt(x);
      return pieceOf(step, values[k], values);
    };
    const isSingle = Math.abs(pieceAt(ranges[axis].lo) - pieceAt(ranges[axis].hi)) <= MOST_PIECES_APART;
    return isSingle ? changeOf(pieceAt, ranges[axis]) : undefined;
  }
  return undefined;
}

/** A point strictly within a finite side of the box at which the formula seems to be singular. Any point is sound. */
export function singularPlace(surveyor: Surveyor, survey: Survey, axis: number): Place | undefined {
  const { ranges, doubts } = survey;
  const { program, masks } = surveyor;
  const box = ranges.slice(0, program.variableCount);
  const middle = box.map((side) => interval(mid(side)));
  const isSingular = (place: Place | undefined): place is Place =>
    place !== undefined &&
    box[axis].lo < place.lo &&
    place.hi < box[axis].hi &&
    surveyor.survey(middle.with(axis, interval(widenDown(place.lo), widenUp(place.hi)))).troubles !== 0;
  // The variables have no exact forms here, so a centre that has one depends on none of them.
  const variables = box.map((side) => constant(new Coefficient(side)));
  for (const { step, centre } of new PivotFinder(program, ranges, variables).find(doubts)) {
    if (step !== axis || centre === "far" || centre.form === undefined) continue;
    const place = { lo: centre.range.lo, hi: centre.range.hi, exact: centre };
    if (isSingular(place)) return place;
  }
  const trouble = doubts.indexOf(Doubt.Undefined);
  const candidates = (trouble < 0 ? [] : coneOf(program.steps, trouble))
    .filter((k) => k !== axis && masks[k] === 1 << axis && ranges[k].lo < 0 && ranges[k].hi > 0)
    .slice(0, MAX_CANDIDATES)
    .filter((k) => coneOf(program.steps, k).every((part) => doubts[part] === Doubt.None));
  for (const step of candidates) {
    const place = zeroOf(surveyor, survey, axis, step);
    if (isSingular(place)) return place;
  }
  return undefined;
}
