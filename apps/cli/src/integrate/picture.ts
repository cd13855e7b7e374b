// The area under an integrand, or for two variables its values on the region, as SVG. It is drawn from samples.

import type { Integral } from "@tightbound/approx/integral";
import { limitsOf } from "@tightbound/approx/internal";
import { compile, type Formula } from "@tightbound/expr-compiler";
import { formatInterval, isCommonInterval } from "@tightbound/interval";
import { Figure, toSvg } from "@tightbound/paving/figure";
import type { IntegralProblem } from "./problem.ts";

const SAMPLES = 2000;
const CELLS = 90;
const MAX_TITLE_LENGTH = 50;
const COLORS = { line: "#222222", above: "#0072b2", below: "#d55e00" };
/** An infinite range is cut off where this share of the area lies beyond. */
const TAIL_SHARE = 0.01;
/** Beside a pole, the axis ends at this multiple of the height that all but a few samples stay below. */
const POLE_HEADROOM = 3;

type Values = Readonly<Record<string, string | number | Float64Array>>;

/** The limits in ascending order, for the given values of the other names. */
function limitsAt(range: readonly [string, string], values: Values): number[] {
  const limits = limitsOf(range).map((limit) => {
    if (typeof limit === "number") return limit;
    const formula = compile(limit, { variables: Object.keys(values) });
    return formula.evaluateMany(values)[0];
  });
  return limits.sort((a, b) => a - b);
}

function evenly(from: number, to: number, count: number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, k) => from * (1 - k / count) + to * (k / count));
}

/** The part of a range that holds most of the area under |f|. Infinite ends are sampled on a logarithmic scale. */
function finitePart([lo, hi]: number[], f: (xs: Float64Array) => Float64Array): number[] {
  if (Number.isFinite(hi - lo)) return [lo, hi];
  const origin = [lo, hi, 0].find(Number.isFinite) as number;
  const farthest = Math.asinh(1e4);
  const xs = evenly(lo === -Infinity ? -farthest : 0, hi === Infinity ? farthest : 0, SAMPLES).map(
    (s) => origin + Math.sinh(s),
  );
  // The tail of a slowly decaying function holds much area and shows nothing, so squares are summed.
  let total = 0;
  const sums = f(xs).map(
    (y, k) => (total += k > 0 && Number.isFinite(y * y) ? y * y * (xs[k] - xs[k - 1]) : 0),
  );
  const [first, last] = [TAIL_SHARE, 1 - TAIL_SHARE].map(
    (share) => xs[sums.findIndex((sum) => sum >= share * total)],
  );
  const margin = Math.max(last - first, 1e-3 * Math.abs(last)) || 1;
  return [lo > -Infinity ? lo : first - margin, hi < Infinity ? hi : last + margin];
}

/** The range of heights to show, which holds 0. */
function heights(ys: Float64Array): [number, number] {
  const sorted = ys.filter(Number.isFinite).sort();
  const hasPole = sorted.length < ys.length;
  const [least = 0, most = 0] = [sorted[0], sorted.at(-1)];
  const usual = POLE_HEADROOM * (sorted.map(Math.abs).sort()[Math.floor(0.97 * sorted.length)] || Infinity);
  const [lo, hi] = [
    Math.min(0, hasPole ? Math.max(least, -usual) : least),
    Math.max(0, hasPole ? Math.min(most, usual) : most),
  ];
  const margin = 0.05 * hi - 0.05 * lo || 1;
  return [lo - margin, hi + margin];
}

function area(formula: Formula, name: string, range: number[], parameters: Values, title: string): Figure {
  const f = (xs: Float64Array): Float64Array =>
    formula.evaluateMany({ ...parameters, [name]: xs }, { rows: xs.length });
  const [from, to] = finitePart(range, f);
  const xs = evenly(from, to, SAMPLES);
  const ys = f(xs);
  const [lo, hi] = heights(ys);
  const shown = ys.map((y) => Math.min(Math.max(y, 2 * lo - hi), 2 * hi - lo));
  const zeros = shown.map((y) => 0 * y);
  const figure = new Figure({ title, aspect: "free", x: { label: name }, y: { range: [lo, hi] } });
  for (const [color, side] of [
    [COLORS.above, Math.max],
    [COLORS.below, Math.min],
  ] as const)
    figure.band(
      xs,
      zeros,
      shown.map((y) => side(y, 0)),
      { color, fill: color, opacity: 0.35, lineWidth: 0 },
    );
  return figure.line(xs, shown, { color: COLORS.line, lineWidth: 1.2 });
}

function region(
  { formula, ranges, parameters }: IntegralProblem,
  [outer, inner]: readonly string[],
  title: string,
): Figure {
  const innerAt = (x: number): number[] => limitsAt(ranges[inner], { ...parameters, [outer]: x });
  const f = (x: number | Float64Array, y: number | Float64Array, rows: number): Float64Array =>
    formula.evaluateMany({ ...parameters, [outer]: x, [inner]: y }, { rows });
  const nearZero = ([lo, hi]: number[]): number => Math.min(Math.max(0, lo), hi);
  const outerRange = limitsAt(ranges[outer], parameters);
  const x0 = nearZero(outerRange);
  const [from, to] = finitePart(outerRange, (xs) => f(xs, nearZero(innerAt(x0)), xs.length));
  const [least, most] = finitePart(innerAt(x0), (ys) => f(x0, ys, ys.length));
  const edges = evenly(from, to, CELLS);
  const boxes: [number, number][][] = [];
  const values: number[] = [];
  for (let k = 0; k < CELLS; k++) {
    const x = edges[k] / 2 + edges[k + 1] / 2;
    const [lo, hi] = innerAt(x);
    const cuts = evenly(
      lo === -Infinity ? Math.min(least, hi) : lo,
      hi === Infinity ? Math.max(most, lo) : hi,
      CELLS,
    );
    for (const [j, value] of f(
      x,
      cuts.slice(1).map((y, i) => y / 2 + cuts[i] / 2),
      CELLS,
    ).entries()) {
      if (!Number.isFinite(value + cuts[j])) continue;
      boxes.push([
        [edges[k], edges[k + 1]],
        [cuts[j], cuts[j + 1]],
      ]);
      values.push(value);
    }
  }
  return new Figure({ title, x: { label: outer }, y: { label: inner } }).boxes(boxes, {
    values,
    lineWidth: 0,
    opacity: 1,
  });
}

export function picture(problem: IntegralProblem, { enclosure, variables }: Integral): string {
  const { formula, ranges, parameters } = problem;
  const text = [...formula.source.slice(0, 10 * MAX_TITLE_LENGTH).replaceAll(/\s+/g, " ")];
  const integrand =
    text.length > MAX_TITLE_LENGTH ? `${text.slice(0, MAX_TITLE_LENGTH).join("")}…` : text.join("");
  const claim = isCommonInterval(enclosure)
    ? `is in ${formatInterval(enclosure, { digits: 8 })}`
    : "has no finite bound";
  const title = `The integral of ${integrand} ${claim}`;
  const [name] = variables;
  if (variables.length > 1) return toSvg(region(problem, variables, title));
  return toSvg(area(formula, name, limitsAt(ranges[name], parameters), parameters, title), {
    width: 900,
    height: 520,
  });
}
