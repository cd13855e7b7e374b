import { nextUp } from "@tightbound/interval";
import { packedCells, widenHalves } from "@tightbound/interval/internal";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../src/index.ts";
import { encloseManyAsync } from "../src/node/index.ts";

const identity = compile("x");

/** The sign of x − n/10^scale, in exact arithmetic. */
function compare(x, n, scale) {
  let [numerator, denominator] = [x, 1n];
  for (; !Number.isInteger(numerator); numerator *= 2) denominator *= 2n;
  const power = 10n ** BigInt(Math.abs(scale));
  const [left, right] = [BigInt(numerator), n * denominator];
  return Math.sign(Number(scale < 0 ? left - right * power : left * power - right));
}

function expectTightest(column, integers, scale = 0) {
  const { lo, hi } = identity.encloseMany({ x: column });
  const value = identity.evaluateMany({ x: column });
  expect(lo.length).toBe(integers.length);
  for (const [row, n] of integers.entries()) {
    if (n === null) {
      expect([value[row], lo[row], hi[row]]).toEqual([NaN, NaN, NaN]);
      continue;
    }
    expect(value[row]).toBe(Number(`${n}e${-scale}`));
    const sides = [compare(lo[row], n, scale), compare(hi[row], n, scale)];
    expect(sides).toEqual(lo[row] === hi[row] ? [0, 0] : [-1, 1]);
    expect(hi[row]).toBeLessThanOrEqual(nextUp(lo[row]));
  }
}

const integersOf = (bits) =>
  fc.array(
    fc
      .tuple(
        fc.bigInt(-(2n ** 255n), 2n ** 255n),
        fc.integer({ min: 1, max: bits }),
        fc.bigInt(-2n, 2n),
        fc.boolean(),
      )
      .map(([n, size, step, isPower]) => BigInt.asIntN(size, isPower ? 2n ** BigInt(size - 1) + step : n)),
    { minLength: 1 },
  );

test("64-bit integers get their tightest bounds", () => {
  fc.assert(
    fc.property(integersOf(64), (integers) => {
      expectTightest(BigInt64Array.from(integers), integers);
      expectTightest(BigUint64Array.from(integers), [...BigUint64Array.from(integers)]);
    }),
  );
});

test.each([32, 64, 128, 256])("decimals of %i bits get their tightest bounds", (bits) => {
  fc.assert(
    fc.property(integersOf(bits), fc.integer({ min: -3, max: 30 }), (integers, scale) => {
      const data = Uint32Array.from(
        integers.flatMap((n) =>
          Array.from({ length: bits / 32 }, (_, k) => Number(BigInt.asUintN(32, n >> BigInt(32 * k)))),
        ),
      );
      const type = new arrow.Decimal(scale, 76, bits);
      const vector = arrow.makeVector(arrow.makeData({ type, data, length: integers.length }));
      expectTightest(vector, integers, scale);
      if (scale >= 0) {
        const bytes = arrow.tableToIPC(new arrow.Table({ x: vector }));
        expectTightest(flechette.tableFromIPC(bytes).getChild("x"), integers, scale);
      }
    }),
  );
});

test("chunks, slices, nulls and dictionaries keep their rows", async () => {
  const integers = Array.from({ length: 40 }, (_, k) => (k % 3 === 1 ? null : 2n ** 60n + BigInt(k % 7)));
  const whole = arrow.vectorFromArray(integers, new arrow.Int64());
  expectTightest(whole.slice(11, 30).concat(whole.slice(3, 9)), [
    ...integers.slice(11, 30),
    ...integers.slice(3, 9),
  ]);
  for (const type of [flechette.int64(), flechette.dictionary(flechette.int64())]) {
    const x = flechette.columnFromArray(integers, type, { maxBatchRows: 7, useBigInt: true });
    expectTightest(x, integers);
    const other = arrow
      .tableFromIPC(flechette.tableToIPC(flechette.tableFromColumns({ x }), {}))
      .getChild("x");
    expectTightest(other.slice(9), integers.slice(9));
    expect(packedCells(other).map((cell) => (Number.isNaN(cell) ? null : BigInt(cell)))).toEqual(integers);
    expect(await encloseManyAsync("x", { x })).toEqual(identity.encloseMany({ x }));
  }
});

test("floats of every width mean themselves", () => {
  const halves = [0.5, -65504, 2 ** -24, null];
  expect([...identity.evaluateMany({ x: flechette.columnFromArray(halves, flechette.float16()) })]).toEqual([
    0.5,
    -65504,
    2 ** -24,
    NaN,
  ]);
  expect([...widenHalves([0x3555, 0xfc00, 0x7e00])]).toEqual([1365 / 4096, -Infinity, NaN]);
  const { lo, hi } = identity.encloseMany({ x: arrow.vectorFromArray([0.1], new arrow.Float32()) });
  expect([lo[0], hi[0]]).toEqual([Math.fround(0.1), Math.fround(0.1)]);
});

test("the ends of intervals are rounded outward, and other types are refused", () => {
  const ends = BigInt64Array.of(2n ** 53n + 1n);
  const { lo, hi } = identity.encloseMany({ x: { lo: ends, hi: ends } });
  expect([lo[0], hi[0]]).toEqual([2 ** 53, 2 ** 53 + 2]);
  for (const x of [arrow.vectorFromArray(["1"]), flechette.columnFromArray([new Date(0)])])
    expect(() => identity.evaluateMany({ x })).toThrow(
      "x: an Arrow column must hold integers, floats or decimals",
    );
});
