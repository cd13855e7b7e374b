import { deepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import * as root from "@tightbound/interval";
import * as complex from "@tightbound/interval/complex";
import * as decorated from "@tightbound/interval/decorated";
import { exactDecimal } from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble } from "../../../tooling/testing/doubles.ts";
import { add, compare, fromDecimal, fromDouble, mul } from "../../../tooling/testing/rational.ts";

const { Accumulator, interval, InvalidIntervalError } = root;

describe("a pair of bounds", () => {
  const takers = [
    interval,
    root.toInterval,
    precise.toInterval,
    (pair) => precise.toInterval(precise.interval(pair)),
    (pair) => decorated.newDec(pair).interval,
    (pair) => decorated.setDec(pair, "def").interval,
    (pair) => complex.complexInterval(0, pair).im,
  ];

  it.each(takers)("is taken by %s", (take) => {
    expect(take([-Infinity, 0.1])).toStrictEqual(interval(-Infinity, 0.1));
    for (const bad of [
      [2, 1],
      [],
      [1],
      [1, 2, 3],
      [1, undefined],
      [NaN, 1],
      ["1", "2"],
      [
        [1, 2],
        [3, 4],
      ],
    ])
      expect(() => take(bad), inspect(bad)).toThrow(InvalidIntervalError);
  });

  it("works under map, and not with a second bound", () => {
    expect(
      [
        [1, 2],
        [3, 4],
      ]
        .map(interval)
        .join(),
    ).toBe("[1, 2],[3, 4]");
    expect(String(precise.interval([1n, 10n ** 20n + 1n]))).toBe("[1, 100000000000000000001]");
    expect(() => interval([1, 2], 3)).toThrow(InvalidIntervalError);
    expect(() => precise.interval([1, 2], 3)).toThrow(InvalidIntervalError);
  });

  it("is refused as an operand, where it has two readings", () => {
    expect(() => root.sin([1, 2])).toThrow("interval reads a pair");
    expect(() => precise.sin([1, 2], 53)).toThrow("interval reads a pair");
    expect(() => complex.toComplexInterval([1, 2])).toThrow("a range or the parts of a number");
  });
});

describe("console.log", () => {
  const third = root.div(1, 3);
  const bounds = "[0.33333333333333331, 0.33333333333333338]";
  const tenth = "[0.1, 0.10000000000000001]";

  it.each([
    [third, bounds],
    [root.EMPTY, "[empty]"],
    [decorated.newDec(third), `${bounds}_com`],
    [complex.complex(1, -2), "1 - 2i"],
    [complex.complexInterval(1, third), `[1, 1] + ${bounds}i`],
    [precise.div(1, 3, 53), bounds],
    [precise.interval(0.5).lo, "0.5"],
    [new Accumulator().add(1.5), "Accumulator(1.5)"],
    [new Accumulator().add(0.1), `Accumulator(${tenth})`],
    [new Accumulator().add(1).add(1e-30), "Accumulator([1, 1.0000000000000003])"],
    [new Accumulator().add(-Infinity), "Accumulator(-Infinity)"],
    [new root.IntervalAccumulator().add(third), `IntervalAccumulator(${bounds})`],
    [new complex.ComplexAccumulator().add({ re: 0.1, im: -2 }), `ComplexAccumulator(${tenth} - 2i)`],
    [new complex.ComplexIntervalAccumulator().add(1), "ComplexIntervalAccumulator([1, 1] + [0, 0]i)"],
  ])("shows %s", (value, text) => {
    expect(inspect({ value }, { breakLength: Infinity })).toBe(`{ value: ${text} }`);
  });

  it("shows bounds that hold an exact sum", () => {
    fc.assert(
      fc.property(finiteDouble, finiteDouble, finiteDouble, (a, b, c) => {
        const shown = inspect(new Accumulator().addProduct(a, b).add(c)).match(/-?(Infinity|\d[\d.e+-]*)/g);
        const exact = add(mul(fromDouble(a), fromDouble(b)), fromDouble(c));
        const side = (text) => compare(exact, text.includes("Inf") ? Number(text) : fromDecimal(text));
        return side(shown[0]) >= 0 && side(shown.at(-1)) <= 0;
      }),
    );
  });

  it("adds nothing to a copy or to JSON", () => {
    deepStrictEqual(structuredClone(decorated.newDec(1)), { interval: { lo: 1, hi: 1 }, decoration: "com" });
    expect(JSON.stringify(complex.complexInterval(1))).toBe('{"re":{"lo":1,"hi":1},"im":{"lo":0,"hi":0}}');
  });
});

it("exactDecimal writes a double with no rounding", () => {
  expect([2 ** 64, -0.5, 0, 2 ** 70].map(exactDecimal)).toEqual([
    "18446744073709551616",
    "-0.5",
    "0",
    "1.180591620717411303424e+21",
  ]);
  fc.assert(
    fc.property(finiteDouble, (x) => compare(fromDecimal(exactDecimal(x)), x) === 0),
    { examples: [[2 ** -1022 - Number.MIN_VALUE], [2 ** -1021 - Number.MIN_VALUE], [Number.MAX_VALUE]] },
  );
});
