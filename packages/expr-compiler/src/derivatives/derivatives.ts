// Derivatives as formulas. docs/derivatives.md says what their `defined` and `continuous` prove.

import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import { differentiate } from "../chain-rule/differentiate.ts";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf, toFormula } from "../formula/compile.ts";
import { readVariables } from "../formula/options.ts";
import { arrange, RULE_READER, type Shape, sourceEntries } from "../formula/program.ts";
import { exactConstant } from "../graph/constants.ts";
import { abridge } from "../syntax/source-text.ts";
import type { Formula, FormulaInput, Source } from "../types.ts";

const MAX_DENSE_ENTRIES = 10_000_000;

/** The entries of a Jacobian that are not always 0, by rows. */
export interface SparseJacobian {
  readonly values: Formula<string[]>;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** A copy of a formula, which its derivatives can be added to. */
class Differentiation {
  readonly assembly: Assembly;
  readonly roots: readonly number[];
  readonly names: readonly string[];
  readonly variables: readonly number[];

  constructor(formula: Formula<Source>, variables: readonly string[] | undefined) {
    const program = programOf(formula);
    this.names = [...(readVariables({ variables }) ?? formula.variables)];
    const unknown = this.names.find((name) => program.graph.findVariable(name) === undefined);
    if (unknown !== undefined) {
      throw new InvalidArgumentError(
        `the formula has no variable \`${abridge(unknown)}\`; to give it one, list it in compile's \`variables\``,
      );
    }
    this.assembly = new Assembly(formula.variables);
    this.roots = this.assembly.add(program);
    this.variables = this.assembly.variableNodes(this.names);
  }

  /** The Jacobian of some nodes, by rows. */
  dense(roots: readonly number[]): number[] {
    const { graph } = this.assembly;
    const width = this.variables.length;
    requireDenseSize(roots.length, width);
    const { rows, guards } = differentiate(graph, roots, this.variables, RULE_READER);
    return rows.flatMap((row, k) => {
      const guard = guards.guardFor([roots[k]]);
      const entries = new Array<number>(width).fill(guard(exactConstant(graph, 0)));
      for (const [column, node] of row) entries[column] = guard(node);
      return entries;
    });
  }
}

function requireDenseSize(rows: number, columns: number): void {
  if (rows * columns <= MAX_DENSE_ENTRIES) return;
  throw new LimitError(
    `a matrix of derivatives may have at most ${MAX_DENSE_ENTRIES} entries, got ${rows}×${columns}; use sparseJacobian`,
  );
}

function requireSingle(operation: string, formula: Formula<Source>): void {
  if (programOf(formula).shape.length > 0)
    throw new InvalidArgumentError(`${operation} needs a single formula; use jacobian for a vector`);
}

function describe(text: string, name: string): string {
  return `∂(${abridge(text)})/∂${name}`;
}

function firstDerivatives<S extends Source>(
  formula: Formula<Source>,
  variables: readonly string[] | undefined,
  shapeFor: (rows: number, columns: number) => Shape,
): Formula<S> {
  const work = new Differentiation(formula, variables);
  const { names, roots } = work;
  const shape = shapeFor(roots.length, names.length);
  return describedFormula(work.assembly.finish(shape, work.dense(roots)), () =>
    arrange(
      shape,
      sourceEntries(formula.source).flatMap((text) => names.map((name) => describe(text, name))),
    ),
  );
}

/**
 * The derivative of a formula, or of each entry of a vector or matrix. `variable` may be left out if there is
 * only one. Like all derivatives, it has the variables of the formula.
 *
 * Where it is `defined` over a box, the formula is continuous in the variable there and every slope is enclosed.
 * Where it is `continuous`, there is no kink either.
 */
export function derivative(input: string, variable?: string): Formula;
export function derivative<S extends Source>(input: FormulaInput<S>, variable?: string): Formula<S>;
export function derivative<S extends Source>(input: FormulaInput<S>, variable?: string): Formula<S> {
  const formula = toFormula(input);
  const { shape } = programOf(formula);
  if (variable === undefined && formula.variables.length !== 1) {
    throw new InvalidArgumentError(`name the variable, since the formula has ${formula.variables.length}`);
  }
  return firstDerivatives(formula, [variable ?? formula.variables[0]], () => shape);
}

/** The `derivative` by each of the variables, by default all. It costs a small multiple of the formula. */
export function gradient(input: FormulaInput, variables?: readonly string[]): Formula<string[]> {
  const formula = toFormula(input);
  requireSingle("gradient", formula);
  return firstDerivatives(formula, variables, (_, columns) => [columns]);
}

/** The `gradient` of each entry of the formula, as the rows of a matrix. */
export function jacobian(input: FormulaInput<Source>, variables?: readonly string[]): Formula<string[][]> {
  const formula = toFormula(input);
  return firstDerivatives(formula, variables, (rows, columns) => [rows, columns]);
}

/** `jacobian` without the entries that are always 0. A row with none left says nothing of its formula's domain. */
export function sparseJacobian(input: FormulaInput<Source>, variables?: readonly string[]): SparseJacobian {
  const formula = toFormula(input);
  const { assembly, roots, names, variables: nodes } = new Differentiation(formula, variables);
  const found = differentiate(assembly.graph, roots, nodes, RULE_READER);
  const entries = found.rows.flatMap((row, k) => {
    const guard = found.guards.guardFor([roots[k]]);
    return row.map(([, node]) => guard(node));
  });
  const rows = found.rows.flatMap((row, k) => row.map(() => k));
  const columns = found.rows.flatMap((row) => row.map(([column]) => column));
  const values = describedFormula<string[]>(assembly.finish([entries.length], entries), () => {
    const texts = sourceEntries(formula.source);
    return rows.map((row, k) => describe(texts[row], names[columns[k]]));
  });
  return { values, rows: Int32Array.from(rows), columns: Int32Array.from(columns) };
}

/** The symmetric matrix of second derivatives. No entry is `defined` over a box that a kink touches. */
export function hessian(input: FormulaInput, variables?: readonly string[]): Formula<string[][]> {
  const formula = toFormula(input);
  requireSingle("hessian", formula);
  const work = new Differentiation(formula, variables);
  const { assembly, names } = work;
  const n = names.length;
  requireDenseSize(n, n);
  const slopes = work.dense(work.roots);
  const { rows, guards } = differentiate(assembly.graph, slopes, work.variables, RULE_READER);
  // An entry stands for its mirror image too, so it takes the doubts about every row.
  const guard = guards.guardFor(slopes);
  const entries = new Array<number>(n * n).fill(guard(exactConstant(assembly.graph, 0)));
  for (const [i, row] of rows.entries()) {
    for (const [j, node] of row) {
      if (j > i) break;
      entries[i * n + j] = guard(node);
      entries[j * n + i] = entries[i * n + j];
    }
  }
  return describedFormula(assembly.finish([n, n], entries), () =>
    names.map((first) => names.map((second) => describe(describe(formula.source, first), second))),
  );
}
