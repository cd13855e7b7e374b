// Enclosures of sums over all rows, in doubles or at any precision.

import { enclosePrecise } from "@tightbound/expr-compiler";
import { Accumulator } from "@tightbound/interval";
import * as precise from "@tightbound/interval/precise";
import type { Steps } from "../stepwise.ts";
import { cellsOf, type Problem } from "./problem.ts";
import type { Summand } from "./summands.ts";

type Precise = precise.PreciseInterval;

/** Sums each entry of a summand over the rows, for a box of parameters, or gives a row that is not proved defined. */
export type Summation = (summand: Summand, box: readonly Precise[]) => Steps<Precise[] | number>;

export function sumsInDoubles({ blocks }: Problem): Summation {
  return function* ({ formula, rescue }, box) {
    const sides = box.map((side) => precise.toInterval(side));
    const sums: [Accumulator, Accumulator][] = [];
    for (const { first, rows, intervals } of blocks) {
      const columns = formula.inspectMany([...sides, ...intervals], { rows });
      const doubtful = columns.filter(({ defined }) => defined.includes(0));
      for (let row = 0; row < rows && doubtful.length > 0; row++) {
        if (doubtful.every(({ defined }) => defined[row])) continue;
        const terms = rescue(sides, first + row);
        if (terms === undefined) return first + row;
        for (const [k, { lo, hi }] of columns.entries()) [lo[row], hi[row]] = [terms[k].lo, terms[k].hi];
      }
      for (const [k, { lo, hi }] of columns.entries()) {
        sums[k] ??= [new Accumulator(), new Accumulator()];
        sums[k][0].addAll(lo);
        sums[k][1].addAll(hi);
      }
      yield;
    }
    return sums.map(([lo, hi]) => precise.interval(lo.round("down"), hi.round("up")));
  };
}

export function preciseSums(problem: Problem, precision: number): Summation {
  return function* ({ formula, rescue }, box) {
    const sides = box.map((side) => precise.toInterval(side));
    const sums: Precise[] = [];
    for (let row = 0; row < problem.rows; row++) {
      const found = enclosePrecise(formula, [...box, ...cellsOf(problem, row)], { precision });
      const terms = found.every(({ defined }) => defined)
        ? found.map(({ enclosure }) => enclosure)
        : rescue(sides, row);
      if (terms === undefined) return row;
      for (const [k, term] of terms.entries()) sums[k] = precise.add(sums[k] ?? 0, term, precision + 32);
      if (row % 16 === 0) yield;
    }
    return sums;
  };
}
