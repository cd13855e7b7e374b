// The preconditioned interval Newton operator of Hansen and Sengupta.
//
// Let J hold all slopes of f on the box X, and let c be in X. For any matrix C, a zero x in X solves
// C·A·(x − c) = −C·f(c) for some A in J, and a Gauss-Seidel sweep bounds it. If the sweep maps X strictly into
// itself, X holds exactly one zero (Neumaier, Interval Methods for Systems of Equations, section 5.1).
//
// C is full even where J is sparse, so a sweep costs n² steps at least. A sparse system therefore tries elimination
// first, and is swept only where that gains little, as when its intervals grow from row to row.

import type { Formula, Narrower } from "@tightbound/expr-compiler";
import { addDown, addUp } from "@tightbound/interval";
import { MACHINE_EPSILON, NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf, copyBox } from "../../boxes/sides.ts";
import { GaussSeidel } from "./gauss-seidel.ts";
import { Linearisation, type Sharpener } from "./linearisation.ts";
import { type ApproximateInverse, Preconditioner } from "./preconditioner.ts";
import { SparseNewton } from "./sparse-newton.ts";

/** Encloses all outputs of the formula on a box. */
export type Evaluation = Pick<Narrower, "enclose">;

/** Beyond this many unknowns, no full matrix is ever stored. */
export const MAX_DENSE_UNKNOWNS = 2000;
/** From this many unknowns on, elimination costs little beside a sweep. */
const LEAST_SPARSE_UNKNOWNS = 21;
/** Up to this many, a whole sweep costs little beside the rest of a search's step. */
const MAX_ALWAYS_SWEPT = 50;
/** A sweep that has to pay ends when its failures exceed its successes by this many. */
const PATIENCE = 3;
/** It takes the pivots in strides of this prime, which exceeds their number, so the first few are a fair sample. */
const STRIDE = 1_000_003;
/** Narrowing to this share of the width is a success. */
const GOOD_RATIO = 0.5;
/** At the level of rounding, the image of a box is about as wide as the box. */
const PROMISING_RATIO = 2;

/** A region is widened at most this many times, by ever more multiples of this share of its width. */
const MAX_INFLATIONS = 8;
const INFLATION = 0.1;
/** It gains a few ulps and this much too, so that a box of one point, even at 0, gets an inside. */
const LEAST_MARGIN = 1e20 * NEAR_UNDERFLOW;
const MARGIN_ULPS = 16;

type Pivots = Pick<ApproximateInverse, "rank" | "rows" | "columns">;

export class Newton {
  readonly jacobian: Linearisation;
  /** Whether, by the last sweep, the box looked small enough for `prove` to succeed. */
  isPromising = false;
  readonly values: Evaluation;
  private readonly size: number;
  private readonly gaussSeidel: GaussSeidel;
  private readonly sparse: SparseNewton | undefined;
  private dense: Preconditioner | undefined;
  /** Those that were chosen last. */
  private pivots: Pivots = { rank: 0, rows: new Int32Array(0), columns: new Int32Array(0) };
  private readonly centre: FlatBox;
  private readonly image: FlatBox;
  private readonly residuals: Float64Array;

  /** `axes` are the unknowns. The other variables are parameters, and their sides are never changed. */
  constructor(
    formula: Formula<readonly string[]>,
    values: Narrower,
    axes: readonly number[],
    sharpen?: Sharpener,
  ) {
    this.size = axes.length;
    this.jacobian = new Linearisation(formula, values.outputCount, axes, sharpen);
    this.values = sharpen?.(formula, values) ?? values;
    this.centre = new Float64Array(2 * values.variableCount);
    this.image = new Float64Array(2 * values.variableCount);
    this.residuals = new Float64Array(2 * values.outputCount);
    this.gaussSeidel = new GaussSeidel(this.jacobian, this.centre, this.residuals);
    this.sparse = this.size < LEAST_SPARSE_UNKNOWNS ? undefined : new SparseNewton(this.jacobian);
  }

  /** The rows that the last sweep solved. With more rows than unknowns, they are a choice of them. */
  get solvedRows(): Int32Array {
    return this.pivots.rows.subarray(0, this.pivots.rank);
  }

  /** Whether elimination of the rows would fill in little. */
  isSparse(rows: readonly number[]): boolean {
    return this.sparse?.isSparse(rows) === true;
  }

  /** One sweep, which keeps every common zero of the rows. False if there is none. */
  contract(box: FlatBox, rows: readonly number[], values: Evaluation = this.values): boolean {
    this.isPromising = false;
    if (!this.linearise(box)) return true;
    const sparse = this.sparseFor(rows);
    if (sparse !== undefined) {
      values.enclose(this.centre, this.residuals);
      this.pivots = sparse.elimination;
      if (!sparse.contract(box, rows, this.centre, this.residuals)) return false;
      this.isPromising = sparse.ratio <= PROMISING_RATIO;
      if (sparse.ratio <= GOOD_RATIO) return true;
    }
    const inverse = this.precondition(box, rows);
    if (inverse.rank === 0) return true;
    if (sparse === undefined) values.enclose(this.centre, this.residuals);
    return this.sweep(box, inverse, inverse !== this.dense);
  }

  /**
   * Looks for a `region` around the box in which `solvedRows` have exactly one zero, for each value of the
   * parameters and of the unknowns without a pivot. If it finds one, it replaces the box by bounds on that zero,
   * which may lie outside the box as it was. As many rows are solved as there are rows or unknowns.
   */
  prove(box: FlatBox, rows: readonly number[], region: FlatBox): boolean {
    const sparse = this.sparseFor(rows);
    if (sparse !== undefined && this.inflate(box, rows, region, sparse)) return true;
    return this.inflate(box, rows, region);
  }

  /**
   * Whether the rows, as many as there are unknowns, take no value twice in the box. That holds if C·J is strictly
   * diagonally dominant with the radii as weights, since every matrix of slopes is then regular.
   */
  isRegular(box: FlatBox, rows: readonly number[]): boolean {
    if (!this.linearise(box)) return false;
    const inverse = this.precondition(box, rows);
    if (inverse.rank === 0 || inverse.rank < this.size) return false;
    for (let pivot = 0; pivot < this.size; pivot++) {
      this.gaussSeidel.isolate(inverse, pivot);
      if (!this.gaussSeidel.dominates(inverse.columns[pivot])) return false;
    }
    return true;
  }

  /** With unknowns to spare, the choice among them matters more than time does. */
  private sparseFor(rows: readonly number[]): SparseNewton | undefined {
    const suits = this.size > MAX_DENSE_UNKNOWNS || (rows.length >= this.size && this.isSparse(rows));
    return suits ? this.sparse : undefined;
  }

  /** Encloses the slopes, and sets the centre. False if an unknown is unbounded. */
  private linearise(box: FlatBox): boolean {
    const { centre, jacobian } = this;
    jacobian.update(box);
    copyBox(box, centre);
    for (let column = 0; column < this.size; column++) {
      const at = 2 * jacobian.axes[column];
      if (!(box[at + 1] - box[at] < Infinity)) return false;
      centre[at] = centre[at + 1] = centreOf(box[at], box[at + 1]);
    }
    return true;
  }

  /** Prepares for a sweep over a part of the box that was linearised. */
  private precondition(box: FlatBox, rows: readonly number[]): ApproximateInverse {
    for (let column = 0; column < this.size; column++) this.gaussSeidel.setOffset(column, box);
    let inverse = this.size > MAX_ALWAYS_SWEPT ? this.sparseFor(rows)?.invert(rows) : undefined;
    if (inverse === undefined) {
      this.dense ??= new Preconditioner(this.size);
      this.dense.update(this.jacobian, rows);
      inverse = this.dense;
    }
    this.pivots = inverse;
    return inverse;
  }

  /** With `mustPay`, it goes on only while it narrows the box, or may yet find it promising. */
  private sweep(box: FlatBox, inverse: ApproximateInverse, mustPay: boolean): boolean {
    const { gaussSeidel, centre } = this;
    const { rank, columns } = inverse;
    let isPromising = rank === this.size && !this.isPromising;
    let patience = PATIENCE;
    for (let k = 0; k < rank; k++) {
      const pivot = mustPay ? (k * STRIDE) % rank : k;
      isPromising = gaussSeidel.isolate(inverse, pivot) && isPromising;
      const at = 2 * this.jacobian.axes[columns[pivot]];
      const width = box[at + 1] - box[at];
      const lo = addDown(centre[at], gaussSeidel.step[0]);
      const hi = addUp(centre[at], gaussSeidel.step[1]);
      if (lo > box[at]) box[at] = lo;
      if (hi < box[at + 1]) box[at + 1] = hi;
      if (box[at] > box[at + 1]) return false;
      gaussSeidel.setOffset(columns[pivot], box);
      patience += box[at + 1] - box[at] < GOOD_RATIO * width ? 1 : -1;
      if (mustPay && patience < 0 && !isPromising) return true;
    }
    this.isPromising ||= isPromising;
    return true;
  }

  /** `prove`, by elimination if `sparse` is given and otherwise by sweeps. */
  private inflate(box: FlatBox, rows: readonly number[], region: FlatBox, sparse?: SparseNewton): boolean {
    const { image, centre, residuals, jacobian } = this;
    const wanted = Math.min(rows.length, this.size);
    if (wanted === 0 || !this.linearise(box) || this.precondition(box, rows).rank < wanted) return false;
    copyBox(box, image);
    for (let round = 0; round < MAX_INFLATIONS; round++) {
      copyBox(box, region);
      for (let pivot = 0; pivot < wanted; pivot++) {
        const at = 2 * jacobian.axes[this.pivots.columns[pivot]];
        const lo = Math.min(box[at], image[at]);
        const hi = Math.max(box[at + 1], image[at + 1]);
        const margin =
          INFLATION * (1 + round) * (hi - lo) +
          MARGIN_ULPS * MACHINE_EPSILON * Math.max(-lo, hi) +
          LEAST_MARGIN;
        region[at] = lo - margin;
        region[at + 1] = hi + margin;
      }
      if (!this.linearise(region)) return false;
      this.values.enclose(centre, residuals);
      copyBox(region, image);
      if (sparse === undefined) this.sweepInto(region, this.precondition(region, rows));
      else {
        this.pivots = sparse.elimination;
        sparse.map(region, rows, centre, residuals, image);
      }
      if (this.pivots.rank < wanted) return false;
      if (!this.isMappedInside(region)) continue;
      copyBox(image, box);
      return true;
    }
    return false;
  }

  /** Sweeps into `image`, without cutting it down to the region. It gives up at a side that is unbounded. */
  private sweepInto(region: FlatBox, inverse: ApproximateInverse): void {
    const { image, centre, gaussSeidel } = this;
    for (let pivot = 0; pivot < inverse.rank; pivot++) {
      const column = inverse.columns[pivot];
      const at = 2 * this.jacobian.axes[column];
      gaussSeidel.isolate(inverse, pivot);
      // An unbounded step says nothing, and a pivot that may be zero proves nothing.
      const isRegular = gaussSeidel.excludesZero(column);
      image[at] = isRegular ? addDown(centre[at], gaussSeidel.step[0]) : -Infinity;
      image[at + 1] = isRegular ? addUp(centre[at], gaussSeidel.step[1]) : Infinity;
      if (!isRegular) return;
      if (region[at] < image[at] && image[at + 1] < region[at + 1]) gaussSeidel.setOffset(column, image);
    }
  }

  /** Whether the centre and the image lie strictly inside the region, on each side with a pivot. */
  private isMappedInside(region: FlatBox): boolean {
    const { image, centre, pivots } = this;
    for (let pivot = 0; pivot < pivots.rank; pivot++) {
      const at = 2 * this.jacobian.axes[pivots.columns[pivot]];
      const lo = Math.min(image[at], centre[at]);
      const hi = Math.max(image[at + 1], centre[at]);
      if (!(region[at] < lo && hi < region[at + 1])) return false;
    }
    return true;
  }
}
