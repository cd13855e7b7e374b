// Starting values for parameters that were given none: random ones on the scales of the data, tried on a few rows.

import { lehmerRandom } from "@tightbound/interval/internal";
import type { Steps } from "../stepwise.ts";
import { type Linearisation, Objective } from "./linearise.ts";
import { descend } from "./marquardt.ts";
import { type Problem, thinned } from "./problem.ts";

const SAMPLE_ROWS = 300;
const CANDIDATES = 400;
const FINALISTS = 16;
const TRIALS = 60;

/** Parameters tend to be a position or a width on some column, a rate per such width, or a plain number near 1. */
function draw({ columns, predictorCount, rows }: Problem, uniform: () => number): number {
  const { nearest } = columns[Math.floor(uniform() * (predictorCount + 0.3))];
  const cell = (): number => nearest[Math.floor(uniform() * rows)];
  const kind = uniform();
  if (kind < 0.25) return cell();
  const sign = uniform() < 0.75 ? 1 : -1;
  const factor = sign * 10 ** (2 * uniform() - 1);
  const width = Math.abs(cell() - cell()) || 1;
  return kind < 0.45 ? factor * width : kind < 0.75 ? factor / width : factor;
}

/** The most promising point that fills the gaps of `given`, if the model has a value at any. */
export function* guessStart(
  problem: Problem,
  given: readonly (number | undefined)[],
  projected: readonly number[],
  seed: number,
): Steps<readonly number[] | undefined> {
  const sample = thinned(problem, Math.max(SAMPLE_ROWS, 4 * given.length));
  const objective = new Objective(sample, projected);
  const uniform = lehmerRandom(seed);
  const byFit = (a: Linearisation, b: Linearisation): number => a.sumOfSquares - b.sumOfSquares;
  const candidates: Linearisation[] = [];
  for (let count = 0; count < CANDIDATES; count++) {
    const candidate = yield* objective.at(
      given.map((value) => value ?? (count === 0 ? 1 : draw(sample, uniform))),
    );
    if (candidate) candidates.push(candidate);
  }
  const finalists: Linearisation[] = [];
  for (const candidate of candidates.sort(byFit).slice(0, FINALISTS))
    finalists.push(yield* descend(objective, candidate, TRIALS));
  return finalists.sort(byFit)[0]?.point;
}
