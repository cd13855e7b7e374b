// Scores are sums over leaves, so a split changes one by an amount that depends on that node alone.

import { requireBetween, requireChoice, requireRecord } from "@tightbound/interval/internal";
import type { CountTree } from "./tree/count-tree.ts";
import type { Cut } from "./tree/frame.ts";
import { leavesOf } from "./tree/shape.ts";
import { logOf, over, plus, times, toDouble, volumeOf, type Wide, wide, widthOf } from "./wide.ts";

const SCORES = ["log-likelihood", "aic", "coperr", "cross-validation"] as const;

/** A higher log-likelihood is better; for the others, lower. */
export type Score = (typeof SCORES)[number];

/** What a score charges for the size of the tree. */
export interface PenaltyOptions {
  /** How much worse each leaf makes the score. Default: 1 for "aic", else 0. */
  readonly penalty?: number;
}

/** A split in the terms that scores need: each side's count and its share of the volume, a half but for rounding. */
export interface Division {
  readonly counts: readonly [number, number];
  readonly shares: readonly [number, number];
}

export function divisionOf(data: CountTree, node: number, cut: Cut, box = data.tree.boxOf(node)): Division {
  const [lo, hi] = [box[2 * cut.axis], box[2 * cut.axis + 1]];
  const share = (from: number, to: number): number => toDouble(over(widthOf(from, to), widthOf(lo, hi)));
  const left = data.countLeft(node, cut);
  return { counts: [left, data.counts[node] - left], shares: [share(lo, cut.at), share(cut.at, hi)] };
}

/** The rise in log-likelihood. The volume itself cancels. */
export function likelihoodGain({ counts: [left, right], shares }: Division): number {
  const part = (count: number, share: number): number =>
    count && count * Math.log(count / (left + right) / share);
  return part(left, shares[0]) + part(right, shares[1]);
}

/** n/(Nv), and 0 for an empty node. */
export function heightOf(count: number, total: number, volume: Wide): Wide {
  return count === 0 ? wide(0) : over(wide(count), times(wide(total), volume));
}

/** A score as a loss, which is lower when better. */
export class Loss {
  readonly #data: CountTree;
  readonly #score: Score;
  readonly #penalty: Wide;
  readonly #isLogarithmic: boolean;

  constructor(data: CountTree, score: Score, options: PenaltyOptions) {
    this.#data = data;
    this.#score = requireChoice("score", score, SCORES);
    this.#penalty = wide(
      requireBetween(
        "penalty",
        requireRecord("options", options).penalty ?? Number(score === "aic"),
        0,
        Number.MAX_VALUE,
      ),
    );
    this.#isLogarithmic = score === "aic" || score === "log-likelihood";
  }

  /** A loss, or a change in one, as the score has it. */
  toScore(loss: Wide): number {
    return this.#score === "log-likelihood" ? 0 - toDouble(loss) : toDouble(loss);
  }

  /** A double that orders changes, whatever the scale of the data. */
  rank(change: Wide): number {
    return toDouble(this.#isLogarithmic ? change : times(change, volumeOf(this.#data.frame.root)));
  }

  /** Of the leaves at or under a node. */
  total(from: number): Wide {
    const { tree, counts, total } = this.#data;
    let sum = times(this.#penalty, wide(leavesOf(tree, from).length));
    tree.walk((node, box) => {
      const count = counts[node];
      if (!tree.isLeaf(node) || count === 0) return;
      const volume = volumeOf(box);
      if (this.#isLogarithmic) sum = plus(sum, wide(-count * logOf(heightOf(count, total, volume))));
      else sum = plus(sum, over(wide(this.#weight(count)), volume));
    }, from);
    return sum;
  }

  /** The loss of a node's two halves less that of the whole. */
  ofSplit(node: number, cut: Cut): Wide {
    const box = this.#data.tree.boxOf(node);
    const division = divisionOf(this.#data, node, cut, box);
    if (this.#isLogarithmic) return plus(wide(-likelihoodGain(division)), this.#penalty);
    const { counts, shares } = division;
    const halves = this.#weight(counts[0]) / shares[0] + this.#weight(counts[1]) / shares[1];
    return plus(over(wide(halves - this.#weight(counts[0] + counts[1])), volumeOf(box)), this.#penalty);
  }

  /** A leaf's squared-error term, times its volume. */
  #weight(count: number): number {
    const { total } = this.#data;
    const square = count && (count / total) * (count / total);
    if (this.#score === "coperr") return -square;
    return count < 2 ? square : square - (2 * count * (count - 1)) / (total * (total - 1));
  }
}
