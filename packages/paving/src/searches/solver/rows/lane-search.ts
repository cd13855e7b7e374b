// Branch and prune for many rows at once. Each box is refuted, or has its one root proved, or is split. So the roots
// that a row gets are all that it has, and no two are the same. A row that resists is left to the general search.

import type { Condition } from "@tightbound/expr-compiler";
import type { IntervalColumn } from "@tightbound/interval";
import { cutOf } from "../branching.ts";
import type { Problem } from "../problem.ts";
import { Guesses } from "./guesses.ts";
import { Fact, Krawczyk } from "./krawczyk.ts";
import { type Cells, centreStrays, LaneFormulas, Lanes, MAX_LANES } from "./lanes.ts";
import { QuickRows } from "./quick-rows.ts";
import type { Block } from "./regions.ts";
import { RootProver, type Splitter } from "./root-prover.ts";
import type { Roots } from "./roots.ts";
import { interpolatedStarts } from "./starts.ts";

/** Without narrowing, more unknowns take too many boxes. */
const MAX_UNKNOWNS = 4;
/** For one row. They take about as long as the general search takes to start. */
const MAX_SPLITS = 1500;
/** No side is split below this share of its bounds, or the square of that share of the region. */
const LEAST_WIDTH = 1e-8;

function isConjunction(condition: Condition): boolean {
  return typeof condition === "number" || ("all" in condition && condition.all.every(isConjunction));
}

export class LaneSearch {
  readonly #problem: Problem;
  readonly #formulas: LaneFormulas;
  readonly #krawczyk: Krawczyk;
  readonly #guesses: Guesses;
  readonly #prover: RootProver;
  readonly #quick: QuickRows | undefined;
  /** The boxes that have at most one root. */
  readonly #regular: Lanes;

  /** Undefined unless the problem is a small square system in real unknowns, with no `or`. */
  static of(problem: Problem): LaneSearch | undefined {
    const { system, unknowns, splittable, outer } = problem;
    const size = unknowns.length;
    const isSuited =
      size > 0 &&
      size <= MAX_UNKNOWNS &&
      problem.integers === undefined &&
      splittable.length === size &&
      system.constraints.conditions.every(isConjunction) &&
      system.focus(outer) &&
      system.equations.length === size;
    return isSuited ? new LaneSearch(problem) : undefined;
  }

  private constructor(problem: Problem) {
    const { system, unknowns } = problem;
    const equations = [...system.equations];
    this.#problem = problem;
    this.#formulas = new LaneFormulas(problem, equations);
    this.#krawczyk = new Krawczyk(this.#formulas, equations, system.wanted.slice());
    this.#guesses = new Guesses(this.#formulas, unknowns.length);
    this.#prover = new RootProver(problem, this.#formulas, this.#krawczyk);
    if (system.constraints.relations.length === 1 && problem.maxSolutions > 1)
      this.#quick = new QuickRows(this.#formulas);
    this.#regular = new Lanes(unknowns.length, MAX_LANES);
  }

  /** Marks the rows that it settles as finished. It pauses often, and may be left at any pause. */
  *search(cells: Cells, { rows: all, hull, region }: Block, roots: Roots): Generator<void, void> {
    if (region === null) roots.finish(all);
    if (!region) return;
    const { unknowns, inner } = this.#problem;
    const widths = unknowns.map((axis) => region[2 * axis + 1] - region[2 * axis]);
    const lanesOf = (own: Int32Array): Lanes => {
      const lanes = new Lanes(unknowns.length, own.length);
      lanes.count = own.length;
      lanes.rows.set(own);
      for (const [j, axis] of unknowns.entries()) {
        lanes.lo[j].fill(region[2 * axis]);
        lanes.hi[j].fill(region[2 * axis + 1]);
      }
      return lanes;
    };
    // What is regular for the hull of the cells is so for every row.
    const whole = (axis: number): IntervalColumn => ({
      lo: hull.subarray(2 * axis, 2 * axis + 1),
      hi: hull.subarray(2 * axis + 1, 2 * axis + 2),
    });
    this.#sort(
      new Map([...cells.keys()].map((axis) => [axis, whole(axis)])),
      lanesOf(Int32Array.of(0)),
      () => {},
    );
    const isRegular = this.#regular.count === 1;
    const { directions } = this.#guesses;
    const [direction] = directions;
    directions.fill(direction);
    const starts = isRegular
      ? interpolatedStarts(this.#guesses, cells, hull, all.length, lanesOf)
      : undefined;
    let rows = all;
    if (starts && this.#quick) {
      const at = 2 * unknowns[0];
      const [least, greatest] = [Math.max(region[at], inner[at]), Math.min(region[at + 1], inner[at + 1])];
      rows = yield* this.#quick.settle({ cells, starts, least, greatest, direction }, all, roots);
    }
    const start = lanesOf(rows.subarray(0, MAX_LANES));
    for (let first = 0; first < rows.length; first += MAX_LANES) {
      const own = rows.subarray(first, first + MAX_LANES);
      start.count = own.length;
      start.rows.set(own);
      const open: Lanes[] = [];
      for (let lanes: Lanes | undefined = start; lanes !== undefined; lanes = open.pop()) {
        const split = splitter(open, lanes.count, widths, roots);
        const isSorted = isRegular && lanes === start;
        if (isSorted) directions.fill(direction);
        else this.#sort(cells, lanes, split);
        const regular = isSorted ? start : this.#regular;
        if (regular.count > 0) {
          this.#guesses.find(cells, regular, starts);
          this.#prover.prove(cells, regular, this.#guesses.points, roots, split);
        }
        yield;
      }
      roots.finish(own);
    }
  }

  /** Drops the refuted boxes, keeps the regular ones, and splits the others. */
  #sort(cells: Cells, lanes: Lanes, split: Splitter): void {
    const { centres, facts } = this.#krawczyk;
    for (const [j, plane] of centres.entries())
      centreStrays(plane.fill(NaN, 0, lanes.count), lanes.lo[j], lanes.hi[j], lanes.count);
    this.#krawczyk.examine(cells, lanes, false);
    const regular = this.#regular;
    const { directions } = this.#guesses;
    const slopes = this.#formulas.slopes[0].lo;
    regular.count = 0;
    for (let lane = 0; lane < lanes.count; lane++) {
      if (facts[lane] & Fact.empty) continue;
      if (facts[lane] & Fact.regular) directions[regular.copy(lanes, lane)] = slopes[lane] > 0 ? 1 : -1;
      else split(lanes, lane);
    }
  }
}

/** For at most `count` boxes. It cuts the side that has kept the most of its `widths`, and puts the halves in `open`. */
function splitter(open: Lanes[], count: number, widths: readonly number[], roots: Roots): Splitter {
  return (lanes, lane) => {
    const row = lanes.rows[lane];
    let best = 0;
    let share = 0;
    for (let j = 0; j < widths.length; j++) {
      const own = (lanes.hi[j][lane] - lanes.lo[j][lane]) / widths[j];
      if (own > share) best = j;
      share = Math.max(share, own);
    }
    const lo = lanes.lo[best][lane];
    const hi = lanes.hi[best][lane];
    const canSplit = hi - lo > LEAST_WIDTH * Math.max(-lo, hi, LEAST_WIDTH * Math.min(widths[best], 1));
    if (!canSplit || ++roots.splits[row] > MAX_SPLITS) roots.giveUp(row);
    if (roots.isGivenUp(row)) return;
    let halves = open.at(-1);
    if (halves === undefined || halves.count + 2 > halves.rows.length) {
      halves = new Lanes(widths.length, Math.min(2 * count, MAX_LANES));
      open.push(halves);
    }
    const lower = halves.copy(lanes, lane);
    const upper = halves.copy(lanes, lane);
    halves.hi[best][lower] = halves.lo[best][upper] = cutOf(lo, hi);
  };
}
