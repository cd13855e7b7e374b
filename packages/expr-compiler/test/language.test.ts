import { isMember } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { compile, FormulaSyntaxError } from "../src/index.ts";

function syntaxError(source, options) {
  try {
    compile(source, options);
  } catch (error) {
    expect(error).toBeInstanceOf(FormulaSyntaxError);
    return error;
  }
  throw new Error(`${source} was accepted`);
}

describe("the language, at x = 2 and y = 3", () => {
  it.each([
    ["-1^2", -1],
    ["2^3^2", 512],
    ["2**-x**2", 0.0625],
    ["-4!", -24],
    ["2^y!", 64],
    ["5.5e+5", 550000],
    ["1_000 + .5 + 1. + 0x10", 1017.5],
    ["0b11 + 0O17", 18],
    ["x /* a * b\n / c */ / 4 /**/", 0.5],
    ["x + ... \r\n y * \\\n 2", 8],
    ["int(-y/x) + np.square(y) + np.absolute(-x) + np.clip(y, 0, x) + clip(-y, 0, x)", 12],
    ["Math.LN2", Math.LN2],
    ["Math.LN10", Math.LN10],
    ["Math.SQRT2", Math.SQRT2],
    ["Math.SQRT1_2", Math.SQRT1_2],
    ["math.tau", 2 * Math.PI],
    ["(2)(3)+4", 10],
    ["4x+1", 9],
    ["-2x^2", -8],
    ["2(x+1)y", 18],
    ["2e", 2 * Math.E],
    ["2πx", 4 * Math.PI],
    ["x sqrt(4)", 4],
    ["2 % 2", 0],
    ["(-1) % 10", -1],
    ["(-1) mod 10", 9],
    ["-7 // x", -4],
    ["12/x/y", 2],
    ["2+-1", 1],
    ["(-x)^y", -8],
    ["0^0", 1],
    ["4 min 5 MAX x", 4],
    ["max(x, 7, y) + min(x, y)", 9],
    ["x max 0 > 1", 1],
    ["(x<y) + (x<=2) + (x>y) + (x>=2) + (x=2) + (x==y) + (x<>y) + (x!=2)", 5],
    ["(x === 2) + (x !== 2) + (x ~= y) + (x ≠ y) + (x ≤ y) + (x ≥ y)", 4],
    ["1 < x <= 2 < y", 1],
    ["3 > y > 0", 0],
    ["1 OR 0 AND 0", 1],
    ["x nand y", 0],
    ["0 Nor 0", 1],
    ["x XNOR y", 1],
    ["x > 1 && y > 5 || !0", 1],
    ["(x > 1) & ~(y > 5) | false", 1],
    ["not x > 5 and y > 5", 0],
    ["NOT(x) + 5", 5],
    ["x > 2 ? 10 : y > 2 ? 20 : 30", 20],
    ["x ? 0 ? 1 : 2 : 3", 2],
    ["10 if x > 2 else 20 if y > 2 else 30", 20],
    ["Math.pow(x, y) + np.sqrt(4) + math.floor(Math.PI) + SQRT(9)", 16],
    ["x.^2 .* y ./ 4", 3],
    ["−x × y ÷ 4 · 2", -3],
    ["x² + y³ + x⁻¹", 31.5],
    ["x²y", 12],
    ["√(x+2) + 1", 3],
    ['\ufeffx "a comment" +\r\n y # another\n\u00a0* 2', 8],
    ["r := x + y; s := r*r; s - r;", 20],
    ["e := 5; e*x", 10],
    ["[1, 2] + [-pi, pi]", 1.5],
    ["x*(1.5±0.1)", 3],
  ])("reads %s as %d", (source, value) => {
    expect(compile(source).evaluate({ x: 2, y: 3 })).toBe(value);
  });

  it("raises a call to a power, and not its argument", () => {
    const f = compile("sin(2)^3");
    expect(isMember(0.7518269446689927, f.enclose())).toBe(true);
    expect(f.evaluate()).toBeCloseTo(0.7518269446689927, 15);
  });

  it("takes any other name as a variable, in order of first use", () => {
    const names = ["constructor", "__proto__", "pin", "x28y28", "α", "E", "sig", "toString", "x₁"];
    const f = compile(names.join(" + "));
    expect(f.variables).toEqual(names);
    expect(f.evaluate(Object.fromEntries(names.map((name) => [name, 2])))).toBe(18);
    expect(f.toFunction()(...names.map(() => 1))).toBe(9);
  });

  it("lets declared variables take the place of constants", () => {
    expect(compile("e*pi", { variables: ["pi", "e"] }).evaluate([2, 3])).toBe(6);
  });

  it("reads half-lines with a formula as their bound", () => {
    expect(compile("[-inf, 2*2]").enclose()).toMatchObject({ lo: -Infinity, hi: 4 });
    expect(compile("[pi, ∞]").enclose()).toMatchObject({ lo: Math.PI, hi: Infinity });
  });
});

describe("syntax errors", () => {
  it("give the line, the column, a caret and a suggestion", () => {
    const error = syntaxError("1 +\r\n\t2*sni(x)");
    expect(error).toMatchObject({
      code: "FORMULA_SYNTAX",
      suggestion: "sin",
      location: { start: 8, end: 11 },
    });
    expect(error.message).toBe(
      "there is no function `sni` (line 2, column 4)\n   2*sni(x)\n     ^^^\nDid you mean `sin`?",
    );
  });

  it.each([
    ["", 1, "empty"],
    ["1/2x", 1, "write `(1/2)*x` or `1/(2*x)`"],
    ["3 + e^2sin(x+1)", 5, "write `(e^2)*sin(x+1)` or `e^(2*sin(x+1))`"],
    ["1/-2(x)", 1, "ambiguous"],
    ["√2x", 1, "`(√2)*x` or `√(2*x)`"],
    ["1 + 2 min 3", 7, "ambiguous"],
    ["1 max 2*3", 8, "ambiguous"],
    ["a < b == c", 7, "ambiguous"],
    ["a < b > c", 7, "ambiguous"],
    ["not (a) > 1", 1, "ambiguous"],
    ["5!!", 3, "double factorial"],
    ["x y", 3, "expected an operator"],
    ["2\nx", 1, "expected an operator"],
    ["1.2.3", 4, "expected an operator"],
    ["1__0", 1, "between two digits"],
    ["1,5", 2, "decimals take a point"],
    ["x *\n", 4, "expected a value"],
    ["x + * y", 5, "expected a value"],
    ["()", 2, "expected a value"],
    ["sin(x + (1)", 4, "no matching `)`"],
    ["x)", 2, "nothing to match"],
    ["[1, 2)", 6, "expected `]`"],
    ["x ? 1", 3, "no matching `:`"],
    ["sin x", 1, "brackets"],
    ["sin^2(x)", 1, "brackets"],
    ["x(1 + y)", 1, "Did you mean `x*`?"],
    ["atan2(1)", 1, "takes 2 arguments, got 1"],
    ["sin()", 1, "takes 1 argument, got 0"],
    ["rand()", 1, "no random numbers"],
    ["x + inf", 5, "not a real number"],
    ["[2, 1]", 1, "lower bound is above"],
    ["[0.10000000000000000001, 0.1]", 1, "lower bound is above"],
    ["1 + [pi, 3]", 5, "lower bound is above"],
    ["[0, x]", 1, "constant"],
    ["[x + 1]", 1, "two bounds"],
    ["[1,]", 4, "expected a value"],
    ["1 ± -2", 1, "radius is negative"],
    ['x "open', 3, "never closed"],
    ["x $ y", 3, "`$`"],
    ["x\u001b[2J", 2, "U+001B"],
    ["r = 2; r", 3, "`:=`"],
    ["r := 2", 7, "result"],
    ["r := 1; r := 2; r", 9, "twice"],
    ["r := r + 1; r", 1, "is a variable"],
    ["1; 2", 4, "goes on"],
  ])("refuse %j at column %d", (source, column, words) => {
    const { message, location } = syntaxError(source);
    expect(message).toContain(words);
    expect(message).not.toContain("\u001b");
    expect(location.column).toBe(column);
  });

  it("suggest a declared variable or a registered function", () => {
    expect(syntaxError("2*sped", { variables: ["speed"] }).suggestion).toBe("speed");
    expect(syntaxError("rleu(1)", { functions: { relu: { point: (x) => x } } }).suggestion).toBe("relu");
  });

  it("name the formula of a vector, and stay short in a long line", () => {
    const { message, location } = syntaxError(["x", `${"x+".repeat(5000)}*${"+x".repeat(5000)}`]);
    expect(location).toMatchObject({ formula: 1, column: 10001 });
    expect(message.length).toBeLessThan(250);
  });
});

it.each([
  ["sind(30)", 0.5],
  ["cosd(120)", -0.5],
  ["tand(45)", 1],
  ["asind(0.5)", 30],
  ["acosd(-1)", 180],
  ["atand(1)", 45],
  ["math.degrees(pi/2) + rad2deg(pi)", 270],
  ["(math.radians(90) + deg2rad(270)) / pi", 2],
  ["Math.LOG2E * ln(2)", 1],
  ["Math.LOG10E * ln(10)", 1],
])("encloses %s closely", (source, exact) => {
  const enclosure = compile(source).enclose();
  expect(isMember(exact, enclosure)).toBe(true);
  expect(enclosure.hi - enclosure.lo).toBeLessThan(1e-12);
});

it("refuses an open comment and dots that continue no line, and keeps everyday words as variables", () => {
  expect(syntaxError("x /* y").message).toContain("never closed");
  expect(syntaxError("1 + 2 + ... + n").message).toContain("`.`");
  expect(compile("degrees + square + int").variables).toEqual(["degrees", "square", "int"]);
});
