import { ENTIRE, type Interval, interval, isEmpty } from "@tightbound/interval";
import { operandsOf } from "../graph/copy.ts";
import { type Graph, Leaf } from "../graph/graph.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { OPERATIONS } from "../operations/table.ts";

/** Encloses the values that nodes have on a box, which has a pair of bounds for each variable. The graph may grow. */
export function nodeRanges(graph: Graph, box: Float64Array): (node: number) => Interval {
  const ranges: Interval[] = [];
  const enclose = (node: number): Interval => {
    const index = graph.index(node);
    if (graph.isVariable(node)) return interval(box[2 * index], box[2 * index + 1]);
    if (graph.kind(node) === Leaf.Constant)
      return interval(graph.constants.lo[index], graph.constants.hi[index]);
    const [a, b = a, c = a] = operandsOf(graph, node).map((operand) => ranges[operand]);
    const range = OPERATIONS[graph.kind(node)]?.range(doubleArithmetic(), a, b, c) ?? ENTIRE;
    // The empty set would pass every test of a sign.
    return isEmpty(range) ? ENTIRE : range;
  };
  return (node) => {
    while (ranges.length <= node) ranges.push(enclose(ranges.length));
    return ranges[node];
  };
}
