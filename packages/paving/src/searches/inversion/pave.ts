import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { type OptionTable, unknownOptions, unlessStopped } from "@tightbound/interval/internal";
import { type BoxLike, isRecord } from "../../boxes/box.ts";
import type { Ranges, Tolerance } from "../../boxes/ranges.ts";
import { Paving } from "../../pavings/paving.ts";
import {
  runSearch,
  runSearchAsync,
  SEARCH_OPTIONS,
  type SearchOptions,
  type StopReason,
  withSetUp,
} from "../driver.ts";
import { type PavedSet, readProblem, requireSameRoot, undivided, withinDomain } from "./problem.ts";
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

/** Merging equal neighbours only saves memory, and with more boxes than this it would keep an interrupted caller waiting. */
const MAX_MERGED_AFTER_STOP = 1_000_000;

export function resultOf(
  { inward }: Ranges,
  search: InversionSearch,
  stop: StopReason | undefined,
  warnings: readonly Warning[],
): PaveResult {
  const { builder } = search;
  const isHurried =
    (stop === "timeout" || stop === "aborted") && builder.tree.leafCount > MAX_MERGED_AFTER_STOP;
  const paving = new Paving(withinDomain(isHurried ? builder : builder.snapshot(), inward));
  return search.isComplete
    ? { status: "complete", paving, warnings }
    : { status: "stopped", reason: stop ?? "max-boxes", paving, warnings };
}

/**
 * `withSetUp` for a paving. The names of a domain by position come from the set, which is then compiled in any
 * case. So it is for `resume`, since a stopped call must not return less than it was given.
 */
export function withPaveSetUp<O extends PaveOptions, T, R>(
  domain: BoxLike,
  options: O,
  warnings: () => readonly Warning[],
  setUp: () => T,
  run: (built: T, left: O) => R,
): R | PaveResult {
  return withSetUp<O, T, R | PaveResult>(
    options,
    isRecord(domain) && options.resume === undefined ? setUp : (): T => unlessStopped(undefined, setUp) as T,
    run,
    (reason) => ({ status: "stopped", reason, paving: new Paving(undivided(domain)), warnings: warnings() }),
  );
}

type Finish = (stop: StopReason | undefined) => PaveResult;

function begin<R>(
  set: PavedSet,
  domain: BoxLike,
  options: PaveOptions,
  run: (search: InversionSearch, limits: PaveOptions, finish: Finish) => R,
): R | PaveResult {
  const ignored = (): readonly Warning[] => unknownOptions(options, PAVE_OPTIONS);
  return withPaveSetUp(
    domain,
    options,
    ignored,
    () => readProblem(set, domain, options),
    (problem, limits) => {
      const { resume } = options;
      if (resume !== undefined) {
        if (!(resume instanceof Paving)) throw new InvalidArgumentError("resume: expected a Paving");
        requireSameRoot(resume.labelled, problem);
      }
      const search = new InversionSearch(problem, resume?.labelled);
      return run(search, limits, (stop) =>
        resultOf(problem, search, stop, [...ignored(), ...problem.warnings]),
      );
    },
  );
}

/**
 * Brackets the part of a set that lies in the domain between inner and outer boxes. Each of those is proved,
 * faces included. A variable that the domain gives one number, and no range, is a constant.
 */
export function pave(set: PavedSet, domain: BoxLike, options: PaveOptions = {}): PaveResult {
  return begin(set, domain, options, (search, limits, finish) => finish(runSearch(search, limits)));
}

/** `pave`, with pauses in which the event loop runs and an abort gets through. */
export async function paveAsync(
  set: PavedSet,
  domain: BoxLike,
  options: PaveOptions = {},
): Promise<PaveResult> {
  return begin(set, domain, options, async (search, limits, finish) =>
    finish(await runSearchAsync(search, limits)),
  );
}
