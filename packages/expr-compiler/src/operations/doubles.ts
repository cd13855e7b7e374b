import type { Interval } from "@tightbound/interval";
import * as doubles from "@tightbound/interval";
import type { Arithmetic } from "./arithmetic.ts";

let arithmetic: Arithmetic<Interval> | undefined;

/** Intervals over doubles. The functions are named one by one, so that a bundler can drop the others. */
export function doubleArithmetic(): Arithmetic<Interval> {
  arithmetic ??= {
    precise: undefined,
    empty: doubles.EMPTY,
    zero: doubles.interval(0),
    one: doubles.interval(1),
    of: doubles.interval,
    parse: doubles.parseInterval,
    toDoubles: doubles.toInterval,
    neg: doubles.neg,
    abs: doubles.abs,
    exp: doubles.exp,
    floor: doubles.floor,
    trunc: doubles.trunc,
    integer: doubles.integer,
    add: doubles.add,
    sub: doubles.sub,
    mul: doubles.mul,
    div: doubles.div,
    pow: doubles.pow,
    convexHull: doubles.convexHull,
    intersection: doubles.intersection,
    pown: doubles.pown,
    rootn: doubles.rootn,
    isEmpty: doubles.isEmpty,
    isSingleton: doubles.isSingleton,
    isCommonInterval: doubles.isCommonInterval,
    precedes: doubles.precedes,
    strictPrecedes: doubles.strictPrecedes,
    disjoint: doubles.disjoint,
  };
  return arithmetic;
}
