import type { IntervalColumn, PackedColumn, Warning } from "@tightbound/interval";
import type { SearchOptions } from "../../driver.ts";
import type { Solution, SolveOptions, SolveResult } from "../types.ts";

/**
 * The values of one parameter, by row. Text is exact, and an interval is an unknown constant. NaN, null, undefined
 * and blank text are missing values.
 */
export type ParameterColumn = PackedColumn | IntervalColumn | readonly (number | string | null | undefined)[];

/** Counts of rows so far. */
export interface SolveManyProgress {
  readonly finished: number;
  /** From 0 to 1. */
  readonly fraction: number;
}

/** `timeout`, `signal` and `onProgress` are for the whole call. The other options hold for each row. */
export type SolveManyOptions = Omit<SolveOptions, "onProgress"> & SearchOptions<SolveManyProgress>;

/** What `solve` says of one row. Its boxes have the unknowns alone. */
export interface RowSolutions {
  /** A row with a missing value has no equation, so nothing is claimed of it. */
  readonly status: SolveResult["status"] | "missing";
  readonly reason?: SolveResult["reason"];
  readonly solutions: readonly Solution[];
}

export interface SolveManyResult {
  /** Whether the call as a whole was cut short. Rows that it did not reach are stopped, with one unexplored box. */
  readonly status: "complete" | "stopped";
  readonly reason?: "timeout" | "aborted";
  readonly unknowns: readonly string[];
  /** By row: the proved number of solutions, or −1 if the row is missing, stopped or has an unproved box. */
  readonly counts: Int32Array;
  /** By unknown: bounds on the solution of each row whose count is 1, and NaN in the other rows. */
  readonly solution: Readonly<Record<string, IntervalColumn>>;
  /** All that is known of a row, counted from 0. */
  row(index: number): RowSolutions;
  readonly warnings: readonly Warning[];
}
