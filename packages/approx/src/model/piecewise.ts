import { Accumulator, type Interval } from "@tightbound/interval";
import { finiteList, printAs, refuse, requireList, requireObject } from "@tightbound/interval/internal";
import { isMostlyAscending, replaceByBands } from "./batches.ts";
import { findPiece, findPieceFrom, pieceFinder, readBreaks } from "./breaks.ts";
import {
  type Bounds,
  type BoundsLike,
  type CurveParts,
  describeDomain,
  isDefinedAt,
  readCurveParts,
  readDomain,
  spanOf,
  type WithDomain,
} from "./domain.ts";
import { headerOf, type ModelHeader } from "./json-header.ts";
import { differentiated, horner, integrated } from "./powers.ts";
import { coordinateOf, coordinatesOf, type DateLike, readTimeScales, type TimeScales } from "./time-scale.ts";

/** Fewer pieces than this stay in the cache, and fewer points cannot share what they load. */
const LARGE = 32_768;

/** A `Float64Array` among these is kept, not copied, and must not be changed afterwards. */
export interface PiecewiseParts extends CurveParts {
  /** The n + 1 ends of n pieces, ascending. An inner break belongs to the piece on its left. */
  readonly breaks: ArrayLike<number>;
  /** Equally many for each piece, one piece after another: those of (x − origin)⁰, (x − origin)¹ and so on. */
  readonly coefficients: ArrayLike<number>;
  /** One for each piece. Default: its left break. */
  readonly origins?: ArrayLike<number>;
  /** Default: from the first break to the last, taken both as doubles and as they are printed. */
  readonly domain?: Bounds;
}

/** A polynomial on each of some intervals. Its methods work in ordinary floating point; its formula encloses. */
export class PiecewisePolynomial {
  readonly kind = "piecewise-polynomial";
  readonly variable: string;
  readonly extrapolate: boolean;
  readonly times?: TimeScales;
  readonly domain: Interval;
  readonly pieces: number;
  readonly degree: number;
  readonly breaks: Float64Array;
  readonly origins: Float64Array;
  readonly coefficients: Float64Array;

  constructor(parts: PiecewiseParts | WithDomain<PiecewiseParts, BoundsLike>) {
    requireObject("a piecewise polynomial", parts);
    ({ variable: this.variable, extrapolate: this.extrapolate } = readCurveParts(parts));
    this.breaks = readBreaks("breaks", parts.breaks);
    this.pieces = this.breaks.length - 1;
    this.coefficients = finiteList("coefficients", parts.coefficients);
    this.degree = this.coefficients.length / this.pieces - 1;
    if (!Number.isInteger(this.degree) || this.degree < 0)
      refuse(
        "the number of coefficients",
        `a multiple of the ${this.pieces} pieces`,
        this.coefficients.length,
      );
    this.origins =
      parts.origins === undefined
        ? this.breaks.subarray(0, -1)
        : finiteList("origins", parts.origins, this.pieces);
    this.domain = readDomain("domain", parts.domain ?? spanOf(this.breaks));
    this.times = readTimeScales(parts.times);
    printAs(this, summaryOf);
  }

  /** The value, or NaN where the model is undefined. */
  evaluate(place: number | DateLike): number {
    const x = coordinateOf(place, this.times, this.variable);
    if (!isDefinedAt(x, this.domain, this.extrapolate)) return NaN;
    const piece = findPiece(this.breaks, x);
    return horner(this.coefficients, x - this.origins[piece], piece * (this.degree + 1), this.degree + 1);
  }

  /** `evaluate` for many points, in any order. */
  evaluateMany(xs: ArrayLike<number | DateLike>): Float64Array {
    requireList("x", xs);
    const { breaks, pieces } = this;
    const values = coordinatesOf(xs, this.times, this.variable);
    if (values.length * 8 <= pieces) this.#replace(values, (x) => findPiece(breaks, x));
    else if (isMostlyAscending(values)) this.#replaceInOrder(values);
    else {
      const find = pieceFinder(breaks);
      if (Math.min(pieces, values.length) < LARGE) this.#replace(values, find);
      else replaceByBands(values, breaks[0], breaks[pieces], (points) => this.#replace(points, find));
    }
    return values;
  }

  /** The derivative of each piece. At a break it is the one from the left. */
  derivative(): PiecewisePolynomial {
    return new PiecewisePolynomial({
      ...this,
      coefficients: differentiated(this.coefficients, this.degree + 1),
    });
  }

  /** The integral from the first break to x. */
  antiderivative(): PiecewisePolynomial {
    const count = this.degree + 2;
    const coefficients = integrated(this.coefficients, this.degree + 1);
    let total = 0;
    for (let piece = 0; piece < this.pieces; piece++) {
      const [origin, start] = [this.origins[piece], piece * count];
      coefficients[start] = total - horner(coefficients, this.breaks[piece] - origin, start, count);
      total = horner(coefficients, this.breaks[piece + 1] - origin, start, count);
    }
    return new PiecewisePolynomial({ ...this, coefficients });
  }

  /** The integral from one point to another, by default over all pieces. NaN if either is outside the domain. */
  integral(
    start: number | DateLike = this.breaks[0],
    end: number | DateLike = this.breaks[this.pieces],
  ): number {
    const [from, to] = [start, end].map((x) => coordinateOf(x, this.times, this.variable));
    if (![from, to].every((x) => isDefinedAt(x, this.domain, this.extrapolate))) return NaN;
    if (from > to) return -this.integral(to, from);
    const [first, last, count] = [findPiece(this.breaks, from), findPiece(this.breaks, to), this.degree + 1];
    const primitives = integrated(this.coefficients.subarray(first * count, (last + 1) * count), count);
    const total = new Accumulator();
    for (let piece = first; piece <= last; piece++) {
      const primitive = (x: number): number =>
        horner(primitives, x - this.origins[piece], (piece - first) * (count + 1), count + 1);
      total.add(primitive(piece === last ? to : this.breaks[piece + 1]));
      total.add(-primitive(piece === first ? from : this.breaks[piece]));
    }
    return total.round("nearest");
  }

  /** What `modelFromJSON` reads. */
  toJSON(): ModelHeader<"piecewise-polynomial"> & PiecewiseParts {
    const hasOwnOrigins = this.origins.some((origin, piece) => origin !== this.breaks[piece]);
    return {
      ...headerOf(this.kind),
      variable: this.variable,
      extrapolate: this.extrapolate,
      ...(this.times && { times: this.times }),
      domain: { lo: this.domain.lo, hi: this.domain.hi },
      breaks: Array.from(this.breaks),
      ...(hasOwnOrigins && { origins: Array.from(this.origins) }),
      coefficients: Array.from(this.coefficients),
    };
  }

  /** Each search starts from the last piece, so no index of the breaks is built. */
  #replaceInOrder(points: Float64Array): void {
    const { breaks, coefficients, origins, domain, extrapolate } = this;
    const count = this.degree + 1;
    for (let at = 0, piece = 0; at < points.length; at++) {
      const x = points[at];
      piece = findPieceFrom(breaks, x, piece);
      const value = horner(coefficients, x - origins[piece], piece * count, count);
      points[at] = isDefinedAt(x, domain, extrapolate) ? value : NaN;
    }
  }

  #replace(points: Float64Array, find: (x: number) => number): void {
    const { coefficients, origins, domain, extrapolate } = this;
    const count = this.degree + 1;
    for (let at = 0; at < points.length; at++) {
      const x = points[at];
      const piece = find(x);
      const value = horner(coefficients, x - origins[piece], piece * count, count);
      points[at] = isDefinedAt(x, domain, extrapolate) ? value : NaN;
    }
  }
}

function summaryOf({ pieces, degree, variable, domain, extrapolate }: PiecewisePolynomial): string {
  const size = `${pieces} ${pieces === 1 ? "piece" : "pieces"} of degree ${degree}`;
  return `PiecewisePolynomial(${size}, ${describeDomain(variable, domain, extrapolate)})`;
}
