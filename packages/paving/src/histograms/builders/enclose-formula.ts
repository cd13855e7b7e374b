import { compile, type Formula } from "@tightbound/expr-compiler";
import { unlessGiven } from "@tightbound/expr-compiler/internal";
import { type Interval, isEmpty, wid } from "@tightbound/interval";
import {
  type OptionTable,
  refuse,
  requireBetween,
  requireInteger,
  seededRandom,
  unknownOptions,
  unusedRanges,
} from "@tightbound/interval/internal";
import { type BoxLike, toBox } from "../../boxes/box.ts";
import { BoxTree, ROOT } from "../../boxes/box-tree.ts";
import { runSearch, SEARCH_OPTIONS, type SearchOptions } from "../../searches/driver.ts";
import { INTERVAL } from "../mapped/algebra.ts";
import { MappedPaving } from "../mapped/mapped-paving.ts";
import { type Cut, cutOf, FRAME_OPTIONS, type FrameOptions, makeFrame } from "../tree/frame.ts";
import { MAX_LEAVES } from "../tree/shape.ts";
import { logOf, volumeOf } from "../wide.ts";
import { NodeQueue } from "./node-queue.ts";
import type { BuildProgress } from "./priority.ts";
import { type BuildResult, buildResult } from "./refine.ts";

/** Options of `encloseFormula`. */
export interface EncloseFormulaOptions extends FrameOptions, SearchOptions<BuildProgress> {
  /** The most leaves. Default: 1,000, or 1,000,000 with a tolerance. */
  readonly leaves?: number;
  /** A leaf whose value is no wider is not split. */
  readonly tolerance?: number;
}

/** Bounds on a formula, box by box. They hold even if the search was stopped. */
export type FormulaEnclosure = BuildResult & {
  /** On each leaf, holds the formula's value wherever it has one. */
  readonly paving: MappedPaving<Interval>;
  /** Whether it is proved to have one everywhere. Only then do integrals and marginals enclose the formula's. */
  readonly defined: boolean;
};

const OPTIONS: OptionTable<EncloseFormulaOptions> = {
  ...SEARCH_OPTIONS,
  ...FRAME_OPTIONS,
  leaves: true,
  tolerance: true,
};

/** Bounds on a formula over a box. The leaf that adds most to the width of the integral is split first. */
export function encloseFormula(
  formula: Formula | string,
  root: BoxLike,
  options: EncloseFormulaOptions = {},
): FormulaEnclosure {
  const f = typeof formula === "string" ? compile(formula) : formula;
  if (typeof f?.source !== "string") refuse("the formula", "text or one compiled formula", formula);
  const frame = makeFrame(root, options, Array.isArray(root) ? f.variables : undefined);
  const { tolerance = 0 } = options;
  requireBetween("tolerance", tolerance, 0);
  const leaves = requireInteger(
    "leaves",
    options.leaves ?? (tolerance > 0 ? 1_000_000 : 1000),
    1,
    MAX_LEAVES,
  );
  const tree = new BoxTree(frame.root);
  const values: Interval[] = [];
  const doubtful = new Set<number>();
  const queue = new NodeQueue(seededRandom());
  let isTooWide = false;
  const evaluate = (leaf: number): void => {
    const box = tree.boxOf(leaf);
    const { enclosure, defined } = f.inspect(toBox(frame.variables, box));
    values[leaf] = enclosure;
    if (!defined) doubtful.add(leaf);
    if (isEmpty(enclosure) || (defined && wid(enclosure) <= tolerance)) return;
    // An unbounded leaf goes by its volume too, or the first pole would take every split.
    const logWidth = Math.log(Math.min(wid(enclosure), Number.MAX_VALUE));
    if (cutOf(frame, box)) queue.push(leaf, logWidth + logOf(volumeOf(box)));
    else isTooWide = true;
  };
  evaluate(ROOT);
  const search = {
    get done(): boolean {
      return queue.size === 0 || tree.leafCount >= leaves;
    },
    step(): void {
      const leaf = queue.pop();
      const { axis, at } = cutOf(frame, tree.boxOf(leaf)) as Cut;
      const left = tree.split(leaf, axis, at);
      doubtful.delete(leaf);
      evaluate(left);
      evaluate(left + 1);
    },
    progress: (): BuildProgress => ({ leaves: tree.leafCount }),
  };
  const missed = (): boolean => tolerance > 0 && (isTooWide || queue.size > 0);
  const reason = runSearch(search, options) ?? (missed() ? "max-steps" : undefined);
  const paving = new MappedPaving<Interval>({ frame, tree, values, algebra: INTERVAL });
  const outcome = buildResult(reason, [
    ...unknownOptions(options, OPTIONS),
    ...unlessGiven(f.warnings, frame.variables),
    ...unusedRanges(frame.variables, f.variables),
  ]);
  return { ...outcome, paving, defined: doubtful.size === 0 };
}
