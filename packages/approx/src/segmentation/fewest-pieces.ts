// The fewest pieces that keep every residual within a tolerance, with that bound proved.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { largestMagnitude, type Points, piecewiseOn, rank } from "../data/points.ts";
import type { Samples } from "../data/samples.ts";
import { DataError } from "../errors.ts";
import type { PiecewisePolynomial } from "../model/piecewise.ts";
import { residualBound } from "../residual-bound.ts";
import type { Gates } from "./exchange.ts";
import { freePieces, joinedPieces, type Pieces } from "./greedy-pieces.ts";
import { joinedLines } from "./joined-lines.ts";

/** Up to this many points, the search goes on for the least tolerance that needs no more pieces. */
const MAX_BALANCED_POINTS = 20_000;
const BALANCING_STEPS = 12;
const PROOF_ATTEMPTS = 8;

export interface PiecesRequest {
  readonly tolerance: number;
  readonly degree: number;
  readonly jumps: boolean;
}

export interface FewestPieces {
  readonly model: PiecewisePolynomial;
  readonly jump: number;
  /** How many pieces there are if they may jump, and if they are joined. Degree 0 cannot be joined. */
  readonly free: number;
  readonly joined?: number;
}

/** The midpoint and half the range of the measurements at each x. */
function envelope(
  { x, y, place }: Samples,
  tolerance: number,
): { centre: Float64Array; spread: Float64Array } {
  const { distinct, ranks } = rank(x.value);
  const [lowest, highest] = [0, 1].map(() => new Int32Array(distinct.length).fill(-1));
  for (const [at, group] of ranks.entries()) {
    if (lowest[group] < 0 || y.lo[at] < y.lo[lowest[group]]) lowest[group] = at;
    if (highest[group] < 0 || y.hi[at] > y.hi[highest[group]]) highest[group] = at;
  }
  const centre = distinct.map((_, group) => {
    const [low, high] = [lowest[group], highest[group]];
    return low === high ? y.value[low] : y.lo[low] / 2 + y.hi[high] / 2;
  });
  const spread = distinct.map((at, group) => {
    const [low, high] = [lowest[group], highest[group]];
    const half = y.hi[high] / 2 - y.lo[low] / 2;
    if (half <= tolerance + 1e-15 * Math.abs(centre[group])) return half;
    const where =
      low === high ? place(low) : `${place(Math.min(low, high))} and ${place(Math.max(low, high))}`;
    throw new DataError(
      low === high ? "INVALID_DATA" : "REPEATED_POINT",
      `${where}: at x = ${at} the measurements span ${Number((2 * half).toPrecision(6))}, ` +
        "so no function is within the tolerance of them all",
    );
  });
  return { centre, spread };
}

/** The pieces at the least reach in [lo, hi] that needs no more of them than `found`, those at hi, have. */
function balanced(build: (reach: number) => Pieces, found: Pieces, [lo, hi]: number[]): Pieces {
  let best = found;
  for (let step = 0; step < BALANCING_STEPS; step++) {
    const middle = lo / 2 + hi / 2;
    const trial = build(middle);
    if (trial.breaks.length > best.breaks.length) lo = middle;
    else [best, hi] = [trial, middle];
  }
  return best;
}

function piecesWithin(
  gatesAt: (reach: number) => Gates,
  range: number[],
  points: Points,
  { degree, jumps }: PiecesRequest,
): FewestPieces {
  const buildFree = (reach: number): Pieces => freePieces(gatesAt(reach), degree);
  const buildJoined = (reach: number): Pieces =>
    degree === 1 ? joinedLines(gatesAt(reach)) : joinedPieces(gatesAt(reach), degree);
  const improved = (build: (reach: number) => Pieces, found: Pieces): Pieces =>
    points.x.length <= MAX_BALANCED_POINTS && found.breaks.length > 2 ? balanced(build, found, range) : found;
  const count = ({ breaks }: Pieces): number => breaks.length - 1;

  const free = improved(buildFree, buildFree(range[1]));
  const joined = free.jump === 0 ? free : degree === 0 ? undefined : buildJoined(range[1]);
  const shouldJoin = joined && joined !== free && (!jumps || count(joined) <= count(free));
  const { jump, ...parts } = shouldJoin ? improved(buildJoined, joined) : free;
  return { model: piecewiseOn(points, parts), jump, free: count(free), joined: joined && count(joined) };
}

/**
 * The search is in floating point. If the proof then exceeds the tolerance, the search is repeated with a margin
 * for rounding. The caller learns from its own proof whether the last attempt succeeded.
 */
export function fewestPieces(samples: Samples, points: Points, request: PiecesRequest): FewestPieces {
  const { tolerance } = request;
  const { centre, spread } = envelope(samples, tolerance);
  const noise = 2 * MACHINE_EPSILON * (request.degree + 1) * largestMagnitude(centre);
  const gatesAt = (reach: number): Gates => ({
    x: points.x,
    centre,
    slack: spread.map((half) => Math.max(reach - half, 0)),
    noise,
  });
  const least = Math.min(largestMagnitude(spread), tolerance);
  for (let attempt = 1, margin = 0; ; attempt++) {
    const reach = Math.max(tolerance - margin, least);
    const result = piecesWithin(gatesAt, [least, reach], points, request);
    const excess = residualBound(result.model, [samples.x], samples.y) - tolerance;
    if (excess <= 0 || reach === least || attempt === PROOF_ATTEMPTS) return result;
    margin = 4 * (margin + excess) + noise;
  }
}
