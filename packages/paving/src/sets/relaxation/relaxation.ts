// A polytope around the points of a box at which some formulas have wanted values.
//
// `lift` gives each nonlinear term a column of its own, so that the formulas themselves are exact linear rows, and
// only the terms are relaxed. A box is entered, narrowed by linear programs, and read back.

import { createNarrower, type Formula, type Narrower, type Source } from "@tightbound/expr-compiler";
import { type Lifting, lift } from "@tightbound/expr-compiler/internal";
import { subDown, subUp } from "@tightbound/interval";
import { radiusAbout } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { copyBox, greatestLoss } from "../../boxes/sides.ts";
import { ifDifferentiable } from "../narrowing/differentiable.ts";
import { Curves } from "./curves.ts";
import { Polytope } from "./polytope.ts";
import { ROWS_PER_PRODUCT, writeProduct } from "./products.ts";
import { Surfaces } from "./surfaces.ts";

/** The curves and the rows narrow in turn while some column loses this share. */
const GOOD_LOSS = 0.5;
const MAX_ROUNDS = 12;

export class Relaxation {
  /** The bounds of all columns, of which the formulas' own variables are the first. */
  readonly box: FlatBox;
  /** It holds for the box as it was at the last `linearise`, and narrows that same array. */
  readonly polytope: Polytope;
  /** The column of the objective, if there is one. */
  readonly objective: number;
  private readonly lifting: Lifting;
  private readonly domain: FlatBox;
  private readonly parameters: readonly number[];
  private readonly system: Narrower;
  /** A pair of zeros for the definition of each new column, and then the wanted `outputs`. */
  private readonly wanted: Float64Array;
  private readonly outputs: Float64Array;
  private readonly curves: Curves;
  private readonly surfaces: Surfaces | undefined;
  private readonly before: FlatBox;
  private operations = 0;

  /**
   * For boxes in which the variables other than `unknowns` stay inside `domain`. `equations` are the formulas that
   * will be wanted to be 0, at least at times. With `hasObjective`, the first formula can be minimised.
   * Null if the formulas are too large, or lack a derivative.
   */
  static of(
    formula: Formula<Source>,
    domain: FlatBox,
    unknowns: readonly number[],
    equations: readonly number[],
    hasObjective = false,
  ): Relaxation | null {
    const isUnknown = new Set(unknowns);
    return ifDifferentiable(() => {
      const lifting = lift(
        formula,
        (axis) => (isUnknown.has(axis) ? undefined : [domain[2 * axis], domain[2 * axis + 1]]),
        hasObjective,
        equations,
      );
      return lifting ? new Relaxation(lifting, domain, isUnknown) : null;
    });
  }

  private constructor(lifting: Lifting, domain: FlatBox, unknowns: ReadonlySet<number>) {
    const { columnCount, forms, products, curves } = lifting;
    this.lifting = lifting;
    this.domain = domain.slice();
    this.parameters = [...Array(domain.length / 2).keys()].filter((axis) => !unknowns.has(axis));
    this.system = createNarrower(lifting.system);
    this.wanted = new Float64Array(2 * this.system.outputCount);
    this.outputs = this.wanted.subarray(2 * columnCount - domain.length);
    this.curves = new Curves(lifting);
    this.surfaces = lifting.surfaces.length > 0 ? new Surfaces(lifting) : undefined;
    const rows = [
      ...forms.map(({ columns }) => columns),
      ...products.flatMap((columns) => Array(ROWS_PER_PRODUCT).fill(columns)),
      ...this.curves.rows,
      ...(this.surfaces?.rows ?? []),
    ];
    const targets = new Set([...unknowns, ...curves.map(({ argument }) => argument)]);
    this.polytope = new Polytope(columnCount, rows, targets);
    this.objective = lifting.objective;
    const { starts, values, radii } = this.polytope;
    for (const [row, { columns, bounds }] of forms.entries()) {
      for (let k = 0; k < columns.length; k++) {
        values[starts[row] + k] = 0.5 * bounds[2 * k] + 0.5 * bounds[2 * k + 1];
        radii[starts[row] + k] = radiusAbout(values[starts[row] + k], bounds[2 * k], bounds[2 * k + 1]);
      }
    }
    this.box = this.polytope.box;
    this.before = this.box.slice();
  }

  /** All that it has done, in operations on intervals or their like in time. */
  get work(): number {
    return this.operations + (this.system.work ?? 0) + this.polytope.work;
  }

  /** Whether the box's parameters are those that it was made for. No other box may be entered. */
  covers(box: FlatBox): boolean {
    const { domain } = this;
    return this.parameters.every(
      (axis) => domain[2 * axis] <= box[2 * axis] && box[2 * axis + 1] <= domain[2 * axis + 1],
    );
  }

  /** Starts on a box, with a pair of bounds for each formula. Here and below, false means that no point is left. */
  enter(box: FlatBox, wanted: Float64Array): boolean {
    this.box.set(box);
    for (let at = box.length; at < this.box.length; at++) this.box[at] = at & 1 ? Infinity : -Infinity;
    this.outputs.set(wanted);
    return this.propagate();
  }

  /** Narrows the columns by their definitions and the rows, one at a time. */
  propagate(): boolean {
    const { box, before, curves, system } = this;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      this.operations += curves.cost;
      if (!system.propagate(box, this.wanted)) return false;
      copyBox(box, before);
      if (!curves.narrow(box)) return false;
      if (greatestLoss(before, box) < GOOD_LOSS) break;
    }
    return true;
  }

  /** Builds the polytope for the columns' bounds as they now are. */
  linearise(): void {
    const { polytope, curves } = this;
    const { forms, products } = this.lifting;
    this.writeForms();
    let row = forms.length;
    for (let k = 0; k < products.length; k++, row += ROWS_PER_PRODUCT) writeProduct(polytope, row);
    curves.write(polytope, row);
    this.surfaces?.write(polytope, row + curves.rows.length);
    this.operations += 2 * polytope.rowCount + 8 * curves.rows.length;
    polytope.load();
  }

  /** Copies the narrowed bounds back into the box that was entered. */
  leave(box: FlatBox): void {
    copyBox(this.box, box);
  }

  private writeForms(): void {
    const { polytope, outputs } = this;
    const { forms, premises } = this.lifting;
    const outputCount = outputs.length / 2;
    for (let row = 0; row < forms.length; row++) {
      const { bounds } = forms[row];
      const isOutput = row < outputCount;
      const lo = subDown(isOutput ? outputs[2 * row] : 0, bounds[bounds.length - 1]);
      const hi = subUp(isOutput ? outputs[2 * row + 1] : 0, bounds[bounds.length - 2]);
      const premise = isOutput ? undefined : premises[row - outputCount];
      if (premise !== undefined && !this.isZero(premise)) polytope.setSides(row, -Infinity, Infinity);
      else polytope.setSides(row, lo, hi);
    }
  }

  private isZero(output: number): boolean {
    return this.outputs[2 * output] === 0 && this.outputs[2 * output + 1] === 0;
  }
}
