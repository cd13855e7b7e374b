// Each bound is held against the worst case of its contract, in exact fractions, and not against sampled roundings,
// which seldom come near it. So a constant that is too small fails at once. Each is also held to its tightness.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble, stepped } from "../../../../tooling/testing/doubles.ts";
import { abs, add, compare, div, fromDouble, mul, ratio, sub } from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import * as internal from "../../src/internal/index.ts";

const B = { ...internal };

const ONE = ratio(1n);
const twoTo = (n) => (n < 0 ? ratio(1n, 1n << BigInt(-n)) : ratio(1n << BigInt(n)));
const units = (k) => mul(ratio(BigInt(k)), twoTo(-53));
const etas = (k) => mul(ratio(BigInt(k)), twoTo(-1074));
const exactGamma = (k) => div(units(k), sub(ONE, units(k)));
const isAtLeast = (bound, exact) => compare(exact, bound) <= 0;
const isNear = (bound, x, roundoffs, floor = 1.1e-305) =>
  bound <= x + (Math.abs(x) * (roundoffs * 1.12e-16) + floor);

/** Every power of two with its two neighbours, and the ends of the range. */
const edges = [0, Number.MAX_VALUE];
for (let power = Number.MIN_VALUE; power < Infinity; power *= 2)
  edges.push(stepped(power, -1), power, stepped(power, 1));

function forSizes(holds) {
  expect(edges.filter((x) => !holds(x))).toEqual([]);
  fc.assert(fc.property(finiteDouble.map(Math.abs), holds), runs(1000));
}

const forDoubles = (holds) => forSizes((x) => holds(x) && holds(-x));

describe("constants", () => {
  it.each([
    ["UNIT_ROUNDOFF", -53],
    ["MACHINE_EPSILON", -52],
    ["LEAST_NORMAL", -1022],
    ["LEAST_SUBNORMAL", -1074],
    ["MOST_ROUNDINGS", 32],
  ])("%s is 2^%d", (name, exponent) => {
    expect(compare(twoTo(exponent), B[name])).toBe(0);
  });

  it.each([
    ["UNDERFLOW_MARGIN", -1014, -1013],
    ["NEAR_UNDERFLOW", -997, -996],
    ["LEAST_EXACT_PRODUCT", -900, -896],
  ])("%s is between 2^%d and 2^%d", (name, least, most) => {
    expect([compare(twoTo(least), B[name]), compare(twoTo(most), B[name])]).toEqual([-1, 1]);
  });
});

describe("gamma", () => {
  it("exceeds γₖ by 2³² roundings, and by no more than a millionth", () => {
    const holds = (k) =>
      compare(mul(fromDouble(B.gamma(k)), sub(ONE, units(2 ** 32))), exactGamma(k)) >= 0 &&
      compare(mul(exactGamma(k), fromDouble(1.0000011)), B.gamma(k)) >= 0;
    fc.assert(fc.property(fc.integer({ min: 0, max: 2 ** 32 }), holds), {
      ...runs(500),
      examples: [[0], [1], [2 ** 32]],
    });
  });
});

describe("outward steps", () => {
  it("stepUp is the next double, or the one after that just above the subnormals", () => {
    forDoubles((x) => {
      const isSpecial = Math.abs(x) >= 2 ** -1022 && Math.abs(x) <= 2 ** -1020;
      return B.stepUp(x) === stepped(x, 1) || (isSpecial && B.stepUp(x) === stepped(x, 2));
    });
  });

  it("widenUp passes the next double, and without a floor keeps zero", () => {
    forDoubles((x) => B.widenUp(x) >= stepped(x, 1) && isNear(B.widenUp(x), x, 3));
    forDoubles((x) => B.widenUp(x, 0) >= (Math.abs(x) < 2 ** -1022 ? x : stepped(x, 1)));
    expect([B.widenUp(0, 0), B.widenUp(0)]).toEqual([0, B.UNDERFLOW_MARGIN]);
  });

  it("the downward steps are mirror images", () => {
    forDoubles(
      (x) =>
        B.stepDown(x) === -B.stepUp(-x) &&
        B.widenDown(x) === -B.widenUp(-x) &&
        B.widenDown(x, 0) === -B.widenUp(-x, 0),
    );
  });

  it("widenChainUp covers six roundings", () => {
    forDoubles((x) => {
      const error = add(mul(exactGamma(6), abs(fromDouble(x))), etas(6));
      const bound = B.widenChainUp(x);
      return isAtLeast(bound, add(fromDouble(x), error)) && isNear(bound, x, 9);
    });
    expect(B.widenChainUp(-Infinity)).toBe(-Number.MAX_VALUE);
  });

  it("none makes a finite bound of an overflow upward or of NaN", () => {
    for (const name of ["stepUp", "widenUp", "widenChainUp", "sumAbove", "shortSumAbove"])
      expect([name, B[name](Infinity), B[name](NaN)]).toEqual([name, Infinity, NaN]);
    expect([B.stepUp(-Infinity), B.widenUp(-Infinity)]).toEqual([NaN, NaN]);
  });
});

describe("bounds on non-negative sums and products", () => {
  it.each([0, 1, 2, 3, 4000, undefined])("sumAbove covers %s roundings, and 2⁶⁰ underflows", (roundings) => {
    const k = roundings ?? 2 ** 32;
    forSizes((x) => {
      const worst = div(add(fromDouble(x), etas(2 ** 59)), sub(ONE, units(k)));
      const bound = B.sumAbove(x, roundings);
      return isAtLeast(bound, worst) && isNear(bound, x, k + 8);
    });
  });

  it("errorAbove covers k roundings, and underflow", () => {
    expect(B.errorAbove(0, 4)).toBe(B.UNDERFLOW_MARGIN);
    // γ₄ = 4u/(1 − 4u).
    forSizes((x) => isAtLeast(B.errorAbove(x, 4), mul(fromDouble(x), ratio(4n, 2n ** 53n - 4n))));
  });

  it("shortSumAbove covers eight roundings, and keeps zero", () => {
    const growth = Array(8)
      .fill(add(ONE, units(1)))
      .reduce(mul);
    forSizes((x) => {
      const bound = B.shortSumAbove(x);
      return isAtLeast(bound, mul(fromDouble(x), x < 2 ** -1022 ? ONE : growth)) && isNear(bound, x, 17);
    });
    expect(B.shortSumAbove(0)).toBe(0);
  });

  it("productAbove covers the product, through underflow", () => {
    const holds = (a, b) => {
      const bound = B.productAbove(a, b);
      if (a === 0 || b === 0) return bound === 0;
      return isAtLeast(bound, mul(fromDouble(a), fromDouble(b))) && isNear(bound, a * b, 18, 1e-323);
    };
    forSizes((x) => [0, 1 / 3, 0.49, 1.1, Number.MIN_VALUE].every((factor) => holds(x, factor)));
    fc.assert(fc.property(finiteDouble.map(Math.abs), finiteDouble.map(Math.abs), holds), runs(2000));
  });

  it("radiusAbout covers both ends", () => {
    const holds = (centre, a, b) => {
      const radius = B.radiusAbout(centre, Math.min(a, b), Math.max(a, b));
      const rounded = Math.max(Math.abs(a - centre), Math.abs(b - centre));
      const covers = (end) => isAtLeast(radius, abs(sub(fromDouble(end), fromDouble(centre))));
      return covers(a) && covers(b) && isNear(radius, rounded, 10, 1e-323);
    };
    forDoubles((x) => holds(x, -x * 2 ** -54, x));
    fc.assert(fc.property(finiteDouble, finiteDouble, finiteDouble, holds), runs(2000));
    expect(B.radiusAbout(0.1, 0.1, 0.1)).toBe(0);
  });
});
