// An integrand as a product of one factor for each variable of integration, and a rest.

import { ENTIRE, type Interval, interval, isCommonInterval, mag, mul } from "@tightbound/interval";
import { Assembly } from "../formula/assembly.ts";
import { describedFormula, programOf } from "../formula/compile.ts";
import type { Program } from "../formula/program.ts";
import { exactConstant } from "../graph/constants.ts";
import { operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { type Steps, stepsOf } from "../limits/steps.ts";
import { Op } from "../operations/opcodes.ts";
import { writeTape } from "../tape/write.ts";
import type { Formula } from "../types.ts";
import { type CapSide, capBounds, expandCap, forOtherSteps } from "./caps.ts";
import { Surveyor } from "./survey.ts";

const MAX_SPLITS = 64;

/** Nodes whose product is the root wherever all are defined. They may be undefined where it is not, as √x·√y is. */
function factorsOf(graph: Graph, root: number, isMixed: (node: number) => boolean): number[] {
  let splits = 0;
  /** Those of a sum, also within a multiple or a quotient. */
  const terms = (node: number): number[] => {
    const [op, [a, b]] = [graph.kind(node), operandsOf(graph, node)];
    if (!isMixed(node) || splits++ > MAX_SPLITS) return [node];
    const opposite = (term: number): number => apply(graph, Op.Neg, term);
    if (op === Op.Neg) return terms(a).map(opposite);
    if (op === Op.Add || op === Op.Sub)
      return [...terms(a), ...(op === Op.Add ? terms(b) : terms(b).map(opposite))];
    if (op === Op.Mul && !isMixed(a)) return terms(b).map((term) => apply(graph, op, a, term));
    return op === Op.Mul || op === Op.Div ? terms(a).map((term) => apply(graph, op, term, b)) : [node];
  };
  const factors = (node: number): number[] => {
    const [op, [a, b]] = [graph.kind(node), operandsOf(graph, node)];
    if (!isMixed(node) || splits++ > MAX_SPLITS) return [node];
    if (op === Op.Neg) return [exactConstant(graph, -1), ...factors(a)];
    if (op === Op.Mul) return [...factors(a), ...factors(b)];
    if (op === Op.Div)
      return [
        ...factors(a),
        ...factors(b).map((factor) => apply(graph, op, exactConstant(graph, 1), factor)),
      ];
    if (op === Op.Exp) return terms(a).map((term) => apply(graph, op, term));
    const isPower = op === Op.Abs || op === Op.Sqrt || op === Op.Sqr || op === Op.Pown || op === Op.Pow;
    return isPower ? factors(a).map((factor) => apply(graph, op, factor, b ?? factor)) : [node];
  };
  return factors(root);
}

/**
 * Factors whose product is at least as large as that of the given ones, which are defined wherever they all are. With
 * m(a) = 1 + |a|, each of m(a·b), m(a ± b) is at most m(a)·m(b), and the logarithm of a product is a sum.
 */
function majorants(graph: Graph, factors: readonly number[], isMixed: (node: number) => boolean): number[] {
  let splits = 0;
  const partsOf = (node: number): number[] | undefined => {
    const [op, operands] = [graph.kind(node), operandsOf(graph, node)];
    if (!isMixed(node) || splits++ > MAX_SPLITS) return undefined;
    if (op === Op.Add || op === Op.Sub) return operands.flatMap((term) => factorsOf(graph, term, isMixed));
    const inner = op === Op.Log ? factorsOf(graph, operands[0], isMixed) : [];
    return inner.length > 1 ? inner.map((factor) => apply(graph, op, factor)) : undefined;
  };
  const above = (node: number): number[] =>
    partsOf(node)?.flatMap(above) ?? [
      apply(graph, Op.Add, exactConstant(graph, 1), apply(graph, Op.Abs, node)),
    ];
  return factors.flatMap((factor) => partsOf(factor)?.flatMap(above) ?? factor);
}

export class Factors {
  readonly #formula: Formula;
  /** Its roots are the factor of each axis, and then the rest. */
  readonly #program: Program;
  /** Bounds on the sizes of the same, with less left in the rest. */
  readonly #sizes: readonly Steps[];
  readonly #hasRest: boolean;

  /** Each factor depends on no axis but its own. A constant goes with the first. */
  constructor(formula: Formula, axes: readonly number[]) {
    const assembly = new Assembly(formula.variables);
    const { graph } = assembly;
    const [root] = assembly.add(programOf(formula));
    const masks: number[] = [];
    const maskOf = (node: number): number => {
      for (let k = masks.length; k <= node; k++) {
        const own = graph.isVariable(k) ? axes.indexOf(graph.index(k)) : -1;
        masks.push(
          operandsOf(graph, k).reduce((mask, operand) => mask | masks[operand], own < 0 ? 0 : 1 << own),
        );
      }
      return masks[node];
    };
    const isMixed = (node: number): boolean => (maskOf(node) & (maskOf(node) - 1)) !== 0;
    const one = exactConstant(graph, 1);
    const byAxis = (factors: readonly number[]): number[] => {
      const products = [...axes, -1].map(() => one);
      for (const factor of factors) {
        const owner = isMixed(factor) ? axes.length : 31 - Math.clz32(maskOf(factor) || 1);
        products[owner] = apply(graph, Op.Mul, products[owner], factor);
      }
      return products;
    };
    const factors = factorsOf(graph, root, isMixed);
    const products = byAxis(factors);
    this.#formula = formula;
    this.#hasRest = products[axes.length] !== one;
    this.#sizes = byAxis(majorants(graph, factors, isMixed)).map((product) =>
      stepsOf(writeTape(graph, [apply(graph, Op.Abs, product)])),
    );
    this.#program = assembly.finish([products.length], products);
  }

  /** If the axes are all the variables in order, and there is no rest: each factor as a formula in its variable alone. */
  formulas(): Formula[] | undefined {
    const { variables, source } = this.#formula;
    if (this.#hasRest) return undefined;
    return variables.map((name, axis) => {
      const assembly = new Assembly([name]);
      const roots = assembly.add(this.#program, [this.#program.roots[axis]]);
      return describedFormula(assembly.finish([], roots), () => source);
    });
  }

  /** For a corner with a side on each axis, as cos(x + y)/√(x·y) has at 0: the rest's size times the integrals of the others. */
  cornerBounds(box: readonly Interval[], sides: readonly CapSide[]): Interval {
    const rest = new Surveyor(this.#sizes[sides.length]).survey(box);
    if (rest.troubles !== 0 || !isCommonInterval(rest.range)) return ENTIRE;
    let size = mul(interval(-1, 1), rest.range.hi);
    for (const [k, side] of sides.entries()) {
      const bounds = capBounds(expandCap(this.#sizes[k], box, forOtherSteps(side)));
      if (bounds === "diverges" || !isCommonInterval(bounds)) return ENTIRE;
      size = mul(size, mag(bounds));
    }
    return size;
  }
}
