// On an unbounded domain an objective is often 0·∞ where a constraint ties the two factors together, as r·h is where
// r²·h is fixed. Solving the constraint for one of them leaves a formula whose limits can be taken.

import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { exactConstant } from "../graph/constants.ts";
import { liveNodes, operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula } from "../types.ts";

/** slope·v + offset, where neither node depends on the variable v. */
type Line = readonly [slope: number, offset: number];

/** The root as a line in the variable, if + − × ÷ show it to be one. */
function lineOf(graph: Graph, root: number, variable: number): Line | undefined {
  const zero = exactConstant(graph, 0);
  const lines = new Map<number, Line>([[variable, [exactConstant(graph, 1), zero]]]);
  for (const [node, isLive] of liveNodes(graph, [root]).entries()) {
    const operands = isLive ? operandsOf(graph, node) : [];
    if (!operands.some((operand) => lines.has(operand))) continue;
    const op = graph.kind(node);
    const [a, b] = operands.map((operand): Line => lines.get(operand) ?? [zero, operand]);
    const scaled = ([slope, offset]: Line, by?: number): Line => [
      apply(graph, op, slope, by),
      offset === zero ? zero : apply(graph, op, offset, by),
    ];
    if (op === Op.Add || op === Op.Sub)
      lines.set(node, [apply(graph, op, a[0], b[0]), apply(graph, op, a[1], b[1])]);
    else if (op === Op.Neg) lines.set(node, scaled(a));
    else if ((op === Op.Mul || op === Op.Div) && !lines.has(operands[1])) lines.set(node, scaled(a, b[1]));
    else if (op === Op.Mul && !lines.has(operands[0])) lines.set(node, scaled(b, a[1]));
    else return undefined;
  }
  return lines.get(root);
}

/**
 * Entry 0 of a vector, without a variable that is a factor in the entry `row`. The value of that entry is a new
 * variable, which comes last. The result has a second entry: wherever that is positive, and both old entries have
 * a value, the first equals the old entry 0. Undefined if the variable cannot be solved for.
 */
export function eliminate(
  formula: Formula<readonly string[]>,
  row: number,
  axis: number,
): Formula<readonly string[]> | undefined {
  const program = programOf(formula);
  if (!liveNodes(program.graph, [program.roots[0]])[program.graph.variableNodes[axis]]) return undefined;
  let name = "value";
  while (formula.variables.includes(name)) name += "_";
  const assembly = new Assembly([...formula.variables, name]);
  const { graph } = assembly;
  const inputs = assembly.variableNodes(formula.variables);
  const line = lineOf(graph, assembly.add(program, [program.roots[row]])[0], inputs[axis]);
  if (line === undefined || graph.isFixed(line[0])) return undefined;
  const [slope, offset] = line;
  const product = apply(graph, Op.Sub, graph.variableNodes[inputs.length], offset);
  const solved = inputs.with(axis, apply(graph, Op.Div, product, slope));
  // The slope is not 0 if its product with the variable is not.
  const guard = apply(graph, Op.Max, apply(graph, Op.Abs, slope), apply(graph, Op.Abs, product));
  const roots = [...assembly.add(program, [program.roots[0]], solved), guard];
  return describedFormula(assembly.finish([2], roots), () => formula.source);
}
