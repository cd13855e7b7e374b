// Problems with special functions, whose answers are mpmath's.

import { readFileSync } from "node:fs";
import { compile, encloseToDigits } from "@tightbound/expr-compiler";
import { minimize, solve } from "@tightbound/paving";
import { expect, it } from "vitest";
import * as Q from "../../tooling/testing/rational.ts";

function expectAround(bounds, digits, width = 1e-15) {
  expect(Q.encloses(bounds, Q.fromDecimal(digits)), `${bounds} and ${digits}`).toBe(true);
  expect(bounds.hi - bounds.lo).toBeLessThan(width * Math.abs(Number(digits)));
}

it.each([
  ["erfc(10)", "2.088487583762544757000786e-45"],
  ["gamma(-2.5)", "-0.9453087204829418812256893"],
])("encloses %s", (text, digits) => expectAround(compile(text).enclose(), digits));

it("gives gamma(1/3) to 1,000 digits", () => {
  // From mpmath.nstr(mpmath.gamma(mpmath.mpf(1) / 3), 1000), at 1,100 digits.
  const digits = readFileSync(new URL("gamma-third.txt", import.meta.url), "utf8").trim();
  expect(encloseToDigits(compile("gamma(1/3)"), {}, { digits: 1000 }).value).toBe(digits);
});

it("finds the minimum of gamma", () => {
  const { minimum, point } = minimize("gamma(x)", { x: [1, 2] });
  expectAround(minimum, "0.8856031944108887002788159", 1e-8);
  expect(point.x).toBeCloseTo(1.4616321449683622, 4);
});

it("finds a minimum in a parameter that has no derivative", () => {
  const { minimum } = minimize("(gammap(a, 3) - 0.5)^2 + a/100", { a: [0.1, 10] }, { tolerance: 1e-4 });
  expectAround(minimum, "0.03280744149612437240575414", 1e-2);
});

it("proves the first zero of J₀", () => {
  const { solutions } = solve("besselj(0, x) = 0", { x: [0, 5] });
  expect(solutions.map(({ unique }) => unique)).toEqual([true]);
  expectAround(solutions[0].box.x, "2.404825557695772768621632");
});

it("proves an implied volatility", () => {
  const price = "100*normcdf((0.05+s^2/2)/s) - 100*exp(-0.05)*normcdf((0.05-s^2/2)/s) = 5";
  const { solutions } = solve(price, { s: [0.001, 5] });
  expect(solutions.map(({ unique }) => unique)).toEqual([true]);
  expectAround(solutions[0].box.s, "0.03538477734465048235916109", 1e-11);
});

it.each([
  ["gamma(x) = 2", -4.5, 5, 4],
  ["lgamma(x) = 0", -3.5, 3, 5],
  ["binomial(x, 3) = 0", -10, 10, 3],
  ["binomial(x, 2) = 10", -10, 10, 2],
  ["besselj(0, x) = 0", 0, 40, 12],
  ["bessely(-2, x) = 0", 0, 12, 3],
  ["besseli(0, x) = besselk(1, x)", 0, 1e3, 1],
  ["expi(x) = -1", -10, 10, 2],
  ["sinint(x) = 1.7", -1e6, 1e6, 2],
  ["cosint(x) = 0", 0, 10, 4],
  ["ellipk(x) = 2*ellipe(x)", -5, 5, 1],
  ["lambertw(x, -1) = -3", -1, 1, 1],
  ["zeta(x) = 0", -9, 5, 4],
  ["sinc(x) = 1/2", -1e6, 1e6, 2],
  ["ibeta(3, 8, x) = 0.975", 0, 1, 1],
])("proves every root of %s from %s to %s", (equation, lo, hi, count) => {
  const { solutions } = solve(equation, { x: [lo, hi] });
  expect(solutions.map(({ unique }) => unique)).toEqual(new Array(count).fill(true));
});
