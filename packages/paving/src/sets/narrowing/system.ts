// The logic of a list of constraints, on flat boxes.

import {
  type Condition,
  type Constraints,
  createNarrower,
  type Narrower,
  type Relation,
} from "@tightbound/expr-compiler";
import { interval, isEmpty, type Truth } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import type { Evaluation } from "./newton.ts";

const UNDEFINED = 3;

/** Whether `value OP 0` for every value in [lo, hi], or for none. NaN bounds satisfy nothing. */
export function compare(operator: Relation["operator"], lo: number, hi: number): Truth {
  const mayBeBelow = lo < 0;
  const mayBeZero = lo <= 0 && hi >= 0;
  const mayBeAbove = hi > 0;
  const takesBelow = operator === "<" || operator === "<=" || operator === "!=";
  const takesZero = operator === "=" || operator === "<=" || operator === ">=";
  const takesAbove = operator === ">" || operator === ">=" || operator === "!=";
  if (!((mayBeBelow && takesBelow) || (mayBeZero && takesZero) || (mayBeAbove && takesAbove))) return false;
  return (mayBeBelow && !takesBelow) || (mayBeZero && !takesZero) || (mayBeAbove && !takesAbove)
    ? "unknown"
    : true;
}

function leastValue(operator: Relation["operator"]): number {
  return operator === "=" || operator[0] === ">" ? 0 : -Infinity;
}

function greatestValue(operator: Relation["operator"]): number {
  return operator === "=" || operator[0] === "<" ? 0 : Infinity;
}

export class ConstraintSystem {
  readonly constraints: Constraints;
  readonly narrower: Narrower;
  /** The tightest rule for each operation, which is slower but keeps exact values exact. */
  readonly tight: Evaluation;
  /** The equations that every solution in the box of the last `focus` satisfies. */
  readonly equations: number[] = [];
  /** For each relation, where its value must lie at a solution in that box. */
  readonly wanted: Float64Array;
  private readonly whole: Condition;
  /** Whether there is nothing but equations that must all hold, so that `focus` has nothing to decide. */
  private readonly isPlain: boolean;
  private readonly scratch: FlatBox;
  private readonly ranges: Float64Array;
  private readonly truths: Truth[];

  constructor(constraints: Constraints) {
    const { formula, relations, conditions } = constraints;
    this.constraints = constraints;
    this.narrower = createNarrower(formula);
    this.tight = { enclose: (box, ranges) => this.encloseTightly(box, ranges) };
    this.whole = { all: conditions };
    this.wanted = new Float64Array(2 * relations.length);
    this.ranges = new Float64Array(2 * relations.length);
    this.scratch = new Float64Array(2 * constraints.variables.length);
    this.truths = relations.map(() => "unknown");
    this.requireAll();
    this.isPlain = this.equations.length === relations.length && this.truthOf(this.whole) !== false;
  }

  /**
   * Works out which relations are binding in the box, for `equations` and `propagate`: of an `or` whose other
   * parts fail there, the last part is. Returns false if the constraints fail everywhere in the box.
   */
  focus(box: FlatBox): boolean {
    if (this.isPlain) return true;
    if (this.holds(box) === false) return false;
    if (this.requireAll()) return true;
    // A backward sweep refutes more than an enclosure does, above all where `if` is undecided.
    for (const [row, { operator }] of this.constraints.relations.entries()) {
      if (this.truths[row] !== "unknown") continue;
      this.scratch.set(box);
      if (!this.narrower.narrow(row, this.scratch, leastValue(operator), greatestValue(operator)))
        this.truths[row] = false;
    }
    this.requireAll();
    return this.truthOf(this.whole) !== false;
  }

  /** HC4, on a part of the box of the last `focus`. False if no point is left. */
  propagate(box: FlatBox, changedAxis?: number, reached?: number[]): boolean {
    return this.narrower.propagate(box, this.wanted, undefined, changedAxis, reached);
  }

  /**
   * Whether the constraints hold at every point of the box, or at none. With `solved`, it speaks only of the
   * points where those equations hold.
   */
  holds(box: FlatBox, values: Evaluation = this.narrower, solved?: Iterable<number>): Truth {
    const { ranges, truths } = this;
    const doubt = values.enclose(box, ranges);
    for (let k = 0; k < truths.length; k++) {
      if (Number.isNaN(ranges[2 * k])) return false;
      truths[k] = compare(this.constraints.relations[k].operator, ranges[2 * k], ranges[2 * k + 1]);
    }
    if (solved !== undefined) for (const row of solved) truths[row] = true;
    const truth = this.truthOf(this.whole);
    return truth === true && doubt === UNDEFINED ? "unknown" : truth;
  }

  /** The relations that are equations, whether they are binding or not. */
  get allEquations(): number[] {
    return this.constraints.relations.flatMap(({ operator }, row) => (operator === "=" ? row : []));
  }

  /** Whether the last `holds` left an equation of `equations` undecided. */
  get doubtsAnEquation(): boolean {
    return this.equations.some((row) => this.truths[row] !== true);
  }

  private truthOf(condition: Condition): Truth {
    if (typeof condition === "number") return this.truths[condition];
    const isAll = "all" in condition;
    let truth: Truth = isAll;
    for (const part of isAll ? condition.all : condition.any) {
      const partTruth = this.truthOf(part);
      if (partTruth === !isAll) return partTruth;
      if (partTruth === "unknown") truth = partTruth;
    }
    return truth;
  }

  private requireAll(): boolean {
    this.equations.length = 0;
    for (let k = 0; k < this.wanted.length; k++) this.wanted[k] = k & 1 ? Infinity : -Infinity;
    return this.require(this.whole);
  }

  /** Makes binding what the condition implies. Returns whether no choice was left open. */
  private require(condition: Condition): boolean {
    if (typeof condition === "number") {
      const { operator } = this.constraints.relations[condition];
      if (operator === "=" && this.wanted[2 * condition] !== 0) this.equations.push(condition);
      this.wanted[2 * condition] = leastValue(operator);
      this.wanted[2 * condition + 1] = greatestValue(operator);
      return true;
    }
    if ("any" in condition) {
      const possible = condition.any.filter((part) => this.truthOf(part) !== false);
      return possible.length === 1 && this.require(possible[0]);
    }
    let isSettled = true;
    for (const part of condition.all) isSettled = this.require(part) && isSettled;
    return isSettled;
  }

  private encloseTightly(box: FlatBox, ranges: Float64Array): number {
    const { formula, variables } = this.constraints;
    const results = formula.inspect(variables.map((_, axis) => interval(box[2 * axis], box[2 * axis + 1])));
    let doubt = 0;
    for (const [k, { enclosure, defined, continuous }] of results.entries()) {
      ranges.set(isEmpty(enclosure) ? [NaN, NaN] : [enclosure.lo, enclosure.hi], 2 * k);
      doubt |= continuous ? 0 : defined ? 1 : UNDEFINED;
    }
    return doubt;
  }
}
