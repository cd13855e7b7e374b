import {
  compile,
  derivative,
  entry,
  type Formula,
  type FormulaInput,
  type Source,
  substitute,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import { type Interval, interval, isCommonInterval } from "@tightbound/interval";
import { abridge, printAs, refuse, refuseDescribed, requireFinite } from "@tightbound/interval/internal";
import {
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
} from "./layout.ts";
import { clipTo, gridWithin, type Times } from "./times.ts";
import { SampledTrajectory, Trajectory } from "./trajectory.ts";

/** A formula in t, on a domain. */
export class FormulaTrajectory<F extends Form = Form> extends Trajectory<F> {
  /** Its entries are the components, by rows. */
  readonly formula: Formula<Source>;
  readonly domain: Interval;

  /** @internal */
  constructor(layout: Layout, formula: Formula<Source>, domain: Interval) {
    super(layout);
    for (const name of formula.variables) if (name !== "t") refuse("the only variable", "t", name);
    if (!isCommonInterval(domain))
      refuseDescribed("domain", "a bounded interval that is not empty", String(domain));
    this.formula = formula;
    this.domain = domain;
    printAs(
      this,
      () => `FormulaTrajectory(${abridge(JSON.stringify(formula.source))}: ${describeSignal(this)})`,
    );
  }

  /** From one formula, a list of them or a list of rows, as text or compiled. */
  static from<const S extends Source>(
    source: FormulaInput<S>,
    domain: ValueOrRange,
    names?: readonly string[],
  ): FormulaTrajectory<FormOf<S>> {
    const formula = compile(source as Source);
    return new FormulaTrajectory(formulaLayout(formula, names), formula, intervalOf(domain));
  }

  /** @internal */
  columnsAt(t: Float64Array): Float64Array[] {
    return flatten<Float64Array>("formula", this.formula.evaluateMany({ t }, { rows: t.length })).entries;
  }

  /** @internal */
  boundsOver(t: Interval): Interval[] {
    return flatten<Interval>("formula", this.formula.enclose({ t })).entries;
  }

  component(which: number | string): FormulaTrajectory<"scalar"> {
    const index = componentIndex(this, which);
    const { formula } = this;
    const { shape } = flatten("formula", formula.source);
    let part = formula;
    if (shape.length === 1) part = entry(formula, index);
    if (shape.length === 2) part = entry(formula, Math.floor(index / shape[1]), index % shape[1]);
    return new FormulaTrajectory(layoutOf([], [this.names[index]]), part, this.domain);
  }

  sample(times: Times | number): SampledTrajectory<F> {
    const grid = gridWithin(this.domain, times, 1);
    return new SampledTrajectory(this, grid, this.columnsAt(grid));
  }

  /** The same formula on a span of the domain. */
  truncate(span: ValueOrRange): FormulaTrajectory<F> {
    return new FormulaTrajectory(this, this.formula, clipTo("span", span, this.domain));
  }

  shift(delay: number): FormulaTrajectory<F> {
    const t = substitute(compile("t - delay"), { delay: requireFinite("delay", delay) });
    const moved = this.formula.variables.length === 0 ? this.formula : substitute(this.formula, { t });
    return new FormulaTrajectory(this, moved, interval(this.domain.lo + delay, this.domain.hi + delay));
  }

  /** The exact derivative. */
  derivative(): FormulaTrajectory<F> {
    const inTime = substitute(this.formula, {}, { variables: ["t"] });
    return new FormulaTrajectory(this, derivative(inTime, "t"), this.domain);
  }

  /** The trapezoid rule on samples at the given step or times. */
  antiderivative(times: Times | number, initial: Nested<number> = 0): SampledTrajectory<F> {
    return this.sample(times).antiderivative(initial);
  }
}
