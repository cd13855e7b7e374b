// The approximations to the roots of one polynomial, and their differences.

import { gamma, powerOfTwo } from "@tightbound/interval/internal";
import { approximate, minus, ONE, type Point, scaled, subtract, times, type Wide, wide } from "./wide.ts";

/** Nodes of sizes within 2^±this have doubles that stand for them. */
export const DOUBLE_RANGE = 200;
/** Doubles give the difference of two nodes if it is above this share of one. */
export const CLOSE = 1 / 2048;

/**
 * The relative error of a difference, and of one operation on it: 2¹⁴·u.
 *
 * The doubles err by 2u of each node. If their distance s, as the sum of its parts' sizes, is above 2⁻¹¹ of one node,
 * then the two nodes come to less than (2¹² + 1)·s, and s is at most √2 times the modulus. That gives 11,600·u.
 */
export function differenceError(): number {
  return gamma(16_384);
}

export class Nodes {
  readonly count: number;
  readonly points: Point[] = [];
  readonly approximations: Wide[] = [];
  /** NaN for a node beyond `DOUBLE_RANGE`, which thus fails every test for the fast path. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;

  constructor(points: readonly Point[]) {
    this.count = points.length;
    this.xs = new Float64Array(this.count);
    this.ys = new Float64Array(this.count);
    for (const [i, point] of points.entries()) this.set(i, point);
  }

  get areDoubles(): boolean {
    return !this.xs.includes(NaN);
  }

  set(i: number, point: Point): void {
    const near = approximate(point);
    const isInRange = Math.abs(near.exponent) < DOUBLE_RANGE;
    this.points[i] = point;
    this.approximations[i] = near;
    this.xs[i] = isInRange ? scaled(near.re, near.exponent) : NaN;
    this.ys[i] = isInRange ? scaled(near.im, near.exponent) : NaN;
  }

  /** zᵢ − zⱼ, at any range and however close they are. Nine lost bits leave an error below 2¹³·u. */
  difference(i: number, j: number): Wide {
    const [a, b] = [this.approximations[i], this.approximations[j]];
    const rough = minus(a, b);
    if (rough.exponent >= Math.max(a.exponent, b.exponent) - 9) return rough;
    return approximate(subtract(this.points[i], this.points[j]));
  }

  /** The product of zᵢ − zⱼ over all other nodes. Each factor has the relative error `differenceError`. */
  product(i: number): Wide {
    const { xs, ys, count } = this;
    const [x, y] = [xs[i], ys[i]];
    const least = CLOSE * (Math.abs(x) + Math.abs(y));
    const [floor, ceiling] = [powerOfTwo(-2 * DOUBLE_RANGE), powerOfTwo(2 * DOUBLE_RANGE)];
    let total = ONE;
    let re = 1;
    let im = 0;
    for (let j = 0; j < count; j++) {
      const dx = x - xs[j];
      const dy = y - ys[j];
      if (Math.abs(dx) + Math.abs(dy) > least) {
        const next = re * dx - im * dy;
        im = re * dy + im * dx;
        re = next;
        const size = Math.abs(re) + Math.abs(im);
        if (size > floor && size < ceiling) continue;
        total = times(total, wide(re, im));
        re = 1;
        im = 0;
      } else if (j !== i) total = times(total, this.difference(i, j));
    }
    return times(total, wide(re, im));
  }
}
