import { ENTIRE, type Interval, interval, isEmpty } from "@tightbound/interval";
import { spend } from "@tightbound/interval/internal";
import { liveNodes } from "../graph/copy.ts";
import { type Graph, Leaf, NODE_COST } from "../graph/graph.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";

/** What a survey may find about a node. */
export const Trait = {
  /** Its value may change with the chosen variables. */
  Moves: 1,
  /** It may do so otherwise than by jumps. */
  Slopes: 2,
  /** Its own operation may be undefined. */
  Partial: 4,
  /** Its own operation may jump as the chosen variables move. */
  Jumps: 8,
} as const;

/**
 * What holds of each node for all values of the variables, found by one run over the whole space.
 * It spares derivatives the terms that are always 0, and the checks that can never fail.
 */
export class Survey {
  /** The nodes that the roots need, operands first. */
  readonly nodes: number[] = [];
  /** Whether there is a choice between slopes, by a `Select`, a `Min` or a `Max`. */
  hasBranches = false;
  private readonly graph: Graph;
  private readonly traits: Uint8Array;
  private readonly lo: Float64Array;
  private readonly hi: Float64Array;

  constructor(graph: Graph, roots: readonly number[], variables: readonly number[]) {
    this.graph = graph;
    this.traits = new Uint8Array(graph.size);
    this.lo = new Float64Array(graph.size).fill(-Infinity);
    this.hi = new Float64Array(graph.size).fill(Infinity);
    for (const variable of variables) this.traits[variable] = Trait.Moves | Trait.Slopes;
    const isLive = liveNodes(graph, roots);
    for (let node = 0; node < graph.size; node++) {
      if (isLive[node] === 0) continue;
      this.nodes.push(node);
      spend(NODE_COST);
      this.examine(node);
    }
  }

  has(node: number, trait: number): boolean {
    return (this.traits[node] & trait) !== 0;
  }

  range(node: number): Interval {
    return interval(this.lo[node], this.hi[node]);
  }

  /** The branch that a `Select` takes wherever it is defined, if there is one. */
  settledBranch(select: number): number | undefined {
    const condition = this.graph.operand(select, 0);
    if (this.lo[condition] !== this.hi[condition]) return undefined;
    return this.graph.operand(select, this.lo[condition] === 1 ? 1 : 2);
  }

  private examine(node: number): void {
    const { graph } = this;
    const kind = graph.kind(node);
    if (kind === Leaf.Constant) {
      this.lo[node] = graph.constants.lo[graph.index(node)];
      this.hi[node] = graph.constants.hi[graph.index(node)];
    } else if (kind === Op.Select) this.examineSelect(node);
    else if (kind === Op.Call) this.examineCall(node);
    else if (kind !== Leaf.Variable) this.examineOperation(node);
  }

  private inherited(node: number): number {
    let traits = 0;
    for (let k = this.graph.operandCount(node) - 1; k >= 0; k--)
      traits |= this.traits[this.graph.operand(node, k)];
    return traits & (Trait.Moves | Trait.Slopes);
  }

  private examineSelect(node: number): void {
    const settled = this.settledBranch(node);
    const first = settled ?? this.graph.operand(node, 1);
    const second = settled ?? this.graph.operand(node, 2);
    this.lo[node] = Math.min(this.lo[first], this.lo[second]);
    this.hi[node] = Math.max(this.hi[first], this.hi[second]);
    const slopes = (this.traits[first] | this.traits[second]) & Trait.Slopes;
    this.traits[node] = (this.inherited(node) & Trait.Moves) | slopes;
    this.hasBranches ||= settled === undefined && slopes !== 0;
  }

  private examineCall(node: number): void {
    const { continuous, defined = continuous } = this.graph.functions[this.graph.index(node)];
    let traits = this.inherited(node);
    if (continuous !== true && traits & Trait.Moves) traits |= Trait.Jumps;
    this.traits[node] = defined === true ? traits : traits | Trait.Partial;
  }

  private examineOperation(node: number): void {
    const m = doubleArithmetic();
    const kind = this.graph.kind(node);
    const { arity, range, domain, jumps, definition } = OPERATIONS[kind];
    const a = this.range(this.graph.operand(node, 0));
    const b = arity > 1 ? this.range(this.graph.operand(node, 1)) : a;
    const c = arity > 2 ? this.range(this.graph.operand(node, 2)) : a;
    const value = range(m, a, b, c);
    const { lo, hi } = isEmpty(value) ? ENTIRE : value;
    let traits = lo === hi ? 0 : this.inherited(node);
    if (definition.partials === "zero") traits &= ~Trait.Slopes;
    if (traits & Trait.Moves && jumps?.touch(m, a, b, c)) traits |= Trait.Jumps;
    if (domain !== undefined && !domain.hasBox(m, a, b, c, value)) traits |= Trait.Partial;
    this.traits[node] = traits;
    if (kind === Op.Min || kind === Op.Max)
      this.hasBranches ||= [0, 1].every((k) => this.has(this.graph.operand(node, k), Trait.Slopes));
    this.lo[node] = lo;
    this.hi[node] = hi;
  }
}
