// What a worker does with a job.

import { Deadline } from "@tightbound/interval/internal";
import { readProblem } from "../../searches/inversion/problem.ts";
import { Problem as OptimiserProblem } from "../../searches/optimiser/problem.ts";
import { Problem as SolverProblem } from "../../searches/solver/problem.ts";
import { JobError } from "../errors.ts";
import { NumberWriter } from "../numbers.ts";
import { inversionPieces } from "../searches/inversion.ts";
import { optimiserPieces } from "../searches/optimiser.ts";
import type { PieceMaker } from "../searches/shared-search.ts";
import { solverPieces } from "../searches/solver.ts";
import { packResult, unpackJob } from "./job.ts";
import { readStatement, type Statement } from "./statement.ts";

/** A worker may serve several runs in turn. */
const RUNS_KEPT = 8;
/** Steps of about a microsecond share one look at the clock. */
const QUICK_STEPS_PER_LOOK = 16;

/**
 * By run, the oldest first. A search learns from job to job, and keeps its best point, so no other run may have it.
 * It is taken out for a job, and comes back only if that ends well.
 */
const searches = new Map<string, PieceMaker>();

function compileStatement({
  goal,
  objective = "",
  constraints,
  domain,
  integers,
  tolerance,
  relativeTolerance,
  equationTolerance,
}: Statement): PieceMaker {
  if (goal === "pave") return inversionPieces(readProblem(constraints, domain, { tolerance }));
  const options = { integers, tolerance: tolerance as number | undefined, relativeTolerance };
  if (goal === "solve")
    return solverPieces(new SolverProblem(constraints, domain, { ...options, maxSolutions: Infinity }));
  const sign = goal === "minimize" ? 1 : -1;
  return optimiserPieces(
    new OptimiserProblem(objective, domain, { ...options, subjectTo: constraints, equationTolerance }, sign),
  );
}

function parseStatement(problem: string): Statement {
  try {
    return readStatement(JSON.parse(problem));
  } catch (error) {
    throw error instanceof SyntaxError ? new JobError("its problem is not JSON") : error;
  }
}

/** Checks a job, and searches its boxes until they or its budget end. No step is cut short, so it always gains. */
export function runJob(bytes: Uint8Array): Uint8Array {
  const [{ id, run, problem, milliseconds, maxSteps }, numbers] = unpackJob(bytes);
  const key = `${run}\n${problem}`;
  const maker = searches.get(key) ?? compileStatement(parseStatement(problem));
  searches.delete(key);
  const piece = maker(numbers);
  numbers.end();
  const clock = new Deadline();
  let steps = 0;
  let elapsed = 0;
  while (!piece.done && steps < maxSteps && (steps === 0 || elapsed < milliseconds || piece.mustGoOn)) {
    piece.step();
    const isQuick = ++steps > 100 * elapsed;
    if (!isQuick || steps === 1 || steps % QUICK_STEPS_PER_LOOK === 0) elapsed = clock.elapsed();
  }
  const result = new NumberWriter();
  piece.report(result);
  searches.set(key, maker);
  const [oldest] = searches.keys();
  if (searches.size > RUNS_KEPT) searches.delete(oldest);
  return packResult({ id, steps, milliseconds: clock.elapsed() }, result.finish());
}
