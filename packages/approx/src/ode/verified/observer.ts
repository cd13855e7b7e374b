// What a consumer sees of each proved step, and how it steers the run.

import type { Formula } from "@tightbound/expr-compiler";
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
import { type Interval, subset } from "@tightbound/interval";
import { refuse } from "@tightbound/interval/internal";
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

/** A proved step of one part. It is valid only while it is being seen. */
export class StepView {
  piece!: Part;
  start!: Instant;
  end!: Instant;
  private readonly space: Space;
  private readonly writeStates: StateWriter;
  /** One for each variable of the field. */
  private readonly models: Model[];
  private readonly runners = new Map<Formula<string[]>, ModelRunner>();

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
  enclose(formula: Formula<string[]>, time: Instant, values?: readonly Interval[]): StepEnclosure {
    const { arithmetic, operations, problem } = this.space;
    const runner = this.runners.get(formula) ?? new ModelRunner(programOf(formula).tape, operations);
    this.runners.set(formula, runner);
    this.load(time, values);
    const results = runner.run(
      formula.variables.map((name) => this.models[problem.field.variables.indexOf(name)]),
    );
    return {
      bounds: results.map((model) => rangeOf(arithmetic, model).bounds),
      defined: results.every(({ doubt }) => doubt !== Doubt.Undefined),
      continuous: results.every(({ doubt }) => doubt === Doubt.None),
    };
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
      const { centre, scale } = axisOf(space.positionIn(piece, source, values[at]));
      for (const model of models) {
        const { lo, hi } = model;
        space.arithmetic.shift(model, source, centre, scale);
        restrict(model, lo, hi);
      }
    }
    for (const model of this.models) model.doubt = Doubt.None;
  }
}
