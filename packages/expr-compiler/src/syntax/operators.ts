// The operators, how tightly they bind, and what they become in the graph.

import { intervalConstant } from "../graph/constants.ts";
import { not } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { type BuiltIn, builtInOf, type Lowering } from "./built-in.ts";
import { compoundFunctions } from "./compound-functions.ts";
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

export interface Operator {
  readonly spelling: string;
  readonly level: number;
  readonly builtIn: BuiltIn;
  readonly isPrefix?: true;
  /** Comparisons that point the same way form a chain. */
  readonly direction?: "up" | "down";
  /** People disagree on whether it takes all of an implicit product after it, as in `1/2x`. */
  readonly splitsProducts?: true;
  /** Its right side must be an interval. */
  readonly takesSet?: true;
}

/** For a comparison, whose description holds either way round. */
function swapped(op: number): BuiltIn {
  return { ...builtInOf(op), lower: (graph, a, b) => apply(graph, op, b, a) };
}

const floorDivision: BuiltIn = {
  parameters: ["x", "y"],
  meaning: "floor(x / y)",
  samples: [[-2.75, 0.625]],
  domain: "y != 0",
  jumps: "rem(x, y) = 0",
  lower: (graph, a, b) => apply(graph, Op.Floor, apply(graph, Op.Div, a, b)),
};

const plusMinus: BuiltIn = {
  parameters: ["x", "r"],
  meaning: "an unknown number within r of x",
  samples: [[1.5, 0.375]],
  isUncertain: true,
  lower: (graph, centre, radius) =>
    apply(graph, Op.Add, centre, apply(graph, Op.Mul, radius, intervalConstant(graph, "[-1,1]"))),
};

const unchanged: BuiltIn = { parameters: ["x"], meaning: "x itself", samples: [[-1.5]], lower: (_, a) => a };

function membershipTest(meaning: string, lower: Lowering): BuiltIn {
  return { parameters: ["x", "s"], meaning, samples: [[0.375, 1.5]], isBoolean: true, jumps: "x = s", lower };
}

function listOperators(): Operator[] {
  const functions = compoundFunctions();
  const like = (name: string): BuiltIn => functions.find(({ names }) => names === name) as BuiltIn;
  const isIn = membershipTest("x lies in the interval s", membership);
  const isNotIn = membershipTest("x lies outside the interval s", (graph, x, set) =>
    not(graph, membership(graph, x, set)),
  );
  return [
    { spelling: "||", level: Level.Or, builtIn: like("or") },
    { spelling: "or", level: Level.Or, builtIn: like("or") },
    { spelling: "nor", level: Level.Or, builtIn: like("nor") },
    { spelling: "xor", level: Level.Xor, builtIn: like("xor") },
    { spelling: "xnor", level: Level.Xor, builtIn: like("xnor") },
    { spelling: "&&", level: Level.And, builtIn: like("and") },
    { spelling: "and", level: Level.And, builtIn: like("and") },
    { spelling: "nand", level: Level.And, builtIn: like("nand") },
    { spelling: "<", level: Level.Comparison, builtIn: builtInOf(Op.Less), direction: "up" },
    { spelling: "<=", level: Level.Comparison, builtIn: builtInOf(Op.LessEqual), direction: "up" },
    { spelling: ">", level: Level.Comparison, builtIn: swapped(Op.Less), direction: "down" },
    { spelling: ">=", level: Level.Comparison, builtIn: swapped(Op.LessEqual), direction: "down" },
    { spelling: "=", level: Level.Comparison, builtIn: builtInOf(Op.Equal) },
    { spelling: "!=", level: Level.Comparison, builtIn: builtInOf(Op.NotEqual) },
    { spelling: "in", level: Level.Comparison, builtIn: isIn, takesSet: true },
    { spelling: "not in", level: Level.Comparison, builtIn: isNotIn, takesSet: true },
    { spelling: "min", level: Level.Extremum, builtIn: builtInOf(Op.Min) },
    { spelling: "max", level: Level.Extremum, builtIn: builtInOf(Op.Max) },
    { spelling: "+", level: Level.Sum, builtIn: builtInOf(Op.Add) },
    { spelling: "-", level: Level.Sum, builtIn: builtInOf(Op.Sub) },
    { spelling: "±", level: Level.Sum, builtIn: plusMinus },
    { spelling: "*", level: Level.Product, builtIn: builtInOf(Op.Mul) },
    { spelling: "/", level: Level.Product, builtIn: builtInOf(Op.Div), splitsProducts: true },
    { spelling: "//", level: Level.Product, builtIn: floorDivision, splitsProducts: true },
    { spelling: "%", level: Level.Product, builtIn: builtInOf(Op.Rem), splitsProducts: true },
    { spelling: "mod", level: Level.Product, builtIn: builtInOf(Op.Mod), splitsProducts: true },
    { spelling: "^", level: Level.Power, builtIn: builtInOf(Op.Pow), splitsProducts: true },
    { spelling: "not", level: Level.Not, builtIn: like("not"), isPrefix: true },
    { spelling: "!", level: Level.Sign, builtIn: like("not"), isPrefix: true },
    { spelling: "~", level: Level.Sign, builtIn: like("not"), isPrefix: true },
    { spelling: "+", level: Level.Sign, builtIn: unchanged, isPrefix: true },
    { spelling: "-", level: Level.Sign, builtIn: builtInOf(Op.Neg), isPrefix: true },
    { spelling: "√", level: Level.Sign, builtIn: builtInOf(Op.Sqrt), isPrefix: true, splitsProducts: true },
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
