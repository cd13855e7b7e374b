import { compile } from "@tightbound/expr-compiler";
import { certainDigits, interval } from "@tightbound/interval";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compare, fromDecimal, fromDouble, sub } from "../../../tooling/testing/rational.ts";
import { enclosureRuns } from "../src/compute/numbers.ts";
import { ticksOf } from "../src/page/axes.ts";
import { csvOf, svgOf } from "../src/page/files.ts";
import { FUNCTIONS } from "../src/page/vocabulary.ts";
import { EXAMPLES } from "../src/state/examples.ts";
import { problemOf } from "../src/state/problem.ts";
import { answerOf, ask, columnsOf, outcomeOf, textOf, warningsOf } from "./answers.ts";

test("the gallery's first cases are wrong in floating point, and right here", async () => {
  // −54767/66192; 1/2 − x²/24; Cramer's rule with a determinant of −1/2.
  const truths = ["-0.82739605994682136814", "0.49999999999999999496", "205117922"];
  for (const [at, truth] of truths.entries()) {
    const [float, proved] = (await answerOf(EXAMPLES[at].problem)).rows;
    expect(float.value).toEqual([{ text: expect.any(String), trust: "wrong" }]);
    expect(proved.value).toEqual([{ text: truth, trust: "certain" }]);
  }
});

test("what is shown as certain is within half a unit of its last digit from both bounds", () => {
  const centres = fc.oneof(
    fc.double({ min: 1e-30, max: 1e30, noNaN: true }),
    fc.constantFrom(0.3, 1000, 99_999.99999, 1e21),
  );
  fc.assert(
    fc.property(centres, fc.integer({ min: 5, max: 16 }), fc.constantFrom(1, -1), (centre, digits, sign) => {
      const ends = [-1, 1].map((side) => sign * centre * (1 + side * Number(`1e-${digits}`)));
      const x = interval(Math.min(...ends), Math.max(...ends));
      const count = certainDigits(x);
      fc.pre(count >= 4);
      const runs = enclosureRuns(x);
      // An uncertain digit before the point still holds its place.
      const shown = runs
        .map(({ text, trust }) => (trust === "certain" ? text : text.replaceAll(/\d/g, "0")))
        .join("");
      const half = fromDecimal(`5e${Number(Number(shown).toExponential().split("e")[1]) - count}`);
      expect(compare(sub(fromDouble(x.hi), fromDecimal(shown)), half)).toBeLessThanOrEqual(0);
      expect(compare(sub(fromDecimal(shown), fromDouble(x.lo)), half)).toBeLessThanOrEqual(0);
    }),
  );
});

test("uncertain inputs give the true range", async () => {
  const { lo, hi } = columnsOf(await ask("evaluate", { formula: "x*(1 - x)" }, { x: "[0, 1]" }));
  expect([lo[0] <= 0, lo[0] > -1e-6, hi[0] >= 0.25, hi[0] < 0.250001]).toEqual([true, true, true, true]);
});

test("roots and the minimum are found, for every value of an uncertain parameter too", async () => {
  const exact = columnsOf(await ask("roots", { formula: "x^2 - k" }, { k: "4" }));
  expect(exact).toEqual({ kind: ["root", "root", "minimum"], bound_lo: [-2, 2, -4], bound_hi: [-2, 2, -4] });
  const wide = columnsOf(await ask("roots", { formula: "t^2 - k # note;", x: "[1, 4]" }, { k: "5+-1" }));
  expect([wide.kind[0], wide.bound_lo[0] <= 2, wide.bound_hi[0] >= Math.sqrt(6)]).toEqual([
    "root",
    true,
    true,
  ]);
  expect((await ask("roots", { formula: "1/x" })).summary).toBe("There is no root in this range.");
  expect((await ask("roots", { formula: "(x - 0.1)^2" })).verdict).toBe("partial");
});

test("a comparison is a function whose roots are where it is false", async () => {
  const { bound_lo, bound_hi } = columnsOf(await ask("roots", { formula: "x > 1" }));
  expect([bound_lo[0], bound_hi[0] < 1.001]).toEqual([-6, true]);
});

test("a region is refined in drafts that all hold its area", async () => {
  const { answer, reports } = await outcomeOf(
    problemOf("region", { formula: "x^2 + y^2 <= r^2" }, { r: "2" }),
  );
  const areas = [...reports.filter(({ kind }) => kind === "draft").map((draft) => draft.answer), answer].map(
    ({ rows }) => JSON.parse(rows[0].detail.split("· ")[1]),
  );
  expect(areas.map(([lo, hi]) => lo < 4 * Math.PI && 4 * Math.PI < hi)).toEqual([true, true, true]);
  expect(areas[2][1] - areas[2][0]).toBeLessThan((areas[0][1] - areas[0][0]) / 10);
});

test("a cancelled region keeps its last draft", async () => {
  const stop = new AbortController();
  const problem = problemOf("region", { formula: "x^2 + y^2 <= 4" });
  const { answer, reports } = await outcomeOf(
    problem,
    stop.signal,
    ({ kind }) => kind === "draft" && stop.abort(),
  );
  expect(answer.verdict).toBe("partial");
  expect(answer.data).toEqual(reports.find(({ kind }) => kind === "draft").answer.data);
});

test("a tube holds the solution, forward and backward", async () => {
  for (const to of ["2", "-2"]) {
    const answer = await ask("ode", { formula: "# falling\n\nx'' = -g", to }, { x: "0", "x'": "0", g: "2" });
    const { t_lo, t_hi, x_lo, x_hi } = columnsOf(answer);
    expect([t_lo[0], t_hi.at(-1)]).toEqual(to === "2" ? [0, 2] : [-2, 0]);
    const middles = t_lo.map((t, at) => (t + t_hi[at]) / 2);
    expect(middles.filter((t, at) => !(x_lo[at] <= -t * t && -t * t <= x_hi[at]))).toEqual([]);
  }
  expect((await ask("ode", { formula: "x' = x^2" })).summary).toMatch(/up to t = 0\.9999.*blow up/);
});

test("a table as people save it fits like a clean one", async () => {
  const clean = await ask("fit", { table: "t,v\n1,1.5\n2,2.5\n3,4.5\n4,5", method: "linear" });
  const bytes = Buffer.from(
    "\ufeffwho;t;v\r\nAl;1;1,5\r\nBo;2;2,5\r\nCy;2,5;n/a\r\nDi;3;4,5\r\nEd;4;5\r\n",
    "utf16le",
  );
  const saved = { ...problemOf("fit", { method: "linear" }), files: { table: new File([bytes], "a.csv") } };
  expect((await answerOf(saved)).data).toEqual(clean.data);
  expect(await warningsOf(saved)).toContainEqual({
    field: "table",
    message: expect.stringMatching(/line 4.*skipped/),
  });
});

test("a file that is too large or damaged is refused", async () => {
  const faultOf = async (bytes) =>
    (await outcomeOf({ ...problemOf("fit"), files: { table: new File([bytes], "a") } })).fault;
  expect(await faultOf(new Uint8Array(50_000_001))).toEqual({
    field: "table",
    message: expect.stringContaining("50 MB"),
  });
  expect(await faultOf(Uint8Array.of(0x1f, 0x8b, 8, 0))).toEqual({
    field: "table",
    message: "the gzip data is damaged",
  });
});

test("a histogram counts every row once, in one or two columns", async () => {
  const { fields } = EXAMPLES.at(-1).problem;
  for (const y of ["", "distance [km]"]) {
    const { count } = columnsOf(await ask("histogram", { ...fields, y, bins: "9" }));
    expect([count.length, count.reduce((a, b) => a + b)]).toEqual([9, 600]);
  }
});

test("a singular system is not solved, and pivoting does not confuse the comparison", async () => {
  expect((await ask("linear", { a: "1 2\n2 4", b: "1 1" })).summary).toMatch(/No solution is proved/);
  const { rows } = await ask("linear", { a: "0 0 1\n1 0 0\n0 2 0", b: "3 1 4" });
  expect(rows.map(textOf)).toEqual(["1", "1", "2", "2", "3", "3"]);
});

test.each([
  [
    "evaluate",
    { formula: "2*sni(x)" },
    {},
    { field: "formula", place: [2, 5], suggestion: "sin" },
    /no function/,
  ],
  ["evaluate", { formula: "x" }, { x: "" }, { field: "value.x" }, /expected a value/],
  ["evaluate", { formula: "1", digits: "1e9" }, {}, { field: "digits" }, /whole number/],
  ["plot", { formula: "x", x: "3" }, {}, { field: "x" }, /expected a range/],
  ["plot", { formula: "x", y: "[0, inf]" }, {}, { field: "y" }, /within ±/],
  ["roots", { formula: "cos(x) = x" }, {}, { field: "formula" }, /got an equation/],
  ["region", { formula: "x < k" }, { k: "[1, 2]" }, { field: "value.k" }, /one number/],
  ["ode", { formula: "x' = v\nv' = sni(x)" }, {}, { field: "formula", place: [12, 15] }, /no function/],
  ["ode", { formula: "x = 1" }, {}, { field: "formula", place: [0, 5] }, /expected an equation/],
  ["fit", { table: "a\n1\n2" }, {}, { field: "table" }, /2 columns/],
  ["fit", { table: "a,b\n1,2", x: "c" }, {}, { field: "x" }, /no column “c”/],
  ["linear", { a: "1,2\n3,oops", b: "1\n2" }, {}, { field: "a" }, /line 2.*oops/],
  ["linear", { a: "1,2\n3,4", b: "1" }, {}, { field: "b" }, /2 numbers/],
])("a fault in %s %j names its place", async (view, fields, values, place, cause) => {
  const { fault } = await outcomeOf(problemOf(view, fields, values));
  expect(fault).toMatchObject({ ...place, message: expect.stringMatching(cause) });
});

test.each([
  ["[[4,1],[1,3]]", "[6, 7]"],
  ["r,u,v\nfirst,4,1\nsecond,1,3", "second,7\nfirst,6"],
  ["4 1 | 6\n1 3 | 7", ""],
  ["0,5;1\n1,5;3,5", "2,5\n8,5"],
  ["```\nu,v\n-,-\n4,1\n1,3\n```", "6\n7"],
])("the system %j, %j is read as the command reads it", async (a, b) => {
  const { data } = await ask("linear", { a, b });
  expect(data.map(([, bounds]) => [...bounds])).toEqual([
    [1, 2],
    [1, 2],
  ]);
});

test("a fit of dates has dates on its axis", async () => {
  const { chart } = await ask("fit", {
    table: "day,v\n2024-01-10,1\n2024-03-01,2\n2024-06-20,4",
    method: "linear",
  });
  expect(svgOf(chart)).toContain(">2024-03<");
  expect(ticksOf(chart.x.span, 5, chart.x.dates).map(({ text }) => text)).toContain("2024-03");
});

test("column names stay text in exports", async () => {
  const answer = await ask("fit", { table: "=cmd(),<script>x</script>\n1,1\n2,2\n3,4", method: "linear" });
  expect(csvOf(answer)).toMatch(/^'=cmd\(\),/);
  expect(svgOf(answer.chart)).toContain("&#60;script&#62;x");
  expect(svgOf(answer.chart)).not.toContain("<script");
});

test("the editor offers only calls that compile", () => {
  for (const { name, parameters } of FUNCTIONS) {
    const variables = /^(?:sum|prod)$/.test(name) ? parameters.replace(" k,", "") : parameters;
    expect(compile(`${name}(${parameters})`).variables).toEqual(variables.split(", "));
  }
});
