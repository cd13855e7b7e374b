import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import {
  addWarnings,
  type OptionTable,
  printAs,
  refuse,
  requireChoice,
  requireFunction,
  requireInteger,
  unknownOptions,
} from "@tightbound/interval/internal";
import { type Box, type BoxLike, toBox } from "../boxes/box.ts";
import { ROOT } from "../boxes/box-tree.ts";
import { type HistogramJSON, readHistogram, writeHistogram } from "./json.ts";
import { REAL } from "./mapped/algebra.ts";
import { MappedPaving } from "./mapped/mapped-paving.ts";
import { findModes } from "./modes.ts";
import { type PackedPoints, type Point, readPoint, readPoints } from "./points.ts";
import { heightOf, Loss, type PenaltyOptions, type Score } from "./scores.ts";
import { CountTree } from "./tree/count-tree.ts";
import {
  type Cut,
  describeFrame,
  FRAME_OPTIONS,
  type FrameOptions,
  isInside,
  makeFrame,
  requireSameFrame,
  walkTogether,
} from "./tree/frame.ts";
import { checkLimits, isSpike, LIMIT_OPTIONS, legalCut, type SplitLimits } from "./tree/limits.ts";
import { covarianceOf, meanOf } from "./tree/moments.ts";
import { isCherry, leavesOf, nameOf, nodeNamed, shapeOf, treeOfShape } from "./tree/shape.ts";
import { compare, logOf, minus, plus, toDouble, volumeOf, type Wide, wide } from "./wide.ts";

/** A node as it is now. Later changes to the histogram do not show in it. */
export interface HistogramNode {
  /** `X` for the root, then `L` or `R` for each step down. */
  readonly name: string;
  readonly count: number;
  /** 0 or Infinity if it is outside the doubles, as `height` may be. `logVolume` never is. */
  readonly volume: number;
  readonly logVolume: number;
  /** count / (n · volume). */
  readonly height: number;
  readonly box: Box;
}

/** How a histogram measures its boxes, and what it keeps of its points. */
export interface HistogramOptions extends FrameOptions {
  /** Keep and save no sums, so that there are no means or covariances. */
  readonly countsOnly?: boolean;
}

/** With either rule, points go in one at a time, and a leaf that meets the rule is split within the limits. */
export interface InsertOptions extends SplitLimits {
  /** Split a leaf that has more points than this. */
  readonly maxCount?: number;
  readonly splitWhen?: (leaf: HistogramNode) => boolean;
}

export const HISTOGRAM_OPTIONS: OptionTable<HistogramOptions> = { ...FRAME_OPTIONS, countsOnly: true };

const INSERT_OPTIONS: OptionTable<InsertOptions> = { ...LIMIT_OPTIONS, maxCount: true, splitWhen: true };

/** How the points are spread over the leaves. */
export interface HistogramSummary {
  readonly minCount: number;
  readonly maxCount: number;
  /** How many leaves hold a point, and their volume. */
  readonly nonEmptyLeaves: number;
  readonly nonEmptyVolume: number;
}

/** A statistical regular paving: a tree of bisections of a root box, with the points in each node. It is mutable. */
export class Histogram {
  /** @internal */
  readonly data: CountTree;
  #warnings: readonly Warning[];

  /** An empty histogram of one leaf. `histogram(points)` chooses the box and the shape for you. */
  constructor(root: BoxLike, options?: HistogramOptions);
  /** @internal */
  constructor(data: CountTree, options?: undefined, warnings?: readonly Warning[]);
  constructor(
    root: BoxLike | CountTree,
    options: HistogramOptions = {},
    warnings = unknownOptions(options, HISTOGRAM_OPTIONS),
  ) {
    this.data =
      root instanceof CountTree ? root : new CountTree(makeFrame(root, options), !!options.countsOnly);
    this.#warnings = warnings;
    printAs(
      this,
      () => `Histogram(${describeFrame(this.data.frame)}; points: ${this.n}, leaves: ${this.leafCount})`,
    );
  }

  /** Reopens what `toJSON` wrote. It has no points, so its leaves can be filled and merged but not split. */
  static fromJSON(json: unknown): Histogram {
    return new Histogram(readHistogram(json));
  }

  /** The options that had no effect in the calls that made and filled it. */
  get warnings(): readonly Warning[] {
    return this.#warnings;
  }

  get variables(): readonly string[] {
    return this.data.frame.variables;
  }

  /** The number of points in the root box. */
  get n(): number {
    return this.data.total;
  }

  /** The number of points that were outside the root box. They count in nothing else. */
  get outside(): number {
    return this.data.outside;
  }

  get leafCount(): number {
    return this.data.tree.leafCount;
  }

  /** The depths of the leaves from left to right, such as "2,2,1". */
  get shape(): string {
    return shapeOf(this.data.tree);
  }

  /** Adds points, or none if one is not a number. If `splitWhen` throws, those up to the one that it saw are in. */
  insert(points: PackedPoints, options: InsertOptions = {}): this {
    checkLimits(options);
    const { maxCount, splitWhen } = options;
    if (maxCount !== undefined) requireInteger("maxCount", maxCount, 1);
    if (splitWhen !== undefined) requireFunction("splitWhen", splitWhen);
    const { data } = this;
    const rows = readPoints(points, this.variables);
    const isBulk = maxCount === undefined && splitWhen === undefined;
    if (!isBulk) data.requirePoints();
    this.#warnings = addWarnings(this.#warnings, unknownOptions(options, INSERT_OPTIONS));
    if (isBulk) {
      data.load(rows);
      return this;
    }
    for (let row = 0; row < rows.length; row += data.tree.dimension) {
      const pending = [data.add(rows.slice(row, row + data.tree.dimension))];
      for (let leaf = pending.pop(); leaf !== undefined; leaf = pending.pop()) {
        if (!data.isSplittable(leaf)) continue;
        const isDue = data.counts[leaf] > (maxCount ?? Infinity) || splitWhen?.(this.#describe(leaf));
        const cut = isDue && data.isSplittable(leaf) && legalCut(data, leaf, options);
        if (!cut || isSpike(data, leaf, cut)) continue;
        const left = data.split(leaf, cut);
        pending.push(...[left, left + 1].filter((child) => data.counts[child] > 0));
      }
    }
    return this;
  }

  /** Drops all data, and keeps the shape. */
  clear(): this {
    this.data.clear();
    return this;
  }

  node(name = "X"): HistogramNode {
    return this.#describe(this.#find(name));
  }

  /** Undefined outside the root box. */
  leafAt(point: Point): HistogramNode | undefined {
    const { tree } = this.data;
    const at = readPoint(point, this.variables);
    return isInside(tree.root, at) ? this.#describe(tree.leafAt(at)) : undefined;
  }

  /** From left to right. With another histogram over the same root, only those that are nodes of it too. */
  leaves(within: Histogram = this): HistogramNode[] {
    return this.#select(within, (node) => this.data.tree.isLeaf(node));
  }

  /** The parents of two leaves, chosen as `leaves` does. */
  cherries(within: Histogram = this): HistogramNode[] {
    return this.#select(within, (node) => isCherry(this.data.tree, node));
  }

  split(leaf: string): this {
    const node = this.#find(leaf);
    if (!this.data.tree.isLeaf(node)) throw new InvalidArgumentError(`${leaf} is split already`);
    this.data.split(node, this.#cut(node));
    return this;
  }

  /** Makes a node a leaf. */
  merge(name: string): this {
    this.data.merge(this.#find(name));
    return this;
  }

  /** Splits all that is split in a shape, or in another histogram over the same root. The result is the union. */
  splitTo(shape: string | Histogram): this {
    const { data } = this;
    data.splitTo(typeof shape === "string" ? treeOfShape(data.frame, shape) : this.#peer(shape).tree);
    return this;
  }

  /** The counts that a node's children (1 level), grandchildren (2) and so on have or would get, from left to right. */
  childCounts(name: string, levels = 1): number[] {
    const { frame, tree } = this.data;
    const node = this.#find(name);
    const part = new CountTree({ ...frame, root: tree.boxOf(node) }, true);
    const shape = Array.from({ length: 1 << requireInteger("levels", levels, 1, 20) }, () => levels).join(
      ",",
    );
    part.splitTo(treeOfShape(part.frame, shape));
    if (this.data.hasPoints) part.load(this.data.rows(node));
    else {
      const names = leavesOf(part.tree).map((leaf) => name + nameOf(part.tree, leaf).slice(1));
      return names.map((descendant) => this.data.counts[this.#find(descendant)]);
    }
    return leavesOf(part.tree).map((leaf) => part.counts[leaf]);
  }

  /** Whether the limits allow a node's split, made or not. */
  canSplit(name: string, limits: SplitLimits = {}): boolean {
    checkLimits(limits);
    return legalCut(this.data, this.#find(name), limits) !== undefined;
  }

  /** Whether the limits allow every split that has been made. */
  isLegal(limits: SplitLimits): boolean {
    checkLimits(limits);
    const { tree } = this.data;
    return tree.bottomUp().every((node) => tree.isLeaf(node) || legalCut(this.data, node, limits));
  }

  summary(): HistogramSummary {
    const { tree, counts } = this.data;
    let [minCount, maxCount, nonEmptyLeaves, volume] = [Infinity, 0, 0, wide(0)];
    tree.walk((node, box) => {
      if (!tree.isLeaf(node)) return;
      minCount = Math.min(minCount, counts[node]);
      maxCount = Math.max(maxCount, counts[node]);
      if (counts[node] === 0) return;
      nonEmptyLeaves++;
      volume = plus(volume, volumeOf(box));
    });
    return { minCount, maxCount, nonEmptyLeaves, nonEmptyVolume: toDouble(volume) };
  }

  /** Of a node's points: exact, then rounded once. NaN if it has none. */
  mean(name = "X"): number[] {
    const node = this.#find(name);
    return this.variables.map((_, i) => meanOf(this.data.counts[node], this.data.sum(node, [i])));
  }

  /** The sample covariance, over count − 1: exact, then rounded once. NaN for fewer than two points. */
  covariance(name = "X"): number[][] {
    const { data } = this;
    const node = this.#find(name);
    const sums = this.variables.map((_, i) => data.sum(node, [i]));
    const lower = sums.map((x, i) =>
      sums.slice(0, i + 1).map((y, j) => covarianceOf(data.counts[node], x, y, data.sum(node, [i, j]))),
    );
    return lower.map((row, i) => sums.map((_, j) => (j <= i ? row[j] : lower[j][i])));
  }

  /** The score, or the share of it that the leaves at or under `node` give. */
  score(score: Score, options: PenaltyOptions & { readonly node?: string } = {}): number {
    const loss = new Loss(this.data, score, options);
    return loss.toScore(loss.total(this.#find(options.node ?? "X")));
  }

  /** What splitting a leaf, or merging a cherry, would add to the score. */
  scoreChange(name: string, score: Score, options: PenaltyOptions = {}): number {
    const node = this.#find(name);
    const { tree } = this.data;
    if (!tree.isLeaf(node) && !isCherry(tree, node)) refuse("the node", "a leaf or a cherry", name);
    const loss = new Loss(this.data, score, options);
    return loss.toScore(this.#change(loss, node, this.#cut(node)));
  }

  /** The first split within the limits, or the first merge, that leaves the best score. It is not made. */
  bestMove(
    move: "split" | "merge",
    score: Score,
    options: PenaltyOptions & SplitLimits = {},
  ): { name: string; change: number } | undefined {
    const { data } = this;
    const loss = new Loss(data, score, options);
    checkLimits(options);
    const isSplit = requireChoice("move", move, ["split", "merge"]) === "split";
    let [best, least]: [number, Wide | undefined] = [ROOT, undefined];
    data.tree.walk((node) => {
      if (!(isSplit ? data.tree.isLeaf(node) : isCherry(data.tree, node))) return;
      const cut = legalCut(data, node, isSplit ? options : {});
      const change = cut && this.#change(loss, node, cut);
      if (change && (!least || compare(change, least) < 0)) [best, least] = [node, change];
    });
    return least && { name: nameOf(data.tree, best), change: loss.toScore(least) };
  }

  /**
   * The peaks that stand clear of counting noise, each with the number of points on its slopes, most first.
   * It is a guide, and no test of significance.
   */
  modes(): { peak: HistogramNode; count: number }[] {
    return findModes(this.data).map(({ peak, count }) => ({ peak: this.#describe(peak), count }));
  }

  /** The heights as a function, which later changes to the histogram do not touch. */
  density(): MappedPaving {
    const { frame, tree, counts, total } = this.data;
    const values: Wide[] = [];
    tree.walk((node, box) => {
      if (tree.isLeaf(node)) values[node] = heightOf(counts[node], total, volumeOf(box));
    });
    return new MappedPaving({ frame, tree: tree.clone(), values, algebra: REAL });
  }

  clone(): Histogram {
    return new Histogram(this.data.clone());
  }

  toJSON(): HistogramJSON {
    return writeHistogram(this.data);
  }

  #find(name: string): number {
    return nodeNamed(this.data.tree, name);
  }

  #cut(node: number): Cut {
    const cut = this.data.cutAt(node);
    if (cut) return cut;
    throw new InvalidArgumentError(`${nameOf(this.data.tree, node)} is too small to split`);
  }

  #change(loss: Loss, node: number, cut: Cut): Wide {
    const change = loss.ofSplit(node, cut);
    return this.data.tree.isLeaf(node) ? change : minus(wide(0), change);
  }

  #peer(other: Histogram): CountTree {
    requireSameFrame(this.data.frame, dataOf(other).frame);
    return other.data;
  }

  #select(within: Histogram, isWanted: (node: number) => boolean): HistogramNode[] {
    const nodes: HistogramNode[] = [];
    walkTogether(this.data.tree, this.#peer(within).tree, (node) => {
      if (isWanted(node)) nodes.push(this.#describe(node));
    });
    return nodes;
  }

  #describe(node: number): HistogramNode {
    const { tree, counts, total } = this.data;
    const box = tree.boxOf(node);
    const volume = volumeOf(box);
    return {
      name: nameOf(tree, node),
      count: counts[node],
      volume: toDouble(volume),
      logVolume: logOf(volume),
      height: toDouble(heightOf(counts[node], total, volume)),
      box: toBox(this.variables, box),
    };
  }
}

export function dataOf(histogram: Histogram): CountTree {
  return histogram instanceof Histogram ? histogram.data : refuse("the histogram", "a Histogram", histogram);
}
