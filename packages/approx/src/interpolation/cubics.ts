// Piecewise cubics through the points. Each kind is a choice of the slope at every point.

import { type Points, piecewiseOn } from "../data/points.ts";
import type { PiecewisePolynomial } from "../model/piecewise.ts";

/** No curvature at the ends; one cubic on the two outer pieces; or the slopes at the two ends. */
export type SplineEnds = "natural" | "not-a-knot" | readonly [number, number];

/** The equation diagonal·s₀ + neighbour·s₁ = right for the slopes at an end and next to it. */
interface EndRow {
  readonly diagonal: number;
  readonly neighbour: number;
  readonly right: number;
}

/** The widths and secant slopes of the outer piece and the next, which is the same one if there is no other. */
interface EndPieces {
  readonly widths: readonly number[];
  readonly secants: readonly number[];
}

function endPieces({ x, y }: Points, side: 0 | 1): EndPieces {
  const last = x.length - 2;
  const pieces = side === 0 ? [0, Math.min(1, last)] : [last, Math.max(last - 1, 0)];
  const widths = pieces.map((at) => x[at + 1] - x[at]);
  return { widths, secants: pieces.map((at, k) => (y[at + 1] - y[at]) / widths[k]) };
}

function endRow(points: Points, ends: SplineEnds, side: 0 | 1): EndRow {
  if (typeof ends !== "string") return { diagonal: 1, neighbour: 0, right: ends[side] };
  const { widths, secants } = endPieces(points, side);
  if (ends === "natural" || points.x.length === 2)
    return { diagonal: 2, neighbour: 1, right: 3 * secants[0] };
  // Three points leave one knot for both ends, so the spline is their parabola.
  if (points.x.length === 3) return { diagonal: 1, neighbour: 1, right: 2 * secants[0] };
  const [outer, inner] = widths.map((width) => width / (widths[0] + widths[1]));
  return {
    diagonal: inner,
    neighbour: 1,
    right: (outer + 2) * inner * secants[0] + outer * outer * secants[1],
  };
}

/** Fills in the cubic of one piece from the values and slopes at its ends. */
function writePiece(out: Float64Array, { x, y }: Points, at: number, left: number, right: number): void {
  const width = x[at + 1] - x[at];
  const secant = (y[at + 1] - y[at]) / width;
  const bend = (left + right - 2 * secant) / width;
  out[4 * at] = y[at];
  out[4 * at + 1] = left;
  out[4 * at + 2] = (secant - left) / width - bend;
  out[4 * at + 3] = bend / width;
}

/**
 * The cubic spline. Continuous curvature gives a tridiagonal system for the slopes, whose inner rows are
 * diagonally dominant. Elimination keeps row i in the slots of piece i, which back substitution then overwrites.
 */
export function cubicSpline(points: Points, ends: SplineEnds): PiecewisePolynomial {
  const { x, y } = points;
  const pieces = x.length - 1;
  const out = new Float64Array(4 * pieces);
  const [first, last] = [endRow(points, ends, 0), endRow(points, ends, 1)];
  let upper = first.neighbour / first.diagonal;
  let right = first.right / first.diagonal;
  out[0] = upper;
  out[1] = right;
  let before = x[1] - x[0];
  let secantBefore = (y[1] - y[0]) / before;
  for (let at = 1; at < pieces; at++) {
    const after = x[at + 1] - x[at];
    const secantAfter = (y[at + 1] - y[at]) / after;
    const pivot = 2 * (before + after) - after * upper;
    upper = before / pivot;
    right = (3 * (after * secantBefore + before * secantAfter) - after * right) / pivot;
    out[4 * at] = upper;
    out[4 * at + 1] = right;
    before = after;
    secantBefore = secantAfter;
  }
  let next = (last.right - last.neighbour * right) / (last.diagonal - last.neighbour * upper);
  for (let at = pieces - 1; at >= 0; at--) {
    const slope = out[4 * at + 1] - out[4 * at] * next;
    writePiece(out, points, at, slope, next);
    next = slope;
  }
  return piecewiseOn(points, { coefficients: out });
}

/** The slope of the parabola through the outer three points, limited so that the outer piece is monotone. */
function monotoneEndSlope({ widths: [outer, inner], secants: [near, far] }: EndPieces): number {
  const slope = near + (outer / (outer + inner)) * (near - far);
  if (Math.sign(slope) !== Math.sign(near)) return 0;
  return Math.abs(slope) > 3 * Math.abs(near) ? 3 * near : slope;
}

/** Fritsch and Butland's weighted harmonic mean of the two secants, and 0 at a peak or beside a flat piece. */
function monotoneSlope({ x, y }: Points, at: number): number {
  const [before, after] = [x[at] - x[at - 1], x[at + 1] - x[at]];
  const [left, right] = [(y[at] - y[at - 1]) / before, (y[at + 1] - y[at]) / after];
  if (Math.sign(left) * Math.sign(right) <= 0) return 0;
  return (3 * (before + after)) / ((2 * after + before) / left + (after + 2 * before) / right);
}

/** PCHIP: monotone between neighbouring points, so it never overshoots. */
export function monotoneCubic(points: Points): PiecewisePolynomial {
  const pieces = points.x.length - 1;
  const out = new Float64Array(4 * pieces);
  let slope = monotoneEndSlope(endPieces(points, 0));
  for (let at = 0; at < pieces; at++) {
    const next = at + 1 < pieces ? monotoneSlope(points, at + 1) : monotoneEndSlope(endPieces(points, 1));
    writePiece(out, points, at, slope, next);
    slope = next;
  }
  return piecewiseOn(points, { coefficients: out });
}
