// Finds out whether a short decimal or fraction in a box is a solution. Guesses are made in doubles, and checked in fractions.

import { encloseToDouble, type Value } from "@tightbound/expr-compiler";
import { fractionText } from "@tightbound/expr-compiler/internal";
import { type Interval, interval, isEmpty, parseInterval } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { isInside } from "../../boxes/sides.ts";
import type { Evaluation } from "../../sets/narrowing/newton.ts";
import { EXACT_WORK, guessesIn, placeFromEnd } from "../exact-numbers.ts";
import type { Problem } from "./problem.ts";

/** The most points that are checked for one result. */
const MAX_CHECKS = 500;
const UNDEFINED = 3;

export interface ExactPoint {
  /** By unknown, as "p/q" or "n". */
  readonly values: Readonly<Record<string, string>>;
  /** The tightest around it. */
  readonly box: FlatBox;
}

/** Gives values that were found at one point, whatever the box. */
export function evaluationOf(results: readonly { enclosure: Interval; defined: boolean }[]): Evaluation {
  const enclose = (_: FlatBox, ranges: Float64Array): number => {
    for (const [row, { enclosure }] of results.entries())
      ranges.set(isEmpty(enclosure) ? [NaN, NaN] : [enclosure.lo, enclosure.hi], 2 * row);
    return results.every(({ defined }) => defined) ? 0 : UNDEFINED;
  };
  return { enclose };
}

export class ExactPoints {
  readonly #problem: Problem;
  readonly #isStopped: () => boolean;
  #checksLeft = MAX_CHECKS;

  constructor(problem: Problem, isStopped: () => boolean) {
    this.#problem = problem;
    this.#isStopped = isStopped;
  }

  /** A point of the box and of the exact domain that satisfies every constraint, if one is found. */
  within(box: FlatBox): ExactPoint | undefined {
    const { unknowns, outer, variables } = this.#problem;
    if (this.#checksLeft <= 0 || unknowns.length === 0) return undefined;
    for (const guess of guessesIn(box, unknowns)) {
      const [point, around] = [outer.slice(), outer.slice()];
      for (const [k, axis] of unknowns.entries()) {
        const { lo, hi } = parseInterval(guess[k]);
        point.set([lo, hi], 2 * axis);
        around.set(box.subarray(2 * axis, 2 * axis + 2), 2 * axis);
      }
      if (!isInside(point, around) || !this.#solves(guess, point)) continue;
      const values = unknowns.map((axis, k) => {
        const { exact } = encloseToDouble("x", [guess[k]]);
        return [variables[axis], exact ? fractionText(exact) : guess[k]];
      });
      return { values: Object.fromEntries(values), box: point };
    }
    return undefined;
  }

  #solves(guess: readonly string[], point: FlatBox): boolean {
    const { system, unknowns, variables, parameterTexts, sides, inner } = this.#problem;
    if (system.holds(point) === false || this.#isStopped()) return false;
    this.#checksLeft--;
    const values = variables.map(
      (_, axis): Value => parameterTexts[axis] ?? interval(point[2 * axis], point[2 * axis + 1]),
    );
    for (const [k, axis] of unknowns.entries()) {
      values[axis] = guess[k];
      const isWithin = (end: number): boolean => (placeFromEnd(sides[axis], end, guess[k]) ?? -1) >= 0;
      if (point[2 * axis] < inner[2 * axis] && !isWithin(0)) return false;
      if (point[2 * axis + 1] > inner[2 * axis + 1] && !isWithin(1)) return false;
    }
    return (
      system.holds(point, evaluationOf(encloseToDouble(system.constraints.formula, values, EXACT_WORK))) ===
      true
    );
  }
}
