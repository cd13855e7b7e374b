// Balls of double-doubles, with an exponent of their own so that nothing overflows.

import { pi } from "../../bigfloat/constants.ts";
import { negate, roundedSum, sizeOf } from "../../bigfloat/rounded.ts";
import * as kernel from "../../elementary/kernels/ball.ts";
import { sinKernel } from "../../elementary/kernels/circular.ts";
import { LN2, LOG2_E } from "../../elementary/kernels/constants.ts";
import { exp2Kernel } from "../../elementary/kernels/exponential.ts";
import { logKernel } from "../../elementary/kernels/logarithm.ts";
import { reduce } from "../../elementary/kernels/reduction.ts";
import { logp1Series } from "../../elementary/kernels/series.ts";
import { exponentOf, powerOfTwo } from "../../float/bits.ts";
import { addUp, mulUp } from "../../float/directed.ts";
import { addDyadic, type Dyadic, roundDyadic, toDyadic } from "../../float/dyadic.ts";
import {
  type Ball,
  type Balls,
  type Constant,
  EXHAUSTED,
  type Quick,
  type Register,
  UNSETTLED,
} from "./ball.ts";

/** Some tens of milliseconds. */
const MOST_OPERATIONS = 2_000_000;

/** Below any other, so that 0 gives way in a sum. */
const EXPONENT_OF_ZERO = -1_000_000_000;

/** The series of the elementary kernels allow for arguments of this radius. */
const WIDEST_ARGUMENT = 1e-6;

/** For |x| below 2^this, one term of a series is as good as the kernels. */
const TINY = -100;

const left = /* @__PURE__ */ kernel.ball();
const right = /* @__PURE__ */ kernel.ball();

let operationsLeft = 0;

/**
 * (head + tail ± radius)·2^exponent. Unless it is exactly 0, |head| + radius lies between 10⁻⁴⁵ and 10⁴⁵, and unless
 * it is one double, the radius is at least 10⁻⁹⁰ of that.
 */
class DoubleDouble implements Ball {
  // `declare` keeps the fields from starting as undefined, so that the engine stores them as doubles.
  declare readonly head: number;
  declare readonly tail: number;
  declare readonly radius: number;
  declare readonly exponent: number;

  constructor(head: number, tail: number, radius: number, exponent: number) {
    this.head = head;
    this.tail = tail;
    this.radius = radius;
    this.exponent = exponent;
  }

  add(y: Ball | number): Ball {
    return sum(this, y, 1);
  }

  sub(y: Ball | number): Ball {
    return sum(this, y, -1);
  }

  mul(y: Ball | number): Ball {
    const exponent = this.exponent + loadRight(y);
    return result(kernel.multiply(left, load(left, this), right), exponent);
  }

  div(y: Ball | number): Ball {
    const exponent = this.exponent - loadRight(y);
    return result(kernel.divide(left, load(left, this), right), exponent);
  }

  neg(): Ball {
    return new DoubleDouble(-this.head, -this.tail, this.radius, this.exponent);
  }

  scale(n: number): Ball {
    return Math.abs(n) < 100
      ? result(load(left, this, powerOfTwo(n)), this.exponent)
      : result(load(left, this), this.exponent + n);
  }

  sqrt(): Ball {
    if (this.size() === -Infinity) return this;
    if (!this.isPositive()) throw UNSETTLED;
    const odd = this.exponent & 1;
    return result(kernel.squareRoot(left, load(left, this, 1 + odd)), (this.exponent - odd) / 2);
  }

  exp(): Ball {
    if (this.size() < TINY) return operand(1).widen(this.scale(1));
    if (this.guess() < -2e8 && this.above() < -1e8) return new DoubleDouble(0, 0, 1, -100_000_000);
    const whole = Math.round(kernel.multiply(left, unscaled(this), LOG2_E).head);
    if (!(Math.abs(whole) < 4e8)) throw UNSETTLED;
    const exponent = exp2Kernel(left, kernel.subtract(left, left, kernel.exact(right, whole)));
    return result(left, (whole | 0) + exponent);
  }

  log(): Ball {
    if (!(this.head * WIDEST_ARGUMENT > this.radius)) throw UNSETTLED;
    logKernel(left, load(left, this));
    if (this.exponent !== 0)
      kernel.add(left, left, kernel.multiply(right, kernel.exact(right, this.exponent), LN2));
    return result(left, 0);
  }

  logp1(): Ball {
    const size = this.size();
    if (size < TINY) return this.widen(this.mul(this));
    return size < -8 ? result(logp1Series(left, unscaled(this)), 0) : this.add(1).log();
  }

  sin(): Ball {
    return this.size() < TINY ? this.widen(this.mul(this)) : shiftedSin(this, 0);
  }

  cos(): Ball {
    return this.size() < TINY ? operand(1).widen(this.mul(this)) : shiftedSin(this, 1);
  }

  widen(error: Ball): Ball {
    const { head, radius, exponent } = error as DoubleDouble;
    return this.add(result(kernel.around(left, 0, 0, Math.abs(head) + radius), exponent));
  }

  magnitude(): Ball {
    return result(kernel.exact(left, (Math.abs(this.head) + this.radius) * 1.000000000000001), this.exponent);
  }

  mid(): Ball {
    const { head, tail, exponent } = this;
    return result(kernel.around(left, head, tail, 0), exponent);
  }

  isPositive(): boolean {
    return this.head > this.radius * 1.000000000000001;
  }

  below(): number {
    return 0 - scaledUp(addUp(-this.head, addUp(-this.tail, this.radius)), this.exponent);
  }

  above(): number {
    return scaledUp(addUp(this.head, addUp(this.tail, this.radius)), this.exponent);
  }

  guess(): number {
    const { head, exponent } = this;
    return exponent === 0 ? head : head * halfPower(exponent) * halfPower(exponent + 1);
  }

  size(): number {
    const size = Math.abs(this.head) + this.radius;
    return size === 0 ? -Infinity : exponentOf(size) + 1 + this.exponent;
  }

  via(quick: Quick): Ball | undefined {
    const isDouble = this.radius === 0 && (this.exponent === 0 || this.head === 0);
    return isDouble && quick(left, this.head) ? result(left, 0) : undefined;
  }
}

/**
 * A register as a ball. The kernels round radii to nearest and take a head for its whole centre, which the factor
 * covers. It covers underflow too: there is none between doubles of these sizes, and any other operand passes on a
 * radius above 10⁻²⁶⁰.
 */
function result({ head, tail, radius }: Register, exponent: number): DoubleDouble {
  if (--operationsLeft < 0) throw EXHAUSTED;
  const size = Math.abs(head) + radius;
  if (!(size > 1e-45 && size < 1e45)) return rescaled(head, tail, radius, exponent);
  const wider = tail === 0 && radius === 0 ? 0 : radius * 1.000000001 + 1e-90 * size;
  return new DoubleDouble(head, tail, wider, exponent);
}

function rescaled(head: number, tail: number, radius: number, exponent: number): DoubleDouble {
  const size = Math.abs(head) + radius;
  if (size === 0) return new DoubleDouble(0, 0, 0, EXPONENT_OF_ZERO);
  if (!(size < Infinity)) throw UNSETTLED;
  const shift = exponentOf(size);
  const unit = powerOfTwo(shift);
  return result(kernel.around(left, head / unit, tail / unit, radius / unit), exponent + shift);
}

function operand(y: Ball | number): DoubleDouble {
  if (typeof y !== "number") return y as DoubleDouble;
  const size = Math.abs(y);
  return size > 1e-45 && size < 1e45 ? new DoubleDouble(y, 0, 0, 0) : rescaled(y, 0, 0, 0);
}

/** Copies x, times a power of two. The kernels stay fast only while they see one kind of object. */
function load(out: Register, x: DoubleDouble, factor = 1): Register {
  out.head = x.head * factor;
  out.tail = x.tail * factor;
  out.radius = x.radius * factor;
  return out;
}

/** A narrow x that is not tiny, without its exponent. */
function unscaled(x: DoubleDouble): Register {
  if (x.exponent > 1023) throw UNSETTLED;
  load(left, x, powerOfTwo(x.exponent));
  if (!(left.radius + Math.abs(left.tail) < WIDEST_ARGUMENT && Number.isFinite(left.head))) throw UNSETTLED;
  return left;
}

/** Copies a second operand, and returns its exponent. An ordinary double needs no ball of its own. */
function loadRight(y: Ball | number): number {
  if (typeof y === "number" && Math.abs(y) > 1e-45 && Math.abs(y) < 1e45) {
    kernel.exact(right, y);
    return 0;
  }
  const x = operand(y);
  load(right, x);
  return x.exponent;
}

/** Multiplies by 2^−shift, for a positive shift. If that is large, only the size is kept. */
function shrink(x: Register, shift: number): void {
  if (shift < 400) kernel.scale(x, x, powerOfTwo(-shift));
  else kernel.around(x, 0, 0, (Math.abs(x.head) + x.radius) * powerOfTwo(-400));
}

function sum(x: DoubleDouble, y: Ball | number, sign: number): Ball {
  const exponent = loadRight(y);
  load(left, x);
  if (exponent !== x.exponent) shrink(exponent < x.exponent ? right : left, Math.abs(exponent - x.exponent));
  return result(kernel.add(left, left, right, sign), Math.max(exponent, x.exponent));
}

/** sin(x + quarters·π/2). */
function shiftedSin(x: DoubleDouble, quarters: number): Ball {
  const { head, tail, radius } = unscaled(x);
  const turn = reduce(right, head) + quarters;
  kernel.add(right, right, kernel.around(left, tail, 0, radius));
  return result(sinKernel(left, right, turn), 0);
}

/** 2^⌊n/2⌋. Beyond the cap, two such factors take every ball far out of the range of doubles, as the true ones do. */
function halfPower(n: number): number {
  return powerOfTwo(Math.max(-2000, Math.min(n, 2000)) >> 1);
}

function scaledUp(x: number, exponent: number): number {
  return exponent === 0 ? x : mulUp(mulUp(x, halfPower(exponent)), halfPower(exponent + 1));
}

/** A ball around [lo, hi]. What the head and the tail leave of lo goes into the radius. */
function between(lo: Dyadic, hi: Dyadic): DoubleDouble {
  const size = sizeOf(lo);
  const exponent = Math.abs(size) < 100 || size === -Infinity ? 0 : size;
  const inUnits = (x: Dyadic): Dyadic => ({ mantissa: x.mantissa, exponent: x.exponent - exponent });
  const head = roundDyadic(inUnits(lo), "nearest");
  const rest = addDyadic(inUnits(lo), toDyadic(-head));
  const tail = roundDyadic(rest, "down");
  const width = roundDyadic(inUnits(roundedSum(hi, negate(lo), 53, "up")), "up");
  const radius = roundDyadic(rest, "up") - tail + width;
  // Constants are kept, so making one must not count as an operation.
  operationsLeft++;
  return result(kernel.around(left, head, tail, radius), exponent);
}

const constants = /* @__PURE__ */ new Map<Constant, Ball>();

const BALLS: Balls = {
  bits: 76,
  of: (x) => (typeof x === "number" ? operand(x) : between(x, x)),
  pi: () => BALLS.constant(pi),
  constant(value) {
    let known = constants.get(value);
    if (known === undefined) {
      const { lo, hi } = value(128);
      known = between(lo, hi);
      constants.set(value, known);
    }
    return known;
  },
};

/** The balls of double-doubles, for a new run. */
export function doubleDoubles(): Balls {
  operationsLeft = MOST_OPERATIONS;
  return BALLS;
}

/** Work whose result is kept. It has operations of its own, so that no run depends on which one did it. */
export function apart<T>(work: (m: Balls) => T): T {
  const before = operationsLeft;
  const made = work(doubleDoubles());
  operationsLeft = before;
  return made;
}
