// A broken line below the graph of a function of one variable. A line above it is one below its opposite.

import { errorAbove, widenDown } from "@tightbound/interval/internal";

/** The doubt of a value that is not proved to be defined. */
const UNDEFINED = 3;
const NEAR_SHARE = 1e-6;

/** Enclosures of several functions on one box: for each, pairs for the value and two derivatives, and three doubts. */
export interface Jets {
  readonly ranges: Float64Array;
  readonly doubts: Uint8Array;
}

/** At or below v + d·t, where t is a difference of doubles that was rounded once. */
function heightBelow(v: number, d: number, t: number): number {
  if (t === 0) return v;
  const rise = d * t;
  return v + rise - errorAbove(Math.abs(v) + Math.abs(rise), 4);
}

export class Outline {
  /** At or below every value. */
  least = Infinity;
  /** The corners from left to right, three for each piece. A piece without a point has them at +∞. */
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private count = 0;
  /** It lies below `sign` times the function. */
  private readonly sign: number;

  constructor(pieceCount: number, sign: 1 | -1) {
    this.xs = new Float64Array(3 * pieceCount);
    this.ys = new Float64Array(3 * pieceCount);
    this.sign = sign;
  }

  clear(): void {
    this.count = 0;
    this.least = Infinity;
  }

  /** Goes on over [a, b], where the function has no point that matters. */
  addGap(a: number, b: number): void {
    this.add(a, Infinity, a, Infinity, b, Infinity);
  }

  /**
   * Goes on over [a, b], given the jets of function number `curve` at a, on the piece and at b.
   *
   * A concave function lies above its chord. Any other that is continuous lies above the line from a with its least
   * slope, and above the line to b with its greatest. If f″ ≤ q, it lies above the chord less q·(x − a)(b − x)/2,
   * whose tangents at the ends are such lines too. Each line is used on one side of any point in between.
   */
  addPiece(curve: number, a: number, b: number, atA: Jets, over: Jets, atB: Jets): void {
    const { sign } = this;
    const { ranges, doubts } = over;
    const lower = 6 * curve + (sign > 0 ? 0 : 1);
    const upper = 6 * curve + (sign > 0 ? 1 : 0);
    const floor = sign * ranges[lower];
    const ya = sign * atA.ranges[lower];
    const yb = sign * atB.ranges[lower];
    let middle = a;
    let y = NaN;
    if (doubts[3 * curve] === 0 && Number.isFinite(ya - yb)) {
      let fromA = sign * ranges[lower + 2];
      let toB = sign * ranges[upper + 2];
      const isSmooth = doubts[3 * curve + 1] === 0 && doubts[3 * curve + 2] !== UNDEFINED;
      const bend = isSmooth ? sign * ranges[upper + 4] : Infinity;
      const width = b - a;
      if (isSmooth && sign * ranges[lower + 4] >= 0) {
        fromA = Math.max(fromA, sign * atA.ranges[lower + 2]);
        toB = Math.min(toB, sign * atB.ranges[upper + 2]);
      } else if (bend > 0 && bend < Infinity && width > 0) {
        const chord = (yb - ya) / width;
        const turn = 0.5 * (bend * width);
        const spread = turn + errorAbove(Math.abs(chord) + turn, 8);
        fromA = Math.max(fromA, chord - spread);
        toB = Math.min(toB, chord + spread);
      }
      if (bend <= 0) y = ya;
      else {
        const crossing = toB === Infinity ? b : a + (ya - yb + toB * width) / (toB - fromA);
        if (crossing > a) middle = Math.min(crossing, b);
        y = Math.min(heightBelow(ya, fromA, middle - a), heightBelow(yb, toB, middle - b));
      }
    }
    if (Number.isFinite(y)) this.add(a, ya, middle, y, b, yb);
    else this.add(a, floor, a, floor, b, floor);
    this.least = Math.min(this.least, Number.isFinite(y) ? Math.max(floor, Math.min(ya, y, yb)) : floor);
  }

  /**
   * With the direction 1, a point left of which the outline is above `level`, or +∞ if it is everywhere.
   * With −1, the opposite of such a point on the right.
   */
  entry(level: number, direction: number): number {
    const { xs, ys, count } = this;
    const first = direction > 0 ? 0 : count - 1;
    for (let k = first; k >= 0 && k < count; k += direction) {
      if (ys[k] > level) continue;
      if (k === first) return direction * xs[k];
      const from = direction * xs[k - direction];
      const share = (ys[k - direction] - level) / (ys[k - direction] - ys[k]);
      // The allowance covers the three roundings of the share, and those of the length and the product.
      const advance = (share - errorAbove(share, 8)) * (direction * xs[k] - from);
      return advance > 0 ? Math.max(from, widenDown(from + widenDown(advance))) : from;
    }
    return Infinity;
  }

  /** At or below sign·f(x) − slope·x. A broken line less a straight one is least at a corner. */
  offset(slope: number): number {
    const { xs, ys, count } = this;
    let least = Infinity;
    for (let k = 0; k < count; k++) {
      if (ys[k] === Infinity) continue;
      const rise = slope * xs[k];
      least = Math.min(least, ys[k] - rise - errorAbove(Math.abs(ys[k]) + Math.abs(rise), 4));
    }
    return least;
  }

  /** An estimate of the slope from the first corner to the last. */
  chordSlope(): number {
    const { xs, ys } = this;
    const first = this.endCorner(1);
    const last = this.endCorner(-1);
    return (ys[last] - ys[first]) / (xs[last] - xs[first]);
  }

  /** An estimate of the slope of the convex hull's first edge, or with the direction −1 of its last. */
  edgeSlope(direction: number): number {
    const { xs, ys, count } = this;
    const first = this.endCorner(direction);
    let height = ys[first];
    let least = Infinity;
    // Rounding would decide the slope to a corner that is very near.
    const near = NEAR_SHARE * (xs[count - 1] - xs[0]);
    for (let k = first; k >= 0 && k < count; k += direction) {
      const run = direction * (xs[k] - xs[first]);
      if (run <= near) height = Math.min(height, ys[k]);
      else least = Math.min(least, (ys[k] - height) / run);
    }
    return direction * least;
  }

  /** Some piece must have a point. */
  private endCorner(direction: number): number {
    let corner = direction > 0 ? 0 : this.count - 1;
    while (this.ys[corner] === Infinity) corner += direction;
    return corner;
  }

  private add(a: number, ya: number, middle: number, y: number, b: number, yb: number): void {
    const { xs, ys, count } = this;
    xs[count] = a;
    ys[count] = ya;
    xs[count + 1] = middle;
    ys[count + 1] = y;
    xs[count + 2] = b;
    ys[count + 2] = yb;
    this.count = count + 3;
  }
}
