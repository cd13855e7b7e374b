// Rewrites that keep both the exact value and the domain. So x − x and 0·x stay: x may be undefined.

import { spend } from "@tightbound/interval/internal";
import { MAX_INTEGER_EXPONENT } from "../operations/definitions/power-ranges.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { constantText, exactConstant, negatedNumber } from "./constants.ts";
import { type Graph, NODE_COST } from "./graph.ts";

/** Folding 1+1+1+… leaves a constant behind at each step, and those cost far more memory than operations. */
const MAX_CONSTANTS_FOR_FOLDING = 1_000_000;

/** The node for an operation of the table. Operands that it does not have repeat a. */
export function apply(graph: Graph, op: number, a: number, b: number = a, c: number = a): number {
  spend(NODE_COST);
  const simpler = fold(graph, op, a, b, c) ?? rewrite(graph, op, a, b);
  if (simpler !== undefined) return simpler;
  return OPERATIONS[op].isCommutative && a > b ? graph.operation(op, b, a, b) : graph.operation(op, a, b, c);
}

/** An operation on doubles whose enclosure is a single double is that double. */
function fold(graph: Graph, op: number, a: number, b: number, c: number): number | undefined {
  const x = graph.exactValue(a);
  if (Number.isNaN(x) || graph.constants.text.length > MAX_CONSTANTS_FOR_FOLDING) return undefined;
  const y = graph.exactValue(b);
  const z = graph.exactValue(c);
  if (Number.isNaN(y) || Number.isNaN(z)) return undefined;
  const { range, domain, isBoolean } = OPERATIONS[op];
  if (isBoolean && !graph.foldsComparisons) return undefined;
  if (domain?.hasPoint(x, y, z) === false) return undefined;
  if (isBoolean) graph.hasFoldedComparison = true;
  const m = doubleArithmetic();
  const { lo, hi } = range(m, m.of(x), m.of(y), m.of(z));
  return lo === hi ? exactConstant(graph, lo) : undefined;
}

function rewrite(graph: Graph, op: number, a: number, b: number): number | undefined {
  const x = graph.exactValue(a);
  const y = graph.exactValue(b);
  switch (op) {
    case Op.Add:
      return x === 0 ? b : y === 0 ? a : undefined;
    case Op.Sub:
      return y === 0 ? a : undefined;
    case Op.Mul:
      if (a === b) return apply(graph, Op.Sqr, a);
      return x === 1 ? b : y === 1 ? a : undefined;
    case Op.Div:
      return y === 1 ? a : undefined;
    case Op.Neg:
      return graph.kind(a) === Op.Neg ? graph.operand(a, 0) : negatedNumber(graph, a);
    case Op.Pow:
      if (y === 1) return a;
      if (y === 2) return apply(graph, Op.Sqr, a);
      if (y === 0.5) return apply(graph, Op.Sqrt, a);
      if (constantText(graph, a) === "e") return apply(graph, Op.Exp, b);
      return Number.isInteger(y) && Math.abs(y) <= MAX_INTEGER_EXPONENT
        ? apply(graph, Op.Pown, a, b)
        : undefined;
    case Op.Root:
      return y === 1 ? a : y === 2 ? apply(graph, Op.Sqrt, a) : undefined;
    default:
      return undefined;
  }
}
