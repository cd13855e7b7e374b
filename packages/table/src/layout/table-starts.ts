// Where one table ends and another begins.

import { looksLikeValue } from "../cells/kinds.ts";
import { expanded, splitTail } from "../text/runs.ts";
import type { RawRow, TableOptions } from "../types.ts";
import { areNewNames } from "./new-names.ts";
import { isRule, isUnits, kindsOf } from "./patterns.ts";

/** The most rows that titles, settings, names and units may take between two tables. */
export const MAX_ROWS_BETWEEN = 32;

export interface TableStart {
  /** The first line that no longer belongs to the table before. */
  readonly line: number;
  readonly header: RawRow;
}

/** The first test is the quick one, which nearly every row of data passes. */
export function hasValue({ cells }: RawRow): boolean {
  return cells.some((cell) => cell[0] >= "0" && cell[0] <= "9") || cells.some(looksLikeValue);
}

/** Whether `names` has a different name for each column of `data`, but perhaps an index. */
function standsOver(names: RawRow, data: RawRow): boolean {
  const filled = names.cells.filter((cell) => cell !== "");
  const [above, below] = [kindsOf(names), kindsOf(data)];
  return (
    (filled.length > 1 || (above === "T" && below.length === 1)) &&
    new Set(filled).size === filled.length &&
    (names.cells.length === data.cells.length || above.length === below.length) &&
    [...below].every((kind, at) => kind === "-" || above[at] === "T" || (at === 0 && names.cells[0] === ""))
  );
}

/** Finds new headers in the rows that it is given one by one. A header that is only repeated starts no table. */
export class TableStarts {
  /** The last rows since the last header. */
  private recent: RawRow[] = [];
  private readonly headers = new Set<string>();
  private wasText = false;
  /** The header of the table that is being read. */
  private header?: RawRow;
  private readonly options: TableOptions;
  private readonly wanted: ReadonlySet<string>;

  /** With `keepRows`, text above rows as wide as those before is one more row. */
  constructor(options: TableOptions, wanted: ReadonlySet<string>) {
    this.options = options;
    this.wanted = wanted;
  }

  /** The start of a table, if this is its first row of data. */
  next(row: RawRow): TableStart | undefined {
    if (row.isComment) return undefined;
    const isData = row.run !== undefined || hasValue(row);
    if (!isData && isRule(row)) return undefined;
    const start = isData && this.wasText ? this.startAbove(expanded(row, 1)[0]) : undefined;
    this.wasText = !isData;
    if (row.run && row.run.count >= MAX_ROWS_BETWEEN) this.recent = [];
    if (this.recent.length > 8 * MAX_ROWS_BETWEEN) this.recent = this.recent.slice(-MAX_ROWS_BETWEEN);
    this.recent.push(row);
    return start;
  }

  private startAbove(data: RawRow): TableStart | undefined {
    this.recent = splitTail(this.recent, MAX_ROWS_BETWEEN)[1].flatMap((row) => expanded(row));
    const rows = [...this.recent];
    let at = rows.length - 1;
    if (at > 0 && isUnits(rows[at]) && standsOver(rows[at - 1], data)) at--;
    // Spaces have cut "weight (kg)" in two, though it stands over one column.
    const { text, cells } = rows[at];
    if (text !== undefined && data.cells.length === 1 && cells.length === 2 && /^[[(]/.test(cells[1]))
      rows[at] = { ...rows[at], cells: [text.trim()] };
    const header = rows[at];
    if (!standsOver(header, data)) return undefined;
    const key = header.cells.join("\n").trim();
    const first = this.headers.has(key) ? undefined : this.firstAfterTable(rows.slice(0, at + 1), data);
    // A lone word is more often a bad cell than a header.
    if (!first && this.header && kindsOf(header).length === 1) return undefined;
    if (first || !this.header) this.header = header;
    if (first) this.headers.clear();
    if (this.headers.size < MAX_ROWS_BETWEEN) this.headers.add(key);
    this.recent = [];
    return first && { line: first.line, header };
  }

  /** Whether the last of the rows is a header by its words, if the table before ends above `rows[at]`. */
  private endsInNames(rows: readonly RawRow[], at: number, after: RawRow, followsGap: boolean): boolean {
    const { header, options, wanted } = this;
    const words = rows[rows.length - 1];
    if (!header) return false;
    if (words.line === options.header) return true;
    const before = rows.slice(0, at).filter(hasValue);
    return areNewNames({ words, header, before, after, followsGap }, (name) => wanted.has(name));
  }

  /**
   * The earliest of the rows that follows data after a gap, with another width or before new names, and that no
   * such data follows.
   */
  private firstAfterTable(rows: readonly RawRow[], data: RawRow): RawRow | undefined {
    const kinds = rows.map(kindsOf);
    const hasSeveralNames = kinds[kinds.length - 1].length > 1;
    let first: RawRow | undefined;
    for (let at = rows.length - 1; at > 0 && kinds[at].includes("T"); at--) {
      const last = rows[at - 1];
      const column = kinds[at - 1].search(/[NAD]/);
      const isAsWide = ({ cells }: RawRow): boolean => cells.length === last.cells.length;
      // In a file with a blank line after every row, a gap is more than one.
      const spacing = at > 1 && kinds[at - 2] === kinds[at - 1] ? last.line - rows[at - 2].line : 1;
      const followsGap = rows[at].line - last.line > spacing;
      const isApart = hasSeveralNames && (followsGap || !isAsWide(rows[at]));
      const goesOn = rows.some(
        (row, k) => k >= at && isAsWide(row) && kinds[k][column] === kinds[at - 1][column],
      );
      // One row with a cell too many or too few does not end a table.
      const resumes = at > 1 && kinds[at] === kinds[at - 2] && /[NAD]/.test(kinds[at]) && !followsGap;
      if (resumes && rows[at].cells.length === rows[at - 2].cells.length) continue;
      if (column < 0 || goesOn || !(isApart || this.endsInNames(rows, at, data, followsGap))) continue;
      if (!this.options.keepRows || !isAsWide(rows[rows.length - 1])) first = rows[at];
    }
    return first;
  }
}
