// Where a model is defined, and what its variable is called.

import { encloseValue, type ValueOrRange } from "@tightbound/expr-compiler";
import { type Interval, interval, parseInterval } from "@tightbound/interval";
import { refuse, requireChoice, requireFinite } from "@tightbound/interval/internal";
import type { TimeScales } from "./time-scale.ts";

export interface Bounds {
  readonly lo: number;
  readonly hi: number;
}

export type BoundsLike = Bounds | readonly [lo: number, hi: number];

/** What every model of one variable takes. */
export interface CurveParts {
  /** The name in the formula. Default: "x". */
  readonly variable?: string;
  /** Whether the model goes on outside its domain. Default: false, and it is undefined there. */
  readonly extrapolate?: boolean;
  /** What the variable counts, if it stands for dates. The methods then take dates too. */
  readonly times?: TimeScales;
}

export function readCurveParts({
  variable = "x",
  extrapolate = false,
}: CurveParts): Required<Omit<CurveParts, "times">> {
  if (typeof variable !== "string" || !/^[\p{L}_][\p{L}\p{N}_]{0,999}$/u.test(variable))
    refuse("variable", "a name of letters, digits and _", variable);
  return { variable, extrapolate: requireChoice("extrapolate", extrapolate, [true, false]) };
}

export function readDomain(what: string, given: BoundsLike): Interval {
  const bounds = Array.isArray(given) ? encloseValue(given as ValueOrRange) : (given as Bounds);
  const [lo, hi] = [requireFinite(`${what}.lo`, bounds?.lo), requireFinite(`${what}.hi`, bounds?.hi)];
  return lo <= hi ? interval(lo, hi) : refuse(`${what}.hi`, `at least ${lo}`, hi);
}

/** The least interval that holds the first and last break, both as doubles and as they are printed. */
export function spanOf(breaks: Float64Array): Interval {
  return interval(parseInterval(String(breaks[0])).lo, parseInterval(String(breaks.at(-1))).hi);
}

export function isDefinedAt(x: number, { lo, hi }: Bounds, extrapolate: boolean): boolean {
  return extrapolate ? Number.isFinite(x) : x >= lo && x <= hi;
}

/** For `console.log`. */
export function describeDomain(variable: string, domain: Bounds, extrapolate: boolean): string {
  return `${variable} in [${domain.lo}, ${domain.hi}]${extrapolate ? " and beyond" : ""}`;
}

/** Parts as a constructor takes them, in which a domain may also be `[lo, hi]`. */
export type WithDomain<Parts, Domain> = Omit<Parts, "domain"> & { readonly domain: Domain };
