// Interval matrices as a double plus a small ball, and products of them that survive heavy cancellation.

import { shortSumAbove } from "@tightbound/interval/internal";
import { AccurateSum, type Fine } from "../kernels/accurate-sum.ts";
import {
  addBalls,
  type Ball,
  ballOf,
  ballProduct,
  transposedBall,
  upperProduct,
  widenBall,
} from "../kernels/ball.ts";
import type { Bounds } from "../kernels/bounds.ts";
import {
  absolute,
  largestMagnitude,
  type Plane,
  transposed,
  zeroPlane,
  zerosLike,
} from "../kernels/plane.ts";
import { normalisingExponent, timesPowerOfTwo } from "../kernels/powers-of-two.ts";
import { multiply } from "../kernels/product.ts";

/** Products with more multiplications than this, and many columns, trade some accuracy for the SIMD kernel. */
const MOST_TRIPLE_WORK = 2e7;

/** The midpoint of an interval one ulp wide is no double, so a plain ball around it would be twice as wide. */
export function fineOf(a: Bounds): Fine {
  const { mid: head, rad } = ballOf(a);
  if (!rad) return { head };
  const [lo, hi] = [zerosLike(head), zerosLike(head)];
  for (let i = 0; i < head.data.length; i++) {
    lo.data[i] = shortSumAbove(a.lo.data[i] - head.data[i]);
    hi.data[i] = shortSumAbove(a.hi.data[i] - head.data[i]);
  }
  return { head, tail: ballOf({ lo, hi }) };
}

export function coarse({ head, tail }: Fine): Ball {
  return tail ? addBalls({ mid: head }, tail) : { mid: head };
}

export function transposedFine({ head, tail }: Fine): Fine {
  return { head: transposed(head), tail: tail && transposedBall(tail) };
}

/**
 * a = high + low exactly, where row i of high holds integers up to 2^bits times one power of two.
 * Truncation keeps the leading bits of an entry, so the difference is a double. Rows of extreme size go to low.
 */
function splitRows(a: Plane, bits: number): [high: Plane, low: Plane] {
  const [high, low] = [zerosLike(a), zerosLike(a)];
  for (let start = 0; start < a.data.length; start += a.columns) {
    const largest = largestMagnitude({ ...a, data: a.data.subarray(start, start + a.columns) });
    const isModerate = largest > 1e-100 && largest < 1e100;
    let unit = isModerate ? timesPowerOfTwo(1, 1 - bits - normalisingExponent(largest)) : 1;
    while (isModerate && largest > timesPowerOfTwo(unit, bits)) unit *= 2;
    for (let at = start; at < start + a.columns; at++) {
      high.data[at] = isModerate ? Math.trunc(a.data[at] / unit) * unit : 0;
      low.data[at] = a.data[at] - high.data[at];
    }
  }
  return [high, low];
}

/**
 * Encloses a·b about 2²⁰ times more narrowly than one product can (Ozaki, Ogita, Oishi and Rump, 2012).
 *
 * With k·2^(2·bits) ≤ 2⁵³, every partial sum in aHigh·bHigh is an integer up to 2⁵³ times a power of two that is
 * far from underflow and overflow. So that product is exact in any order, fused or not, and the rest is small.
 */
function splitProduct(a: Plane, b: Plane): Fine {
  const bits = (53 - (32 - Math.clz32(a.columns))) >> 1;
  const [aHigh, aLow] = splitRows(a, bits);
  const [bHigh, bLow] = splitRows(transposed(b), bits).map(transposed);
  const rest = addBalls(ballProduct({ mid: aHigh }, { mid: bLow }), ballProduct({ mid: aLow }, { mid: b }));
  return { head: multiply(aHigh, bHigh), tail: rest };
}

/** Encloses a·b with rounding errors far below u·|a|·|b|. */
export function fineProduct(a: Plane, { head, tail }: Fine): Fine {
  if (a.data.length * head.columns > MOST_TRIPLE_WORK && Math.min(a.rows, head.columns) > 8) {
    const product = splitProduct(a, head);
    if (!tail || !product.tail) return product;
    return { head: product.head, tail: addBalls(product.tail, ballProduct({ mid: a }, tail)) };
  }
  const sum = new AccurateSum(zeroPlane(a.rows, head.columns)).addProduct(a, head);
  const product = (tail ? sum.addProduct(a, tail.mid) : sum).enclose();
  return tail?.rad
    ? { ...product, tail: widenBall(product.tail, upperProduct(absolute(a), tail.rad)) }
    : product;
}
