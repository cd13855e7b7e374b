// The kernels' tables. A value takes two places: the nearest double, then the double nearest to the rest.
//
// Written out they would add 15 kB to every bundle, so each is made on first use, in under a millisecond. The steps
// are exact operations on integers and so the same everywhere, and a test compares every entry with MPFR's.

import { integerSqrt } from "../../bigfloat/rounded.ts";

/** Values are counts of 2⁻¹⁶⁰. */
const PLACES = 160n;
const UNITS = 1.461501637330903e48;

function toTable(values: readonly bigint[]): number[] {
  const table: number[] = [];
  for (const value of values) {
    const head = Number(value);
    table.push(head / UNITS, Number(value - BigInt(head)) / UNITS);
  }
  return table;
}

function sequence(count: number, first: bigint, next: (last: bigint, j: number) => bigint): bigint[] {
  const values = [first];
  for (let j = 1; j < count; j++) values.push(next(values[j - 1], j));
  return values;
}

/** atanh z for a sign of 1, and atan z for −1, of a small z = numerator/denominator. */
function arc(numerator: bigint, denominator: bigint, sign: bigint): bigint {
  let power = (numerator << PLACES) / denominator;
  const square = (sign * power * power) >> PLACES;
  let sum = 0n;
  for (let k = 1n; power > 1n || power < -1n; k += 2n, power = (power * square) >> PLACES) sum += power / k;
  return sum;
}

/** 2^(j/128) for j = 0…127. */
export function makeExpTable(): number[] {
  const step = sequence(8, 2n << PLACES, (last) => integerSqrt(last << PLACES))[7];
  return toTable(sequence(128, 1n << PLACES, (last) => (last * step) >> PLACES));
}

/** −ln c, where c is the double nearest to 256/j, for j = 181…362. */
export function makeLogTable(): number[] {
  const c = (j: number): bigint => BigInt((256 / (181 + j)) * 9007199254740992);
  const sums = sequence(182, 0n, (last, j) => last + 2n * arc(c(j - 1) - c(j), c(j - 1) + c(j), 1n));
  return toTable(sums.map((sum) => sum - sums[256 - 181]));
}

/** sin(j/128), and then cos(j/128), for j = 0…116, by rotations through 1/128. */
export function makeCircularTables(): number[][] {
  const terms = sequence(10, 1n << (PLACES - 7n), (last, k) => last / BigInt(-32768 * k * (2 * k + 1)));
  const sine = terms.reduce((sum, term) => sum + term);
  const cosine = integerSqrt((1n << (2n * PLACES)) - sine * sine);
  const cosines = [1n << PLACES];
  const sines = sequence(117, 0n, (last, j) => {
    cosines.push((cosines[j - 1] * cosine - last * sine) >> PLACES);
    return (last * cosine + cosines[j - 1] * sine) >> PLACES;
  });
  return [toTable(sines), toTable(cosines)];
}

/** atan(j/128) for j = 0…128. */
export function makeAtanTable(): number[] {
  return toTable(sequence(129, 0n, (last, j) => last + arc(128n, BigInt(16384 + j * (j - 1)), -1n)));
}
