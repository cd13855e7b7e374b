// What the searches and sets take from the other packages, and what they say of input that has no effect.

import { inspect } from "node:util";
import { compile, derivative, gradient } from "@tightbound/expr-compiler";
import { EMPTY, interval, sqr } from "@tightbound/interval";
import { bisect, Vector } from "@tightbound/linalg-dense";
import { describe, expect, it } from "vitest";
import {
  contractors,
  encloseRange,
  maximize,
  minimize,
  Paving,
  pave,
  separators,
  solve,
  toNamedBox,
  toVectorBox,
} from "../src/index.ts";
import { paveAsync, solveAsync } from "../src/node/index.ts";

const PLANE = { x: "[-2, 2]", y: "[-2, 2]" };
const rootsOf = ({ solutions }) =>
  solutions.map(({ box, unique }) => [...Object.values(box).map(String), unique].join(" "));

describe("a compiled formula", () => {
  it("is solved, alone, as a vector or among texts", () => {
    expect(rootsOf(solve(derivative(compile("x^3 - 3*x"))))).toEqual(["[-1, -1] true", "[1, 1] true"]);
    const slopes = gradient(compile("(x - 1)^2 + (y + 2)^2"));
    expect(rootsOf(solve(slopes, { y: [-9, 9] }))).toEqual(["[-2, -2] [1, 1] true"]);
    expect(
      rootsOf(solve([compile("x^2 = 4"), "y = x + z", "z = 1", compile("x > 0")], { z: [0, 5] })),
    ).toEqual(["[1, 1] [2, 2] [3, 3] true"]);
  });

  it("is solved if its function has only first derivatives", () => {
    const twice = {
      point: (x) => 2 * x,
      interval: ({ lo, hi }) => interval(2 * lo, 2 * hi),
      continuous: true,
    };
    const sq = { point: (x) => x * x, interval: sqr, continuous: true, partials: [twice] };
    const { solutions } = solve(compile("sin(sq(x))", { functions: { sq } }), { x: [1, 30] });
    expect(solutions.filter(({ unique }) => unique)).toHaveLength(Math.floor(900 / Math.PI));
  });

  it("stands for a set as its text does", () => {
    const texts = ["x^2 + y^2 <= 3", "x < 0 or y > x^2"];
    const compiled = compile(texts);
    expect(pave(compiled, PLANE).paving.toJSON()).toEqual(pave(texts, PLANE).paving.toJSON());
    const box = { x: "[0.5, 3]", y: "[-2, 2]" };
    for (const library of [contractors, separators]) {
      expect(library.from(compiled)(box)).toEqual(library.from(texts)(box));
      expect(library.union(texts.map((text) => compile(text)))(box)).toEqual(library.union(texts)(box));
    }
    const near = { x: "[1.3, 1.5]" };
    expect(contractors.newton(compile("x^2 = 2"))(near)).toEqual(contractors.newton("x^2 = 2")(near));
    expect(() => contractors.newton(compiled)).toThrow(/only equations, got `x\^2 \+ y\^2 <= 3`/);
    expect(String(minimize("x", {}, { subjectTo: compile("x >= 2") }).minimum)).toBe("[2, 2]");
  });
});

describe("[lo, hi]", () => {
  it("is a range, by name and by position", () => {
    expect(rootsOf(solve("x^2 = 4", { x: [0, Infinity] }))).toEqual(["[2, 2] true"]);
    expect(
      String(
        maximize("x - y", [
          [0, 1],
          [2, 3],
        ]).maximum,
      ),
    ).toBe("[-1, -1]");
    expect(String(Paving.fromBox({ x: [0, 2], y: [1, 4] }).volume)).toBe("[6, 6]");
    const shifted = contractors.projection("x = t + r", { t: [0, 1] });
    expect(String(contractors.inverseImage(shifted, { r: [2, 3] })({ x: [0, 9] }).x)).toBe("[2, 4]");
    expect(String(contractors.intersection([() => ({ x: [1, 2] })])({ x: [0, 9] }).x)).toBe("[1, 2]");
    const [pairs, texts] = [
      { a: [[[1, 2]]], b: [[2, 4]] },
      { a: [["[1, 2]"]], b: ["[2, 4]"] },
    ].map((system) => contractors.gaussSeidel({ ...system, variables: ["x"] })({ x: [0, 9] }));
    expect([pairs, pairs.x.hi < 5]).toEqual([texts, true]);
  });

  it("keeps ends that are text exact", () => {
    const [pair, text] = [{ x: ["0.1", "pi"] }, { x: "[0.1, pi]" }];
    // The double below one tenth is outside the domain, though inside its enclosure.
    const outside = "x = 0.09999999999999999167332731531132594682276248931884765625";
    expect(solve(outside, pair).solutions.filter(({ unique }) => unique)).toEqual([]);
    expect(minimize("x", pair)).toEqual(minimize("x", text));
    expect(pave("x < 9", pair).paving.toJSON()).toEqual(pave("x < 9", text).paving.toJSON());
  });

  it.each([[[2, 1]], [[1]], [[1, 2, 3]], [[0, NaN]], [[[0, 1], 2]], [["y", 2]], [[null, 1]]])(
    "refuses %j by name",
    (x) => {
      expect(() => solve("x", { x })).toThrow(/the range of x/);
    },
  );
});

it("converts between the two kinds of box", () => {
  const vector = toVectorBox({ y: [0, 8], x: "[1, 2]" }, ["x", "y"]);
  expect(toNamedBox(bisect(vector)[1], ["x", "y"])).toEqual({ x: interval(1, 2), y: interval(4, 8) });
  expect(toNamedBox(Vector.from([EMPTY, interval(1)]))).toEqual({ x0: EMPTY, x1: interval(1) });
  expect(() => toNamedBox(vector, ["x", "x"])).toThrow("named twice");
  expect(() => toVectorBox({ x: 1 }, ["x", "y"])).toThrow("no range for y");
});

describe("warnings", () => {
  const unused = (name) => ({
    code: "UNUSED_RANGE",
    message: expect.stringMatching(new RegExp(`^\`${name}\``)),
  });
  const unknown = (meant) => ({
    code: "UNKNOWN_OPTION",
    message: expect.stringContaining(`mean \`${meant}\``),
  });
  const few = { maxSteps: 5 };

  it("name a range for what does not occur", async () => {
    const { minimum, warnings } = minimize("x^2", { X: "[1,2]" });
    expect([String(minimum), warnings]).toEqual(["[0, 0]", [unused("X")]]);
    expect(warnings[0].message).toContain("Did you mean `x`");
    const domain = { ...PLANE, e: [0, 1] };
    for (const search of [solve, maximize, encloseRange, pave, solveAsync, paveAsync])
      expect((await search("x*y", domain, few)).warnings).toEqual([unused("e")]);
    expect(pave(separators.from("x < 1"), PLANE, few).warnings).toEqual([unused("y")]);
    expect(separators.projection("x < t", { t: [0, 1], s: [0, 1] }).warnings).toEqual([unused("s")]);
    expect(contractors.inverseImage("x < 1", { X: "u" }).warnings).toEqual([unused("X")]);
  });

  it("name a misspelt option, also through the sets that it went into", async () => {
    for (const search of [solve, minimize, encloseRange, pave, solveAsync, paveAsync])
      expect((await search("x*y", PLANE, { ...few, tolerence: 1 })).warnings).toEqual([unknown("tolerance")]);
    const shaved = contractors.shave(contractors.newton("x = y", { unknown: ["x"] }), { slice: 3 });
    expect(pave(contractors.fixpoint(shaved, { ration: 0.5 }), PLANE, few).warnings).toEqual(
      ["unknowns", "slices", "ratio"].map(unknown),
    );
    expect(separators.from("x < 1", { variable: ["x"] }).warnings).toEqual([unknown("variables")]);
  });

  it("spare a name that cancels, is in a constraint, is declared, or may serve a callback", async () => {
    const results = [
      solve("x + 0*y + y - y", PLANE, few),
      solve(derivative(compile("x^2 + y"), "x"), PLANE, few),
      minimize("x", PLANE, { subjectTo: "y > 1" }),
      minimize("e*x", { x: [0, 1], e: [1, 2] }),
      pave("e < x", { x: [0, 1], e: [0, 1] }, few),
      pave((box) => ({ inside: box, outside: box }), PLANE, few),
      await solveAsync("x = 1", {}, { threads: 1, shareAfter: 5 }),
    ];
    expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
  });
});

it("prints results readably", () => {
  expect(inspect(solve("x^2 = 4"))).toContain("{ box: { x: [-2, -2] }, unique: true }");
  expect(inspect(Paving.fromBox({ x: [0, 2], y: [1, 4] }))).toBe(
    "Paving(x in [0, 2], y in [1, 4]; volume in [6, 6]; 1 inner, 0 boundary and 0 outer boxes)",
  );
  expect(inspect([contractors.from("x < y"), separators.from("t > 0")])).toBe(
    "[ [Contractor of x, y], [Separator of t] ]",
  );
});
