// The boxes that a region is cut into, each with first bounds on the integral over it.

import {
  type CapSide,
  type Integrand,
  isFar,
  MAX_REACH,
  type Place,
  reachOf,
  type Survey,
  unitOf,
} from "@tightbound/expr-compiler/internal";
import {
  ENTIRE,
  type Interval,
  interval,
  isCommonInterval,
  isEmpty,
  mag,
  mul,
  subDown,
  subUp,
  wid,
} from "@tightbound/interval";
import { NEAR_UNDERFLOW, widenDown, widenUp } from "@tightbound/interval/internal";
import type { Steps } from "../stepwise.ts";
import type { Work } from "./work.ts";

export interface Side {
  /** It is below `to`. */
  readonly from: Place;
  readonly to: Place;
  /** How many cuts across this axis led here. */
  readonly cuts: number;
}

export interface Cell {
  readonly sides: readonly Side[];
  /** Of the hull of the sides, and the parameters. */
  readonly survey: Survey;
  readonly volume: Interval;
  /** Whether the formula is defined and bounded on all the cell, and the cell is finite. */
  readonly isRegular: boolean;
  /** The sides that end at a singular point or at infinity. */
  readonly tips: readonly CapSide[];
  /** How many cells in a row, down to this one, were not regular. */
  readonly doubted: number;
  /** Holds the integral. It is finite only if that is proved to exist. */
  readonly value: Interval;
  readonly diverges: boolean;
}

/** A cell without finite bounds, and what is proved of it. */
export interface Obstacle {
  readonly reason: "divergent" | "undefined" | "unbounded";
  readonly cell: Cell;
}

/** Most doubts come of overestimation and pass after a few cuts. A singular point is sought after so many cuts across its axis. */
const SEARCH_AFTER: readonly number[] = [2, 6, 12, 24, 40];
/** A side whose ends are further apart than this, as a ratio, is cut at their geometric mean. */
const GEOMETRIC_RATIO = 8;
const CAP_SHRINKAGE = 4;
const ROUNDING_OF_CAPS = 2 ** -30;
const NEAR_TAIL = 2 ** -11;
/** The work of finding a jump by bisection. */
const BOXES_PER_BREAK = 20;

export function at(x: number): Place {
  return { lo: x, hi: x };
}

function hullOf({ from, to }: Side): Interval {
  return interval(from.lo, to.hi);
}

function lengthOf({ from, to }: Side): Interval {
  if (from.lo === -Infinity || to.hi === Infinity) return interval(0, Infinity);
  return interval(Math.max(0, subDown(to.lo, from.hi)), subUp(to.hi, from.lo));
}

function volumeOf(sides: readonly Side[]): Interval {
  return sides.length === 0 ? interval(1) : sides.map(lengthOf).reduce((a, b) => mul(a, b));
}

/** A double for the inside of a side. It may fail to be inside one that is very short. */
function middleOf({ from: { hi: a }, to: { lo: b } }: Side): number {
  if (a < 0 && b > 0) return 0;
  if (b === Infinity) return Math.max(CAP_SHRINKAGE * a, 1 / MAX_REACH);
  if (a === -Infinity) return Math.min(CAP_SHRINKAGE * b, -1 / MAX_REACH);
  const [near, far] = a >= 0 ? [a || 1, b] : [-b || 1, -a];
  return far > GEOMETRIC_RATIO * near ? Math.sign(a + b) * Math.sqrt(near) * Math.sqrt(far) : a / 2 + b / 2;
}

/** The edge of a smaller cap. Caps shrink ever faster, so that a few dozen reach the end of the doubles. */
function nextEdge(side: CapSide, isBounded: boolean): number {
  const { tip, inward } = side;
  const reach = reachOf(side).hi;
  // The ulps of any other tip limit how small a cap can usefully be.
  const factor = Math.max(CAP_SHRINKAGE, isFar(side) || tip.lo === 0 ? Math.sqrt(Math.sqrt(1 / reach)) : 0);
  // Rounding errors mount up on the way to an oscillating tail, so that should start no further out than it must.
  const next = Math.min(MAX_REACH, reach) / (isFar(side) && isBounded && reach > NEAR_TAIL ? 2 : factor);
  if (next < NEAR_UNDERFLOW) return NaN;
  const distance = 2 ** Math.round(Math.log2(next));
  return isFar(side) ? -inward / distance : tip.lo + inward * unitOf(side) * distance;
}

/** Whether a cap's width is only rounding, which its smaller part has no less of. */
export function isStuck({ isRegular, value }: Cell, parts: readonly Cell[]): boolean {
  if (isRegular || wid(value) > ROUNDING_OF_CAPS * mag(value)) return false;
  return parts.some((part) => !part.isRegular && wid(part.value) >= wid(value));
}

export class Cells {
  readonly integrand: Integrand;
  readonly parameters: readonly Interval[];
  readonly work: Work;

  constructor(integrand: Integrand, parameters: readonly Interval[], work: Work) {
    this.integrand = integrand;
    this.parameters = parameters;
    this.work = work;
  }

  survey(box: readonly Interval[]): Survey {
    this.work.spend(this.integrand.work.box);
    return this.integrand.survey(this.parameters.length === 0 ? box : [...box, ...this.parameters]);
  }

  cell(sides: readonly Side[], doubted = 0): Cell {
    const survey = this.survey(sides.map(hullOf));
    const volume = volumeOf(sides);
    const isRegular = survey.troubles === 0 && isCommonInterval(survey.range) && volume.hi < Infinity;
    if (isRegular)
      return {
        sides,
        survey,
        volume,
        isRegular,
        tips: [],
        doubted: 0,
        value: mul(survey.range, volume),
        diverges: false,
      };
    const tips = isEmpty(survey.range) ? [] : this.#tipsOf(sides, survey);
    const isCap =
      tips.length > 0 &&
      tips.every((tip, k) => tips[k + 1]?.axis !== tip.axis && reachOf(tip).hi <= MAX_REACH);
    if (isCap) this.work.spend(this.integrand.work.expansion * tips.length ** 3);
    const box = survey.ranges.slice(0, sides.length + this.parameters.length);
    const bounds = isCap ? this.integrand.capBounds(box, tips, (work) => this.work.spend(work)) : ENTIRE;
    const across = volumeOf(sides.filter((_, axis) => !tips.some((tip) => tip.axis === axis)));
    const diverges = bounds === "diverges";
    const value = diverges || !isCommonInterval(bounds) ? ENTIRE : mul(bounds, across);
    return { sides, survey, volume, isRegular, tips, doubted: doubted + 1, value, diverges };
  }

  /** Two or three cells, cut across one of the axes in the mask. Undefined if all of those are too short. */
  halves(cell: Cell, mask: number): Cell[] | undefined {
    const { sides, tips, doubted } = cell;
    const isShrinking = tips.length > 0 && isCommonInterval(cell.value);
    const rank = (axis: number): number => {
      const tip = tips.find((each) => each.axis === axis);
      // A corner is bounded best when its sides are alike.
      return isShrinking ? (tip ? -reachOf(tip).hi : NaN) : mask & (1 << axis) ? sides[axis].cuts : NaN;
    };
    const axes =
      sides.length === 1
        ? [0]
        : [...sides.keys()].filter((k) => !Number.isNaN(rank(k))).sort((a, b) => rank(a) - rank(b));
    for (const axis of axes) {
      const { from, to, cuts } = sides[axis];
      const inside = (cut: Place): boolean => from.hi < cut.lo && cut.hi < to.lo;
      const around = cell.isRegular ? this.#breakIn(cell, axis).filter(inside) : [];
      const places = around.length > 0 ? around : [this.#cutOf(cell, axis)].filter(inside);
      if (places.length === 0) {
        // No cut across another axis will bound a cap that cannot shrink.
        if (tips.some((tip) => tip.axis === axis)) return undefined;
        continue;
      }
      return [from, ...places].map((start, k) =>
        this.cell(sides.with(axis, { from: start, to: places[k] ?? to, cuts: cuts + 1 }), doubted),
      );
    }
    return undefined;
  }

  /** Cuts the cells until all have finite bounds. It goes depth first, and so soon finds one that never will. */
  *bounded(cells: readonly Cell[]): Steps<Cell[] | Obstacle> {
    const found: Cell[] = [];
    const open: Cell[] = [];
    for (let next = cells; ; ) {
      for (const cell of next) {
        if (isEmpty(cell.survey.range)) return { reason: "undefined", cell };
        if (cell.diverges) return { reason: "divergent", cell };
        (isCommonInterval(cell.value) ? found : open).push(cell);
      }
      const cell = open.pop();
      if (cell === undefined) return found;
      while (this.work.completesStep()) yield;
      const { troubles } = cell.survey;
      const halves = this.halves(cell, troubles === 0 || cell.volume.hi === Infinity ? -1 : troubles);
      if (halves === undefined) return { reason: "unbounded", cell };
      // Caps come last, and so are taken first.
      next = halves[0].tips.length > halves[1].tips.length ? halves.reverse() : halves;
    }
  }

  #breakIn({ survey }: Cell, axis: number): Place[] {
    const ends = this.integrand.breakIn(survey, axis);
    if (ends !== undefined) this.work.spend(BOXES_PER_BREAK * this.integrand.work.box);
    return ends?.map(at) ?? [];
  }

  #cutOf({ sides, tips, survey, doubted, value }: Cell, axis: number): Place {
    const side = sides[axis];
    const own = tips.filter((tip) => tip.axis === axis);
    if (own.length === 1 && reachOf(own[0]).hi <= (isFar(own[0]) ? MAX_REACH : 1))
      return at(nextEdge(own[0], isCommonInterval(value)));
    const isDue = SEARCH_AFTER.includes(Math.floor(doubted / sides.length));
    if (
      own.length > 0 ||
      !isDue ||
      !(survey.troubles & (1 << axis)) ||
      !survey.ranges.slice(0, sides.length).every(isCommonInterval)
    )
      return at(middleOf(side));
    this.work.spend(this.integrand.work.expansion);
    const place = this.integrand.singularPlace(survey, axis);
    return place && side.from.hi < place.lo && place.hi < side.to.lo ? place : at(middleOf(side));
  }

  /** The infinite ends, and the ends that make up the largest faces on which the formula seems singular. */
  #tipsOf(sides: readonly Side[], { troubles }: Survey): CapSide[] {
    const ends = sides.flatMap(({ from, to }, axis): CapSide[] => [
      { axis, tip: from, edge: to, inward: 1 },
      { axis, tip: to, edge: from, inward: -1 },
    ]);
    const middle = sides.map(middleOf).map((x) => interval(Number.isFinite(x) ? x : 0));
    const isSingular = (face: readonly CapSide[]): boolean => {
      const box = [...middle];
      // A branch, or 0^0, may give the tip itself a value.
      for (const { axis, tip, inward } of face)
        box[axis] = inward > 0 ? interval(tip.lo, widenUp(tip.hi)) : interval(widenDown(tip.lo), tip.hi);
      return this.survey(box).troubles !== 0;
    };
    const near = ends.filter((end) => !isFar(end) && troubles & (1 << end.axis));
    let singular: CapSide[] = [];
    for (let faces = near.map((end) => [end]); faces.length > 0 && singular.length === 0; ) {
      singular = faces.filter(isSingular).flat();
      faces = faces.flatMap((face) =>
        near.filter(({ axis }) => axis > face[face.length - 1].axis).map((end) => [...face, end]),
      );
    }
    return ends.filter((end) => isFar(end) || singular.includes(end));
  }
}
