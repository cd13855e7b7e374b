import { InvalidArgumentError } from "@tightbound/interval";
import {
  e,
  MAX_PRECISION,
  type PreciseInterval,
  parseInterval,
  pi,
  toInterval,
  toPrecise,
} from "@tightbound/interval/precise";
import { kindOf } from "../errors.ts";
import { bind } from "../formula/bindings.ts";
import { inspection } from "../formula/causes.ts";
import { programOf } from "../formula/compile.ts";
import { arrange, type Program } from "../formula/program.ts";
import { compileValue, isLiteral } from "../formula/values.ts";
import type { Traced } from "../interpreter/fault.ts";
import { IntervalSemantics } from "../interpreter/intervals.ts";
import type { Tape } from "../tape/tape.ts";
import type { Bindings, FormulaInput, Inspection, Shaped, Source, Value } from "../types.ts";
import { preciseArithmetic } from "./arithmetic.ts";

/** A value for a run at any precision. */
export type PreciseValue = Value | PreciseInterval | bigint;

/** Options of `enclosePrecise`. */
export interface PreciseOptions {
  /** The bits in each bound, from 2 to 1,000,000. */
  readonly precision: number;
}

export function requirePrecision(name: string, precision: number): void {
  if (!(Number.isInteger(precision) && precision >= 2 && precision <= MAX_PRECISION)) {
    throw new InvalidArgumentError(
      `${name} must be from 2 to ${MAX_PRECISION} bits, got ${kindOf(precision)}`,
    );
  }
}

function run(tape: Tape, box: readonly PreciseInterval[], precision: number): Traced<PreciseInterval>[] {
  const constants = new Array<PreciseInterval>(tape.constants.text.length);
  const encloseConstant = (index: number): PreciseInterval => {
    const { text, lo, hi } = tape.constants;
    // A double is exact even at a lower precision, which the exponent of `Pown` relies on.
    if (lo[index] === hi[index]) return toPrecise(lo[index]);
    if (text[index] === "pi") return pi(precision);
    return text[index] === "e" ? e(precision) : parseInterval(text[index], precision);
  };
  const semantics = new IntervalSemantics(tape, preciseArithmetic(precision), (index) => {
    constants[index] ??= encloseConstant(index);
    return constants[index];
  });
  return semantics.enclose(box);
}

/** A value as a function of the precision. Text is checked and compiled once. */
type Refinable = (precision: number) => PreciseInterval;

function refinable(value: PreciseValue): Refinable {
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
  values: Bindings<PreciseValue>,
): (precision: number) => Inspection<PreciseInterval>[] {
  const inputs = bind(program, values, refinable);
  return (precision) => {
    const box = inputs.map((input) => input(precision));
    return run(program.tape, box, precision).map((traced) => inspection(program, traced, toInterval));
  };
}

/** `inspect` at any precision. Literals, constants and values given as text are enclosed at that precision. */
export function enclosePrecise<S extends Source>(
  formula: FormulaInput<S>,
  values: Bindings<PreciseValue>,
  options: PreciseOptions,
): Shaped<S, Inspection<PreciseInterval>> {
  const program = programOf(formula);
  requirePrecision("precision", options?.precision);
  const inspections = preciseInspector(program, values)(options.precision);
  return arrange(program.shape, inspections) as Shaped<S, Inspection<PreciseInterval>>;
}
