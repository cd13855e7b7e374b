// Functions that are constant between their jumps: the sign, and the integer parts.

import * as doubles from "@tightbound/interval";
import { holdsInteger, holdsNonzeroInteger, holdsZero } from "../arithmetic.ts";
import type { Family, Jumps } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence } from "../series.ts";
import type { Terms } from "../terms.ts";

export function isFractional(t: Terms, x: number): number {
  return t.op(Op.NotEqual, t.op(Op.Floor, x), t.op(Op.Ceil, x));
}

export function isZeroOrFractional(t: Terms, x: number): number {
  return isFractional(t, t.op(Op.Max, t.op(Op.Abs, x), t.of(0.5)));
}

const AT_INTEGERS: Jumps = {
  condition: "x = floor(x)",
  touch: holdsInteger,
  isOff: (t, { a }) => isFractional(t, a),
};

export const steps = {
  Sign: {
    names: "sign sgn",
    parameters: ["x"],
    meaning: "−1, 0 or 1",
    samples: [[0.375], [-1.75]],
    domain: "all",
    jumps: { condition: "x = 0", touch: holdsZero, isOff: (t, { a }) => t.op(Op.NotEqual, a, t.of(0)) },
    float: Math.sign,
    code: "A > 0.0 ? 1.0 : A < 0.0 ? -1.0 : A",
    interval: (a) => doubles.sign(a),
    precise: (p, _bits, a) => p.sign(a),
    partials: "zero",
    reverse: (rev, z, a) => [rev.signRev(z, a)],
    taylor: (s) => s.own(Recurrence.Zero),
  },

  Floor: {
    names: "floor",
    parameters: ["x"],
    meaning: "the integer at or below",
    samples: [[0.375], [-1.75]],
    domain: "all",
    jumps: AT_INTEGERS,
    float: Math.floor,
    code: "@floor(A)",
    interval: (a) => doubles.floor(a),
    precise: (p, _bits, a) => p.floor(a),
    partials: "zero",
    reverse: (rev, z, a) => [rev.floorRev(z, a)],
    taylor: (s) => s.own(Recurrence.Zero),
  },

  Ceil: {
    names: "ceil",
    parameters: ["x"],
    meaning: "the integer at or above",
    samples: [[0.375], [-1.75]],
    domain: "all",
    jumps: AT_INTEGERS,
    float: Math.ceil,
    code: "@ceil(A)",
    interval: (a) => doubles.ceil(a),
    precise: (p, _bits, a) => p.ceil(a),
    partials: "zero",
    reverse: (rev, z, a) => [rev.ceilRev(z, a)],
    taylor: (s) => s.own(Recurrence.Zero),
  },

  Trunc: {
    names: "trunc fix int",
    parameters: ["x"],
    meaning: "to an integer, towards zero",
    samples: [[0.375], [-1.75]],
    domain: "all",
    jumps: {
      condition: "x != 0 and x = floor(x)",
      touch: holdsNonzeroInteger,
      isOff: (t, { a }) => isZeroOrFractional(t, a),
    },
    float: Math.trunc,
    code: "@trunc(A)",
    interval: (a) => doubles.trunc(a),
    precise: (p, _bits, a) => p.trunc(a),
    partials: "zero",
    reverse: (rev, z, a) => [rev.truncRev(z, a)],
    taylor: (s) => s.own(Recurrence.Zero),
  },

  Round: {
    names: "round",
    parameters: ["x"],
    meaning: "the nearest integer; halves go away from zero",
    samples: [[0.375], [-1.75]],
    domain: "all",
    jumps: {
      condition: "mod(x, 1) = 0.5",
      touch: (m, a) => holdsInteger(m, m.add(a, m.of(0.5))),
      isOff: (t, { a }) => isFractional(t, t.add(a, t.of(0.5))),
    },
    float: (a) => (a < 0 ? -Math.round(-a) : Math.round(a)),
    code: "A < 0.0 ? -@round(-A) : @round(A)",
    interval: (a) => doubles.roundTiesToAway(a),
    precise: (p, _bits, a) => p.roundTiesToAway(a),
    partials: "zero",
    reverse: (rev, z, a) => [rev.roundTiesToAwayRev(z, a)],
    taylor: (s) => s.own(Recurrence.Zero),
  },
} satisfies Family;
