import type { PackedColumn } from "@tightbound/interval";
import { type Interval, InvalidArgumentError, toInterval } from "@tightbound/interval";
import { INSPECT, type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import { DomainError } from "../errors.ts";
import { interpreterRunner } from "../interpreter/batch.ts";
import type { Traced } from "../interpreter/fault.ts";
import { doubleSemantics, requireIntervalRules } from "../interpreter/intervals.ts";
import { type PointRunner, pointRunner, tracePoint } from "../interpreter/points.ts";
import { plainFunction } from "../javascript/generate.ts";
import { Doubt } from "../operations/opcodes.ts";
import { simdRunner } from "../simd/index.ts";
import { abridge } from "../syntax/source-text.ts";
import type { BatchRunner } from "../tape/batch.ts";
import { longestRun } from "../tape/longest-run.ts";
import type { Tape } from "../tape/tape.ts";
import type {
  BatchInput,
  BatchOptions,
  Bindings,
  CompileOptions,
  EnclosureBatchOptions,
  Formula,
  FormulaInput,
  FormulaWarning,
  InspectedColumn,
  Inspection,
  IntervalColumn,
  PointInput,
  Shaped,
  Source,
  ValueOrRange,
} from "../types.ts";
import { bind } from "./bindings.ts";
import { explain, inspection } from "./causes.ts";
import { type Batch, checkOutputs, listOutputs, readBatch, withWarnings } from "./columns.ts";
import { joinPrograms } from "./join.ts";
import { COMPILE_OPTIONS, readVariables } from "./options.ts";
import {
  arrange,
  compileProgram,
  entriesOf,
  type Program,
  ProgramHolder,
  shapeOf,
  sourceEntries,
} from "./program.ts";
import { encloseValue, pointOf } from "./values.ts";

/**
 * Compiles a formula, or a vector or matrix of formulas, which then share their common parts. One that is compiled
 * already stays as it is, but for taking the `variables` asked for.
 *
 * @throws {FormulaSyntaxError} for text that is no formula or is ambiguous.
 * @throws {LimitError} for more than 60,000,000 characters.
 */
export function compile<S extends Source>(
  source: S | Formula<S>,
  options?: CompileOptions,
): Formula<S extends string ? string : S>;
export function compile(source: FormulaInput<readonly string[]>, options?: CompileOptions): Formula<string[]>;
export function compile(
  source: FormulaInput<readonly (readonly string[])[]>,
  options?: CompileOptions,
): Formula<string[][]>;
export function compile(source: FormulaInput<Source>, options?: CompileOptions): Formula<Source>;
export function compile(source: FormulaInput<Source>, options: CompileOptions = {}): Formula<Source> {
  if (isFormula(source)) return withVariables(source, options);
  const shape = shapeOf(source);
  const entries = entriesOf(source, shape);
  if (!entries.some(isFormula)) return formulaOf(source as Source, compileProgram(source as Source, options));
  const parts = entries.map(partOf);
  if (parts.some((part) => typeof part !== "string" && part.shape.length > 0))
    throw new InvalidArgumentError("an entry must be a single formula; use concatenate to join vectors");
  return describedFormula(joinPrograms(parts, options, shape), () =>
    arrange(shape, describeEntries(entries)),
  );
}

function withVariables(formula: Formula<Source>, options: CompileOptions): Formula<Source> {
  const program = programOf(formula);
  const own = formula.variables;
  const variables = readVariables(options) ?? own;
  const isSame =
    variables === own || (variables.length === own.length && variables.every((name, k) => name === own[k]));
  if (isSame && unknownOptions(options, COMPILE_OPTIONS).length === 0) return formula;
  return describedFormula(joinPrograms([program], options, program.shape), () => formula.source);
}

export function isFormula(value: unknown): value is Formula<Source> {
  return value instanceof CompiledFormula;
}

/** `compile` without options, for the functions that take a formula. */
export function toFormula<S extends Source>(input: FormulaInput<S>): Formula<S> {
  return (isFormula(input) ? input : compile(input as FormulaInput<Source>)) as Formula<S>;
}

/** An entry of a list, as `joinPrograms` takes it. */
export function partOf(entry: unknown): Program | string {
  return typeof entry === "string" ? entry : programOf(entry as Formula);
}

/** The texts or descriptions of the entries of a list, by rows. */
export function describeEntries(entries: readonly unknown[]): string[] {
  return entries.flatMap((entry) => (isFormula(entry) ? sourceEntries(entry.source) : (entry as string)));
}

/** `formulaOf`, with a source that is described only if someone asks. */
export function describedFormula<S extends Source>(program: Program, describe: () => unknown): Formula<S> {
  return new CompiledFormula(describe as () => S, program);
}

/** The formula of a program that was derived from another. */
export function formulaOf<S extends Source>(source: S, program: Program): Formula<S> {
  return new CompiledFormula(() => source, program);
}

/** What stands behind a formula, for the functions that take one. */
export function programOf(formula: FormulaInput<Source>): Program {
  return ProgramHolder.programOf(toFormula(formula) as CompiledFormula<Source>);
}

/** The first of the names that the formula reads as a constant, such as `e`, so that a value for it has no effect. */
export function constantAmong(formula: Formula<Source>, names: readonly string[]): string | undefined {
  return names.find((name) => programOf(formula).constantNames.has(name));
}

const BATCH_OPTIONS: OptionTable<EnclosureBatchOptions<unknown>> = { out: true, rows: true, tight: true };

/** The entries of a vector, or of a row, that are printed. */
const MOST_SHOWN = 10;

function showSource(source: Source): string {
  if (typeof source === "string") return abridge(source);
  return `[${source.slice(0, MOST_SHOWN).map(showSource).join(", ")}${source.length > MOST_SHOWN ? ", …" : ""}]`;
}

/** What `console.log` shows. */
function show(this: Formula<Source>): string {
  return `Formula (${abridge(this.variables.join(", "))}) => ${showSource(this.source)}`;
}

class CompiledFormula<S extends Source> extends ProgramHolder implements Formula<S> {
  readonly variables: readonly string[];
  readonly #program: Program;
  readonly #describe: () => S;
  #source: S | undefined;
  // Each back end is set up when it is first needed.
  #points: PointRunner | undefined;
  #batches: BatchRunner | undefined;
  #plain: ((...values: number[]) => unknown) | undefined;

  constructor(describe: () => S, program: Program) {
    super(program);
    this.#describe = describe;
    this.variables = Object.freeze([...program.graph.variables]);
    this.#program = program;
    // As a method with a computed key, it would keep this class and the kernels in bundles that use neither.
    if (!(INSPECT in this)) Object.defineProperty(CompiledFormula.prototype, INSPECT, { value: show });
  }

  get source(): S {
    this.#source ??= this.#describe();
    return this.#source;
  }

  get warnings(): readonly FormulaWarning[] {
    return this.#program.warnings;
  }

  evaluate(values: Bindings<ValueOrRange> = {}): Shaped<S, number> {
    const program = this.#program;
    const point = bind(program, values, pointOf);
    const results: number[] = [];
    this.#points ??= pointRunner(program.tape, "strict");
    this.#points(point, results);
    const fault =
      results.includes(NaN) && tracePoint(program.tape, point).find((result) => result.fault)?.fault;
    if (fault) throw new DomainError(explain(program, fault, Number));
    return this.#arrange(results);
  }

  enclose(values: Bindings<ValueOrRange> = {}): Shaped<S, Interval> {
    return this.#arrange(this.#trace(values).map(({ value }) => value));
  }

  inspect(values: Bindings<ValueOrRange> = {}): Shaped<S, Inspection> {
    return this.#arrange(this.#trace(values).map((traced) => inspection(this.#program, traced, toInterval)));
  }

  evaluateMany(
    columns: Bindings<PointInput | PackedColumn>,
    { out, rows }: BatchOptions<Shaped<S, Float64Array>> = {},
  ): Shaped<S, Float64Array> {
    const batch = readBatch(this.#program, columns, "points", rows);
    const outputs = this.#outputs<Float64Array>(out, () => new Float64Array(batch.rows));
    if (out) checkOutputs(batch, outputs, []);
    const inputs = batch.inputs.map(({ lo }) => lo);
    this.#runner().evaluate(inputs, outputs, batch.rows);
    return out ?? this.#arrange(outputs);
  }

  encloseMany(
    columns: Bindings<BatchInput>,
    options: EnclosureBatchOptions<Shaped<S, IntervalColumn>> = {},
  ): Shaped<S, IntervalColumn> {
    const { out, rows, tight } = options;
    const batch = readBatch(this.#program, columns, "intervals", rows);
    const outputs = this.#outputs(out, () => newColumn(batch, options));
    if (out) checkOutputs(batch, planesOf(outputs), []);
    requireIntervalRules(this.#program.tape);
    this.#runner().enclose(batch.inputs, outputs, batch.rows, undefined, tight);
    return out ?? this.#arrange(outputs);
  }

  inspectMany(
    columns: Bindings<BatchInput>,
    options: EnclosureBatchOptions<Shaped<S, InspectedColumn>> = {},
  ): Shaped<S, InspectedColumn> {
    const { out, rows, tight } = options;
    const batch = readBatch(this.#program, columns, "intervals", rows);
    const outputs = this.#outputs<InspectedColumn>(out, () => ({
      ...newColumn(batch, options),
      defined: new Uint8Array(batch.rows),
      continuous: new Uint8Array(batch.rows),
    }));
    const flags = outputs.flatMap((column) => [column?.defined, column?.continuous]);
    if (out) checkOutputs(batch, planesOf(outputs), flags);
    requireIntervalRules(this.#program.tape);
    const doubts = outputs.map(({ defined }) => defined);
    this.#runner().enclose(batch.inputs, outputs, batch.rows, doubts, tight);
    for (const { defined, continuous } of outputs) {
      for (let row = 0; row < batch.rows; row++) {
        continuous[row] = defined[row] === Doubt.None ? 1 : 0;
        defined[row] = defined[row] === Doubt.Undefined ? 0 : 1;
      }
    }
    return out ?? this.#arrange(outputs);
  }

  toFunction(): (...values: number[]) => Shaped<S, number> {
    if (this.#plain === undefined) {
      const { tape, shape } = this.#program;
      const flat = plainFunction(tape, shape.length > 0);
      this.#plain = shape.length < 2 ? flat : (...values) => arrange(shape, flat(...values) as number[]);
    }
    return this.#plain as (...values: number[]) => Shaped<S, number>;
  }

  #trace(values: Bindings<ValueOrRange>): Traced<Interval>[] {
    return doubleSemantics(this.#program.tape).enclose(bind(this.#program, values, encloseValue));
  }

  #runner(): BatchRunner {
    this.#batches ??= batchRunner(this.#program.tape);
    return this.#batches;
  }

  #outputs<T>(out: unknown, create: () => T): T[] {
    return out ? listOutputs(this.#program, out) : this.#program.roots.map(create);
  }

  #arrange<T>(items: T[]): Shaped<S, T> {
    return arrange(this.#program.shape, items) as Shaped<S, T>;
  }
}

/** About how many times faster SIMD is than the interpreter, for one instruction on intervals. */
const SIMD_ADVANTAGE = 64;

/** SIMD runs both branches of every choice, so a model of very many pieces is better interpreted. */
export function batchRunner(tape: Tape): BatchRunner {
  const isMostlySkipped = tape.instructionCount > SIMD_ADVANTAGE * longestRun(tape);
  return (isMostlySkipped ? undefined : simdRunner(tape)) ?? interpreterRunner(tape);
}

function newColumn({ rows }: Batch, options: unknown): IntervalColumn {
  const column = { lo: new Float64Array(rows), hi: new Float64Array(rows) };
  return withWarnings(column, unknownOptions(options, BATCH_OPTIONS));
}

function planesOf(columns: readonly IntervalColumn[]): unknown[] {
  return columns.flatMap((column) => [column?.lo, column?.hi]);
}
