import { addTerm, type Terms } from "../composition/weighted-terms.ts";
import { exactConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";

/** Shorter sums, and those in fewer rows, are not worth a variable. */
const LEAST_TERMS = 4;
const LEAST_ROWS = 3;

/** Each moving term that has one weight in most of the rows, with that weight. */
function majorityOf(graph: Graph, rows: readonly Terms[]): Terms {
  const counts = new Map<number, number>();
  const majority: Terms = new Map();
  for (const row of rows) {
    for (const [term, weight] of row) {
      const key = term * graph.size + weight;
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      if (2 * count > rows.length && !graph.isFixed(term)) majority.set(term, weight);
    }
  }
  return majority;
}

function difference(graph: Graph, row: Terms, sum: Terms): Terms {
  const rest = new Map(row);
  for (const [term, weight] of sum) {
    if (rest.get(term) === weight) rest.delete(term);
    else addTerm(graph, rest, term, apply(graph, Op.Neg, weight));
  }
  return rest;
}

/**
 * The same rows, in which a sum that most of the long ones nearly hold has become one term, made by `name`.
 * Rows such as 2x₁ + x₂ + … + xₙ and x₁ + 2x₂ + … + xₙ become s + x₁ and s + x₂.
 */
export function withCommonSum(graph: Graph, rows: readonly Terms[], name: (sum: Terms) => number): Terms[] {
  const long = rows.filter((row) => row.size > LEAST_TERMS);
  const sum = majorityOf(graph, long);
  if (long.length < LEAST_ROWS || sum.size < LEAST_TERMS) return [...rows];
  const rests = new Map(long.map((row) => [row, difference(graph, row, sum)]));
  for (const [row, rest] of rests) if (rest.size + 1 >= row.size) rests.delete(row);
  if (rests.size < LEAST_ROWS) return [...rows];
  const term = name(sum);
  for (const rest of rests.values()) addTerm(graph, rest, term, exactConstant(graph, 1));
  return rows.map((row) => rests.get(row) ?? row);
}
