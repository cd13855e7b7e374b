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
import { MAX_INSTRUCTIONS } from "./limits.ts";

/** So many operations may stand around the part of a constraint that is linear in the variable. */
const MAX_DEPTH = 8;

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

/** The variable as a formula in the root's value, wherever `guard` is positive. Undefined if it is no factor of another. */
function solveFor(
  graph: Graph,
  root: number,
  variable: number,
  rootValue: number,
): { solution: number; guard: number } | undefined {
  let [node, value, guard, isFactor] = [root, rootValue, exactConstant(graph, 1), false];
  // Where a·b = c, the factor a is not 0 if c is not.
  const requireEither = (a: number, c: number): void => {
    guard = apply(
      graph,
      Op.Min,
      guard,
      apply(graph, Op.Max, apply(graph, Op.Abs, a), apply(graph, Op.Abs, c)),
    );
  };
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const line = lineOf(graph, node, variable);
    if (line !== undefined) {
      const product = apply(graph, Op.Sub, value, line[1]);
      requireEither(line[0], product);
      return isFactor || !graph.isFixed(line[0])
        ? { solution: apply(graph, Op.Div, product, line[0]), guard }
        : undefined;
    }
    // Otherwise the outermost operation is undone.
    const [op, operands] = [graph.kind(node), operandsOf(graph, node)];
    const inner = operands.filter((operand) => liveNodes(graph, [operand])[variable]);
    if (inner.length !== 1) return undefined;
    [node] = inner;
    const [other, isFirst] = [operands.find((operand) => operand !== node) as number, operands[0] === node];
    if (op === Op.Mul || op === Op.Div) isFactor ||= !graph.isFixed(other);
    if (op === Op.Mul || (op === Op.Div && !isFirst)) requireEither(other, value);
    if (op === Op.Neg || op === Op.Sqrt) value = apply(graph, op === Op.Neg ? op : Op.Sqr, value);
    else if (op === Op.Sqr)
      value = apply(graph, Op.Mul, apply(graph, Op.Sign, node), apply(graph, Op.Sqrt, value));
    else if (op === Op.Add || op === Op.Mul)
      value = apply(graph, op === Op.Add ? Op.Sub : Op.Div, value, other);
    else if (op !== Op.Sub && op !== Op.Div) return undefined;
    else
      value = isFirst
        ? apply(graph, op === Op.Sub ? Op.Add : Op.Mul, value, other)
        : apply(graph, op, other, value);
  }
  return undefined;
}

/**
 * Entry 0 of a vector, without a variable that is a factor in the entry `row`. The value of that entry is a new
 * variable, which comes last. The result has a second entry: on a box where its enclosure is positive and not empty,
 * the first equals the old entry 0 wherever both old entries have a value.
 * It is undefined if the variable cannot be solved for.
 */
export function eliminate(
  formula: Formula<readonly string[]>,
  row: number,
  axis: number,
): Formula<readonly string[]> | undefined {
  const program = programOf(formula);
  if (program.tape.instructionCount > MAX_INSTRUCTIONS) return undefined;
  if (!liveNodes(program.graph, [program.roots[0]])[program.graph.variableNodes[axis]]) return undefined;
  let name = "value";
  while (formula.variables.includes(name)) name += "_";
  const assembly = new Assembly([...formula.variables, name]);
  const { graph } = assembly;
  const inputs = assembly.variableNodes(formula.variables);
  const [root] = assembly.add(program, [program.roots[row]]);
  const found = solveFor(graph, root, inputs[axis], graph.variableNodes[inputs.length]);
  if (found === undefined) return undefined;
  const roots = [
    ...assembly.add(program, [program.roots[0]], inputs.with(axis, found.solution)),
    found.guard,
  ];
  return describedFormula(assembly.finish([2], roots), () => formula.source);
}
