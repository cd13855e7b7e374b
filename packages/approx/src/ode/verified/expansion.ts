import { createTaylorSeries, type Formula, type TaylorSeries } from "@tightbound/expr-compiler";
import { type IntervalColumn, widenDown, widenUp } from "@tightbound/interval/internal";
import { Polynomials } from "./polynomials.ts";

/**
 * The Taylor coefficients of every solution through a box, in powers of s = (t − t₀)/unit. A unit near the step
 * keeps them in the range of doubles on any time scale.
 */
export class Expansion {
  readonly solution: Polynomials;
  /** Of the formula along the solution. */
  readonly series: TaylorSeries;
  private readonly count: number;

  /** The first `count` entries of the formula are the field. Its variables are the time, the states and the parameters. */
  constructor(formula: Formula<string[]>, count: number, order: number, parameters: IntervalColumn) {
    this.count = count;
    this.solution = new Polynomials(count, order);
    this.series = createTaylorSeries(formula, { order, constants: formula.variables.slice(1 + count) });
    const { lo, hi, inputs } = this.series;
    for (let p = 0; p < parameters.lo.length; p++) {
      lo[inputs[1 + count + p]] = parameters.lo[p];
      hi[inputs[1 + count + p]] = parameters.hi[p];
    }
  }

  /** Evaluates the formula over a box and the times from `earliest` to `latest`. */
  start(box: IntervalColumn, earliest: number, latest: number): void {
    const { lo, hi, inputs } = this.series;
    lo[inputs[0]] = earliest;
    hi[inputs[0]] = latest;
    for (let i = 0; i < this.count; i++) {
      lo[inputs[1 + i]] = box.lo[i];
      hi[inputs[1 + i]] = box.hi[i];
    }
    this.solution.setCoefficient(0, box);
    this.series.compute(0);
  }

  /** Whether the field, leaving aside any further entries, has a value on the whole box. */
  isFieldDefined(): boolean {
    for (let i = 0; i < this.count; i++) if (!this.series.isDefined(i)) return false;
    return true;
  }

  /**
   * After `start`: the coefficients up to `degree`, by xₖ₊₁ = unit·fₖ/(k + 1). False if one is not finite.
   * Above degree 1 the field must be smooth on the box.
   */
  extend(degree: number, unit: number): boolean {
    const { series, solution } = this;
    const { lo, hi, inputs, outputs } = series;
    lo[inputs[0] + 1] = unit;
    hi[inputs[0] + 1] = unit;
    for (let k = 0; k < degree; k++) {
      if (k > 0) series.compute(k);
      for (let i = 0; i < this.count; i++) {
        let lower = lo[outputs[i] + k];
        let upper = hi[outputs[i] + k];
        if (lower !== 0 || upper !== 0) {
          // The unit is a power of two, so its product is exact but for underflow.
          lower = widenDown((unit * lower) / (k + 1));
          upper = widenUp((unit * upper) / (k + 1));
          if (!(upper - lower < Infinity)) return false;
        }
        lo[inputs[1 + i] + k + 1] = solution.lo[i * solution.stride + k + 1] = lower;
        hi[inputs[1 + i] + k + 1] = solution.hi[i * solution.stride + k + 1] = upper;
      }
    }
    return true;
  }
}
