// The interval Newton operator of a large sparse system, by elimination. A band costs linear time.
//
// Let J hold all slopes of f on the box X, and let c be in X. A zero x in X solves A·(x − c) = −f(c) for some A in J,
// so it lies in N, which is c plus the bounds that elimination gives. All those A are regular, so f takes no value
// twice. If c and N lie inside X, so does each solution of f(x) = t·f(c) for t from 1 to 0, since it lies between c
// and a point of N. That path therefore ends at a zero (Neumaier, Interval Methods for Systems of Equations, 5.1).

import { addDown, addUp } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { Elimination } from "./elimination.ts";
import { type FrontalOrder, frontalOrder } from "./frontal-order.ts";
import type { Linearisation } from "./linearisation.ts";
import type { ApproximateInverse } from "./preconditioner.ts";

/** A system is sparse if its fronts are on average this many times shorter than a full row. */
const SPARSITY = 6;

export class SparseNewton {
  readonly elimination: Elimination;
  /** After `contract`: the sum of the widths of N, as a share of that of X. Infinite if an unknown had no pivot. */
  ratio = Infinity;
  private readonly jacobian: Linearisation;
  /** By column: bounds on x − c. */
  private readonly offsets: Float64Array;
  /** The last rows that were asked for, and their order, which depends on nothing else. */
  private plan: { readonly rows: readonly number[]; readonly order: FrontalOrder } | undefined;

  constructor(jacobian: Linearisation) {
    this.jacobian = jacobian;
    this.elimination = new Elimination(jacobian.axes.length);
    this.offsets = new Float64Array(2 * jacobian.axes.length);
  }

  isSparse(rows: readonly number[]): boolean {
    const size = this.jacobian.axes.length;
    return SPARSITY * SPARSITY * this.orderOf(rows).work <= size * size * size;
  }

  /** An inverse of the Jacobian's midpoint, whose rows are found one at a time. It replaces the elimination. */
  invert(rows: readonly number[]): ApproximateInverse {
    this.elimination.factor(this.jacobian, this.orderOf(rows), "midpoint");
    return this.elimination;
  }

  /** Cuts the box down to N, given the values at the centre. False if nothing is left. */
  contract(box: FlatBox, rows: readonly number[], centre: FlatBox, values: Float64Array): boolean {
    const { elimination, offsets } = this;
    this.begin(box, rows, centre, values);
    let [before, after] = [0, 0];
    for (let pivot = elimination.rank - 1; pivot >= 0; pivot--) {
      const column = elimination.columns[pivot];
      const at = 2 * this.jacobian.axes[column];
      const least = offsets[2 * column];
      const greatest = offsets[2 * column + 1];
      elimination.substitute(pivot, offsets);
      before += greatest - least;
      after += offsets[2 * column + 1] - offsets[2 * column];
      if (!(offsets[2 * column] > least)) offsets[2 * column] = least;
      if (!(offsets[2 * column + 1] < greatest)) offsets[2 * column + 1] = greatest;
      box[at] = Math.max(box[at], addDown(centre[at], offsets[2 * column]));
      box[at + 1] = Math.min(box[at + 1], addUp(centre[at], offsets[2 * column + 1]));
      if (box[at] > box[at + 1]) return false;
    }
    this.ratio = 2 * elimination.rank === offsets.length && after < Infinity ? after / before : Infinity;
    return true;
  }

  /** Sets the sides of `image` that have a pivot to those of N, or to the whole line where a bound overflowed. */
  map(region: FlatBox, rows: readonly number[], centre: FlatBox, values: Float64Array, image: FlatBox): void {
    const { elimination, offsets } = this;
    this.begin(region, rows, centre, values);
    for (let pivot = elimination.rank - 1; pivot >= 0; pivot--) {
      const column = elimination.columns[pivot];
      const at = 2 * this.jacobian.axes[column];
      elimination.substitute(pivot, offsets);
      const isBounded = offsets[2 * column + 1] - offsets[2 * column] < Infinity;
      image[at] = isBounded ? addDown(centre[at], offsets[2 * column]) : -Infinity;
      image[at + 1] = isBounded ? addUp(centre[at], offsets[2 * column + 1]) : Infinity;
    }
  }

  private begin(box: FlatBox, rows: readonly number[], centre: FlatBox, values: Float64Array): void {
    const { jacobian, elimination, offsets } = this;
    elimination.factor(jacobian, this.orderOf(rows), "intervals");
    elimination.setValues(values);
    for (let column = 0; column < jacobian.axes.length; column++) {
      const at = 2 * jacobian.axes[column];
      offsets[2 * column] = addDown(box[at], -centre[at]);
      offsets[2 * column + 1] = addUp(box[at + 1], -centre[at]);
    }
  }

  private orderOf(rows: readonly number[]): FrontalOrder {
    const known = this.plan;
    if (known?.rows.length === rows.length && known.rows.every((row, k) => row === rows[k]))
      return known.order;
    this.plan = { rows: [...rows], order: frontalOrder(this.jacobian, rows) };
    return this.plan.order;
  }
}
