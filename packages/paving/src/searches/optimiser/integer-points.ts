// Seeks feasible points with integers: by rounding, and by diving, which fixes one integer after another and narrows
// after each. It proves nothing itself.

import { seededRandom } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import type { Overdue } from "../driver.ts";
import type { IntegerAxes } from "../integers/axes.ts";
import { Pacing } from "../limits.ts";
import { Assignments, type RealSearch } from "./assignments.ts";
import type { Curvature } from "./curvature.ts";
import type { Incumbent } from "./incumbent.ts";
import { LocalSearch } from "./local-search.ts";
import type { Problem } from "./problem.ts";

// Work is paid for in boxes, so that it takes a fixed share of the search.
const BOXES_PER_NARROWING = 0.1;
const BOXES_PER_LOCAL_STEP = 4;
const BOXES_PER_COMPILATION = 30;
const BOXES_PER_REAL_STEP = 3;
/** A box that is the lowest with its integers fixed is so promising that it is searched up to this much debt. */
const FIXED_CREDIT = 100;
/** Without constraints, a rounded centre is feasible, and mostly ends a search with steps within this many boxes. */
const BOXES_BEFORE_DIVING = 8;
const FIRST_REAL_STEPS = 3;
/** A dive may turn back this often. */
const MAX_FAILURES = 20;
/** A dive near the best point first frees this share of the integers, which then changes by this factor. */
const FIRST_FREE_SHARE = 0.3;
const SHARE_GROWTH = 1.05;

export class IntegerPoints {
  /** By row: estimates of the multipliers of the real problem. */
  readonly multipliers: Float64Array;
  readonly #problem: Problem;
  readonly #integers: IntegerAxes;
  readonly #incumbent: Incumbent;
  readonly #localSearch: LocalSearch;
  /** Undefined if every unknown is an integer. */
  readonly #assignments: Assignments | undefined;
  /** Where the integers would like to be, if they were real. */
  readonly #guide: FlatBox;
  readonly #point: FlatBox;
  readonly #value = new Float64Array(2);
  readonly #descents = new Pacing(0);
  readonly #random = seededRandom();
  #freeShare = FIRST_FREE_SHARE;
  /** Of the last dive. */
  #failures = 0;
  #dives = 0;
  #debt = 0;
  #localDebt = 0;
  #fixedDebt = 0;

  constructor(
    problem: Problem,
    integers: IntegerAxes,
    incumbent: Incumbent,
    curvature: Curvature,
    begin: (problem: Problem) => RealSearch,
  ) {
    this.#problem = problem;
    this.#integers = integers;
    this.#incumbent = incumbent;
    this.multipliers = new Float64Array(problem.rowCount);
    this.#localSearch = new LocalSearch(problem, curvature);
    if (integers.axes.length < problem.unknownCount)
      this.#assignments = new Assignments(problem, integers, incumbent, begin);
    this.#guide = problem.outer.slice();
    this.#point = problem.outer.slice();
    if (problem.steps?.isFree) {
      this.#debt = BOXES_BEFORE_DIVING;
      this.#fixedDebt = FIXED_CREDIT + BOXES_BEFORE_DIVING;
    }
  }

  /** As `PointSearch.seek`. */
  seek(
    box: FlatBox,
    vertex: Float64Array | undefined,
    cutoff: number,
    isLastChance: boolean,
    isOverdue?: Overdue,
  ): number {
    const problem = this.#problem;
    const guide = this.#guide;
    for (let axis = 0; axis < problem.unknownCount; axis++)
      problem.place(guide, axis, centreOf(box[2 * axis], box[2 * axis + 1]));
    let sample = this.#round(guide);
    if (vertex !== undefined) {
      for (const [axis, x] of vertex.entries()) problem.place(guide, axis, x);
      sample = Math.min(sample, this.#round(guide));
    }
    this.#debt--;
    this.#localDebt--;
    this.#fixedDebt = Math.max(this.#fixedDebt - 1, 0);
    if (this.#integers.areFixed(box)) {
      if (isLastChance || this.#fixedDebt < FIXED_CREDIT)
        this.#fixedDebt += this.#searchReals(box, isOverdue);
    } else if (this.#debt <= 0) {
      this.#debt = 0;
      const isNearBest = this.#incumbent.witness !== undefined && ++this.#dives % 2 === 0;
      if (!isNearBest && this.#localDebt <= 0 && this.#descents.isDue()) this.#descend(isOverdue);
      const found = isNearBest ? this.#diveNearBest(cutoff, isOverdue) : this.#dive(box, cutoff, isOverdue);
      if (found !== undefined) this.#tryFixed(found, isOverdue);
    }
    return sample;
  }

  /** Tries the point with integers that is nearest to this one. */
  descendFrom(point: FlatBox): void {
    this.#round(point);
  }

  /** Tries a point with the user's integers rounded, and those of steps evaluated. Returns about its value. */
  #round(near: FlatBox): number {
    const problem = this.#problem;
    const point = this.#point;
    const { firstAxis = problem.unknownCount } = problem.steps ?? {};
    point.set(problem.outer);
    for (let axis = 0; axis < firstAxis; axis++)
      problem.place(point, axis, this.#integers.has(axis) ? Math.round(near[2 * axis]) : near[2 * axis]);
    if (problem.steps?.narrow(point) === false) return Infinity;
    // On a jump, rounding leaves two values for its step.
    for (let axis = firstAxis; axis < problem.unknownCount; axis++) {
      const nearest = Math.max(Math.round(near[2 * axis]), point[2 * axis]);
      problem.place(point, axis, Math.min(nearest, point[2 * axis + 1]));
    }
    const { system, values } = problem;
    values.encloseOne(0, point, this.#value);
    const [lo, hi] = this.#value;
    // A point that only exact arithmetic refutes must not pass for one that the lower bound cannot rise above.
    const mayBeBetter = lo < this.#incumbent.upper && system.holds(point) !== false;
    if (mayBeBetter && system.holds(point, system.tight) !== false) this.#incumbent.sampleExactly(point);
    return Number.isNaN(hi) ? Infinity : hi;
  }

  /** Moves the guide to a local minimum of the real problem. */
  #descend(isOverdue?: Overdue): void {
    const isFirst = this.#incumbent.witness === undefined || this.multipliers[0] === 0;
    this.#localSearch.run(this.#guide, isOverdue);
    this.#localDebt = BOXES_PER_LOCAL_STEP * (this.#localSearch.steps + 1);
    if (isFirst) this.multipliers.set(this.#localSearch.multipliers);
    const { upper } = this.#incumbent;
    this.#round(this.#guide);
    this.#descents.record(this.#incumbent.upper < upper);
  }

  /** A dive in which most integers keep their values at the best point. More are freed while it ends early. */
  #diveNearBest(upper: number, isOverdue?: Overdue): FlatBox | undefined {
    const best = this.#incumbent.witness as FlatBox;
    const box = this.#problem.outer.slice();
    this.#guide.set(best);
    for (const axis of this.#integers.axes) {
      if (this.#random() >= this.#freeShare) box.fill(best[2 * axis], 2 * axis, 2 * axis + 2);
      else this.#guide[2 * axis] += this.#random() - 0.5;
    }
    const found = this.#dive(box, upper, isOverdue);
    const growth = this.#failures > MAX_FAILURES ? 1 / SHARE_GROWTH : SHARE_GROWTH;
    if (found === undefined) this.#freeShare = Math.min(this.#freeShare * growth, 1);
    return found;
  }

  /** A part of the box with all integers fixed, in which narrowing leaves room for a value up to `upper`. */
  #dive(box: FlatBox, upper: number, isOverdue?: Overdue): FlatBox | undefined {
    const problem = this.#problem;
    const open: FlatBox[] = [box.slice()];
    for (this.#failures = 0; open.length > 0 && this.#failures <= MAX_FAILURES && !isOverdue?.(); ) {
      const part = open.pop() as FlatBox;
      this.#debt += BOXES_PER_NARROWING;
      if (!(problem.focus(part) && problem.propagate(part, upper))) {
        this.#failures++;
        continue;
      }
      const axis = this.#nextToFix(part);
      if (axis === undefined) return part;
      const at = 2 * axis;
      const value = this.#nearestIn(part, axis);
      const [below, above] = [
        part.slice().fill(value - 1, at + 1, at + 2),
        part.slice().fill(value + 1, at, at + 1),
      ];
      const others = this.#guide[at] < value ? [above, below] : [below, above];
      open.push(...others.filter((other) => other[at] <= other[at + 1]), part.fill(value, at, at + 2));
    }
    return undefined;
  }

  #nearestIn(box: FlatBox, axis: number): number {
    return Math.min(Math.max(Math.round(this.#guide[2 * axis]) + 0, box[2 * axis]), box[2 * axis + 1]);
  }

  /** The integer that is surest of its value. One off its lower bound goes first, since that narrows the others most. */
  #nextToFix(box: FlatBox): number | undefined {
    let best: number | undefined;
    let least = Infinity;
    for (const axis of this.#integers.axes) {
      if (box[2 * axis] === box[2 * axis + 1]) continue;
      const value = this.#nearestIn(box, axis);
      const doubt = Math.min(Math.abs(this.#guide[2 * axis] - value), 1) + Number(value === box[2 * axis]);
      if (doubt < least) [best, least] = [axis, doubt];
    }
    return best;
  }

  #tryFixed(box: FlatBox, isOverdue?: Overdue): void {
    const guide = this.#guide;
    for (let axis = 0; axis < this.#problem.unknownCount; axis++)
      this.#problem.place(guide, axis, Math.min(Math.max(guide[2 * axis], box[2 * axis]), box[2 * axis + 1]));
    this.#round(guide);
    if (!this.#assignments?.isKnown(box)) this.#debt += this.#searchReals(box, isOverdue);
  }

  /** Returns what it cost. */
  #searchReals(box: FlatBox, isOverdue?: Overdue): number {
    if (this.#assignments === undefined) return 0;
    const isNew = !this.#assignments.isKnown(box);
    const steps = isNew ? FIRST_REAL_STEPS : 1;
    this.#assignments.search(box, steps, isOverdue);
    return BOXES_PER_REAL_STEP * steps + (isNew ? BOXES_PER_COMPILATION : 0);
  }
}
