// Each function gives bounds on its range over the members of its arguments that lie in its domain.

import {
  erfcRange,
  erfinvRange,
  erfRange,
  normcdfRange,
  norminvRange,
  normpdfRange,
} from "./error-function.ts";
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
