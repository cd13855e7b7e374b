// Splits a sum into parts that share no variable, which a search can then bound one at a time.

import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf, toFormula } from "../formula/compile.ts";
import { exactConstant } from "../graph/constants.ts";
import { liveNodes } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula, FormulaInput } from "../types.ts";
import { weightedTerms } from "./weighted-terms.ts";

/** 1 for each node that depends on one of the variables. */
export function movingNodes(graph: Graph, variables: readonly number[]): Uint8Array {
  const moves = new Uint8Array(graph.size);
  for (const variable of variables) moves[variable] = 1;
  for (let node = 0; node < graph.size; node++)
    for (let k = graph.operandCount(node) - 1; k >= 0; k--) moves[node] |= moves[graph.operand(node, k)];
  return moves;
}

/** Gives one number to all the terms that variables link, and −1 to those without a variable. */
function groupsOf(graph: Graph, terms: readonly number[], moves: Uint8Array): number[] {
  const isInTerm = liveNodes(graph, terms);
  const parents = Int32Array.from(moves.keys());
  const find = (start: number): number => {
    let node = start;
    while (parents[node] !== node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  };
  for (let node = 0; node < moves.length; node++) {
    for (let k = 0; isInTerm[node] === 1 && k < graph.operandCount(node); k++) {
      const operand = graph.operand(node, k);
      if (moves[operand] === 1) parents[find(operand)] = find(node);
    }
  }
  return terms.map((term) => (moves[term] === 1 ? find(term) : -1));
}

/**
 * A vector whose entries add up to the formula, and of which no two share one of the named variables. They all have
 * a value just where the formula has one. `2*(x*y + sin(z)) - x` gives `2*x*y - x` and `2*sin(z)`.
 */
export function separateSum(input: FormulaInput, variables: readonly string[]): Formula<string[]> {
  const formula = toFormula(input);
  const assembly = new Assembly([...new Set([...formula.variables, ...variables])]);
  const { graph } = assembly;
  const [root] = assembly.add(programOf(formula));
  const moves = movingNodes(graph, assembly.variableNodes(variables));
  const terms = [...weightedTerms(graph, root, (node) => moves[node] === 1)];
  const groups = groupsOf(
    graph,
    terms.map(([term]) => term),
    moves,
  );
  const hostOfConstants = groups.find((group) => group >= 0) ?? -1;
  const sums = new Map<number, number>();
  for (const [k, [term, weight]] of terms.entries()) {
    const group = groups[k] < 0 ? hostOfConstants : groups[k];
    const sum = sums.get(group) ?? exactConstant(graph, 0);
    sums.set(group, apply(graph, Op.Add, sum, apply(graph, Op.Mul, weight, term)));
  }
  const roots = [...sums.values()];
  return describedFormula(assembly.finish([roots.length], roots), () =>
    roots.map((_, k) => `part ${k + 1} of a sum`),
  );
}
