import { interval } from "@tightbound/interval";
import { exactConstant } from "../graph/constants.ts";
import { copyNode, liveNodes, operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";

/** The bounds of a variable that is to count as a constant, or undefined for an unknown. */
export type Parameters = (axis: number) => readonly [lo: number, hi: number] | undefined;

/** The base of a node that depends on no unknown. */
const NONE = -1;

/**
 * A copy of some formulas, in which each node has a base: the deepest node of which it is a function alone.
 * The base of sin(x + y)·(x + y) is x + y, and x·y is its own. A base has a value wherever the node has one.
 */
export class BasedGraph {
  readonly roots: readonly number[];
  readonly bases: number[] = [];
  private readonly graph: Graph;

  /** `graph` has the variables of `from`, and nothing else yet. */
  constructor(graph: Graph, from: Graph, roots: readonly number[], parameters: Parameters) {
    this.graph = graph;
    const isLive = liveNodes(from, roots);
    const copies = new Int32Array(from.size);
    for (let node = 0; node < from.size; node++) {
      if (isLive[node] === 0) continue;
      copies[node] = from.isVariable(node)
        ? this.input(from.index(node), parameters)
        : this.withoutExtremum(copyNode(from, node, graph, (operand) => copies[operand]));
    }
    this.roots = roots.map((root) => copies[root]);
    this.extend();
  }

  private input(axis: number, parameters: Parameters): number {
    const { graph } = this;
    const [lo, hi] = parameters(axis) ?? [];
    if (lo === undefined || hi === undefined) return graph.variableNodes[axis];
    return lo === hi ? exactConstant(graph, lo) : graph.addUncertain(`[${lo}, ${hi}]`, interval(lo, hi), lo);
  }

  /** max(a, b) is (a + b + |a − b|)/2, whose one nonlinear term has a single argument. */
  private withoutExtremum(node: number): number {
    const { graph } = this;
    const op = graph.kind(node);
    if (op !== Op.Min && op !== Op.Max) return node;
    this.extend();
    if (this.bases[node] !== node) return node;
    const [a, b] = operandsOf(graph, node);
    const gap = apply(graph, Op.Abs, apply(graph, Op.Sub, a, b));
    const twice = apply(graph, op === Op.Max ? Op.Add : Op.Sub, apply(graph, Op.Add, a, b), gap);
    return apply(graph, Op.Mul, twice, exactConstant(graph, 0.5));
  }

  private extend(): void {
    while (this.bases.length < this.graph.size) this.bases.push(this.baseOf(this.bases.length));
  }

  private baseOf(node: number): number {
    const { graph, bases } = this;
    if (graph.isFixed(node)) return NONE;
    const op = graph.kind(node);
    // A call has no second derivative, and a hull is no function.
    if (graph.isVariable(node) || op === Op.Call || op === Op.Hull) return node;
    let base = NONE;
    for (let k = graph.operandCount(node) - 1; k >= 0; k--) {
      const other = bases[graph.operand(node, k)];
      if (base === NONE) base = other;
      else if (other !== NONE && other !== base) return node;
    }
    // What stands in a branch may have no value where the branch is not taken.
    return op === Op.Select && !graph.isVariable(base) ? node : base;
  }
}
