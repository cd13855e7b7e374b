// Which nodes run, and in what order. What only one branch of a `Select` needs runs just ahead of it,
// behind a skip, so a piecewise model of n pieces costs log n for a point.

import { spend } from "@tightbound/interval/internal";
import { type Graph, Leaf, NODE_COST } from "../graph/graph.ts";
import { IntList } from "../graph/int-list.ts";
import { Op } from "../operations/opcodes.ts";
import { Regions } from "./regions.ts";

const NONE = -1;
/** The least formula takes as long to compile as this many further nodes do. */
const TAPE_OVERHEAD = 20;

/** The operations that the roots need, as one linked list in ascending order for each region. */
export interface Schedule {
  readonly instructionCount: number;
  /** How often each node is an operand or a root. */
  readonly uses: Int32Array;
  /** By region: its first node, or −1. */
  readonly first: Int32Array;
  /** By node: the next in its region, or −1. */
  readonly next: Int32Array;
  /** By `Select` node: the region of its true branch. That of the false branch is one more. */
  readonly branches: Int32Array;
}

/** Puts each operation in the innermost region that holds all its users, which have higher numbers. */
export function schedule(graph: Graph, roots: readonly number[]): Schedule {
  const regions = new Regions();
  const uses = new Int32Array(graph.size);
  const next = new Int32Array(graph.size);
  // Holds a node's own region until the loop reaches the node.
  const regionOf = new Int32Array(graph.size);
  const first = new IntList();
  first.push(NONE);
  for (const root of roots) uses[root]++;

  let instructionCount = 0;
  for (let node = graph.size - 1; node >= 0; node--) {
    const kind = graph.kind(node);
    if (uses[node] === 0 || kind >= Leaf.Variable) continue;
    const region = regionOf[node];
    instructionCount += region !== 0 && first.items[region] === NONE ? 2 : 1;
    next[node] = first.items[region];
    first.items[region] = node;

    for (let position = 0, count = graph.operandCount(node); position < count; position++) {
      let needed = region;
      if (kind === Op.Select && position > 0) {
        needed = regions.add(region);
        first.push(NONE);
        if (position === 1) regionOf[node] = needed;
      }
      const operand = graph.operand(node, position);
      if (uses[operand]++ === 0) regionOf[operand] = needed;
      else if (graph.kind(operand) < Leaf.Variable)
        regionOf[operand] = regions.enclosing(regionOf[operand], needed);
    }
  }
  spend(NODE_COST * (instructionCount + TAPE_OVERHEAD));
  return { instructionCount, uses, first: first.items, next, branches: regionOf };
}
