// The comparison system z′ = M·z + b(θ), z(0) = 0, whose solution bounds a small forced error of a step.

import { addUp } from "@tightbound/interval";
import { UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import type { BallMatrix } from "../doubleton.ts";
import { sumBound } from "../polynomials.ts";
import { LEAST_ERROR } from "../step.ts";

/** The series is summed until its tail is below this share. Twice that covers rounding too, many times over. */
const TAIL_SHARE = 1 / 1024;
/** It takes a term for each state that an error passes on its way, and at most so many more. */
const SPARE_TERMS = 60;

/** Adds |matrix|·vector to `out`. Each is block number so-and-so of its array, for `count` states. */
export function addSizes(
  count: number,
  matrices: Float64Array,
  matrix: number,
  vectors: Float64Array,
  vector: number,
  out: Float64Array,
  target: number,
): void {
  for (let i = 0, at = matrix * count * count; i < count; i++) {
    let sum = 0;
    for (let j = 0; j < count; j++, at++) sum += Math.abs(matrices[at]) * vectors[vector * count + j];
    out[target * count + i] += sum;
  }
}

/**
 * M has the sizes of a Jacobian's entries, but on its diagonal their upper bounds. If η′ = J(θ)·η + β(θ) with
 * η(0) = 0 and |β| ≤ b, then |η| ≤ z (Müller's theorem).
 */
export class Response {
  /** At least z(1). */
  readonly atEnd: Float64Array;
  /** θ times this is at least z(θ). It is z(1) for |M| and the sizes of b's coefficients, where z is convex. */
  readonly chord: Float64Array;
  /** M, by rows. */
  readonly matrix: Float64Array;
  private readonly count: number;
  private readonly terms: Float64Array;

  constructor(count: number) {
    this.count = count;
    this.matrix = new Float64Array(count * count);
    this.atEnd = new Float64Array(count);
    this.chord = new Float64Array(count);
    this.terms = new Float64Array(4 * count);
  }

  /** From the coefficients up to `degree` of a Jacobian, as `Slopes` holds them. */
  setMatrix({ mid, rad }: BallMatrix, degree: number): void {
    const { count, matrix } = this;
    for (let entry = 0; entry < matrix.length; entry++) {
      const isDiagonal = entry % (count + 1) === 0;
      let sum = rad[entry];
      for (let k = 1, at = entry + matrix.length; k <= degree; k++, at += matrix.length)
        sum += (isDiagonal ? Math.max(mid[at], 0) : Math.abs(mid[at])) + rad[at];
      matrix[entry] = addUp(isDiagonal ? mid[entry] : Math.abs(mid[entry]), sum === 0 ? 0 : sumBound(sum));
    }
  }

  /** About the spectral radius of |M|, whatever the units of the states. An estimate. */
  get stretch(): number {
    const { count, matrix } = this;
    let largest = 0;
    for (let i = 0; i < count; i++) {
      let sum = 0;
      for (let j = 0; j < count; j++) sum += Math.abs(matrix[i * count + j] * matrix[j * count + i]);
      largest = Math.max(largest, sum);
    }
    return Math.sqrt(largest);
  }

  /**
   * Solves for a forcing whose coefficient k of state i is at k·count + i. False if the series does not settle.
   *
   * The terms are zₖ₊₁ = (M·zₖ + bₖ)/(k + 1), and tₖ ≥ |zₖ| are the same for |M| and |bₖ|. Let v be the sum of the
   * first L of those, and S of all. If the forcing has ended and the next term is at most τ·v, then the j-th after it is
   * at most τ·Σₖ tₖ₊ⱼ, so the tail is at most τ·L·S. The forcing is raised by a margin that swamps underflow.
   */
  solve(forcing: Float64Array, degree: number): boolean {
    const { count, matrix, atEnd, chord, terms } = this;
    atEnd.fill(0);
    chord.fill(0);
    terms.fill(0);
    for (let k = 0; k < degree + count + SPARE_TERMS; k++) {
      const from = (k % 2) * 2 * count;
      const to = 2 * count - from;
      let isSettled = k > degree;
      for (let i = 0; i < count; i++) {
        const given = k <= degree ? forcing[k * count + i] : 0;
        const margin = k === 0 ? LEAST_ERROR : UNDERFLOW_MARGIN;
        let signed = given + margin;
        let size = Math.abs(given) + margin;
        for (let j = 0; j < count; j++) {
          signed += matrix[i * count + j] * terms[from + j];
          size += Math.abs(matrix[i * count + j]) * terms[from + count + j];
        }
        terms[to + i] = signed / (k + 1);
        terms[to + count + i] = size / (k + 1);
        isSettled &&= size <= TAIL_SHARE * chord[i];
        atEnd[i] += signed / (k + 1);
        chord[i] += size / (k + 1);
      }
      if (!isSettled) continue;
      for (let i = 0; i < count; i++) {
        atEnd[i] += 2 * TAIL_SHARE * chord[i];
        chord[i] *= 1 + 2 * TAIL_SHARE;
      }
      return chord.every((size) => size < Infinity);
    }
    return false;
  }
}
