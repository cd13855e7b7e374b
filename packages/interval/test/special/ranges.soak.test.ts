// Ranges and the reverse rule against values at points, which vectors.test.ts holds to mpmath's.

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runs } from "../../../../tooling/testing/soak.ts";
import { convexHull, disjoint, EMPTY, ENTIRE, interval, isEmpty, isMember, subset } from "../../src/index.ts";
import { toInterval } from "../../src/precise/index.ts";
import * as special from "../../src/special/index.ts";
import { narrowByRange } from "../../src/special/reverse.ts";

const bound = (least, most) =>
  fc.noBias(
    fc.oneof(
      fc.integer({ min: 1000 * least, max: 1000 * most }).map((n) => n / 1000),
      fc.integer({ min: 2 * least, max: 2 * most }).map((n) => n / 2),
    ),
  );
const side = (least, most) =>
  fc
    .tuple(bound(least, most), fc.constantFrom(0, 0.01, 0.3, 0.5, 1, 1, 2.7, 9))
    .map(([lo, width]) => interval(lo, lo + width));
const [line, right, unit] = [side(-7, 7), side(-1, 9), side(-1, 1)];
const wide = fc.oneof(line, side(-20, 80));
const order = fc.integer({ min: -12, max: 12 }).map((n) => interval(n));

const BOXES = {
  erf: [line],
  erfc: [line],
  erfinv: [unit],
  normcdf: [line],
  normpdf: [line],
  norminv: [unit],
  gamma: [line],
  lgamma: [line],
  digamma: [line],
  polygamma: [side(0, 3).filter(({ lo, hi }) => hi - lo < 2), line],
  beta: [line, line],
  binomial: [line, line],
  gammap: [right, right],
  gammaq: [right, right],
  ibeta: [right, right, unit],
  besselj: [order, wide],
  bessely: [order, wide],
  besseli: [order, wide],
  besselk: [order, wide],
  expi: [line],
  sinint: [wide],
  cosint: [wide],
  ellipk: [line],
  ellipe: [line.filter(({ hi }) => hi <= 1)],
  lambertw: [side(0, 9).map(({ lo, hi }) => interval(lo - 0.367, hi))],
  zeta: [side(-25, 5)],
  sinc: [wide],
  sech: [line],
  csch: [line],
};

/** Evenly spaced points of x, and the integers in it. */
function samplesOf({ lo, hi }, count) {
  const points = Array.from({ length: count }, (_, k) => lo + ((hi - lo) * k) / count);
  for (let n = Math.ceil(lo); n <= hi && n < lo + 3; n++) points.push(n);
  return [...new Set([...points, hi])];
}

const gridOf = (box) =>
  box.reduce(
    (points, x) =>
      points.flatMap((point) => samplesOf(x, [60, 6, 2][box.length - 1]).map((t) => [...point, t])),
    [[]],
  );

/** Further points at the ends and wherever the values turn, since an extremum may lie between two samples. */
function nearTurns(points, values) {
  const rows = points.map(([x], k) => [x, values[k].lo]).sort(([a], [b]) => a - b);
  return rows.slice(1, -1).flatMap(([, y], k) => {
    const [[from, before], [to, after]] = [rows[k], rows[k + 2]];
    const mayTurn = k === 0 || k === rows.length - 3 || (y - before) * (after - y) < 0;
    return mayTurn ? samplesOf({ lo: from, hi: to }, 8) : [];
  });
}

describe.each(Object.entries(BOXES))("%s", (name, sides) => {
  const f = { ...special }[name];

  it("holds its values all over a box, and no more where it has one argument and is bounded", () => {
    fc.assert(
      fc.property(fc.tuple(...sides), (box) => {
        const range = f(...box);
        const points = gridOf(box);
        const values = points.map((point) => f(...point));
        if (box.length === 1) values.push(...nearTurns(points, values).map((x) => f(x)));
        expect(values.filter((value) => !isEmpty(value) && disjoint(value, range))).toEqual([]);
        const seen = values.reduce((hull, value) => convexHull(hull, value), EMPTY);
        if (box.length > 1 || !(range.hi - range.lo < Infinity) || isEmpty(range)) return;
        const slack = 0.01 * (seen.hi - seen.lo) + 1e-15 * Math.max(-seen.lo, seen.hi);
        expect(range.lo >= seen.lo - slack && range.hi <= seen.hi + slack, `${range} and ${seen}`).toBe(true);
      }),
      runs(40),
    );
  });

  it("has the same range at 70 bits", () => {
    const isClose = (a, b) => a === b || Math.abs(a - b) <= 1e-12 * Math.abs(a);
    fc.assert(
      fc.property(fc.tuple(...sides), (box) => {
        const [doubles, longer] = [f(...box), toInterval(f(...box, 70))];
        expect(
          isClose(doubles.lo, longer.lo) && isClose(doubles.hi, longer.hi),
          `${doubles} and ${longer}`,
        ).toBe(true);
      }),
      runs(8),
    );
  });

  it("loses no point when its last argument is narrowed", () => {
    fc.assert(
      fc.property(fc.tuple(...sides), fc.nat(), fc.constantFrom(0, 1e-3, 1, Infinity), (box, pick, reach) => {
        const along = (x) => f(...box.slice(0, -1), x);
        const points = samplesOf(box.at(-1), 12);
        const chosen = along(points[pick % points.length]);
        fc.pre(!isEmpty(chosen));
        const z = interval(chosen.lo, chosen.hi + reach);
        const narrowed = narrowByRange(along, z, box.at(-1));
        expect(
          points.filter((t) => !isEmpty(along(t)) && subset(along(t), z) && !isMember(t, narrowed)),
        ).toEqual([]);
      }),
      runs(12),
    );
  });
});

it.each([
  ["erf", [ENTIRE], -1, 1],
  ["erfc", [interval(0, Infinity)], 0, 1],
  ["erfinv", [interval(0, 5)], 0, Infinity],
  ["erfinv", [interval(1, 5)], Infinity, -Infinity],
  ["norminv", [interval(-1, 0.5)], -Infinity, 0],
  ["gamma", [5], 24, 24],
  ["gamma", [-3], Infinity, -Infinity],
  ["gamma", [interval(2, Infinity)], 1, Infinity],
  ["gamma", [interval(-1.5, -0.5)], -Infinity, Infinity],
  ["lgamma", [interval(2, Infinity)], 0, Infinity],
  ["lgamma", [interval(-Infinity, 3)], -Infinity, Infinity],
  ["digamma", [interval(-1, 0)], -Infinity, Infinity],
  ["polygamma", [1, interval(0, Infinity)], 0, Infinity],
  ["polygamma", [0.5, 1], Infinity, -Infinity],
  ["beta", [interval(0, Infinity), 2], 0, Infinity],
  ["binomial", [10, interval(0, 10)], 1, 252],
  ["binomial", [interval(4, Infinity), 2], 6, Infinity],
  ["binomial", [50, 25], 126410606437752, 126410606437752],
  ["binomial", [5, 1e300], 0, 0],
  ["binomial", [-2, 0.5], Infinity, -Infinity],
  ["gammap", [ENTIRE, ENTIRE], 0, 1],
  ["gammaq", [0, 1], Infinity, -Infinity],
  ["ibeta", [2, 3, interval(1, 2)], 1, 1],
  ["besselj", [interval(-1e9, 1e9), 3], -1, 1],
  ["besselj", [0.5, 3], Infinity, -Infinity],
  ["besselj", [1e300, 1], 0, 5e-324],
  ["bessely", [-3, interval(-1, 0)], Infinity, -Infinity],
  ["bessely", [1e300, 1e299], -Infinity, -Number.MAX_VALUE],
  ["besseli", [0, ENTIRE], 1, Infinity],
  ["besseli", [-3, interval(-Infinity, 0)], -Infinity, 0],
  ["besseli", [0, 1e300], Number.MAX_VALUE, Infinity],
  ["besselk", [2, ENTIRE], 0, Infinity],
  ["besselk", [2, 1e300], 0, 5e-324],
  ["expi", [interval(-Infinity, 0)], -Infinity, 0],
  ["expi", [0], Infinity, -Infinity],
  ["expi", [-1e300], -5e-324, 0],
  ["cosint", [interval(-1, 0)], Infinity, -Infinity],
  ["ellipk", [ENTIRE], 0, Infinity],
  ["ellipk", [1], Infinity, -Infinity],
  ["ellipe", [ENTIRE], 1, Infinity],
  ["lambertw", [interval(-1, 0)], -1, 0],
  ["lambertw", [ENTIRE, -1], -Infinity, -1],
  ["lambertw", [-0.36787944117144233], Infinity, -Infinity],
  ["zeta", [1], Infinity, -Infinity],
  ["zeta", [interval(0, 1)], -Infinity, -0.5],
  ["zeta", [interval(1, Infinity)], 1, Infinity],
  ["zeta", [-1e300], 0, 0],
  ["zeta", [interval(-1001.5, -1000.5)], -Infinity, -Number.MAX_VALUE],
  ["zeta", [interval(-1002, -1000)], -Infinity, Infinity],
  ["ibeta", [2, EMPTY, 0.5], Infinity, -Infinity],
])("%s of %s is exactly [%s, %s]", (name, args, lo, hi) => {
  expect({ ...{ ...special }[name](...args) }).toEqual({ lo, hi });
});

it.each([
  ["erf", 0.5, ENTIRE, 0.4769362762044699],
  ["normcdf", 1e-100, ENTIRE, -21.273453560965326],
  ["gamma", 24, interval(2, Infinity), 5],
  ["expi", 0, interval(0, Infinity), 0.3725074107813666],
  ["sinc", 0, interval(1, 5), Math.PI],
  ["zeta", 2, interval(1, Infinity), 1.7286472389981835],
  ["digamma", 0, interval(0, 100), 1.4616321449683622],
])("narrows the argument of %s to the one root for the value %s", (name, z, x, root) => {
  const { lo, hi } = narrowByRange({ ...special }[name], interval(z), x);
  expect(
    [lo, hi].map((end) => Math.abs(end / root - 1) < 1e-9),
    `${lo} ${hi}`,
  ).toEqual([true, true]);
});

it("takes no precision from the index that `map` passes, and refuses a bad one", () => {
  expect([1, 2, 3].map(special.gamma).map(({ hi }) => hi)).toEqual([1, 1, 2]);
  expect(() => special.gamma(1, 0.5)).toThrow("precision");
  expect(() => special.beta(1)).toThrow("expected an interval");
});
