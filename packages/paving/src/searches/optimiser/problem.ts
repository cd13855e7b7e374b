// An objective, its constraints and its domain, compiled. It is the same for every part of a search.

import {
  compile,
  compileConstraints,
  compose,
  concatenate,
  createNarrower,
  entry,
  type Formula,
  gradient,
  type Narrower,
  type SparseJacobian,
  sparseJacobian,
} from "@tightbound/expr-compiler";
import { type Grid, spelledAsGiven } from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError, LimitError, type Warning } from "@tightbound/interval";
import { requireBetween } from "@tightbound/interval/internal";
import { type BoxLike, type FlatBox, toBox } from "../../boxes/box.ts";
import { endsOf } from "../../boxes/ranges.ts";
import { boundedOn } from "../../sets/narrowing/log-products.ts";
import { ConstraintSystem } from "../../sets/narrowing/system.ts";
import { compileOver, mentionedBy, namesIn, readingWarnings, sidesFor, unusedAmong } from "../domain.ts";
import type { IntegerAxes } from "../integers/axes.ts";
import { IntegerSystem } from "../integers/system.ts";
import { withPartials } from "../solver/problem.ts";
import { axisOf, integerForm } from "./integer-form.ts";
import type { Steps } from "./steps.ts";
import type { OptimumOptions } from "./types.ts";

/** The matrices of slopes and of the local search are dense. */
const MAX_UNKNOWNS = 1000;
const MAX_SLOPES = 4_000_000;
const DEFAULT_TOLERANCE = 1e-8;

/** The doubt of a value that is not proved to be defined. */
export const UNDEFINED = 3;
/** That of one which is, but which may jump. */
export const DISCONTINUOUS = 1;

/** The formulas over the variables that have a range and then any others. Results name the variables in that order. */
function firstReading(
  objective: string | Formula,
  named: readonly string[],
  { subjectTo, functions }: OptimumOptions,
): { stated?: Formula; limits: ReturnType<typeof compileConstraints>; names: string[] } {
  const stated =
    typeof objective === "string"
      ? compileOver<string, Formula>(compile, objective, named, functions)
      : undefined;
  const ofObjective =
    stated?.variables ?? spelledAsGiven([objective], (objective as Formula).variables, named);
  const limits = compileOver(compileConstraints, subjectTo ?? [], named, functions);
  return { stated, limits, names: [...new Set([...named, ...ofObjective, ...limits.variables])] };
}

export class Problem {
  /** As the user ordered them. */
  readonly names: readonly string[];
  /** The axes of boxes: first the unknowns, then the parameters, whose sides never change. */
  readonly variables: readonly string[];
  readonly unknownCount: number;
  /** The exact domain lies between these two. A parameter has its enclosure in both. */
  readonly outer: FlatBox;
  readonly inner: FlatBox;
  /** The sides as they were given. */
  readonly written: readonly unknown[];
  /** By axis: the text of each that is one number. */
  readonly parameterTexts: readonly (string | undefined)[];
  /** What is minimised: with `sign` −1, the opposite of the user's objective. */
  readonly objective: Formula;
  /** The user's, and then those of `steps`. */
  readonly integers: IntegerAxes | undefined;
  readonly steps: Steps | undefined;
  /** It holds every value of `objective`. */
  readonly grid: Grid<number> | undefined;
  readonly system: ConstraintSystem;
  /** Row 0 is the objective, and row k + 1 is relation k of the constraints. */
  readonly rows: Formula<string[]>;
  /** The same, before they were rewritten to have bounds at 0·∞. */
  readonly statedRows: Formula<string[]>;
  readonly rowCount: number;
  readonly values: Narrower;
  /** Of the rows, by the unknowns. */
  readonly jacobian: SparseJacobian;
  readonly slopes: Narrower;
  /** Where each row's value must lie, at the feasible points of the box of the last `focus`. */
  readonly wanted: Float64Array;
  /** About ranges for names that do not occur. */
  readonly warnings: readonly Warning[];
  /** Undefined unless an equation was relaxed. */
  readonly equationTolerance: number | string | undefined;
  /** The size of the objective's plain enclosure, up to 1. */
  private readonly scale: number;
  private readonly tolerance: number;
  private readonly relativeTolerance: number;
  private readonly hasDefaultTolerance: boolean;
  private readonly options: OptimumOptions;
  private ownGradient: Narrower | undefined;
  private natural: number | undefined;

  constructor(objective: string | Formula, domain: BoxLike, options: OptimumOptions, sign: 1 | -1) {
    const { tolerance, relativeTolerance } = options;
    const functions = withPartials(options.functions);
    if (tolerance !== undefined) requireBetween("tolerance", tolerance, 0);
    if (relativeTolerance !== undefined) requireBetween("relativeTolerance", relativeTolerance, 0);
    const fallback = tolerance === undefined && relativeTolerance === undefined ? DEFAULT_TOLERANCE : 0;

    this.options = { ...options };
    this.hasDefaultTolerance = fallback > 0;
    this.relativeTolerance = Math.min(relativeTolerance ?? fallback, 0.5);
    if (typeof objective !== "string" && typeof objective?.source !== "string")
      throw new InvalidArgumentError("expected a single formula as the objective, as text or compiled");

    const named = namesIn(domain);
    const first = firstReading(objective, named, options);
    this.names = first.names;
    const given = sidesFor(domain, this.names).sides.map((range, axis) =>
      axisOf(this.names[axis], range, endsOf(range)),
    );
    given.sort((first, second) => Number(second.isUnknown) - Number(first.isUnknown));
    const scope = { variables: given.map(({ name }) => name), functions };
    // Mostly every variable has a range, and the first reading was in this very scope.
    const isRead =
      named.length > 0 && !options.functions && scope.variables.every((name, k) => name === named[k]);
    const limits = isRead ? first.limits : compileConstraints(options.subjectTo ?? [], scope);
    const stated = (isRead && first.stated) || compile(objective, scope);
    const form = integerForm(given, limits, sign === 1 ? stated : compose(compile("-f"), stated), options);
    const { sides, constraints: compiled, objective: written } = form;
    const variables = sides.map(({ name }) => name);
    this.integers = form.integers;
    this.steps = form.steps;
    this.grid = form.grid;
    this.variables = variables;
    this.written = sides.map(({ range }) => range);
    this.parameterTexts = sides.map(({ text }) => text);
    this.unknownCount = sides.filter(({ isUnknown }) => isUnknown).length;
    this.outer = Float64Array.from(sides.flatMap(({ outer }) => outer));
    this.inner = Float64Array.from(sides.flatMap(({ inner }) => inner));

    this.equationTolerance = form.isRelaxed ? options.equationTolerance : undefined;
    const constraints = { ...compiled, formula: boundedOn(compiled.formula, this.outer) };
    this.rowCount = 1 + constraints.relations.length;
    this.checkSize();
    const rows = concatenate([written, compiled.formula], {
      variables,
    });
    this.statedRows = rows;
    this.rows = boundedOn(rows, this.outer);
    this.objective = entry(this.rows, 0);
    this.system = form.integers
      ? new IntegerSystem(constraints, form.integers, this.parameterTexts)
      : new ConstraintSystem(constraints);
    this.values = createNarrower(this.rows);
    const range = new Float64Array(2);
    this.values.encloseOne(0, this.outer, range);
    this.scale = Math.min(1, Math.max(-range[0], range[1])) || 0;
    this.tolerance = tolerance ?? fallback * this.scale;
    this.jacobian = sparseJacobian(this.rows, this.unknowns);
    this.slopes = createNarrower(this.jacobian.values);
    this.wanted = new Float64Array(2 * this.rowCount);
    this.wanted.set([-Infinity, Infinity]);
    const formulas = [objective, options.subjectTo ?? []].flat();
    this.warnings = [
      ...readingWarnings(
        [...stated.warnings, ...limits.warnings],
        [objective, options.subjectTo ?? []],
        scope.variables,
        domain,
        false,
      ),
      ...unusedAmong(named, mentionedBy(this.values, variables), formulas, functions),
    ];
  }

  get unknowns(): readonly string[] {
    return this.variables.slice(0, this.unknownCount);
  }

  /** Of the objective. */
  get gradient(): Narrower {
    if (this.rowCount === 1 && this.jacobian.rows.length === this.unknownCount) return this.slopes;
    this.ownGradient ??= createNarrower(gradient(this.objective, this.unknowns));
    return this.ownGradient;
  }

  get isConstrained(): boolean {
    return this.system.constraints.conditions.length > 0;
  }

  /** As options, for a problem that is derived from this one. */
  get tolerances(): Pick<OptimumOptions, "tolerance" | "relativeTolerance"> {
    return { tolerance: this.tolerance, relativeTolerance: this.relativeTolerance };
  }

  /** At or below every value, by one enclosure of the whole domain. The searches round a few ulps more widely. */
  get naturalBound(): number {
    this.natural ??= this.objective.enclose(toBox(this.variables, this.outer)).lo;
    return this.natural;
  }

  /** With the same axes, and another formula for what is minimised. */
  withObjective(objective: Formula): Problem {
    const domain = Object.fromEntries(this.variables.map((name, axis) => [name, this.written[axis]]));
    return new Problem(objective, domain as BoxLike, this.options, 1);
  }

  /** The width that bounds may have when one of them is this value. */
  toleranceAt(value: number): number {
    return Math.max(this.tolerance, this.relativeTolerance * Math.min(Math.abs(value), Number.MAX_VALUE));
  }

  /** What `toleranceAt` would be if no tolerance had been given. */
  defaultToleranceAt(value: number): number {
    return DEFAULT_TOLERANCE * Math.max(this.scale, Math.min(Math.abs(value), Number.MAX_VALUE));
  }

  /**
   * The width that the search aims at, given an upper bound. Where the default tolerance would leave no digit of a
   * minimum that is proved not to be zero, it is relative alone. Missing that aim is no failure.
   */
  aimAt(upper: number): number {
    const isTiny = this.hasDefaultTolerance && Math.abs(upper) < this.tolerance;
    return isTiny && (upper < 0 || this.naturalBound > 0)
      ? this.relativeTolerance * Math.abs(upper)
      : this.toleranceAt(upper);
  }

  /** Works out `wanted` for a box. False if the constraints fail all over it. */
  focus(box: FlatBox): boolean {
    if (!this.isConstrained) return true;
    if (!this.system.focus(box)) return false;
    this.wanted.set(this.system.wanted, 2);
    return true;
  }

  /** HC4 on a part of the box of the last `focus`, for feasible values up to `upper`. False if none is left. */
  propagate(box: FlatBox, upper: number): boolean {
    const { integers, values, wanted } = this;
    wanted[1] = upper;
    return integers ? integers.propagate(values, box, wanted) : values.propagate(box, wanted);
  }

  /** Sets one unknown of a box to the nearest finite point of the exact domain. */
  place(box: FlatBox, axis: number, x: number): void {
    const lo = Math.max(this.inner[2 * axis], -Number.MAX_VALUE);
    const hi = Math.min(this.inner[2 * axis + 1], Number.MAX_VALUE);
    box[2 * axis] = box[2 * axis + 1] = x > lo ? Math.min(x, hi) + 0 : lo;
  }

  /** A natural length for steps along an axis near x. */
  unitAt(axis: number, x: number): number {
    return Math.min(this.outer[2 * axis + 1] - this.outer[2 * axis] || 1, Math.max(1, Math.abs(x)));
  }

  /** The same, but never less than the size by which x is rounded. */
  sizeAt(axis: number, x: number): number {
    return Math.max(Math.abs(x), this.unitAt(axis, x));
  }

  private checkSize(): void {
    const { unknownCount, rowCount } = this;
    if (unknownCount > MAX_UNKNOWNS)
      throw new LimitError(`an optimum may have at most ${MAX_UNKNOWNS} unknowns, got ${unknownCount}`);
    if (unknownCount * rowCount > MAX_SLOPES)
      throw new LimitError(
        `unknowns times constraints may be at most ${MAX_SLOPES}, got ${unknownCount}×${rowCount - 1}`,
      );
  }
}
