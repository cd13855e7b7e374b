// One sheet of an .xlsx or .ods workbook as rows of text. Loaded only when a workbook is met.

import { concatenate } from "../bytes.ts";
import { quoted, quotedList, TableError } from "../errors.ts";
import { MAX_WORKBOOK_BYTES, SAMPLE_LINES } from "../limits.ts";
import type { RawRow, RawTable, TableOptions } from "../types.ts";
import { Archive, tooLarge } from "./archive.ts";
import { type Cell, type Grid, type Sheet, StoredNumber } from "./grid.ts";
import { odsSheets } from "./ods.ts";
import { xlsxSheets } from "./xlsx.ts";

async function readAll(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > MAX_WORKBOOK_BYTES) throw tooLarge(`${MAX_WORKBOOK_BYTES} bytes`);
    pieces.push(chunk);
  }
  return concatenate(pieces);
}

function sheetsOf(archive: Archive): Sheet[] {
  const sheets = xlsxSheets(archive) ?? odsSheets(archive);
  if (sheets) return sheets;
  throw new TableError(
    "INVALID_TABLE",
    "the file is a zip archive but no .xlsx workbook or .ods spreadsheet; save it as one of those or as CSV",
  );
}

const namesOf = (sheets: readonly Sheet[]): string => quotedList(sheets.map(({ name }) => name));

function namedSheet(sheets: readonly Sheet[], wanted: string): Sheet {
  const found =
    sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
    sheets[Number(wanted) - 1];
  if (found) return found;
  throw new TableError(
    "INVALID_TABLE",
    `there is no sheet ${quoted(wanted)}; the sheets are ${namesOf(sheets)}`,
  );
}

/** The first sheet with numbers, or else with other data, or else with anything. Hidden sheets come last. */
function firstTable(sheets: readonly Sheet[], warn: (message: string) => void): Grid {
  const rank = (grid: Grid): number =>
    Number(grid.hasNumbers) + Number(grid.hasData) + Number(grid.width > 0);
  const withData: Sheet[] = [];
  let best: { sheet: Sheet; grid: Grid } | undefined;
  for (const sheet of sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden))) {
    const isSettled = best?.grid.hasNumbers || (best?.grid.hasData && sheet.isHidden && !best.sheet.isHidden);
    const grid = sheet.read(isSettled ? "until a number" : "whole");
    if (grid.hasData) withData.push(sheet);
    if (best === undefined || (!isSettled && rank(grid) > rank(best.grid))) best = { sheet, grid };
  }
  if (best === undefined) throw new TableError("INVALID_TABLE", "the workbook has no sheet");
  const { sheet, grid } = best;
  const others = withData.filter((other) => other !== sheet);
  const reading = `reading the ${sheet.isHidden ? "hidden " : ""}sheet ${quoted(sheet.name)}`;
  if (others.length > 0) warn(`${reading}; --sheet chooses another: ${namesOf(others)}`);
  else if (sheet.isHidden) warn(`${reading}, as no other has data; --sheet chooses one`);
  return grid;
}

function* batchesOf({ rows, width }: Grid, options: TableOptions): Generator<RawRow[]> {
  // Beside text such as "1,5", a stored 1.234 could pass for a thousand; 1.2340 cannot.
  const mayConfuse =
    options.decimal === "," ||
    rows.some((row) => row.some((cell) => typeof cell === "string" && /^[^a-z]*\d,\d/i.test(cell)));
  const textOf = (cell: Cell = ""): string => {
    if (typeof cell === "string") return cell;
    return mayConfuse && cell instanceof StoredNumber
      ? cell.text.replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&0")
      : cell.text;
  };
  let batch: RawRow[] = [];
  for (let line = 1; line < rows.length; line++) {
    if (rows[line] === undefined) continue;
    const cells: string[] = [];
    for (let column = 0; column < width; column++) cells.push(textOf(rows[line][column]));
    const filled = cells.filter((cell) => cell !== "");
    batch.push({ line, cells, isComment: filled.length === 1 && /^#\s/.test(filled[0]) });
    if (batch.length < SAMPLE_LINES) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

export async function openWorkbook(
  chunks: AsyncIterable<Uint8Array>,
  options: TableOptions,
): Promise<RawTable> {
  const warn = (message: string): void => options.onWarning?.({ kind: "layout", message });
  const sheets = sheetsOf(new Archive(await readAll(chunks)));
  const grid =
    options.sheet === undefined ? firstTable(sheets, warn) : namedSheet(sheets, options.sheet).read("whole");
  grid.warnings().forEach(warn);
  const rest = batchesOf(grid, options);
  return { sample: rest.next().value, rest };
}
