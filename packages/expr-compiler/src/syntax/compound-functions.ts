// The functions that become a few operations, and so need no rules of their own.

import { exactConstant, namedConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { and, not, or, select, xor } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { BuiltInFunction, Lowering } from "./built-in.ts";

type Unary = (graph: Graph, x: number) => number;

/** An operation with its first or its second operand fixed. */
const withFirst =
  (op: number, first: number): Unary =>
  (graph, x) =>
    apply(graph, op, exactConstant(graph, first), x);
const withSecond =
  (op: number, second: number): Unary =>
  (graph, x) =>
    apply(graph, op, x, exactConstant(graph, second));

const reciprocalOf =
  (op: number): Unary =>
  (graph, x) =>
    apply(graph, Op.Div, exactConstant(graph, 1), apply(graph, op, x));

/** The rounding away from zero, plus 1 where a negative x lies half-way. */
const roundHalfUp: Unary = (graph, x) => {
  const away = apply(graph, Op.Round, x);
  const isTie = withSecond(Op.Equal, 0.5)(graph, apply(graph, Op.Sub, x, away));
  return apply(graph, Op.Add, away, apply(graph, Op.Mul, isTie, withSecond(Op.Less, 0)(graph, away)));
};

/**
 * ⌈x/2 − ¼⌉ + ⌊x/2 + ¼⌋. Both parts rise with x, so the bounds on a range are sharp. In floating point, no
 * rounding carries either argument across the integer that decides it.
 */
const roundHalfEven: Unary = (graph, x) => {
  const step = (op: number, shift: number): number =>
    apply(graph, op, withSecond(Op.Add, shift)(graph, withSecond(Op.Div, 2)(graph, x)));
  return apply(graph, Op.Add, step(Op.Ceil, -0.25), step(Op.Floor, 0.25));
};

export const toRadians = (graph: Graph, x: number): number =>
  apply(graph, Op.Mul, apply(graph, Op.Div, x, exactConstant(graph, 180)), namedConstant(graph, "pi"));

const toDegrees = (graph: Graph, x: number): number =>
  apply(graph, Op.Mul, apply(graph, Op.Div, x, namedConstant(graph, "pi")), exactConstant(graph, 180));

const ofDegrees =
  (op: number): Unary =>
  (graph, x) =>
    apply(graph, op, toRadians(graph, x));
const inDegrees =
  (op: number): Unary =>
  (graph, x) =>
    toDegrees(graph, apply(graph, op, x));

/** By default its samples lie in (−1, 1). */
function unary(
  names: string,
  meaning: string,
  lower: Unary,
  more: Partial<BuiltInFunction> = {},
): BuiltInFunction {
  return { names, parameters: ["x"], meaning, samples: [[0.375], [-0.75]], lower, ...more };
}

function signTest(names: string, meaning: string, lower: Unary): BuiltInFunction {
  return unary(names, meaning, lower, { isBoolean: true, jumps: "x = 0" });
}

function connective(names: string, meaning: string, lower: Lowering, isVariadic?: true): BuiltInFunction {
  const samples = [[0.375, -1.5]];
  return {
    names,
    parameters: ["x", "y"],
    meaning,
    samples,
    isVariadic,
    isBoolean: true,
    jumps: "x = 0 or y = 0",
    lower,
  };
}

/** A function of the normal distribution with a given mean and deviation. A deviation up to 0 becomes a divisor of 0. */
function normal(names: string, first: string, meaning: string, lower: Lowering): BuiltInFunction {
  return {
    names,
    parameters: [first, "mu", "sigma"],
    meaning: `normal ${meaning}, with mean mu and deviation sigma`,
    samples: [[0.375, -1.5, 2]],
    domain: first === "p" ? "0 < p < 1 and sigma > 0" : "sigma > 0",
    lower: (graph, x, mean, deviation) => lower(graph, x, mean, withSecond(Op.Max, 0)(graph, deviation)),
  };
}

const standardised: Lowering = (graph, x, mean, deviation) =>
  apply(graph, Op.Div, apply(graph, Op.Sub, x, mean), deviation);

export function compoundFunctions(): BuiltInFunction[] {
  const [inUnit, atHalves] = [
    { domain: "abs(x) <= 1" },
    { jumps: "mod(x, 1) = 0.5", samples: [[1.375], [-0.75]] },
  ];
  const choices = [
    [0.375, 1.5, 2],
    [-0.75, 1.5, 2],
  ];
  return [
    unary("cbrt", "cube root", withSecond(Op.Root, 3)),
    unary("exp2", "2^x", withFirst(Op.Pow, 2)),
    unary("exp10", "10^x", withFirst(Op.Pow, 10)),
    {
      names: "log",
      parameters: ["x", "b"],
      meaning: "logarithm to base b",
      samples: [[0.375, 2.5]],
      domain: "x > 0 and b > 0 and b != 1",
      lower: (graph, x, base) => apply(graph, Op.Div, apply(graph, Op.Log, x), apply(graph, Op.Log, base)),
    },
    unary("sec", "1 / cos(x)", reciprocalOf(Op.Cos), { domain: "cos(x) != 0" }),
    unary("csc", "1 / sin(x)", reciprocalOf(Op.Sin), { domain: "sin(x) != 0" }),
    unary("acot arccot", "inverse cotangent, from 0 to π", withFirst(Op.Atan2, 1)),
    unary("lambertw", "the w ≥ -1 with w * exp(w) = x", withSecond(Op.LambertW, 0), {
      domain: "x >= -exp(-1)",
      samples: [[0], [-0.25]],
    }),
    unary("radians deg2rad", "degrees to radians", toRadians),
    unary("degrees rad2deg", "radians to degrees", toDegrees),
    unary("sind", "sine of an angle in degrees", ofDegrees(Op.Sin)),
    unary("cosd", "cosine of an angle in degrees", ofDegrees(Op.Cos)),
    unary("tand", "tangent of an angle in degrees", ofDegrees(Op.Tan), { domain: "mod(x, 180) != 90" }),
    unary("asind", "inverse sine, in degrees", inDegrees(Op.Asin), inUnit),
    unary("acosd", "inverse cosine, in degrees", inDegrees(Op.Acos), inUnit),
    unary("atand", "inverse tangent, in degrees", inDegrees(Op.Atan)),
    unary("Math.round", "the nearest integer; halves go up", roundHalfUp, atHalves),
    unary("np.round numpy.round", "the nearest integer; halves go to the even one", roundHalfEven, atHalves),
    {
      names: "clip",
      parameters: ["x", "a", "b"],
      meaning: "x, kept from a to b",
      samples: [
        [0.375, -1, 2],
        [-1.5, -1, 2],
        [3, -1, 2],
      ],
      lower: (graph, x, least, most) => apply(graph, Op.Min, apply(graph, Op.Max, x, least), most),
    },
    normal("normcdf", "x", "distribution function", (graph, ...args) =>
      apply(graph, Op.Normcdf, standardised(graph, ...args)),
    ),
    normal("normpdf", "x", "density", (graph, ...args) =>
      apply(graph, Op.Div, apply(graph, Op.Normpdf, standardised(graph, ...args)), args[2]),
    ),
    normal("norminv", "p", "quantile", (graph, p, mean, deviation) => {
      const offset = apply(
        graph,
        Op.Div,
        apply(graph, Op.Norminv, p),
        withFirst(Op.Div, 1)(graph, deviation),
      );
      return apply(graph, Op.Add, mean, offset);
    }),
    signTest("ispos", "x > 0", withFirst(Op.Less, 0)),
    signTest("isposq", "x ≥ 0", withFirst(Op.LessEqual, 0)),
    signTest("isneg", "x < 0", withSecond(Op.Less, 0)),
    signTest("isnegq", "x ≤ 0", withSecond(Op.LessEqual, 0)),
    signTest("isnull", "x = 0", withSecond(Op.Equal, 0)),
    signTest("not", "x does not hold", not),
    connective("and", "all hold", and, true),
    connective("or", "at least one holds", or, true),
    connective("xor", "just one holds", xor),
    connective("nand", "not both hold", (graph, a, b) => not(graph, and(graph, a, b))),
    connective("nor", "neither holds", (graph, a, b) => not(graph, or(graph, a, b))),
    connective("xnor", "both hold, or neither", (graph, a, b) => not(graph, xor(graph, a, b))),
    {
      names: "if where",
      parameters: ["c", "a", "b"],
      meaning: "a where c holds, else b",
      samples: choices,
      jumps: "c = 0",
      lower: select,
    },
    {
      names: "chi",
      parameters: ["x", "a", "b"],
      meaning: "a where x ≤ 0, else b",
      samples: choices,
      jumps: "x = 0",
      lower: (graph, x, a, b) => select(graph, withSecond(Op.LessEqual, 0)(graph, x), a, b),
    },
  ];
}
