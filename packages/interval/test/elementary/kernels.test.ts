import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as Q from "../../../../tooling/testing/rational.ts";
import { cos, sin } from "../../src/bigfloat/circular.ts";
import { exp, exp2, expm1 } from "../../src/bigfloat/exponential.ts";
import { atan, atan2 } from "../../src/bigfloat/inverse-circular.ts";
import { log, log2, logp1 } from "../../src/bigfloat/logarithm.ts";
import * as B from "../../src/elementary/kernels/ball.ts";
import { angleKernel, sinKernel } from "../../src/elementary/kernels/circular.ts";
import { exp2Kernel, expKernel, expm1Kernel } from "../../src/elementary/kernels/exponential.ts";
import { log2Kernel, logKernel, logp1Kernel } from "../../src/elementary/kernels/logarithm.ts";
import { reduce } from "../../src/elementary/kernels/reduction.ts";
import * as series from "../../src/elementary/kernels/series.ts";
import { settle } from "../../src/elementary/point/pair.ts";
import { addDyadic, toDyadic } from "../../src/float/dyadic.ts";

const runs = { numRuns: 400 };
const BITS = 400;
const out = B.ball();
const exactly = (x) => B.exact(B.ball(), x);

const fraction = fc.noBias(fc.bigInt(0n, 2n ** 53n)).map((n) => Number(n) / 2 ** 53);
const between = (a, b) => fraction.map((t) => a + (b - a) * t);
const sized = (least, most) => between(least, most).map((exponent) => 2 ** exponent);
const signed = (sizes) => fc.tuple(sizes, fc.constantFrom(1, -1)).map(([size, sign]) => size * sign);

const rational = ({ mantissa, exponent }, shift = 0) =>
  exponent + shift >= 0
    ? Q.ratio(mantissa << BigInt(exponent + shift))
    : Q.ratio(mantissa, 1n << BigInt(-exponent - shift));
const centre = ({ head, tail }) => addDyadic(toDyadic(head), toDyadic(tail));
/** The ends of a ball, with the allowance that the rounding test makes for the radius. */
const ends = (ball, slack = 1.000001) =>
  [-slack, slack].map((side) => Q.add(rational(centre(ball)), Q.fromDouble(side * ball.radius)));

function expectToHold(ball, ...values) {
  const [lo, hi] = ends(ball);
  for (const value of values) expect(Q.compare(lo, value) <= 0 && Q.compare(value, hi) <= 0).toBe(true);
}

describe("ball arithmetic holds the exact result for the ends of its operands", () => {
  const anyBall = fc
    .tuple(signed(fc.oneof(sized(-3, 3), between(1, 1 + 1e-15))), signed(sized(-70, -53)), sized(-125, -60))
    .map(([head, tail, radius]) => B.around(B.ball(), head, head * tail, Math.abs(head) * radius));

  it.each([
    ["add", B.add, Q.add],
    ["subtract", B.subtract, Q.sub],
    ["multiply", B.multiply, Q.mul],
    ["divide", B.divide, Q.div],
  ])("%s", (_, operation, exact) => {
    const check = (a, b) =>
      expectToHold(operation(out, a, b), ...ends(a, 1).flatMap((x) => ends(b, 1).map((y) => exact(x, y))));
    fc.assert(fc.property(anyBall, anyBall, check), runs);
  });

  it("squareRoot", () => {
    const check = (a) => {
      B.scale(a, a, Math.sign(a.head));
      const [lo, hi] = ends(B.squareRoot(out, a)).map((end) => Q.mul(end, end));
      expect([Q.compare(lo, ends(a, 1)[0]), Q.compare(hi, ends(a, 1)[1])]).toEqual([-1, 1]);
    };
    fc.assert(fc.property(anyBall, check), runs);
  });
});

describe("a series holds the BigInt value", () => {
  const cosm1 = (x, bits) => {
    const { lo, hi } = cos(x, bits);
    return { lo: addDyadic(lo, toDyadic(-1)), hi: addDyadic(hi, toDyadic(-1)) };
  };
  const small = signed(fc.oneof(between(0.003, 1.01 / 256), sized(-60, -8)));

  it.each([
    ["expm1", series.expm1Series, expm1],
    ["logp1", series.logp1Series, logp1],
    ["sin", series.sinSeries, sin],
    ["atan", series.atanSeries, atan],
    ["cosm1", series.cosm1Series, cosm1],
  ])("%s", (_, sum, reference) => {
    const check = (head, tail) => {
      const r = B.around(B.ball(), head, head * tail * 2 ** -53, 0);
      const { lo, hi } = reference(centre(r), BITS);
      expectToHold(sum(out, r), rational(lo), rational(hi));
    };
    fc.assert(fc.property(small, between(-1, 1), check), runs);
  });
});

describe("a kernel holds the BigInt value, within its stated radius", () => {
  const unscaled = (kernel) => (x) => {
    kernel(x);
    return 0;
  };
  const wave = (phase) => unscaled((x) => sinKernel(out, out, reduce(out, x) + phase));
  const ofDouble = (kernel) => unscaled((x) => kernel(out, exactly(x)));
  const positive = fc.oneof(sized(-1074, 1023), between(0.5, 2), between(0.99, 1.01));
  const upTo = (most) => signed(fc.oneof(between(1e-3, most), sized(-56, 0), between(1e-3, 0.02)));
  const angles = fc.oneof(
    upTo(7),
    signed(sized(0, 50)),
    signed(sized(50, 1023)),
    fc.integer({ min: 1, max: 1e6 }).map((k) => k * (Math.PI / 2)),
  );
  const angleOf = (x) => [
    unscaled((y) => angleKernel(out, exactly(y), exactly(x))),
    (y, bits) => atan2(y, toDyadic(x), bits),
    fc.oneof(sized(-100, 100), sized(-9, 9)),
  ];

  it.each([
    ["exp", (x) => expKernel(out, x), exp, upTo(750), 74],
    ["exp2", (x) => exp2Kernel(out, exactly(x)), exp2, upTo(2000), 74],
    ["expm1", unscaled((x) => expm1Kernel(out, x)), expm1, upTo(150), 66],
    ["log", ofDouble(logKernel), log, positive, 68],
    ["log2", ofDouble(log2Kernel), log2, positive, 68],
    ["logp1", ofDouble(logp1Kernel), logp1, fc.oneof(upTo(0.99), sized(0, 190)), 68],
    ["sin", wave(0), sin, angles, 66],
    ["cos", wave(1), cos, angles, 66],
    ["the angle on the right", ...angleOf(1.1), 66],
    ["the angle on the left", ...angleOf(-0.7), 66],
  ])("%s", (_, kernel, reference, domain, goodBits) => {
    const check = (x) => {
      const exponent = kernel(x);
      const { lo, hi } = reference(toDyadic(x), BITS);
      expectToHold(out, rational(lo, -exponent), rational(hi, -exponent));
      expect(out.radius).toBeLessThanOrEqual(Math.abs(out.head) * 2 ** -goodBits);
    };
    fc.assert(fc.property(domain, check), runs);
  });
});

it("the rounding test refuses a ball that may hold a double", () => {
  expect(settle(B.around(out, 1, 1e-20, 1e-20))).toBeUndefined();
  expect(settle(B.around(out, 1, 0, 1e-300))).toBeUndefined();
  expect(settle(B.around(out, 1, 1e-20, NaN))).toBeUndefined();
  expect(settle(B.around(out, 1, -1e-20, 9e-21))).toEqual({ lo: 1 - 2 ** -53, hi: 1 });
});
