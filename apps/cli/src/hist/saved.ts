// Saved histograms: reopening them, and meeting them with a new table.

import { combine, Histogram } from "@tightbound/paving/stats";
import { csvCell, type Row } from "@tightbound/table";
import { InputError, listed, located, quoted } from "../errors.ts";
import { inputName, readText } from "../io/input.ts";
import type { Session } from "../io/session.ts";
import type { TableInput } from "../io/table-input.ts";
import { jsonNumber, valueText } from "../report/numbers.ts";
import type { Built } from "./build.ts";
import { cellValue, chosenColumns, describeGap, distinctNames, readPointTable } from "./read-points.ts";

const SCORE_NAMES = ["density", "logDensity", "coverage"];

export async function load(paths: readonly string[], session: Session): Promise<Built> {
  let whole: Histogram | undefined;
  let hasSums = true;
  for (const path of paths) {
    const text = await readText(path, session);
    try {
      const json = JSON.parse(text);
      const part = Histogram.fromJSON(json);
      hasSums &&= !json.countsOnly;
      const finest = Math.max(part.leafCount, whole?.leafCount ?? 0);
      whole = whole ? combine([whole, part]) : part;
      if (whole.leafCount < finest)
        session.messages.warn(
          "shape",
          `${inputName(path)} has other bins, so only the shared splits are kept`,
        );
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw located(inputName(path), error);
      throw new InputError(`${inputName(path)}: expected a histogram saved as JSON: ${error.message}`);
    }
  }
  return { histogram: whole as Histogram, hasSums };
}

/** The table's column for each variable: from `--columns` in order, else by name. */
function matchedColumns(
  { variables }: Histogram,
  { table, name }: TableInput,
  chosen?: readonly string[],
): number[] {
  const wanted = listed(variables.map(quoted));
  if (chosen || (!table.hasHeader && table.names.length === variables.length)) {
    const columns = chosen ? chosenColumns(table, chosen) : [...variables.keys()];
    if (columns.length === variables.length) return columns;
    throw new InputError(`--columns: expected one for each of ${wanted}, got ${columns.length}`);
  }
  const names = distinctNames(table);
  return variables.map((variable) => {
    const column = names.includes(variable) ? names.indexOf(variable) : table.findColumn(variable);
    if (column !== undefined) return column;
    throw new InputError(`${name}: no column ${quoted(variable)}; give those for ${wanted} with --columns`);
  });
}

/** Returns how many rows were skipped. */
export async function addRows(
  histogram: Histogram,
  input: TableInput,
  chosen?: readonly string[],
): Promise<number> {
  const indices = matchedColumns(histogram, input, chosen);
  const { columns, names, skipped } = await readPointTable(input, indices);
  const pairs = histogram.variables.map((variable, axis) => [
    variable,
    columns[names.get(indices[axis]) as string],
  ]);
  histogram.insert(Object.fromEntries(pairs));
  return skipped;
}

/** Streams the table with each row's density and coverage, in each format. `onGap` hears of each row that gets none. */
export function scoreRows(
  histogram: Histogram,
  input: TableInput,
  options: { readonly columns?: readonly string[]; readonly formats: readonly string[]; onGap(): void },
): AsyncGenerator<string[]> {
  const { table, onWarning, showProgress } = input;
  const { formats } = options;
  const columns = matchedColumns(histogram, input, options.columns);
  const density = histogram.density();
  const delimiterOf = (format: string): string => (format === "tsv" ? "\t" : ",");
  const scoresOf = (row: Row): number[] => {
    const point = columns.map((column) => cellValue(table, row, column));
    const gap = point.findIndex(Number.isNaN);
    if (gap >= 0) {
      onWarning({ kind: "bad cell", message: describeGap(table, row, columns[gap]) });
      options.onGap();
    }
    return gap >= 0
      ? [NaN, NaN, NaN]
      : [density.valueAt(point) ?? 0, density.logAt(point), density.coverage(point)];
  };
  const lineOf = (row: Row, scores: readonly number[], format: string): string => {
    const delimiter = delimiterOf(format);
    if (format === "json") {
      const fields = Object.fromEntries(SCORE_NAMES.map((name, k) => [name, jsonNumber(scores[k])]));
      return JSON.stringify({ line: row.line, ...fields });
    }
    const cells = row.cells.map((cell, at) =>
      columns.includes(at) && !table.stored ? (table.numberText(row, at) ?? cell) : cell,
    );
    return [...cells.map((cell) => csvCell(cell, delimiter)), ...scores.map(valueText)].join(delimiter);
  };
  const headerIn = (delimiter: string): string =>
    [...table.names, ...SCORE_NAMES].map((name) => csvCell(name, delimiter)).join(delimiter);
  async function* pieces(): AsyncGenerator<string[]> {
    yield formats.map((format) => (format === "json" ? "[" : headerIn(delimiterOf(format))));
    let count = 0;
    for await (const rows of table.batches()) {
      const scores = rows.map(scoresOf);
      yield formats.map((format) =>
        rows
          .map(
            (row, at) =>
              (format === "json" && count + at > 0 ? ",\n" : "\n") + lineOf(row, scores[at], format),
          )
          .join(""),
      );
      count += rows.length;
      showProgress(rows[rows.length - 1].line);
    }
    yield formats.map((format) => (format === "json" ? "\n]\n" : "\n"));
  }
  return pieces();
}
