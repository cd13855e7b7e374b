import { describe, expect, test } from "vitest";
import { hasReferenceData, referencePath } from "../../../tooling/testing/reference-data.ts";
import { scratchFolder, tightbound } from "./in-process.ts";

const POINTS = "x,y\n3.5,25\n1.5,6\n2.5,3\n";

function fitText(table, ...flags) {
  return tightbound(["fit", "t.csv", ...flags], { files: { "t.csv": table } });
}

test.each(["model.txt", "model.json"])("eval takes %s", async (file) => {
  const { folder, stdout } = await fitText(POINTS, "--method", "linear", "-o", file);
  expect(stdout).toContain("max residual  0 (proved");
  const inside = await tightbound(["eval", `@${file}`, "x=3", "--json"], { folder });
  expect(JSON.parse(inside.stdout).value).toBe(14);
  expect((await tightbound(["eval", `@${file}`, "x=4"], { folder })).status).toBe(1);
});

test("eval names a model file that it cannot read", async () => {
  const files = { "new.json": '{"format":"tightbound-model","version":9}', "cut.json": '{"format":' };
  expect((await tightbound(["eval", "@new.json"], { files })).stderr).toContain(
    "new.json: version must be 1",
  );
  expect((await tightbound(["eval", "@cut.json"], { files })).stderr).toContain(
    "cut.json: it starts like JSON",
  );
});

test("a row with a missing cell is skipped, with its line", async () => {
  const { stdout, stderr, status } = await fitText(`${POINTS}4,\n5,1\n`, "--json");
  expect([status, JSON.parse(stdout).points]).toEqual([0, 4]);
  expect(stderr).toContain('line 5, column "y": the cell is empty');
});

test.each([
  [["2024-01", "2024-07"], [], [2024, 2024.5]],
  [["1970-01-02", "03.01.1970 12:00"], [], [1, 2.5]],
  [
    ["1969-12-31T23:59:59.5Z", "1970-01-01T02:00:00+01:00"],
    ["--dates", "seconds"],
    [-0.5, 3600],
  ],
  [
    ["2024/1/1", "2024-07-02"],
    ["--dates", "years"],
    [2024, 2024.5],
  ],
])("understands the dates %j", async (dates, flags, breaks) => {
  const { stdout } = await fitText(`day,v\n${dates[0]},1\n${dates[1]},2\n`, "--json", ...flags);
  expect(JSON.parse(stdout).breaks).toEqual(breaks);
});

test.each([
  [
    "d,v\n01/02/2024,1\n02/02/2024,2\n",
    [],
    'line 2: the date "01/02/2024" is 2024-02-01 with --date-order dmy',
  ],
  ["d,v\n2023-02-29,1\n2023-02-30,2\n", [], '"2023-02-29" is a date'],
  [`${POINTS}1.5,7\n`, ["--method", "pchip"], "line 3 and line 5 give x = 1.5 the values 6 and 7"],
  ["x,y\n1,2\n", [], "t.csv: a model needs at least 2 points"],
  ["a,b,c\n1,2,3\n4,5,6\n", [], "choose with --x and --y"],
  [POINTS, ["--method", "pieces"], "needs --tol"],
  [POINTS, ["--method", "linear", "--tol", "1"], "--tol applies to --method pieces"],
  [POINTS, ["--export", "c", "-o", "m.js"], "different forms"],
  [POINTS, ["-o", "t.csv"], "is an input"],
])("refuses case %#", async (table, flags, message) => {
  const { status, stderr, folder } = await fitText(table, ...flags);
  expect([status, folder.list(), folder.read("t.csv")]).toEqual([2, ["t.csv"], table]);
  expect(stderr).toContain(message);
});

test("a tolerance that cannot be proved gives status 1 and the model", async () => {
  const { status, stdout } = await fitText("x,y\n0.1,0.3\n0.2,0.7\n", "--tol", "1e-30", "--json");
  expect([status, JSON.parse(stdout).withinTolerance]).toEqual([1, false]);
});

test("remarks are no column to fit, and dates are x wherever they stand", async () => {
  const { stdout } = await fitText("v,note,day\n5,ok,1970-01-02\n7,late,1970-01-04\n", "--json");
  expect(JSON.parse(stdout).breaks).toEqual([1, 3]);
});

test("uncertainties weigh the points", async () => {
  const { stdout } = await fitText("t,v,s\n0,0,2\n1,5,1\n", "--sigma", "s", "--degree", "0", "--json");
  expect(JSON.parse(stdout).coefficients[0]).toBeCloseTo(4, 14);
});

test("a grid is a formula in x and y", async () => {
  const table = "a,b,c\n0,0,1\n0,2,3\n4,0,5\n4,2,11\n";
  const { folder } = await fitText(table, "--method", "bilinear", "-o", "m.txt");
  const { stdout } = await tightbound(["eval", "@m.txt", "x=2", "y=1", "--json"], { folder });
  expect(JSON.parse(stdout).value).toBe(5);
});

test("column names stay text in a plot and a table", async () => {
  const table = POINTS.replace("x,y", "<b>&,=cmd()");
  const plot = (await fitText(table, "-o", "f.svg")).folder.read("f.svg");
  expect(plot).toContain("residual");
  expect(plot).not.toContain("<b>");
  expect((await fitText(table, "-o", "r.csv")).folder.read("r.csv")).toMatch(
    /^line,<b>&,"?'=cmd\(\)"?,model,residual\n2,3.5,25,25,0\n/,
  );
});

describe.runIf(hasReferenceData)("eval reproduces the residuals", () => {
  test.each([
    ["DOE_GE_1.5MW_77.csv", "Wind Speed", "Power", ["--tol", "10"], []],
    ["DOE_GE_1.5MW_77.csv", "Wind Speed", "Power", ["--method", "smooth"], []],
    ["co2-mm-mlo.csv", "Decimal Date", "Average", ["--method", "trig"], []],
    ["co2-mm-mlo.csv", "Date", "Average", ["--degree", "6"], ["--dates", "years"]],
  ])("of %s by %s, %s, %j", async (file, x, y, flags, dates) => {
    const [path, folder] = [referencePath("series", file), scratchFolder()];
    await tightbound(["fit", path, "--x", x, "--y", y, ...flags, "-o", "m.json"], { folder });
    const { maxResidual, points } = JSON.parse(folder.read("m.json"));
    const column = async (formula, header) => {
      const args = ["eval", formula, "--data", path, "--column", `x=${header}`, ...dates, "--json"];
      return (await tightbound(args, { folder })).stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    };
    const [modelled, measured] = [await column("@m.json", x), await column("x", y)];
    expect(modelled.filter(({ defined }) => defined)).toHaveLength(points);
    const largest = Math.max(...modelled.map(({ value }, at) => Math.abs(value - measured[at].value)));
    expect(largest).toBeLessThanOrEqual(maxResidual);
    expect(largest).toBeCloseTo(maxResidual, 9);
  });
});
