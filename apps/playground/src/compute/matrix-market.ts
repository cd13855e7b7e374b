// A Matrix Market file as the rows of a table.

import { formatInterval, type Interval, LimitError } from "@tightbound/interval";
import { parseMatrixMarket } from "@tightbound/linalg-sparse";
import { type MatrixRow, type MatrixTable, TableError } from "@tightbound/table";

/** Text that reads back as the same bounds. */
function exactText({ lo, hi }: Interval): string {
  return lo === hi && Number.isSafeInteger(lo) ? String(lo) : formatInterval({ lo, hi }, { notation: "hex" });
}

/** Undefined if the text has no banner near its top. A complex entry gets no text, as in a table. */
export function readMarket(text: string, limit: number): MatrixTable | undefined {
  if (!/^[ \t]*%%? ?matrixmarket/im.test(text.slice(0, 4096))) return undefined;
  const { matrix } = parseMatrixMarket(text);
  const { rows, columns: width } = matrix;
  if (Math.max(rows, width) > limit)
    throw new LimitError(`a matrix may have at most ${limit} rows and as many columns`);
  if (rows * width === 0) throw new TableError("INVALID_TABLE", "the matrix has no entries");
  const rowAt = (_: unknown, row: number): MatrixRow => {
    const entries = Array.from({ length: width }, (_, column) => matrix.get(row, column));
    const reals = entries.map((entry) => ("re" in entry ? entry.re : entry));
    return {
      planes: [Float64Array.from(reals, ({ lo }) => lo), Float64Array.from(reals, ({ hi }) => hi)],
      decimals: Infinity,
      texts: entries.map((entry) => ("re" in entry ? undefined : exactText(entry))),
    };
  };
  return { rows: Array.from({ length: rows }, rowAt), width };
}
