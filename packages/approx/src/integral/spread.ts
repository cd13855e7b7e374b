// The range of an integral over a box of parameters.
//
// One integral with the whole box overestimates it, so each end is found by branch and bound. The integrals of the
// partial derivatives show where it is monotonic, and otherwise give a mean-value form. Their finite bounds prove that
// no jump touches the box, so the integrand is the integral of its derivative, and Fubini's theorem applies.

import type { Integrand } from "@tightbound/expr-compiler/internal";
import {
  add,
  ENTIRE,
  type Interval,
  intersection,
  interval,
  isCommonInterval,
  mag,
  mid,
  mul,
  neg,
  sub,
  wid,
} from "@tightbound/interval";
import type { Steps } from "../stepwise.ts";
import { Cells, type Obstacle, type Side } from "./cells.ts";
import { type Problem, partialOf } from "./problem.ts";
import { Quadrature } from "./quadrature.ts";
import type { Tolerance } from "./types.ts";
import type { Work } from "./work.ts";

type Box = readonly Interval[];

interface Part {
  readonly box: Box;
  readonly value: Interval;
  /** Bounds on the derivative by each parameter. */
  readonly slopes: Box;
  /** How many boxes in a row, down to this one, had no finite bounds. */
  readonly failures: number;
  readonly obstacle: Obstacle | undefined;
}

/** Each bound may lie beyond the values found by this share of their spread, unless a tolerance is given. */
const SHARE_OF_SPREAD = 1 / 256;
const SHARE_OF_FIRST_BOUNDS = 1 / 256;
const LEAST_POINTS = 16;
const FOR_SLOPES: Tolerance = { absolute: 0, relative: 1 / 64 };
/** Infinite bounds may come of overestimation, so a box is halved this often, for each parameter, before giving up. */
const MAX_FAILURES = 8;

export class Spread {
  /** Holds the integral, for every choice of the parameters, at every moment. */
  enclosure: Interval = ENTIRE;
  readonly #problem: Problem;
  readonly #sides: readonly Side[];
  readonly #tolerance: Tolerance;
  readonly #work: Work;
  readonly #partials: (Integrand | undefined)[];
  readonly #parts = new Map<string, Part>();
  /** The hull of the integral's middles at single points, the greatest width there, and their number. */
  readonly #seen = { lo: Infinity, hi: -Infinity, width: 0, count: 0 };

  constructor(problem: Problem, sides: readonly Side[], tolerance: Tolerance, work: Work) {
    this.#problem = problem;
    this.#sides = sides;
    this.#tolerance = tolerance;
    this.#work = work;
    this.#partials = problem.parameters.map((_, k) => partialOf(problem.integrand, sides.length + k));
  }

  /** With `isStrict`, only the tolerance decides how near the true range the bounds must be. */
  *run(isStrict: boolean): Steps<Obstacle | undefined> {
    const { parameters } = this.#problem;
    const centre = yield* this.#partOf(parameters.map((side) => interval(mid(side))));
    if (centre.obstacle) return centre.obstacle;
    const whole = yield* this.#partOf(parameters);
    // For the lower end and the upper: parts that hold the extreme value, the worst last.
    const lists = [[whole], [whole]];
    const excessOf = ({ value }: Part, end: number): number =>
      end === 0 ? this.#seen.lo - value.lo : value.hi - this.#seen.hi;
    for (;;) {
      const [lowest, highest] = lists.map((list) => list[list.length - 1]);
      if (highest.value.hi - lowest.value.lo < Infinity)
        this.enclosure = intersection(this.enclosure, interval(lowest.value.lo, highest.value.hi));
      const { lo, hi, width, count } = this.#seen;
      // Bounds close in on an integral that does not depend on the parameters, but never to a share of no spread.
      const seemsConstant = count >= LEAST_POINTS && hi - lo <= 2 * width && isCommonInterval(whole.value);
      const byDefault = seemsConstant
        ? SHARE_OF_FIRST_BOUNDS * wid(whole.value)
        : SHARE_OF_SPREAD * (hi - lo);
      const { absolute, relative } = this.#tolerance;
      const allowed = Math.max(
        absolute / 2,
        (relative * Math.max(-lo, hi)) / 2,
        2 * width,
        isStrict ? 0 : byDefault,
      );
      const end = excessOf(lowest, 0) >= excessOf(highest, 1) ? 0 : 1;
      const worst = lists[end].pop() as Part;
      if (excessOf(worst, end) <= allowed) return undefined;
      const boxes = worst.failures > MAX_FAILURES * parameters.length ? [] : this.#narrowed(worst, end);
      if (boxes.length === 0) return worst.obstacle && { ...worst.obstacle, reason: "unbounded" };
      for (const box of boxes) lists[end].push(yield* this.#partOf(box, worst));
      lists[end].sort((a, b) => excessOf(a, end) - excessOf(b, end) || 0);
    }
  }

  /** The face on which the end is taken, if the integral is monotonic in a parameter. Otherwise two halves, or nothing. */
  #narrowed({ box, slopes }: Part, end: number): Box[] {
    const face = box.map((side, k) => {
      const { lo, hi } = end === 0 ? slopes[k] : neg(slopes[k]);
      return lo >= 0 ? interval(side.lo) : hi <= 0 ? interval(side.hi) : side;
    });
    if (face.some(({ lo, hi }, k) => hi - lo < box[k].hi - box[k].lo)) return [face];
    const { parameters } = this.#problem;
    const hasSlopes = slopes.every(isCommonInterval);
    const weights = box.map(({ lo, hi }, k) => {
      if (!(lo < mid(box[k]) && mid(box[k]) < hi)) return 0;
      return (hi - lo) * (hasSlopes ? mag(slopes[k]) : 1 / (parameters[k].hi - parameters[k].lo));
    });
    const k = weights.indexOf(Math.max(...weights));
    if (!(weights[k] > 0)) return [];
    return [interval(box[k].lo, mid(box[k])), interval(mid(box[k]), box[k].hi)].map((half) =>
      box.with(k, half),
    );
  }

  *#integral(integrand: Integrand, box: Box, tolerance: Tolerance): Steps<[Interval, Obstacle | undefined]> {
    const quadrature = new Quadrature(new Cells(integrand, box, this.#work), this.#sides, tolerance);
    const obstacle = yield* quadrature.run();
    // Each integral is a step at least, which bounds the number of parts.
    yield;
    return [quadrature.enclosure, obstacle];
  }

  *#partOf(box: Box, parent?: Part): Steps<Part> {
    const key = box.map(({ lo, hi }) => `${lo} ${hi}`).join();
    const known = this.#parts.get(key);
    if (known !== undefined) return known;
    const { absolute, relative } = this.#tolerance;
    let [value, obstacle] = yield* this.#integral(this.#problem.integrand, box, {
      absolute: absolute / 8,
      relative: relative / 8,
    });
    const slopes = box.map(() => ENTIRE);
    if (obstacle === undefined && box.every(({ lo, hi }) => lo === hi)) {
      const seen = this.#seen;
      [seen.lo, seen.hi] = [Math.min(seen.lo, mid(value)), Math.max(seen.hi, mid(value))];
      seen.count++;
      seen.width = Math.max(seen.width, value.hi - value.lo);
    } else if (obstacle === undefined) {
      const centre = box.map((side) => interval(mid(side)));
      let form = (yield* this.#partOf(centre)).value;
      for (const [k, partial] of this.#partials.entries()) {
        if (box[k].lo === box[k].hi) continue;
        if (partial !== undefined) [slopes[k]] = yield* this.#integral(partial, box, FOR_SLOPES);
        form = add(form, mul(slopes[k], sub(box[k], centre[k])));
      }
      value = intersection(value, form);
    }
    const failures = obstacle ? (parent?.failures ?? 0) + 1 : 0;
    const part = { box, value: intersection(value, parent?.value ?? ENTIRE), slopes, failures, obstacle };
    this.#parts.set(key, part);
    return part;
  }
}
