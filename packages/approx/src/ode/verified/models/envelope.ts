// Two polynomials in s for each state, between which it stays throughout a step. They make the slices cheap.

import { addUp, divUp, mulUp, subUp } from "@tightbound/interval";
import { gamma, type IntervalColumn } from "@tightbound/interval/internal";
import { newColumn, sumBound } from "../polynomials.ts";
import type { SliceRecord } from "../slices.ts";
import type { ModelStep } from "./step.ts";

/**
 * X is its chord from s = 0 to h, less Σ Xₖ·(s·hᵏ⁻¹ − sᵏ), and those factors are not negative. So the sharp ranges
 * at the two ends give an upper bound, with the lower end of each Xₖ's range. Row 2i + 1 does so for −x.
 */
export class Envelope {
  private readonly step: ModelStep;
  private readonly stride: number;
  private readonly coefficients: Float64Array;
  /** By row: at least the error of a value, and at least half of the second derivative's size. */
  private readonly roundings: Float64Array;
  private readonly curvatures: Float64Array;
  private readonly values: Float64Array;
  private readonly gate: IntervalColumn;
  private readonly slice: IntervalColumn;

  constructor(step: ModelStep) {
    const { count, stride } = step.path.ranges;
    this.step = step;
    this.stride = stride;
    this.coefficients = new Float64Array(2 * count * stride);
    this.roundings = new Float64Array(2 * count);
    this.curvatures = new Float64Array(2 * count);
    this.values = new Float64Array(2 * count);
    this.gate = newColumn(count);
    this.slice = newColumn(count);
  }

  /** Adds the proved step, which ends at `end` with the given states, in at most `pieces` slices. */
  record(record: SliceRecord, end: number, states: IntervalColumn, pieces: number): void {
    const { step, values, gate, slice } = this;
    const { enclosure } = step;
    const start = record.times[record.times.length - 1];
    for (let row = 0; row < values.length; row++) this.fit(row);
    for (let piece = 1, before = start; piece <= pieces; piece++) {
      const time = piece === pieces ? end : start + (end - start) * (piece / pieces);
      if (time === before || (time === end && piece < pieces)) continue;
      const s = (time - start) / step.unit;
      const half = (time - before) / step.unit / 2;
      for (let row = 0; row < values.length; row++) {
        const i = row >> 1;
        const value = this.valueAt(row, s);
        // A function strays from its chord by at most (b − a)²/4 times half its second derivative.
        const stray = sumBound(this.curvatures[row] * half * half);
        const most = stray < Infinity ? addUp(Math.max(value, values[row]), stray) : Infinity;
        values[row] = value;
        const limit = row % 2 === 0 ? enclosure.hi[i] : -enclosure.lo[i];
        const [atGate, inSlice] = [Math.min(value, limit), Math.min(most, limit)];
        if (row % 2 === 0) [gate.hi[i], slice.hi[i]] = [atGate, inSlice];
        else [gate.lo[i], slice.lo[i]] = [0 - atGate, 0 - inSlice];
      }
      record.append(time, slice, piece === pieces ? states : gate);
      before = time;
    }
  }

  private fit(row: number): void {
    const { step, stride, coefficients } = this;
    const { path, deviation, reach } = step;
    const i = row >> 1;
    const isUpper = row % 2 === 0;
    const [{ lo, hi }, end, first] = [path.ranges, step.ends[i], row * stride];
    const atStart = addUp(isUpper ? hi[i * stride] : -lo[i * stride], deviation.first[i]);
    const atEnd = addUp(addUp(isUpper ? end.hi : -end.lo, step.stripped[i]), deviation.last[i]);
    let bend = 0;
    for (let k = path.degree; k >= 2; k--) {
      coefficients[first + k] = isUpper ? lo[i * stride + k] : -hi[i * stride + k];
      bend = mulUp(subUp(bend, coefficients[first + k]), reach);
    }
    coefficients[first] = atStart;
    coefficients[first + 1] = addUp(divUp(subUp(atEnd, atStart), reach), bend);
    let size = 0;
    let curvature = 0;
    for (let k = path.degree; k >= 0; k--) {
      size = size * reach + Math.abs(coefficients[first + k]);
      if (k >= 2) curvature = curvature * reach + ((k * (k - 1)) / 2) * Math.abs(coefficients[first + k]);
    }
    // Horner's rule takes two roundings for each degree, the rounding of s counts once for each, and the sum once.
    this.roundings[row] = sumBound(gamma(3 * path.degree + 2) * size);
    this.curvatures[row] = curvature;
    this.values[row] = atStart;
  }

  private valueAt(row: number, s: number): number {
    const { coefficients } = this;
    const first = row * this.stride;
    let value = 0;
    for (let k = this.step.path.degree; k >= 0; k--) value = value * s + coefficients[first + k];
    // An overflow says nothing.
    return Number.isFinite(value) ? value + this.roundings[row] : Infinity;
  }
}
