import { interval } from "@tightbound/interval";
import { Op } from "../operations/opcodes.ts";
import { exactConstant } from "./constants.ts";
import { type Graph, Leaf } from "./graph.ts";
import { select } from "./logic.ts";
import { apply } from "./simplify.ts";

/** 1 for each node that the roots need. */
export function liveNodes(graph: Graph, roots: readonly number[]): Uint8Array {
  const isLive = new Uint8Array(graph.size);
  for (const root of roots) isLive[root] = 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (isLive[node] === 0) continue;
    for (let k = graph.operandCount(node) - 1; k >= 0; k--) isLive[graph.operand(node, k)] = 1;
  }
  return isLive;
}

/**
 * Rebuilds the roots in another graph, with `inputs` in place of the variables, and returns the new roots.
 * `locate` is called before each node is added, to give it its place and role.
 */
export function copyNodes(
  from: Graph,
  roots: readonly number[],
  to: Graph,
  inputs: readonly number[],
  locate: (node: number) => void,
): number[] {
  const isLive = liveNodes(from, roots);
  const copies = new Int32Array(from.size);
  const operand = (node: number, position: number): number => copies[from.operand(node, position)];
  for (let node = 0; node < from.size; node++) {
    if (isLive[node] === 0) continue;
    locate(node);
    const kind = from.kind(node);
    const count = from.operandCount(node);
    if (kind === Leaf.Variable) {
      copies[node] = inputs[from.index(node)];
      if (to.kind(copies[node]) === Leaf.Variable) to.placeVariable(copies[node]);
    } else if (kind === Leaf.Constant) copies[node] = copyConstant(from, node, to);
    else if (kind === Op.Select)
      copies[node] = select(to, operand(node, 0), operand(node, 1), operand(node, 2));
    else if (kind === Op.Call) {
      const operands = Array.from({ length: count }, (_, position) => operand(node, position));
      copies[node] = to.call(from.functions[from.index(node)], operands);
    } else copies[node] = apply(to, kind, operand(node, 0), operand(node, 1), operand(node, 2));
  }
  return roots.map((root) => copies[root]);
}

function copyConstant(from: Graph, node: number, to: Graph): number {
  const index = from.index(node);
  const { text, nearest, lo, hi } = from.constants;
  if (lo[index] === hi[index]) return exactConstant(to, lo[index]);
  const enclosure = interval(lo[index], hi[index]);
  if (from.findNumber(text[index]) !== node) return to.addUncertain(text[index], enclosure, nearest[index]);
  return to.findNumber(text[index]) ?? to.addNumber(text[index], enclosure, nearest[index]);
}
