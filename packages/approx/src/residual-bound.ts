// A proved bound on how far the formula, as printed, is from the measurements, as written.

import { compile } from "@tightbound/expr-compiler";
import {
  add,
  type Interval,
  type IntervalLike,
  interval,
  mag,
  mul,
  nextDown,
  nextUp,
  sub,
} from "@tightbound/interval";
import type { EnclosedColumn } from "./data/samples.ts";
import { exportModel } from "./export/export.ts";
import type { BilinearGrid } from "./model/bilinear.ts";
import { pieceFinder } from "./model/breaks.ts";
import type { Model } from "./model/model.ts";
import type { PiecewisePolynomial } from "./model/piecewise.ts";
import type { TrigonometricSeries } from "./model/trigonometric.ts";

/** Hands `visit` enclosures whose union holds the formula's value at each row. */
type Visit = (row: number, value: IntervalLike) => void;

/**
 * Bounds on the decimal that is printed for c. It rounds to c, so it lies between c's neighbours. A double of at
 * most 15 digits is printed exactly, as no two such decimals round alike.
 */
function printed(c: number): IntervalLike {
  const isShort = Number.isInteger(Math.abs(c) < 1e5 ? 1024 * c : c) && Math.abs(c) < 1e15;
  return isShort ? c : interval(nextDown(c), nextUp(c));
}

/** Horner's form, as it is printed. */
function enclosePowers(coefficients: Float64Array, start: number, count: number, t: Interval): IntervalLike {
  let value = printed(coefficients[start + count - 1]);
  for (let at = start + count - 2; at >= start; at--) value = add(mul(value, t), printed(coefficients[at]));
  return value;
}

/**
 * The first and last piece that a row can fall in. Rounding keeps order, so a double at or below a printed break
 * is at or below the break's double, and one above a printed break is at or above it.
 */
function reachedPieces(breaks: Float64Array, { lo, hi }: EnclosedColumn): (row: number) => [number, number] {
  const find = pieceFinder(breaks);
  return (row) => [find(lo[row]), find(nextUp(hi[row]))];
}

function offset({ lo, hi }: EnclosedColumn, row: number, origin: number): Interval {
  return sub(interval(lo[row], hi[row]), printed(origin));
}

function visitPieces(model: PiecewisePolynomial, x: EnclosedColumn, visit: Visit): void {
  const [reached, count] = [reachedPieces(model.breaks, x), model.degree + 1];
  for (let row = 0; row < x.value.length; row++) {
    for (let [piece, last] = reached(row); piece <= last; piece++) {
      visit(
        row,
        enclosePowers(model.coefficients, piece * count, count, offset(x, row, model.origins[piece])),
      );
    }
  }
}

function visitCells(model: BilinearGrid, [x, y]: readonly EnclosedColumn[], visit: Visit): void {
  const { xBreaks, yBreaks, coefficients } = model;
  const [reachedInX, reachedInY] = [reachedPieces(xBreaks, x), reachedPieces(yBreaks, y)];
  for (let row = 0; row < x.value.length; row++) {
    for (let [i, lastI] = reachedInX(row); i <= lastI; i++) {
      for (let [j, lastJ] = reachedInY(row); j <= lastJ; j++) {
        const [at, v] = [4 * (i * (yBreaks.length - 1) + j), offset(y, row, yBreaks[j])];
        const slope = enclosePowers(coefficients, at + 2, 2, v);
        visit(row, add(mul(slope, offset(x, row, xBreaks[i])), enclosePowers(coefficients, at, 2, v)));
      }
    }
  }
}

function visitSeries(model: TrigonometricSeries, x: EnclosedColumn, visit: Visit): void {
  const formula = compile(exportModel(model), { variables: [model.variable] });
  const { lo, hi, defined } = formula.inspectMany([{ lo: x.lo, hi: x.hi }]);
  for (let row = 0; row < lo.length; row++) {
    visit(row, defined[row] ? interval(lo[row], hi[row]) : interval(-Infinity, Infinity));
  }
}

/**
 * For coordinates within the model's domain. Pieces are enclosed one by one, as the formula of a million of them
 * is too long to compile.
 */
export function residualBound(
  model: Model,
  coordinates: readonly EnclosedColumn[],
  measured: EnclosedColumn,
): number {
  let bound = 0;
  const visit: Visit = (row, value) => {
    bound = Math.max(bound, mag(sub(interval(measured.lo[row], measured.hi[row]), value)));
  };
  if (model.kind === "bilinear-grid") visitCells(model, coordinates, visit);
  else if (model.kind === "trigonometric-series") visitSeries(model, coordinates[0], visit);
  else visitPieces(model, coordinates[0], visit);
  return bound;
}
