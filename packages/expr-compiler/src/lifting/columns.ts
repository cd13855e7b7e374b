import { addTerm, sumOf, type Terms } from "../composition/weighted-terms.ts";
import { exactConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";

/** A variable that stands for an expression in earlier ones. Both are nodes. */
export interface Definition {
  readonly variable: number;
  readonly expression: number;
}

/** Adds variables to a graph, one for each expression that is asked for, and keeps them by kind. */
export class Columns {
  readonly definitions: Definition[] = [];
  /** Sums of variables and of the term `one` that are 0. */
  readonly sums: Terms[] = [];
  /** Three variables, of which the first is the product of the others. */
  readonly products: [number, number, number][] = [];
  readonly curves: (Definition & { readonly argument: number })[] = [];
  readonly surfaces: Definition[] = [];
  readonly one: number;
  private readonly graph: Graph;
  private readonly variables = new Map<number, number>();
  /** The nonlinear functions of one variable that may stand as terms. */
  private readonly univariates = new Map<number, { argument: number; isShared: boolean }>();

  constructor(graph: Graph) {
    this.graph = graph;
    this.one = exactConstant(graph, 1);
  }

  declareUnivariate(term: number, argument: number, isShared: boolean): void {
    this.univariates.set(term, { argument, isShared: isShared || this.univariates.has(term) });
  }

  /**
   * The same sum with only variables and `one` as terms. All the terms in one variable become one curve, which is
   * bounded far better than they are apart. If other sums have each of them too, it is better that they can cancel.
   */
  linearised(terms: Terms): Terms {
    const { graph, one } = this;
    const linear: Terms = new Map();
    const groups = new Map<number, [number, number][]>();
    for (const [term, weight] of terms) {
      if (graph.exactValue(weight) === 0) continue;
      const argument = this.univariates.get(term)?.argument;
      if (argument === undefined) linear.set(term, weight);
      else if (groups.get(argument)?.push([term, weight]) === undefined)
        groups.set(argument, [[term, weight]]);
    }
    const curves: Terms = new Map();
    for (const [argument, group] of groups) {
      const slope = linear.get(argument);
      const isApart = group.every(([term]) => this.univariates.get(term)?.isShared);
      if (isApart || (group.length === 1 && slope === undefined)) {
        for (const [term, weight] of group) addTerm(graph, curves, this.curve(term, argument), weight);
        continue;
      }
      if (slope !== undefined) group.push([argument, slope]);
      linear.delete(argument);
      addTerm(graph, curves, this.curve(sumOf(graph, group), argument), one);
    }
    for (const [variable, weight] of curves) addTerm(graph, linear, variable, weight);
    return linear;
  }

  /** For a sum that is `linearised`. */
  sum(terms: Terms): number {
    const expression = sumOf(this.graph, terms);
    if (this.graph.isVariable(expression)) return expression;
    return this.define(expression, (variable) =>
      this.sums.push(new Map(terms).set(variable, exactConstant(this.graph, -1))),
    );
  }

  /** The term for a product of variables, of which either may be `one`. */
  times(x: number, y: number): number {
    const expression = apply(this.graph, Op.Mul, x, y);
    if (x === this.one || y === this.one) return expression;
    if (x !== y) return this.define(expression, (variable) => this.products.push([variable, x, y]));
    this.declareUnivariate(expression, x, true);
    return expression;
  }

  hasSquare(x: number): boolean {
    return this.univariates.has(apply(this.graph, Op.Sqr, x));
  }

  quotient(x: number, y: number): number {
    const expression = apply(this.graph, Op.Div, x, y);
    if (x === y) return this.curve(expression, x);
    return this.define(expression, (variable) => this.products.push([x, variable, y]));
  }

  /** For any other function of the first variables. */
  surface(expression: number): number {
    return this.define(expression, (variable) => this.surfaces.push({ variable, expression }));
  }

  private curve(expression: number, argument: number): number {
    return this.define(expression, (variable) => this.curves.push({ variable, expression, argument }));
  }

  private define(expression: number, record: (variable: number) => void): number {
    let variable = this.variables.get(expression);
    if (variable === undefined) {
      // No name of a user's has a space.
      variable = this.graph.addVariable(`term ${this.definitions.length}`);
      this.variables.set(expression, variable);
      this.definitions.push({ variable, expression });
      record(variable);
    }
    return variable;
  }
}
