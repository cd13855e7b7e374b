import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { encloses, fromDecimal } from "../../../tooling/testing/rational.ts";
import { encloseRange, maximize, minimize, pave, solve } from "../src/index.ts";
import { parseMinibex } from "../src/minibex/index.ts";
import { minimizeAsync, solveAsync } from "../src/node/index.ts";
import { Monotonicity } from "../src/searches/optimiser/monotonicity.ts";
import { Problem } from "../src/searches/optimiser/problem.ts";
import { chopping } from "./parallel/executors.ts";

const cube = (names, range) => Object.fromEntries([...names].map((name) => [name, range]));
const allDifferent = (names) =>
  [...names].flatMap((a, k) => [...names].slice(0, k).map((b) => `${a} != ${b}`));
/** Each solution as its values, or as the reason why it is unproved. */
const listed = ({ solutions }) =>
  solutions.map(
    ({ box, reason, exact }) =>
      reason ??
      Object.keys(box)
        .map((name) => exact?.[name] ?? +box[name].lo.toPrecision(12))
        .join(" "),
  );

function expectMinimum({ status, minimum }, expected) {
  expect([status, encloses(minimum, fromDecimal(expected))]).toEqual(["complete", true]);
}

describe("solve", () => {
  it.each([
    [["a^3 + b^3 = 1729", "0 < a < b"], {}, "ab", ["1 12", "9 10"]],
    [["0.1*a + 0.2*b = 0.3", "a != b"], cube("ab", [0, 3]), "ab", ["3 0"]],
    [["2*n < 7", "2*n > 3"], {}, "n", ["2", "3"]],
    [["x^2 - 61*y^2 = 1"], { x: [1766319000, 1766320000], y: [1, 1e9] }, "xy", ["1766319049 226153980"]],
    [["x^12 + y^12 = 4472^12"], { x: [3987, 3987], y: [4360, 4370] }, "xy", []],
    [["6*a + 10*b = 7"], {}, "ab", []],
    [["1234567891*x - 987654321*y = 1"], { x: [0, 1e9] }, "xy", ["867208672 1084010831"]],
    [
      ["mod(n, 10007) = 1", "mod(n, 10009) = 2", "mod(2*n, 10037) = 3"],
      { n: [0, 1e12] },
      "n",
      ["58042751506"],
    ],
    [["2^n = n^2"], {}, "n", ["2", "4"]],
    [["n^2 = 3*n"], { n: "[0.1*30, 3.5]" }, "n", ["3"]],
    [["n > 0"], { n: "[3.00000000000000000001, 4.99999999999999999999]" }, "n", ["4"]],
    [["n = floor(n)"], { n: "2.1 ± 0.1" }, "", ["2"]],
    [["n = floor(n)"], { n: "[0.2, 0.8]" }, "", []],
    [
      ["x^2 = n", "0.1*n + 0.2*m = 0.5", "x > 1"],
      { m: [0, 2] },
      "nm",
      ["0 2.2360679775 5", "1 1.73205080757 3"],
    ],
    [["x^3 - x = 1", "n <= 1e9*x < n + 1"], { x: [0, 3] }, "n", ["1.32471795724 1324717957"]],
    [["x + y = n"], cube("xyn", [0, 1]), "n", ["0 0 0", "underdetermined"]],
    [["x + 1 = 2^60"], {}, "x", ["1152921504606846975"]],
    [["x^2 = 10^40 + 1"], {}, "x", []],
    [["2^60 < x < 2^60 + 3"], {}, "x", ["unbounded"]],
    [["x^2 - 2*y^2 = 1", "x > 5000", "y > 0"], {}, "xy", ["19601 13860", "114243 80782", "unbounded"]],
  ])("%j on %j", (constraints, domain, names, expected) => {
    const result = solve(constraints, domain, { integers: [...names] });
    expect([result.status, listed(result), result.warnings]).toEqual(["complete", expected, []]);
  });

  it("solves SEND + MORE = MONEY", () => {
    const sum = "1000*(S + M) + 100*(E + O) + 10*(N + R) + D + E = 10000*M + 1000*O + 100*N + 10*E + Y";
    const constraints = [sum, "S > 0", "M > 0", ...allDifferent("SENDMORY")];
    const result = solve(constraints, cube("SENDMORY", [0, 9]), { integers: [..."SENDMORY"] });
    expect(listed(result)).toEqual(["9 5 6 7 1 0 8 2"]);
  });

  it.each([
    ["x*floor(x) = 10", {}, ["10/3"]],
    ["x + floor(x) = 3", {}, []],
    ["x + floor(x/0.3) = 1.3", {}, ["3/10"]],
    ["x + floor(x/0.3) = 1.6", {}, []],
    ["mod(x, 0.3) = 0", { x: "[0, 0.9]" }, ["0", "3/10", "3/5", "9/10"]],
    ["round(x) = 2*x", {}, ["-0.5", "0", "0.5"]],
    ["(x = 0.3) + x*ceil(x/0.3) = 1.2", { x: "[0, 0.9]" }, ["3/5"]],
    ["if(x < 0.1, x - 1, x + 1) = 0", {}, []],
  ])("settles the jumps of %s", (equation, domain, expected) => {
    expect(listed(solve(equation, domain))).toEqual(expected);
  });
});

describe("minimize", () => {
  it.each([
    ["(n - 2.6)^2", { n: [0, 9] }, [], "n", "0.16"],
    ["(a - 0.6*b)^2 + (b - 7.3)^2", cube("ab", [-50, 50]), [], "ab", "0.13"],
    ["a + b + c", cube("abc", [0, Infinity]), ["6*a + 9*b + 20*c = 44"], "abc", "4"],
    ["x + 2*b", { x: [0, 9], b: [0, 1] }, ["x^2 + 3*b = 4", "x <= 1.5"], "b", "3"],
    ["x", { x: [-9, 9] }, ["x^2 = n", "0.1*n + 0.2*m = 0.6", "m >= 1"], "nm", "-2"],
    [
      "x",
      { x: [94906960, 94909000], y: [94906960, 94909000] },
      ["x^3 - y^3 = 0", "x^3 + 1 != y^3", "mod(x^3, 1000) = 1"],
      "xy",
      "94907001",
    ],
    ["x + n", cube("xn", [-3, 3]), ["n = 2 or sqrt(x) > 5"], "n", "2"],
    ["abs(floor(x) - 2.5)", { x: "[0, 5]" }, [], "", "0.5"],
    ["floor(x/0.3)", { x: "[0.9, 5]" }, [], "", "3"],
    ["-floor(x/0.1)", { x: "[0, 0.3]" }, [], "", "-3"],
    ["floor(x*y) - ceil(x*y) + (x - 2.2)^2 + (y - 1.7)^2", cube("xy", [0, 5]), [], "", "-1"],
    ["ceil(x*y) - x - y", cube("xy", [0, 2]), ["x*y >= 1"], "", "-1.5"],
    ["(x < 0.3)*(2 - x) + (x >= 0.3)*(3 + x)", { x: [0, 1] }, [], "", "1.7"],
    ["if(x = 0.3, 0, 1) + x", { x: [0, 1] }, [], "", "0.3"],
    ["if(x > 0, floor(log(x))^2, x)", { x: [-1, 9] }, [], "", "-1"],
    ["100*ceil(x/12) + 80*ceil(y/9) + 2*x + 3*y", cube("xy", [0, 200]), ["x + y = 100.1"], "", "1076.3"],
  ])("%s on %j with %j", (objective, domain, subjectTo, names, expected) => {
    const result = minimize(objective, domain, { subjectTo, integers: [...names], maxSteps: 500 });
    expectMinimum(result, expected);
    expect([...names].filter((name) => !Number.isInteger(result.point[name]))).toEqual([]);
    expect(Object.keys(result.point).filter((name) => name.startsWith("step"))).toEqual([]);
  });

  it("fills a knapsack as dynamic programming does", () => {
    const items = Array.from({ length: 40 }, (_, k) => ({
      name: `x${k}`,
      weight: 11 + ((k * 37) % 83),
      value: 7 + ((k * 53) % 97),
    }));
    const best = new Array(701).fill(0);
    for (const { weight, value } of items)
      for (let room = 700; room >= weight; room--)
        best[room] = Math.max(best[room], best[room - weight] + value);
    const total = (field) => items.map((item) => `${item[field]}*${item.name}`).join(" + ");
    const integers = items.map(({ name }) => name);
    const options = { subjectTo: `${total("weight")} <= 700`, integers, maxSteps: 2000 };
    const { maximum } = maximize(total("value"), cube(integers, [0, 1]), options);
    expect([maximum.lo, maximum.hi]).toEqual([best[700], best[700]]);
  });

  it("keeps the best integer of a box in which the slope never vanishes", () => {
    const problem = new Problem("(n - 2.6)^2", { n: [0, 9] }, { integers: ["n"] }, 1);
    const box = Float64Array.of(3, 5);
    expect([new Monotonicity(problem).keepStationary(box), box[0]]).toEqual([true, 3]);
  });

  it("relaxes equations, but not integrality", () => {
    const options = { subjectTo: ["n = floor(n)", "2*n = 7.1"], equationTolerance: "1" };
    expectMinimum(minimize("n", {}, options), "4");
  });

  it("does not take a formula with steps for continuous", () => {
    const { range, defined, continuous } = encloseRange("x - floor(x)", { x: [0, 3] });
    expect([Math.abs(range.lo).toFixed(6), range.hi.toFixed(6), defined, continuous]).toEqual([
      "0.000000",
      "1.000000",
      true,
      false,
    ]);
  });
});

it.each([
  [{ integers: ["cuont"] }, {}, /"cuont" is no variable.*did you mean count/],
  [{ integers: "count" }, {}, /integers must be a list of names/],
  [{ integers: ["count"] }, { count: "[0.2, 0.8]" }, /its range \[0.2, 0.8\] holds none/],
  [{ integers: ["count"] }, { count: 2.5 }, /is given the value 2.5/],
  [{ integers: ["count"] }, { count: "[sin(pi), 2]" }, /cannot be proved which integers/],
])("refuses %j on %j", (options, domain, message) => {
  for (const search of [solve, minimize]) expect(() => search("count - 1", domain, options)).toThrow(message);
});

it("keeps Minibex's integers in the constraints, where no search can overlook them", () => {
  const { constraints, domain } = parseMinibex(
    "variables x[2] in [0, 3]; y in [0, 1]; constraints integer(x); integer(2*y); x(1) + 2*x(2) = 3 + y; end",
  );
  expect(constraints.slice(0, 3)).toEqual(["x_1 = floor(x_1)", "x_2 = floor(x_2)", "2*y = floor(2*y)"]);
  const found = solve(constraints, domain).solutions.map(({ box }) =>
    Object.values(box)
      .map(({ lo }) => lo)
      .join(" "),
  );
  expect(found).toEqual(["0 2 1", "1 1 0", "2 1 1", "3 0 0"]);
  expect(pave(constraints[0], { x_1: [0, 3] }, { tolerance: 0.1 }).paving.volume.lo).toBe(0);
});

describe("jobs and checkpoints", () => {
  const TRIPLES = [["a^2 + b^2 = c^2", "a < b"], cube("abc", "[1, 100]")];
  const RATIO = ["abs(a*b/c - 31.4159) + ceil(x/0.3) - 3*x", { ...cube("abc", "[12, 40]"), x: "[0, 1]" }];
  const STAIRS = ["abs(floor(x*y) - k) + (x - 1.2)^2 + (y - 3)^2", { k: "2.5", x: "[0, 5]", y: "[0, 5]" }];
  const integers = [..."abc"];

  function copyOf(fixture) {
    const folder = mkdtempSync(join(tmpdir(), "tightbound-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    copyFileSync(new URL(`fixtures/${fixture}.checkpoint`, import.meta.url), join(folder, "saved"));
    return { checkpoint: join(folder, "saved"), threads: 1 };
  }

  // No fraction a·b/c is nearer to 31.4159 than 26·29/24, and the steps are least at x = 0.
  const leastRatio = 26 * (29 / 24) - 31.4159;

  it("shares integers and steps out as jobs", async () => {
    const [solving, minimizing] = [chopping(5), chopping(20)];
    expect(listed(await solveAsync(...TRIPLES, { integers, ...solving }))).toEqual(
      listed(solve(...TRIPLES, { integers })),
    );
    const { status, minimum } = await minimizeAsync(...RATIO, {
      integers,
      subjectTo: "a*b*c*x <= 1e4",
      ...minimizing,
    });
    expect([status, minimum.hi.toFixed(7)]).toEqual(["complete", leastRatio.toFixed(7)]);
    expect(Math.min(solving.executor.jobs, minimizing.executor.jobs)).toBeGreaterThan(1);
  });

  it("resumes version 3, but not as a problem with other integers", async () => {
    const saved = copyOf("solve-v3");
    await expect(solveAsync(...TRIPLES, saved)).rejects.toThrow(/differs in its integers/);
    expect(listed(await solveAsync(...TRIPLES, { integers, ...saved }))).toHaveLength(52);
    const { status, minimum } = await minimizeAsync(...RATIO, { integers, ...copyOf("minimize-v3") });
    expect([status, minimum.hi.toFixed(7)]).toEqual(["complete", leastRatio.toFixed(7)]);
  });

  it("resumes a checkpoint whose boxes have no sides for steps", async () => {
    const saved = copyOf("steps-v1");
    expect((await minimizeAsync(...STAIRS, { ...saved, maxSteps: 0 })).minimum.hi).toBeLessThan(Infinity);
    expectMinimum(await minimizeAsync(...STAIRS, saved), "0.5");
  });
});

describe("at the edges", () => {
  it("takes no integer for granted between two far doubles", () => {
    const between = { x: "[1e22 + 0.25, 1e22 + 0.5]" };
    expect(minimize("x", between, { subjectTo: "x = floor(x)" }).box).toBeUndefined();
    expect(() => minimize("x", between, { integers: ["x"] })).toThrow(/holds none/);
    expect(() => minimize("x", { x: "1e22 + 0.5" }, { integers: ["x"] })).toThrow(/is given the value/);
    expect(minimize("x", { x: "1e22 + 1" }, { integers: ["x"] }).status).toBe("complete");
  });

  it.each(["[0.001, 0.9]", "0.001"])("does not relax integrality in %s, which holds no integer", (x) => {
    const { minimum } = minimize("x", { x }, { subjectTo: "x = floor(x)", equationTolerance: "0.01" });
    expect(String(minimum)).toBe("[empty]");
  });

  it("refutes a constraint by the range of its remainder, however many pieces that has", () => {
    const options = { subjectTo: "max(floor(y), rem(-0.5, y)) > 3", maxSteps: 20 };
    expect(String(minimize("y", { y: "[-1.5, 1.5]" }, options).minimum)).toBe("[empty]");
  });

  it("does not multiply out a tower of powers", () => {
    const tower = "n + 1/(((((p^64)^64)^64)^64)^64)^64";
    expect(minimize(tower, { p: 3, n: [1, 3] }, { integers: ["n"] }).point.n).toBe(1);
  });
});
