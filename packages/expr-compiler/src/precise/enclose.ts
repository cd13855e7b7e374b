import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { describeValue, type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import {
  interval,
  isSingleton,
  MAX_PRECISION,
  mul,
  type PreciseInterval,
  strictPrecedes,
  toInterval,
  toPrecise,
  wid,
} from "@tightbound/interval/precise";
import { bind } from "../formula/bindings.ts";
import { inspection } from "../formula/causes.ts";
import { programOf } from "../formula/compile.ts";
import { arrange, type Program } from "../formula/program.ts";
import { compileValue, encloseValue, isLiteral, isPair } from "../formula/values.ts";
import { loopOf } from "../loops/loop.ts";
import { Op } from "../operations/opcodes.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import type { Bindings, FormulaInput, Inspection, Shaped, Source, Value } from "../types.ts";
import { type Fraction, lowestTerms } from "./rational.ts";
import { type Mixed, Run } from "./run.ts";

/** A value for a run at any precision. */
export type PreciseValue = Value | PreciseInterval | bigint;

/** Such a value, or a range as `[lo, hi]`. */
export type PreciseValueOrRange = PreciseValue | readonly [lo: Value, hi: Value];

/** Options of `enclosePrecise`. */
export interface PreciseOptions {
  /** The bits in each bound, from 2 to 1,000,000. */
  readonly precision: number;
}

const OPTIONS: OptionTable<PreciseOptions> = { precision: true };

export function requirePrecision(name: string, precision: number): void {
  if (!(Number.isInteger(precision) && precision >= 2 && precision <= MAX_PRECISION)) {
    throw new InvalidArgumentError(
      `${name} must be from 2 to ${MAX_PRECISION} bits, got ${describeValue(precision)}`,
    );
  }
}

/** A value as a function of the run. Text is checked and compiled once. */
export type Refinable = (run: Run) => Mixed;

export function refinable(value: PreciseValueOrRange): Refinable {
  if (isPair(value)) {
    // This refuses what is no range.
    encloseValue(value);
    if (value[0] === value[1]) return refinable(value[0]);
    const [lo, hi] = value.map((end) =>
      typeof end === "number" ? () => ({ value: { lo: end, hi: end } }) : refinable(end),
    );
    return (run) => run.of(interval(lo(run).value.lo, hi(run).value.hi));
  }
  if (typeof value !== "string") {
    const exact = toPrecise(value);
    return (run) => run.of(exact);
  }
  if (isLiteral(value)) return (run) => run.literal(value);
  const { tape } = compileValue(value).program;
  return (run) => run.enclose(tape, [])[0];
}

export interface ExactInspection extends Inspection<PreciseInterval> {
  /** The value in lowest terms, if it is proved to be a fraction. */
  readonly exact?: Fraction;
}

/** Binds the values, and returns a function that inspects each formula in a run. */
export function preciseInspector(
  program: Program,
  values: Bindings<PreciseValueOrRange>,
): (run: Run) => ExactInspection[] {
  const inputs = bind(program, values, refinable);
  return (run) =>
    run
      .enclose(
        program.tape,
        inputs.map((input) => input(run)),
      )
      .map((result) => {
        const found = inspection(program, result, toInterval);
        return found.defined && result.exact ? { ...found, exact: lowestTerms(result.exact) } : found;
      });
}

export function isWide(value: PreciseValueOrRange): boolean {
  if (isPair(value)) return value[0] !== value[1] || isWide(value[0]);
  return typeof value === "string" ? /[[±?]|\+\/?[-−]/.test(value) : !isSingleton(value);
}

/** Whether an interval, or a user's rule in doubles, adds a width that no precision removes. */
export function hasUncertainInput(program: Program, values: Bindings<PreciseValueOrRange>): boolean {
  const addsWidth = ({ constants, code, functions }: Tape): boolean =>
    constants.text.some(isWide) ||
    code.some((word, at) => at % INSTRUCTION_WORDS === 0 && word === Op.Hull) ||
    functions.map(loopOf).some((loop) => loop === undefined || addsWidth(loop.tape));
  return bind(program, values, isWide).includes(true) || addsWidth(program.tape);
}

/** `hasUncertainInput`, for a formula. */
export function isUncertain(formula: FormulaInput<Source>, values: Bindings<PreciseValueOrRange>): boolean {
  return hasUncertainInput(programOf(formula), values);
}

export function hasHalved(before: PreciseInterval, after: PreciseInterval): boolean {
  const [wide, narrow] = [wid(before, 16), wid(after, 16)];
  return narrow !== Infinity && (wide === Infinity || strictPrecedes(mul(narrow, 2, 16), wide));
}

interface PreciseInspection extends Inspection<PreciseInterval> {
  readonly warnings: readonly Warning[];
}

/** `inspect` at any precision. Literals, constants and values given as text are enclosed at that precision. */
export function enclosePrecise<S extends Source>(
  formula: FormulaInput<S>,
  values: Bindings<PreciseValueOrRange>,
  options: PreciseOptions,
): Shaped<S, PreciseInspection> {
  const program = programOf(formula);
  requirePrecision("precision", options?.precision);
  const inspections = preciseInspector(program, values)(new Run(options.precision, 0));
  const warnings = [...program.warnings, ...unknownOptions(options, OPTIONS)];
  const results = inspections.map((found): PreciseInspection => ({ ...found, warnings }));
  return arrange(program.shape, results) as Shaped<S, PreciseInspection>;
}
