// Domains as users write them: exact text, whose ends need not be doubles.

import fc from "fast-check";
import { constant, parse, R, textOf, valueAt } from "../../../tooling/testing/formulas/index.ts";
import * as Q from "../../../tooling/testing/rational.ts";
import { oneOf } from "./check.ts";

export const NAMES = ["x", "y", "z"];

export const fractionOf = (text) => valueAt(parse(text)).lo;

/** Quarters lie on the cuts of a search and on jumps, tenths on the generator's decimals, and sevenths on neither. */
export const fraction = fc
  .tuple(oneOf(4, 7, 10), fc.noBias(fc.integer({ min: -100, max: 100 })))
  .map(([den, percent]) => `${Math.round((3 * den * percent) / 100)}/${den}`);

/** The range that reaches so far below and above a planted number. */
function rangeAround(at, below, above) {
  const end = (reach, step) => (reach === "inf" ? undefined : step(fractionOf(at), fractionOf(reach)));
  const [first, last] = [end(below, Q.sub), end(above, Q.add)];
  const text = `[${first ? textOf(constant(first)) : "-inf"}, ${last ? textOf(constant(last)) : "inf"}]`;
  return { at: fractionOf(at), first, last, text, [fc.toStringMethod]: () => `"${text}" around ${at}` };
}

/** Equal reaches put the number on the first cut, and a reach of 0 on an end. */
export function rangesWithin(...reaches) {
  return fc
    .tuple(fraction, oneOf(...reaches, "0", "0"), oneOf(...reaches), fc.boolean())
    .map(([at, a, b, swaps]) => (swaps ? rangeAround(at, b, a) : rangeAround(at, a, b)));
}

export const ranges = (...further) => rangesWithin("1", "4", "0.1", "2.3", "7", ...further);

const byName = (sides, pick) => Object.fromEntries(sides.map((side, axis) => [NAMES[axis], pick(side)]));

export const domainOf = (sides) => byName(sides, ({ text }) => text);
export const plantedPoint = (sides) => byName(sides, ({ at }) => at);
export const plantedTerms = (sides) => byName(sides, ({ at }) => constant(at));

/** The doubles of the domain. */
export const innerBox = (sides) =>
  byName(sides, ({ first, last }) => ({
    lo: first ? R.doublesAround(R.real(first)).hi : -Infinity,
    hi: last ? R.doublesAround(R.real(last)).lo : Infinity,
  }));

/** The corners of the domain as written, with the planted number for an infinite end. */
export const cornersOf = (sides) =>
  sides.reduce(
    (points, { at, first = at, last = at }, axis) =>
      points.flatMap((point) => [first, last].map((end) => ({ ...point, [NAMES[axis]]: end }))),
    [{}],
  );

/** Whether the point is sure to lie in the domain. */
export function isInDomain(sides, point) {
  return sides.every(({ first, last }, axis) => {
    const { lo, hi } = R.real(point[NAMES[axis]]);
    return (!first || Q.compare(first, lo) <= 0) && (!last || Q.compare(hi, last) <= 0);
  });
}

/** Cases in one to `most` variables. `inputs` gives their arbitraries, for the variables' names. */
export function inDimensions(most, side, inputs) {
  return fc.oneof(
    ...Array.from({ length: most }, (_, k) => {
      const names = NAMES.slice(0, k + 1);
      return fc.record(
        { sides: fc.tuple(...names.map(() => side)), ...inputs(names) },
        { noNullPrototype: true },
      );
    }),
  );
}

/** A box as the oracle takes it: the answer then holds at all its points. */
export const wholeOf = (box) =>
  Object.fromEntries(
    Object.entries(box).map(([name, { lo, hi }]) => [name, R.between(Q.fromDouble(lo), Q.fromDouble(hi))]),
  );
