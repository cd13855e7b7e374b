import { createNarrower, type Narrower, sparseJacobian } from "@tightbound/expr-compiler";
import type { Lifting } from "@tightbound/expr-compiler/internal";
import { CornerPlanes, type SlopeBounds } from "./corner-planes.ts";
import type { LinearProgram } from "./linear-program.ts";

/** The columns that are functions of several variables, other than products. */
export class Surfaces {
  readonly rows: readonly (readonly number[])[];
  private readonly heights: Narrower;
  private readonly jacobian: Narrower;
  private readonly planes: CornerPlanes;
  private readonly slopes: SlopeBounds;
  private readonly ranges: Float64Array;

  constructor({ surfaces, heights }: Lifting) {
    const jacobian = sparseJacobian(heights);
    this.heights = createNarrower(heights);
    this.jacobian = createNarrower(jacobian.values);
    this.planes = new CornerPlanes(this.heights, jacobian, surfaces);
    this.rows = this.planes.rows;
    this.slopes = {
      entries: new Float64Array(2 * jacobian.rows.length),
      isValid: new Uint8Array(surfaces.length),
    };
    this.ranges = new Float64Array(2 * surfaces.length);
  }

  /** Writes its rows from `first` on, for the program's box. */
  write(program: LinearProgram, first: number): void {
    const { entries, isValid } = this.slopes;
    this.heights.enclose(program.box, this.ranges, isValid);
    for (let k = 0; k < isValid.length; k++) isValid[k] = isValid[k] === 0 ? 1 : 0;
    if (entries.length > 0) this.jacobian.enclose(program.box, entries);
    this.planes.write(program, first, program.box, this.slopes);
  }
}
