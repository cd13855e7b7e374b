// Each function gives bounds on its range over the members of its arguments that lie in its domain.

import { betaRange, binomialRange } from "./beta.ts";
import {
  erfcRange,
  erfinvRange,
  erfRange,
  normcdfRange,
  norminvRange,
  normpdfRange,
} from "./error-function.ts";
import { digammaRange, gammaRange, lgammaRange, polygammaRange } from "./gamma.ts";
import { gammapRange, gammaqRange, ibetaRange } from "./incomplete.ts";
import { publish, type SpecialFunction } from "./publish.ts";

export type { SpecialFunction };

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
