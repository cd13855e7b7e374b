// Lines to rows of cells. Papa Parse does the quoting; this adds line numbers, comments and interval cells.

import { LimitError } from "@tightbound/interval";
import Papa from "papaparse";
import { ERROR_VALUE } from "../cells/kinds.ts";
import { TableError } from "../errors.ts";
import { MAX_COLUMNS, MAX_LINE_LENGTH, MAX_QUOTED_LINES } from "../limits.ts";
import type { RawRow } from "../types.ts";
import { countOf, type LineBlock } from "./lines.ts";
import { spacedCells } from "./spaced-cells.ts";

const COMMENT_MARK = /^\s*(?:#+|%+|\/\/)/;
/** What a spreadsheet shows in a column that is too narrow, before other cells. */
const OVERFLOW = /^#{3,}[,;\t]+[^\s,;#]/;

/** A spreadsheet's error values are cells, not comments. */
export function isComment(line: string): boolean {
  return COMMENT_MARK.test(line) && !ERROR_VALUE.test(line) && !OVERFLOW.test(line);
}

/** Puts "[1" and "2]" together again: people seldom quote an interval or a complex pair. */
function joinBrackets(cells: string[], delimiter: string): string[] {
  const joined: string[] = [];
  for (const cell of cells) {
    const last = joined.length - 1;
    const isOpen = last >= 0 && joined[last].length < 500 && /(^\s*\(|\[)[^[\]()]*$/.test(joined[last]);
    if (isOpen && /^[^[\]()]*[\])]/.test(cell)) joined[last] += delimiter + cell;
    else joined.push(cell);
  }
  return joined;
}

export class RowSplitter {
  private readonly delimiter: string;
  private readonly parser: Papa.Parser;
  /** The lines so far of a row whose quoted cell is still open. */
  private open?: { line: number; text: string };

  /** A delimiter of " " stands for any run of spaces and tabs. */
  constructor(delimiter: string) {
    this.delimiter = delimiter;
    // The so-called fast mode is the slower one, as it is built on String.split.
    this.parser = new Papa.Parser({ delimiter, newline: "\n", fastMode: false });
  }

  /** Whether the next line goes on with a quoted cell. */
  get isInQuotes(): boolean {
    return this.open !== undefined;
  }

  /** The rows that end in this block. Blank rows are dropped. */
  split({ firstLine, text }: LineBlock): RawRow[] {
    const rows: RawRow[] = [];
    if (this.delimiter === " " || this.open || /["#%[(]|\/\//.test(text)) {
      for (const [offset, line] of text.split("\n").entries()) this.addLine(rows, firstLine + offset, line);
    } else {
      const { data } = this.parse(text);
      for (let offset = 0; offset < data.length; offset++) addRow(rows, firstLine + offset, data[offset]);
    }
    return rows;
  }

  /** @throws {TableError} if the file ended inside a quoted cell. */
  finish(): void {
    if (this.open) throw unclosedQuote(this.open.line, "is never closed");
  }

  /** One line by itself, in which a quote that does not close is an ordinary character. */
  cellsOf(line: string): string[] {
    if (this.delimiter === " ") return spacedCells(line);
    return (this.quotedCells(line) ?? line.split(this.delimiter)).map((cell) => cell.trim());
  }

  /** Papa allows spaces after a closing quote only before a line end, so one is added, and its empty row left out. */
  private parse(text: string): Papa.ParseResult<string[]> {
    const result = this.parser.parse(`${text}\n`, 0, false);
    if (result.errors.length === 0) result.data.pop();
    return result;
  }

  /** Undefined if the text ends inside a quoted cell. */
  private quotedCells(text: string): string[] | undefined {
    let { data, errors } = this.parse(text);
    if (data[0]?.some((cell) => /^\s+"/.test(cell))) {
      const pieces = text.split(this.delimiter).map((piece) => piece.replace(/^\s+"/, '"'));
      ({ data, errors } = this.parse(pieces.join(this.delimiter)));
    }
    if (errors[0]?.code === "MissingQuotes") return undefined;
    // Text after a closing quote, as in `"Best" runs`, shows that the quotes are part of the cell.
    const cells = errors.length > 0 ? text.split(this.delimiter) : (data[0] ?? []);
    return /[[(]/.test(text) ? joinBrackets(cells, this.delimiter) : cells;
  }

  private addLine(rows: RawRow[], line: number, text: string): void {
    if (this.open) {
      this.continueQuote(rows, this.open, line, text);
    } else if (isComment(text)) {
      const body = text.replace(COMMENT_MARK, "");
      const mark = text.slice(0, text.length - body.replace(/^ +/, "").length).trimStart();
      rows.push({ line, cells: this.cellsOf(body), isComment: true, mark, text: body });
    } else if (this.delimiter === " ") {
      addRow(rows, line, spacedCells(text), text);
    } else {
      const cells = this.quotedCells(text);
      if (cells) addRow(rows, line, cells, text);
      else this.open = { line, text };
    }
  }

  private continueQuote(
    rows: RawRow[],
    open: { line: number; text: string },
    line: number,
    text: string,
  ): void {
    open.text += `\n${text}`;
    if (line - open.line >= MAX_QUOTED_LINES || open.text.length > MAX_LINE_LENGTH) {
      throw unclosedQuote(open.line, `is still open on line ${line}`);
    }
    // Only an odd number of quotes can close the cell, so most lines need no new parse.
    if (countOf('"', text) % 2 === 0) return;
    const { data, errors } = this.parse(open.text);
    if (errors.length > 0 || data.length > 1) {
      throw unclosedQuote(open.line, `is not properly closed by the one on line ${line}`);
    }
    addRow(rows, open.line, data[0]);
    this.open = undefined;
  }
}

function addRow(rows: RawRow[], line: number, cells: string[], text?: string): void {
  if (cells.length > MAX_COLUMNS) {
    throw new LimitError(`line ${line} has ${cells.length} cells, and the limit is ${MAX_COLUMNS}`);
  }
  let isBlank = true;
  for (let at = 0; at < cells.length; at++) {
    cells[at] = cells[at].trim();
    if (cells[at] !== "") isBlank = false;
  }
  if (!isBlank) rows.push({ line, cells, text });
}

function unclosedQuote(line: number, problem: string): TableError {
  return new TableError("INVALID_TABLE", `line ${line}: a quote opens here and ${problem}`);
}
