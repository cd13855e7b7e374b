// Coefficients that are intervals. The roots of their centres are found first, and then how far a choice moves them.

import { sumAbove } from "@tightbound/interval/internal";
import { BallPolynomial } from "./balls.ts";
import { AXIS, intersection, meet, sideOfDoubles } from "./boxes.ts";
import { Factor, FIRST_PRECISION, isTight } from "./factor.ts";
import { type Cluster, include, onAxes } from "./inclusion.ts";
import { coverPseudozeros } from "./pseudozeros.ts";
import { approximate, plus, pointOf, ratio, scaled, wide, ZERO } from "./wide.ts";
import type { Work } from "./work.ts";

/** A node is good enough when the value there is this share of what the intervals add. */
const NEGLIGIBLE = 1e-9;
/** Discs are within about this share of the least possible if no crowding is above it. */
const SLIGHT_CROWDING = 1 / 64;
const BISECTIONS = 56;

/** The sign that all choices have at the real point near x, or 0 if they may differ; and that point. */
function* signNear(p: BallPolynomial, x: number, precision: number): Work<[sign: number, at: number]> {
  if (x === 0) return [0, 0];
  const z = pointOf(wide(x));
  const near = approximate(z);
  const { value, error } = yield* p.evaluate(z, precision);
  const isClear = value !== ZERO && sumAbove(ratio(plus(error, p.spreadAt(near)), value), 32) < 1;
  return [isClear ? Math.sign(value.re) : 0, scaled(near.re, near.exponent)];
}

/**
 * Every choice has one simple root in the box, which is real. So it changes sign just there, and a point at which all
 * choices have the sign that they have at an end of the box lies on that end's side of all their roots.
 */
function* narrowReal(p: BallPolynomial, cluster: Cluster, precision: number): Work<Cluster> {
  const { re, im } = cluster.box;
  const ends = [re.below, re.above];
  for (const which of [0, 1]) {
    let inside = ends[1 - which];
    const [outerSign] = yield* signNear(p, ends[which], precision);
    for (let step = 0; step < BISECTIONS && outerSign !== 0; step++) {
      const [sign, middle] = yield* signNear(p, ends[which] / 2 + inside / 2, precision);
      if (middle === inside || middle === ends[which]) break;
      if (sign === outerSign) ends[which] = middle;
      else inside = middle;
      yield;
    }
  }
  return {
    box: intersection(cluster.box, { re: sideOfDoubles(ends[0], ends[1]), im }),
    nodes: cluster.nodes,
  };
}

/** Sets the clusters of a factor to ones that hold for every choice of its coefficients. */
export function* encloseFamily(factor: Factor, bits: number, maxPrecision: number): Work {
  const p = factor.polynomial;
  const centre = new Factor(new BallPolynomial(p.centres, [], p.isReal), 1);
  const { nodes, values } = centre;
  const isGood = (i: number): boolean => {
    const spread = p.spreadAt(nodes.approximations[i]);
    return ratio(values[i].value, spread) + ratio(values[i].error, spread) <= NEGLIGIBLE;
  };
  let precision = FIRST_PRECISION;
  for (; ; precision *= 2) {
    yield* centre.refine(precision);
    for (const { box, nodes: members } of centre.clusters) {
      if (!(members.length === 1 && isTight(box, bits)) && !members.every(isGood))
        centre.open.push(...members);
      yield;
    }
    if (centre.open.length === 0 || 2 * precision > maxPrecision) break;
  }

  const { clusters: discs, worstCrowding } = yield* include(p, nodes, values);
  factor.clusters = onAxes(p, discs);
  factor.open = [];
  const cover = worstCrowding > SLIGHT_CROWDING ? yield* coverPseudozeros(p, centre.clusters) : undefined;
  if (cover && cover.length >= discs.length) {
    const narrowed = cover.map(({ box, nodes: members }) => {
      const around = discs.filter((disc) => meet(disc.box, box));
      return { box: around.length === 1 ? intersection(box, around[0].box) : box, nodes: members };
    });
    factor.clusters = onAxes(p, narrowed);
  }

  const final: Cluster[] = [];
  for (const cluster of factor.clusters) {
    const { re, im } = cluster.box;
    // The argument of `narrowReal` is made for the box in doubles, which must hold no other root either.
    const isAlone = (): boolean => {
      const rounded = { re: sideOfDoubles(re.below, re.above), im };
      return factor.clusters.every((other) => other === cluster || !meet(other.box, rounded));
    };
    const isNarrowable = im === AXIS && Number.isFinite(re.above - re.below) && isAlone();
    final.push(isNarrowable ? yield* narrowReal(p, cluster, 2 * precision) : cluster);
  }
  factor.clusters = final;
}
