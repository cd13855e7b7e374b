// The circular functions and their inverses.

import { steepRecip } from "./algebraic.ts";
import { holdsZero, isNonnegative } from "./arithmetic.ts";
import { Op } from "./opcodes.ts";
import type { Domain, Operation } from "./operation.ts";
import type { Terms } from "./terms.ts";

const UNIT_INTERVAL: Domain = {
  complaint: "get an argument outside [-1, 1]",
  hasPoint: (a) => Math.abs(a) <= 1,
  hasBox: (m, a) => m.precedes(m.abs(a), m.one),
};

/** A pole in the box, or on its edge, leaves the range unbounded or empty. */
const isClearOfPoles: Domain["hasBox"] = (m, _a, _b, range) => m.isCommonInterval(range);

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

export const sin: Operation = {
  arity: 1,
  float: Math.sin,
  range: (m, a) => m.sin(a),
  partials: [(t, a) => t.op(Op.Cos, a)],
};

export const cos: Operation = {
  arity: 1,
  float: Math.cos,
  range: (m, a) => m.cos(a),
  partials: [(t, a) => t.neg(t.op(Op.Sin, a))],
};

// π is irrational, so the only pole of tan or cot that is a double is 0.
export const tan: Operation = {
  arity: 1,
  float: Math.tan,
  range: (m, a) => m.tan(a),
  domain: { complaint: "hit a pole", hasPoint: () => true, hasBox: isClearOfPoles },
  partials: [(t, _a, _b, value) => onePlusSquare(t, value)],
};

export const cot: Operation = {
  arity: 1,
  float: (a) => 1 / Math.tan(a),
  range: (m, a) => m.cot(a),
  domain: { complaint: "hit a pole", hasPoint: (a) => a !== 0, hasBox: isClearOfPoles },
  partials: [(t, _a, _b, value) => t.neg(onePlusSquare(t, value))],
};

export const asin: Operation = {
  arity: 1,
  float: Math.asin,
  range: (m, a) => m.asin(a),
  domain: UNIT_INTERVAL,
  partials: [arcsineSlope],
};

export const acos: Operation = {
  arity: 1,
  float: Math.acos,
  range: (m, a) => m.acos(a),
  domain: UNIT_INTERVAL,
  partials: [(t, a) => t.neg(arcsineSlope(t, a))],
};

export const atan: Operation = {
  arity: 1,
  float: Math.atan,
  range: (m, a) => m.atan(a),
  partials: [(t, a) => t.recip(onePlusSquare(t, a))],
};

export const atan2: Operation = {
  arity: 2,
  // Adding 0 turns −0 into 0, whose angle on the negative axis is π.
  float: (y, x) => Math.atan2(y + 0, x + 0),
  range: (m, y, x) => m.atan2(y, x),
  domain: {
    complaint: "take the angle of the origin",
    hasPoint: (y, x) => y !== 0 || x !== 0,
    hasBox: (m, y, x) => !(holdsZero(m, y) && holdsZero(m, x)),
  },
  jumps: (m, y, x) => holdsZero(m, y) && !isNonnegative(m, x),
  partials: [(t, y, x) => overSquaredRadius(t, x, y, x), (t, y, x) => t.neg(overSquaredRadius(t, y, y, x))],
  isOffJumps: (t, y, x) => t.op(Op.NotEqual, t.op(Op.Max, t.op(Op.Abs, y), x), t.of(0)),
};
