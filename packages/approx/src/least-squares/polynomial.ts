// The least-squares polynomial: solved in Chebyshev's basis, and written in powers of the distance from the centre.

import { type Points, piecewiseOn, requirePoints } from "../data/points.ts";
import type { PiecewisePolynomial } from "../model/piecewise.ts";
import { chebyshevToPowers } from "../model/powers.ts";
import { type Basis, frameOf, nestedFits, solveDesign, writeChebyshev } from "./design.ts";

const MAX_CHOSEN_DEGREE = 12;

function chebyshevBasis(points: Points, degree: number): Basis {
  const { origin, radius } = frameOf(points);
  return (x, row) => writeChebyshev((x - origin) / radius, degree, row);
}

/** The lowest degree whose leave-one-out sum of squares is within a tenth of the best. */
export function chooseDegree(points: Points): number {
  if (points.x.length <= 3) return 1;
  const most = Math.min(MAX_CHOSEN_DEGREE, points.x.length - 2);
  const errors = nestedFits(points, most + 1, chebyshevBasis(points, most)).map(
    (fit) => fit.predictionSquares,
  );
  const best = Math.min(...errors);
  return errors.findIndex((error) => error <= 1.1 * best);
}

export function leastSquaresPolynomial(points: Points, degree: number): PiecewisePolynomial {
  const { x } = points;
  requirePoints(x.length, degree + 1, `a polynomial of degree ${degree}`);
  const { origin, radius } = frameOf(points);
  const series = solveDesign(points, degree + 1, chebyshevBasis(points, degree));
  const coefficients = chebyshevToPowers(series, radius);
  return piecewiseOn(points, { breaks: [x[0], x[x.length - 1]], origins: [origin], coefficients });
}
