import {
  type BoxDoubt,
  createNarrower,
  entry,
  type Formula,
  gradient,
  type Narrower,
  type Relation,
} from "@tightbound/expr-compiler";
import type { FlatBox } from "../../boxes/box.ts";
import { ifDifferentiable } from "../narrowing/differentiable.ts";
import { MeanValueForm } from "./mean-value.ts";
import type { Memory } from "./memory.ts";

type Operator = Relation["operator"];

/** Sets of signs of a value, one bit each. */
const NEGATIVE = 1;
const ZERO = 2;
const POSITIVE = 4;
const ANY_SIGN = 7;

const SIGNS: Readonly<Record<Operator, number>> = { "<": 1, "=": 2, "<=": 3, ">": 4, "!=": 5, ">=": 6 };

/** Each output's form has room for every variable, so a huge sparse system goes without them. */
const MAX_FORM_ENTRIES = 250_000;

export function mayBeUndefined(doubt: BoxDoubt): boolean {
  return doubt > 1;
}

/** The signs for which `f OP 0` has this truth. */
export function signsOf(operator: Operator, truth: boolean): number {
  return truth ? SIGNS[operator] : ANY_SIGN ^ SIGNS[operator];
}

/** One output of a vector formula. It keeps only what it has compiled, so all bindings share it. */
export class Output {
  readonly axes: readonly number[];
  readonly narrower: Narrower;
  readonly index: number;
  readonly #formula: Formula<readonly string[]>;
  /** Made when it is first needed, and null if there can be none. */
  #gradient: Narrower | null | undefined;

  constructor(formula: Formula<readonly string[]>, narrower: Narrower, index: number) {
    this.axes = narrower.axesOf(index);
    this.narrower = narrower;
    this.index = index;
    this.#formula = formula;
  }

  createForm(): MeanValueForm | null {
    if (this.#gradient === undefined) this.#gradient = this.#differentiate();
    const { axes, narrower, index } = this;
    return (
      this.#gradient &&
      new MeanValueForm(this.#gradient, axes, (centre, range) => narrower.encloseOne(index, centre, range))
    );
  }

  #differentiate(): Narrower | null {
    const { axes, narrower } = this;
    if (axes.length === 0 || narrower.variableCount * narrower.outputCount > MAX_FORM_ENTRIES) return null;
    const names = axes.map((axis) => this.#formula.variables[axis]);
    return ifDifferentiable(() => createNarrower(gradient(entry(this.#formula, this.index), names)));
  }
}

/** Narrows boxes to where an output has certain signs, for the contractors of one binding. */
export class SignNarrower {
  readonly #output: Output;
  readonly #memory: Memory;
  readonly #range = new Float64Array(2);
  /** Made when it is first needed, and null if there can be none. */
  #form: MeanValueForm | null | undefined;

  // What the last look at a box found. A separator asks next for the other signs, mostly in a part of that box.
  /** That box's sides for the output's own variables. */
  readonly #seen: FlatBox;
  #possible = 0;
  #isDefined = false;
  #isExpanded = false;
  /** The signs of the one call that may use all this without looking again, or −1. */
  #expected = -1;
  #stamp = -1;

  constructor(output: Output, memory: Memory) {
    this.#output = output;
    this.#memory = memory;
    this.#seen = new Float64Array(2 * output.axes.length);
  }

  /** Keeps the points where the value has one of the signs, and with `keepsUndefined` those with no value. */
  narrow(box: FlatBox, signs: number, keepsUndefined: boolean): boolean {
    if (signs === this.#expected && this.#stamp === this.#memory.stamp && this.#hasSeen(box))
      this.#expected = -1;
    else this.#look(box, signs);
    if (keepsUndefined && !this.#isDefined) return true;
    if ((this.#possible & signs) === 0) return false;
    if ((this.#possible & ~signs) === 0 && this.#isDefined) return true;
    if (this.#isExpanded) {
      const form = this.#form as MeanValueForm;
      const isStrict = (signs & ZERO) === 0;
      if ((signs & POSITIVE) === 0 && !form.narrow(box, 1, isStrict)) return false;
      if ((signs & NEGATIVE) === 0 && !form.narrow(box, -1, isStrict)) return false;
      if (form.isSharp) return true;
    }
    const lo = signs & NEGATIVE ? -Infinity : 0;
    return this.#output.narrower.narrow(this.#output.index, box, lo, signs & POSITIVE ? Infinity : 0);
  }

  #look(box: FlatBox, signs: number): void {
    const range = this.#range;
    const { narrower, index, axes } = this.#output;
    this.#isDefined = !mayBeUndefined(narrower.encloseOne(index, box, range));
    // NaN bounds, for no value at all, give no sign.
    const possible =
      (range[0] < 0 ? NEGATIVE : 0) |
      (range[0] <= 0 && range[1] >= 0 ? ZERO : 0) |
      (range[1] > 0 ? POSITIVE : 0);
    const isSettled = (possible & signs) === 0 || (possible & ~signs) === 0;
    const needsForm = this.#isDefined && !isSettled;
    if (needsForm && this.#form === undefined) this.#form = this.#output.createForm();
    const form = needsForm ? this.#form : null;
    this.#possible = possible;
    this.#isExpanded = form?.expand(box) ?? false;
    const isFinal = this.#isDefined && (isSettled || form?.isSharp);
    this.#expected = isFinal ? ANY_SIGN ^ signs : -1;
    this.#stamp = this.#memory.stamp;
    for (let k = 0; k < this.#seen.length; k++) this.#seen[k] = box[2 * axes[k >> 1] + (k & 1)];
  }

  #hasSeen(box: FlatBox): boolean {
    const { axes } = this.#output;
    for (let k = 0; k < axes.length; k++)
      if (box[2 * axes[k]] < this.#seen[2 * k] || box[2 * axes[k] + 1] > this.#seen[2 * k + 1]) return false;
    return true;
  }
}
