import { readFileSync } from "node:fs";
import { EMPTY, interval, isEmpty, parseInterval, sqr, subset } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exactValue, rationalFormulas, textOf } from "../../../tooling/testing/formulas/index.ts";
import { encloses, fromDecimal } from "../../../tooling/testing/rational.ts";
import { hasReferenceData, referencePath } from "../../../tooling/testing/reference-data.ts";
import { boxBackEnds, pointBackEnds } from "./support/back-ends.ts";

const XY = { variables: ["x", "y"] };

function readTable(path) {
  return readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split("\t"));
}

const vectors = new Map();
for (const [formula, x, y, value] of readTable(new URL("vectors/functions.tsv", import.meta.url))) {
  vectors.set(formula, [...(vectors.get(formula) ?? []), { point: [Number(x), Number(y)], value }]);
}

const SAMPLE = { a: "1.1", b: "2.2", c: "3.3", x: "2.123456", y: "3.123456", z: "4.123456", w: "5.123456" };
const SAMPLE_OPTIONS = { variables: Object.keys(SAMPLE) };
const publicFormulas = () =>
  ["all", "precedence", "weird"].flatMap((name) => readTable(referencePath("expressions", `${name}.tsv`)));

const functions = {
  square: { point: (x) => x * x, interval: (x) => sqr(x), continuous: true },
  positive: {
    point: (x) => (x > 0 ? x : NaN),
    interval: (x) => (x.hi > 0 ? x : EMPTY),
    defined: (x) => x.lo > 0,
  },
  fourth: { point: (_a, _b, _c, d) => d, interval: (_a, _b, _c, d) => d, continuous: true },
  seven: { point: () => 7, interval: () => 7 },
};

/** `if`s nested to this depth, whose value at x is the least integer above x. */
function ladder(depth) {
  const rungs = Array.from({ length: depth }, (_, k) => `if(x<${k + 1},y*${k + 1},`);
  return `${rungs.join("")}1/0${")".repeat(depth)}`;
}

describe.each(pointBackEnds)("points on $name", ({ prepare, isStrict }) => {
  const at = (source, x = 0, y = 0) => prepare(source, { ...XY, functions })([[x, y]])[0];

  it("agrees with mpmath on every function", () => {
    for (const [formula, cases] of vectors) {
      const values = prepare(formula, XY)(cases.map(({ point }) => point));
      for (const [row, { point, value }] of cases.entries()) {
        const where = `${formula} at ${point}`;
        if (value !== "undefined") {
          expect(Math.abs(values[row] - value), where).toBeLessThanOrEqual(2e-15 * Math.abs(value));
        } else if (isStrict) expect(values[row], where).toBeNaN();
      }
    }
  });

  it("gives paceval's piecewise examples", () => {
    const line = "((x>=1.5) AND (x<=2.5))*(-3*(x-1.5)+6) + ((x>2.5) AND (x<=3.5))*(22*(x-2.5)+3)";
    expect([1.5, 2, 2.5, 3, 3.5].map((x) => at(line, x))).toEqual([6, 4.5, 3, 14, 25]);
    const tree =
      "((x<0) AND (y<30))*8 + ((x<0) AND (y>=30))*11 + ((x>=0) AND (y<10))*7 + ((x>=0) AND (y>=10))*9";
    expect([at(tree, -1, 0), at(tree, -1, 30), at(tree, 0, 9), at(tree, 0, 10)]).toEqual([8, 11, 7, 9]);
  });

  it.each([
    "0.5^(1/x)",
    "1/x > 1",
    "(1/x)^0",
    "0*ln(x)",
    "min(1/x, 2)",
    "if(1/x, 1, 1)",
    "x AND 1/x",
    "1/x - 1/x",
  ])(isStrict ? "leaves %s undefined at 0" : "does not throw on %s at 0", (source) =>
    isStrict ? expect(at(source)).toBeNaN() : expect(at(source)).toBeTypeOf("number"),
  );

  it("ignores the branch not taken, but not a part that it shares", () => {
    expect(at("if(x = 0, 5, 1/x)")).toBe(5);
    expect(at("chi(x, 5, ln(x))")).toBe(5);
    expect(at("if(x > 0, x*y, 1) + x*y", -2, 3)).toBe(-5);
    expect(at("if(x > 0, if(y > 0, x*y, 1), if(y > 0, 2, x*y))", -2, -3)).toBe(6);
  });

  it("takes deeply nested branches", () => {
    expect([0.5, 63.5, 64.5, 299.5].map((x) => at(ladder(300), x, 1))).toEqual([1, 64, 65, 300]);
  });

  it("calls the user's functions", () => {
    expect(at("square(x) + fourth(0, 1, x, square(y)) + seven()", 2, 3)).toBe(20);
    expect(at("fourth(positive(x), 0, 0, 1)", -1)).toBeNaN();
  });

  it.runIf(hasReferenceData)("agrees with the public formulas' values", () => {
    for (const [source, value] of publicFormulas()) {
      const [found] = prepare(source, SAMPLE_OPTIONS)([Object.values(SAMPLE).map(Number)]);
      expect(Math.abs(found - value), source).toBeLessThan(1e-11 * Math.max(1, Math.abs(value)));
    }
  });
});

describe.each(boxBackEnds)("boxes on $name", ({ prepare }) => {
  const over = (source, x = "0", y = "0") =>
    prepare(source, { ...XY, functions })([[parseInterval(x), parseInterval(y)]])[0];
  const claim = ({ enclosure, defined, continuous }) =>
    isEmpty(enclosure) && !defined ? "empty" : continuous ? "continuous" : defined ? "defined" : "unproved";

  it("encloses mpmath's values narrowly, and is empty where there is none", () => {
    for (const [formula, cases] of vectors) {
      const found = prepare(formula, XY)(cases.map(({ point }) => point.map((x) => interval(x))));
      for (const [row, { point, value }] of cases.entries()) {
        const where = `${formula} at ${point}`;
        const { enclosure, defined } = found[row];
        expect(defined, where).toBe(value !== "undefined");
        if (value === "undefined") expect(isEmpty(enclosure), where).toBe(true);
        else expect(encloses(enclosure, fromDecimal(value)), where).toBe(true);
        // These two find their ties by comparing a rounded difference, which a back end may leave undecided.
        if (value === "undefined" || formula.includes(".round")) continue;
        expect(enclosure.hi - enclosure.lo, where).toBeLessThanOrEqual(1e-13 * Math.abs(value) + 1e-290);
      }
    }
  });

  it("holds the values at the corners of any box, and is defined only if they all are", () => {
    for (const [formula, cases] of vectors) {
      const pairs = cases.flatMap((first, k) =>
        [1, 3, 11].map((gap) => [first, cases[(k + gap) % cases.length]]),
      );
      const hull = ([a, b]) =>
        a.point.map((x, k) => interval(Math.min(x, b.point[k]), Math.max(x, b.point[k])));
      for (const [row, { enclosure, defined }] of prepare(formula, XY)(pairs.map(hull)).entries()) {
        const isRight = ({ value }) =>
          value === "undefined" ? !defined : encloses(enclosure, fromDecimal(value));
        expect(pairs[row].every(isRight), `${formula} over ${hull(pairs[row])}`).toBe(true);
      }
    }
  });

  it("makes only true claims about random formulas", () => {
    const bound = fc.integer({ min: -12, max: 12 }).map((k) => k / 4);
    const side = fc
      .tuple(bound, fc.constantFrom(0, 0, 0.01, 0.25, 1, 4))
      .map(([lo, w]) => interval(lo, lo + w));
    const boxes = fc.array(fc.tuple(side, side), { minLength: 3, maxLength: 3 });
    const samples = ({ lo, hi }) => [lo, hi, (lo + hi) / 2, ...(lo < 0 && hi > 0 ? [0] : [])];
    const property = fc.property(rationalFormulas, boxes, (tree, rows) => {
      for (const [row, found] of prepare(textOf(tree), XY)(rows).entries()) {
        const [xs, ys] = rows[row].map(samples);
        const paths = new Set();
        for (const point of xs.flatMap((x) => ys.map((y) => [x, y]))) {
          const pieces = [];
          const value = exactValue(tree, point, pieces);
          if (value === undefined ? found.defined : !encloses(found.enclosure, value)) return false;
          paths.add(pieces.join());
        }
        if (found.continuous && paths.size > 1) return false;
      }
      return true;
    });
    fc.assert(property, { numRuns: 400 });
  });

  it.each([
    ["1/x", "[1,2]", "continuous"],
    ["1/x", "[0,1]", "unproved"],
    ["1/x", "0", "empty"],
    ["0*(1/x)", "[-1,1]", "unproved"],
    ["sqrt(x)", "[0,1]", "continuous"],
    ["sqrt(x) <= 1", "[-1,0.5]", "unproved"],
    ["atan(tan(x))", "[1,2]", "unproved"],
    ["tan(x)", "[-1,1]", "continuous"],
    ["cot(x)", "[3,4]", "unproved"],
    ["atanh(x)", "1", "empty"],
    ["floor(x)", "[1.25,1.5]", "continuous"],
    ["floor(x)", "[0.5,1]", "defined"],
    ["floor(x)", "[1,1.5]", "defined"],
    ["x + floor(2) + 3!", "[1,2]", "continuous"],
    ["trunc(x)", "[-0.5,0.5]", "continuous"],
    ["round(x)", "[0.5,0.75]", "defined"],
    ["sign(x)", "[0,1]", "defined"],
    ["x % 2", "[-1,1]", "continuous"],
    ["x mod 2", "[-1,1]", "defined"],
    ["x <= 1", "[0,1]", "defined"],
    ["NOT(x > 1) XOR x > 5", "[-1,0]", "continuous"],
    ["if(x > 0, ln(x), 0)", "[-2,-1]", "continuous"],
    ["if(x > 0, ln(x), 0)", "[-2,1]", "unproved"],
    ["if(x > 0, 1, 2)", "[-2,1]", "defined"],
    ["if(1/x, 1, 2)", "0", "empty"],
    ["atan2(x, -1)", "[0,1]", "defined"],
    ["atan2(x, 1)", "[-1,1]", "continuous"],
    ["acot(x)", "[-1,1]", "continuous"],
    ["x^0", "[-1,1]", "continuous"],
    ["x^y", "[0,1]", "defined"],
    ["(-2)^x", "[1,3]", "unproved"],
    ["(-2)^x", "[1.25,1.75]", "empty"],
    ["x!", "[2,3]", "unproved"],
    ["x*0 + 1", "[empty]", "empty"],
    ["if(y = 0, 1, x)", "[empty]", "defined"],
    ["square(x)", "[-1,1]", "continuous"],
    ["positive(x)", "[1,2]", "defined"],
    ["positive(x)", "[-1,2]", "unproved"],
    ["square(positive(x))", "[-2,-1]", "empty"],
    ["seven()", "0", "unproved"],
  ])("finds %s over %s to be %s", (source, x, expected) => {
    expect(claim(over(source, x))).toBe(expected);
  });

  it.each([
    ["x^1.5", "[1,4]", "0", "[1,8]"],
    ["0.5*1.01^x", "[0,10]", "0", "[0.5,0.552311062705602255005]"],
    ["x^y", "-2", "2", "4"],
    ["x^y", "-2", "[1,3]", "[-8,4]"],
    ["x^y", "[-3,2]", "[1.5,2.5]", "[0,9]"],
    ["root(x, y)", "-8", "[2,4]", "-2"],
    ["x*x", "[-1,2]", "0", "[0,4]"],
    ["sin(x)", "1e22", "0", "-0.8522008497671888017727"],
    ["atan2(x, y)", "[-2,0]", "[-2,1]", "[-3.14159265358979323846,3.14159265358979323846]"],
    ["x < y", "[0,2]", "1", "[0,1]"],
    ["if(x < 1, 10, y)", "[0,2]", "[20,30]", "[10,30]"],
    ["if(x < 1, 10, 1/y)", "[0,2]", "0", "10"],
    ["x!", "[2.5,5.5]", "0", "[6,120]"],
    ["x mod 3", "[4,5]", "0", "[1,2]"],
    ["x % 3", "[-10,1]", "0", "[-3,1]"],
    ["[1,2] - [1,2]", "0", "0", "[-1,1]"],
    ["[1,2*1] * [-1,1]*[-1,1]", "0", "0", "[-2,2]"],
    ["[-1,2*1] * [-1,2*1]", "0", "0", "[-2,4]"],
    ["a := [-1,2]; a*a", "0", "0", "[0,4]"],
    ["x ± 0.5", "[1,2]", "0", "[0.5,2.5]"],
  ])("encloses %s over %s, %s closely around %s", (source, x, y, range) => {
    const { enclosure } = over(source, x, y);
    const expected = parseInterval(range);
    expect(subset(expected, enclosure)).toBe(true);
    expect(Math.max(expected.lo - enclosure.lo, enclosure.hi - expected.hi)).toBeLessThan(1e-13);
  });

  it("encloses paceval's example within 1.5e-15", () => {
    const { enclosure } = over("-sin(x*cos(x))^(1/y)", "0.5", "2");
    expect(encloses(enclosure, fromDecimal("-0.65180178245227752605966760"))).toBe(true);
    expect(enclosure.hi - enclosure.lo).toBeLessThan(1.5e-15);
  });

  it("keeps unbounded and extreme values enclosed", () => {
    expect(over("sqr(x)", "[entire]").enclosure).toMatchObject({ lo: 0, hi: Infinity });
    expect(over("1e-400").enclosure).toMatchObject({ lo: 0, hi: 5e-324 });
    expect(over("1e400").enclosure).toMatchObject({ lo: Number.MAX_VALUE, hi: Infinity });
    expect(over("x!", "[200,1e9]").enclosure).toMatchObject({ lo: Number.MAX_VALUE, hi: Infinity });
  });

  it.runIf(hasReferenceData)("encloses the public formulas' values", () => {
    const box = Object.values(SAMPLE).map((text) => parseInterval(text));
    for (const [source, value] of publicFormulas()) {
      const [{ enclosure }] = prepare(source, SAMPLE_OPTIONS)([box]);
      expect(encloses(enclosure, fromDecimal(value)), source).toBe(true);
      expect(enclosure.hi - enclosure.lo, source).toBeLessThan(1e-10 * Math.max(1, Math.abs(value)));
    }
  });
});
