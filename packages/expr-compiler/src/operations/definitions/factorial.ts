import { EMPTY, type Interval, integer, intersection, interval, isEmpty } from "@tightbound/interval";
import { type Arithmetic, isInteger, isNonnegative } from "../arithmetic.ts";
import type { Family } from "../definition.ts";
import { doubleArithmetic } from "../doubles.ts";
import { Recurrence } from "../series.ts";
import { noDerivative } from "./shared.ts";

/** 171! overflows a double. */
const LAST_TABLED = 170;

/** Beyond this, n! is only bounded below. */
export const LAST_MULTIPLIED = 100_000;

let table: { readonly digits: string; readonly nearest: number }[] | undefined;

function tabled(n: number): { readonly digits: string; readonly nearest: number } {
  if (table === undefined) {
    let product = 1n;
    table = Array.from({ length: LAST_TABLED + 1 }, (_, k) => {
      product *= BigInt(k || 1);
      return { digits: String(product), nearest: Number(product) };
    });
  }
  return table[n];
}

/** Encloses n! for an integer n ≥ 0. For n = ∞ it has no upper bound. */
function enclose<I>(m: Arithmetic<I>, n: number): I {
  let product = m.parse(tabled(Math.min(n, LAST_TABLED)).digits);
  const last = n > LAST_MULTIPLIED ? LAST_TABLED + 1 : n;
  for (let k = LAST_TABLED + 1; k <= last && m.isCommonInterval(product); k++)
    product = m.mul(product, m.of(k));
  return n > LAST_MULTIPLIED ? m.mul(product, m.of(1, Infinity)) : product;
}

function isNatural(n: number): boolean {
  return n >= 0 && n === Math.floor(n);
}

function argumentOfFactorial(z: Interval, a: Interval): Interval {
  const naturals = integer(intersection(a, interval(0, Infinity)));
  if (isEmpty(naturals)) return EMPTY;
  const at = (n: number): Interval => enclose(doubleArithmetic(), n);
  let { lo, hi } = naturals;
  while (lo <= LAST_TABLED && at(lo).hi < z.lo) lo++;
  if (z.hi < Infinity) {
    hi = Math.min(hi, LAST_TABLED);
    while (hi >= lo && at(hi).lo > z.hi) hi--;
  }
  return lo <= hi ? interval(lo, hi) : EMPTY;
}

export const factorial = {
  Factorial: {
    names: "factorial fac",
    parameters: ["n"],
    meaning: "n!",
    samples: [[0], [7]],
    integers: ["n"],
    domain: {
      condition: "n >= 0 and n = floor(n)",
      complaint: "take the factorial of a negative or fractional number",
      hasPoint: isNatural,
      hasBox: (m, a) => isNonnegative(m, a) && isInteger(m, a),
    },
    jumps: "none",
    float: (n) => (!isNatural(n) ? NaN : n > LAST_TABLED ? Infinity : tabled(n).nearest),
    code: null,
    range: (m, a) => {
      const { lo, hi } = m.toDoubles(m.integer(m.intersection(a, m.of(0, Infinity))));
      if (lo > hi) return m.empty;
      return lo === hi ? enclose(m, lo) : m.convexHull(enclose(m, lo), enclose(m, hi));
    },
    // Its domain is isolated points.
    partials: [noDerivative],
    reverse: (_, z, a) => [argumentOfFactorial(z, a)],
    taylor: (s) => s.own(Recurrence.Unknown),
  },
} satisfies Family;
