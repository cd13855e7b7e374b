// The operators, how tightly they bind, and what they become in the graph.

import { intervalConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { and, not, or, xor } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { membership } from "./membership.ts";

/** From loose to tight. The postfix `!` and superscripts are tighter still. */
export const Level = {
  Choice: 1,
  Or: 2,
  Xor: 3,
  And: 4,
  Not: 5,
  Comparison: 6,
  Extremum: 7,
  Sum: 8,
  Product: 9,
  Sign: 10,
  Power: 11,
} as const;

/** Builds the node. A prefix operator gets its one operand twice. */
export type Lowering = (graph: Graph, a: number, b: number) => number;

export interface Operator {
  readonly spelling: string;
  readonly level: number;
  readonly lower: Lowering;
  readonly isPrefix?: true;
  /** Comparisons that point the same way form a chain. */
  readonly direction?: "up" | "down";
  /** People disagree on whether it takes all of an implicit product after it, as in `1/2x`. */
  readonly splitsProducts?: true;
  /** Its right side must be an interval. */
  readonly takesSet?: true;
}

export function direct(op: number): Lowering {
  return (graph, a, b) => apply(graph, op, a, b);
}

export function swapped(op: number): Lowering {
  return (graph, a, b) => apply(graph, op, b, a);
}

function negated(lower: Lowering): Lowering {
  return (graph, a, b) => not(graph, lower(graph, a, b));
}

const floorDivide: Lowering = (graph, a, b) => apply(graph, Op.Floor, apply(graph, Op.Div, a, b));

const plusMinus: Lowering = (graph, centre, radius) =>
  apply(graph, Op.Add, centre, apply(graph, Op.Mul, radius, intervalConstant(graph, "[-1,1]")));

function listOperators(): Operator[] {
  return [
    { spelling: "||", level: Level.Or, lower: or },
    { spelling: "or", level: Level.Or, lower: or },
    { spelling: "nor", level: Level.Or, lower: negated(or) },
    { spelling: "xor", level: Level.Xor, lower: xor },
    { spelling: "xnor", level: Level.Xor, lower: negated(xor) },
    { spelling: "&&", level: Level.And, lower: and },
    { spelling: "and", level: Level.And, lower: and },
    { spelling: "nand", level: Level.And, lower: negated(and) },
    { spelling: "<", level: Level.Comparison, lower: direct(Op.Less), direction: "up" },
    { spelling: "<=", level: Level.Comparison, lower: direct(Op.LessEqual), direction: "up" },
    { spelling: ">", level: Level.Comparison, lower: swapped(Op.Less), direction: "down" },
    { spelling: ">=", level: Level.Comparison, lower: swapped(Op.LessEqual), direction: "down" },
    { spelling: "=", level: Level.Comparison, lower: direct(Op.Equal) },
    { spelling: "!=", level: Level.Comparison, lower: direct(Op.NotEqual) },
    { spelling: "in", level: Level.Comparison, lower: membership, takesSet: true },
    { spelling: "not in", level: Level.Comparison, lower: negated(membership), takesSet: true },
    { spelling: "min", level: Level.Extremum, lower: direct(Op.Min) },
    { spelling: "max", level: Level.Extremum, lower: direct(Op.Max) },
    { spelling: "+", level: Level.Sum, lower: direct(Op.Add) },
    { spelling: "-", level: Level.Sum, lower: direct(Op.Sub) },
    { spelling: "±", level: Level.Sum, lower: plusMinus },
    { spelling: "*", level: Level.Product, lower: direct(Op.Mul) },
    { spelling: "/", level: Level.Product, lower: direct(Op.Div), splitsProducts: true },
    { spelling: "//", level: Level.Product, lower: floorDivide, splitsProducts: true },
    { spelling: "%", level: Level.Product, lower: direct(Op.Rem), splitsProducts: true },
    { spelling: "mod", level: Level.Product, lower: direct(Op.Mod), splitsProducts: true },
    { spelling: "^", level: Level.Power, lower: direct(Op.Pow), splitsProducts: true },
    { spelling: "not", level: Level.Not, lower: not, isPrefix: true },
    { spelling: "!", level: Level.Sign, lower: not, isPrefix: true },
    { spelling: "~", level: Level.Sign, lower: not, isPrefix: true },
    { spelling: "+", level: Level.Sign, lower: (_, a) => a, isPrefix: true },
    { spelling: "-", level: Level.Sign, lower: direct(Op.Neg), isPrefix: true },
    { spelling: "√", level: Level.Sign, lower: direct(Op.Sqrt), isPrefix: true, splitsProducts: true },
  ];
}

export interface Operators {
  readonly all: readonly Operator[];
  /** Indices into `all`, by spelling in lower case. */
  readonly infix: ReadonlyMap<string, number>;
  readonly prefix: ReadonlyMap<string, number>;
}

let table: Operators | undefined;

export function operators(): Operators {
  if (table === undefined) {
    const [all, infix, prefix] = [listOperators(), new Map<string, number>(), new Map<string, number>()];
    for (const [index, { spelling, isPrefix }] of all.entries())
      (isPrefix ? prefix : infix).set(spelling, index);
    table = { all, infix, prefix };
  }
  return table;
}
