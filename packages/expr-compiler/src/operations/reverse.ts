// The reverse rule of each operation: which operands can give a value in a known range.

import {
  add,
  convexHull,
  div,
  EMPTY,
  floor,
  type Interval,
  integer,
  intersection,
  interval,
  isEmpty,
  isMember,
  isSingleton,
  log,
  mul,
  neg,
  sub,
  trunc,
} from "@tightbound/interval";
import * as rev from "@tightbound/interval/reverse";
import { doubleArithmetic } from "./doubles.ts";
import { factorial } from "./factorial.ts";
import { Op } from "./opcodes.ts";
import { evens, MAX_INTEGER_EXPONENT, odds, pow } from "./powers.ts";

type Operands = [a: Interval, b: Interval];

/**
 * Parts of a and b that keep every pair at which the operation has a value in z. If there is no such pair, either
 * may be empty. No argument is empty, and an operation of one operand ignores b.
 */
export type ReverseRule = (z: Interval, a: Interval, b: Interval) => Operands;

/** Narrows its last argument, given the other operand and the result. */
type Side = (other: Interval, z: Interval, own: Interval) => Interval;

function unary(rule: (z: Interval, a: Interval) => Interval): ReverseRule {
  return (z, a, b) => [rule(z, a), b];
}

function binary(first: Side, second: Side = first): ReverseRule {
  return (z, a, b) => {
    const narrowed = first(b, z, a);
    return [narrowed, second(narrowed, z, b)];
  };
}

/** 0⁰ = 1, which IEEE 1788 leaves undefined. */
function zeroToZero(base: Interval, exponent: Interval, z: Interval): Interval {
  return isMember(0, base) && isMember(0, exponent) && isMember(1, z) ? interval(0) : EMPTY;
}

/** A negative base −t gives tᵇ for an even b and −tᵇ for an odd one. */
function baseOfPower(exponent: Interval, z: Interval, base: Interval): Interval {
  const m = doubleArithmetic();
  const others = convexHull(rev.powRev1(exponent, z, base), zeroToZero(base, exponent, z));
  if (base.lo >= 0) return others;
  const ofEven = rev.powRev1(evens(m, exponent), z, neg(base));
  const ofOdd = rev.powRev1(odds(m, exponent), neg(z), neg(base));
  return convexHull(others, neg(convexHull(ofEven, ofOdd)));
}

function exponentOfPower(base: Interval, z: Interval, exponent: Interval): Interval {
  const m = doubleArithmetic();
  const others = convexHull(rev.powRev2(base, z, exponent), zeroToZero(base, exponent, z));
  if (base.lo >= 0) return others;
  const even = evens(m, rev.powRev2(neg(base), z, exponent));
  const odd = odds(m, rev.powRev2(neg(base), neg(z), exponent));
  return intersection(exponent, convexHull(others, convexHull(even, odd)));
}

/** Wherever the b-th root of a is z, zᵇ is defined and is a. */
const root: ReverseRule = (z, a, b) => {
  if (isSingleton(b) && Number.isInteger(b.lo) && Math.abs(b.lo) <= MAX_INTEGER_EXPONENT) {
    return [b.lo === 0 ? EMPTY : rev.rootnRev(z, b.lo, a), b];
  }
  const radicand = intersection(a, pow.range(doubleArithmetic(), z, b));
  return [radicand, exponentOfPower(z, radicand, b)];
};

/** a = z + b·q, where q is the quotient made an integer. */
function remainder(toInteger: (x: Interval) => Interval): ReverseRule {
  return (z, a, b) => {
    const quotient = toInteger(div(a, b));
    const dividend = intersection(a, add(z, mul(b, quotient)));
    return [dividend, rev.mulRev(quotient, sub(dividend, z), b)];
  };
}

/** 171! exceeds every double. */
const FIRST_OVERFLOWING = 171;

function argumentOfFactorial(z: Interval, a: Interval): Interval {
  const naturals = integer(intersection(a, interval(0, Infinity)));
  if (isEmpty(naturals)) return EMPTY;
  const at = (n: number): Interval => factorial.range(doubleArithmetic(), interval(n), interval(n));
  let { lo, hi } = naturals;
  while (lo < FIRST_OVERFLOWING && at(lo).hi < z.lo) lo++;
  if (z.hi < Infinity) {
    hi = Math.min(hi, FIRST_OVERFLOWING - 1);
    while (hi >= lo && at(hi).lo > z.hi) hi--;
  }
  return lo <= hi ? interval(lo, hi) : EMPTY;
}

type Restriction = (a: Interval, b: Interval) => Operands;

const atMost: Restriction = (a, b) => [
  intersection(a, interval(-Infinity, b.hi)),
  intersection(b, interval(a.lo, Infinity)),
];
const atLeast: Restriction = (a, b) => atMost(b, a).reverse() as Operands;
const same: Restriction = (a, b) => [intersection(a, b), intersection(a, b)];
const unrestricted: Restriction = (a, b) => [a, b];

/** Intervals are closed, so a strict relation restricts as its closure does. */
function comparison(whenTrue: Restriction, whenFalse: Restriction): ReverseRule {
  return (z, a, b) => {
    if (isMember(1, z)) return isMember(0, z) ? [a, b] : whenTrue(a, b);
    return isMember(0, z) ? whenFalse(a, b) : [EMPTY, EMPTY];
  };
}

function listRules(): Record<number, ReverseRule> {
  return {
    [Op.Add]: binary(rev.addRev),
    [Op.Sub]: binary(rev.subRev1, rev.subRev2),
    [Op.Mul]: binary(rev.mulRev),
    [Op.Div]: binary(rev.divRev1, rev.divRev2),
    [Op.Neg]: unary((z, a) => intersection(a, neg(z))),
    [Op.Abs]: unary(rev.absRev),
    [Op.Sqr]: unary(rev.sqrRev),
    [Op.Sqrt]: unary(rev.sqrtRev),
    [Op.Hypot]: binary(rev.hypotRev),
    [Op.Min]: binary(rev.minRev),
    [Op.Max]: binary(rev.maxRev),
    [Op.Hull]: (_, a, b) => [a, b],
    [Op.Pown]: (z, a, n) => [rev.pownRev(z, n.lo, a), n],
    [Op.Pow]: binary(baseOfPower, exponentOfPower),
    [Op.Root]: root,
    [Op.Exp]: unary(rev.expRev),
    [Op.Expm1]: unary(rev.expm1Rev),
    [Op.Log]: unary(rev.logRev),
    [Op.Log2]: unary(rev.log2Rev),
    [Op.Log10]: unary(rev.log10Rev),
    [Op.Log1p]: unary(rev.logp1Rev),
    [Op.Sigmoid]: unary((z, a) => intersection(a, log(div(z, sub(1, z))))),
    [Op.Sinh]: unary(rev.sinhRev),
    [Op.Cosh]: unary(rev.coshRev),
    [Op.Tanh]: unary(rev.tanhRev),
    [Op.Coth]: unary(rev.cothRev),
    [Op.Asinh]: unary(rev.asinhRev),
    [Op.Acosh]: unary(rev.acoshRev),
    [Op.Atanh]: unary(rev.atanhRev),
    [Op.Acoth]: unary(rev.acothRev),
    [Op.Sin]: unary(rev.sinRev),
    [Op.Cos]: unary(rev.cosRev),
    [Op.Tan]: unary(rev.tanRev),
    [Op.Cot]: unary(rev.cotRev),
    [Op.Asin]: unary(rev.asinRev),
    [Op.Acos]: unary(rev.acosRev),
    [Op.Atan]: unary(rev.atanRev),
    [Op.Atan2]: binary(rev.atan2Rev1, rev.atan2Rev2),
    [Op.Sign]: unary(rev.signRev),
    [Op.Floor]: unary(rev.floorRev),
    [Op.Ceil]: unary(rev.ceilRev),
    [Op.Trunc]: unary(rev.truncRev),
    [Op.Round]: unary(rev.roundTiesToAwayRev),
    [Op.Less]: comparison(atMost, atLeast),
    [Op.LessEqual]: comparison(atMost, atLeast),
    [Op.Equal]: comparison(same, unrestricted),
    [Op.NotEqual]: comparison(unrestricted, same),
    [Op.Rem]: remainder(trunc),
    [Op.Mod]: remainder(floor),
    [Op.Factorial]: unary(argumentOfFactorial),
  };
}

/** A rule for each entry of `OPERATIONS`. They stand apart so that a bundle that only evaluates can drop them. */
export const REVERSE_RULES: Readonly<Record<number, ReverseRule>> = /* @__PURE__ */ listRules();
