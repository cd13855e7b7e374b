// One Metropolis-Hastings chain over trees (after Sainudiin, Teng, Harlow and Lee, 2013).
//
// A tree with k splits has prior weight 1/Cₖ², for the Catalan number Cₖ, and the likelihood of its own heights.
// A step picks evenly among the legal splits, the merges and staying put, which keeps the chain aperiodic.

import type { Random } from "@tightbound/interval/internal";
import { type BoxTree, NO_NODE, ROOT } from "../../boxes/box-tree.ts";
import { divisionOf, likelihoodGain } from "../scores.ts";
import type { CountTree } from "../tree/count-tree.ts";
import type { Cut } from "../tree/frame.ts";
import { isSpike, legalCut, type SplitLimits } from "../tree/limits.ts";

/** All that any chain has seen. It only grows, so a node's points are parted once however often it is split. */
export class Explored {
  readonly data: CountTree;
  readonly #limits: SplitLimits;
  readonly #gains: number[] = [];
  /** By node: in how many samples it was a leaf. */
  readonly visits: number[] = [];

  constructor(data: CountTree, limits: SplitLimits) {
    this.data = data;
    this.#limits = limits;
  }

  /** The rise in log-likelihood from a node's split, or NaN if that is not allowed. */
  gain(node: number): number {
    if (this.#gains[node] === undefined) {
      const cut = legalCut(this.data, node, this.#limits);
      const isLegal = cut && !isSpike(this.data, node, cut);
      this.#gains[node] = isLegal ? likelihoodGain(divisionOf(this.data, node, cut)) : NaN;
    }
    return this.#gains[node];
  }

  /** The left child of a node whose `gain` is a number. */
  left(node: number): number {
    const { data } = this;
    return data.tree.isLeaf(node) ? data.split(node, data.cutAt(node) as Cut) : data.tree.left(node);
  }
}

/** ln(Cₖ₊₁²/Cₖ²). */
function priorCost(splits: number): number {
  return 2 * Math.log((4 * splits + 2) / (splits + 2));
}

export class Chain {
  /** The inner nodes of the present tree. */
  readonly splits = new Set<number>();
  /** Above that of the root alone. */
  logPosterior = 0;
  readonly #explored: Explored;
  readonly #random: Random;
  /** The leaves that may be split and the cherries, and where each stands in that list. */
  readonly #moves: number[] = [];
  readonly #places = new Map<number, number>();
  /** For each leaf, how many samples had been taken when it became one. */
  readonly #since = new Map<number, number>([[ROOT, 0]]);
  #samples = 0;

  constructor(explored: Explored, random: Random) {
    this.#explored = explored;
    this.#random = random;
    this.#review(ROOT);
  }

  /** Makes the legal splits of another tree over the same frame. */
  startFrom(tree: BoxTree): void {
    for (const pending = [[ROOT, ROOT]]; pending.length > 0; ) {
      const [mine, theirs] = pending.pop() as number[];
      if (tree.isLeaf(theirs) || Number.isNaN(this.#explored.gain(mine))) continue;
      this.#toggle(mine);
      const left = this.#explored.left(mine);
      pending.push([left, tree.left(theirs)], [left + 1, tree.right(theirs)]);
    }
  }

  /** Returns whether the tree changed. */
  step(): boolean {
    const choices = this.#moves.length + 1;
    const node = this.#moves[Math.floor(this.#random() * choices)];
    if (node === undefined) return false;
    const before = this.logPosterior;
    this.#toggle(node);
    const ratio = (Math.exp(this.logPosterior - before) * choices) / (this.#moves.length + 1);
    if (this.#random() < ratio) return true;
    this.#toggle(node);
    this.logPosterior = before;
    return false;
  }

  /** Counts the present tree as a sample. Leaves are credited when they end, so this takes constant time. */
  sample(): void {
    this.#samples++;
  }

  /** Credits the leaves that remain. */
  finish(): void {
    for (const leaf of [...this.#since.keys()]) this.#retire(leaf);
  }

  #retire(leaf: number): void {
    const { visits } = this.#explored;
    visits[leaf] = (visits[leaf] ?? 0) + this.#samples - (this.#since.get(leaf) as number);
    this.#since.delete(leaf);
  }

  #toggle(node: number): void {
    const { splits } = this;
    const left = this.#explored.left(node);
    const isMerge = splits.delete(node);
    const rise = this.#explored.gain(node) - priorCost(splits.size);
    if (!isMerge) splits.add(node);
    this.logPosterior += isMerge ? -rise : rise;
    for (const leaf of isMerge ? [left, left + 1] : [node]) this.#retire(leaf);
    for (const leaf of isMerge ? [node] : [left, left + 1]) this.#since.set(leaf, this.#samples);
    this.#review(left);
    this.#review(left + 1);
    const parent = this.#explored.data.tree.parent(node);
    if (parent !== NO_NODE) this.#review(parent);
  }

  /** Lists a node among the moves, or takes it off. */
  #review(node: number): void {
    const left = this.#explored.data.tree.left(node);
    const isMove = this.splits.has(node)
      ? !this.splits.has(left) && !this.splits.has(left + 1)
      : this.#since.has(node) && !Number.isNaN(this.#explored.gain(node));
    const place = this.#places.get(node);
    if (isMove && place === undefined) this.#places.set(node, this.#moves.push(node) - 1);
    if (isMove || place === undefined) return;
    const last = this.#moves.pop() as number;
    this.#places.delete(node);
    if (last === node) return;
    this.#moves[place] = last;
    this.#places.set(last, place);
  }
}
