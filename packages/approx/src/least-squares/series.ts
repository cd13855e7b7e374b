// The least-squares trigonometric series with a trend, when its period and size are known.

import { type Points, requirePoints, unlessOverflowed } from "../data/points.ts";
import { chebyshevToPowers } from "../model/powers.ts";
import { TrigonometricSeries } from "../model/trigonometric.ts";
import { type Basis, frameOf, solveDesign, writeChebyshev } from "./design.ts";

export interface SeriesShape {
  readonly period: number;
  readonly harmonics: number;
  /** Of the trend. */
  readonly degree: number;
}

export function termsOf({ harmonics, degree }: Omit<SeriesShape, "period">): number {
  return degree + 1 + 2 * harmonics;
}

/** The trend's functions, then the cosine and sine of each harmonic. */
export function seriesBasis(points: Points, { period, harmonics, degree }: SeriesShape): Basis {
  const { origin, radius } = frameOf(points);
  return (x, row) => {
    writeChebyshev((x - origin) / radius, degree, row);
    for (let k = 1; k <= harmonics; k++) {
      const angle = (2 * k * Math.PI * (x - origin)) / period;
      // At a multiple of π the exact value is 0. Left as rounding noise, it would be fitted like any function.
      const noise = 1e-15 * Math.abs(angle);
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      row[degree + 2 * k - 1] = Math.abs(cosine) < noise ? 0 : cosine;
      row[degree + 2 * k] = Math.abs(sine) < noise ? 0 : sine;
    }
  };
}

export function leastSquaresSeries(points: Points, shape: SeriesShape): TrigonometricSeries {
  const { period, harmonics, degree } = shape;
  const purpose = `a series of ${harmonics} harmonic${harmonics === 1 ? "" : "s"} and a trend of degree ${degree}`;
  requirePoints(points.x.length, termsOf(shape), purpose);
  const { origin, radius } = frameOf(points);
  return unlessOverflowed(() => {
    const solution = solveDesign(points, termsOf(shape), seriesBasis(points, shape));
    const waves = solution.subarray(degree + 1);
    return new TrigonometricSeries({
      period,
      origin,
      domain: points.domain,
      trend: chebyshevToPowers(solution.subarray(0, degree + 1), radius),
      cosines: waves.filter((_, at) => at % 2 === 0),
      sines: waves.filter((_, at) => at % 2 === 1),
    });
  });
}
