import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import { expect, onTestFinished, test, vi } from "vitest";
import { add, encloses, fromDecimal, fromDouble, ratio } from "../../../tooling/testing/rational.ts";
import { bytesIn, flatRows, NESTED_ROWS, sql } from "./duckdb.ts";
import { scratchFolder, tightbound } from "./in-process.ts";

async function withParquet(rows, options = "") {
  const folder = scratchFolder();
  await sql(folder, `COPY (${rows}) TO '@t.parquet' (FORMAT parquet${options})`);
  return folder;
}

function evaluate(folder, formula, data, ...rest) {
  return tightbound(["eval", formula, "--data", data, ...rest], { folder });
}

const jsonRows = ({ stdout }) => stdout.trim().split("\n").map(JSON.parse);
const typesIn = async (folder, from) =>
  (await sql(folder, `DESCRIBE ${from}`)).map(([name, type]) => `${name} ${type}`);

test.each([
  "snappy",
  "gzip",
  "zstd",
  "lz4_raw, PARQUET_VERSION v2",
  "brotli",
  "uncompressed, PARQUET_VERSION v2",
])("DuckDB's Parquet with %s keeps its types and values, also through Arrow", async (codec) => {
  const folder = await withParquet(flatRows(4200), `, ROW_GROUP_SIZE 2048, COMPRESSION ${codec}`);
  const first = await evaluate(folder, "r := id + 1", "t.parquet", "-o", "a.parquet", "-o", "a.arrow");
  const second = await evaluate(folder, "q := id + 1", "a.arrow", "-o", "b.parquet");
  expect([first, second]).toMatchObject([0, 1].map(() => ({ status: 0, stderr: "" })));
  for (const from of [
    "SELECT * EXCLUDE (r, r_lo, r_hi) FROM '@a.parquet'",
    "SELECT COLUMNS(c -> c !~ '[rq](_lo|_hi)?') FROM '@b.parquet'",
  ]) {
    expect(await typesIn(folder, from)).toEqual(await typesIn(folder, "FROM '@t.parquet'"));
    expect(await sql(folder, `FROM '@t.parquet' EXCEPT ALL ${from}`)).toEqual([]);
  }
  const right = "SELECT count(*) FROM '@b.parquet' WHERE r = id + 1 AND r_lo = r AND r_hi = r AND q = r";
  expect(await sql(folder, right)).toEqual([["4200"]]);
  const last = arrow.tableFromIPC(bytesIn(folder, "a.arrow")).get(4199).toJSON();
  expect(last).toMatchObject({ id: 4199n, x: 419.9, tiny: 49, label: " é3", flag: false, r_hi: 4200 });
});

test("without Node's codecs, as in a browser, gzip is read and Brotli is refused", async () => {
  const [gzip, brotli] = [
    await withParquet(flatRows(9), ", COMPRESSION gzip"),
    await withParquet(flatRows(9), ", COMPRESSION brotli"),
  ];
  const { stdout } = await evaluate(gzip, "id", "t.parquet");
  const spy = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  onTestFinished(() => spy.mockRestore());
  expect(await evaluate(gzip, "id", "t.parquet")).toMatchObject({ status: 0, stdout });
  expect((await evaluate(brotli, "id", "t.parquet")).stderr).toContain("BROTLI cannot be read here");
});

test("a double means itself, and decimals and long integers are enclosed", async () => {
  const folder = await withParquet(
    "SELECT 0.1::DOUBLE AS x, 0.1::FLOAT AS f, 0.1::DECIMAL(30, 1) AS d, 9007199254740993 AS n, '1±0.5' AS s",
  );
  const enclosure = async (formula) =>
    jsonRows(await evaluate(folder, formula, "t.parquet", "--json"))[0].enclosure;
  expect(await enclosure("x")).toEqual({ lo: 0.1, hi: 0.1 });
  expect(await enclosure("f")).toEqual({ lo: Math.fround(0.1), hi: Math.fround(0.1) });
  expect(await enclosure("d")).toEqual({ lo: 0.09999999999999999, hi: 0.1 });
  expect(await enclosure("n - 2^53")).toEqual({ lo: 0, hi: 2 });
  expect(await enclosure("s")).toEqual({ lo: 0.5, hi: 1.5 });
  expect((await evaluate(folder, "x", "t.parquet")).stdout).toContain(
    "\n0.1,0.10000000149011612,0.1,9007199254740993,1±0.5,0.1,",
  );
});

test("linsolve, fit and hist read doubles as doubles, and decimals as decimals", async () => {
  const cells = (type) => `SELECT x::${type} AS x, y::${type} AS y FROM (VALUES ('0.1', '0.3')) AS v(x, y)`;
  for (const [type, exact] of [
    ["DOUBLE", fromDouble],
    ["DECIMAL(4, 1)", (x) => fromDecimal(String(x))],
  ]) {
    const folder = await withParquet(cells(type));
    const [a, b] = [exact(0.1), exact(0.3)];
    const quotient = ratio(b.num * a.den, b.den * a.num);
    const solved = JSON.parse((await tightbound(["linsolve", "t.parquet", "--json"], { folder })).stdout);
    const fitted = JSON.parse(
      (await tightbound(["fit", "t.parquet", "--model", "k*x", "--json"], { folder })).stdout,
    );
    expect([solved.x[0], fitted.parameters.k.enclosure].map((bounds) => encloses(bounds, quotient))).toEqual([
      true,
      true,
    ]);
  }
  // The doubles differ by 2⁻⁵⁴, and their shortest digits by 4e-17.
  const near = await withParquet(
    "SELECT * FROM (VALUES (1, 0.3::DOUBLE, 0), (1, 0.1::DOUBLE + 0.2::DOUBLE, 1)) AS v(one, x, y)",
  );
  const fitted = await tightbound(["fit", "t.parquet", "--model", "k*one", "--y", "x", "--json"], {
    folder: near,
  });
  expect(
    encloses(JSON.parse(fitted.stdout).parameters.k.enclosure, add(fromDouble(0.3), fromDouble(2 ** -55))),
  ).toBe(true);
  const counted = await tightbound(["hist", "t.parquet", "--columns", "x,id", "--json"], {
    folder: await withParquet(flatRows(70)),
  });
  expect(JSON.parse(counted.stdout).n).toBe(60);
  expect(counted.stderr).toContain('row 4, column "x": the cell is empty');
});

test("nulls, NaN and infinities are bad cells, named by their row, and their results are nulls", async () => {
  const folder = await withParquet("SELECT unnest([4, NULL, 'nan'::DOUBLE, '-inf'::DOUBLE, -1]) AS x");
  const { status, stderr } = await evaluate(folder, "sqrt(x)", "t.parquet", "-o", "o.parquet", "-o", "o.csv");
  expect(status).toBe(1);
  for (const part of [
    'row 2, column "x": the cell is empty',
    'row 3, column "x": "NaN" is not a number',
    '"-Infinity" is not a finite number',
    "row 5: undefined",
  ])
    expect(stderr).toContain(part);
  expect((await sql(folder, "SELECT hi FROM '@o.parquet'")).flat()).toEqual(["2", null, null, null, null]);
  expect(folder.read("o.csv")).toBe("x,value,lo,hi\n4,2,2,2\n,,,\nNaN,,,\n'-Infinity,,,\n-1,,,\n");
});

test("dates and times give what they give in CSV", async () => {
  const folder = await withParquet(
    `SELECT day, us, ns, zoned, clock, INTERVAL 36 HOUR AS span FROM (${flatRows(3)})`,
  );
  await sql(folder, "COPY (FROM '@t.parquet') TO '@t.csv'");
  const formulas = ["day", "us", "ns", "zoned", "clock", "span"].map((name) => `${name}2 := ${name}`);
  for (const flags of [[], ["--dates", "seconds"], ["--dates", "years"]]) {
    const answers = async (file) =>
      jsonRows(await evaluate(folder, formulas[0], file, ...formulas.slice(1), "--json", ...flags)).map(
        ({ results }) => results,
      );
    expect(await answers("t.parquet")).toEqual(await answers("t.csv"));
  }
});

test("Arrow keeps its dictionaries, and its durations and zones pass through Parquet", async () => {
  const longs = (type, value) => arrow.makeVector(arrow.makeData({ type, data: BigInt64Array.of(value) }));
  const table = new arrow.Table({
    span: longs(new arrow.DurationMillisecond(), 1500n),
    when: longs(new arrow.TimestampSecond("Asia/Tokyo"), 86_400n),
    kind: arrow.vectorFromArray(["0.5"]),
  });
  for (const format of ["file", "stream"]) {
    const folder = scratchFolder({ t: arrow.tableToIPC(table.concat(table), format) });
    await evaluate(folder, "a := kind", "t", "-o", "a.parquet", "-o", "a.feather");
    await evaluate(folder, "b := a", "a.parquet", "-o", "b.parquet");
    const { stdout } = await evaluate(
      folder,
      "span + when",
      "b.parquet",
      "--dates",
      "seconds",
      "--json",
      "-o",
      "-",
      "-o",
      "c.arrow",
    );
    expect(jsonRows({ stdout }).map(({ value }) => value)).toEqual([86_401.5, 86_401.5]);
    const types = (name) =>
      arrow
        .tableFromIPC(bytesIn(folder, name))
        .schema.fields.slice(0, 3)
        .map(({ type }) => String(type));
    expect(types("a.feather")[2]).toBe(format === "file" ? "Dictionary<Int32, Utf8>" : "Utf8");
    expect([...arrow.tableFromIPC(bytesIn(folder, "a.feather")).getChild("kind")]).toEqual(["0.5", "0.5"]);
    expect(types("c.arrow")).toEqual(["Duration<MILLISECOND>", "Timestamp<MILLISECOND, Asia/Tokyo>", "Utf8"]);
  }
});

test("views of text, as Polars writes them, are read and copied", async () => {
  const cells = ["0.5", null, "0.25000000000000000000"];
  const table = new arrow.Table({ x: arrow.vectorFromArray(cells, new arrow.Utf8View()) });
  const folder = scratchFolder({ t: arrow.tableToIPC(table, "file") });
  await evaluate(folder, "4*x", "t", "-o", "o.parquet", "-o", "o.arrow");
  expect(await sql(folder, "SELECT x, hi FROM '@o.parquet'")).toEqual([
    [cells[0], "2"],
    [null, null],
    [cells[2], "1"],
  ]);
  expect([...arrow.tableFromIPC(bytesIn(folder, "o.arrow")).getChild("x")]).toEqual(cells);
});

test("nested columns are copied, or become JSON, and are refused only where a formula reads them", async () => {
  const folder = await withParquet(NESTED_ROWS);
  expect(await evaluate(folder, "x", "t.parquet", "-o", "o.parquet", "-o", "o.csv")).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(await sql(folder, "SELECT * EXCLUDE (value, lo, hi) FROM '@o.parquet'")).toEqual(
    await sql(folder, "FROM '@t.parquet'"),
  );
  expect(folder.read("o.csv")).toContain(
    '\n0,"[0.1,null,0.0]","{""a"":9007199254740993,""b"":[""q\\""""]}","{""k"":0}",0,0,0\n1,,',
  );
  const { status, stderr } = await evaluate(folder, "x + list", "t.parquet");
  expect([status, stderr]).toEqual([2, expect.stringContaining('column "list" holds nested values')]);

  const lists = arrow.tableFromArrays({ x: [1, 2], list: [[1.5], [2, 3]] });
  writeFileSync(join(folder.cwd, "l.arrow"), arrow.tableToIPC(lists, "file"));
  expect((await evaluate(folder, "x", "l.arrow", "-o", "o.arrow", "-o", "o.parquet")).stderr).toContain(
    "to Parquet as JSON text",
  );
  expect([...arrow.tableFromIPC(bytesIn(folder, "o.arrow")).getChild("list").get(1)]).toEqual([2, 3]);
  expect(await sql(folder, "SELECT list FROM '@o.parquet'")).toEqual([["[1.5]"], ["[2,3]"]]);
});

test("text gets types that lose nothing, even if its last row differs", async () => {
  const usual = "1,1,1,1,2024-03-01,2024-03-01 10:00,true,\n";
  const last = "2,0.000000000000000000001,n/a,007,1969-12-31,1969-12-31T23:59:59.123456789,FALSE,1e-50\n";
  const folder = scratchFolder({ "t.csv": `n,d,word,code,day,at,flag,tiny\n${usual.repeat(40_000)}${last}` });
  expect(await evaluate(folder, "n/4", "t.csv", "-o", "o.parquet", "-o", "o.arrow")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('"tiny" is written as text'),
  });
  expect((await typesIn(folder, "FROM '@o.parquet'")).join()).toBe(
    "n BIGINT,d DECIMAL(38,21),word VARCHAR,code VARCHAR,day DATE,at TIMESTAMP_NS,flag BOOLEAN,tiny VARCHAR,value DOUBLE,lo DOUBLE,hi DOUBLE",
  );
  expect(
    (await sql(folder, "SELECT count(*), * FROM '@o.parquet' GROUP BY ALL ORDER BY n")).map(String),
  ).toEqual([
    "40000,1,1.000000000000000000000,1,1,2024-03-01,2024-03-01 10:00:00,true,,0.25,0.25,0.25",
    "1,2,0.000000000000000000001,n/a,007,1969-12-31,1969-12-31 23:59:59.123456789,false,1e-50,0.5,0.5,0.5",
  ]);
  expect(arrow.tableFromIPC(bytesIn(folder, "o.arrow")).numRows).toBe(40_001);
});

test.each([
  ["x;y\n1.234,5;-0,5\n", ["1234.5", "-0.5"], ["DECIMAL(18,1)", "DECIMAL(18,1)"]],
  ['[{"x":1.5e2,"y":"12"}]', ["150", "12"], ["DECIMAL(18,0)", "VARCHAR"]],
  [
    "x,y\n9223372036854775807,9223372036854775808\n",
    ["9223372036854775807", "9223372036854775808"],
    ["BIGINT", "DECIMAL(38,0)"],
  ],
])("%j is stored as it is meant", async (text, cells, types) => {
  const { folder } = await tightbound(["eval", "x", "--data", "-", "-o", "o.parquet"], { stdin: [text] });
  expect(await sql(folder, "SELECT x, y, typeof(x), typeof(y) FROM '@o.parquet'")).toEqual([
    [...cells, ...types],
  ]);
});

test("sweeps, chosen columns and rounding reach the file, and a table may have no rows", async () => {
  const folder = await withParquet(flatRows(2));
  await evaluate(folder, "f + k/3", "t.parquet", "k=1:1:2", "--round", "2", "-o", "o.parquet");
  expect(
    await sql(folder, "SELECT DISTINCT * EXCLUDE (k, value, lo, hi) FROM '@o.parquet' ORDER BY id"),
  ).toEqual(await sql(folder, "FROM '@t.parquet'"));
  expect(await sql(folder, "SELECT k, lo, hi FROM '@o.parquet' LIMIT 2")).toEqual([
    ["1", "0.33", "0.34"],
    ["2", "0.66", "0.67"],
  ]);
  const empty = await withParquet(flatRows(0));
  await evaluate(empty, "x", "t.parquet", "--keep", "day,id", "-o", "o.parquet", "-o", "o.arrow");
  expect((await typesIn(empty, "FROM '@o.parquet'")).join()).toBe(
    "day DATE,id BIGINT,value DOUBLE,lo DOUBLE,hi DOUBLE",
  );
  expect(arrow.tableFromIPC(bytesIn(empty, "o.arrow")).numCols).toBe(5);
});

test("each format is known by its content, on standard input and under gzip", async () => {
  const folder = await withParquet("SELECT 0.5::DOUBLE AS x");
  const table = arrow.tableFromArrays({ x: Float64Array.of(0.5) });
  for (const bytes of [
    bytesIn(folder, "t.parquet"),
    arrow.tableToIPC(table, "file"),
    arrow.tableToIPC(table, "stream"),
    Buffer.from('{"x":0.5}'),
  ])
    for (const given of [bytes, gzipSync(bytes)]) {
      const result = await tightbound(["eval", "2*x", "--data", "-"], { stdin: [given] });
      expect(result).toMatchObject({ status: 0, stdout: "x,value,lo,hi\n0.5,1,1,1\n", stderr: "" });
    }
});

test.each([
  ["days", 86_400n],
  ["seconds", 1n],
])("stored times in %s have the bounds of their text", async (unit, seconds) => {
  const folder =
    await withParquet(`SELECT make_timestamp_ns((hash(i) >> (1 + i % 50)::UBIGINT)::BIGINT * (i % 3 - 1)) AS ns,
    CASE WHEN i % 9 > 0 THEN make_timestamp((i - 150) * 1900000000000001) END AS us, DATE '1970-01-01' + (20000 * (i - 50))::INT AS day,
    TIME '00:00:00' + to_microseconds(i * 100000001) AS clock FROM range(300) AS r(i)`);
  const formulas = ["a := ns", "b := us", "c := day", "d := clock"];
  // Beside a sweep, cells are read from their text.
  const [typed, spelled] = await Promise.all(
    [[], ["k=1:1"]].map(async (sweep) => {
      const args = ["eval", ...formulas, ...sweep, "--data", "t.parquet", "--dates", unit, "--json"];
      return jsonRows(await tightbound(args, { folder })).map(({ results }) => results);
    }),
  );
  expect(typed).toEqual(spelled);
  expect([typed[0].c.defined, typed[50].c.defined, typed[299].b.defined]).toEqual([false, true, false]);
  const counts = await sql(folder, "SELECT epoch_ns(ns) FROM '@t.parquet'");
  for (const [at, [count]] of counts.entries())
    expect(encloses(typed[at].a.enclosure, ratio(BigInt(count), seconds * 10n ** 9n))).toBe(true);
});

test("floats and dates that are read are copied as they are, also beside a sweep", async () => {
  const folder = await withParquet(
    "SELECT 0.1::DOUBLE AS x, '-0'::DOUBLE AS z, TIMESTAMP '1960-01-01 08:00:01' AS t",
  );
  for (const sweep of [[], ["k=1:1"]]) {
    const { stdout } = await evaluate(folder, "x + z + t", "t.parquet", ...sweep);
    expect(stdout).toContain("\n0.1,-0,1960-01-01T08:00:01,");
  }
});

test.each([
  ["t.csv", "x;y\n1,5;1.234\n2,5;n/a\n3,5;7\n", 1234],
  ["t.csv", "x;y\n1,5;1.234 €\n2,5;2,50 €\n3,5;7,5\n", 1234],
  ["t.json", `${'{"x":"1,5"}\n'.repeat(2000)}{"x":"2,5","y":1.234}`, 1.234],
])(
  "beside decimal commas, a number of %s that is kept reads back the same (%#)",
  async (name, text, number) => {
    const folder = scratchFolder({ [name]: text });
    const outputs = name === "t.json" ? ["a.parquet", "a.csv"] : ["a.parquet"];
    await evaluate(folder, "r := x", name, ...outputs.flatMap((output) => ["-o", output]));
    for (const output of outputs) {
      const rows = jsonRows(await evaluate(folder, "y", output, "--json"));
      expect(rows.find(({ defined }) => defined).value).toBe(number);
    }
  },
);

test("the first list of JSON may name the columns", async () => {
  const folder = scratchFolder({ "t.json": '{"values": [["y", "x"], ["1", 3]]}' });
  expect(await evaluate(folder, "x - y", "t.json")).toMatchObject({
    stdout: "y,x,value,lo,hi\n1,3,2,2,2\n",
    stderr: "",
  });
  expect((await evaluate(folder, "x - y", "t.json", "--header", "none")).stdout).toContain("\ny,x,,,\n");
});
