// Sines and arc tangents, from a table at the multiples of 1/128 and a series for the rest of the way.

import { add, around, type Ball, ball, divide, exact, lookUp, multiply, scale, subtract } from "./ball.ts";
import { HALF_PI, ONE } from "./constants.ts";
import { nearestInteger } from "./nearest-integer.ts";
import { atanSeries, cosm1Series, sinSeries } from "./series.ts";
import { makeAtanTable, makeCircularTables } from "./tables.ts";

const offset = /* @__PURE__ */ ball();
const entry = /* @__PURE__ */ ball();
const term = /* @__PURE__ */ ball();
let tables: readonly number[][] | undefined;
let atanTable: readonly number[] | undefined;

/**
 * sin(k·π/2 + r) for |r| < 0.9, adding under 2⁻⁶⁶ to the relative radius.
 *
 * Up to sign this is f(|r|) with f = sin or cos, and f(a + d) = f(a) + f(a)·(cos d − 1) + f′(a)·sin d.
 * The head of |r| less its nearest node a is exact (Sterbenz), so d inherits only the radius of r.
 */
export function sinKernel(out: Ball, r: Ball, k: number): Ball {
  const isCosine = k & 1;
  tables ??= makeCircularTables();
  const side = 1 - 2 * +(r.head < 0);
  const j = nearestInteger(side * r.head * 128) | 0;
  around(offset, side * r.head - j / 128, side * r.tail, r.radius);
  multiply(term, lookUp(entry, tables[1 - isCosine], j), sinSeries(term, offset));
  multiply(out, lookUp(entry, tables[isCosine], j), cosm1Series(out, offset));
  add(out, entry, add(out, out, term, 1 - 2 * isCosine));
  return scale(out, out, (1 - (k & 2)) * (isCosine ? 1 : side));
}

/**
 * The angle of the point (x, y) for y > 0, adding under 2⁻⁶⁶ to the relative radius.
 *
 * With t ≤ 1 the smaller of y and |x| over the larger, and a its nearest node,
 * atan t = atan a + atan((t − a)/(1 + t·a)), and that quotient is at most 1/256.
 */
export function angleKernel(out: Ball, y: Ball, x: Ball): Ball {
  const isLeft = x.head < 0;
  const isSteep = y.head > Math.abs(x.head);
  scale(term, x, isLeft ? -1 : 1);
  const t = isSteep ? divide(out, term, y) : divide(out, y, term);
  const j = nearestInteger(t.head * 128) | 0;
  exact(entry, j / 128);
  divide(offset, subtract(offset, t, entry), add(term, ONE, multiply(term, t, entry)));
  atanTable ??= makeAtanTable();
  add(out, lookUp(entry, atanTable, j), atanSeries(out, offset));
  if (isSteep) return add(out, HALF_PI, out, isLeft ? 1 : -1);
  return isLeft ? subtract(out, scale(term, HALF_PI, 2), out) : out;
}
