// The Taylor coefficients in t of f(x(t)), where each coefficient of x is a Taylor model in other variables.

import { ENTIRE, type Interval, interval, isEmpty, mul } from "@tightbound/interval";
import { NO_WARNINGS } from "@tightbound/interval/internal";
import { programOf } from "../../formula/compile.ts";
import { Doubt, Op } from "../../operations/opcodes.ts";
import { type Expansion, Recurrence } from "../../operations/series.ts";
import { arityOf } from "../../operations/table.ts";
import type { Formula, Source } from "../../types.ts";
import { lowerToRows } from "../lower.ts";
import type { Row } from "../rows.ts";
import { Series } from "../series.ts";
import { Shape, STEP_WORDS } from "../survey.ts";
import { type Model, restrict, setBounds } from "./arithmetic.ts";
import { hull } from "./kinks.ts";
import { ModelOrder } from "./model-order.ts";
import { constantModel, type ModelOperations } from "./operations.ts";

/** A special function's own coefficients are expanded about the middle of its operand up to this degree. */
const COMPOSITION_DEGREE = 3;

/** A series over the models' bounds decides the branches and proves smoothness, and the models follow its plan. */
export class ModelSeries {
  /** After `start`, it tells what is defined and smooth. */
  readonly series: Series;
  readonly #rows: readonly Row[];
  readonly #operations: ModelOperations;
  readonly #orders: ModelOrder;
  readonly #one = constantModel(interval(1));

  /** The variables from `firstConstant` on do not change with t. */
  constructor(formula: Formula<Source>, firstConstant: number, order: number, operations: ModelOperations) {
    const isConstant = formula.variables.map((_, k) => k >= firstConstant);
    const program = lowerToRows(programOf(formula).tape, isConstant);
    this.series = new Series(program, isConstant, order, false, NO_WARNINGS);
    this.#rows = program.rows;
    this.#operations = operations;
    this.#orders = new ModelOrder(operations.arithmetic, this.series);
    for (const constant of program.constants)
      this.#orders.models[constant.row * (order + 1)] = constantModel(constant);
  }

  /** Coefficient k of a variable, to be written and then left as it is. One that was never asked for is 0. */
  input(variable: number, k: number): Model {
    return this.#orders.open(this.series.inputs[variable] + k);
  }

  output(entry: number, k: number): Model {
    return this.#orders.at(this.series.outputs[entry] + k);
  }

  /** Computes the values, at kinks and jumps too. False unless the formula is proved to have them. */
  start(): boolean {
    const { series } = this;
    const { lo, hi, inputs, survey } = series;
    for (const place of inputs) ({ lo: lo[place], hi: hi[place] } = this.#orders.at(place));
    series.compute(0);
    if (!series.isDefined()) return false;
    for (let at = 0; at < survey.length; at += STEP_WORDS)
      this.#evaluate(survey.plan[at + 1], survey.plan[at + 2], survey.plan[at + 3]);
    if (!series.isSmooth()) return true;
    for (let at = 0; at < survey.length; at += STEP_WORDS)
      this.#prepare(survey.plan[at], survey.plan[at + 1], survey.plan[at + 2], survey.plan[at + 3]);
    return true;
  }

  /** Coefficient k, after those below it, with products cut off above a degree. It may be repeated. */
  compute(k: number, degree: number): void {
    this.#orders.compute(k, degree);
  }

  #evaluate(u: number, p: number, q: number): void {
    const orders = this.#orders;
    const { lo, hi, order, survey } = this.series;
    const { arithmetic } = this.#operations;
    const { op, a, b, c, call } = this.#rows[u / (order + 1)];
    const out = orders.open(u);
    if (survey.shapes[u / (order + 1)] === Shape.Undefined) setBounds(out, -Infinity, Infinity);
    else if (lo[u] === hi[u]) setBounds(out, lo[u], hi[u]);
    else if (op === Op.Select && p === q) arithmetic.copy(out, orders.at(p));
    else if (op === Op.Select) hull(arithmetic, out, orders.at(p), orders.at(q));
    else {
      const rows = call?.operands ?? [a, b, c].slice(0, arityOf(op));
      const operands = rows.map((row) => orders.at(row * (order + 1)));
      this.#operations.apply(out, call?.callee ?? op, operands);
    }
    if (lo[u] <= hi[u]) restrict(out, lo[u], hi[u]);
    out.doubt = Doubt.None;
  }

  /** Finds what a recurrence needs besides the values of rows. */
  #prepare(recurrence: number, u: number, p: number, q: number): void {
    const { order } = this.series;
    if (recurrence === Recurrence.Sqrt) this.#invert(u);
    else if (recurrence === Recurrence.Power) this.#invert(p);
    else if (
      recurrence === Recurrence.Div ||
      recurrence === Recurrence.Shrink ||
      recurrence === Recurrence.Over
    )
      this.#invert(q);
    else if (recurrence === Recurrence.Compose) {
      const row = this.#rows[u / (order + 1)];
      this.#fillTable(
        q,
        row.expansion as Expansion,
        this.#orders.at(p),
        this.#orders.at(row.q * (order + 1)),
      );
    }
  }

  #invert(place: number): void {
    const { reciprocals } = this.#orders;
    const out = reciprocals.get(place) ?? this.#operations.arithmetic.take();
    reciprocals.set(place, this.#operations.apply(out, Op.Div, [this.#one, this.#orders.at(place)]));
  }

  /**
   * Row j of the table starts as fⱼ(x), where fⱼ = f⁽ʲ⁾/j!. By Taylor's theorem that is Σ C(j + i, i)·fⱼ₊ᵢ(c)·(x − c)ⁱ,
   * where the last term takes its coefficient from the whole range of x.
   */
  #fillTable(table: number, expansion: Expansion, x: Model, parameter: Model): void {
    const { arithmetic } = this.#operations;
    const { order } = this.series;
    const degree = x.degree === 0 ? 0 : COMPOSITION_DEGREE;
    const centre = Math.min(Math.max(x.coefficients[0], x.lo), x.hi);
    const coefficientsOver = (lo: number, hi: number): Interval[] => {
      const isBounded = hi - lo + (parameter.hi - parameter.lo) < Infinity;
      const terms = isBounded ? expansion(interval(lo, hi), interval(parameter.lo, parameter.hi)) : undefined;
      const found = Array.from({ length: order + degree }, (): Interval => terms?.next().value ?? ENTIRE);
      return [ENTIRE, ...found.map((term) => (isEmpty(term) ? ENTIRE : term))];
    };
    const overRange = coefficientsOver(x.lo, x.hi);
    const atCentre = degree === 0 ? overRange : coefficientsOver(centre, centre);
    const [offset, product] = [arithmetic.copy(arithmetic.take(), x), arithmetic.take()];
    arithmetic.addInterval(offset, -centre, -centre);
    for (let j = 1; j <= order; j++) {
      const out = setBounds(this.#orders.open(table + j * (order + 1)), 0, 0);
      for (let i = degree; i >= 0; i--) {
        let binomial = 1;
        for (let n = 1; n <= i; n++) binomial = (binomial * (j + n)) / n;
        const { lo, hi } = mul(binomial, (i === degree ? overRange : atCentre)[j + i]);
        if (i < degree) arithmetic.multiply(product, out, offset);
        arithmetic.addInterval(i < degree ? arithmetic.copy(out, product) : out, lo, hi);
      }
      restrict(out, overRange[j].lo, overRange[j].hi);
    }
    arithmetic.release(offset);
    arithmetic.release(product);
  }
}
