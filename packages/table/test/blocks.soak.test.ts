import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tooling/testing/soak.ts";
import {
  blockColumn,
  blockSize,
  blockTexts,
  openTable,
  printRows,
  readColumns,
  readMatrixTable,
} from "../src/index.ts";
import { onGeneralPath } from "./general-path.ts";
import { nastyFile, thoroughFiles } from "./nasty-files.ts";

async function* streamOf(chunks) {
  yield* chunks;
}

/** Where a batch ends decides the order of warnings from different stages, and which come before an error. */
async function columnsOf({ chunks }, dates) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  try {
    const table = await openTable(streamOf(chunks), { onWarning, dates, expectedNames: ["x", "y"] });
    const { lines, columns } = await readColumns(table, [table.column("x"), table.column("y")], {
      onWarning,
      keepText: true,
    });
    const lists = [lines, ...columns.flatMap(({ value, lo, hi, text }) => [value, lo, hi, text])];
    return { lists: lists.map((list) => list.join(" ")), warnings: warnings.sort() };
  } catch (error) {
    if (!error.code) throw error;
    return { code: error.code };
  }
}

test("columns are the same from bytes as from strings", async () => {
  const property = fc.asyncProperty(nastyFile, async (file) => {
    expect(await columnsOf(file)).toEqual(await onGeneralPath(() => columnsOf(file)));
  });
  await fc.assert(property, runs(4));
  for (const file of thoroughFiles()) {
    const found = await columnsOf(file);
    expect(found.code).toBeUndefined();
    expect(found).toEqual(await onGeneralPath(() => columnsOf(file)));
  }
});

const ODD_DATES =
  `2023-02-29 2024-02-29 1900-02-29 2000-02-29 2024-04-31 2024-00-01 2024-13-01 2024-01-00 2024-03 2024-3-1
  1677-01-01 1678-01-01T00:00+23:59 2261-12-31T23:59:59.999999999-23:59 2262-12-31 2024-03-01Z 2024-03-01T 2024-03-0x 2024 1.5 NA
  1970-01-01 1969-12-31T23:59:59.999999999 31.01.2024 12:30`.split(/\s+/);
const ODD_CLOCKS =
  `24:00 25:00 12:60 12:00:60 12:00:00. 12:00:00.1234567891 12:30.5 12 1:30 12:00z 12:00+0130 12:00+24 12:00-01:60
  12:00+1 12:00Z+01 08:00-09:00 12:00:0 12:00+01: 01:00pm`.split(/\s+/);

test.each(["days", "seconds"])("dates in %s are the same from bytes as from strings", async (unit) => {
  const instant = fc
    .tuple(
      fc.date({ min: new Date("1670-01-01"), max: new Date("2270-01-01"), noInvalidDate: true }),
      fc.stringMatching(/^\d{6}$/),
      fc.constantFrom(10, 16, 19, 21, 23, 26, 29),
      fc.constantFrom("", "Z", "+01", "-09:30"),
      fc.constantFrom("T", " "),
    )
    .map(([date, digits, length, zone, gap]) => {
      const text = (date.toISOString().slice(0, -1) + digits).slice(0, length).replace("T", gap);
      return length > 10 ? text + zone : text;
    });
  const usual = fc.sample(instant, { numRuns: 4000, seed: 17 });
  const odd = [...ODD_DATES, ...ODD_CLOCKS.map((clock) => `2024-03-01 ${clock}`), ""];
  const cells = [...usual, ...odd.flatMap((cell) => [cell, ...Array(4).fill("2024-03-01")])];
  const text = `y,x\n${cells.map((cell, at) => `${at}.5,${cell}\n`).join("")}`;
  const file = { chunks: [Buffer.from(text)] };
  const found = await columnsOf(file, unit);
  expect(found.code).toBeUndefined();
  expect(found).toEqual(await onGeneralPath(() => columnsOf(file, unit)));
  const blocks = await blocksOf(text, { dates: unit });
  const late = blocks.flatMap(({ rows }) => rows).filter(({ line }) => line > 3000 && line <= 4001);
  expect(
    late.map(({ cells }) => cells[1]).filter((cell) => cell >= "1678" && cell < "2262").length,
  ).toBeLessThan(20);
});

async function blocksOf(text, options = {}) {
  const table = await openTable(text, options);
  const column = table.column("x");
  const blocks = [];
  for await (const block of table.blocks([column]))
    blocks.push({ ...block, column, texts: block.rows.map((row) => table.numberText(row, column)) });
  return blocks;
}

test.each([
  ["CRLF and a BOM", "\ufeffid,x\r\n", "7,-1.5e-3\r\n", "8,1±2\r\n"],
  ["semicolons and decimal commas", "Datum;x\n", "2024-03-01;-1,25\n", "# Pause\n"],
  ["tabs and empty cells", "a\tb\tx\n", "\tZürich\t2.5\n", "\t\t\n"],
  ["quotes", '"name","x"\n', '"Smith, ""J"" (Jr)","3"\n', '"two\n1,2\nlines",4\n'],
  ["spaces", "t x\n", "  1.0e+00   -2.5\n", "1 2 3\n"],
  ["missing values", "id, x\n", "1, 2\n2, NA\n3,\n", "4,\xe9\n"],
])("a file with %s is ordinary, and an odd row costs only itself", async (_, header, usual, odd) => {
  const blocks = await blocksOf(header + usual.repeat(5000) + odd + usual.repeat(5000));
  const late = blocks.flatMap(({ rows }) => rows).filter(({ line }) => line > 4900);
  expect(late.length).toBeLessThanOrEqual(1);
  expect(blocks.reduce((sum, block) => sum + blockSize(block), 0)).toBeGreaterThanOrEqual(10_000);
});

test("no result depends on the blocks that were used before", async () => {
  const files = ["id,x\n", "x;name\n"].map((header, k) => {
    const line = (at) => (k === 0 ? `${at},${at}.1\n` : `${at},5;"é ${at}"\n`);
    return header + Array.from({ length: 5000 }, (_, at) => line(at)).join("");
  });
  const blocks = (await Promise.all(files.map((file) => blocksOf(file))))
    .flat()
    .filter(({ ordinary }) => ordinary);
  const cell = (write) => ({ column: 1, style: "csv", hasCommas: false, write });
  const calls = blocks.flatMap((block) => [
    () => blockTexts(block, block.column, block.texts, blockColumn(block, block.column, block.texts)).join(),
    () => Buffer.from(printRows(block, [cell((text) => text), "\n"])).toString(),
    () => void expect(() => printRows(block, [{ test: null }])).toThrow(),
  ]);
  const first = calls.map((call) => call());
  const property = fc.property(fc.array(fc.nat(calls.length - 1)), (order) =>
    order.every((at) => calls[at]() === first[at]),
  );
  fc.assert(property, runs(10));
});

test("a matrix is the same from bytes as from strings", async () => {
  const line = (at) => `r${at},${at % 700 === 0 ? "1+2i" : `${at}.50`},-${at}e-${at % 5},1e-320`;
  const text = `,a,b,c\n${Array.from({ length: 3900 }, (_, at) => line(at)).join("\n")}`.replaceAll(
    "0,1e-320",
    "0,1",
  );
  const read = async (file) => {
    const { rows, labels } = await readMatrixTable(await openTable(file), { keepText: true });
    return rows.map(({ planes, decimals, texts }, at) => [labels[at], ...planes, decimals, texts].join(" "));
  };
  expect(await read(text)).toEqual(await onGeneralPath(() => read(text)));
  await expect(read(text.replace("3801.50", ""))).rejects.toThrow(/line 3803, column "a": the cell is empty/);
});
