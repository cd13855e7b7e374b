// Covering a span with few pieces: from the left, each is about as long as the highest degree allows.

import { parseInterval } from "@tightbound/interval";
import { hornerText, offsetText } from "../export/expressions.ts";
import type { Steps } from "../stepwise.ts";
import { type Candidate, lowestDegree, sample } from "./candidate.ts";
import { boundError } from "./error-bound.ts";
import type { Target } from "./smoothness.ts";
import { cutOf, halfWidth, type Span, simplestIn } from "./spans.ts";

/** Samples miss the very peaks, so they must stay below the tolerance by a margin, which grows after each failed proof. */
const WHOLE_SHARE = 0.995;
const PIECE_SHARE = 0.95;
const MARGIN_GROWTH = 0.97;
const TRIES_BEFORE_HALVING = 4;
const MAX_TRIES = 80;
const MAX_EXHAUSTIONS = 4;
/** The longest piece is found to within this factor. */
const LENGTH_ACCURACY = 1.1;

export interface Piece extends Candidate {
  readonly bound: number;
}

export class PieceMaker {
  readonly #target: Target;
  readonly #tolerance: number;
  readonly #maxDegree: number;
  /** Points where a proof failed. They join the samples, which so learn of narrow peaks. */
  #troubles: number[] = [];
  /** The proofs that ran out of boxes. Several mean that rounding, and not the length of a piece, is the cause. */
  #exhaustions = 0;
  /** A proof ran out although most of it was in high precision. Any piece over that place would too. */
  #isHopeless = false;

  constructor(target: Target, tolerance: number, maxDegree: number) {
    this.#target = target;
    this.#tolerance = tolerance;
    this.#maxDegree = maxDegree;
  }

  /** One piece for all of the span, if there is one. */
  *whole(span: Span): Steps<Piece | undefined> {
    for (let tries = 0; tries < TRIES_BEFORE_HALVING && !this.#isHopeless; tries++) {
      const candidate = yield* this.#fit(span, WHOLE_SHARE * MARGIN_GROWTH ** tries);
      const piece = candidate && (yield* this.#prove(candidate));
      if (piece || !candidate || this.#exhaustions >= MAX_EXHAUSTIONS) return piece;
    }
    return undefined;
  }

  /** A long piece from the start of the span. `guess` is a likely half-width. */
  *first([lo, hi]: Span, guess: number): Steps<Piece | undefined> {
    this.#troubles = this.#troubles.filter((x) => x >= lo);
    let end: number | undefined = hi;
    for (let tries = 1; tries <= MAX_TRIES && end !== undefined && !this.#isHopeless; tries++) {
      const share = PIECE_SHARE * MARGIN_GROWTH ** Math.min(tries - 1, 20);
      const candidate: Candidate | undefined = yield* this.#longest([lo, end], guess, share);
      const piece = candidate && (yield* this.#prove(candidate));
      if (piece || !candidate || this.#exhaustions >= MAX_EXHAUSTIONS) return piece;
      if (tries >= TRIES_BEFORE_HALVING || this.#exhaustions > 0) end = cutOf(candidate.span);
    }
    return undefined;
  }

  /** Searches the logarithm of the length, which near a singularity may be hundreds of decades below the span's. */
  *#longest(span: Span, guess: number, share: number): Steps<Candidate | undefined> {
    const [lo, hi] = span;
    let best: Candidate | undefined;
    let [good, bad] = [0, Infinity];
    let half = Math.min(guess, halfWidth(span));
    for (let leap = 2; half > 0 && bad > good * LENGTH_ACCURACY; leap = Math.min(leap * leap, 1e20)) {
      const end =
        half >= halfWidth(span) ? hi : Math.min(simplestIn([lo + half + 0.96 * half, lo + half + half]), hi);
      // A length too short to reach the next double counts as good, so that the search turns upwards.
      const candidate = end > lo ? yield* this.#fit([lo, end], share) : undefined;
      if (candidate && end === hi) return candidate;
      if (candidate || end <= lo) [best, good] = [candidate, half];
      else bad = half;
      if (good === 0) half = bad / leap;
      else
        half = bad === Infinity ? Math.min(good * leap, halfWidth(span)) : Math.sqrt(good) * Math.sqrt(bad);
      if (half <= good || half >= bad) break;
    }
    return best;
  }

  *#fit(span: Span, share: number): Steps<Candidate | undefined> {
    yield;
    const samples = sample(this.#target, span, this.#maxDegree, this.#tolerance / 64, this.#troubles);
    const limit = share * this.#tolerance - (samples.doubt > this.#tolerance / 4 ? samples.doubt : 0);
    return lowestDegree(span, samples, this.#maxDegree, limit);
  }

  /** Proves the very text that is exported, between the breaks both as printed and as doubles. */
  *#prove(candidate: Candidate): Steps<Piece | undefined> {
    const { f, outer } = this.#target;
    const { span, origin, coefficients, error } = candidate;
    const lo = Math.max(parseInterval(String(span[0])).lo, outer[0]);
    const hi = Math.min(parseInterval(String(span[1])).hi, outer[1]);
    const text = hornerText(coefficients, offsetText(f.variables[0], origin));
    const proof = yield* boundError(f, text, [lo, hi], error, this.#tolerance);
    if ("bound" in proof) return { ...candidate, bound: proof.bound };
    if (proof.exhaustedBy) this.#exhaustions++;
    if (proof.exhaustedBy === "rounding") this.#isHopeless = true;
    this.#troubles.push(proof.trouble);
    return undefined;
  }
}
