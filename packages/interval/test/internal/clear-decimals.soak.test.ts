import fc from "fast-check";
import { expect, test } from "vitest";
import {
  compare,
  fromDecimal,
  fromDouble,
  mul,
  ratio,
  reduce,
} from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { parseInterval } from "../../src/index.ts";
import { clearDecimals, decimalPlaces } from "../../src/internal/index.ts";

function cleared(texts) {
  const parts = texts
    .map((text) => parseInterval(text))
    .map(({ lo, hi }) => ({ lo: Float64Array.of(lo), hi: Float64Array.of(hi) }));
  clearDecimals(parts, Math.max(...texts.map(decimalPlaces)));
  return parts.map(({ lo, hi }) => ({ lo: lo[0], hi: hi[0] }));
}

test("an equation is left as it is, or becomes an exact multiple of itself", () => {
  const digits = fc
    .integer({ min: 1, max: 56 })
    .chain((bits) => fc.bigInt({ min: -(2n ** BigInt(bits)), max: 2n ** BigInt(bits) }));
  fc.assert(
    fc.property(fc.array(digits, { minLength: 1, maxLength: 4 }), fc.nat(25), (integers, places) => {
      const texts = [1n, ...integers].map((integer) => `${integer}e-${places}`);
      const row = cleared(texts);
      if (
        row.every(({ lo, hi }, k) => lo === parseInterval(texts[k]).lo && hi === parseInterval(texts[k]).hi)
      )
        return;
      expect(row[0].lo).toBeGreaterThan(0);
      for (const [k, integer] of integers.entries()) {
        const { lo, hi } = row[k + 1];
        expect([hi, compare(mul(fromDouble(row[0].lo), ratio(integer)), lo)]).toEqual([lo, 0]);
      }
    }),
    runs(2000),
  );
});

test("decimals are cleared, unless an entry is of another kind", () => {
  expect(cleared(["0.1", "-2.50", "3e2"]).map(({ hi }) => hi)).toEqual([1 / 8, -25 / 8, 3000 / 8]);
  for (const other of ["1/3", "[1, 2]", "0x1.8p0"])
    expect(cleared(["0.1", other])[0].lo).toBe(parseInterval("0.1").lo);
});

test("the places of a decimal make it whole", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,3}(\.[019]{1,5})?(e-?\d)?$/), (text) => {
      expect(reduce(mul(fromDecimal(text), ratio(10n ** BigInt(decimalPlaces(text))))).den).toBe(1n);
    }),
    runs(300),
  );
});
