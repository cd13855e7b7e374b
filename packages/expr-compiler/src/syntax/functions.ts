// The built-in functions, and what they become in the graph.

import { exactConstant, namedConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { not, select } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { direct, type Lowering, operators, swapped } from "./operators.ts";

/** A function that a formula can call, with from `least` to `most` arguments. */
export interface Callable {
  readonly least: number;
  readonly most: number;
  readonly lower: (graph: Graph, args: readonly number[]) => number;
}

function unary(lower: Lowering): Callable {
  return { least: 1, most: 1, lower: (graph, [a]) => lower(graph, a, a) };
}

/** With more than two arguments it works from the left. */
function binary(lower: Lowering, most = 2): Callable {
  return { least: 2, most, lower: (graph, args) => args.reduce((a, b) => lower(graph, a, b)) };
}

function ternary(lower: (graph: Graph, a: number, b: number, c: number) => number): Callable {
  return { least: 3, most: 3, lower: (graph, [a, b, c]) => lower(graph, a, b, c) };
}

/** A function of two arguments with the second fixed. */
function withSecond(lower: Lowering, second: number): Callable {
  return unary((graph, a) => lower(graph, a, exactConstant(graph, second)));
}

function infix(spelling: string): Lowering {
  const { all, infix: indices } = operators();
  return all[indices.get(spelling) as number].lower;
}

const logarithm: Callable["lower"] = (graph, args) => {
  const [x, base] = args.map((node) => apply(graph, Op.Log, node));
  return args.length === 1 ? x : apply(graph, Op.Div, x, base);
};

const chi = (graph: Graph, x: number, a: number, b: number): number =>
  select(graph, apply(graph, Op.LessEqual, x, exactConstant(graph, 0)), a, b);

/** The rounding of x, less `back` where x lies half-way. */
function roundTies(graph: Graph, x: number, back: (away: number) => number): number {
  const away = apply(graph, Op.Round, x);
  const distance = apply(graph, Op.Abs, apply(graph, Op.Sub, away, x));
  const isTie = apply(graph, Op.Equal, distance, exactConstant(graph, 0.5));
  return apply(graph, Op.Sub, away, apply(graph, Op.Mul, isTie, back(away)));
}

const roundHalfUp: Lowering = (graph, x) =>
  roundTies(graph, x, (away) => apply(graph, Op.Min, apply(graph, Op.Sign, away), exactConstant(graph, 0)));

const roundHalfEven: Lowering = (graph, x) =>
  roundTies(graph, x, (away) => apply(graph, Op.Rem, away, exactConstant(graph, 2)));

const toRadians = (graph: Graph, x: number): number =>
  apply(graph, Op.Mul, apply(graph, Op.Div, x, exactConstant(graph, 180)), namedConstant(graph, "pi"));

const toDegrees = (graph: Graph, x: number): number =>
  apply(graph, Op.Mul, apply(graph, Op.Div, x, namedConstant(graph, "pi")), exactConstant(graph, 180));

const clip = (graph: Graph, x: number, least: number, most: number): number =>
  apply(graph, Op.Min, apply(graph, Op.Max, x, least), most);

/** Each key lists the names of one function. */
function listFunctions(): Record<string, Callable> {
  const of = (op: number): Callable => unary(direct(op));
  const ofDegrees = (op: number): Callable => unary((graph, x) => apply(graph, op, toRadians(graph, x)));
  const inDegrees = (op: number): Callable => unary((graph, x) => toDegrees(graph, apply(graph, op, x)));
  return {
    sin: of(Op.Sin),
    cos: of(Op.Cos),
    tan: of(Op.Tan),
    cot: of(Op.Cot),
    sqrt: of(Op.Sqrt),
    "sqr square": of(Op.Sqr),
    cbrt: withSecond(direct(Op.Root), 3),
    "root nthroot": binary(direct(Op.Root)),
    "pow power": binary(direct(Op.Pow)),
    hypot: binary(direct(Op.Hypot), Infinity),
    exp: of(Op.Exp),
    exp2: withSecond(swapped(Op.Pow), 2),
    exp10: withSecond(swapped(Op.Pow), 10),
    expm1: of(Op.Expm1),
    log: { least: 1, most: 2, lower: logarithm },
    ln: of(Op.Log),
    log2: of(Op.Log2),
    "log10 lg": of(Op.Log10),
    log1p: of(Op.Log1p),
    "sig sigmoid": of(Op.Sigmoid),
    sec: unary((graph, x) => apply(graph, Op.Div, exactConstant(graph, 1), apply(graph, Op.Cos, x))),
    csc: unary((graph, x) => apply(graph, Op.Div, exactConstant(graph, 1), apply(graph, Op.Sin, x))),
    "asin arcsin": of(Op.Asin),
    "acos arccos": of(Op.Acos),
    "atan arctan": of(Op.Atan),
    "acot arccot": withSecond(swapped(Op.Atan2), 1),
    "atan2 arctan2": binary(direct(Op.Atan2)),
    "radians deg2rad": unary(toRadians),
    "degrees rad2deg": unary(toDegrees),
    sind: ofDegrees(Op.Sin),
    cosd: ofDegrees(Op.Cos),
    tand: ofDegrees(Op.Tan),
    asind: inDegrees(Op.Asin),
    acosd: inDegrees(Op.Acos),
    atand: inDegrees(Op.Atan),
    sinh: of(Op.Sinh),
    cosh: of(Op.Cosh),
    tanh: of(Op.Tanh),
    coth: of(Op.Coth),
    "asinh arsinh arcsinh": of(Op.Asinh),
    "acosh arcosh arccosh": of(Op.Acosh),
    "atanh artanh arctanh": of(Op.Atanh),
    "acoth arcoth arccoth": of(Op.Acoth),
    "abs fabs absolute": of(Op.Abs),
    "sign sgn": of(Op.Sign),
    floor: of(Op.Floor),
    ceil: of(Op.Ceil),
    "trunc fix int": of(Op.Trunc),
    round: of(Op.Round),
    "Math.round": unary(roundHalfUp),
    "np.round numpy.round": unary(roundHalfEven),
    "fac factorial": of(Op.Factorial),
    "min minimum": binary(direct(Op.Min), Infinity),
    "max maximum": binary(direct(Op.Max), Infinity),
    clip: ternary(clip),
    mod: binary(direct(Op.Mod)),
    "rem fmod": binary(direct(Op.Rem)),
    ispos: withSecond(infix(">"), 0),
    isposq: withSecond(infix(">="), 0),
    isneg: withSecond(infix("<"), 0),
    isnegq: withSecond(infix("<="), 0),
    isnull: withSecond(infix("="), 0),
    not: unary(not),
    and: binary(infix("and"), Infinity),
    or: binary(infix("or"), Infinity),
    xor: binary(infix("xor")),
    nand: binary(infix("nand")),
    nor: binary(infix("nor")),
    xnor: binary(infix("xnor")),
    "if where": ternary(select),
    chi: ternary(chi),
    _hull: binary(direct(Op.Hull)),
  };
}

let table: ReadonlyMap<string, Callable> | undefined;

/** By name in lower case, but for the two whose library prefix changes their meaning. */
export function builtInFunctions(): ReadonlyMap<string, Callable> {
  table ??= new Map(
    Object.entries(listFunctions()).flatMap(([names, callable]) =>
      names.split(" ").map((name) => [name, callable]),
    ),
  );
  return table;
}
