// Balls of any precision, as intervals of binary fractions.

import { cos, sin } from "../../bigfloat/circular.ts";
import { ln2, pi } from "../../bigfloat/constants.ts";
import * as exact from "../../bigfloat/enclosure.ts";
import { expOf } from "../../bigfloat/exponential.ts";
import { log, logp1 } from "../../bigfloat/logarithm.ts";
import { absolute, compare, dyadic, negate, signOf, ZERO } from "../../bigfloat/rounded.ts";
import { spend } from "../../core/interruption.ts";
import { type Dyadic, roundDyadic, toDyadic } from "../../float/dyadic.ts";
import { type Ball, type Balls, type Constant, EXHAUSTED, type Exact, UNSETTLED } from "./ball.ts";

/** The most bits that a run works with, which is enough for 10,000 digits. */
export const MOST_BITS = 36_000;

/** eˣ is computed for |x| up to this. It is far outside the range of precise intervals by then. */
const LARGEST_EXPONENT = 1e12;

export class LongBalls implements Balls {
  readonly bits: number;
  #operationsLeft: number;

  constructor(bits: number) {
    this.bits = bits;
    this.#operationsLeft = 200_000 + 40 * bits;
  }

  around(value: exact.Enclosure): LongBall {
    if (--this.#operationsLeft < 0) throw EXHAUSTED;
    // Only runs that doubles never ask for take seconds, and so may be stopped.
    if (this.bits > 5000) spend(this.bits);
    return new LongBall(this, value);
  }

  of(x: Exact): LongBall {
    if (typeof x === "number" && !Number.isFinite(x)) throw UNSETTLED;
    if (typeof x !== "number") return new LongBall(this, exact.point(x));
    return new LongBall(this, Number.isSafeInteger(x) ? exact.whole(x) : exact.point(toDyadic(x)));
  }

  pi(): Ball {
    return this.constant(pi);
  }

  constant(value: Constant): Ball {
    return this.around(value(this.bits));
  }
}

/** The elementary functions are evaluated at the lower bound, and a bound on their slope covers the rest. */
export class LongBall implements Ball, exact.Enclosure {
  readonly #m: LongBalls;
  readonly lo: Dyadic;
  readonly hi: Dyadic;

  constructor(m: LongBalls, { lo, hi }: exact.Enclosure) {
    this.#m = m;
    this.lo = lo;
    this.hi = hi;
  }

  #operand(y: Ball | number): LongBall {
    return typeof y === "number" ? this.#m.of(y) : (y as LongBall);
  }

  #apply(operation: typeof exact.add, y: Ball | number): LongBall {
    return this.#m.around(operation(this, this.#operand(y), this.#m.bits));
  }

  #atLowerBound(kernel: exact.Kernel): LongBall {
    return this.#m.around(kernel(this.lo, this.#m.bits));
  }

  #width(): Ball {
    return this.#m.of(this.hi).sub(this.#m.of(this.lo));
  }

  #circular(kernel: exact.Kernel): Ball {
    if (this.size() > MOST_BITS) throw EXHAUSTED;
    return this.#atLowerBound(kernel).widen(this.#width());
  }

  add(y: Ball | number): Ball {
    return this.#apply(exact.add, y);
  }

  sub(y: Ball | number): Ball {
    return this.#apply(exact.sub, y);
  }

  mul(y: Ball | number): Ball {
    return this.#apply(exact.mul, y);
  }

  div(y: Ball | number): Ball {
    const divisor = this.#operand(y);
    if (signOf(divisor.lo) * signOf(divisor.hi) <= 0) throw UNSETTLED;
    return this.#apply(exact.div, divisor);
  }

  neg(): Ball {
    return this.#m.around(exact.neg(this));
  }

  scale(n: number): Ball {
    return this.#m.around(exact.scale(this, n));
  }

  sqrt(): Ball {
    if (signOf(this.lo) < 0) throw UNSETTLED;
    return this.#m.around(exact.sqrt(this, this.#m.bits));
  }

  /** 2ᵏ·e^(lo − k log 2), times a factor from 1 to 1 + 2w for a width w ≤ 1. */
  exp(): Ball {
    const m = this.#m;
    if (this.above() < -LARGEST_EXPONENT) return m.around({ lo: ZERO, hi: dyadic(1n, -LARGEST_EXPONENT) });
    const width = this.#width();
    if (width.above() > 1 || this.below() > LARGEST_EXPONENT) throw UNSETTLED;
    const k = Math.round(this.guess() / Math.LN2);
    const wide = m.bits + 48;
    const rest = exact.sub(exact.point(this.lo), exact.mul(exact.whole(k), ln2(wide), wide), wide);
    const value = m.around(exact.scale(expOf(rest, m.bits), k));
    return value.widen(value.mul(width).scale(1));
  }

  log(): Ball {
    if (!this.isPositive()) throw UNSETTLED;
    return this.#atLowerBound(log).widen(this.#width().div(this));
  }

  logp1(): Ball {
    const argument = this.add(1);
    if (!argument.isPositive()) throw UNSETTLED;
    return this.#atLowerBound(logp1).widen(this.#width().div(argument));
  }

  sin(): Ball {
    return this.#circular(sin);
  }

  cos(): Ball {
    return this.#circular(cos);
  }

  widen(error: Ball): Ball {
    const { hi } = error.magnitude() as LongBall;
    return this.add(this.#m.around({ lo: negate(hi), hi }));
  }

  magnitude(): Ball {
    const [lo, hi] = [absolute(this.lo), absolute(this.hi)];
    return this.#m.of(compare(lo, hi) > 0 ? lo : hi);
  }

  mid(): Ball {
    const { lo } = this.#m.of(this.lo).#apply(exact.add, this.#m.of(this.hi));
    return this.#m.of(lo).scale(-1);
  }

  isPositive(): boolean {
    return signOf(this.lo) > 0;
  }

  below(): number {
    return roundDyadic(this.lo, "down");
  }

  above(): number {
    return roundDyadic(this.hi, "up");
  }

  guess(): number {
    return roundDyadic((this.mid() as LongBall).lo, "nearest");
  }

  size(): number {
    return exact.size(this);
  }

  via(): undefined {
    return undefined;
  }
}

/** The value of a formula without arguments, for `Balls.constant`. */
export function constantOf(formula: (m: Balls) => Ball): Constant {
  return (bits) => formula(new LongBalls(bits)) as LongBall;
}
