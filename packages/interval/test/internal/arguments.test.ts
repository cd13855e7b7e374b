import { describe, expect, it } from "vitest";
import { compare, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { EMPTY, InvalidArgumentError, InvalidIntervalError, interval, PI } from "../../src/index.ts";
import * as F from "../../src/internal/index.ts";

describe("checks", () => {
  it.each([
    [(x) => F.requireInteger("n", x), [0, 2 ** 53 - 1], [-1, 0.5, "1", NaN], "a whole number from 0"],
    [(x) => F.requireInteger("n", x), [], [2 ** 53], "a whole number from 0 to 9007199254740991"],
    [(x) => F.requireInteger("n", x, -2, 2), [-2, 2], [-3, 3], "an integer from -2 to 2"],
    [(x) => F.requireBetween("n", x, 0), [0, Infinity], [-1, NaN, "1", null], "a number that is at least 0"],
    [(x) => F.requireBetween("n", x, 0, Number.MAX_VALUE), [0.5], [Infinity], "a finite number from 0"],
    [(x) => F.requireBetween("n", x, 0, 1), [0, 1], [1.5], "a number from 0 to 1"],
    [(x) => F.requireFinite("n", x), [-1], [Infinity, NaN, "1"], "a finite number"],
    [(x) => F.requirePositive("n", x), [5e-324], [0, Infinity, "1"], "a finite number above 0"],
    [(x) => F.requireChoice("n", x, ["a", true]), ["a", true], ["true", undefined], "one of a, true"],
    [(x) => F.requireText("n", x), [""], [1], "text"],
    [(x) => F.requireFunction("n", x), [Math.sin], [{}], "a function"],
    [(x) => F.requireObject("n", x), [{}, []], [null, "a"], "an object"],
    [(x) => F.requireRecord("n", x), [{}, Object.create(null)], [null, [], new Map()], "an object"],
    [(x) => F.requireArray("n", x), [[]], [new Float64Array(1)], "an array"],
    [(x) => F.requireList("n", x), [[], new Int8Array(1)], ["ab", { length: 1 }], "a list of numbers"],
  ])("%s", (check, good, bad, expected) => {
    for (const value of good) expect(check(value)).toBe(value);
    for (const value of bad) {
      expect(() => check(value)).toThrow(InvalidArgumentError);
      expect(() => check(value)).toThrow(`n must be ${expected}, got `);
    }
  });

  it("finiteList names the item at fault", () => {
    expect(F.finiteList("x", [1, 2], 2)).toEqual(Float64Array.of(1, 2));
    expect(() => F.finiteList("x", [1, "2"])).toThrow('x[1] must be a finite number, got "2"');
    expect(() => F.finiteList("x", [1], 2)).toThrow("x must be 2 numbers, got 1");
  });

  it("describes any value briefly", () => {
    const values = [
      [2, 1],
      Array(9),
      { rows: 3, columns: 1, form: "column" },
      Object.create(null),
      Symbol("s"),
      1n,
    ];
    expect(values.map(F.describeValue)).toEqual([
      "[2, 1]",
      "an array of 9",
      "a 3×1 column vector",
      "an object",
      "Symbol(s)",
      "a BigInt",
    ]);
    expect(F.describeValue("x".repeat(1000))).toHaveLength(63);
  });

  it("puts a place in front of our errors only", () => {
    expect(() => F.atPlace("row 2", () => F.requireText("n", 1))).toThrow(/^row 2: n must be/);
    expect(F.located(new Error("theirs"), "row 2").message).toBe("theirs");
  });
});

describe("readRange", () => {
  it("reads every form", () => {
    for (const range of [[1, 2], "[1, 2]", { lo: 1, hi: 2 }, ["1", interval(1.5, 2)]])
      expect(F.readRange(range)).toStrictEqual(interval(1, 2));
    expect(F.readRange(3)).toStrictEqual(interval(3));
    expect(F.readRange([-Infinity, "pi"], () => PI)).toStrictEqual(interval(-Infinity, PI.hi));
  });

  it("refuses decimal ends that are reversed by less than an ulp", () => {
    for (const range of [
      [0.1, "0.1"],
      ["0.3", 0.3],
      ["0.30000000000000001", "0.3"],
      ["1e-400", 0],
    ]) {
      expect(() => F.readRange(range)).toThrow("lower bound is above");
      expect(F.readRange([range[1], range[0]]).lo).toBeLessThan(1);
    }
  });

  it("encloses ends that are text", () => {
    const { lo, hi } = F.readRange(["0.1", "0.3"]);
    expect([compare(fromDecimal("0.1"), lo), compare(fromDecimal("0.3"), hi)]).toEqual([1, -1]);
  });

  it.each([
    [[2, 1]],
    [[1]],
    [[1, 2, 3]],
    [[NaN, 1]],
    [
      [
        [0, 1],
        [2, 3],
      ],
    ],
    [[EMPTY, 1]],
    [[null, 1]],
    [null],
  ])("refuses %j", (range) => {
    expect(() => F.readRange(range)).toThrow(InvalidIntervalError);
  });
});

describe("warnings", () => {
  const table = { tolerance: true, maxSteps: true };
  const messages = (warnings) => warnings.map(({ code, message }) => `${code} ${message}`);

  it("name an unknown option and the nearest real one", () => {
    const options = { tolerance: 1, tolerence: 1, tol: 1, maxsteps: 1, toString: 1, unset: undefined };
    expect(messages(F.unknownOptions(options, table))).toEqual([
      "UNKNOWN_OPTION `tolerence` is not an option, and was ignored. Did you mean `tolerance`?",
      "UNKNOWN_OPTION `tol` is not an option, and was ignored. Did you mean `tolerance`?",
      "UNKNOWN_OPTION `maxsteps` is not an option, and was ignored. Did you mean `maxSteps`?",
      "UNKNOWN_OPTION `toString` is not an option, and was ignored. The options are tolerance, maxSteps.",
    ]);
    expect(F.knownOptions(options, table)).toStrictEqual({ tolerance: 1 });
    for (const fine of [undefined, null, 3, {}, { maxSteps: 1 }])
      expect(F.unknownOptions(fine, table)).toEqual([]);
  });

  it("name an unused range, and prefer a near name that has none", () => {
    expect(messages(F.unusedRanges(["X", "rate1", "rate3", "q"], ["x", "rate1", "rate2"]))).toEqual([
      "UNUSED_RANGE `X` has a range, but does not occur in any formula. Did you mean `x`?",
      "UNUSED_RANGE `rate3` has a range, but does not occur in any formula. Did you mean `rate2`?",
      "UNUSED_RANGE `q` has a range, but does not occur in any formula.",
    ]);
    expect(F.unusedRanges(["x"], ["x", "y"])).toEqual([]);
  });
});

it("warnings can be attached to a value unseen, and gathered without repeats", () => {
  const [first, second] = F.unknownOptions({ a: 1, b: 2 }, {});
  const value = F.withWarnings({ size: 1 }, [first]);
  expect([value.warnings, JSON.stringify(value)]).toEqual([[first], '{"size":1}']);
  expect(F.addWarnings([first], [{ ...first }, second])).toEqual([first, second]);
});

it("suggests an option for a word of it, and not for letters inside a word", () => {
  const hint = (name) => F.unknownOptions({ [name]: 1 }, { tolerance: true, maxSteps: true })[0].message;
  expect(["steps", "tol", "abs_tolerance"].map((name) => /mean `(.*)`/.exec(hint(name))[1])).toEqual([
    "maxSteps",
    "tolerance",
    "tolerance",
  ]);
  expect(hint("eps")).toContain("The options are tolerance, maxSteps.");
});
