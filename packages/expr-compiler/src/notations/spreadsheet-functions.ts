// A spreadsheet's functions, as Excel defines them.

import { constantText, exactConstant, namedConstant, numberConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { and, or, select, truthValue, xor } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { builtInFunctions, type Overload } from "../syntax/functions.ts";

type Lower = Overload["lower"];
type Unary = (graph: Graph, x: number) => number;

/** These mean what they do in the plain notation. */
const UNCHANGED =
  "abs sign sqrt exp ln log10 power mod sin cos tan cot sec csc asin acos atan acot sinh cosh tanh coth asinh acosh atanh acoth degrees radians not";

/** x·10^places. A decimal is shifted in its text, so that 2.675 becomes exactly the tie 267.5. */
export function shifted(graph: Graph, x: number, places: number): number {
  const exact = graph.exactValue(x);
  const text = Number.isSafeInteger(exact) ? String(exact) : constantText(graph, x);
  const [, digits, exponent = "0"] = /^(-?[\d.]{1,400})(?:e([-+]?\d{1,4}))?$/i.exec(text ?? "") ?? [];
  if (digits !== undefined) return numberConstant(graph, `${digits}e${Number(exponent) + places}`);
  return apply(graph, places < 0 ? Op.Div : Op.Mul, x, numberConstant(graph, `1e${Math.abs(places)}`));
}

/** Up to this many places, a power of ten is written as a number. */
const MAX_PLACES = 300;

/** Rounds to a number of decimal places, of which a fraction is dropped. */
function toPlaces(round: Unary): Lower {
  return (graph, [x, written = exactConstant(graph, 0)]) => {
    const count = apply(graph, Op.Trunc, written);
    const places = graph.exactValue(count);
    if (places === 0) return round(graph, x);
    if (Math.abs(places) <= MAX_PLACES)
      return shifted(graph, round(graph, shifted(graph, x, places)), -places);
    const scale = apply(graph, Op.Pow, exactConstant(graph, 10), count);
    return apply(graph, Op.Div, round(graph, apply(graph, Op.Mul, x, scale)), scale);
  };
}

const unary =
  (op: number): Unary =>
  (graph, x) =>
    apply(graph, op, x);

const awayFromZero: Unary = (graph, x) =>
  apply(graph, Op.Mul, apply(graph, Op.Sign, x), apply(graph, Op.Ceil, apply(graph, Op.Abs, x)));

const toMultiple =
  (op: number): Lower =>
  (graph, [x, step]) =>
    apply(graph, Op.Mul, apply(graph, op, apply(graph, Op.Div, x, step)), step);

const folded =
  (op: number): Lower =>
  (graph, args) =>
    args.reduce((a, b) => apply(graph, op, a, b));

/** Starting from the neutral truth value makes one argument a truth value too. */
const connected =
  (connect: typeof and, neutral: boolean): Lower =>
  (graph, args) =>
    args.length > 1
      ? args.reduce((a, b) => connect(graph, a, b))
      : connect(graph, args[0], truthValue(graph, neutral));

function listFunctions(): Map<string, readonly Overload[]> {
  const takes = (arities: number[], lower: Lower): Overload[] =>
    arities.map((arity) => ({ arity, isVariadic: false, lower }));
  const list = (lower: Lower): Overload[] => [{ arity: 1, isVariadic: true, lower }];
  const plain = (name: string): readonly Overload[] => builtInFunctions().get(name) ?? [];
  const sum = folded(Op.Add);
  const own: Record<string, readonly Overload[]> = {
    PI: takes([0], (graph) => namedConstant(graph, "pi")),
    TRUE: takes([0], (graph) => truthValue(graph, true)),
    FALSE: takes([0], (graph) => truthValue(graph, false)),
    LOG: [...plain("log10"), ...plain("log").filter(({ arity }) => arity === 2)],
    INT: plain("floor"),
    ATAN2: takes([2], (graph, [x, y]) => apply(graph, Op.Atan2, y, x)),
    ROUND: takes([1, 2], toPlaces(unary(Op.Round))),
    ROUNDUP: takes([1, 2], toPlaces(awayFromZero)),
    ROUNDDOWN: takes([1, 2], toPlaces(unary(Op.Trunc))),
    TRUNC: takes([1, 2], toPlaces(unary(Op.Trunc))),
    FLOOR: takes([2], toMultiple(Op.Floor)),
    CEILING: takes([2], toMultiple(Op.Ceil)),
    MROUND: takes([2], toMultiple(Op.Round)),
    QUOTIENT: takes([2], (graph, [a, b]) => apply(graph, Op.Trunc, apply(graph, Op.Div, a, b))),
    FACT: takes([1], (graph, [n]) => apply(graph, Op.Factorial, apply(graph, Op.Floor, n))),
    IF: takes([2, 3], (graph, [test, a, b = truthValue(graph, false)]) => select(graph, test, a, b)),
    AND: list(connected(and, true)),
    OR: list(connected(or, false)),
    XOR: list(connected(xor, false)),
    MIN: list(folded(Op.Min)),
    MAX: list(folded(Op.Max)),
    SUM: list(sum),
    PRODUCT: list(folded(Op.Mul)),
    SUMSQ: list((graph, args) =>
      sum(
        graph,
        args.map((x) => apply(graph, Op.Pow, x, exactConstant(graph, 2))),
      ),
    ),
    AVERAGE: list((graph, args) => apply(graph, Op.Div, sum(graph, args), exactConstant(graph, args.length))),
  };
  return new Map([
    ...UNCHANGED.split(" ").map((name) => [name.toUpperCase(), plain(name)] as const),
    ...Object.entries(own),
  ]);
}

let table: ReadonlyMap<string, readonly Overload[]> | undefined;

/** By name in upper case. */
export function spreadsheetFunctions(): ReadonlyMap<string, readonly Overload[]> {
  table ??= listFunctions();
  return table;
}
