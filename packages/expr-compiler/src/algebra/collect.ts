// Collects like terms, which intervals would take as independent. Models of mixtures, for one, have many logarithms of
// quotients, whose parts mostly cancel.

import type { Interval } from "@tightbound/interval";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { exactConstant, numberConstant } from "../graph/constants.ts";
import { operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { decimalOf, decimalText, type Fraction } from "../precise/rational.ts";
import type { Formula } from "../types.ts";
import { Expansion } from "./expansion.ts";
import { nodeRanges } from "./node-ranges.ts";
import { addMultiple, MINUS_ONE, ONE, type Polynomial, symbolsOf } from "./polynomial.ts";

/** Grouping takes time by the square of the terms. */
const MAX_TERMS = 1000;
/** How deep in the argument of a logarithm its factors are looked for. */
const MAX_DEPTH = 6;

interface Term {
  readonly symbols: readonly number[];
  readonly coefficient: Fraction;
}

class Collection extends Expansion {
  private readonly rangeOf: (node: number) => Interval;

  constructor(graph: Graph, box: Float64Array) {
    super(graph);
    this.rangeOf = nodeRanges(graph, box);
  }

  /** The node of a sum. A factor that several terms share is taken out, an atom before a variable. */
  sumOf(terms: readonly Term[]): number {
    const { graph } = this;
    let total = exactConstant(graph, 0);
    let rest = terms;
    for (let factor = this.commonest(rest); factor !== undefined; factor = this.commonest(rest)) {
      const shared = factor;
      const isMultiple = ({ symbols }: Term): boolean =>
        symbols.filter((each) => each === shared).length === 1;
      const cofactors = rest.filter(isMultiple).map(({ symbols, coefficient }) => ({
        symbols: symbols.filter((each) => each !== shared),
        coefficient,
      }));
      total = apply(graph, Op.Add, total, this.timesPower(this.sumOf(cofactors), shared, 1));
      rest = rest.filter((term) => !isMultiple(term));
    }
    for (const { symbols, coefficient } of rest) {
      let product = this.constant(coefficient);
      for (const symbol of new Set(symbols))
        product = this.timesPower(product, symbol, symbols.filter((each) => each === symbol).length);
      total = apply(graph, Op.Add, total, product);
    }
    return total;
  }

  /** Two sums are better enclosed as the factors that they are. */
  protected override opens(first: Polynomial, second: Polynomial): boolean {
    return first.size === 1 || second.size === 1;
  }

  protected override rewritten(node: number): Polynomial | undefined {
    const { graph } = this;
    return (
      super.rewritten(node) ??
      (graph.kind(node) === Op.Log ? this.logarithm(graph.operand(node, 0), node) : undefined)
    );
  }

  /** log(a·b) = log a + log b, and log(a/b) = log a − log b, where a and b are positive. */
  private logarithm(argument: number, node: number, depth = MAX_DEPTH): Polynomial {
    const op = this.graph.kind(argument);
    const parts = (op === Op.Mul || op === Op.Div) && depth > 0 ? operandsOf(this.graph, argument) : [];
    if (parts.length === 0 || parts.some((part) => !(this.rangeOf(part).lo > 0)))
      return this.atom(Op.Log, [argument], node);
    const [first, second] = parts.map((part) => this.logarithm(part, node, depth - 1));
    return addMultiple(new Map(first), second, op === Op.Mul ? ONE : MINUS_ONE);
  }

  private commonest(terms: readonly Term[]): number | undefined {
    const counts = new Map<number, number>();
    for (const { symbols } of terms)
      for (const symbol of symbols)
        if (symbols.indexOf(symbol) === symbols.lastIndexOf(symbol))
          counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    const rank = ([symbol, count]: [number, number]): number =>
      count + (symbol < this.graph.variables.length ? 0 : MAX_TERMS);
    return [...counts].filter(([, count]) => count > 1).sort((a, b) => rank(b) - rank(a))[0]?.[0];
  }

  private constant(value: Fraction): number {
    const { graph } = this;
    const decimal = decimalOf(value);
    if (decimal) return numberConstant(graph, decimalText(decimal));
    return apply(
      graph,
      Op.Div,
      numberConstant(graph, `${value.numerator}`),
      numberConstant(graph, `${value.denominator}`),
    );
  }

  private timesPower(factor: number, symbol: number, exponent: number): number {
    const { graph } = this;
    const power = (base: number): number => apply(graph, Op.Pow, base, exactConstant(graph, exponent));
    if (symbol < graph.variables.length)
      return apply(graph, Op.Mul, factor, power(graph.variableNodes[symbol]));
    const { op, operands, node } = this.atoms[symbol - graph.variables.length];
    if (op === Op.Div && operands.length === 1) return apply(graph, op, factor, power(operands[0]));
    return apply(graph, Op.Mul, factor, power(op === Op.Log ? apply(graph, op, operands[0]) : node));
  }
}

/**
 * A formula that equals the given one wherever that has a value in the box, with its like terms collected.
 * Undefined if it is too long. Whether its enclosures are better is for the caller to find out.
 */
export function collectTerms(formula: Formula, box: Float64Array): Formula | undefined {
  const assembly = new Assembly(formula.variables);
  const roots = assembly.add(programOf(formula));
  const collection = new Collection(assembly.graph, box);
  const [polynomial] = collection.expand(roots) ?? [];
  if (polynomial === undefined || polynomial.size > MAX_TERMS) return undefined;
  const terms = Array.from(polynomial, ([monomial, coefficient]) => ({
    symbols: symbolsOf(monomial),
    coefficient,
  }));
  return describedFormula(assembly.finish([], [collection.sumOf(terms)]), () => formula.source);
}
