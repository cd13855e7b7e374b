// Where, among the first rows, the names stand and the data begins.

import { looksNumeric } from "../cells/kinds.ts";
import { TableError } from "../errors.ts";
import { bareName } from "../names.ts";
import { mostCommon } from "../tally.ts";
import { spacedNames } from "../text/spaced-cells.ts";
import type { RawRow, RawTable, TableOptions } from "../types.ts";
import { isRule, isUnits, kindsOf, patternOf } from "./patterns.ts";

export interface Heading {
  /** The header, with its cells cut into names. */
  readonly header?: RawRow;
  /** Rows before this line are not data. */
  readonly firstLine: number;
}

/** The sample, with what its usual row of data looks like. */
export class Survey {
  readonly rows: readonly RawRow[];
  readonly patterns: readonly string[];
  /** The `kindsOf` the usual row, and its pattern. */
  readonly usualKinds: string;
  readonly usual: string;
  /** The first row of the usual pattern, or the number of rows if none has a number. */
  readonly anchor: number;
  readonly isSpaced: boolean;

  constructor({ sample, delimiter }: RawTable) {
    this.rows = sample.filter((row) => !row.isComment && !isRule(row));
    const kinds = this.rows.map(kindsOf);
    const numeric = kinds.filter((row) => /[NAD]/.test(row));
    // In a short table every pattern may be unique; then a row of numbers alone is the best witness.
    this.usualKinds =
      mostCommon([...numeric, ...numeric.filter((row) => /^N{2,}$/.test(row)).slice(-1)]) ?? "";
    this.patterns = kinds.map((row) => patternOf(row, this.usualKinds));
    this.usual = patternOf(this.usualKinds, this.usualKinds);
    this.anchor = this.usual === "" ? this.rows.length : this.patterns.indexOf(this.usual);
    this.isSpaced = delimiter === " ";
  }

  /** The row with its cells cut as names are. */
  named(row: RawRow): RawRow {
    if (!this.isSpaced || row.text === undefined || this.usual === "") return row;
    return { ...row, cells: spacedNames(row.text, this.usual.length) };
  }

  /** Whether a row could be data, perhaps with bad cells. */
  fitsData(index: number): boolean {
    const pattern = this.patterns[index];
    if (this.isSpaced && pattern.length !== this.usual.length) return !pattern.includes("T");
    return !pattern.includes("T") || [...pattern].some((kind, at) => kind === "N" && this.usual[at] === "N");
  }

  /** Whether a row has names for the columns, unlike a title. */
  fitsHeader(row: RawRow): boolean {
    const { cells } = this.named(row);
    const count = cells.filter((cell) => cell !== "").length;
    const columns = this.usual.replaceAll("-", "").length;
    if (this.isSpaced) {
      // MATLAB prints "A =" above a matrix, and Julia its type.
      if (columns > 1 && /(=|\}:)$/.test(cells.at(-1) ?? "")) return false;
      const isFromR = [row, this.rows[this.anchor]].every((each) => each?.text?.[0] === '"');
      return count === this.usual.length || ((count > 1 || isFromR) && count === this.usual.length - 1);
    }
    // One name is enough over one column, or over the second of two, as an index has none.
    return count > 1 || columns <= 1 || (columns === 2 && cells[0] === "" && this.usual[0] !== "-");
  }
}

/** NIST's convention: `Data:  y  x` straight above the numbers. */
export function labelledHeader({ rows, patterns }: Survey): RawRow | undefined {
  const row = rows.findLast(
    ({ cells }, index) => /^data:$/i.test(cells[0]) && patterns[index + 1] === "N".repeat(cells.length - 1),
  );
  return row && { line: row.line, cells: row.cells.slice(1) };
}

/** The row with the most expected names; of several, the nearest above the data. */
function expectedHeader(survey: Survey, expected: readonly string[]): RawRow | undefined {
  const wanted = new Set(expected.map(bareName));
  let best: RawRow | undefined;
  let bestCount = 0;
  for (const [index, row] of survey.rows.entries()) {
    const isAbove = index < survey.anchor;
    if (survey.patterns[index].includes("N") && (!isAbove || survey.patterns[index] === "TN")) continue;
    // Settings may outnumber the rows of a short table, whose header then comes after the last usual row.
    const isOverNumbers = best === undefined && /^N{2,}$/.test(survey.patterns[index + 1] ?? "");
    if (!isAbove && !isOverNumbers && survey.patterns.lastIndexOf(survey.usual) < index) continue;
    const count = survey
      .named(row)
      .cells.filter((cell) => !looksNumeric(cell) && wanted.has(bareName(cell))).length;
    const isBetter = count > bestCount || (count > 0 && count === bestCount && isAbove);
    if (isBetter && survey.fitsHeader(row)) [best, bestCount] = [survey.named(row), count];
  }
  return best;
}

/** Walks up from the first usual row, over other rows of data, to the text above them. */
function nearestHeading(survey: Survey, sample: readonly RawRow[], expected: readonly string[]): Heading {
  const { rows, usual } = survey;
  if (usual === "") return { header: rows[0], firstLine: rows[0].line + 1 };
  let first = survey.anchor;
  while (first > 0 && survey.fitsData(first - 1)) first--;
  // Dashes straight under the names say that the columns have no units.
  if (first > 0 && first < survey.anchor && isUnits(rows[first], usual) && survey.fitsHeader(rows[first - 1]))
    first++;
  const firstLine = rows[first].line;
  let above = first - 1;
  if (above > 0 && isUnits(rows[above], usual) && survey.fitsHeader(rows[above - 1])) above--;
  // A lone caption between the names and the data does not hide the names.
  if (above > 0 && !survey.fitsHeader(rows[above]) && rows[above - 1].cells.length === usual.length) above--;
  if (above >= 0 && survey.fitsHeader(rows[above])) return { header: survey.named(rows[above]), firstLine };

  // Names in a comment, as NumPy and gnuplot write them, perhaps with their units in another.
  const [upper, lower] = [-2, -1].map((at) => {
    const comment = sample.filter((row) => row.line < firstLine && !isRule(row)).at(at);
    const names = comment?.isComment ? survey.named(comment) : undefined;
    return names?.cells.length === usual.length && !names.cells.some(looksNumeric) ? names : undefined;
  });
  const wanted = new Set(expected.map(bareName));
  const count = (row?: RawRow): number => row?.cells.filter((cell) => wanted.has(bareName(cell))).length ?? 0;
  return { header: lower && count(lower) === 0 && count(upper) > 0 ? upper : lower, firstLine };
}

/** The data starts under the header, or under its row of units. */
function headingAt(header: RawRow, { rows, usual }: Survey): Heading {
  const next = rows.find(({ line }) => line > header.line);
  return { header, firstLine: (next && isUnits(next, usual) ? next.line : header.line) + 1 };
}

/** A TOA5 file starts with four lines: the logger, the names, the units, and how each value was sampled. */
export function isLoggerFile({ sample }: RawTable): boolean {
  return sample.length > 1 && sample[0].cells[0] === "TOA5";
}

export function findHeading(raw: RawTable, options: TableOptions, survey = new Survey(raw)): Heading {
  const { rows } = survey;
  if (rows.length === 0) {
    throw new TableError("INVALID_TABLE", "there is no table: the file is empty, or has only comments");
  }
  if (options.header === false) return { firstLine: rows[0].line };
  if (options.header !== undefined) {
    const row = raw.sample.find(({ line }) => line === options.header);
    if (row) return headingAt(survey.named(row), survey);
    throw new TableError("INVALID_TABLE", `line ${options.header} is blank, so it cannot be the header`);
  }
  if (isLoggerFile(raw)) return { header: raw.sample[1], firstLine: raw.sample[0].line + 4 };
  const { expectedNames = [] } = options;
  const header = labelledHeader(survey) ?? expectedHeader(survey, expectedNames);
  return header ? headingAt(header, survey) : nearestHeading(survey, raw.sample, expectedNames);
}
