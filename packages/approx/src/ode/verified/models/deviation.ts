// How a step moves the deviation e = x − X of the solutions from their path, for θ from 0 to 1.
//
// By the mean-value theorem e′ = J(θ)·e + B(θ)·w + d(θ), where w is the inputs less their midpoints and d the path's
// defect. J and B lie in polynomials of balls. Let A be J's midpoint. Then e = Φ·e(0) + y + η, where the polynomial Φ
// nearly solves Φ′ = A·Φ, y is the response of A to the inputs through B's midpoint up to degree 1, and η is the rest:
//
//     η′ = J·η + (J − A)·(Φ·e(0) + y) + (A·Φ − Φ′)·e(0) + (the rest of B)·w + d.

import { gamma, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import type { BallMatrix } from "../doubleton.ts";
import { sumBound } from "../polynomials.ts";
import type { InputResponse } from "./input-response.ts";
import { newDriven, newErrors, type Piece } from "./piece.ts";
import { addSizes, Response } from "./response.ts";
import type { Zonotope } from "./zonotope.ts";

/** Of Φ. With a stretch of about 1, it then errs by less than a millionth. */
const DEGREE = 10;

export class Deviation {
  readonly response: Response;
  /** Coefficient k of state i, at k·count + i, of a bound on |d|. The caller writes it, and `bound` adds to it. */
  readonly forcing: Float64Array;
  /** |e(θ)| ≤ (1 − θ)·first + θ·last. */
  readonly first: Float64Array;
  readonly last: Float64Array;
  /** The box that the step adds to the errors. */
  readonly fresh: Float64Array;
  private readonly count: number;
  private readonly inputs: InputResponse | undefined;
  /** Coefficient k of Φ starts at k·count². */
  private readonly transition: Float64Array;
  private readonly atEnd: Float64Array;
  /** From k·count on: Σ |Φⱼ|·|e(0)| over j ≥ k. */
  private readonly tails: Float64Array;
  private readonly rise: Float64Array;
  private errors: Zonotope;
  private driven: Zonotope;

  constructor(count: number, maxDegree: number, inputs: InputResponse | undefined) {
    this.count = count;
    this.inputs = inputs;
    this.response = new Response(count);
    this.forcing = new Float64Array(count * (Math.max(maxDegree, DEGREE) + 2));
    this.first = new Float64Array(count);
    this.last = new Float64Array(count);
    this.fresh = new Float64Array(count);
    this.rise = new Float64Array(count);
    this.transition = new Float64Array(count * count * (DEGREE + 1));
    this.atEnd = new Float64Array(count * count);
    this.tails = new Float64Array(count * (DEGREE + 2));
    this.errors = newErrors(count);
    this.driven = newDriven(count);
  }

  /** `response` must have the matrix of these slopes. False if a bound is not finite. */
  bound(piece: Piece, slopes: BallMatrix, degree: number): boolean {
    const { count, response, forcing, first, last, fresh, rise, tails, inputs } = this;
    if (inputs && !inputs.bound(slopes, degree, response, forcing)) return false;
    this.expand(slopes.mid, degree);
    this.errors.setImage(this.atEnd, piece.errors);
    this.driven.setImage(this.atEnd, piece.driven);
    // Φ(1) also moves the inputs' first generators.
    for (let i = 0; i < count; i++) first[i] = sumBound(piece.radius(i) + (inputs?.early[i] ?? 0));
    this.addTransitionDefect(slopes.mid, degree);

    // Φ(θ) is its chord less Σ Φₖ·(θ − θᵏ), and θ − θᵏ ≤ min(1, (k − 1)/4).
    for (let i = 0; i < count; i++) {
      const bulge =
        (tails[2 * count + i] + tails[3 * count + i] + tails[4 * count + i] + tails[5 * count + i]) / 4;
      fresh[i] = gamma(count + DEGREE + 2) * tails[i];
      first[i] = sumBound(piece.radius(i) + bulge);
      last[i] = sumBound(
        this.errors.hull[i] + this.driven.hull[i] + fresh[i] + bulge + (inputs?.chord[i] ?? 0),
      );
      // The sums with a negative rise cancel, so each side is first raised by more than they can lose.
      rise[i] = sumBound(last[i]) - first[i];
      first[i] = sumBound(first[i]);
    }
    for (let k = 0; k <= degree; k++) {
      addSizes(count, slopes.rad, k, first, 0, forcing, k);
      addSizes(count, slopes.rad, k, rise, 0, forcing, k + 1);
    }
    if (!response.solve(forcing, Math.max(degree + 1, DEGREE))) return false;
    for (let i = 0; i < count; i++) {
      fresh[i] = sumBound(fresh[i] + response.atEnd[i] + (inputs?.rest[i] ?? 0));
      last[i] = sumBound(last[i] + response.chord[i]);
    }
    return last.every((size) => size < Infinity);
  }

  /** Gives the piece the deviation at the end of the step. */
  moveOn(piece: Piece): void {
    [piece.errors, this.errors] = [this.errors, piece.errors];
    [piece.driven, this.driven] = [this.driven, piece.driven];
    this.inputs?.addGenerators(this.atEnd, piece.driven);
    piece.errors.addBox(this.fresh);
    piece.errors.reduce();
    piece.driven.reduce();
  }

  /** Φₖ₊₁ = Σⱼ Aⱼ·Φₖ₋ⱼ/(k + 1), in floating point. */
  private expand(slopes: Float64Array, degree: number): void {
    const { count, transition, atEnd } = this;
    const size = count * count;
    transition.fill(0);
    atEnd.fill(0);
    for (let i = 0; i < count; i++) transition[i * count + i] = atEnd[i * count + i] = 1;
    for (let k = 0; k < DEGREE; k++) {
      const to = (k + 1) * size;
      for (let j = 0; j <= Math.min(k, degree); j++) {
        for (let entry = 0; entry < size; entry++) {
          const slope = slopes[j * size + entry];
          if (slope === 0) continue;
          const inner = entry % count;
          const row = to + entry - inner;
          const from = (k - j) * size + inner * count;
          for (let column = 0; column < count; column++)
            transition[row + column] += slope * transition[from + column];
        }
      }
      for (let entry = 0; entry < size; entry++) {
        transition[to + entry] /= k + 1;
        atEnd[entry] += transition[to + entry];
      }
    }
  }

  /** A·Φ − Φ′ is the products Aᵢ·Φⱼ of too high a degree, and the rounding of the others. `first` bounds |e(0)|. */
  private addTransitionDefect(slopes: Float64Array, degree: number): void {
    const { count, tails, first, forcing, rise: rounding } = this;
    const underflow = UNDERFLOW_MARGIN * first.reduce((sum, size) => sum + size, 1);
    for (let k = DEGREE; k >= 0; k--) {
      for (let i = 0; i < count; i++) tails[k * count + i] = tails[(k + 1) * count + i];
      addSizes(count, this.transition, k, first, 0, tails, k);
    }
    for (let i = 0; i < count; i++) rounding[i] = gamma(count * DEGREE + 2) * tails[i];
    for (let k = 0; k <= degree; k++) {
      addSizes(count, slopes, k, tails, Math.max(DEGREE - k, 0), forcing, DEGREE);
      addSizes(count, slopes, k, rounding, 0, forcing, 0);
    }
    for (let i = 0; i < count; i++) forcing[i] += underflow;
  }
}
