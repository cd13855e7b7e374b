import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { describeValue, type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import {
  e,
  interval,
  MAX_PRECISION,
  type PreciseInterval,
  parseInterval,
  pi,
  toInterval,
  toPrecise,
} from "@tightbound/interval/precise";
import { bind } from "../formula/bindings.ts";
import { inspection } from "../formula/causes.ts";
import { programOf } from "../formula/compile.ts";
import { arrange, type Program } from "../formula/program.ts";
import { compileValue, encloseValue, isLiteral, isPair } from "../formula/values.ts";
import type { Traced } from "../interpreter/fault.ts";
import { IntervalSemantics } from "../interpreter/intervals.ts";
import { fold } from "../loops/fold.ts";
import { type Loop, loopOf } from "../loops/loop.ts";
import { Doubt } from "../operations/opcodes.ts";
import type { Tape } from "../tape/tape.ts";
import type { Bindings, FormulaInput, Inspection, Shaped, Source, Value } from "../types.ts";
import { preciseArithmetic } from "./arithmetic.ts";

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

/** The most operations in a sum or a product. Each costs about a hundred of those in doubles. */
const MAX_LOOP_WORK = 30_000_000;

function run(tape: Tape, box: readonly PreciseInterval[], precision: number): Traced<PreciseInterval>[] {
  return preciseSemantics(tape, precision).enclose(box);
}

function preciseSemantics(tape: Tape, precision: number): IntervalSemantics<PreciseInterval> {
  const m = preciseArithmetic(precision);
  const constants = new Array<PreciseInterval>(tape.constants.text.length);
  const encloseConstant = (index: number): PreciseInterval => {
    const { text, lo, hi } = tape.constants;
    // A double is exact even at a lower precision, which the exponent of `Pown` relies on.
    if (lo[index] === hi[index]) return toPrecise(lo[index]);
    if (text[index] === "pi") return pi(precision);
    return text[index] === "e" ? e(precision) : parseInterval(text[index], precision);
  };
  const constant = (index: number): PreciseInterval => {
    constants[index] ??= encloseConstant(index);
    return constants[index];
  };
  return new IntervalSemantics(tape, m, constant, (callee, box) => {
    const loop = loopOf(callee) as Loop;
    return loop.encloseWith(m, box, MAX_LOOP_WORK, (from, to) => {
      const semantics = preciseSemantics(loop.tape, precision);
      const captured = box.slice(2);
      let doubt: number = Doubt.None;
      const parts = fold(m, loop.isProduct, from, to, (k) =>
        semantics.enclose([m.of(k), ...captured]).map(({ value, fault }) => {
          doubt |= fault?.doubt ?? Doubt.None;
          return value;
        }),
      );
      return [parts[parts.length - 1], doubt];
    });
  });
}

/** A value as a function of the precision. Text is checked and compiled once. */
type Refinable = (precision: number) => PreciseInterval;

function refinable(value: PreciseValueOrRange): Refinable {
  if (isPair(value)) {
    // This refuses what is no range.
    encloseValue(value);
    const [lo, hi] = value.map((end) =>
      typeof end === "number" ? () => ({ lo: end, hi: end }) : refinable(end),
    );
    return (precision) => interval(lo(precision).lo, hi(precision).hi);
  }
  if (typeof value !== "string") {
    const exact = toPrecise(value);
    return () => exact;
  }
  if (isLiteral(value)) return (precision) => parseInterval(value, precision);
  const { tape } = compileValue(value).program;
  return (precision) => run(tape, [], precision)[0].value;
}

/** Binds the values, and returns a function that inspects each formula at a given precision. */
export function preciseInspector(
  program: Program,
  values: Bindings<PreciseValueOrRange>,
): (precision: number) => Inspection<PreciseInterval>[] {
  const inputs = bind(program, values, refinable);
  return (precision) => {
    const box = inputs.map((input) => input(precision));
    return run(program.tape, box, precision).map((traced) => inspection(program, traced, toInterval));
  };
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
  const inspections = preciseInspector(program, values)(options.precision);
  const warnings = [...program.warnings, ...unknownOptions(options, OPTIONS)];
  const results = inspections.map((found): PreciseInspection => ({ ...found, warnings }));
  return arrange(program.shape, results) as Shaped<S, PreciseInspection>;
}
