// One order of every row, in plain floating point.

import { Recurrence } from "../operations/series.ts";
import { STEP_WORDS } from "./survey.ts";

/** Σ (weight + slope·j)·c[p + j]·c[q − j], for j from `first` to `last`. */
function convolve(
  c: Float64Array,
  p: number,
  q: number,
  first: number,
  last: number,
  weight: number,
  slope: number,
): number {
  let sum = 0;
  for (let j = first; j <= last; j++) sum += (weight + slope * j) * c[p + j] * c[q - j];
  return sum;
}

function coefficient(
  c: Float64Array,
  recurrence: number,
  u: number,
  p: number,
  q: number,
  k: number,
): number {
  switch (recurrence) {
    case Recurrence.Add:
      return c[p + k] + c[q + k];
    case Recurrence.Sub:
      return c[p + k] - c[q + k];
    case Recurrence.Neg:
      return -c[p + k];
    case Recurrence.Mul:
    case Recurrence.Sqr:
      return convolve(c, p, q + k, 0, k, 1, 0);
    case Recurrence.Div:
      return (c[p + k] - convolve(c, q, u + k, 1, k, 1, 0)) / c[q];
    case Recurrence.Sqrt:
      return (c[p + k] - convolve(c, u, u + k, 1, k - 1, 1, 0)) / (2 * c[u]);
    case Recurrence.Times:
      return convolve(c, p, q + k, 1, k, 0, 1) / k;
    case Recurrence.Over:
      return (c[p + k] - convolve(c, u, q + k, 1, k - 1, 0, 1) / k) / c[q];
    case Recurrence.Power:
      return convolve(c, p, u + k, 1, k, -k, c[q] + 1) / (k * c[p]);
    case Recurrence.Hull:
      return c[p + k] / 2 + c[q + k] / 2;
    case Recurrence.Zero:
      return 0;
    case Recurrence.Copy:
      return c[p + k];
    case Recurrence.Scale:
      return c[p + k] * c[q];
    case Recurrence.Shrink:
      return c[p + k] / c[q];
    default:
      return NaN;
  }
}

/** Diagonal k of the table of a composition, whose row 0 is u. */
function compose(c: Float64Array, u: number, p: number, table: number, k: number, stride: number): void {
  for (let j = k - 1; j >= 0; j--) {
    const sum = convolve(c, p, table + (j + 1) * stride + k - j, 1, k - j, 0, j + 1);
    c[(j === 0 ? u : table + j * stride) + k - j] = sum / (k - j);
  }
}

export function computePointOrder(
  c: Float64Array,
  plan: Int32Array,
  length: number,
  k: number,
  stride: number,
): void {
  for (let at = 0; at < length; at += STEP_WORDS) {
    const u = plan[at + 1];
    if (plan[at] === Recurrence.Compose) compose(c, u, plan[at + 2], plan[at + 3], k, stride);
    else c[u + k] = coefficient(c, plan[at], u, plan[at + 2], plan[at + 3], k);
  }
}
