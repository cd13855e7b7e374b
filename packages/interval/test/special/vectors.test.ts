import { describe, expect, it } from "vitest";
import * as Q from "../../../../tooling/testing/rational.ts";
import { faultOf, specialVectors, truthOf } from "../../../../tooling/testing/special-vectors.ts";
import * as special from "../../src/special/index.ts";

const BITS = 120;

const exact = ({ mantissa, exponent }) =>
  exponent < 0 ? Q.ratio(mantissa, 1n << BigInt(-exponent)) : Q.ratio(mantissa << BigInt(exponent));

describe.each([...specialVectors()])("%s", (name, vectors) => {
  const f = { ...special }[name];

  it("holds mpmath's values within 4 ulps", () => {
    expect(vectors.flatMap((vector) => faultOf(f(...vector.args), vector))).toEqual([]);
  });

  it(`holds a third of them within 4 ulps of ${BITS} bits`, () => {
    for (const { args, digits } of vectors.filter((_, k) => k % 3 === 0)) {
      if (Math.abs(Number(digits.split("e")[1] ?? 0)) >= 400) continue;
      const found = f(...args, BITS);
      const [lo, hi] = [exact(found.lo), exact(found.hi)];
      const [least, most] = truthOf(digits);
      const allowed = Q.mul(most.num < 0n ? Q.neg(least) : most, Q.ratio(8n, 1n << BigInt(BITS)));
      const isRight = Q.compare(lo, most) <= 0 && Q.compare(hi, least) >= 0;
      expect(isRight && Q.compare(Q.sub(hi, lo), allowed) <= 0, `at ${args}: ${found}, not ${digits}`).toBe(
        true,
      );
    }
  });
});
