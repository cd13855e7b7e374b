// Formulas made of formulas.

import { InvalidArgumentError } from "@tightbound/interval";
import { describeValue, type OptionTable, requireArray, unknownOptions } from "@tightbound/interval/internal";
import { Assembly } from "../formula/assembly.ts";
import { compile, describedFormula, isFormula, programOf, toFormula } from "../formula/compile.ts";
import { readVariables } from "../formula/options.ts";
import { arrange, type Program, sourceEntries } from "../formula/program.ts";
import { readValue } from "../formula/values.ts";
import { exactConstant } from "../graph/constants.ts";
import { Leaf } from "../graph/graph.ts";
import { abridge } from "../syntax/source-text.ts";
import type { CompileOptions, Formula, FormulaInput, Source } from "../types.ts";

/** Options of the functions that join formulas. `variables` must list all that the parts have. */
export type JoinOptions = Pick<CompileOptions, "variables">;

/** What can take a variable's place: a single formula, compiled or as text, or exactly a double. */
export type Replacement = Formula | string | number;

const OPTIONS: OptionTable<JoinOptions> = { variables: true };

function assemblyFor(names: readonly string[], options: JoinOptions): Assembly {
  const variables = new Set(readVariables(options) ?? names);
  const missing = names.find((name) => !variables.has(name));
  if (missing !== undefined) throw new InvalidArgumentError(`variables must list \`${abridge(missing)}\``);
  return new Assembly(variables, unknownOptions(options, OPTIONS));
}

function readReplacement(replacement: Replacement): Program | number {
  if (typeof replacement === "number") {
    if (Number.isFinite(replacement)) return replacement;
    throw new InvalidArgumentError(`expected a finite number, got ${replacement}`);
  }
  const program = programOf(replacement);
  if (program.shape.length === 0) return program;
  throw new InvalidArgumentError("expected a single formula; use compose for a vector");
}

function describeWhere(outer: Formula<Source>, names: readonly string[], values: readonly string[]): unknown {
  const clause = names.map((name, k) => `${name} = ${abridge(values[k])}`).join(", ");
  const entries = sourceEntries(outer.source).map((text) => `${abridge(text)} where ${abridge(clause)}`);
  return arrange(programOf(outer).shape, entries);
}

/** An entry that is only a variable becomes what replaces it. Any other stays a statement, or stays a number. */
function statementsOf(outer: Program, isReplacedByStatement: (variable: number) => boolean): boolean[] {
  const { graph, roots } = outer;
  return outer
    .statements()
    .map(
      (is, k) =>
        is || (graph.kind(roots[k]) === Leaf.Variable && isReplacedByStatement(graph.index(roots[k]))),
    );
}

/**
 * Replaces variables, all at once. The variables of a replacement take the place of the one they replace.
 * As in text, a replacement that the formula does not use cannot make it undefined.
 */
export function substitute(
  input: string,
  replacements: Readonly<Record<string, Replacement>>,
  options?: JoinOptions,
): Formula;
export function substitute<S extends Source>(
  input: FormulaInput<S>,
  replacements: Readonly<Record<string, Replacement>>,
  options?: JoinOptions,
): Formula<S>;
export function substitute<S extends Source>(
  input: FormulaInput<S>,
  replacements: Readonly<Record<string, Replacement>>,
  options: JoinOptions = {},
): Formula<S> {
  const formula = toFormula(input);
  const outer = programOf(formula);
  if (typeof replacements !== "object" || replacements === null || replacements instanceof Map) {
    throw new InvalidArgumentError(
      `expected replacements by name, as in { x: "2*t" }; got ${describeValue(replacements)}`,
    );
  }
  const given = Object.entries(replacements);
  const parts = new Map<string, Program | number>();
  for (const [name, replacement] of given) {
    if (outer.graph.findVariable(name) === undefined)
      throw new InvalidArgumentError(`the formula has no variable \`${abridge(name)}\``);
    parts.set(name, readValue(name, replacement, readReplacement));
  }
  const names = outer.graph.variables.flatMap((name) => {
    const part = parts.get(name);
    return typeof part === "number" ? [] : (part?.graph.variables ?? [name]);
  });
  const assembly = assemblyFor(names, options);
  // One compiled formula is one value, however many variables it replaces.
  const added = new Map<Program, number>();
  const inputs = outer.graph.variables.map((name) => {
    const part = parts.get(name);
    if (part === undefined) return assembly.variableNodes([name])[0];
    if (typeof part === "number") return exactConstant(assembly.graph, part);
    if (!added.has(part)) added.set(part, assembly.add(part)[0]);
    return added.get(part) as number;
  });
  const statements = statementsOf(outer, (variable) => {
    const part = parts.get(outer.graph.variables[variable]);
    return typeof part === "object" && part.statements()[0];
  });
  const program = assembly.finish(outer.shape, assembly.add(outer, outer.roots, inputs), statements);
  return describedFormula(program, () => {
    const texts = given.map(([, value]) => (typeof value === "object" ? value.source : String(value)));
    return describeWhere(formula, [...parts.keys()], texts);
  });
}

/** outer(inner(…)): the entries of `inner`, by rows, replace the variables of `outer` in order. */
export function compose(outer: string, inner: FormulaInput<Source>): Formula;
export function compose<S extends Source>(outer: FormulaInput<S>, inner: FormulaInput<Source>): Formula<S>;
export function compose<S extends Source>(
  outerInput: FormulaInput<S>,
  innerInput: FormulaInput<Source>,
): Formula<S> {
  const [outer, inner] = [toFormula(outerInput), toFormula(innerInput)];
  const [first, second] = [programOf(inner), programOf(outer)];
  if (first.roots.length !== outer.variables.length) {
    throw new InvalidArgumentError(
      `expected ${outer.variables.length} inner formulas, one for each outer variable; got ${first.roots.length}`,
    );
  }
  const assembly = new Assembly(inner.variables);
  const roots = assembly.add(second, second.roots, assembly.add(first));
  const statements = statementsOf(second, (variable) => first.statements()[variable]);
  return describedFormula(assembly.finish(second.shape, roots, statements), () =>
    describeWhere(outer, outer.variables, sourceEntries(inner.source)),
  );
}

/**
 * One vector of the entries of all the formulas, matrices by rows. Equal parts are computed once. Text is read
 * with the `variables`, so one of them may be `e`, as for `compile`.
 */
export function concatenate(
  formulas: readonly FormulaInput<Source>[],
  options: JoinOptions = {},
): Formula<string[]> {
  requireArray("formulas", formulas);
  const variables = readVariables(options);
  const parts = Array.from(formulas, (input) => (isFormula(input) ? input : compile(input, { variables })));
  const programs = parts.map(programOf);
  const assembly = assemblyFor(
    programs.flatMap(({ graph }) => graph.variables),
    options,
  );
  const roots = programs.flatMap((program) => assembly.add(program));
  const statements = programs.flatMap((program) => program.statements());
  return describedFormula(assembly.finish([roots.length], roots, statements), () =>
    parts.flatMap(({ source }) => sourceEntries(source)),
  );
}

/** One entry of a vector, or with two indices of a matrix. It keeps all the variables. */
export function entry(input: FormulaInput<Source>, ...indices: number[]): Formula {
  const formula = toFormula(input);
  const program = programOf(formula);
  const { shape } = program;
  const isInside = indices.every((index, k) => Number.isInteger(index) && index >= 0 && index < shape[k]);
  if (indices.length !== shape.length || !isInside) {
    throw new InvalidArgumentError(
      `expected indices from 0 below [${shape.join(", ")}], got [${indices.join(", ")}]`,
    );
  }
  const position = indices.reduce((sum, index, k) => sum * shape[k] + index, 0);
  const assembly = new Assembly(formula.variables);
  const roots = assembly.add(program, [program.roots[position]]);
  const statements = [program.statements()[position]];
  return describedFormula(
    assembly.finish([], roots, statements),
    () => sourceEntries(formula.source)[position],
  );
}
