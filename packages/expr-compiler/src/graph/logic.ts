// Logic in terms of comparisons, `Min` and `Max`. No back end rounds those, so 0 and 1 stay exact.

import { Op } from "../operations/opcodes.ts";
import { exactConstant } from "./constants.ts";
import { type Graph, Leaf } from "./graph.ts";
import { apply } from "./simplify.ts";

/** 0 where the node is 0, and 1 elsewhere. */
function truth(graph: Graph, node: number): number {
  return graph.isBoolean(node) ? node : apply(graph, Op.NotEqual, node, exactConstant(graph, 0));
}

/** `true` or `false`. It is a comparison, so that a constraint can tell it from the numbers 1 and 0. */
export function truthValue(graph: Graph, holds: boolean): number {
  return apply(graph, Op.Less, exactConstant(graph, 0), exactConstant(graph, holds ? 1 : -1));
}

/** A test against ½, since one against 0 would count as touching a jump wherever the operand is false. */
export function not(graph: Graph, node: number): number {
  return apply(graph, Op.Less, truth(graph, node), exactConstant(graph, 0.5));
}

export function and(graph: Graph, a: number, b: number): number {
  return apply(graph, Op.Min, truth(graph, a), truth(graph, b));
}

export function or(graph: Graph, a: number, b: number): number {
  return apply(graph, Op.Max, truth(graph, a), truth(graph, b));
}

export function xor(graph: Graph, a: number, b: number): number {
  return and(graph, or(graph, a, b), not(graph, and(graph, a, b)));
}

/** `whenTrue` where the condition is not 0, and `whenFalse` where it is. */
export function select(graph: Graph, condition: number, whenTrue: number, whenFalse: number): number {
  const test = truth(graph, condition);
  const known = graph.exactValue(test);
  if (Number.isNaN(known)) return graph.operation(Op.Select, test, whenTrue, whenFalse);
  return known === 1 ? whenTrue : whenFalse;
}

/** Whether a node has the form of a statement, as opposed to that of a number. */
export function isStatement(graph: Graph, root: number): boolean {
  const open = [root];
  const seen = new Set(open);
  for (let node = open.pop(); node !== undefined; node = open.pop()) {
    if (graph.isBoolean(node) && graph.kind(node) !== Leaf.Constant) return true;
    if (graph.kind(node) !== Op.Select) continue;
    for (const branch of [graph.operand(node, 1), graph.operand(node, 2)]) {
      if (!seen.has(branch)) open.push(branch);
      seen.add(branch);
    }
  }
  return false;
}
