// Set inversion in small steps. Its whole state is the paving so far: the open boxes are the boundary boxes that
// can still be cut. So a saved paving is a checkpoint, and a paving of one open box is the answer to a job.

import { stepDown, stepUp, unlessStopped } from "@tightbound/interval/internal";
import { axisToCut, excessOf } from "../../boxes/bisection.ts";
import type { FlatBox, NamedBox } from "../../boxes/box.ts";
import { BoxQueue } from "../../boxes/box-queue.ts";
import { NO_NODE, ROOT } from "../../boxes/box-tree.ts";
import { centreOf, copyBox } from "../../boxes/sides.ts";
import { PavingBuilder } from "../../pavings/builder.ts";
import { BOUNDARY, INNER, type Label, type LabelledTree, OUTER } from "../../pavings/labelled-tree.ts";
import type { Memory } from "../../sets/flat/memory.ts";
import type { FlatContractor } from "../../sets/flat/scope.ts";
import type { Overdue, Search } from "../driver.ts";

export interface InversionProblem extends NamedBox {
  /** Keeps every point of the set. */
  readonly inside: FlatContractor;
  /** Keeps every other point. */
  readonly outside: FlatContractor;
  /** What those two share. */
  readonly memory: Memory;
  readonly tolerances: Float64Array;
  readonly maxBoxes: number;
}

/** How far a paving has come. */
export interface PaveProgress {
  /** Of all kinds. */
  readonly boxes: number;
  /** The boundary boxes that are still wider than the tolerance. */
  readonly open: number;
}

/** Boxes are cut in the order in which they arose, so the whole boundary sharpens at one pace. */
export class InversionSearch implements Search<PaveProgress> {
  readonly builder: PavingBuilder;
  readonly #problem: InversionProblem;
  /** With their leaves. Each has been contracted, and waits to be cut. */
  readonly #open: BoxQueue;
  readonly #box: FlatBox;
  readonly #half: FlatBox;
  readonly #kept: FlatBox;
  #isFresh = true;
  /** A step was cut short. Its leaves are boundary boxes, which is true, but they may be too wide. */
  #isCut = false;

  /** `start` is an earlier paving of the same set and root. */
  constructor(problem: InversionProblem, start?: LabelledTree) {
    const { variables, bounds } = problem;
    this.builder = new PavingBuilder(variables, bounds);
    this.#problem = problem;
    this.#open = new BoxQueue(bounds.length);
    this.#box = bounds.slice();
    this.#half = bounds.slice();
    this.#kept = bounds.slice();
    if (start !== undefined && start.tree.leafCount > 1) this.adopt(ROOT, start);
  }

  get isComplete(): boolean {
    return !this.#isFresh && !this.#isCut && this.#open.length === 0;
  }

  get done(): boolean {
    return this.isComplete || this.builder.tree.leafCount >= this.#problem.maxBoxes;
  }

  progress(): PaveProgress {
    return { boxes: this.builder.tree.leafCount, open: this.#open.length };
  }

  /** Once `isOverdue` has held, no step may follow. */
  step(isOverdue?: Overdue): void {
    if (unlessStopped(isOverdue, this.#takeStep) === undefined) this.#isCut = true;
  }

  readonly #takeStep = (): true => {
    const box = this.#box;
    if (this.#isFresh) {
      this.#isFresh = false;
      this.#settle(ROOT, box);
      return true;
    }
    const half = this.#half;
    const leaf = this.#open.shift(box) | 0;
    const axis = axisToCut(box, this.#problem.tolerances);
    const cut = centreOf(box[2 * axis], box[2 * axis + 1]);
    const left = this.builder.split(leaf, axis, cut);
    copyBox(box, half);
    half[2 * axis + 1] = cut;
    box[2 * axis] = cut;
    this.#settle(left, half);
    this.#settle(left + 1, box);
    return true;
  };

  /** Hands over the oldest open box, to be paved elsewhere. It stays a boundary box meanwhile. */
  lend(box: FlatBox = new Float64Array(this.#box.length)): { leaf: number; box: FlatBox } | undefined {
    return this.#open.length === 0 ? undefined : { leaf: this.#open.shift(box), box };
  }

  /** Takes a boundary leaf whose box has been contracted, and can be cut. */
  reopen(leaf: number, box: FlatBox): void {
    this.#isFresh = false;
    this.#open.push(box, leaf);
  }

  /** Takes a paving of a leaf's box, finished or not. Its open boxes join the queue, the coarsest first. */
  adopt(leaf: number, paving: LabelledTree): void {
    const { builder } = this;
    const { tolerances } = this.#problem;
    const open: { node: number; excess: number }[] = [];
    this.#isFresh = false;
    builder.graft(leaf, paving);
    builder.tree.walk((node, box) => {
      if (!builder.tree.isLeaf(node) || builder.labels[node] !== BOUNDARY) return;
      const axis = axisToCut(box, tolerances);
      if (axis >= 0)
        open.push({ node, excess: excessOf(box[2 * axis + 1] - box[2 * axis], tolerances[axis]) });
    }, leaf);
    open.sort((a, b) => b.excess - a.excess);
    for (const { node } of open) this.#open.push(builder.tree.boxOf(node, this.#box), node);
  }

  #settle(leaf: number, box: FlatBox): void {
    const { inside, outside, memory, tolerances } = this.#problem;
    memory.beginBox();
    let rest = this.#trim(leaf, box, inside, OUTER);
    if (rest !== NO_NODE) rest = this.#trim(rest, box, outside, INNER);
    if (rest !== NO_NODE && axisToCut(box, tolerances) >= 0) this.#open.push(box, rest);
  }

  /**
   * Labels what a contractor removes, and returns the leaf of the rest, to which `box` shrinks. The rest takes
   * a double or two more on each side, so that the label holds on the faces of the removed boxes too.
   */
  #trim(leaf: number, box: FlatBox, contract: FlatContractor, label: Label): number {
    const kept = this.#kept;
    copyBox(box, kept);
    if (!contract(kept)) {
      this.builder.mark(leaf, label);
      return NO_NODE;
    }
    for (let lo = 0; lo < kept.length; lo += 2) {
      kept[lo] = Math.max(stepDown(kept[lo]), box[lo]);
      kept[lo + 1] = Math.min(stepUp(kept[lo + 1]), box[lo + 1]);
    }
    const rest = this.builder.peel(leaf, box, kept, label);
    copyBox(kept, box);
    return rest;
  }
}
