// Taylor series at zero, for |r| ≤ ρ = 1.01·2⁻⁸. The tables bring every argument into that range.

import { orderedSumError, productError } from "../../float/error-free.ts";
import { UNIT_ROUNDOFF as U } from "../../float/rounding-bounds.ts";
import { around, type Ball } from "./ball.ts";

/**
 * f(r) = r + c·r² + r³·Q(r), for c = 0 or ±½, where |Q| ≤ 0.34, |Q′| ≤ 0.26 and |f′| ≤ 1.01 on [−ρ, ρ].
 * `q` must be within u of Q(h), where h and t are the head and tail of r. Horner's rule gives that with room
 * to spare: under 0.6u from rounding the coefficients and steps, and under 0.1u from each truncation below.
 *
 * h + c·h² is formed exactly. In units of u|h|³, the cubic term errs by 1 from q, 1.02 from its three
 * products, 1.03 from ignoring t and 0.34 from the sum that takes it in: under 4. In units of |c|u²h²,
 * `quadratic` errs by 5, that sum by 3, and c·t² is 1: under 10. `low` and `tail` are rounded once each.
 */
function sumSeries(out: Ball, r: Ball, c: number, q: number): Ball {
  const { head: h, tail: t } = r;
  const square = h * h;
  const cube = square * h;
  const head = h + c * square;
  const low = orderedSumError(h, c * square, head) + t;
  const quadratic = c * (productError(h, h, square) + 2 * h * t);
  const tail = low + (quadratic + cube * q);
  const rounding = 4 * Math.abs(cube) + 10 * U * Math.abs(c) * square + Math.abs(low) + Math.abs(tail);
  return around(out, head, tail, 1.01 * r.radius + U * rounding);
}

/** eʳ − 1. The terms left out of Q are under ρ⁶/9!·1.01 < 0.001u. */
export function expm1Series(out: Ball, r: Ball): Ball {
  const h = r.head;
  const q = 1 / 6 + h * (1 / 24 + h * (1 / 120 + h * (1 / 720 + h * (1 / 5040 + h * (1 / 40320)))));
  return sumSeries(out, r, 0.5, q);
}

/** ln(1 + r). The terms left out of Q are under ρ⁷/10·1.01 < 0.02u. */
export function logp1Series(out: Ball, r: Ball): Ball {
  const h = r.head;
  const q = 1 / 3 - h * (1 / 4 - h * (1 / 5 - h * (1 / 6 - h * (1 / 7 - h * (1 / 8 - h * (1 / 9))))));
  return sumSeries(out, r, -0.5, q);
}

/** sin r. The terms left out of Q are under ρ⁶/9! < 0.001u. */
export function sinSeries(out: Ball, r: Ball): Ball {
  const s = r.head * r.head;
  return sumSeries(out, r, 0, -1 / 6 + s * (1 / 120 - s * (1 / 5040)));
}

/** atan r. The terms left out of Q are under ρ⁸/11 < 0.001u. */
export function atanSeries(out: Ball, r: Ball): Ball {
  const s = r.head * r.head;
  return sumSeries(out, r, 0, -1 / 3 + s * (1 / 5 - s * (1 / 7 - s * (1 / 9))));
}

/**
 * cos r − 1, with h and t as above. −h²/2 is formed exactly. The quartic term is under h⁴/24 and errs
 * by 6.1u of that from rounding, 4u from ignoring t and 0.001u from truncation: under 0.5u·h⁴.
 * `quadratic` and the t²/2 left out of it err by 3u²h². The slope is at most |r|.
 */
export function cosm1Series(out: Ball, r: Ball): Ball {
  const { head: h, tail: t } = r;
  const s = h * h;
  const quadratic = 0.5 * productError(h, h, s) + h * t;
  const tail = s * s * (1 / 24 - s * (1 / 720 - s * (1 / 40320))) - quadratic;
  const rounding = 0.5 * s * s + 3 * U * s + Math.abs(tail);
  return around(out, -0.5 * s, tail, (Math.abs(h) + r.radius) * r.radius + U * rounding);
}
