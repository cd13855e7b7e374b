// Where one column alone varies, roots at evenly spaced values of it give each row a start that is nearly its root.

import type { FlatBox } from "../../../boxes/box.ts";
import type { Guesses, Starts } from "./guesses.ts";
import { type Cells, type Lanes, MAX_LANES } from "./lanes.ts";

const ROWS_PER_KNOT = 8;
const LEAST_KNOTS = 16;
const MOST_KNOTS = MAX_LANES / 2;

/** `hull` has the range of each column, and `lanesOf` gives the region for some rows. */
export function interpolatedStarts(
  guesses: Guesses,
  cells: Cells,
  hull: FlatBox,
  rowCount: number,
  lanesOf: (rows: Int32Array) => Lanes,
): Starts | undefined {
  const varying = [...cells.keys()].filter((axis) => hull[2 * axis] < hull[2 * axis + 1]);
  const count = Math.min(MOST_KNOTS, Math.floor(rowCount / ROWS_PER_KNOT));
  if (varying.length !== 1 || count < LEAST_KNOTS) return undefined;
  const knotsOf = (axis: number): Float64Array => {
    const [least, greatest] = hull.subarray(2 * axis);
    return new Float64Array(count).map((_, k) => least + ((greatest - least) * k) / (count - 1));
  };
  const knots = new Map([...cells.keys()].map((axis) => [axis, { lo: knotsOf(axis), hi: knotsOf(axis) }]));
  guesses.find(knots, lanesOf(new Int32Array(count).map((_, k) => k)));
  const roots = guesses.points.map((plane) => plane.slice(0, count));
  const [least, greatest] = hull.subarray(2 * varying[0]);
  const column = cells.get(varying[0])?.lo as Float64Array;
  return (lanes, points) => {
    for (const [j, plane] of points.entries())
      interpolate(roots[j], least, (count - 1) / (greatest - least), column, lanes, plane);
  };
}

/** By the cubic through the four nearest knots, in Newton's form. */
function interpolate(
  roots: Float64Array,
  origin: number,
  scale: number,
  column: Float64Array,
  { rows, count }: Lanes,
  out: Float64Array,
): void {
  for (let lane = 0; lane < count; lane++) {
    const place = (column[rows[lane]] - origin) * scale;
    const k = Math.min(Math.max((place | 0) - 1, 0), roots.length - 4);
    const t = place - k;
    const first = roots[k + 1] - roots[k];
    const second = roots[k + 2] - roots[k + 1] - first;
    const third = roots[k + 3] - roots[k] - 3 * (roots[k + 2] - roots[k + 1]);
    out[lane] = roots[k] + t * (first + 0.5 * (t - 1) * (second + (1 / 3) * (t - 2) * third));
  }
}
