// The roots of one factor, at rising precision.

import {
  compareDyadics,
  type Dyadic,
  negateDyadic,
  roundedSum,
  sizeOfDyadic,
  toDyadic,
} from "@tightbound/interval/internal";
import {
  closeIn,
  isLostInRounding,
  iterateInDoubles,
  secularCorrection,
  startingPoints,
  stepPrecisely,
} from "./aberth.ts";
import type { BallPolynomial, Value } from "./balls.ts";
import { AXIS, type Box, type Side, side, sidesMeet, squareOf } from "./boxes.ts";
import { DoublePolynomial } from "./doubles.ts";
import { type IntegerPolynomial, vanishesAt } from "./gaussian.ts";
import { type Cluster, include, onAxes, weierstrass } from "./inclusion.ts";
import { Nodes } from "./nodes.ts";
import { guessesBySubstitution } from "./substitution.ts";
import { conjugated, pointOf, ratio, shifted, type Wide, ZERO } from "./wide.ts";
import type { Work } from "./work.ts";

/** The precision that stands for doubles, with their compensated evaluation. */
export const FIRST_PRECISION = 64;
/** A node whose correction is above this share of it has far to go, and doubles can take it there. */
const FAR = 1e-9;
/** Fewer such nodes are cheap enough in BigInt. */
const MANY = 4;
const MAX_SECULAR_ROUNDS = 30;
/** A node whose correction is below this share of it gives a tight box as it stands, once that is known to the second share. */
const NEAR = 1e-11;
const RESOLVED = 1e-20;

/** Whether each part is known to this many bits: of itself, or of the whole number if the part may be 0. */
export function isTight({ re, im }: Box, bits: number): boolean {
  const [first, second] = [re, im].map((x) => (sidesMeet(x, AXIS) ? -Infinity : sizeOfDyadic(x.lo)));
  const isNarrow = ({ lo, hi }: Side, size: number): boolean =>
    sizeOfDyadic(roundedSum(hi, negateDyadic(lo), 8, "up")) <=
    (size > -Infinity ? size : Math.max(first, second)) - bits;
  return isNarrow(re, first) && isNarrow(im, second);
}

/** The double within a narrow side that an exact root would most likely be. */
function doubleWithin(x: Side): Dyadic | undefined {
  if (sidesMeet(x, AXIS)) return AXIS.lo;
  const middle = x.below / 2 + x.above / 2;
  if (!(x.below < middle && middle < x.above)) return undefined;
  const exact = toDyadic(middle);
  return compareDyadics(x.lo, exact) <= 0 && compareDyadics(exact, x.hi) <= 0 ? exact : undefined;
}

/** Narrows the box of one root to a point, if that root is a pair of doubles. */
function pinned(p: IntegerPolynomial, cluster: Cluster): Cluster {
  const re = cluster.nodes.length === 1 ? doubleWithin(cluster.box.re) : undefined;
  const im = re && doubleWithin(cluster.box.im);
  if (re === undefined || im === undefined) return cluster;
  const exponent = Math.min(re.exponent, im.exponent, 0);
  const [x, y] = [re, im].map((part) => shifted(part.mantissa, part.exponent - exponent));
  if (!vanishesAt(p, { re: x, im: y, exponent })) return cluster;
  return { box: { re: side(re, re), im: side(im, im) }, nodes: cluster.nodes };
}

export class Factor {
  /** It may be replaced by a narrower one of the same degree. */
  polynomial: BallPolynomial;
  /** Its coefficients, if they are exact. It then has no multiple root, and if it is not real, no real root. */
  readonly exact: IntegerPolynomial | undefined;
  /** How often each of its roots counts. */
  readonly power: number;
  readonly nodes: Nodes;
  /** Of the centres' polynomial at the nodes. */
  readonly values: Value[] = [];
  /** They are true at every moment. */
  clusters: readonly Cluster[];
  /** The nodes that the next precision is to improve. */
  open: number[];
  #evaluated: BallPolynomial | undefined;
  /** Whether the nodes came from a substitution, and no precision has yet shown how good they are. */
  #hasUnjudgedGuesses = false;

  constructor(polynomial: BallPolynomial, power: number, exact?: IntegerPolynomial) {
    this.polynomial = polynomial;
    this.power = power;
    this.exact = exact;
    this.nodes = new Nodes(startingPoints(polynomial));
    this.open = this.nodes.points.map((_, i) => i);
    this.clusters = [{ box: squareOf(polynomial.rootExponent), nodes: this.open }];
  }

  /** Improves the open nodes as far as this precision can, and encloses the roots anew. */
  *refine(precision: number): Work {
    const { polynomial: p, nodes, exact, values } = this;
    if (this.open.length === 0) return;
    if (this.#evaluated === undefined) yield* this.#start();
    else if (this.#evaluated !== p) yield* this.#evaluate([...values.keys()], precision);
    this.#evaluated = p;
    if (precision > FIRST_PRECISION && !(this.#hasUnjudgedGuesses && (yield* this.#judge(precision)))) {
      yield* this.#closeIn(precision);
      yield* this.#approach(precision);
      yield* this.#converge(precision);
    }
    const { clusters } = yield* include(p, nodes, values);
    const found: Cluster[] = [];
    for (const cluster of onAxes(p, clusters)) {
      found.push(exact ? pinned(exact, cluster) : cluster);
      yield;
    }
    this.clusters = found;
    this.open = [];
  }

  *#start(): Work {
    const { polynomial: p, nodes, values } = this;
    const doubles = DoublePolynomial.of(p);
    const guesses = yield* guessesBySubstitution(p, doubles !== undefined);
    this.#hasUnjudgedGuesses = guesses !== undefined;
    // Each node stays exactly a pair of doubles, as their evaluation needs.
    if (guesses) {
      for (const [i, guess] of guesses.entries()) if (guess !== ZERO) nodes.set(i, pointOf(guess));
    } else if (doubles && nodes.areDoubles) yield* iterateInDoubles(nodes, this.open, doubles.correction);
    if (p.isReal) nodes.mirror();
    for (const i of this.open) {
      const twin = nodes.twins?.[i] ?? -1;
      if (twin >= 0) values[i] = { value: conjugated(values[twin].value), error: values[twin].error };
      else if (doubles && !Number.isNaN(nodes.xs[i])) values[i] = doubles.evaluate(nodes.xs[i], nodes.ys[i]);
      else values[i] = yield* p.evaluate(nodes.points[i], FIRST_PRECISION);
      yield;
    }
  }

  *#evaluate(chosen: readonly number[], precision: number): Work {
    for (const i of chosen) {
      this.values[i] = yield* this.polynomial.evaluate(this.nodes.points[i], precision);
      yield;
    }
  }

  /** Whether the guesses may stay where they are. Good ones lack only precise values, which cost far less than steps. */
  *#judge(precision: number): Work<boolean> {
    const { polynomial: p, nodes, values } = this;
    this.#hasUnjudgedGuesses = false;
    let isResolved = true;
    for (const i of this.open) {
      yield* this.#evaluate([i], precision);
      const found = weierstrass(p, nodes, i, values[i]);
      if (found === undefined) return false;
      if (!isLostInRounding(values[i]) && ratio(found.value, nodes.approximations[i]) > NEAR) return false;
      isResolved &&= ratio(found.error, nodes.approximations[i]) < RESOLVED;
    }
    this.#hasUnjudgedGuesses = !isResolved;
    return true;
  }

  *#closeIn(precision: number): Work {
    const open = new Set(this.open);
    for (const { nodes: cluster } of this.clusters)
      if (cluster.length > 1 && open.has(cluster[0]))
        yield* closeIn(this.polynomial, this.nodes, cluster, precision);
  }

  /** Brings nodes that are far from their roots near, by iterating on the secular form in doubles. */
  *#approach(precision: number): Work {
    const { polynomial: p, nodes, values } = this;
    let far = this.open;
    for (let round = 0; round < MAX_SECULAR_ROUNDS && nodes.areDoubles; round++) {
      const corrections: Wide[] = [];
      let unsure = 0;
      for (const i of values.keys()) {
        const found = weierstrass(p, nodes, i, values[i]);
        if (found === undefined) return;
        corrections.push(found.value);
        if (ratio(found.value, nodes.approximations[i]) + ratio(found.error, nodes.approximations[i]) > FAR)
          unsure++;
        yield;
      }
      if (unsure < MANY) return;
      if (round > 0) {
        far = this.open.filter(
          (i) => !isLostInRounding(values[i]) && ratio(corrections[i], nodes.approximations[i]) > FAR,
        );
        if (far.length < MANY) return;
        yield* iterateInDoubles(nodes, far, secularCorrection(nodes, corrections));
      }
      yield* this.#evaluate(far, precision);
    }
  }

  /** Near a cluster of m roots a sweep gains about 3/m bits, of the precision/m that can be had. */
  *#converge(precision: number): Work {
    let moving = this.open;
    for (let sweep = 0; sweep < precision && moving.length > 0; sweep++) {
      const next: number[] = [];
      for (const i of moving) {
        const value = yield* stepPrecisely(this.polynomial, this.nodes, i, precision);
        if (value) this.values[i] = value;
        else next.push(i);
        yield;
      }
      moving = next;
    }
    yield* this.#evaluate(moving, precision);
  }
}
