// The choice of a method by how well it predicts points that it was not shown.

import { largestMagnitude, type Points, selectPoints } from "../data/points.ts";
import { DataError } from "../errors.ts";
import { chooseShape } from "../least-squares/series-search.ts";
import { build, type PointsMethod, rounded } from "./methods.ts";

/** From the shortest formula to the one that trusts each measurement most. */
const CANDIDATES: readonly PointsMethod[] = ["polynomial", "trig", "smooth", "pchip", "spline", "linear"];
/** A prime, so that few periods keep step with the folds. */
const FOLDS = 7;
/** No further fold is tried once this many points have been predicted. */
const ENOUGH_PREDICTIONS = 1000;
/** An earlier candidate wins unless a later one is better by more than this factor. */
const PREFERENCE = 1.05;
const LEAST_POINTS = 5;
const LEAST_CYCLES = 1.9;

/** How well a method that "auto" tried predicts points that it did not see. */
export interface MethodScore {
  readonly method: PointsMethod;
  /** The weighted root mean square of the errors at the points held out. */
  readonly error: number;
}

export interface Choice {
  readonly method: PointsMethod;
  readonly reason: string;
  readonly scores: readonly MethodScore[];
}

/** Everything is chosen anew in each fold, the degree and the period too. The ends are never held out. */
function predictionError(points: Points, method: PointsMethod): number {
  const last = points.x.length - 1;
  const unit = largestMagnitude(points.y) || 1;
  let [squares, totalWeight, predicted] = [0, 0, 0];
  for (let fold = 0; fold < Math.min(FOLDS, last - 1) && predicted < ENOUGH_PREDICTIONS; fold++) {
    const isHeldOut = (at: number): boolean => at > 0 && at < last && (at - 1) % FOLDS === fold;
    const { x, y, weights } = selectPoints(points, isHeldOut);
    const { model } = build(
      selectPoints(points, (at) => !isHeldOut(at)),
      method,
    );
    for (const [at, value] of model.evaluateMany(x).entries()) {
      const [weight, error] = [weights?.[at] ?? 1, (y[at] - value) / unit];
      squares += weight * error * error;
      totalWeight += weight;
    }
    predicted += x.length;
  }
  return unit * Math.sqrt(squares / totalWeight);
}

/** A series that never repeats would claim a period that the data do not show. */
function showsPeriod(points: Points): boolean {
  return LEAST_CYCLES * chooseShape(points, {}).period <= points.x[points.x.length - 1] - points.x[0];
}

function scoresOf(points: Points): MethodScore[] {
  return CANDIDATES.flatMap((method) => {
    try {
      if (method === "trig" && !showsPeriod(points)) return [];
      const error = predictionError(points, method);
      return Number.isFinite(error) ? [{ method, error }] : [];
    } catch (error) {
      // Too few points for this method, or numbers out of its range: the others still compete.
      if (error instanceof DataError) return [];
      throw error;
    }
  });
}

export function chooseMethod(points: Points): Choice {
  const scores = points.x.length < LEAST_POINTS ? [] : scoresOf(points);
  if (scores.length === 0) {
    const reason = `Cross-validation needs ${LEAST_POINTS} points with different x, so the points are simply joined.`;
    return { method: "linear", reason, scores };
  }
  const ranked = scores.toSorted((a, b) => a.error - b.error);
  const acceptable = PREFERENCE * ranked[0].error + 1e-13 * largestMagnitude(points.y);
  const { method } = scores.find(({ error }) => error <= acceptable) ?? ranked[0];
  const verdict =
    method === ranked[0].method
      ? "it best predicts points that were held out"
      : `it is simpler than ${ranked[0].method} and predicts points that were held out about as well`;
  const errors = ranked.map((score) => `${score.method} ${rounded(score.error, 3)}`).join(", ");
  return {
    method,
    reason: `Cross-validation chose ${method}: ${verdict}. RMS errors: ${errors}.`,
    scores: ranked,
  };
}
