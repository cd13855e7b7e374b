// The proof. With distinct nodes zⱼ and the Weierstrass corrections Wⱼ = p(zⱼ) / (aₙ·∏ₖ≠ⱼ(zⱼ − zₖ)), Lagrange's formula
// gives p(x) = aₙ·∏(x − zⱼ)·(1 + Σ Wⱼ/(x − zⱼ)). Scaling all Wⱼ by t from 0 to 1 moves the roots continuously from the
// nodes to those of p. Let wⱼ ≥ |Wⱼ| be positive, so that at any t each root x has Σ wⱼ/|x − zⱼ| ≥ 1.
//
// Say that x belongs to the node i whose term is largest. Each other term is then at most the mediant of the two, and so
// at most cᵢⱼ = (wᵢ + wⱼ)/|zᵢ − zⱼ|. Let the crowding τᵢ be the sum of cᵢⱼ over j ≠ i.
//
// 1. If τᵢ < 1/2, no root belongs both to i and to some j, since that gives 1 ≤ cᵢⱼ + τᵢ. So exactly one belongs to i at
//    every t. It is zᵢ − Wᵢ/(1 + σ) with |σ| ≤ τᵢ, and so lies within wᵢ·τᵢ/(1 − τᵢ) of zᵢ − Wᵢ.
// 2. Otherwise bound m − 1 other terms by that of i, and let the rest of the cᵢⱼ add up to τ < 1. A root that belongs to i
//    lies within m·wᵢ/(1 − τ) of zᵢ. So a union of such discs that is apart from the others holds as many of the
//    remaining roots as it has discs.
//
// Hence, once the discs are joined into boxes that are apart, each box holds exactly as many roots as it has nodes.

import { NEAR_UNDERFLOW, sumAbove } from "@tightbound/interval/internal";
import { above, type BallPolynomial, type Value } from "./balls.ts";
import {
  AXIS,
  type Box,
  boxAround,
  groupsOf,
  intersection,
  meet,
  mirrored,
  sidesMeet,
  squareOf,
  symmetric,
} from "./boxes.ts";
import { leading } from "./gaussian.ts";
import { CLOSE, differenceError, type Nodes } from "./nodes.ts";
import { modulus, over, plus, ratio, scaled, stretched, times, type Wide, ZERO } from "./wide.ts";
import type { Work } from "./work.ts";

/** A box that holds exactly as many roots of one polynomial as it has nodes. */
export interface Cluster {
  readonly box: Box;
  readonly nodes: readonly number[];
}

/** The Weierstrass correction of a node for the centres of the coefficients; undefined if another node equals it. */
export function weierstrass(
  p: BallPolynomial,
  nodes: Nodes,
  i: number,
  { value, error }: Value,
): Value | undefined {
  const divisor = times(leading(p.approximations), nodes.product(i));
  return divisor === ZERO ? undefined : { value: over(value, divisor), error: modulus(over(error, divisor)) };
}

/**
 * The same for every choice of coefficients. The true divisor is the computed one times (1 + δ)(1 + ε). Here |ε| is
 * at most the leading spread, and δ comes of n differences and a few operations, so |δ| ≤ 2(n + 1) times the error
 * of one. The reciprocal of that factor is within `drift` of 1.
 */
function correctionOf(
  p: BallPolynomial,
  nodes: Nodes,
  i: number,
  { value, error }: Value,
): Value | undefined {
  const found = weierstrass(p, nodes, i, {
    value,
    error: above(plus(error, p.spreadAt(nodes.approximations[i])), 1),
  });
  if (found === undefined) return undefined;
  const [rounding, spread] = [2 * (p.degree + 1) * differenceError(), p.leadingSpread];
  const drift = sumAbove((rounding + spread) / ((1 - rounding) * (1 - spread)));
  return {
    value: found.value,
    error: above(plus(found.error, stretched(plus(modulus(found.value), found.error), drift)), 6),
  };
}

/** Writes each cᵢⱼ to `terms`, and returns their sum. `doubles` are upper bounds on the `sizes`, which are the wⱼ. */
function crowding(
  nodes: Nodes,
  i: number,
  sizes: readonly Wide[],
  doubles: Float64Array,
  terms: Float64Array,
): number {
  const { xs, ys, count } = nodes;
  const [x, y] = [xs[i], ys[i]];
  const least = CLOSE * (Math.abs(x) + Math.abs(y));
  let total = 0;
  for (let j = 0; j < count; j++) {
    const dx = x - xs[j];
    const dy = y - ys[j];
    if (Math.abs(dx) + Math.abs(dy) > least)
      terms[j] = (doubles[i] + doubles[j]) / Math.sqrt(dx * dx + dy * dy);
    else terms[j] = j === i ? 0 : ratio(plus(sizes[i], sizes[j]), nodes.difference(i, j));
    total += terms[j];
  }
  return total;
}

/** The least m/(1 − τ) of case 2. The factor of `sumAbove`, 1 + 2³²·u, also covers the errors of the distances. */
function leastReach(terms: Float64Array): number {
  terms.sort();
  let [best, total] = [terms.length, 0];
  // The first term is the node's own 0.
  for (let k = 1; k < terms.length && sumAbove(total + terms[k]) < 1; k++) {
    total += terms[k];
    best = Math.min(best, (terms.length - k) / (1 - sumAbove(total)));
  }
  return best;
}

/** The roots of every choice of coefficients, from the values of the centres' polynomial at the nodes. */
export function* include(
  p: BallPolynomial,
  nodes: Nodes,
  values: readonly Value[],
): Work<{ clusters: Cluster[]; worstCrowding: number }> {
  const all = values.map((_, i) => i);
  const bound = squareOf(p.rootExponent);
  // Where nodes and coefficients are their own mirror images, a node's correction and disc mirror those of its twin.
  const twins = p.isReal ? nodes.twins : undefined;
  const corrections: Value[] = [];
  const sizes: Wide[] = [];
  for (let i = 0; i < nodes.count; i++) {
    const twin = twins?.[i] ?? -1;
    const found = twin >= 0 ? corrections[twin] : correctionOf(p, nodes, i, values[i]);
    if (found === undefined) return { clusters: [{ box: bound, nodes: all }], worstCrowding: Infinity };
    corrections.push(found);
    sizes.push(twin >= 0 ? sizes[twin] : above(plus(modulus(found.value), found.error), 2));
    if (i % 16 === 0) yield;
  }
  const doubles = Float64Array.from(sizes, ({ re, exponent }) => scaled(re, exponent) + NEAR_UNDERFLOW);
  const terms = new Float64Array(nodes.count);
  const boxes: Box[] = [];
  let worstCrowding = 0;
  for (let i = 0; i < nodes.count; i++) {
    if (twins && twins[i] >= 0) {
      boxes.push({ re: boxes[twins[i]].re, im: mirrored(boxes[twins[i]].im) });
      continue;
    }
    const tau = sumAbove(crowding(nodes, i, sizes, doubles, terms));
    const { value, error } = corrections[i];
    worstCrowding = Math.max(worstCrowding, tau);
    boxes.push(
      tau < 0.5
        ? boxAround(nodes.points[i], value, above(plus(error, stretched(sizes[i], tau / (1 - tau))), 3))
        : boxAround(nodes.points[i], ZERO, above(stretched(sizes[i], leastReach(terms)), 2)),
    );
    yield;
  }
  const clusters = groupsOf(all, (i) => boxes[i]).map(({ box, members }) => ({
    box: members.length > 1 ? intersection(box, bound) : box,
    nodes: members,
  }));
  return { clusters, worstCrowding };
}

/**
 * If the roots mirror in an axis, and the mirror image of a box with one root meets no other box, then that root is
 * its own image. So it lies on the axis.
 */
export function onAxes(p: BallPolynomial, clusters: readonly Cluster[]): Cluster[] {
  const parts: (keyof Box)[] = p.isEven ? ["im", "re"] : p.isReal ? ["im"] : [];
  return clusters.map((cluster) => {
    if (cluster.nodes.length > 1) return cluster;
    for (const part of parts) {
      if (!sidesMeet(cluster.box[part], AXIS)) continue;
      const both = { ...cluster.box, [part]: symmetric(cluster.box[part]) };
      if (clusters.every((other) => other === cluster || !meet(other.box, both)))
        return { box: { ...cluster.box, [part]: AXIS }, nodes: cluster.nodes };
    }
    return cluster;
  });
}
