import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { exactConstant } from "../graph/constants.ts";
import { copyNode, liveNodes } from "../graph/copy.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula, Source } from "../types.ts";

/** The formula with one member in place of each interval that is written in it; undefined if it has none. */
export function atMidpoints<S extends Source>(formula: Formula<S>): Formula<S> | undefined {
  const { graph, roots, shape, statements } = programOf(formula);
  const assembly = new Assembly(formula.variables);
  const to = assembly.graph;
  const copies: number[] = [];
  let isChanged = false;
  const member = (node: number): number | undefined => {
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
  };
  for (const [node, isLive] of liveNodes(graph, roots).entries()) {
    if (isLive === 0) continue;
    const fixed = graph.isUnknown(node) ? member(node) : undefined;
    isChanged ||= fixed !== undefined;
    if (graph.isVariable(node)) copies[node] = to.variableNodes[graph.index(node)];
    else copies[node] = fixed ?? copyNode(graph, node, to, (operand) => copies[operand]);
  }
  if (!isChanged) return undefined;
  const program = assembly.finish(
    shape,
    roots.map((root) => copies[root]),
    statements(),
  );
  return describedFormula(program, () => formula.source);
}
