import { ENTIRE, type Interval } from "@tightbound/interval";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { copyNode, operandsOf } from "../graph/copy.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import { writeTape } from "../tape/write.ts";
import type { Formula, Source } from "../types.ts";

/**
 * The formula with a further variable for each interval that is written in it, so that those cancel as variables do,
 * and the intervals. Where one of them may have no value, all stay as they are.
 */
export function withUnknownsAsVariables<S extends Source>(
  formula: Formula<S>,
): { formula: Formula<S>; unknowns: Interval[] } {
  const { graph, roots, shape, statements } = programOf(formula);
  const isNeeded = new Uint8Array(graph.size);
  const found: number[] = [];
  for (const root of roots) isNeeded[root] = 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (isNeeded[node] === 0) continue;
    if (graph.isUnknown(node)) found.push(node);
    else for (const operand of operandsOf(graph, node)) isNeeded[operand] = 1;
  }
  if (found.length === 0) return { formula, unknowns: [] };
  const values = doubleSemantics(writeTape(graph, found.reverse())).enclose(
    graph.variables.map(() => ENTIRE),
  );
  if (values.some(({ fault }) => fault)) return { formula, unknowns: [] };

  // No user's name starts with this sign.
  const assembly = new Assembly([...formula.variables, ...found.map((_, k) => `#${k}`)]);
  const to = assembly.graph;
  const copies: number[] = [];
  for (const [k, node] of found.entries()) copies[node] = to.variableNodes[formula.variables.length + k];
  for (let node = 0; node < graph.size; node++) {
    if (isNeeded[node] === 0) continue;
    copies[node] ??= graph.isVariable(node)
      ? to.variableNodes[graph.index(node)]
      : copyNode(graph, node, to, (operand) => copies[operand]);
  }
  const program = assembly.finish(
    shape,
    roots.map((root) => copies[root]),
    statements(),
  );
  return {
    formula: describedFormula(program, () => formula.source),
    unknowns: values.map(({ value }) => value),
  };
}
