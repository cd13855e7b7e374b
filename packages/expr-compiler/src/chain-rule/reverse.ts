import { spend } from "@tightbound/interval/internal";
import { Leaf, NODE_COST } from "../graph/graph.ts";
import { IntList } from "../graph/int-list.ts";
import { not } from "../graph/logic.ts";
import { Op } from "../operations/opcodes.ts";
import type { Partials } from "./partials.ts";
import { Trait } from "./survey.ts";
import type { GraphTerms } from "./terms.ts";

const UNSEEN = -1;
const ALWAYS = -1;

/**
 * Reverse mode: the derivatives of one root by all variables, in work proportional to the part that it needs.
 *
 * Each node's adjoint comes with a gate, the condition under which the root uses the node. Where that fails, the
 * adjoint may be undefined, as in `if(x > 0, sqrt(x), 0)`. So it is switched to 0 before it meets one that is not.
 */
export class ReverseSweep {
  private readonly terms: GraphTerms;
  private readonly partials: Partials;
  private readonly adjoints: Int32Array;
  private readonly gates: Int32Array;
  /** 1 once adjoints under different gates have met: the sum is then 0, and not undefined, outside its gate. */
  private readonly isSwitched: Uint8Array;
  private readonly isReached: Uint8Array;

  constructor(terms: GraphTerms, partials: Partials) {
    const { size } = terms.graph;
    this.terms = terms;
    this.partials = partials;
    this.adjoints = new Int32Array(size).fill(UNSEEN);
    this.gates = new Int32Array(size);
    this.isSwitched = new Uint8Array(size);
    this.isReached = new Uint8Array(size);
  }

  /** Reports each variable whose derivative is not always 0. */
  run(root: number, report: (variable: number, derivative: number) => void): void {
    const { terms, adjoints } = this;
    const nodes = this.reach(root);
    this.receive(root, terms.of(1), ALWAYS);
    for (let k = nodes.length - 1; k >= 0; k--) {
      const node = nodes[k];
      spend(NODE_COST);
      if (adjoints[node] !== UNSEEN) {
        terms.deriveFrom(node);
        if (terms.graph.kind(node) === Leaf.Variable) report(node, this.switchedAdjoint(node));
        else this.passOn(node);
      }
      adjoints[node] = UNSEEN;
      this.isSwitched[node] = 0;
      this.isReached[node] = 0;
    }
  }

  /** The nodes with slopes under the root, in ascending order. */
  private reach(root: number): Int32Array {
    const { graph, survey } = this.terms;
    const found = new IntList();
    const visit = (node: number): void => {
      if (this.isReached[node] === 1 || !survey.has(node, Trait.Slopes)) return;
      this.isReached[node] = 1;
      found.push(node);
    };
    visit(root);
    for (let k = 0; k < found.length; k++) {
      const node = found.items[k];
      const settled = graph.kind(node) === Op.Select ? survey.settledBranch(node) : undefined;
      if (settled !== undefined) visit(settled);
      else
        for (let position = 0; position < graph.operandCount(node); position++)
          visit(graph.operand(node, position));
    }
    return found.toArray().sort();
  }

  private passOn(node: number): void {
    const { graph, survey } = this.terms;
    const adjoint = this.adjoints[node];
    const gate = this.gates[node];
    if (graph.kind(node) !== Op.Select) {
      for (let position = 0; position < graph.operandCount(node); position++) {
        const operand = graph.operand(node, position);
        if (this.isReached[operand] === 1)
          this.receive(operand, this.partials.chain(node, position, adjoint), gate);
      }
      return;
    }
    const settled = survey.settledBranch(node);
    if (settled !== undefined) this.receive(settled, adjoint, gate);
    else {
      const condition = graph.operand(node, 0);
      this.receive(graph.operand(node, 1), adjoint, this.narrow(gate, condition));
      this.receive(graph.operand(node, 2), adjoint, this.narrow(gate, not(graph, condition)));
    }
  }

  private receive(node: number, term: number, gate: number): void {
    const { terms, adjoints, gates } = this;
    if (this.isReached[node] === 0) return;
    if (adjoints[node] === UNSEEN) {
      adjoints[node] = term;
      gates[node] = gate;
    } else if (gates[node] === gate && this.isSwitched[node] === 0) {
      adjoints[node] = terms.add(adjoints[node], term);
    } else {
      adjoints[node] = terms.add(this.switchedAdjoint(node), this.switched(term, gate));
      gates[node] = gates[node] === ALWAYS || gate === ALWAYS ? ALWAYS : terms.op(Op.Max, gates[node], gate);
      this.isSwitched[node] = 1;
    }
  }

  /** Both conditions. The inner one may be undefined where the gate is shut. */
  private narrow(gate: number, condition: number): number {
    return gate === ALWAYS
      ? condition
      : this.terms.op(Op.Less, this.terms.of(0.5), this.switched(condition, gate));
  }

  private switched(term: number, gate: number): number {
    return gate === ALWAYS ? term : this.terms.select(gate, term, this.terms.of(0));
  }

  private switchedAdjoint(node: number): number {
    return this.switched(this.adjoints[node], this.isSwitched[node] === 1 ? ALWAYS : this.gates[node]);
  }
}
