import { LinearProgram } from "./linear-program.ts";
import { Simplex } from "./simplex.ts";

/** A bound is not worth a linear program once a feasible vertex has come within this share of the side. */
const LEAST_GAIN = 0.05;
/** An operation on intervals takes about as long as this many multiplications of the simplex method. */
const WORK_PER_OPERATION = 4;
/** A program is given up after this many steps for each column, and a few more. */
const STEPS_PER_COLUMN = 5;
const SPARE_STEPS = 50;

/** A linear program whose box is narrowed by solving it. Each `false` means that it is proved to have no point. */
export class Polytope extends LinearProgram {
  /** Whether the last program ended at a feasible vertex. */
  hasPoint = false;
  readonly simplex: Simplex;
  /** The columns that are worth bounding, and for each of their bounds whether it still is. */
  private readonly targets: Int32Array;
  private readonly isOpen: Uint8Array;

  constructor(columnCount: number, rows: readonly (readonly number[])[], targets: Iterable<number>) {
    super(columnCount, rows);
    this.simplex = new Simplex(this);
    this.targets = Int32Array.from(targets);
    this.isOpen = new Uint8Array(2 * this.targets.length);
  }

  /** All that it has done, in operations on intervals that would take as long. */
  get work(): number {
    return this.simplex.work / WORK_PER_OPERATION;
  }

  /** To be called when the rows and the box have been written. */
  load(): void {
    const { simplex, targets, isOpen } = this;
    simplex.load();
    this.hasPoint = false;
    for (let k = 0; k < isOpen.length; k++) isOpen[k] = simplex.canMove(targets[k >> 1]) ? 1 : 0;
  }

  /** Looks for any point. */
  test(): boolean {
    return this.solve(0, 0);
  }

  /** A lower bound on a column, or Infinity if there is no point. */
  minimise(column: number): number {
    const sign = this.simplex.canMove(column) ? 1 : 0;
    return this.solve(column, sign) ? this.box[2 * column] : Infinity;
  }

  /** Bounds one column from both sides. */
  bound(column: number): boolean {
    return !this.simplex.canMove(column) || (this.solve(column, 1) && this.solve(column, -1));
  }

  /** Bounds the targets from both sides, always the bound nearest to the last vertex, until `maxWork` is spent. */
  contract(maxWork: number): boolean {
    const { targets, isOpen } = this;
    const limit = this.work + maxWork;
    while (this.work < limit) {
      let nearest = -1;
      let least = Infinity;
      for (let k = 0; k < isOpen.length; k++) {
        if (isOpen[k] === 0 || !(this.distanceTo(k) < least)) continue;
        least = this.distanceTo(k);
        nearest = k;
      }
      if (nearest < 0) break;
      isOpen[nearest] = 0;
      if (!this.solve(targets[nearest >> 1], nearest & 1 ? -1 : 1)) return false;
    }
    return true;
  }

  /** If it `hasPoint`: a coordinate of that vertex. It proves nothing. */
  coordinate(column: number): number {
    return this.simplex.valueOf(column);
  }

  private solve(column: number, sign: number): boolean {
    const { isOpen } = this;
    const maxSteps = SPARE_STEPS + STEPS_PER_COLUMN * this.columnCount;
    const outcome = this.simplex.minimise(column, sign, maxSteps);
    this.hasPoint = outcome === "optimal";
    for (let k = 0; this.hasPoint && k < isOpen.length; k++)
      if (this.distanceTo(k) < LEAST_GAIN) isOpen[k] = 0;
    return outcome !== "infeasible";
  }

  /** From the vertex to bound number k of the targets, as a share of the side. */
  private distanceTo(k: number): number {
    const x = this.simplex.vertex[this.targets[k >> 1]];
    return 0.5 * (k & 1 ? 1 - x : 1 + x);
  }
}
