// Proves terms convex by the rules of composition. That needs no narrow box, as an enclosure of the Hessian does.
//
// A node is convex on a box if the points where it has a value form a convex set, and it is a convex function there.

import type { Interval } from "@tightbound/interval";
import { sumOf, weightedTerms } from "../composition/weighted-terms.ts";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import { operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula } from "../types.ts";
import { nodeRanges } from "./node-ranges.ts";

/** What is proved of a node. The bits combine, and a sum has those that all its terms have. */
const UNKNOWN = 0;
const CONVEX = 1;
const CONCAVE = 2;
const AFFINE = 3;

const MAX_NODES = 50_000;
const RISING_CONVEX: readonly number[] = [Op.Exp, Op.Expm1];
/** Each has a value on a half-line, which a concave argument keeps on a convex set. */
const RISING_CONCAVE: readonly number[] = [Op.Sqrt, Op.Log, Op.Log2, Op.Log10, Op.Log1p];
/** They fall up to 0, and rise from there. */
const EVEN_CONVEX: readonly number[] = [Op.Abs, Op.Sqr, Op.Cosh];

const mirrored = (shape: number): number => ((shape & CONVEX) << 1) | (shape >> 1);

class Shapes {
  readonly moves = (node: number): boolean => this.moving[node] === true;
  private readonly graph: Graph;
  private readonly rangeOf: (node: number) => Interval;
  private readonly moving: boolean[] = [];
  private readonly shapes: number[] = [];

  constructor(graph: Graph, box: Float64Array, unknownCount: number) {
    this.graph = graph;
    this.rangeOf = nodeRanges(graph, box);
    for (let node = 0, { size } = graph; node < size; node++) {
      const isUnknown = graph.isVariable(node) && graph.index(node) < unknownCount;
      this.moving.push(isUnknown || operandsOf(graph, node).some(this.moves));
      this.shapes.push(isUnknown || !this.moves(node) ? AFFINE : this.shapeOf(node));
    }
  }

  /** Of weight·term, where the weight does not move. */
  weighted(term: number, weight: number, shape = this.shapes[term]): number {
    const { lo, hi } = this.rangeOf(weight);
    return shape === AFFINE || lo >= 0 ? shape : hi <= 0 ? mirrored(shape) : UNKNOWN;
  }

  isSquare(node: number): boolean {
    return this.graph.kind(node) === Op.Sqr && this.shapes[this.graph.operand(node, 0)] === AFFINE;
  }

  private shapeOf(node: number): number {
    const { graph, shapes } = this;
    const op = graph.kind(node);
    const [a, b = a] = operandsOf(graph, node);
    if (op === Op.Add) return shapes[a] & shapes[b];
    if (op === Op.Sub) return shapes[a] & mirrored(shapes[b]);
    if (op === Op.Neg) return mirrored(shapes[a]);
    if (op === Op.Max || op === Op.Min) return shapes[a] & shapes[b] & (op === Op.Max ? CONVEX : CONCAVE);
    if ((op === Op.Mul || op === Op.Div) && !this.moves(b)) return this.weighted(a, b);
    if (op === Op.Mul)
      return this.moves(a) ? this.ofEntropy(a, b) || this.ofEntropy(b, a) : this.weighted(b, a);
    if (op === Op.Div) return this.ofQuotient(a, b);
    if (op === Op.Pow || op === Op.Pown) return this.ofPower(a, b);
    if (op === Op.Hypot) return this.ofEven(a) & this.ofEven(b);
    if (EVEN_CONVEX.includes(op)) return this.ofEven(a);
    if (RISING_CONVEX.includes(op)) return shapes[a] & CONVEX;
    if (op === Op.Sqrt && this.isSumOf(a, (term) => this.isSquare(term))) return CONVEX;
    const isExponential = (term: number): boolean => graph.kind(term) === Op.Exp && shapes[term] === CONVEX;
    if (op === Op.Log && this.isSumOf(a, isExponential)) return CONVEX;
    return RISING_CONCAVE.includes(op) ? shapes[a] & CONCAVE : UNKNOWN;
  }

  /** Of a convex function that rises with the size of this argument. */
  private ofEven(argument: number): number {
    const { lo, hi } = this.rangeOf(argument);
    const shape = this.shapes[argument];
    return shape === AFFINE || (shape === CONVEX && lo >= 0) || (shape === CONCAVE && hi <= 0)
      ? CONVEX
      : UNKNOWN;
  }

  private isPositiveConcave(node: number): boolean {
    return (this.shapes[node] & CONCAVE) !== 0 && this.rangeOf(node).lo >= 0;
  }

  private ofPower(base: number, exponent: number): number {
    if (this.moves(exponent))
      return !this.moves(base) && this.rangeOf(base).lo > 0 && this.shapes[exponent] === AFFINE
        ? CONVEX
        : UNKNOWN;
    const { lo, hi } = this.rangeOf(exponent);
    if (lo === hi && lo > 0 && lo % 2 === 0) return this.ofEven(base);
    if (!(this.rangeOf(base).lo >= 0)) return UNKNOWN;
    if (lo >= 1) return this.shapes[base] & CONVEX;
    if (hi < 0) return this.isPositiveConcave(base) ? CONVEX : UNKNOWN;
    return lo > 0 && hi <= 1 ? this.shapes[base] & CONCAVE : UNKNOWN;
  }

  /** 1/v and u²/v are convex, and fall with v > 0. */
  private ofQuotient(numerator: number, denominator: number): number {
    if (!this.isPositiveConcave(denominator)) return UNKNOWN;
    if (!this.moves(numerator)) return this.weighted(denominator, numerator, CONVEX);
    return this.isSumOf(numerator, (term) => this.isSquare(term)) ? CONVEX : UNKNOWN;
  }

  /** For affine u, the terms u·log(c·u) and u·log(c·u/v) are convex, and the second falls with v > 0. */
  private ofEntropy(factor: number, sum: number): number {
    const { graph } = this;
    if (this.shapes[factor] !== AFFINE) return UNKNOWN;
    const [u, multiple] = this.asMultiple(factor);
    let shape = AFFINE;
    for (const [term, weight] of weightedTerms(graph, sum, this.moves)) {
      if (!this.moves(term)) continue;
      if (graph.kind(term) !== Op.Log && graph.kind(term) !== Op.Log2) return UNKNOWN;
      let argument = graph.operand(term, 0);
      if (graph.kind(argument) === Op.Div && this.isPositiveConcave(graph.operand(argument, 1)))
        argument = graph.operand(argument, 0);
      const [core, scale] = this.asMultiple(argument);
      if (core !== u || (scale !== undefined && !(this.rangeOf(scale).lo > 0))) return UNKNOWN;
      shape &= this.weighted(term, weight, CONVEX);
    }
    return multiple === undefined ? shape : this.weighted(u, multiple, shape);
  }

  private asMultiple(node: number): [term: number, weight?: number] {
    const terms = [...weightedTerms(this.graph, node, this.moves)];
    return terms.length === 1 ? terms[0] : [node];
  }

  /** Whether it is a sum of such terms and of constants, in which nothing is negative. */
  private isSumOf(node: number, isOfKind: (term: number) => boolean): boolean {
    return [...weightedTerms(this.graph, node, this.moves)].every(
      ([term, weight]) =>
        this.rangeOf(weight).lo >= 0 && (this.moves(term) ? isOfKind(term) : this.rangeOf(term).lo >= 0),
    );
  }
}

/**
 * Two entries for each entry g of the formula: what is left of g, and of −g, without terms that are convex in the first
 * `unknownCount` variables on the box. Squares stay, since their Hessians are exact and may outweigh other terms'.
 * Undefined if the formula is too long, or no term but an affine one has gone.
 */
export function withoutConvexTerms(
  formula: Formula<string[]>,
  box: Float64Array,
  unknownCount: number,
): Formula<string[]> | undefined {
  const assembly = new Assembly(formula.variables);
  const { graph } = assembly;
  const roots = assembly.add(programOf(formula));
  if (graph.size > MAX_NODES) return undefined;
  const shapes = new Shapes(graph, box, unknownCount);
  let hasGained = false;
  const rests = roots.flatMap((root) => {
    const terms = [...weightedTerms(graph, root, shapes.moves)];
    const [own, opposite] = [CONVEX, CONCAVE].map((wanted) => {
      const kept = terms.filter(([term, weight]) => {
        const shape = shapes.isSquare(term) ? UNKNOWN : shapes.weighted(term, weight);
        hasGained ||= shape === wanted;
        return (shape & wanted) === 0;
      });
      return sumOf(graph, kept);
    });
    return [own, apply(graph, Op.Neg, opposite)];
  });
  if (!hasGained) return undefined;
  return describedFormula(assembly.finish([rests.length], rests), () => rests.map((_, k) => `rest ${k + 1}`));
}
