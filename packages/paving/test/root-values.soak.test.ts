// The discs of roots have slack enough to hide a wrong bound on a value, so those bounds are checked on their own.

import fc from "fast-check";
import { expect, test } from "vitest";
import { add, compare, fromDouble, mul, ratio, sub } from "../../../tooling/testing/rational.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { exactBalls } from "../src/roots/balls.ts";
import { DoublePolynomial } from "../src/roots/doubles.ts";

const twoTo = (n) => (n < 0 ? ratio(1n, 1n << BigInt(-n)) : ratio(1n << BigInt(n)));
const exactly = (part, exponent) => (part === 0 ? ratio(0n) : mul(fromDouble(part), twoTo(exponent)));
const times = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const gaussians = (bits) => {
  const parts = fc.noBias(fc.bigInt(-(2n ** bits), 2n ** bits));
  return fc.record({ re: parts, im: fc.oneof(fc.constant(0n), parts) }).filter(({ re }) => re !== 0n);
};

/** A point of doubles, and a polynomial whose constant cancels all but its last `kept` bits of the value there. */
const cases = fc
  .record({
    upper: fc.array(gaussians(200n), { minLength: 1, maxLength: 30 }),
    point: gaussians(52n),
    exponent: fc.constantFrom(-57, -53, -52, -51, -45),
    kept: fc.constantFrom(0n, 90n, 150n, 400n),
  })
  .map(({ upper, point, exponent, kept }) => {
    const shift = BigInt(-exponent);
    let sum = { re: 0n, im: 0n };
    for (const [k, { re, im }] of upper.toReversed().entries())
      sum = times(
        { re: sum.re + (re << (shift * BigInt(k))), im: sum.im + (im << (shift * BigInt(k))) },
        point,
      );
    const places = shift * BigInt(upper.length);
    const against = (part) => 1n - ((part >> (places + kept)) << kept);
    const constant = { re: against(sum.re), im: against(sum.im) };
    const truth = (part) => ratio(sum[part] + (constant[part] << places), 1n << places);
    return { p: exactBalls([constant, ...upper]), z: { ...point, exponent }, truth };
  });

function expectWithin({ value, error }, truth) {
  const [re, im] = ["re", "im"].map((part) => sub(exactly(value[part], value.exponent), truth(part)));
  const radius = exactly(error.re, error.exponent);
  expect(compare(add(mul(re, re), mul(im, im)), mul(radius, radius))).toBeLessThanOrEqual(0);
}

test("a value in BigInt is within its error of the exact one", () => {
  fc.assert(
    fc.property(cases, fc.constantFrom(64, 128, 256), ({ p, z, truth }, precision) => {
      expectWithin(p.evaluate(z, precision).next().value, truth);
    }),
    runs(300),
  );
});

test("a compensated value in doubles is within its error of the exact one", () => {
  fc.assert(
    fc.property(cases, ({ p, z, truth }) => {
      const [x, y] = [z.re, z.im].map((part) => Number(part) * 2 ** z.exponent);
      expectWithin(DoublePolynomial.of(p).evaluate(x, y), truth);
    }),
    runs(300),
  );
});
