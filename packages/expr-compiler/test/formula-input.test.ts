import { inspect } from "node:util";
import { interval } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rationalFormulas, textOf } from "../../../tooling/testing/formulas/index.ts";
import * as lib from "../src/index.ts";
import { formulaText, hasBranches, slopesHaveBranches } from "../src/internal/index.ts";
import { encloseManyAsync, evaluateManyAsync } from "../src/node/index.ts";

const { compile, compileConstraints, concatenate, derivative, gradient, hessian, substitute } = lib;
const XY = { variables: ["x", "y"] };
const twice = { point: (x) => 2 * x, interval: ({ lo, hi }) => interval(2 * lo, 2 * hi), continuous: true };

/** Whether constraints hold at a point, or undefined if a relation is undefined or undecided there. */
function holds({ formula, relations, conditions }, point) {
  const inspections = formula.inspect(point);
  if (inspections.some(({ defined, enclosure: { lo, hi } }) => !defined || (lo < hi && lo * hi <= 0)))
    return undefined;
  const test = (condition) => {
    if (typeof condition !== "number") return condition.all?.every(test) ?? condition.any.some(test);
    const sign = Math.sign(inspections[condition].enclosure.lo);
    const { operator } = relations[condition];
    return operator === "!=" ? sign !== 0 : operator.includes("<=>"[sign + 1]);
  };
  return conditions.every(test);
}

describe("text in place of a compiled formula", () => {
  const at = (formula) => formula.enclose([2]);
  it.each([
    ["derivative", (f) => at(derivative(f))],
    ["gradient", (f) => at(gradient(f))],
    ["hessian", (f) => at(hessian(f))],
    ["jacobian", (f) => at(lib.jacobian([f, "x"]))],
    ["sparseJacobian", (f) => at(lib.sparseJacobian(f).values)],
    ["substitute", (f) => at(substitute(f, { x: f }))],
    ["compose", (f) => at(lib.compose(f, [f]))],
    ["concatenate", (f) => at(concatenate([f, [f, "1"]]))],
    ["entry", (f) => at(lib.entry([[f, "1"]], 0, 0))],
    ["isAffine", (f) => lib.isAffine(f, ["x"])],
    ["encloseCentered", (f) => lib.encloseCentered(f, ["[1,2]"])],
    ["enclosePrecise", (f) => lib.enclosePrecise(f, [2], { precision: 80 })],
    ["encloseToDigits", (f) => lib.encloseToDigits(f, [2], { digits: 30 })],
    ["createFractionEvaluator", (f) => lib.createFractionEvaluator(f)([2])],
    ["createNarrower", (f) => lib.createNarrower(f).narrow(0, Float64Array.of(0, 1), 5, 6)],
    ["createTaylorSeries", (f) => lib.createTaylorSeries(f, { order: 2 }).outputs],
    ["toSourceCode", (f) => lib.toSourceCode(f, "c")],
    ["homogenize", (f) => lib.homogenize([f], ["x"]).enclose([1, 1])],
    ["separateSum", (f) => at(lib.separateSum(f, ["x"]))],
    ["boundLogProducts", (f) => at(lib.boundLogProducts(f))],
    ["evaluateManyAsync", (f) => evaluateManyAsync(f, [[1, 2]])],
    ["encloseManyAsync", (f) => encloseManyAsync(f, [[1, 2]])],
  ])("serves %s", async (_, use) => {
    expect(await use("x^3 - x")).toEqual(await use(compile("x^3 - x")));
  });

  it("serves as the partial of a user's function", () => {
    const functions = { twice: { ...twice, partials: ["2 + 0*u"] } };
    expect(derivative(compile("twice(x^2)", { functions })).evaluate([3])).toBe(12);
  });
});

describe("compile of compiled formulas", () => {
  const f = compile("x - 2*y");

  it("keeps the formula, or gives it the variables asked for", () => {
    expect(compile(f)).toBe(f);
    expect(compile(f, XY)).toBe(f);
    const g = compile(f, { variables: ["z", "y", "x"] });
    expect([g.variables, g.source, g.evaluate([0, 1, 5])]).toEqual([["z", "y", "x"], "x - 2*y", 3]);
    expect(compile(g, XY).evaluate([5, 1])).toBe(3);
    expect(() => compile(f, { variables: ["x"] })).toThrow("variables must list `y`");
  });

  it("joins them with text, with the variables in order of first use", () => {
    const g = compile(["twice(a)", f, "b + y"], { functions: { twice } });
    expect([g.variables.join(""), g.source]).toEqual(["axyb", ["twice(a)", "x - 2*y", "b + y"]]);
    expect(g.evaluate([1, 2, 3, 4])).toEqual([2, -4, 7]);
    expect(compile([[f], ["1"]]).evaluate([1, 1])).toEqual([[-1], [1]]);
  });

  it("says which entry is wrong", () => {
    expect(() => compile([f, "1 +"])).toThrow("formula 2");
    expect(() => compile([f, gradient(f)])).toThrow("single formula");
    expect(() => compile([f, 2])).toThrow("text or compiled, got 2");
  });
});

it("concatenate reads text with the variables that it is given", () => {
  const joined = concatenate(["e*x", ["sin + x"], compile("e")], { variables: ["e", "x", "sin"] });
  expect(joined.evaluate([5, 2, 1])).toEqual([10, 3, Math.E]);
});

describe("compiled constraints", () => {
  const points = fc.tuple(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -3, max: 3 }));

  it.each([
    ["1 < 2", true],
    ["true", true],
    ["1", false],
    ["if(x < 0, false, true)", true],
    ["if(x < 0, 0, 1)", false],
    ["(x > 0)*(1 < 2)", false],
    ["if(1 < 2, x, x < 1)", true],
  ])("read %s at 1 as %s, however it was compiled", (text, expected) => {
    const f = compile(text, XY);
    const forms = [
      f,
      substitute(f, { y: "2*y" }),
      lib.entry(concatenate(["y", f], XY), 1),
      lib.compose("u", f),
    ];
    for (const form of [text, ...forms, ...forms.map(formulaText)])
      expect(holds(compileConstraints([form, "y = y"], XY), [1, 1])).toBe(expected);
  });

  it("keep a comparison that a substitution settles, and set a derivative to zero", () => {
    const slope = derivative("x*(x > 0)");
    for (const form of [slope, formulaText(slope)])
      expect([-1, 1].map((x) => holds(compileConstraints(form), [x]))).toEqual([true, false]);
    expect(holds(compileConstraints(substitute("x < 2", { x: 1 })), [])).toBe(true);
  });

  it("count each entry of a vector", () => {
    const { relations, formula } = compileConstraints(["x > 0", gradient("x^2*y")]);
    expect(relations.map(({ constraint, operator }) => constraint + operator)).toEqual(["0>", "1=", "2="]);
    expect(formula.source[2]).toBe("∂(x^2*y)/∂y");
    expect(() => compileConstraints(hessian("x"))).toThrow("matrix");
  });

  it("mean what their text does", () => {
    let decided = 0;
    const property = fc.property(rationalFormulas, points, (tree, point) => {
      const text = textOf(tree);
      const joined = concatenate([compile(text, XY)]);
      const verdicts = [text, compile(text), formulaText(joined)].map((form) =>
        holds(compileConstraints(form, XY), point),
      );
      if (!verdicts.includes(undefined)) decided++;
      return !(verdicts.includes(true) && verdicts.includes(false));
    });
    fc.assert(property, { numRuns: 400 });
    expect(decided).toBeGreaterThan(200);
  });
});

describe("formulaText", () => {
  const again = (f) => compile(formulaText(f), { variables: f.variables });
  const verdicts = (f, box) =>
    [f.inspect(box)]
      .flat(2)
      .map(({ enclosure, defined, continuous }) => [String(enclosure), defined, continuous]);

  it("is the text itself, if there was one", () => {
    expect(formulaText(compile([["2x", "pi"]]))).toEqual([["2x", "pi"]]);
  });

  it("gives the same enclosures and doubts, for derivatives too", () => {
    const side = fc.constantFrom("-1", "0", "0.3", "[0,1]", "[-2,3]", "[2,2.1]");
    const outer = fc.constantFrom("u", "sqrt(u)", "u^u", "hypot(u, pi)", "e*u - [1,2]", "u ± 0.1", "-0.1^u");
    const property = fc.property(outer, rationalFormulas, side, side, (text, tree, x, y) => {
      const f = lib.compose(text, compile(textOf(tree), XY));
      for (const g of [f, derivative(f, "x"), derivative(derivative(f, "x"), "y")])
        expect(verdicts(again(g), [x, y])).toEqual(verdicts(g, [x, y]));
    });
    fc.assert(property, { numRuns: 150 });
  });

  it("keeps doubles exact, constants apart from variables, and an unknown one value", () => {
    for (const value of [0.1, -1e300, 5e-324, 3])
      expect(again(substitute("x", { x: value })).enclose()).toEqual(interval(value));
    const f = substitute(compile("e + _1*u*u", { variables: ["e", "_1", "u"] }), { u: "e + 1" });
    expect(again(f).evaluate([1, 2])).toBe(f.evaluate([1, 2]));
    expect(again(substitute("u*(u + 0)", { u: "[-1,2]" })).enclose()).toEqual(interval(0, 4));
    expect(again(derivative("sqrt(x)")).evaluateMany([[0]])[0]).toBeNaN();
  });

  it("is linear in the graph, however deep or shared that is", () => {
    let f = compile("x");
    for (let k = 0; k < 60; k++) f = substitute("sin(u)*cos(u)", { u: f });
    expect(formulaText(derivative(f)).length).toBeLessThan(20_000);
    const deep = concatenate([`${"sin(".repeat(100_000)}x${")".repeat(100_000)}`]);
    expect(again(deep).evaluate([1])).toEqual(deep.evaluate([1]));
  });

  it("is undefined where no text has the meaning", () => {
    expect(formulaText(compile("twice(x)", { functions: { twice } }))).toBeUndefined();
    expect(formulaText(substitute(["u + 1", "u + 2"], { u: "[0,1]" }))).toBeUndefined();
  });
});

describe("a range as a pair", () => {
  it("serves wherever a value by name does", () => {
    const f = compile("x + y");
    expect(f.enclose({ x: [1, 2], y: ["0.5", Infinity] })).toEqual(interval(1.5, Infinity));
    expect([f.evaluate([[1, 2], 1]), f.evaluate([1, 2])]).toEqual([2.5, 3]);
    expect(lib.encloseValue([0, "2*pi"])).toEqual(lib.encloseValue("[0, 2*pi]"));
    expect(lib.encloseCentered("x - x", { x: [1, 2] })).toEqual(interval(0));
    const precisely = (x) => lib.enclosePrecise("x", { x }, { precision: 200 });
    expect(precisely(["0.1", "pi"])).toEqual(precisely("[0.1, pi]"));
    expect(precisely([-Infinity, 1])).toEqual(precisely("[-inf, 1]"));
    expect(lib.encloseToDigits("x", { x: [1, 2] }, { digits: 3, maxPrecision: 200 }).reason).toBe(
      "uncertain-input",
    );
  });

  it("has exact ends", () => {
    const { lower, upper, isPoint } = lib.encloseEnds(["0.1", 3]);
    expect([lower.lo < lower.hi, lower.hi, upper, isPoint]).toEqual([true, 0.1, { lo: 3, hi: 3 }, false]);
    expect(
      [
        ["pi", "pi"],
        [2, "2"],
        ["0.1", 0.1],
      ].map((pair) => lib.encloseEnds(pair).isPoint),
    ).toEqual([true, true, false]);
  });

  it("is refused if reversed or of another length, and is a column in a batch", () => {
    for (const x of [[2, 1], [1, 2, 3], []])
      expect(() => compile("x").enclose({ x })).toThrow("the value of x");
    expect([...compile("x").encloseMany({ x: [1, 2] }).hi]).toEqual([1, 2]);
  });
});

it.each([
  ["variables", (extra) => compile("x", extra), "varaibles"],
  ["variables", (extra) => derivative(compile(compile("x"), extra)), "varaibles"],
  ["variables", (extra) => compileConstraints(["x > 0", compile("x")], extra), "variable"],
  ["variables", (extra) => substitute("x", { x: 1 }, extra), "Variables"],
  ["timeout", (extra) => lib.encloseToDigits("1", {}, { digits: 3, ...extra }), "timeOut"],
  ["precision", (extra) => lib.enclosePrecise("1", {}, { precision: 9, ...extra }), "precison"],
  ["constants", (extra) => lib.createTaylorSeries("x", { order: 1, ...extra }), "constant"],
  ["tight", (extra) => compile("x").inspectMany([1], extra), "tigth"],
  ["threads", (extra) => encloseManyAsync("x", [1], extra), "thread"],
])("warns of a slip for the option %s", async (meant, use, slip) => {
  expect((await use({})).warnings ?? []).toEqual([]);
  const message = expect.stringMatching(`\`${slip}\`.*\`${meant}\``);
  expect((await use({ [slip]: 1 })).warnings).toEqual([{ code: "UNKNOWN_OPTION", message }]);
});

it("prints a formula as its variables and its text, briefly", () => {
  expect(inspect({ f: compile("x^2 +\n y") })).toBe("{ f: Formula (x, y) => x^2 + y }");
  expect(inspect(gradient("x*y"))).toBe("Formula (x, y) => [∂(x*y)/∂x, ∂(x*y)/∂y]");
  expect(inspect(compile(Array(99).fill(`${"x+".repeat(999)}1`))).length).toBeLessThan(1000);
});

it("finds branches", () => {
  expect(["x > 0 ? 1 : x", "chi(x, 1, 2)", "abs(x) < 1", "if(true, x, 1)"].map(hasBranches)).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(["max(x, y)", "hypot(x, 1)", "max(x, 0)", "x < 1 and y < 1"].map(slopesHaveBranches)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
