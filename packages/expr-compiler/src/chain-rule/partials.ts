import { Role } from "../graph/graph.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import type { GraphTerms } from "./terms.ts";
import { callPartial, type RuleReader } from "./user-rules.ts";

/** The derivative of each operation by each of its operands, built once for all rows and columns. */
export class Partials {
  private readonly terms: GraphTerms;
  /** Three for each node, plus 1, so that 0 means "not built yet". The graph itself merges those of calls. */
  private readonly built: Int32Array;
  private readonly read: RuleReader;

  constructor(terms: GraphTerms, read: RuleReader) {
    this.read = read;
    this.terms = terms;
    this.built = new Int32Array(3 * terms.graph.size);
  }

  /** One link of the chain rule: `factor` times the derivative of a node, which is no `Select`, by an operand. */
  chain(node: number, position: number, factor: number): number {
    const { terms, built } = this;
    const { graph } = terms;
    const kind = graph.kind(node);
    if (kind === Op.Call) return terms.mul(factor, callPartial(graph, node, position, this.read));
    if (graph.role(node) === Role.Clamp) return factor;
    const slot = 3 * node + position;
    if (built[slot] === 0) {
      const { partials } = OPERATIONS[kind].definition;
      built[slot] = 1 + (partials === "zero" ? terms.of(0) : terms.follow(partials[position], node));
    }
    return terms.mul(factor, built[slot] - 1);
  }
}
