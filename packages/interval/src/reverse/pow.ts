// Reverse x^y = z. For x > 0 that is y·log x = log z, so log x and y are each a quotient with log z on top.
// The divisor is split by sign; on each part the quotient is monotonic in both operands, with its bounds at corners.

import { div, recip } from "../core/arithmetic.ts";
import { asOperand, bounds, ENTIRE, type Interval, type IntervalLike } from "../core/interval.ts";
import { isMember } from "../core/relations.ts";
import { log, pow } from "../index.ts";
import { nonNegative, partialPreimage, side } from "./pieces.ts";
import { tightenFully } from "./tighten.ts";

/** The unknown at a corner, given the power z, the known operand, and the sign of the quotient. */
type Corner = (z: number, operand: number, sign: number) => Interval;

/** The range of the unknown on each side of `pivot`, the value of the operand at which the divisor is zero. */
function quotientPieces(powers: Interval, operand: Interval, pivot: number, corner: Corner): Interval[] {
  const piece = (divisorSign: number, near: number, far: number): Interval => {
    const extreme = (direction: number): Interval => {
      const z = direction === divisorSign ? powers.hi : powers.lo;
      const sign = Math.sign(z - 1) * divisorSign;
      return corner(z, sign === direction ? near : far, sign);
    };
    return bounds(extreme(-1).lo, extreme(1).hi);
  };
  const pieces: Interval[] = [];
  if (powers.hi <= 0) return pieces;
  if (operand.lo < pivot) pieces.push(piece(-1, Math.min(operand.hi, pivot), operand.lo));
  if (operand.hi > pivot) pieces.push(piece(1, Math.max(operand.lo, pivot), operand.hi));
  return pieces;
}

/** The tightest enclosure of z^(1/y), or its limit. */
function base(z: number, y: number, sign: number): Interval {
  if (z === 1 || !Number.isFinite(y)) return bounds(1, 1);
  if (z === 0 || z === Infinity || y === 0)
    return sign > 0 ? bounds(Number.MAX_VALUE, Infinity) : bounds(0, 0);
  return tightenFully(pow(z, recip(y)), (t) => Math.sign(y) * side(pow(t, y), z));
}

/** The tightest enclosure of log z / log x, or its limit. */
function exponent(z: number, x: number, sign: number): Interval {
  if (z === 1 || x === 0 || x === Infinity) return bounds(0, 0);
  if (z === 0 || z === Infinity || x === 1) {
    return sign > 0 ? bounds(Number.MAX_VALUE, Infinity) : bounds(-Infinity, -Number.MAX_VALUE);
  }
  return tightenFully(div(log(z), log(x)), (t) => Math.sign(x - 1) * side(pow(x, t), z));
}

/** The hull of the members t of x such that pow(t, b) meets c. As for `pow`, t is never negative. */
export function powRev1(b: IntervalLike, c: IntervalLike, x: IntervalLike = ENTIRE): Interval {
  const exponents = asOperand(b);
  const isFree = isMember(0, exponents) && isMember(1, c);
  const pieces = isFree ? [bounds(0, Infinity)] : quotientPieces(nonNegative(c), exponents, 0, base);
  if (isMember(0, c) && exponents.hi > 0) pieces.push(bounds(0, 0));
  return partialPreimage(pow, exponents, c, x, pieces);
}

/** The hull of the members t of x such that pow(a, t) meets c. */
export function powRev2(a: IntervalLike, c: IntervalLike, x: IntervalLike = ENTIRE): Interval {
  const bases = nonNegative(a);
  const powers = nonNegative(c);
  const pieces = bases.hi > 0 ? quotientPieces(powers, bases, 1, exponent) : [];
  if (isMember(1, bases) && isMember(1, powers)) pieces.push(ENTIRE);
  if (bases.lo === 0 && powers.lo === 0) pieces.push(bounds(0, Infinity));
  return partialPreimage((t, other) => pow(other, t), bases, powers, x, pieces);
}
