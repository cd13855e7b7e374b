import type { Graph } from "../graph/graph.ts";
import { forwardSweep } from "./forward.ts";
import { Guards } from "./guards.ts";
import { Partials } from "./partials.ts";
import { ReverseSweep } from "./reverse.ts";
import { Survey } from "./survey.ts";
import { GraphTerms } from "./terms.ts";
import type { RuleReader } from "./user-rules.ts";

/** Forward mode takes a sweep for each variable, so this bounds its cost by a multiple of the formula. */
const MOST_FORWARD_SWEEPS = 8;

/** The derivatives of some roots, in the graph that holds them. */
export interface Derivatives {
  /** For each root, the columns whose derivative is not always 0, in ascending order. They lack their guards. */
  readonly rows: readonly (readonly [column: number, node: number][])[];
  readonly guards: Guards;
}

/** Adds the derivatives of the roots by the variables, which are given as nodes. */
export function differentiate(
  graph: Graph,
  roots: readonly number[],
  variables: readonly number[],
  read: RuleReader,
): Derivatives {
  const survey = new Survey(graph, roots, variables);
  const terms = new GraphTerms(graph, survey);
  const partials = new Partials(terms, read);
  const rows = roots.map((): [number, number][] => []);
  const suitsForward = variables.length < Math.max(2, roots.length) || survey.hasBranches;
  if (suitsForward && variables.length <= MOST_FORWARD_SWEEPS) {
    for (const [column, variable] of variables.entries()) {
      for (const [row, node] of forwardSweep(terms, partials, roots, variable).entries())
        if (node !== undefined) rows[row].push([column, node]);
    }
  } else {
    const columns = new Map(variables.map((variable, column) => [variable, column]));
    const sweep = new ReverseSweep(terms, partials);
    for (const [row, root] of roots.entries()) {
      sweep.run(root, (variable, node) => rows[row].push([columns.get(variable) as number, node]));
      rows[row].sort(([first], [second]) => first - second);
    }
  }
  return { rows, guards: new Guards(terms) };
}
