// A problem in fractions: its ranges as they were written, and its rows as polynomials.

import { encloseToDouble, type Fraction, type Value } from "@tightbound/expr-compiler";
import {
  constantPolynomial,
  exactEnd,
  excess,
  expandEntries,
  fractionOf,
  fractionText,
  lowestTerms,
  type Polynomial,
  ZERO,
} from "@tightbound/expr-compiler/internal";
import { type Interval, interval } from "@tightbound/interval";
import * as precise from "@tightbound/interval/precise";
import type { FlatBox } from "../../../boxes/box.ts";
import { evaluationOf } from "../../solver/exact-points.ts";
import type { Problem } from "../problem.ts";
import type { Ends, Tableau } from "./tableau.ts";

/** For checking one point. */
const WORK = { maxWork: 200_000 };

/** A box that holds a feasible point. `value`, if it is given, is proved to hold the objective's there. */
export interface Proof {
  readonly box: FlatBox;
  readonly value?: Interval;
}

/** The tightest pair of doubles around it. */
export function boundsAround({ numerator, denominator }: Fraction): [lo: number, hi: number] {
  const { lo, hi } = precise.toInterval(precise.div(numerator, denominator, 64));
  return [lo + 0, hi + 0];
}

export function isWithin(value: Fraction, [lo, hi]: Ends): boolean {
  return !(lo && excess(value, lo) < 0n) && !(hi && excess(value, hi) > 0n);
}

export class ExactModel {
  readonly problem: Problem;
  /** By unknown: the ends of its range. Where one is no fraction, these lie inside and outside it. */
  readonly inner: readonly Ends[];
  readonly outer: readonly Ends[];
  /** By row. Undefined if they are too long, or a range lies beyond the doubles. */
  readonly forms: readonly Polynomial[] | undefined;
  /** By axis: the value of each parameter that is a fraction. */
  private readonly parameters: readonly (Fraction | undefined)[];

  constructor(problem: Problem) {
    const { inner, outer, written, unknowns, unknownCount } = problem;
    this.problem = problem;
    const exact = Array.from(outer, (bound, at) => {
      const isDouble = at < 2 * unknownCount ? bound === inner[at] : bound === outer[at ^ 1];
      return isDouble ? fractionOf(bound) : exactEnd(written[at >> 1], at & 1);
    });
    const endsIn = (box: FlatBox): Ends[] =>
      unknowns.map(
        (_, axis) => [0, 1].map((end) => exact[2 * axis + end] ?? fractionOf(box[2 * axis + end])) as Ends,
      );
    this.inner = endsIn(inner);
    this.outer = endsIn(outer);
    this.parameters = written.map((_, axis) => {
      const [lo, hi] = [exact[2 * axis], exact[2 * axis + 1]];
      return axis >= unknownCount && lo && hi && excess(lo, hi) === 0n ? lo : undefined;
    });
    const isBeyond = inner.some((bound, at) => bound === (at & 1 ? -Infinity : Infinity));
    this.forms = isBeyond ? undefined : this.expand([]);
  }

  /** The rows, with these in place of the unknowns. */
  expand(unknowns: readonly Polynomial[]): Polynomial[] | undefined {
    const inputs = this.parameters.map((value, axis) => (value ? constantPolynomial(value) : unknowns[axis]));
    return expandEntries(this.problem.rows, inputs);
  }

  /** Whether it is a constant plus multiples of the unknowns. */
  isLinear(form: Polynomial): boolean {
    for (const monomial of form.keys())
      if (monomial !== "" && !(Number(monomial) < this.inner.length)) return false;
    return true;
  }

  /** The rows that must hold in the box of the last `focus`. */
  requiredRows(): number[] {
    const { wanted, rowCount } = this.problem;
    return [...Array(rowCount).keys()].filter(
      (row) => row > 0 && (wanted[2 * row] === 0 || wanted[2 * row + 1] === 0),
    );
  }

  /** Adds a linear form for a row, with the bounds that are wanted of it, to a tableau that starts with the unknowns. */
  addRow(tableau: Tableau, row: number, form: Polynomial): number {
    const { wanted } = this.problem;
    const slack = tableau.add(
      Array.from(
        form,
        ([monomial, value]) => [monomial === "" ? tableau.one : Number(monomial), value] as const,
      ),
    );
    tableau.ends[slack] = [
      wanted[2 * row] === 0 ? ZERO : undefined,
      wanted[2 * row + 1] === 0 ? ZERO : undefined,
    ];
    return slack;
  }

  /** Checks a point against the problem as it was written, and so relies on nothing that led to it. */
  verify(point: readonly Fraction[]): Proof | undefined {
    const { rows, system, outer, parameterTexts } = this.problem;
    if (!point.every((value, axis) => isWithin(value, this.inner[axis]))) return undefined;
    const box = outer.slice();
    box.set(point.flatMap(boundsAround));
    if (!box.subarray(0, 2 * point.length).every(Number.isFinite) || system.holds(box) === false)
      return undefined;
    const values = this.parameters.map((parameter, axis): Value => {
      const value = point[axis] ?? parameter;
      if (value) return fractionText(lowestTerms(value));
      return parameterTexts[axis] ?? interval(box[2 * axis], box[2 * axis + 1]);
    });
    const [objective, ...constraints] = encloseToDouble(rows, values, WORK);
    const isFeasible = objective.defined && system.holds(box, evaluationOf(constraints)) === true;
    return isFeasible ? { box, value: objective.enclosure } : undefined;
  }
}
