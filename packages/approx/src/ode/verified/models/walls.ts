// Walls that the states cannot pass, as an amount cannot turn negative and a fraction cannot exceed 1.

import type { Interval } from "@tightbound/interval";
import type { IntervalColumn } from "@tightbound/interval/internal";
import { BoxField } from "../box-field.ts";
import type { VerifiedProblem } from "../problem.ts";
import type { Instant } from "../step.ts";

const PLACES = [0, 1];

interface Wall {
  readonly state: number;
  readonly place: number;
  /** 1 if the states lie above it. */
  readonly side: 1 | -1;
}

export class Walls {
  private readonly field: BoxField;
  private readonly direction: number;

  constructor(problem: VerifiedProblem) {
    this.field = new BoxField(problem);
    this.direction = problem.span.direction;
  }

  /**
   * Cuts the enclosure of a step, on which the field is smooth, at the walls that hold for states from `start`.
   *
   * Let the field point inward, or along, on each such wall of the cut box. The solution of x′ = f(the nearest point of
   * that box) then passes none. So it solves x′ = f(x) too, which has no other solution under the same input.
   */
  cut(enclosure: IntervalColumn, start: IntervalColumn, times: Instant, values: readonly Interval[]): void {
    let walls: Wall[] = [];
    for (let state = 0; state < start.lo.length; state++) {
      for (const place of PLACES) {
        if (enclosure.lo[state] < place && place <= start.lo[state]) walls.push({ state, place, side: 1 });
        if (start.hi[state] <= place && place < enclosure.hi[state]) walls.push({ state, place, side: -1 });
      }
    }
    while (walls.length > 0) {
      const box = { lo: enclosure.lo.slice(), hi: enclosure.hi.slice() };
      for (const { state, place, side } of walls) {
        if (side > 0) box.lo[state] = Math.max(box.lo[state], place);
        else box.hi[state] = Math.min(box.hi[state], place);
      }
      const holding = walls.filter(
        ({ state, place, side }) =>
          this.field.leastRate(box, state, { lo: place, hi: place }, side * this.direction, times, values) >=
          0,
      );
      if (holding.length === walls.length) {
        enclosure.lo.set(box.lo);
        enclosure.hi.set(box.hi);
        return;
      }
      walls = holding;
    }
  }
}
