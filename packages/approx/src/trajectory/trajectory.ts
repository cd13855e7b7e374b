// Trajectories in general, and sampled ones. Each class refers to the other, as any trajectory can be sampled.

import type { Value, ValueOrRange } from "@tightbound/expr-compiler";
import { EMPTY, type Interval, intersection, interval, isEmpty } from "@tightbound/interval";
import {
  MACHINE_EPSILON,
  printAs,
  refuse,
  requireChoice,
  requireFinite,
  requireInteger,
  requireList,
  requirePositive,
  unknownOptions,
  withWarnings,
} from "@tightbound/interval/internal";
import type { Warned } from "../stepwise.ts";
import {
  arrange,
  componentIndex,
  describeSignal,
  type Form,
  type FormOf,
  flatten,
  intervalOf,
  type Layout,
  layoutOf,
  type Nested,
  requireShape,
  type ValueOf,
} from "./layout.ts";
import { noiseColumn } from "./noise.ts";
import {
  accumulate,
  type DifferenceScheme,
  differentiate,
  enclosePolyline,
  interpolate,
  unwrapAngles,
} from "./polyline.ts";
import {
  clipTo,
  domainOf,
  gridOf,
  gridWithin,
  indexAt,
  mergeTimes,
  orderedTimes,
  requireWithin,
  type Times,
} from "./times.ts";

/** A function of time on a closed domain. Its values are floating point; only `enclose` gives bounds. */
export abstract class Trajectory<F extends Form = Form> implements Layout {
  /** No size for a scalar, the length of a vector, or the rows and columns of a matrix. */
  readonly shape: readonly number[];
  /** Of the components, by rows. */
  readonly names: readonly string[];
  abstract readonly domain: Interval;

  protected constructor({ shape, names }: Layout) {
    this.shape = shape;
    this.names = names;
  }

  /** @internal Each component at increasing times of the domain. */
  abstract columnsAt(times: Float64Array): Float64Array[];

  /** @internal Bounds on each component over a part of the domain. */
  abstract boundsOver(span: Interval): Interval[];

  /** One component, by name or by its index counted by rows. */
  abstract component(which: number | string): Trajectory<"scalar">;

  /** Samples at a step, at given times, or at those of another signal. */
  abstract sample(times: Times | number): SampledTrajectory<F>;

  /** The part over a span of the domain. */
  abstract truncate(span: ValueOrRange): Trajectory<F>;

  /** The same values, later by `delay`. */
  abstract shift(delay: number): Trajectory<F>;

  /** Exact for a formula, and by finite differences for samples. */
  abstract derivative(): Trajectory<F>;

  /** The value at a time of the domain; NaN where there is none. */
  evaluate(t: number): ValueOf<F, number> {
    requireWithin("t", interval(requireFinite("t", t)), this.domain);
    const entries = this.columnsAt(Float64Array.of(t)).map((column) => column[0]);
    return arrange<F, number>(this, entries);
  }

  /** Bounds on every value at those of the times that lie in the domain. Without times, the range. */
  enclose(times: ValueOrRange = this.domain): ValueOf<F, Interval> {
    const span = intersection(intervalOf(times), this.domain);
    return arrange<F, Interval>(this, isEmpty(span) ? this.names.map(() => EMPTY) : this.boundsOver(span));
  }

  /** The value at the start of the domain. */
  get first(): ValueOf<F, number> {
    return this.evaluate(this.domain.lo);
  }

  /** The value at its end. */
  get last(): ValueOf<F, number> {
    return this.evaluate(this.domain.hi);
  }
}

function requireSample(what: string, index: number, value: number): number {
  if (Number.isFinite(value) || Number.isNaN(value)) return value;
  return refuse(`${what}[${index}]`, "a finite number, or NaN for none", value);
}

function entriesOf(what: string, value: Nested<number>, layout: Layout): number[] {
  const { shape, entries } = flatten<number>(what, value);
  if (shape.length > 0) requireShape(what, shape, layout.shape);
  return layout.names.map((_, i) => requireSample(what, i, entries[shape.length > 0 ? i : 0]));
}

/** Samples joined by straight lines. Only `set` changes one; every other method gives a new trajectory. */
export class SampledTrajectory<F extends Form = Form> extends Trajectory<F> {
  /** The times, then each component, with spare room so that appending takes constant time on average. */
  private planes: Float64Array[];
  private count: number;

  /** @internal Keeps the columns. An overflow becomes a missing sample. */
  constructor(layout: Layout, times: Float64Array, columns: readonly Float64Array[]) {
    super(layout);
    for (const column of columns) {
      for (let k = 0; k < column.length; k++) if (!Number.isFinite(column[k])) column[k] = NaN;
    }
    this.planes = [times.slice(), ...columns];
    this.count = times.length;
    printAs(this, () => `SampledTrajectory(${describeSignal(this)}, samples: ${this.count})`);
  }

  /** From one number, vector or matrix for each time. */
  static fromSamples<V extends Nested<number>>(
    times: Times,
    values: ArrayLike<V>,
    names?: readonly string[],
  ): SampledTrajectory<FormOf<V>> {
    requireList("values", values);
    const layout = layoutOf(flatten("values[0]", values[0]).shape, names);
    const columns = layout.names.map(() => new Float64Array(values.length));
    for (let k = 0; k < values.length; k++) {
      const { shape, entries } = flatten<number>("values", values[k]);
      requireShape(`values[${k}]`, shape, layout.shape);
      for (const [i, entry] of entries.entries()) columns[i][k] = requireSample("values", k, entry);
    }
    return SampledTrajectory.ordered(layout, times, columns);
  }

  /** A vector trajectory from one list of samples for each component. */
  static fromColumns(
    times: Times,
    columns: readonly ArrayLike<number>[],
    names?: readonly string[],
  ): SampledTrajectory<"vector"> {
    requireList("columns", columns);
    const copies = columns.map((column, i) => {
      const what = `columns[${i}]`;
      requireList(what, column);
      return Float64Array.from(column, (value, k) => requireSample(what, k, value));
    });
    return SampledTrajectory.ordered(layoutOf([columns.length], names), times, copies);
  }

  /** Noise: independent samples, uniform within the bounds. The same seed gives the same samples. */
  static random<V extends Nested<Value>>(
    times: Times,
    bounds: V,
    options: { readonly seed?: number } = {},
  ): Warned<SampledTrajectory<FormOf<V>>> {
    const { seed = 1 } = options;
    requireInteger("seed", seed, 0, 0xffffffff);
    const grid = gridOf(times, 1);
    const { shape, entries } = flatten<Value>("bounds", bounds);
    const columns = entries.map((side, i) => noiseColumn(grid.length, intervalOf(side), seed, i));
    return withWarnings(
      new SampledTrajectory(layoutOf(shape), grid, columns),
      unknownOptions(options, { seed: true }),
    );
  }

  private static ordered<G extends Form>(
    layout: Layout,
    given: Times,
    columns: Float64Array[],
  ): SampledTrajectory<G> {
    const times = orderedTimes(given, 1);
    for (const { length } of columns)
      if (length !== times.length) refuse("the number of samples", `${times.length}`, length);
    if (times[1] < times[0]) for (const plane of [times, ...columns]) plane.reverse();
    return new SampledTrajectory(layout, times, columns);
  }

  /** Strictly increasing. To be read only, and again after `set`. */
  get times(): Float64Array {
    return this.planes[0].subarray(0, this.count);
  }

  /** The samples of each component. To be read only, and again after `set`. */
  get columns(): Float64Array[] {
    return this.planes.slice(1).map((plane) => plane.subarray(0, this.count));
  }

  get domain(): Interval {
    return domainOf(this.times);
  }

  /** @internal */
  columnsAt(at: Float64Array): Float64Array[] {
    return this.columns.map((column) => interpolate(this.times, column, at));
  }

  /** @internal */
  boundsOver(span: Interval): Interval[] {
    return this.columns.map((column) => enclosePolyline(this.times, column, span));
  }

  /** Replaces the sample at t, or adds one, which may extend the domain. */
  set(t: number, value: Nested<number>): this {
    const entries = [requireFinite("t", t), ...entriesOf("value", value, this)];
    const { times, count } = this;
    let at = indexAt(times, t);
    if (times[at] !== t) {
      if (times[at] < t) at++;
      if (count === this.planes[0].length) {
        this.planes = this.planes.map((plane) => {
          const larger = new Float64Array(2 * count);
          larger.set(plane);
          return larger;
        });
      }
      for (const plane of this.planes) plane.copyWithin(at + 1, at, count);
      this.count++;
    }
    for (const [i, plane] of this.planes.entries()) plane[at] = entries[i];
    return this;
  }

  component(which: number | string): SampledTrajectory<"scalar"> {
    const index = componentIndex(this, which);
    return new SampledTrajectory(layoutOf([], [this.names[index]]), this.times, [
      this.columns[index].slice(),
    ]);
  }

  /** The step between the samples if it is constant up to the rounding of the times. */
  constantStep(): number | undefined {
    const { times, count } = this;
    const { lo, hi } = this.domain;
    const step = (hi - lo) / (count - 1);
    const slack = Math.min(4 * MACHINE_EPSILON * Math.max(-lo, hi) + 1e-9 * step, step / 8);
    return count > 1 && times.every((t, k) => k === 0 || Math.abs(t - times[k - 1] - step) <= slack)
      ? step
      : undefined;
  }

  sample(times: Times | number): SampledTrajectory<F> {
    const grid = gridWithin(this.domain, times, 1);
    return new SampledTrajectory(this, grid, this.columnsAt(grid));
  }

  /** The part over a span of the domain, with a sample at each end. */
  truncate(span: ValueOrRange): SampledTrajectory<F> {
    return this.sample(mergeTimes([this.times], clipTo("span", span, this.domain)));
  }

  shift(delay: number): SampledTrajectory<F> {
    requireFinite("delay", delay);
    const columns = this.columns.map((column) => column.slice());
    return SampledTrajectory.ordered(
      this,
      this.times.map((t) => t + delay),
      columns,
    );
  }

  /** Removes jumps of more than half a period by adding whole periods. */
  unwrap(period = 2 * Math.PI): SampledTrajectory<F> {
    requirePositive("period", period);
    return this.withColumns((column) => unwrapAngles(column, period));
  }

  /** The integral from the start, plus `initial`, at each sample. */
  antiderivative(initial: Nested<number> = 0): SampledTrajectory<F> {
    const starts = entriesOf("initial", initial, this);
    return this.withColumns((column, i) => accumulate(this.times, column, starts[i]));
  }

  /** Finite differences at each sample. */
  derivative(scheme: DifferenceScheme = "central"): SampledTrajectory<F> {
    requireChoice("scheme", scheme, ["central", "forward", "backward"]);
    if (this.count < 2) refuse("the number of samples", "at least 2 for a derivative", this.count);
    return this.withColumns((column) => differentiate(this.times, column, scheme));
  }

  private withColumns(change: (column: Float64Array, index: number) => Float64Array): SampledTrajectory<F> {
    return new SampledTrajectory(this, this.times, this.columns.map(change));
  }
}
