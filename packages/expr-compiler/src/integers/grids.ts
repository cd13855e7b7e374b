// Sums and products of integers and fractions take evenly spaced values: 0.2·a + 0.5·b is a multiple of 0.1.

import { programOf } from "../formula/compile.ts";
import { type Graph, Leaf } from "../graph/graph.ts";
import { Op } from "../operations/opcodes.ts";
import { fractionOf, gcd } from "../precise/rational.ts";
import type { Formula } from "../types.ts";

/** The numbers (offset + k·step)/denominator for all integers k. With a step above 0, 0 ≤ offset < step. */
export interface Grid<N = bigint> {
  readonly offset: N;
  readonly step: N;
  readonly denominator: N;
}

/** By variable: that it is an integer, or its one value as a double or a literal, or nothing. */
export type KnownValues = readonly ("integer" | string | number | undefined)[];

export const INTEGERS: Grid = { offset: 0n, step: 1n, denominator: 1n };
/** Up to this, the parts of a grid are doubles. A finer one would tell nothing that rounding does not blur. */
const MAX_PART = 9_007_199_254_740_991n;
const MAX_EXPONENT = 64;
/** Powers of powers of a parameter would otherwise fill the memory. */
const MAX_CONSTANT_BITS = 4096;

export function isIntegerPart(op: number): boolean {
  return op === Op.Floor || op === Op.Ceil || op === Op.Trunc || op === Op.Round;
}

export function grid(offset: bigint, step: bigint, denominator: bigint): Grid | undefined {
  if (denominator <= 0n) return denominator === 0n ? undefined : grid(-offset, step, -denominator);
  if (step === 0n && BigInt.asIntN(MAX_CONSTANT_BITS, offset) !== offset) return undefined;
  const common = gcd(gcd(offset, step), denominator);
  const spacing = gcd(step, 0n) / common;
  const start = spacing === 0n ? offset / common : (((offset / common) % spacing) + spacing) % spacing;
  const found = { offset: start, step: spacing, denominator: denominator / common };
  return found.denominator > MAX_PART * MAX_PART || spacing > MAX_PART * MAX_PART ? undefined : found;
}

function only(value: string | number | undefined): Grid | undefined {
  const exact = value === undefined ? undefined : fractionOf(value);
  return exact && grid(exact.numerator, 0n, exact.denominator);
}

export function negative(a: Grid): Grid {
  return a.step === 0n ? { ...a, offset: -a.offset } : (grid(-a.offset, a.step, a.denominator) as Grid);
}

export function sum(a: Grid, b: Grid): Grid | undefined {
  const [p, q] = [b.denominator, a.denominator];
  return grid(a.offset * p + b.offset * q, gcd(a.step * p, b.step * q), p * q);
}

/** (c + i·s)(d + j·t) = c·d + j·c·t + i·d·s + i·j·s·t. */
export function product(a: Grid, b: Grid): Grid | undefined {
  const step = gcd(gcd(a.offset * b.step, b.offset * a.step), a.step * b.step);
  return grid(a.offset * b.offset, step, a.denominator * b.denominator);
}

/** It holds both, since its step divides theirs and the distance between their offsets. */
function union(a: Grid, b: Grid): Grid | undefined {
  const [p, q] = [b.denominator, a.denominator];
  return grid(a.offset * p, gcd(gcd(a.step * p, b.step * q), a.offset * p - b.offset * q), p * q);
}

function power(a: Grid, exponent: number): Grid | undefined {
  if (!(exponent >= 1)) return undefined;
  if (exponent > MAX_EXPONENT) return a.denominator === 1n ? INTEGERS : undefined;
  let result: Grid | undefined = a;
  for (let k = 1; k < exponent && result; k++) result = product(result, a);
  return result;
}

function gridOfOperation(graph: Graph, node: number, grids: readonly (Grid | undefined)[]): Grid | undefined {
  const op = graph.kind(node);
  if (isIntegerPart(op) || op === Op.Sign || graph.isBoolean(node)) return INTEGERS;
  if (op === Op.Call) return undefined;
  const [a, b, c] = [0, 1, 2].map((position) => grids[graph.operand(node, position)]);
  if (op === Op.Select) return b && c && union(b, c);
  if (a === undefined || b === undefined) return undefined;
  switch (op) {
    case Op.Add:
      return sum(a, b);
    case Op.Sub:
      return sum(a, negative(b));
    case Op.Neg:
      return negative(a);
    case Op.Mul:
    case Op.Sqr:
      return product(a, b);
    case Op.Div:
      return b.step === 0n
        ? grid(a.offset * b.denominator, a.step * b.denominator, a.denominator * b.offset)
        : undefined;
    case Op.Pown:
      return power(a, graph.exactValue(graph.operand(node, 1)));
    case Op.Abs:
      return union(a, negative(a));
    case Op.Min:
    case Op.Max:
      return union(a, b);
    case Op.Mod:
    case Op.Rem: {
      const multiples = product(b, INTEGERS);
      return multiples && sum(a, multiples);
    }
    default:
      return undefined;
  }
}

/** For each node, a grid that holds all its values, if one is found. */
export function gridsOfNodes(graph: Graph, known: KnownValues): (Grid | undefined)[] {
  const grids: (Grid | undefined)[] = [];
  const { lo, hi, text } = graph.constants;
  for (let node = 0; node < graph.size; node++) {
    const at = graph.index(node);
    if (graph.isVariable(node)) grids.push(known[at] === "integer" ? INTEGERS : only(known[at]));
    else if (graph.kind(node) === Leaf.Constant) grids.push(only(lo[at] === hi[at] ? lo[at] : text[at]));
    else grids.push(gridOfOperation(graph, node, grids));
  }
  return grids;
}

/** The same for the roots, in doubles, and only if the grid has more than one number. */
export function gridsOf(
  graph: Graph,
  roots: readonly number[],
  known: KnownValues,
): (Grid<number> | undefined)[] {
  const grids = gridsOfNodes(graph, known);
  return roots.map((root) => {
    const { offset = 0n, step = 0n, denominator = 1n } = grids[root] ?? {};
    if (step === 0n || step > MAX_PART || denominator > MAX_PART) return undefined;
    return { offset: Number(offset), step: Number(step), denominator: Number(denominator) };
  });
}

/** The same for one formula. */
export function gridOf(formula: Formula, known: KnownValues): Grid<number> | undefined {
  const { graph, roots } = programOf(formula);
  return gridsOf(graph, roots, known)[0];
}
