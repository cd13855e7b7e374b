import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { copyNode, liveNodes } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import type { Formula, Source } from "../types.ts";

/** Builds what stands for a node in the new graph, given the copies of earlier nodes. Undefined keeps the node. */
type Replacer = (from: Graph, node: number, to: Graph, copies: readonly number[]) => number | undefined;

/** A copy of the formula with some nodes replaced, or undefined if none is. */
export function replaceNodes<S extends Source>(
  formula: Formula<S>,
  replace: Replacer,
): Formula<S> | undefined {
  const { graph, roots, shape, statements } = programOf(formula);
  const assembly = new Assembly(formula.variables);
  const to = assembly.graph;
  const copies: number[] = [];
  let isChanged = false;
  for (const [node, isLive] of liveNodes(graph, roots).entries()) {
    if (isLive === 0) continue;
    const replaced = replace(graph, node, to, copies);
    isChanged ||= replaced !== undefined;
    if (graph.isVariable(node)) copies[node] = to.variableNodes[graph.index(node)];
    else copies[node] = replaced ?? copyNode(graph, node, to, (operand) => copies[operand]);
  }
  if (!isChanged) return undefined;
  const program = assembly.finish(
    shape,
    roots.map((root) => copies[root]),
    statements(),
  );
  return describedFormula(program, () => formula.source);
}
