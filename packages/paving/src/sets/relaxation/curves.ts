// The columns that are functions of one other column: narrowing in both directions, and lines around their graphs.

import { createNarrower, type Narrower } from "@tightbound/expr-compiler";
import type { Lifting } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { evenCut } from "../../boxes/sides.ts";
import type { LinearProgram } from "./linear-program.ts";
import { type Jets, Outline } from "./outline.ts";

/** The range of an argument is cut into this many pieces, of which most are convex or concave. */
const PIECES = 4;
/** A curve's rows: a band along its chord, and the first and last edges of the hulls below and above it. */
const ROWS_PER_CURVE = 5;
/** An edge is left out unless it leaves the chord's direction by this share of the band's height. */
const LEAST_TURN = 0.2;

export class Curves {
  /** The columns of each of its rows. */
  readonly rows: readonly (readonly number[])[];
  /** About what `narrow` costs, in operations on intervals. */
  readonly cost: number;
  private readonly curves: Lifting["curves"];
  private readonly jets: Narrower;
  private readonly below: readonly Outline[];
  private readonly above: readonly Outline[];
  /** By curve: the width of the argument that its outlines span, or 0 if it has none. */
  private readonly widths: Float64Array;
  private readonly part: FlatBox;
  private readonly buffers: readonly Jets[];

  constructor({ curves, jets, columnCount }: Lifting) {
    this.curves = curves;
    this.rows = curves.flatMap(({ column, argument }) => Array(ROWS_PER_CURVE).fill([column, argument]));
    this.jets = createNarrower(jets);
    this.cost = (2 * PIECES + 1) * (this.jets.operationCount + 12 * curves.length);
    this.below = curves.map(() => new Outline(PIECES, 1));
    this.above = curves.map(() => new Outline(PIECES, -1));
    this.widths = new Float64Array(curves.length);
    this.part = new Float64Array(2 * columnCount);
    this.buffers = [0, 1, 2].map(() => ({
      ranges: new Float64Array(6 * curves.length),
      doubts: new Uint8Array(3 * curves.length),
    }));
  }

  /** Outlines the curves on the box, and narrows it by that. False if no point is left. */
  narrow(box: FlatBox): boolean {
    const { curves, below, above, widths } = this;
    if (curves.length === 0) return true;
    this.outline(box);
    for (let k = 0; k < curves.length; k++) {
      if (widths[k] === 0) continue;
      const y = 2 * curves[k].column;
      const x = 2 * curves[k].argument;
      box[y] = Math.max(box[y], below[k].least);
      box[y + 1] = Math.min(box[y + 1], 0 - above[k].least);
      box[x] = Math.max(box[x], below[k].entry(box[y + 1], 1), above[k].entry(-box[y], 1)) + 0;
      box[x + 1] = 0 - Math.max(-box[x + 1], below[k].entry(box[y + 1], -1), above[k].entry(-box[y], -1));
      if (below[k].least === Infinity || box[y] > box[y + 1] || box[x] > box[x + 1]) return false;
    }
    return true;
  }

  /** Writes its rows from `first` on. They hold in the box of the last `narrow`. */
  write(program: LinearProgram, first: number): void {
    for (let k = 0; k < this.curves.length; k++) {
      const row = first + ROWS_PER_CURVE * k;
      for (let line = 0; line < ROWS_PER_CURVE; line++) program.setSides(row + line, -Infinity, Infinity);
      if (this.widths[k] === 0) continue;
      const below = this.below[k];
      const above = this.above[k];
      const chord = 0.5 * below.chordSlope() - 0.5 * above.chordSlope();
      const least = (LEAST_TURN * this.writeBand(program, row, k, chord)) / this.widths[k];
      for (let edge = 0; edge < 4; edge++) {
        const direction = edge & 1 ? -1 : 1;
        const slope = edge < 2 ? below.edgeSlope(direction) : -above.edgeSlope(direction);
        if (!(Math.abs(slope - chord) <= least)) this.writeBand(program, row + 1 + edge, k, slope);
      }
    }
  }

  /** Bounds y − slope·x on a curve, and returns the height of that band. */
  private writeBand(program: LinearProgram, row: number, curve: number, slope: number): number {
    if (!Number.isFinite(slope)) return NaN;
    const lo = this.below[curve].offset(slope);
    const hi = -this.above[curve].offset(-slope);
    program.values[program.starts[row]] = 1;
    program.values[program.starts[row] + 1] = -slope;
    program.setSides(row, lo, hi);
    return hi - lo;
  }

  private outline(box: FlatBox): void {
    const { curves, below, above, widths, part, buffers } = this;
    for (let k = 0; k < curves.length; k++) {
      const width = box[2 * curves[k].argument + 1] - box[2 * curves[k].argument];
      widths[k] = width < Infinity ? width : 0;
      below[k].clear();
      above[k].clear();
    }
    const over = buffers[2];
    this.enclose(box, 0, 0, buffers[0]);
    for (let piece = 0; piece < PIECES; piece++) {
      const atStart = buffers[piece & 1];
      const atEnd = buffers[1 - (piece & 1)];
      this.enclose(box, piece + 1, piece + 1, atEnd);
      this.enclose(box, piece, piece + 1, over);
      for (let k = 0; k < curves.length; k++) {
        if (widths[k] === 0) continue;
        const { column, argument } = curves[k];
        const a = part[2 * argument];
        const b = part[2 * argument + 1];
        if (over.ranges[6 * k] <= box[2 * column + 1] && over.ranges[6 * k + 1] >= box[2 * column]) {
          below[k].addPiece(k, a, b, atStart, over, atEnd);
          above[k].addPiece(k, a, b, atStart, over, atEnd);
        } else {
          below[k].addGap(a, b);
          above[k].addGap(a, b);
        }
      }
    }
  }

  /** Encloses all the jets, with each argument between two of its cuts. */
  private enclose(box: FlatBox, from: number, to: number, { ranges, doubts }: Jets): void {
    const { curves, part, widths } = this;
    for (let k = 0; k < curves.length; k++) {
      const axis = curves[k].argument;
      part[2 * axis] = widths[k] === 0 ? box[2 * axis] : evenCut(box, axis, from, PIECES);
      part[2 * axis + 1] = widths[k] === 0 ? box[2 * axis + 1] : evenCut(box, axis, to, PIECES);
    }
    this.jets.enclose(part, ranges, doubts);
  }
}
