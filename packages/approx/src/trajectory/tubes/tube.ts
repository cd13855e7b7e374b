import {
  compile,
  type FormulaInput,
  type Source,
  type Value,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import {
  add,
  convexHull,
  disjoint,
  EMPTY,
  ENTIRE,
  type Interval,
  intersection,
  interval,
  isEmpty,
  mag,
} from "@tightbound/interval";
import { printAs, refuse, refuseDescribed, requireObject } from "@tightbound/interval/internal";
import type { FormulaTrajectory } from "../analytic.ts";
import {
  arrange,
  boxOf,
  componentIndex,
  describeSignal,
  type Form,
  type FormOf,
  flatten,
  formulaLayout,
  intervalOf,
  type Layout,
  layoutOf,
  type Nested,
  requireShape,
  type ValueOf,
} from "../layout.ts";
import {
  clipTo,
  commonDomain,
  domainOf,
  gridOf,
  gridWithin,
  indexAt,
  mergeTimes,
  orderedTimes,
  type Times,
} from "../times.ts";
import { SampledTrajectory, Trajectory } from "../trajectory.ts";
import { type BoundLists, encloseFormula, trackOfBounds, trackOfPolyline } from "./build.ts";
import { integrateTrack, volumeOf } from "./integral.ts";
import { propagate } from "./propagate.ts";
import { type TubeRow, tracksOfRows } from "./table.ts";
import {
  constantTrack,
  hullBetween,
  mapTrack,
  read,
  refine,
  resliceTrack,
  type Track,
  valueAt,
  write,
} from "./track.ts";

/** n + 1 times, with n slices and n + 1 gates: one pair of lists for a scalar, or a pair for each component. */
export interface TubeBounds<B> {
  readonly times: Times;
  readonly slices: B;
  /** Default: the hull of the slices on both sides. */
  readonly gates?: B;
  readonly names?: readonly string[];
}

/**
 * The set of all signals that lie in a gate at each of `times`, and in a slice between each two.
 * A tube never changes, and every operation on it encloses.
 */
export class Tube<F extends Form = Form> implements Layout {
  /** No size for a scalar, the length of a vector, or the rows and columns of a matrix. */
  readonly shape: readonly number[];
  /** Of the components, by rows. */
  readonly names: readonly string[];
  /** Strictly increasing. To be read only. */
  readonly times: Float64Array;
  /** The bounds on each component. To be read only. */
  readonly tracks: readonly Track[];
  readonly domain: Interval;

  /** @internal Keeps the arrays. */
  constructor({ shape, names }: Layout, times: Float64Array, tracks: readonly Track[]) {
    this.shape = shape;
    this.names = names;
    this.times = times;
    this.tracks = tracks;
    this.domain = domainOf(times);
    printAs(this, summaryOf);
  }

  /** The same bounds at all times. */
  static constant<V extends Nested<Value>>(
    value: V,
    times: Times,
    names?: readonly string[],
  ): Tube<FormOf<V>> {
    const grid = gridOf(times, 2);
    const { shape, entries } = flatten<Value>("value", value);
    return new Tube(
      layoutOf(shape, names),
      grid,
      entries.map((side) => constantTrack(grid, intervalOf(side))),
    );
  }

  /** Bounds on a formula in t, which may hold intervals. Where it has no value, the tube is empty. */
  static fromFormula<const S extends Source>(
    source: FormulaInput<S>,
    times: Times,
    names?: readonly string[],
  ): Tube<FormOf<S>> {
    const [formula, grid] = [compile(source as Source), gridOf(times, 2)];
    return new Tube(formulaLayout(formula, names), grid, encloseFormula(formula, grid, new Map(), new Map()));
  }

  /** All signals within `error` of a trajectory at all times. Unbounded around a missing sample. */
  static fromTrajectory<G extends Form>(
    trajectory: Trajectory<G>,
    error: Nested<ValueOrRange>,
    times?: Times | number,
  ): Tube<G> {
    if (!(trajectory instanceof Trajectory)) refuse("trajectory", "a trajectory", trajectory);
    const own = trajectory instanceof SampledTrajectory ? trajectory : undefined;
    const grid = gridWithin(trajectory.domain, times ?? own ?? refuse("times", "a step or times", times), 2);
    const tracks =
      own === undefined
        ? encloseFormula((trajectory as FormulaTrajectory<G>).formula, grid, new Map(), new Map())
        : own.columns.map((column) => trackOfPolyline(own.times, column, grid));
    return new Tube<G>(trajectory, grid, tracks).inflate(error);
  }

  /** From rows in any order. Where rows overlap all of them hold, and where there is none the tube is unbounded. */
  static fromTable<R extends TubeRow>(
    rows: readonly R[],
    names?: readonly string[],
  ): Tube<FormOf<R["value"]>> {
    const { layout, times, tracks } = tracksOfRows(rows);
    return new Tube(layoutOf(layout.shape, names), times, tracks);
  }

  /** From lists of bounds, which are copied. The times may run backward. */
  static fromBounds<B extends BoundLists | readonly BoundLists[]>(bounds: TubeBounds<B>): Tube<FormOf<B>> {
    requireObject("bounds", bounds);
    const times = orderedTimes(bounds.times, 2);
    const slices = flatten<BoundLists>("slices", bounds.slices);
    const gates = bounds.gates === undefined ? undefined : flatten<BoundLists>("gates", bounds.gates);
    if (gates !== undefined) requireShape("gates", gates.shape, slices.shape);
    const tracks = slices.entries.map((lists, i) => trackOfBounds(times, i, lists, gates?.entries[i]));
    return new Tube(
      layoutOf(slices.shape, bounds.names),
      times[1] < times[0] ? times.reverse() : times,
      tracks,
    );
  }

  /** Whether some slice or gate is empty, so that no signal of the tube has a value at all times. */
  get isEmpty(): boolean {
    return this.tracks.some(({ slices, gates }) => slices.lo.includes(NaN) || gates.lo.includes(NaN));
  }

  /** One component, by name or by its index counted by rows. */
  component(which: number | string): Tube<"scalar"> {
    const index = componentIndex(this, which);
    return new Tube(layoutOf([], [this.names[index]]), this.times, [this.tracks[index]]);
  }

  /** Bounds on the values at those of the times that lie in the domain. Without times, the range. */
  enclose(times: ValueOrRange = this.domain): ValueOf<F, Interval> {
    const { lo, hi } = intersection(intervalOf(times), this.domain);
    const sides = this.tracks.map((track) => {
      if (lo > hi) return EMPTY;
      const ends = convexHull(valueAt(this.times, track, lo), valueAt(this.times, track, hi));
      return convexHull(ends, hullBetween(this.times, track, lo, hi));
    });
    return arrange<F, Interval>(this, sides);
  }

  /** Disjoint spans, in order, that hold every time of `within` at which a signal may lie in `value`. */
  invert(value: Nested<ValueOrRange>, within: ValueOrRange = this.domain): Interval[] {
    const { times, tracks } = this;
    const box = boxOf("value", value, this);
    const window = intersection(intervalOf(within), this.domain);
    const spans: Interval[] = [];
    const consider = (part: keyof Track, k: number, end: number): void => {
      const span = intersection(interval(times[k], end), window);
      if (isEmpty(span) || tracks.some((track, i) => disjoint(read(track[part], k), box[i]))) return;
      const joins = spans.length > 0 && spans[spans.length - 1].hi >= span.lo;
      spans.push(joins ? convexHull(spans.pop() as Interval, span) : span);
    };
    for (let k = indexAt(times, window.lo); times[k] <= window.hi; k++) {
      consider("gates", k, times[k]);
      if (times[k] < window.hi) consider("slices", k, times[k + 1]);
    }
    return spans;
  }

  /** Bounds on the integral between two times of the domain, which may be uncertain and in either order. */
  integral(from: ValueOrRange = this.domain.lo, to: ValueOrRange = this.domain.hi): ValueOf<F, Interval> {
    const start = clipTo("from", from, this.domain);
    const end = clipTo("to", to, this.domain);
    return arrange<F, Interval>(
      this,
      this.tracks.map((track) => integrateTrack(this.times, track, start, end)),
    );
  }

  /** The tube of `initial` plus the integral from the start. It is empty if a slice is. */
  antiderivative(initial: Nested<ValueOrRange> = 0): Tube<F> {
    const { times } = this;
    const tracks = boxOf("initial", initial, this).map((start, i) => {
      const track = constantTrack(times, ENTIRE);
      write(track.gates, 0, start);
      return propagate(times, track, this.tracks[i].slices, "forward") ? track : constantTrack(times, EMPTY);
    });
    return new Tube(this, times, tracks);
  }

  /** The sum over the slices of their duration times the product of their widths, rounded up. */
  volume(): number {
    return volumeOf(this.times, this.tracks);
  }

  /** Wider by `radius` on each side. */
  inflate(radius: Nested<ValueOrRange>): Tube<F> {
    const tracks = boxOf("radius", radius, this).map((side, i) => {
      if (!(side.hi >= 0)) refuseDescribed("radius", "a number from 0 on", String(side));
      const spread = interval(-mag(side), mag(side));
      return mapTrack(this.tracks[i], (value) => add(value, spread));
    });
    return new Tube(this, this.times, tracks);
  }

  /** The signals of both tubes, on the domain that they share. */
  intersection(other: Tube<F>): Tube<F> {
    return this.joined(other, intersection);
  }

  /** Bounds on the signals of either tube, on the domain that they share. */
  convexHull(other: Tube<F>): Tube<F> {
    return this.joined(other, convexHull);
  }

  /** The part over a span of the domain. */
  truncate(span: ValueOrRange): Tube<F> {
    return this.reslice(mergeTimes([this.times], clipTo("span", span, this.domain)));
  }

  /** Bounds on other slices: at a step, at given times, or at those of another signal. */
  reslice(times: Times | number): Tube<F> {
    const grid = gridWithin(this.domain, times, 2);
    return new Tube(
      this,
      grid,
      this.tracks.map((track) => resliceTrack(this.times, track, grid)),
    );
  }

  private joined(other: Tube<F>, join: (a: Interval, b: Interval) => Interval): Tube<F> {
    if (!(other instanceof Tube)) refuse("other", "a tube", other);
    requireShape("other", other.shape, this.shape);
    const times = gridOf(mergeTimes([this.times, other.times], commonDomain([this.domain, other.domain])), 2);
    const tracks = this.tracks.map((track, i) => {
      const theirs = refine(other.times, other.tracks[i], times);
      return mapTrack(refine(this.times, track, times), (value, part, k) =>
        join(value, read(theirs[part], k)),
      );
    });
    return new Tube(this, times, tracks);
  }
}

function summaryOf(tube: Tube): string {
  return `Tube(${describeSignal(tube)}, slices: ${tube.times.length - 1}${tube.isEmpty ? ", empty" : ""})`;
}
