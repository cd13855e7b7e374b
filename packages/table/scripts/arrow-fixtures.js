// Writes the compressed Arrow files of the tests: synthetic rows, which the programs `lz4` and `zstd` compress.
// Run it in the package: node scripts/arrow-fixtures.js
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import {
  CompressionType,
  float64,
  int64,
  setCompressionCodec,
  tableFromArrays,
  tableToIPC,
  utf8,
} from "@uwdata/flechette";

// A column is longer than one block of LZ4, and the blocks are linked, as pyarrow's are.
const rows = Array.from({ length: 9000 }, (_, row) => row);
const table = tableFromArrays(
  {
    x: rows.map((row) => (row % 7 === 3 ? null : (row % 11) / 10)),
    n: rows.map((row) => 2n ** 60n + BigInt(row % 5)),
    name: rows.map((row) => (row % 1000 === 2 ? "é" : "")),
  },
  { types: { x: float64(), n: int64(), name: utf8() }, maxBatchRows: 8500 },
);
for (const [codec, program, flags] of [
  [CompressionType.LZ4_FRAME, "lz4", ["-B4", "-BD"]],
  [CompressionType.ZSTD, "zstd", []],
]) {
  setCompressionCodec(codec, { encode: (input) => execFileSync(program, ["-c", ...flags], { input }) });
  writeFileSync(`test/fixtures/synthetic-${program}.feather`, tableToIPC(table, { format: "file", codec }));
}
