// Of solutions that are too many to read, people are shown those nearest to 0.

import { FormulaSyntaxError } from "@tightbound/expr-compiler";
import { equal, mag, mig } from "@tightbound/interval";
import type { Solution, SolveResult } from "@tightbound/paving";

const SHOWN = 10;
/** The second search reaches this much further than the last solution that it must find again. */
const REACH = 1.001;

export interface Nearest {
  readonly solutions: readonly Solution[];
  /** How many the first search found. */
  readonly count: number;
  /** Whether no part of the domain that is nearer was left out. */
  readonly isComplete: boolean;
}

function isUnexplored(solution: Solution): boolean {
  return !solution.unique && solution.reason === "unexplored";
}

/** `solveWith` solves the same problem under further constraints. */
export async function nearestSolutions(
  { variables, solutions }: SolveResult,
  solveWith: (constraints: readonly string[]) => Promise<SolveResult>,
): Promise<Nearest> {
  // A parameter is the same in every box, and is no part of the distance.
  const moving = variables.filter((name) =>
    solutions.some(({ box }) => !equal(box[name], solutions[0].box[name])),
  );
  const distance = ({ box }: Solution, measure = mig): number =>
    Math.hypot(...moving.map((name) => measure(box[name])));
  const nearestOf = (all: readonly Solution[]): Solution[] =>
    all
      .map((solution) => ({ solution, distance: distance(solution) }))
      .sort((first, second) => first.distance - second.distance)
      .slice(0, SHOWN)
      .map(({ solution }) => solution);
  const found = solutions.filter((solution) => !isUnexplored(solution));
  const first = { solutions: nearestOf(found), count: found.length, isComplete: false };
  const radius = REACH * Math.max(...first.solutions.map((solution) => distance(solution, mag)));
  if (!Number.isFinite(radius)) return first;
  // A search goes depth first, and may not have come to the other side of 0.
  try {
    const near = await solveWith(moving.map((name) => `abs(${name}) <= ${radius}`));
    const isUsable = near.status === "complete" && near.variables.length === variables.length;
    // A solution in a corner of that cube may be further than one outside it.
    const inBall = near.solutions.filter((solution) => distance(solution) <= radius);
    return isUsable && inBall.length > 0
      ? { ...first, solutions: nearestOf(inBall), isComplete: true }
      : first;
  } catch (error) {
    if (error instanceof FormulaSyntaxError) return first;
    throw error;
  }
}
