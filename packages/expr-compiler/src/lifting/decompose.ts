import { spend } from "@tightbound/interval/internal";
import { addTerm, sumOf, type Terms, weightedTerms } from "../composition/weighted-terms.ts";
import { copyNode, operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { BasedGraph } from "./bases.ts";
import type { Columns } from "./columns.ts";

/** Shared sums are opened wherever they occur, which could take quadratic time. */
const MAX_TERMS = 500_000;
/** What a term takes in each pass, in operations. */
const TERM_COST = 500;

/** Writes formulas as sums of variables, old and new, and of functions of one variable. */
export class Decomposition {
  private readonly graph: Graph;
  private readonly bases: readonly number[];
  private readonly columns: Columns;
  /** The nodes that are needed as sums, with their terms. */
  private readonly opened = new Map<number, Terms>();
  /** By node: how many of those sums have it as a term. */
  private readonly uses: Int32Array;
  /** By node: 1 if it is needed as a function of its base, and then that function of the base's variable. */
  private readonly isUnivariate: Uint8Array;
  private readonly functions: Int32Array;
  /** What each term has become. */
  private readonly expansions = new Map<number, Terms>();
  private readonly factors = new Map<number, Terms>();

  constructor(graph: Graph, { bases }: BasedGraph, columns: Columns) {
    this.graph = graph;
    this.bases = bases;
    this.columns = columns;
    this.uses = new Int32Array(bases.length);
    this.isUnivariate = new Uint8Array(bases.length);
    this.functions = new Int32Array(bases.length);
  }

  /** Undefined if they are too long. */
  of(roots: readonly number[]): Terms[] | undefined {
    if (!this.survey(roots)) return undefined;
    for (let node = 0; node < this.bases.length; node++) {
      if (this.isUnivariate[node] === 1) this.functions[node] = this.asFunction(node);
      if (this.uses[node] > 0) this.expansions.set(node, this.expand(node));
    }
    return roots.map((root) => this.termsOf(root));
  }

  /** Goes from users to operands, and stops at a surface. So what it marks has a value wherever the roots have. */
  private survey(roots: readonly number[]): boolean {
    const { graph, bases, uses, isUnivariate } = this;
    const moves = (node: number): boolean => !graph.isFixed(node);
    const isSum = new Uint8Array(bases.length);
    for (const root of roots) isSum[root] = 1;
    let termCount = 0;
    for (let node = bases.length - 1; node >= 0 && termCount <= MAX_TERMS; node--) {
      if (isSum[node] === 1) {
        const terms = weightedTerms(graph, node, moves);
        this.opened.set(node, terms);
        termCount += terms.size;
        spend(TERM_COST * terms.size);
        for (const term of terms.keys()) if (moves(term)) uses[term]++;
      }
      if (uses[node] > 0 && bases[node] !== node) isUnivariate[node] = 1;
      const isProduct = uses[node] > 0 && (graph.kind(node) === Op.Mul || graph.kind(node) === Op.Div);
      if (isUnivariate[node] === 0 && !isProduct) continue;
      for (const operand of operandsOf(graph, node).filter(moves))
        (isUnivariate[node] === 1 && bases[operand] !== operand ? isUnivariate : isSum)[operand] = 1;
    }
    return termCount <= MAX_TERMS;
  }

  private asFunction(node: number): number {
    const { graph, bases } = this;
    if (graph.isVariable(bases[node])) return node;
    return copyNode(graph, node, graph, (operand) => {
      if (graph.isFixed(operand)) return operand;
      return bases[operand] === operand ? sumOf(graph, this.asFactor(operand)) : this.functions[operand];
    });
  }

  private expand(node: number): Terms {
    const { graph, columns } = this;
    const { one } = columns;
    const alone = (term: number): Terms => new Map([[term, one]]);
    if (graph.isVariable(node)) return alone(node);
    if (this.isUnivariate[node] === 1) {
      const [argument] = [...this.asFactor(this.bases[node]).keys()].filter((term) => term !== one);
      columns.declareUnivariate(this.functions[node], argument, this.uses[node] > 1);
      return alone(this.functions[node]);
    }
    const op = graph.kind(node);
    if (op !== Op.Mul && op !== Op.Div) return alone(columns.surface(node));
    const [first, second] = operandsOf(graph, node).map((operand) => this.asFactor(operand));
    if (op === Op.Div) return alone(columns.quotient(columns.sum(first), columns.sum(second)));
    // Multiplied out, x·(1 + 4y) and y·(1 + 4x) share their product, and its relaxation is the same.
    const terms: Terms = new Map();
    for (const [x, a] of first)
      for (const [y, b] of second) addTerm(graph, terms, columns.times(x, y), apply(graph, Op.Mul, a, b));
    return terms;
  }

  private termsOf(node: number): Terms {
    const { graph } = this;
    const terms: Terms = new Map();
    for (const [term, weight] of this.opened.get(node) as Terms) {
      spend(TERM_COST);
      for (const [part, factor] of this.expansions.get(term) ?? [[this.columns.one, term]])
        addTerm(graph, terms, part, apply(graph, Op.Mul, weight, factor));
    }
    return terms;
  }

  /** The node as a multiple of exactly one variable, perhaps plus a constant. */
  private asFactor(node: number): Terms {
    const { columns } = this;
    let factor = this.factors.get(node);
    if (factor === undefined) {
      factor = columns.linearised(this.termsOf(node));
      const variableCount = factor.size - (factor.has(columns.one) ? 1 : 0);
      if (variableCount !== 1) factor = new Map([[columns.sum(factor), columns.one]]);
      this.factors.set(node, factor);
    }
    return factor;
  }
}
