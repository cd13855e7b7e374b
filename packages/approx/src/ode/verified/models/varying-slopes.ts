// The Jacobian along the path as Taylor models of low degree, which tell how it varies over the set.

import { jacobian } from "@tightbound/expr-compiler";
import { type Model, ModelSeries, restrict, setBounds } from "@tightbound/expr-compiler/internal";
import { mul } from "@tightbound/interval";
import { sumAbove } from "@tightbound/interval/internal";
import { Space } from "../space.ts";
import type { ModelStep } from "./step.ts";
import { VARYING_TERMS } from "./transition.ts";

export class VaryingSlopes {
  private readonly step: ModelStep;
  private readonly space: Space;
  private readonly series: ModelSeries;
  private readonly terms: number;

  /** The path has `order` coefficients after its first. */
  constructor(step: ModelStep, degree: number, order: number) {
    const { problem } = step.space;
    const { field, count } = problem;
    this.step = step;
    this.space = new Space(problem, degree);
    // The slopes' last coefficient is a remainder, and stays an interval.
    this.terms = Math.min(VARYING_TERMS, order);
    const slopes = jacobian(field, field.variables.slice(1, 1 + count));
    this.series = new ModelSeries(slopes, 1 + count, this.terms - 1, this.space.operations);
  }

  /** Refines the first coefficients of the slopes that the transition was loaded from. */
  refine(): void {
    const { step, space, series } = this;
    const { count, path, unit, reach, start, nominal } = step;
    const { arithmetic, problem } = space;
    setBounds(series.input(0, 0), start, start);
    setBounds(series.input(0, 1), unit, unit);
    for (let i = 0; i < count; i++)
      for (let k = 0; k < this.terms; k++) this.truncate(series.input(1 + i, k), path.term(i, k));
    for (let at = count; at < nominal.length; at++) {
      if (problem.inputs.includes(at)) setBounds(series.input(1 + at, 0), nominal[at].lo, nominal[at].hi);
      else space.setValue(series.input(1 + at, 0), at, step.piece.part);
    }
    if (!series.start() || !series.series.isSmooth()) return;
    const scaled = arithmetic.take();
    const { ends, order } = arithmetic.monomials;
    for (let k = 0, factor = mul(unit, reach); k < this.terms; k++, factor = mul(factor, reach)) {
      if (k > 0) series.compute(k, order);
      for (let entry = 0; entry < count * count; entry++) {
        if (series.output(entry, k).degree === 0) continue;
        arithmetic.scale(scaled, series.output(entry, k), factor.lo, factor.hi);
        step.deviation.transition.refine(
          step.slopes.matrix,
          k * count * count + entry,
          scaled,
          ends[scaled.degree],
        );
      }
    }
    arithmetic.release(scaled);
  }

  /** The monomials of a lower degree come first in both numberings. */
  private truncate(out: Model, model: Model): void {
    const { arithmetic } = this.space;
    const degree = Math.min(model.degree, arithmetic.monomials.order);
    let { radius } = model;
    for (let d = degree + 1; d <= model.degree; d++) radius += model.norms[d];
    for (let m = 0; m < arithmetic.monomials.ends[degree]; m++) out.coefficients[m] = model.coefficients[m];
    arithmetic.finish(out, degree, sumAbove(radius));
    restrict(out, model.lo, model.hi);
  }
}
