// An interval whose bounds are formulas, as in `[0, 2*pi]`.

import { intervalConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { SourceText } from "./source-text.ts";
import type { Ordering, Stacks } from "./stacks.ts";

/** Stands for the lower bound of [-inf, b] among the operands. */
export const UNBOUNDED = -1;

/** Closes the bracket around the bounds, and returns their node. A half-line is its one bound plus [0, ∞] or [−∞, 0]. */
export function closeInterval(
  source: SourceText,
  graph: Graph,
  stacks: Stacks,
  orderings: Ordering[],
  hasNoUpperBound: boolean,
  end: number,
): number {
  const count = stacks.newOperands;
  const start = stacks.pendingStart();
  const refusal = (why: string): Error => source.error(why, start, end);
  if (count !== (hasNoUpperBound ? 1 : 2)) throw refusal("an interval has two bounds; only ( ) group");
  const [lower, upper] = [stacks.node(count - 1), stacks.node()];
  if (!graph.isFixed(upper) || (lower !== UNBOUNDED && !graph.isFixed(lower))) {
    throw refusal("the bounds of an interval must be constant");
  }
  stacks.close();
  stacks.locate(start, end);
  if (hasNoUpperBound || lower === UNBOUNDED)
    return apply(graph, Op.Add, upper, intervalConstant(graph, hasNoUpperBound ? "[0,inf]" : "[-inf,0]"));
  orderings.push({ lower, upper, refuse: () => refusal("the lower bound is above the upper bound") });
  return apply(graph, Op.Hull, lower, upper);
}
