// The kernels by themselves, so that the general code which takes over when they give up can hide nothing.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { finiteDouble, isTightest, stepped } from "../../../tooling/testing/doubles.ts";
import {
  abs,
  add,
  compare,
  fromDecimal,
  fromDouble,
  mul,
  ratio,
  sub,
} from "../../../tooling/testing/rational.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { Kernels } from "../src/kernels/kernels.ts";

const kernels = Kernels.create("numbers");
const base = kernels.top;
const some = (items) => fc.array(items, { minLength: 100, maxLength: 100 });

/** For each text its value and bounds, or undefined where the kernel gives up. */
function parse(texts) {
  kernels.top = base;
  const bytes = Buffer.from(texts.map((text) => `${text}\n`).join(""));
  const start = kernels.store(bytes);
  const [index, value, lo, hi, list] = Array.from({ length: 5 }, () => kernels.allocate(8 * texts.length));
  kernels.run.setSyntax(59, 1);
  kernels.run.indexCells(start, start + bytes.length, index);
  const count = kernels.run.parseColumn(index, texts.length, value, lo, hi, list, 0);
  const undecided = new Set(new Uint32Array(kernels.bytes.buffer, list, count));
  const doubles = new Float64Array(kernels.bytes.buffer);
  return texts.map((_, at) =>
    undecided.has(at)
      ? undefined
      : { value: doubles[value / 8 + at], lo: doubles[lo / 8 + at], hi: doubles[hi / 8 + at] },
  );
}

/** For each double its text, or "" where the kernel gives up. Without digits it is the shortest. */
function print(numbers, digits, rounding) {
  kernels.top = base;
  const plane = kernels.store(Float64Array.from(numbers));
  const step = [digits ? 2 : 1, plane, digits ?? 0, ["down", "up", "nearest"].indexOf(rounding)];
  const program = kernels.store(Uint32Array.of(...step, 0, kernels.store(Buffer.from("\n")), 1, 0));
  const out = kernels.allocate(26 * numbers.length);
  kernels.writeInstead = (_step, _row, at) => at;
  const end = kernels.run.writeRows(program, program + 32, numbers.length, out);
  return Buffer.from(kernels.bytes.subarray(out, end - 1))
    .toString()
    .split("\n");
}

/** The share of the texts that the kernel decides. */
function checkParsed(texts) {
  const results = parse(texts);
  const wrong = texts.filter((text, at) => {
    const found = results[at];
    if (!found) return false;
    const exact = fromDecimal(text.replace(",", "."));
    if (compare(exact, found.lo) === 0)
      return !(Object.is(found.hi, found.lo + 0) && Object.is(found.value, found.hi));
    const side = compare(sub(exact, fromDouble(found.lo)), sub(fromDouble(found.hi), exact));
    const isLowEven = new BigUint64Array(Float64Array.of(found.lo).buffer)[0] % 2n === 0n;
    const nearest = side < 0 || (side === 0 && isLowEven) ? found.lo : found.hi;
    return !isTightest(found, exact) || found.value !== nearest;
  });
  expect(wrong).toEqual([]);
  return results.filter(Boolean).length / texts.length;
}

/** All the digits of a fraction whose denominator is a power of two. */
function decimalOf({ num, den }) {
  const places = den.toString(2).length - 1;
  return { digits: num * 5n ** BigInt(places), exponent: -places };
}

/** x to so many digits, in exact fractions. */
function rounded(x, digits, rounding) {
  const exact = decimalOf(abs(fromDouble(x)));
  const unit = 10n ** BigInt(Math.max(String(exact.digits).length - digits, 0));
  const [kept, twice] = [exact.digits / unit, 2n * (exact.digits % unit)];
  const isRaised =
    rounding === "nearest"
      ? twice > unit || (twice === unit && kept % 2n === 1n)
      : twice > 0n && (rounding === "up") === x > 0;
  return fromDecimal(`${x < 0 ? "-" : ""}${(kept + BigInt(isRaised)) * unit}e${exact.exponent}`);
}

const FIXED = /^-?(0|[1-9]\d{0,20})(\.(?!(?<=^-?0\.)0{6})\d*[1-9])?$/;
const SCIENTIFIC = /^-?[1-9](\.\d*[1-9])?e(-([7-9]|[1-9]\d+)|\+(2[1-9]|[3-9]\d|\d{3}))$/;

function checkRounded(numbers, digits, rounding) {
  const texts = print(numbers, digits, rounding);
  const isRight = (x, text) =>
    (FIXED.test(text) || SCIENTIFIC.test(text)) &&
    compare(fromDecimal(text), rounded(x, digits, rounding)) === 0;
  expect(numbers.filter((x, at) => texts[at] !== "" && !isRight(x, texts[at]))).toEqual([]);
  return texts.filter(Boolean).length / texts.length;
}

function checkShortest(numbers) {
  const texts = print(numbers);
  expect(numbers.filter((x, at) => texts[at] !== "" && texts[at] !== String(x))).toEqual([]);
  return texts.filter(Boolean).length / texts.length;
}

const digitsOf = (least, most) =>
  fc.string({ unit: fc.constantFrom(..."00012345678999"), minLength: least, maxLength: most, size: "max" });
const written = fc
  .tuple(
    fc.constantFrom("", "-", "+"),
    fc.oneof(digitsOf(1, 4), digitsOf(1, 22)),
    fc.constantFrom(".", ".", ","),
    fc.oneof(digitsOf(0, 6), digitsOf(0, 14), digitsOf(0, 60)),
    fc.oneof(
      fc.constant(""),
      fc.integer({ min: -360, max: 330 }).map((exponent) => `e${exponent}`),
    ),
  )
  .map(([sign, whole, mark, fraction, exponent]) => sign + whole + (fraction && mark) + fraction + exponent);

/** A double or the point halfway to the next, in all its digits or the first of them, and a last digit off. */
const nearGrid = fc
  .tuple(
    finiteDouble,
    fc.boolean(),
    fc.constantFrom(16, 17, 18, 19, 20, 25, 800),
    fc.constantFrom(-1n, 0n, 0n, 1n),
  )
  .map(([x, isHalfway, length, offset]) => {
    const other = isHalfway ? stepped(x, x > 0 ? -1 : 1) : x;
    const { digits, exponent } = decimalOf(mul(add(fromDouble(x), fromDouble(other)), ratio(1n, 2n)));
    const dropped = Math.max(String(digits).length - length, 0);
    return `${digits / 10n ** BigInt(dropped) + offset}e${exponent + dropped}`;
  });

const powersOfTwo = Array.from({ length: 2098 }, (_, k) => 2 ** (k - 1074));
const powersOfTen = Array.from({ length: 632 }, (_, k) => Number(`1e${k - 323}`));
const edges = [...powersOfTwo, ...powersOfTen].flatMap((x) => [stepped(x, -1), x, stepped(x, 1)]);
const shortDecimal = fc
  .tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.integer({ min: -12, max: 24 }))
  .map(([digits, exponent]) => Number(`${digits}e${exponent}`));
const dyadic = fc.tuple(fc.maxSafeInteger(), fc.integer({ min: -12, max: 12 })).map(([m, e]) => m * 2 ** e);
const anyDouble = fc.oneof(finiteDouble, shortDecimal, dyadic);

describe("parsing", () => {
  test("gives the tightest bounds and the nearest double", () => {
    const property = fc.property(some(fc.oneof(written, nearGrid)), (texts) => checkParsed(texts) > 0.3);
    fc.assert(property, runs(30));
  });

  test("decides every power of ten, and the usual cells", () => {
    const powers = Array.from({ length: 615 }, (_, k) => [`1e${k - 307}`, `7777777777777777777e${k - 326}`]);
    expect(checkParsed(powers.flat().slice(2))).toBe(1);
    const usual = [
      "0",
      "-0.00",
      "0.5",
      ".5",
      "5.",
      "-1.25",
      "0.1",
      "1e22",
      "1E+23",
      "3,75",
      "0.30000000000000004",
    ];
    const ties = ["9007199254740993", "9007199254740995", "4503599627370496.5", "4503599627370497.5"];
    expect(checkParsed([...usual, ...ties, `0.${"0".repeat(30)}1`, `1${"0".repeat(20)}`])).toBe(1);
  });

  test("gives up beyond the normal doubles", () => {
    const texts = [
      "5e-324",
      "2.2250738585072011e-308",
      "1e-400",
      "1.7976931348623158e308",
      "1e99999999999999",
    ];
    expect(parse(texts)).toEqual(texts.map(() => undefined));
  });
});

describe("printing", () => {
  test("the shortest text is that of String", () => {
    fc.assert(
      fc.property(some(anyDouble), (numbers) => checkShortest(numbers) > 0.6),
      runs(100),
    );
    expect(checkShortest(edges)).toBeGreaterThan(0.95);
    expect(checkShortest([0, -0, 1, -0.1, 1e-6, 1e-7, 123_456, 1e21, Number.MAX_VALUE])).toBe(1);
  });

  test("rounding to any number of digits is exact", () => {
    const digits = fc.oneof(fc.constant(17), fc.integer({ min: 1, max: 17 }));
    const rounding = fc.constantFrom("down", "up", "nearest");
    fc.assert(
      fc.property(some(anyDouble), digits, rounding, (...given) => checkRounded(...given) > 0.8),
      runs(50),
    );
  });

  test("bounds are decided at every exponent", () => {
    expect(checkRounded([...edges, Number.MAX_VALUE], 17, "up")).toBe(1);
    expect(checkRounded(powersOfTen, 17, "down")).toBe(1);
  });
});
