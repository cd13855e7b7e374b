// Whatever a parser is given, it ends with a valid result or with one of our errors.
import * as root from "@tightbound/interval";
import * as codac from "@tightbound/interval/codac";
import * as complex from "@tightbound/interval/complex";
import * as decorated from "@tightbound/interval/decorated";
import * as precise from "@tightbound/interval/precise";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble } from "../../../tooling/testing/doubles.ts";
import { runs } from "../../../tooling/testing/soak.ts";

/** Undefined if the input is refused. */
function attempt(parse, input) {
  try {
    return parse(input);
  } catch (error) {
    if (error instanceof root.TightboundError) return undefined;
    throw error;
  }
}

const isValid = ({ lo, hi }) =>
  (lo <= hi && lo < Infinity && hi > -Infinity) || (lo === Infinity && hi === -Infinity);

const digits = fc.oneof(
  fc.stringMatching(/^\d{1,3}$/),
  fc.stringMatching(/^\d{15,25}$/),
  fc.constantFrom("0", "308", "324", "1074"),
);
const sign = fc.constantFrom("", "", "-", "+", "−");
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((list) => list.join(""));
const exponent = fc.oneof(fc.stringMatching(/^\d{1,4}$/), fc.stringMatching(/^[1-9]\d{7,19}$/));
const number = fc.oneof(
  joined(sign, digits),
  joined(sign, digits, ".", digits),
  joined(sign, digits, fc.constantFrom("e", ".e", ".5E"), sign, exponent),
  joined(sign, "0x", digits, fc.constantFrom("p", ".fp"), sign, exponent),
  joined(sign, digits, "/", digits),
  joined(sign, fc.constantFrom("inf", "∞", "nan", "")),
);
const real = fc.oneof(
  number,
  joined("[", number, ",", number, "]"),
  joined(number, fc.constantFrom("±", "+-", " +/- "), number),
  joined(
    sign,
    digits,
    ".",
    digits,
    "?",
    fc.oneof(digits, fc.constantFrom("", "?")),
    fc.constantFrom("", "u", "d", "e-400", "e99999999999"),
  ),
);
const literal = fc.oneof(
  real,
  real,
  joined(real, fc.constantFrom("_com", "_dac", "_ill", "i")),
  joined("(", real, ") + (", real, ")i"),
  joined("(", real, ",", real, ")"),
);
const stray = fc.constantFrom(..."[](),.±?_/eEpxi+- \n\0İ\ud800", "", "empty", "nai");
const text = fc.oneof(
  literal,
  fc
    .tuple(literal, fc.nat(30), fc.nat(2), stray)
    .map(([whole, at, cut, put]) => whole.slice(0, at) + put + whole.slice(at + cut)),
  fc.string({ unit: stray }),
);

describe("literals", () => {
  it("are read alike in doubles and in any precision, or refused alike", () => {
    fc.assert(
      fc.property(text, (input) => {
        const x = attempt(root.parseInterval, input);
        const fine = attempt((given) => precise.parseInterval(given, 80), input);
        expect(fine && precise.toInterval(fine)).toEqual(x);
        if (x) expect(isValid(x) && root.subset(x, root.parseInterval(root.formatInterval(x)))).toBe(true);
        const down = attempt((given) => root.parseNumber(given, { rounding: "down" }), input);
        if (x && down !== undefined) expect(down + 0).toBe(x.lo);
      }),
      runs(2000),
    );
  });

  it("give valid standard, decorated and complex intervals", () => {
    fc.assert(
      fc.property(text, (input) => {
        const z = attempt(complex.parseComplexInterval, input);
        const results = [
          root.textToInterval(input),
          decorated.textToInterval(input).interval,
          attempt(decorated.parseInterval, input)?.interval,
          z?.re,
          z?.im,
        ];
        return results.every((x) => x === undefined || isValid(x));
      }),
      runs(2000),
    );
  });
});

describe("saved values", () => {
  const leaf = fc.oneof(
    fc.double(),
    number,
    joined(sign, "0x", digits, "p", sign, digits),
    fc.constantFrom(null, "Infinity", "-Infinity", "NaN", "com", "ill"),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const pair = fc.oneof(
    fc.record({ lo: leaf, hi: leaf }),
    leaf.map((end) => ({ lo: end, hi: end })),
    leaf,
  );
  const json = fc.oneof(
    pair,
    fc.record({ re: pair, im: pair }),
    fc.record({ interval: pair, decoration: leaf }),
  );

  it.each([
    root.intervalFromJSON,
    precise.intervalFromJSON,
    decorated.decoratedFromJSON,
    complex.complexIntervalFromJSON,
    root.Accumulator.fromJSON,
    root.IntervalAccumulator.fromJSON,
    complex.ComplexAccumulator.fromJSON,
    complex.ComplexIntervalAccumulator.fromJSON,
  ])("that loader %# accepts are saved and loaded unchanged", (load) => {
    fc.assert(
      fc.property(json, (input) => {
        const saved = JSON.stringify(attempt(load, input));
        if (saved !== undefined) expect(JSON.stringify(load(JSON.parse(saved)))).toBe(saved);
      }),
      runs(400),
    );
  });

  it("in Codac's layout decode to valid intervals, and encode to the same", () => {
    const codec = codac.codacSequence(codac.codacInterval, codac.codacNumber);
    const doubles = fc.array(fc.oneof(finiteDouble, fc.constantFrom(NaN, Infinity, -Infinity)), {
      minLength: 2,
      maxLength: 4,
    });
    const bytes = fc.oneof(
      fc.uint8Array({ maxLength: 32, size: "max" }),
      doubles.map((list) => Float64Array.from(list)),
    );
    fc.assert(
      fc.property(bytes, (input) => {
        const value = attempt((given) => codac.decodeCodac(codec, given), input);
        if (value === undefined) return;
        expect(isValid(value[0])).toBe(true);
        expect(codac.decodeCodac(codec, codac.encodeCodac(codec, value))).toEqual(value);
      }),
      runs(1000),
    );
  });
});
