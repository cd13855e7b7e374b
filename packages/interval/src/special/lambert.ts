// The two real branches of Lambert's W, the solution of w·eʷ = x. They meet at x = −1/e, where w = −1.
//
// A guess w is proved and corrected by one step of Newton's method. Let y = x·e⁻ʷ, s = 1 + y and δ = (y − w)/s. Then
// w + t is a solution where s·(t − δ) = y·(e⁻ᵗ − 1 + t). If |δ|·(1 + |y/s|) ≤ ⅛, the difference of these two sides
// changes sign within 2δ²·|y/s| of δ, and the solution lies on the same side of −1 as y.

import { around, ball, exact, multiply } from "../elementary/kernels/ball.ts";
import { expKernel } from "../elementary/kernels/exponential.ts";
import { powerOfTwo } from "../float/bits.ts";
import { type Ball, type Balls, type Exact, type Quick, UNSETTLED } from "./balls/ball.ts";
import { DEGREE, type Expansion, tabled } from "./balls/table.ts";
import { evaluate } from "./evaluate.ts";
import { overOrders } from "./pieces.ts";
import { atEnds, compare, cut, exactly, NOTHING, type Precision, type Span } from "./spans.ts";
import { provedSign } from "./turns.ts";

/** The double next below −1/e. */
const BELOW_BRANCH_POINT = -0.36787944117144233;

const MOST_STEPS = 20;

const factor = /* @__PURE__ */ ball();

/** W in floating point, given log |x| too, by two steps of Fritsch, Shafer and Crowley. `side` is the sign of w + 1. */
function guessOf(x: number, logarithm: number, side: number): number {
  let w: number;
  if (x < -0.25) {
    const p = side * Math.sqrt(2 * (Math.E * x + 1));
    w = -1 + p * (1 - p * (1 / 3 - (11 / 72) * p));
  } else if (side > 0 && x < 3) w = (x * (6 + 8 * x)) / (6 + x * (14 + 5 * x));
  else {
    const second = Math.log(Math.abs(logarithm));
    w = logarithm - second + second / logarithm;
  }
  for (let step = 0; step < 2; step++) {
    const z = logarithm - Math.log(Math.abs(w)) - w;
    const q = (1 + w) * (1 + w + (2 / 3) * z) * 2;
    w += (w * z * (q - z)) / ((1 + w) * (q - 2 * z));
  }
  return w;
}

/**
 * The step in doubles, where |y/s| ≤ 101. The head of y less w is exact, as they are close, and s is off by under
 * 2·10⁻¹⁴ of itself, so the rounding of δ is under 10⁻¹³ of it.
 */
function quickOn(side: number): Quick {
  return (out, x) => {
    const w = guessOf(x, Math.log(Math.abs(x)), side);
    if (!(side * (1 + w) > 0.011 && Math.abs(w) < 110)) return false;
    const unit = powerOfTwo(expKernel(out, -w));
    const { head, tail, radius } = multiply(out, out, exact(factor, x * unit));
    const delta = (head - w + tail) / (1 + head);
    const size = Math.abs(delta);
    around(out, w, delta, (1.01 * radius) / Math.abs(1 + head) + size * (1e-13 + 256 * size));
    return size < 1e-11 * Math.abs(w);
  };
}

/**
 * The Taylor series of branch 0 at c ≥ ¼, from x·p′ = W for p = W + W²/2. W′ is a Stieltjes function (Kalugin,
 * Jeffrey, Corless and Borwein 2012), so within ½ of c it is at most W′(−¼) < 3 in size.
 */
function expand(m: Balls, c: Ball): Expansion {
  const w = [solve(m, c, 1)];
  for (let k = 0, p = m.of(0); k < DEGREE; k++) {
    p = w[k].sub(p.mul(k)).div(c.mul(k + 1));
    let rest = p;
    for (let i = 1; i <= k; i++) rest = rest.sub(w[i].mul(w[k + 1 - i]).scale(-1));
    w.push(rest.div(w[0].add(1)));
  }
  return { coefficients: w, variation: m.of(1.5) };
}

const table = /* @__PURE__ */ tabled(expand, 0.25);
const stepUpper = /* @__PURE__ */ quickOn(1);
const quickUpper: Quick = (out, x) => (x > 0 && table(out, x)) || stepUpper(out, x);
const quickLower = /* @__PURE__ */ quickOn(-1);

/** e·x + 1, which is positive inside the domain. */
const clearance = (m: Balls, x: Ball): Ball => m.of(1).exp().mul(x).add(1);

function startOf(m: Balls, x: Ball, side: number): Ball {
  const size = x.guess();
  if (side > 0 && Math.abs(size) < 1e-10) return x;
  if (size < -0.367879) return clearance(m, x).scale(1).sqrt().mul(side).sub(1);
  return m.of(guessOf(size, (x.isPositive() ? x : x.neg()).log().guess(), side));
}

function solve(m: Balls, x: Ball, side: number): Ball {
  for (let step = 0, w = startOf(m, x, side).mid(); step < MOST_STEPS; step++) {
    const y = x.mul(w.neg().exp());
    const slope = y.add(1);
    const delta = y.sub(w).div(slope);
    const ratio = y.div(slope).magnitude();
    const error = delta.mul(delta).mul(ratio).scale(1);
    const next = w.add(delta);
    w = next.mid();
    const isProved = slope.mul(side).isPositive() && delta.magnitude().mul(ratio.add(1)).above() <= 0.125;
    if (isProved && error.size() <= Math.max(w.size() - m.bits, next.sub(w).size())) return next.widen(error);
  }
  throw UNSETTLED;
}

function isOutside(precision: Precision, x: Exact): boolean {
  if (typeof x === "number") return x <= BELOW_BRANCH_POINT;
  return compare(x, -0.367) < 0 && provedSign(precision, clearance, x) < 0;
}

/** Branch 0 rises from −1 to ∞, and branch −1 falls from −1 to −∞ at 0. */
function branchRange(precision: Precision, x: Span, side: number): Span {
  const domain = side > 0 ? x : cut(x, -Infinity, 0);
  if (isOutside(precision, domain.hi)) return NOTHING;
  const quick = side > 0 ? quickUpper : quickLower;
  const range = atEnds(domain, (end) => {
    if (isOutside(precision, end)) return exactly(-1);
    if (end === Infinity) return exactly(end);
    if (compare(end, 0) === 0) return exactly(side > 0 ? 0 : -Infinity);
    return evaluate(precision, (m, at) => at.via(quick) ?? solve(m, at, side), end);
  });
  return side > 0 ? cut(range, -1, Infinity) : cut(range, -Infinity, -1);
}

export function lambertwRange(precision: Precision, x: Span, branch: Span): Span {
  return overOrders(cut(branch, -1, 0), (k) => branchRange(precision, x, 2 * k + 1));
}
