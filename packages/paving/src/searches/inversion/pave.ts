import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import type { BoxLike } from "../../boxes/box.ts";
import type { Ranges, Tolerance } from "../../boxes/ranges.ts";
import { Paving } from "../../pavings/paving.ts";
import {
  checkSearchOptions,
  runSearch,
  runSearchAsync,
  SEARCH_OPTIONS,
  type SearchOptions,
  type StopReason,
} from "../driver.ts";
import { type PavedSet, readProblem, requireSameRoot, withinDomain } from "./problem.ts";
import { InversionSearch, type PaveProgress } from "./search.ts";

/** Options of `pave`. A step cuts one box in two. */
export interface PaveOptions extends SearchOptions<PaveProgress> {
  /** Boundary boxes are cut until no side is wider. Default: a share of each range, 1/512 in two dimensions. */
  readonly tolerance?: Tolerance;
  /** Stop at this many boxes, which bounds the memory. Default: ten million, and fewer above four dimensions. */
  readonly maxBoxes?: number;
  /** An earlier paving of the same set and domain, to go on from. Its inner and outer boxes are trusted. */
  readonly resume?: Paving;
}

/** A stopped paving is as true as a complete one, but some of its boundary boxes are wider than the tolerance. */
export type PaveResult = (
  | { readonly status: "complete"; readonly paving: Paving }
  | { readonly status: "stopped"; readonly reason: StopReason | "max-boxes"; readonly paving: Paving }
) & {
  /** About options and ranges that had no effect. */
  readonly warnings: readonly Warning[];
};

export const PAVE_OPTIONS: OptionTable<PaveOptions> = {
  ...SEARCH_OPTIONS,
  tolerance: true,
  maxBoxes: true,
  resume: true,
};

export function resultOf(
  { inward }: Ranges,
  search: InversionSearch,
  stop: StopReason | undefined,
  warnings: readonly Warning[],
): PaveResult {
  const paving = new Paving(withinDomain(search.builder.snapshot(), inward));
  return search.isComplete
    ? { status: "complete", paving, warnings }
    : { status: "stopped", reason: stop ?? "max-boxes", paving, warnings };
}

function begin(
  set: PavedSet,
  domain: BoxLike,
  options: PaveOptions,
): { search: InversionSearch; finish(stop: StopReason | undefined): PaveResult } {
  checkSearchOptions(options);
  const problem = readProblem(set, domain, options);
  const { resume } = options;
  if (resume !== undefined) {
    if (!(resume instanceof Paving)) throw new InvalidArgumentError("resume: expected a Paving");
    requireSameRoot(resume.labelled, problem);
  }
  const search = new InversionSearch(problem, resume?.labelled);
  const warnings = [...unknownOptions(options, PAVE_OPTIONS), ...problem.warnings];
  return { search, finish: (stop) => resultOf(problem, search, stop, warnings) };
}

/**
 * Brackets the part of a set that lies in the domain between inner and outer boxes. Each of those is proved,
 * faces included. A variable that the domain gives one number, and no range, is a constant.
 */
export function pave(set: PavedSet, domain: BoxLike, options: PaveOptions = {}): PaveResult {
  const { search, finish } = begin(set, domain, options);
  return finish(runSearch(search, options));
}

/** `pave`, with pauses in which the event loop runs and an abort gets through. */
export async function paveAsync(
  set: PavedSet,
  domain: BoxLike,
  options: PaveOptions = {},
): Promise<PaveResult> {
  const { search, finish } = begin(set, domain, options);
  return finish(await runSearchAsync(search, options));
}
