// The cubic smoothing spline, which minimises Σ wᵢ(yᵢ − f(xᵢ))² + λ∫f″², in linear time.
//
// It is the expected path of a line plus twice integrated white noise of intensity 1/λ, observed with variances 1/wᵢ
// (Wahba). A Kalman filter on the state (f, f′) and a backward pass give it with each point's leverage. Unlike the
// banded normal equations, whose condition grows as n⁴, this never divides by a gap between two x.

/** The line is free, so the filter also runs on the functions 1 and x, which are then projected out. */
const SERIES = 3;

export interface SmoothingPass {
  /** Σ wᵢ·residualᵢ². */
  readonly squares: number;
  /** n less the trace of the smoothing matrix: the degrees of freedom that are left to the residuals. */
  readonly freedom: number;
}

/** For x that runs from 0 to 1, and y and weights of size about 1. */
export class Smoother {
  /** Of the last pass: y − f and f″ at each x. */
  readonly residuals: Float64Array;
  readonly curvatures: Float64Array;
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #weights: Float64Array;
  /** At each x: the error of each series' forecast, its variance, and the gains of f and f′. */
  readonly #surprises: Float64Array;
  readonly #variances: Float64Array;
  readonly #gains: Float64Array;

  constructor(x: Float64Array, y: Float64Array, weights: Float64Array) {
    [this.#x, this.#y, this.#weights] = [x, y, weights];
    this.residuals = new Float64Array(x.length);
    this.curvatures = new Float64Array(x.length);
    this.#surprises = new Float64Array(SERIES * x.length);
    this.#variances = new Float64Array(x.length);
    this.#gains = new Float64Array(2 * x.length);
  }

  run(lambda: number): SmoothingPass {
    this.#filter(1 / lambda);
    return this.#smooth(1 / lambda);
  }

  #filter(intensity: number): void {
    const [x, surprises, gains] = [this.#x, this.#surprises, this.#gains];
    const [levels, slopes, seen] = [0, 1, 2].map(() => new Float64Array(SERIES));
    // Any start will do, as the line absorbs it. One step's worth of noise avoids cancellation at the first point.
    const step = 1 / x.length;
    let [pLevel, pMixed, pSlope] = [intensity * step * step * step, 0, intensity * step];
    seen[1] = 1;
    for (let at = 0; at < x.length; at++) {
      const h = at + 1 < x.length ? x[at + 1] - x[at] : 0;
      const noise = 1 / this.#weights[at];
      const variance = pLevel + noise;
      const slopeGain = pMixed / variance;
      const levelGain = pLevel / variance + h * slopeGain;
      seen[0] = this.#y[at];
      seen[2] = x[at];
      for (let k = 0; k < SERIES; k++) {
        const surprise = seen[k] - levels[k];
        surprises[SERIES * at + k] = surprise;
        levels[k] += h * slopes[k] + levelGain * surprise;
        slopes[k] += slopeGain * surprise;
      }
      this.#variances[at] = variance;
      gains[2 * at] = levelGain;
      gains[2 * at + 1] = slopeGain;
      const kept = noise / variance;
      pSlope -= pMixed * slopeGain;
      pLevel = pLevel * kept + h * (2 * pMixed * kept + h * (pSlope + (intensity * h) / 3));
      pMixed = pMixed * kept + h * (pSlope + (intensity * h) / 2);
      pSlope += intensity * h;
    }
  }

  /** The generalised least-squares line, with the series x made orthogonal to the series 1 by `shear`. */
  #line(): { shear: number; levelNorm: number; slopeNorm: number; level: number; slope: number } {
    const [v, variances] = [this.#surprises, this.#variances];
    let [levelNorm, mixed, level, slopeNorm, slope] = [0, 0, 0, 0, 0];
    for (let at = 0; at < variances.length; at++) {
      const one = v[SERIES * at + 1] / variances[at];
      levelNorm += one * v[SERIES * at + 1];
      mixed += one * v[SERIES * at + 2];
      level += one * v[SERIES * at];
    }
    const shear = mixed / levelNorm;
    for (let at = 0; at < variances.length; at++) {
      const tilt = v[SERIES * at + 2] - shear * v[SERIES * at + 1];
      slopeNorm += (tilt * tilt) / variances[at];
      slope += (tilt * v[SERIES * at]) / variances[at];
    }
    return { shear, levelNorm, slopeNorm, level: level / levelNorm, slope: slope / slopeNorm };
  }

  /** With Σ the covariance of y: `solved` is Σ⁻¹ times each series, and `diagonal` the diagonal of Σ⁻¹. */
  #smooth(intensity: number): SmoothingPass {
    const [x, surprises, gains] = [this.#x, this.#surprises, this.#gains];
    const { shear, levelNorm, slopeNorm, level, slope } = this.#line();
    const [sums, moments, solved] = [0, 1, 2].map(() => new Float64Array(SERIES));
    let [nLevel, nMixed, nSlope, squares, freedom] = [0, 0, 0, 0, 0];
    for (let at = x.length - 1; at >= 0; at--) {
      const h = at + 1 < x.length ? x[at + 1] - x[at] : 0;
      const levelGain = gains[2 * at];
      const slopeGain = gains[2 * at + 1];
      const precision = 1 / this.#variances[at];
      for (let k = 0; k < SERIES; k++) {
        solved[k] = surprises[SERIES * at + k] * precision - levelGain * sums[k] - slopeGain * moments[k];
        moments[k] += h * sums[k];
        sums[k] += solved[k];
      }
      const pullLevel = nLevel * levelGain + nMixed * slopeGain;
      const pullSlope = nMixed * levelGain + nSlope * slopeGain;
      const diagonal = precision + levelGain * pullLevel + slopeGain * pullSlope;
      nSlope += h * (2 * nMixed + h * nLevel);
      nMixed += h * (nLevel - pullLevel) - pullSlope;
      nLevel += diagonal - 2 * pullLevel;

      const weight = this.#weights[at];
      const tilt = solved[2] - shear * solved[1];
      const residual = (solved[0] - level * solved[1] - slope * tilt) / weight;
      this.residuals[at] = residual;
      this.curvatures[at] =
        intensity * (moments[0] - level * moments[1] - slope * (moments[2] - shear * moments[1]));
      squares += weight * residual * residual;
      freedom += (diagonal - (solved[1] * solved[1]) / levelNorm - (tilt * tilt) / slopeNorm) / weight;
    }
    return { squares, freedom };
  }
}
