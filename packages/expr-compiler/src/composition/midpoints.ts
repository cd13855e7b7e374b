import { exactConstant } from "../graph/constants.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula, Source } from "../types.ts";
import { replaceNodes } from "./replace-nodes.ts";

/** The formula with one member in place of each interval that is written in it; undefined if it has none. */
export function atMidpoints<S extends Source>(formula: Formula<S>): Formula<S> | undefined {
  return replaceNodes(formula, (graph, node, to, copies) => {
    if (!graph.isUnknown(node)) return undefined;
    if (graph.kind(node) === Op.Hull) {
      const sum = apply(to, Op.Add, copies[graph.operand(node, 0)], copies[graph.operand(node, 1)]);
      return apply(to, Op.Div, sum, exactConstant(to, 2));
    }
    // The enclosure is the tightest, so a double strictly inside it is in the interval as written.
    const { lo, hi, nearest } = graph.constants;
    const index = graph.index(node);
    return lo[index] < nearest[index] && nearest[index] < hi[index]
      ? exactConstant(to, nearest[index])
      : undefined;
  });
}
