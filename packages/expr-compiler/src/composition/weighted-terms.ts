import { exactConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";

/** Σ weight·term, as the node of each term's weight. */
export type Terms = Map<number, number>;

export function addTerm(graph: Graph, terms: Terms, term: number, weight: number): void {
  const before = terms.get(term);
  terms.set(term, before === undefined ? weight : apply(graph, Op.Add, before, weight));
}

/** The operands in which a node is linear, with weights that do not move. */
function linearOperands(graph: Graph, node: number, moves: (node: number) => boolean): number[] {
  if (!moves(node)) return [];
  const op = graph.kind(node);
  const [a, b] = [graph.operand(node, 0), graph.operand(node, 1)];
  if (op === Op.Add || op === Op.Sub) return [a, b];
  if (op === Op.Neg || ((op === Op.Mul || op === Op.Div) && !moves(b))) return [a];
  return op === Op.Mul && !moves(a) ? [b] : [];
}

/** The root as a sum in which no weight moves. Users come before operands, so a shared sum is opened once. */
export function weightedTerms(graph: Graph, root: number, moves: (node: number) => boolean): Terms {
  const reached = new Set([root]);
  for (const node of reached) for (const operand of linearOperands(graph, node, moves)) reached.add(operand);
  const terms: Terms = new Map([[root, exactConstant(graph, 1)]]);
  for (const node of Int32Array.from(reached).sort().reverse()) {
    const [first, second] = linearOperands(graph, node, moves);
    if (first === undefined) continue;
    const weight = terms.get(node) as number;
    const op = graph.kind(node);
    if (second !== undefined) {
      addTerm(graph, terms, first, weight);
      addTerm(graph, terms, second, op === Op.Add ? weight : apply(graph, Op.Neg, weight));
    } else if (op === Op.Neg) addTerm(graph, terms, first, apply(graph, op, weight));
    else {
      const factor = graph.operand(node, graph.operand(node, 0) === first ? 1 : 0);
      addTerm(graph, terms, first, apply(graph, op, weight, factor));
    }
    terms.delete(node);
  }
  return terms;
}

/** The node of the sum. */
export function sumOf(graph: Graph, terms: Iterable<readonly [term: number, weight: number]>): number {
  let sum = exactConstant(graph, 0);
  for (const [term, weight] of terms) sum = apply(graph, Op.Add, sum, apply(graph, Op.Mul, weight, term));
  return sum;
}
