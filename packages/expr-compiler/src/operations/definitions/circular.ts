// The circular functions and their inverses.

import * as doubles from "@tightbound/interval";
import { holdsZero, isNonnegative } from "../arithmetic.ts";
import type { Domain, Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence } from "../series.ts";
import type { Terms } from "../terms.ts";
import { inTurn, oneWithSquare, steepRecip, sumOfSquares } from "./shared.ts";

const UNIT_INTERVAL: Domain = {
  condition: "abs(x) <= 1",
  complaint: "get an argument outside [-1, 1]",
  hasPoint: (a) => Math.abs(a) <= 1,
  hasBox: (m, a) => m.precedes(m.abs(a), m.one),
};

/** A pole in the box, or on its edge, leaves the range unbounded or empty. */
const isClearOfPoles: Domain["hasBox"] = (m, _a, _b, _c, range) => m.isCommonInterval(range);

function onePlusSquare(t: Terms, x: number): number {
  return t.add(t.of(1), t.sqr(x));
}

function arcsineSlope(t: Terms, x: number): number {
  return steepRecip(t, t.op(Op.Sqrt, t.sub(t.of(1), t.sqr(x))));
}

/** Divides twice, since the square of the radius may overflow. */
function overSquaredRadius(t: Terms, numerator: number, y: number, x: number): number {
  const radius = t.op(Op.Hypot, y, x);
  return t.div(t.div(numerator, radius), radius);
}

export const circular = {
  Sin: {
    names: "sin",
    parameters: ["x"],
    meaning: "sine of an angle in radians",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.sin,
    code: "@sin(A)",
    interval: (a) => doubles.sin(a),
    precise: (p, bits, a) => p.sin(a, bits),
    partials: [(t, { a }) => t.op(Op.Cos, a)],
    reverse: (rev, z, a) => [rev.sinRev(z, a)],
    taylor: (s, a) => s.pair(Op.Sin, Op.Cos, -1, a)[0],
  },

  Cos: {
    names: "cos",
    parameters: ["x"],
    meaning: "cosine of an angle in radians",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.cos,
    code: "@cos(A)",
    interval: (a) => doubles.cos(a),
    precise: (p, bits, a) => p.cos(a, bits),
    partials: [(t, { a }) => t.neg(t.op(Op.Sin, a))],
    reverse: (rev, z, a) => [rev.cosRev(z, a)],
    taylor: (s, a) => s.pair(Op.Sin, Op.Cos, -1, a)[1],
  },

  Tan: {
    names: "tan",
    parameters: ["x"],
    meaning: "tangent of an angle in radians",
    samples: [[0.375], [-2]],
    // π is irrational, so the only pole of tan or cot that is a double is 0.
    domain: {
      condition: "cos(x) != 0",
      complaint: "hit a pole",
      hasPoint: () => true,
      hasBox: isClearOfPoles,
    },
    jumps: "none",
    float: Math.tan,
    code: "@tan(A)",
    interval: (a) => doubles.tan(a),
    precise: (p, bits, a) => p.tan(a, bits),
    partials: [(t, { value }) => onePlusSquare(t, value)],
    reverse: (rev, z, a) => [rev.tanRev(z, a)],
    taylor: (s, a) => s.ownByFeedback(a, (u) => oneWithSquare(s, Op.Add, u)),
  },

  Cot: {
    names: "cot",
    parameters: ["x"],
    meaning: "cotangent of an angle in radians",
    samples: [[0.375], [-1.5]],
    domain: {
      condition: "sin(x) != 0",
      complaint: "hit a pole",
      hasPoint: (a) => a !== 0,
      hasBox: isClearOfPoles,
    },
    jumps: "none",
    float: (a) => 1 / Math.tan(a),
    code: "1.0 / @tan(A)",
    interval: (a) => doubles.cot(a),
    precise: (p, bits, a) => p.cot(a, bits),
    partials: [(t, { value }) => t.neg(onePlusSquare(t, value))],
    reverse: (rev, z, a) => [rev.cotRev(z, a)],
    taylor: (s, a) => s.ownByFeedback(s.op(Op.Neg, a), (u) => oneWithSquare(s, Op.Add, u)),
  },

  Asin: {
    names: "asin arcsin",
    parameters: ["x"],
    meaning: "inverse sine, in radians",
    samples: [[0.375], [-0.75]],
    domain: UNIT_INTERVAL,
    jumps: "none",
    float: Math.asin,
    code: "@asin(A)",
    interval: (a) => doubles.asin(a),
    precise: (p, bits, a) => p.asin(a, bits),
    partials: [(t, { a }) => arcsineSlope(t, a)],
    reverse: (rev, z, a) => [rev.asinRev(z, a)],
    taylor: (s, a) => s.own(Recurrence.Over, a, s.op(Op.Sqrt, oneWithSquare(s, Op.Sub, a))),
  },

  Acos: {
    names: "acos arccos",
    parameters: ["x"],
    meaning: "inverse cosine, in radians",
    samples: [[0.375], [-0.75]],
    domain: UNIT_INTERVAL,
    jumps: "none",
    float: Math.acos,
    code: "@acos(A)",
    interval: (a) => doubles.acos(a),
    precise: (p, bits, a) => p.acos(a, bits),
    partials: [(t, { a }) => t.neg(arcsineSlope(t, a))],
    reverse: (rev, z, a) => [rev.acosRev(z, a)],
    taylor: (s, a) => s.own(Recurrence.Over, s.op(Op.Neg, a), s.op(Op.Sqrt, oneWithSquare(s, Op.Sub, a))),
  },

  Atan: {
    names: "atan arctan",
    parameters: ["x"],
    meaning: "inverse tangent, in radians",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.atan,
    code: "@atan(A)",
    interval: (a) => doubles.atan(a),
    precise: (p, bits, a) => p.atan(a, bits),
    partials: [(t, { a }) => t.recip(onePlusSquare(t, a))],
    reverse: (rev, z, a) => [rev.atanRev(z, a)],
    taylor: (s, a) => s.own(Recurrence.Over, a, oneWithSquare(s, Op.Add, a)),
  },

  Atan2: {
    names: "atan2 arctan2",
    parameters: ["y", "x"],
    meaning: "the angle in (−π, π] of the point (x, y)",
    samples: [
      [0.375, 1.5],
      [-2.75, -0.625],
    ],
    domain: {
      condition: "y != 0 or x != 0",
      complaint: "take the angle of the origin",
      hasPoint: (y, x) => y !== 0 || x !== 0,
      hasBox: (m, y, x) => !(holdsZero(m, y) && holdsZero(m, x)),
    },
    jumps: {
      condition: "y = 0 and x < 0",
      touch: (m, y, x) => holdsZero(m, y) && !isNonnegative(m, x),
      isOff: (t, { a: y, b: x }) => t.op(Op.NotEqual, t.op(Op.Max, t.op(Op.Abs, y), x), t.of(0)),
    },
    // Adding 0 turns −0 into 0, whose angle on the negative axis is π.
    float: (y, x) => Math.atan2(y + 0, x + 0),
    code: "@atan2(A + 0.0, B + 0.0)",
    interval: (a, b) => doubles.atan2(a, b),
    precise: (p, bits, a, b) => p.atan2(a, b, bits),
    partials: [
      (t, { a: y, b: x }) => overSquaredRadius(t, x, y, x),
      (t, { a: y, b: x }) => t.neg(overSquaredRadius(t, y, y, x)),
    ],
    reverse: (rev, z, a, b) => inTurn(rev.atan2Rev1, rev.atan2Rev2, z, a, b),
    taylor: (s, y, x) => {
      const squares = sumOfSquares(s, y, x);
      const along = (p: number, other: number): number => s.integral(p, s.op(Op.Div, other, squares));
      return s.own(Recurrence.Sub, along(y, x), along(x, y));
    },
  },
} satisfies Family;
