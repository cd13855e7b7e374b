import { openTable } from "../src/index.ts";

/** Everything a table holds: each cell as its number, or else as its text in angle brackets. */
export async function read(source, options = {}) {
  const warnings = [];
  const table = await openTable(source, { ...options, onWarning: ({ message }) => warnings.push(message) });
  const rows = [];
  const lines = [];
  for await (const batch of table.batches()) {
    for (const row of batch) {
      rows.push(row.cells.map((cell, column) => table.numberText(row, column) ?? `<${cell}>`));
      lines.push(row.line);
    }
  }
  return { names: table.names, hasHeader: table.hasHeader, rows, lines, warnings };
}

/** Each chunk overwrites the last, as in a loop that reads a file into one buffer. */
export async function* inChunks(bytes, size) {
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size) {
    const chunk = bytes.subarray(at, at + size);
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
  }
}

export async function* endless(start, piece) {
  yield Buffer.from(start);
  const bytes = Buffer.from(piece);
  for (;;) yield bytes;
}
