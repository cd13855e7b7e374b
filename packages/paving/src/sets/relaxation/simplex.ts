// The dual simplex method, with bound flipping and warm starts.
//
// A vertex is where n constraints, the members of the basis, each lie on one of their sides. The objective is a sum
// of their normals, and the sign of each weight says which side. Since every constraint has two sides, any basis
// will do to start from, whatever has changed. A step brings in the most violated constraint.

import { nextCongruential, spend } from "@tightbound/interval/internal";
import { Basis } from "./basis.ts";
import type { LinearProgram } from "./linear-program.ts";
import { ScaledProgram } from "./scaled-program.ts";

/** Only "infeasible" is proved. With "optimal" there is a `vertex`. */
export type Outcome = "optimal" | "infeasible" | "unfinished";

/** These are in the units of the scaled program. */
const FEASIBILITY_TOLERANCE = 1e-9;
const NEGLIGIBLE = 1e-13;
/** Weights are kept about this far from 0, at random, so that steps do not cycle. */
const PERTURBATION = 1e-10;
/** A pivot is at least this share of the largest candidate. */
const LEAST_PIVOT_SHARE = 1e-9;

export class Simplex {
  /** The last vertex, in the cube [−1, 1]ⁿ that stands for the box as it was at `load`. */
  readonly vertex: Float64Array;
  /** About how many multiplications it has done in all. */
  work = 0;
  private readonly program: LinearProgram;
  private readonly scaled: ScaledProgram;
  private readonly basis: Basis;
  /** By constraint, while it is a member: 1 on its lower side and −1 on its upper one, and the size of its weight. */
  private readonly sides: Int8Array;
  private readonly duals: Float64Array;
  /** A vector in terms of the members, and the indices where it is not 0. */
  private readonly weights: Float64Array;
  private readonly support: Int32Array;
  private supportCount = 0;
  // The members that could leave, by index: how far the step may go until each must flip, and what flipping gains.
  private readonly candidates: Int32Array;
  private readonly ratios: Float64Array;
  private readonly gains: Float64Array;
  private readonly rows: Int32Array;
  private readonly multipliers: Float64Array;
  /** By how much the constraint that `mostViolated` found is below its lower side, or minus that for the upper one. */
  private shortfall = 0;
  private random = 0x2545f491;

  constructor(program: LinearProgram) {
    const { columnCount, rowCount } = program;
    this.program = program;
    this.scaled = new ScaledProgram(program);
    this.basis = new Basis(columnCount, this.scaled);
    this.vertex = new Float64Array(columnCount);
    this.sides = new Int8Array(columnCount + rowCount).fill(1);
    this.duals = new Float64Array(columnCount + rowCount);
    this.weights = new Float64Array(columnCount);
    this.support = new Int32Array(columnCount);
    this.candidates = new Int32Array(columnCount);
    this.ratios = new Float64Array(columnCount);
    this.gains = new Float64Array(columnCount);
    this.rows = new Int32Array(columnCount + 1);
    this.multipliers = new Float64Array(columnCount + 1);
  }

  /** Takes in the program as it now is, and keeps what it can of the last basis. */
  load(): void {
    this.scaled.update();
    this.factorise();
    this.work += 4 * this.program.columns.length;
  }

  /** Whether the column had more than one value at `load`, and was bounded. */
  canMove(column: number): boolean {
    return this.scaled.radii[column] > 0;
  }

  /** A coordinate of the vertex in the program's own units, or for an unbounded column any point of its side. */
  valueOf(column: number): number {
    const { box } = this.program;
    const x = this.scaled.centres[column] + this.scaled.radii[column] * this.vertex[column];
    return Math.min(Math.max(x || 0, box[2 * column]), box[2 * column + 1]);
  }

  /**
   * Minimises a column times `sign`, and narrows the program's box by what that proves, however far it has got.
   * With the sign 0 it only looks for a feasible point.
   */
  minimise(column: number, sign: number, maxSteps: number): Outcome {
    this.price(column, sign);
    let outcome: Outcome = "unfinished";
    for (let step = 0; step <= maxSteps; step++) {
      const entering = this.mostViolated();
      if (entering < 0) {
        if (Number.isFinite(this.vertex[column])) outcome = "optimal";
        break;
      }
      if (step === maxSteps) break;
      const side = this.shortfall > 0 ? 1 : -1;
      this.express(entering, side);
      const leaving = this.leavingIndex();
      if (leaving < 0) {
        if (!this.narrow(-1, entering, side)) return "infeasible";
        break;
      }
      this.exchange(leaving, entering, side);
      if (!this.basis.isWorn) continue;
      this.factorise();
      this.price(column, sign);
    }
    if (sign === 0) return outcome;
    this.express(column, sign);
    return this.narrow(this.scaled.radii[column], -1, 0) ? outcome : "infeasible";
  }

  private factorise(): void {
    this.basis.factorise();
    this.work += 10 * (this.basis.entryCount + this.vertex.length);
  }

  /** Puts each member on the side that the objective asks for. One that it does not care about stays. */
  private price(column: number, sign: number): void {
    const { weights, sides, duals } = this;
    const { members } = this.basis;
    this.express(column, sign);
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      const size = Math.abs(weights[index]);
      if (size > PERTURBATION) {
        sides[member] = weights[index] > 0 ? 1 : -1;
        duals[member] = size;
      } else {
        this.random = nextCongruential(this.random);
        duals[member] = PERTURBATION * (1 + (this.random >>> 22) / 1024);
      }
    }
  }

  /** Writes a constraint's normal, times `sign`, in terms of the members. */
  private express(constraint: number, sign: number): void {
    const { weights, support } = this;
    const { starts, indices, values } = this.scaled;
    weights.fill(0);
    for (let entry = starts[constraint]; entry < starts[constraint + 1]; entry++)
      weights[indices[entry]] = sign * values[entry];
    this.basis.solve(weights);
    let count = 0;
    for (let index = 0; index < weights.length; index++)
      if (Math.abs(weights[index]) > NEGLIGIBLE) support[count++] = index;
    this.supportCount = count;
    this.work += 2 * weights.length + 4 * count + (this.basis.entryCount >> 1);
  }

  /** Finds the vertex afresh, so that flips cost nothing and errors do not add up. −1 if it is feasible. */
  private mostViolated(): number {
    const { vertex, sides, basis } = this;
    const { starts, indices, values, lower, upper, cutting, cuttingCount } = this.scaled;
    const { members } = basis;
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      vertex[index] = sides[member] > 0 ? lower[member] : upper[member];
    }
    basis.solveTransposed(vertex);
    let worst = -1;
    let most = FEASIBILITY_TOLERANCE;
    let isBelow = false;
    for (let column = 0; column < vertex.length; column++) {
      const excess = Math.abs(vertex[column]) - 1;
      if (!(excess > most)) continue;
      most = excess;
      worst = column;
      isBelow = vertex[column] < 0;
    }
    for (let k = 0; k < cuttingCount; k++) {
      const constraint = cutting[k];
      let sum = 0;
      for (let entry = starts[constraint], end = starts[constraint + 1]; entry < end; entry++)
        sum += values[entry] * vertex[indices[entry]];
      const below = lower[constraint] - sum;
      const above = sum - upper[constraint];
      if (!(below > most || above > most)) continue;
      isBelow = below > above;
      most = isBelow ? below : above;
      worst = constraint;
    }
    this.shortfall = isBelow ? most : -most;
    const work = this.scaled.entryCount + basis.entryCount + 2 * (vertex.length + cuttingCount);
    this.work += work;
    spend(work);
    return worst;
  }

  /**
   * The long-step ratio test. Members flip to their other sides in the order of their ratios, and the first whose
   * flip would meet the entering constraint leaves. −1 if all the flips together fall short.
   */
  private leavingIndex(): number {
    const { weights, support, supportCount, sides, duals, candidates, ratios, gains } = this;
    const { lower, upper } = this.scaled;
    const { members } = this.basis;
    let largest = 0;
    for (let k = 0; k < supportCount; k++) largest = Math.max(largest, Math.abs(weights[support[k]]));
    let end = 0;
    for (let k = 0; k < supportCount; k++) {
      const index = support[k];
      const member = members[index];
      const rate = weights[index] * sides[member];
      if (!(rate > LEAST_PIVOT_SHARE * largest)) continue;
      ratios[index] = duals[member] / rate;
      gains[index] = rate * (upper[member] - lower[member]);
      candidates[end++] = index;
    }
    // A weighted quickselect.
    let missing = Math.abs(this.shortfall) - FEASIBILITY_TOLERANCE / 2;
    for (let first = 0; first < end; ) {
      const at = (first + end) >> 1;
      const chosen = candidates[at];
      candidates[at] = candidates[--end];
      let middle = first;
      let gained = 0;
      for (let k = first; k < end; k++) {
        const index = candidates[k];
        if (!(ratios[index] < ratios[chosen])) continue;
        gained += gains[index];
        candidates[k] = candidates[middle];
        candidates[middle++] = index;
      }
      if (gained >= missing) end = middle;
      else if (gained + gains[chosen] >= missing) return chosen;
      else {
        missing -= gained + gains[chosen];
        first = middle;
      }
    }
    return -1;
  }

  private exchange(leaving: number, entering: number, side: number): void {
    const { weights, support, supportCount, sides, duals } = this;
    const { members } = this.basis;
    const length = this.ratios[leaving];
    for (let k = 0; k < supportCount; k++) {
      const index = support[k];
      const member = members[index];
      const dual = duals[member] - length * weights[index] * sides[member];
      if (dual < 0) sides[member] = -sides[member];
      duals[member] = Math.abs(dual);
      weights[index] *= side;
    }
    sides[entering] = side;
    duals[entering] = length;
    this.basis.exchange(leaving, entering, weights, support, supportCount);
  }

  /** Hands the program the members' weights times `scale` as multipliers, and `side` for a further constraint. */
  private narrow(scale: number, further: number, side: number): boolean {
    const { weights, support, rows, multipliers, program } = this;
    const { scales } = this.scaled;
    let count = 0;
    for (let k = 0; k <= this.supportCount; k++) {
      const isMember = k < this.supportCount;
      const constraint = isMember ? this.basis.members[support[k]] : further;
      if (constraint < program.columnCount) continue;
      rows[count] = constraint - program.columnCount;
      multipliers[count++] = (isMember ? scale * weights[support[k]] : side) * scales[constraint];
    }
    this.work += 8 * (program.columnCount + 2 * count);
    return program.narrowBy(rows, multipliers, count);
  }
}
