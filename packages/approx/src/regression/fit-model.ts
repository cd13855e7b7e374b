import { type Formula, isAffine } from "@tightbound/expr-compiler";
import { InvalidArgumentError } from "@tightbound/interval";
import {
  type OptionTable,
  requireFinite,
  requireObject,
  unknownOptions,
} from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import { SEARCH_OPTIONS } from "@tightbound/paving/internal";
import type { Packed } from "../data/samples.ts";
import { describeStop, type Job, runJob, runJobAsync, type Steps } from "../stepwise.ts";
import { estimate, type Findings } from "./estimate.ts";
import { type LinearSolution, solveLinear } from "./linear.ts";
import { Objective } from "./linearise.ts";
import { isNegligible, nearestDouble, type ProvedMinimum } from "./minimum.ts";
import { MinimumProver } from "./newton.ts";
import { type FitState, solveNonlinear } from "./nonlinear.ts";
import { centred, type Problem, readProblem } from "./problem.ts";
import type {
  FitFailure,
  FitOutcome,
  ModelData,
  ModelFit,
  ModelFitOptions,
  ModelFitProgress,
} from "./types.ts";

const OPTIONS: OptionTable<ModelFitOptions> = { ...SEARCH_OPTIONS, start: true, seed: true };

const CELLS_TOO_WIDE: FitFailure = {
  verified: false,
  reason: "unproved",
  message: "the intervals in the data are too wide for a proof; the values are the fit to their centres",
};

function readStart({ parameters }: Problem, start: Readonly<Record<string, number>>): (number | undefined)[] {
  requireObject("start", start);
  const stray = Object.keys(start).find((name) => !parameters.includes(name));
  if (stray !== undefined)
    throw new InvalidArgumentError(`start: ${stray} is not one of the parameters ${parameters.join(", ")}`);
  return parameters.map((name) =>
    Object.hasOwn(start, name) ? requireFinite(`start.${name}`, start[name]) : undefined,
  );
}

function findingsOf(proof: ProvedMinimum | LinearSolution): Omit<Findings, "linear"> {
  const { box, sumOfSquares } = proof;
  const point = box.map((side) => (isNegligible(precise.toInterval(side)) ? 0 : nearestDouble(side)));
  if (!("inverseDiagonal" in proof)) return { point, sumOfSquares };
  const sensitivities = proof.inverseDiagonal.map((entry) => nearestDouble(precise.sqrt(entry, 64)));
  return { point, sumOfSquares, sensitivities, baseline: proof.spansConstants ? "mean" : "zero" };
}

function fitJob(
  model: string | Formula,
  data: Packed<ModelData>,
  options: ModelFitOptions,
): Job<ModelFitProgress, FitOutcome> {
  requireObject("options", options);
  const problem = readProblem(model, data);
  const { parameters, rows } = problem;
  if (rows < parameters.length)
    throw new InvalidArgumentError(
      `the parameters ${parameters.join(", ")} need at least ${parameters.length} rows, got ${rows}`,
    );
  const given = readStart(problem, options.start ?? {});
  const seed = requireFinite("seed", options.seed ?? 1);
  const linear = isAffine(problem.model, parameters);
  const state: FitState = {
    stage: "searching",
    point: given.map((value) => value ?? 1),
    sumOfSquares: Infinity,
  };
  const hasUncertainties = data.uncertainties !== undefined;

  const central = centred(problem);

  const unverified = (failure: FitFailure): FitOutcome => ({
    ...failure,
    ...estimate(central ?? problem, { linear, point: state.point }, hasUncertainties),
  });
  function* solve(): Steps<ProvedMinimum | FitFailure> {
    if (!linear) return yield* solveNonlinear(problem, given, seed, state);
    // A solution in doubles, to fall back on.
    state.point =
      (yield* new Objective(problem, [...parameters.keys()]).at(state.point))?.point ?? state.point;
    state.stage = "proving";
    return yield* solveLinear(problem);
  }
  function proveCentral(centres: Problem, near: readonly number[]): Steps<ProvedMinimum | FitFailure> {
    return linear ? solveLinear(centres) : new MinimumProver(centres).prove(near);
  }
  /** If the centres of the cells have a proof, then neither the model nor the start is at fault. */
  function* diagnose(failure: FitFailure): Steps<FitFailure> {
    const mayBeWidth = failure.reason === "rank-deficient" || failure.reason === "unproved";
    if (central === undefined || !mayBeWidth) return failure;
    return (yield* proveCentral(central, state.point)).verified ? CELLS_TOO_WIDE : failure;
  }
  /** The bounds hold for all values in the cells, so their midpoint is no fit. The values are those for the centres. */
  function* findingsFor(proof: ProvedMinimum): Steps<Omit<Findings, "linear">> {
    const findings = findingsOf(proof);
    if (central === undefined) return findings;
    const exact = yield* proveCentral(central, findings.point);
    return exact.verified ? findingsOf(exact) : { point: linear ? state.point : findings.point };
  }
  function* steps(): Steps<FitOutcome> {
    const proof = yield* solve();
    if (!proof.verified) return unverified(yield* diagnose(proof));
    const enclosures = proof.box.map((side) => precise.toInterval(side));
    const findings = yield* findingsFor(proof);
    if (!findings.point.every(Number.isFinite))
      return unverified({
        verified: false,
        reason: "unproved",
        message: "a parameter is beyond the range of doubles; rescale the data",
      });
    const point = findings.point.map((value, j) =>
      Math.min(Math.max(value, enclosures[j].lo), enclosures[j].hi),
    );
    return {
      verified: true,
      ...estimate(central ?? problem, { ...findings, linear, point, enclosures }, hasUncertainties),
    };
  }
  return {
    steps: steps(),
    warnings: [...unknownOptions(options, OPTIONS), ...problem.warnings],
    progress: () => ({ stage: state.stage }),
    stopped: (reason) =>
      unverified({ verified: false, reason, message: `the fit is not proved: ${describeStop(reason)}` }),
  };
}

/**
 * Fits the parameters of a formula by least squares, and encloses the exact minimum for the data as written.
 *
 * @throws {InvalidArgumentError} for a cell that is no finite number, no parameter, or fewer rows than parameters.
 */
export function fitModel(
  model: string | Formula,
  data: Packed<ModelData>,
  options: ModelFitOptions = {},
): ModelFit {
  return runJob(fitJob(model, data, options), options);
}

/** `fitModel`, with pauses in which the event loop runs and an abort gets through. */
export async function fitModelAsync(
  model: string | Formula,
  data: Packed<ModelData>,
  options: ModelFitOptions = {},
): Promise<ModelFit> {
  return runJobAsync(fitJob(model, data, options), options);
}
