// McCormick's planes around z = x·y. For a corner (a, b) of the box, z − b·x − a·y + a·b is (x − a)(y − b), which has
// one sign all over the box and is no larger than its area.

import { widenChainUp, widenDown, widenUp } from "@tightbound/interval/internal";
import type { LinearProgram } from "./linear-program.ts";

export const ROWS_PER_PRODUCT = 4;

/** Writes the rows of one product from `first` on, whose columns are z, x and y. */
export function writeProduct(program: LinearProgram, first: number): void {
  const { starts, columns, values, box } = program;
  const x = 2 * columns[starts[first] + 1];
  const y = 2 * columns[starts[first] + 2];
  const area = widenChainUp((box[x + 1] - box[x]) * (box[y + 1] - box[y]));
  for (let corner = 0; corner < ROWS_PER_PRODUCT; corner++) {
    const row = first + corner;
    const a = box[x + (corner & 1)];
    const b = box[y + (corner >> 1)];
    values[starts[row]] = 1;
    values[starts[row] + 1] = -b;
    values[starts[row] + 2] = -a;
    // An infinite corner makes both of these infinite or NaN, and so leaves the row without bounds.
    const lo = widenDown(-a * b);
    const hi = widenUp(-a * b);
    if (corner === 0 || corner === 3) program.setSides(row, lo, widenUp(hi + area));
    else program.setSides(row, widenDown(lo - area), hi);
  }
}
