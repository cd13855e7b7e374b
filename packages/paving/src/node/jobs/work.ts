// What a worker does with a job.

import { readProblem } from "../../searches/inversion/problem.ts";
import { Problem as OptimiserProblem } from "../../searches/optimiser/problem.ts";
import { Problem as SolverProblem } from "../../searches/solver/problem.ts";
import { NumberWriter } from "../numbers.ts";
import { inversionPieces } from "../searches/inversion.ts";
import { optimiserPieces } from "../searches/optimiser.ts";
import type { PieceMaker } from "../searches/shared-search.ts";
import { solverPieces } from "../searches/solver.ts";
import { packResult, unpackJob } from "./job.ts";
import { readStatement, type Statement } from "./statement.ts";

/** A worker may serve several runs in turn. */
const PROBLEMS_KEPT = 8;
/** Steps of about a microsecond share one look at the clock. */
const QUICK_STEPS_PER_LOOK = 16;

const compiled = new Map<string, PieceMaker>();

function compileStatement({
  goal,
  objective = "",
  constraints,
  domain,
  tolerance,
  relativeTolerance,
}: Statement): PieceMaker {
  if (goal === "pave") return inversionPieces(readProblem(constraints, domain, { tolerance }));
  const options = { tolerance: tolerance as number | undefined, relativeTolerance };
  if (goal === "solve")
    return solverPieces(new SolverProblem(constraints, domain, { ...options, maxSolutions: Infinity }));
  const sign = goal === "minimize" ? 1 : -1;
  return optimiserPieces(
    new OptimiserProblem(objective, domain, { ...options, subjectTo: constraints }, sign),
  );
}

function pieceMakerOf(problem: string): PieceMaker {
  const maker = compiled.get(problem) ?? compileStatement(readStatement(JSON.parse(problem)));
  compiled.delete(problem);
  compiled.set(problem, maker);
  const [oldest] = compiled.keys();
  if (compiled.size > PROBLEMS_KEPT) compiled.delete(oldest);
  return maker;
}

/** Checks a job, and searches its boxes until they or its budget end. No step is cut short, so it always gains. */
export function runJob(bytes: Uint8Array): Uint8Array {
  const [{ id, problem, milliseconds, maxSteps }, numbers] = unpackJob(bytes);
  const piece = pieceMakerOf(problem)(numbers);
  numbers.end();
  const start = performance.now();
  let steps = 0;
  let elapsed = 0;
  while (!piece.done && steps < maxSteps && (steps === 0 || elapsed < milliseconds || piece.mustGoOn)) {
    piece.step();
    const isQuick = ++steps > 100 * elapsed;
    if (!isQuick || steps === 1 || steps % QUICK_STEPS_PER_LOOK === 0) elapsed = performance.now() - start;
  }
  const result = new NumberWriter();
  piece.report(result);
  return packResult({ id, steps, milliseconds: performance.now() - start }, result.finish());
}
