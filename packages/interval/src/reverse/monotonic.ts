// Reverse functions that are monotonic on one or two pieces: the preimage is the inverse function on each.

import { recip } from "../core/arithmetic.ts";
import { HALF_PI } from "../core/half-pi.ts";
import { asOperand, bounds, EMPTY, type Interval, type IntervalLike } from "../core/interval.ts";
import { subset } from "../core/relations.ts";
import { convexHull, intersection } from "../core/sets.ts";
import { PI } from "../elementary/kernels/constants.ts";
import * as forward from "../index.ts";
import { mulRevToPair } from "./arithmetic.ts";
import { bothSigns, nonNegative, nonPositive, preimage, unaryReverse } from "./pieces.ts";

/** The hull of the members t of x such that exp(t) is in c. */
export const expRev = /* @__PURE__ */ unaryReverse((c, x) => preimage(forward.exp, c, x, [forward.log(c)]));

/** The hull of the members t of x such that exp2(t) is in c. */
export const exp2Rev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.exp2, c, x, [forward.log2(c)]),
);

/** The hull of the members t of x such that exp10(t) is in c. */
export const exp10Rev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.exp10, c, x, [forward.log10(c)]),
);

/** The hull of the members t of x such that expm1(t) is in c. */
export const expm1Rev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.expm1, c, x, [forward.logp1(c)]),
);

/** The hull of the members t of x such that log(t) is in c. */
export const logRev = /* @__PURE__ */ unaryReverse((c, x) => preimage(forward.log, c, x, [forward.exp(c)]));

/** The hull of the members t of x such that log2(t) is in c. */
export const log2Rev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.log2, c, x, [forward.exp2(c)]),
);

/** The hull of the members t of x such that log10(t) is in c. */
export const log10Rev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.log10, c, x, [forward.exp10(c)]),
);

/** The hull of the members t of x such that logp1(t) is in c. */
export const logp1Rev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.logp1, c, x, [forward.expm1(c)]),
);

/** The hull of the members t of x such that sinh(t) is in c. */
export const sinhRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.sinh, c, x, [forward.asinh(c)]),
);

/** The hull of the members t of x such that tanh(t) is in c. */
export const tanhRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.tanh, c, x, [forward.atanh(c)]),
);

/** The hull of the members t of x such that asinh(t) is in c. */
export const asinhRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.asinh, c, x, [forward.sinh(c)]),
);

/** The hull of the members t of x such that atanh(t) is in c. */
export const atanhRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.atanh, c, x, [forward.tanh(c)]),
);

/** The hull of the members t of x such that cosh(t) is in c. */
export const coshRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.cosh, c, x, bothSigns(forward.acosh(c))),
);

/** The hull of the members t of x such that acosh(t) is in c. */
export const acoshRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.acosh, c, x, [forward.cosh(nonNegative(c))]),
);

/** The hull of the members t of x such that coth(t) is in c. */
export const cothRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.coth, c, x, [nonPositive(c), nonNegative(c)].map(forward.acoth)),
);

/** The hull of the members t of x such that acoth(t) is in c. */
export const acothRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.acoth, c, x, [nonPositive(c), nonNegative(c)].map(forward.coth)),
);

/** The hull of the members t of x such that sech(t) is in c. */
export const sechRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.sech, c, x, bothSigns(forward.acosh(recip(nonNegative(c))))),
);

/** The hull of the members t of x such that csch(t) is in c. */
export const cschRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.csch, c, x, mulRevToPair(c, 1).map(forward.asinh)),
);

/** `limit` if c holds the irrational angle that `end` tightly encloses. */
function atEnd(c: IntervalLike, end: Interval, limit: IntervalLike): Interval {
  return subset(end, c) ? asOperand(limit) : EMPTY;
}

/** The image of c ∩ [−π/2, π/2] under an odd `inverse` that tends to `limit` at π/2. */
function onRightHalfCircle(
  inverse: (angle: Interval) => Interval,
  limit: Interval,
  c: IntervalLike,
): Interval {
  const ends = convexHull(atEnd(c, forward.neg(HALF_PI), forward.neg(limit)), atEnd(c, HALF_PI, limit));
  return convexHull(inverse(intersection(c, bounds(-HALF_PI.lo, HALF_PI.lo))), ends);
}

/** The hull of the members t of x such that asin(t) is in c. */
export const asinRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.asin, c, x, [onRightHalfCircle(forward.sin, bounds(1, 1), c)]),
);

/** The hull of the members t of x such that atan(t) is in c. */
export const atanRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(forward.atan, c, x, [onRightHalfCircle(forward.tan, bounds(Number.MAX_VALUE, Infinity), c)]),
);

/** The hull of the members t of x such that acos(t) is in c. */
export const acosRev = /* @__PURE__ */ unaryReverse((c, x) => {
  const inside = forward.cos(intersection(c, bounds(0, PI.lo)));
  return preimage(forward.acos, c, x, [convexHull(inside, atEnd(c, PI, -1))]);
});

/** The hull of the members t of x such that acot(t) is in c. */
export const acotRev = /* @__PURE__ */ unaryReverse((c, x) => {
  const inside = forward.cot(intersection(c, bounds(0, PI.lo)));
  return preimage(forward.acot, c, x, [
    convexHull(inside, atEnd(c, PI, bounds(-Infinity, -Number.MAX_VALUE))),
  ]);
});
