// Reads a Parquet file of id, x and y, and writes it with three more columns of doubles, a row group at a time.
// Nothing is evaluated. The results are scaled cells, which are about as varied as true ones.
import { asyncBufferFromFile, parquetMetadataAsync, parquetRead } from "hyparquet";
import { fileWriter, ParquetWriter } from "hyparquet-writer";

const [input, output] = process.argv.slice(2);
const file = await asyncBufferFromFile(input);
const metadata = await parquetMetadataAsync(file);
const names = ["id", "x", "y", "value", "lo", "hi"];
const elements = names.map((name) => ({
  name,
  type: name === "id" ? "INT64" : "DOUBLE",
  repetition_type: "REQUIRED",
}));
const schema = [{ name: "schema", num_children: names.length }, ...elements];
// Without statistics and dictionaries, as we write.
const writer = new ParquetWriter({ writer: fileWriter(output), schema, statistics: false });
let rowStart = 0;
for (const group of metadata.row_groups) {
  const rows = Number(group.num_rows);
  const columns = { id: new BigInt64Array(rows), x: new Float64Array(rows), y: new Float64Array(rows) };
  const onChunk = (chunk) => columns[chunk.columnName].set(chunk.columnData, chunk.rowStart - rowStart);
  await parquetRead({ file, metadata, rowStart, rowEnd: rowStart + rows, onChunk });
  for (const [at, name] of names.slice(3).entries()) columns[name] = columns.x.map((x) => x / (3 + at));
  const columnData = names.map((name) => ({ name, data: columns[name], encoding: "PLAIN" }));
  await writer.write({ columnData, rowGroupSize: rows });
  rowStart += rows;
}
await writer.finish();
