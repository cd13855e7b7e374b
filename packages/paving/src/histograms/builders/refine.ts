// The one entry to every builder that gives a single tree.

import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import {
  type OptionTable,
  refuse,
  requireChoice,
  requireInteger,
  requireRecord,
  seededRandom,
  unknownOptions,
} from "@tightbound/interval/internal";
import {
  checkSearchOptions,
  runSearch,
  SEARCH_OPTIONS,
  type SearchOptions,
  type StopReason,
} from "../../searches/driver.ts";
import type { SeedOptions } from "../../seed-options.ts";
import { type ChooseFrameOptions, chooseFrame } from "../choose-frame.ts";
import { dataOf, HISTOGRAM_OPTIONS, Histogram, type HistogramOptions } from "../histogram.ts";
import { type PackedPoints, readPoints, variablesOf } from "../points.ts";
import { Loss, type PenaltyOptions, type Score } from "../scores.ts";
import { CountTree } from "../tree/count-tree.ts";
import { checkLimits, isSpike, LIMIT_OPTIONS, type SplitLimits } from "../tree/limits.ts";
import { MAX_LEAVES } from "../tree/shape.ts";
import { logOf, volumeOf } from "../wide.ts";
import { minimumDistance } from "./minimum-distance.ts";
import { type BuildProgress, byCount, merging, type Priority, splitting } from "./priority.ts";
import { MAX_TRIAL_LEAVES, overSplitting, profilesOf, prune } from "./smoothing.ts";

const METHODS = ["auto", "count", "volume", "carve", "gain", "merge", "minimum-distance"] as const;

/** How to choose the shape. */
export interface BuildOptions extends SplitLimits, PenaltyOptions, SeedOptions {
  /** Default: "count" if `leaves` or `maxCount` is given, else "auto". */
  readonly method?: (typeof METHODS)[number];
  /** How many leaves to end with. For "auto" and "minimum-distance", the most. */
  readonly leaves?: number;
  /** "count" stops when no leaf has more points; "merge" makes none that has. */
  readonly maxCount?: number;
  /** What "gain" and "merge" improve. Default: "aic", but "merge" with `maxCount` goes by count. */
  readonly score?: Score;
  /** The share of the points that "minimum-distance" holds out. Default: 1/3. */
  readonly holdOut?: number;
}

interface ColumnOptions {
  /** The columns to use, in order, or names for those of rows. An object lists names such as "2024" first, whatever was written. */
  readonly variables?: readonly string[];
}

/** Whether a builder finished, or which limit stopped it. */
export type BuildResult = {
  /** Parts of the input that had no effect. */
  readonly warnings: readonly Warning[];
} & ({ readonly status: "complete" } | { readonly status: "stopped"; readonly reason: StopReason });

const REFINE_OPTIONS: OptionTable<BuildOptions & SearchOptions> = {
  ...SEARCH_OPTIONS,
  ...LIMIT_OPTIONS,
  method: true,
  leaves: true,
  maxCount: true,
  score: true,
  holdOut: true,
  penalty: true,
  seed: true,
};

export function buildResult(reason: StopReason | undefined, warnings: readonly Warning[]): BuildResult {
  return reason === undefined ? { status: "complete", warnings } : { status: "stopped", reason, warnings };
}

function checkBuildOptions(options: BuildOptions): (typeof METHODS)[number] {
  checkLimits(options);
  const { leaves, maxCount, minVolume, holdOut = 1 / 3 } = options;
  if (leaves !== undefined) requireInteger("leaves", leaves, 1, MAX_LEAVES);
  if (maxCount !== undefined) requireInteger("maxCount", maxCount, 1);
  if (!(typeof holdOut === "number" && holdOut > 0 && holdOut <= 0.5))
    refuse("holdOut", "above 0 and at most 0.5", holdOut);
  const hasEnd = leaves !== undefined || maxCount !== undefined;
  const method = requireChoice("method", options.method ?? (hasEnd ? "count" : "auto"), METHODS);
  const isByVolume = method === "volume" || method === "carve";
  if ((method === "count" && !hasEnd) || (isByVolume && leaves === undefined && !minVolume)) {
    const other = isByVolume ? "a minimum volume" : "a maximum count";
    throw new InvalidArgumentError(`the method "${method}" needs a number of leaves or ${other}`);
  }
  const users = { maxCount: ["count", "merge"], score: ["gain", "merge"], penalty: ["gain", "merge"] };
  for (const [name, methods] of Object.entries(users)) {
    if (options[name as keyof typeof users] !== undefined && !methods.includes(method))
      throw new InvalidArgumentError(`${name} is for the methods ${methods.join(" and ")}, got "${method}"`);
  }
  return method;
}

/** Without `leaves`, only moves that improve the score are made. */
function byScore(data: CountTree, options: BuildOptions, direction: 1 | -1): Priority {
  const loss = new Loss(data, options.score ?? "aic", options);
  return (node, cut) => {
    const change = loss.ofSplit(node, cut);
    const isBetter = direction * change.digits < 0;
    return isBetter || options.leaves !== undefined ? -direction * loss.rank(change) : undefined;
  };
}

function splitPriority(data: CountTree, method: string, options: BuildOptions): Priority {
  const logVolume = (leaf: number): number => logOf(volumeOf(data.tree.boxOf(leaf)));
  // Volumes that differ only by the rounding of their cuts are ties.
  const halvings = (leaf: number): number => Math.round((logVolume(leaf) - logVolume(0)) / Math.LN2);
  if (method === "volume") return halvings;
  if (method === "carve")
    return (leaf) => halvings(leaf) + Math.log2(1 - data.counts[leaf] / (data.total || 1));
  if (method === "gain") {
    const gain = byScore(data, options, 1);
    return (leaf, cut) => (data.counts[leaf] < 2 || isSpike(data, leaf, cut) ? undefined : gain(leaf, cut));
  }
  const count = byCount(data, options.maxCount ?? 1);
  // Once no points are left to part, the number of leaves asked for is made up from the largest.
  return options.maxCount === undefined ? (leaf, cut) => count(leaf, cut) ?? halvings(leaf) : count;
}

function mergePriority(data: CountTree, options: BuildOptions): Priority {
  const { maxCount, score } = options;
  const priority: Priority = maxCount && !score ? (node) => -data.counts[node] : byScore(data, options, -1);
  return (node, cut) => (data.counts[node] > (maxCount ?? Infinity) ? undefined : priority(node, cut));
}

/** Reshapes a histogram in place. If it is stopped, the histogram is still a true one of all its points. */
export function refine(
  histogram: Histogram,
  options: BuildOptions & SearchOptions<BuildProgress> = {},
): BuildResult {
  const data = dataOf(histogram);
  const method = checkBuildOptions(options);
  checkSearchOptions(options);
  if (method !== "merge") data.requirePoints();
  const { leaves } = options;
  const plan = { limits: options, random: seededRandom(options.seed), leaves: leaves ?? MAX_LEAVES };
  let reason: StopReason | undefined;
  if (method === "merge") {
    const priority = mergePriority(data, options);
    reason = runSearch(merging(data, { ...plan, priority, leaves: leaves ?? 1 }), options);
  } else if (method === "minimum-distance") {
    reason = minimumDistance(data, options.holdOut ?? 1 / 3, plan, options);
  } else if (method === "auto") {
    const profiles = profilesOf(data);
    reason = runSearch(
      splitting(data, { ...plan, priority: overSplitting(data, profiles), leaves: MAX_TRIAL_LEAVES }),
      options,
    );
    prune(data, profiles);
    if (leaves !== undefined) runSearch(merging(data, { ...plan, priority: byScore(data, options, -1) }), {});
  } else {
    reason = runSearch(splitting(data, { ...plan, priority: splitPriority(data, method, options) }), options);
  }
  return buildResult(reason, unknownOptions(options, REFINE_OPTIONS));
}

/**
 * An adaptive histogram of the points. With no options it chooses the root box, the units, the resolution and
 * the smoothing. For a time limit or progress, ask for one leaf and call `refine`.
 */
export function histogram(
  points: PackedPoints,
  options: BuildOptions & ChooseFrameOptions & HistogramOptions & ColumnOptions = {},
): Histogram {
  checkBuildOptions(requireRecord("options", options));
  const { box } = options;
  const namesRows = Array.isArray(points) && box && Object.getPrototypeOf(box) === Object.prototype;
  const variables = options.variables ?? (namesRows ? Object.keys(box) : variablesOf(points));
  if (
    !Array.isArray(variables) ||
    variables.some((name) => typeof name !== "string") ||
    new Set(variables).size < variables.length
  )
    refuse("variables", "an array of different names", variables);
  if (variables.length === 0) refuse("the number of columns", "at least 1", 0);
  const rows = readPoints(points, variables);
  const data = new CountTree(chooseFrame(variables, rows, options), !!options.countsOnly);
  data.load(rows);
  const known: OptionTable<typeof options & SearchOptions> = {
    ...REFINE_OPTIONS,
    ...HISTOGRAM_OPTIONS,
    box: true,
    variables: true,
  };
  const result = new Histogram(data, undefined, unknownOptions(options, known));
  refine(result, options);
  return result;
}
