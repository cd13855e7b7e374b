// Each function gives bounds on its range over the members of its arguments that lie in its domain.

import { besseliRange, besseljRange, besselkRange, besselyRange } from "./bessel/ranges.ts";
import { betaRange, binomialRange } from "./beta.ts";
import { ellipeRange, ellipkRange } from "./elliptic.ts";
import {
  erfcRange,
  erfinvRange,
  erfRange,
  normcdfRange,
  norminvRange,
  normpdfRange,
} from "./error-function.ts";
import { digammaRange, gammaRange, lgammaRange, polygammaRange } from "./gamma.ts";
import { cschRange, sechRange } from "./hyperbolic.ts";
import { gammapRange, gammaqRange, ibetaRange } from "./incomplete.ts";
import { cosintRange, expiRange, sinintRange } from "./integrals.ts";
import { lambertwRange } from "./lambert.ts";
import { type BranchedFunction, publish, publishBranches, type SpecialFunction } from "./publish.ts";
import { sincRange } from "./sinc.ts";
import { zetaRange } from "./zeta.ts";

export type { BranchedFunction, SpecialFunction };

/** The error function, (2/√π)·∫₀ˣ e^(−t²) dt. */
export const erf: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(erfRange, 1);

/** 1 − erf x, which keeps its digits for large x. */
export const erfc: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(erfcRange, 1);

/** The inverse of erf, over −1 < x < 1. */
export const erfinv: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(erfinvRange, 1);

/** The probability that a standard normal variable is at most x. */
export const normcdf: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(normcdfRange, 1);

/** The density of the standard normal distribution. */
export const normpdf: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(normpdfRange, 1);

/** The inverse of normcdf, over 0 < p < 1. */
export const norminv: SpecialFunction<[p: unknown]> = /* @__PURE__ */ publish(norminvRange, 1);

/** Γ(x), which has poles at 0, −1, −2 and so on. */
export const gamma: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(gammaRange, 1);

/** log |Γ(x)|. */
export const lgamma: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(lgammaRange, 1);

/** ψ(x) = Γ′(x)/Γ(x). */
export const digamma: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(digammaRange, 1);

/** The derivative of ψ of order n, over the integers n ≥ 0. */
export const polygamma: SpecialFunction<[n: unknown, x: unknown]> = /* @__PURE__ */ publish(
  polygammaRange,
  2,
);

/** Γ(a)·Γ(b)/Γ(a + b), where neither a nor b is a pole of Γ. */
export const beta: SpecialFunction<[a: unknown, b: unknown]> = /* @__PURE__ */ publish(betaRange, 2);

/** Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1)). A negative integer n needs an integer k ≥ 0. */
export const binomial: SpecialFunction<[n: unknown, k: unknown]> = /* @__PURE__ */ publish(binomialRange, 2);

/** The regularised lower incomplete gamma function, over a > 0 and x ≥ 0. */
export const gammap: SpecialFunction<[a: unknown, x: unknown]> = /* @__PURE__ */ publish(gammapRange, 2);

/** 1 − gammap(a, x), which keeps its digits for large x. */
export const gammaq: SpecialFunction<[a: unknown, x: unknown]> = /* @__PURE__ */ publish(gammaqRange, 2);

/** The regularised incomplete beta function, over a > 0, b > 0 and 0 ≤ x ≤ 1. */
export const ibeta: SpecialFunction<[a: unknown, b: unknown, x: unknown]> = /* @__PURE__ */ publish(
  ibetaRange,
  3,
);

/** The Bessel function Jₙ(x), over the integers n. */
export const besselj: SpecialFunction<[n: unknown, x: unknown]> = /* @__PURE__ */ publish(besseljRange, 2);

/** The Bessel function Yₙ(x), over the integers n and x > 0. */
export const bessely: SpecialFunction<[n: unknown, x: unknown]> = /* @__PURE__ */ publish(besselyRange, 2);

/** The modified Bessel function Iₙ(x), over the integers n. */
export const besseli: SpecialFunction<[n: unknown, x: unknown]> = /* @__PURE__ */ publish(besseliRange, 2);

/** The modified Bessel function Kₙ(x), over the integers n and x > 0. */
export const besselk: SpecialFunction<[n: unknown, x: unknown]> = /* @__PURE__ */ publish(besselkRange, 2);

/** The exponential integral Ei, the principal value of ∫ eᵗ/t dt up to x, over x ≠ 0. */
export const expi: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(expiRange, 1);

/** The sine integral, ∫₀ˣ sin t / t dt. */
export const sinint: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(sinintRange, 1);

/** The cosine integral, −∫ cos t / t dt from x to ∞, over x > 0. */
export const cosint: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(cosintRange, 1);

/** The complete elliptic integral of the first kind, over the parameters m = k² below 1. */
export const ellipk: SpecialFunction<[m: unknown]> = /* @__PURE__ */ publish(ellipkRange, 1);

/** The complete elliptic integral of the second kind, over the parameters m = k² up to 1. */
export const ellipe: SpecialFunction<[m: unknown]> = /* @__PURE__ */ publish(ellipeRange, 1);

/** Riemann's zeta function, over x ≠ 1. */
export const zeta: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(zetaRange, 1);

/** sin x / x, and 1 at 0. */
export const sinc: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(sincRange, 1);

/** 1/cosh x. */
export const sech: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(sechRange, 1);

/** 1/sinh x, over x ≠ 0. */
export const csch: SpecialFunction<[x: unknown]> = /* @__PURE__ */ publish(cschRange, 1);

/** Lambert's W, the w with w·eʷ = x. Branch 0, the default, has w ≥ −1 over x ≥ −1/e. Branch −1 has w ≤ −1 and x < 0. */
export const lambertw: BranchedFunction = /* @__PURE__ */ publishBranches(lambertwRange);
