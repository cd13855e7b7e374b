import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { tightbound } from "./in-process.ts";

const fixture = (name) => fileURLToPath(new URL(`fixtures/tables/synthetic-${name}`, import.meta.url));

test.each([
  ["empty-column.csv", "v --column v=3", [10, 20, 30], []],
  ["local-errors.csv", "x", [1, null, null, 4], [/line 3.*#N\/D/, /line 4.*#¡DIV/, /2 of 4 rows/]],
  ["hash-ids.csv", "mass", [10, 12, 9], []],
  ["brand-total.csv", "sales", [10, 12], [/line 4.*--keep-rows/]],
  ["brand-total.csv", "sales --keep-rows", [10, 12, 9], []],
  ["thousands.tsv", "pop", [1.25, 12.4, 980], [/line 2.*--decimal comma reads it as 1250/]],
  ["thousands.tsv", "pop --decimal comma", [1250, 12400, 980], []],
  ["thousands.tsv", "pop --decimal point", [1.25, 12.4, 980], []],
  ["pandas-header.csv", "v --column v=2", [1, 20.5, 22.5, 24.5], [/line 1.*--header 1/]],
  ["pandas-header.csv", "v --column v=2 --header 1", [20.5, 22.5, 24.5], []],
  ["money.csv", "price", [1250.5, 980, 12], [/read as 1250.50/]],
  ["money.csv", "qty", [2, 3, 4], []],
  ["percent.csv", "rate", [0.015, 0.025, 0.041], [/read as 0.015/]],
  ["clock.csv", "time", [28_800, 32_400, 36_000, 39_600], [/as seconds.*--dates/]],
  ["us-dates.csv", "date --dates days", [19_737, 19_773, 19_807], []],
  ["two-tables.txt", "sqrt(Zreal^2+Zimag^2)", [5, 13, 17, 25], [/--header 5/]],
  ["two-tables.txt", "T", [0.25, 0.5, 0.75, 1, 1.25, 1.5], [/--header 15/]],
])("eval over %s: %s", async (file, words, values, warnings) => {
  const { stdout, stderr } = await tightbound([
    "eval",
    ...words.split(" "),
    "--data",
    fixture(file),
    "--json",
  ]);
  const linesOf = (text) => text.split("\n").slice(0, -1);
  expect(linesOf(stdout).map((line) => JSON.parse(line).value)).toEqual(values);
  expect(linesOf(stderr)).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
});

test.each([
  ["us-dates.csv", [], [Date.UTC(2024, 0, 15) / 864e5, Date.UTC(2024, 2, 25) / 864e5]],
  ["clock.csv", [], [8 * 3600, 11 * 3600]],
  [
    "logger.csv",
    ["--x", "2", "--y", "3", "--dates", "seconds"],
    [Date.UTC(2016, 6, 29, 10, 26, 34) / 1000, Date.UTC(2016, 6, 29, 21, 26, 34) / 1000],
  ],
])("fit reads the times of %s", async (file, flags, ends) => {
  const { stdout } = await tightbound(["fit", fixture(file), ...flags, "--method", "linear", "--json"]);
  const { breaks } = JSON.parse(stdout);
  expect([breaks[0], breaks.at(-1)]).toEqual(ends);
});

test("mixed currencies and unclear dates stop only what uses them", async () => {
  const files = { "t.csv": "d,p,q\n1/2/2024,$1,5\n1/3/2024,€2,7\n" };
  const run = (words) => tightbound(words.split(" "), { files });
  expect(await run("eval p --data t.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("one currency"),
  });
  expect((await run("eval d --data t.csv")).stderr).toContain("--date-order mdy");
  expect((await run("eval d --data t.csv --date-order mdy")).stdout).toContain("19724,19724,19724");
  expect(await run("eval q --data t.csv")).toMatchObject({ status: 0, stderr: "" });
  const { status, stderr } = await run("hist t.csv");
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/leaving out "p".*one currency.*"d".*--dates/s),
  ]);
});

test("hist leaves out amounts with two readings, until an option settles them", async () => {
  const files = { "t.tsv": "load\tw\n1,250 kg\t3\n2,500 kg\t25\n3,100 kg\t35\n" };
  const run = (...flags) => tightbound(["hist", "t.tsv", "--json", ...flags], { files });
  const { stdout, stderr } = await run();
  expect(stderr).toMatch(/leaving out "load".*--decimal point/);
  expect(JSON.parse(stdout).variables).toEqual(["w"]);
  expect(JSON.parse((await run("--decimal", "point")).stdout).variables).toEqual(["load", "w"]);
});

test("hist finds its columns in a later table", async () => {
  const { stdout } = await tightbound([
    "hist",
    fixture("two-tables.txt"),
    "--columns",
    "Zreal,Zimag",
    "--json",
  ]);
  expect(JSON.parse(stdout).n).toBe(4);
});
