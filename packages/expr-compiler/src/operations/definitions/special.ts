// The rules that all special functions take from their range in @tightbound/interval.

import { add, div, type Interval, interval, mul } from "@tightbound/interval";
import { hasNoValue, nearestValue, rangeInDoubles, type SpecialRange } from "@tightbound/interval/internal";
import type { PreciseInterval } from "@tightbound/interval/precise";
import type { PreciseLibrary } from "../arithmetic.ts";
import type { ReverseRule } from "../definition.ts";
import type { Expansion, SeriesTerms } from "../series.ts";

/** What the terms of derivatives and of Taylor rules have in common. */
export type Builder = Pick<SeriesTerms, "of" | "op" | "pi">;

export interface SpecialRules {
  readonly jumps: "none";
  readonly float: (...operands: number[]) => number;
  readonly code: null;
  readonly interval: (a: Interval, b: Interval, c: Interval) => Interval;
  readonly precise: (p: PreciseLibrary, bits: number, ...operands: PreciseInterval[]) => PreciseInterval;
  readonly reverse: ReverseRule;
}

/** `narrowed` lists the operands that the reverse rule works on, in turn. */
export function special(range: SpecialRange, narrowed: readonly number[] = [0]): SpecialRules {
  return {
    jumps: "none",
    float: (a, b, c) => nearestValue(range, a, b, c),
    code: null,
    interval: (a, b, c) => rangeInDoubles(range, a, b, c),
    precise(p, bits, a, b, c) {
      const found = range(bits, a, b, c);
      return hasNoValue(found) ? p.EMPTY : p.interval(found.lo, found.hi);
    },
    reverse: (rev, z, ...box) => rev.narrowOperands(range, narrowed, z, box),
  };
}

/** The expansion of derivative n of a function, where n is the parameter, given the range of each derivative. */
export function byDerivatives(range: SpecialRange): Expansion {
  return function* (x, n) {
    for (let k = 1, factorial = interval(1); ; factorial = mul(factorial, ++k))
      yield div(rangeInDoubles(range, add(n, k), x), factorial);
  };
}
