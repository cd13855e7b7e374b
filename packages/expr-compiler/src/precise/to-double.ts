import { type Interval, intersection, isEmpty, LimitError, type Warning } from "@tightbound/interval";
import { type OptionTable, requireBetween, unknownOptions } from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import { bind } from "../formula/bindings.ts";
import { inspection } from "../formula/causes.ts";
import { programOf } from "../formula/compile.ts";
import { arrange, type Program } from "../formula/program.ts";
import { encloseValue } from "../formula/values.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import type { Bindings, Formula, FormulaInput, Inspection, Shaped, Source, ValueOrRange } from "../types.ts";
import { type ExactInspection, hasHalved, hasUncertainInput, preciseInspector } from "./enclose.ts";
import { type Fraction, fractionOf, lowestTerms, sizeOf } from "./rational.ts";
import { Run } from "./run.ts";
import { Budget, OutOfWork } from "./work.ts";

/** Options of `encloseToDouble`. */
export interface DoubleOptions {
  /** The work that higher precision may take, in units of about a microsecond. Default: 200,000. */
  readonly maxWork?: number;
}

/** Bounds in doubles that are never wider than those of `inspect`, and the value if they settle it. */
export interface DoubleResult extends Inspection {
  /** The double nearest to the exact value, if that is proved. It is infinite beyond the range of doubles. */
  readonly value?: number;
  /** The value in lowest terms, if it is proved to be a fraction. */
  readonly exact?: Fraction;
  /** The bits of the last bounds. It is 53 if doubles were enough, or if the work allowed no more. */
  readonly precision: number;
  readonly warnings: readonly Warning[];
}

const OPTIONS: OptionTable<DoubleOptions> = { maxWork: true };
const DEFAULT_WORK = 200_000;
const DOUBLE_BITS = 53;
const FIRST_PRECISION = 96;
const LAST_PRECISION = 24_576;

/** A result, and its bounds before they were rounded to doubles. */
export interface Settled extends Omit<DoubleResult, "warnings"> {
  readonly fine: precise.PreciseInterval;
}

/** Rounding is monotonic, so the double that both bounds round to is that of every member. */
function nearestDouble({ lo, hi }: precise.PreciseInterval): number | undefined {
  const value = precise.toNumber(lo);
  return value === precise.toNumber(hi) ? value + 0 : undefined;
}

function inDoubles(found: Inspection): Settled {
  const { enclosure, defined } = found;
  const exact = defined && enclosure.lo === enclosure.hi ? fractionOf(enclosure.lo) : undefined;
  const known = exact && { value: enclosure.lo + 0, exact: lowestTerms(exact) };
  return { ...found, ...known, precision: DOUBLE_BITS, fine: enclosure };
}

/** A fraction p/q is a double or a tie, or else differs from each by more than 2⁻⁵⁴/max(p, q) of its size. */
function boundsOf({ enclosure, exact }: ExactInspection): precise.PreciseInterval {
  return exact ? precise.div(exact.numerator, exact.denominator, sizeOf(exact) + 2 * DOUBLE_BITS) : enclosure;
}

function improved(before: Settled, found: ExactInspection, precision: number): Settled {
  const fine = precise.intersection(before.fine, boundsOf(found));
  const enclosure: Interval = intersection(before.enclosure, precise.toInterval(fine));
  const rank = ({ defined, continuous }: Inspection<unknown>): number => Number(defined) + Number(continuous);
  const { defined, continuous, cause } = rank(before) > rank(found) ? before : found;
  const value = defined ? nearestDouble(fine) : undefined;
  return {
    enclosure,
    defined,
    continuous,
    ...(cause && { cause }),
    ...(value !== undefined && { value }),
    ...(found.exact && { exact: found.exact }),
    precision,
    fine,
  };
}

function isFinal({ value, enclosure }: Settled): boolean {
  return value !== undefined || isEmpty(enclosure);
}

/** Improves on what is `known` of each formula of the program. */
function settle(
  program: Program,
  values: Bindings<ValueOrRange>,
  known: readonly Inspection[],
  work: number,
  budget: Budget = new Budget(work),
): Settled[] {
  const results = known.map(inDoubles);
  if (results.every(isFinal)) return results;
  const inspect = preciseInspector(program, values);
  try {
    for (let precision = FIRST_PRECISION; precision <= LAST_PRECISION; precision *= 2) {
      let isGaining = false;
      for (const [k, found] of inspect(new Run(precision, work / 2, budget)).entries()) {
        const before = results[k];
        if (isFinal(before)) continue;
        results[k] = improved(before, found, precision);
        isGaining ||= !isFinal(results[k]) && hasHalved(before.fine, results[k].fine);
      }
      if (results.every(isFinal) || (!isGaining && hasUncertainInput(program, values))) break;
    }
  } catch (error) {
    if (!(error instanceof OutOfWork || error instanceof LimitError)) throw error;
  }
  return results;
}

/**
 * Evaluates in fractions where it can, and doubles the precision elsewhere, until the nearest double is proved or
 * the work is spent. Over a box, it goes on only while that narrows the bounds.
 */
export function encloseToDouble<S extends Source>(
  formula: FormulaInput<S>,
  values: Bindings<ValueOrRange> = {},
  options: DoubleOptions = {},
): Shaped<S, DoubleResult> {
  const program = programOf(formula);
  const work = requireBetween("maxWork", options?.maxWork ?? DEFAULT_WORK, 0);
  const warnings = [...program.warnings, ...unknownOptions(options, OPTIONS)];
  const known = doubleSemantics(program.tape)
    .enclose(bind(program, values, encloseValue))
    .map((traced) => inspection(program, traced, (x) => x));
  const results = settle(program, values, known, work).map(
    ({ fine: _, ...result }): DoubleResult => ({
      ...result,
      warnings,
    }),
  );
  return arrange(program.shape, results) as Shaped<S, DoubleResult>;
}

/** `encloseToDouble` with the finer bounds too, from what is `known` of one formula, on a share of the usual work. */
export function settleOne(
  formula: Formula,
  values: Bindings<ValueOrRange>,
  known: Inspection,
  share = 1,
): Settled & { readonly work: number } {
  const budget = new Budget(share * DEFAULT_WORK);
  const [settled] = settle(programOf(formula), values, [known], share * DEFAULT_WORK, budget);
  return { ...settled, work: budget.spent };
}

/** Whether neither the formula nor the values of its variables hold an interval. */
export function isAtPoint(formula: Formula, values: Bindings<ValueOrRange>): boolean {
  return !hasUncertainInput(programOf(formula), values);
}
