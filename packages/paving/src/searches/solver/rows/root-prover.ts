// From a guess in a box that has at most one root, to narrow bounds on that root.

import { isUncertain } from "@tightbound/expr-compiler/internal";
import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import type { Problem } from "../problem.ts";
import { Fact, type Krawczyk } from "./krawczyk.ts";
import { type Cells, type LaneFormulas, Lanes, MAX_LANES, numberLanes } from "./lanes.ts";
import type { Roots } from "./roots.ts";

/** The first box around a guess has this relative radius. Each further one is that much wider than the last image. */
const FIRST_RADIUS = 1e-12;
const INFLATION = 1.25;
const MAX_INFLATIONS = 4;
/** The general search has more bits for a root that rounding has left wider than this share of its size. */
const BLURRED = 1e-9;
/** A cell this narrow is a decimal, and no interval. */
const THIN = 1e-14;

/** Hands a box back to the search. */
export type Splitter = (lanes: Lanes, lane: number) => void;

export class RootProver {
  readonly #problem: Problem;
  readonly #formulas: LaneFormulas;
  readonly #krawczyk: Krawczyk;
  /** Whether the formulas themselves hold intervals. */
  readonly #hasIntervals: boolean;
  /** The small boxes around the guesses, and the bounds on the roots that those have given. */
  readonly #trials: Lanes;
  readonly #proved: Lanes;
  /** By trial: the lane that it came from. */
  readonly #origins = new Int32Array(MAX_LANES);
  /** By trial: 1 if its root needs no further look. */
  readonly #isPlain = new Uint8Array(MAX_LANES);

  constructor(problem: Problem, formulas: LaneFormulas, krawczyk: Krawczyk) {
    const { system, variables, unknowns } = problem;
    this.#problem = problem;
    this.#formulas = formulas;
    this.#krawczyk = krawczyk;
    this.#hasIntervals = isUncertain(system.constraints.formula, Array(variables.length).fill(0));
    this.#trials = new Lanes(unknowns.length, MAX_LANES);
    this.#proved = new Lanes(unknowns.length, MAX_LANES);
  }

  /** Proves a root in a small box around each guess. Inside a regular box, it is the only one there. */
  prove(cells: Cells, regular: Lanes, guesses: readonly Float64Array[], roots: Roots, split: Splitter): void {
    const [trials, proved, origins] = [this.#trials, this.#proved, this.#origins];
    const { centres, facts, image } = this.#krawczyk;

    trials.count = regular.count;
    trials.rows.set(regular.rows.subarray(0, regular.count));
    numberLanes(origins, trials.count);
    for (const [j, points] of guesses.entries()) {
      centres[j].set(points.subarray(0, trials.count));
      surround(points, FIRST_RADIUS, trials, j);
    }
    const isPlain = this.#isPlain;
    proved.count = 0;
    for (let round = 0; trials.count > 0; round++) {
      this.#krawczyk.examine(cells, trials, true);
      const { count } = trials;
      trials.count = 0;
      if (round > 0) isPlain.fill(0);
      else if (this.#addPlain(regular, roots) === count) return;
      for (let lane = 0; lane < count; lane++) {
        if (isPlain[lane] === 1) continue;
        const place = placeOf(image, lane, regular, origins[lane]);
        const row = trials.rows[lane];
        if (place === "outside") split(regular, origins[lane]);
        else if (facts[lane] & Fact.root) {
          // Where there is a root, only an inequality can make the box empty.
          if (place === "inside" && facts[lane] & Fact.empty) continue;
          const isProved = place === "inside" && facts[lane] & Fact.allowed && facts[lane] & Fact.sharp;
          if (isProved) proved.rows[proved.copy(image, lane)] = row;
          else roots.giveUp(row);
        } else if (round < MAX_INFLATIONS) this.#inflate(lane);
        else split(regular, origins[lane]);
      }
    }
    this.#narrowToExact(cells, proved);
    for (let lane = 0; lane < proved.count; lane++) {
      if (this.#isGood(cells, proved, lane)) roots.add(proved.rows[lane], proved, lane);
      else roots.giveUp(proved.rows[lane]);
    }
  }

  /** Most first trials prove a narrow root, well inside its box and the domain and of many bits. Returns their number. */
  #addPlain(regular: Lanes, roots: Roots): number {
    const { facts, image } = this.#krawczyk;
    const { unknowns, inner } = this.#problem;
    const { count } = regular;
    const isPlain = this.#isPlain;
    const best = Fact.regular | Fact.root | Fact.allowed | Fact.sharp;
    for (let lane = 0; lane < count; lane++) isPlain[lane] = facts[lane] === best ? 1 : 0;
    for (let j = 0; j < unknowns.length; j++) {
      const [lo, hi, boxLo, boxHi] = [image.lo[j], image.hi[j], regular.lo[j], regular.hi[j]];
      const least = inner[2 * unknowns[j]];
      const greatest = inner[2 * unknowns[j] + 1];
      // A first trial is narrow already.
      for (let lane = 0; lane < count; lane++) {
        const first = lo[lane];
        const last = hi[lane];
        const isInside = boxLo[lane] < first && last < boxHi[lane] && least <= first && last <= greatest;
        if (!isInside || mayBeShort(first, last)) isPlain[lane] = 0;
      }
    }
    return roots.addMarked(regular, image, isPlain);
  }

  /** Makes a further trial, in the place of one that has been read. */
  #inflate(lane: number): void {
    const trials = this.#trials;
    const { centres, image } = this.#krawczyk;
    const next = trials.count++;
    trials.rows[next] = trials.rows[lane];
    this.#origins[next] = this.#origins[lane];
    for (let j = 0; j < centres.length; j++) {
      const centre = centres[j][lane];
      const reach = Math.max(image.hi[j][lane] - centre, centre - image.lo[j][lane]);
      const radius = INFLATION * reach + FIRST_RADIUS * Math.abs(centre) + NEAR_UNDERFLOW;
      centres[j][next] = centre;
      trials.lo[j][next] = centre - radius;
      trials.hi[j][next] = centre + radius;
    }
  }

  /** A point of few bits in a root's bounds is that root, if the equations are exactly 0 there. */
  #narrowToExact(cells: Cells, proved: Lanes): void {
    const [trials, origins] = [this.#trials, this.#origins];
    const { centres } = this.#krawczyk;
    trials.count = 0;
    for (let lane = 0; lane < proved.count; lane++) {
      let isShort = true;
      for (let j = 0; j < centres.length && isShort; j++) {
        const lo = proved.lo[j][lane];
        const hi = proved.hi[j][lane];
        const point = lo <= 0 && hi >= 0 ? 0 : Math.fround(0.5 * lo + 0.5 * hi);
        centres[j][trials.count] = point;
        isShort = lo <= point && point <= hi;
      }
      if (isShort) origins[trials.copy(proved, lane)] = lane;
    }
    if (trials.count === 0) return;
    this.#formulas.encloseCentres(cells, trials, centres, true);
    for (let lane = 0; lane < trials.count; lane++) {
      if (!this.#formulas.residuals.every(({ lo, hi }) => lo[lane] === 0 && hi[lane] === 0)) continue;
      for (const [j, plane] of centres.entries())
        proved.lo[j][origins[lane]] = proved.hi[j][origins[lane]] = plane[lane];
    }
  }

  /** Whether a root is proved to lie in the exact domain, and is about as narrow as the general search would make it. */
  #isGood(cells: Cells, { lo, hi, rows }: Lanes, lane: number): boolean {
    const { unknowns, inner } = this.#problem;
    let width = 0;
    let size = 0;
    for (let j = 0; j < unknowns.length; j++) {
      if (lo[j][lane] < inner[2 * unknowns[j]] || hi[j][lane] > inner[2 * unknowns[j] + 1]) return false;
      width = Math.max(width, hi[j][lane] - lo[j][lane]);
      size = Math.max(size, -lo[j][lane], hi[j][lane]);
    }
    if (width <= BLURRED * size || this.#hasIntervals) return true;
    const row = rows[lane];
    for (const cell of cells.values())
      if (cell.hi[row] - cell.lo[row] > THIN * Math.abs(cell.hi[row])) return true;
    return false;
  }
}

/** Where an image lies for a box. One that is unbounded or not known counts as outside. */
function placeOf(image: Lanes, lane: number, boxes: Lanes, box: number): "inside" | "across" | "outside" {
  let isInside = true;
  for (let j = 0; j < image.lo.length; j++) {
    const lo = image.lo[j][lane];
    const hi = image.hi[j][lane];
    if (!(lo <= boxes.hi[j][box] && hi >= boxes.lo[j][box] && hi - lo < Infinity)) return "outside";
    isInside &&= boxes.lo[j][box] < lo && hi < boxes.hi[j][box];
  }
  return isInside ? "inside" : "across";
}

/** Sets the sides of one unknown to a relative radius around the points. */
export function surround(points: Float64Array, share: number, lanes: Lanes, unknown: number): void {
  const [lo, hi, count, least] = [lanes.lo[unknown], lanes.hi[unknown], lanes.count, NEAR_UNDERFLOW];
  for (let lane = 0; lane < count; lane++) {
    const radius = share * Math.abs(points[lane]) + least;
    lo[lane] = points[lane] - radius;
    hi[lane] = points[lane] + radius;
  }
}

/** Whether narrow bounds may hold a number of few bits, which could be an exact root. */
export function mayBeShort(first: number, last: number): boolean {
  const short = Math.fround(first);
  return (short - first) * (last - short) >= 0 || first * last <= 0;
}
