// Sums with proved tails, and other small tools over balls.

import type { Ball, Balls } from "./ball.ts";

/** xⁿ for a whole n ≥ 1. */
export function power(x: Ball, n: number): Ball {
  if (n === 1) return x;
  const root = power(x, Math.floor(n / 2));
  return n % 2 === 0 ? root.mul(root) : root.mul(root).mul(x);
}

/** The integer that x is exactly, if it is one that a double holds. */
export function wholeValue(x: Ball): number | undefined {
  const whole = x.guess();
  return Number.isInteger(whole) && x.sub(whole).size() === -Infinity ? whole : undefined;
}

/** x less a nearby integer, which leaves about ½ at most, and −1 or 1 as that integer is odd or even. */
export function offsetFromInteger(x: Ball): [offset: Ball, sign: number] {
  let offset = x;
  let sign = 1;
  while (Math.abs(offset.guess()) > 0.5) {
    const whole = Math.round(offset.guess());
    offset = offset.sub(whole);
    if (whole % 2 !== 0) sign = -sign;
  }
  return [offset, sign];
}

/** sin πx, which keeps its digits next to the integers. */
export function sinPi(m: Balls, x: Ball): Ball {
  const [offset, sign] = offsetFromInteger(x);
  return offset.mul(m.pi()).sin().mul(sign);
}

function isNegligible(m: Balls, term: Ball, sum: Ball): boolean {
  return term.size() <= sum.size() - m.bits;
}

/**
 * Σ tₖ, where t₀ is `first` and tₖ = next(tₖ₋₁, k). Once terms are negligible, `rest(tₖ, k)` is asked for a ball whose
 * magnitude is at least that of all that the terms before tₖ leave. The sum goes on while it has none to give.
 */
export function series(
  m: Balls,
  first: Ball,
  next: (term: Ball, k: number) => Ball,
  rest: (term: Ball, k: number) => Ball | undefined,
): Ball {
  let sum = first;
  for (let k = 1, term = first; ; k++) {
    term = next(term, k);
    const bound = isNegligible(m, term, sum) ? rest(term, k) : undefined;
    if (bound !== undefined && bound.size() <= sum.size() - m.bits + 4) return sum.widen(bound);
    sum = sum.add(term);
  }
}

type Parameters = readonly (Ball | number)[];

/** Each parameter plus k. A number must be so short that the sum is exact, as integers and their halves are. */
function shifted(parameter: Ball | number, k: number): Ball | number {
  return typeof parameter === "number" ? parameter + k : parameter.add(k);
}

/** Term k of a hypergeometric series from the one before. */
function nextTerm(upper: Parameters, lower: Parameters, z: Ball, term: Ball, k: number): Ball {
  let next = term.mul(z);
  for (const a of upper) next = next.mul(shifted(a, k - 1));
  for (const b of lower) next = next.div(shifted(b, k - 1));
  return next;
}

/**
 * Σ zᵏ·Π(a)ₖ/Π(b)ₖ over the upper parameters a and at least as many lower ones b. For a k!, put 1 among the lower.
 * A parameter that is a plain number must be a small multiple of ½.
 *
 * Once each b + k is positive, |a + j|/(b + j) ≤ max(1, |a + k|/(b + k)) and 1/(b + j) ≤ 1/(b + k) for all j ≥ k.
 * So the later terms lie under a geometric series.
 */
export function hypergeometric(m: Balls, upper: Parameters, lower: Parameters, z: Ball): Ball {
  const one = m.of(1);
  const rest = (term: Ball, k: number): Ball | undefined => {
    if (term.size() === -Infinity) return term;
    let ratio = z.magnitude();
    for (const [i, b] of lower.entries()) {
      const divisor = m.of(k).add(b);
      if (!divisor.isPositive()) return undefined;
      if (i >= upper.length) ratio = ratio.div(divisor);
      else ratio = ratio.mul(Math.max(1, m.of(k).add(upper[i]).magnitude().div(divisor).above()));
    }
    const room = one.sub(ratio);
    return room.above() > 0 && room.below() > room.above() / 2 ? term.div(room) : undefined;
  };
  return series(m, one, (term, k) => nextTerm(upper, lower, z, term, k), rest);
}

/**
 * The integral I₀ of a positive weight, whose moments Iₙ = ∫sⁿ·weight, for an s between 0 and 1, satisfy
 * bₙ·Iₙ + cₙ·Iₙ₊₁ = n·Iₙ₋₁, or 1 for n = 0, where bₙ = b + n·bStep and cₙ = c + n·cStep.
 *
 * With rₙ = Iₙ/Iₙ₋₁, that is the continued fraction I₀ = 1/(b₀ + c₀r₁), rₙ = n/(bₙ + cₙrₙ₊₁). Let d₀ = b₀ and
 * dₙ = bₙ + n·cₙ₋₁/dₙ₋₁. Its convergents are the partial sums of t₀ = 1/d₀, tₙ = −tₙ₋₁·n·cₙ₋₁/(dₙ₋₁dₙ), and the terms
 * before tₙ leave exactly tₙdₙ/(dₙ + cₙrₙ₊₁). As 0 < rₙ₊₁ < 1, that lies between tₙ and tₙdₙ/(dₙ + cₙ) if both
 * divisors are positive.
 */
export function fromMoments(m: Balls, b: Ball, bStep: Ball | number, c: Ball, cStep: Ball | number): Ball {
  let [bn, cn, dn] = [b, c, b];
  const next = (term: Ball, n: number): Ball => {
    const carried = cn.mul(-n).div(dn);
    bn = bn.add(bStep);
    cn = cn.add(cStep);
    dn = bn.sub(carried);
    return term.mul(carried).div(dn);
  };
  const rest = (term: Ball): Ball | undefined => {
    const other = dn.add(cn);
    if (!dn.isPositive() || !other.isPositive()) return undefined;
    return term.mul(dn.div(other).add(1));
  };
  return series(m, m.of(1).div(b), next, rest);
}
