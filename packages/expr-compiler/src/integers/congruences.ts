// What equations say of the remainders of integers. `mod(n, 7) = 2` and `n + 7*m^2 = 2` both give n − 2 ≡ 0 (mod 7).

import type { Constraints } from "../constraints/constraints.ts";
import { programOf } from "../formula/compile.ts";
import type { Graph } from "../graph/graph.ts";
import { Op } from "../operations/opcodes.ts";
import { gcd } from "../precise/rational.ts";
import { requiredRows } from "./constraints.ts";
import {
  type Grid,
  grid,
  gridsOfNodes,
  INTEGERS,
  type KnownValues,
  negative,
  product,
  sum,
} from "./grids.ts";

/** Σ coefficient·variable + constant is a multiple of the modulus, which may be 0. */
export interface Congruence {
  readonly terms: readonly (readonly [variable: number, coefficient: bigint])[];
  readonly constant: bigint;
  readonly modulus: bigint;
}

const [ZERO, ONE] = [0n, 1n].map((offset): Grid => ({ offset, step: 0n, denominator: 1n }));
/** A shared part is opened once for each use, so this bounds the work on a row. */
const MAX_PARTS = 10_000;

type Part = [node: number, weight: Grid | undefined];

/** The operands of which a node is a weighted sum, up to the multiples of a divisor. Undefined for any other node. */
function partsOf(
  graph: Graph,
  node: number,
  weight: Grid,
  grids: readonly (Grid | undefined)[],
): Part[] | undefined {
  const op = graph.kind(node);
  const [a, b] = [graph.operand(node, 0), graph.operand(node, 1)];
  const [left, right] = [a, b].map((operand) => (grids[operand]?.step === 0n ? grids[operand] : undefined));
  if (op === Op.Add || op === Op.Sub)
    return [
      [a, weight],
      [b, op === Op.Add ? weight : negative(weight)],
    ];
  if (op === Op.Neg) return [[a, negative(weight)]];
  if (op === Op.Mul && left) return [[b, product(weight, left)]];
  if (right === undefined) return undefined;
  if (op === Op.Mul) return [[a, product(weight, right)]];
  if (op === Op.Div)
    return [[a, grid(weight.offset * right.denominator, 0n, weight.denominator * right.offset)]];
  // A weight that is any multiple of this one stands for the quotient.
  return op === Op.Mod || op === Op.Rem
    ? [
        [a, weight],
        [b, product(weight, INTEGERS)],
      ]
    : undefined;
}

/** The root as a weighted sum of integers plus a number on a grid, times the common denominator. */
function congruenceOf(
  graph: Graph,
  root: number,
  grids: readonly (Grid | undefined)[],
): Congruence | undefined {
  const weights = new Map<number, Grid>();
  const open: Part[] = [[root, ONE]];
  let rest: Grid | undefined = ZERO;
  for (let left = MAX_PARTS; open.length > 0; left--) {
    const [node, weight] = open.pop() as Part;
    const values = grids[node];
    if (left === 0 || !weight || !values || !rest) return undefined;
    const varies = values.step !== 0n;
    if (varies && graph.isVariable(node)) {
      const total = sum(weights.get(graph.index(node)) ?? ZERO, weight);
      if (total === undefined) return undefined;
      weights.set(graph.index(node), total);
      continue;
    }
    const parts = varies ? partsOf(graph, node, weight, grids) : undefined;
    const term: Grid | undefined = parts ? ZERO : product(weight, values);
    rest = term && sum(rest, term);
    open.push(...(parts ?? []));
  }
  if (rest === undefined) return undefined;
  const scale = [...weights.values()].reduce(
    (multiple, { denominator }) => (multiple / gcd(multiple, denominator)) * denominator,
    rest.denominator,
  );
  return {
    terms: [...weights].map(([variable, { offset, denominator }]) => [
      variable,
      (offset * scale) / denominator,
    ]),
    constant: (rest.offset * scale) / rest.denominator,
    modulus: (rest.step * scale) / rest.denominator,
  };
}

/** Those that every solution satisfies, and that can tell more than bounds do. */
export function congruencesOf(
  { formula, relations, conditions }: Constraints,
  known: KnownValues,
): Congruence[] {
  const { graph, roots } = programOf(formula);
  const grids = gridsOfNodes(graph, known);
  return conditions
    .flatMap(requiredRows)
    .flatMap((row) => (relations[row].operator === "=" && congruenceOf(graph, roots[row], grids)) || [])
    .filter(({ terms, modulus }) => modulus > 1n || (modulus === 0n && terms.some(([, a]) => a * a > 1n)));
}
