import { expect, test } from "vitest";
import { scratchFolder, tightbound } from "./in-process.ts";

/** The level rises by 1 a day. */
const DAYS = "day,level\n4/21/2024,0\n4/26/2024,5\n5/11/2024,20\n";
const MONTHS = "month,v\n2024-03,3\n2024-04,4\n2024-08,8\n";

async function fitted(table, ...args) {
  const folder = scratchFolder({ "t.csv": table, "new.csv": "id,day\n1,1 May 2024\n2,2 May 2024\n" });
  const fit = await tightbound(["fit", "t.csv", ...args, "-o", "m.json", "-o", "m.txt", "-o", "m.svg"], {
    folder,
  });
  expect(fit.status).toBe(0);
  const run = (...line) => tightbound(line, { folder });
  const values = async (...line) => {
    const { stdout, stderr } = await run("eval", ...line, "--json");
    // At a knot that is no double, `eval` sees two branches.
    expect(stderr.replace(/^warning: not proved continuous.*\n/, "")).toBe("");
    return stdout
      .trim()
      .split("\n")
      .map((row) => Math.round(JSON.parse(row).value * 1e6) / 1e6 + 0);
  };
  return { folder, run, values };
}

test.each([
  "--method linear",
  "--method linear --dates years",
  "--degree 1 --dates seconds",
  "--model a+b*x --x day",
])("a model of %s takes dates", async (flags) => {
  const { values, folder } = await fitted(DAYS, ...flags.split(" "));
  for (const model of ["@m.json", "@m.txt"]) {
    expect(await values(model, "x=2024-05-01")).toEqual([10]);
    expect(await values(model, "x=1 May 2024 6:00 PM")).toEqual([10.75]);
    expect(await values(model, "--data", "new.csv")).toEqual([10, 11]);
    expect(await values(model, "--data", "t.csv", "--dates", "years")).toEqual([0, 5, 20]);
  }
  expect(folder.read("m.svg")).toMatch(/>2024-05-\d\d</);
});

test("a range may have dates for ends, and a number is still on the model's scale", async () => {
  const { run, values } = await fitted(DAYS, "--method", "linear");
  const { stdout } = await run("minimize", "@m.json", "x=[2024-05-01, 2024-05-03]", "--maximize", "--json");
  expect(JSON.parse(stdout).maximum.hi).toBeCloseTo(12, 6);
  expect(await values("@m.json", "x=19844")).toEqual([10]);
});

test("`solve`, `pave` and `approx` take dates for a model of dates", async () => {
  const { run } = await fitted("day,level\n2024-04-21,-10\n2024-05-11,10\n", "--method", "linear");
  const answer = async (...line) => JSON.parse((await run(...line, "--json")).stdout);
  for (const model of ["@m.json", "@m.txt"]) {
    const { solutions } = await answer("solve", "x=[2024-04-25, 3 May 2024]", model);
    expect(solutions.map(({ box }) => Math.round(box.x.lo))).toEqual([19_844]);
    expect((await answer("solve", model, "x=[2024-05-02,2024-05-03]")).solutions).toEqual([]);
    const { volume } = await answer("pave", model, "x=[2024-04-25,2024-05-03]", "--eps", "0.01");
    expect(volume.hi > 0 && volume.hi < 0.1).toBe(true);
    const { formula } = await answer("approx", model, "x=[2024-05-01,2024-05-03]", "--tol", "1e-6");
    expect((await answer("eval", formula, "x=19846")).value).toBeCloseTo(2, 5);
  }
  await run("fit", "t.csv", "--method", "linear", "--dates", "years", "-o", "years.json");
  expect((await run("solve", "@m.json", "@years.json")).stderr).toMatch(/counts years here, but days/);
});

test("the model that `approx` makes of a model of dates takes dates", async () => {
  const { run, values, folder } = await fitted(DAYS, "--method", "linear");
  const files = ["-o", "a.json", "-o", "a.txt", "-o", "a.svg"];
  await run("approx", "@m.json", "x=[2024-04-28,2024-05-09]", "--tol", "1e-8", ...files);
  for (const model of ["@a.json", "@a.txt"]) {
    expect(await values(model, "x=2024-05-01")).toEqual([10]);
    expect(await values(model, "--data", "new.csv")).toEqual([10, 11]);
  }
  expect(folder.read("a.svg")).toMatch(/>2024-05-\d\d</);
});

test("a model of durations takes them with their units", async () => {
  const { values } = await fitted("t,v\n30 min,1\n1 h,2\n2h 30m,5\n", "--method", "linear");
  for (const time of ["2 h", "1h 60m", "PT2H", "2:00"])
    expect(await values("@m.json", `x=${time}`)).toEqual([4]);
});

test("the range of a histogram's column of dates may be dates", async () => {
  const args = [
    "hist",
    "t.csv",
    "--columns",
    "day",
    "day=[2024-04-25,2024-05-31]",
    "--leaves",
    "1",
    "--json",
  ];
  const { n, leaves } = JSON.parse((await tightbound(args, { files: { "t.csv": DAYS } })).stdout);
  expect([n, leaves[0].box.day]).toEqual([2, { lo: 19_838, hi: 19_874 }]);
});

test("months and days meet on one scale", async () => {
  const monthly = await fitted(MONTHS, "--method", "linear");
  expect(await monthly.values("@m.json", "x=2024-03-01")).toEqual([3]);
  expect(await monthly.values("@m.json", "x=2024-04-16")).toEqual([4.5]);
  expect(await monthly.values("@m.json", "--data", "new.csv", "--column", "x=day")).toEqual([5, 5.032258]);
  const daily = await fitted(DAYS, "--method", "linear", "--dates", "years");
  expect(await daily.values("@m.json", "x=2024-05")).toEqual([10]);
});

test("a model of clock times takes those, and no dates", async () => {
  const { run, values } = await fitted("time,v\n08:00,0\n10:00,4\n", "--method", "linear");
  expect(await values("@m.json", "x=08:30")).toEqual([1]);
  for (const args of [["x=2024-05-01"], ["--data", "new.csv", "--column", "x=day"]])
    expect((await run("eval", "@m.json", ...args)).stderr).toContain("fitted on times without a date");
});

test("a file without `times` has the unit in the label of its column", async () => {
  const { folder } = await fitted(DAYS, "--method", "linear");
  const files = { "m.json": JSON.stringify({ ...JSON.parse(folder.read("m.json")), times: undefined }) };
  expect((await tightbound(["eval", "@m.json", "x=2024-05-01"], { files })).stdout).toMatch(/^value +10\n/);
});

test.each([
  [DAYS, "x=05/01/2024", "write 2024-01-05 or 2024-05-01"],
  [DAYS, "x=2024-04-31", "is no date of the calendar"],
  ["x,y\n0,0\n3000,1\n", "x=2024-05-01", "looks like a date"],
])("a model of %j refuses %s", async (table, binding, message) => {
  const { run } = await fitted(table, "--method", "linear");
  expect(await run("eval", "@m.json", binding)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test.each([
  "eval x x=2024-05-01",
  "solve y^2=x x=2024-05-01",
  "minimize x x=[2024-01-01,2024-05-30]",
  "pave y<x y=[0,1] x=2024-05-01",
  "approx k*x x=[0,1] k=2024-05-01 --tol 1",
  "ode x'=1 x=0 t=[2024-05-01,2024-06-01]",
])("%s is refused", async (line) => {
  expect(await tightbound(line.split(" "))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("looks like a date"),
  });
});
