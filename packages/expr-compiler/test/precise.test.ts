import { readFileSync } from "node:fs";
import { formatNumber, interval } from "@tightbound/interval/precise";
import { describe, expect, it } from "vitest";
import { abs, compare, fromDecimal, mul, sub } from "../../../tooling/testing/rational.ts";
import { hasReferenceData, referencePath } from "../../../tooling/testing/reference-data.ts";
import { compile, enclosePrecise, encloseToDigits } from "../src/index.ts";

const toDigits = (source, digits, values = {}, options = {}) =>
  encloseToDigits(compile(source), values, { digits, ...options });

function agrees(text, expected, tolerance) {
  const error = abs(sub(fromDecimal(text), fromDecimal(expected)));
  return compare(error, mul(abs(fromDecimal(expected)), fromDecimal(tolerance))) <= 0;
}

describe("encloseToDigits", () => {
  it("gives Rump's formula to 20 digits", () => {
    const rump = "333.75*b^6+a^2*(11*a^2*b^2-b^6-121*b^4-2)+5.5*b^8+a/(2*b)";
    const { status, value, lo, hi } = toDigits(rump, 20, { a: 77617, b: "33096" });
    expect([status, value]).toEqual(["complete", "-0.82739605994682136814"]);
    const exact = { num: -54767n, den: 66192n };
    expect([compare(fromDecimal(lo), exact), compare(fromDecimal(hi), exact)]).toEqual([-1, 1]);
  });

  it("agrees with mpmath on every function to 50 digits", () => {
    for (const line of readFileSync(new URL("vectors/functions.tsv", import.meta.url), "utf8")
      .trim()
      .split("\n")) {
      const [source, x, y, expected] = line.split("\t");
      const { value, reason } = toDigits(source, 50, { x: Number(x), y: Number(y) });
      if (expected === "undefined") expect(reason, line).toBe("undefined");
      else expect(agrees(value, expected, "1e-49"), line).toBe(true);
    }
  });

  it.runIf(hasReferenceData)("encloses the public formulas' values to 38 digits", () => {
    const values = {
      a: "1.1",
      b: "2.2",
      c: "3.3",
      x: "2.123456",
      y: "3.123456",
      z: "4.123456",
      w: "5.123456",
    };
    for (const line of readFileSync(referencePath("expressions", "all.tsv"), "utf8").trim().split("\n")) {
      const [source, expected] = line.split("\t");
      const { enclosure } = enclosePrecise(compile(source), values, { precision: 400 });
      for (const bound of [enclosure.lo, enclosure.hi]) {
        const text = formatNumber(bound, { digits: 45 });
        const isZero = Number(expected) === 0 && Math.abs(text) < 1e-100;
        expect(isZero || agrees(text, expected, "1e-38"), line).toBe(true);
      }
    }
  });

  it("keeps literals and values exact beyond the range of doubles", () => {
    expect(toDigits("(1e400 + x) - 1e400", 30, { x: "1/3" }).value).toBe(`0.${"3".repeat(30)}`);
    expect(toDigits("-1e-400*x", 3, { x: "2*1e400" }).value).toBe("-2.00");
    expect(toDigits("200!/198! + x", 6, { x: 1n }).value).toBe("39801.0");
  });

  it.each([
    ["sin(pi)", 5, "precision", "may be exactly zero"],
    ["0.15*pi/pi", 1, "precision", "half-way"],
    ["floor(pi/pi)", 5, "precision", "may jump"],
    ["1 + sqrt(pi/pi - 1)", 5, "precision", "not proved to be defined"],
    ["exp(1e9)", 5, "precision", "overflows the limit of the exponent range"],
    ["-10^(10^10)", 5, "precision", "overflows the limit of the exponent range"],
    ["exp(-1e9)", 5, "precision", "underflows the limit of the exponent range"],
    ["fac(100001)", 5, "precision", "limit of 100000!"],
    ["sin(1e400000)", 5, "precision", "an angle is beyond the limit"],
    ["[1, 2]*pi", 5, "uncertain-input", "too uncertain"],
    ["1/(2 - 2)", 5, "undefined", "divides by zero"],
  ])("stops on %s and says why", (source, digits, reason, words) => {
    const result = toDigits(source, digits, {}, { maxPrecision: 500 });
    expect(result).toMatchObject({ status: "stopped", reason, message: expect.stringContaining(words) });
    expect(result.value).toBeUndefined();
  });

  it.each([
    ["0.15", 1, "0.2", ["0.1", "0.2"]],
    ["-0.85", 1, "-0.8", ["-0.9", "-0.8"]],
    ["2.675", 3, "2.68", ["2.67", "2.68"]],
    ["199/200", 2, "1.0", ["0.99", "1.0"]],
    ["0.25", 1, "0.2", ["0.2", "0.3"]],
    ["0.15 + 1e-300", 1, "0.2", undefined],
    ["0.15 - 1e-300", 1, "0.1", undefined],
    ["0.1 + 0.2 - 0.3", 5, "0", undefined],
  ])("rounds %s by its exact value, and names a tie", (source, digits, value, tie) => {
    const result = toDigits(source, digits);
    expect([result.status, result.value, result.tie]).toEqual(["complete", value, tie]);
  });

  it("stops on request, with bounds that hold", () => {
    const controller = new AbortController();
    const onProgress = ({ precision }) => precision > 100 && controller.abort();
    const { reason, lo, hi } = toDigits("sin(pi)", 5, {}, { signal: controller.signal, onProgress });
    expect([reason, Math.sign(lo), Math.sign(hi)]).toEqual(["aborted", -1, 1]);
    expect(toDigits("sin(pi)", 5, {}, { timeout: 0 }).reason).toBe("timeout");
  });

  it("settles each formula of a vector by itself", () => {
    const results = toDigits(["1/3", "sin(pi)"], 3, {}, { maxPrecision: 300 });
    expect(results).toMatchObject([{ value: "0.333" }, { reason: "precision", precision: 300 }]);
  });

  it("refuses bad options", () => {
    expect(() => toDigits("1", 0)).toThrow("digits");
    expect(() => toDigits("1", 5, {}, { maxPrecision: 1e9 })).toThrow("maxPrecision");
    expect(() => enclosePrecise({ source: "x" }, {}, { precision: 100 })).toThrow("compile");
  });
});

it("keeps an integer exponent exact at a precision too low to hold it", () => {
  const { enclosure } = enclosePrecise(compile("x^101"), [-1], { precision: 2 });
  expect(enclosure).toEqual(interval(-1));
});
