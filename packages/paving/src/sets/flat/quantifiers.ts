// "For some" and "for all" values of hidden variables, which are the last sides of a contractor's boxes.

import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { type OptionTable, requireInteger, unknownOptions } from "@tightbound/interval/internal";
import { axisToCut } from "../../boxes/bisection.ts";
import { type FlatBox, growHull } from "../../boxes/box.ts";
import { BoxQueue } from "../../boxes/box-queue.ts";
import { type Ranges, readRanges, readTolerances, type Tolerance } from "../../boxes/ranges.ts";
import { centreOf, copyBox, isInside } from "../../boxes/sides.ts";
import { clearHull } from "./combine.ts";
import { copyBounds, type FlatContractor } from "./scope.ts";

/** How hard a projection searches its hidden variables, for each box that it is given. */
export interface ProjectionOptions {
  /** Their ranges are cut no finer than this. Default: 1/1024 of each range. */
  readonly tolerance?: Tolerance;
  /** The most pieces of them that are tried. Default: 500. */
  readonly maxSteps?: number;
}

const OPTIONS: OptionTable<ProjectionOptions> = { tolerance: true, maxSteps: true };

export interface Hidden extends Ranges {
  readonly warnings: readonly Warning[];
  readonly tolerances: Float64Array;
  readonly maxSteps: number;
}

export function readHidden(over: Readonly<Record<string, unknown>>, options: ProjectionOptions): Hidden {
  const { tolerance, maxSteps = 500 } = options;
  if (Object.prototype.toString.call(over) !== "[object Object]")
    throw new InvalidArgumentError('expected the ranges of the hidden variables, such as { t: "[0, 1]" }');
  requireInteger("maxSteps", maxSteps, 1);
  const ranges = readRanges(over);
  return {
    ...ranges,
    maxSteps,
    tolerances: readTolerances(tolerance, ranges, 1024),
    warnings: unknownOptions(options, OPTIONS),
  };
}

/** Queues both halves of a piece. False if it is small enough already. */
function pushHalves(pieces: BoxQueue, piece: FlatBox, tolerances: Float64Array): boolean {
  const lo = 2 * axisToCut(piece, tolerances);
  if (lo < 0) return false;
  const hi = piece[lo + 1];
  piece[lo + 1] = centreOf(piece[lo], hi);
  pieces.push(piece);
  piece[lo] = piece[lo + 1];
  piece[lo + 1] = hi;
  pieces.push(piece);
  return true;
}

/** Replaces the hidden sides by a box that holds a point of the ranges as written, near their middle. */
function moveToWitness(piece: FlatBox, size: number, { bounds, inward }: Hidden): void {
  for (let lo = 0; lo < bounds.length; lo += 2) {
    const middle = centreOf(piece[size + lo], piece[size + lo + 1]);
    const point = Math.min(Math.max(middle, inward[lo]), inward[lo + 1]);
    const hasDouble = inward[lo] <= inward[lo + 1];
    piece[size + lo] = hasDouble ? point : bounds[lo];
    piece[size + lo + 1] = hasDouble ? point : bounds[lo + 1];
  }
}

/**
 * The hull of what is kept over all pieces of the hidden ranges. It is seeded with what is kept at their centres,
 * since a piece whose shadow it holds needs no more work.
 */
export function forSome(size: number, contract: FlatContractor, hidden: Hidden): FlatContractor {
  const { bounds, tolerances, maxSteps } = hidden;
  const piece = new Float64Array(size + bounds.length);
  const witness = new Float64Array(piece.length);
  const [shadow, seed] = [piece.subarray(0, size), witness.subarray(0, size)];
  const hull = new Float64Array(size);
  const pieces = new BoxQueue(piece.length);
  return (box) => {
    let isKept = false;
    clearHull(hull);
    pieces.clear();
    copyBounds(box, 0, piece, 0, size);
    copyBounds(bounds, 0, piece, size, bounds.length);
    pieces.push(piece);
    for (let steps = 1; pieces.length > 0; steps++) {
      pieces.shift(piece);
      if ((isKept && isInside(shadow, hull)) || !contract(piece)) continue;
      copyBox(piece, witness);
      moveToWitness(witness, size, hidden);
      if (contract(witness)) {
        growHull(hull, seed);
        isKept = true;
      }
      if (isKept && isInside(shadow, hull)) continue;
      if (steps + pieces.length < maxSteps && pushHalves(pieces, piece, tolerances)) continue;
      growHull(hull, shadow);
      isKept = true;
    }
    copyBox(hull, box);
    return isKept;
  };
}

/**
 * Any one hidden value is a witness against the points that it removes. `opposite`, a contractor for the
 * complement, only tells where witnesses can be: the result is sound whatever it does.
 */
export function forAll(
  size: number,
  contract: FlatContractor,
  opposite: FlatContractor,
  hidden: Hidden,
): FlatContractor {
  const { bounds, tolerances, maxSteps } = hidden;
  const piece = new Float64Array(size + bounds.length);
  const witness = new Float64Array(piece.length);
  const pieces = new BoxQueue(piece.length);
  return (box) => {
    pieces.clear();
    copyBounds(bounds, 0, piece, size, bounds.length);
    pieces.push(piece);
    for (let steps = 0; pieces.length > 0 && steps < maxSteps; steps++) {
      pieces.shift(piece);
      copyBounds(box, 0, piece, 0, size);
      if (!opposite(piece)) continue;
      copyBounds(piece, size, witness, size, bounds.length);
      copyBounds(box, 0, witness, 0, size);
      moveToWitness(witness, size, hidden);
      if (!contract(witness)) return false;
      copyBounds(witness, 0, box, 0, size);
      pushHalves(pieces, piece, tolerances);
    }
    return true;
  };
}
