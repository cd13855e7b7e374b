// One sheet of an .xlsx workbook. Loaded only when a workbook is met.

import { TightboundError } from "@tightbound/interval";
import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { concatenate } from "../bytes.ts";
import { looksNumeric } from "../cells/kinds.ts";
import { quoted, quotedList, TableError } from "../errors.ts";
import { MAX_WORKBOOK_BYTES, SAMPLE_LINES } from "../limits.ts";
import type { RawRow, RawTable, TableOptions } from "../types.ts";
import { checkedParts, tooLarge } from "./archive.ts";

/** A numeric cell, told apart from text that looks like one. */
class StoredNumber {
  readonly text: string;

  /** Excel saves a typed 1.1 as 1.1000000000000001: where 17 digits stand for at most 15, those were meant. */
  constructor(stored: string) {
    const value = Number(stored);
    const isPadded = stored.length > 16 && value !== 0 && Number(value.toPrecision(15)) === value;
    const digits = (text: string): string => text.replace(/e.*|\D/gi, "").replace(/^0+/, "");
    this.text = isPadded && digits(stored) === digits(value.toPrecision(17)) ? String(value) : stored;
  }
}

interface Sheet {
  readonly sheet: string;
  readonly data: readonly (readonly unknown[])[];
}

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

async function readSheets(archive: Uint8Array): Promise<Sheet[]> {
  try {
    const parts = checkedParts(archive);
    // The library takes only an archive, so it gets the checked parts in one that is not compressed.
    const checked = zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
    const sheets: Partial<Sheet>[] = await readWorkbook(checked, {
      parseNumber: (text) => new StoredNumber(text),
    });
    // A sheet that holds only a chart has no data.
    return sheets.map(({ sheet = "", data }) => ({ sheet, data: Array.isArray(data) ? data : [] }));
  } catch (error) {
    if (error instanceof TightboundError) throw error;
    throw new TableError("INVALID_TABLE", `the workbook is damaged: ${(error as Error).message}`);
  }
}

function cellText(cell: unknown): string {
  if (cell instanceof StoredNumber) return cell.text;
  if (cell instanceof Date) return cell.toJSON()?.replace(/(T00:00:00)?(\.000)?Z$/, "") ?? "invalid date";
  return String(cell ?? "").trim();
}

function chooseSheet(sheets: readonly Sheet[], { sheet: wanted, onWarning }: TableOptions): Sheet {
  const namesOf = (list: readonly Sheet[]): string => quotedList(list.map(({ sheet }) => sheet));
  if (wanted !== undefined) {
    const found =
      sheets.find(({ sheet }) => sheet.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
      sheets[Number(wanted) - 1];
    if (found) return found;
    throw new TableError(
      "INVALID_TABLE",
      `there is no sheet ${quoted(wanted)}; the sheets are ${namesOf(sheets)}`,
    );
  }
  if (sheets.length === 0) throw new TableError("INVALID_TABLE", "the workbook has no sheet");
  const [first = sheets[0], ...others] = sheets.filter(({ data }) =>
    data.some((row) => row.some((cell) => looksNumeric(cellText(cell)))),
  );
  if (others.length > 0) {
    const message = `reading the sheet ${quoted(first.sheet)}; --sheet chooses another: ${namesOf(others)}`;
    onWarning?.({ kind: "layout", message });
  }
  return first;
}

export async function openWorkbook(
  chunks: AsyncIterable<Uint8Array>,
  options: TableOptions,
): Promise<RawTable> {
  const { data } = chooseSheet(await readSheets(await readAll(chunks)), options);
  // Beside text such as "1,5", a stored 1.234 could pass for a thousand; 1.2340 cannot.
  const mayConfuse =
    options.decimal === "," ||
    data.some((row) => row.some((cell) => typeof cell === "string" && /^[^a-z]*\d,\d/i.test(cell)));
  const textOf = (cell: unknown): string =>
    mayConfuse && cell instanceof StoredNumber
      ? cell.text.replace(/^-?[1-9]\d{0,2}\.\d{3}$/, "$&0")
      : cellText(cell);

  function* batches(): Generator<RawRow[]> {
    let batch: RawRow[] = [];
    for (const [index, row] of data.entries()) {
      const cells = row.map(textOf);
      const filled = cells.filter((cell) => cell !== "");
      if (filled.length === 0) continue;
      batch.push({ line: index + 1, cells, isComment: filled.length === 1 && /^#\s/.test(filled[0]) });
      if (batch.length < SAMPLE_LINES) continue;
      yield batch;
      batch = [];
    }
    yield batch;
  }
  const rest = batches();
  return { sample: rest.next().value, rest };
}
