// The settings of the attempts by Taylor models, from quick to fine.

import { pairCount, programOf } from "@tightbound/expr-compiler/internal";
import type { FlowSettings, VerifiedProblem } from "../problem.ts";

export interface Level {
  /** In the uncertain values. */
  readonly degree: number;
  /** What a step may err by for its length, as a share of each state's width. */
  readonly tolerance: number;
  readonly roughTolerance: number;
  /** A piece is split when its errors since the last split add up to this share of its width. */
  readonly maxLoss: number;
  readonly maxParts: number;
}

const LADDER = [
  { pairs: 4000, degree: 7, tolerance: 1e-6, roughTolerance: 1e-4, maxLoss: 1e-2, work: 1e6 },
  { pairs: 40_000, degree: 10, tolerance: 1e-8, roughTolerance: 2e-5, maxLoss: 1e-4, work: 1e7 },
  { pairs: 40_000, degree: 12, tolerance: 1e-10, roughTolerance: 5e-6, maxLoss: 1e-6, work: 4e7 },
];

export function levelsFor({ field, sources, inputs }: VerifiedProblem, settings: FlowSettings): Level[] {
  if (sources.length + inputs.length === 0) return [];
  const operations = Math.max(programOf(field).tape.instructionCount, 10);
  return LADDER.slice(0, sources.length > 0 ? undefined : 1).map(
    ({ pairs, degree: highest, work, ...rest }) => {
      let degree = 1;
      while (degree < highest && pairCount(sources.length, degree + 1) <= pairs) degree++;
      const parts = Math.floor(work / (operations * pairCount(sources.length, degree)));
      return { ...rest, degree, maxParts: Math.max(1, Math.min(parts, settings.maxParts)) };
    },
  );
}
