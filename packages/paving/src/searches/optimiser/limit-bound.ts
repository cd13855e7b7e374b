// Bounds on the objective near its singular points and far out, where plain enclosures are unbounded or cancel.

import type { Formula } from "@tightbound/expr-compiler";
import { eliminate, Limits } from "@tightbound/expr-compiler/internal";
import { ENTIRE, interval, isEmpty } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { intervalsOf, mayBeSingular, mayBeWanted, Pacing, reachesFar } from "../limits.ts";
import type { Problem } from "./problem.ts";

/** Unless a singular point leaves the objective without a bound, most searches end before limits would repay their setting up. */
const BOXES_BEFORE_LIMITS = 40;
/** So many boxes that cannot be split get a last try out of turn. */
const LAST_TRIES = 32;
/** Only the first few constraints are solved for a variable, and in few ways. */
const MAX_SOLVED_ROWS = 8;
const MAX_REDUCTIONS = 3;
/** A value at a point is worth sharpening if its width is this share of the tolerance. */
const BLUR = 1 / 16;

/** The objective, with a variable replaced by means of a constraint. */
interface Reduction {
  readonly row: number;
  readonly formula: Formula<readonly string[]>;
  readonly limits: Limits;
}

export class LimitBound {
  readonly #problem: Problem;
  // What has no plain bound at all is paced apart, so that failures elsewhere do not leave it without one.
  readonly #boxes = new Pacing(BOXES_BEFORE_LIMITS);
  readonly #unboundedBoxes: Pacing;
  readonly #points = new Pacing(0);
  readonly #unboundedPoints = new Pacing(0);
  #lastTries = LAST_TRIES;
  #isRelevant: boolean | undefined;
  #limits: Limits | undefined;
  #reductions: Reduction[] | undefined;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#unboundedBoxes = new Pacing(
      mayBeSingular(problem.values, 1, problem.outer) ? 0 : BOXES_BEFORE_LIMITS,
    );
  }

  /** Raises a lower bound for a part of the box of the last `focus`. `plain` is that of the plain enclosure. */
  raiseIfDue(box: FlatBox, bound: number, plain: number, cutoff: number): number {
    const pacing = plain === -Infinity ? this.#unboundedBoxes : this.#boxes;
    if (!pacing.isDue()) return bound;
    const found = this.#over(box);
    // A gain halves the way to the cutoff, or doubles the bound while no feasible point has set one.
    const isGain =
      found > bound && found >= (cutoff < Infinity ? bound / 2 + cutoff / 2 : 2 * Math.abs(bound));
    pacing.record(isGain || (plain === -Infinity && found > plain));
    return Math.max(bound, found);
  }

  /** The same, for a box that is about to be given up. */
  raiseAtLast(box: FlatBox, bound: number): number {
    return this.#lastTries-- > 0 ? Math.max(bound, this.#over(box)) : bound;
  }

  /** Narrows the plain bounds on the objective at a point, if terms have cancelled in them. */
  sharpen(point: FlatBox, value: Float64Array): void {
    const width = value[1] - value[0];
    const size = Math.min(Math.abs(value[0]), Math.abs(value[1]));
    const pacing = width < Infinity ? this.#points : this.#unboundedPoints;
    if (!(width > BLUR * this.#problem.toleranceAt(size)) || !pacing.isDue()) return;
    const found = this.#limitsOfRows()?.enclose(intervalsOf(point))?.ranges[0];
    if (found && !isEmpty(found)) value.set([Math.max(value[0], found.lo), Math.min(value[1], found.hi)]);
    pacing.record(value[1] - value[0] < width / 4);
  }

  #limitsOfRows(): Limits | undefined {
    const { rows, rowCount, values, outer, written } = this.#problem;
    this.#isRelevant ??= reachesFar(outer) || mayBeSingular(values, rowCount, outer);
    if (this.#isRelevant) this.#limits ??= new Limits(rows, intervalsOf(outer), written);
    return this.#limits;
  }

  #over(box: FlatBox): number {
    const limits = this.#limitsOfRows();
    if (limits === undefined) return -Infinity;
    const { wanted, outer } = this.#problem;
    const sides = intervalsOf(box);
    let bound = -Infinity;
    for (const parts of limits.enclose(sides)?.divisions ?? []) {
      const feasible = parts.filter((values) => mayBeWanted(values, wanted));
      bound = Math.max(bound, Math.min(...feasible.map(([objective]) => objective.lo)));
    }
    if (!reachesFar(outer)) return bound;
    this.#reductions ??= this.#reduce();
    for (const { row, formula, limits: reduced } of this.#reductions) {
      const extended = [...sides, interval(wanted[2 * row], wanted[2 * row + 1])];
      const [plain, guard] = formula.enclose(extended);
      if (isEmpty(guard) || guard.lo <= 0) continue;
      bound = Math.max(bound, plain.lo, reduced.enclose(extended)?.ranges[0].lo ?? bound);
    }
    return bound;
  }

  #reduce(): Reduction[] {
    const { rows, rowCount, values, unknownCount, outer } = this.#problem;
    const domain = [...intervalsOf(outer), ENTIRE];
    const reductions: Reduction[] = [];
    for (let row = 1; row < Math.min(rowCount, MAX_SOLVED_ROWS); row++) {
      for (const axis of values.axesOf(row).slice(0, MAX_REDUCTIONS)) {
        const formula = axis < unknownCount ? eliminate(rows, row, axis) : undefined;
        if (
          formula &&
          reductions.push({ row, formula, limits: new Limits(formula, domain) }) === MAX_REDUCTIONS
        )
          return reductions;
      }
    }
    return reductions;
  }
}
