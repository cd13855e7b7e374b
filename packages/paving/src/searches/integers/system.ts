// Constraints on integers: narrowing rounds, and a point is decided exactly.

import {
  type Constraints,
  encloseToDouble,
  entry,
  type Formula,
  type Value,
} from "@tightbound/expr-compiler";
import { type Interval, interval, isEmpty } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import type { Evaluation } from "../../sets/narrowing/newton.ts";
import { ConstraintSystem } from "../../sets/narrowing/system.ts";
import { EXACT_WORK } from "../exact-numbers.ts";
import type { IntegerAxes } from "./axes.ts";

const UNDEFINED = 3;

export class IntegerSystem extends ConstraintSystem {
  /** Also exact, in the rows that are near 0 and whose variables have one value each. */
  declare tight: Evaluation;
  readonly #integers: IntegerAxes;
  readonly #parameterTexts: readonly (string | undefined)[];
  readonly #rows: Formula[] = [];
  readonly #doubts: Uint8Array;
  /** The equations of the last `focus`, if some have been taken out of `equations`. */
  #allEquations: number[] | undefined;

  constructor(
    constraints: Constraints,
    integers: IntegerAxes,
    parameterTexts: readonly (string | undefined)[],
  ) {
    super(constraints);
    this.#integers = integers;
    this.#parameterTexts = parameterTexts;
    this.#doubts = new Uint8Array(constraints.relations.length);
    const inDoubles = this.tight;
    this.tight = { enclose: (box, ranges) => this.#encloseExactly(box, ranges, inDoubles) };
  }

  /** Once the integers are fixed, an equation in them alone is true or false, and no longer one to be solved. */
  override focus(box: FlatBox): boolean {
    const { equations } = this;
    if (this.#allEquations) equations.splice(0, equations.length, ...this.#allEquations);
    this.#allEquations = undefined;
    if (!super.focus(box)) return false;
    if (!this.#integers.areFixed(box)) return true;
    const isSolvable = (row: number): boolean =>
      this.narrower.axesOf(row).some((axis) => !this.#integers.has(axis) && !this.#parameterTexts[axis]);
    this.#allEquations = [...equations];
    equations.splice(0, equations.length, ...equations.filter(isSolvable));
    return true;
  }

  /** Rounding may change any side, so all count as reached. */
  override propagate(box: FlatBox, changedAxis?: number, reached?: number[]): boolean {
    const count = box.length / 2;
    if (reached !== undefined && reached.length !== count) {
      reached.length = 0;
      for (let axis = 0; axis < count; axis++) reached.push(axis);
    }
    return this.#integers.propagate(this.narrower, box, this.wanted, changedAxis);
  }

  /** The box as the values of a formula, with each parameter as it was written. */
  valuesAt(box: FlatBox): Value[] {
    return this.constraints.variables.map(
      (_, axis) => this.#parameterTexts[axis] ?? interval(box[2 * axis], box[2 * axis + 1]),
    );
  }

  /** Whether each variable of a row, but for the one `except`, has just one value in the box. */
  isAtPoint(row: number, box: FlatBox, except?: number): boolean {
    const isPoint = (axis: number): boolean =>
      axis === except || box[2 * axis] === box[2 * axis + 1] || this.#parameterTexts[axis] !== undefined;
    return this.narrower.axesOf(row).every(isPoint);
  }

  /** A row in fractions, or else in higher precision. */
  valueOfRow(row: number, values: readonly Value[]): { enclosure: Interval; defined: boolean } {
    this.#rows[row] ??= entry(this.constraints.formula, row);
    return encloseToDouble(this.#rows[row], values, EXACT_WORK);
  }

  #encloseExactly(box: FlatBox, ranges: Float64Array, inDoubles: Evaluation): number {
    const doubts = this.#doubts;
    const tightDoubt = inDoubles.enclose(box, ranges);
    doubts.fill(0);
    if (tightDoubt === UNDEFINED) this.narrower.enclose(box, ranges.slice(), doubts);
    let values: Value[] | undefined;
    for (let row = 0; row < doubts.length; row++) {
      const [lo, hi] = [ranges[2 * row], ranges[2 * row + 1]];
      const isOpen = (lo <= 0 && hi >= 0 && lo < hi) || doubts[row] === UNDEFINED;
      if (!isOpen || !this.isAtPoint(row, box)) continue;
      values ??= this.valuesAt(box);
      const { enclosure, defined } = this.valueOfRow(row, values);
      ranges.set(isEmpty(enclosure) ? [NaN, NaN] : [enclosure.lo, enclosure.hi], 2 * row);
      // Continuity is not claimed.
      if (defined) doubts[row] &= 1;
    }
    return tightDoubt === UNDEFINED && !doubts.includes(UNDEFINED) ? 1 : tightDoubt;
  }
}
