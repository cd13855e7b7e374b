// Bounded-error estimation: the set of all parameters that agree with every row.

import {
  encloseEnds,
  encloseValue,
  type Formula,
  isAffine,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import {
  type Interval,
  InvalidArgumentError,
  inflate,
  intersection,
  interval,
  isCommonInterval,
  mid,
  mul,
  sqrt,
  wid,
} from "@tightbound/interval";
import {
  Deadline,
  knownOptions,
  type OptionTable,
  refuse,
  requireFinite,
  requireObject,
  unknownOptions,
  unusedRanges,
} from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import {
  type Box,
  type BoxLike,
  type BuiltSeparator,
  type PaveOptions,
  type PaveResult,
  pave,
  paveAsync,
} from "@tightbound/paving";
import { PAVE_OPTIONS } from "@tightbound/paving/internal";
import type { Packed } from "../data/samples.ts";
import { finish } from "../stepwise.ts";
import { bandSeparator } from "./band.ts";
import { sensitivitiesAt } from "./estimate.ts";
import { solveLinear } from "./linear.ts";
import { type Problem, readProblem } from "./problem.ts";
import type { ModelData } from "./types.ts";

/** Options of `paveParameters`. */
export interface ParameterPavingOptions extends Omit<PaveOptions, "resume"> {
  /** E: no residual may exceed it in size. Text is exact. */
  readonly error: number | string;
  /** Where to look, for some or all parameters. */
  readonly ranges?: Readonly<Record<string, ValueOrRange>>;
  /** Fitted values. A nonlinear model needs one for each parameter that has no range. */
  readonly near?: Readonly<Record<string, number>>;
}

/** The parameters that keep every residual within the error, and where they were sought. */
export type ParameterPaving = PaveResult & {
  /** Every agreeing point of this box is in the paving's inner or boundary boxes. */
  readonly searched: Box;
  /** The parameters whose side of that box is a guess. If there are none, nothing within `ranges` is missed. */
  readonly assumed: readonly string[];
  /** The parameters along which the set may go on beyond a guessed side. */
  readonly cutOff: readonly string[];
};

const OPTIONS: OptionTable<ParameterPavingOptions & PaveOptions> = {
  ...PAVE_OPTIONS,
  error: true,
  ranges: true,
  near: true,
};

const MAX_WIDENINGS = 5;
const MAX_ZOOMS = 3;
/** The steps of a rough paving, which only finds where the set lies. */
const SCOUTING_STEPS = 1500;
const DEFAULT_STEPS = 100_000;

/**
 * A box that holds the whole set, if the model is linear and of full rank. Agreeing parameters b have
 * S(b) ≤ n·E², and S(b) ≥ (b − b̂)ᵀG(b − b̂) around the least-squares solution b̂, so (bⱼ − b̂ⱼ)² ≤ n·E²·(G⁻¹)ⱼⱼ.
 */
function provedRanges(problem: Problem, reach: Interval): Interval[] | undefined {
  const solution = isAffine(problem.model, problem.parameters) ? finish(solveLinear(problem)) : undefined;
  if (!solution?.verified) return undefined;
  const sides = solution.box.map((side, j) => {
    const radius = mul(reach, precise.toInterval(precise.sqrt(solution.inverseDiagonal[j], 64)));
    return inflate(precise.toInterval(side), radius.hi);
  });
  return sides.every((side) => isCommonInterval(side)) ? sides : undefined;
}

/** The same bound for the linearised model, which is only a guess. */
function guessedRanges(
  problem: Problem,
  given: readonly (Interval | undefined)[],
  near: Readonly<Record<string, number>>,
  reach: Interval,
): Interval[] {
  const point = problem.parameters.map((name, j) => {
    const side = given[j];
    if (Object.hasOwn(near, name)) return requireFinite(`near.${name}`, near[name]);
    if (side !== undefined) return mid(side);
    throw new InvalidArgumentError(
      `${name} needs a range or a value in near, as the model is not linear and of full rank`,
    );
  });
  return sensitivitiesAt(problem, point).map((sensitivity, j) => {
    const radius = reach.hi * sensitivity;
    return inflate(interval(point[j]), radius > 0 && radius < 1e300 ? radius : Math.abs(point[j]) || 1);
  });
}

function readRanges(
  { parameters }: Problem,
  ranges: Readonly<Record<string, ValueOrRange>>,
): (Interval | undefined)[] {
  const stray = Object.keys(ranges).find((name) => !parameters.includes(name));
  if (stray !== undefined)
    throw new InvalidArgumentError(`ranges: ${stray} is not one of the parameters ${parameters.join(", ")}`);
  return parameters.map((name) => {
    if (!Object.hasOwn(ranges, name)) return undefined;
    const side = encloseValue(ranges[name]);
    return isCommonInterval(side) ? side : refuse(`ranges.${name}`, "a bounded range", ranges[name]);
  });
}

/** A part of a range. Where it reaches an end that is no double, that end stays uncertain, or the volume could come out too large. */
function partOf(range: ValueOrRange, side: Interval): ValueOrRange {
  const { lower, upper } = encloseEnds(range);
  if (side.lo >= lower.hi && side.hi <= upper.lo) return side;
  const [first, last] = [Math.max(side.lo, lower.hi), Math.min(side.hi, upper.lo)];
  return first < last ? `[1*[${side.lo}, ${first}], 1*[${last}, ${side.hi}]]` : range;
}

type Request = [set: BuiltSeparator, domain: BoxLike, options: PaveOptions];

/** Rough pavings widen the guessed sides until the set keeps clear of them, and then close in on it. */
function* rounds(
  model: string | Formula,
  data: Packed<ModelData>,
  options: ParameterPavingOptions,
): Generator<Request, ParameterPaving, PaveResult> {
  requireObject("options", options);
  requireObject("data", data);
  const { error: bound, ranges = {}, near = {}, timeout, maxSteps = DEFAULT_STEPS } = options;
  const rest = knownOptions(options, PAVE_OPTIONS);
  const deadline = new Deadline({ timeout });
  const error = encloseValue(bound);
  if (!(error.lo > 0 && error.hi < Infinity)) refuse("error", "a finite number above 0", bound);
  const problem = readProblem(model, { predictors: data.predictors, y: data.y });
  const { parameters } = problem;
  const given = readRanges(problem, ranges);
  const warnings = [
    ...unknownOptions(options, OPTIONS),
    ...problem.warnings,
    ...unusedRanges(Object.keys(near), parameters),
  ];
  const reach = mul(sqrt(problem.rows), error);
  const proved = given.includes(undefined) ? provedRanges(problem, reach) : [];
  const defaults = proved ?? guessedRanges(problem, given, near, reach);
  const assumed = proved ? [] : parameters.filter((_, j) => given[j] === undefined);
  const searched = Object.fromEntries(parameters.map((name, j) => [name, given[j] ?? defaults[j]]));

  const set = bandSeparator(problem, error);
  const request = (domain: Box, limits: PaveOptions): Request => [
    set,
    Object.fromEntries(
      parameters.map((name, j) => [name, given[j] ? partOf(ranges[name], domain[name]) : domain[name]]),
    ),
    { ...rest, timeout: deadline.remaining(), ...limits },
  ];
  const scouting = { maxSteps: Math.min(maxSteps, SCOUTING_STEPS), tolerance: undefined };
  const touching = (hull: Box | null): string[] =>
    assumed.filter(
      (name) => hull && (hull[name].lo <= searched[name].lo || hull[name].hi >= searched[name].hi),
    );
  const isHalted = (result: PaveResult): boolean =>
    result.status === "stopped" && /timeout|aborted/.test(result.reason);

  let result = yield request({ ...searched }, scouting);
  for (
    let round = 0;
    round < MAX_WIDENINGS && !isHalted(result) && touching(result.paving.hull).length > 0;
    round++
  ) {
    // A paving too coarse to find the set touches every side, and a wider box would make it coarser still.
    if (result.status === "stopped" && result.paving.counts.inner === 0) break;
    for (const name of touching(result.paving.hull))
      searched[name] = inflate(searched[name], wid(searched[name]) / 2);
    result = yield request({ ...searched }, scouting);
  }
  for (let round = 1; round <= MAX_ZOOMS; round++) {
    const { hull } = result.paving;
    if (hull === null || isHalted(result)) break;
    const domain = Object.fromEntries(
      parameters.map((name) => [
        name,
        intersection(searched[name], inflate(hull[name], wid(hull[name]) / 50)),
      ]),
    );
    result = yield request(domain, round < MAX_ZOOMS ? scouting : { maxSteps });
  }
  return { ...result, searched, assumed, cutOff: touching(result.paving.hull), warnings };
}

/** Paves the parameters for which the model is within ±`error` of y on every row. Weights play no part. */
export function paveParameters(
  model: string | Formula,
  data: Packed<ModelData>,
  options: ParameterPavingOptions,
): ParameterPaving {
  const plan = rounds(model, data, options);
  let next = plan.next();
  while (!next.done) next = plan.next(pave(...next.value));
  return next.value;
}

/** `paveParameters`, with pauses in which the event loop runs and an abort gets through. */
export async function paveParametersAsync(
  model: string | Formula,
  data: Packed<ModelData>,
  options: ParameterPavingOptions,
): Promise<ParameterPaving> {
  const plan = rounds(model, data, options);
  let next = plan.next();
  while (!next.done) next = plan.next(await paveAsync(...next.value));
  return next.value;
}
