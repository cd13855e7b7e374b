// Aberth's iteration, which moves zᵢ by 1 / (p′/p − Σ 1/(zᵢ − zⱼ)). All here is guessing: no bound depends on it.

import { bitLength, UNIT_ROUNDOFF } from "@tightbound/interval/internal";
import type { BallPolynomial, Value } from "./balls.ts";
import { CLOSE, type Nodes } from "./nodes.ts";
import {
  approximate,
  logSize,
  minus,
  modulus,
  ONE,
  over,
  type Point,
  plus,
  pointOf,
  ratio,
  scaled,
  stretched,
  subtract,
  times,
  type Wide,
  wide,
  ZERO,
} from "./wide.ts";
import type { Work } from "./work.ts";

/** Writes p′/p at x + iy, for node i, to `out`. It returns false if the value of p is lost in rounding. */
export type Correction = (i: number, x: number, y: number, out: Float64Array) => boolean;

const MAX_SWEEPS = 100;
/** A step that is this small beside the node and beside its distance from the others leaves about its square. */
const LAST_STEP = 3e-7;
/** While nodes repel each other, steps turn by this angle. Real nodes could otherwise never leave the axis. */
const TURN = 1 / 1024;
/** Nodes are moved to a smaller circle only if that gains this many bits. */
const LEAST_CLOSING = 4;

/** Points at equal angles around 0. They are turned off the axes, and by a share of a full turn more. */
function circle(count: number, logRadius: number, turn: number): Point[] {
  const exponent = Math.floor(logRadius);
  const radius = 2 ** (logRadius - exponent);
  return Array.from({ length: count }, (_, k) => {
    const angle = 2 * Math.PI * (k / count + turn) + 0.7;
    return pointOf(wide(radius * Math.cos(angle), radius * Math.sin(angle), exponent));
  });
}

/** Points on circles whose radii are the slopes of the Newton polygon, the upper hull of the points (k, log|aₖ|). */
export function startingPoints({ logSizes, degree }: BallPolynomial): Point[] {
  const slope = (from: number, to: number): number => (logSizes[to] - logSizes[from]) / (to - from);
  const hull = [0];
  for (let k = 1; k <= degree; k++) {
    if (logSizes[k] === -Infinity) continue;
    // Edges of nearly one slope are joined, or their points could coincide.
    while (
      hull.length > 1 &&
      slope(hull[hull.length - 2], hull[hull.length - 1]) <= slope(hull[hull.length - 1], k) + 0.1 / degree
    )
      hull.pop();
    hull.push(k);
  }
  return hull
    .slice(1)
    .flatMap((to, edge) => circle(to - hull[edge], -slope(hull[edge], to), hull[edge] / degree));
}

/** Moves node i, and returns whether it should move again. */
function stepInDoubles(xs: Float64Array, ys: Float64Array, i: number, slope: Float64Array): boolean {
  const x = xs[i];
  const y = ys[i];
  let sumRe = 0;
  let sumIm = 0;
  let nearest = 1 / (x * x + y * y);
  for (let j = 0; j < xs.length; j++) {
    if (j === i) continue;
    const dx = x - xs[j];
    const dy = y - ys[j];
    const inverse = 1 / (dx * dx + dy * dy);
    sumRe += dx * inverse;
    sumIm -= dy * inverse;
    if (inverse > nearest) nearest = inverse;
  }
  const re = slope[0] - sumRe;
  const im = slope[1] - sumIm;
  const square = 1 / (re * re + im * im);
  if (!(square > 0 && square < Infinity)) return false;
  xs[i] = x - re * square;
  ys[i] = y + im * square;
  return (
    square * nearest > LAST_STEP * LAST_STEP && square > 16 * UNIT_ROUNDOFF * UNIT_ROUNDOFF * (x * x + y * y)
  );
}

/** Moves the chosen nodes as far as doubles can tell. All nodes must be within their range. */
export function* iterateInDoubles(nodes: Nodes, chosen: readonly number[], correction: Correction): Work {
  const [xs, ys] = [nodes.xs.slice(), nodes.ys.slice()];
  const slope = new Float64Array(2);
  let moving = chosen;
  for (let sweep = 0; sweep < MAX_SWEEPS && moving.length > 0; sweep++) {
    const next: number[] = [];
    for (let at = 0; at < moving.length; at++) {
      const i = moving[at];
      if (correction(i, xs[i], ys[i], slope) && stepInDoubles(xs, ys, i, slope)) next.push(i);
      if (at % 16 === 0) yield;
    }
    moving = next;
  }
  for (const i of chosen) if (xs[i] !== 0 || ys[i] !== 0) nodes.set(i, pointOf(wide(xs[i], ys[i])));
}

/**
 * p′/p from the Weierstrass corrections Wⱼ at the present nodes bⱼ: p is a multiple of ∏(z − bⱼ)·(1 + Σ Wⱼ/(z − bⱼ)).
 * This secular form is far better conditioned than the coefficients, so one evaluation in BigInt serves many steps.
 * With σ as the sum over j ≠ i, the factor q = (z − bᵢ)(1 + σ) + Wᵢ has no pole at the node's own start.
 */
export function secularCorrection(nodes: Nodes, corrections: readonly Wide[]): Correction {
  const [xs, ys] = [nodes.xs.slice(), nodes.ys.slice()];
  const res = Float64Array.from(corrections, ({ re, exponent }) => scaled(re, exponent));
  const ims = Float64Array.from(corrections, ({ im, exponent }) => scaled(im, exponent));
  return (i, x, y, out) => {
    let [sumRe, sumIm, slopeRe, slopeIm, polesRe, polesIm, size] = [1, 0, 0, 0, 0, 0, 1];
    for (let j = 0; j < xs.length; j++) {
      if (j === i) continue;
      const dx = x - xs[j];
      const dy = y - ys[j];
      const inverse = 1 / (dx * dx + dy * dy);
      const re = dx * inverse;
      const im = -dy * inverse;
      const termRe = res[j] * re - ims[j] * im;
      const termIm = res[j] * im + ims[j] * re;
      polesRe += re;
      polesIm += im;
      sumRe += termRe;
      sumIm += termIm;
      slopeRe -= termRe * re - termIm * im;
      slopeIm -= termRe * im + termIm * re;
      size += Math.abs(termRe) + Math.abs(termIm);
    }
    const [dx, dy] = [x - xs[i], y - ys[i]];
    const [re, im] = [dx * sumRe - dy * sumIm + res[i], dx * sumIm + dy * sumRe + ims[i]];
    const length = Math.abs(re) + Math.abs(im);
    if (!(length > 16 * UNIT_ROUNDOFF * size * (Math.abs(dx) + Math.abs(dy)))) return false;
    const [topRe, topIm] = [sumRe + dx * slopeRe - dy * slopeIm, sumIm + dx * slopeIm + dy * slopeRe];
    const [unitRe, unitIm] = [re / length, im / length];
    const scale = (unitRe * unitRe + unitIm * unitIm) * length;
    out[0] = (topRe * unitRe + topIm * unitIm) / scale + polesRe;
    out[1] = (topIm * unitRe - topRe * unitIm) / scale + polesIm;
    return true;
  };
}

/** Σ 1/(zᵢ − zⱼ) over the other nodes, or undefined if one of them is zᵢ. */
function repulsion(nodes: Nodes, i: number): Wide | undefined {
  const { xs, ys } = nodes;
  const least = CLOSE * (Math.abs(xs[i]) + Math.abs(ys[i]));
  let [re, im, total] = [0, 0, ZERO];
  for (let j = 0; j < nodes.count; j++) {
    const dx = xs[i] - xs[j];
    const dy = ys[i] - ys[j];
    if (Math.abs(dx) + Math.abs(dy) > least) {
      re += dx / (dx * dx + dy * dy);
      im -= dy / (dx * dx + dy * dy);
    } else if (j !== i) {
      const difference = nodes.difference(i, j);
      if (difference === ZERO) return undefined;
      total = plus(total, over(ONE, difference));
    }
  }
  return plus(total, wide(re, im));
}

/** a / b in units of 2^exponent. */
function longQuotient(a: Point, b: Point, exponent: number): Point {
  const square = b.re * b.re + b.im * b.im;
  const shift = BigInt(a.exponent - b.exponent - exponent);
  return {
    re: ((a.re * b.re + a.im * b.im) << shift) / square,
    im: ((a.im * b.re - a.re * b.im) << shift) / square,
    exponent,
  };
}

/**
 * Aberth's iteration closes in on a cluster of m roots only linearly. From afar the cluster is like one root of
 * multiplicity m, on which the step m / (p′/p − Σ 1/(z − zⱼ)), over the nodes outside, converges quadratically. Such
 * steps are taken while they shrink the estimate of the cluster's radius, and the nodes are then put on that circle.
 */
export function* closeIn(
  p: BallPolynomial,
  nodes: Nodes,
  cluster: readonly number[],
  precision: number,
): Work {
  const inside = new Set(cluster);
  const outside = nodes.points.filter((_, j) => !inside.has(j));
  const count = cluster.length;
  const unit = nodes.approximations[cluster[0]].exponent - precision - 8;
  const logSpread = cluster.reduce(
    (most, j) => Math.max(most, logSize(nodes.difference(cluster[0], j))),
    -Infinity,
  );
  let best = { centre: nodes.points[cluster[0]], logRadius: Infinity };
  for (let z = best.centre; z.re !== 0n || z.im !== 0n; ) {
    const found = yield* p.evaluate(z, precision, true);
    const differences = outside.map((other) => approximate(subtract(z, other, unit)));
    const logRest = differences.reduce((total, d) => total + logSize(d), p.logSizes[p.degree]);
    const logRadius = (logSize(plus(modulus(found.value), found.error)) - logRest) / count;
    if (!(logRadius < best.logRadius - 1)) break;
    best = { centre: z, logRadius };
    const slope = approximate(found.slope);
    if (isLostInRounding(found) || slope === ZERO) break;
    const sum = differences.reduce((total, d) => plus(total, over(ONE, d)), ZERO);
    const step = longStep(found, sum, minus(over(slope, found.value), sum), unit);
    z = subtract(z, { re: BigInt(count) * step.re, im: BigInt(count) * step.im, exponent: unit }, unit);
    yield;
  }
  if (!(best.logRadius < logSpread - LEAST_CLOSING)) return;
  for (const [k, offset] of circle(count, best.logRadius, 0).entries())
    nodes.set(cluster[k], subtract(best.centre, offset, unit));
}

/** 1/divisor, where divisor = p′/p − sum. It is Newton's step N, which needs all the bits, and N·sum/divisor, which does not. */
function longStep(
  { point, slope }: { point: Point; slope: Point },
  sum: Wide,
  divisor: Wide,
  unit: number,
): Point {
  const newton = longQuotient(point, slope, unit);
  if (divisor === ZERO) return newton;
  return subtract(newton, pointOf(stretched(times(approximate(newton), over(sum, divisor)), -1)), unit);
}

export function isLostInRounding({ value, error }: Value): boolean {
  return ratio(value, error) <= 4;
}

/** One step of node i in BigInt. If rounding hides the value there, the node stays, and that value is returned. */
export function* stepPrecisely(
  p: BallPolynomial,
  nodes: Nodes,
  i: number,
  precision: number,
): Work<Value | undefined> {
  const [z, near] = [nodes.points[i], nodes.approximations[i]];
  const unit = near.exponent - precision - 8;
  const nudge = (size: number): Point =>
    pointOf(wide(Math.cos(i + 1), Math.sin(i + 1), near.exponent - size));
  const moveTo = (next: Point): undefined => {
    // A step that cancels the node says only that the root is far smaller.
    nodes.set(i, bitLength(next.re) + bitLength(next.im) === 0 ? nudge(precision) : next);
  };
  const sum = repulsion(nodes, i);
  if (sum === undefined) return moveTo(subtract(z, nudge(precision / 2), unit));
  const found = yield* p.evaluate(z, precision, true);
  if (isLostInRounding(found)) return found;
  const slope = approximate(found.slope);
  const divisor = minus(over(slope, found.value), sum);
  if (divisor === ZERO) return moveTo(subtract(z, nudge(precision / 2), unit));
  const pull = ratio(sum, divisor);
  if (pull > TURN) return moveTo(subtract(z, pointOf(over(wide(1, TURN), divisor)), unit));
  return moveTo(subtract(z, longStep(found, sum, divisor, unit), unit));
}
