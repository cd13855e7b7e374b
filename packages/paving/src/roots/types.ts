import type { FormulaInput } from "@tightbound/expr-compiler";
import type { Coefficient } from "@tightbound/expr-compiler/internal";
import type { Interval, Warning } from "@tightbound/interval";
import type { SearchOptions, StopReason } from "../searches/driver.ts";

/** A formula or an equation in one variable, or coefficients, by default from the highest power down. */
export type PolynomialInput = FormulaInput<string> | ArrayLike<Coefficient>;

/** How far the search for roots has come. */
export interface RootsProgress {
  /** The roots whose enclosures are final, with multiplicity. */
  readonly settled: number;
  /** Undefined while the polynomial is being expanded. */
  readonly degree: number | undefined;
  /** The bits in use. */
  readonly precision: number;
}

/** Options of `polynomialRoots`. A step is about one evaluation of the polynomial. */
export interface RootsOptions extends SearchOptions<RootsProgress> {
  /** Also give each root to this many significant digits, up to 10,000. */
  readonly digits?: number;
  /** The values of a formula's parameters, in any form that a coefficient may have. */
  readonly values?: Readonly<Record<string, Coefficient>>;
  /** Of a list of coefficients. By default `"descending"`: `[1, 0, -2]` is x² − 2. */
  readonly order?: "descending" | "ascending";
  /** The most bits to work with. Default: 16,384 if a coefficient is irrational, and otherwise 262,144; more if `digits` needs it. */
  readonly maxPrecision?: number;
}

/** A box in the complex plane, as decimal text that is rounded outward. */
export interface RootDigits {
  readonly re: { readonly lo: string; readonly hi: string };
  readonly im: { readonly lo: string; readonly hi: string };
}

/** What is proved of the roots in a box. */
interface RootCount {
  /** How many roots it holds, with multiplicity. */
  readonly count: number;
  /** How many different roots those are, if that is proved. If it is 1, `count` is the multiplicity. */
  readonly distinct?: number;
  /** Whether all are proved to be real. */
  readonly real: boolean;
}

/** Roots that digits tell apart from their neighbours, where doubles cannot. */
export interface RootPart extends RootCount {
  readonly digits: RootDigits;
}

/** A box that holds exactly `count` roots. No two boxes of a result meet. */
export interface Root extends RootCount {
  readonly re: Interval;
  readonly im: Interval;
  /** The doubles nearest to the middle of the enclosure, with 0 for a part that may be 0. It carries no guarantee. */
  readonly value: { readonly re: number; readonly im: number };
  /** Present if `digits` was asked for, or if a root lies beyond the range of the doubles. */
  readonly digits?: RootDigits;
  /** Present if the box holds roots that are separated, but not in doubles. */
  readonly parts?: readonly RootPart[];
}

/** Every root of a polynomial. */
export interface RootsResult {
  /** When stopped, the boxes and their counts are still true, but they may be wide. */
  readonly status: "complete" | "stopped";
  /** `"precision"` is `maxPrecision`, and `"degree"` means that the leading coefficient may be 0. */
  readonly reason?: StopReason | "precision" | "degree";
  /** The sum of the counts. If it is absent, nothing is known, and `roots` is empty. */
  readonly degree?: number;
  /** By their real parts, and then by their imaginary parts. */
  readonly roots: readonly Root[];
  readonly warnings: readonly Warning[];
}
