// Polynomial pieces through gates, each as long as it can be.

import type { PiecewiseParts } from "../model/piecewise.ts";
import { horner, roundCentre } from "../model/powers.ts";
import { type Gates, threadGates } from "./exchange.ts";

interface Piece {
  readonly last: number;
  readonly origin: number;
  readonly powers: Float64Array;
}

export interface Pieces extends Pick<PiecewiseParts, "breaks" | "origins" | "coefficients"> {
  /** The largest difference of two pieces at their break, or 0 if that is mere rounding. */
  readonly jump: number;
}

/** Doubles the run until it fails, then bisects, so that a piece costs its own length and not that of the rest. */
function longestPiece(gates: Gates, first: number, degree: number): Piece {
  const { x } = gates;
  function attempt(last: number): Piece | undefined {
    const origin = degree <= 3 ? x[first] : roundCentre(x[first], x[last]);
    const powers = threadGates(gates, [first, last], degree, origin);
    return powers && { last, origin, powers };
  }
  // As many gates as there are coefficients can always be met.
  let piece = attempt(Math.min(first + degree, x.length - 1)) as Piece;
  for (let failed = x.length; piece.last + 1 < failed; ) {
    const last =
      failed < x.length ? (piece.last + failed) >>> 1 : Math.min(2 * piece.last - first + 1, x.length - 1);
    const longer = attempt(last);
    if (longer) piece = longer;
    else failed = last;
  }
  return piece;
}

function valueAt({ powers, origin }: Piece, x: number): number {
  return horner(powers, x - origin);
}

/** Where one piece hands over to the next in the gap between their gates: where they cross, or else midway. */
function handover({ x, noise }: Gates, left: Piece, right: Piece): { at: number; jump: number } {
  const difference = (at: number): number => valueAt(left, at) - valueAt(right, at);
  let [lo, hi] = [x[left.last], x[left.last + 1]];
  if (Math.abs(difference(lo)) <= noise) return { at: lo, jump: 0 };
  const startsAbove = difference(lo) > 0;
  if (startsAbove === difference(hi) > 0) {
    const centre = roundCentre(lo, hi);
    const at = centre < hi ? centre : lo;
    return { at, jump: Math.abs(difference(at)) };
  }
  for (let middle = lo / 2 + hi / 2; lo < middle && middle < hi; middle = lo / 2 + hi / 2) {
    if (difference(middle) > 0 === startsAbove) lo = middle;
    else hi = middle;
  }
  return { at: lo, jump: 0 };
}

function packed(pieces: readonly Piece[], breaks: readonly number[], degree: number, jump: number): Pieces {
  const coefficients = new Float64Array(pieces.length * (degree + 1));
  for (const [at, { powers }] of pieces.entries()) coefficients.set(powers, at * (degree + 1));
  return { breaks, origins: pieces.map(({ origin }) => origin), coefficients, jump };
}

/** Pieces that may jump. They are the fewest: by induction, the k-th piece of no other model ends further right. */
export function freePieces(gates: Gates, degree: number): Pieces {
  const { x } = gates;
  const [pieces, breaks] = [[longestPiece(gates, 0, degree)], [x[0]]];
  let jump = 0;
  for (let piece = pieces[0]; piece.last < x.length - 1; piece = pieces[pieces.length - 1]) {
    const next = longestPiece(gates, piece.last + 1, degree);
    const joint = handover(gates, piece, next);
    pieces.push(next);
    breaks.push(joint.at);
    jump = Math.max(jump, joint.jump);
  }
  return packed(pieces, [...breaks, x[x.length - 1]], degree, jump);
}

/** The longest piece that starts at a gate with the value of the piece before. */
function pieceFrom(gates: Gates, before: Piece, start: number, degree: number): Piece {
  const [centre, slack] = [gates.centre[start], gates.slack[start]];
  [gates.centre[start], gates.slack[start]] = [valueAt(before, gates.x[start]), 0];
  const piece = longestPiece(gates, start, degree);
  [gates.centre[start], gates.slack[start]] = [centre, slack];
  return piece;
}

/**
 * Pieces joined at gates, which need not be the fewest. A piece that is as long as it can be ends at the edge of
 * its gate, a poor start for the next, so a few gates in its last quarter are tried as well.
 */
export function joinedPieces(given: Gates, degree: number): Pieces {
  const gates = { ...given, centre: given.centre.slice(), slack: given.slack.slice() };
  const { x } = gates;
  const [pieces, starts] = [[longestPiece(gates, 0, degree)], [0]];
  for (let piece = pieces[0]; piece.last < x.length - 1; piece = pieces[pieces.length - 1]) {
    const length = piece.last - starts[starts.length - 1];
    let best = { start: piece.last, next: pieceFrom(gates, piece, piece.last, degree) };
    for (let back = Math.ceil(length / 128); 4 * back <= length; back *= 2) {
      const next = pieceFrom(gates, piece, piece.last - back, degree);
      if (next.last > best.next.last) best = { start: piece.last - back, next };
    }
    pieces.push(best.next);
    starts.push(best.start);
  }
  const breaks = [...starts, x.length - 1].map((start) => x[start]);
  return packed(pieces, breaks, degree, 0);
}
