// The gamma function, its logarithmic derivatives, its quotients and its incomplete forms.

import {
  betaRange,
  binomialRange,
  digammaRange,
  gammapRange,
  gammaqRange,
  gammaRange,
  ibetaRange,
  lgammaRange,
  polygammaRange,
  type SpecialRange,
} from "@tightbound/interval/internal";
import { type Arithmetic, holdsInteger, isInteger, isNonnegative, isPositive } from "../arithmetic.ts";
import type { Domain, Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence, type SeriesTerms } from "../series.ts";
import type { Rule } from "../terms.ts";
import { estimatedDerivative, noDerivative, offOne, offZero } from "./shared.ts";
import { type Builder, byDerivatives, type SpecialRules, special } from "./special.ts";

const isPole = (x: number): boolean => x <= 0 && Number.isInteger(x);

const isNatural = (n: number): boolean => n >= 0 && Number.isInteger(n);

/** Among the poles, the range of such a quotient is loose and dear. So a box there is bisected, and not narrowed. */
function quotientOfGammas(range: SpecialRange): SpecialRules {
  const rules = special(range, [0, 1]);
  return {
    ...rules,
    reverse: (rev, z, a, b, c) => (a.lo < 0 || b.lo < 0 ? [] : rules.reverse(rev, z, a, b, c)),
  };
}

/** Whether x holds no integer up to `last`. */
function isClear<I>(m: Arithmetic<I>, x: I, last = 0): boolean {
  return !holdsInteger(m, m.intersection(x, m.of(-Infinity, last)));
}

const OFF_POLES: Domain = {
  condition: "x > 0 or x != floor(x)",
  complaint: "hit a pole of the gamma function",
  hasPoint: (x) => !isPole(x),
  hasBox: (m, x) => isClear(m, x),
};

const INCOMPLETE_GAMMA: Domain = {
  condition: "a > 0 and x >= 0",
  complaint: "take an incomplete gamma function outside a > 0, x ≥ 0",
  hasPoint: (a, x) => a > 0 && x >= 0,
  hasBox: (m, a, x) => isPositive(m, a) && isNonnegative(m, x),
};

/** ψ(x) − ψ(y). */
const digammaGap = (t: Builder, x: number, y: number): number =>
  t.op(Op.Sub, t.op(Op.Digamma, x), t.op(Op.Digamma, y));

/** The slope of log B(a, b) in a. */
const betaRate = (t: Builder, a: number, b: number): number => digammaGap(t, a, t.op(Op.Add, a, b));

const plusOne = (t: Builder, x: number): number => t.op(Op.Add, x, t.of(1));

/** The slopes of log |C(n, k)|. */
const rateInN = (t: Builder, n: number, k: number): number =>
  digammaGap(t, plusOne(t, n), plusOne(t, t.op(Op.Sub, n, k)));
const rateInK = (t: Builder, n: number, k: number): number =>
  digammaGap(t, plusOne(t, t.op(Op.Sub, n, k)), plusOne(t, k));

/** The slope of a quotient of gamma functions, as its value times a rate. At a zero, the rate has a pole. */
const byRate =
  (rate: (t: Builder, a: number, b: number) => number): Rule =>
  (t, { a, b, value }) =>
    t.unless(t.op(Op.Equal, value, t.of(0)), t.mul(value, rate(t, a, b)));

/** The rates of C(n, k) have poles at the negative integers n too. */
const binomialSlope =
  (rate: typeof rateInN): Rule =>
  (t, nodes) =>
    t.unless(
      t.op(Op.Equal, nodes.a, t.op(Op.Floor, t.op(Op.Min, nodes.a, t.of(-0.5)))),
      byRate(rate)(t, nodes),
    );

/** Up to this k, C(n, k) is differentiated as a polynomial in n, which serves at its zeros and at negative integers too. */
const MOST_FACTORS = 64;

/** That polynomial and its slope, if k is such a constant. */
function asPolynomial(
  t: Builder,
  n: number,
  k: number | undefined,
): [value: number, slope: number] | undefined {
  if (k === undefined || !isNatural(k) || k > MOST_FACTORS) return undefined;
  let [value, slope] = [t.of(1), t.of(0)];
  for (let j = 0; j < k; j++) {
    const factor = t.op(Op.Sub, n, t.of(j));
    slope = t.op(Op.Div, t.op(Op.Add, t.op(Op.Mul, slope, factor), value), t.of(j + 1));
    value = t.op(Op.Div, t.op(Op.Mul, value, factor), t.of(j + 1));
  }
  return [value, slope];
}

/** The row of a u with u′/u = a′·first + b′·second. A rate is left out where its operand is fixed. */
function byRates(s: SeriesTerms, a: number, first: () => number, b: number, second: () => number): number {
  const parts = [
    s.isFixed(a) ? [] : s.integral(a, first()),
    s.isFixed(b) ? [] : s.integral(b, second()),
  ].flat();
  return s.ownByFeedback(parts.length === 1 ? parts[0] : s.op(Op.Add, parts[0], parts[1]), (u) => u);
}

/** (exponent − 1)·logarithm. The densities are taken through logarithms, since their factors may overflow. */
const lessOneTimes = (t: Builder, exponent: number, logarithm: number): number =>
  t.op(Op.Mul, t.op(Op.Sub, exponent, t.of(1)), logarithm);

function gammaDensity(t: Builder, a: number, x: number): number {
  const logarithm = t.op(Op.Sub, lessOneTimes(t, a, t.op(Op.Log, x)), x);
  return t.op(Op.Exp, t.op(Op.Sub, logarithm, t.op(Op.Lgamma, a)));
}

function betaDensity(t: Builder, a: number, b: number, x: number): number {
  const left = t.op(Op.Sub, lessOneTimes(t, a, t.op(Op.Log, x)), t.op(Op.Lgamma, a));
  const right = t.op(Op.Sub, lessOneTimes(t, b, t.op(Op.Log1p, t.op(Op.Neg, x))), t.op(Op.Lgamma, b));
  return t.op(Op.Exp, t.op(Op.Add, t.op(Op.Add, left, right), t.op(Op.Lgamma, t.op(Op.Add, a, b))));
}

export const gamma = {
  Gamma: {
    ...special(gammaRange),
    names: "gamma",
    parameters: ["x"],
    meaning: "gamma function",
    samples: [[3.375], [-1.625]],
    domain: OFF_POLES,
    partials: [(t, { a, value }) => t.mul(value, t.op(Op.Digamma, a))],
    taylor: (s, a) => s.ownByFeedback(a, (u) => s.op(Op.Mul, u, s.op(Op.Digamma, a))),
  },

  Lgamma: {
    ...special(lgammaRange),
    names: "lgamma",
    parameters: ["x"],
    meaning: "log |gamma(x)|",
    samples: [[3.375], [-1.625]],
    domain: OFF_POLES,
    partials: [(t, { a }) => t.op(Op.Digamma, a)],
    taylor: (s, a) => s.own(Recurrence.Times, a, s.op(Op.Digamma, a)),
  },

  Digamma: {
    ...special(digammaRange),
    names: "digamma",
    parameters: ["x"],
    meaning: "derivative of lgamma",
    samples: [[3.375], [-1.625]],
    domain: OFF_POLES,
    partials: [(t, { a }) => t.op(Op.Polygamma, t.of(1), a)],
    taylor: (s, a) => s.compose(a, byDerivatives(polygammaRange)),
  },

  Polygamma: {
    ...special(polygammaRange, [1]),
    names: "polygamma",
    parameters: ["n", "x"],
    meaning: "derivative of digamma, of order n",
    samples: [
      [1, 3.375],
      [2, -1.625],
    ],
    integers: ["n"],
    domain: {
      condition: "n >= 0 and n = floor(n) and (x > 0 or x != floor(x))",
      complaint: "take polygamma at a pole, or of a negative or fractional order",
      hasPoint: (n, x) => isNatural(n) && !isPole(x),
      hasBox: (m, n, x) => isNonnegative(m, n) && isInteger(m, n) && isClear(m, x),
    },
    partials: [noDerivative, (t, { a, b }) => t.op(Op.Polygamma, plusOne(t, a), b)],
    taylor: (s, n, x) => s.compose(x, byDerivatives(polygammaRange), n),
  },

  Beta: {
    ...quotientOfGammas(betaRange),
    names: "beta",
    parameters: ["a", "b"],
    meaning: "beta function",
    samples: [
      [0.375, 2.5],
      [-1.625, 2.25],
    ],
    domain: {
      condition: "(a > 0 or a != floor(a)) and (b > 0 or b != floor(b))",
      complaint: "hit a pole of the beta function",
      hasPoint: (a, b) => !isPole(a) && !isPole(b),
      hasBox: (m, a, b) => isClear(m, a) && isClear(m, b),
    },
    partials: [byRate(betaRate), byRate((t, a, b) => betaRate(t, b, a))],
    taylor: (s, a, b) =>
      byRates(
        s,
        a,
        () => betaRate(s, a, b),
        b,
        () => betaRate(s, b, a),
      ),
  },

  Binomial: {
    ...quotientOfGammas(binomialRange),
    names: "binomial",
    parameters: ["n", "k"],
    meaning: "binomial coefficient",
    samples: [
      [7, 3],
      [-1.625, 2.25],
    ],
    domain: {
      condition: "n >= 0 or n != floor(n) or (k >= 0 and k = floor(k))",
      complaint: "take binomial of a negative integer and a negative or fractional number",
      hasPoint: (n, k) => !(n < 0 && isPole(n)) || isNatural(k),
      hasBox: (m, n, k) => isClear(m, n, -1) || (isNonnegative(m, k) && isInteger(m, k)),
    },
    partials: [
      (t, nodes) => asPolynomial(t, nodes.a, t.exactValue(nodes.b))?.[1] ?? binomialSlope(rateInN)(t, nodes),
      binomialSlope(rateInK),
    ],
    taylor(s, n, k) {
      const value = asPolynomial(s, n, s.exactValue(k))?.[0];
      if (value !== undefined) return s.own(Recurrence.Copy, value, value);
      return byRates(
        s,
        n,
        () => rateInN(s, n, k),
        k,
        () => rateInK(s, n, k),
      );
    },
  },

  Gammap: {
    ...special(gammapRange, [1, 0]),
    names: "gammap",
    parameters: ["a", "x"],
    meaning: "regularised lower incomplete gamma function",
    samples: [[2.5, 1.375]],
    domain: INCOMPLETE_GAMMA,
    partials: [estimatedDerivative(Op.Gammap, 0), (t, { a, b }) => gammaDensity(t, a, offZero(t, b))],
    taylor: (s, a, x) =>
      s.isFixed(a) ? s.own(Recurrence.Times, x, gammaDensity(s, a, x)) : s.own(Recurrence.Unknown),
  },

  Gammaq: {
    ...special(gammaqRange, [1, 0]),
    names: "gammaq",
    parameters: ["a", "x"],
    meaning: "1 − gammap(a, x)",
    samples: [[2.5, 7.375]],
    domain: INCOMPLETE_GAMMA,
    partials: [estimatedDerivative(Op.Gammaq, 0), (t, { a, b }) => t.neg(gammaDensity(t, a, offZero(t, b)))],
    taylor: (s, a, x) =>
      s.isFixed(a)
        ? s.own(Recurrence.Times, x, s.op(Op.Neg, gammaDensity(s, a, x)))
        : s.own(Recurrence.Unknown),
  },

  Ibeta: {
    ...special(ibetaRange, [2, 0, 1]),
    names: "ibeta",
    parameters: ["a", "b", "x"],
    meaning: "regularised incomplete beta function",
    samples: [[2.5, 0.75, 0.375]],
    domain: {
      condition: "a > 0 and b > 0 and 0 <= x <= 1",
      complaint: "take ibeta outside a > 0, b > 0, 0 ≤ x ≤ 1",
      hasPoint: (a, b, x) => a > 0 && b > 0 && x >= 0 && x <= 1,
      hasBox: (m, a, b, x) =>
        isPositive(m, a) && isPositive(m, b) && isNonnegative(m, x) && m.precedes(x, m.one),
    },
    partials: [
      estimatedDerivative(Op.Ibeta, 0),
      estimatedDerivative(Op.Ibeta, 1),
      (t, { a, b, c }) => betaDensity(t, a, b, offOne(t, offZero(t, c))),
    ],
    taylor: (s, a, b, x) =>
      s.isFixed(a) && s.isFixed(b)
        ? s.own(Recurrence.Times, x, betaDensity(s, a, b, x))
        : s.own(Recurrence.Unknown),
  },
} satisfies Family;
