import { InvalidArgumentError, LimitError, type Warning } from "@tightbound/interval";
import {
  describeValue,
  type OptionTable,
  requireChoice,
  requireInteger,
  unknownOptions,
} from "@tightbound/interval/internal";
import { programOf, toFormula } from "../formula/compile.ts";
import { requireIntervalRules } from "../interpreter/intervals.ts";
import type { FormulaInput, Source } from "../types.ts";
import { tableRows } from "./compositions.ts";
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

const OPTIONS: OptionTable<TaylorOptions> = { order: true, kind: true, constants: true };

/**
 * A workspace for the Taylor coefficients of a formula, to be used again and again.
 *
 * @throws {LimitError} if the operations times the order exceed 100,000,000.
 */
export function createTaylorSeries(input: FormulaInput<Source>, options: TaylorOptions): TaylorSeries {
  const formula = toFormula(input);
  const { tape } = programOf(formula);
  const { order, kind = "intervals", constants = [] } = options ?? {};
  requireInteger("order", order, 0, MAX_ORDER);
  requireChoice("kind", kind, ["intervals", "points"]);
  const moving = new Set(formula.variables);
  if (!Array.isArray(constants) || !constants.every((name) => moving.has(name)))
    throw new InvalidArgumentError(
      `constants must be a list of the formula's variables, got ${String(constants)}`,
    );
  for (const name of constants) moving.delete(name);
  if (kind === "intervals") requireIntervalRules(tape);
  const isConstant = formula.variables.map((name) => !moving.has(name));
  const warnings = [...formula.warnings, ...unknownOptions(options, OPTIONS)];
  return new Series(lowerToRows(tape, isConstant), isConstant, order, kind === "points", warnings);
}

function nestedUse(): Error {
  return new InvalidArgumentError(
    "a function that a Taylor series calls cannot use that series; create another",
  );
}

export class Series implements TaylorSeries {
  readonly order: number;
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  readonly inputs: Int32Array;
  readonly outputs: Int32Array;
  readonly warnings: readonly Warning[];
  readonly survey: Survey;
  readonly #outputRows: readonly number[];
  readonly #isConstant: readonly boolean[];
  readonly #intervals: IntervalOrder | undefined;
  /** The orders below this one are computed. */
  #known = 0;
  /** Only order 0 calls users' functions. One that uses this workspace has overwritten the inputs of the run. */
  #state: "idle" | "running" | "overwritten" = "idle";

  constructor(
    { rows, constants, outputs }: RowProgram,
    isConstant: readonly boolean[],
    order: number,
    isPoints: boolean,
    warnings: readonly Warning[],
  ) {
    const stride = order + 1;
    const size = (rows.length + tableRows(rows, stride)) * stride;
    if (size > MAX_COEFFICIENTS)
      throw new LimitError(
        `a Taylor series may hold ${MAX_COEFFICIENTS} coefficients, and this needs ${size}`,
      );
    this.order = order;
    this.warnings = warnings;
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
    this.survey = new Survey(
      rows,
      { lo: this.lo, hi: this.hi, stride },
      isPoints ? pointOfRow : intervalOfRow,
    );
    this.#intervals = isPoints ? undefined : new IntervalOrder(this.lo, this.hi, stride);
  }

  compute(k: number): void {
    if (this.#state !== "idle") {
      this.#state = "overwritten";
      throw nestedUse();
    }
    const highest = Math.min(this.#known, this.order);
    if (!(Number.isInteger(k) && k >= 0 && k <= highest))
      throw new InvalidArgumentError(
        `orders are computed in turn: expected 0 to ${highest}, got ${describeValue(k)}`,
      );
    this.#known = k;
    const survey = this.survey;
    if (k > 0) survey.compositions.supply(k);
    if (k === 0) this.#start();
    else if (this.#intervals) this.#intervals.compute(survey.plan, survey.length, k);
    else computePointOrder(this.lo, survey.plan, survey.length, k, this.order + 1);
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
    const { shapes } = this.survey;
    for (let v = 0; v < inputs.length; v++) {
      const hasValue = lo[inputs[v]] <= hi[inputs[v]];
      shapes[v] = hasValue ? (this.#isConstant[v] ? Shape.Flat : Shape.Smooth) : Shape.Undefined;
    }
    this.#state = "running";
    try {
      this.survey.run();
      if (this.#state !== "running") throw nestedUse();
    } finally {
      this.#state = "idle";
    }
  }

  #worstShape(output: number | undefined): number {
    if (this.#known === 0) return Shape.Undefined;
    const { shapes } = this.survey;
    if (output !== undefined) return shapes[this.#outputRows[output]];
    let worst: number = Shape.Flat;
    for (const row of this.#outputRows) worst = Math.max(worst, shapes[row]);
    return worst;
  }
}
