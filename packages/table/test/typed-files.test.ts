import { readFileSync } from "node:fs";
import * as flechette from "@uwdata/flechette";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openTable, readColumns } from "../src/index.ts";

async function read(source, options = {}) {
  const warnings = [];
  const table = await openTable(source, { ...options, onWarning: ({ message }) => warnings.push(message) });
  const rows = [];
  for await (const batch of table.batches()) rows.push(...batch);
  const numbers = (name) => rows.map((row) => table.numberText(row, table.column(name)));
  return { table, rows, cells: rows.map(({ cells }) => cells), numbers, warnings };
}

test.each(["lz4", "zstd"])("reads Feather that is compressed with %s", async (codec) => {
  const { cells } = await read(readFileSync(new URL(`fixtures/synthetic-${codec}.feather`, import.meta.url)));
  const expected = Array.from({ length: 9000 }, (_, row) => [
    row % 7 === 3 ? "" : String((row % 11) / 10),
    String(2n ** 60n + BigInt(row % 5)),
    row % 1000 === 2 ? "é" : "",
  ]);
  expect(cells.join("\n")).toBe(expected.join("\n"));
});

test("Arrow's units of time, and its rarer layouts, are read", async () => {
  const { TimeUnit: unit } = flechette;
  const columns = {
    s: [[-1000], flechette.timestamp(unit.SECOND, "Asia/Tokyo")],
    day: [[86_400_000], flechette.dateMillisecond()],
    clock: [[3661], flechette.timeSecond()],
    span: [[-90_000_000_001n], flechette.duration(unit.NANOSECOND)],
    half: [[0.1], flechette.float16()],
    runs: [[7], flechette.runEndEncoded(flechette.int32(), flechette.int8())],
    large: [["1/3"], flechette.largeUtf8()],
    none: [[null], flechette.nullType()],
  };
  const entries = Object.entries(columns).map(([name, [values, type]]) => [
    name,
    flechette.columnFromArray(values, type),
  ]);
  const bytes = flechette.tableToIPC(flechette.tableFromColumns(entries), { format: "stream" });
  const { numbers, warnings } = await read(bytes, { dates: "seconds" });
  expect(Object.keys(columns).flatMap(numbers)).toEqual([
    "-1",
    "86400",
    "3661",
    "-90000000001/1000000000",
    "0.0999755859375",
    "7",
    "1/3",
    undefined,
  ]);
  expect(warnings).toEqual([]);
  expect((await read(bytes.subarray(0, -8))).warnings).toEqual([expect.stringContaining("may be truncated")]);
});

test.each([
  ['[{"x":0.1,"y":2},\n {"y":null,"x":1e400},]'],
  ['\ufeff{"x":0.1,"y":2}\r\n\r\n{"x":1e400}\r\n'],
  ['```json\n// rows\n[{"x":0.1,"y":2}, # first\n{"x":1e400}]\n```'],
  ['{"x":[0.1,1e400],"y":[2,null]}'],
  ['{"x":{"5":0.1,"3":1e400},"y":{"3":null,"5":2}}'],
  ['{"5":{"x":0.1,"y":2},"3":{"x":1e400,"y":null}}'],
  ['{"columns":["x","y"],"index":[0,1],"data":[[0.1,2],[1e400,null]]}'],
  ['{"schema":{"fields":[{"name":"x"}]},"data":[{"x":0.1,"y":2},{"x":1e400,"y":null}]}'],
  [Buffer.from('\ufeff[{"x":0.1,"y":2},{"x":1e400,"y":null}]', "utf16le")],
])("reads the JSON %s", async (text) => {
  const { numbers, warnings } = await read(text);
  expect([numbers("x"), numbers("y"), warnings]).toEqual([["0.1", "1e400"], ["2", undefined], []]);
});

test("JSON gives the same cells wherever its pieces end", async () => {
  const value = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.string({ unit: "grapheme" }),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const records = fc.array(fc.record({ a: value, 'b"}': value }), { minLength: 2 });
  const cellOf = (x) => (typeof x === "string" ? x : x === null ? "" : JSON.stringify(x));
  await fc.assert(
    fc.asyncProperty(records, fc.integer({ min: 1, max: 9 }), fc.boolean(), async (rows, size, isList) => {
      const lines = rows.map((row) => JSON.stringify(row));
      const bytes = Buffer.from(isList ? `[${lines.join(",\n")}]` : lines.join("\n"));
      async function* pieces() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      const found = await read(pieces());
      expect(found.cells).toEqual(rows.map((row) => Object.values(row).map(cellOf)));
      expect(found.rows.map(({ line }) => line)).toEqual(rows.map((_, at) => at + 1));
    }),
  );
});

test("JSON in a legacy encoding is read with a warning", async () => {
  const { cells, warnings } = await read(Buffer.from('[{"a":"é","b":1}]', "latin1"));
  expect([cells, warnings]).toEqual([[["é", "1"]], [expect.stringContaining("1252")]]);
});

test("only JSON's strings are read as the cells of a CSV file are", async () => {
  const text = '[{"x":1.234,"s":"1,5"},{"x":[1,2],"s":"[1; 2]"},{"x":NaN,"s":true},{"x":1,"x":2}]';
  const { numbers, table, rows } = await read(text, { decimal: "," });
  expect(numbers("x")).toEqual(["1.234", undefined, undefined, undefined]);
  expect(numbers("s")).toEqual(["1.5", "[1,2]", undefined, undefined]);
  expect(table.describeBadCell(rows[1], 0)).toBe(
    'row 2, column "x": the cell holds a list or an object, and not a number',
  );
  expect(table.describeBadCell(rows[3], 0)).toBe('row 4: it has the key "x" twice');
  await expect(readColumns(await openTable('[{"x":1.5},{"x":"1,234"}]'), [0])).rejects.toThrow(
    /^row 2: "1,234" is/,
  );
});

test.each([
  ['[{"x":1},\n{"x":2}', 'line 2: expected "," or "]" in the JSON, but the file ends'],
  ['{"x":1}\n{"x":1.}', 'line 2: expected "," or "}" in the JSON, got ".}"'],
  ['[{"x":1}] [{"x":2}]', "expected nothing after the list"],
  ['{"x":[1,2],"y":[1]}', 'the list "y" has 1 values, but "x" has 2'],
  ['{"0":{"0":1,"1":2},"1":{"0":3,"1":4}}', "the columns may be"],
  ['{"a":[{"x":1}],"b":[{"x":2}]}', "several tables"],
  ["[]", "no rows"],
  [`[{"x":${"[".repeat(100_000)}`, "the file ends"],
])("refuses bad JSON, case %#", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("text that only starts like one of these formats is text", async () => {
  expect((await read("PAR1,PAR2\n1,2\n")).numbers("PAR2")).toEqual(["2"]);
  expect((await read("[1, 2]\n[3, 4]\n")).numbers("1")).toEqual(["[1,2]", "[3,4]"]);
});
