import type { Random } from "@tightbound/interval/internal";
import TinyQueue from "tinyqueue";

interface Entry {
  readonly node: number;
  readonly priority: number;
  readonly lot: number;
}

/** Nodes, highest priority first. Ties go by lot, so that no side of the box is favoured. */
export class NodeQueue {
  // Equal infinite priorities give NaN, and so go by lot too.
  readonly #heap = new TinyQueue<Entry>([], (a, b) => b.priority - a.priority || b.lot - a.lot);
  readonly #random: Random;

  constructor(random: Random) {
    this.#random = random;
  }

  get size(): number {
    return this.#heap.length;
  }

  push(node: number, priority: number): void {
    this.#heap.push({ node, priority, lot: this.#random() });
  }

  /** The queue must not be empty. */
  pop(): number {
    return (this.#heap.pop() as Entry).node;
  }
}
