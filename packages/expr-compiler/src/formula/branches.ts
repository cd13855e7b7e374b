import { Op } from "../operations/opcodes.ts";
import type { FormulaInput, Source } from "../types.ts";
import { programOf } from "./compile.ts";

/** Whether a formula chooses between values, by `if`, `? :` or their like. */
export function hasBranches(formula: FormulaInput<Source>): boolean {
  const { graph, tape } = programOf(formula);
  return tape.nodes.some((node) => graph.kind(node) === Op.Select);
}

/**
 * Whether its derivatives may choose between slopes. They also do for `hypot`, and for `min` and `max` of two
 * numbers that vary.
 */
export function slopesHaveBranches(formula: FormulaInput<Source>): boolean {
  const { graph, tape } = programOf(formula);
  return tape.nodes.some((node) => {
    const op = graph.kind(node);
    if (op !== Op.Min && op !== Op.Max) return op === Op.Select || op === Op.Hypot;
    return !(
      graph.isBoolean(node) ||
      graph.isFixed(graph.operand(node, 0)) ||
      graph.isFixed(graph.operand(node, 1))
    );
  });
}
