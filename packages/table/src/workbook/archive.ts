// The parts of an .xlsx archive, checked for what the sheet reader would crash or stall on.

import { LimitError } from "@tightbound/interval";
import { unzipSync } from "fflate";
import { quoted, TableError } from "../errors.ts";
import { MAX_SHEETS, MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS } from "../limits.ts";

export function tooLarge(limit: string): LimitError {
  return new LimitError(
    `the workbook is past the limit of ${limit}; save the table as CSV, which is streamed`,
  );
}

/** The XML parts. No part is unpacked beyond the size that it declares, and those sizes are checked first. */
function unpack(archive: Uint8Array): Record<string, Uint8Array> {
  const isXml = (name: string): boolean => /\.(xml|rels)$/.test(name);
  let total = 0;
  unzipSync(archive, {
    filter({ name, size, originalSize }): boolean {
      if (!isXml(name)) return false;
      if (size > 2 * originalSize + 1024) throw new Error(`${name} declares a false size`);
      total += originalSize;
      if (total > MAX_UNPACKED_BYTES) throw tooLarge(`${MAX_UNPACKED_BYTES} bytes unpacked`);
      return false;
    },
  });
  const parts = unzipSync(archive, { filter: ({ name }) => isXml(name) });
  if (parts["xl/workbook.xml"]) return parts;
  throw new TableError(
    "INVALID_TABLE",
    "the file is a zip archive but no .xlsx workbook; save it as .xlsx or CSV",
  );
}

/** A tag of a row or a cell. Its attributes, and the slash that closes an empty one, match only if it is well formed. */
const ROW_OR_CELL =
  /<(?:[^\s<>]*:)?(c|row)(?=[\s/>])(?:((?:\s+[^\s<>="']+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(\/?)>)?/g;
const ADDRESS = /[\s:]r\s*=\s*["']([^"']+)/g;

/**
 * The sheet reader makes every row up to the last, and fills in the whole rectangle that holds values. So one far
 * address in a tiny file could exhaust the memory, and one that cannot be read here must not reach it.
 */
function rectangleSize(xml: string): number {
  let lastRow = 0;
  let rows = 0;
  let columns = 1;
  for (const [, tag, attributes, slash] of xml.matchAll(ROW_OR_CELL)) {
    if (attributes === undefined) throw new Error(`a tag <${tag}> is malformed`);
    const addresses = attributes.match(ADDRESS) ?? [];
    if (tag === "row") lastRow++;
    for (const address of addresses) {
      const [, letters, row] = /["']([A-Z]*)(\d+)$/.exec(address) ?? [];
      if (row === undefined) throw new Error(`${quoted(address.replace(/^.*["']/s, ""))} is no address`);
      lastRow = Math.max(lastRow, Number(row));
      let column = 0;
      for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
      if (!slash) columns = Math.max(columns, column);
    }
    // Empty rows at the end are dropped, if they have numbers.
    if (!slash || addresses.length === 0) rows = lastRow;
  }
  return Math.max(lastRow, rows * columns);
}

function worksheetPaths(relationships: string): string[] {
  return Array.from(relationships.matchAll(/<[^<>]*\/worksheet["'][^<>]*/g), ([tag]) => {
    const target = /Target\s*=\s*["']([^"']*)/.exec(tag)?.[1] ?? "";
    return target.startsWith("/") ? target.slice(1) : `xl/${target}`;
  });
}

/** @throws {LimitError} past a limit, and a plain `Error` that names any damage. */
export function checkedParts(archive: Uint8Array): Record<string, Uint8Array> {
  const parts = unpack(archive);
  const textOf = (name: string): string => new TextDecoder().decode(parts[name]);
  const worksheets = new Set(worksheetPaths(textOf("xl/_rels/workbook.xml.rels")));
  const listed = textOf("xl/workbook.xml").match(/[<:]sheet\s/g) ?? [];
  if (listed.length > MAX_SHEETS) throw tooLarge(`${MAX_SHEETS} sheets`);
  let cells = 0;
  for (const name of Object.keys(parts)) {
    const xml = textOf(name);
    if (/<(?:[^\s<>/]*:)?sheetData[\s/>]/.test(xml)) cells += rectangleSize(xml);
    // The reader fails on this in a promise that nothing may be waiting for, which would end the process.
    else if (worksheets.has(name)) throw new Error(`${quoted(name)} holds no sheet`);
  }
  if (cells > MAX_WORKBOOK_CELLS) throw tooLarge(`${MAX_WORKBOOK_CELLS} cells`);
  return parts;
}
