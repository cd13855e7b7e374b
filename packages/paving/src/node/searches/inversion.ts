import type { Warning } from "@tightbound/interval";
import { axisToCut } from "../../boxes/bisection.ts";
import type { FlatBox } from "../../boxes/box.ts";
import { BoxQueue } from "../../boxes/box-queue.ts";
import { ROOT } from "../../boxes/box-tree.ts";
import type { Ranges } from "../../boxes/ranges.ts";
import { PavingBuilder } from "../../pavings/builder.ts";
import { BOUNDARY, INNER, type Label, type LabelledTree } from "../../pavings/labelled-tree.ts";
import type { Overdue, StopReason } from "../../searches/driver.ts";
import { type PaveResult, resultOf } from "../../searches/inversion/pave.ts";
import {
  type InversionProblem,
  InversionSearch,
  type PaveProgress,
} from "../../searches/inversion/search.ts";
import type { NumberReader, NumberWriter } from "../numbers.ts";
import type { Loan, PieceMaker, SharedSearch } from "./shared-search.ts";

/** Parents first: a split is its axis and its cut, and a leaf is its label negated. */
function writeTree({ tree, labels }: LabelledTree, top: number, out: NumberWriter): void {
  const pending = [top];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (tree.isLeaf(node)) {
      out.number(-labels[node]);
      continue;
    }
    out.number(tree.axis(node));
    out.number(tree.cut(node));
    pending.push(tree.right(node), tree.left(node));
  }
}

/** Grows the tree below a leaf. Each cut must lie in its box, so the new leaves cover the old one exactly. */
function readTree(
  numbers: NumberReader,
  builder: PavingBuilder,
  top: number,
  onBoundary?: (leaf: number, box: FlatBox) => void,
): void {
  builder.tree.walk((node, box) => {
    const code = numbers.integer(-BOUNDARY, builder.tree.dimension - 1);
    if (code > -INNER) builder.split(node, code, numbers.number(box[2 * code], box[2 * code + 1]));
    else builder.mark(node, -code as Label);
    if (code === -BOUNDARY) onBoundary?.(node, box);
  }, top);
}

export function readSavedPaving({ variables, bounds }: InversionProblem, saved: NumberReader): LabelledTree {
  const builder = new PavingBuilder(variables, bounds);
  readTree(saved, builder, ROOT);
  saved.end();
  return builder;
}

/** A box is cut in the same way wherever that happens, so a complete paving does not depend on the jobs. */
export class SharedInversion implements SharedSearch<PaveProgress, PaveResult> {
  readonly #problem: InversionProblem & Ranges;
  readonly #search: InversionSearch;
  #lentCount = 0;

  constructor(problem: InversionProblem & Ranges, start?: LabelledTree) {
    this.#problem = problem;
    this.#search = new InversionSearch(problem, start);
  }

  get done(): boolean {
    return this.#search.done;
  }

  get lendable(): number {
    return this.done ? 0 : this.#search.progress().open;
  }

  step(isOverdue?: Overdue): void {
    this.#search.step(isOverdue);
  }

  progress(): PaveProgress {
    const { boxes, open } = this.#search.progress();
    return { boxes, open: open + this.#lentCount };
  }

  lend(most: number, jobs: number, job: NumberWriter): Loan {
    const { boxes, open } = this.#search.progress();
    const box = this.#problem.bounds.slice();
    const leaves = new Int32Array(Math.min(most, open));
    job.number(Math.ceil((this.#problem.maxBoxes - boxes) / jobs));
    job.number(leaves.length);
    for (let k = 0; k < leaves.length; k++) {
      leaves[k] = this.#search.lend(box)?.leaf ?? ROOT;
      job.box(box);
    }
    this.#lentCount += leaves.length;
    return {
      settle: (result) => {
        const reopened = this.#graft(leaves, result);
        while (reopened.length > 0) this.#search.reopen(reopened.shift(box), box);
        this.#lentCount -= leaves.length;
      },
      recall: () => {
        for (const leaf of leaves) this.#search.reopen(leaf, this.#search.builder.tree.boxOf(leaf, box));
        this.#lentCount -= leaves.length;
      },
    };
  }

  save(out: NumberWriter): void {
    writeTree(this.#search.builder, ROOT, out);
  }

  conclude(stop: StopReason | undefined, warnings: readonly Warning[]): PaveResult {
    return resultOf(this.#problem, this.#search, stop, warnings);
  }

  /** Returns the new leaves that can still be cut. */
  #graft(leaves: Int32Array, result: NumberReader): BoxQueue {
    const { builder } = this.#search;
    const { bounds, tolerances } = this.#problem;
    const open = new BoxQueue(bounds.length);
    const keepIfOpen = (leaf: number, box: FlatBox): void => {
      if (axisToCut(box, tolerances) >= 0) open.push(box, leaf);
    };
    try {
      for (const leaf of leaves) readTree(result, builder, leaf, keepIfOpen);
      result.end();
      return open;
    } catch (error) {
      for (const leaf of leaves) {
        builder.tree.merge(leaf);
        builder.mark(leaf, BOUNDARY);
      }
      throw error;
    }
  }
}

export function inversionPieces(problem: InversionProblem): PieceMaker {
  return (job) => {
    const room = job.number(1);
    const count = job.count();
    const search = new InversionSearch({ ...problem, maxBoxes: count + 1 + room });
    const box = problem.bounds.slice();
    const tops = new Int32Array(count);
    // The search takes boxes from its queue, not from its tree, so a chain of idle cuts can carry the leaves.
    for (let k = 0, spare = ROOT; k < count; k++) {
      if (axisToCut(job.box(box, box), problem.tolerances) < 0) job.refuse("a box that can be cut");
      tops[k] = search.builder.split(spare, 0, 0);
      spare = tops[k] + 1;
      search.reopen(tops[k], box);
    }
    return {
      get done(): boolean {
        return search.done;
      },
      step: () => search.step(),
      report: (result) => {
        for (const top of tops) writeTree(search.builder, top, result);
      },
    };
  };
}
