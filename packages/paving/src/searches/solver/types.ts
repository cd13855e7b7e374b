import type { UserFunction } from "@tightbound/expr-compiler";
import type { Warning } from "@tightbound/interval";
import type { Box } from "../../boxes/box.ts";
import type { SearchOptions, StopReason } from "../driver.ts";
import type { IntegerOptions } from "../integers/declaration.ts";
import type { Refined } from "./digits/refiner.ts";

/**
 * Why a box is not proved to hold exactly one solution.
 *
 * - `singular`: the Jacobian may be singular, as at a multiple root or along a curve of solutions.
 * - `boundary`: the one root of the equations may lie on either side of an inequality or of the domain's edge.
 * - `not-smooth`: a formula may be undefined there, or have a jump, a kink or no known derivative.
 * - `overdetermined`: some equations have one root there, at which the others may or may not hold.
 * - `underdetermined`: there are fewer equations than unknowns.
 * - `unbounded`: the box reaches infinity, or holds integers too large to be listed.
 * - `unexplored`: the search stopped first.
 */
export type UnprovedReason =
  "singular" | "boundary" | "not-smooth" | "overdetermined" | "underdetermined" | "unbounded" | "unexplored";

/**
 * A box that holds exactly one solution, for each value of the interval constants; or else one that may hold
 * any number, none included.
 */
export type Solution =
  | {
      readonly box: Box;
      readonly unique: true;
      readonly exact?: ExactSolution;
      /** With the option `digits`: decimal bounds on each unknown. */
      readonly digits?: Refined["digits"];
      /** Why those bounds are wider than was asked for, if they are. */
      readonly shortfall?: Refined["shortfall"];
    }
  | {
      readonly box: Box;
      readonly unique: false;
      readonly reason: UnprovedReason;
      readonly exact?: ExactSolution;
      readonly digits?: undefined;
      readonly shortfall?: undefined;
    };

/**
 * A point of the box that is proved to be a solution, with "p/q" or "n" for each unknown. It is given where a short
 * decimal or fraction is found to be one, unless a proved box is that point already.
 */
type ExactSolution = Readonly<Record<string, string>>;

/** Every solution lies in one of the boxes of `solutions`, even if the search was stopped. */
export interface SolveResult {
  readonly status: "complete" | "stopped";
  /** The limit that stopped it. */
  readonly reason?: StopReason | "max-solutions";
  /** Those that the domain names, and then the others by first use. */
  readonly variables: readonly string[];
  /** Those of the variables that were given one number, each as it was written. Absent if there are none. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** In ascending order where they lie apart, with the unexplored boxes last. */
  readonly solutions: readonly Solution[];
  /** About options and ranges that had no effect. */
  readonly warnings: readonly Warning[];
}

/** Counts so far. A solution may be counted twice until the end. */
export interface SolveProgress {
  readonly proved: number;
  readonly unproved: number;
  /** The boxes that wait. */
  readonly open: number;
  /** The share of the search tree that is finished, from 0 to 1. */
  readonly fraction: number;
}

/** Options of `solve`. */
export interface SolveOptions extends SearchOptions<SolveProgress>, IntegerOptions {
  /**
   * Sides are not split below `tolerance`·(1 + |x|); in a range narrower than 1, its width replaces the 1.
   * Proved boxes are as narrow as rounding allows in any case. Default: 1e-10, and then what is left
   * unproved is split further, down to the size of the roots.
   */
  readonly tolerance?: number;
  /** Stops the search once it has found this many boxes, proved or not. Default: 100,000. */
  readonly maxSolutions?: number;
  /** The same, for as long as an unbounded part of the domain is still to be searched. Default: no limit. */
  readonly maxSolutionsIfUnbounded?: number;
  /** Refines each proved solution until this many significant digits of each unknown are certain. At most 100,000. */
  readonly digits?: number;
  /** Further functions, as for `compile`. */
  readonly functions?: Readonly<Record<string, UserFunction>>;
}
