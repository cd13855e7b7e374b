// Adaptive integration in doubles. Each round improves the cells that have the greatest errors.

import type { Integrand } from "@tightbound/expr-compiler/internal";
import {
  add,
  ENTIRE,
  type Interval,
  intersection,
  interval,
  mag,
  mig,
  mulUp,
  pown,
} from "@tightbound/interval";
import { NEAR_UNDERFLOW, sumAbove, UNIT_ROUNDOFF } from "@tightbound/interval/internal";
import type { Steps } from "../stepwise.ts";
import { type Cell, type Cells, isStuck, type Obstacle, type Side } from "./cells.ts";
import { type Grid, gaussSums, rowsOf } from "./gauss-sums.ts";
import { partialOf } from "./problem.ts";
import { Remainders } from "./remainders.ts";
import { Sum } from "./sum.ts";
import type { Tolerance } from "./types.ts";

interface Piece {
  readonly cell: Cell;
  readonly value: Interval;
  /** The part of the width that further work can remove. The rest is noise: it comes of rounding and of intervals. */
  readonly error: number;
  /** About the integral of |f|, if a rule has found it. */
  readonly size?: number;
  /** The rule that gave the value. */
  readonly plan?: Planned;
}

/** A piece whose Gauss sum is still to be worked out. `error` is the width that its remainder adds. */
interface Planned extends Piece, Grid {}

/** By the number of variables. */
const RULE_SIZES: readonly (readonly number[])[] = [
  [2, 4, 6, 8, 12, 16, 20, 24, 32, 48, 64],
  [2, 4, 6, 8, 12, 16, 20, 24, 32],
  [2, 4, 6, 8, 10, 12, 16, 20],
];
const MOST_NODES_BY_TAYLOR = 16;
const BATCH_ROWS = 4096;
/** A round works on at least so many cells, and so on the halves of the first ones too. */
const LEAST_ROUND = 200;
const MANY_CELLS = 2000;
/** In intervals, of which a cell has one for each operation. It comes to about half a gigabyte. */
const MOST_STORED = 2_500_000;
const CELL_OVERHEAD = 12;
/** It leaves alone the cells whose errors are below this share of the greatest. */
const ROUND_DEPTH = 2 ** -30;
/** A Gauss rule aims this far below the error that a cell may have, which costs few nodes and saves later rounds. */
const OVERSHOOT = 1 / 16;
/** The errors are brought down to this share of the noise: that of rounding, and that of intervals. */
const SHARE_OF_ROUNDING = 1 / 2;
const SHARE_OF_SPREAD = 1 / 64;
/** Bounds that rounding keeps wider than this share are summed again, with a correction for each node. */
const CORRECT_ABOVE = 1e-12;

function widthOf({ lo, hi }: Interval): number {
  return hi - lo;
}

export class Quadrature {
  /** Holds the integral at every moment. */
  enclosure: Interval = ENTIRE;
  /** About the integral of |f|. */
  size = 0;
  /** How many nodes the rules have had. */
  nodes = 0;
  /** Whether it ended at its limit on memory. */
  isFull = false;
  readonly #cells: Cells;
  readonly #sides: readonly Side[];
  readonly #tolerance: Tolerance;
  readonly #remainders: Remainders;
  readonly #isUncertain: boolean;
  /** The derivative, once the sums need it. */
  #slope: Integrand | undefined;

  constructor(cells: Cells, sides: readonly Side[], tolerance: Tolerance) {
    this.#cells = cells;
    this.#sides = sides;
    this.#tolerance = tolerance;
    this.#remainders = new Remainders(cells, RULE_SIZES[sides.length - 1], MOST_NODES_BY_TAYLOR);
    this.#isUncertain = cells.integrand.isUncertain || cells.parameters.some(({ lo, hi }) => lo < hi);
  }

  /** Ends when the tolerance is met or noise stands in the way, or else with the reason for infinite bounds. */
  *run(): Steps<Obstacle | undefined> {
    const cells = yield* this.#cells.bounded([this.#cells.cell(this.#sides)]);
    if (!Array.isArray(cells)) return cells;
    const { absolute, relative } = this.#tolerance;
    for (let pieces = cells.map((cell) => this.#pieceOf(cell)); ; ) {
      const sum = new Sum();
      let [errors, noise, worst] = [0, 0, 0];
      this.size = 0;
      for (const { value, error, size = mag(value) } of pieces) {
        this.size += size;
        sum.add(value.lo, value.hi);
        errors += error;
        noise += Math.max(0, widthOf(value) - error);
        worst = Math.max(worst, error);
      }
      this.enclosure = intersection(this.enclosure, sum.bounds());

      const wanted = Math.max(absolute, relative * mig(this.enclosure));
      const share = this.#isUncertain ? SHARE_OF_SPREAD : SHARE_OF_ROUNDING;
      const goal = Math.max(
        (wanted - noise) / 2,
        share * noise,
        UNIT_ROUNDOFF * mig(this.enclosure),
        NEAR_UNDERFLOW,
      );
      if (widthOf(this.enclosure) <= wanted) return undefined;
      if (errors <= goal || worst === 0) {
        if (!this.#takesSlope()) return undefined;
        pieces = yield* this.#resummed(pieces);
        continue;
      }
      this.isFull = pieces.length * (pieces[0].cell.survey.ranges.length + CELL_OVERHEAD) > MOST_STORED;
      if (this.isFull) return undefined;
      // Among many cells the errors shrink slowly, and work must go where they are greatest.
      const least = pieces.length > MANY_CELLS ? errors / (2 * pieces.length) : worst * ROUND_DEPTH;
      pieces = yield* this.#round(pieces, goal / (2 * pieces.length), least);
    }
  }

  /** Whether the sums use the derivative from now on. */
  #takesSlope(): boolean {
    if (this.#slope !== undefined || this.#isUncertain || this.#sides.length > 1 || this.nodes === 0)
      return false;
    if (widthOf(this.enclosure) > CORRECT_ABOVE * mig(this.enclosure))
      this.#slope = partialOf(this.#cells.integrand, 0);
    return this.#slope !== undefined;
  }

  *#resummed(pieces: readonly Piece[]): Steps<Piece[]> {
    const done = pieces.filter(({ plan }) => plan === undefined);
    const planned = pieces.flatMap(({ plan, value }) => (plan ? { ...plan, value } : []));
    const most = BATCH_ROWS / Math.max(...RULE_SIZES[0]);
    for (let k = 0; k < planned.length; k += most) {
      this.#evaluate(planned.slice(k, k + most), done);
      while (this.#cells.work.completesStep()) yield;
    }
    return done;
  }

  /** `allowed` is the error that each piece may have in the end, as far as is known. One below `least` can wait. */
  *#round(pieces: readonly Piece[], allowed: number, least: number): Steps<Piece[]> {
    const cells = this.#cells;
    const threshold = Math.max(allowed, least);
    const [open, done]: Piece[][] = [[], []];
    for (const piece of pieces) (piece.error > threshold ? open : done).push(piece);
    const most = Math.max(LEAST_ROUND, 2 * open.length);
    let planned: Planned[] = [];
    let rows = 0;
    for (let k = 0; k < open.length; k++) {
      const piece = open[k];
      if (k >= most || piece.error <= threshold) {
        done.push(piece);
        continue;
      }
      const plan = piece.cell.isRegular ? this.#plan(piece, Math.max(allowed, least * ROUND_DEPTH)) : -1;
      if (typeof plan === "number") {
        const halves = cells.halves(piece.cell, plan);
        const parts = halves?.every(({ value }) => widthOf(value) < Infinity)
          ? halves
          : halves && (yield* cells.bounded(halves));
        if (Array.isArray(parts) && !isStuck(piece.cell, parts))
          for (const cell of parts) open.push(this.#pieceOf(cell));
        else done.push({ ...piece, error: 0 });
      } else {
        planned.push(plan);
        rows += rowsOf(plan);
        this.nodes += rowsOf(plan);
      }
      if (rows >= BATCH_ROWS) {
        this.#evaluate(planned, done);
        [planned, rows] = [[], 0];
      }
      while (cells.work.completesStep()) yield;
    }
    if (rows > 0) this.#evaluate(planned, done);
    return done;
  }

  /** A rule that shrinks the piece's error, or else the mask of the axes to cut across. */
  #plan({ cell, value, error }: Piece, allowed: number): Planned | number {
    // Until the size of the integral is known, that of the piece stands in for it.
    const own = Math.max(this.#tolerance.relative * OVERSHOOT, UNIT_ROUNDOFF) * mag(value);
    const target = Math.max(allowed * OVERSHOOT, Math.min(own, error * OVERSHOOT ** 2));
    const logTarget = Math.log2(target) - Math.log2(2 * cell.sides.length * cell.volume.hi);
    const remainders = this.#remainders.choose(cell, logTarget);
    if (typeof remainders === "number") return remainders;
    let mean = 0;
    for (const { nodes, factor, base } of remainders) mean += factor * pown(base, -2 * nodes).hi;
    const radius = mulUp(sumAbove(mean, 4), cell.volume.hi);
    // Near underflow, the margins of the bound may be all that is left.
    if (!(2 * radius < error)) return -1;
    return { cell, value, error: 2 * radius, nodes: remainders.map(({ nodes }) => nodes) };
  }

  #evaluate(planned: readonly Planned[], done: Piece[]): void {
    for (const [k, [sum, size]] of gaussSums(this.#cells, planned, this.#slope).entries()) {
      const plan = planned[k];
      const { cell, error } = plan;
      const value = intersection(plan.value, add(sum, interval(-error / 2, error / 2)));
      done.push({ cell, value, error, size, plan });
    }
  }

  /** The noise of first bounds is judged by the values at two corners. */
  #pieceOf(cell: Cell): Piece {
    const { value, sides, survey, volume, isRegular } = cell;
    if (!isRegular) return { cell, value, error: widthOf(value) };
    let spread = widthOf(survey.range);
    if (this.#isUncertain) {
      const corners = [sides.map(({ from }) => interval(from.hi)), sides.map(({ to }) => interval(to.lo))];
      spread -= Math.min(...corners.map((corner) => widthOf(this.#cells.survey(corner).range)));
    }
    return { cell, value, error: Math.min(Math.max(0, spread) * volume.hi, widthOf(value)) };
  }
}
