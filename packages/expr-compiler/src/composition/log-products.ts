// a·log a tends to 0 with a, but its plain enclosure on [0, ε] is 0·∞ and so has no lower bound.

import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf, toFormula } from "../formula/compile.ts";
import { exactConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula, FormulaInput, Source } from "../types.ts";

/** How deep in a product a factor is looked for. */
const MAX_DEPTH = 4;

function isLogarithm(graph: Graph, node: number): boolean {
  const op = graph.kind(node);
  return op === Op.Log || op === Op.Log2 || op === Op.Log10;
}

/** A node w with product = w·factor wherever both sides have a value, if the product shows one. */
function cofactor(graph: Graph, product: number, factor: number, depth = MAX_DEPTH): number | undefined {
  if (product === factor) return exactConstant(graph, 1);
  if (depth === 0) return undefined;
  const op = graph.kind(product);
  const [a, b] = [graph.operand(product, 0), graph.operand(product, 1)];
  const within = (part: number, outer: number, other?: number): number | undefined => {
    const rest = cofactor(graph, part, factor, depth - 1);
    return rest === undefined ? undefined : apply(graph, outer, rest, other);
  };
  if (op === Op.Neg) return within(a, op);
  if (op === Op.Div) return within(a, op, b);
  if (op === Op.Mul || op === Op.Sqr) return within(a, Op.Mul, b) ?? within(b, Op.Mul, a);
  if (op !== Op.Pown || !(graph.exactValue(b) > 1)) return undefined;
  return within(a, Op.Mul, apply(graph, Op.Pow, a, exactConstant(graph, graph.exactValue(b) - 1)));
}

/** other·logarithm in a form with a bound, if `other` has the logarithm's argument or its numerator as a factor. */
function boundedProduct(graph: Graph, other: number, logarithm: number): number | undefined {
  if (!isLogarithm(graph, logarithm)) return undefined;
  const a = graph.operand(logarithm, 0);
  let weight = cofactor(graph, other, a);
  if (weight === undefined && graph.kind(a) === Op.Div) {
    const rest = cofactor(graph, other, graph.operand(a, 0));
    if (rest !== undefined) weight = apply(graph, Op.Mul, rest, graph.operand(a, 1));
  }
  if (weight === undefined) return undefined;
  // √a·ln a ≥ −2/e, and so a·log a > −2√a in each of these bases: the maximum never changes the value.
  const floor = apply(graph, Op.Mul, exactConstant(graph, -2), apply(graph, Op.Sqrt, a));
  return apply(graph, Op.Mul, weight, apply(graph, Op.Max, apply(graph, Op.Mul, a, logarithm), floor));
}

function rebuilt(graph: Graph, node: number, operands: readonly number[]): number {
  const op = graph.kind(node);
  const [a, b, c] = operands;
  const bounded = op === Op.Mul ? (boundedProduct(graph, a, b) ?? boundedProduct(graph, b, a)) : undefined;
  if (bounded !== undefined) return bounded;
  if (op === Op.Pow && a === b) return boundedSelfPower(graph, a);
  if (operands.every((operand, k) => operand === graph.operand(node, k))) return node;
  if (op === Op.Call) return graph.call(graph.functions[graph.index(node)], operands);
  return op === Op.Select ? graph.operation(op, a, b, c) : apply(graph, op, a, b, c);
}

/** aᵃ ≥ 1 + a·ln a > 1 − 2√a for a > 0. At 0 it is 1, and at a negative integer at least −1. */
function boundedSelfPower(graph: Graph, a: number): number {
  const root = apply(graph, Op.Sqrt, apply(graph, Op.Abs, a));
  const floor = apply(graph, Op.Sub, exactConstant(graph, 1), apply(graph, Op.Add, root, root));
  return apply(graph, Op.Max, apply(graph, Op.Pow, a, a), floor);
}

function mayNeedBound(graph: Graph, node: number): boolean {
  const op = graph.kind(node);
  if (op !== Op.Mul && op !== Op.Pow) return false;
  const [a, b] = [graph.operand(node, 0), graph.operand(node, 1)];
  return op === Op.Pow ? a === b : isLogarithm(graph, a) || isLogarithm(graph, b);
}

/**
 * The same function, in which `x*log(x)`, `p*log(p/q)`, `x^x` and their like have enclosures that close in on their
 * limits at 0. A formula with no product of a logarithm, and no such power, is returned as it is.
 */
export function boundLogProducts<S extends Source>(input: FormulaInput<S>): Formula<S> {
  const formula = toFormula(input);
  const program = programOf(formula);
  let first = 0;
  while (first < program.graph.size && !mayNeedBound(program.graph, first)) first++;
  if (first === program.graph.size) return formula;

  const assembly = new Assembly(formula.variables);
  const { graph } = assembly;
  const roots = assembly.add(program);
  const replaced: number[] = [];
  for (let node = 0, { size } = graph; node < size; node++) {
    const operands = Array.from(
      { length: graph.operandCount(node) },
      (_, k) => replaced[graph.operand(node, k)],
    );
    graph.locate(...graph.span(node), graph.role(node));
    replaced.push(rebuilt(graph, node, operands));
  }
  const bounded = roots.map((root) => replaced[root]);
  return describedFormula(
    assembly.finish(program.shape, bounded, program.statements()),
    () => formula.source,
  );
}
