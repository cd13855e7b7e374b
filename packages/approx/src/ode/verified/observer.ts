// What a consumer sees of each proved step, and how it steers the run.

import type { Formula, Source } from "@tightbound/expr-compiler";
import {
  axisOf,
  Doubt,
  type Model,
  ModelRunner,
  programOf,
  rangeOf,
  restrict,
  setBounds,
} from "@tightbound/expr-compiler/internal";
import { add, type Interval, intersection, interval, isEmpty, mul, sub, subset } from "@tightbound/interval";
import { refuse } from "@tightbound/interval/internal";
import { middleOf } from "./doubleton.ts";
import type { Part, Space } from "./space.ts";
import type { Instant } from "./step.ts";

/** "retire" follows the part no further, "split" halves it if parts are left, and "stop" ends the whole run. */
export type Verdict = "continue" | "split" | "retire" | "stop";

/** Each attempt has one of its own. */
export interface Observer {
  see(step: StepView): Verdict;
  /** When the attempt has ended: whether no finer one is needed. Undefined leaves that to the widths. */
  isSatisfied?(): boolean | undefined;
}

/** Writes models of the states that hold at all the given times, which lie within the step. */
export type StateWriter = (time: Instant, states: readonly Model[]) => void;

export interface StepEnclosure {
  readonly bounds: Interval[];
  readonly defined: boolean;
  readonly continuous: boolean;
}

/** The λ for which Σ|aₖ − λ·bₖ| + |λ|·rest − λ·centre is least, among 0 and those that cancel a term. */
function bestMultiplier(a: readonly number[], b: readonly number[], rest: number, centre: number): number {
  const reachOf = (factor: number): number =>
    a.reduce(
      (sum, term, k) => sum + Math.abs(term - factor * b[k]),
      Math.abs(factor) * rest - factor * centre,
    );
  return a
    .map((term, k) => term / b[k])
    .reduce((best, each) => (Number.isFinite(each) && reachOf(each) < reachOf(best) ? each : best), 0);
}

/** A proved step of one part. It is valid only while it is being seen. */
export class StepView {
  piece!: Part;
  start!: Instant;
  end!: Instant;
  private readonly space: Space;
  private readonly writeStates: StateWriter;
  /** One for each variable of the field. */
  private readonly models: Model[];
  private readonly runners = new Map<Formula<Source>, ModelRunner>();

  constructor(space: Space, writeStates: StateWriter) {
    this.space = space;
    this.writeStates = writeStates;
    this.models = space.problem.field.variables.map(() => space.arithmetic.take());
  }

  show(observer: Observer, piece: Part, start: Instant, end: Instant): Verdict {
    this.piece = piece;
    this.start = start;
    this.end = end;
    return observer.see(this);
  }

  /** The states at all the given times of the step, from a sub-box of the part's values. */
  states(time: Instant, values?: readonly Interval[]): Interval[] {
    const { arithmetic, problem } = this.space;
    this.load(time, values);
    return this.models.slice(1, 1 + problem.count).map((model) => rangeOf(arithmetic, model).bounds);
  }

  /** The same for the entries of a formula whose variables are among the field's. */
  enclose(formula: Formula<Source>, time: Instant, values?: readonly Interval[]): StepEnclosure {
    const { arithmetic } = this.space;
    const results = this.run(formula, time, values);
    return {
      bounds: results.map((model) => rangeOf(arithmetic, model).bounds),
      defined: results.every(({ doubt }) => doubt !== Doubt.Undefined),
      continuous: results.every(({ doubt }) => doubt === Doubt.None),
    };
  }

  /** How a formula moves with each source from the middle of the sub-box to its end, and its error. Estimates. */
  linearPart(
    formula: Formula,
    time: Instant,
    values?: readonly Interval[],
  ): { slopes: number[]; error: number } {
    const [model] = this.run(formula, time, values);
    return { slopes: this.slopesOf(model), error: model.radius };
  }

  /**
   * The states of those solutions for which a formula g is 0 at one of the times. There x = x − λ·g for every λ, so each
   * λ gives bounds. If g has a `rate` and the field is continuous, that difference takes its mean-value form in time.
   * Each end takes the λ that is best for the linear terms, which is one that cancels a slope or the motion.
   */
  statesWhereZero(
    formula: Formula,
    rate: Formula | undefined,
    time: Instant,
    values?: readonly Interval[],
  ): Interval[] {
    const { arithmetic, problem } = this.space;
    const plain = this.states(time, values);
    const speeds = (rate ? [problem.field, rate] : []).flatMap((each) =>
      this.run(each, time, values).map((model) => {
        const copy = arithmetic.copy(arithmetic.take(), model);
        copy.doubt = model.doubt;
        return copy;
      }),
    );
    const isCentred = rate !== undefined && speeds.every(({ doubt }) => doubt === Doubt.None);
    const middle = middleOf(time.lo, time.hi);
    const offset = sub(interval(time.lo, time.hi), middle);
    const [g] = this.run(formula, isCentred ? interval(middle) : time, values);
    const scratch = arithmetic.take();
    const difference = (a: Model, factor: number, b: Model): Interval => {
      arithmetic.scale(scratch, b, factor);
      arithmetic.add(scratch, a, scratch, -1);
      return rangeOf(arithmetic, scratch).bounds;
    };
    const termsOf = (model: Model, at: number): number[] => [
      ...this.slopesOf(model),
      isCentred ? speeds[at].coefficients[0] * offset.hi : 0,
    ];
    const own = termsOf(g, problem.count);
    const rest = g.norms.slice(2, g.degree + 1).reduce((sum, norm) => sum + norm, g.radius);
    const states = plain.map((bounds, i) => {
      const state = this.models[1 + i];
      const terms = termsOf(state, i);
      for (const side of [1, -1]) {
        const factor = bestMultiplier(terms, own, rest, side * g.coefficients[0]);
        const drift = isCentred ? mul(difference(speeds[i], factor, speeds[problem.count]), offset) : 0;
        if (factor !== 0) bounds = intersection(bounds, add(difference(state, factor, g), drift));
      }
      return bounds;
    });
    for (const model of [scratch, ...speeds]) arithmetic.release(model);
    return states;
  }

  private slopesOf({ degree, coefficients }: Model): number[] {
    return this.piece.sources.map((_, source) => (degree > 0 ? coefficients[1 + source] : 0));
  }

  private run(formula: Formula<Source>, time: Instant, values?: readonly Interval[]): Model[] {
    const { operations, problem } = this.space;
    const runner = this.runners.get(formula) ?? new ModelRunner(programOf(formula).tape, operations);
    this.runners.set(formula, runner);
    this.load(time, values);
    return runner.run(formula.variables.map((name) => this.models[problem.field.variables.indexOf(name)]));
  }

  private load(time: Instant, values: readonly Interval[] = this.piece.values): void {
    const { space, piece } = this;
    const { count } = space.problem;
    const [clock, ...models] = this.models;
    setBounds(clock, time.lo, time.hi);
    this.writeStates(time, models.slice(0, count));
    for (let at = count; at < models.length; at++) space.setValue(models[at], at, piece);
    for (const [source, at] of piece.sources.entries()) {
      if (values[at] === piece.values[at]) continue;
      if (!subset(values[at], piece.values[at])) refuse("a value", "within that of the part", values[at]);
      const position = space.positionIn(piece, source, values[at]);
      // A part's values are rounded outward, so a sliver of them may hold none of its solutions.
      if (isEmpty(position)) continue;
      const { centre, scale } = axisOf(position);
      for (const model of models) {
        const { lo, hi } = model;
        space.arithmetic.shift(model, source, centre, scale);
        restrict(model, lo, hi);
      }
    }
    for (const model of this.models) model.doubt = Doubt.None;
  }
}
