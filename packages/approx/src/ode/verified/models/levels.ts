// The settings of the attempts by Taylor models, from quick to fine.

import { pairCount, programOf } from "@tightbound/expr-compiler/internal";
import type { FlowSettings, VerifiedProblem } from "../problem.ts";

export interface Level {
  /** In the uncertain values. */
  readonly degree: number;
  /** Of the errors in them. */
  readonly errorDegree: number;
  /** What a step may err by for its length, as a share of each state's width. */
  readonly tolerance: number;
  readonly roughTolerance: number;
  /** A piece is split when its errors since the last split add up to this share of its width. */
  readonly maxLoss: number;
  readonly maxParts: number;
}

const LADDER = [
  { pairs: 4000, degree: 7, errorDegree: 2, errorWork: 6000, tolerance: 1e-6, roughTolerance: 1e-4, maxLoss: 1e-2, work: 1e6 },
  { pairs: 40_000, degree: 10, errorDegree: 4, errorWork: 50_000, tolerance: 1e-8, roughTolerance: 2e-5, maxLoss: 1e-4, work: 1e7 },
  { pairs: 40_000, degree: 12, errorDegree: 5, errorWork: 50_000, tolerance: 1e-10, roughTolerance: 5e-6, maxLoss: 1e-6, work: 4e7 },
];

export function levelsFor({ field, count, sources, inputs }: VerifiedProblem, settings: FlowSettings): Level[] {
  if (sources.length + inputs.length === 0) return [];
  const operations = Math.max(programOf(field).tape.instructionCount, 10);
  return LADDER.slice(0, sources.length > 0 ? undefined : 1).map(
    ({ pairs, degree: highest, errorDegree: most, errorWork, work, ...rest }) => {
      let degree = 1;
      while (degree < highest && pairCount(sources.length, degree + 1) <= pairs) degree++;
      let errorDegree = sources.length > 0 ? most : 0;
    while (errorDegree > 0 && count ** 3 * pairCount(sources.length, errorDegree) > errorWork) errorDegree--;
    const parts = Math.floor(work / (operations * pairCount(sources.length, degree)));
      return { ...rest, degree, errorDegree, maxParts: Math.max(1, Math.min(parts, settings.maxParts)) };
    },
  );
}

/** Late errors have little time to grow, so the loss that is allowed rises to this at the end. */
const LAST_LOSS = 1e-2;

export function maxLossAt({ maxLoss }: Level, fraction: number): number {
  // Engines differ in the last bits of a power. Without those bits, they all split alike.
  return maxLoss * Math.fround((LAST_LOSS / maxLoss) ** (fraction * fraction));
}
