// Arithmetic and every function on signals, by one mechanism: a formula whose variables name them.

import {
  compile,
  concatenate,
  type Formula,
  type FormulaInput,
  type IntervalInput,
  type PointInput,
  type Replacement,
  type Source,
  substitute,
  type Value,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import { formatInterval } from "@tightbound/interval";
import { refuse, requireObject } from "@tightbound/interval/internal";
import { FormulaTrajectory } from "./analytic.ts";
import {
  type Form,
  type FormOf,
  flatten,
  formulaLayout,
  indexedNames,
  type Layout,
  layoutOf,
  requireShape,
} from "./layout.ts";
import { type Operands, resolveOperands } from "./operands.ts";
import { commonDomain, mergeTimes } from "./times.ts";
import { SampledTrajectory, Trajectory } from "./trajectory.ts";
import { encloseFormula } from "./tubes/build.ts";
import { refine, type Track } from "./tubes/track.ts";
import { Tube } from "./tubes/tube.ts";

type Signal = Trajectory | Tube;

function isSignal(operand: unknown): operand is Signal {
  return operand instanceof Trajectory || operand instanceof Tube;
}

type Operand = Signal | ValueOrRange;

/** Tubes in, a tube out; else samples if any operand has them; else a formula. */
export type Applied<F extends Form, O> = [Extract<O, Tube>] extends [never]
  ? [Extract<O, SampledTrajectory>] extends [never]
    ? [O] extends [FormulaTrajectory | Value]
      ? FormulaTrajectory<F>
      : Trajectory<F>
    : SampledTrajectory<F>
  : Tube<F>;

type FormsIn<O> = O extends Tube<infer F> ? F : O extends Trajectory<infer F> ? F : never;
type WidestForm<O> = [FormsIn<O>] extends ["scalar"] ? "scalar" : Exclude<FormsIn<O>, "scalar">;

function applyToTubes(
  formula: Formula<Source>,
  { components, constants }: Operands<Signal>,
  times: Float64Array,
): Track[] {
  if (times.length < 2) refuse("the time that the operands share", "more than an instant", times[0]);
  const slices = new Map<string, IntervalInput>(constants);
  const gates = new Map<string, IntervalInput>(constants);
  for (const [name, { signal, index }] of components) {
    const tube =
      signal instanceof Tube
        ? signal.component(index)
        : Tube.fromTrajectory(signal.component(index), 0, times);
    const track = refine(tube.times, tube.tracks[0], times);
    slices.set(name, track.slices);
    gates.set(name, track.gates);
  }
  return encloseFormula(formula, times, slices, gates);
}

function applyToSamples(
  formula: Formula<Source>,
  { components, constants }: Operands<Signal>,
  times: Float64Array,
): Float64Array[] {
  const inputs = new Map<string, PointInput>([...constants, ["t", times]]);
  const sampled = new Map<Signal, Float64Array[]>();
  for (const [name, { signal, index }] of components) {
    const columns = sampled.get(signal) ?? (signal as Trajectory).columnsAt(times);
    sampled.set(signal, columns);
    inputs.set(name, columns[index]);
  }
  return flatten<Float64Array>("formula", formula.evaluateMany(inputs, { rows: times.length })).entries;
}

function applyToFormulas(
  formula: Formula<Source>,
  { components, constants }: Operands<Signal>,
): Formula<Source> {
  const parts = new Map<string, Replacement>();
  for (const [name, value] of constants) {
    // As text, an interval is a formula. Printed outward with 17 digits, it holds the original.
    parts.set(name, typeof value === "object" ? formatInterval(value, { digits: 17 }) : value);
  }
  for (const [name, { signal, index }] of components)
    parts.set(name, (signal as FormulaTrajectory).component(index).formula as Formula);
  return substitute(formula, Object.fromEntries(parts));
}

function applyAs(
  layout: Layout,
  formula: Formula<Source>,
  operands: Readonly<Record<string, Operand>>,
): Signal {
  const resolved = resolveOperands<Signal>(formula, operands, isSignal);
  const signals = Object.values(operands).filter(isSignal);
  const domain = commonDomain(signals.map((signal) => signal.domain));
  const grids = signals.flatMap((signal) =>
    signal instanceof Tube || signal instanceof SampledTrajectory ? [signal.times] : [],
  );
  if (grids.length === 0) return new FormulaTrajectory(layout, applyToFormulas(formula, resolved), domain);
  const times = mergeTimes(grids, domain).slice();
  return signals.some((signal) => signal instanceof Tube)
    ? new Tube(layout, times, applyToTubes(formula, resolved, times))
    : new SampledTrajectory(layout, times, applyToSamples(formula, resolved, times));
}

/**
 * A formula of the time `t` and of named signals and constants, on the domain that the signals share.
 * The result has the times of all of them. With a tube among them it is a tube, and encloses.
 * A vector operand `p` gives the variables `p0`, `p1`…, and `p_x` for a component named x; a matrix gives `p0_0`….
 */
export function apply<const S extends Source, O extends Readonly<Record<string, Operand>>>(
  source: FormulaInput<S>,
  operands: O,
  names?: readonly string[],
): Applied<FormOf<S>, O[keyof O]> {
  const formula = compile(source as Source);
  return applyAs(formulaLayout(formula, names), formula, operands) as Applied<FormOf<S>, O[keyof O]>;
}

/** `apply` with one formula for each component in turn, as in `p + 2*q`. Operands are scalars or of one shape. */
export function applyEach<O extends Readonly<Record<string, Operand>>>(
  source: string | Formula,
  operands: O,
): Applied<WidestForm<O[keyof O]>, O[keyof O]> {
  const formula = compile(source) as Formula;
  requireShape("formula", formulaLayout(formula).shape, []);
  requireObject("operands", operands);
  const shaped = Object.entries(operands).flatMap(([stem, operand]) =>
    isSignal(operand) && operand.shape.length > 0 ? [{ stem, signal: operand }] : [],
  );
  let result: Signal;
  if (shaped.length === 0) result = applyAs(layoutOf([]), formula, operands);
  else {
    const layout = shaped[0].signal;
    for (const { stem, signal } of shaped) requireShape(stem, signal.shape, layout.shape);
    const used = shaped.filter(({ stem }) => formula.variables.includes(stem));
    const parts = indexedNames("", layout.shape).map((index) =>
      substitute(formula, Object.fromEntries(used.map(({ stem }) => [stem, stem + index]))),
    );
    result = applyAs(layout, concatenate(parts), operands);
  }
  return result as Applied<WidestForm<O[keyof O]>, O[keyof O]>;
}
