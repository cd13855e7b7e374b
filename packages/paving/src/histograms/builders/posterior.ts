// Several chains side by side, their agreement, and the mean of what they visit.

import {
  type OptionTable,
  requireFunction,
  requireInteger,
  seededRandom,
  unknownOptions,
} from "@tightbound/interval/internal";
import { ROOT } from "../../boxes/box-tree.ts";
import { runSearch, SEARCH_OPTIONS, type SearchOptions } from "../../searches/driver.ts";
import type { SeedOptions } from "../../seed-options.ts";
import { dataOf, Histogram } from "../histogram.ts";
import { REAL } from "../mapped/algebra.ts";
import { MappedPaving } from "../mapped/mapped-paving.ts";
import { heightOf } from "../scores.ts";
import { CountTree } from "../tree/count-tree.ts";
import { checkLimits, LIMIT_OPTIONS, type SplitLimits } from "../tree/limits.ts";
import { shapeOf } from "../tree/shape.ts";
import { plus, volumeOf, type Wide, wide } from "../wide.ts";
import { Chain, Explored } from "./chain.ts";
import { gelmanRubin, Trace } from "./gelman-rubin.ts";
import type { BuildProgress } from "./priority.ts";
import { type BuildResult, buildResult } from "./refine.ts";

/** Options of `samplePosterior`. */
export interface PosteriorOptions extends SplitLimits, SeedOptions, SearchOptions<BuildProgress> {
  /** They start in turn from the histogram's own shape and from the root. Default: 4. */
  readonly chains?: number;
  /** The steps of each chain that are discarded. Default: 10,000, and 100 for each leaf of the histogram. */
  readonly burnIn?: number;
  /** The samples from each chain, one a step. Default: twice the default `burnIn`. */
  readonly samples?: number;
  /** Sees the shape of each sample. */
  readonly onSample?: (shape: string, chain: number) => void;
}

/** What the chains of `samplePosterior` found. */
export type Posterior = BuildResult & {
  /** The average density of the samples; of the chains' last trees if it stopped before the first. */
  readonly mean: MappedPaving;
  /** The most probable tree that a chain was seen at. */
  readonly best: Histogram;
  /** The larger of the Gelman-Rubin statistics for the number of leaves and the log-posterior. */
  readonly gelmanRubin: number;
  /** Whether that is below 1.1. It is evidence, and no proof. */
  readonly converged: boolean;
};

const OPTIONS: OptionTable<PosteriorOptions> = {
  ...SEARCH_OPTIONS,
  ...LIMIT_OPTIONS,
  seed: true,
  chains: true,
  burnIn: true,
  samples: true,
  onSample: true,
};

function meanDensity({ data, visits }: Explored, samples: number): MappedPaving {
  const { frame, counts, total } = data;
  const tree = data.tree.clone();
  const values: Wide[] = [];
  // In how many samples a node was split.
  const below = [samples];
  tree.walk((node, box) => {
    const [parent, asLeaf] = [tree.parent(node), visits[node] ?? 0];
    const own = heightOf((counts[node] * asLeaf) / samples, total, volumeOf(box));
    values[node] = plus(node === ROOT ? wide(0) : values[parent], own);
    below[node] = (node === ROOT ? samples : below[parent]) - asLeaf;
    if (below[node] === 0) tree.merge(node);
  });
  return new MappedPaving({ frame, tree, values, algebra: REAL });
}

/** Samples trees by Metropolis-Hastings under a Catalan prior. The histogram is left as it is. */
export function samplePosterior(histogram: Histogram, options: PosteriorOptions = {}): Posterior {
  const source = dataOf(histogram);
  checkLimits(options);
  const usual = 10_000 + 100 * histogram.leafCount;
  const burnIn = requireInteger("burnIn", options.burnIn ?? usual);
  const samples = requireInteger("samples", options.samples ?? 2 * usual, 1);
  const { onSample } = options;
  if (onSample !== undefined) requireFunction("onSample", onSample);
  const data = new CountTree(source.frame, source.countsOnly);
  data.load(source.rows());
  data.outside = source.outside;
  const explored = new Explored(data, options);
  const random = seededRandom(options.seed);
  const runs = Array.from({ length: requireInteger("chains", options.chains ?? 4, 2, 1000) }, (_, index) => {
    const chain = new Chain(explored, random);
    if (index % 2 === 0) chain.startFrom(source.tree);
    return { chain, leaves: new Trace(), logPosterior: new Trace() };
  });

  let best = { logPosterior: runs[0].chain.logPosterior, splits: new Set(runs[0].chain.splits) };
  let steps = 0;
  const step = (): void => {
    steps++;
    for (const [index, { chain, leaves, logPosterior }] of runs.entries()) {
      chain.step();
      // Copying a large tree at every gain would cost more than the steps do.
      const isDue = steps % (1 + (chain.splits.size >> 4)) === 0;
      if (isDue && chain.logPosterior > best.logPosterior)
        best = { logPosterior: chain.logPosterior, splits: new Set(chain.splits) };
      if (steps <= burnIn) continue;
      chain.sample();
      leaves.add(chain.splits.size + 1);
      // Rounding drifts along a chain, and must not pass for movement.
      logPosterior.add(Math.round(1e6 * chain.logPosterior));
      onSample?.(
        shapeOf(data.tree, (node) => !chain.splits.has(node)),
        index,
      );
    }
  };
  const reason = runSearch(
    {
      get done(): boolean {
        return steps === burnIn + samples;
      },
      step,
      progress: () => ({ leaves: runs[0].chain.splits.size + 1 }),
    },
    options,
  );

  for (const { chain } of runs) {
    if (steps <= burnIn) chain.sample();
    chain.finish();
  }
  const mean = meanDensity(explored, runs.length * Math.max(steps - burnIn, 1));
  data.tree.walk((node) => {
    if (!best.splits.has(node)) data.merge(node);
  });
  const statistic = Math.max(
    gelmanRubin(runs.map((run) => run.leaves)),
    gelmanRubin(runs.map((run) => run.logPosterior)),
  );
  const outcome = buildResult(reason, unknownOptions(options, OPTIONS));
  return { ...outcome, mean, best: new Histogram(data), gelmanRubin: statistic, converged: statistic < 1.1 };
}
