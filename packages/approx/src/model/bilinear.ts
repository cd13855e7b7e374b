import type { Interval } from "@tightbound/interval";
import { finiteList, printAs, requireChoice, requireObject } from "@tightbound/interval/internal";
import { findPiece, readBreaks } from "./breaks.ts";
import {
  type Bounds,
  type BoundsLike,
  describeDomain,
  isDefinedAt,
  readCurveParts,
  readDomain,
  spanOf,
  type WithDomain,
} from "./domain.ts";
import { headerOf, type ModelHeader } from "./json-header.ts";
import { coordinateOf, type DateLike, readTimeScales, type TimeScales } from "./time-scale.ts";

/** A `Float64Array` among these is kept, not copied, and must not be changed afterwards. */
export interface BilinearParts {
  readonly xBreaks: ArrayLike<number>;
  readonly yBreaks: ArrayLike<number>;
  /** For each cell, with y changing fastest: those of 1, v, u and u·v, where (u, v) is measured from its low corner. */
  readonly coefficients: ArrayLike<number>;
  /** Default: from the first breaks to the last. */
  readonly domain?: { readonly x: Bounds; readonly y: Bounds };
  /** Whether the outer cells go on outside the domain. Default: false, and the model is undefined there. */
  readonly extrapolate?: boolean;
  /** What x or y counts, if it stands for dates. `evaluate` then takes a date for it. */
  readonly times?: TimeScales;
}

interface Rectangle {
  readonly x: BoundsLike;
  readonly y: BoundsLike;
}

/** The part of [from, to] in each piece that it meets: its width, and its centre from the piece's left break. */
function overlaps(
  breaks: Float64Array,
  { lo, hi }: Bounds,
): { piece: number; width: number; centre: number }[] {
  const [first, last] = [findPiece(breaks, lo), findPiece(breaks, hi)];
  return Array.from({ length: last - first + 1 }, (_, offset) => {
    const piece = first + offset;
    const start = piece === first ? lo - breaks[piece] : 0;
    const end = (piece === last ? hi : breaks[piece + 1]) - breaks[piece];
    return { piece, width: end - start, centre: (start + end) / 2 };
  });
}

/** A function of x and y that is bilinear on each cell of a grid. Its methods work in ordinary floating point. */
export class BilinearGrid {
  readonly kind = "bilinear-grid";
  readonly extrapolate: boolean;
  readonly times?: TimeScales;
  readonly domain: { readonly x: Interval; readonly y: Interval };
  readonly xBreaks: Float64Array;
  readonly yBreaks: Float64Array;
  readonly coefficients: Float64Array;

  constructor(parts: BilinearParts | WithDomain<BilinearParts, Rectangle>) {
    requireObject("a bilinear grid", parts);
    this.extrapolate = readCurveParts({ extrapolate: parts.extrapolate }).extrapolate;
    this.xBreaks = readBreaks("xBreaks", parts.xBreaks);
    this.yBreaks = readBreaks("yBreaks", parts.yBreaks);
    const cells = (this.xBreaks.length - 1) * (this.yBreaks.length - 1);
    this.coefficients = finiteList("coefficients", parts.coefficients, 4 * cells);
    const { x, y } = parts.domain ?? { x: spanOf(this.xBreaks), y: spanOf(this.yBreaks) };
    this.domain = { x: readDomain("domain.x", x), y: readDomain("domain.y", y) };
    this.times = readTimeScales(parts.times);
    printAs(this, summaryOf);
  }

  /** The value, or NaN where the model is undefined. */
  evaluate(first: number | DateLike, second: number | DateLike): number {
    const x = coordinateOf(first, this.times, "x");
    const y = coordinateOf(second, this.times, "y");
    if (!this.#isDefinedAt(x, y)) return NaN;
    const [i, j] = [findPiece(this.xBreaks, x), findPiece(this.yBreaks, y)];
    return this.#value(i, j, x - this.xBreaks[i], y - this.yBreaks[j]);
  }

  /** A partial derivative. On a line of the grid it is the one from below. */
  derivative(variable: "x" | "y"): BilinearGrid {
    const step = requireChoice("variable", variable, ["x", "y"]) === "x" ? 2 : 1;
    const coefficients = this.coefficients.map((_, at, all) => (at & step ? 0 : all[at + step]));
    return new BilinearGrid({ ...this, coefficients });
  }

  /** The integral over a rectangle, by default the domain. NaN if it reaches outside that. */
  integral(box: Rectangle = this.domain): number {
    const [x, y] = [readDomain("x", box?.x), readDomain("y", box?.y)];
    if (!this.#isDefinedAt(x.lo, y.lo) || !this.#isDefinedAt(x.hi, y.hi)) return NaN;
    const rows = overlaps(this.yBreaks, y);
    let total = 0;
    // The midpoint rule is exact for a bilinear function.
    for (const u of overlaps(this.xBreaks, x)) {
      for (const v of rows) total += u.width * v.width * this.#value(u.piece, v.piece, u.centre, v.centre);
    }
    return total;
  }

  /** What `modelFromJSON` reads. */
  toJSON(): ModelHeader<"bilinear-grid"> & BilinearParts {
    const { x, y } = this.domain;
    return {
      ...headerOf(this.kind),
      extrapolate: this.extrapolate,
      ...(this.times && { times: this.times }),
      domain: { x: { lo: x.lo, hi: x.hi }, y: { lo: y.lo, hi: y.hi } },
      xBreaks: Array.from(this.xBreaks),
      yBreaks: Array.from(this.yBreaks),
      coefficients: Array.from(this.coefficients),
    };
  }

  #isDefinedAt(x: number, y: number): boolean {
    return isDefinedAt(x, this.domain.x, this.extrapolate) && isDefinedAt(y, this.domain.y, this.extrapolate);
  }

  #value(i: number, j: number, u: number, v: number): number {
    const [c, at] = [this.coefficients, 4 * (i * (this.yBreaks.length - 1) + j)];
    return (c[at + 3] * v + c[at + 2]) * u + (c[at + 1] * v + c[at]);
  }
}

function summaryOf({ xBreaks, yBreaks, domain, extrapolate }: BilinearGrid): string {
  const sides = [describeDomain("x", domain.x, false), describeDomain("y", domain.y, extrapolate)];
  return `BilinearGrid(${xBreaks.length} × ${yBreaks.length} points, ${sides.join(", ")})`;
}
