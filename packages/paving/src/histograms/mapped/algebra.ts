// The two kinds of value, behind one set of operations, so that each algorithm is written once.

import { abs, add, div, type Interval, interval, mul, sub, subDown, subUp } from "@tightbound/interval";
import type { BoxTree } from "../../boxes/box-tree.ts";
import type { Frame } from "../tree/frame.ts";
import { minus, over, plus, STEP, times, toDouble, type Wide, wide, widthOf } from "../wide.ts";

export type Operation = "add" | "sub" | "mul" | "div";

export interface Algebra<V> {
  add(a: V, b: V): V;
  sub(a: V, b: V): V;
  mul(a: V, b: V): V;
  div(a: V, b: V): V;
  abs(a: V): V;
  of(x: number): V;
  /** Of a side, of which only the part from `sureLo` to `sureHi` is certain to be in the domain. */
  width(lo: number, hi: number, sureLo: number, sureHi: number): V;
  /** As users see it. */
  show(a: V): number | Interval;
  enclose(a: V): Interval;
}

/** A piecewise constant function. Nothing changes it once it is built. */
export interface Pieces<V> {
  readonly frame: Frame;
  readonly tree: BoxTree;
  /** By leaf. */
  readonly values: readonly V[];
  readonly algebra: Algebra<V>;
}

export const REAL: Algebra<Wide> = {
  add: plus,
  sub: minus,
  mul: times,
  div: over,
  abs: ({ digits, steps }) => ({ digits: Math.abs(digits), steps }),
  of: (x) => wide(x),
  width: widthOf,
  show: toDouble,
  enclose({ digits, steps }: Wide): Interval {
    let x = Number.isFinite(digits) ? interval(digits) : interval(-Infinity, Infinity);
    for (let k = Math.min(Math.abs(steps), 3); k > 0; k--) x = steps > 0 ? mul(x, STEP) : div(x, STEP);
    return x;
  },
};

export const INTERVAL: Algebra<Interval> = {
  add,
  sub,
  mul,
  div,
  abs,
  of: (x) => interval(x),
  width: (lo, hi, sureLo, sureHi) =>
    interval(Math.max(subDown(Math.min(hi, sureHi), Math.max(lo, sureLo)), 0), subUp(hi, lo)),
  show: (a) => a,
  enclose: (a) => a,
};

export function enclosed<V>(f: Pieces<V>): Pieces<Interval> {
  return { ...f, values: f.values.map((value) => f.algebra.enclose(value)), algebra: INTERVAL };
}
