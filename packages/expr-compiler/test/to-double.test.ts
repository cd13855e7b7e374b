import { describe, expect, it } from "vitest";
import { compile, encloseToDouble } from "../src/index.ts";

const exactText = (source, values) => {
  const { exact } = encloseToDouble(source, values);
  return (
    exact && (exact.denominator === 1n ? `${exact.numerator}` : `${exact.numerator}/${exact.denominator}`)
  );
};

// The values are from Python's fractions and mpmath.
describe("exact values", () => {
  it.each([
    ["0.1 + 0.2 - 0.3", "0"],
    ["0.7 = 0.6353 + 0.0647", "1"],
    ["1/3 + 1/6", "1/2"],
    ["2^64 + 1", "18446744073709551617"],
    ["(2/3)^-20", "3486784401/1048576"],
    ["(-1)^(10^30 + 1)", "-1"],
    ["sqrt(0.01) + hypot(0.3, 0.4)", "3/5"],
    ["(8/27)^(-2/3)", "9/4"],
    ["root(-0.001, 3) + cbrt(1e-6)", "-9/100"],
    ["25!", "15511210043330985984000000"],
    ["1000!/998!", "999000"],
    ["binomial(100, 50)", "100891344545564193334812497256"],
    ["binomial(1e20, 1e20 - 1) + binomial(3, 5)", "100000000000000000000"],
    ["binomial(-0.1, 3)", "-77/2000"],
    ["gamma(0.1*40) + beta(2, 3)", "73/12"],
    ["log10(0.001)", "-3"],
    ["floor(log(1000)/log(10)) + log(0.008, 25)", "3/2"],
    ["floor(0.3/0.1) + ceil(0.1*3/0.3) + trunc(-0.7/0.1)", "-3"],
    ["round(2.675*100) + round(-0.15*10)", "266"],
    ["np.round(0.25*10.4/1.04) + Math.round(-0.15*10)", "1"],
    ["mod(-0.7, 0.3) + 10*rem(-0.7, 0.3)", "-4/5"],
    ["mod(7^1000, 13)", "9"],
    ["sum(1/(k*(k + 1)), k, 1, 2000)", "2000/2001"],
    ["prod(1 + 1/k, k, 1, 10*0.1*500)", "501"],
    ["sin(0.1 + 0.2 - 0.3)", "0"],
    ["exp(0.3 - 0.1*3)/3 + floor(pi)", "10/3"],
    ["if(0.1*3 > 0.3, 1/0, 0.1)", "1/10"],
    ["=FLOOR(0.3,0.1)", "3/10"],
    ["=ROUND(1.005*100/100,2)", "101/100"],
    ["0x1.00000000000000008p0 - 1", "1/36893488147419103232"],
  ])("%s is %s", (source, expected) => {
    expect(exactText(source)).toBe(expected);
  });

  it("takes text as written, and a double as it is", () => {
    expect(exactText("3*x", { x: "1/3" })).toBe("1");
    expect(exactText("x", { x: "0.1*3" })).toBe("3/10");
    expect(exactText("x", { x: 0.1 })).toBe("3602879701896397/36028797018963968");
  });

  it.each([
    "sqrt(2)",
    "2^0.1",
    "0.1*pi",
    "[1, 2]/3",
    "3^(10^6)",
    "log10(0.002)",
    "log(8 + 1e-20, 2)",
    "1 + 0*sqrt(pi/pi - 1)",
  ])("claims no fraction for %s", (source) => expect(exactText(source)).toBeUndefined());

  it.each([
    "1/(0.1 + 0.2 - 0.3)",
    "log(0.3 - 0.1*3)",
    "(-8)^(1/3)",
    "sqrt(0.1 - 0.1 - 1e-400)",
    "(1 + 1e-30)!",
  ])("proves %s undefined", (source) => {
    const { enclosure, defined, value } = encloseToDouble(source);
    expect([enclosure.lo > enclosure.hi, defined, value]).toEqual([true, false, undefined]);
  });
});

describe("precision on demand", () => {
  it.each([
    ["(1 - cos(x))/x^2", "1e-9", 0.5],
    ["(exp(x) - 1 - x)/x^2", "1e-100", 0.5],
    ["(x - sin(x))/x^3", "1e-30", 1 / 6],
    ["sqrt(x + 1) - sqrt(x)", "1e40", 5e-21],
    ["log(1 + x)", "1e-300", 1e-300],
    ["(1 + 1/x)^x", "1e25", Math.E],
    ["exp(x)/exp(x - 1)", "1e5", Math.E],
    ["sin(x)", "1e23", 0.7011406398610784],
    ["floor(0.3/x)*pi", "0.1", 9.42477796076938],
    ["sig(x)", "-720", 2.0322308024e-313],
    ["sin(x)", "pi", 0],
    ["1 - erf(x)", "10", 2.088487583762545e-45],
    ["exp(x)", "1000", Infinity],
  ])("settles %s at %s", (source, x, expected) => {
    const { value, enclosure, defined } = encloseToDouble(source, { x });
    expect([value, defined, enclosure.lo <= value && value <= enclosure.hi]).toEqual([expected, true, true]);
  });

  it("keeps the bounds in doubles when the work does not suffice", () => {
    const f = compile("(1 - cos(x))/x^2");
    expect(encloseToDouble(f, ["1e-9"], { maxWork: 0 })).toMatchObject({
      enclosure: f.enclose(["1e-9"]),
      precision: 53,
    });
    expect(encloseToDouble("sum(sin(k), k, 1, 300000)").precision).toBe(53);
    expect(encloseToDouble("floor(pi/pi)")).not.toHaveProperty("value");
    expect(() => encloseToDouble("1", {}, { maxWork: -1 })).toThrow("maxWork");
  });

  it("decides the rational parts on a box, and stops once width is all that is left", () => {
    expect(encloseToDouble("floor(0.3/0.1)*x", ["[1, 2]"])).toMatchObject({
      enclosure: { lo: 3, hi: 6 },
      precision: 96,
    });
  });
});

it("rounds half to even without widening a range", () => {
  const f = compile("np.round(x)");
  expect(f.enclose(["[0.5, 2.5]"])).toMatchObject({ lo: 0, hi: 2 });
  const points = [
    0.49999999999999994,
    0.5,
    0.5000000000000001,
    1.4999999999999998,
    1.5,
    -2.5,
    -3.5,
    2 ** 52 - 0.5,
    2 ** 52 + 1,
  ];
  expect(points.map((x) => f.evaluate([x]) + 0)).toEqual([0, 0, 1, 1, 2, -2, -4, 2 ** 52, 2 ** 52 + 1]);
});
