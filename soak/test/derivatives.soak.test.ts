// Derivatives and Taylor coefficients against divided differences, for which the oracle needs only values.
// By the mean value theorem, a divided difference of order k is coefficient k at some point between its nodes.

import { compile, createTaylorSeries, derivative, gradient, hessian } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { stepped } from "../../tooling/testing/doubles.ts";
import {
  boundedSide,
  boxes,
  coordinate,
  formulas,
  plain,
  pointsOf,
  R,
  replace,
  SINGLE_OPERATIONS,
  term,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import * as Q from "../../tooling/testing/rational.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";

const variables = ["x", "y"];
const ORDER = 6;
const anyFormula = fc.oneof(
  formulas(),
  oneOf(...SINGLE_OPERATIONS).map((f) => replace(f, { z: term`x*y` })),
  fc
    .tuple(oneOf(...SINGLE_OPERATIONS), formulas({ depth: 1 }))
    .map(([f, x]) => replace(f, { x, z: term`x` })),
);

/** The divided differences of orders 0 to `order` along an axis, from `first` to `last`. Or why there are none. */
function differences(f, point, name, first, last, order) {
  const gap = Q.div(Q.sub(last, first), Q.fromDouble(order));
  let row = Array.from({ length: order + 1 }, (_, k) =>
    valueAt(f, { ...point, [name]: Q.add(first, Q.mul(gap, Q.fromDouble(k))) }),
  );
  if (!row.every(isNumber)) return row.includes("undefined") ? "undefined" : "unsure";
  const found = [row[0]];
  for (let k = 1; k <= order; k++) {
    const span = R.real(Q.mul(gap, Q.fromDouble(k)));
    row = row.slice(1).map((next, at) => R.div(R.sub(next, row[at]), span));
    found.push(row[0]);
  }
  return found;
}

/** The whole side, and a short stretch at each end, where a derivative tends to have its bounds. */
function stretchesOf({ lo, hi }) {
  const [first, last] = [lo, hi].map(Q.fromDouble);
  const short = Q.mul(Q.sub(last, first), Q.ratio(1n, 1n << 20n));
  return lo < hi
    ? [
        [first, last],
        [first, Q.add(first, short)],
        [Q.sub(last, short), last],
      ]
    : [];
}

/** Reverse mode takes over from forward mode when there are many variables. */
const PADDING = [..."abcdfghij"];

check(
  "bounds every slope where a derivative is called defined",
  { cases: 700, useful: { "a slope": 0.4, "a second difference": 0.3, "a jump that was noticed": 0.02 } },
  { f: anyFormula, box: boxes(variables, boundedSide) },
  ({ f, box }, saw) => {
    const formula = compile(textOf(f), { variables });
    const padded = compile(textOf(f), { variables: [...variables, ...PADDING] });
    const sides = plain(box);
    const slopes = [
      gradient(formula).inspect(sides),
      gradient(padded).inspect({ ...sides, ...Object.fromEntries(PADDING.map((name) => [name, 0])) }),
      variables.map((name) => derivative(formula, name).inspect(sides)),
    ];
    const curvatures = hessian(formula).inspect(sides);
    const { defined, continuous } = formula.inspect(sides);
    if (defined && !slopes[0][0].defined) saw("a jump that was noticed");
    for (const [axis, name] of variables.entries())
      for (const [k, stretch] of stretchesOf(box[name]).entries()) {
        const point = pointsOf(box).at(-k) ?? pointsOf(box)[0];
        const found = differences(f, point, name, ...stretch, 2);
        if (found === "unsure") continue;
        for (const { enclosure, defined } of slopes.map((mode) => mode[axis])) {
          if (!defined && !continuous) continue;
          const evidence = { name, point, stretch, found, enclosure };
          insist(found !== "undefined" && !R.misses(enclosure, found[1]), "the slope is enclosed", evidence);
          saw("a slope");
        }
        const { enclosure, defined } = curvatures[axis][axis];
        if (!defined) continue;
        const isEnclosed = found !== "undefined" && !R.misses(enclosure, R.add(found[2], found[2]));
        insist(isEnclosed, "the second difference is enclosed", { name, point, stretch, found, enclosure });
        saw("a second difference");
      }
  },
);

/** The coefficients along x, or undefined if the formula is not proved smooth. */
function expand(series, x, y) {
  const { lo, hi, inputs, outputs } = series;
  lo.set([x.lo, 1], inputs[0]);
  hi.set([x.hi, 1], inputs[0]);
  lo[inputs[1]] = hi[inputs[1]] = y;
  const coefficients = Array.from({ length: ORDER + 1 }, (_, k) => {
    series.compute(k);
    return { lo: lo[outputs[0] + k], hi: hi[outputs[0] + k] };
  });
  return series.isSmooth() ? coefficients : undefined;
}

check(
  "bounds every divided difference by a Taylor coefficient",
  { cases: 900, useful: { "a box": 0.3, "a point": 0.4 } },
  { f: anyFormula, x: boundedSide, y: coordinate, constants: oneOf([], ["y"]) },
  ({ f, x, y, constants }, saw) => {
    const series = createTaylorSeries(compile(textOf(f), { variables }), { order: ORDER, constants });
    const compare = (coefficients, stretch, order, kind) => {
      const found = differences(f, { y }, "x", ...stretch, order);
      insist(found !== "undefined", "the formula is smooth", { stretch });
      if (found === "unsure") return;
      for (const [k, difference] of found.entries())
        insist(!coefficients[k](difference), `coefficient ${k} is enclosed`, { stretch, difference });
      saw(kind);
    };

    const onBox = expand(series, x, y);
    for (const stretch of onBox === undefined ? [] : stretchesOf(x).slice(0, 2))
      compare(
        onBox.map((bounds) => (difference) => R.misses(bounds, difference)),
        stretch,
        ORDER,
        "a box",
      );

    // At a point the bounds are a few ulps wide. Within h of it, coefficient k is off by at most (k + 1)·h times
    // the next one, and h is so small that this hides no rounding.
    const next = stepped(x.at || 1, 1);
    const at = stepped(next, -1);
    const [atPoint, nearby] = [at, next].map((hi) => expand(series, { lo: at, hi }, y));
    if (atPoint === undefined || !nearby?.every(({ lo, hi }) => Number.isFinite(hi - lo))) return;
    const h = Q.mul(Q.fromDouble(next - at), Q.ratio(1n, 1n << 12n));
    const isMissed = (k) => (difference) => {
      const drift = Q.mul(
        Q.mul(h, Q.fromDouble(k + 1)),
        Q.fromDouble(Math.max(-nearby[k + 1].lo, nearby[k + 1].hi)),
      );
      return R.misses(atPoint[k], R.add(difference, R.between(Q.neg(drift), drift)));
    };
    compare([0, 1, 2, 3, 4].map(isMissed), [Q.fromDouble(at), Q.add(Q.fromDouble(at), h)], 4, "a point");
  },
);
