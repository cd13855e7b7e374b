// The settings of the attempts by Taylor models, from quick to fine.

import { countOf, pairCount, programOf } from "@tightbound/expr-compiler/internal";
import { mag, wid } from "@tightbound/interval";
import type { FlowSettings, VerifiedProblem } from "../problem.ts";

export interface Level {
  /** Of the states in the uncertain values, and of their errors. */
  readonly degree: number;
  readonly errorDegree: number;
  /** What a step may err by for its length, as a share of each state's width, and the same across a kink. */
  readonly tolerance: number;
  readonly roughTolerance: number;
  /** At the start, a piece is split when its errors since the last split add up to this share of the set's width. */
  readonly maxLoss: number;
  readonly maxParts: number;
  /** A result is worth a finer attempt if errors make up more than this share of a state's last width. */
  readonly looseShare: number;
}

/**
 * The degrees and parts are the most that fit. A product of models may take `pairs` products of coefficients, a product
 * of matrices of errors `errorPairs`, and one evaluation of the field on all parts `work`. With many values a higher
 * degree gains more than the same work on parts, since a cut narrows only one of them.
 */
const LADDER = [
  {
    most: { degree: 8, errorDegree: 2, parts: 16, pairs: 4000, errorPairs: 8000, work: 3e5 },
    limits: { tolerance: 1e-6, roughTolerance: 1e-4, maxLoss: 1e-3, looseShare: 0.1 },
  },
  {
    most: { degree: 10, errorDegree: 4, parts: 64, pairs: 40_000, errorPairs: 50_000, work: 2e6 },
    limits: { tolerance: 1e-8, roughTolerance: 2e-5, maxLoss: 1e-4, looseShare: 0.3 },
  },
  {
    most: { degree: 14, errorDegree: 5, parts: Infinity, pairs: 250_000, errorPairs: 300_000, work: 4e7 },
    limits: { tolerance: 1e-10, roughTolerance: 5e-6, maxLoss: 1e-5, looseShare: 0.1 },
  },
];

/** Each operation of the field keeps a model for each order in time. These may hold so many coefficients in all. */
const MAX_COEFFICIENTS = 500_000;
/** On a box that is narrower than this share of its values, rounding decides, and the linear method rounds least. */
const TINY_WIDTH = 1e-10;
/** A small field costs as much as one of so many operations. */
const LEAST_OPERATIONS = 10;
/** Late errors have little time to grow, so the loss that is allowed rises by this factor towards the end. */
const LATE_LOSS = 100;
/** By the number of values: with few, a cut gains so much that the later attempts can afford errors this much smaller. */
const CARE = [1, 1e-3, 1e-2, 1e-1];

function highestDegree(least: number, most: number, fits: (degree: number) => boolean): number {
  let degree = least;
  while (degree < most && fits(degree + 1)) degree++;
  return degree;
}

export function levelsFor(
  { field, count, values, sources, inputs }: VerifiedProblem,
  settings: FlowSettings,
): Level[] {
  const operations = Math.max(programOf(field).tape.instructionCount + count, LEAST_OPERATIONS);
  const pairs = (degree: number): number => pairCount(sources.length, degree);
  const levels = LADDER.map(({ most, limits }, rung) => {
    const degree = highestDegree(
      1,
      most.degree,
      (next) => pairs(next) <= most.pairs && operations * countOf(sources.length, next) <= MAX_COEFFICIENTS,
    );
    const errorDegree = highestDegree(
      0,
      most.errorDegree,
      (next) => count ** 3 * pairs(next) <= most.errorPairs,
    );
    const parts = Math.min(
      Math.floor(most.work / (operations * pairs(degree))),
      most.parts,
      settings.maxParts,
    );
    const care = (rung > 0 && CARE[sources.length]) || 1;
    const [tolerance, maxLoss] = [care * limits.tolerance, care * limits.maxLoss];
    return { ...limits, tolerance, maxLoss, degree, errorDegree, maxParts: Math.max(parts, 1) };
  });
  if (sources.some((at) => wid(values[at]) > TINY_WIDTH * mag(values[at]))) return levels;
  return inputs.length > 0 ? [{ ...levels[0], degree: 1, errorDegree: 0, maxParts: 1 }] : [];
}

/** `fraction` is that of the span which has gone by. */
export function maxLossAt({ maxLoss }: Level, fraction: number): number {
  // Engines differ in the last bits of a power. Without those bits, they all split alike.
  return maxLoss * Math.fround(LATE_LOSS ** (fraction * fraction));
}
