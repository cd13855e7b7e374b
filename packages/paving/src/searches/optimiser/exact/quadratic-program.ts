// Linear and convex quadratic programs, solved in fractions.
//
// Each unknown and each row is a primal variable v, and has a multiplier μ, such that the gradient of f is Σ μ·∇v. If f
// is convex, then f(x) ≥ f(x*) + Σ μ·(v(x) − v(x*)) for all x. So x* is a minimum if no v can move against the sign of
// its μ. The method is Dantzig's for quadratic programs, which for a linear objective is the simplex method.

import type { Fraction } from "@tightbound/expr-compiler";
import {
  addMultiple,
  constantOf,
  constantPolynomial,
  excess,
  negated,
  ONE,
  type Polynomial,
  symbolsOf,
  ZERO,
} from "@tightbound/expr-compiler/internal";
import type { Problem } from "../problem.ts";
import { GREEDY_PIVOTS, makeFeasible } from "./feasibility.ts";
import { boundsAround, type ExactModel, isWithin } from "./model.ts";
import { roughly, signOf, Tableau } from "./tableau.ts";

/** The tableau is dense. Its work takes a few seconds, after which the search has the problem to itself. */
const MAX_ENTRIES = 1e6;
const MAX_WORK = 6e7;
/** A step takes some milliseconds. */
const WORK_PER_STEP = 1e5;
/** The share of its size by which rounding may widen a constant slope. */
const SLOPE_NOISE = 1e-10;

type Terms = [variable: number, coefficient: Fraction][];

interface ProgramOutcome {
  /** At or below every feasible value. */
  readonly lower?: number;
  /** Where the method ended. It may break a strict inequality, or a relation that is not required. */
  readonly point?: readonly Fraction[];
  readonly isUnbounded?: boolean;
}

/** A quick guess from the slopes. It leaves the whole domain in `focus`. */
export function hasLinearConstraints(problem: Problem): boolean {
  const { jacobian, slopes, outer } = problem;
  if (!problem.isConstrained || !problem.focus(outer.slice())) return false;
  const entries = new Float64Array(2 * jacobian.rows.length);
  slopes.enclose(outer, entries);
  return jacobian.rows.every(
    (row, k) =>
      row === 0 ||
      entries[2 * k + 1] - entries[2 * k] <= SLOPE_NOISE * Math.abs(entries[2 * k] + entries[2 * k + 1]),
  );
}

/** By unknown, with `one` for the constant term. Undefined unless the objective is at most quadratic. */
function gradientOf(objective: Polynomial, count: number, one: number): Terms[] | undefined {
  const gradient = Array.from({ length: count }, (): Terms => []);
  for (const [monomial, coefficient] of objective) {
    const symbols = symbolsOf(monomial);
    if (symbols.length > 2 || symbols.some((symbol) => symbol >= count)) return undefined;
    for (const [k, symbol] of symbols.entries()) gradient[symbol].push([symbols[1 - k] ?? one, coefficient]);
  }
  return gradient;
}

/** A symmetric matrix is semidefinite if each pivot on the diagonal is positive, or is 0 with the rest of its row. */
function* isConvex(gradient: readonly Terms[], account: { work: number }): Generator<undefined, boolean> {
  const tableau = new Tableau(gradient.map(() => ZERO));
  const rows = gradient.map((terms) => tableau.add(terms.filter(([variable]) => variable < gradient.length)));
  for (const [axis, row] of rows.entries()) {
    const sign = signOf(tableau.slope(row, axis).numerator);
    if (sign < 0) return false;
    if (sign > 0) {
      tableau.pivot(row, axis, ZERO);
      account.work += tableau.work;
      tableau.work = 0;
      yield;
    } else if (rows.some((_, later) => later > axis && tableau.slope(row, later).numerator !== 0n))
      return false;
  }
  return true;
}

function valueAt(form: Polynomial, point: readonly Fraction[]): Fraction {
  const total = new Map<string, Fraction>();
  for (const [monomial, coefficient] of form) {
    const [a = ONE, b = ONE] = symbolsOf(monomial).map((axis) => point[axis]);
    const product = { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
    addMultiple(total, constantPolynomial(product), coefficient);
  }
  return constantOf(total) as Fraction;
}

export class QuadraticProgram {
  /** Once `step` has returned false: undefined if the objective is not convex, or the work is spent. */
  outcome: ProgramOutcome | undefined;
  private readonly tableau: Tableau;
  /** The multiplier of each primal variable. */
  private readonly multipliers = new Map<number, number>();
  private readonly steps: Generator<undefined, ProgramOutcome | undefined>;
  private readonly hasAllRows: boolean;

  /** For the relations of the last `focus`. Undefined unless they are linear, and the objective is at most quadratic. */
  static of(model: ExactModel): QuadraticProgram | undefined {
    const { forms, outer } = model;
    const rows = model.requiredRows();
    const size = outer.length + rows.length;
    if (!forms || size * size > MAX_ENTRIES || !rows.every((row) => model.isLinear(forms[row])))
      return undefined;
    const gradient = gradientOf(forms[0], outer.length, size);
    return gradient && new QuadraticProgram(model, forms, rows, gradient);
  }

  private constructor(
    model: ExactModel,
    forms: readonly Polynomial[],
    rows: readonly number[],
    gradient: Terms[],
  ) {
    const { outer } = model;
    const start = outer.map(([lo, hi]) => (isWithin(ZERO, [lo, hi]) ? ZERO : ((lo ?? hi) as Fraction)));
    const tableau = new Tableau([...start, ...rows.map(() => ZERO)]);
    this.tableau = tableau;
    this.hasAllRows = rows.length === forms.length - 1;
    for (const [axis, ends] of outer.entries()) tableau.ends[axis] = [...ends];
    const reduced = gradient.map((terms) => [...terms]);
    for (const [k, row] of rows.entries()) {
      this.multipliers.set(model.addRow(tableau, row, forms[row]), outer.length + k);
      for (const [monomial, coefficient] of forms[row])
        if (monomial !== "") reduced[Number(monomial)].push([outer.length + k, negated(coefficient)]);
    }
    for (const [axis, terms] of reduced.entries()) this.multipliers.set(axis, tableau.add(terms));
    this.steps = this.solve(forms[0], gradient);
  }

  /** Some pivots. False once it has ended. */
  step(): boolean {
    const { tableau } = this;
    for (const pause = tableau.work + WORK_PER_STEP; tableau.work < pause; ) {
      const { done, value } = this.steps.next();
      if (done) {
        this.outcome = value;
        return false;
      }
    }
    return tableau.work < MAX_WORK;
  }

  private *solve(
    objective: Polynomial,
    gradient: readonly Terms[],
  ): Generator<undefined, ProgramOutcome | undefined> {
    const { tableau } = this;
    const point = (): Fraction[] => gradient.map((_, axis) => tableau.value(axis));
    if (!(yield* isConvex(gradient, tableau))) return undefined;
    if (!(yield* makeFeasible(tableau))) return { lower: Infinity };
    yield* this.makeComplementary();
    for (let rounds = 0; ; rounds++) {
      const driven = this.steepest(rounds < GREEDY_PIVOTS * tableau.ends.length);
      tableau.work += tableau.ends.length;
      if (driven === undefined)
        return { lower: boundsAround(valueAt(objective, point()))[0], point: point() };
      if (!(yield* this.drive(driven))) return { isUnbounded: this.hasAllRows, point: point() };
    }
  }

  /** Makes one of each variable and its multiplier basic. The primal rows hold no multiplier, and so do not change. */
  private *makeComplementary(): Generator<undefined> {
    const { tableau, multipliers } = this;
    const owners = new Map(Array.from(multipliers, ([variable, multiplier]) => [multiplier, variable]));
    const isMisplaced = (other: number): boolean =>
      owners.has(other) && !tableau.isBasic(owners.get(other) as number);
    for (const [variable, multiplier] of multipliers) {
      if (!tableau.isBasic(variable) || !tableau.isBasic(multiplier)) continue;
      // There is one, since this block is the transpose of the primal basis.
      tableau.pivot(
        multiplier,
        tableau.strongest(multiplier, (other) => Number(isMisplaced(other))) as number,
        ZERO,
      );
      yield;
    }
  }

  /** A primal variable that can move downhill. */
  private steepest(isGreedy: boolean): number | undefined {
    const { tableau } = this;
    let best: number | undefined;
    let greatest = -Infinity;
    for (const [variable, multiplier] of this.multipliers) {
      const value = tableau.value(multiplier);
      if (value.numerator === 0n || !tableau.canMove(variable, -signOf(value.numerator))) continue;
      const score = isGreedy ? Math.abs(roughly(value)) / tableau.scales[multiplier] || 0 : -variable;
      if (score > greatest) [best, greatest] = [variable, score];
    }
    return best;
  }

  /** Moves a variable downhill until its multiplier is 0 or it meets a bound. False if nothing ever stops it. */
  private *drive(variable: number): Generator<undefined, boolean> {
    const { tableau, multipliers } = this;
    const multiplier = multipliers.get(variable) as number;
    const way = -signOf(tableau.value(multiplier).numerator);
    for (let driver = variable; ; ) {
      const direction = driver === variable ? way : way * signOf(tableau.slope(multiplier, driver).numerator);
      const blocking = this.firstToBlock(driver, direction, multiplier);
      if (blocking === undefined) return false;
      const [leaving, end] = blocking;
      if (leaving === driver) tableau.move(driver, end);
      else tableau.pivot(leaving, driver, end);
      yield;
      if (leaving === variable || leaving === multiplier) return true;
      // The variable that met its bound stays there, and its own multiplier takes over.
      driver = multipliers.get(leaving) as number;
    }
  }

  /** The ratio test. Ties go to the multiplier, and then to the least index. */
  private firstToBlock(
    driver: number,
    direction: number,
    multiplier: number,
  ): [number, Fraction] | undefined {
    const { tableau } = this;
    let first: [number, Fraction] | undefined;
    let least: Fraction | undefined;
    for (const variable of [multiplier, ...tableau.ends.keys()]) {
      const slope = tableau.slope(variable, driver);
      const sign = direction * signOf(slope.numerator);
      const end =
        sign === 0 ? undefined : variable === multiplier ? ZERO : tableau.ends[variable][sign > 0 ? 1 : 0];
      if (end === undefined) continue;
      const value = tableau.value(variable);
      const length = {
        numerator: BigInt(sign) * excess(end, value) * slope.denominator,
        denominator: BigInt(sign * direction) * slope.numerator * end.denominator * value.denominator,
      };
      if (least === undefined || excess(length, least) < 0n) [first, least] = [[variable, end], length];
    }
    return first;
  }
}
