// `f in [a, b]`, which is a ≤ f ≤ b. Elsewhere [a, b] is one unknown number, so its bounds must be recovered.

import { constantText, numberConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { and } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";

/** Nodes, or undefined for an infinite bound. */
type Bounds = readonly [lower: number | undefined, upper: number | undefined];

/** One bound of a plain interval literal, which may be a fraction. */
function boundOfLiteral(graph: Graph, text: string): number | undefined {
  if (/inf|∞|entire/i.test(text)) return undefined;
  const [numerator, denominator] = text.split("/").map((part) => numberConstant(graph, part.trim()));
  return denominator === undefined ? numerator : apply(graph, Op.Div, numerator, denominator);
}

/** The bounds of `[a, b]`, and undefined for any other node. */
export function boundsOfBrackets(graph: Graph, node: number): Bounds | undefined {
  if (graph.kind(node) === Op.Hull) return [graph.operand(node, 0), graph.operand(node, 1)];
  const text = constantText(graph, node);
  if (!text?.startsWith("[")) return undefined;
  const [lower, upper = lower] = text.slice(1, -1).split(",");
  return [boundOfLiteral(graph, lower), boundOfLiteral(graph, upper)];
}

/** Brackets, or the r·[−1, 1] that `± r` stands for. */
function boundsOfSpread(graph: Graph, node: number): Bounds | undefined {
  if (graph.kind(node) !== Op.Mul) return boundsOfBrackets(graph, node);
  const unit = [0, 1].find((k) => constantText(graph, graph.operand(node, k)) === "[-1,1]");
  if (unit === undefined) return undefined;
  const radius = apply(graph, Op.Abs, graph.operand(node, 1 - unit));
  return [apply(graph, Op.Neg, radius), radius];
}

/** The bounds of `[a, b]`, `c ± r` or `c + [a, b]`, and undefined for what is no such interval. */
export function boundsOfSet(graph: Graph, node: number): Bounds | undefined {
  // [2, 2] has become the number 2.
  if (!Number.isNaN(graph.exactValue(node))) return [node, node];
  if (graph.kind(node) !== Op.Add) return boundsOfSpread(graph, node);
  const [first, second] = [0, 1].map((k) => boundsOfSpread(graph, graph.operand(node, k)));
  const spread = first ?? second;
  if (spread === undefined || (first !== undefined && second !== undefined)) return undefined;
  const centre = graph.operand(node, first === undefined ? 0 : 1);
  const [lower, upper] = spread.map((bound) =>
    bound === undefined ? bound : apply(graph, Op.Add, centre, bound),
  );
  return [lower, upper];
}

/** For a set that `boundsOfSet` reads. In the whole line, the value must still be defined. */
export function membership(graph: Graph, value: number, set: number): number {
  const [lower, upper] = boundsOfSet(graph, set) as Bounds;
  if (lower === undefined && upper === undefined) {
    return apply(graph, Op.LessEqual, numberConstant(graph, "-1"), apply(graph, Op.Abs, value));
  }
  if (lower === upper) return apply(graph, Op.Equal, value, lower as number);
  const above = lower === undefined ? undefined : apply(graph, Op.LessEqual, lower, value);
  const below = upper === undefined ? undefined : apply(graph, Op.LessEqual, value, upper);
  return above === undefined || below === undefined ? ((above ?? below) as number) : and(graph, above, below);
}
