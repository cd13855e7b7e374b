import { type Interval, nextDown, nextUp } from "@tightbound/interval";
import { FormulaSyntaxError } from "../errors.ts";
import { compileProgram, type Program } from "../formula/program.ts";
import { encloseValue, isPair } from "../formula/values.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { boundsOfBrackets, boundsOfSet } from "../syntax/membership.ts";
import { writeTape } from "../tape/write.ts";
import type { Value, ValueOrRange } from "../types.ts";

/** The commonest range. Its ends are doubles, so it need not be compiled. */
const WHOLE_ENDS = /^\[ *-?\d{1,15} *, *-?\d{1,15} *\]$/;

/** Bounds on the two exact ends of a range. The numbers from `lower.hi` to `upper.lo` are certainly in it. */
export interface RangeEnds {
  /** An infinite end is both of its bounds. */
  readonly lower: Pick<Interval, "lo" | "hi">;
  readonly upper: Pick<Interval, "lo" | "hi">;
  /** Whether the range is one number, such as "0.1" or "pi/2". */
  readonly isPoint: boolean;
}

/** The ends of a range such as "[0.1, 2*pi]", "1.5±0.1" or "pi*[-1, 1]", which `encloseValue` rounds outward. */
export function encloseEnds(range: ValueOrRange): RangeEnds {
  const whole = encloseValue(range);
  if (isPair(range)) return endsOfPair(range);
  const { lo, hi } = whole;
  const inward = (first: number, last: number): RangeEnds => ({
    lower: { lo, hi: first },
    upper: { lo: last, hi },
    isPoint: lo === hi,
  });
  if (typeof range !== "string" || !(lo < hi) || WHOLE_ENDS.test(range)) return inward(lo, hi);
  const program = programOfRange(range);
  // The enclosure of a literal is the tightest.
  if (program === undefined)
    return inward(lo === -Infinity ? lo : nextUp(lo), hi === Infinity ? hi : nextDown(hi));

  const { graph, roots, tape } = program;
  const enclose = (node: number): Interval => doubleSemantics(writeTape(graph, [node])).enclose([])[0].value;
  const bounds = boundsOfSet(graph, roots[0]);
  const [first, last] = bounds ?? [0, 1].map((end) => atEnds(graph, roots[0], end));
  if (first !== undefined && first === last && first === (bounds?.[0] ?? roots[0]))
    return { lower: whole, upper: whole, isPoint: true };
  if (bounds !== undefined)
    return inward(first === undefined ? lo : enclose(first).hi, last === undefined ? hi : enclose(last).lo);
  // A continuous formula takes all the values between two that it takes.
  const isContinuous = doubleSemantics(tape).enclose([])[0].fault === undefined;
  if (first === undefined || last === undefined || !isContinuous) return inward(hi, lo);
  const [a, b] = [enclose(first), enclose(last)];
  return inward(Math.min(a.hi, b.hi), Math.max(a.lo, b.lo));
}

/** An end that is itself a range counts with its outer end. */
function endsOfPair(pair: readonly [Value, Value]): RangeEnds {
  const [first, last] = pair.map((end) =>
    typeof end === "number"
      ? { lower: { lo: end, hi: end }, upper: { lo: end, hi: end }, isPoint: true }
      : encloseEnds(end),
  );
  const [lower, upper] = [first.lower, last.upper];
  return { lower, upper, isPoint: lower.lo === upper.hi || (pair[0] === pair[1] && first.isPoint) };
}

/** Undefined for the literals of IEEE 1788 that are no formula, such as "[1,]". */
export function programOfRange(text: string): Program | undefined {
  try {
    return compileProgram(text, { variables: [] }, true);
  } catch (error) {
    if (error instanceof FormulaSyntaxError) return undefined;
    throw error;
  }
}

/** The root with each interval in it replaced by its lower end (0) or upper end (1), unless that is infinite. */
function atEnds(graph: Graph, root: number, end: number): number | undefined {
  const replaced: (number | undefined)[] = [];
  for (let node = 0; node <= root; node++) {
    const op = graph.kind(node);
    const brackets = boundsOfBrackets(graph, node);
    const operands = Array.from(
      { length: graph.operandCount(node) },
      (_, k) => replaced[graph.operand(node, k)],
    );
    const [a, b, c] = operands as number[];
    if (operands.includes(undefined)) replaced.push(undefined);
    else if (brackets !== undefined) replaced.push(op === Op.Hull ? operands[end] : brackets[end]);
    else if (op === Op.Select) replaced.push(graph.operation(op, a, b, c));
    else replaced.push(OPERATIONS[op] === undefined ? node : apply(graph, op, a, b, c));
  }
  return replaced[root];
}
