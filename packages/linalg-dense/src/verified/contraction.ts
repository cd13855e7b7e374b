// The fixed-point argument behind every proof here. If C ≥ 0 and C·v < v for some v > 0, the spectral radius of
// C is below 1 (Perron and Frobenius). Then I − E is regular for all |E| ≤ C, and (I − C)⁻¹ = Σ Cᵏ ≥ 0.

import { divUp, subDown } from "@tightbound/interval";
import { productAbove, shortSumAbove } from "@tightbound/interval/internal";
import { type Ball, magnitude, upperProduct, widenBall } from "../kernels/ball.ts";
import {
  entryOf,
  isFinitePlane,
  largestMagnitude,
  type Plane,
  tabulate,
  zerosLike,
} from "../kernels/plane.ts";
import { multiply } from "../kernels/product.ts";
import { approximateInverse } from "./approximate.ts";

/** A matrix C ≥ 0 with the proof that its spectral radius is below 1. */
export interface Contraction {
  readonly matrix: Plane;
  /** v > 0. */
  readonly weights: Float64Array;
  /** 0 < gaps ≤ v − C·v. */
  readonly gaps: Float64Array;
  /** About the largest (C·v)ᵢ / vᵢ. */
  readonly rate: number;
}

/** At least |I − a| for every member. */
export function distanceFromIdentity(a: Ball): Plane {
  const distance = magnitude(a);
  for (let at = 0; at < distance.data.length; at += distance.columns + 1) {
    distance.data[at] = shortSumAbove(Math.abs(1 - a.mid.data[at]) + (a.rad?.data[at] ?? 0));
  }
  return distance;
}

/** An approximation of (I − c)⁻¹. */
export function approximateResolvent(c: Plane): Plane {
  return approximateInverse(tabulate(c.rows, c.rows, (i, j) => +(i === j) - entryOf(c, i, j)));
}

function certify(matrix: Plane, { data: weights }: Plane, { data: image }: Plane): Contraction | undefined {
  if (!weights.every((weight, i) => image[i] >= 0 && image[i] < weight && weight < Infinity))
    return undefined;
  const gaps = weights.map((weight, i) => subDown(weight, image[i]));
  return {
    matrix,
    weights,
    gaps,
    rate: weights.reduce((rate, weight, i) => Math.max(rate, image[i] / weight), 0),
  };
}

/** Looks for v by power iteration, and then as (I − c)⁻¹·1, which works whenever anything does. */
export function proveContraction(c: Plane): Contraction | undefined {
  if (!isFinitePlane(c)) return undefined;
  const ones = tabulate(c.rows, 1, () => 1);
  let best: Contraction | undefined;
  let weights = ones;
  for (let step = 0; step < 4; step++) {
    const image = upperProduct(c, weights);
    const found = certify(c, weights, image);
    if (found && !(best && best.rate < found.rate)) best = found;
    if (best && best.rate < 0.01) break;
    // Nothing shrinks, so the spectral radius is 1 or more, up to rounding.
    if (image.data.every((x, i) => x >= weights.data[i])) break;
    const largest = largestMagnitude(image);
    weights = tabulate(c.rows, 1, (i) => image.data[i] / largest + 1e-100);
  }
  if (best) return best;
  const solved = multiply(approximateResolvent(c), ones);
  return solved.data.every((x) => x > 0) ? certify(c, solved, upperProduct(c, solved)) : undefined;
}

/**
 * At least |E·e|, where e = z + E·e for some |E| ≤ C and some z in the ball.
 *
 * |e| ≤ |z| + C·|e| gives |e| ≤ (I − C)⁻¹·|z|. With α = max |zᵢ| / gapᵢ, |z| ≤ α·(I − C)·v, so |e| ≤ α·v.
 * Any bound y on |e| gives another, |z| + C·y, which brings small components down to their own size.
 */
export function boundFeedback({ matrix, weights, gaps }: Contraction, z: Ball): Plane {
  const size = magnitude(z).data;
  const bound = zerosLike(z.mid);
  const { rows, columns, data } = bound;
  for (let j = 0; j < columns; j++) {
    let alpha = 0;
    for (let i = 0; i < rows; i++) alpha = Math.max(alpha, divUp(size[i * columns + j], gaps[i]));
    for (let i = 0; i < rows; i++) data[i * columns + j] = productAbove(alpha, weights[i]);
  }
  for (let step = 0; ; step++) {
    const feedback = upperProduct(matrix, bound);
    let isShrinking = false;
    for (let at = 0; at < data.length; at++) {
      const next = shortSumAbove(size[at] + feedback.data[at]);
      isShrinking ||= next < 0.9 * data[at] && feedback.data[at] > 0.01 * size[at];
      if (next < data[at]) data[at] = next;
    }
    if (!isShrinking || step === 40) return feedback;
  }
}

/** Encloses every e with e = z + E·e. */
export function encloseFixedPoint(contraction: Contraction, z: Ball): Ball {
  return widenBall(z, boundFeedback(contraction, z));
}
