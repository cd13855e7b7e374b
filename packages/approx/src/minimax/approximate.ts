import {
  compile,
  encloseEnds,
  encloseValue,
  type Formula,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import { formatNumber, InvalidArgumentError, isCommonInterval } from "@tightbound/interval";
import {
  MACHINE_EPSILON,
  type OptionTable,
  refuse,
  requireInteger,
  requireObject,
  unknownOptions,
  unusedRanges,
} from "@tightbound/interval/internal";
import { SEARCH_OPTIONS } from "@tightbound/paving/internal";
import { exportModel } from "../export/export.ts";
import { PiecewisePolynomial } from "../model/piecewise.ts";
import { describeStop, type Job, runJob, runJobAsync, type Steps } from "../stepwise.ts";
import { sample } from "./candidate.ts";
import { type Piece, PieceMaker } from "./pieces.ts";
import { type Smoothness, surveySmoothness, type Target } from "./smoothness.ts";
import { halfWidth } from "./spans.ts";
import {
  type Approximation,
  type ApproximationFailure,
  type ApproximationOptions,
  type ApproximationOutcome,
  type ApproximationProgress,
  failure,
} from "./types.ts";

const MAX_DEGREE = 40;
const MAX_PIECES = 100_000;
/** Coefficients are doubles, so an error under this share of the largest value is out of reach. */
const ROUNDING_FLOOR = 3 * MACHINE_EPSILON;

const OPTIONS: OptionTable<ApproximationOptions> = {
  ...SEARCH_OPTIONS,
  tolerance: true,
  maxDegree: true,
  maxPieces: true,
};

interface Limits {
  readonly tolerance: number;
  readonly maxDegree: number;
  readonly maxPieces: number;
}

function readTarget(source: string | Formula, range: Readonly<Record<string, ValueOrRange>>): Target {
  requireObject("range", range);
  const variables = Object.keys(range);
  if (variables.length !== 1) refuse("range", 'for one variable, as in { x: "[0, 1]" }', variables.length);
  const given = typeof source === "string" ? compile(source) : source;
  if (typeof given?.source !== "string") refuse("the function", "one formula", source);
  const [name] = variables;
  const other = given.variables.find((variable) => variable !== name);
  if (other !== undefined)
    throw new InvalidArgumentError(`the function may depend on ${name} alone, but has ${other} too`);
  const whole = encloseValue(range[name]);
  const { lower, upper } = encloseEnds(range[name]);
  if (!isCommonInterval(whole) || !(lower.hi < upper.lo))
    refuse(name, "a bounded range that is more than a point", range[name]);
  const f = compile(source, { variables });
  return { f, outer: [whole.lo, whole.hi], inner: [lower.hi, upper.lo] };
}

function readLimits({ tolerance, maxDegree = 24, maxPieces = 1000 }: ApproximationOptions): Limits {
  const exact =
    typeof tolerance === "string" || Number.isFinite(tolerance) ? encloseValue(tolerance) : undefined;
  if (!(exact && exact.lo > 0 && exact.hi < Infinity))
    refuse("tolerance", "a finite number above 0", tolerance);
  return {
    tolerance: exact.lo,
    maxDegree: requireInteger("maxDegree", maxDegree, 0, MAX_DEGREE),
    maxPieces: requireInteger("maxPieces", maxPieces, 1, MAX_PIECES),
  };
}

/** The least tolerance worth trying, and why. */
function floorOf(
  target: Target,
  { steepest }: Smoothness,
  { tolerance, maxDegree }: Limits,
): { size: number; why: string } {
  const { values, doubt } = sample(target, target.outer, maxDegree, tolerance / 64, []);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const floors = [
    {
      size: ROUNDING_FLOOR * largest,
      why: `coefficients are doubles, and values reach ${largest.toPrecision(3)}`,
    },
    { size: 1.25 * doubt || 0, why: "the function's own values are that uncertain" },
    {
      size: 2 * steepest.change,
      why: `the function changes that much between neighbouring doubles near ${steepest.at}`,
    },
  ];
  return floors.reduce((highest, floor) => (floor.size > highest.size ? floor : highest));
}

function* cover(
  target: Target,
  { kinks }: Smoothness,
  limits: Limits,
  pieces: Piece[],
): Steps<ApproximationFailure | undefined> {
  const { f, outer } = target;
  const maker = new PieceMaker(target, limits.tolerance, limits.maxDegree);
  const single = yield* maker.whole(outer);
  if (single) pieces.push(single);
  let reached = single ? outer[1] : outer[0];
  for (const end of [...kinks, outer[1]]) {
    for (let guess = Infinity; reached < end; ) {
      const place = `${f.variables[0]} = ${reached}`;
      if (pieces.length === limits.maxPieces || limits.maxPieces === 1)
        return failure(
          "max-pieces",
          `the limit of ${limits.maxPieces} on the pieces, at degree ${limits.maxDegree}, is reached at ${place}`,
        );
      const piece = yield* maker.first([reached, end], guess);
      if (piece === undefined)
        return failure(
          "unproved",
          `no polynomial is proved to be within the tolerance after ${place}; if the formula cancels there, write it another way`,
        );
      pieces.push(piece);
      reached = piece.span[1];
      guess = halfWidth(piece.span);
    }
  }
  return undefined;
}

function modelOf({ f, outer: [lo, hi] }: Target, pieces: readonly Piece[]): PiecewisePolynomial {
  const count = pieces.reduce((most, { coefficients }) => Math.max(most, coefficients.length), 0);
  const coefficients = new Float64Array(count * pieces.length);
  for (const [at, piece] of pieces.entries()) coefficients.set(piece.coefficients, at * count);
  return new PiecewisePolynomial({
    variable: f.variables[0],
    domain: { lo, hi },
    breaks: [lo, ...pieces.map(({ span }) => span[1])],
    origins: pieces.map(({ origin }) => origin),
    coefficients,
  });
}

function approximationJob(
  source: string | Formula,
  range: Readonly<Record<string, ValueOrRange>>,
  options: ApproximationOptions,
): Job<ApproximationProgress, ApproximationOutcome> {
  requireObject("options", options);
  const target = readTarget(source, range);
  const limits = readLimits(options);
  const pieces: Piece[] = [];
  function* steps(): Steps<ApproximationOutcome> {
    const smoothness = yield* surveySmoothness(target, limits.tolerance);
    if ("status" in smoothness) return smoothness;
    const floor = floorOf(target, smoothness, limits);
    const stop = yield* cover(
      target,
      smoothness,
      { ...limits, tolerance: Math.max(limits.tolerance, floor.size) },
      pieces,
    );
    if (stop) return stop;
    const model = modelOf(target, pieces);
    const errorBound = pieces.reduce((most, { bound }) => Math.max(most, bound), 0);
    const proved = { model, formula: exportModel(model), errorBound, caveat: smoothness.caveat };
    if (errorBound <= limits.tolerance) return { status: "complete", ...proved };
    const bound = formatNumber(errorBound, { digits: 3, rounding: "up" });
    return {
      ...failure("precision", `the proved bound is ${bound}, above the tolerance: ${floor.why}`),
      ...proved,
    };
  }
  const { outer } = target;
  // In text, the range's name is a variable even if it is `e`. A compiled formula has already taken that as the constant.
  const unused = typeof source === "string" ? [] : unusedRanges(Object.keys(range), source.variables);
  return {
    steps: steps(),
    warnings: [...unknownOptions(options, OPTIONS), ...unused, ...target.f.warnings],
    progress: () => ({
      pieces: pieces.length,
      fraction: halfWidth([outer[0], pieces.at(-1)?.span[1] ?? outer[0]]) / halfWidth(outer),
    }),
    stopped: (reason) => failure(reason, `the approximation is not finished: ${describeStop(reason)}`),
  };
}

/**
 * A near-minimax polynomial of the lowest degree that meets the tolerance, in pieces if need be, with a proved
 * bound on its error. `range` names the function's one variable, as in `{ x: "[0, pi/4]" }`.
 */
export function approximate(
  f: string | Formula,
  range: Readonly<Record<string, ValueOrRange>>,
  options: ApproximationOptions,
): Approximation {
  return runJob(approximationJob(f, range, options), options);
}

/** `approximate`, with pauses in which the event loop runs and an abort gets through. */
export async function approximateAsync(
  f: string | Formula,
  range: Readonly<Record<string, ValueOrRange>>,
  options: ApproximationOptions,
): Promise<Approximation> {
  return runJobAsync(approximationJob(f, range, options), options);
}
