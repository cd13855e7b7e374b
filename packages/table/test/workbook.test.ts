import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { read } from "./reading.ts";
import { number, row, words, workbook } from "./workbooks.ts";

const BOOK = workbook({
  Notes: [row(1, words("A1", "Synthetic data"))],
  Run: [
    row(1, words("B1", "A title")),
    row(3, words("B3", "x"), words("C3", "y")),
    row(4, number("B4", "1.1000000000000001"), number("C4", "0.30000000000000004")),
    row(6, words("B6", "2,5"), number("C6", "1.234")),
  ],
  Spare: [row(1, number("A1", "7"))],
});

test("the first sheet with numbers is read, with numbers as they were typed", async () => {
  expect(await read(BOOK)).toMatchObject({
    names: ["x", "y"],
    rows: [
      ["1.1", "0.30000000000000004"],
      ["2.5", "1.2340"],
    ],
    lines: [4, 6],
    warnings: ['reading the sheet "Run"; --sheet chooses another: "Spare"'],
  });
});

test("a sheet is chosen by name or number", async () => {
  for (const sheet of ["spare", "3"]) expect((await read(BOOK, { sheet })).rows).toEqual([["7"]]);
  await expect(read(BOOK, { sheet: "Other" })).rejects.toThrow('the sheets are "Notes", "Run", "Spare"');
});

test("damaged and foreign archives are refused", async () => {
  await expect(read(BOOK.subarray(0, 300))).rejects.toThrow("damaged");
  await expect(read(zipSync({ "content.xml": strToU8("<a/>") }))).rejects.toThrow("no .xlsx workbook");
});

test("a small file that would fill the memory is refused", async () => {
  const farCell = workbook({ Far: [row(1048576, number("XFD1048576", "1"))] });
  await expect(read(farCell)).rejects.toThrow("limit of 30000000 cells");
  const bomb = Buffer.from(zipSync({ "xl/workbook.xml": strToU8("<a/>") }, { level: 0 }));
  const unpackedSizeField = bomb.indexOf("PK\x01\x02", 0, "latin1") + 24;
  bomb.writeUInt32LE(2_000_000_000, unpackedSizeField);
  await expect(read(bomb)).rejects.toThrow("bytes unpacked");
});

const ONE_CELL = row(1, number("A1", "7"));

test.each([
  ['<row r="4000000000"/>', "limit of 30000000 cells"],
  ['<row><c r="A4000000000"/></row>', "limit of 30000000 cells"],
  ['<row r = "4000000000" ></row>', "damaged"],
  ['<row r="1e999"/>', "damaged"],
  ['<row x="><" r="4000000000"/>', "limit of 30000000 cells"],
  [row(2, number("zzzzzzz2", "1")), "damaged"],
  [row(2, number("XFD2", "1")) + "<row/>".repeat(2000), "limit of 30000000 cells"],
])("so is far row %#, however it is written", async (far, message) => {
  await expect(read(workbook({ Far: [ONE_CELL, far] }))).rejects.toThrow(message);
});

test("formatting far from the data counts for nothing", async () => {
  const styled = [row(2, number("Z2", "1"), '<c r="XFD2" s="1"/>'), '<row r="1048576" ht="20"/>'];
  expect((await read(workbook({ Styled: [ONE_CELL, ...styled] }))).lines).toEqual([1, 2]);
});

test("too many sheets are refused", async () => {
  const repeated = (xml) => xml.replace(/<sheet .*?>/, (tag) => tag.repeat(10_001));
  await expect(read(workbook({ Data: [ONE_CELL] }, repeated))).rejects.toThrow("limit of 10000 sheets");
});

test("a sheet that holds only a chart is passed over", async () => {
  const book = workbook({ Chart: [], Data: [ONE_CELL] }, (xml) => xml.replace('/worksheet"', '/chartsheet"'));
  for (const sheet of [undefined, "2"]) expect((await read(book, { sheet })).rows).toEqual([["7"]]);
  await expect(read(book, { sheet: "Chart" })).rejects.toThrow("there is no table");
});

test("two damaged sheets give one error", async () => {
  const edit = (xml) => xml.replace("<sheetData></sheetData>", "").replace("s1.xml", "gone.xml");
  await expect(read(workbook({ Hollow: [], Lost: [ONE_CELL] }, edit))).rejects.toThrow(
    '"xl/s0.xml" holds no sheet',
  );
});
