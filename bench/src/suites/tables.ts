// `eval --data` as a whole process, beside programs that give no bounds. An argument sets the number of rows:
// `npm run bench -- tables 300000`.

import {
  closeSync,
  createReadStream,
  mkdirSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { createInterface } from "node:readline";
import { tableFromArrays, tableFromIPC, tableToIPC } from "@uwdata/flechette";
import { asyncBufferFromFile, parquetRead } from "hyparquet";
import { seededRandom } from "../measure.ts";
import { report, requireAgreement } from "../report.ts";
import { isInstalled, type ProcessRun, processCost, processCosts } from "../whole-process.ts";

const ROWS = Number(process.argv[2] ?? 3_000_000);
const ROUNDS = 5;
const FOLDER = ".cache/tables";
const MOST_MEGABYTES = 200;

/** Workload T: x in [0.1, 1.4] to six decimals, and y in [1, 3] to four. */
function writeTable(name: string, rows: number): string {
  const path = `${FOLDER}/${name}`;
  const file = openSync(path, "w");
  const random = seededRandom(1);
  writeSync(file, "id,x,y\n");
  for (let id = 0; id < rows; ) {
    let text = "";
    for (const end = Math.min(rows, id + 10_000); id < end; id++)
      text += `${id},${(0.1 + 1.3 * random()).toFixed(6)},${(1 + 2 * random()).toFixed(4)}\n`;
    writeSync(file, text);
  }
  closeSync(file);
  return path;
}

function tightbound(input: string, name: string, ...flags: string[]): ProcessRun {
  const output = `${FOLDER}/${name}`;
  const args = ["eval", "-sin(x*cos(x))^(1/y)", "--data", input, "-o", output, ...flags];
  return { command: [process.execPath, "../apps/cli/dist/main.js", ...args], output };
}

/** Three computed columns of doubles, as we write. The format follows from the name. */
function duckdb(input: string, name: string): ProcessRun {
  const output = `${FOLDER}/${name}`;
  const values = `SELECT *, -pow(sin(x*cos(x)), 1/y) AS value FROM '${input}'`;
  const rows = `SELECT *, value*(1 + 1e-15) AS lo, value*(1 - 1e-15) AS hi FROM (${values})`;
  return { command: [process.execPath, "peers/duckdb.js", `COPY (${rows}) TO '${output}'`], output };
}

/** One computed column. */
function mawk(input: string, name: string): ProcessRun {
  const output = `${FOLDER}/${name}`;
  const program =
    `NR == 1 { print $0 ",value" > "${output}"; next } ` +
    `{ printf "%s,%.17g\\n", $0, -(sin($2*cos($2))^(1/$3)) > "${output}" }`;
  return { command: ["mawk", "-F,", program, input], output };
}

/** Every row of the peer's CSV has our cells, and a value that is within rounding of our narrow bounds. */
async function requireSameRows(ours: string, theirs: string): Promise<void> {
  const linesOf = (path: string) => createInterface(createReadStream(path))[Symbol.asyncIterator]();
  const [own, other] = [linesOf(ours), linesOf(theirs)];
  await Promise.all([own.next(), other.next()]);
  for (let row = 0; row < ROWS; row++) {
    const [a, b] = [await own.next(), await other.next()].map(({ value = "" }) =>
      value.split(",").map(Number),
    );
    const [lo, hi] = a.slice(4);
    const isNear = [a[3], b[3]].every((value) => lo - 1e-15 <= value && value <= hi + 1e-15);
    const agrees = a[0] === row && [0, 1, 2].every((at) => a[at] === b[at]) && isNear && hi - lo < 1e-13;
    requireAgreement(agrees, `row ${row} of ${theirs}`);
  }
}

async function compareCsv(table: string): Promise<void> {
  const runs = [
    tightbound(table, "one.csv", "--threads", "1"),
    tightbound(table, "two.csv", "--threads", "2"),
    duckdb(table, "duckdb.csv"),
    ...(isInstalled("mawk") ? [mawk(table, "mawk.csv")] : []),
  ];
  for (const run of runs) processCost(run);
  for (const { output } of runs.slice(1)) await requireSameRows(runs[0].output, output);
  const [one, two, duck, awk] = processCosts(runs, ROUNDS);

  const long = writeTable("long.csv", 10 * ROWS);
  const [longOne, longDefault] = processCosts(
    [tightbound(long, "long-out.csv", "--threads", "1"), tightbound(long, "long-out.csv")],
    2,
  );
  const alone = { work: "CSV, one thread", ours: one.processor };
  report(`A table of ${ROWS} rows: processor time, unless a row says otherwise`, [
    { ...alone, peer: "DuckDB", theirs: duck.processor, target: { time: 0.5 } },
    { ...alone, peer: "mawk, one column", theirs: awk?.processor },
    {
      work: "CSV, two threads, wall time",
      ours: two.wall,
      peer: "one thread",
      theirs: one.wall,
      target: { speed: 1.6 },
    },
    {
      work: "Ten times the rows, default options, wall time",
      ours: longDefault.wall,
      peer: "one thread",
      theirs: longOne.wall,
    },
    ...[longOne, longDefault].map((cost, at) => ({
      work: `Ten times the rows, ${at === 0 ? "one thread" : "default options"}`,
      ours: cost.processor,
      peer: "the first row",
      theirs: one.processor,
      target: { time: 11 },
    })),
  ]);
  const verdict = Math.max(longOne.megabytes, longDefault.megabytes) < MOST_MEGABYTES ? "met" : "MISSED";
  console.log(
    `\nTen times the rows take ${longOne.megabytes.toFixed(0)} MB on one thread, and ` +
      `${longDefault.megabytes.toFixed(0)} MB with default options (under ${MOST_MEGABYTES} MB, ${verdict}).`,
  );
}

function sql(statement: string): void {
  processCost({ command: [process.execPath, "peers/duckdb.js", statement], output: `${FOLDER}/none` });
}

/** The table as DuckDB writes it in Parquet, and the same in Arrow, in pyarrow's batches of 65,536 rows. */
async function writeColumnar(table: string): Promise<[parquet: string, arrow: string]> {
  const [parquet, arrow] = [`${FOLDER}/table.parquet`, `${FOLDER}/table.arrow`];
  sql(`COPY (FROM '${table}') TO '${parquet}'`);
  const [id, x, y] = [new BigInt64Array(ROWS), new Float64Array(ROWS), new Float64Array(ROWS)];
  const columns: Record<string, { set(values: never, start: number): void }> = { id, x, y };
  await parquetRead({
    file: await asyncBufferFromFile(parquet),
    onChunk: ({ columnName, columnData, rowStart }) => columns[columnName].set(columnData as never, rowStart),
  });
  const batches = tableFromArrays({ id, x, y }, { maxBatchRows: 65_536 });
  writeFileSync(arrow, tableToIPC(batches, { format: "file" }) as Uint8Array);
  return [parquet, arrow];
}

/** DuckDB finds its own cells in our Parquet, and its value within rounding of our bounds. Our Arrow holds the same. */
async function requireSameColumns(parquet: string, arrow: string, theirs: string): Promise<void> {
  const agrees =
    "a.id = b.id AND a.x = b.x AND a.y = b.y AND b.value BETWEEN a.lo - 1e-15 AND a.hi + 1e-15 AND a.hi - a.lo < 1e-13";
  const count = `count(*) FILTER (${agrees}) = ${ROWS}`;
  sql(
    `SELECT CASE WHEN ${count} THEN 1 ELSE error('the rows differ') END FROM '${parquet}' a POSITIONAL JOIN '${theirs}' b`,
  );
  const columns: Record<string, ArrayLike<unknown>> = tableFromIPC(readFileSync(arrow), {
    useBigInt: true,
  }).toColumns();
  let differences = 0;
  await parquetRead({
    file: await asyncBufferFromFile(parquet),
    onChunk({ columnName, columnData, rowStart }) {
      for (let at = 0; at < columnData.length; at++)
        if (columnData[at] !== columns[columnName][rowStart + at]) differences++;
    },
  });
  requireAgreement(differences === 0, arrow);
}

async function compareColumnar(table: string): Promise<void> {
  const [parquet, arrow] = await writeColumnar(table);
  const output = `${FOLDER}/libraries.parquet`;
  const runs = [
    tightbound(parquet, "ours.parquet", "--threads", "1"),
    tightbound(arrow, "ours.arrow", "--threads", "1"),
    duckdb(parquet, "duckdb.parquet"),
    { command: [process.execPath, "peers/hyparquet.js", parquet, output], output },
  ];
  for (const run of runs.slice(0, 3)) processCost(run);
  await requireSameColumns(runs[0].output, runs[1].output, runs[2].output);
  const [fromParquet, fromArrow, duck] = processCosts(runs.slice(0, 3), ROUNDS);
  const [libraries] = processCosts(runs.slice(3), 2);
  const inParquet = { work: "Parquet to Parquet", ours: fromParquet.processor };
  report(`The same table in columnar files: processor time on one thread`, [
    {
      work: "Arrow to Arrow",
      ours: fromArrow.processor,
      peer: "DuckDB, Parquet to Parquet",
      theirs: duck.processor,
      target: { time: 1 },
    },
    {
      ...inParquet,
      peer: "hyparquet and its writer alone",
      theirs: libraries.processor,
      target: { time: 1.2 },
    },
    { ...inParquet, peer: "DuckDB", theirs: duck.processor },
  ]);
}

if (isInstalled("time")) {
  mkdirSync(FOLDER, { recursive: true });
  try {
    const table = writeTable("table.csv", ROWS);
    await compareCsv(table);
    await compareColumnar(table);
  } finally {
    rmSync(FOLDER, { recursive: true });
  }
} else {
  console.error(
    "Skipping the tables, which need GNU time (docs/benchmarks.md lists the packages to install)",
  );
}
