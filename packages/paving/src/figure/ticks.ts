// Ticks at 1, 2 or 5 times a power of ten. Labels are written from integers, so none reads 0.30000000000000004.

import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";

export type Range = readonly [number, number];

export interface Ticks {
  readonly values: readonly number[];
  readonly labels: readonly string[];
  /** What the labels leave out, such as "×10⁻⁹ + 1": a value is its label times the power, plus the offset. */
  readonly note: string;
}

/** With less than this between its ends, relatively or absolutely, a range has no room for distinct ticks. */
const LEAST_RELATIVE_WIDTH = 2e-14;
const LEAST_WIDTH = NEAR_UNDERFLOW;

/** Half the width, which cannot overflow. */
export const radiusOf = ([lo, hi]: Range): number => hi / 2 - lo / 2;

export function widened([lo, hi]: Range, margin: number): Range {
  return [Math.max(lo - margin, -Number.MAX_VALUE), Math.min(hi + margin, Number.MAX_VALUE)];
}

/** A range that can be drawn, for any finite one: also a point, or none at all (lo > hi). */
export function drawable(range: Range): Range {
  const [lo, hi] = range;
  if (lo > hi) return [0, 1];
  if (lo === hi) return widened(range, lo === 0 ? 1 : Math.max(Math.abs(lo) / 10, LEAST_WIDTH));
  const least = Math.max(Math.max(-lo, hi) * LEAST_RELATIVE_WIDTH, LEAST_WIDTH);
  return hi - lo >= least ? range : widened(range, least);
}

/** The integer times 10^exponent, with that many decimals. */
function decimal(integer: number, exponent: number): string {
  const sign = integer < 0 ? "−" : "";
  const digits = String(Math.abs(integer));
  if (exponent >= 0) return integer === 0 ? "0" : sign + digits + "0".repeat(exponent);
  const padded = digits.padStart(1 - exponent, "0");
  return integer === 0 ? "0" : `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

function timesTenTo(exponent: number): string {
  return `×10${String(exponent).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻")}`;
}

const digitCount = (integers: readonly number[]): number =>
  Math.max(...integers.map((integer) => String(Math.abs(integer)).length));

const isPlain = (magnitude: number): boolean => magnitude >= -3 && magnitude <= 5;

function offsetText(offset: number, exponent: number): string {
  const digits = String(Math.abs(offset)).replace(/0+$/, "");
  const magnitude = digitCount([offset]) - 1 + exponent;
  const power = isPlain(magnitude) ? 0 : magnitude;
  const text = decimal(Number(digits), magnitude - power - digits.length + 1);
  return `${offset < 0 ? "−" : "+"} ${text}${power === 0 ? "" : timesTenTo(power)}`;
}

/** The roundest number among the ticks, or just nearer to zero than they are. */
function commonOffset(integers: readonly number[]): number {
  const [first, last] = [integers[0], integers[integers.length - 1]];
  if (first < 0) return -commonOffset(integers.map((integer) => -integer).reverse());
  let unit = 1;
  while (unit <= last - first) unit *= 10;
  return last - (last % unit);
}

/** About `wanted` ticks, and at least two, within a drawable range. */
export function ticksFor(range: Range, wanted: number): Ticks {
  const rough = (radiusOf(range) / Math.min(Math.max(wanted, 3.5), 12)) * 2;
  let exponent = Math.floor(Math.log10(rough));
  const ratio = rough / Number(`1e${exponent}`);
  let multiple = ratio < 1.45 ? 1 : ratio < 3.2 ? 2 : 5;
  if (ratio >= 7.1) [multiple, exponent] = [1, exponent + 1];
  const valueAt = (integer: number): number => Number(`${integer}e${exponent}`);

  // A drawable range keeps these integers below 2⁵³.
  const integers: number[] = [];
  for (let k = Math.floor(range[0] / valueAt(multiple)) - 1; valueAt(k * multiple) <= range[1]; k++) {
    if (valueAt(k * multiple) >= range[0]) integers.push(k * multiple + 0);
  }
  const offset = digitCount(integers) > 6 ? commonOffset(integers) : 0;
  const shown = integers.map((integer) => integer - offset);
  const magnitude = digitCount(shown) - 1 + exponent;
  const power = isPlain(magnitude) ? 0 : magnitude;
  const note = [power === 0 ? "" : timesTenTo(power), offset === 0 ? "" : offsetText(offset, exponent)];
  return {
    values: integers.map(valueAt),
    labels: shown.map((integer) => decimal(integer, exponent - power)),
    note: note.join(" ").trim(),
  };
}
