// π and log 2 by binary splitting. The most precise value so far is kept.

import { add, div, type Enclosure, mul, outward, sqrt, sub, whole } from "./enclosure.ts";
import { compare, dyadic, round } from "./rounded.ts";

/** Term k of a series is weight(k) · Π p(j)/q(j) over j ≤ k. This gives [p(k), q(k), weight(k)]. */
type Term = (k: bigint) => [bigint, bigint, bigint];

/** Π p, Π q, and the sum of the terms from `from` up to `to` times Π q, all exact. */
function split(term: Term, from: number, to: number): [bigint, bigint, bigint] {
  if (to - from === 1) {
    const [p, q, weight] = term(BigInt(from));
    return [p, q, weight * p];
  }
  const middle = (from + to) >> 1;
  const [p1, q1, sum1] = split(term, from, middle);
  const [p2, q2, sum2] = split(term, middle, to);
  return [p1 * p2, q1 * q2, sum1 * q2 + p1 * sum2];
}

/** A series whose terms from `count` on add up to at most 2^−bits in size. */
function sumTerms(term: Term, count: number, bits: number): Enclosure {
  const [, denominator, numerator] = split(term, 0, count);
  const tail = { lo: dyadic(-1n, -bits), hi: dyadic(1n, -bits) };
  return add(div(whole(numerator), whole(denominator), bits), tail, bits);
}

/**
 * The Chudnovskys' series. Each |p/q| is under 2⁻⁴⁷ and the weight is under 2³⁰(k + 1), so the tail from
 * term n < 2³⁰ on is under 2^(61 − 47n).
 */
function computePi(bits: number): Enclosure {
  const term: Term = (k: bigint): [bigint, bigint, bigint] =>
    k === 0n
      ? [1n, 1n, 13591409n]
      : [
          (5n - 6n * k) * (2n * k - 1n) * (6n * k - 1n),
          k * k * k * 10939058860032000n,
          13591409n + 545140134n * k,
        ];
  const sum = sumTerms(term, Math.ceil((bits + 61) / 47), bits);
  return div(mul(whole(426880), sqrt(whole(10005), bits), bits), sum, bits);
}

/** atanh(1/m) = Σ m^−(2k+1)/(2k + 1). Terms shrink by m² or more, so the tail from term n on is under m^−2n. */
function atanhOfReciprocal(m: number, bits: number): Enclosure {
  const term: Term = (k: bigint): [bigint, bigint, bigint] =>
    k === 0n ? [1n, BigInt(m), 1n] : [2n * k - 1n, (2n * k + 1n) * BigInt(m * m), 1n];
  return sumTerms(term, Math.ceil(bits / (31 - Math.clz32(m * m))), bits);
}

/** log 2 = 18 atanh(1/26) − 2 atanh(1/4801) + 8 atanh(1/8749). */
function computeLn2(bits: number): Enclosure {
  const part = (factor: number, m: number): Enclosure => mul(whole(factor), atanhOfReciprocal(m, bits), bits);
  return add(sub(part(18, 26), part(2, 4801), bits), part(8, 8749), bits);
}

/**
 * The tightest enclosure of an irrational constant to any number of bits. There is only one, so it cannot depend
 * on what was asked before. What is kept is an enclosure and nothing else, and whether it will do is read from it.
 */
export function remembered(compute: (bits: number) => Enclosure): (bits: number) => Enclosure {
  let best: Enclosure | undefined;
  return (bits: number): Enclosure => {
    // The margin serves the slightly larger requests that tend to follow.
    for (let margin = (bits >> 4) + 144; ; margin *= 2) {
      if (best !== undefined) {
        const rounded = outward(best.lo, best.hi, bits);
        if (compare(round(best.lo, bits, "up"), rounded.hi) === 0) return rounded;
      }
      best = compute(bits + margin);
    }
  };
}

export const pi: (bits: number) => Enclosure = /* @__PURE__ */ remembered(computePi);

export const ln2: (bits: number) => Enclosure = /* @__PURE__ */ remembered(computeLn2);
