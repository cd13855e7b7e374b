// What the cells of workbooks become. The fixtures are synthetic; scripts/workbook-fixtures.py writes those named by-*.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { byteChunks } from "../src/bytes.ts";
import { openWorkbook } from "../src/workbook/sheet.ts";
import { serialTime } from "../src/workbook/times.ts";
import { read } from "./reading.ts";
import {
  number,
  odsCell,
  odsNumber,
  odsRow,
  odsTable,
  row,
  spreadsheet,
  words,
  workbook,
} from "./workbooks.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/workbooks/${name}`, import.meta.url));
const firstColumn = async (name, options = { dates: "seconds" }) =>
  (await read(fixture(name), options)).rows.map(([cell]) => cell);
const steps = (start, step, length) => Array.from({ length }, (_, k) => String(start + k * step));
const MARCH_2024 = Date.UTC(2024, 2, 1) / 1000;

/** The text that the sheet hands on. */
async function cellsOf(bytes, options = {}) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  const { sample } = await openWorkbook(byteChunks(bytes), { ...options, onWarning });
  return { rows: sample.map(({ cells }) => cells), warnings };
}

const withSettings = (settings) => (xml) => xml.replace("</sheets>", `$&${settings}`);

/** One cell, in a format that is given by its code or its built-in number. */
function formatted(value, format, type = "n") {
  const isCode = typeof format === "string";
  const codes = isCode ? `<numFmt numFmtId="164" formatCode="${format.replaceAll('"', "&quot;")}"/>` : "";
  const styles = `<styleSheet><numFmts>${codes}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
    <cellXfs><xf/><xf numFmtId="${isCode ? 164 : format}"/></cellXfs>
    <dxfs><dxf><numFmt numFmtId="164" formatCode="yyyy"/></dxf></dxfs></styleSheet>`;
  const cell = `<c s="1" t="${type}"><v>${value}</v></c>`;
  return cellsOf(workbook({ S: [row(1, cell)] }, undefined, { "xl/styles.xml": styles }));
}

describe("times", () => {
  test("whole hours stay whole", async () => {
    expect(await firstColumn("hours.xlsx")).toEqual(steps(MARCH_2024, 3600, 24));
  });

  test("the flag for 1904 may be spelled `true`, and an extension does not reset it", async () => {
    expect(await firstColumn("epoch-1904.xlsx")).toEqual(steps(MARCH_2024, 600, 6));
    const settings = '<workbookPr date1904="1"/><extLst><ext><x15:workbookPr/></ext></extLst>';
    const styles = { "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="14"/></cellXfs></styleSheet>' };
    const book = workbook({ S: [row(1, number("A1", 0))] }, withSettings(settings), styles);
    expect((await cellsOf(book)).rows).toEqual([["1904-01-01"]]);
  });

  test("ISO dates are UTC", async () => {
    expect(await firstColumn("iso-dates.xlsx")).toEqual(steps(MARCH_2024 + 12 * 3600, 60, 3));
  });

  test("durations are no dates", async () => {
    const { rows } = await cellsOf(fixture("durations.xlsx"));
    expect(rows.slice(1, 4).map(([cell]) => cell)).toEqual(["0:00:00", "0:01:00", "0:02:00"]);
    expect(await firstColumn("durations.xlsx")).toEqual(steps(0, 60, 6));
  });

  test.each([
    ["45352.0416666667", 22, "2024-03-01T01:00:00"],
    ["45352.999999999993", "yyyy\\-mm\\-dd", "2024-03-02"],
    ["45352.5", "h:mm", "2024-03-01T12:00:00"],
    ["45352", "[$-F800]dddd, mmmm dd", "2024-03-01"],
    ["45352", 31, "2024-03-01"],
    ["0", 14, "1900-01-00"],
    ["1", 14, "1900-01-01"],
    ["59", 14, "1900-02-28"],
    ["60", 14, "1900-02-29"],
    ["61", 14, "1900-03-01"],
    ["-1", 14, "1899-12-29"],
    ["1e300", 14, "#NUM!"],
    ["1.5", "h:mm", "36:00:00"],
    ["20000", 46, "480000:00:00"],
    ["-0.0625", "[h]:mm;[Red]-[h]:mm", "-1:30:00"],
    ["1.4467592592592593E-5", "mm:ss.000", "0:00:01.250"],
    ["0.5", "[ss].00", "12:00:00"],
    ["0.015", "0.0%", "0.015"],
    ["1250.5", '_("$"* #,##0.00_);[Red]\\(#,##0.00\\)', "1250.5"],
    ["1250.5", "[$USD-409] #,##0.00", "1250.5"],
    ["2", 'General" days"', "2"],
    ["2", "[Red]General\\ \\m\\s", "2"],
    ["2", "0.0 mm", "2"],
    ["2", "0.00E+00", "2"],
  ])("%s in the format %s is %s", async (value, format, text) => {
    expect(await formatted(value, format)).toEqual({ rows: [[text]], warnings: [] });
  });

  test.each([
    ["2024-03-01T00:00:00.000Z", 14, "2024-03-01"],
    ["2024-03-01T12:00:00.000125", 22, "2024-03-01T12:00:00.000125"],
    ["2024-03-01T12:00:00+01:00", 22, "2024-03-01T12:00:00+01:00"],
    ["2024-03-01T00:59:59.99999979045242400", 22, "2024-03-01T01:00:00"],
    ["1899-12-31T06:30:00", 21, "6:30:00"],
    ["06:30:00", 21, "6:30:00"],
    ["PT36H", 46, "36:00:00"],
  ])("the ISO cell %s in the format %s is %s", async (value, format, text) => {
    expect(await formatted(value, format, "d")).toEqual({ rows: [[text]], warnings: [] });
  });

  test("every millisecond comes back from the 15 digits that LibreOffice stores", () => {
    const moments = fc.integer({ min: Date.UTC(1900, 2, 1), max: Date.UTC(2170, 0, 1) });
    fc.assert(
      fc.property(moments, (moment) => {
        const days = Number((25569 + moment / 864e5).toPrecision(15));
        const { text, isRounded } = serialTime(days, "date", false);
        expect([Date.parse(text.includes("T") ? `${text}Z` : text), isRounded]).toEqual([moment, false]);
      }),
    );
  });

  test("a finer time is rounded with a warning, whose remedy works", async () => {
    const { rows, warnings } = await formatted("0.500000003", 21);
    expect(rows).toEqual([["12:00:00"]]);
    expect(warnings).toEqual([expect.stringMatching(/^cell A1: .*millisecond.*format it as a number/)]);
    expect(await formatted("0.500000003", 2)).toEqual({ rows: [["0.500000003"]], warnings: [] });
  });
});

describe("formulas", () => {
  const REQUESTED = '<calcPr fullCalcOnLoad="1"/>';
  const formulas = (settings, ...cells) =>
    cellsOf(workbook({ S: [row(1, ...cells)] }, withSettings(settings)));
  const giving = (value) => `<c><f>X1</f><v>${value}</v></c>`;

  test("those that were never calculated are no zeros, and other columns are still read", async () => {
    expect(await read(fixture("uncalculated.xlsx"))).toMatchObject({
      rows: ["1", "2", "3"].map((x) => [x, "<#UNCALCULATED!>"]),
      warnings: [expect.stringMatching(/^cell B2 and 2 more: .*never calculated.*recalculate it/)],
    });
  });

  test("once a spreadsheet has saved them, a zero is a zero and empty text is empty", async () => {
    const found = await formulas('<calcPr calcId="191029"/>', '<c t="str"><f>""</f><v></v></c>', giving(0));
    expect(found).toEqual({ rows: [["", "0"]], warnings: [] });
  });

  // These two are by-openpyxl.xlsx, as LibreOffice saves it again.
  test.each(["xlsx", "ods"])("the remedy works, saved as .%s", async (ending) => {
    const { rows, warnings } = await cellsOf(fixture(`recalculated.${ending}`));
    expect(rows[1].slice(0, 6).join(" ")).toBe(
      "2024-02-29 2024-03-01T01:00:00 0:10:00 36:00:00 0.015 1250.5",
    );
    expect([rows.map((cells) => cells[7]), warnings]).toEqual([["twice", "2501", "1960"], []]);
  });

  test("an array formula covers its whole range", async () => {
    const cells = ['<c><f t="array" ref="A1:B1">X1:Y1</f><v>0</v></c>', number("B1", 0), number("C1", 0)];
    expect((await formulas(REQUESTED, ...cells)).rows).toEqual([["#UNCALCULATED!", "#UNCALCULATED!", "0"]]);
  });

  test.each([
    [REQUESTED, /^cell B1: .*may only stand in/],
    ['<calcPr calcMode="manual" calcOnSave="0"/>', /^cell A1 and 1 more: .*out of date/],
  ])("results under %s are read with a warning", async (settings, warning) => {
    expect(await formulas(settings, giving(5), giving(0))).toEqual({
      rows: [["5", "0"]],
      warnings: [expect.stringMatching(warning)],
    });
  });

  test("error cells keep their rows", async () => {
    expect(await firstColumn("error-cells.xlsx", {})).toEqual(["10", "<#DIV/0!>", "<#N/A>", "30"]);
  });
});

describe("structure", () => {
  test("charts and hidden sheets are passed over", async () => {
    expect(await read(fixture("chart-sheet.xlsx"))).toMatchObject({ rows: [["10"], ["20"]], warnings: [] });
    expect(await firstColumn("hidden-sheet.xlsx", {})).toEqual(["10", "20"]);
    expect(await firstColumn("hidden-sheet.xlsx", { sheet: "old" })).toEqual(["1", "2"]);
  });

  test("a hidden sheet is read with a warning if it alone has numbers", async () => {
    const sheets = { Data: [row(1, number("A1", 7))], Cover: [row(1, words("A1", "Notes"))] };
    const book = workbook(sheets, (xml) => xml.replace('name="Data"', '$& state="veryHidden"'));
    expect(await cellsOf(book)).toEqual({
      rows: [["7"]],
      warnings: [expect.stringContaining('hidden sheet "Data"')],
    });
  });

  test("a sheet of times alone is not passed over in silence, though a dated cover is", async () => {
    const times = (count) => [row(1, ...Array(count).fill('<c t="d"><v>06:30:00</v></c>'))];
    const sheets = { Cover: times(1), Laps: times(3), Other: [row(1, number("A1", 7))] };
    expect(await cellsOf(workbook(sheets))).toEqual({
      rows: [["7"]],
      warnings: ['reading the sheet "Other"; --sheet chooses another: "Laps"'],
    });
    const hidden = workbook(sheets, (xml) => xml.replace('name="Other"', '$& state="hidden"'));
    expect((await cellsOf(hidden)).rows).toEqual([Array(3).fill("6:30:00")]);
  });

  test("a stored 1.234 is no thousand, and days that the calendar lacks are no numbers", async () => {
    const rows = ["1.234", "980", "2.125"].map((value, at) => row(at + 1, number(`A${at + 1}`, value)));
    expect((await read(workbook({ S: rows }))).warnings).toEqual([]);
    const styles = { "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="14"/></cellXfs></styleSheet>' };
    const days = [25570, 0, 60, 25571].map((day, at) => row(at + 2, number(`A${at + 2}`, day)));
    const book = workbook({ S: [row(1, words("A1", "day")), ...days] }, undefined, styles);
    expect((await read(book, { dates: "days" })).rows.flat()).toEqual([
      "1",
      "<1900-01-00>",
      "<1900-02-29>",
      "2",
    ]);
  });

  test("cells need no references", async () => {
    expect(await firstColumn("no-references.xlsx")).toEqual(steps(MARCH_2024, 600, 6));
    const book = workbook({ S: [`<row><c/><c><v>1</v></c>${number("D1", 2)}<c><v>3</v></c></row>`] });
    expect((await cellsOf(book)).rows).toEqual([["", "1", "", "2", "3"]]);
  });

  test("strings may be shared, rich or escaped, and elements may have prefixes", async () => {
    const strings = `<sst><si><t/></si><si>
      <r><rPr><b/></rPr><t xml:space="preserve">a </t></r><r><t>&amp; b_x000A_&#128512;</t></r><rPh><t>guide</t></rPh></si></sst>`;
    const cells = [
      '<c t="s"><v>1</v></c>',
      words("B1", "<![CDATA[x<y]]>"),
      number("C1", "0.12345678901234567890123"),
    ];
    const prefixed = (xml) =>
      xml.replace(/<(\/?)(?=[a-z])/g, (tag, _, at) => (xml[at - 1] === "x" ? tag : `${tag}x:`));
    const book = workbook({ S: [row(1, ...cells)] }, prefixed, { "xl/SharedStrings.xml": strings });
    expect((await cellsOf(book)).rows).toEqual([["a & b\n😀", "x<y", "0.12345678901234567890123"]]);
  });

  test.each([
    [row(1, number("A1", 1), number("A1", 2)), "two cells A1"],
    [row(1, '<c t="s"><v>3</v></c>'), "a string that the workbook lacks"],
    ["<a>".repeat(300), "nested more than 200 deep"],
  ])("damage %# is named", async (rows, cause) => {
    await expect(cellsOf(workbook({ S: [rows] }))).rejects.toThrow(cause);
  });

  test.each(["openpyxl.xlsx", "openpyxl-iso.xlsx", "xlsxwriter.xlsx", "xlsxwriter-1904.xlsx", "odfpy.ods"])(
    "one table is the same when written by %s",
    async (name) => {
      const { rows, warnings } = await cellsOf(fixture(`by-${name}`));
      expect(rows.map((cells) => cells.join(" ").replace(".250000", ".250"))).toEqual([
        "day moment clock elapsed share price ok twice",
        "2024-02-29 2024-03-01T01:00:00 0:10:00 36:00:00 0.015 1250.5 true #UNCALCULATED!",
        "1999-12-31 2024-03-01T23:59:59.250 13:00:01 0:01:01 1.1 980 false #UNCALCULATED!",
      ]);
      expect(warnings).toEqual([expect.stringContaining("cell H2 and 1 more")]);
    },
  );
});

describe("OpenDocument", () => {
  test("repeats are written out, and blanks to the edge of the sheet cost nothing", async () => {
    const blanks = odsCell('table:number-columns-repeated="16000"');
    const rows = [odsRow([odsCell(""), odsNumber(7, 2), blanks], 2), odsRow([blanks], 1_048_000)];
    const book = spreadsheet(odsTable("Old", [odsRow([odsNumber(1)])], "hidden") + odsTable("New", rows));
    expect((await cellsOf(book)).rows).toEqual(Array(2).fill(["", "7", "7"]));
  });

  test("values count and not their display, except for errors; comments do not count", async () => {
    const cells = [
      odsCell("", "<office:annotation><text:p>note</text:p></office:annotation><text:p>a<text:s/>b</text:p>"),
      odsCell('office:value-type="percentage" office:value="0.015"', "<text:p>2%</text:p>"),
      odsCell(
        'table:formula="of:=1/0" office:value-type="float" office:value="0"',
        "<text:p>#DIV/0!</text:p>",
      ),
    ];
    expect((await cellsOf(spreadsheet(odsTable("S", [odsRow(cells)])))).rows).toEqual([
      ["a b", "0.015", "#DIV/0!"],
    ]);
  });

  test("repeats cannot fill the memory", async () => {
    const book = spreadsheet(odsTable("S", [odsRow([odsNumber(1, 16_000)], 1_000_000)]));
    await expect(cellsOf(book)).rejects.toThrow("limit of 30000000 cells");
  });
});
