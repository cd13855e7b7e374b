// The arithmetic of single elements, one table for each kind. Nothing here knows about shapes or strides.

import * as intervals from "@tightbound/interval";
import { Accumulator, IntervalAccumulator, type Rounding } from "@tightbound/interval";
import * as rectangles from "@tightbound/interval/complex";
import { approximate, ComplexAccumulator, ComplexIntervalAccumulator } from "@tightbound/interval/complex";
import {
  type ElementKind,
  type ElementTypes,
  type EntryLikeFor,
  planeCount,
  type RealOf,
  type Scalar,
} from "./kinds.ts";
import { type Planes, readElement, writeElement } from "./planes.ts";

/** A sum of products with no rounding until it is read. */
export interface ExactSum<T> {
  addProduct(x: T, y: T): void;
  /** The sum so far: points are rounded once, by default to nearest, and intervals outward. */
  result(rounding?: Rounding): T;
  clear(): void;
}

interface Operations<T> {
  add(x: T, y: T): T;
  sub(x: T, y: T): T;
  mul(x: T, y: T): T;
  div(x: T, y: T): T;
  neg(x: T): T;
  conj(x: T): T;
  abs(x: T): RealOf<T>;
  /** A new exact sum, at zero. */
  exactSum(): ExactSum<T>;
}

/** What other containers need to store and combine elements exactly as vectors and matrices do. */
export interface ElementArithmetic<T> extends Operations<T> {
  readonly kind: ElementKind;
  readonly planeCount: number;
  readonly zero: T;
  /** The element at a position in the planes. The position is not checked. */
  read(planes: Planes, at: number): T;
  /** Stores an entry of this kind or a narrower one. The entry is checked, the position is not. */
  write(planes: Planes, at: number, entry: EntryLikeFor<T> | T): void;
}

function exactSumOf<T>(
  total: { addProduct(x: NoInfer<T>, y: NoInfer<T>): unknown; clear(): unknown },
  result: (rounding?: Rounding) => T,
): ExactSum<T> {
  return { addProduct: total.addProduct.bind(total), clear: total.clear.bind(total), result };
}

function realOperations(): Operations<number> {
  return {
    add: (x: number, y: number): number => x + y,
    sub: (x: number, y: number): number => x - y,
    mul: (x: number, y: number): number => x * y,
    div: (x: number, y: number): number => x / y,
    neg: (x: number): number => -x,
    conj: (x: number): number => x,
    abs: Math.abs,
    exactSum(): ExactSum<number> {
      const total = new Accumulator();
      return exactSumOf(total, total.round.bind(total));
    },
  };
}

function complexOperations(): Operations<rectangles.Complex> {
  const { add, sub, mul, div, neg, conj, abs } = approximate;
  const exactSum = (): ExactSum<rectangles.Complex> => {
    const total = new ComplexAccumulator();
    return exactSumOf(total, total.round.bind(total));
  };
  return { add, sub, mul, div, neg, conj, abs, exactSum };
}

function intervalOperations(): Operations<intervals.Interval> {
  const exactSum = (): ExactSum<intervals.Interval> => {
    const total = new IntervalAccumulator();
    return exactSumOf(total, total.enclose.bind(total));
  };
  return {
    add: intervals.add,
    sub: intervals.sub,
    mul: intervals.mul,
    div: intervals.div,
    neg: intervals.neg,
    conj: intervals.pos,
    abs: intervals.abs,
    exactSum,
  };
}

function complexIntervalOperations(): Operations<rectangles.ComplexInterval> {
  const exactSum = (): ExactSum<rectangles.ComplexInterval> => {
    const total = new ComplexIntervalAccumulator();
    return exactSumOf(total, total.enclose.bind(total));
  };
  return {
    add: rectangles.add,
    sub: rectangles.sub,
    mul: rectangles.mul,
    div: rectangles.div,
    neg: rectangles.neg,
    conj: rectangles.conj,
    abs: rectangles.abs,
    exactSum,
  };
}

const OPERATIONS = {
  real: realOperations,
  complex: complexOperations,
  interval: intervalOperations,
  complexInterval: complexIntervalOperations,
};

const tables: Partial<Record<ElementKind, ElementArithmetic<Scalar>>> = {};

/** Storage and arithmetic for single elements of a kind: floating point for points, enclosing for intervals. */
export function elementArithmetic<K extends ElementKind>(kind: K): ElementArithmetic<ElementTypes[K]> {
  const count = planeCount(kind);
  tables[kind] ??= Object.freeze({
    kind,
    planeCount: count,
    zero: Object.freeze(readElement(kind, new Array(count).fill(new Float64Array(1)), 0)),
    read: readElement.bind(undefined, kind),
    write: writeElement.bind(undefined, kind),
    ...(OPERATIONS[kind]() as Operations<Scalar>),
  });
  return tables[kind] as ElementArithmetic<ElementTypes[K]>;
}
