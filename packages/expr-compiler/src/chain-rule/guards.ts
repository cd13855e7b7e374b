import type { Jumps } from "../operations/definition.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { Trait } from "./survey.ts";
import type { GraphTerms } from "./terms.ts";
import { strictCall } from "./user-rules.ts";

/** The witness of a node about which there is never a doubt. */
const NONE = -1;

/**
 * Makes a derivative doubtful wherever its function is undefined or may jump. The chain rule alone forgets both:
 * it turns log x into 1/x and floor x into 0.
 *
 * Each node has a witness, whose value means nothing. It is undefined where the node is, and not proved defined
 * over a box that a jump touches. In floating point a jump goes unnoticed, and the derivative is that of the piece.
 */
export class Guards {
  private readonly terms: GraphTerms;
  private readonly witnesses: Int32Array;
  /** 1 where the witness tests for jumps, so that it doubts more than the node itself does. */
  private readonly testsJumps: Uint8Array;

  constructor(terms: GraphTerms) {
    this.terms = terms;
    this.witnesses = new Int32Array(terms.graph.size);
    this.testsJumps = new Uint8Array(terms.graph.size);
    for (const node of terms.survey.nodes) {
      terms.deriveFrom(node);
      this.witnesses[node] =
        terms.graph.kind(node) === Op.Select ? this.ofSelect(node) : this.ofOperation(node);
    }
  }

  /** A function that gives a derivative the doubts about all these nodes. */
  guardFor(nodes: readonly number[]): (derivative: number) => number {
    const { terms } = this;
    const witness = nodes.reduce((joined, node) => this.join(joined, this.witnesses[node]), NONE);
    if (witness === NONE) return (derivative) => derivative;
    // True wherever the witness has a value. Generated JavaScript finds it false at NaN, and passes that on.
    const hasValue = terms.op(Op.Less, terms.op(Op.Min, witness, terms.of(0)), terms.of(1));
    return (derivative) => terms.select(hasValue, derivative, witness);
  }

  /** `Min` passes on every doubt and adds none, not even on overflow. */
  private join(first: number, second: number): number {
    if (first === NONE || first === second) return second;
    return second === NONE ? first : this.terms.op(Op.Min, first, second);
  }

  private ofSelect(node: number): number {
    const { terms, witnesses } = this;
    const [condition, whenTrue, whenFalse] = [0, 1, 2].map((position) => terms.graph.operand(node, position));
    this.testsJumps[node] =
      this.testsJumps[condition] | this.testsJumps[whenTrue] | this.testsJumps[whenFalse];
    const settled = terms.survey.settledBranch(node);
    if (settled !== undefined) return this.join(witnesses[condition], witnesses[settled]);
    if (witnesses[whenTrue] === witnesses[whenFalse])
      return this.join(witnesses[condition], witnesses[whenTrue]);
    const orZero = (branch: number): number => (witnesses[branch] === NONE ? terms.of(0) : witnesses[branch]);
    return this.join(
      witnesses[condition],
      this.mirroredSelect(condition, orZero(whenTrue), orZero(whenFalse)),
    );
  }

  /** Tests the opposite comparison. One shared with the derivative would run ahead of both, for every piece. */
  private mirroredSelect(condition: number, whenTrue: number, whenFalse: number): number {
    const { terms } = this;
    const { graph } = terms;
    const kind = graph.kind(condition);
    if (kind !== Op.Less && kind !== Op.LessEqual) return terms.select(condition, whenTrue, whenFalse);
    const opposite = kind === Op.Less ? Op.LessEqual : Op.Less;
    return terms.select(
      terms.op(opposite, graph.operand(condition, 1), graph.operand(condition, 0)),
      whenFalse,
      whenTrue,
    );
  }

  private ofOperation(node: number): number {
    const { graph, survey } = this.terms;
    const count = graph.operandCount(node);
    const isPartial = survey.has(node, Trait.Partial);
    let witness = isPartial ? node : NONE;
    for (let position = 0; position < count; position++) {
      const operand = graph.operand(node, position);
      this.testsJumps[node] |= this.testsJumps[operand];
      if (!isPartial || this.testsJumps[operand] === 1) witness = this.join(witness, this.witnesses[operand]);
    }
    if (!survey.has(node, Trait.Jumps)) return witness;
    this.testsJumps[node] = 1;
    return this.join(witness, this.jumpTest(node));
  }

  private jumpTest(node: number): number {
    const { terms } = this;
    const { graph } = terms;
    if (graph.kind(node) === Op.Call) return strictCall(graph, node);
    const isOff = terms.follow((OPERATIONS[graph.kind(node)].jumps as Jumps).isOff, node);
    // On a jump the divisor is [0, 1] as an interval, and ½ in floating point.
    return terms.recip(terms.op(Op.Hull, isOff, terms.of(1)));
  }
}
