import { LimitError } from "@tightbound/interval";
import { looksNumeric } from "../cells/kinds.ts";
import { quoted } from "../errors.ts";
import { MAX_FOOTER_LINES, MAX_PADDED_CELLS } from "../limits.ts";
import { FENCE } from "../text/fence.ts";
import type { RawRow, Row, RowOrRun, TableOptions } from "../types.ts";
import type { Layout } from "./layout.ts";
import { withMark } from "./marked-rows.ts";
import { isColumnNumbers, isRule, isSummary, kindsOf, patternOf } from "./patterns.ts";

const KEEP = "--keep-rows keeps it";

/** Turns raw rows into rows of one width, and leaves out what is not data. */
export class RowArranger {
  private readonly layout: Layout;
  private readonly onWarning: TableOptions["onWarning"];
  private readonly keepsRows: boolean;
  /** Rows that are a footer unless data follows them. */
  private readonly held: RawRow[] = [];
  private hasData = false;
  private lastLine = 0;

  constructor(layout: Layout, { onWarning, keepRows = false }: TableOptions) {
    this.keepsRows = keepRows;
    this.layout = layout;
    this.onWarning = onWarning;
  }

  /** The rows of data among these, or that these show not to be a footer. A run is data, and stays as it is. */
  arrange(rawRows: readonly RawRow[]): RowOrRun[] {
    if (rawRows.length * this.layout.kept.length > MAX_PADDED_CELLS) {
      throw new LimitError(
        `the rows from line ${rawRows[0].line} on are far too short for ${this.layout.kept.length} columns`,
      );
    }
    const rows: RowOrRun[] = [];
    for (const given of rawRows) {
      const row = given.line < this.layout.firstLine || given.isComment ? this.keptAnyway(given) : given;
      this.lastLine = given.line + (given.run?.count ?? 1) - 1;
      if (!row) continue;
      if (!row.run && !this.startsLikeData(row)) {
        if (isRule(row) || this.repeatsHeader(row)) continue;
        if (this.hasData && this.held.length < MAX_FOOTER_LINES && this.mayBeFooter(row)) {
          this.held.push(row);
          continue;
        }
      }
      if (this.held.length > 0) for (const held of this.held.splice(0)) rows.push(this.amongData(held));
      rows.push(row.run ? row : this.fitted(row));
      this.hasData = true;
    }
    return rows;
  }

  /** Reports the footer, if there is one. */
  finish(): void {
    for (const row of this.held) this.warnSkipped(row, "a footer", isSummary(row) ? KEEP : undefined);
  }

  /** A row that was held as a footer, but has data after it. */
  private amongData(row: RawRow): Row {
    if (isSummary(row) && this.patternOf(row).includes("N")) {
      const message =
        `line ${row.line} is read as data, but ${quoted(row.cells.join(" ").trim())} may sum up other rows; ` +
        "delete it if so, and --keep-rows confirms it";
      this.onWarning?.({ kind: "layout", message });
    }
    return this.fitted(row);
  }

  /** The quick test that nearly every row passes: it starts with a number. */
  private startsLikeData({ cells }: RawRow): boolean {
    return (
      (cells.length === this.layout.width && /^-?\d/.test(cells[0])) ||
      (looksNumeric(cells[0]) && !this.layout.isSpaced)
    );
  }

  private repeatsHeader({ cells }: RawRow): boolean {
    const names = this.layout.header?.cells;
    return names?.length === cells.length && names.every((name, at) => name === cells[at]);
  }

  private mayBeFooter(row: RawRow): boolean {
    const { cells } = row;
    if (isSummary(row)) return !this.keepsRows;
    if (FENCE.test(cells[0])) return true;
    if (this.layout.isSpaced) return cells.length !== this.layout.width && this.patternOf(row).includes("T");
    if (cells.some(looksNumeric)) return false;
    const pattern = this.patternOf(row);
    if (pattern.includes("N")) return false;
    if (cells.length !== this.layout.width) return pattern.includes("T");
    // A spreadsheet pads a note to the full width. A label whose numbers are missing is data.
    const note = cells.filter((cell) => cell !== "");
    return (
      note.length === 1 && (this.layout.usual[pattern.indexOf("T")] === "N" ? /\s/ : /:\s/).test(note[0])
    );
  }

  private patternOf(row: RawRow): string {
    return patternOf(kindsOf(row), this.layout.usualKinds);
  }

  /** Titles and comments go without a word, unless they look like the data. The option keeps such a comment. */
  private keptAnyway(row: RawRow): RawRow | undefined {
    const { header, width, usual } = this.layout;
    if (row.line === header?.line || row.cells.length !== width) return undefined;
    if (header && row.line > header.line && !row.isComment && isColumnNumbers(row)) {
      if (this.keepsRows) return row;
      this.warnSkipped(row, "the numbers of the columns", KEEP);
      return undefined;
    }
    const pattern = this.patternOf(row);
    if (this.mayNameAnotherTable(row, pattern)) this.warnOfNames(row);
    const isAmongRows = row.isComment && row.line > (header?.line ?? 0);
    // Without its mark, a label such as #1 looks like a number.
    const isUsual = usual === "" ? pattern.includes("N") : pattern.replace(/^N/, usual[0]) === usual;
    // Words and a number between spaces are an ordinary comment, and so is "# rate, 5" above the table.
    const mayHaveBadCells = isAmongRows && (row.mark === "#" || (!this.layout.isSpaced && this.hasData));
    const hasUsualNumber = [...pattern].some((kind, at) => kind === "N" && usual[at] === "N");
    if (!isUsual && !(mayHaveBadCells && hasUsualNumber)) return undefined;
    if (isAmongRows && this.keepsRows)
      return usual[0] === "N" && pattern[0] === "N" ? { line: row.line, cells: row.cells } : withMark(row);
    const remedy = isAmongRows
      ? KEEP
      : row.isComment
        ? undefined
        : "--header LINE or --header none starts the table earlier";
    this.warnSkipped(row, row.isComment ? "a comment" : "text above the table", remedy);
    return undefined;
  }

  /** Under names in a comment, as gnuplot's files have, other names after a blank line. They may be a mere remark. */
  private mayNameAnotherTable(row: RawRow, pattern: string): boolean {
    const isApart = this.hasData && row.line > this.lastLine + 1;
    return (
      this.layout.header?.isComment === true && isApart && /^T+$/.test(pattern) && !this.repeatsHeader(row)
    );
  }

  private warnOfNames({ line, cells }: RawRow): void {
    const message =
      `line ${line}: ${quoted(cells.join(" "))} may name another table, whose rows are read as more of the first; ` +
      `--header ${line} reads from there on`;
    this.onWarning?.({ kind: "layout", message });
  }

  private warnSkipped({ line, cells }: RawRow, role: string, remedy?: string): void {
    const message = `line ${line} is skipped as ${role}: ${quoted(cells.join(" ").trim())}${remedy ? `; ${remedy}` : ""}`;
    this.onWarning?.({ kind: "skipped line", message });
  }

  private fitted(row: RawRow): Row {
    const { line, cells } = row;
    if (cells.length === this.layout.width && this.layout.kept.length === this.layout.width) return row;
    const fitted = this.layout.kept.map((at) => cells[at] ?? "");
    const filled = (list: readonly string[]): number => list.filter((cell) => cell !== "").length;
    // With spaces between cells there is no telling which one a short row lacks.
    const isAligned = this.layout.isSpaced
      ? cells.length === this.layout.width
      : filled(cells) === filled(fitted);
    if (isAligned) return { line, cells: fitted };
    const count = cells.length === 1 ? "1 cell" : `${cells.length} cells`;
    const fault =
      cells.length === this.layout.width
        ? "the row has a cell in a column that was blank above"
        : `the row has ${count} where the table has ${this.layout.width}`;
    return { line, cells: fitted, fault };
  }
}
