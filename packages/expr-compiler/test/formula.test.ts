import { EMPTY, interval, nextUp } from "@tightbound/interval";
import { afterEach, describe, expect, it, vi } from "vitest";
import { encloses, fromDecimal } from "../../../tooling/testing/rational.ts";
import { compileProgram } from "../src/formula/program.ts";
import { compile, DomainError, encloseValue, MissingValueError } from "../src/index.ts";
import { generateSource } from "../src/javascript/generate.ts";

const column = (...values) => Float64Array.from(values);

describe("values", () => {
  it("take text as exact and a number as that double", () => {
    const f = compile("x");
    expect(f.enclose({ x: 0.1 })).toEqual(interval(0.1));
    expect(nextUp(f.enclose({ x: "0.1" }).lo)).toBe(0.1);
    const { lo, hi } = compile("1e300").enclose();
    expect(nextUp(lo)).toBe(hi);
  });

  it("may be constant formulas, in which +- means ±", () => {
    expect(encloseValue("[0,2*pi]")).toEqual(interval(0, nextUp(2 * Math.PI)));
    expect(encloseValue("2*2+-1")).toEqual(interval(3, 5));
    const at = (x) => compile("x").evaluate({ x });
    expect(["0.1", "0.3+-0.1", "[1,2]", "pi/2", "1/3"].map(at)).toEqual([0.1, 0.3, 1.5, Math.PI / 2, 1 / 3]);
  });

  it("come by name, in a map or in order", () => {
    const f = compile("x - y", { variables: ["y", "x"] });
    const named = { x: 5, y: 1, other: 0 };
    for (const values of [named, new Map(Object.entries(named)), [1, 5]]) expect(f.evaluate(values)).toBe(4);
  });

  it("must not be missing", () => {
    const f = compile("x + constructor + y");
    expect(() => f.enclose({ x: 1 })).toThrow(new MissingValueError(["constructor", "y"]));
    expect(() => f.evaluateMany([column(1)])).toThrow("no value was given for constructor, y");
  });

  it.each([
    [NaN, "got NaN"],
    [Infinity, "got Infinity"],
    [null, "got null"],
    [true, "got true"],
    ["", "empty"],
    ["1,5", "decimals take a point"],
    ["2*y", "`y` is not a constant"],
    ["1/0", "divides by zero"],
    ["[2,1]", "lower bound is above"],
    [{ lo: 2, hi: 1 }, "lower bound is above"],
  ])("refuse %j by the variable's name", (x, words) => {
    for (const method of ["evaluate", "enclose", "evaluateMany", "encloseMany"]) {
      expect(() => compile("x")[method]({ x })).toThrow(/^the value of x: /);
      expect(() => compile("x")[method]({ x })).toThrow(words);
    }
  });

  it("are not silently dropped for a constant", () => {
    expect(() => compile("m*e").evaluate({ m: 1, e: 1.6e-19 })).toThrow("constant");
  });
});

describe("causes", () => {
  it("point at the part that is undefined, with its operands", () => {
    const f = compile("-sin(x*cos(x))^(1/y)");
    expect(() => f.evaluate({ x: 0.5, y: 0 })).toThrow(DomainError);
    expect(() => f.evaluate({ x: 0.5, y: 0 })).toThrow("`1/y` divides by zero at y = 0 (line 1, column 17)");
    expect(f.inspect({ x: 0.5, y: 0 })).toMatchObject({
      enclosure: EMPTY,
      defined: false,
      cause: { message: "`1/y` divides by zero at y = 0", location: { start: 16, end: 19 } },
    });
  });

  it.each([
    ["(-4)^0.5", 0, "`(-4)^0.5` takes the square root of a negative number"],
    [
      "floor(x) + ln(x - 1)",
      "[0,2]",
      "`ln(x - 1)` may take the logarithm of a number that is not positive at x - 1",
    ],
    ["sqrt(x) + 1/0", "[-1,1]", "`1/0` divides by zero"],
    ["if(x > 0, 1/0, asin(x))", -2, "`asin(x)` gets an argument outside [-1, 1] at x = -2"],
    ["2*floor(x)", "[0,2]", "`floor(x)` may jump at x = [0, 2]"],
    ["1 + x", EMPTY, "`x` is the empty set"],
  ])("explain %s at %s", (source, x, message) => {
    expect(compile(source, { variables: ["x"] }).inspect({ x }).cause.message).toContain(message);
  });

  it("tell overflow from a fault of the domain", () => {
    expect(compile("exp(x)").evaluate([1000])).toBe(Infinity);
    expect(() => compile("exp(x)/exp(x+1)").evaluate([1000])).toThrow("overflow");
  });

  it("show Rump's formula to be ill-conditioned", () => {
    const f = compile("333.75*b^6+a^2*(11*a^2*b^2-b^6-121*b^4-2)+5.5*b^8+a/(2*b)");
    const enclosure = f.enclose({ a: 77617, b: 33096 });
    expect(encloses(enclosure, { num: -54767n, den: 66192n })).toBe(true);
    expect(enclosure.hi - enclosure.lo).toBeGreaterThan(1e15);
  });
});

describe("batches", () => {
  const f = compile("floor(x)/y");

  it("spoil no row but the bad one", () => {
    expect(f.evaluateMany({ x: [4, 4, NaN, 4], y: column(2, 0, 1, 4) })).toEqual(column(2, NaN, NaN, 1));
    const found = f.inspectMany({
      x: { lo: column(1.5, 1, 1.5, 2, NaN), hi: column(1.5, 2, 1.5, 1, NaN) },
      y: { lo: column(10, 1, -1, 1, 1), hi: column(10, 1, 1, 1, 1) },
    });
    expect([...found.defined]).toEqual([1, 1, 0, 0, 0]);
    expect([...found.continuous]).toEqual([1, 0, 0, 0, 0]);
    expect([...found.hi.subarray(2)]).toEqual([Infinity, NaN, NaN]);
    expect(encloses({ lo: found.lo[0], hi: found.hi[0] }, fromDecimal("0.1"))).toBe(true);
  });

  it("share a single value among the rows, and fill given arrays", () => {
    const out = new Float64Array(2);
    expect(f.evaluateMany({ x: column(1, 2), y: "1/2" }, { out })).toBe(out);
    expect(out).toEqual(column(2, 4));
    expect(compile("7").evaluateMany({}, { rows: 3 })).toEqual(column(7, 7, 7));
    expect(f.encloseMany({ x: column(), y: 1 })).toEqual({ lo: column(), hi: column() });
  });

  it("refuse what does not fit", () => {
    const x = column(1, 2);
    expect(() => f.evaluateMany({ x, y: column(1) })).toThrow("the column y has 1 rows, but x has 2");
    expect(() => f.evaluateMany({ x, y: [1, null] })).toThrow("row 1 is null");
    expect(() => f.evaluateMany({ x, y: { lo: x, hi: x } })).toThrow("encloseMany");
    expect(() => f.encloseMany({ x, y: { lo: x, hi: column(1) } })).toThrow("lo has 2 rows, but hi has 1");
    expect(() => f.evaluateMany({ x, y: 1 }, { out: column(0) })).toThrow("length 2");
    expect(() => f.evaluateMany({ x, y: 1 }, { out: x })).toThrow("overlap");
  });
});

describe("vectors and matrices", () => {
  it("give results in their own shape", () => {
    const f = compile([
      ["x*y", "y", "2"],
      ["r := x*y; r + 1", "1/x", "x*y"],
    ]);
    const expected = [
      [6, 3, 2],
      [7, 0.5, 6],
    ];
    expect(f.evaluate([2, 3])).toEqual(expected);
    expect(f.toFunction()(2, 3)).toEqual(expected);
    expect(f.evaluateMany([[2], [3]])).toEqual(expected.map((row) => row.map((value) => column(value))));
    expect(f.inspect([0, 3])[1].map(({ cause }) => cause?.location.formula)).toEqual([
      undefined,
      4,
      undefined,
    ]);
    expect(compile(["x"]).enclose([1])).toEqual([interval(1)]);
    expect(compile([]).toFunction()()).toEqual([]);
  });

  it("compute their common parts once", () => {
    const point = vi.fn((x) => x + 1);
    compile(["g(x*y) + 1", "2*g(y*x)"], { functions: { g: { point, arity: 1 } } }).evaluate([1, 2]);
    expect(point).toHaveBeenCalledTimes(1);
  });

  it("must be rectangular, and text throughout", () => {
    expect(() => compile([["1"], ["1", "2"]])).toThrow("row 1");
    expect(() => compile(["1", 2])).toThrow("must be text or compiled, got 2");
    expect(() => compile(undefined)).toThrow("must be text");
  });
});

describe("the user's functions", () => {
  it("need an interval rule for enclosures only", () => {
    const f = compile("if(x > 0, g(x), 0)", { functions: { g: { point: (x) => 2 * x } } });
    expect(f.evaluate([2])).toBe(4);
    expect(() => f.enclose([-1])).toThrow("g has no interval rule");
    expect(() => f.encloseMany([[-1]])).toThrow("g has no interval rule");
  });

  it("may evaluate the formula that calls them", () => {
    const f = compile("if(n > 1, (n + 0.5) * again(n - 1) - 0.5*again(n - 1), 1)", {
      functions: { again: { point: (n) => f.evaluate([n]) } },
    });
    expect(f.evaluate([5])).toBe(120);
  });

  it("are checked when they are registered", () => {
    expect(() => compile("1", { functions: { g: Math.sin } })).toThrow("`point`");
    expect(() => compile("1", { functions: { "a b": { point: Math.sin } } })).toThrow("cannot call");
    expect(() => compile("1", { variables: ["x", "x"] })).toThrow("twice");
  });
});

describe("toFunction", () => {
  afterEach(() => vi.unstubAllGlobals());

  it("is ordinary floating point", () => {
    expect(compile(["1/x", "ln(x)", "sqrt(x - 1)"]).toFunction()(0)).toEqual([Infinity, -Infinity, NaN]);
  });

  it("keeps the sign of a constant that underflows", () => {
    expect(compile("x / -1e-400").toFunction()(1)).toBe(-Infinity);
  });

  it.each([1, 64, 65, 200])("calls no function in a branch not taken, %i branches deep", (depth) => {
    const g = { arity: 1, point: vi.fn((x) => -x) };
    const pieces = Array.from({ length: depth }, (_, k) => `x < ${k} ? ${k} : `).join("");
    const f = compile(`${pieces}g(x)`, { functions: { g } }).toFunction();
    expect(f(depth - 1.5)).toBe(depth - 1);
    expect(g.point).not.toHaveBeenCalled();
    expect(f(depth)).toBe(-depth);
  });

  it("writes none of the user's text into the code", () => {
    const options = { functions: { marker: { point: (x) => x } } };
    const { tape } = compileProgram('marker(markerX) "marker" + 1.2500 # marker', options);
    expect(generateSource(tape, false).source).not.toMatch(/marker|2500/);
  });

  it("interprets where code generation is forbidden", () => {
    const f = compile("x^2 + 1/y");
    const refuse = vi.fn(
      class {
        constructor() {
          throw new EvalError("forbidden");
        }
      },
    );
    vi.stubGlobal("Function", refuse);
    const plain = f.toFunction();
    vi.unstubAllGlobals();
    expect(refuse).toHaveBeenCalled();
    expect([plain(3, 2), plain(3, 0)]).toEqual([9.5, Infinity]);
  });
});
