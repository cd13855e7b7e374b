import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { exportModel, interpolate, modelFromJSON, PiecewisePolynomial } from "../src/index.ts";
import approximation from "./fixtures/exp.model.json";
import saved from "./fixtures/models-v1.json";
import spline from "./fixtures/spline.model.json";
import { noise, sampled } from "./synthetic.ts";

/** Of the saved models at x = 3, y = 2, worked out from the fields' meanings. */
const VALUES = [3 + 22 * 0.5, 1 - 2 * 2 - 3 - 0.5, 3 - 1 + 7 * 1.5 + 0.5 * 1.5];
const cases = saved.map((json, at) => ({ json, model: modelFromJSON(json), value: VALUES[at] }));
const comments = ["*/ evil(); /*\nevil()", "a\u2028evil()\r", "joins \\", "joins ??/", '"open'];

test.each(cases)(
  "a saved $json.kind reads back, and every export has its value",
  ({ json, model, value }) => {
    expect(JSON.parse(JSON.stringify(model))).toEqual(json);
    const source = exportModel(model, { format: "javascript", comments });
    const javascript = new Function(`${source.replace("export ", "")}; return model;`)();
    const [ours, paceval] = ["formula", "paceval"].map((format) =>
      compile(exportModel(model, { format, comments }), { variables: ["x", "y"] }),
    );
    const values = [model.evaluate(3, 2), javascript(3, 2), ours.evaluate([3, 2]), paceval.evaluate([3, 2])];
    for (const actual of values) expect(actual).toBeCloseTo(value, 13);
    expect([model.evaluate(3.6, 2), javascript(3.6, 2)]).toEqual([NaN, NaN]);
    expect(String(ours.enclose([3.6, 2]))).toBe(String(compile("0/0").enclose()));
  },
);

test.runIf(spawnSync("cc", ["--version"]).status === 0).each(cases)(
  "a $json.kind compiles as C",
  ({ model, value }) => {
    const folder = mkdtempSync(join(tmpdir(), "tightbound-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const rest = model.kind === "bilinear-grid" ? ", 2" : "";
    const main = `#include <stdio.h>\nint main(void) { printf("%.17g %d", model(3${rest}), !!isnan(model(9${rest}))); }`;
    const flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-xc", "-", "-lm", "-o", "model"];
    execFileSync("cc", flags, {
      cwd: folder,
      input: `${exportModel(model, { format: "c", comments })}${main}\n`,
    });
    const [inside, isNaNOutside] = String(execFileSync(join(folder, "model")))
      .split(" ")
      .map(Number);
    expect(inside).toBeCloseTo(value, 13);
    expect(isNaNOutside).toBe(1);
  },
);

test("three measurements give paceval's published formula", () => {
  const model = interpolate({ x: [1.5, 2.5, 3.5], y: [6, 3, 25] }, { method: "linear" });
  expect(exportModel(model, { format: "paceval" })).toBe(
    "((x>=1.5) AND (x<=2.5))*(-3*(x-1.5)+6) + ((x>2.5) AND (x<=3.5))*(22*(x-2.5)+3)",
  );
  expect([...compile(exportModel(model)).evaluateMany([[1.5, 2, 2.5, 3, 3.5]])]).toEqual([6, 4.5, 3, 14, 25]);
});

test("the enclosure at a knot is tight, and the ends are defined as written", () => {
  const data = { x: ["0.1", "0.3", "2/3"], y: ["5", "7", "4"] };
  const formula = compile(exportModel(interpolate(data)));
  for (const [at, x] of data.x.entries()) {
    const { enclosure, defined } = formula.inspect({ x });
    expect(defined).toBe(true);
    expect(Math.max(enclosure.hi - data.y[at], data.y[at] - enclosure.lo)).toBeLessThan(2e-14);
  }
  expect(() => formula.evaluate({ x: 0.0999999999999999 })).toThrow();
});

test("extrapolation continues the outer pieces in every form", () => {
  const model = interpolate({ x: [0, 1, 2], y: [0, 1, 3] }, { method: "linear", extrapolate: true });
  for (const format of ["formula", "paceval"]) {
    expect([...compile(exportModel(model, { format })).evaluateMany([[-1, 4]])]).toEqual([-1, 7]);
  }
  expect([...model.evaluateMany([-1, 4, NaN])]).toEqual([-1, 7, NaN]);
});

test("a batch finds the piece that a linear scan does, however the breaks are spread", () => {
  const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const property = fc.property(
    fc.uniqueArray(doubles, { minLength: 2 }),
    fc.array(doubles),
    (list, others) => {
      const breaks = list.toSorted((a, b) => a - b);
      const coefficients = breaks.slice(1).map((_, piece) => piece);
      const model = new PiecewisePolynomial({
        breaks,
        coefficients,
        extrapolate: true,
        domain: { lo: 0, hi: 0 },
      });
      const xs = [...breaks, ...others];
      expect([...model.evaluateMany(xs)]).toEqual(
        xs.map((x) => breaks.slice(1, -1).filter((end) => end < x).length),
      );
    },
  );
  fc.assert(property);
});

test("a long shuffled batch gives what single points do", () => {
  const [model, random] = [interpolate(sampled(40_000, Math.sin)), noise(4)];
  const xs = [NaN, Infinity, ...Array.from({ length: 40_000 }, () => 20_000 + 21_000 * random())];
  const values = model.evaluateMany(xs);
  expect(xs.filter((x, at) => !Object.is(values[at], model.evaluate(x)))).toEqual([]);
});

test("a formula of 100,000 pieces compiles and runs", { timeout: 60_000 }, () => {
  const model = interpolate(
    sampled(100_001, (x) => (x * x) % 97),
    { method: "linear" },
  );
  expect(compile(exportModel(model)).evaluate({ x: 54_321.5 })).toBe(
    ((54_321 ** 2 % 97) + (54_322 ** 2 % 97)) / 2,
  );
});

test.each([
  [{ version: 2 }, "version must be 1"],
  [{ kind: "net" }, "kind must be one of"],
  [{ variable: "x); evil(" }, "variable must be a name"],
  [{ breaks: [1, 1, 2] }, "breaks[1] must be more than 1"],
  [{ coefficients: [1, 2, 3] }, "a multiple of the 2 pieces"],
  [{ coefficients: [1, "evil()"] }, "coefficients[1] must be a finite number"],
  [{ domain: { lo: "evil()", hi: 1 } }, "domain.lo"],
])("damaged JSON is refused: %o", (change, message) => {
  expect(() => modelFromJSON({ ...saved[0], ...change })).toThrow(message);
});

describe("a compiled formula as code", () => {
  const unary =
    "sqrt exp expm1 log log2 log10 log1p sigmoid sin cos tan cot asin acos atan sinh cosh tanh coth asinh acosh atanh acoth abs sign floor ceil trunc round";
  const texts = [
    ...unary.split(" ").map((name) => `${name}(x)`),
    ..."hypot atan2 min max mod rem".split(" ").map((name) => `${name}(x, y)`),
    ..."+ - * / ^ < <= == !=".split(" ").map((operator) => `x ${operator} y`),
    ...["root(x, 3)", "-x^2 - -3", "x^-3", "1/3 + 1e22*y", "if(x < 0, -y, log(x))", "[1, 2]*x", "y", "2"],
  ];
  const formulas = texts.map((text) => compile(text, { variables: ["x", "y"] }));
  const points = [
    [0.3, 2],
    [-2.5, 2],
    [2.5, -0.75],
    [3, 3],
  ];
  const expectValues = (valueAt) => {
    for (const [k, formula] of formulas.entries()) {
      for (const [at, point] of points.entries()) {
        const { lo, hi } = formula.enclose(point);
        const value = valueAt(k, at);
        if (lo <= hi)
          expect(Math.max(lo - value, value - hi), `${texts[k]} at ${point}`).toBeLessThanOrEqual(
            1e-14 * Math.abs(hi),
          );
        else expect(value, `${texts[k]} at ${point}`).toBeNaN();
      }
    }
  };

  test("has its values in JavaScript", () => {
    const sources = formulas.map((formula) => exportModel(formula, { format: "javascript", comments }));
    const models = sources.map((source) => new Function(`${source.replace("export ", "")}; return model;`)());
    expectValues((k, at) => models[k](...points[at]));
  });

  test.runIf(spawnSync("cc", ["--version"]).status === 0)("has its values in C", { timeout: 30_000 }, () => {
    const folder = mkdtempSync(join(tmpdir(), "tightbound-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const sources = formulas.map((formula, k) =>
      exportModel(formula, { format: "c", comments }).replace("model(", `model${k}(`),
    );
    const calls = formulas.flatMap((_, k) => points.map((point) => `printf("%.17g ", model${k}(${point}));`));
    execFileSync("cc", ["-std=c99", "-Wall", "-pedantic", "-Werror", "-xc", "-", "-lm", "-o", "model"], {
      cwd: folder,
      input: `#include <stdio.h>\n${sources.join("")}int main(void) { ${calls.join("\n")} }\n`,
    });
    const values = String(execFileSync(join(folder, "model"))).split(" ");
    expectValues((k, at) => Number(values[k * points.length + at]));
  });

  test("is refused where it needs a library, or pieces", () => {
    expect(() => exportModel(compile("x!"), { format: "c" })).toThrow(/factorial/);
    expect(() => exportModel(compile("x"), { format: "paceval" })).toThrow(/"javascript" or "c"/);
  });
});

test("the files that the released `fit` and `approx` commands wrote open", () => {
  expect(modelFromJSON(spline).evaluate(2.5)).toBeCloseTo(2.728125, 12);
  const error = Math.abs(modelFromJSON(approximation).evaluate(0.5) - Math.sqrt(Math.E));
  expect(error).toBeLessThan(approximation.errorBound + 1e-15);
  for (const json of [spline, approximation]) expect(exportModel(modelFromJSON(json))).toBe(json.formula);
});
