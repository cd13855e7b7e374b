// A smooth operation on Taylor models, by Taylor's theorem on the operation's own Taylor rule.

import {
  add,
  convexHull,
  div,
  ENTIRE,
  type Interval,
  intersection,
  interval,
  mag,
  mid,
  mul,
  pown,
  rad,
  sub,
  wid,
} from "@tightbound/interval";
import { gamma, NO_WARNINGS } from "@tightbound/interval/internal";
import type { NamedFunction } from "../../graph/graph.ts";
import { Op } from "../../operations/opcodes.ts";
import { OPERATIONS } from "../../operations/table.ts";
import type { Tape } from "../../tape/tape.ts";
import { lowerToRows } from "../lower.ts";
import { Series } from "../series.ts";
import { type Model, type ModelArithmetic, restrict, setBounds } from "./arithmetic.ts";
import { sumOfSeries } from "./model-order.ts";

const SERIES_KEPT = 200;
/** What one order of a series costs, in products of coefficients. */
const WORK_PER_ORDER = 1000;
/** How many times dearer a special function is, which is one that JavaScript and C lack, or a user's. */
const COST_OF_SPECIAL = 50;

/** An opcode, or a user's function. */
export type Operator = number | NamedFunction;

export function costOf(operator: Operator): number {
  return typeof operator !== "number" || OPERATIONS[operator].definition.code === null ? COST_OF_SPECIAL : 1;
}

/** The tape of one operation on its variables. The exponent of `Pown` must be a constant, so it is one. */
function tapeOf(operator: Operator, arity: number, exponent: number): Tape {
  const isCall = typeof operator !== "number";
  const constant = Float64Array.of(exponent);
  return {
    code: isCall
      ? Int32Array.of(Op.Call, arity, 0, 0, arity)
      : Int32Array.of(operator, arity, 0, operator === Op.Pown ? ~0 : 1, 2),
    instructionCount: 1,
    variableCount: arity,
    registerCount: arity + 1,
    constants: { lo: constant, hi: constant, nearest: constant, text: [""] },
    outputs: Int32Array.of(arity),
    functions: isCall ? [operator] : [],
    callOperands: Int32Array.from({ length: arity }, (_, k) => k),
    nodes: Int32Array.of(0),
  };
}

/** The coefficients up to an order at `values` + s·`slopes`. They are [−∞, ∞] where nothing is proved. */
function coefficientsOf(
  series: Series,
  values: readonly Interval[],
  slopes: readonly (Interval | undefined)[],
  order: number,
): Interval[] {
  const { lo, hi, inputs, outputs } = series;
  for (let k = 0; k < values.length; k++) {
    lo[inputs[k]] = values[k].lo;
    hi[inputs[k]] = values[k].hi;
    lo[inputs[k] + 1] = slopes[k]?.lo ?? 0;
    hi[inputs[k] + 1] = slopes[k]?.hi ?? 0;
  }
  const coefficients: Interval[] = [];
  for (let k = 0, at = outputs[0]; k <= order; k++, at++) {
    if (k === 0 || series.isSmooth()) series.compute(k);
    coefficients.push(series.isSmooth() && hi[at] - lo[at] < Infinity ? interval(lo[at], hi[at]) : ENTIRE);
  }
  return coefficients;
}

/** The place of the narrowest. */
function narrowest(remainders: readonly Interval[]): number {
  return remainders.reduce((best, next, k) => (wid(next) < wid(remainders[best]) ? k : best), 0);
}

export class Expansions {
  readonly #arithmetic: ModelArithmetic;
  readonly #series = new Map<Operator, Map<string, Series>>();

  constructor(arithmetic: ModelArithmetic) {
    this.#arithmetic = arithmetic;
  }

  /**
   * The operator on operands whose values lie in `ranges`. False unless it is proved smooth there. An operand of
   * degree 0 is a parameter: at each t it is some number in its range, and the coefficients hold for all of those.
   */
  apply(out: Model, operator: Operator, operands: readonly Model[], ranges: readonly Interval[]): boolean {
    const isFixed = operands.map(({ degree }, k) => degree === 0 || ranges[k].lo === ranges[k].hi);
    const first = isFixed.indexOf(false);
    if (first < 0) return false;
    const series = this.#seriesOf(operator, isFixed, operator === Op.Pown ? ranges[1].lo : 0);
    const centres = ranges.map((range, k) => (isFixed[k] ? range : interval(mid(range))));
    this.#arithmetic.work += costOf(operator) * WORK_PER_ORDER * series.order;
    if (first === isFixed.lastIndexOf(false))
      return this.#inOne(out, series, operands[first], first, ranges, centres);
    const offsets = ranges.map((range, k) => (isFixed[k] ? undefined : sub(range, centres[k])));
    return this.#inSeveral(out, series, operands, offsets, ranges, centres);
  }

  #seriesOf(operator: Operator, isFixed: readonly boolean[], exponent: number): Series {
    if (this.#series.size > SERIES_KEPT) this.#series.clear();
    const known = this.#series.get(operator) ?? new Map<string, Series>();
    const key = `${isFixed} ${exponent}`;
    let series = known.get(key);
    if (series === undefined) {
      const rows = lowerToRows(tapeOf(operator, isFixed.length, exponent), isFixed);
      series = new Series(rows, isFixed, this.#arithmetic.monomials.order + 1, false, NO_WARNINGS);
      if (known.size > SERIES_KEPT) known.clear();
      this.#series.set(operator, known.set(key, series));
    }
    return series;
  }

  /**
   * g(a) as a polynomial in s = (a − centre)·unit, which lies in about [−1, 1], so that no coefficient overflows
   * without need.
   *
   * After degree k, Lagrange's remainder is coefficient k + 1 somewhere in the range, times sᵏ⁺¹. If that coefficient
   * keeps its sign, so does the remainder's slope on each side of the centre. The remainder then lies between 0 and
   * its values at the two ends, which is far sharper on a wide range. The degree with the least remainder is used.
   */
  #inOne(
    out: Model,
    series: Series,
    a: Model,
    position: number,
    ranges: readonly Interval[],
    centres: readonly Interval[],
  ): boolean {
    const arithmetic = this.#arithmetic;
    const { order } = arithmetic.monomials;
    const [range, centre] = [ranges[position], centres[position]];
    const unit = 1 / rad(range);
    if (!(unit > 0 && unit < Infinity)) return false;
    const slopes = ranges.map((_, k) => (k === position ? div(1, unit) : undefined));
    const overRange = coefficientsOf(series, ranges, slopes, order + 1);
    if (!series.isSmooth()) return false;
    const atCentre = coefficientsOf(series, centres, slopes, order);
    const reach = mul(sub(range, centre), unit);
    const lagrange = (degree: number): Interval => mul(overRange[degree + 1], pown(reach, degree + 1));

    let degree = order;
    let remainder = lagrange(order);
    if (!(wid(remainder) <= gamma(4) * mag(atCentre[0]))) {
      const ends = [range.lo, range.hi].map((end) => ({
        s: mul(sub(end, centre), unit),
        power: interval(1),
        rest: coefficientsOf(series, ranges.with(position, interval(end)), slopes, 0)[0],
      }));
      const remainders = atCentre.map((coefficient, k) => {
        for (const end of ends) {
          end.rest = sub(end.rest, mul(coefficient, end.power));
          end.power = mul(end.power, end.s);
        }
        if (overRange[k + 1].lo < 0 && overRange[k + 1].hi > 0) return lagrange(k);
        return intersection(lagrange(k), convexHull(0, convexHull(ends[0].rest, ends[1].rest)));
      });
      degree = narrowest(remainders);
      remainder = remainders[degree];
    }

    const [s, product] = [arithmetic.copy(arithmetic.take(), a), arithmetic.take()];
    arithmetic.addInterval(s, -centre.lo, -centre.lo);
    arithmetic.scale(s, s, unit);
    restrict(s, reach.lo, reach.hi);
    atCentre[0] = add(atCentre[0], remainder);
    setBounds(out, atCentre[degree].lo, atCentre[degree].hi);
    // Horner's scheme. What is still to be multiplied by sᵏ needs no terms above the order less k.
    for (let k = degree - 1; k >= 0; k--) {
      arithmetic.multiply(product, out, s, order - k);
      arithmetic.add(out, product, setBounds(out, atCentre[k].lo, atCentre[k].hi));
    }
    arithmetic.release(s);
    arithmetic.release(product);
    return true;
  }

  /** g(centre + s·δ) at s = 1, where δ is the operands less their centres. The whole segment lies in the ranges. */
  #inSeveral(
    out: Model,
    series: Series,
    operands: readonly Model[],
    offsets: readonly (Interval | undefined)[],
    ranges: readonly Interval[],
    centres: readonly Interval[],
  ): boolean {
    const arithmetic = this.#arithmetic;
    const remainders = coefficientsOf(series, ranges, offsets, series.order).slice(1);
    if (!series.isSmooth()) return false;
    const degree = narrowest(remainders);
    coefficientsOf(series, centres, offsets, degree);
    if (!series.isSmooth()) return false;
    const slopes = offsets.map((offset, k) => {
      if (offset === undefined) return undefined;
      const slope = arithmetic.copy(arithmetic.take(), operands[k]);
      arithmetic.addInterval(slope, -centres[k].lo, -centres[k].lo);
      restrict(slope, offset.lo, offset.hi);
      return slope;
    });
    sumOfSeries(arithmetic, out, series, slopes, degree);
    arithmetic.addInterval(out, remainders[degree].lo, remainders[degree].hi);
    return true;
  }
}
