import type { Interval, IntervalColumn, IntervalLike, PackedColumn, Warning } from "@tightbound/interval";

/** One formula, a vector of them, or a matrix as an array of rows. */
export type Source = string | readonly string[] | readonly (readonly string[])[];

/** A formula as text or compiled. A list or a matrix may mix the two. */
export type FormulaInput<S extends Source = string> = Formula<S> | S | MixedSource<S>;

type MixedSource<S extends Source> = S extends string
  ? never
  : S extends readonly string[]
    ? readonly (string | Formula)[]
    : readonly (readonly (string | Formula)[])[];

/** One T for each formula of the source, arranged like it. */
export type Shaped<S extends Source, T> = S extends string ? T : S extends readonly string[] ? T[] : T[][];

/** A number is exactly that double. Text is exact, and may be a constant formula: "0.1", "[0, 2*pi]", "1.5±0.1". */
export type Value = number | string | Interval;

/** A value, or a range as `[lo, hi]`, whose ends may be infinite numbers. */
export type ValueOrRange = Value | readonly [lo: Value, hi: Value];

/** Values by name, or in the order of `variables`. Names that the formula does not use are ignored. */
export type Bindings<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T> | readonly T[];

export type { IntervalColumn };

/** A function that formulas may call. It must be pure: equal calls are merged, and unneeded ones dropped. */
export interface UserFunction {
  /** The number of arguments. Default: `point.length`. */
  readonly arity?: number;
  /** The value in floating point, or NaN where there is none. No argument is NaN. */
  readonly point: (...args: number[]) => number;
  /** Bounds on the value wherever it is defined in the box. Enclosures need it. No argument is empty. */
  readonly interval?: (...args: Interval[]) => IntervalLike;
  /** Whether it is proved to be defined on the whole box; `true` for every box. Default: as `continuous`. */
  readonly defined?: boolean | ((...args: Interval[]) => boolean);
  /** Whether it is proved to be defined and continuous on the whole box; `true` for every box. Default: false. */
  readonly continuous?: boolean | ((...args: Interval[]) => boolean);
  /**
   * The derivative by each argument, which `gradient` and its like need: a further function of the same
   * arguments, or a formula whose variables stand for them in order. Over a box it must hold every slope.
   */
  readonly partials?: readonly (UserFunction | Formula | string)[];
}

/** Options of `compile`. */
export interface CompileOptions {
  /** The variables and their order; any other name is then an error. Default: in order of first use. */
  readonly variables?: readonly string[];
  /** Further functions, by name. */
  readonly functions?: Readonly<Record<string, UserFunction>>;
}

/** A stretch of a formula's text. */
export interface SourceLocation {
  /** Which formula of a vector or matrix, counted by rows from 0. */
  readonly formula: number;
  /** Offsets into the text, as for `slice`. */
  readonly start: number;
  readonly end: number;
  /** Of the start, counted from 1. */
  readonly line: number;
  readonly column: number;
  /** Two lines: the text around the place, and carets under it. */
  readonly excerpt: string;
}

/** A warning about a formula. One about a stretch of its text has a `location`, which the message shows too. */
export interface FormulaWarning extends Warning {
  readonly location?: SourceLocation;
  /** Text to put in the place of `location`. The formula then compiles, without this warning. */
  readonly suggestion?: string;
  /** The variable whose name is in doubt. Listing it in `variables`, or giving it a range, settles that. */
  readonly variable?: string;
}

/** The part of a formula that keeps it from being proved defined or continuous. */
export interface Cause {
  /** One line, such as "`1/y` divides by zero at y = 0". */
  readonly message: string;
  readonly location: SourceLocation;
}

/** An enclosure and what is proved about the formula on the box. `false` means "not proved". */
export interface Inspection<I = Interval> {
  /** Holds the value at every point of the box where there is one. If it is empty, there is none anywhere. */
  readonly enclosure: I;
  /** The formula has a value at every point of the box. */
  readonly defined: boolean;
  /** It is defined, and no jump touches the box, not even at its edge. */
  readonly continuous: boolean;
  /** Present unless `continuous`. */
  readonly cause?: Cause;
}

/** Enclosures, with 1 or 0 for each row's `defined` and `continuous`. */
export interface InspectedColumn extends IntervalColumn {
  readonly defined: Uint8Array;
  readonly continuous: Uint8Array;
}

/** New columns have `warnings` only if there are any, and are otherwise arrays alone. */
export interface MayWarn {
  readonly warnings?: readonly Warning[];
}

/** Options of the batch methods. */
export interface BatchOptions<Out> {
  /** Arrays of the right length to fill and return, in place of new ones. They must not overlap the input. */
  readonly out?: Out;
  /** The number of rows. Default: the length of the columns, or 1 if every value is a single one. */
  readonly rows?: number;
}

/** Options of `encloseMany` and `inspectMany`. */
export interface EnclosureBatchOptions<Out> extends BatchOptions<Out> {
  /** Round arithmetic as tightly as `enclose` does, so that 1 + 2 is exactly 3. It is slower. Default: false. */
  readonly tight?: boolean;
}

/** A column of points, or one value for all rows. */
export type PointInput = Float64Array | readonly number[] | Value;

/** A column of points or of intervals, or one value for all rows. */
export type IntervalInput = PointInput | IntervalColumn;

/** An `IntervalInput` whose columns may also be typed arrays of any kind, or Arrow columns. */
export type BatchInput =
  IntervalInput | PackedColumn | { readonly lo: PackedColumn; readonly hi: PackedColumn };

/** A compiled formula, or a vector or matrix of them. */
export interface Formula<S extends Source = string> {
  /** The text that was compiled. For a formula made from others it is a description, which does not compile. */
  readonly source: S;
  readonly variables: readonly string[];
  /** What was ignored or has a second reading, in it or in the formulas that it was made from. */
  readonly warnings: readonly FormulaWarning[];

  /**
   * The value in floating point, with no bound on its error. An interval counts as its midpoint.
   *
   * @throws {DomainError} where an operation gets operands outside its domain.
   */
  evaluate(values?: Bindings<ValueOrRange>): Shaped<S, number>;

  /** Bounds on the exact value at every point of the box where it is defined; empty if there is no such point. */
  enclose(values?: Bindings<ValueOrRange>): Shaped<S, Interval>;

  /** `enclose`, with whether the formula is proved defined and continuous on the box and, if not, why. */
  inspect(values?: Bindings<ValueOrRange>): Shaped<S, Inspection>;

  /** `evaluate` for each row. An undefined row gives NaN. */
  evaluateMany(
    columns: Bindings<PointInput | PackedColumn>,
    options?: BatchOptions<Shaped<S, Float64Array>>,
  ): Shaped<S, Float64Array>;

  /** `enclose` for each row. An entry of a column that is no interval, such as NaN, is the empty set. */
  encloseMany(
    columns: Bindings<BatchInput>,
    options?: EnclosureBatchOptions<Shaped<S, IntervalColumn>>,
  ): Shaped<S, IntervalColumn & MayWarn>;

  /** `encloseMany`, with what is proved for each row. `inspect` on a row gives the cause. */
  inspectMany(
    columns: Bindings<BatchInput>,
    options?: EnclosureBatchOptions<Shaped<S, InspectedColumn>>,
  ): Shaped<S, InspectedColumn & MayWarn>;

  /** A plain function of the variables in order, in ordinary floating point: 1/0 is Infinity and nothing throws. */
  toFunction(): (...values: number[]) => Shaped<S, number>;
}
