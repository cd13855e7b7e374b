// What integers add to the pruning of a box. Every bound of the real problem holds for them too.

import { encloseToDouble } from "@tightbound/expr-compiler";
import type { Grid } from "@tightbound/expr-compiler/internal";
import { addDown, addUp, divDown, divUp, isEmpty, mulDown, mulUp, nextUp } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { isInside } from "../../boxes/sides.ts";
import type { Overdue } from "../driver.ts";
import { EXACT_WORK } from "../exact-numbers.ts";
import type { IntegerAxes } from "../integers/axes.ts";
import type { IntegerSystem } from "../integers/system.ts";
import { Ties } from "../integers/ties.ts";
import type { Incumbent } from "./incumbent.ts";
import type { Problem } from "./problem.ts";
import type { Pruner } from "./pruner.ts";

/** Bounds on the point of a grid that has index k. */
function pointOf({ offset, step, denominator }: Grid<number>, k: number): [lo: number, hi: number] {
  return [
    divDown(addDown(mulDown(k, step), offset), denominator) + 0,
    divUp(addUp(mulUp(k, step), offset), denominator) + 0,
  ];
}

/** At or below every point of the grid from x up. */
function firstFrom(grid: Grid<number>, x: number): number {
  if (!Number.isFinite(x)) return x;
  const k = Math.ceil(divDown(addDown(mulDown(x, grid.denominator), -grid.offset), grid.step));
  return Number.isFinite(k) ? Math.max(x, pointOf(grid, k)[0]) : x;
}

/** At or above the index of every point of the grid up to x. */
function lastIndexUpTo({ offset, step, denominator }: Grid<number>, x: number): number {
  return Math.floor(divUp(addUp(mulUp(x, denominator), -offset), step));
}

export class IntegerPruner {
  /** At or below every value that was dropped for being no better than the best. */
  floor = Infinity;
  readonly #problem: Problem;
  readonly #integers: IntegerAxes;
  readonly #system: IntegerSystem;
  readonly #pruner: Pruner;
  readonly #ties: Ties;

  constructor(problem: Problem, integers: IntegerAxes, pruner: Pruner) {
    const { written, unknowns } = problem;
    this.#problem = problem;
    this.#integers = integers;
    this.#system = problem.system as IntegerSystem;
    this.#pruner = pruner;
    this.#ties = new Ties(
      this.#system,
      written,
      [...unknowns.keys()].filter((axis) => !integers.has(axis)),
    );
  }

  /** As `Pruner.prune`, and it leaves the box rounded. */
  prune(box: FlatBox, known: number, cutoff: number, incumbent: Incumbent, isOverdue?: Overdue): number {
    const upper = this.#valueToBeat(incumbent, cutoff);
    const limit = upper < incumbent.upper ? Math.min(cutoff, nextUp(upper)) : cutoff;
    let bound = Math.max(known, this.#byEvaluation(box));
    if (bound < limit)
      bound = this.#pruner.prune(box, bound, limit, { upper, witness: incumbent.witness }, isOverdue);
    if (bound < limit) bound = Math.max(bound, this.#byEvaluation(box));
    if (bound < limit && this.#integers.areFixed(box)) bound = Math.max(bound, this.#exactly(box, incumbent));
    // No value lies between `upper` and the floor.
    if (bound > upper && upper < incumbent.upper) return Math.max(bound, this.floor);
    const { grid } = this.#problem;
    return grid ? firstFrom(grid, bound) : bound;
  }

  /**
   * The greatest value that is still sought. Where the values are on a grid, that is the one below the best, and the
   * best point's bound comes down to the grid too.
   */
  #valueToBeat(incumbent: Incumbent, cutoff: number): number {
    const { grid } = this.#problem;
    const { upper, witness } = incumbent;
    const k = grid && witness ? lastIndexUpTo(grid, upper) : NaN;
    if (!(grid && witness && Number.isSafeInteger(k))) return upper;
    const [lo, hi] = pointOf(grid, k);
    const below = pointOf(grid, k - 1)[1];
    incumbent.adopt(hi, witness);
    if (lo < cutoff || below >= lo) return incumbent.upper;
    this.floor = Math.min(this.floor, lo);
    return below;
  }

  #byEvaluation(box: FlatBox): number {
    const { steps } = this.#problem;
    if (!this.#integers.round(box) || steps?.narrow(box) === false) return Infinity;
    return steps?.boundOn(box) ?? -Infinity;
  }

  /** For a box whose integers are fixed. If it is one point, that is decided and tried. */
  #exactly(box: FlatBox, incumbent: Incumbent): number {
    const { objective, unknowns, outer, inner } = this.#problem;
    const system = this.#system;
    const truth = system.holds(box, system.tight);
    if (truth === false || this.#ties.refute(box)) return Infinity;
    if (unknowns.some((_, axis) => box[2 * axis] < box[2 * axis + 1])) return -Infinity;
    const point = outer.map((bound, k) => (k < 2 * unknowns.length ? box[k] : bound));
    const { enclosure, defined } = encloseToDouble(objective, system.valuesAt(point), EXACT_WORK);
    if (isEmpty(enclosure)) return Infinity;
    if (defined && isInside(point, inner) && system.holds(point, system.tight) === true)
      incumbent.adopt(enclosure.hi, point);
    return enclosure.lo;
  }
}
