import { interval } from "@tightbound/interval";
import { Op } from "../operations/opcodes.ts";
import { exactConstant } from "./constants.ts";
import { type Graph, Leaf, type NamedFunction } from "./graph.ts";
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
  const copyOf = (node: number): number => copies[node];
  for (let node = 0; node < from.size; node++) {
    if (isLive[node] === 0) continue;
    locate(node);
    if (from.isVariable(node)) {
      copies[node] = inputs[from.index(node)];
      if (to.isVariable(copies[node])) to.placeVariable(copies[node]);
    } else copies[node] = copyNode(from, node, to, copyOf);
  }
  return roots.map(copyOf);
}

/** Rebuilds a node that is no variable from the copies of its operands. */
export function copyNode(from: Graph, node: number, to: Graph, copyOf: (node: number) => number): number {
  const kind = from.kind(node);
  if (kind === Leaf.Constant) return copyConstant(from, node, to);
  if (kind === Op.Call)
    return callNode(to, from.functions[from.index(node)], operandsOf(from, node).map(copyOf));
  const a = copyOf(from.operand(node, 0));
  const b = copyOf(from.operand(node, 1));
  const c = copyOf(from.operand(node, 2));
  return kind === Op.Select ? select(to, a, b, c) : apply(to, kind, a, b, c);
}

export function operandsOf(graph: Graph, node: number): number[] {
  return Array.from({ length: graph.operandCount(node) }, (_, position) => graph.operand(node, position));
}

/** A call, or the terms of a sum that is now seen to be short. */
export function callNode(graph: Graph, callee: NamedFunction, operands: readonly number[]): number {
  return callee.loop?.unrolled(graph, operands) ?? graph.call(callee, operands);
}

function copyConstant(from: Graph, node: number, to: Graph): number {
  const index = from.index(node);
  const { text, nearest, lo, hi } = from.constants;
  if (lo[index] === hi[index]) return exactConstant(to, lo[index]);
  const enclosure = interval(lo[index], hi[index]);
  if (from.findNumber(text[index]) !== node) return to.addUncertain(text[index], enclosure, nearest[index]);
  return to.findNumber(text[index]) ?? to.addNumber(text[index], enclosure, nearest[index]);
}
