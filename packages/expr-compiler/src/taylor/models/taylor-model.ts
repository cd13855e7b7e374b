// The public face of Taylor models: immutable values over a box with names.

import {
  convexHull,
  equal,
  formatInterval,
  type Interval,
  InvalidArgumentError,
  intersection,
  interval,
  isCommonInterval,
  isEmpty,
  mul,
  sub,
  subset,
  type Warning,
} from "@tightbound/interval";
import {
  describeValue,
  NO_WARNINGS,
  type OptionTable,
  printAs,
  requireInteger,
  requireRecord,
  unknownOptions,
} from "@tightbound/interval/internal";
import { encloseEnds, programOfRange } from "../../constraints/ends.ts";
import { bind } from "../../formula/bindings.ts";
import { programOf, toFormula } from "../../formula/compile.ts";
import { arrange } from "../../formula/program.ts";
import { encloseValue, readValue } from "../../formula/values.ts";
import { Doubt, Op } from "../../operations/opcodes.ts";
import type { Bindings, FormulaInput, Shaped, Source, ValueOrRange } from "../../types.ts";
import { Model, restrict, setBounds } from "./arithmetic.ts";
import { type Axis, axisOf, isRange, positionModel, positionOf, setAxis } from "./axes.ts";
import { composeModels } from "./composition.ts";
import { boundsOf } from "./kinks.ts";
import { MAX_ORDER, monomialsOf } from "./monomials.ts";
import { constantModel, ModelOperations } from "./operations.ts";
import { rangeOf } from "./range.ts";
import { ModelRunner } from "./runner.ts";
import type { TaylorModel, TaylorModelOptions, TaylorOperand, TaylorTerm, TaylorVariable } from "./types.ts";

const DEFAULT_ORDER = 5;
const OPTIONS: OptionTable<TaylorModelOptions> = { order: true };

/** What the models of one box and order share. */
class Space {
  readonly names: readonly string[];
  readonly axes: readonly Axis[];
  /** Bounds on each exact lower end, which lies above that of the axis if it is text such as "0.1". */
  readonly lowerEnds: readonly Interval[];
  readonly variables: readonly TaylorVariable[];
  readonly order: number;
  readonly operations: ModelOperations;

  constructor(values: readonly (readonly [string, ValueOrRange])[], order: number) {
    const ranges = values
      .map(([name, value]) => ({ name, value, side: readValue(name, value, encloseValue) }))
      .filter(({ side }) => isRange(side));
    this.names = ranges.map(({ name }) => name);
    this.axes = ranges.map(({ side }) => axisOf(side));
    this.lowerEnds = ranges.map(({ value, side }) =>
      interval(side.lo, Math.min(encloseEnds(value).lower.hi, side.hi)),
    );
    this.variables = Object.freeze(
      this.axes.map(({ side, centre, scale }, k) =>
        Object.freeze({ name: this.names[k], range: side, centre, scale }),
      ),
    );
    this.order = order;
    this.operations = new ModelOperations(monomialsOf(ranges.length, order));
  }

  variable(k: number): Model {
    const { arithmetic } = this.operations;
    return setAxis(arithmetic, arithmetic.take(), k, this.axes[k]);
  }

  indexOf(name: string): number {
    const k = this.names.indexOf(name);
    if (k >= 0) return k;
    throw new InvalidArgumentError(
      `${describeValue(name)} is no variable of the model over ${this.describe()}; only a bounded range that is wider than rounding makes one`,
    );
  }

  requireInside(k: number, values: Interval): void {
    if (!subset(values, this.axes[k].side))
      throw new InvalidArgumentError(
        `the model holds for ${this.names[k]} in ${formatInterval(this.axes[k].side)} only, got ${formatInterval(values)}`,
      );
  }

  matches({ order, names, axes }: Space): boolean {
    const isSame = (name: string, k: number): boolean =>
      name === this.names[k] && equal(axes[k].side, this.axes[k].side);
    return order === this.order && names.length === this.names.length && names.every(isSame);
  }

  describe(): string {
    const sides = this.names.map((name, k) => `${name} in ${formatInterval(this.axes[k].side)}`);
    return `${sides.join(", ") || "no variables"} (order ${this.order})`;
  }
}

function show(model: BoxModel): string {
  return `TaylorModel over ${BoxModel.spaceOf(model).describe()}: ${formatInterval(model.enclose())}`;
}

class BoxModel implements TaylorModel {
  readonly warnings: readonly Warning[];
  readonly #space: Space;
  readonly #model: Model;

  constructor(space: Space, model: Model, warnings: readonly Warning[]) {
    this.#space = space;
    this.#model = model;
    this.warnings = warnings;
    printAs<BoxModel>(this, show);
  }

  static spaceOf(model: BoxModel): Space {
    return model.#space;
  }

  static read(space: Space, operand: TaylorOperand): Model {
    if (!(operand instanceof BoxModel)) return constantModel(encloseValue(operand as ValueOrRange));
    if (operand.#space === space || operand.#space.matches(space)) return operand.#model;
    throw new InvalidArgumentError(
      `Taylor models must share their variables and order, got ${space.describe()} and ${operand.#space.describe()}`,
    );
  }

  get variables(): readonly TaylorVariable[] {
    return this.#space.variables;
  }

  get order(): number {
    return this.#space.order;
  }

  get remainder(): Interval {
    return interval(-this.#model.radius, this.#model.radius);
  }

  get defined(): boolean {
    return this.#model.doubt !== Doubt.Undefined;
  }

  get continuous(): boolean {
    return this.#model.doubt === Doubt.None;
  }

  terms(): TaylorTerm[] {
    const { monomials } = this.#space.operations.arithmetic;
    const { coefficients, degree } = this.#model;
    return Array.from(coefficients.subarray(0, monomials.ends[degree])).flatMap((coefficient, m) =>
      coefficient === 0
        ? []
        : { coefficient, exponents: this.variables.map((_, k) => monomials.exponentsOf(k)[m]) },
    );
  }

  enclose(values: Readonly<Record<string, ValueOrRange>> = {}): Interval {
    const space = this.#space;
    const { arithmetic } = space.operations;
    const part = arithmetic.copy(arithmetic.take(), this.#model);
    for (const [name, value] of Object.entries(requireRecord("values", values))) {
      const k = space.indexOf(name);
      const side = readValue(name, value as ValueOrRange, encloseValue);
      if (isEmpty(side)) return side;
      space.requireInside(k, side);
      const { centre, scale } = axisOf(positionOf(space.axes[k], side));
      arithmetic.shift(part, k, centre, scale);
    }
    const { bounds } = rangeOf(arithmetic, part);
    arithmetic.release(part);
    return intersection(bounds, boundsOf(this.#model));
  }

  add(other: TaylorOperand): TaylorModel {
    return this.#operate(Op.Add, other);
  }

  sub(other: TaylorOperand): TaylorModel {
    return this.#operate(Op.Sub, other);
  }

  mul(other: TaylorOperand): TaylorModel {
    return other === this ? this.#operate(Op.Sqr) : this.#operate(Op.Mul, other);
  }

  div(other: TaylorOperand): TaylorModel {
    return this.#operate(Op.Div, other);
  }

  neg(): TaylorModel {
    return this.#operate(Op.Neg);
  }

  apply(input: FormulaInput): TaylorModel {
    // A function's name alone would be read as a variable. A constant's is no call: `pi(u)` is a product.
    const isName = typeof input === "string" && /^\s*[a-z]\w+\s*$/i.test(input);
    const formula = toFormula(isName && programOfRange(input) === undefined ? `${input}(u)` : input);
    if (formula.variables.length !== 1 || programOf(formula).shape.length > 0)
      throw new InvalidArgumentError(
        `expected one formula in one variable, such as "sin(u)", got ${describeValue(formula.source)}`,
      );
    return taylorModel(formula, [this]);
  }

  substitute(values: Readonly<Record<string, TaylorOperand>>): TaylorModel {
    const own = this.#space;
    const given = new Map(Object.entries(requireRecord("values", values) as typeof values));
    for (const name of given.keys()) own.indexOf(name);
    const space = spaceAmong([...given.values()]) ?? own;
    const { arithmetic } = space.operations;
    const inner = own.names.map((name, k) => {
      if (!given.has(name) && !space.matches(own))
        throw new InvalidArgumentError(
          `${name} needs a value too, since the models given are over another box`,
        );
      const value = given.has(name)
        ? readValue(name, given.get(name) as TaylorOperand, (operand) => BoxModel.read(space, operand))
        : own.variable(k);
      own.requireInside(k, rangeOf(arithmetic, value).bounds);
      return positionModel(arithmetic, own.axes[k], value);
    });
    const out = arithmetic.take();
    composeModels(arithmetic, out, this.#model, own.operations.arithmetic.monomials, inner);
    if ([...given.values()].some((value) => isEmpty(boundsOf(BoxModel.read(space, value)))))
      setBounds(out, Infinity, -Infinity);
    return new BoxModel(space, out, warningsOf([this, ...given.values()]));
  }

  integrate(variable: string, from?: ValueOrRange): TaylorModel {
    const space = this.#space;
    const { arithmetic } = space.operations;
    const k = space.indexOf(variable);
    const { side, scale } = space.axes[k];
    const start = from === undefined ? space.lowerEnds[k] : readValue(variable, from, encloseValue);
    const out = arithmetic.take();
    // Nothing is known of an integral across points without a value, nor that one without bounds exists.
    const exists = this.defined && isCommonInterval(boundsOf(this.#model));
    if (exists) arithmetic.integrate(out, this.#model, k);
    else setBounds(out, -Infinity, Infinity);
    arithmetic.scale(out, out, scale);
    out.doubt = exists ? this.#model.doubt : Doubt.Undefined;
    const fromCentre = new BoxModel(space, out, this.warnings);
    const result = fromCentre.#operate(Op.Sub, fromCentre.substitute({ [variable]: start }));
    const { lo, hi } = mul(convexHull(0, sub(side, start)), boundsOf(this.#model));
    if (exists) restrict(result.#model, lo, hi);
    return result;
  }

  #operate(op: number, ...others: TaylorOperand[]): BoxModel {
    const { operations } = this.#space;
    const operands = [this.#model, ...others.map((other) => BoxModel.read(this.#space, other))];
    const out = operations.apply(operations.arithmetic.take(), op, operands);
    return new BoxModel(this.#space, out, warningsOf([this, ...others]));
  }
}

function spaceAmong(operands: readonly TaylorOperand[]): Space | undefined {
  const model = operands.find((operand) => operand instanceof BoxModel);
  return model && BoxModel.spaceOf(model);
}

/** Those of the operands and the further ones, each once. */
function warningsOf(
  operands: readonly TaylorOperand[],
  further: readonly Warning[] = [],
): readonly Warning[] {
  const all = [
    ...operands.flatMap((operand) => (operand instanceof BoxModel ? operand.warnings : [])),
    ...further,
  ];
  return all.length === 0
    ? NO_WARNINGS
    : [...new Map(all.map((warning) => [warning.message, warning])).values()];
}

/**
 * The Taylor model of a formula, or one for each entry. Each name that is given a bounded range becomes a variable of
 * the model, whether the formula uses it or not. If some values are models, the result is the formula of those, over
 * their box, and the other values are constants.
 *
 * @throws {LimitError} if the order is too high for the number of variables.
 */
export function taylorModel<S extends Source>(
  input: FormulaInput<S>,
  values: Bindings<TaylorOperand>,
  options: TaylorModelOptions = {},
): Shaped<S, TaylorModel> {
  const formula = toFormula(input);
  const program = programOf(formula);
  const operands = bind(program, values, (value) => value);
  const isList = Array.isArray(values) || ArrayBuffer.isView(values);
  const named: [string, TaylorOperand][] = isList
    ? operands.map((operand, k) => [formula.variables[k], operand])
    : [...(values instanceof Map ? values : Object.entries(values))];
  const inherited = spaceAmong(named.map(([, operand]) => operand));
  const { order = inherited?.order ?? DEFAULT_ORDER } = requireRecord("options", options ?? {});
  requireInteger("order", order, 1, MAX_ORDER);
  if (inherited !== undefined && order !== inherited.order)
    throw new InvalidArgumentError(
      `order must be that of the models given, ${inherited.order}, got ${order}`,
    );
  const space = inherited ?? new Space(named as [string, ValueOrRange][], order);
  const { arithmetic } = space.operations;
  const variableOf = (name: string): number => (inherited ? -1 : space.names.indexOf(name));
  // The names are bound as the values were, so that another spelling of one finds its variable.
  const names = bind(
    program,
    isList ? formula.variables : new Map(named.map(([name]) => [name, name])),
    String,
  );
  const inputs = operands.map((operand, k) =>
    variableOf(names[k]) >= 0
      ? space.variable(variableOf(names[k]))
      : readValue(names[k], operand, (value) => BoxModel.read(space, value)),
  );
  const warnings = warningsOf(operands, [...formula.warnings, ...unknownOptions(options, OPTIONS)]);
  const models = new ModelRunner(program.tape, space.operations)
    .run(inputs)
    .map(
      (model) => new BoxModel(space, arithmetic.copy(new Model(arithmetic.monomials.size), model), warnings),
    );
  return arrange<TaylorModel>(program.shape, models) as Shaped<S, TaylorModel>;
}
