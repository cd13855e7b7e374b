// The approximations to the roots of one polynomial, and their differences.

import { gamma, powerOfTwo } from "@tightbound/interval/internal";
import { approximate, minus, ONE, type Point, scaled, subtract, times, type Wide, wide } from "./wide.ts";

/** Nodes of sizes within 2^±this have doubles that stand for them. */
export const DOUBLE_RANGE = 200;
/** Doubles give the difference of two nodes if it is above this share of one. */
export const CLOSE = 1 / 2048;
/** Nodes count as conjugates if they differ from that by this share of their size. */
const NEARLY = 1e-11;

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
  /** While the nodes are their own mirror image in the real axis: for each, an earlier one that is its conjugate, or −1. */
  twins: Int32Array | undefined;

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
    this.twins = undefined;
    this.points[i] = point;
    this.approximations[i] = near;
    this.xs[i] = isInRange ? scaled(near.re, near.exponent) : NaN;
    this.ys[i] = isInRange ? scaled(near.im, near.exponent) : NaN;
  }

  /** If the nodes are doubles and nearly their own mirror image, makes them exactly so. That halves the work of a proof. */
  mirror(): void {
    const { xs, ys, points } = this;
    const slack = (i: number): number => NEARLY * (Math.abs(xs[i]) + Math.abs(ys[i]));
    const all = [...points.keys()].sort((i, j) => xs[i] - xs[j]);
    const [upper, lower] = [1, -1].map((sign) => all.filter((i) => sign * ys[i] > slack(i)));
    const arePaired = (i: number, k: number): boolean =>
      Math.abs(xs[i] - xs[lower[k]]) + Math.abs(ys[i] + ys[lower[k]]) <= slack(i);
    if (!this.areDoubles || upper.length !== lower.length || !upper.every(arePaired)) return;
    for (const i of all) if (Math.abs(ys[i]) <= slack(i)) this.set(i, { ...points[i], im: 0n });
    const twins = new Int32Array(this.count).fill(-1);
    for (let k = 0; k < upper.length; k++) {
      const first = Math.min(upper[k], lower[k]);
      const second = Math.max(upper[k], lower[k]);
      const { re, im, exponent } = points[first];
      this.set(second, { re, im: -im, exponent });
      twins[second] = first;
    }
    this.twins = twins;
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
