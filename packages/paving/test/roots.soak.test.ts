import fc from "fast-check";
import { expect, test } from "vitest";
import { add, compare, mul, ratio, reduce, sub } from "../../../tooling/testing/rational.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { polynomialRoots } from "../src/index.ts";
import { areApart, complex, digitsHold, holds, plus, times, withRoots } from "./root-evidence.ts";

const tenTo = (n) => (n < 0 ? ratio(1n, 10n ** BigInt(-n)) : ratio(10n ** BigInt(n)));
const fractions = fc
  .tuple(fc.integer({ min: -30, max: 30 }), fc.constantFrom(1, 1, 2, 3, 7, 10))
  .map(([p, q]) => ratio(BigInt(p), BigInt(q)));
const points = fc
  .tuple(fractions, fc.oneof(fc.constant(ratio(0n)), fractions))
  .map(([re, im]) => complex(re, im));

/** Roots with multiplicity: around each centre a cluster of some tightness, and with `isReal` their conjugates too. */
const plantings = (scales, gaps) =>
  fc
    .record({
      clusters: fc.array(
        fc.record({
          centre: points,
          scale: fc.constantFrom(...scales),
          gap: fc.constantFrom(...gaps),
          members: fc.array(fc.tuple(points, fc.constantFrom(1, 1, 1, 2, 3)), { minLength: 1, maxLength: 2 }),
        }),
        { minLength: 1, maxLength: 3 },
      ),
      isReal: fc.boolean(),
    })
    .map(({ clusters, isReal }) => {
      const roots = clusters.flatMap(({ centre, scale, gap, members }) =>
        members.flatMap(([offset, count]) =>
          Array(count).fill(times(plus(centre, times(offset, complex(tenTo(-gap)))), complex(tenTo(scale)))),
        ),
      );
      const mirrored = (z) => (z.im.num === 0n ? [z] : [z, complex(z.re, ratio(-z.im.num, z.im.den))]);
      return (isReal ? roots.flatMap(mirrored) : roots).slice(0, 14);
    });

const text = ({ num, den }) => `(${num}/${den})`;
const asFraction = ({ num, den }) => ({ numerator: num, denominator: den });
const asCoefficient = ({ re, im }) => ({ re: asFraction(re), im: asFraction(im) });
const keyOf = ({ re, im }) => text(reduce(re)) + text(reduce(im));

function expectTrue(result, planted) {
  const check = (box, inside) => {
    expect(inside.length).toBe(box.count);
    if (box.distinct !== undefined) expect(new Set(inside.map(keyOf)).size).toBe(box.distinct);
    if (box.real) expect(inside.every(({ im }) => im.num === 0n)).toBe(true);
  };
  expect(areApart(result.roots)).toBe(true);
  expect(result.roots.reduce((total, { count }) => total + count, 0)).toBe(
    result.degree === undefined ? 0 : planted.length,
  );
  for (const root of result.roots) {
    check(
      root,
      planted.filter((z) => holds(root, z)),
    );
    for (const part of [root, ...(root.parts ?? [])].filter(({ digits }) => digits))
      check(
        part,
        planted.filter((z) => digitsHold(part, z)),
      );
  }
}

function expectResolved(result, planted) {
  expect(result.status).toBe("complete");
  const boxes = result.roots.flatMap((root) => root.parts ?? [root]);
  expect(boxes.map(({ distinct }) => distinct)).toEqual([...new Set(planted.map(keyOf))].map(() => 1));
  const real = boxes.reduce((total, box) => total + (box.real ? box.count : 0), 0);
  expect(real).toBe(planted.filter(({ im }) => im.num === 0n).length);
}

const anyScale = plantings([0, 0, 0, 0, 5, -30, 70, -340, 320], [0, 0, 3, 9, 17, 40]);
const moderate = plantings([0, 0, 0, 2, -3], [0, 0, 2, 6, 20]);

test("planted roots are separated, with their multiplicities", () => {
  fc.assert(
    fc.property(
      anyScale,
      fc.option(fc.integer({ min: 1, max: 60 }), { nil: undefined }),
      (planted, digits) => {
        const result = polynomialRoots(withRoots(planted).map(asCoefficient), { digits });
        expectTrue(result, planted);
        expectResolved(result, planted);
      },
    ),
    runs(25),
  );
});

test("factors of a formula may share roots", () => {
  fc.assert(
    fc.property(moderate, fc.nat(14), fc.nat(14), (roots, from, to) => {
      const factors = [roots.slice(0, to), roots.slice(from), roots.slice(0, 1)];
      const written = (some) =>
        withRoots(some).map(({ re, im }, k) => `(${text(re)} + ${text(im)}*i)*z^${some.length - k}`);
      const result = polynomialRoots(factors.map((some) => `(${written(some).join(" + ")})`).join("*"));
      expectTrue(result, factors.flat());
      expectResolved(result, factors.flat());
    }),
    runs(25),
  );
});

test("a search that is cut short, or has irrational coefficients, is still true", () => {
  fc.assert(
    fc.property(
      moderate,
      fc.constantFrom(64, 128, 256),
      fc.nat(600),
      fc.boolean(),
      (planted, maxPrecision, steps, isIrrational) => {
        const enclosed = (x) => (x.num === 0n ? 0 : `${text(x)}*sqrt(3)`);
        const coefficients = withRoots(planted).map((a) =>
          isIrrational ? { re: enclosed(a.re), im: enclosed(a.im) } : asCoefficient(a),
        );
        expectTrue(
          polynomialRoots(coefficients, {
            maxPrecision,
            maxSteps: steps > 300 ? undefined : steps,
            digits: 70,
          }),
          planted,
        );
      },
    ),
    runs(80),
  );
});

test("interval coefficients give boxes that hold for a choice at their edge", () => {
  const sides = fc.array(fc.constantFrom("point", "lower", "upper"), { minLength: 15, maxLength: 15 });
  fc.assert(
    fc.property(moderate, sides, fc.constantFrom(1, 3, 8, 16, 30), (roots, ends, places) => {
      const planted = roots.slice(0, 6);
      const range = (x, end) => {
        if (end === "point" || x.num === 0n) return asFraction(x);
        const move = mul(x, tenTo(-places));
        const other = end === "lower" ? add(x, move) : sub(x, move);
        return (compare(x, other) < 0 ? [x, other] : [other, x]).map(text);
      };
      const coefficients = withRoots(planted).map(({ re, im }, k) => ({
        re: range(re, ends[k]),
        im: range(im, ends[14 - k]),
      }));
      const result = polynomialRoots(coefficients);
      expect(result.status).toBe("complete");
      expectTrue(result, planted);
    }),
    runs(25),
  );
});
