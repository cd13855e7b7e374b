// One of the tables in a file or sheet.

import { looksNumeric } from "../cells/kinds.ts";
import { TableError } from "../errors.ts";
import { bareName } from "../names.ts";
import { expanded, splitTail } from "../text/runs.ts";
import type { RawRow, RawTable, TableOptions } from "../types.ts";
import { findHeading, isLoggerFile, labelledHeader, Survey } from "./header.ts";
import { readAhead, skipTo } from "./read-ahead.ts";
import { hasValue, MAX_ROWS_BETWEEN, type TableStart, TableStarts } from "./table-starts.ts";

/** The caller's names, apart from column numbers. */
function wantedNames({ expectedNames = [] }: TableOptions): Set<string> {
  return new Set(expectedNames.filter((name) => !looksNumeric(name)).map(bareName));
}

function countNames(row: RawRow, wanted: ReadonlySet<string>): number {
  return hasValue(row) ? 0 : new Set(row.cells.map(bareName).filter((name) => wanted.has(name))).size;
}

function mostNames(rows: readonly RawRow[], wanted: ReadonlySet<string>): number {
  return rows.reduce((most, row) => Math.max(most, countNames(row, wanted)), 0);
}

/** `line` is that of its header, if it has one. Rows as wide as the table's own may be more of the same. */
function warnOfOther(
  line: number,
  { onWarning }: TableOptions,
  { hasHeader = true, mayGoOn = false } = {},
): void {
  const remedy = hasHeader ? `--header ${line} reads it instead` : "--header none reads from there on";
  const more = mayGoOn ? ", and --keep-rows reads it as more rows" : "";
  onWarning?.({
    kind: "skipped line",
    message: `another table, at line ${line}, is skipped; ${remedy}${more}`,
  });
}

function warnOfNext({ header }: TableStart, own: readonly RawRow[], options: TableOptions): void {
  const mayGoOn = own.findLast(hasValue)?.cells.length === header.cells.length;
  warnOfOther(header.line, options, { mayGoOn });
}

/** Settings and other text above a table go without a word, unless they are rows of numbers or like its own. */
function warnOfEarlier(other: RawTable, usual: string | undefined, options: TableOptions): void {
  const survey = new Survey(other);
  if (survey.usual === "" || (survey.usual.includes("T") && survey.usual !== usual && usual !== undefined))
    return;
  const { header, firstLine } = findHeading(other, {});
  warnOfOther(header?.line ?? firstLine, options, { hasHeader: header !== undefined });
}

/** Moves on to a table beyond the sample, if the option says so or only that one has the wanted names. */
async function reachTable(raw: RawTable, options: TableOptions): Promise<RawTable> {
  const { header } = options;
  if (typeof header === "number") {
    if (header <= (raw.sample.at(-1)?.line ?? Infinity)) return raw;
    const later = await skipTo(header, raw);
    if (later.sample.length > 0) return later;
    throw new TableError("INVALID_TABLE", `line ${header} is past the end, so it cannot be the header`);
  }
  const wanted = wantedNames(options);
  const hasName = (name: string): boolean =>
    raw.sample.some(({ cells }) => cells.some((cell) => !looksNumeric(cell) && bareName(cell) === name));
  if (raw.sample.every(hasValue) || [...wanted].every(hasName)) return raw;
  let found: RawRow | undefined;
  const rest = await readAhead(raw.rest, (row) => {
    if (!row.isComment && countNames(row, wanted) === wanted.size) found = row;
    return found !== undefined;
  });
  if (!found) return { ...raw, rest };
  warnOfEarlier(raw, undefined, options);
  return skipTo(found.line, { ...raw, rest });
}

/** The rows before the next table. The last few wait, as they may turn out to be its title. */
async function* untilNextTable(
  { sample, rest }: RawTable,
  starts: TableStarts,
  options: TableOptions,
): AsyncGenerator<readonly RawRow[]> {
  let waiting: readonly RawRow[] = [];
  try {
    for await (const batch of rest) {
      const rows = waiting.concat(batch);
      for (const row of batch) {
        const start = starts.next(row);
        if (!start) continue;
        waiting = [];
        const isBefore = ({ line }: RawRow): boolean => line < start.line;
        const before = rows.filter(isBefore);
        yield [
          ...before.slice(0, -1),
          ...before.slice(-1).flatMap((last) => expanded(last).filter(isBefore)),
        ];
        return warnOfNext(start, sample, options);
      }
      const [ready, last] = splitTail(rows, MAX_ROWS_BETWEEN);
      waiting = last;
      yield ready;
    }
  } finally {
    // Also before an error, which comes after these rows.
    if (waiting.length > 0) yield waiting;
  }
}

/** The table that `header` points to, else one with the most wanted names, else the one with the usual rows. */
function chosenSection(raw: RawTable, sections: readonly RawRow[][], options: TableOptions): number {
  const sectionOf = (line: number): number =>
    Math.max(
      0,
      sections.findLastIndex(([first]) => first.line <= line),
    );
  const survey = new Survey(raw);
  const given = options.header || labelledHeader(survey)?.line;
  if (given) return sectionOf(given);
  const wanted = wantedNames(options);
  const counts = sections.map((rows) => mostNames(rows, wanted));
  const most = counts.reduce((a, b) => Math.max(a, b));
  const usual = sectionOf(survey.rows[survey.anchor]?.line ?? 0);
  return counts[usual] === most ? usual : counts.indexOf(most);
}

/** The rows of one table, with a warning for each other that is met. */
export async function chooseTable(whole: RawTable, options: TableOptions): Promise<RawTable> {
  if (options.header === false || isLoggerFile(whole)) return whole;
  const raw = await reachTable(whole, options);
  const finder = new TableStarts(options, wantedNames(options));
  const starts = raw.sample.flatMap((row) => finder.next(row) ?? []);
  const rest = untilNextTable(raw, finder, options);
  if (starts.length === 0) return { ...raw, rest };

  const sections: RawRow[][] = [[]];
  for (const row of raw.sample) {
    if (row.line === starts[sections.length - 1]?.line) sections.push([]);
    sections[sections.length - 1].push(row);
  }
  const chosen = chosenSection(raw, sections, options);
  const table = { ...raw, sample: sections[chosen], rest: chosen === starts.length ? rest : [] };
  if (options.header === undefined) {
    const { usual } = new Survey(table);
    for (const sample of sections.slice(0, chosen)) warnOfEarlier({ ...raw, sample }, usual, options);
  }
  for (const start of starts.slice(chosen)) warnOfNext(start, table.sample, options);
  return table;
}
