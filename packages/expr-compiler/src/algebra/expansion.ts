// Multiplies formulas out. Each part that is no polynomial becomes a symbol of its own, an atom.
//
// A node equals its polynomial wherever the node has a value. Whether it has one is for the caller to find out:
// 0·log(x) becomes 0.

import { programOf } from "../formula/compile.ts";
import { liveNodes, operandsOf } from "../graph/copy.ts";
import { type Graph, Leaf } from "../graph/graph.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { operate } from "../precise/exact-rules.ts";
import { type Exact, type Fraction, fractionOf, integerOf, sizeOf } from "../precise/rational.ts";
import type { Formula, Source } from "../types.ts";
import {
  addMultiple,
  constantOf,
  constantPolynomial,
  MINUS_ONE,
  multiplied,
  ONE,
  type Polynomial,
  polynomialKey,
  symbolPolynomial,
} from "./polynomial.ts";

/** The most terms that are read and written for all nodes together. It takes some tenths of a second. */
const MAX_WORK = 400_000;
/** A product stays an atom if it would have more terms, longer monomials or longer coefficients than these. */
const MAX_PRODUCT_TERMS = 4000;
const MAX_MONOMIAL_LENGTH = 60;
const MAX_COEFFICIENT_BITS = 2048;
const MAX_EXPONENT = 8;

/** An operation on nodes. A `Div` of one operand is its reciprocal. Without operands, it is just `node`. */
export interface Atom {
  readonly op: number;
  readonly operands: readonly number[];
  readonly node: number;
}

function isModest(polynomial: Polynomial): boolean {
  for (const [monomial, coefficient] of polynomial)
    if (monomial.length > MAX_MONOMIAL_LENGTH || sizeOf(coefficient) > MAX_COEFFICIENT_BITS) return false;
  return true;
}

/** Such as exp(0), where the enclosure is one double. */
function valueAtInteger(op: number, a: Fraction): Exact {
  const x = Number(integerOf(a));
  if (!Number.isSafeInteger(x)) return undefined;
  const m = doubleArithmetic();
  const { lo, hi } = OPERATIONS[op].range(m, m.of(x), m.of(x), m.of(x));
  return lo === hi ? fractionOf(lo) : undefined;
}

export class Expansion {
  /** Those of symbols from `graph.variables.length` on. The symbols before are the variables. */
  readonly atoms: Atom[] = [];
  protected readonly graph: Graph;
  protected readonly polynomials: Polynomial[] = [];
  private readonly symbols = new Map<string, number>();
  private uses = new Int32Array(0);
  private work = 0;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** With `inputs` in place of the variables that have one. Undefined if that is too much work. */
  expand(
    roots: readonly number[],
    inputs: readonly (Polynomial | undefined)[] = [],
  ): Polynomial[] | undefined {
    const { graph, polynomials } = this;
    const nodes = [...liveNodes(graph, roots).entries()].flatMap(([node, isLive]) => (isLive ? node : []));
    this.uses = new Int32Array(graph.size);
    for (const node of [...roots, ...nodes.flatMap((user) => operandsOf(graph, user))]) this.uses[node]++;
    for (const node of nodes) {
      if (++this.work > MAX_WORK) return undefined;
      polynomials[node] = graph.isVariable(node)
        ? (inputs[graph.index(node)] ?? symbolPolynomial(graph.index(node)))
        : (this.rewritten(node) ?? this.atom(graph.kind(node), this.plainOperands(node), node));
    }
    return roots.map((root) => polynomials[root]);
  }

  /** Whether to multiply two polynomials out, neither of which is a constant. */
  protected opens(first: Polynomial, second: Polynomial): boolean {
    return first.size * second.size <= MAX_PRODUCT_TERMS;
  }

  /** Undefined for a node that is to be an atom. */
  protected rewritten(node: number): Polynomial | undefined {
    const { graph, polynomials } = this;
    const op = graph.kind(node);
    if (op === Leaf.Constant) {
      const { text, lo, hi } = graph.constants;
      const index = graph.index(node);
      const value = fractionOf(lo[index] === hi[index] ? lo[index] : text[index]);
      return value && constantPolynomial(value);
    }
    if (op === Op.Call) return undefined;
    const operands = operandsOf(graph, node);
    const [a, b = a, c] = operands.map((operand) => polynomials[operand]);
    if (op === Op.Add || op === Op.Sub) return this.sum(operands[0], b, op === Op.Add ? ONE : MINUS_ONE);
    if (op === Op.Neg) return this.product(a, constantPolynomial(MINUS_ONE));
    if (op === Op.Mul || op === Op.Sqr) return this.product(a, b);
    const [x, y] = [constantOf(a), constantOf(b)];
    if (op === Op.Select) return x && new Map(x.numerator === 0n ? c : b);
    if (op === Op.Div) {
      const reciprocal = y && operate(op, ONE, y);
      return this.product(
        a,
        reciprocal ? constantPolynomial(reciprocal) : this.atom(op, [operands[1]], node),
      );
    }
    if (x && y && operands.length < 3) {
      const value = operate(op, x, y) ?? (operands.length === 1 ? valueAtInteger(op, x) : undefined);
      return value && constantPolynomial(value);
    }
    return op === Op.Pown ? this.power(a, graph.exactValue(operands[1])) : undefined;
  }

  /** The same operation on equal polynomials is the same atom. */
  protected atom(op: number, operands: readonly number[], node: number): Polynomial {
    const parts = operands.map((operand) => this.polynomials[operand]);
    for (const { size } of parts) this.work += size;
    const key = operands.length === 0 ? `${node}` : `${op} ${parts.map(polynomialKey).join(" ")}`;
    if (!this.symbols.has(key))
      this.symbols.set(key, this.graph.variables.length + this.atoms.push({ op, operands, node }) - 1);
    return symbolPolynomial(this.symbols.get(key) as number);
  }

  /** None for a call, whose function the key lacks, for a hull, each of which is an unknown of its own, and for a choice. */
  private plainOperands(node: number): number[] {
    const op = this.graph.kind(node);
    return op === Op.Call || op === Op.Hull || op === Op.Select ? [] : operandsOf(this.graph, node);
  }

  /** A long sum grows in place, where nothing else reads its beginning. */
  private sum(first: number, second: Polynomial, sign: Fraction): Polynomial {
    const start = this.polynomials[first];
    const isOwn = this.uses[first] === 1 && !this.graph.isVariable(first);
    this.work += second.size + (isOwn ? 0 : start.size);
    return addMultiple(isOwn ? (start as Map<string, Fraction>) : new Map(start), second, sign);
  }

  private product(first: Polynomial, second: Polynomial): Polynomial | undefined {
    if (!constantOf(first) && !constantOf(second) && !this.opens(first, second)) return undefined;
    this.work += first.size * second.size;
    const total = first.size < second.size ? multiplied(first, second) : multiplied(second, first);
    return isModest(total) ? total : undefined;
  }

  private power(base: Polynomial, exponent: number): Polynomial | undefined {
    let total = exponent > 0 && exponent <= MAX_EXPONENT ? constantPolynomial(ONE) : undefined;
    for (let k = 0; k < exponent && total; k++) total = this.product(total, base);
    return total;
  }
}

/**
 * The entries of a formula as polynomials, with `inputs` in place of the variables that have one. Symbol k is variable
 * k, and later symbols are atoms, which mean the same in all entries. Undefined if that is too much work.
 */
export function expandEntries(
  formula: Formula<Source>,
  inputs: readonly (Polynomial | undefined)[],
): Polynomial[] | undefined {
  const { graph, roots } = programOf(formula);
  return new Expansion(graph).expand(roots, inputs);
}
