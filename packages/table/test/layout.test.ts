import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasReferenceData, referencePath } from "../../../tooling/testing/reference-data.ts";
import { openTable } from "../src/index.ts";
import { read } from "./reading.ts";

const ROWS = [
  ["1.5", "-2"],
  ["30", "4.25"],
];

describe("one table, saved in many ways", () => {
  test.each(
    Object.entries({
      plain: "x,y\n1.5,-2\n30,4.25\n",
      "no final line end": "x,y\n1.5,-2\n30,4.25",
      "CR LF": "x,y\r\n1.5,-2\r\n30,4.25\r\n",
      CR: "x,y\r1.5,-2\r30,4.25\r",
      "DOS end mark": "x,y\r\n1.5,-2\r\n30,4.25\r\n\x1a",
      tabs: "x\ty\n1.5\t-2\n30\t4.25\n",
      "tabs that align": "x\t\ty\n1.5\t-2\n30\t\t4.25\n",
      spaces: "  x      y\n  1.5   -2\n 30      4.25  \n",
      "no-break spaces between cells": "x\u00a0y\n1.5\u00a0-2\n30\u00a0\u00a04.25\n",
      Markdown: "| x | y |\n|---|---|\n| 1.5 | -2 |\n| 30 | 4.25 |\n",
      "semicolons and decimal commas": "x;y\n1,5;-2\n30;4,25\n",
      "tabs and decimal commas": "x\ty\n1,5\t-2\n30\t4,25\n",
      "spaces and decimal commas": "x y\n1,5 -2\n30 4,25\n",
      "quoted decimal commas": 'x,y\n"1,5",-2\n30,"4,25"\n',
      "declared separator": "sep=:\nx:y\n1.5:-2\n30:4.25\n",
      "all quoted": '"x","y"\n"1.5","-2"\n"30","4.25"\n',
      "spaces around quotes": '"x", "y" \n 1.5 , "-2"\n30 ,4.25\n',
      "stray spaces": " x\u00a0, y\n\u00a01.5 , -2\n30,\t4.25 \n",
      "Unicode minus": "x,y\n1.5,−2\n30,4.25\n",
      title: "Results of run 7\n\nx,y\n1.5,-2\n30,4.25\n",
      "title with a comma": "Results, March\nx,y\n1.5,-2\n30,4.25\n",
      "title with quotes": '"Best" runs\nx,y\n1.5,-2\n30,4.25\n',
      "padded title": "Results;\n;\nx;y\n1,5;-2\n30;4,25\n",
      "title over spaced columns": "Results of run 7\nx y\n1.5 -2\n30 4.25\n",
      settings: "Rate,100\nGain,2\nOperator,A\nx,y\n1.5,-2\n30,4.25\n",
      units: "x,y\n[m],[kg]\n1.5,-2\n30,4.25\n",
      "bare units": "x,y\nm/s,kW\n1.5,-2\n30,4.25\n",
      "dashes for units": "x,y\n-,m\n1.5,-2\n30,4.25\n",
      footer: "x,y\n1.5,-2\n30,4.25\n\nSource: a synthetic run\n",
      total: "x,y\n1.5,-2\n30,4.25\nTotal,2.25\n",
      "blank rows": "\n\nx,y\n\n1.5,-2\n,\n  \n30,4.25\n\n\n",
      "blank columns": ",x,,y,\n,1.5,,-2,\n,30,,4.25,\n",
      "trailing delimiter on rows only": "x,y\n1.5,-2,\n30,4.25,\n",
      comments: '# a 5" pipe, "open\nx,y\n1.5,-2 # first\n% note\n// note\n30,4.25\n',
      "header in a comment": "# made by a script\n# x y\n1.5 -2 # first\n30 4.25\n",
      "repeated header": "x,y\n1.5,-2\nx,y\n30,4.25\n",
    }),
  )("%s", async (_, text) => {
    for (const expectedNames of [[], ["y", "x"]]) {
      expect(await read(text, { expectedNames })).toMatchObject({ names: ["x", "y"], rows: ROWS });
    }
  });

  test.each(["1.5,-2\n30,4.25", "1.5 -2\n30 4.25", "1,5;-2\n30;4,25", "Matrix A of run 7\n1.5,-2\n30,4.25"])(
    "without a header: %j",
    async (text) => {
      expect(await read(text)).toMatchObject({
        names: ["column 1", "column 2"],
        hasHeader: false,
        rows: ROWS,
      });
    },
  );
});

test("rows keep their lines across comments, blanks and cells with line breaks", async () => {
  const { rows, lines } = await read('t\n\nnote,x\n"a\n""b""\n\nc",1\n# c\n\nd,2\n');
  expect(rows).toEqual([
    ['<a\n"b"\n\nc>', "1"],
    ["<d>", "2"],
  ]);
  expect(lines).toEqual([4, 10]);
});

test("rows with bad cells stay rows, first and last included", async () => {
  const { rows } = await read("x,y\n#N/A,1\nabc,def\n1,2\n3,4\nsome words,\n5,6\n7,\nNA,NA\n", {
    expectedNames: ["x"],
  });
  expect(rows.map(String)).toEqual([
    "<#N/A>,1",
    "<abc>,<def>",
    "1,2",
    "3,4",
    "<some words>,<>",
    "5,6",
    "7,<>",
    "<NA>,<NA>",
  ]);
});

test("a row whose cells cannot be matched to columns gives no number", async () => {
  expect((await read("x,y\n1,2\n1,234,5\n3,4\n")).rows[1]).toEqual(["<1>", "<234>"]);
  const table = await openTable("x y z\n1 2 3\n4 6\n7 8 9\n");
  expect(table.numberText(table.sample[1], 0)).toBeUndefined();
  expect(table.describeBadCell(table.sample[1], 0)).toBe("line 3: the row has 2 cells where the table has 3");
});

test("what is skipped and could be data is reported", async () => {
  const { warnings } = await read("x,y\n1,2\n#3,4\n5,6\nTotal,8\n");
  expect(warnings).toEqual([
    'line 3 is skipped as a comment: "3 4"; --keep-rows keeps it',
    'line 5 is skipped as a footer: "Total 8"; --keep-rows keeps it',
  ]);
});

test("names with spaces stand above spaced columns", async () => {
  expect((await read("Wind speed   Power out\n1 2\n")).names).toEqual(["Wind speed", "Power out"]);
  expect((await read("v [m/s] P (kW)\n1 2\n")).names).toEqual(["v [m/s]", "P (kW)"]);
  expect((await read('"wind speed" P\n1 2\n')).names).toEqual(["wind speed", "P"]);
  expect((await read("Wind speed\n1\n2\n")).names).toEqual(["Wind speed"]);
});

test("text with digits and spaces does not hide the commas", async () => {
  expect((await read("run,x\nRun 12345,3\nRun 12346,4\n")).rows[0]).toEqual(["<Run 12345>", "3"]);
});

test("other delimiters inside cells do not outvote the header", async () => {
  expect((await read("x,list\n1,4;5;6\n2,7;8;9\n")).rows[1]).toEqual(["2", "<7;8;9>"]);
  expect((await read("x\n1 234,5\n2 000\n")).rows).toEqual([["1234.5"], ["2000"]]);
  expect((await read("x\ty\n1\t\n3\t\n")).names).toEqual(["x", "y"]);
});

test("row numbers without a name do not shift the names", async () => {
  expect(await read('"x" "y"\n"1" 5 6\n"2" 7 8\n')).toMatchObject({
    names: ["column 1", "x", "y"],
    warnings: ["line 1 has 2 names for 3 columns; the first is taken for row numbers"],
  });
});

test("a bad cell does not make the first row a header", async () => {
  expect((await read("abc,1,2\n3,4,5\n6,7,8\n")).lines).toEqual([1, 2, 3]);
});

test("the header can be given", async () => {
  expect(await read("Sales\nname,2023,2024\na,1,2\n", { header: 2 })).toMatchObject({
    names: ["name", "2023", "2024"],
    lines: [3],
  });
  expect((await read("x,y\n1,2\n", { header: false })).lines).toEqual([1, 2]);
  await expect(read("x,y\n1,2\n", { header: 9 })).rejects.toThrow("line 9");
});

test("columns are found as written, in any case, without their unit, or by number", async () => {
  const table = await openTable("p,P,Wind Speed [m/s],t,t,__proto__\n1,2,3,4,5,6\n");
  const names = ["p", "P", "WIND  SPEED [m/s]", "wind_speed", "5", "__proto__"];
  expect(names.map((name) => table.column(name))).toEqual([0, 1, 2, 2, 4, 5]);
  expect(() => table.column("t")).toThrow("columns 4 and 5");
  expect(() => table.column("Wind Speed [km/h]")).toThrow('the columns are "p", "P"');
});

describe.runIf(hasReferenceData)("published files", () => {
  test("NIST's files give the lines that their preambles state", async () => {
    const files = readdirSync(referencePath("nist"));
    expect(files.length).toBeGreaterThan(10);
    for (const file of files) {
      const text = readFileSync(referencePath("nist", file), "latin1");
      const [first, last] = /Data\s+\(lines (\d+) to\s+(\d+)\)/.exec(text).slice(1).map(Number);
      const cells = text.split("\n").map((line) => line.trim().split(/\s+/));
      expect(await read(text, { expectedNames: ["y", "b1"] }), file).toMatchObject({
        names: cells[first - 2].slice(1),
        rows: cells.slice(first - 1, last),
        warnings: [],
      });
    }
  });

  test("six names over seven columns are read with a warning", async () => {
    const { names, rows, warnings } = await read(readFileSync(referencePath("series", "co2-mm-mlo.csv")));
    expect(names.slice(5)).toEqual(["Number of Days", "column 7"]);
    expect(rows[0].slice(0, 3)).toEqual(["<1958-03>", "1958.2027", "315.71"]);
    expect(warnings).toEqual([
      "line 1 has 6 names for 7 columns; they are matched from the left, so add a name if an earlier column lacks one",
    ]);
  });
});
