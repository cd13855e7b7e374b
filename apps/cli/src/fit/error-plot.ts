// A function above the error of its approximation, as SVG.

import type { PiecewisePolynomial } from "@tightbound/approx";
import type { Formula } from "@tightbound/expr-compiler";
import { Figure, toSvg } from "@tightbound/paving/figure";
import { axisOf } from "./plot.ts";

const STEPS = 3000;
const MIN_STEPS_PER_PIECE = 8;

export function errorPlot(
  f: Formula,
  model: PiecewisePolynomial,
  bound: number,
  description: string,
): string {
  const { breaks, pieces, variable } = model;
  // Each piece gets its share, however short it is, with the points crowded towards its ends as the peaks are.
  const steps = Math.max(Math.ceil(STEPS / pieces), MIN_STEPS_PER_PIECE);
  const xs = new Float64Array(pieces * (steps + 1)).map((_, at) => {
    const piece = Math.floor(at / (steps + 1));
    const share = Math.sin(((at % (steps + 1)) * Math.PI) / (2 * steps)) ** 2;
    return breaks[piece] * (1 - share) + breaks[piece + 1] * share;
  });
  const values = f.evaluateMany([xs]);
  const errors = model.evaluateMany(xs).map((value, at) => values[at] - value);
  const ends = [breaks[0], breaks[pieces]];
  const x = axisOf(variable, model.times?.[variable]);
  const top = new Figure({ x, y: { label: "function" } }).line(xs, values);
  if (pieces > 1) top.points(breaks, model.evaluateMany(breaks), { label: "breaks", size: 5 });
  const bottom = new Figure({ x, y: { label: "function − polynomial" } })
    .line(xs, errors, { label: "error", lineWidth: 1 })
    .line([...ends, NaN, ...ends], [bound, bound, NaN, -bound, -bound], {
      label: "proved bound",
      dash: "dashed",
      lineWidth: 1,
    });
  return toSvg([top, bottom], {
    columns: 1,
    width: 900,
    height: 760,
    title: description[0].toUpperCase() + description.slice(1),
  });
}
