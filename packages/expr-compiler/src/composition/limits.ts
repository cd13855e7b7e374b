import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { encloseValue } from "../formula/values.ts";
import { exactConstant } from "../graph/constants.ts";
import { liveNodes, operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { loopOf } from "../loops/loop.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula, Source, ValueOrRange } from "../types.ts";

/** For each variable, whether a limit of a sum or a product depends on it. */
function setsLimits(graph: Graph, roots: readonly number[]): boolean[] {
  const limits: number[] = [];
  for (const [node, isLive] of liveNodes(graph, roots).entries()) {
    const loop = isLive && graph.kind(node) === Op.Call && loopOf(graph.functions[graph.index(node)]);
    if (!loop) continue;
    const inner = setsLimits(loop.term.graph, loop.term.roots);
    limits.push(...operandsOf(graph, node).filter((_, position) => position < 2 || inner[position - 1]));
  }
  const isNeeded = liveNodes(graph, limits);
  return graph.variableNodes.map((node) => isNeeded[node] === 1);
}

/**
 * The formula with exact numbers in place of the variables that set limits of sums, where `valueAt` gives one
 * for the variable's position. A Taylor series needs to know its terms. The list of variables stays as it is.
 */
export function withKnownLimits<S extends Source>(
  formula: Formula<S>,
  valueAt: (variable: number) => ValueOrRange | undefined,
): Formula<S> {
  const program = programOf(formula);
  if (!program.tape.functions.some(loopOf)) return formula;
  const assembly = new Assembly(formula.variables);
  const inputs = setsLimits(program.graph, program.roots).map((isLimit, k) => {
    const value = isLimit ? valueAt(k) : undefined;
    const { lo, hi } = value === undefined ? { lo: 0, hi: 1 } : encloseValue(value);
    return lo === hi ? exactConstant(assembly.graph, lo) : assembly.graph.variableNodes[k];
  });
  const roots = assembly.add(program, program.roots, inputs);
  return describedFormula(assembly.finish(program.shape, roots, program.statements()), () => formula.source);
}
