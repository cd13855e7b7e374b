// Values, derivatives and extrema to hundreds of digits, and Bessel functions of orders that mpmath cannot reach.

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import * as Q from "../../../../tooling/testing/rational.ts";
import { faultOf } from "../../../../tooling/testing/special-vectors.ts";
import { add, disjoint, div, interval, isMember, mul, PI, sub, wid } from "../../src/index.ts";
import * as internal from "../../src/internal/index.ts";
import * as precise from "../../src/precise/index.ts";
import { besseli, besselj, besselk, bessely, binomial, lambertw } from "../../src/special/index.ts";

const BITS = 960;

const exact = ({ mantissa, exponent }) =>
  exponent < 0 ? Q.ratio(mantissa, 1n << BigInt(-exponent)) : Q.ratio(mantissa << BigInt(exponent));

const rows = readFileSync(new URL("../vectors/special-long.txt", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => line.split("\t"));

it.each(rows)("%s(%s) has mpmath's digits in %s", (name, text, side, digits) => {
  const range = { ...internal }[`${name}Range`];
  const args = text.split(",").map((arg) => interval(...arg.split("..").map(Number)));
  const truth = Q.fromDecimal(digits);
  const found = range(BITS, ...args.map((x) => precise.toPrecise(x, 53)));
  for (const [bound, sign] of [
    ["lo", 1],
    ["hi", -1],
  ].filter(([bound]) => side === bound || side === "both")) {
    const gap = Q.div(Q.sub(truth, exact(found[bound])), Q.mul(Q.abs(truth), Q.ratio(BigInt(sign))));
    expect(Q.compare(gap, Q.fromDecimal("-1e-298")), "it holds the truth").toBe(1);
    expect(Q.compare(gap, Q.ratio(8n, 1n << BigInt(BITS))), "it is sharp").toBe(-1);
  }
  const { lo, hi } = internal.rangeInDoubles(range, ...args);
  const bounds = { lo: side === "hi" ? hi - 3e-16 * hi : lo, hi: side === "lo" ? lo - 3e-16 * lo : hi };
  expect(faultOf(bounds, { name, args, digits }, name === "dzeta" ? 200 : 4)).toEqual([]);
});

it("has the known size at the turning point of order 10⁷", () => {
  // DLMF 10.19.8 gives Jₙ(n) and Yₙ(n)/√3 as ±a·n^(−1/3) − b·n^(−5/3), to a part in 200n².
  const [a, b] = [0.4473073183964723 / Math.cbrt(1e7), 0.41085019385 / 70 / Math.cbrt(1e35)];
  expect(besselj(1e7, 1e7).lo / (a - b)).toBeCloseTo(1, 14);
  expect(bessely(1e7, 1e7).hi / Math.sqrt(3) / (-a - b)).toBeCloseTo(1, 14);
});

it.each([5999, 20_000])("has the known height of the first maximum of J at order %s", (n) => {
  // It is 2^(1/3)·max Ai/n^(1/3), to a part in 5·n^(2/3).
  expect(besselj(n, interval(0, 2 * n)).hi * Math.cbrt(n)).toBeCloseTo(0.6748851, 2);
});

it.each([
  [1e6, 1.001e6],
  [1e12, 3e12],
])("meets the Wronskian of J and Y at order %s and x = %s", (n, x) => {
  const cross = sub(mul(besselj(n + 1, x), bessely(n, x)), mul(besselj(n, x), bessely(n + 1, x)));
  expect(disjoint(cross, div(2, mul(PI, x)))).toBe(false);
  expect(wid(cross) * x).toBeLessThan(1e-13);
});

it("meets the Wronskian of I and K at order 10⁹", () => {
  const [n, x] = [1e9, 662743419];
  const one = mul(x, add(mul(besseli(n, x), besselk(n + 1, x)), mul(besseli(n + 1, x), besselk(n, x))));
  expect([isMember(1, one), wid(one) < 1e-14]).toEqual([true, true]);
});

it("has binomial coefficients of a negative integer that is no double", () => {
  const n = -(2n ** 60n + 1n);
  let truth = 1n;
  for (let j = 0n; j < 1001n; j++) truth = (truth * (n - j)) / (j + 1n);
  const { lo, hi } = binomial(precise.toPrecise(n), 1001, 100);
  expect([lo, hi].map((bound) => Q.compare(exact(bound), Q.ratio(truth)))).toEqual([-1, 1]);
});

it("takes a branch or a precision after the argument of lambertw", () => {
  expect(lambertw(-0.25, -1).hi).toBeCloseTo(-2.15329236411035, 13);
  expect([lambertw(1, 100), ...[1, 1].map(lambertw)]).toEqual([
    lambertw(1, 0, 100),
    lambertw(1),
    lambertw(1, 0),
  ]);
  expect(() => lambertw(1, 1)).toThrow("branch");
});
