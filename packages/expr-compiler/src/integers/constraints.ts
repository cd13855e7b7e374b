// Constraints on integers, rewritten so that closed intervals lose nothing of them.

import type { Condition, Constraints, Relation } from "../constraints/constraints.ts";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { exactConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula } from "../types.ts";
import { type Grid, gridsOf, isIntegerPart, type KnownValues } from "./grids.ts";

/** The variable x, if the node is x − floor(x), mod(x, 1) or their like, which are 0 just at the integers. */
function fractionalPartOf(graph: Graph, node: number): number | undefined {
  const op = graph.kind(node);
  if (op !== Op.Sub && op !== Op.Mod && op !== Op.Rem) return undefined;
  const [a, b] = [graph.operand(node, 0), graph.operand(node, 1)];
  const [x, other] = graph.isVariable(a) ? [a, b] : [b, a];
  const isOne =
    op === Op.Sub
      ? isIntegerPart(graph.kind(other)) && graph.operand(other, 0) === x
      : graph.exactValue(b) === 1;
  return isOne && graph.isVariable(x) ? graph.index(x) : undefined;
}

/** The variable that a row says to be an integer, if it says just that. */
export function integerDeclaredBy({ formula, relations }: Constraints, row: number): number | undefined {
  const { graph, roots } = programOf(formula);
  return relations[row].operator === "=" ? fractionalPartOf(graph, roots[row]) : undefined;
}

function renumbered(condition: Condition, rows: readonly number[]): Condition {
  if (typeof condition === "number") return rows[condition] < 0 ? { all: [] } : rows[condition];
  const parts = (list: readonly Condition[]): Condition[] => list.map((part) => renumbered(part, rows));
  return "all" in condition ? { all: parts(condition.all) } : { any: parts(condition.any) };
}

/** The rows that every solution satisfies. */
export function requiredRows(condition: Condition): number[] {
  if (typeof condition === "number") return [condition];
  return "all" in condition ? condition.all.flatMap(requiredRows) : [];
}

/** A vector of some nodes of an assembly. */
export function vectorOf(assembly: Assembly, roots: readonly number[]): Formula<readonly string[]> {
  return describedFormula(assembly.finish([roots.length], roots), () => roots.map((_, k) => `row ${k + 1}`));
}

/**
 * Takes out the constraints that only say of a variable that it is an integer, such as `x = floor(x)`, and lists
 * those variables by index. One that `accepts` refuses keeps its constraint.
 */
export function withoutDeclarations(
  constraints: Constraints,
  accepts: (variable: number) => boolean,
): { constraints: Constraints; integers: number[] } {
  const { variables, formula, relations, conditions } = constraints;
  const program = programOf(formula);
  const declared = new Map<number, number>();
  for (const row of conditions.flatMap(requiredRows)) {
    const variable = integerDeclaredBy(constraints, row);
    if (variable !== undefined && accepts(variable)) declared.set(row, variable);
  }
  if (declared.size === 0) return { constraints, integers: [] };
  const kept = <T>(list: readonly T[]): T[] => list.filter((_, row) => !declared.has(row));
  let count = 0;
  const rows = relations.map((_, row) => (declared.has(row) ? -1 : count++));
  const assembly = new Assembly(variables);
  return {
    constraints: {
      variables,
      formula: vectorOf(assembly, assembly.add(program, kept(program.roots))),
      relations: kept(relations),
      conditions: conditions
        .filter((condition) => !declared.has(condition as number))
        .map((condition) => renumbered(condition, rows)),
    },
    integers: [...declared.values()],
  };
}

/** A closed relation that holds at the same points of the grid, and ends at one of them. */
function tightened(
  graph: Graph,
  value: number,
  operator: Relation["operator"],
  { offset, step, denominator }: Grid<number>,
): [value: number, operator: Relation["operator"]] {
  const minus = (node: number, numerator: number): number =>
    apply(
      graph,
      Op.Sub,
      node,
      apply(graph, Op.Div, exactConstant(graph, numerator), exactConstant(graph, denominator)),
    );
  const holdsZero = offset === 0;
  // The points nearest to 0 on either side are (offset − step)/denominator, and offset or else step over it.
  if (operator === "<" || (operator === "<=" && !holdsZero)) return [minus(value, offset - step), "<="];
  if (operator === ">" || (operator === ">=" && !holdsZero)) return [minus(value, offset || step), ">="];
  if (operator === "!=" && holdsZero) return [minus(apply(graph, Op.Abs, value), step), ">="];
  if (operator === "=" && !holdsZero) return [minus(apply(graph, Op.Abs, value), -denominator), "<="];
  return [value, operator];
}

/**
 * The same constraints wherever the variables are as `known` says. For integers, `a < b` becomes a − b + 1 ≤ 0,
 * `a != b` becomes |a − b| − 1 ≥ 0, and `2*a + 4*b = 7` becomes a relation that plainly never holds.
 */
export function tightenedOnGrids(constraints: Constraints, known: KnownValues): Constraints {
  const program = programOf(constraints.formula);
  const grids = gridsOf(program.graph, program.roots, known);
  if (!grids.some(Boolean)) return constraints;
  const assembly = new Assembly(constraints.variables);
  const roots = assembly.add(program);
  const relations = constraints.relations.map((relation, row) => {
    const grid = grids[row];
    if (grid === undefined) return relation;
    const [root, operator] = tightened(assembly.graph, roots[row], relation.operator, grid);
    roots[row] = root;
    return { ...relation, operator };
  });
  return { ...constraints, formula: vectorOf(assembly, roots), relations };
}
