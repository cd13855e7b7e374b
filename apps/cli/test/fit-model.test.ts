import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { abs, compare, fromDecimal, fromDouble, sub } from "../../../tooling/testing/rational.ts";
import { hasReferenceData, referencePath } from "../../../tooling/testing/reference-data.ts";
import { scratchFolder, tightbound } from "./in-process.ts";

const polynomial = (degree) =>
  `B0${Array.from({ length: degree }, (_, k) => ` + B${k + 1}*x**${k + 1}`).join("")}`;

const NIST = {
  Filip: polynomial(10),
  Longley: "B0 + B1*x1 + B2*x2 + B3*x3 + B4*x4 + B5*x5 + B6*x6",
  NoInt1: "B1*x",
  Norris: polynomial(1),
  Pontius: polynomial(2),
  Wampler1: polynomial(5),
  Wampler2: polynomial(5),
  Wampler4: polynomial(5),
  Gauss1: "b1*exp(-b2*x) + b3*exp(-(x-b4)**2/b5**2) + b6*exp(-(x-b7)**2/b8**2)",
  MGH09: "b1*(x**2+x*b2) / (x**2+x*b3+b4)",
  Misra1a: "b1*(1-exp(-b2*x))",
  Thurber: "(b1 + b2*x + b3*x**2 + b4*x**3) / (1 + b5*x + b6*x**2 + b7*x**3)",
};

/** Whether a double is within half a unit of the last of so many digits, give or take two ulps. */
function agrees(value, certified, digits) {
  const exponent = Number(Number(certified).toExponential().split("e")[1]);
  const slack = 0.5 * 10 ** (exponent + 1 - digits) + 4.5e-16 * Math.abs(value);
  return compare(abs(sub(fromDouble(value), fromDecimal(certified))), slack) <= 0;
}

describe.runIf(hasReferenceData)("NIST's certified values", () => {
  it("are checked for every file", () => {
    expect(readdirSync(referencePath("nist")).sort()).toEqual(
      Object.keys(NIST)
        .map((name) => `${name}.dat`)
        .sort(),
    );
  });

  it.each(Object.entries(NIST))("agree on %s", { timeout: 60_000 }, async (name, model) => {
    const path = referencePath("nist", `${name}.dat`);
    const text = readFileSync(path, "utf8");
    const rows = [...text.matchAll(/^ +([Bb]\d+) +(?:= +)?([-\d].*)/gm)].map(([, parameter, rest]) => [
      parameter,
      ...rest.trim().split(/ +/),
    ]);
    const isLinear = model.startsWith("B");
    const digits = isLinear ? 15 : 11;
    for (const column of isLinear ? [0] : [1, 2]) {
      const starts = isLinear ? [] : rows.map((row) => `${row[0]}=${row[column]}`);
      const { status, stdout } = await tightbound([
        "fit",
        path,
        "--y",
        "y",
        "--model",
        model,
        ...starts,
        "--json",
      ]);
      const fit = JSON.parse(stdout);
      expect([status, fit.verified, fit.linear, Object.keys(fit.parameters).length]).toEqual([
        0,
        true,
        isLinear,
        rows.length,
      ]);
      for (const row of rows) {
        const { value, enclosure, standardError } = fit.parameters[row[0]];
        for (const number of [value, enclosure.lo, enclosure.hi])
          expect(agrees(number, row.at(-2), digits), `${row}: ${number}`).toBe(true);
        expect(agrees(standardError, row.at(-1), isLinear ? 14 : 9), `${row}: ${standardError}`).toBe(true);
      }
      const [, deviation] = /Standard Deviation:? +(\d\S*)/.exec(text);
      expect(agrees(fit.residualDeviation, deviation, digits - 1)).toBe(true);
      if (isLinear) expect(fit.rSquared).toBeCloseTo(Number(/R-Squared +(\S+)/.exec(text)[1]), 13);
    }
  });
});

describe("fit --model", () => {
  const files = { "t.csv": "time (s),level,sd\n0,5.1,0.1\n1,3.0,0.1\n2,1.9,0.2\n3,1.1,0.1\n4,0.7,0.1\n" };
  const base = ["fit", "t.csv", "--y", "level"];
  const fit = (model, ...more) => tightbound([...base, "--model", model, ...more], { files });

  it("writes a formula with which eval reproduces the residuals", async () => {
    const folder = scratchFolder(files);
    const model = [...base, "--model", "a*exp(-k*t) # decay", "--column", "t=time (s)", "--sigma", "sd"];
    for (const name of ["m.txt", "r.csv", "p.svg"])
      expect((await tightbound([...model, "-o", name], { folder })).status).toBe(0);
    const { stdout } = await tightbound(["eval", "@m.txt", "--data", "t.csv", "--column", "t=1"], { folder });
    const rows = (text) =>
      text
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => line.split(",").map(Number));
    expect(rows(folder.read("r.csv")).map((row) => row.at(-1))).toEqual(
      rows(stdout).map((row) => row[1] - row[3]),
    );
    expect(folder.read("p.svg")).toContain("residual");
  });

  it("exports a function of the predictors", async () => {
    const { parameters } = JSON.parse((await fit("a*exp(-k*time) + c*sd", "--json")).stdout);
    const [a, k, c] = Object.values(parameters).map(({ value }) => value);
    const { stdout } = await fit("a*exp(-k*time) + c*sd", "--export", "js");
    const model = new Function(`${stdout.replace("export ", "")}; return model;`)();
    expect(model(2.5, 7)).toBeCloseTo(a * Math.exp(-k * 2.5) + c * 7, 12);
    expect(stdout).toContain("// x1 is sd\n");
    expect((await fit("a*time", "-o", "m.c")).folder.read("m.c")).toContain("double model(double x0)");
  });

  it("keeps a parameter apart from a column in another letter case", async () => {
    const { stdout, stderr } = await fit("SD*time", "--json");
    expect(Object.keys(JSON.parse(stdout).parameters)).toEqual(["SD"]);
    expect(stderr).toMatch(/SD is taken as a parameter/);
  });

  it("makes e a parameter if it has a start", async () => {
    const folder = scratchFolder(files);
    await tightbound([...base, "--model", "d*time + e", "e=1", "-o", "m.txt"], { folder });
    expect(
      JSON.parse((await tightbound(["eval", "@m.txt", "time=0", "--json"], { folder })).stdout).value,
    ).toBe(4.5);
  });

  it("paves the parameters that agree with the data, and says what it assumed", async () => {
    const { agreement } = JSON.parse((await fit("m + 0*time", "--error", "±2.5", "--json")).stdout);
    expect([agreement.hull.m.lo, agreement.hull.m.hi].map((end) => end.toFixed(4))).toEqual([
      "2.6000",
      "3.2000",
    ]);
    expect((await fit("5*exp(-k*time)", "k=1", "--error", "+-0.2")).stdout).toMatch(/assumed for k/);
    expect((await fit("5*exp(-k*time)", "k=[0,2]", "--error", "0.01")).stdout).toMatch(
      /no parameters in the box/,
    );
  });

  it.each([
    [["a + b*log(time)"], 1, /t.csv: line 2: .*logarithm/],
    [["a*b*time", "a=1", "b=2"], 1, /a, b can change without/],
    [["a*q"], 2, /no name in the model is a column/],
    [["level = a*time"], 2, /only the right-hand side/],
    [["a*level"], 2, /column to be fitted/],
    [["a*time", "b=1"], 2, /no name b/],
    [["a*time", "--weights", "time"], 2, /line 2: a weight must be above 0/],
    [["a*time", "--error", "-1"], 2, /--error/],
    [["a*time", "--export", "paceval"], 2, /form for pieces/],
    [["a*time", "--degree", "2"], 2, /does not go with --model/],
  ])("explains %j", async (args, status, message) => {
    const result = await fit(...args);
    expect(result.stderr).toMatch(message);
    expect(result.status).toBe(status);
  });
});

it("fits the centres of interval cells", async () => {
  const files = { "line.csv": "x,y\n1,10±1\n2,20±1\n3,30±1\n4,40±1\n" };
  const { stdout } = await tightbound(["fit", "line.csv", "--model", "a+b*x", "--json"], { files });
  const { a, b } = JSON.parse(stdout).parameters;
  expect([a.value, b.value]).toEqual([0, 10]);
  // The cells 11, 21, 29, 39 give a = 2, and their mirror image gives a = −2.
  expect([a.enclosure.lo <= -2, a.enclosure.hi >= 2]).toEqual([true, true]);
});

it("warns of a column that a constant of the model hides", async () => {
  const args = ["fit", "e.csv", "--y", "y", "--model", "a*e"];
  const files = { "e.csv": "e,y\n1,2\n2,4\n3,6\n" };
  expect((await tightbound(args, { files })).stderr).toContain("add --column e=e");
  const { stdout, stderr } = await tightbound([...args, "--column", "e=e", "--json"], { files });
  expect([JSON.parse(stdout).parameters.a.value, stderr]).toEqual([2, ""]);
});
