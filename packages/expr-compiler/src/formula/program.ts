// The pipeline: text → graph → tape.

import { EMPTY, InvalidArgumentError, LimitError, type Warning } from "@tightbound/interval";
import { describeValue, unknownOptions } from "@tightbound/interval/internal";
import { guardedDerivatives } from "../chain-rule/forward.ts";
import type { RuleReader } from "../chain-rule/user-rules.ts";
import { exactConstant } from "../graph/constants.ts";
import { type Derive, Graph, type NamedFunction } from "../graph/graph.ts";
import { isStatement } from "../graph/logic.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import { walk } from "../interpreter/walk.ts";
import { loopNode, requireWork, workOf } from "../loops/loop.ts";
import { notationOf, readFormulas } from "../notations/read.ts";
import { warnOfLookalikes } from "../syntax/lookalikes.ts";
import { type Calculus, Scope } from "../syntax/scope.ts";
import { SourceText } from "../syntax/source-text.ts";
import type { Ordering } from "../syntax/stacks.ts";
import type { Tape } from "../tape/tape.ts";
import { writeTape } from "../tape/write.ts";
import type { CompileOptions, Source } from "../types.ts";
import { COMPILE_OPTIONS, readFunction, readFunctions, readVariables } from "./options.ts";

/** The most characters that the formulas of one source may have together. */
export const MAX_LENGTH = 60_000_000;

/** No entry for one formula, [length] for a vector, and [rows, columns] for a matrix. */
export type Shape = readonly number[];

/** All that is known of a compiled source. */
export interface Program {
  readonly shape: Shape;
  readonly texts: readonly SourceText[];
  readonly graph: Graph;
  /** The node of each formula, by rows. */
  readonly roots: readonly number[];
  readonly tape: Tape;
  /** The constants that the text uses, as it spells them. */
  readonly constantNames: ReadonlySet<string>;
  /** Whether `texts` are its formulas, and not only those that it was made from. */
  readonly isWritten: boolean;
  /**
   * By root: whether as a constraint it must be true, or else must be zero. The graph cannot tell: it has 1 for
   * `1 < 2`, and has the comparison `x > 0` for the slope of `x*(x > 0)`.
   */
  readonly statements: () => readonly boolean[];
  readonly warnings: readonly Warning[];
}

/** What a compiled formula is to the layers below `compile`. */
export class ProgramHolder {
  readonly #program: Program;

  constructor(program: Program) {
    this.#program = program;
  }

  static programOf(holder: ProgramHolder): Program {
    return holder.#program;
  }
}

export const RULE_READER: RuleReader = {
  formula: (rule) => {
    if (typeof rule === "string") return compileProgram(rule);
    return rule instanceof ProgramHolder ? ProgramHolder.programOf(rule) : undefined;
  },
  function: readFunction,
};

export function calculusWith(derive: Derive): Calculus {
  return { derive, loop: (graph, isProduct, args) => loopNode(graph, isProduct, args, derive) };
}

const CALCULUS = /* @__PURE__ */ calculusWith((graph, roots, variable) =>
  guardedDerivatives(graph, roots, variable, RULE_READER),
);

/** Lays out one item for each formula as the source was laid out. */
export function arrange<T>(shape: Shape, items: T[]): T | T[] | T[][] {
  if (shape.length < 2) return shape.length === 0 ? items[0] : items;
  const [rows, columns] = shape;
  return Array.from({ length: rows }, (_, row) => items.slice(row * columns, (row + 1) * columns));
}

/** The texts of a source, by rows. */
export function sourceEntries(source: Source): string[] {
  return [source].flat(2);
}

export function shapeOf(source: unknown): Shape {
  if (!Array.isArray(source)) return [];
  if (!Array.isArray(source[0])) return [source.length];
  const columns = source[0].length;
  const odd = source.findIndex((row) => !Array.isArray(row) || row.length !== columns);
  if (odd >= 0)
    throw new InvalidArgumentError(`row ${odd} of the matrix must have ${columns} formulas, like row 0`);
  return [source.length, columns];
}

/** The entries of a source of that shape, by rows. */
export function entriesOf(source: unknown, shape: Shape): unknown[] {
  if (shape.length === 0) return [source];
  return shape.length === 1 ? [...(source as unknown[])] : [...(source as unknown[])].flat();
}

function readTexts(source: Source, shape: Shape): SourceText[] {
  let length = 0;
  const texts = entriesOf(source, shape).map((text, formula) => {
    if (typeof text !== "string")
      throw new InvalidArgumentError(`a formula must be text or compiled, got ${describeValue(text)}`);
    length += text.length;
    return new SourceText(text, formula, length - text.length);
  });
  if (length > MAX_LENGTH)
    throw new LimitError(`formulas may have at most ${MAX_LENGTH} characters, got ${length}`);
  return texts;
}

/** Refuses reversed bounds. They are enclosed together, since a run for each would take quadratic time. */
function checkOrderings(graph: Graph, orderings: readonly Ordering[]): void {
  if (orderings.length === 0) return;
  const tape = writeTape(
    graph,
    orderings.flatMap(({ lower, upper }) => [lower ?? exactConstant(graph, 0), upper]),
  );
  const bounds = walk(tape, doubleSemantics(tape), []);
  for (const [k, { refuse }] of orderings.entries()) {
    const [lower, upper] = [bounds[2 * k], bounds[2 * k + 1]];
    if (!lower.fault && !upper.fault && lower.value.lo > upper.value.hi) throw refuse();
  }
}

/** With `isValue` the text is a variable's value, in which `+-` means ±. */
export function compileProgram(
  source: Source,
  options: CompileOptions = {},
  isValue = false,
  graph: Graph = new Graph(),
  calculus: Calculus = CALCULUS,
): Program {
  const shape = shapeOf(source);
  const texts = readTexts(source, shape);
  const declared = readVariables(options);
  const functions = readFunctions(options);
  const scope = new Scope(graph, declared, functions, calculus);
  const orderings: Ordering[] = [];
  const roots = readFormulas(texts, scope, orderings, isValue);
  checkOrderings(graph, orderings);
  if (declared === undefined) warnOfLookalikes(() => plainTexts(texts), graph.variables, scope.warnings);
  const ignored = unknownOptions(options, COMPILE_OPTIONS);
  const tape = writeTape(graph, roots);
  if (tape.functions.length > 0)
    requireWork(
      workOf(
        tape,
        graph.variables.map(() => EMPTY),
      ),
    );
  let statements: readonly boolean[] | undefined;
  return {
    shape,
    texts,
    graph,
    roots,
    tape,
    constantNames: scope.constantNames,
    isWritten: true,
    statements: () => {
      statements ??= findStatements(texts, graph, roots, declared && graph.variables, functions);
      return statements;
    },
    warnings: scope.warnings.all.length === 0 ? ignored : Object.freeze([...ignored, ...scope.warnings.all]),
  };
}

export function plainTexts(texts: readonly SourceText[]): SourceText[] {
  return texts.filter(({ text }) => notationOf(text) === "plain");
}

/** If the graph has lost a comparison, the texts are read again into one that keeps them all. */
function findStatements(
  texts: readonly SourceText[],
  graph: Graph,
  roots: readonly number[],
  variables: readonly string[] | undefined,
  functions: readonly NamedFunction[],
): boolean[] {
  if (!graph.hasFoldedComparison) return roots.map((root) => isStatement(graph, root));
  const unfolded = new Graph("keeps comparisons");
  const scope = new Scope(unfolded, variables, functions, CALCULUS);
  return readFormulas(texts, scope, [], false).map((root) => isStatement(unfolded, root));
}

/** The program of new roots, which are numbers and no statements, in a graph made from that of another. */
export function derivedProgram(from: Program, graph: Graph, shape: Shape, roots: readonly number[]): Program {
  const statements = roots.map(() => false);
  return {
    ...from,
    shape,
    graph,
    roots,
    tape: writeTape(graph, roots),
    isWritten: false,
    statements: () => statements,
  };
}
