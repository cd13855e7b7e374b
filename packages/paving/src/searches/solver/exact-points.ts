// Finds out whether a short decimal or fraction in a box is a solution. Guesses are made in doubles, and checked in fractions.

import { encloseToDouble, type Value } from "@tightbound/expr-compiler";
import { fractionText } from "@tightbound/expr-compiler/internal";
import { type Interval, interval, isEmpty, parseInterval } from "@tightbound/interval";
import { type FlatBox, isPair } from "../../boxes/box.ts";
import { isInside } from "../../boxes/sides.ts";
import type { Evaluation } from "../../sets/narrowing/newton.ts";
import type { Problem } from "./problem.ts";

const MAX_DENOMINATOR = 1e6;
/** A side holds some fraction by chance once q²·width nears 1, so only small denominators are tried beyond this. */
const MAX_CHANCE = 1e-3;
const SMALL_DENOMINATOR = 100;
const MAX_DIGITS = 12;
/** The most points that are checked for one result, and the work for each. */
const MAX_CHECKS = 500;
const WORK = { maxWork: 20_000 };
const UNDEFINED = 3;
const PLAIN_RANGE = /^\s*\[([^[\],]+),([^[\],]+)\]\s*$/;

export interface ExactPoint {
  /** By unknown, as "p/q" or "n". */
  readonly values: Readonly<Record<string, string>>;
  /** The tightest around it. */
  readonly box: FlatBox;
}

/** The first convergent of the midpoint's continued fraction that lies in the side. */
function shortFraction(lo: number, hi: number): string | undefined {
  if (lo <= 0 && hi >= 0) return "0";
  let rest = Math.abs(lo / 2 + hi / 2);
  let [p, q, earlierP, earlierQ] = [1, 0, 0, 1];
  for (;;) {
    const whole = Math.floor(rest);
    [p, q, earlierP, earlierQ] = [whole * p + earlierP, whole * q + earlierQ, p, q];
    if (!(q <= MAX_DENOMINATOR && Number.isSafeInteger(p))) return undefined;
    if (q > SMALL_DENOMINATOR && q * q * (hi - lo) > MAX_CHANCE) return undefined;
    const signed = hi < 0 ? -p : p;
    if (lo <= signed / q && signed / q <= hi) return q === 1 ? `${signed}` : `${signed}/${q}`;
    rest = 1 / (rest - whole);
  }
}

function shortDecimal(lo: number, hi: number): string | undefined {
  const rounded = (digits: number): number => Number((lo / 2 + hi / 2).toPrecision(digits));
  const isIn = (x: number): boolean => lo <= x && x <= hi && Number.isFinite(x);
  if (!isIn(rounded(MAX_DIGITS))) return undefined;
  let digits = 1;
  while (!isIn(rounded(digits))) digits++;
  return String(rounded(digits));
}

/** The shorter guess for each unknown, and then the other. */
export function guessesIn(box: FlatBox, unknowns: readonly number[]): string[][] {
  const guesses: string[][] = [[], []];
  for (const axis of unknowns) {
    const [lo, hi] = [box[2 * axis], box[2 * axis + 1]];
    const texts = [shortFraction(lo, hi), shortDecimal(lo, hi)].filter((text) => text !== undefined);
    if (texts.length === 0) return [];
    texts.sort((first, second) => first.length - second.length);
    guesses[0].push(texts[0]);
    guesses[1].push(texts[1] ?? texts[0]);
  }
  return guesses[0].join() === guesses[1].join() ? [guesses[0]] : guesses;
}

/** Whether a number is proved to lie within one end (0 or 1) of a range, as that was written. */
function isWithinEnd(side: unknown, end: number, text: string): boolean {
  const ends = typeof side === "string" ? PLAIN_RANGE.exec(side)?.slice(1) : isPair(side) ? side : undefined;
  const bound = ends?.[end] as Value | undefined;
  if (typeof bound !== "string" || /inf|∞|^\s*$/i.test(bound)) return false;
  return encloseToDouble(end === 0 ? "bound <= x" : "bound >= x", [bound.trim(), text], WORK).value === 1;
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
      if (point[2 * axis] < inner[2 * axis] && !isWithinEnd(sides[axis], 0, guess[k])) return false;
      if (point[2 * axis + 1] > inner[2 * axis + 1] && !isWithinEnd(sides[axis], 1, guess[k])) return false;
    }
    return (
      system.holds(point, evaluationOf(encloseToDouble(system.constraints.formula, values, WORK))) === true
    );
  }
}
