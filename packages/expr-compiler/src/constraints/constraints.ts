// Constraints are formulas whose outermost comparisons and logic are taken apart, and not evaluated.

import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import { describedFormula, describeEntries, isFormula, partOf, programOf } from "../formula/compile.ts";
import { joinPrograms } from "../formula/join.ts";
import { compileProgram, derivedProgram } from "../formula/program.ts";
import { exactConstant } from "../graph/constants.ts";
import { Graph, Leaf } from "../graph/graph.ts";
import { select } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { CompileOptions, Formula, FormulaWarning } from "../types.ts";

/** That an output of `Constraints.formula` has a value, and that it compares so with 0. */
export interface Relation {
  readonly operator: "=" | "!=" | "<" | "<=" | ">" | ">=";
  /** The first of the constraints that has it, counted from 0. */
  readonly constraint: number;
}

/** The index of a relation, or a combination. An empty `all` is true, and an empty `any` is false. */
export type Condition =
  number | { readonly all: readonly Condition[] } | { readonly any: readonly Condition[] };

/** One constraint or a list of them, each as text or compiled. */
export type ConstraintsInput =
  string | Formula<string | readonly string[]> | readonly (string | Formula<string | readonly string[]>)[];

/** Constraints as comparisons of a vector formula with zero. */
export interface Constraints {
  readonly variables: readonly string[];
  /** One output for each relation: the difference of its sides. */
  readonly formula: Formula<readonly string[]>;
  readonly relations: readonly Relation[];
  /** What each constraint says. They hold only where every relation's output has a value. */
  readonly conditions: readonly Condition[];
}

type Operator = Relation["operator"];

/** The operator of each comparison, and that of its negation. */
const OPERATORS: Readonly<Record<number, readonly [Operator, Operator]>> = /* @__PURE__ */ (() => ({
  [Op.Less]: ["<", ">="],
  [Op.LessEqual]: ["<=", ">"],
  [Op.Equal]: ["=", "!="],
  [Op.NotEqual]: ["!=", "="],
}))();

const MIRRORED = { "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

const MAX_ALTERNATIONS = 200;
const MAX_PARTS = 2_000_000;

class ConditionReader {
  readonly relations: Relation[] = [];
  readonly roots: number[] = [];
  private readonly graph: Graph;
  private readonly indices = new Map<string, number>();
  /** The choices around the part being read: each condition, and whether it is its true branch. */
  private readonly branches: [number, boolean][] = [];
  private constraint = 0;
  private partCount = 0;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  readConstraint(root: number, constraint: number, isStatement: boolean): Condition {
    const { graph } = this;
    this.constraint = constraint;
    if (isStatement) return this.read(root, true, 0);
    graph.locate(...graph.span(root));
    return this.relation(root, "=");
  }

  /** The condition that a node is true, or with `holds` false that it is false. */
  private read(root: number, holds: boolean, depth: number): Condition {
    if (depth > MAX_ALTERNATIONS)
      throw new LimitError(
        `\`and\` and \`or\` may alternate at most ${MAX_ALTERNATIONS} deep in a constraint`,
      );
    const { graph } = this;
    const parts: Condition[] = [];
    let isAll: boolean | undefined;
    const open: [number, boolean][] = [[root, holds]];
    for (let next = open.pop(); next !== undefined; next = open.pop()) {
      if (++this.partCount > MAX_PARTS)
        throw new LimitError(`constraints may have at most ${MAX_PARTS} logical parts when written out`);
      const [node, sense] = next;
      const kind = graph.kind(node);
      const [a, b] = [graph.operand(node, 0), graph.operand(node, 1)];
      if (kind === Op.Less && graph.isBoolean(a) && graph.exactValue(b) === 0.5) open.push([a, !sense]);
      else if ((kind === Op.Min || kind === Op.Max) && graph.isBoolean(node)) {
        const joinsAll = (kind === Op.Min) === sense;
        isAll ??= joinsAll;
        if (isAll === joinsAll) open.push([b, sense], [a, sense]);
        else parts.push(this.read(node, sense, depth + 1));
      } else parts.push(this.readSimple(node, sense, depth));
    }
    return isAll === undefined ? parts[0] : isAll ? { all: parts } : { any: parts };
  }

  private readSimple(node: number, holds: boolean, depth: number): Condition {
    const { graph } = this;
    const kind = graph.kind(node);
    const [a, b, c] = [0, 1, 2].map((position) => graph.operand(node, position));
    if (kind === Op.Select) {
      const when = (sense: boolean): Condition => {
        const test = this.read(a, sense, depth + 1);
        this.branches.push([a, sense]);
        const branch = this.read(sense ? b : c, holds, depth + 1);
        this.branches.pop();
        return { all: [test, branch] };
      };
      return { any: [when(true), when(false)] };
    }
    if (kind === Leaf.Constant && graph.isBoolean(node))
      return (graph.exactValue(node) === 1) === holds ? { all: [] } : { any: [] };
    if (OPERATORS[kind] === undefined) return this.relation(node, holds ? "!=" : "=");
    const operator = OPERATORS[kind][holds ? 0 : 1];
    graph.locate(...graph.span(node));
    // The graph has forgotten which side was written first. A constant goes to the right.
    return graph.isFixed(a) && !graph.isFixed(b)
      ? this.relation(apply(graph, Op.Sub, b, a), MIRRORED[operator])
      : this.relation(apply(graph, Op.Sub, a, b), operator);
  }

  /** Outside its branch a relation is defined and false, so a constraint is defined where all its relations are. */
  private relation(inBranch: number, operator: Operator): number {
    const { graph } = this;
    const difference = this.branches.reduceRight((value, [test, sense]) => {
      const failing = exactConstant(graph, operator === "!=" ? 0 : operator.startsWith(">") ? -1 : 1);
      return select(graph, test, sense ? value : failing, sense ? failing : value);
    }, inBranch);
    const key = `${difference}${operator}`;
    let index = this.indices.get(key);
    if (index === undefined) {
      index = this.roots.push(difference) - 1;
      this.relations.push({ operator, constraint: this.constraint });
      this.indices.set(key, index);
    }
    return index;
  }
}

/**
 * Reads equations, inequalities, chains such as `0 < x <= 1`, `f in [a, b]` and `f not in [a, b]`, joined by
 * `and`, `or`, `not` and `if`. A formula that is none of these must be zero.
 *
 * A compiled formula means what its text would, and a derivative must be zero. Each entry of a compiled vector
 * counts as one constraint.
 *
 * @throws {FormulaSyntaxError} for text that is no formula or is ambiguous.
 */
export function compileConstraints(
  constraints: ConstraintsInput,
  options: CompileOptions = {},
): Constraints & { readonly warnings: readonly FormulaWarning[] } {
  const entries: unknown[] = Array.isArray(constraints) ? [...constraints] : [constraints];
  if (
    entries.some((entry) => Array.isArray(entry) || (isFormula(entry) && programOf(entry).shape.length > 1))
  )
    throw new InvalidArgumentError("expected a constraint or a list of them, got a matrix");
  const program = entries.some(isFormula)
    ? joinPrograms(entries.map(partOf), options)
    : compileProgram(entries as string[], options, false, new Graph("keeps comparisons"));
  const statements = program.statements();
  const reader = new ConditionReader(program.graph);
  const conditions = program.roots.map((root, k) => reader.readConstraint(root, k, statements[k]));
  const { relations, roots } = reader;
  const formula = describedFormula<readonly string[]>(
    derivedProgram(program, program.graph, [roots.length], roots),
    () => {
      const texts = describeEntries(entries);
      return relations.map(({ constraint }) => texts[constraint]);
    },
  );
  return { variables: formula.variables, formula, relations, conditions, warnings: formula.warnings };
}
