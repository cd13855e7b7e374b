// A problem as the optimiser searches it: with an integer for each step, and constraints that suit integers.

import {
  type Constraints,
  compile,
  concatenate,
  type Formula,
  type RangeEnds,
} from "@tightbound/expr-compiler";
import { type Grid, gridOf, hasSteps, liftSteps, tightenedOnGrids } from "@tightbound/expr-compiler/internal";
import { type Interval, interval } from "@tightbound/interval";
import { endsOf } from "../../boxes/ranges.ts";
import { IntegerAxes } from "../integers/axes.ts";
import { declareIntegers, knownValues } from "../integers/declaration.ts";
import { withRelaxedEquations } from "./relaxed-equations.ts";
import { Steps } from "./steps.ts";
import type { OptimumOptions } from "./types.ts";

/** Up to these sizes, the integers and rows of steps keep a problem within the optimiser's limits. */
const MAX_LIFTED_VARIABLES = 500;
const MAX_LIFTED_ROWS = 2000;

/** A variable's range. The exact one lies between `outer` and `inner`. */
export interface Axis {
  readonly name: string;
  readonly range: unknown;
  readonly isUnknown: boolean;
  /** Of a parameter. */
  readonly text: string | undefined;
  readonly outer: readonly number[];
  readonly inner: readonly number[];
  readonly ends: RangeEnds;
}

export function axisOf(name: string, range: unknown, ends: RangeEnds): Axis {
  const { lower, upper, isPoint } = ends;
  const outer = [lower.lo + 0, upper.hi + 0];
  const isUnknown = !isPoint && lower.hi <= upper.lo;
  const text = isPoint && typeof range === "string" ? range : undefined;
  return {
    name,
    range,
    isUnknown,
    text,
    outer,
    inner: isUnknown ? [lower.hi + 0, upper.lo + 0] : outer,
    ends,
  };
}

export interface IntegerForm {
  readonly sides: readonly Axis[];
  readonly constraints: Constraints;
  readonly objective: Formula;
  /** Whether `equationTolerance` has changed a constraint. */
  readonly isRelaxed: boolean;
  readonly integers?: IntegerAxes;
  readonly steps?: Steps;
  /** It holds every value of the objective. */
  readonly grid?: Grid<number>;
}

function boxOf(sides: readonly Axis[]): Interval[] {
  return sides.map(({ outer }) => interval(outer[0], outer[1]));
}

function withStepsLifted(form: IntegerForm): IntegerForm {
  const { sides, constraints, objective } = form;
  const unknowns = sides.filter(({ isUnknown }) => isUnknown).map(({ name }) => name);
  const fits = sides.length <= MAX_LIFTED_VARIABLES && constraints.relations.length <= MAX_LIFTED_ROWS;
  const isStepped = fits && (hasSteps(objective) || hasSteps(constraints.formula));
  const lifted = isStepped ? liftSteps(objective, constraints, unknowns, boxOf(sides)) : undefined;
  if (lifted?.objective === undefined) return form;

  const names = lifted.constraints.variables.slice(sides.length);
  const { ranges } = lifted;
  const added = names.map((name, k) => axisOf(name, ranges[k], { ...endsOf(ranges[k]), isPoint: false }));
  const all = [...sides.slice(0, unknowns.length), ...added, ...sides.slice(unknowns.length)];
  const variables = all.map(({ name }) => name);
  return {
    ...form,
    sides: all,
    constraints: {
      ...lifted.constraints,
      variables,
      formula: concatenate([lifted.constraints.formula], { variables }),
    },
    objective: compile(lifted.objective, { variables }),
    steps: new Steps(
      unknowns.length,
      concatenate([lifted.values], { variables }),
      compile(objective, { variables }),
      { ...constraints, variables, formula: concatenate([constraints.formula], { variables }) },
    ),
  };
}

/** The unknowns come first among the `sides`. A problem with neither integers nor steps comes back as it is. */
export function integerForm(
  sides: readonly Axis[],
  constraints: Constraints,
  objective: Formula,
  options: OptimumOptions,
): IntegerForm {
  const rangesOf = (axes: readonly Axis[]): unknown[] => axes.map(({ range }) => range);
  const endsOfAll = (axes: readonly Axis[]): RangeEnds[] => axes.map(({ ends }) => ends);
  const declared = declareIntegers(constraints, rangesOf(sides), endsOfAll(sides), options);
  const own = declared.axes.filter((axis) => sides[axis].isUnknown);
  const rounded = [...sides];
  for (const axis of own) {
    const ends = declared.ends[axis];
    rounded[axis] = axisOf(sides[axis].name, interval(ends.lower.lo, ends.upper.hi), ends);
  }
  const relaxed = withRelaxedEquations(declared.constraints, options.equationTolerance);
  const isRelaxed = relaxed !== declared.constraints;
  const form = withStepsLifted({ sides: rounded, constraints: relaxed, objective, isRelaxed });
  const { firstAxis = 0 } = form.steps ?? {};
  const added = Array.from({ length: form.sides.length - sides.length }, (_, k) => firstAxis + k);
  const axes = [...own, ...added];
  if (axes.length === 0) return form;
  const known = knownValues(rangesOf(form.sides), { axes, ends: endsOfAll(form.sides) });
  return {
    ...form,
    constraints: tightenedOnGrids(form.constraints, known),
    integers: new IntegerAxes(axes, form.sides.length),
    grid: gridOf(form.objective, known),
  };
}
