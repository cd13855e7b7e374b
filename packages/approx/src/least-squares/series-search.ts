// The period, the number of harmonics and the trend's degree of a trigonometric series, where they are not given.

import { hashedFraction, MACHINE_EPSILON } from "@tightbound/interval/internal";
import { largestMagnitude, type Points, requirePoints, selectPoints } from "../data/points.ts";
import { frameOf, nestedFits, solveDesign } from "./design.ts";
import { nyquistFrequency, strongestFrequencies } from "./periodogram.ts";
import { leastSquaresPolynomial } from "./polynomial.ts";
import { leastSquaresSeries, type SeriesShape, seriesBasis, termsOf } from "./series.ts";

const MAX_CHOSEN_HARMONICS = 8;
const TREND_DEGREES = [0, 1, 2, 3];
/** Candidates are compared on about this many points at most. */
const SEARCH_POINTS = 3000;
/** Refining a period ends at a relative step that rounding would lose, or once the squares fall by less than this share. */
const LEAST_STEP = 0.9 * MACHINE_EPSILON;
const LEAST_GAIN = 1e-10;

interface Search {
  readonly points: Points;
  readonly given: Partial<SeriesShape>;
  readonly nyquist: number;
  /** 1 if the period is fitted too. */
  readonly extraTerms: number;
}

interface Candidate extends SeriesShape {
  /** The Bayesian information criterion: lower is better. */
  readonly score: number;
}

function best(candidates: readonly Candidate[]): Candidate {
  return candidates.reduce((leader, candidate) => (candidate.score < leader.score ? candidate : leader));
}

/** The best size for a period. A choice leaves a third of the points spare, as the criterion fails without them. */
function sized({ points, given, nyquist, extraTerms }: Search, period: number): Candidate {
  const { count } = points;
  const least = { period, harmonics: given.harmonics ?? 1, degree: given.degree ?? 0 };
  const candidates: Candidate[] = [{ ...least, score: Infinity }];
  const room = Math.max(Math.floor((2 * points.x.length) / 3) - extraTerms, termsOf(least));
  const visible = Math.max(Math.ceil(nyquist * period * 0.999) - 1, 1);
  for (const degree of given.degree === undefined ? TREND_DEGREES : [given.degree]) {
    const fitting = Math.floor((room - degree - 1) / 2);
    if (fitting < least.harmonics) continue;
    const largest = {
      period,
      degree,
      harmonics: given.harmonics ?? Math.min(MAX_CHOSEN_HARMONICS, visible, fitting),
    };
    const fits = nestedFits(points, termsOf(largest), seriesBasis(points, largest));
    for (let harmonics = least.harmonics; harmonics <= largest.harmonics; harmonics++) {
      const terms = termsOf({ harmonics, degree });
      if (terms > fits.length) break;
      const score = count * Math.log(fits[terms - 1].squares) + terms * Math.log(Math.max(count, 20));
      candidates.push({ period, harmonics, degree, score });
    }
  }
  return best(candidates);
}

/** The fit at one period: its sum of squares, and the Gauss-Newton step from there, as a share of the frequency. */
function probe(points: Points, shape: SeriesShape): { squares: number; step: number } {
  const series = leastSquaresSeries(points, shape);
  const unit = largestMagnitude(points.y) || 1;
  const y = series.evaluateMany(points.x).map((value, at) => (points.y[at] - value) / unit);
  const squares = y.reduce(
    (total, residual, at) => total + (points.weights?.[at] ?? 1) * residual * residual,
    0,
  );
  const [terms, basis, { origin, radius }] = [termsOf(shape), seriesBasis(points, shape), frameOf(points)];
  const solution = solveDesign({ ...points, y }, terms + 1, (x, row) => {
    basis(x, row);
    let slope = 0;
    for (let k = 1, at = shape.degree + 1; k <= shape.harmonics; k++, at += 2) {
      slope += k * (series.sines[k - 1] * row[at] - series.cosines[k - 1] * row[at + 1]);
    }
    row[terms] = (slope / unit) * ((x - origin) / radius);
  });
  return { squares, step: (solution[terms] * shape.period) / (2 * Math.PI * radius) };
}

/** The nearby period with the least sum of squares, from two samples a cycle to twice the range. */
function refined(points: Points, start: SeriesShape, nyquist: number, steps: number): number {
  const span = 2 * frameOf(points).radius;
  let { period } = start;
  let { squares, step } = probe(points, start);
  for (let tried = 0; tried < steps && Math.abs(step) > LEAST_STEP; tried++) {
    // A step moves the phase over the whole range by a quarter of a cycle at most, and so stays on its peak.
    const reach = Math.min(period / (4 * span), 0.25);
    step = Math.max(-reach, Math.min(step, reach));
    const next = period / (1 + step);
    const trial =
      next * nyquist > 1 && next < 2 * span ? probe(points, { ...start, period: next }) : undefined;
    if (!trial || !(trial.squares < squares)) {
      step /= 4;
      continue;
    }
    const hasSettled = trial.squares > squares * (1 - LEAST_GAIN);
    period = next;
    ({ squares, step } = trial);
    if (hasSettled) break;
  }
  return period;
}

/** Points picked by a hash of their index: every k-th one could hide a period. */
function thinned(points: Points): Points {
  const share = SEARCH_POINTS / points.x.length;
  if (share >= 1) return points;
  return selectPoints(points, (at) => at === 0 || at === points.x.length - 1 || hashedFraction(at) < share);
}

/** Peaks of the spectrum under a low and a high trend: a curved trend hides a cycle, and a high one absorbs it. */
function roughShapes(points: Points, { given, nyquist }: Search): SeriesShape[] {
  const degrees =
    given.degree === undefined ? [0, 3].filter((d) => d === 0 || points.x.length > 12) : [given.degree];
  return degrees.flatMap((degree) => {
    const trend = leastSquaresPolynomial(points, degree).evaluateMany(points.x);
    const residuals = trend.map((value, at) => points.y[at] - value);
    const frequencies = strongestFrequencies(points, residuals, nyquist, 2);
    return frequencies.map((frequency) => ({ period: 1 / frequency, harmonics: 1, degree }));
  });
}

export function chooseShape(all: Points, given: Partial<SeriesShape>): SeriesShape {
  const [points, nyquist] = [thinned(all), nyquistFrequency(all)];
  const search = { points, given, nyquist, extraTerms: given.period === undefined ? 1 : 0 };
  if (given.period !== undefined) return sized(search, given.period);
  const least = termsOf({ harmonics: given.harmonics ?? 1, degree: given.degree ?? 0 });
  requirePoints(all.x.length, least + 2, "finding the period of this series");
  const settled = (shape: SeriesShape): Candidate => sized(search, refined(points, shape, nyquist, 12));
  const span = all.x[all.x.length - 1] - all.x[0];
  let shape = best([sized(search, span), ...roughShapes(all, search).map(settled)]);
  // The strongest peak may be a harmonic of the period, and a multiple of the period fits too, with more terms.
  for (let round = 0; round < 3; round++) {
    const { period } = shape;
    const others = [2, 3, 1 / 2, 1 / 3]
      .map((ratio) => ratio * period)
      .filter((other) => other <= span && other * nyquist > 1);
    shape = best([settled(shape), ...others.map((other) => settled(sized(search, other)))]);
    if (Math.abs(shape.period - period) < period / 4) break;
  }
  return { ...shape, period: refined(all, shape, nyquist, all === points ? 12 : 2) };
}
