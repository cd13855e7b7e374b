// Brings the basic variables of a tableau within their bounds, by pivoting each that is outside onto the bound that it
// breaks (Dutertre and de Moura, 2006). From a point that is nearly feasible, that takes few pivots and moves little.

import { excess } from "@tightbound/expr-compiler/internal";
import { roughly, type Tableau } from "./tableau.ts";

/** After so many pivots for each variable, the least index is taken. That is slow, but cannot cycle (Bland, 1977). */
export const GREEDY_PIVOTS = 2;
/** A variable that rests on a bound is likely to belong there. */
const RESTING_WEIGHT = 1e-6;

/** The way that a variable must go to get within its bounds: 1, −1, or 0 if it is there. */
export function wayBack(tableau: Tableau, variable: number): number {
  const [lo, hi] = tableau.ends[variable];
  const value = tableau.value(variable);
  return lo && excess(value, lo) < 0n ? 1 : hi && excess(value, hi) > 0n ? -1 : 0;
}

function worstBreach(tableau: Tableau, isGreedy: boolean): number | undefined {
  let worst: number | undefined;
  let greatest = -1;
  for (const [variable, ends] of tableau.ends.entries()) {
    const way = tableau.isBasic(variable) ? wayBack(tableau, variable) : 0;
    const end = way === 0 ? undefined : ends[way > 0 ? 0 : 1];
    if (end === undefined) continue;
    if (!isGreedy) return variable;
    const breach = Math.abs(roughly(end) - roughly(tableau.value(variable))) / tableau.units[variable] || 0;
    if (breach > greatest) [worst, greatest] = [variable, breach];
  }
  return worst;
}

/**
 * Pauses after each pivot. The nonbasic variables must be within their bounds. False proves that no point is feasible:
 * a variable is then outside its bounds, with every variable of its row as far as it can go to help.
 */
export function* makeFeasible(tableau: Tableau): Generator<undefined, boolean> {
  for (let pivots = 0; ; pivots++) {
    const isGreedy = pivots < GREEDY_PIVOTS * tableau.ends.length;
    const leaving = worstBreach(tableau, isGreedy);
    if (leaving === undefined) return true;
    const way = wayBack(tableau, leaving);
    let first = Infinity;
    const strongest = tableau.strongest(leaving, (other, sign) => {
      if (!tableau.canMove(other, way * sign)) return 0;
      first = Math.min(first, other);
      return tableau.canMove(other, -way * sign) ? 1 : RESTING_WEIGHT;
    });
    if (strongest === undefined) return false;
    const end = tableau.ends[leaving][way > 0 ? 0 : 1];
    if (end) tableau.pivot(leaving, isGreedy ? strongest : first, end);
    yield;
  }
}
