// The polynomial of lowest degree that fits samples of the function on a span. Nothing here is proved.

import { enclosePrecise } from "@tightbound/expr-compiler";
import * as precise from "@tightbound/interval/precise";
import { chebyshevToPowers, horner } from "../model/powers.ts";
import { type ChebyshevFit, remez } from "./remez.ts";
import { type Target, valueBeside } from "./smoothness.ts";
import { binaryCentre, type Span } from "./spans.ts";

const SAMPLES_PER_COEFFICIENT = 12;
const MIN_SAMPLES = 100;
/** Powers of the radius stay within 10^±this, so that coefficients neither overflow nor underflow. */
const MAX_DECADES = 280;

export interface Samples {
  readonly xs: Float64Array;
  readonly values: Float64Array;
  /** The largest distance from a value to an end of its enclosure. */
  readonly doubt: number;
}

/** Powers of x − origin. */
export interface Candidate {
  readonly span: Span;
  readonly origin: number;
  readonly coefficients: Float64Array;
  /** The largest on the samples. */
  readonly error: number;
}

/** Values at Chebyshev's points and at `extra`, in higher precision where doubles leave more doubt than `accuracy`. */
export function sample(
  target: Target,
  span: Span,
  maxDegree: number,
  accuracy: number,
  extra: readonly number[],
): Samples {
  const { f, inner } = target;
  const [lo, hi] = [Math.max(span[0], inner[0]), Math.min(span[1], inner[1])];
  const count = Math.max(SAMPLES_PER_COEFFICIENT * (maxDegree + 1), MIN_SAMPLES);
  const nodes = Array.from({ length: count - 1 }, (_, k) => {
    const share = Math.sin((Math.PI * (k + 1)) / (2 * count)) ** 2;
    return lo * (1 - share) + hi * share;
  });
  const xs = Float64Array.from(
    new Set([lo, hi, ...nodes, ...extra].filter((x) => lo <= x && x <= hi)),
  ).sort();
  const bounds = f.encloseMany([xs]);
  let doubt = 0;
  const values = xs.map((x, at) => {
    let side = { lo: bounds.lo[at], hi: bounds.hi[at] };
    let value = side.lo / 2 + side.hi / 2;
    if (!(side.hi - side.lo <= accuracy)) {
      const { enclosure } = enclosePrecise(f, [x], { precision: 192 });
      if (precise.isEmpty(enclosure)) return valueBeside(target, x);
      side = precise.toInterval(enclosure);
      value = precise.isCommonInterval(enclosure)
        ? precise.toNumber(precise.mid(enclosure, 64), "nearest")
        : NaN;
    }
    doubt = Math.max(doubt, (side.hi - side.lo) / 2);
    return value;
  });
  return { xs, values, doubt };
}

/** The decimal with the fewest digits within `slack`. */
function shortened(value: number, slack: number): number {
  if (Math.abs(value) <= slack) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= slack) return rounded;
  }
  return value;
}

/** The error is measured on the printed powers, so a degree at which they cancel too much is turned down. */
export function lowestDegree(
  span: Span,
  { xs, values }: Samples,
  maxDegree: number,
  limit: number,
): Candidate | undefined {
  if (xs.length < 2 || !values.every(Number.isFinite)) return undefined;
  const origin = binaryCentre(span);
  const printed = precise.sub(precise.parseInterval(String(origin), 128), origin, 64);
  const shift = precise.toInterval(printed).lo;
  const offsets = xs.map((x) => x - origin - shift);
  const radius = Math.max(-offsets[0], offsets[xs.length - 1]);
  const ts = offsets.map((offset) => offset / radius);
  let high = Math.min(
    maxDegree,
    xs.length - 2,
    Math.max(Math.floor(MAX_DECADES / Math.abs(Math.log10(radius))), 1),
  );
  let fit: ChebyshevFit | undefined;
  // Low degrees come first: they are cheap, and rounding can defeat a needlessly high one.
  let low = 0;
  for (let degree = Math.min(3, high); fit === undefined; degree = Math.min(2 * degree + 1, high)) {
    fit = remez(ts, values, degree, limit);
    if (fit) high = degree;
    else if (degree === high) return undefined;
    else low = degree + 1;
  }
  while (low < high) {
    const degree = (low + high) >> 1;
    const lower = remez(ts, values, degree, limit);
    if (lower) [fit, high] = [lower, degree];
    else low = degree + 1;
  }
  const slack = limit / (1000 * (high + 1));
  const coefficients = chebyshevToPowers(fit.series, radius).map((value, k) =>
    shortened(value, slack / radius ** k),
  );
  const error = values.reduce(
    (most, value, at) => Math.max(most, Math.abs(value - horner(coefficients, offsets[at]))),
    0,
  );
  return error <= limit ? { span, origin, coefficients, error } : undefined;
}
