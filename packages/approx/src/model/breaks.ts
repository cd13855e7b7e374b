// Finding the piece that holds a point. Piece i is (breaks[i], breaks[i + 1]], and the outer two have no end.

import { finiteList, refuse } from "@tightbound/interval/internal";

export function readBreaks(what: string, values: ArrayLike<number>): Float64Array {
  const breaks = finiteList(what, values);
  if (breaks.length < 2) refuse(what, "at least 2 numbers", breaks.length);
  for (let at = 1; at < breaks.length; at++) {
    if (breaks[at] <= breaks[at - 1]) refuse(`${what}[${at}]`, `more than ${breaks[at - 1]}`, breaks[at]);
  }
  return breaks;
}

/** The piece of x, if it is known to be among `first` to `last`. */
export function findPiece(breaks: Float64Array, x: number, first = 0, last = breaks.length - 2): number {
  let lo = first;
  let hi = last;
  while (lo < hi) {
    const middle = (lo + hi) >>> 1;
    if (x <= breaks[middle + 1]) hi = middle;
    else lo = middle + 1;
  }
  return lo;
}

/** The piece of x, quickly if it is `near` or shortly after. Counting the next breaks takes no branch to mispredict. */
export function findPieceFrom(breaks: Float64Array, x: number, near: number): number {
  const last = breaks.length - 2;
  if (!(x > breaks[near])) return findPiece(breaks, x, 0, near);
  if (near + 4 <= last && x <= breaks[near + 4])
    return near + Number(x > breaks[near + 1]) + Number(x > breaks[near + 2]) + Number(x > breaks[near + 3]);
  let first = near;
  let reach = 8;
  for (; first + reach < last && x > breaks[first + reach]; reach *= 2) first += reach;
  return findPiece(breaks, x, first, Math.min(first + reach, last));
}

/**
 * A search for many points, in constant time where the breaks are spread evenly and logarithmic time at worst.
 *
 * `bucket` never decreases, so an inner break in an earlier bucket than x is below x, and one in a later is above.
 */
export function pieceFinder(breaks: Float64Array): (x: number) => number {
  const count = breaks.length - 1;
  const start = breaks[0];
  const density = Math.min(count / (breaks[count] - start), Number.MAX_VALUE);
  const bucket = (x: number): number => Math.min(Math.max((x - start) * density, 0), count - 1) | 0;
  if (!(density > 0)) return (x) => findPiece(breaks, x);
  const before = new Int32Array(count + 1);
  for (let at = 1; at < count; at++) before[bucket(breaks[at]) + 1]++;
  for (let at = 1; at <= count; at++) before[at] += before[at - 1];
  return (x) => {
    const at = bucket(x);
    return findPiece(breaks, x, before[at], before[at + 1]);
  };
}
