// The Bessel functions of integer order.

import { add, div, ENTIRE, type Interval, interval, mul, neg } from "@tightbound/interval";
import {
  besseliRange,
  besseljRange,
  besselkRange,
  besselyRange,
  rangeInDoubles,
  type SpecialRange,
} from "@tightbound/interval/internal";
import { isInteger, isPositive } from "../arithmetic.ts";
import type { Definition, Domain } from "../definition.ts";
import { Op } from "../opcodes.ts";
import type { Rule } from "../terms.ts";
import { noDerivative } from "./shared.ts";
import { special } from "./special.ts";

const INTEGER_ORDER: Domain = {
  condition: "n = floor(n)",
  complaint: "take a Bessel function of an order that is not an integer (the order comes first)",
  culprit: 0,
  hasPoint: (n) => Number.isInteger(n),
  hasBox: (m, n) => isInteger(m, n),
};

const POSITIVE_ARGUMENT: Domain = {
  condition: "n = floor(n) and x > 0",
  complaint: "need an integer order n and then an x above 0",
  hasPoint: (n, x) => Number.isInteger(n) && x > 0,
  hasBox: (m, n, x) => isInteger(m, n) && isPositive(m, x),
};

/** The derivative of order n is (below·Cₙ₋₁ + above·Cₙ₊₁)/2, with signs for weights. C₋ₙ is (below·above)ⁿ·Cₙ. */
type Signs = readonly [below: number, above: number];

/**
 * Coefficient k is Σ wⱼ·w′ₖ₋ⱼ·Cₙ₋ₖ₊₂ⱼ, with wⱼ = (above/2)ʲ/j! and w′ⱼ = (below/2)ʲ/j!. Unlike the differential
 * equation, this holds at 0 too.
 */
function* coefficients(
  range: SpecialRange,
  [below, above]: Signs,
  n: number,
  x: Interval,
): Iterator<Interval> {
  const values = new Map<number, Interval>();
  const ofOrder = (order: number): Interval => {
    if (!Number.isSafeInteger(order)) return ENTIRE;
    const size = Math.abs(order);
    const value = values.get(size) ?? rangeInDoubles(range, interval(size), x);
    values.set(size, value);
    return order % 2 === -1 && below !== above ? neg(value) : value;
  };
  const [rising, falling] = [[interval(1)], [interval(1)]];
  for (let k = 1; ; k++) {
    rising.push(div(rising[k - 1], 2 * k * above));
    falling.push(div(falling[k - 1], 2 * k * below));
    yield rising.reduce(
      (sum, w, j) => add(sum, mul(mul(w, falling[k - j]), ofOrder(n + (2 * j - k)))),
      interval(0),
    );
  }
}

function cylinder(
  op: number,
  names: string,
  kind: string,
  range: SpecialRange,
  signs: Signs,
  domain: Domain,
): Definition {
  const [below, above] = signs;
  const slope: Rule = (t, { a, b }) => {
    const [before, after] = [t.sub(a, t.of(1)), t.add(a, t.of(1))].map((order) => t.op(op, order, b));
    if (a === t.of(0)) return above > 0 ? after : t.neg(after);
    return t.div(below === above ? t.add(before, after) : t.sub(before, after), t.of(2 * below));
  };
  return {
    names,
    parameters: ["n", "x"],
    meaning: `${kind} kind, of integer order n`,
    samples: [[0, 2.5], [-3, 1.5], domain === INTEGER_ORDER ? [1, 0] : [1, 0.375]],
    integers: ["n"],
    domain,
    ...special(range, [1]),
    partials: [noDerivative, slope],
    taylor: (s, n, x) => s.compose(x, (box, order) => coefficients(range, signs, order.lo, box), n),
  };
}

export function bessel(): Record<`Bessel${"J" | "Y" | "I" | "K"}`, Definition> {
  return {
    BesselJ: cylinder(
      Op.BesselJ,
      "besselj",
      "Bessel function of the first",
      besseljRange,
      [1, -1],
      INTEGER_ORDER,
    ),
    BesselY: cylinder(
      Op.BesselY,
      "bessely",
      "Bessel function of the second",
      besselyRange,
      [1, -1],
      POSITIVE_ARGUMENT,
    ),
    BesselI: cylinder(
      Op.BesselI,
      "besseli",
      "modified Bessel function of the first",
      besseliRange,
      [1, 1],
      INTEGER_ORDER,
    ),
    BesselK: cylinder(
      Op.BesselK,
      "besselk",
      "modified Bessel function of the second",
      besselkRange,
      [-1, -1],
      POSITIVE_ARGUMENT,
    ),
  };
}
