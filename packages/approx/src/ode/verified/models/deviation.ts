// How a step moves the deviation e = x − X of the solutions from their path, for θ from 0 to 1.
//
// A method shows that e′ = J(θ)·e + B(θ)·w + d(θ), where w is the inputs less their midpoints, and bounds J, B and d.
// Let A be the polynomial near J. Then e = Φ·e(0) + y + η, where the polynomial Φ nearly solves Φ′ = A·Φ, y is the
// response of A to the inputs through B's midpoint up to degree 1, and η is the rest:
//
//     η′ = J·η + (J − A)·(Φ·e(0) + y) + (A·Φ − Φ′)·e(0) + (the rest of B)·w + d.

import { gamma } from "@tightbound/interval/internal";
import type { BallMatrix } from "../doubleton.ts";
import { sumBound } from "../polynomials.ts";
import type { Basis } from "./basis.ts";
import type { InputResponse } from "./input-response.ts";
import { newDriven, newErrors, type Piece } from "./piece.ts";
import { addSizes, Response } from "./response.ts";
import { TRANSITION_DEGREE, Transition } from "./transition.ts";
import type { Zonotope } from "./zonotope.ts";

export class Deviation {
  readonly response: Response;
  readonly transition: Transition;
  /** Coefficient k of state i, at k·count + i, of a bound on |d|. The caller writes it, and `bound` adds to it. */
  readonly forcing: Float64Array;
  /** |e(θ)| ≤ (1 − θ)·first + θ·last. */
  readonly first: Float64Array;
  readonly last: Float64Array;
  /** The box that the step adds to the errors. */
  readonly fresh: Float64Array;
  private readonly count: number;
  private readonly basis: Basis;
  private readonly inputs: InputResponse | undefined;
  /** `last` and `fresh` as `bound` left them. */
  private readonly plain: readonly [last: Float64Array, fresh: Float64Array];
  private errors: Zonotope;
  private driven: Zonotope;

  constructor(count: number, basis: Basis, maxDegree: number, inputs: InputResponse | undefined) {
    this.count = count;
    this.basis = basis;
    this.inputs = inputs;
    this.response = new Response(count);
    this.transition = new Transition(count, basis, maxDegree);
    this.forcing = new Float64Array(count * (Math.max(maxDegree, TRANSITION_DEGREE) + 2));
    this.first = new Float64Array(count);
    this.last = new Float64Array(count);
    this.fresh = new Float64Array(count);
    this.plain = [new Float64Array(count), new Float64Array(count)];
    this.errors = newErrors(count, basis);
    this.driven = newDriven(count, basis);
  }

  /** The transition must have been loaded from these slopes. False if a bound is not finite. */
  bound(piece: Piece, slopes: BallMatrix, degree: number): boolean {
    const { count, response, transition, forcing, first, last, fresh, inputs } = this;
    const { tails } = transition;
    response.setMatrix(slopes, degree);
    if (inputs && !inputs.bound(slopes, degree, response, forcing)) return false;
    transition.expand();
    this.errors.setImage(transition.atEnd, piece.errors);
    this.driven.setImage(transition.atEnd, piece.driven);
    // Φ(1) also moves the inputs' first generators.
    for (let i = 0; i < count; i++) first[i] = sumBound(piece.radius(i) + (inputs?.early[i] ?? 0));
    transition.addDefect(first, forcing);
    for (let i = 0; i < count; i++)
      fresh[i] = gamma(count * this.basis.size + TRANSITION_DEGREE + 2) * tails[i];
    transition.addTruncation(piece.errors.norms, fresh);
    if (inputs) transition.addTruncation(piece.driven.norms, fresh);

    const rise = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      // Φ(θ) is its chord less Σ Φₖ·(θ − θᵏ), and θ − θᵏ ≤ min(1, (k − 1)/4).
      let bulge = 0;
      for (let k = 2; k <= 5; k++) bulge += tails[k * count + i] / 4;
      const moved = this.errors.hull[i] + this.driven.hull[i] + fresh[i];
      first[i] = sumBound(piece.radius(i) + bulge);
      last[i] = sumBound(moved + bulge + (inputs?.chord[i] ?? 0));
      // It may be negative. `solve` allows for rounding by the sizes of the terms, of which the first is `first`.
      rise[i] = last[i] - first[i];
    }
    for (let k = 0; k <= degree; k++) {
      addSizes(count, transition.doubts, k, first, 0, forcing, k);
      addSizes(count, transition.doubts, k, rise, 0, forcing, k + 1);
    }
    if (!response.solve(forcing, Math.max(degree + 1, TRANSITION_DEGREE))) return false;
    for (let i = 0; i < count; i++) {
      this.plain[0][i] = last[i] = sumBound(last[i] + response.chord[i]);
      this.plain[1][i] = fresh[i] = sumBound(fresh[i] + response.atEnd[i] + (inputs?.rest[i] ?? 0));
    }
    return last.every((size) => size < Infinity);
  }

  /** After `bound`: the bounds for a d that is larger by a constant. Each call replaces the last. */
  boundWith(further: Float64Array): boolean {
    const { response, last, fresh, plain } = this;
    if (!response.solve(further, 0)) return false;
    for (let i = 0; i < this.count; i++) {
      last[i] = sumBound(plain[0][i] + response.chord[i]);
      fresh[i] = sumBound(plain[1][i] + response.atEnd[i]);
    }
    return true;
  }

  /** Gives the piece the deviation at the end of the step. */
  moveOn(piece: Piece): void {
    [piece.errors, this.errors] = [this.errors, piece.errors];
    [piece.driven, this.driven] = [this.driven, piece.driven];
    this.inputs?.addGenerators(this.transition.atEnd, this.basis.size, piece.driven);
    piece.errors.addBox(this.fresh);
    piece.errors.reduce();
    piece.driven.reduce();
  }
}
