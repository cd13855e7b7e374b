// Damaged Parquet, Arrow and JSON get an answer or a message, and never leave a file half written.
import { readFileSync } from "node:fs";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tooling/testing/soak.ts";
import { bytesIn, flatRows, NESTED_ROWS, sql } from "./duckdb.ts";
import { scratchFolder, tightbound } from "./in-process.ts";

async function parquet(rows, options = "snappy") {
  const folder = scratchFolder();
  await sql(folder, `COPY (${rows}) TO '@t' (FORMAT parquet, COMPRESSION ${options})`);
  return bytesIn(folder, "t");
}

const mixed = () =>
  arrow.tableFromArrays({
    x: [1, null],
    list: [[1.5], [2, 3]],
    name: ["a", "b"],
    record: [{ n: 1n }, { n: 2n }],
  });
const feather = (codec) =>
  readFileSync(new URL(`../../../packages/table/test/fixtures/synthetic-${codec}.feather`, import.meta.url));

const FILES = {
  "plain Parquet": () => parquet(flatRows(40), "uncompressed"),
  "Parquet with deltas": () => parquet(flatRows(40), "uncompressed, PARQUET_VERSION v2"),
  "Parquet with zstd": () => parquet(flatRows(40), "zstd"),
  "nested Parquet": () => parquet(NESTED_ROWS),
  "an Arrow file": () => arrow.tableToIPC(mixed(), "file"),
  "an Arrow stream": () => arrow.tableToIPC(mixed(), "stream"),
  "Feather with LZ4": () => feather("lz4"),
  JSON: () => Buffer.from('{"columns":["x","y"],"data":[[1.5,"a\\n"],[null,{"k":[1e3]}]]}'),
};

async function convert(bytes, folder) {
  const outputs = ["o.parquet", "o.arrow"].flatMap((name) => ["-o", name]);
  const result = await tightbound(["eval", "x", "--data", "-", ...outputs], { stdin: [bytes], folder });
  expect(result.status, result.stderr).toBeLessThanOrEqual(2);
  expect(folder.list()).toEqual(result.status === 2 ? [] : ["o.arrow", "o.parquet"]);
  return result;
}

const extremes = fc.constantFrom(
  [255, 255, 255, 127],
  [254, 255, 255, 255, 7],
  [255, 255, 255, 255],
  [0, 0, 0, 0],
  [0, 0, 0, 16],
);
const edit = fc.tuple(fc.noBias(fc.nat()), fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 2 }), extremes));

test.each(Object.keys(FILES))("%s with damage", async (name) => {
  const whole = await FILES[name]();
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
      const bytes = Uint8Array.from(whole);
      for (const [place, patch] of edits) bytes.set(patch, place % (bytes.length - patch.length));
      await convert(bytes, scratchFolder());
    }),
    runs(15),
  );
});

test.each(["nested Parquet", "an Arrow file", "JSON"])("%s that is cut short is refused", async (name) => {
  const whole = await FILES[name]();
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 12, max: whole.length - 1 }), async (length) => {
      expect(await convert(whole.subarray(0, length), scratchFolder())).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("truncated"),
      });
    }),
    runs(10),
  );
});

test.each([
  [2n ** 40n, "and the limit is 2000000000"],
  [1_000_000_000n, "and the limit is 512000000"],
  [800n, "does not unpack to the 800 bytes that it claims"],
])("a buffer that claims %s bytes is refused", async (size, message) => {
  for (const codec of ["lz4", "zstd"]) {
    const bytes = feather(codec);
    bytes.writeBigInt64LE(size, bytes.indexOf(Buffer.from(BigInt64Array.of(8n * 8500n).buffer)));
    expect(await convert(bytes, scratchFolder())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  }
});
