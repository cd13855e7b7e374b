import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";

const settings = { threads: "1", autoinstall_known_extensions: "false" };
const connection = await (await DuckDBInstance.create(":memory:", settings)).connect();

/** The rows of a statement, as text. A name such as '@a.parquet' is a file of the folder. */
export async function sql({ cwd }, statement) {
  const result = await connection.runAndReadAll(statement.replaceAll("'@", `'${cwd}/`));
  return result.getRows().map((row) => row.map((cell) => (cell === null ? null : String(cell))));
}

export function bytesIn({ cwd }, name) {
  return readFileSync(join(cwd, name));
}

/** Synthetic rows of every flat type, with nulls. */
export function flatRows(count) {
  return `SELECT i AS id, CASE WHEN i % 7 <> 3 THEN i / 10 END AS x, (i / 3)::FLOAT AS f, (i % 100 - 50)::TINYINT AS tiny,
    (i * 7)::USMALLINT AS small, 18446744073709551615::UBIGINT - i::UBIGINT AS big, (i / 10 - 9)::DECIMAL(9, 2) AS d9,
    (-1234567890123.45678 * (i % 5))::DECIMAL(18, 5) AS d18, ('-1234567890123456789012345.6789' || i)::DECIMAL(38, 10) AS d38,
    DATE '1969-12-01' + i::INT AS day, make_timestamp(i * 1000001 - 5) AS us, make_timestamp_ns(i * 1000000001 - 5) AS ns,
    make_timestamp(i * 1000)::TIMESTAMPTZ AS zoned, TIME '01:02:03.5' AS clock, i % 3 = 0 AS flag,
    CASE WHEN i % 5 > 0 THEN ' é' || (i % 4) END AS label, 'row ' || i AS note, '\\xff\\x00'::BLOB AS raw
    FROM range(${count}) AS r(i)`;
}

export const NESTED_ROWS = `SELECT i AS x, CASE WHEN i <> 1 THEN [0.1::DECIMAL(30, 1), NULL, i] END AS list,
  {'a': 9007199254740993, 'b': ['q"']} AS record, MAP {'k': i} AS map FROM range(3) AS r(i)`;
