import * as precise from "@tightbound/interval/precise";
import type { Arithmetic } from "../operations/arithmetic.ts";

type Precise = precise.PreciseInterval;

/** Intervals whose bounds have this many bits. */
export function preciseArithmetic(precision: number): Arithmetic<Precise> {
  const binary =
    <Second>(rule: (x: Precise, y: Second, bits: number) => Precise) =>
    (x: Precise, y: Second): Precise =>
      rule(x, y, precision);
  return {
    precise: { library: precise, bits: precision },
    empty: precise.EMPTY,
    zero: precise.interval(0),
    one: precise.interval(1),
    of: precise.interval,
    parse: (text) => precise.parseInterval(text, precision),
    toDoubles: precise.toInterval,
    exp: (x) => precise.exp(x, precision),
    add: binary(precise.add),
    sub: binary(precise.sub),
    mul: binary(precise.mul),
    div: binary(precise.div),
    pow: binary(precise.pow),
    pown: binary(precise.pown),
    rootn: binary(precise.rootn),
    // These never round.
    neg: precise.neg,
    abs: precise.abs,
    floor: precise.floor,
    trunc: precise.trunc,
    integer: precise.integer,
    convexHull: precise.convexHull,
    intersection: precise.intersection,
    isEmpty: precise.isEmpty,
    isSingleton: precise.isSingleton,
    isCommonInterval: precise.isCommonInterval,
    precedes: precise.precedes,
    strictPrecedes: precise.strictPrecedes,
    disjoint: precise.disjoint,
  };
}
