// A system of any element kind as a real one with bounds, and the scaled, centred form that the proofs work on.

import { nextDown, nextUp, subUp } from "@tightbound/interval";
import { type IntervalColumn, NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import type { ElementKind } from "@tightbound/linalg-dense";
import { timesPowerOfTwo } from "@tightbound/linalg-dense/internal";
import type { Columns, Pattern } from "../solvers/columns.ts";
import { entryExponents, normalisingShift, type Scaling } from "../solvers/scaling.ts";
import { blockForm, interleaved, negated } from "../solvers/structure.ts";

/** Points have one array as both bounds. */
export interface RealSystem {
  readonly pattern: Pattern;
  readonly entries: IntervalColumn;
  readonly sides: IntervalColumn[];
}

/**
 * How far values reach from a double `mid`: every value is within `distance` of mid, and within `radius` of the
 * unrounded mid + `offset`. The centre of two neighbouring doubles is no double, and rounding it would double the radius.
 */
export interface Spread {
  readonly offset: Float64Array;
  readonly radius: Float64Array;
  readonly distance: Float64Array;
}

/** Values around the doubles `re`. Points have no spread. */
export interface Centred {
  readonly re: Float64Array;
  readonly spread: Spread | undefined;
}

/** A matrix of midpoints, and how far the members of the interval matrix lie from it. */
export interface CentredMatrix extends Columns, Centred {}

/** A right-hand side whose rows are scaled, and which is then multiplied by 2 to the power `shift`. */
export interface CentredSide extends Centred {
  readonly shift: number;
}

function boundsOf(
  kind: ElementKind,
  planes: readonly Float64Array[],
): { re: IntervalColumn; im?: IntervalColumn } {
  const [first, second, third, fourth] = planes;
  if (kind === "real") return { re: { lo: first, hi: first } };
  if (kind === "interval") return { re: { lo: first, hi: second } };
  if (kind === "complex") return { re: { lo: first, hi: first }, im: { lo: second, hi: second } };
  return { re: { lo: first, hi: second }, im: { lo: third, hi: fourth } };
}

/**
 * A complex matrix becomes its real form, whose interval hull holds the real form of every member. A real matrix
 * stays as it is, and each complex right-hand side becomes two real ones.
 */
export function realSystem(
  a: { kind: ElementKind; pattern: Pattern; planes: readonly Float64Array[] },
  b: { kind: ElementKind; columns: Float64Array[][] },
): RealSystem {
  const { re, im } = boundsOf(a.kind, a.planes);
  const sides = b.columns.flatMap((planes: Float64Array[]): IntervalColumn[] => {
    const side = boundsOf(b.kind, planes);
    if (im) return [{ lo: interleaved(side.re.lo, side.im?.lo), hi: interleaved(side.re.hi, side.im?.hi) }];
    return side.im ? [side.re, side.im] : [side.re];
  });
  if (!im) return { pattern: a.pattern, entries: re, sides };
  const lower = blockForm(a.pattern, re.lo, im.lo, negated(im.hi));
  const upper = blockForm(a.pattern, re.hi, im.hi, negated(im.lo));
  return { pattern: lower, entries: { lo: lower.re, hi: upper.re }, sides };
}

/** Bounds on the values times 2 to the power `exponents[k] + shift`. A product that does not scale back was rounded, and steps outward. */
export function scaledBounds({ lo, hi }: IntervalColumn, exponents: Int32Array, shift = 0): IntervalColumn {
  const scale = (values: Float64Array, outward: (x: number) => number): Float64Array => {
    const result = new Float64Array(values.length);
    for (let k = 0; k < values.length; k++) {
      const exponent = exponents[k] + shift;
      const y = timesPowerOfTwo(values[k], exponent);
      const isExact =
        (Math.abs(y) > NEAR_UNDERFLOW && Math.abs(y) < Infinity) ||
        timesPowerOfTwo(y, -exponent) === values[k];
      result[k] = isExact ? y : outward(y);
    }
    return result;
  };
  return { lo: scale(lo, nextDown), hi: scale(hi, nextUp) };
}

function isPoint({ lo, hi }: IntervalColumn): boolean {
  for (let k = 0; k < lo.length; k++) if (lo[k] !== hi[k]) return false;
  return true;
}

export function midpoints(bounds: IntervalColumn): Float64Array {
  const { lo, hi } = bounds;
  if (isPoint(bounds)) return lo;
  return lo.map((low: number, k: number): number => (low === hi[k] ? low : low / 2 + hi[k] / 2));
}

function centred(bounds: IntervalColumn): Centred {
  const re = midpoints(bounds);
  if (re === bounds.lo) return { re, spread: undefined };
  const [offset, radius, distance] = [0, 1, 2].map((): Float64Array => new Float64Array(re.length));
  for (let k = 0; k < re.length; k++) {
    const down = subUp(re[k], bounds.lo[k]);
    const up = subUp(bounds.hi[k], re[k]);
    offset[k] = (up - down) / 2;
    radius[k] = Math.max(subUp(up, offset[k]), subUp(down, -offset[k]));
    distance[k] = Math.max(up, down);
  }
  return { re, spread: { offset, radius, distance } };
}

/** A system that holds R·A·C and 2^shift·R·b for all members. A solution y of it gives x = C·y / 2^shift. */
export function centredSystem(
  { pattern, entries, sides }: RealSystem,
  scaling: Scaling,
): { a: CentredMatrix; sides: CentredSide[] } {
  const { size, starts, indices } = pattern;
  return {
    a: {
      size,
      starts,
      indices,
      im: undefined,
      ...centred(scaledBounds(entries, entryExponents(pattern, scaling))),
    },
    sides: sides.map((side: IntervalColumn): CentredSide => {
      const shift = normalisingShift({ re: side.lo, im: side.hi }, scaling.rows);
      return { ...centred(scaledBounds(side, scaling.rows, shift)), shift };
    }),
  };
}
