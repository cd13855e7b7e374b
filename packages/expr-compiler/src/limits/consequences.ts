// Polynomial equations that follow from others, by Buchberger's algorithm in exact fractions.
//
// The leading terms of a system may all vanish in a direction in which it has no solution, and then they cannot bound
// the solutions. Those of its Gröbner basis do not, if the solutions are finitely many. Every polynomial here is a
// combination of the equations, so the work may stop anywhere.

import { ENTIRE } from "@tightbound/interval";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { exactConstant, numberConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula } from "../types.ts";
import {
  type Form,
  multiplied,
  negated,
  type Product,
  productOf,
  ratio,
  reciprocalOf,
  sumOf,
} from "./exact-form.ts";
import { constantIn, Expander } from "./expander.ts";
import { MAX_INSTRUCTIONS, variableKey, variablesOn } from "./limits.ts";
import { stepsOf } from "./steps.ts";

const MAX_REDUCTIONS = 1500;
const MAX_POLYNOMIALS = 40;

function degreeOf({ powers }: Product): number {
  return powers.reduce((sum, [, exponent]) => sum + exponent, 0);
}

function over(a: Product, b: Product): Product {
  return productOf(a, reciprocalOf(b));
}

function isPolynomial({ powers }: Product): boolean {
  return powers.every(([, exponent]) => exponent > 0);
}

/** The greatest term first, in the graded reverse lexicographic order. */
function sorted(form: Form): Form {
  return form.toSorted((a, b) => degreeOf(b) - degreeOf(a) || (over(a, b).powers.at(-1)?.[1] ?? 0));
}

function leastCommonMultiple(a: Product, b: Product): Product {
  return productOf(b, {
    factor: ratio(1n),
    powers: over(a, b).powers.filter(([, exponent]) => exponent > 0),
  });
}

/** f less the multiple of g whose leading term is `term`. */
function without(f: Form, term: Product, g: Form): Form | undefined {
  const multiple = multiplied([over(term, g[0])], g);
  const difference = multiple && sumOf([...f, ...negated(multiple)]);
  return difference && sorted(difference);
}

class Basis {
  readonly polynomials: Form[] = [];
  readonly #pairs: [multiple: Product, f: Form, g: Form][] = [];
  #reductions = 0;

  /** Adds what is left of a polynomial after division by the others. */
  add(polynomial: Form | undefined): void {
    let rest = polynomial && sorted(polynomial);
    for (let at = 0; rest !== undefined && at < rest.length && this.#reductions < MAX_REDUCTIONS; ) {
      const term = rest[at];
      const divisor = this.polynomials.find(([leading]) => isPolynomial(over(term, leading)));
      if (divisor === undefined) at++;
      else {
        rest = without(rest, term, divisor);
        this.#reductions++;
      }
    }
    const monic = rest?.length ? multiplied(rest, [reciprocalOf({ ...rest[0], powers: [] })]) : undefined;
    if (monic === undefined) return;
    for (const other of this.polynomials) {
      const multiple = leastCommonMultiple(monic[0], other[0]);
      // Leading terms with no common factor give nothing new.
      if (degreeOf(multiple) < degreeOf(monic[0]) + degreeOf(other[0]))
        this.#pairs.push([multiple, monic, other]);
    }
    this.polynomials.push(monic);
  }

  complete(): void {
    const pairs = this.#pairs;
    while (
      pairs.length > 0 &&
      this.#reductions++ < MAX_REDUCTIONS &&
      this.polynomials.length < MAX_POLYNOMIALS
    ) {
      pairs.sort(([a], [b]) => degreeOf(b) - degreeOf(a));
      const [multiple, f, g] = pairs.pop() as [Product, Form, Form];
      const raised = multiplied([over(multiple, f[0])], f);
      this.add(raised && without(raised, multiple, g));
    }
  }
}

function nodeOf(graph: Graph, polynomial: Form, variables: ReadonlyMap<string, number>): number {
  let sum = exactConstant(graph, 0);
  for (const { factor, powers } of polynomial) {
    const [numerator, denominator] = [factor.numerator, factor.denominator].map((whole) =>
      numberConstant(graph, String(whole)),
    );
    let term = apply(graph, Op.Div, numerator, denominator);
    for (const [{ key }, exponent] of powers)
      term = apply(
        graph,
        Op.Mul,
        term,
        apply(graph, Op.Pow, variables.get(key) as number, exactConstant(graph, exponent)),
      );
    sum = apply(graph, Op.Add, sum, term);
  }
  return sum;
}

/** Polynomials that are 0 wherever the entries `rows` of a vector all are. It takes two entries that are polynomials. */
export function consequencesOf(
  formula: Formula<readonly string[]>,
  rows: readonly number[],
): Formula<readonly string[]> | undefined {
  const { tape } = programOf(formula);
  if (tape.instructionCount > MAX_INSTRUCTIONS || tape.functions.length > 0) return undefined;
  const assembly = new Assembly(formula.variables);
  const variables = new Map(assembly.graph.variableNodes.map((node, axis) => [variableKey(axis), node]));
  const program = stepsOf(tape);
  const values = new Expander().run(program, variablesOn(formula.variables.map(() => ENTIRE)));
  const isPlain = (term: Product): boolean =>
    isPolynomial(term) && term.powers.every(([{ key }]) => variables.has(key));
  const equations = rows
    .map((row) => constantIn(values[program.outputs[row]])?.form)
    .filter((form) => form?.every(isPlain));
  if (equations.length < 2) return undefined;
  const basis = new Basis();
  for (const equation of equations) basis.add(equation);
  basis.complete();
  const roots = basis.polynomials.map((polynomial) => nodeOf(assembly.graph, polynomial, variables));
  return roots.length === 0
    ? undefined
    : describedFormula(assembly.finish([roots.length], roots), () => formula.source);
}
