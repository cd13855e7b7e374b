// Numbers as typed arrays and columnar files hold them, enclosed exactly and with no object for each.

import type { IntervalColumn } from "../core/interval.ts";
import type { NumberArray } from "../core/packed-column.ts";
import { nextDown, nextUp, powerOfTwo } from "../float/bits.ts";
import { productError, sumError } from "../float/error-free.ts";
import { decimal, roundBound } from "../text/exact-number.ts";

/** The nearest doubles and the tightest bounds, or NaN for no number. Where all are doubles, the three are one array. */
export interface NumberPlanes extends IntervalColumn {
  readonly value: Float64Array;
}

const WORD = 4_294_967_296;
/** 10²² is the largest power of ten that is a double. */
const MOST_EXACT_SCALE = 22;

export function exactPlanes(value: Float64Array): NumberPlanes {
  return { value, lo: value, hi: value };
}

/** An array's bytes as 32-bit words, of which the least significant comes first. */
export function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

/** The integer in `width` words from `start`, in two's complement. */
export function integerAt(words: Int32Array, start: number, width: number): bigint {
  let integer = BigInt(words[start + width - 1]);
  for (let k = width - 2; k >= 0; k--) integer = (integer << 32n) | BigInt(words[start + k] >>> 0);
  return integer;
}

/**
 * Integers of `width` words each, divided by 10^scale.
 *
 * An integer n of two words is the sum of two doubles, so TwoSum gives the error of its nearest double.
 * If that is 0 and p = 10^scale is a double, q = n/p is rounded to nearest, and q·p − n has the sign of its error.
 * The rounded q·p is within a factor of 2 of n, so their difference is exact, and adding the product's error keeps
 * the true sign. Nothing is near overflow or underflow. All other numbers are rounded in BigInt.
 */
export function scaledPlanes(words: Int32Array, width: number, scale: number, isSigned = true): NumberPlanes {
  const count = words.length / width;
  const [value, lo, hi] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  const power = scale >= 0 && scale <= MOST_EXACT_SCALE ? Number(10n ** BigInt(scale)) : NaN;
  for (let row = 0, at = 0; row < count; row++, at += width) {
    const top = width === 1 ? words[at] >> 31 : words[at + 1];
    let isShort = true;
    for (let k = 2; k < width; k++) isShort &&= words[at + k] === top >> 31;
    const high = (isSigned ? top : top >>> 0) * WORD;
    const low = words[at] >>> 0;
    const integer = high + low;
    let shortfall = sumError(high, low, integer);
    if (isShort && (scale === 0 || (shortfall === 0 && power > 1))) {
      const nearest = integer / power;
      if (scale !== 0) shortfall = integer - nearest * power - productError(nearest, power, nearest * power);
      value[row] = nearest;
      lo[row] = shortfall < 0 ? nextDown(nearest) : nearest;
      hi[row] = shortfall > 0 ? nextUp(nearest) : nearest;
    } else {
      const whole = integerAt(words, at, width);
      const exact = decimal(isSigned ? whole : BigInt.asUintN(32 * width, whole), -scale);
      value[row] = roundBound(exact, "nearest");
      lo[row] = roundBound(exact, "down");
      hi[row] = roundBound(exact, "up");
    }
  }
  return { value, lo, hi };
}

/** A `Float64Array` is its own planes. */
export function arrayPlanes(array: NumberArray): NumberPlanes {
  if (array instanceof Float64Array) return exactPlanes(array);
  if (typeof array[0] !== "bigint") return exactPlanes(new Float64Array(array as ArrayLike<number>));
  return scaledPlanes(wordsOf(array), 2, 0, Reflect.get(array, Symbol.toStringTag) === "BigInt64Array");
}

/** Floats of 16 bits, each of which is a float of 32. */
export function widenHalves(halves: ArrayLike<number>): Float32Array {
  return Float32Array.from(halves, (bits) => {
    const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
    const finite =
      exponent === 0 ? fraction * powerOfTwo(-24) : (1024 + fraction) * powerOfTwo(exponent - 25);
    const size = exponent < 31 ? finite : fraction === 0 ? Infinity : NaN;
    return bits & 0x8000 ? -size : size;
  });
}

/** New planes, each made from the old. Planes that were one array still are. */
export function mapPlanes(
  { value, lo, hi }: NumberPlanes,
  change: (plane: Float64Array) => Float64Array,
): NumberPlanes {
  return lo === hi ? exactPlanes(change(value)) : { value: change(value), lo: change(lo), hi: change(hi) };
}
