// The nodes and weights of Gauss-Legendre rules, with proof, at any precision.

import type { IntervalColumn } from "@tightbound/interval";
import * as precise from "@tightbound/interval/precise";
import { finish, type Steps } from "../stepwise.ts";

type Precise = precise.PreciseInterval;

/** On [−1, 1]. The weights add up to 1, so the rule gives a mean value. */
export interface Rule<Column> {
  readonly nodes: Column;
  readonly weights: Column;
}

const GUESS_STEPS = 4;
const GUESS_BITS = 44;
const BITS_FOR_DOUBLES = 80;

/**
 * The bits that `legendre` may lose. If the errors of Pₖ and Pₖ₋₁ are at most 12·2.5ᵏ and 12·2.5ᵏ⁻¹ units, that of
 * Pₖ₊₁ is at most twice the first, plus the second, plus 3 for two truncations. That is below 12·2.5ᵏ⁺¹.
 */
function lostBits(n: number): number {
  return Math.ceil(1.33 * n) + 4;
}

/** Pₙ(x) and Pₙ₋₁(x) for |x| ≤ 1, all in units of 2^−scale. */
function legendre(n: number, x: bigint, scale: bigint): [bigint, bigint] {
  let [value, before] = [x, 1n << scale];
  for (let k = 1n, last = BigInt(n); k < last; k++)
    [value, before] = [((2n * k + 1n) * ((x * value) >> scale) - k * before) / (k + 1n), value];
  return [value, before];
}

/** Near root k of Pₙ, counted down from 1. */
function guess(n: number, k: number): number {
  let x = Math.cos((Math.PI * (k + 0.75)) / (n + 0.5));
  for (let step = 0; step < GUESS_STEPS; step++) {
    let [value, before] = [x, 1];
    for (let j = 1; j < n; j++) [value, before] = [((2 * j + 1) * x * value - j * before) / (j + 1), value];
    x -= (value * (1 - x * x)) / (n * (before - x * value));
  }
  return x;
}

/** A guess improved by Newton's method to about `bits` bits, in units of 2^−bits. */
function refined(n: number, start: number, bits: number): bigint {
  if (bits <= GUESS_BITS) return BigInt(Math.round(start * 2 ** bits));
  // A step doubles the correct bits, less those of P″/P′.
  const known = Math.min(bits - 8, Math.ceil(bits / 2 + 2 * Math.log2(n)));
  const spare = 32;
  const scale = BigInt(bits + spare);
  const x = refined(n, start, known) << BigInt(bits + spare - known);
  const [value, before] = legendre(n, x, scale);
  const step =
    (value * ((1n << scale) - ((x * x) >> scale))) / (BigInt(n) * (before - ((x * value) >> scale)));
  return (x - step) >> BigInt(spare);
}

/**
 * A polynomial of degree n has a root within n·|P/P′| of any point, and (1 − x²)·Pₙ′ = n·(Pₙ₋₁ − x·Pₙ). The weight of a
 * root is (1 − x²)/(n·Pₙ₋₁(x))², and Pₙ₋₁ has slopes of at most n²/2 on [−1, 1].
 */
function provedNode(n: number, k: number, wanted: number): [node: Precise, weight: Precise] {
  const bits = wanted + 8 * Math.ceil(Math.log2(n));
  const lost = lostBits(n);
  const point = refined(n, guess(n, k), bits);
  const x = precise.toPrecise({ mantissa: point, exponent: -bits });
  const [value, before] = legendre(n, point << BigInt(lost), BigInt(bits + lost)).map((units) =>
    precise.interval(
      { mantissa: (units >> BigInt(lost)) - 1n, exponent: -bits },
      { mantissa: (units >> BigInt(lost)) + 2n, exponent: -bits },
    ),
  );
  const complement = (of: Precise): Precise => precise.sub(1, precise.sqr(of, bits), bits);
  const slope = precise.div(precise.sub(before, precise.mul(x, value, bits), bits), complement(x), bits);
  const offset = precise.mul(precise.div(value, slope, 32), precise.interval(-1, 1), 32);
  const node = precise.add(x, offset, bits);
  const atRoot = precise.add(before, precise.mul(offset, (n * n) / 2, 32), bits);
  return [node, precise.div(complement(node), precise.sqr(precise.mul(atRoot, n, bits), bits), bits)];
}

/** For n = 1 or an even n. It yields after each pair of nodes. */
export function* preciseRule(n: number, bits: number): Steps<Rule<Precise[]>> {
  if (n === 1) return { nodes: [precise.interval(0)], weights: [precise.interval(1)] };
  const [nodes, weights]: Precise[][] = [[], []];
  let above = precise.interval(1);
  for (let k = 0; k < n / 2; k++) {
    const [node, weight] = provedNode(n, k, bits);
    // Enclosures that are apart hold different roots, and so all of them.
    if (!precise.strictPrecedes(node, above) || !precise.strictPrecedes(0, node))
      throw new Error(`the nodes of the Gauss rule of ${n} points are not proved`);
    above = node;
    nodes.push(node, precise.neg(node));
    weights.push(weight, weight);
    yield;
  }
  return { nodes, weights };
}

interface RuleInDoubles extends Rule<IntervalColumn> {
  /** Each node, less its lower bound. */
  readonly tails: IntervalColumn;
}

const rules: RuleInDoubles[] = [];

function columnOf(values: readonly Precise[]): IntervalColumn {
  const bounds = values.map((value) => precise.toInterval(value));
  return { lo: Float64Array.from(bounds, ({ lo }) => lo), hi: Float64Array.from(bounds, ({ hi }) => hi) };
}

/** The same in doubles, made on first use. */
export function ruleInDoubles(n: number): RuleInDoubles {
  if (rules[n] === undefined) {
    const { nodes, weights } = finish(preciseRule(n, BITS_FOR_DOUBLES));
    const bounds = columnOf(nodes);
    const tails = nodes.map((node, k) => precise.sub(node, bounds.lo[k], BITS_FOR_DOUBLES));
    rules[n] = { nodes: bounds, weights: columnOf(weights), tails: columnOf(tails) };
  }
  return rules[n];
}
