import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import { kindOf } from "../errors.ts";
import { programOf, toFormula } from "../formula/compile.ts";
import { requireIntervalRules } from "../interpreter/intervals.ts";
import type { FormulaInput, Source } from "../types.ts";
import { IntervalOrder } from "./interval-order.ts";
import { lowerToRows } from "./lower.ts";
import { computePointOrder } from "./point-order.ts";
import type { RowProgram } from "./rows.ts";
import { Shape, Survey } from "./survey.ts";
import type { TaylorOptions, TaylorSeries } from "./types.ts";
import { intervalOfRow, pointOfRow } from "./values.ts";

/** The error bounds in interval-order.ts hold up to here. */
const MAX_ORDER = 1000;
const MAX_COEFFICIENTS = 100_000_000;

/**
 * A workspace for the Taylor coefficients of a formula, to be used again and again.
 *
 * @throws {LimitError} if the operations times the order exceed 100,000,000.
 */
export function createTaylorSeries(input: FormulaInput<Source>, options: TaylorOptions): TaylorSeries {
  const formula = toFormula(input);
  const { tape } = programOf(formula);
  const { order, kind = "intervals", constants = [] } = options ?? {};
  if (!(Number.isInteger(order) && order >= 0 && order <= MAX_ORDER))
    throw new InvalidArgumentError(`order must be an integer from 0 to ${MAX_ORDER}, got ${kindOf(order)}`);
  if (kind !== "intervals" && kind !== "points")
    throw new InvalidArgumentError(`kind must be "intervals" or "points", got ${kindOf(kind)}`);
  const moving = new Set(formula.variables);
  if (!Array.isArray(constants) || !constants.every((name) => moving.has(name)))
    throw new InvalidArgumentError(
      `constants must be a list of the formula's variables, got ${String(constants)}`,
    );
  for (const name of constants) moving.delete(name);
  if (kind === "intervals") requireIntervalRules(tape);
  const isConstant = formula.variables.map((name) => !moving.has(name));
  return new Series(lowerToRows(tape, isConstant), isConstant, order, kind === "points");
}

class Series implements TaylorSeries {
  readonly order: number;
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  readonly inputs: Int32Array;
  readonly outputs: Int32Array;
  readonly #outputRows: readonly number[];
  readonly #isConstant: readonly boolean[];
  readonly #survey: Survey;
  readonly #intervals: IntervalOrder | undefined;
  /** The orders below this one are computed. */
  #known = 0;

  constructor(
    { rows, constants, outputs }: RowProgram,
    isConstant: readonly boolean[],
    order: number,
    isPoints: boolean,
  ) {
    const stride = order + 1;
    const size = rows.length * stride;
    if (size > MAX_COEFFICIENTS)
      throw new LimitError(
        `a Taylor series may hold ${MAX_COEFFICIENTS} coefficients, and this needs ${size}`,
      );
    this.order = order;
    this.lo = new Float64Array(size + 1);
    this.hi = isPoints ? this.lo : new Float64Array(size + 1);
    for (const { row, lo, hi, nearest } of constants) {
      this.hi[row * stride] = hi;
      this.lo[row * stride] = isPoints ? nearest : lo;
    }
    this.inputs = Int32Array.from(isConstant, (_, row) => row * stride);
    this.outputs = Int32Array.from(outputs, (row) => row * stride);
    this.#outputRows = outputs;
    this.#isConstant = isConstant;
    this.#survey = new Survey(
      rows,
      { lo: this.lo, hi: this.hi, stride },
      isPoints ? pointOfRow : intervalOfRow,
    );
    this.#intervals = isPoints ? undefined : new IntervalOrder(this.lo, this.hi);
  }

  compute(k: number): void {
    const highest = Math.min(this.#known, this.order);
    if (!(Number.isInteger(k) && k >= 0 && k <= highest))
      throw new InvalidArgumentError(
        `orders are computed in turn: expected 0 to ${highest}, got ${kindOf(k)}`,
      );
    this.#known = k;
    const survey = this.#survey;
    if (k === 0) this.#start();
    else if (this.#intervals) this.#intervals.compute(survey.plan, survey.length, k);
    else computePointOrder(this.lo, survey.plan, survey.length, k);
    this.#known = k + 1;
  }

  isDefined(output?: number): boolean {
    return this.#worstShape(output) < Shape.Undefined;
  }

  isSmooth(output?: number): boolean {
    return this.#worstShape(output) < Shape.Rough;
  }

  #start(): void {
    const { lo, hi, inputs } = this;
    const { shapes } = this.#survey;
    for (let v = 0; v < inputs.length; v++) {
      const hasValue = lo[inputs[v]] <= hi[inputs[v]];
      shapes[v] = hasValue ? (this.#isConstant[v] ? Shape.Flat : Shape.Smooth) : Shape.Undefined;
    }
    this.#survey.run();
  }

  #worstShape(output: number | undefined): number {
    if (this.#known === 0) return Shape.Undefined;
    const { shapes } = this.#survey;
    if (output !== undefined) return shapes[this.#outputRows[output]];
    let worst: number = Shape.Flat;
    for (const row of this.#outputRows) worst = Math.max(worst, shapes[row]);
    return worst;
  }
}
