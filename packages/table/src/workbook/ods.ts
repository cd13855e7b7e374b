// The sheets of an OpenDocument spreadsheet, which are all in one part.

import { quoted, TableError } from "../errors.ts";
import { MAX_SHEETS } from "../limits.ts";
import { type Archive, tooLarge } from "./archive.ts";
import { type Cell, CellBudget, Grid, type Sheet, StoredNumber, UNCALCULATED } from "./grid.ts";
import { isoTime } from "./times.ts";
import { type Attributes, isFalse, isTrue, type XmlListener } from "./xml.ts";

/** Sheets are at `document-content/body/spreadsheet/table`. Tables further down belong to drawings and links. */
const SHEET_DEPTH = 4;
/** A run of spaces is stored as a count, which could otherwise fill the memory. */
const MOST_SPACES = 8;

function countOf(text = "1"): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${quoted(text)} is no count`);
  return Number(text);
}

/** Undefined if the cell's value is the text that it shows. */
function storedValue(attribute: Attributes): Cell | undefined {
  const type = attribute("value-type") ?? "string";
  const value = attribute(/^(float|percentage|currency)$/.test(type) ? "value" : `${type}-value`)?.trim();
  if (!value) return undefined;
  if (type === "date" || type === "time") return isoTime(value);
  if (type === "boolean") return String(isTrue(value.toLowerCase()));
  return type === "string" ? value : new StoredNumber(value);
}

interface OpenCell {
  readonly depth: number;
  readonly count: number;
  readonly value: Cell | undefined;
  readonly hasFormula: boolean;
  /** Undefined until it has a paragraph. */
  shown?: string;
}

function cellOf({ value, hasFormula, shown }: OpenCell): Cell {
  if (!hasFormula) return value ?? shown?.trim() ?? "";
  // A formula that failed may be stored as 0. Only what it shows tells.
  if (shown !== undefined && /^(#\p{L}|Err:\d)/u.test(shown)) return shown.replace(/^Err/, "#$&");
  return value ?? shown?.trim() ?? UNCALCULATED;
}

class ContentReader implements XmlListener {
  readonly sheets: Sheet[] = [];
  readonly #budget = new CellBudget();
  readonly #hiddenStyles = new Set<string | undefined>();
  #style: string | undefined;
  #isSpreadsheet = false;
  #sheetGrid: Grid | undefined;
  /** That grid, except within a table in a drawing. */
  #grid: Grid | undefined;
  #line = 1;
  #height = 1;
  #column = 0;
  #cell: OpenCell | undefined;
  #isInParagraph = false;

  open(name: string, attribute: Attributes, depth: number): void {
    if (this.#cell) this.#openInCell(this.#cell, name, attribute, depth);
    else if (name === "style") this.#style = attribute("name");
    else if (name === "table-properties" && isFalse(attribute("display")))
      this.#hiddenStyles.add(this.#style);
    else if (name === "spreadsheet") this.#isSpreadsheet = true;
    else if (name === "table") this.#openTable(attribute, depth);
    else if (name === "table-row")
      [this.#height, this.#column] = [countOf(attribute("number-rows-repeated")), 0];
    else if (this.#grid && (name === "table-cell" || name === "covered-table-cell")) {
      const count = countOf(attribute("number-columns-repeated"));
      this.#cell = {
        depth,
        count,
        value: storedValue(attribute),
        hasFormula: attribute("formula") !== undefined,
      };
    }
  }

  text(text: string): void {
    if (this.#cell && this.#isInParagraph) this.#cell.shown += text;
  }

  close(name: string, depth: number): void {
    if (this.#cell === undefined) {
      if (name === "table-row" && this.#grid) this.#line += this.#height;
      else if (name === "table") this.#closeTable(depth);
    } else if (depth === this.#cell.depth + 1) this.#isInParagraph = false;
    else if (depth === this.#cell.depth) {
      this.#fill(cellOf(this.#cell), this.#cell.count);
      this.#cell = undefined;
    }
  }

  #openTable(attribute: Attributes, depth: number): void {
    this.#grid = undefined;
    if (depth !== SHEET_DEPTH || !this.#isSpreadsheet) return;
    const grid = new Grid(this.#budget);
    [this.#grid, this.#sheetGrid, this.#line] = [grid, grid, 1];
    const isHidden = this.#hiddenStyles.has(attribute("style-name"));
    this.sheets.push({ name: attribute("name") ?? "", isHidden, read: () => grid });
    if (this.sheets.length > MAX_SHEETS) throw tooLarge(`${MAX_SHEETS} sheets`);
  }

  #closeTable(depth: number): void {
    if (depth === SHEET_DEPTH) this.#sheetGrid = undefined;
    this.#grid = this.#sheetGrid;
  }

  /** Only the cell's own paragraphs count, and not those of a comment or a drawing in it. */
  #openInCell(cell: OpenCell, name: string, attribute: Attributes, depth: number): void {
    if (name === "p" && depth === cell.depth + 1) {
      this.#isInParagraph = true;
      cell.shown = cell.shown === undefined ? "" : `${cell.shown}\n`;
    } else if (name === "s") this.text(" ".repeat(Math.min(Number(attribute("c") ?? 1), MOST_SPACES)));
    else if (name === "tab") this.text("\t");
    else if (name === "line-break") this.text("\n");
  }

  /** Equal neighbours are stored once, with counts. The blank ones that fill a sheet to its edges cost nothing. */
  #fill(cell: Cell, count: number): void {
    const [top, left] = [this.#line, this.#column];
    this.#column += count;
    if (cell === "" || this.#grid === undefined) return;
    this.#grid.cover(top + this.#height - 1, this.#column);
    for (let line = top; line < top + this.#height; line++)
      for (let column = left; column < this.#column; column++) this.#grid.put(line, column, cell);
  }
}

/** Undefined if the archive is no .ods workbook. */
export function odsSheets(archive: Archive): Sheet[] | undefined {
  if (archive.has("META-INF/manifest.xml")) {
    archive.scan("META-INF/manifest.xml", {
      open(name): void {
        if (name !== "encryption-data") return;
        throw new TableError("INVALID_TABLE", "the workbook has a password; save it without one");
      },
    });
  }
  if (!archive.has("content.xml")) return undefined;
  const reader = new ContentReader();
  archive.scan("content.xml", reader);
  return reader.sheets.length > 0 ? reader.sheets : undefined;
}
