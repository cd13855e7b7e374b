// A spreadsheet's functions, as Excel defines them.

import { constantText, exactConstant, namedConstant, numberConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { and, or, select, truthValue, xor } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { builtInFunctions, type Overload } from "../syntax/functions.ts";
import { otherSpelling, taking, whole } from "../syntax/other-spellings.ts";

type Lower = Overload["lower"];
type Unary = (graph: Graph, x: number) => number;

/** These mean what they do in the plain notation. */
const UNCHANGED =
  "abs sign sqrt exp ln log10 power mod sin cos tan cot sec csc asin acos atan acot sinh cosh tanh coth asinh acosh atanh acoth degrees radians not sech csch erfc gamma";

/** The plain notation reads these too. */
const SHARED = "NORM.S.DIST NORMSDIST NORM.DIST NORMDIST NORM.INV NORMINV NORM.S.INV NORMSINV GAMMALN COMBIN";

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
  (graph, [x, step = exactConstant(graph, 1)]) =>
    apply(graph, Op.Mul, apply(graph, op, apply(graph, Op.Div, x, step)), step);

/** A step of 0 gives 0, if x has a value. */
const orZero =
  (lower: Lower): Lower =>
  (graph, [x, step = exactConstant(graph, 1)]) =>
    select(graph, step, lower(graph, [x, step]), apply(graph, Op.Mul, x, step));

/** The sign of the step is ignored. */
const toMultipleOfSize =
  (op: number): Lower =>
  (graph, [x, step = exactConstant(graph, 1)]) =>
    orZero(toMultiple(op))(graph, [x, apply(graph, Op.Abs, step)]);

/** The value after the first condition that holds. There is none if all fail. */
const firstThatHolds: Lower = (graph, args) => {
  const zero = exactConstant(graph, 0);
  let value = apply(graph, Op.Div, zero, zero);
  for (let k = args.length - 2; k >= 0; k -= 2) value = select(graph, args[k], args[k + 1], value);
  return value;
};

/**
 * Solves present·growth + payment·annuity + future = 0 for one amount. The arguments are the rate, the number of
 * periods, the other two amounts in that order, and whether payments are due at the start of a period.
 */
const loan =
  (unknown: "present" | "payment" | "future"): Lower =>
  (graph, [rate, periods, first, second = exactConstant(graph, 0), isDue = exactConstant(graph, 0)]) => {
    const on = (op: number, a: number, b: number): number => apply(graph, op, a, b);
    const one = exactConstant(graph, 1);
    const factor = on(Op.Add, one, rate);
    const growth = on(Op.Pow, factor, periods);
    const atEnd = select(graph, rate, on(Op.Div, on(Op.Sub, growth, one), rate), periods);
    const annuity = on(Op.Mul, atEnd, select(graph, isDue, factor, one));
    const [a, b, divisor] = {
      payment: [growth, one, annuity],
      present: [annuity, one, growth],
      future: [annuity, growth, one],
    }[unknown];
    return apply(graph, Op.Neg, on(Op.Div, on(Op.Add, on(Op.Mul, first, a), on(Op.Mul, second, b)), divisor));
  };

const folded =
  (op: number): Lower =>
  (graph, args) =>
    args.reduce((a, b) => apply(graph, op, a, b));

const sum: Lower = (graph, args) => folded(Op.Add)(graph, args);

const mean: Lower = (graph, args) =>
  apply(graph, Op.Div, sum(graph, args), exactConstant(graph, args.length));

const sumOfSquares: Lower = (graph, args) =>
  sum(
    graph,
    args.map((x) => apply(graph, Op.Pow, x, exactConstant(graph, 2))),
  );

const variance =
  (lostDegrees: number): Lower =>
  (graph, args) => {
    const centre = mean(graph, args);
    const deviations = args.map((x) => apply(graph, Op.Sub, x, centre));
    return apply(
      graph,
      Op.Div,
      sumOfSquares(graph, deviations),
      exactConstant(graph, args.length - lostDegrees),
    );
  };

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
  const root = unary(Op.Sqrt);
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
    FLOOR: takes([1, 2], toMultiple(Op.Floor)),
    CEILING: takes([1, 2], orZero(toMultiple(Op.Ceil))),
    MROUND: takes([2], orZero(toMultiple(Op.Round))),
    "FLOOR.MATH": takes([1, 2], toMultipleOfSize(Op.Floor)),
    "CEILING.MATH": takes([1, 2], toMultipleOfSize(Op.Ceil)),
    POW: plain("power"),
    SQRTPI: takes([1], (graph, [x]) => root(graph, apply(graph, Op.Mul, x, namedConstant(graph, "pi")))),
    ERF: [...plain("erf"), ...taking(2, ["-", ["erf", "b"], ["erf", "a"]])],
    "ERF.PRECISE": plain("erf"),
    "ERFC.PRECISE": plain("erfc"),
    "GAMMALN.PRECISE": otherSpelling("GAMMALN") ?? [],
    PHI: taking(1, ["normpdf", "a"]),
    GAUSS: taking(1, ["/", ["erf", ["/", "a", ["sqrt", 2]]], 2]),
    PV: takes([3, 4, 5], loan("present")),
    PMT: takes([3, 4, 5], loan("payment")),
    FV: takes([3, 4, 5], loan("future")),
    IFS: [{ arity: 2, isVariadic: true, lower: firstThatHolds }],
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
    SUMSQ: list(sumOfSquares),
    AVERAGE: list(mean),
  };
  for (const suffix of ["", ".S", "P", ".P"]) {
    const lower = variance(suffix.endsWith("P") ? 0 : 1);
    own[`VAR${suffix}`] = list(lower);
    own[`STDEV${suffix}`] = list((graph, args) => root(graph, lower(graph, args)));
  }
  for (const name of SHARED.split(" ")) own[name] = otherSpelling(name) ?? [];
  for (const letter of "JYIK")
    own[`BESSEL${letter}`] = taking(2, [`bessel${letter.toLowerCase()}`, whole("b"), "a"]);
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
