// A range as the function that users call.

import { requireInteger } from "../arguments/checks.ts";
import { isMapCall } from "../arguments/map-call.ts";
import { asOperand, EMPTY, type Interval, type IntervalLike } from "../core/interval.ts";
import { requirePrecision } from "../precise/bound.ts";
import * as precise from "../precise/interval.ts";
import { toBound } from "../precise/number.ts";
import { hasNoValue, rangeInDoubles } from "./evaluate.ts";
import type { SpecialRange } from "./spans.ts";

/** A function of intervals of doubles or, with a precision in bits after its arguments, of precise intervals. */
export interface SpecialFunction<Arguments extends unknown[]> {
  (...args: [...{ [K in keyof Arguments]: precise.PreciseLike }, precision: number]): precise.PreciseInterval;
  (...args: { [K in keyof Arguments]: IntervalLike }): Interval;
}

function inDoubles(range: SpecialRange, a: Interval, b: Interval = a, c: Interval = a): Interval {
  return a.lo > a.hi || b.lo > b.hi || c.lo > c.hi ? EMPTY : rangeInDoubles(range, a, b, c);
}

function inPrecision(range: SpecialRange, args: unknown[], precision: number): precise.PreciseInterval {
  requirePrecision(precision);
  const operands = (args as precise.PreciseLike[]).map((x) => precise.asOperand(x));
  if (operands.includes(precise.EMPTY)) return precise.EMPTY;
  const [a, b = a, c = a] = operands;
  const found = range(precision, a, b, c);
  if (hasNoValue(found)) return precise.EMPTY;
  return precise.enclose({ lo: toBound(found.lo), hi: toBound(found.hi) }, precision);
}

export function publish<Arguments extends unknown[]>(
  range: SpecialRange,
  arity: Arguments["length"],
): SpecialFunction<Arguments> {
  return ((...args: IntervalLike[]) => {
    if (args[arity] !== undefined && !isMapCall(args[arity + 1]))
      return inPrecision(range, args.slice(0, arity), args[arity] as number);
    const a = asOperand(args[0]);
    return inDoubles(range, a, arity > 1 ? asOperand(args[1]) : a, arity > 2 ? asOperand(args[2]) : a);
  }) as unknown as SpecialFunction<Arguments>;
}

/** A function whose branch, 0 or −1, may follow its argument. No precision is that low, so either may come second. */
export interface BranchedFunction {
  (x: IntervalLike, branch?: 0 | -1): Interval;
  (x: precise.PreciseLike, precision: number): precise.PreciseInterval;
  (x: precise.PreciseLike, branch: 0 | -1, precision: number): precise.PreciseInterval;
  (x: IntervalLike): Interval;
}

export function publishBranches(range: SpecialRange): BranchedFunction {
  const onBranch = publish<[unknown, unknown]>(range, 2) as (...args: unknown[]) => unknown;
  return ((x: unknown, second: number = 0, third?: unknown) => {
    if (isMapCall(third)) return onBranch(x, 0);
    if (second > 1 && third === undefined) return onBranch(x, 0, second);
    return onBranch(x, requireInteger("branch", second, -1, 0), third);
  }) as BranchedFunction;
}
