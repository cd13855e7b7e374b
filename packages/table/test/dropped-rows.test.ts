import { expect, test } from "vitest";
import { openTable } from "../src/index.ts";
import { read } from "./reading.ts";

test.each(["#N/D", "#¡DIV/0!", "#¿NOMBRE?", "#ЗНАЧ!", "#Н/Д", "#I/T", "#YOK", "#WERT!", "#####"])(
  "%s is a bad cell, and no comment",
  async (cell) => expect((await read(`x,y\n1,2\n${cell},3\n4,6\n`)).rows[1]).toEqual([`<${cell}>`, "3"]),
);

test("rows that all start with # are data", async () => {
  expect(await read("id,mass\n#1,10\n# a note\n#A2,12\n")).toMatchObject({
    rows: [
      ["<#1>", "10"],
      ["<#A2>", "12"],
    ],
    warnings: [],
  });
  expect((await read("#1,10\n#2,12\n")).lines).toEqual([1, 2]);
});

test.each([
  ["id,mass\nA1,10\n#2,12\nB3,9\n", "<#2>,12"],
  ["x,y\n1,2\n#3,4\n5,6\n", "3,4"],
  ["x,y\n1,2\n#PUUTTUU,4\n5,6\n", "<#PUUTTUU>,4"],
  ["x,y,z\n1,2,3\n#3,,4\n5,6,7\n", "3,<>,4"],
  ["brand,sales\nBP,12\nTotal,9\n", "<Total>,9"],
])("the option that the warning names keeps the row of %j", async (text, row) => {
  expect((await read(text)).warnings).toEqual([expect.stringMatching(/^line 3 .*--keep-rows/)]);
  const { rows, warnings } = await read(text, { keepRows: true });
  expect([String(rows[1]), warnings]).toEqual([row, []]);
});

test("a label whose number is missing is no row of units", async () => {
  expect((await read("item,price\nA,\nB,5\n", { expectedNames: ["price"] })).lines).toEqual([2, 3]);
});

test.each([
  ["0,1\n10,20.5\n11,22.5\n", true],
  [",0,1\n0,5,6\n1,7,8\n", true],
  ["0\n20.5\n22.5\n", true],
  ["name,2023,2024\na,1,2\n", true],
  ["0,1\n1,2.7\n2,7.4\n", false],
  ["0\n1\n2\n", false],
])("a first row that may be names gets a warning: %j", async (text, isDoubtful) => {
  expect((await read(text)).warnings).toEqual(isDoubtful ? [expect.stringContaining("--header 1")] : []);
  expect((await read(text, { header: false })).warnings).toEqual([]);
});

test("column numbers count blank columns, but not the border of a Markdown table", async () => {
  const table = await openTable(",a,,b\n,1,,2\n");
  expect(["2", "4"].map((number) => table.names[table.column(number)])).toEqual(["a", "b"]);
  expect(() => table.column("3")).toThrow(
    'column 3 is blank; columns count as in a spreadsheet, so "b" is 4',
  );
  expect((await openTable("1,,2\n3,,4\n")).names).toEqual(["column 1", "column 3"]);
  expect((await openTable("| a | b |\n| 1 | 2 |\n")).column("1")).toBe(0);
});
