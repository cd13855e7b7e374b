// Rewrites formulas as linear ones, with a new variable for each nonlinear term.
//
// `x*y + sin(x + y) - 2*x` becomes p + c − 2x, with the product p = x·y, the sum s = x + y and the curve c = sin s.
// The old variables and the new ones are the columns. Wherever all the formulas have a value, so has every column.

import { differentiate } from "../chain-rule/differentiate.ts";
import { sumOf, type Terms } from "../composition/weighted-terms.ts";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { RULE_READER } from "../formula/program.ts";
import { exactConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { createNarrower } from "../narrowing/narrower.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula, Source } from "../types.ts";
import { BasedGraph, type Parameters } from "./bases.ts";
import { Columns } from "./columns.ts";
import { withCommonSum } from "./common-sum.ts";
import { Decomposition } from "./decompose.ts";
import { multiplesOf } from "./multiples.ts";

/** A constant plus a multiple of each column. `bounds` has a pair for each multiple, and then one for the constant. */
interface LinearForm {
  readonly columns: readonly number[];
  readonly bounds: Float64Array;
}

/** All the formulas here have the columns as their variables. */
export interface Lifting {
  readonly columnCount: number;
  /** For each new column an output that is 0 just where it has its value, and then the given outputs. */
  readonly system: Formula<string[]>;
  /** The given outputs, then a form for each of the `premises`, and then forms that are always 0. */
  readonly forms: readonly LinearForm[];
  /** Each is an output. Where that is 0, so is the form. */
  readonly premises: readonly number[];
  /** The column that equals the first output, if that was asked for, or −1. */
  readonly objective: number;
  /** Three different columns, of which the first is the product of the others. */
  readonly products: readonly (readonly number[])[];
  /** The columns that are functions of one other. `jets` has the value and two derivatives of each in turn. */
  readonly curves: readonly { readonly column: number; readonly argument: number }[];
  readonly jets: Formula<string[]>;
  /** The columns that are any other function of the old variables, and those functions. */
  readonly surfaces: readonly number[];
  readonly heights: Formula<string[]>;
}

/** The derivative of each root by its one variable, with the doubts that `derivative` gives it. */
function slopesOf(graph: Graph, roots: readonly number[], variables: readonly number[]): number[] {
  if (roots.length === 0) return [];
  const { rows, guards } = differentiate(graph, roots, variables, RULE_READER);
  return rows.map((row, k) => guards.guardFor([roots[k]])(row[0]?.[1] ?? exactConstant(graph, 0)));
}

function formulaOfNodes(assembly: Assembly, roots: readonly number[]): Formula<string[]> {
  return describedFormula(assembly.finish([roots.length], roots), () => roots.map((_, k) => `term ${k + 1}`));
}

function enclosedForms(assembly: Assembly, sums: readonly Terms[], one: number): LinearForm[] {
  const { graph } = assembly;
  const zero = exactConstant(graph, 0);
  const variables = sums.map((sum) => [...sum.keys()].filter((term) => term !== one));
  const weights = sums.flatMap((sum, k) => [...variables[k], one].map((term) => sum.get(term) ?? zero));
  const bounds = new Float64Array(2 * weights.length);
  createNarrower(formulaOfNodes(assembly, weights)).enclose(
    new Float64Array(2 * graph.variables.length),
    bounds,
  );
  let end = 0;
  return variables.map((terms) => {
    const start = end;
    end += 2 * terms.length + 2;
    return { columns: terms.map((term) => graph.index(term)), bounds: bounds.subarray(start, end) };
  });
}

/** `equations` are the outputs that will be wanted to be 0, at least at times. Undefined if the result would be too large. */
export function lift(
  formula: Formula<Source>,
  parameters: Parameters,
  hasObjective: boolean,
  equations: readonly number[],
): Lifting | undefined {
  const program = programOf(formula);
  const assembly = new Assembly(formula.variables);
  const { graph } = assembly;
  const based = new BasedGraph(graph, program.graph, program.roots, parameters);
  const columns = new Columns(graph);
  const sums = new Decomposition(graph, based, columns).of(based.roots);
  if (sums === undefined) return undefined;
  const multiples = multiplesOf(
    graph,
    columns,
    equations.map((row) => sums[row]),
  );
  const implied = multiples.flat().map((sum) => columns.linearised(sum));
  const outputs = withCommonSum(graph, sums, (sum) => columns.sum(columns.linearised(sum))).map((sum) =>
    columns.linearised(sum),
  );
  const objective = hasObjective ? columns.sum(outputs[0]) : undefined;
  if (objective !== undefined) outputs[0] = new Map([[objective, columns.one]]);

  const { definitions, products, curves, surfaces } = columns;
  const values = curves.map(({ expression }) => expression);
  const variables = [...new Set(curves.map(({ argument }) => argument))];
  const slopes = slopesOf(graph, values, variables);
  const curvatures = slopesOf(graph, slopes, variables);
  return {
    columnCount: graph.variables.length,
    system: formulaOfNodes(assembly, [
      ...definitions.map(({ variable, expression }) => apply(graph, Op.Sub, expression, variable)),
      ...outputs.map((sum) => sumOf(graph, sum)),
    ]),
    forms: enclosedForms(assembly, [...outputs, ...implied, ...columns.sums], columns.one),
    premises: multiples.flatMap((list, k) => list.map(() => equations[k])),
    objective: objective === undefined ? -1 : graph.index(objective),
    products: products.map((nodes) => nodes.map((node) => graph.index(node))),
    curves: curves.map((curve) => ({
      column: graph.index(curve.variable),
      argument: graph.index(curve.argument),
    })),
    jets: formulaOfNodes(
      assembly,
      values.flatMap((value, k) => [value, slopes[k], curvatures[k]]),
    ),
    surfaces: surfaces.map(({ variable }) => graph.index(variable)),
    heights: formulaOfNodes(
      assembly,
      surfaces.map(({ expression }) => expression),
    ),
  };
}
