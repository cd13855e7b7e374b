// Sums of terms c · tᵖ · Lᑫ · exp(…) in a small variable t > 0, where L = log(1/t).
//
// A sum equals its function at every point: the remainder is a term whose coefficient varies within its bounds.
// Terms are kept with the largest first, but no bound relies on that order. They merge only if proved alike.

import {
  add,
  convexHull,
  div,
  ENTIRE,
  exp,
  type Interval,
  intersection,
  interval,
  isEmpty,
  log,
  mul,
  neg,
  pow,
  pown,
  sub,
} from "@tightbound/interval";
import { Coefficient, exactly, minus, ONE, plus, times, ZERO } from "./coefficient.ts";

/** It is positive. */
export interface Monomial {
  readonly power: Coefficient;
  readonly logPower: Coefficient;
  /** The argument of the exponential. */
  readonly exponent: readonly Term[];
}

export interface Term {
  readonly coefficient: Coefficient;
  readonly monomial: Monomial;
}

export function powerOfT(power: number, logPower = 0): Monomial {
  return { power: exactly(power), logPower: exactly(logPower), exponent: [] };
}

export const UNIT: Monomial = /* @__PURE__ */ powerOfT(0);
export const LOGARITHM: Monomial = /* @__PURE__ */ powerOfT(0, 1);
export const MINUS_ONE: Coefficient = /* @__PURE__ */ exactly(-1);

/** Above the greatest value 1/e of log(L)/L. */
const MOST_LOG_RATIO = 0.37;

export function scaled(terms: readonly Term[], factor: Coefficient, by: Monomial = UNIT): Term[] {
  if (factor.is(0)) return [];
  return terms.map(({ coefficient, monomial }) => ({
    coefficient: times(coefficient, factor),
    monomial: product(monomial, by),
  }));
}

export function product(a: Monomial, b: Monomial): Monomial {
  if (a === UNIT || b === UNIT) return a === UNIT ? b : a;
  const exponent = b.exponent.length === 0 ? a.exponent : collected([...a.exponent, ...b.exponent]);
  return { power: plus(a.power, b.power), logPower: plus(a.logPower, b.logPower), exponent };
}

export function raised({ power, logPower, exponent }: Monomial, to: Coefficient): Monomial {
  return { power: times(power, to), logPower: times(logPower, to), exponent: scaled(exponent, to) };
}

export function quotient(a: Monomial, b: Monomial): Monomial {
  if (a === b || b === UNIT) return a === b ? UNIT : a;
  const exponent =
    a.exponent === b.exponent ? [] : collected([...a.exponent, ...scaled(b.exponent, MINUS_ONE)]);
  return { power: minus(a.power, b.power), logPower: minus(a.logPower, b.logPower), exponent };
}

/** 0 only if a = b is proved, and otherwise the likely sign of a − b. */
function difference(a: Coefficient, b: Coefficient): number {
  const [x, y] = [a.range, b.range];
  if (x.lo > y.hi || x.hi < y.lo) return x.lo > y.hi ? 1 : -1;
  if ((x.lo === x.hi && b.is(x.lo)) || minus(a, b).is(0)) return 0;
  return x.lo + x.hi > y.lo + y.hi ? 1 : -1;
}

/** 0 only if a = b is proved. Otherwise it is positive if a is likely to be the larger as t → 0. */
export function dominance(a: Monomial, b: Monomial): number {
  if (a.exponent !== b.exponent && a.exponent.length + b.exponent.length > 0) {
    const [leading] = collected([...a.exponent, ...scaled(b.exponent, MINUS_ONE)]);
    if (leading !== undefined) return difference(leading.coefficient, ZERO);
  }
  return difference(b.power, a.power) || difference(a.logPower, b.logPower);
}

/** The same sum with the largest term first, like terms merged, and those that are exactly 0 left out. */
export function collected(terms: Term[]): Term[] {
  const merged: Term[] = [];
  for (const term of terms.sort((a, b) => dominance(b.monomial, a.monomial))) {
    const last = merged.at(-1);
    if (last === undefined || dominance(last.monomial, term.monomial) !== 0) merged.push(term);
    else
      merged[merged.length - 1] = {
        coefficient: plus(last.coefficient, term.coefficient),
        monomial: last.monomial,
      };
  }
  return merged.filter(({ coefficient }) => !coefficient.is(0));
}

function realPower(base: Interval, { range }: Coefficient): Interval {
  const isWhole = range.lo === range.hi && Number.isInteger(range.lo) && Math.abs(range.lo) < 1e6;
  return isWhole ? pown(base, range.lo) : pow(base, range);
}

/**
 * Bounds on tᵖ·Lᑫ for every t. If p and q have one sign, its logarithm q·log L − p·L turns at L = q/p, which is a
 * maximum for q > 0 and a minimum for q < 0. That may lie beyond the doubles, where no cut of the range reaches it.
 */
function withinTurn(p: Interval, q: Interval): Interval {
  const hasMaximum = p.lo > 0 && q.lo > 0;
  if (isEmpty(p) || isEmpty(q) || !(hasMaximum || (p.hi < 0 && q.hi < 0))) return ENTIRE;
  const { lo, hi } = exp(mul(q, sub(log(div(q, p)), 1)));
  return hasMaximum ? interval(0, hi) : interval(lo, Infinity);
}

/** Bounds on terms while t ranges over a part of (0, 1/2]. */
export class Neighbourhood {
  readonly t: Interval;
  readonly #powers = new Map<number, Interval>();
  #logarithm: Interval | undefined;

  constructor(t: Interval) {
    this.t = t;
  }

  /** Of L, which is at least log 2. */
  get logarithm(): Interval {
    this.#logarithm ??= neg(log(this.t));
    return this.#logarithm;
  }

  /** Of log(L)/L. It rises up to L = e, and then falls towards 0. */
  get logRatio(): Interval {
    const { lo, hi } = this.logarithm;
    const at = (x: number): Interval => (x === Infinity ? interval(0) : div(log(x), x));
    const ends = convexHull(at(lo), at(hi));
    return lo < 3 ? convexHull(ends, MOST_LOG_RATIO) : ends;
  }

  monomial({ power, logPower, exponent }: Monomial): Interval {
    if (logPower.is(0) && exponent.length === 0) return this.#powerOfT(power);
    const powers = mul(this.#powerOfT(power), realPower(this.logarithm, logPower));
    const factors = mul(
      intersection(powers, withinTurn(power.range, logPower.range)),
      exp(this.sum(exponent)),
    );
    // The factors may be 0·∞. Their logarithm is a sum, in which the largest term wins.
    const rate = new Coefficient(sub(mul(logPower.range, this.logRatio), power.range));
    const logarithm = collected([...exponent, { coefficient: rate, monomial: LOGARITHM }]);
    if (exponent.length === 0) return intersection(factors, exp(mul(rate.range, this.logarithm)));
    return intersection(factors, exp(this.sum(logarithm)));
  }

  /** Of the sum divided by its first monomial, by Horner's rule. */
  bracket(terms: readonly Term[]): Interval {
    let bounds = terms.at(-1)?.coefficient.range ?? interval(0);
    for (let k = terms.length - 2; k >= 0; k--) {
      const step = this.monomial(quotient(terms[k + 1].monomial, terms[k].monomial));
      bounds = add(terms[k].coefficient.range, mul(step, bounds));
    }
    return bounds;
  }

  sum(terms: readonly Term[]): Interval {
    if (terms.length === 0) return interval(0);
    const factored = mul(this.monomial(terms[0].monomial), this.bracket(terms));
    if (terms.length === 1) return factored;
    let plain = interval(0);
    for (const { coefficient, monomial } of terms)
      plain = add(plain, mul(coefficient.range, this.monomial(monomial)));
    return intersection(plain, factored);
  }

  /** The same sum in at most `count` terms, of which the last takes in the rest. */
  truncated(terms: Term[], count: number): Term[] {
    if (terms.length <= count) return terms;
    const coefficient = new Coefficient(this.bracket(terms.slice(count - 1)));
    return [...terms.slice(0, count - 1), { coefficient, monomial: terms[count - 1].monomial }];
  }

  #powerOfT(power: Coefficient): Interval {
    const { lo, hi } = power.range;
    if (lo !== hi) return realPower(this.t, power);
    if (lo === 0) return ONE.range;
    const bounds = this.#powers.get(lo) ?? realPower(this.t, power);
    this.#powers.set(lo, bounds);
    return bounds;
  }
}
