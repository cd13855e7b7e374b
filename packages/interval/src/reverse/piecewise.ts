// Reverse absolute value, extrema, signs, integer parts and branches.

import { neg } from "../core/arithmetic.ts";
import { asOperand, bounds, EMPTY, ENTIRE, type Interval, type IntervalLike } from "../core/interval.ts";
import {
  abs,
  ceil,
  floor,
  integer,
  roundTiesToAway,
  roundTiesToEven,
  sign,
  trunc,
} from "../core/piecewise.ts";
import { disjoint, isEmpty, isMember } from "../core/relations.ts";
import { convexHull, intersection } from "../core/sets.ts";
import { addUp, subDown } from "../float/directed.ts";
import { bothSigns, nonNegative, nonPositive, preimage, unaryReverse } from "./pieces.ts";

/** The hull of the members of x whose absolute value is in c. */
export const absRev = /* @__PURE__ */ unaryReverse((c, x) => preimage(abs, c, x, bothSigns(nonNegative(c))));

/** The hull of the members t of x such that min(t, b) meets c. */
export function minRev(b: IntervalLike, c: IntervalLike, x: IntervalLike = ENTIRE): Interval {
  const shared = intersection(b, c);
  if (!isEmpty(shared)) return intersection(x, bounds(asOperand(c).lo, Infinity));
  // b never supplies the minimum, so t must, which it can only if c lies below b.
  return intersection(x, asOperand(c).hi < asOperand(b).hi ? c : EMPTY);
}

/** The hull of the members t of x such that max(t, b) meets c. */
export function maxRev(b: IntervalLike, c: IntervalLike, x: IntervalLike = ENTIRE): Interval {
  return neg(minRev(neg(b), neg(c), neg(x)));
}

/** The hull of the members of x whose sign is in c. */
export const signRev = /* @__PURE__ */ unaryReverse((c, x) => {
  const pieces = [bounds(-Infinity, 0), bounds(0, 0), bounds(0, Infinity)];
  return preimage(
    sign,
    c,
    x,
    pieces.filter((_, index) => isMember(index - 1, c)),
  );
});

/** The preimage under a rounding whose step at the integer n reaches `below(n)` under it and `above(n)` over it. */
function stepsRev(
  rounding: (x: number) => Interval,
  c: IntervalLike,
  x: IntervalLike,
  below: (n: number) => number,
  above: (n: number) => number = below,
): Interval {
  const { lo, hi } = integer(c);
  return preimage(rounding, c, x, lo > hi ? [] : [bounds(subDown(lo, below(lo)), addUp(hi, above(hi)))]);
}

/** The hull of the members of x whose floor is in c. */
export const floorRev = /* @__PURE__ */ unaryReverse((c, x) =>
  stepsRev(
    floor,
    c,
    x,
    () => 0,
    () => 1,
  ),
);

/** The hull of the members of x whose ceiling is in c. */
export const ceilRev = /* @__PURE__ */ unaryReverse((c, x) =>
  stepsRev(
    ceil,
    c,
    x,
    () => 1,
    () => 0,
  ),
);

/** The hull of the members of x whose integer part is in c. */
export const truncRev = /* @__PURE__ */ unaryReverse((c, x) =>
  stepsRev(
    trunc,
    c,
    x,
    (n) => (n > 0 ? 0 : 1),
    (n) => (n < 0 ? 0 : 1),
  ),
);

/** The hull of the members of x that `roundTiesToAway` sends into c. */
export const roundTiesToAwayRev = /* @__PURE__ */ unaryReverse((c, x) =>
  stepsRev(roundTiesToAway, c, x, () => 0.5),
);

/** The hull of the members of x that `roundTiesToEven` sends into c. */
export const roundTiesToEvenRev = /* @__PURE__ */ unaryReverse((c, x) =>
  stepsRev(roundTiesToEven, c, x, () => 0.5),
);

/** The hull of the members t of x such that chi(t, whenNotPositive, whenPositive) meets c. */
export function chiRev1(
  whenNotPositive: IntervalLike,
  whenPositive: IntervalLike,
  c: IntervalLike,
  x: IntervalLike = ENTIRE,
): Interval {
  const positive = nonNegative(x);
  return convexHull(
    disjoint(whenNotPositive, c) ? EMPTY : nonPositive(x),
    disjoint(whenPositive, c) || positive.hi === 0 ? EMPTY : positive,
  );
}

/** One branch of `chi`: it is free if the other branch can give a member of c. */
function branchRev(isReached: boolean, other: IntervalLike, c: IntervalLike, x: IntervalLike): Interval {
  return disjoint(other, c) ? intersection(x, isReached ? c : EMPTY) : asOperand(x);
}

/** The hull of the members t of x such that chi(condition, t, whenPositive) meets c. */
export function chiRev2(
  condition: IntervalLike,
  whenPositive: IntervalLike,
  c: IntervalLike,
  x: IntervalLike = ENTIRE,
): Interval {
  const { lo, hi } = asOperand(condition);
  return branchRev(lo <= 0, hi > 0 ? whenPositive : EMPTY, c, x);
}

/** The hull of the members t of x such that chi(condition, whenNotPositive, t) meets c. */
export function chiRev3(
  condition: IntervalLike,
  whenNotPositive: IntervalLike,
  c: IntervalLike,
  x: IntervalLike = ENTIRE,
): Interval {
  const { lo, hi } = asOperand(condition);
  return branchRev(hi > 0, lo <= 0 ? whenNotPositive : EMPTY, c, x);
}
