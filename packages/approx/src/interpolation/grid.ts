// Bilinear interpolation of values given at every crossing of a grid.

import { groupMeans, rank, requireAgreement, unlessOverflowed } from "../data/points.ts";
import { type EnclosedColumn, type Place, rangeOf } from "../data/samples.ts";
import { DataError } from "../errors.ts";
import { BilinearGrid } from "../model/bilinear.ts";

export interface GridSamples {
  readonly x: EnclosedColumn;
  readonly y: EnclosedColumn;
  readonly z: EnclosedColumn;
  readonly place: Place;
}

/** Takes no memory for the whole grid, which for scattered points has the square of their number. */
function requireComplete(crossings: Float64Array, xs: Float64Array, ys: Float64Array): void {
  const present = rank(crossings).distinct;
  const size = xs.length * ys.length;
  if (present.length === size) return;
  const gap = present.findIndex((crossing, at) => crossing !== at);
  const missing = gap < 0 ? present.length : gap;
  throw new DataError(
    "INCOMPLETE_GRID",
    `the ${xs.length} × ${ys.length} grid lacks ${size - present.length} of its values, first the one at ` +
      `x = ${xs[Math.floor(missing / ys.length)]}, y = ${ys[missing % ys.length]}`,
  );
}

export function bilinearGrid({ x, y, z, place }: GridSamples, repeated: "refuse" | "mean"): BilinearGrid {
  const [{ distinct: xs, ranks: columns }, { distinct: ys, ranks: rows }] = [rank(x.value), rank(y.value)];
  if (xs.length < 2 || ys.length < 2) {
    const found = `${xs.length} × ${ys.length}`;
    throw new DataError(
      "TOO_FEW_POINTS",
      `a grid needs at least 2 different x and 2 different y, got ${found}`,
    );
  }
  const crossings = Float64Array.from(columns, (column, at) => column * ys.length + rows[at]);
  requireComplete(crossings, xs, ys);
  if (repeated === "refuse")
    requireAgreement(z.value, crossings, place, (at) => `x = ${x.value[at]}, y = ${y.value[at]}`);
  const { means } = groupMeans(z.value, crossings, xs.length * ys.length);
  const coefficients = new Float64Array(4 * (xs.length - 1) * (ys.length - 1));
  for (let i = 0, out = 0; i < xs.length - 1; i++) {
    for (let j = 0; j < ys.length - 1; j++, out += 4) {
      const [left, right] = [i * ys.length + j, (i + 1) * ys.length + j];
      const [width, height] = [xs[i + 1] - xs[i], ys[j + 1] - ys[j]];
      const [leftSlope, rightSlope] = [left, right].map((at) => (means[at + 1] - means[at]) / height);
      coefficients.set(
        [means[left], leftSlope, (means[right] - means[left]) / width, (rightSlope - leftSlope) / width],
        out,
      );
    }
  }
  const domain = { x: rangeOf(x), y: rangeOf(y) };
  return unlessOverflowed(() => new BilinearGrid({ xBreaks: xs, yBreaks: ys, coefficients, domain }));
}
