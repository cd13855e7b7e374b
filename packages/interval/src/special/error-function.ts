// The error function, the normal distribution and their inverses.

import { scale, subtract } from "../elementary/kernels/ball.ts";
import { ONE } from "../elementary/kernels/constants.ts";
import { type Ball, type Balls, type Formula, type Quick, UNSETTLED } from "./balls/ball.ts";
import { constantOf } from "./balls/long.ts";
import { fromMoments, hypergeometric } from "./balls/series.ts";
import { DEGREE, type Expansion, taylorTable } from "./balls/table.ts";
import { evaluate } from "./evaluate.ts";
import { atEnds, compare, cut, exactly, hull, type Precision, type Span } from "./spans.ts";

const ROOT_PI = /* @__PURE__ */ constantOf((m) => m.pi().sqrt());
const ROOT_TWO = /* @__PURE__ */ constantOf((m) => m.of(2).sqrt());

/** erf′(x) = 2e^(−x²)/√π. */
function slopeOfErf(m: Balls, x: Ball): Ball {
  return x.mul(x).neg().exp().div(m.constant(ROOT_PI)).scale(1);
}

/**
 * erf x, or with `isComplement` erfc x.
 *
 * Near 0, erf x = x·erf′(x)·Σ x²ᵏ/(3/2)ₖ, and the complement loses a tenth of the bits at most. Further out,
 * erfc |x| = Γ(½, x²)/√π, by the continued fraction that incomplete.ts derives.
 */
function errorFunction(m: Balls, x: Ball, isComplement: boolean): Ball {
  const square = x.mul(x);
  const factor = x.mul(slopeOfErf(m, x));
  if (square.guess() < m.bits / 16) {
    const value = factor.mul(hypergeometric(m, [], [1.5], square));
    return isComplement ? value.neg().add(1) : value;
  }
  // This is erfc x for a positive x, and erfc x − 2 for a negative one.
  const tail = factor.mul(fromMoments(m, square.add(0.5), 2, m.of(-0.5), -1)).scale(-1);
  if (!x.isPositive() && !x.neg().isPositive()) throw UNSETTLED;
  const sign = x.isPositive() ? 1 : -1;
  return isComplement ? tail.add(1 - sign) : tail.neg().add(sign);
}

/**
 * The expansion of erfc(s·x) for 0 < s ≤ 1. Its derivative g satisfies g′ = −2s²x·g. Within ½ of the centre c,
 * Re x² ≥ c² − |c| − ¼, so the function changes by at most ½·|g(c)|·e^(|c| + ¼) < |g(c)|·e^|c|.
 */
function expandErfc(m: Balls, centre: Ball, s: Ball): Expansion {
  const x = centre.mul(s);
  const rate = s.mul(s).mul(-2);
  const coefficients = [errorFunction(m, x, true), slopeOfErf(m, x).mul(s).neg()];
  for (let k = 2; k <= DEGREE; k++) {
    const sum = coefficients[k - 1].mul(centre).mul(k - 1);
    coefficients.push(
      sum
        .add(coefficients[k - 2].mul(k - 2))
        .mul(rate)
        .div(k * (k - 1)),
    );
  }
  return { coefficients, variation: coefficients[1].magnitude().mul(centre.magnitude().exp()) };
}

const erfcTable = /* @__PURE__ */ taylorTable((m, centre) => expandErfc(m, centre, m.of(1)));
const normalTable = /* @__PURE__ */ taylorTable((m, centre) => expandErfc(m, centre, m.of(0.5).sqrt()));

const quickErfc: Quick = (out, x) => Math.abs(x) < 6 && !!erfcTable(out, x);
const quickErf: Quick = (out, x) => Math.abs(x) > 1e-12 && quickErfc(out, x) && !!subtract(out, ONE, out);
const quickNormcdf: Quick = (out, x) => Math.abs(x) < 8 && !!scale(out, normalTable(out, -x), 0.5);

const erfOf = (m: Balls, x: Ball): Ball => x.via(quickErf) ?? errorFunction(m, x, false);
const erfcOf = (m: Balls, x: Ball): Ball => x.via(quickErfc) ?? errorFunction(m, x, true);

const normcdfOf: Formula = (m, x) =>
  x.via(quickNormcdf) ?? errorFunction(m, x.div(m.constant(ROOT_TWO)).neg(), true).scale(-1);

const normpdfOf: Formula = (m, x) =>
  x
    .mul(x)
    .scale(-1)
    .neg()
    .exp()
    .div(m.constant(ROOT_PI).mul(m.constant(ROOT_TWO)));

/**
 * The y with erf y = target for |target| up to about ½, or with erfc y = target for a target in (0, ½].
 *
 * Newton's method converges from anywhere on log erfc, which is concave, and from the tangent at 0 on erf. It works
 * on doubles while it can, for the sake of the tables. If its plain step at y is δ, the root y + ε has
 * ∫₀^ε e^(−2yt − t²) dt = δ. For |t| ≤ 2|δ| that exponent is at most η = 4|δ|(|y| + |δ|) in size, so if η ≤ ¼, then
 * ε is within a factor e^η of δ, and |ε − δ| ≤ 2η|δ|.
 */
function invert(m: Balls, target: Ball, isComplement: boolean): Ball {
  let y = isComplement ? target.log().neg().sqrt() : target.mul(m.constant(ROOT_PI)).scale(-1);
  for (let step = 0; step < 40; step++) {
    y = step < 6 && y.size() > -1000 ? m.of(y.guess()) : y.mid();
    const value = isComplement ? erfcOf(m, y) : erfOf(m, y);
    const slope = slopeOfErf(m, y);
    const delta = (isComplement ? value.sub(target) : target.sub(value)).div(slope);
    const eta = delta.magnitude().mul(y.magnitude().add(delta.magnitude())).scale(2);
    const error = eta.mul(delta).scale(1);
    if (eta.above() <= 0.25 && error.size() <= y.size() - m.bits + 12) return y.add(delta).widen(error);
    y = y.add(isComplement ? value.div(target).log().mul(value).div(slope) : delta);
  }
  throw UNSETTLED;
}

/** The inverse of erf at x, given also 1 + x and 1 − x, which keep the digits of the tails. */
function inverseErf(m: Balls, x: Ball, above: Ball, below: Ball): Ball {
  if (Math.abs(x.guess()) <= 0.5) return invert(m, x, false);
  return x.guess() > 0 ? invert(m, below, true) : invert(m, above, true).neg();
}

const erfinvOf: Formula = (m, x) => inverseErf(m, x, x.add(1), x.neg().add(1));

const norminvOf: Formula = (m, p) =>
  inverseErf(m, p.scale(1).sub(1), p.scale(1), p.neg().add(1).scale(1)).mul(m.constant(ROOT_TWO));

/** The range of a function that runs from one limit at −∞ to another at ∞. */
function between(precision: Precision, formula: Formula, x: Span, first: number, last: number): Span {
  const range = atEnds(x, (end) =>
    end === -Infinity || end === Infinity
      ? exactly(end < 0 ? first : last)
      : evaluate(precision, formula, end),
  );
  return cut(range, Math.min(first, last), Math.max(first, last));
}

/** The range of a function that rises from −∞ to ∞ between `from` and 1. */
function quantiles(precision: Precision, formula: Formula, x: Span, from: number): Span {
  return atEnds(cut(x, from, 1), (end) => {
    if (compare(end, from) === 0) return exactly(-Infinity);
    return compare(end, 1) === 0 ? exactly(Infinity) : evaluate(precision, formula, end);
  });
}

export const erfRange = (precision: Precision, x: Span): Span => between(precision, erfOf, x, -1, 1);

export const erfcRange = (precision: Precision, x: Span): Span => between(precision, erfcOf, x, 2, 0);

export const normcdfRange = (precision: Precision, x: Span): Span => between(precision, normcdfOf, x, 0, 1);

export const erfinvRange = (precision: Precision, x: Span): Span => quantiles(precision, erfinvOf, x, -1);

export const norminvRange = (precision: Precision, p: Span): Span => quantiles(precision, norminvOf, p, 0);

export function normpdfRange(precision: Precision, x: Span): Span {
  const over = (side: Span): Span =>
    atEnds(side, (end) =>
      end === -Infinity || end === Infinity ? exactly(0) : evaluate(precision, normpdfOf, end),
    );
  return cut(hull(over(cut(x, -Infinity, 0)), over(cut(x, 0, Infinity))), 0, 1);
}
