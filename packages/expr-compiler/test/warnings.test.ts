import { describe, expect, it } from "vitest";
import { compile, compileConstraints, derivative, encloseValue, FormulaSyntaxError } from "../src/index.ts";
import { valueWarnings } from "../src/internal/index.ts";

const edited = (text, { location: { start, end }, suggestion }) =>
  text.slice(0, start) + suggestion + text.slice(end);

describe("text with a second reading", () => {
  it.each([
    ["6.67430(15)e-11", "CONCISE_UNCERTAINTY", "(6.67430e-11±0.00015e-11)"],
    ["2*1.23(4)", "CONCISE_UNCERTAINTY", "2*(1.23±0.04)"],
    ["1234(56)*x", "CONCISE_UNCERTAINTY", "(1234±56)*x"],
    ["12.3(1.4)", "CONCISE_UNCERTAINTY", "(12.3±1.4)"],
    ["12.3(14)", "CONCISE_UNCERTAINTY", "(12.3±1.4)"],
    ["t - 2024-05-01", "DATE_AS_ARITHMETIC", "t - 2024 - 05 - 01"],
    ["31/01/2024", "DATE_AS_ARITHMETIC", "31 / 01 / 2024"],
    ["01/05/24", "DATE_AS_ARITHMETIC", "01 / 05 / 24"],
    ["1.5e", "INCOMPLETE_EXPONENT", "1.5*e"],
    ["1.5e - 3", "INCOMPLETE_EXPONENT", "1.5e-3"],
    ["1.5 e-3", "INCOMPLETE_EXPONENT", "1.5e-3"],
    ["200*10% + 5", "PERCENT_AS_REMAINDER", "200*(10/100) + 5"],
    ["x/10%-5", "PERCENT_AS_REMAINDER", "x/(10/100)-5"],
    ["5% x", "PERCENT_AS_REMAINDER", "(5/100) x"],
    ["470±5% + 3", "PERCENT_AS_REMAINDER", "(470±5%) + 3"],
    ["LOG(100)", "SPREADSHEET_FUNCTION", "log10(100)"],
    ["1+INT(-2.5)", "SPREADSHEET_FUNCTION", "1+floor(-2.5)"],
    ["ATAN2(1,x+2)", "SPREADSHEET_FUNCTION", "atan2(x+2, 1)"],
    ["x^3+y^3=3xy", "NAME_LIKE_PRODUCT", "x^3+y^3=3x*y"],
    ["x+y+1/xy", "NAME_LIKE_PRODUCT", "x+y+1/(x*y)"],
    ["r+2pir", "NAME_LIKE_PRODUCT", "r+2pi*r"],
    ["xe^x", "NAME_LIKE_PRODUCT", "x*e^x"],
    ["x+sinx", "NAME_LIKE_PRODUCT", "x+sin(x)"],
    ["E^x=2", "NAME_LIKE_CONSTANT", "e^x=2"],
    ["E^(-2*x)", "NAME_LIKE_CONSTANT", "e^(-2*x)"],
    ["E*Sin[x]", "NAME_LIKE_CONSTANT", "e*Sin[x]"],
    ["E^{-2x}", "NAME_LIKE_CONSTANT", "e^{-2x}"],
    ["=t*T", "NAMES_DIFFER_IN_CASE", "=t*t"],
    ["=2*pi", "NAME_LIKE_CONSTANT", "=2*PI()"],
    ["x^2\n-y", "JOINED_LINES", "x^2\n- y"],
    ["2|x|-1", "BARS_AS_OR", "2*abs(x)-1"],
    ["2|x|3", "BARS_AS_OR", "2*abs(x)*3"],
    ["y = 2 | x | - 1", "BARS_AS_OR", "y = 2 *abs(x) - 1"],
    ["2 | x | y", "BARS_AS_OR", "2 *abs(x) y"],
    ["1.23 (4)", "CONCISE_UNCERTAINTY", "(1.23±0.04)"],
    ["1.5×10−3", "LOST_EXPONENT", "1.5e-3"],
    ["6.02 × 1023*x", "LOST_EXPONENT", "6.02e23*x"],
    ["3×108", "LOST_EXPONENT", "3e8"],
    ["1.5x10^3", "LOST_EXPONENT", "1.5e3"],
    ["1.0d-3", "LOST_EXPONENT", "1.0e-3"],
    ["1.5±0.1×10^3", "SCALED_RADIUS", "(1.5±0.1)×10^3"],
    ["sin(30±1°)", "SCALED_RADIUS", "sin((30±1)°)"],
    ["2𝜋𝑟", "NAME_LIKE_PRODUCT", "2pi*𝑟"],
    ["eˣ", "NAME_LIKE_PRODUCT", "e^(x)"],
    ["𝑥+x", "NAME_LIKE_PRODUCT", "x+x"],
    ["Sin[30 Degree]", "NAME_LIKE_CONSTANT", "Sin[30 °]"],
    ["2|x|sin(x)", "BARS_AS_OR", "2*abs(x)sin(x)"],
    ["a|x-1|(y+1)", "BARS_AS_OR", "a*abs(x-1)(y+1)"],
    ["\\pi v_max", "WORD_AS_PRODUCT", "\\pi v_{max}"],
    ["2 \\cdot rate", "WORD_AS_PRODUCT", "2 \\cdot \\mathrm{rate}"],
  ])("%j gets %s, and an edit that settles it", (text, code, mended) => {
    const { warnings } = compile(text);
    expect(warnings.map((warning) => warning.code)).toEqual([code]);
    expect(warnings[0].message).toContain(warnings[0].location.excerpt);
    expect(edited(text, warnings[0])).toBe(mended);
    expect(compile(mended).warnings).toEqual([]);
  });

  it.each([
    ["1.5e", 1.5 * Math.E],
    ["200*10% + 5", 0],
    ["LOG(100)", Math.log(100)],
    ["INT(-2.5)", -2],
    ["ATAN2(1,2)", Math.atan2(1, 2)],
    ["1.23(4)", 4.92],
    ["2024-05-01", 2018],
    ["2|0|-1", 1],
  ])("%s keeps its released value", (text, value) => expect(compile(text).evaluate()).toBeCloseTo(value, 14));

  it("warns of comparisons that a line break chains, unless the line is continued", () => {
    expect(compile("x < 1\n- y < 2").warnings).toMatchObject([
      { code: "JOINED_LINES", location: { line: 2 } },
    ]);
    expect(compile("x < 1 \\\n-y < 2").warnings).toEqual([]);
  });

  it("looks across a system, and stays with what is made of the formula", () => {
    const found = [{ variable: "xy", location: { formula: 1, start: 0, end: 2 } }];
    expect(compileConstraints(["x+y=3", "xy=2"]).warnings).toMatchObject(found);
    expect(derivative("LOG(x)").warnings).toMatchObject([{ code: "SPREADSHEET_FUNCTION" }]);
    expect(compile("x+y+xy", { variables: ["x", "y", "xy"] }).warnings).toEqual([]);
  });

  it.each([
    ["10–20", "RANGE_AS_ARITHMETIC", "[10, 20]"],
    ["10 +0.2/-0.1", "RANGE_AS_ARITHMETIC", "10 + [-0.1, 0.2]"],
    ["1.5+-0.1*10^3", "SCALED_RADIUS", "(1.5+-0.1)*10^3"],
    ["1.5×10-3", "LOST_EXPONENT", "1.5e-3"],
  ])("doubts the value %s", (text, code, mended) => {
    expect(valueWarnings("x", text)).toEqual([{ code, message: expect.stringContaining(mended) }]);
    expect(valueWarnings("x", mended)).toEqual([]);
    expect(encloseValue(mended).lo).toBeGreaterThan(0);
  });

  it("doubts a unit in LaTeX", () => {
    expect(compile("5\\,\\mathrm{kg}").warnings).toMatchObject([
      { code: "UNIT_AS_VARIABLE", variable: "kg" },
    ]);
  });

  it("gives ten of a kind at most", () => {
    expect(compile(`${"LOG(x)+".repeat(5000)}1`).warnings).toHaveLength(10);
  });
});

it.each([
  ...[
    "2(3)",
    "10(2)^x",
    "2.5(10)^3",
    "E^{2}",
    "0.5(9.8)",
    "2(x+1)",
    "2e^x",
    "2e-3",
    "2 e - 3",
    "10 % 3",
    "10%3",
    "x % -3",
    "100-10-5",
    "1/2/3",
    "2×1024",
    "2.5×100",
    "2×10 - 3",
    "2*10-3",
    "0.5d-3",
    "0.5 (3)",
    "2×10^2 ± 1×10^1",
    "x₁+x₂",
    "2*Degree",
  ],
  ...[
    "log(x)",
    "LOG(8,2)",
    "SIN(x)",
    "E=m*c^2",
    "E^2-p^2",
    "E^(1/2)",
    "x1+x+x2",
    "cost*t",
    "a|b|c",
    "x>2|y<3|z",
    "a | b | -c",
    "x > 2 | y | 3 < z",
  ],
  ...["x\n+y\n-z", "x\n  -y", "(x\n-y)", "x -\ny", "x\n- y", "R+Re^2"],
])("%j gets no warning", (text) => expect(compile(text).warnings).toEqual([]));

it.each([
  ["1.23(4)", "1.23±0.04", /standard uncertainty is no bound/],
  ["-6.67430(15)E-11", "-6.67430E-11±0.00015E-11", /standard uncertainty is no bound/],
  ["2024-05-01", "2024 - 05 - 01", /looks like a date/],
])("refuses the value %s", (text, mended, cause) => {
  expect(() => encloseValue(text)).toThrow(cause);
  try {
    encloseValue(text);
  } catch (error) {
    expect(error).toBeInstanceOf(FormulaSyntaxError);
    expect(edited(text, error)).toBe(mended);
  }
  expect(encloseValue(mended).lo).toBeLessThan(Infinity);
});
