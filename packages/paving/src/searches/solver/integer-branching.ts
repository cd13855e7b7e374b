// The solver's steps on a box whose integers are not all fixed.

import type { FlatBox } from "../../boxes/box.ts";
import { Newton } from "../../sets/narrowing/newton.ts";
import { type IntegerAxes, LAST_EXACT_INTEGER } from "../integers/axes.ts";
import { Pacing } from "../limits.ts";
import { cutOf } from "./branching.ts";
import type { Problem } from "./problem.ts";
import { narrowByRemainders, progressionsIn } from "./remainders.ts";

/** A side of up to this many integers is split before any real one. */
const FEW_VALUES = 1000;
/**
 * No search of an unbounded range is sure to end. Where narrowing cannot bound it, it is searched so far that about
 * this many values of all but one of the unbounded integers are visited, and the rest is reported as unproved.
 */
const FAR_VALUES = 100_000;
const LEAST_REACH = 4;
/** An integer whose values lie far apart is searched for this many of them. */
const LEAST_MEMBERS = 100;
/** Remainders are tried at least this often, since their gains come late in a descent. */
const LONGEST_REST = 16;
/** Newton's matrices are dense. */
const MAX_NEWTON_UNKNOWNS = 100;

/** The distance of a side from 0. */
function nearnessOf(box: FlatBox, axis: number): number {
  return Math.max(box[2 * axis], -box[2 * axis + 1], 0);
}

function widthOf(box: FlatBox, axis: number): number {
  return box[2 * axis + 1] - box[2 * axis];
}

export class IntegerBranching {
  readonly #problem: Problem;
  readonly #integers: IntegerAxes;
  /** By axis. */
  readonly #reach: Float64Array;
  readonly #remainderPacing = new Pacing(0, LONGEST_REST);
  readonly #pacing = new Pacing(0);
  /** It takes the integers for reals, which is sound for narrowing. */
  #newton: Newton | undefined;

  constructor(problem: Problem, integers: IntegerAxes) {
    this.#problem = problem;
    this.#integers = integers;
    const box = problem.outer.slice();
    if (problem.system.focus(box)) problem.system.propagate(box);
    const unbounded = integers.axes.filter((axis) => widthOf(box, axis) === Infinity).length;
    const reach = Math.max(Math.round(FAR_VALUES ** (1 / Math.max(unbounded - 1, 1))), LEAST_REACH);
    this.#reach = new Float64Array(problem.variables.length).fill(reach);
    for (const [axis, { modulus }] of progressionsIn(problem.outer, problem.congruences) ?? [])
      this.#reach[axis] = Math.min(Math.max(reach, LEAST_MEMBERS * Number(modulus)), LAST_EXACT_INTEGER);
  }

  /** Ends the narrowing of the box of the last `focus`, and leaves it rounded. False if it holds no solution. */
  narrow(box: FlatBox): boolean {
    const { system, splittable } = this.#problem;
    const integers = this.#integers;
    if (!integers.round(box) || !this.#narrowByRemainders(box)) return false;
    const isWorthwhile = system.equations.length > 1 && splittable.length <= MAX_NEWTON_UNKNOWNS;
    if (!isWorthwhile || integers.areFixed(box) || !this.#pacing.isDue()) return true;
    this.#newton ??= new Newton(system.constraints.formula, system.narrower, splittable);
    const size = this.#problem.diameterOf(box);
    const isAlive = this.#newton.contract(box, system.equations) && system.propagate(box);
    this.#pacing.record(!isAlive || this.#problem.diameterOf(box) < size / 2);
    return isAlive;
  }

  /** Whether a box whose integers are not fixed is past listing. `isSmall` says that it would be, for reals. */
  isBeyondReach(box: FlatBox, isSmall: () => boolean): boolean {
    const open = this.#openAxes(box);
    const halfLines = open.filter((axis) => widthOf(box, axis) === Infinity);
    if (halfLines.length === 0)
      return open.every((axis) => nearnessOf(box, axis) >= LAST_EXACT_INTEGER) && isSmall();
    if (halfLines.some((axis) => nearnessOf(box, axis) < this.#reach[axis])) return false;
    // One of them may yet follow from the others.
    return halfLines.length > 1 || !open.some((axis) => widthOf(box, axis) < FEW_VALUES);
  }

  /** The integer to split, or undefined if a real unknown comes first. */
  axisToSplit(box: FlatBox): number | undefined {
    const problem = this.#problem;
    const open = this.#openAxes(box).filter((axis) => problem.canSplit(box, axis));
    // Half-lines go first, so that the parts out of reach are few.
    const rank = (axis: number): number =>
      widthOf(box, axis) === Infinity && nearnessOf(box, axis) < this.#reach[axis]
        ? nearnessOf(box, axis) - this.#reach[axis]
        : widthOf(box, axis);
    if (open.length === 0) return undefined;
    const axis = open.reduce((best, next) => (rank(next) < rank(best) ? next : best));
    if (rank(axis) < FEW_VALUES) return axis;
    // Of the rest, the longest goes first: it may narrow the others, or be refuted in large pieces.
    const longer = (best: number, next: number): number =>
      problem.canSplit(box, next) && problem.lengthOf(box, next) > problem.lengthOf(box, best) ? next : best;
    return [...open, ...problem.unknowns].reduce(longer, axis);
  }

  /** Makes two copies of a box its parts. */
  cut(lower: FlatBox, upper: FlatBox, axis: number): void {
    const cut = cutOf(lower[2 * axis], lower[2 * axis + 1]);
    const isHalfLine = this.#integers.has(axis) && widthOf(lower, axis) === Infinity;
    const reach = isHalfLine && nearnessOf(lower, axis) < this.#reach[axis] ? this.#reach[axis] : Infinity;
    this.#integers.cut(lower, upper, axis, Math.min(Math.max(cut, -reach), reach));
  }

  #narrowByRemainders(box: FlatBox): boolean {
    const { congruences, system } = this.#problem;
    if (congruences.length === 0 || !this.#remainderPacing.isDue()) return true;
    const before = box.slice();
    const isAlive = narrowByRemainders(box, congruences);
    const hasMoved = this.#remainderPacing.record(!isAlive || box.some((bound, k) => bound !== before[k]));
    return isAlive && (!hasMoved || system.propagate(box));
  }

  #openAxes(box: FlatBox): number[] {
    return this.#integers.axes.filter((axis) => widthOf(box, axis) > 0);
  }
}
