// Lambert's W, with its branch. `lambertw(x)` is a compound function.

import {
  convexHull,
  EMPTY,
  exp,
  type Interval,
  intersection,
  interval,
  isEmpty,
  mul,
} from "@tightbound/interval";
import { lambertwRange, rangeInDoubles } from "@tightbound/interval/internal";
import { isInteger } from "../arithmetic.ts";
import type { Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence } from "../series.ts";
import { noDerivative } from "./shared.ts";
import { type Builder, special } from "./special.ts";

/** The least double above −1/e. */
const LEAST_ARGUMENT = -0.3678794411714423;

/** W′ = e⁻ᵂ/(1 + W), which holds at 0 too. */
function slope(t: Builder, w: number): number {
  return t.op(Op.Div, t.op(Op.Exp, t.op(Op.Neg, w)), t.op(Op.Add, t.of(1), w));
}

/** The range of w·eʷ, which falls to −1 and then rises. */
function inverse(w: Interval): Interval {
  if (isEmpty(w)) return EMPTY;
  const at = (end: number): Interval =>
    Number.isFinite(end) ? mul(end, exp(end)) : interval(0, Math.max(end, 0));
  const ends = convexHull(at(w.lo), at(w.hi));
  return w.lo < -1 && w.hi > -1 ? convexHull(ends, at(-1)) : ends;
}

export const lambert = {
  LambertW: {
    ...special(lambertwRange),
    names: "lambertw",
    parameters: ["x", "k"],
    meaning: "the w with w * exp(w) = x, on branch k: 0, or -1 for w ≤ -1",
    samples: [
      [2.5, 0],
      [-0.25, -1],
    ],
    integers: ["k"],
    domain: {
      condition: "x >= -exp(-1) and (k = 0 or (k = -1 and x < 0))",
      complaint:
        "leave the domain of lambertw(x, k), which is x ≥ −1/e for k = 0, and −1/e ≤ x < 0 for k = −1",
      hasPoint: (x, k) => x >= LEAST_ARGUMENT && (k === 0 || (k === -1 && x < 0)),
      hasBox: (m, x, k, _, range) =>
        isInteger(m, k) &&
        !m.isEmpty(range) &&
        m.precedes(m.neg(m.exp(m.of(-1))), x) &&
        (m.precedes(m.zero, k) || m.strictPrecedes(x, m.zero)),
    },
    partials: [(t, { value }) => slope(t, value), noDerivative],
    reverse: (_, z, x, k) => [intersection(x, inverse(intersection(z, rangeInDoubles(lambertwRange, x, k))))],
    taylor: (s, x, k) => (s.isFixed(k) ? s.ownByFeedback(x, (w) => slope(s, w)) : s.own(Recurrence.Unknown)),
  },
} satisfies Family;
