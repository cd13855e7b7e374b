import type { Interval } from "@tightbound/interval";
import {
  finiteList,
  printAs,
  refuse,
  requireFinite,
  requireList,
  requireObject,
  requirePositive,
} from "@tightbound/interval/internal";
import {
  type Bounds,
  type BoundsLike,
  type CurveParts,
  describeDomain,
  isDefinedAt,
  readCurveParts,
  readDomain,
  type WithDomain,
} from "./domain.ts";
import { headerOf, type ModelHeader } from "./json-header.ts";
import { differentiated, horner, integrated } from "./powers.ts";
import { coordinateOf, type DateLike, readTimeScales, type TimeScales } from "./time-scale.ts";

/** A `Float64Array` among these is kept, not copied, and must not be changed afterwards. */
export interface TrigonometricParts extends CurveParts {
  readonly period: number;
  /** The series is in t = x − origin. */
  readonly origin: number;
  /** The coefficients of t⁰, t¹ and so on. */
  readonly trend: ArrayLike<number>;
  /** The coefficients of cos(2πkt/period) for k = 1, 2, …, and as many of the sines. */
  readonly cosines: ArrayLike<number>;
  readonly sines: ArrayLike<number>;
  readonly domain: Bounds;
}

/** A polynomial trend plus the harmonics of one period. Its methods work in ordinary floating point. */
export class TrigonometricSeries {
  readonly kind = "trigonometric-series";
  readonly variable: string;
  readonly extrapolate: boolean;
  readonly times?: TimeScales;
  readonly domain: Interval;
  readonly period: number;
  readonly origin: number;
  readonly trend: Float64Array;
  readonly cosines: Float64Array;
  readonly sines: Float64Array;

  constructor(parts: TrigonometricParts | WithDomain<TrigonometricParts, BoundsLike>) {
    requireObject("a trigonometric series", parts);
    ({ variable: this.variable, extrapolate: this.extrapolate } = readCurveParts(parts));
    this.domain = readDomain("domain", parts.domain);
    this.period = requirePositive("period", parts.period);
    this.origin = requireFinite("origin", parts.origin);
    this.trend = finiteList("trend", parts.trend);
    if (this.trend.length === 0) refuse("trend", "at least 1 number", 0);
    this.cosines = finiteList("cosines", parts.cosines);
    this.sines = finiteList("sines", parts.sines, this.cosines.length);
    this.times = readTimeScales(parts.times);
    printAs(this, summaryOf);
  }

  /** The value, or NaN where the model is undefined. */
  evaluate(place: number | DateLike): number {
    const x = coordinateOf(place, this.times, this.variable);
    if (!isDefinedAt(x, this.domain, this.extrapolate)) return NaN;
    const t = x - this.origin;
    let value = horner(this.trend, t);
    for (let at = 0; at < this.cosines.length; at++) {
      const angle = (2 * (at + 1) * Math.PI * t) / this.period;
      value = value + this.cosines[at] * Math.cos(angle) + this.sines[at] * Math.sin(angle);
    }
    return value;
  }

  /** `evaluate` for many points. */
  evaluateMany(xs: ArrayLike<number | DateLike>): Float64Array {
    requireList("x", xs);
    return Float64Array.from(xs, (x) => this.evaluate(x));
  }

  derivative(): TrigonometricSeries {
    return new TrigonometricSeries({
      ...this,
      trend: differentiated(this.trend),
      cosines: this.sines.map((sine, at) => sine * this.#rate(at)),
      sines: this.cosines.map((cosine, at) => -cosine * this.#rate(at)),
    });
  }

  /** The integral from the start of the domain to x. */
  antiderivative(): TrigonometricSeries {
    const primitive = new TrigonometricSeries({
      ...this,
      trend: integrated(this.trend),
      cosines: this.sines.map((sine, at) => -sine / this.#rate(at)),
      sines: this.cosines.map((cosine, at) => cosine / this.#rate(at)),
    });
    primitive.trend[0] = -primitive.evaluate(this.domain.lo);
    return primitive;
  }

  /** The integral from one point to another, by default over the domain. NaN if either is outside it. */
  integral(from: number | DateLike = this.domain.lo, to: number | DateLike = this.domain.hi): number {
    const primitive = this.antiderivative();
    return primitive.evaluate(to) - primitive.evaluate(from);
  }

  /** What `modelFromJSON` reads. */
  toJSON(): ModelHeader<"trigonometric-series"> & TrigonometricParts {
    return {
      ...headerOf(this.kind),
      variable: this.variable,
      extrapolate: this.extrapolate,
      ...(this.times && { times: this.times }),
      domain: { lo: this.domain.lo, hi: this.domain.hi },
      period: this.period,
      origin: this.origin,
      trend: Array.from(this.trend),
      cosines: Array.from(this.cosines),
      sines: Array.from(this.sines),
    };
  }

  #rate(index: number): number {
    return (2 * (index + 1) * Math.PI) / this.period;
  }
}

function summaryOf({ period, cosines, trend, variable, domain, extrapolate }: TrigonometricSeries): string {
  const size = `period ${period}, harmonics to ${cosines.length}, trend of degree ${trend.length - 1}`;
  return `TrigonometricSeries(${size}, ${describeDomain(variable, domain, extrapolate)})`;
}
