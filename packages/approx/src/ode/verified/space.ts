// Taylor models whose variables u in [−1, 1] stand for the uncertain values of a problem, or of a part of it.

import {
  type Axis,
  type Model,
  type ModelArithmetic,
  ModelOperations,
  monomialsOf,
  positionOf,
  restrict,
  setAxis,
  setBounds,
} from "@tightbound/expr-compiler/internal";
import { add, div, type Interval, intersection, interval, mul, sub } from "@tightbound/interval";
import { middleOf, radiusAbout } from "./doubleton.ts";
import type { VerifiedProblem } from "./problem.ts";

/** A sub-box of the uncertain values. A half starts at the time where the last step of its parent ended. */
export interface Part {
  /** The initial values, then the parameters. */
  readonly values: readonly Interval[];
  /** Which of those are uncertain constants. */
  readonly sources: readonly number[];
  readonly parent: Part | undefined;
  /** By source: the variable u of the part is centre + scale·u in the whole, exactly. */
  readonly centres: readonly number[];
  readonly scales: readonly number[];
}

export function wholePart({ values, sources }: VerifiedProblem): Part {
  return { values, sources, parent: undefined, centres: sources.map(() => 0), scales: sources.map(() => 1) };
}

/** A model speaks only of those u whose values lie in the problem's intervals. */
export class Space {
  readonly problem: VerifiedProblem;
  readonly operations: ModelOperations;
  readonly arithmetic: ModelArithmetic;
  private readonly axes: readonly Axis[];

  constructor(problem: VerifiedProblem, degree: number) {
    this.problem = problem;
    this.operations = new ModelOperations(monomialsOf(Math.max(problem.sources.length, 1), degree));
    this.arithmetic = this.operations.arithmetic;
    this.axes = problem.sources.map((at) => {
      const side = problem.values[at];
      const centre = middleOf(side.lo, side.hi);
      return { side, centre, scale: radiusAbout(centre, side.lo, side.hi) };
    });
  }

  /** The model of a value on a part. An input has its whole range. */
  setValue(out: Model, at: number, { values, sources, centres, scales }: Part): Model {
    const source = sources.indexOf(at);
    if (source < 0) return setBounds(out, values[at].lo, values[at].hi);
    setAxis(this.arithmetic, out, source, this.axes[source]);
    if (scales[source] < 1) this.arithmetic.shift(out, source, centres[source], scales[source]);
    restrict(out, values[at].lo, values[at].hi);
    return out;
  }

  /** The lower half of a part for the side −1, and the upper for 1. */
  halfOf(parent: Part, source: number, side: 1 | -1): Part {
    const axis = this.axes[source];
    const scale = parent.scales[source] / 2;
    const centre = parent.centres[source] + side * scale;
    const range = add(axis.centre, mul(axis.scale, interval(centre - scale, centre + scale)));
    return {
      values: parent.values.with(parent.sources[source], intersection(range, axis.side)),
      sources: parent.sources,
      parent,
      centres: parent.centres.with(source, centre),
      scales: parent.scales.with(source, scale),
    };
  }

  /** The u at which a source of a part has these values. */
  positionIn({ centres, scales }: Part, source: number, values: Interval): Interval {
    const inWhole = positionOf(this.axes[source], values);
    return intersection(div(sub(inWhole, centres[source]), scales[source]), interval(-1, 1));
  }
}
