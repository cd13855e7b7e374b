import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { compile, FormulaSyntaxError } from "../src/index.ts";

const vectors = readFileSync(new URL("vectors/spellings.tsv", import.meta.url), "utf8");

it.each(
  vectors
    .trim()
    .split("\n")
    .map((line) => line.split("\t")),
)("reads %s as Python does", (text, value) => {
  const f = compile(text);
  expect([f.variables, f.warnings]).toEqual([[], []]);
  expect(f.evaluate()).toBeCloseTo(Number(value), 12);
});

/** Each line has a text, two spaces, and what it means. */
const pairs = (table) =>
  table
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.split("  "));

it.each(
  pairs(String.raw`
    gammaln(x) + psi(x) + psi(1, x) + nchoosek(5, 2)  lgamma(x) + digamma(x) + polygamma(1, x) + 10
    expint(x) + ei(x) + ellipticK(x) + j0(x)  -expi(-x) + expi(x) + ellipk(x) + besselj(0, x)
    sympy.Si(x) + sp.Ci(x) + sympy.elliptic_e(x) + sp.LambertW(x)  sinint(x) + cosint(x) + ellipe(x) + lambertw(x)
    Gamma[x] + BesselJ[2, x] + Erf[x] + ProductLog[-1, -x]  gamma(x) + besselj(2, x) + erf(x) + lambertw(-x, -1)
    GammaRegularized[2, x] + BetaRegularized[x, 2, 3] + EllipticK[x]  gammaq(2, x) + ibeta(2, 3, x) + ellipk(x)
    NORM.S.DIST(x, TRUE) + NORM.INV(x, 1, 2)  normcdf(x) + 1 + 2*norminv(x)
    =NORM.S.DIST(x, FALSE) + NORMSDIST(x) + NORM.S.INV(x)  normpdf(x) + normcdf(x) + norminv(x)
    =norm.dist(x, 1, 2, TRUE) + NORMDIST(x, 1, 2, 0)  normcdf((x - 1)/2) + normpdf((x - 1)/2)/2
    =BESSELJ(x, 2.7) + BESSELK(x, 1)  besselj(2, x) + besselk(1, x)
    =GAMMALN(x) + GAMMA(x) + COMBIN(5.5, 2.9) + COMBIN(4, 4)  lgamma(x) + gamma(x) + 11
    =ERF(x, 1) + ERFC(x) + GAUSS(x) + PHI(x)  erf(1) - erf(x) + erfc(x) + normcdf(x) - 0.5 + normpdf(x)
    2\Gamma(x + 1)^2 \Gamma\left(x\right)  2*gamma(x + 1)^2*gamma(x)
    \binom{5}{2} + \operatorname{erf}(x) + \mathrm{erfc}\left(\frac{x}{2}\right)  10 + erf(x) + erfc(x/2)
    \pi J_0(2x) + J_{1}(x) + \zeta(3) + \operatorname{Si}(x)  pi*besselj(0, 2x) + besselj(1, x) + zeta(3) + sinint(x)
    \gamma(x + 1) + \beta(1 - x)  gamma*(x + 1) + beta*(1 - x)
    gamma[0] + 2beta[1]  gamma[0] + beta[1]*2`),
)("reads %s", (text, meaning) => {
  const values = { x: 0.3, X: 0.3, gamma: 7, beta: 11, "gamma[0]": 2, "beta[1]": 3 };
  expect(compile(text).evaluate(values)).toBeCloseTo(compile(meaning).evaluate(values), 12);
});

it.each(["=GAMMALN(-0.5)", "=COMBIN(2, 3)", "special.loggamma(-0.5)", "expint(-1)", "norm.cdf(1, 0, -1)"])(
  "has no value for %s, as its own system has no real one",
  (text) => expect(compile(text).enclose().lo).toBe(Infinity),
);

it.each(
  pairs(String.raw`
    gammainc(a, x)  MATLAB's gammainc(x, a)
    mpmath.gammainc(a, x)  gammap(a, x)
    betainc(a, b, x)  MATLAB's betainc(x, a, b)
    sp.sinc(x)  SymPy's
    BESSELJ(x, 1)  order last
    besselK(x, 1)  order last
    EllipticK(x)  modulus
    k1(1 - x)  no function
    sympy.acot(x)  no function
    sympy.jn(1, x)  no function
    norm.logcdf(x)  no function
    norm.cdf(x, scale=2, loc=1)  loc and then scale
    norm.ppf(q=0.5)  no name
    gamma.cdf(x, 2, 1)  takes 2 arguments
    special.zeta(2, x)  takes 1 argument
    beta (1 - x)  for a product
    Gamma[2, x]  takes 1 argument
    \zeta(1 - x)  for a product
    \Gamma + \Gamma(x)  for a product
    \gamma(x)  for a product`),
)("refuses %s", (text, words) => {
  expect(() => compile(text)).toThrow(FormulaSyntaxError);
  expect(() => compile(text)).toThrow(words);
});

it("keeps the new names for variables, parts and registered functions", () => {
  const names = ["gamma", "beta", "zeta", "erf", "psi", "comb", "norm", "sp", "j0", "gammainc"];
  expect(compile(names.join(" + ")).variables).toEqual(names);
  expect(compile("sp.*norm").variables).toEqual(["sp", "norm"]);
  const own = { point: (x) => 7 * x };
  expect(compile("erf(1) + gammainc(1)", { functions: { erf: own, gammainc: own } }).evaluate()).toBe(14);
});

it("warns of a branch that comes first", () => {
  const suggestions = (text) => compile(text).warnings.map(({ suggestion }) => suggestion);
  expect(suggestions("lambertw(-1, x) + LambertW(0, exp(x))")).toEqual([
    "lambertw(x, -1)",
    "lambertw(exp(x), 0)",
  ]);
  expect(suggestions("lambertw(0, 0) + lambertw(x, -1)")).toEqual([]);
});

it("warns of a call of a name that is a value too", () => {
  const codes = (text, options?) => compile(text, options).warnings.map(({ code }) => code);
  for (const text of ["gamma := 2; gamma(x)", "gamma(1 - x) + gamma"])
    expect(codes(text)).toEqual(["VALUE_AS_FUNCTION"]);
  expect(codes("gamma(x)", { variables: ["gamma", "x"] })).toEqual(["VALUE_AS_FUNCTION"]);
  expect(codes("gamma(x) + beta")).toEqual([]);
});
