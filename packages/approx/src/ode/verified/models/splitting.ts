// Along which uncertain value a piece is halved. No proof rests on it.

import type { Model } from "@tightbound/expr-compiler/internal";
import type { Part, Space } from "../space.ts";

/** Halves of halves stay exact far beyond this. */
const FINEST_SCALE = 2 ** -30;
/** A value may act only through a jump, which no polynomial shows. So each that is still wide counts for this share. */
const HIDDEN_SHARE = 0.05;

/** The source with the most weight in the terms from a degree on, each state by its own width. Or −1. */
export function sourceToHalve(
  { arithmetic }: Space,
  part: Part,
  models: readonly Model[],
  scales: Float64Array,
  lowest: number,
): number {
  const { ends, parent, lastVariable } = arithmetic.monomials;
  const weights = part.sources.map(() => 0);
  for (const [i, { coefficients, degree }] of models.entries()) {
    for (let m = ends[lowest - 1]; m < ends[degree]; m++) {
      const share = Math.abs(coefficients[m]) / scales[i];
      if (share > 0 && share < Infinity)
        for (let rest = m; rest > 0; rest = parent[rest]) weights[lastVariable[rest]] += share;
    }
  }
  const heaviest = Math.max(...weights) || 1;
  const scores = weights.map((weight, k) =>
    part.scales[k] > FINEST_SCALE ? weight + HIDDEN_SHARE * heaviest * part.scales[k] : -1,
  );
  return scores.indexOf(Math.max(...scores, 0));
}
