// A system and its domain, compiled. It is the same for every part of a search, wherever that runs.

import { type ConstraintsInput, compileConstraints, type UserFunction } from "@tightbound/expr-compiler";
import {
  type Congruence,
  congruencesOf,
  hasSteps,
  tightenedOnGrids,
} from "@tightbound/expr-compiler/internal";
import { ENTIRE, InvalidArgumentError, LimitError, type Warning } from "@tightbound/interval";
import { NEAR_UNDERFLOW, requireBetween, requireInteger } from "@tightbound/interval/internal";
import type { BoxLike, FlatBox, Side } from "../../boxes/box.ts";
import { endsOf } from "../../boxes/ranges.ts";
import { boundedOn } from "../../sets/narrowing/log-products.ts";
import { MAX_DENSE_UNKNOWNS, Newton } from "../../sets/narrowing/newton.ts";
import { ConstraintSystem } from "../../sets/narrowing/system.ts";
import { compileOver, mentionedBy, namesIn, readingWarnings, sidesFor, unusedAmong } from "../domain.ts";
import { IntegerAxes, LAST_EXACT_INTEGER } from "../integers/axes.ts";
import { declareIntegers, knownValues } from "../integers/declaration.ts";
import { IntegerSystem } from "../integers/system.ts";
import type { SolveOptions } from "./types.ts";

/** Each open box holds them all, and a search may have to split each of them. */
const MAX_UNKNOWNS = 20_000;
/** As for `compile`. */
const MAX_ARITY = 1000;
/** Without one, `sin(x) = 0` would fill the memory. */
const DEFAULT_MAX_SOLUTIONS = 100_000;
const MAX_DIGITS = 100_000;
const DEFAULT_TOLERANCE = 1e-10;
/** Below a few ulps, splitting gains nothing. */
const LEAST_RELATIVE_WIDTH = 1e-15;

/** Two integers are told apart, even with this margin around each. */
const INTEGER_RESOLUTION = 0.25;

/** A function without partials has slopes that could be anything. Its equations are searched, but never proved. */
export function withPartials(functions: SolveOptions["functions"] = {}): Record<string, UserFunction> {
  const anySlope = { point: () => NaN, interval: () => ENTIRE };
  const complete = (rules: UserFunction): UserFunction => {
    const arity = rules?.arity ?? rules?.point?.length;
    // What is no function is left for the compiler to refuse.
    const isMissing =
      rules?.partials === undefined && Number.isInteger(arity) && arity >= 0 && arity <= MAX_ARITY;
    return isMissing ? { ...rules, partials: Array(arity).fill({ ...anySlope, arity }) } : rules;
  };
  return Object.fromEntries(Object.entries(functions).map(([name, rules]) => [name, complete(rules)]));
}

export class Problem {
  readonly variables: readonly string[];
  readonly system: ConstraintSystem;
  readonly newton: Newton;
  /** The exact domain lies between these two. The sides of `inner` may be reversed. */
  readonly outer: FlatBox;
  readonly inner: Float64Array;
  /** The axes of the reals whose range is more than one number. To Newton's method, the others are parameters. */
  readonly unknowns: readonly number[];
  readonly integers: IntegerAxes | undefined;
  readonly congruences: readonly Congruence[];
  /** The unknowns that some constraint mentions, and the integers. */
  readonly splittable: readonly number[];
  /** The ranges as they were written, and of those the text of each parameter. */
  readonly sides: readonly Side[];
  readonly parameterTexts: readonly (string | undefined)[];
  readonly digits: number | undefined;
  readonly maxSolutions: number;
  readonly maxSolutionsIfUnbounded: number;
  /** About text with a second reading, and ranges for names that do not occur. */
  readonly warnings: readonly Warning[];
  private readonly tolerance: number;
  private readonly isToleranceGiven: boolean;
  /** By axis: below this size, the tolerance is absolute. */
  private readonly scales: Float64Array;

  /** The `constants` are parameters even if their sides are intervals. */
  constructor(
    formulas: ConstraintsInput,
    domain: BoxLike,
    options: SolveOptions,
    constants: readonly string[] = [],
  ) {
    const { tolerance = DEFAULT_TOLERANCE, maxSolutions = DEFAULT_MAX_SOLUTIONS } = options;
    this.tolerance = requireBetween("tolerance", tolerance, 0);
    this.maxSolutions = requireBetween("maxSolutions", maxSolutions, 0);
    if (options.digits !== undefined) this.digits = requireInteger("digits", options.digits, 1, MAX_DIGITS);
    this.isToleranceGiven = options.tolerance !== undefined;
    this.maxSolutionsIfUnbounded = requireBetween(
      "maxSolutionsIfUnbounded",
      options.maxSolutionsIfUnbounded ?? Infinity,
      0,
    );
    const functions = withPartials(options.functions);
    const named = namesIn(domain);
    const constraints = compileOver(compileConstraints, formulas, named, functions);
    const { variables, conditions } = constraints;
    if (conditions.length === 0) throw new InvalidArgumentError("expected at least one equation, got none");
    if (variables.length === 0) throw new InvalidArgumentError("the equations have no variable to solve for");
    const { sides, bounds } = sidesFor(domain, variables);
    this.variables = variables;
    this.outer = bounds;

    const written = sides.map(endsOf);
    for (const axis of constants.map((name) => variables.indexOf(name)))
      written[axis] = { ...written[axis], isPoint: true };
    const declared = declareIntegers(constraints, sides, written, options);
    const { ends } = declared;
    const integers = declared.axes.length > 0 ? new IntegerAxes(declared.axes, variables.length) : undefined;
    for (const axis of declared.axes) bounds.set([ends[axis].lower.lo, ends[axis].upper.hi], 2 * axis);
    this.integers = integers;
    this.sides = sides;
    this.parameterTexts = sides.map((side, axis) =>
      ends[axis].isPoint && typeof side === "string" ? side : undefined,
    );
    this.inner = Float64Array.from(
      ends.flatMap(({ lower, upper, isPoint }) => (isPoint ? [-Infinity, Infinity] : [lower.hi, upper.lo])),
    );
    this.unknowns = [...variables.keys()].filter((axis) => !ends[axis].isPoint && !integers?.has(axis));
    if (this.unknowns.length > MAX_UNKNOWNS)
      throw new LimitError(`a system may have at most ${MAX_UNKNOWNS} unknowns, got ${this.unknowns.length}`);
    this.scales = Float64Array.from(variables, (_, axis) =>
      Math.min(1, this.outer[2 * axis + 1] - this.outer[2 * axis] || 1),
    );

    const isDiscrete = integers !== undefined || hasSteps(constraints.formula);
    const tightened = isDiscrete
      ? tightenedOnGrids(declared.constraints, knownValues(sides, declared))
      : constraints;
    this.congruences = integers ? congruencesOf(tightened, knownValues(sides, declared)) : [];
    const formula = boundedOn(tightened.formula, this.outer);
    this.system = integers
      ? new IntegerSystem({ ...tightened, formula }, integers, this.parameterTexts)
      : new ConstraintSystem({ ...tightened, formula });
    const { narrower } = this.system;
    this.newton = new Newton(formula, narrower, this.unknowns);
    if (this.unknowns.length > MAX_DENSE_UNKNOWNS && !this.newton.isSparse(this.system.equations))
      throw new LimitError(
        `a system that is not sparse may have at most ${MAX_DENSE_UNKNOWNS} unknowns, got ${this.unknowns.length}`,
      );
    const mentioned = mentionedBy(narrower, variables);
    this.splittable = [...this.unknowns.filter((axis) => mentioned.has(variables[axis])), ...declared.axes];
    const hasSpareUnknown = this.splittable.length > conditions.length;
    this.warnings = [
      ...readingWarnings(constraints.formula.warnings, [formulas], variables, domain, hasSpareUnknown),
      ...unusedAmong(named, mentioned, formulas, functions),
    ];
  }

  /** The real problem in which the integers are parameters, with the values that they have in the box. */
  fixedAt(box: FlatBox): Problem {
    const { integers } = this;
    if (integers === undefined) return this;
    return Object.assign(Object.create(Problem.prototype), this, {
      outer: this.outer.map((bound, k) => (integers.has(k >> 1) ? box[k] : bound)),
      splittable: this.splittable.filter((axis) => !integers.has(axis)),
    });
  }

  /** The size against which lengths near x are measured. */
  unitAt(axis: number, x: number): number {
    return this.scales[axis] + Math.min(Math.abs(x), Number.MAX_VALUE);
  }

  /** The width below which a side near x is not split. */
  resolutionAt(axis: number, x: number): number {
    const size = Math.min(Math.abs(x), Number.MAX_VALUE);
    if (this.integers?.has(axis) && size < LAST_EXACT_INTEGER) return INTEGER_RESOLUTION;
    return Math.max(this.tolerance * this.unitAt(axis, x), LEAST_RELATIVE_WIDTH * size, NEAR_UNDERFLOW);
  }

  canSplit(box: FlatBox, axis: number): boolean {
    const lo = box[2 * axis];
    const hi = Math.min(box[2 * axis + 1], Number.MAX_VALUE);
    return hi - Math.max(lo, -Number.MAX_VALUE) > this.resolutionAt(axis, Math.max(lo, -hi, 0));
  }

  /** `canSplit` for a bounded box in the second search, where the default tolerance follows the size of the roots. */
  canSplitFinely(box: FlatBox, axis: number): boolean {
    if (this.isToleranceGiven) return this.canSplit(box, axis);
    const [lo, hi] = [box[2 * axis], box[2 * axis + 1]];
    return hi - lo > Math.max(LEAST_RELATIVE_WIDTH * Math.max(-lo, hi), NEAR_UNDERFLOW);
  }

  isSmall(box: FlatBox): boolean {
    for (const axis of this.splittable) if (this.canSplit(box, axis)) return false;
    return true;
  }

  /** A side's length on a scale that is linear near 0 and logarithmic far out, and so always finite. */
  lengthOf(box: FlatBox, axis: number): number {
    return this.stretch(axis, box[2 * axis + 1]) - this.stretch(axis, box[2 * axis]);
  }

  /** The greatest `lengthOf` a side that can be split. */
  diameterOf(box: FlatBox): number {
    let greatest = 0;
    for (const axis of this.splittable) greatest = Math.max(greatest, this.lengthOf(box, axis));
    return greatest;
  }

  private stretch(axis: number, x: number): number {
    return Math.sign(x) * (Math.log(this.unitAt(axis, x)) - Math.log(this.scales[axis]));
  }
}
