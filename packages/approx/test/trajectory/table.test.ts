import { ENTIRE, interval, isEmpty } from "@tightbound/interval";
import fc from "fast-check";
import { expect, it } from "vitest";
import { add, encloses, fromDecimal, fromDouble, mul } from "../../../../tooling/testing/rational.ts";
import { Tube } from "../../src/trajectory/index.ts";

const slicesOf = ({ tracks: [{ slices }] }) => Array.from(slices.lo, (lo, k) => [lo, slices.hi[k]]);

it("a table with decimal times holds a signal that touches its rows' bounds, and stays bounded", () => {
  const tenths = fc.uniqueArray(fc.integer({ min: -99, max: 99 }), { minLength: 2, maxLength: 6 });
  fc.assert(
    fc.property(tenths, (ends) => {
      ends.sort((a, b) => a - b);
      const rows = ends.slice(1).map((end, k) => ({
        time: `[${ends[k]}e-1, ${end}e-1]`,
        value: interval(ends[k], end),
      }));
      const { times, tracks } = Tube.fromTable(rows);
      const [{ gates, slices }] = tracks;
      const signal = (t) => mul(fromDecimal("10"), fromDouble(t));
      for (const [k, t] of times.entries()) {
        expect(encloses(interval(gates.lo[k], gates.hi[k]), signal(t))).toBe(true);
        if (k === 0) continue;
        const middle = mul(fromDecimal("0.5"), add(signal(times[k - 1]), signal(t)));
        expect(encloses(interval(slices.lo[k - 1], slices.hi[k - 1]), middle)).toBe(true);
        expect(slices.hi[k - 1] - slices.lo[k - 1]).toBeLessThan(200);
      }
    }),
  );
});

it("a signal may jump where rows meet between two doubles, and is unknown between rows that do not meet", () => {
  const first = { time: "[0, 0.1]", value: 1 };
  expect(slicesOf(Tube.fromTable([first, { time: "[0.1, 1]", value: 5 }]))).toEqual([
    [1, 1],
    [1, 5],
    [5, 5],
  ]);
  expect(slicesOf(Tube.fromTable([first, { time: "[0.2, 1]", value: 5 }]))[1]).toEqual([
    ENTIRE.lo,
    ENTIRE.hi,
  ]);
});

it("a row at an instant that is no double is refused", () => {
  const rows = [0, "0.1"].map((time) => ({ time, value: 1 }));
  expect(() => Tube.fromTable(rows)).toThrow(/rows\[1\]\.time must be a span that holds a double/);
});

it("an integral between overlapping ends keeps the parts on both sides of an empty slice", () => {
  const tube = Tube.fromBounds({ times: [0, 1, 2, 3], slices: { lo: [1, NaN, 7], hi: [1, NaN, 7] } });
  const bounds = tube.integral("[0, 3]", "[0, 3]");
  for (const exact of ["-7", "7"]) expect(encloses(bounds, fromDecimal(exact))).toBe(true);
  expect(isEmpty(tube.integral("[0, 1]", "[2, 3]"))).toBe(true);
});
