// A proved bound on the distance between a function and a polynomial's text.
//
// On a box X with centre c and radius r, let eₖ be the Taylor coefficients of the error times rᵏ. By Taylor's theorem
// the error is at most |e₀(c)| + … + |eₖ₋₁(c)| + |eₖ(X)|, for every k. The function and the polynomial cancel in
// the terms at c, so the boxes need not be small. At a kink only k = 0 is finite, and they shrink around it.

import {
  compile,
  createTaylorSeries,
  type Formula,
  substitute,
  type TaylorSeries,
} from "@tightbound/expr-compiler";
import { Limits } from "@tightbound/expr-compiler/internal";
import { addUp, interval, mag, subUp } from "@tightbound/interval";
import type { Steps } from "../stepwise.ts";
import { PreciseTerms } from "./precise-terms.ts";
import { cutOf, type Span } from "./spans.ts";

/** Boxes are far shorter than a wave of the error, so higher orders cost more than they save. */
const ORDER = 12;
/** Until this many boxes the bound is brought within `SHARPNESS` of the true error, and then only within the limit. */
const SHARP_BOXES = 500;
const SHARPNESS = 1.01;
/** In boxes. A term of order k in high precision counts as 2k of them. */
const MAX_WORK = 20_000;

/** A bound, or a point near which none within the limit was found. */
export type ErrorProof =
  { readonly bound: number } | { readonly trouble: number; readonly exhaustedBy?: "boxes" | "rounding" };

/** The coefficients on [lo, hi], scaled by powers of the radius: their greatest and least sizes. NaN if there is no value. */
function sizes(
  series: TaylorSeries,
  lo: number,
  hi: number,
  radius: number,
): [most: number[], least: number[]] {
  series.lo.set([lo, radius], series.inputs[0]);
  series.hi.set([hi, radius], series.inputs[0]);
  const [most, least]: number[][] = [[], []];
  for (let k = 0, at = series.outputs[0]; k <= series.order; k++, at++) {
    series.compute(k);
    most.push(Math.max(-series.lo[at], series.hi[at]));
    least.push(Math.max(series.lo[at], -series.hi[at], 0));
  }
  return [most, least];
}

/** The best of Taylor's bounds, and the order of its remainder. */
function bestBound(terms: readonly number[], remainders: readonly number[]): { size: number; order: number } {
  let best = { size: Infinity, order: 0 };
  for (let k = 0, sum = 0; k < terms.length && sum < best.size; sum = addUp(sum, terms[k++])) {
    const size = addUp(sum, remainders[k]);
    if (size < best.size) best = { size, order: k };
  }
  return best;
}

/** The bound holds at every point of the span where f has a value. `seen` is about the true error. */
export function* boundError(
  f: Formula,
  polynomial: string,
  span: Span,
  seen: number,
  limit: number,
): Steps<ErrorProof> {
  const { variables } = f;
  const error = substitute(compile("f - p"), { f, p: compile(polynomial, { variables }) }, { variables });
  const series = createTaylorSeries(error, { order: ORDER });
  let peak = Math.max(seen, limit / 1024);
  const preciseTerms = new PreciseTerms(error, series.lo.length / (ORDER + 1));
  let limits: Limits | undefined;
  let bound = 0;
  let work = 0;
  const open = [span];
  for (let boxes = 1; open.length > 0; boxes++) {
    if (boxes % 16 === 0) yield;
    const [lo, hi] = open.pop() as Span;
    const centre = Math.min(Math.max(lo / 2 + hi / 2, lo), hi);
    const radius = Math.max(subUp(centre, lo), subUp(hi, centre));
    const [remainders] = sizes(series, lo, hi, radius);
    if (Number.isNaN(remainders[0])) continue;
    // No Taylor series reaches a point of the form 0/0, but an expansion about that point does.
    if (remainders[0] > limit && !(remainders[1] < Infinity)) {
      limits ??= new Limits(error, [interval(...span)]);
      const range = limits.enclose([interval(lo, hi)])?.ranges[0];
      if (range) remainders[0] = Math.min(remainders[0], mag(range) || 0);
    }
    const [terms, floors] = sizes(series, centre, centre, radius);
    const isBlurred = (k: number): boolean => terms[k] - floors[k] > limit / 256;
    const sharpen = (k: number): void => {
      terms[k] = Math.min(terms[k], preciseTerms.size(k, centre, radius));
      floors[k] = terms[k];
      work += 2 * k;
    };
    if (terms[0] > peak && isBlurred(0)) sharpen(0);
    if (terms[0] > limit) return { trouble: centre };
    if (++work > MAX_WORK) return { trouble: centre, exhaustedBy: work > 4 * boxes ? "rounding" : "boxes" };
    if (terms[0] > peak) peak = terms[0];

    const cut = cutOf([lo, hi]);
    const goal = cut === undefined || boxes > SHARP_BOXES ? limit : Math.min(limit, SHARPNESS * peak);
    // Where the formula cancels, rounding swamps the terms. They are worked out again if that may settle the box.
    if (bestBound(terms, remainders).size > limit) {
      const hope = bestBound(
        terms.map((term, k) => (k <= preciseTerms.order ? floors[k] : term)),
        remainders,
      );
      for (let k = 1; hope.size <= goal && k < hope.order && k <= preciseTerms.order; k++)
        if (isBlurred(k)) sharpen(k);
    }
    const least = bestBound(terms, remainders).size;
    if (least <= goal) bound = Math.max(bound, least);
    else if (cut === undefined) return { trouble: centre };
    else open.push([cut, hi], [lo, cut]);
  }
  return { bound };
}
