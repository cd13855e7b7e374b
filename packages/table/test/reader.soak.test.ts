// Whatever the bytes are, reading ends with a table or with one of our errors, and the same one each time.
import { TightboundError } from "@tightbound/interval";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tooling/testing/soak.ts";
import { decodeText, numericColumn, openTable } from "../src/index.ts";
import { inChunks } from "./reading.ts";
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

async function outcome(source, options = {}) {
  try {
    const table = await openTable(source, options);
    const found = [table.names];
    for await (const rows of table.batches()) {
      for (const { cells } of rows) expect(cells).toHaveLength(table.names.length);
      for (const column of table.names.keys()) {
        const { value, lo, hi, text } = numericColumn(table, rows, column);
        expect(
          text.every((cell, at) => cell === undefined || (lo[at] <= value[at] && value[at] <= hi[at])),
        ).toBe(true);
        found.push(
          text,
          rows.map((each) => table.complexValue(each, column) ?? table.describeBadCell(each, column)),
        );
      }
    }
    return found;
  } catch (error) {
    if (error instanceof TightboundError) return error.code;
    throw error;
  }
}

const CELLS =
  'x|y|Data:|total|[m]|1|2|0|-3.5|1,5|1.234|1,234|1 234,5|1e999|1e-999|1/0|2/3|0x1p3|3.56?1|[1,2]|[2;1]|[entire]|1 ± 0.1|1+2i|(1,2)|2×10⁻³|2024-02-30|2024-05|1.2.0000 24:00|1/2/24|13/1/2024 2:30 PM|Jan-24|03/2024|25:00:01.5|$1,250.50|(5)|(1,5 €)|2%|4±5%|3 kg|1h 30m|1,5 h|PT1.2.3S|20240131|30,-|#1|#N/A|# note|---|||"|"a ""b"|="1"|é€😀|\ufeff|\x1a|\r|sep=;';
const cell = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...CELLS.split("|")) },
  { weight: 1, arbitrary: fc.string({ maxLength: 3 }) },
);
const text = fc
  .tuple(
    fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 7 }),
    fc.constantFrom(...",;\t |"),
    fc.constantFrom("\n", "\r\n", "\r"),
  )
  .map(([rows, delimiter, end]) => rows.map((cells) => cells.join(delimiter)).join(end));

const encode = fc.constantFrom(
  (source) => Buffer.from(source),
  (source) => Buffer.from(source, "latin1"),
  (source) => Buffer.from(source, "utf16le"),
  (source) => Buffer.from(`\ufeff${source}`, "utf16le"),
  (source) => Buffer.from(`\ufeff${source}`, "utf16le").swap16(),
);

const options = fc.record(
  {
    delimiter: fc.constantFrom(...",; \t[#\\"),
    decimal: fc.constantFrom(".", ","),
    dates: fc.constantFrom("years", "days", "seconds"),
    dateOrder: fc.constantFrom("dmy", "mdy", "ymd"),
    keepRows: fc.boolean(),
    encoding: fc.constantFrom("utf-8", "utf-16be", "shift_jis", "iso-2022-jp", "windows-1251"),
    header: fc.constantFrom(false, 1, 2),
    sheet: fc.constantFrom("1", "2", "b", "0"),
    expectedNames: fc.constant(["x", "y"]),
  },
  { requiredKeys: [] },
);
const someOptions = fc.oneof(fc.constant({}), options);

const flips = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { maxLength: 2 });

function damaged(bytes, changes) {
  for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
  return bytes;
}

test("text in any encoding, whole or damaged, is read alike in any chunks", async () => {
  const property = fc.asyncProperty(
    text,
    encode,
    flips,
    someOptions,
    fc.integer({ min: 1, max: 9 }),
    async (source, toBytes, changes, given, size) => {
      const bytes = damaged(toBytes(source), changes);
      expect(await outcome(inChunks(bytes, size), given)).toEqual(await outcome(bytes, given));
      try {
        expect(decodeText(bytes, given)).not.toContain("\r");
      } catch (error) {
        if (!(error instanceof TightboundError)) throw error;
      }
    },
  );
  await fc.assert(property, runs(600));
});

const SHEETS = {
  A: [
    row(1, words("A1", "x"), words("B1", "y")),
    row(2, number("A2", "1.5"), number("B2", "2")),
    '<row r="3"/>',
  ],
  B: [row(2, '<c r="A2" t="d"><v>2024-01-01</v></c><c r="B2" t="b"><v>1</v></c>', number("C2", "1e3"))],
};
const ODS_TABLE = odsTable("A", [
  odsRow([odsCell("", '<text:p>x<text:s text:c="2"/>y</text:p>'), odsCell('table:formula="of:=1"')]),
  odsRow([odsNumber("1.5", 2), odsCell('office:value-type="time" office:time-value="PT1H"')], 2),
]);
const PIECES =
  '||0|9999999999|1e999|-1|NaN|r0|r1|s|e|d|s0.xml|ZZZZZZ1|__proto__|<|"|/|&#49;|row|c|sheet|sheetData';

test("a workbook with damaged XML or a damaged archive is read or refused", async () => {
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(125)), fc.constantFrom(...PIECES.split("|"))), {
    maxLength: 3,
  });
  const property = fc.asyncProperty(
    edits,
    fc.oneof(fc.constant([]), flips),
    someOptions,
    async (list, changes, given) => {
      const replacements = new Map(list);
      let count = 0;
      const edit = (xml) => xml.replace(/[\w.:/]+/g, (word) => replacements.get(count++) ?? word);
      await outcome(damaged(workbook(SHEETS, edit), changes), given);
      count = 0;
      await outcome(damaged(spreadsheet(ODS_TABLE, edit), changes), given);
    },
  );
  await fc.assert(property, runs(300));
});
