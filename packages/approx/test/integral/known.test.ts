// Integrals whose values are known in closed form, or from mpmath to 25 digits.

import { certainDigits, ENTIRE } from "@tightbound/interval";
import { expect, it } from "vitest";
import { parse, R, valueAt } from "../../../../tooling/testing/formulas/index.ts";
import { integrate } from "../../src/integral/index.ts";

const exactly = (text) => valueAt(parse(text));
const rangesOf = (text) => Object.fromEntries(text.split(" ").map((range, k) => ["xyz"[k], range]));

const DISC = "[-1,1] [-sqrt(1-x^2),sqrt(1-x^2)]";
const NARROW_GAUSSIAN = "exp(-(x-116)^2/(2*3.81^2))/(3.81*sqrt(2*pi))";
const EULER = "0.5772156649015328606065121";

it.each([
  ["sin(x+exp(x))", "[0,8]", "0.3474001726572478078795122"],
  ["sech(10*(x-0.2))^2 + sech(100*(x-0.4))^4 + sech(1000*(x-0.6))^6", "[0,1]", "0.2108027355005492773756433"],
  ["1/(1+x^2)", "[0,1]", "pi/4"],
  ["sqrt(1-x^2)", "[0,1]", "pi/4"],
  ["sin(x)", "[0,100]", "1 - cos(100)"],
  ["max(sin(x), cos(x))", "[0,3]", "2.404206058973540506073262"],
  ["floor(x)", "[1,101]", "5050"],
  ["sin(x)/x", "[0,1]", "0.9460830703671830149413533"],
  ["x^x", "[0,1]", "0.7834305107121344070592644"],
  ["-log(x)/(1+x)", "[0,1]", "pi^2/12"],
  ["1/sqrt(x)", "[0,4]", "4"],
  ["exp(-x^2)", "[-inf,inf]", "sqrt(pi)"],
  [NARROW_GAUSSIAN, "[0,inf]", "1"],
  ["x^3/expm1(x)", "[0,inf]", "pi^4/15"],
  ["exp(-x*y)", "[0,1] [0,1]", "0.7965995992970531342836759"],
  // Singular points, also at numbers that are no doubles.
  ["1/sqrt(1-x^2)", "[-1,1]", "pi"],
  ["log(sin(x))", "[0,pi]", "-pi*ln(2)"],
  ["1/sqrt(abs(x-0.3))", "[0,1]", "2*sqrt(0.3) + 2*sqrt(0.7)"],
  ["x^(-0.9)", "[0,1]", "10"],
  ["log(x)^2/sqrt(x)", "[0,1]", "16"],
  ["sqrt(2-x^2)", "[0,sqrt(2)]", "pi/2"],
  ["sin(x)/sqrt(cos(x)-1/2)", "[0,pi/3]", "sqrt(2)"],
  ["(2*x+2)/sqrt(abs(x^2+2*x-2))", "[0,1]", "2 + 2*sqrt(2)"],
  ["x^3*log(abs((x^2-1)*(x^2-2)))", "[0,3]", "61*ln(2) + 77/4*ln(7) - 27"],
  ["1/(x*(1+log(x)^2))", "[0,1]", "pi/2"],
  ["x > 0 ? x^(-0.5) : 0", "[-1,1]", "2"],
  ["ellipk(x)", "[0,1]", "2"],
  ["1/sqrt(x-1e17)", "[1e17,2e17]", "2*sqrt(1e17)"],
  ["norminv(x)^2", "[0,1]", "1"],
  ["erfinv(x)", "[-1,0]", "-1/sqrt(pi)"],
  ["cosint(x)  + cos(x)", "[0,1]", "0.3374039229009681346626462"],
  ["expi(-x)", "[0,inf]", "-1"],
  // Tails.
  ["1/(1+x^2)", "[inf,-inf]", "-pi"],
  ["x^(-1.1)", "[1,inf]", "10"],
  ["exp(-x)*log(x)", "[0,inf]", `-${EULER}`],
  ["exp(1000-x)", "[1000,inf]", "1"],
  ["besselk(1,x)*x", "[0,inf]", "pi/2"],
  ["sin(x)/x", "[0,inf]", "pi/2"],
  ["sin(x)^2/x^2", "[-inf,0]", "pi/2"],
  ["cos(x^2)", "[0,inf]", "sqrt(pi/8)"],
  ["sin(1/x)/x", "[0,inf]", "pi/2"],
  ["cos(x)/sqrt(abs(x))", "[-inf,inf]", "sqrt(2*pi)"],
  ["sin(x)/log(x)", "[2,inf]", "-0.09643770492506484527983902"],
  // Sizes, and cancellation.
  ["exp(x)", "[0,700]", "exp(700) - 1"],
  ["1e-200*x", "[pi,0.1]", "1e-200*(0.01 - pi^2)/2"],
  ["exp(-x^2)", "[-1e300,1e300]", "sqrt(pi)"],
  ["exp(-x^2)*cos(10*x)", "[-inf,inf]", "sqrt(pi)*exp(-25)"],
  // Special functions, sums and definitions.
  ["lgamma(x)", "[0,1]", "ln(2*pi)/2"],
  ["besselj(0,x)*exp(-x)", "[0,inf]", "sqrt(0.5)"],
  ["f(t) := t^2; sum(f(k*x), k, 1, 10)", "[0,3]", "385*9"],
  // Regions.
  ["sqrt(1-x^2-y^2)", DISC, "2*pi/3"],
  ["x^2+y^2+z^2", "[0,1] [0,sqrt(1-x^2)] [0,sqrt(1-x^2-y^2)]", "pi/10"],
  ["1/(1+x+y+z)^3", "[0,1] [0,1-x] [0,1-x-y]", "ln(2)/2 - 5/16"],
  ["1/sqrt(1-x^2-y^2)", DISC, "2*pi"],
  ["exp(-(x^2+y^2+z^2)/2)", "[-inf,inf] [0,inf] [-inf,0]", "(2*pi)^1.5/4"],
  ["sqrt(x*y)", "[-1,0] [-4,0]", "32/9"],
  ["x^y", "[0,1] [0,1]", "ln(2)"],
  ["x*y", "[0,1] [1,x]", "-1/8"],
  ["exp(-y)", "[0,inf] [x,inf]", "1"],
  ["exp(x+y)", "[-inf,0] [x,-inf]", "-1/2"],
  ["exp(-x^2-x*y-y^2)", "[-inf,inf] [-inf,inf]", "2*pi/sqrt(3)"],
  ["1/sqrt(x^2+y^2)", "[0,1] [0,1]", "2*asinh(1)"],
  ["(1+x+y)/sqrt(x*y)", "[0,1] [0,1]", "20/3"],
  ["log(x*y)", "[0,1] [0,1]", "-2"],
  ["1/sqrt(x) - 3/sqrt(y)", "[0,1] [0,1]", "-4"],
])("encloses %s on %s to 11 digits", (formula, ranges, value) => {
  const { status, enclosure, warnings } = integrate(formula, rangesOf(ranges));
  expect([status, R.misses(enclosure, exactly(value)), warnings]).toEqual(["complete", false, []]);
  expect(certainDigits(enclosure)).toBeGreaterThanOrEqual(11);
  expect(enclosure.hi - enclosure.lo).toBeLessThan(1e-11 * Math.abs(enclosure.hi));
});

it.each([
  ["sin(x+exp(x))", "[0,8]", "0.3474001726572478078795122", 5e-12],
  ["sin(x)", "[0,100]", "1 - cos(100)", 1.5e-12],
  ["cos(x)", "[1e9,1e9+30000]", "sin(1e9+30000) - sin(1e9)", 1e-9],
  ["cos(x)", "[0.1,30001.3]", "sin(30001.3) - sin(0.1)", 1e-7],
])("undoes the rounding of the nodes for %s on %s", (formula, x, value, share) => {
  const { enclosure } = integrate(formula, { x });
  expect(R.misses(enclosure, exactly(value))).toBe(false);
  expect(enclosure.hi - enclosure.lo).toBeLessThan(share * Math.abs(enclosure.hi));
});

it.each([
  ["1/x", "[0,1]", "divergent", "x = 0"],
  ["1/x", "[-1,1]", "divergent", "x = 0"],
  ["tan(x)", "[0,2]", "divergent", "x = 1.5707963"],
  ["1/(x*log(x))", "[2,inf]", "divergent", "x = inf"],
  ["sin(x)^2/x", "[1,inf]", "divergent", "x = inf"],
  ["1/(x-exp(-x))", "[0,1]", "divergent", "x = 0.567143"],
  ["(x^2-0.01)/(x-0.10000000000000001)", "[0,1]", "divergent", "x = 0.1"],
  ["sqrt(x)", "[-1,1]", "undefined", "square root of a negative number"],
  ["sqrt(0.1-x)", "[0,0.10000000000000000001]", "unbounded", "x = 0.1"],
  ["sin(x)", "[0,inf]", "unbounded", "x = inf"],
  ["cos(sqrt(x))/sqrt(x)", "[1,inf]", "unbounded", "x = inf"],
  ["sin(x)*sign(sin(x))/x", "[1,inf]", "unbounded", "x = inf"],
  ["besselk(1 + max(0, x - 100)/x, x)", "[5,inf]", "unbounded", "no finite bound"],
  // The formula has a value on all of this region, which is empty for x < 0.
  ["log(y)", "[-1,1] [0,max(0,x)]", "unbounded", "no finite bound"],
  ["sqrt(y)", "[0,1] [-x,x]", "undefined", "no value"],
  ["1/(x^2+y^2)", "[0,1] [0,1]", "unbounded", "x = 0"],
  ["1/(x-y)", "[0,1] [0,1]", "unbounded", "no finite bound"],
])("claims no value for %s on %s", (formula, ranges, reason, place) => {
  expect(integrate(formula, rangesOf(ranges), { maxSteps: 1000 })).toMatchObject({
    status: "stopped",
    enclosure: ENTIRE,
    reason,
    message: expect.stringContaining(place),
  });
});

/** π·10ⁿ to within a few thousand, by Machin's formula. */
function scaledPi(n) {
  const arccot = (x) => {
    let sum = 0n;
    for (let k = 1n, power = 10n ** n / x; power !== 0n; k += 2n, power /= -x * x) sum += power / k;
    return sum;
  };
  return 16n * arccot(5n) - 4n * arccot(239n);
}

it("finds 1,000 digits", () => {
  const { value, lo, hi } = integrate("1/(1+x^2)", { x: [0, 1] }, { digits: 1000 }).digits;
  const quarter = scaledPi(1020n) / 4n;
  expect(value).toBe(`0.${(quarter + 5n * 10n ** 19n) / 10n ** 20n}`);
  const [below, above] = [lo, hi].map((bound) => BigInt(bound.slice(2).padEnd(1020, "0")));
  expect([below < quarter, quarter < above]).toEqual([true, true]);
}, 60_000);

it.each([
  [NARROW_GAUSSIAN, "[0,inf]", 110, `1.${"0".repeat(109)}`],
  ["cos(x)", "[pi/6,0]", 40, `-0.5${"0".repeat(39)}`],
  ["exp(-x)", "[800,801]", 20, "2.3185389318634632627e-348"],
  ["digamma(x)", "[1,3]", 25, "0.6931471805599453094172321"],
  ["exp(-x*y)", "[0,1] [0,1]", 25, "0.7965995992970531342836759"],
])("finds digits of %s on %s", (formula, ranges, digits, value) => {
  expect(integrate(formula, rangesOf(ranges), { digits })).toMatchObject({
    status: "complete",
    digits: { value },
  });
});

it.each([
  ["exp(-a*x)", "[0,inf]", "[1,2]", "0.5", "1"],
  ["sin(a*x)", "[0,pi]", "[1,2]", "0", "2"],
  ["cos(a*x)*a", "[0,50]", "1±0.1", "-1", "1"],
  ["abs(x-a)", "[0,1]", "[0.3,0.6]", "0.25", "0.29"],
  ["x < a", "[0,1]", "[0.3,0.6]", "0.3", "0.6"],
  ["sin(x)", "[0,a]", "[2,4]", "1 - cos(2)", "2"],
  ["a*(x - [1,2])*(x - 1)", "[0,2]", "0.1", "0.2/3", "0.2/3"],
])("bounds %s on %s for a = %s near its true range", (formula, x, a, least, most) => {
  const { status, enclosure } = integrate(formula, { x }, { parameters: { a } });
  const [lo, hi] = [least, most].map(exactly);
  expect([status, R.misses(enclosure, lo), R.misses(enclosure, hi)]).toEqual(["complete", false, false]);
  const spread = R.doublesAround(R.sub(hi, lo)).hi;
  expect(enclosure.hi - enclosure.lo).toBeLessThan(spread > 0 ? 1.01 * spread : 0.01);
});
