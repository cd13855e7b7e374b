// Guesses at the roots from a shifted or scaled variable, where the coefficients defeat doubles. No bound depends on them.

import { isLostInRounding, iterateInDoubles, startingPoints } from "./aberth.ts";
import { BallPolynomial } from "./balls.ts";
import { DoublePolynomial } from "./doubles.ts";
import { GAUSSIANS } from "./gaussian.ts";
import { Nodes } from "./nodes.ts";
import {
  approximate,
  inUnits,
  logSize,
  ONE,
  over,
  type Point,
  plus,
  pointOf,
  stretched,
  times,
  type Wide,
  wide,
  ZERO,
} from "./wide.ts";
import type { Work } from "./work.ts";

/** Below this degree, the iteration in BigInt is quick from any start. */
const LEAST_DEGREE = 24;
/** The mean of the roots is cut to this many bits. */
const CENTRE_BITS = 24;
/** The roots crowd around their mean if this precision cannot tell the value there from 0. */
const CROWDED_PRECISION = 48;
/** The shift keeps so many bits for each degree, which resolves roots as near to the centre as 1/64 of its size. */
const BITS_PER_DEGREE = 8;

/** Near the mean of the roots. Its last bit is set, so that it is hardly ever a root itself. */
function meanOfRoots({ approximations, degree }: BallPolynomial): Point | undefined {
  if (approximations[degree - 1] === ZERO) return undefined;
  const mean = stretched(over(approximations[degree - 1], approximations[degree]), -1 / degree);
  const { re, im, exponent } = inUnits(pointOf(mean), mean.exponent - CENTRE_BITS);
  return { re: re | 1n, im, exponent };
}

/** The coefficients of p(c·(1 + s)) in s. With the powers of c taken in first, Taylor's shift needs only sums. */
function* shiftedTo({ centres, degree, logSizes }: BallPolynomial, c: Point): Work<Wide[]> {
  const logCentre = logSize(approximate(c));
  const largest = logSizes.reduce((most, size, k) => Math.max(most, size + k * logCentre), -Infinity);
  const unit = Math.floor(largest) - BITS_PER_DEGREE * degree;
  const parts: [re: bigint[], im: bigint[]] = [[], []];
  let power = { re: 1n, im: 0n };
  for (const [k, a] of centres.entries()) {
    const term = inUnits({ ...GAUSSIANS.mul(power, a), exponent: a.exponent + k * c.exponent }, unit);
    parts[0].push(term.re);
    parts[1].push(term.im);
    power = GAUSSIANS.mul(c, power);
    yield;
  }
  for (const part of parts.filter((terms) => terms.some((term) => term !== 0n))) {
    for (let low = 0; low < degree; low++) {
      for (let k = degree - 1; k >= low; k--) part[k] += part[k + 1];
      yield;
    }
  }
  return parts[0].map((re, k) => approximate({ re, im: parts[1][k], exponent: unit }));
}

/** Guesses at the roots, in a variable that is scaled to make the first and last coefficients equally large. */
function* rootsInDoubles(coefficients: readonly Wide[]): Work<Wide[] | undefined> {
  const degree = coefficients.length - 1;
  if (coefficients[0] === ZERO || coefficients[degree] === ZERO) return undefined;
  const logScale = (logSize(coefficients[0]) - logSize(coefficients[degree])) / degree;
  const scale = wide(2 ** (logScale - Math.floor(logScale)), 0, Math.floor(logScale));
  const centres: Point[] = [];
  for (let k = 0, power = ONE; k <= degree; k++, power = times(power, scale))
    centres.push(pointOf(times(coefficients[k], power)));
  const balanced = new BallPolynomial(centres, [], false);
  const doubles = DoublePolynomial.of(balanced);
  const nodes = new Nodes(startingPoints(balanced));
  if (doubles === undefined || !nodes.areDoubles) return undefined;
  yield* iterateInDoubles(nodes, [...nodes.points.keys()], doubles.correction);
  return nodes.approximations.map((root) => times(root, scale));
}

/** Where the roots crowd around a centre far from 0, as those of a loan do around −1, only powers of x − c show them. */
function* rootsAroundMean(p: BallPolynomial): Work<Wide[] | undefined> {
  // The shift would cancel all the bits of coefficients that are only enclosed.
  const centre = p.radii.length === 0 ? meanOfRoots(p) : undefined;
  if (centre === undefined || !isLostInRounding(yield* p.evaluate(centre, CROWDED_PRECISION)))
    return undefined;
  const offsets = yield* rootsInDoubles(yield* shiftedTo(p, centre));
  return offsets?.map((s) => times(approximate(centre), plus(ONE, s)));
}

/** Guesses at all roots, if another variable serves doubles better than the given one. */
export function* guessesBySubstitution(p: BallPolynomial, fitsDoubles: boolean): Work<Wide[] | undefined> {
  if (p.degree < LEAST_DEGREE) return undefined;
  return (yield* rootsAroundMean(p)) ?? (fitsDoubles ? undefined : yield* rootsInDoubles(p.approximations));
}
