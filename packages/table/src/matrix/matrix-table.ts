// A table as the rows of a matrix.

import { LimitError } from "@tightbound/interval";
import { decimalPlaces } from "@tightbound/interval/internal";
import { blockSize, type OrdinaryRows, type RowBlock, rowFinder } from "../blocks/block.ts";
import { cellIndex } from "../blocks/cell-index.ts";
import { looksMissing, looksNumeric } from "../cells/kinds.ts";
import { blockColumn, blockTexts } from "../columns.ts";
import { quoted, TableError } from "../errors.ts";
import { openTable, type Table } from "../table.ts";
import { CellKind, type Row } from "../types.ts";
import { literalCells, type Role } from "./literal.ts";

/** Rows, and columns. A dense solve of this size already takes a gigabyte. */
export const MAX_ORDER = 4000;

export interface MatrixRow {
  /** The lower and upper bounds of the real parts and, if a cell is complex, of the imaginary parts. */
  readonly planes: Float64Array[];
  /** Every cell times 10^decimals is an integer. Infinite unless all cells are plain decimals. */
  readonly decimals: number;
  /** With `keepText`: the exact numbers, as `Table.numberText` gives them. */
  readonly texts?: readonly (string | undefined)[];
}

export interface MatrixTable {
  readonly rows: readonly MatrixRow[];
  readonly width: number;
  /** The header's names, if there is one. */
  readonly names?: readonly string[];
  /** The first column, if it only names the rows. */
  readonly labels?: readonly string[];
}

export interface MatrixOptions extends Role {
  /** Of rows and of columns, unless `order` is more. */
  readonly limit?: number;
  readonly keepText?: boolean;
  /** For B: whether the rows of A have labels. */
  readonly isBesideLabels?: boolean;
  readonly onWarning?: (message: string) => void;
  readonly onProgress?: (rows: number) => void;
}

function readRow(table: Table, row: Row, columns: readonly number[]): MatrixRow {
  const newPlane = (): Float64Array => new Float64Array(columns.length);
  const planes = [newPlane(), newPlane()];
  let decimals = 0;
  for (const [at, column] of columns.entries()) {
    const entry = table.complexValue(row, column);
    if (!entry) throw new TableError("INVALID_TABLE", table.describeBadCell(row, column));
    planes[0][at] = entry.re.lo;
    planes[1][at] = entry.re.hi;
    // A double is exact as it is, and scaling would only spoil it.
    if (row.kinds?.[column] === CellKind.double)
      decimals = Number.isInteger(entry.re.lo) ? decimals : Infinity;
    else if (decimals < Infinity)
      decimals = Math.max(decimals, decimalPlaces(table.numberText(row, column) ?? ""));
    if (!entry.im) continue;
    if (planes.length === 2) planes.push(newPlane(), newPlane());
    planes[2][at] = entry.im.lo;
    planes[3][at] = entry.im.hi;
  }
  return { planes, decimals };
}

/** As `readRow`, for each row of a block that is ordinary and has all its numbers. */
function ordinaryRows(
  block: RowBlock,
  columns: readonly number[],
  keepText = false,
): (MatrixRow | undefined)[] {
  if (!block.ordinary) return [];
  const places = new Int32Array(blockSize(block));
  const unread = block.rows.map(() => undefined);
  const rows = Array.from(places, () => ({
    planes: [new Float64Array(columns.length), new Float64Array(columns.length)],
    texts: keepText ? new Array<string | undefined>(columns.length) : undefined,
  }));
  for (const [k, column] of columns.entries()) {
    const read = blockColumn(block, column, unread, { places });
    const exact = keepText ? blockTexts(block, column, unread, read) : [];
    for (let at = 0; at < rows.length; at++) {
      const { planes, texts } = rows[at];
      planes[0][k] = read.lo[at];
      planes[1][k] = read.hi[at];
      if (texts) texts[k] = exact[at];
    }
  }
  return rows.map((row, at) => (row.planes[0].includes(NaN) ? undefined : { ...row, decimals: places[at] }));
}

/** Whether these are 0, 1, 2, … or 1, 2, 3, … */
export function isCount(cells: readonly (string | number)[], starts = [0, 1]): boolean {
  return starts.some((start) => cells.every((cell, at) => String(cell) === String(start + at)));
}

/** What the table reader calls a column that the header does not name. */
const UNNAMED = /^column \d+$/;
/** What pandas, R and people call a column of row numbers. */
const INDEX_NAME = /^(unnamed: 0|\.\.\.1|index|id|row|#)$/i;
/** Those of them that may also name a quantity, such as the current id of a motor. */
const QUANTITY_NAME = /^(id|row)$/i;

/** pandas writes ",0,1" above columns that have no names, and that passes for a row of data. */
function hasNumbersForNames({ hasHeader, sample }: Table): boolean {
  if (hasHeader || sample.length < 2) return false;
  const [corner, ...numbers] = sample[0].cells;
  return corner === "" && numbers.length > 0 && isCount(numbers, numbers.length > 1 ? [0, 1] : [0]);
}

/** Whether the first column only names the rows: it holds text, or the header marks it as an index. */
function hasRowLabels(table: Table, { order, isBesideLabels, onWarning }: MatrixOptions): boolean {
  const isSquare = order === undefined;
  const { names, sample, hasHeader } = table;
  if (names.length < 2 || sample.length === 0) return false;
  const isLabel = (row: Row): boolean =>
    /^\p{L}+\d+$/u.test(row.cells[0]) || (/\p{L}/u.test(row.cells[0]) && !table.complexValue(row, 0));
  // "1a" and "1b" are no amounts in two units.
  if (sample.every(({ cells }) => /^\d+\p{L}$/u.test(cells[0])) && table.refusal(0)) return true;
  if (sample.every(isLabel)) return true;
  if (isSquare && names.length === sample.length) return false;
  if (table.timeKind(0) && sample.every(({ cells }) => cells[0] !== "")) return table.dateUnit === undefined;
  const isMarked = INDEX_NAME.test(names[0]) || (UNNAMED.test(names[0]) && !UNNAMED.test(names[1]));
  const firstCells = sample.map(({ cells }) => cells[0]);
  if (!(hasHeader && isMarked && firstCells.every((cell) => /^\d+$/.test(cell)))) return false;
  if (isSquare || isBesideLabels || !QUANTITY_NAME.test(names[0])) return true;
  // B may have any width, so with no labels in A only its counting tells this column from a right-hand side.
  if (!isCount(firstCells)) return false;
  onWarning?.(
    `the column ${quoted(names[0])} is taken for row numbers; rename it if it is a right-hand side`,
  );
  return true;
}

/** The named columns that hold words and no number, such as remarks, and the index that pandas has stored. */
function textColumns({ hasHeader, names, sample, stored }: Table): number[] {
  const isText = (column: number): boolean =>
    stored?.fields[column].isIndex ||
    (!sample.some(({ cells }) => looksNumeric(cells[column]) || /^[+-]?[ij]$/i.test(cells[column])) &&
      sample.some(({ cells }) => /^\p{L}/u.test(cells[column]) && !looksMissing(cells[column])));
  const columns = hasHeader ? [...names.keys()].filter(isText) : [];
  return columns.length < names.length ? columns : [];
}

/** The column that labels the rows, if there is one, and the columns of the matrix. */
function chooseColumns(table: Table, isFirstLabels: boolean): { label?: number; columns: number[] } {
  const text = textColumns(table);
  const namesEachRow = (column: number): boolean =>
    new Set(["", ...table.sample.map(({ cells }) => cells[column])]).size > table.sample.length;
  const label = isFirstLabels ? 0 : text.find(namesEachRow);
  const others = [...table.names.keys()].filter((column) => column !== label);
  const columns = others.filter((column) => !text.includes(column));
  return { label, columns: columns.length > 0 ? columns : others };
}

function columnNames(
  { hasHeader, names }: Table,
  columns: readonly number[],
  isLabelled: boolean,
): readonly string[] | undefined {
  if (!hasHeader) return undefined;
  // R writes no cell at all above the labels, so its names stand one column too far left.
  const isShifted = isLabelled && !UNNAMED.test(names[0]) && UNNAMED.test(names[names.length - 1]);
  const own = columns.map((column) => names[isShifted ? column - 1 : column]);
  return isLabelled && isCount(own, [0]) ? undefined : own;
}

/** Every cell must hold a number: an equation cannot be skipped, nor an empty cell be taken for zero. */
export async function readMatrixTable(
  table: Table,
  options: MatrixOptions,
  mayHaveLabels = true,
): Promise<MatrixTable> {
  const { order, keepText, onProgress } = options;
  const limit = Math.max(options.limit ?? MAX_ORDER, order ?? 0);
  const heading = hasNumbersForNames(table) ? table.sample[0] : undefined;
  const isLabelled = heading !== undefined || (mayHaveLabels && hasRowLabels(table, options));
  const { label, columns } = chooseColumns(table, isLabelled);
  const rows: MatrixRow[] = [];
  const labels: string[] = [];
  for await (const block of table.blocks(columns, { keepsBytes: !table.dateUnit })) {
    const count = blockSize(block) - Number(heading !== undefined && block.rows[0] === heading);
    if (Math.max(columns.length, rows.length + count) > limit) {
      throw new LimitError(`a matrix may have at most ${limit} rows and as many columns`);
    }
    const ready = ordinaryRows(block, columns, keepText);
    const rowAt = rowFinder(block);
    for (let at = 0; at < blockSize(block); at++) {
      const ordinary = ready[at];
      if (ordinary) {
        rows.push(ordinary);
        if (label !== undefined) labels.push(cellIndex(block.ordinary as OrdinaryRows).cell(at, label));
        continue;
      }
      const row = rowAt(at);
      if (row === heading) continue;
      const texts = keepText ? columns.map((column) => table.numberText(row, column)) : undefined;
      rows.push({ ...readRow(table, row, columns), texts });
      if (label !== undefined) labels.push(row.cells[label]);
    }
    onProgress?.(rows.length);
  }
  if (rows.length === 0) {
    throw new TableError(
      "INVALID_TABLE",
      `expected rows of numbers, got only ${quoted(table.names.join(" "))}`,
    );
  }
  const names = columnNames(table, columns, isLabelled);
  return { rows, width: columns.length, names, labels: label === undefined ? undefined : labels };
}

/** A matrix such as [[4,1],[1,3]], or undefined if the text is a table. Its cells are read as a table's are. */
export async function readLiteral(text: string, options: MatrixOptions): Promise<MatrixTable | undefined> {
  const cells = literalCells(text, options);
  if (!cells) return undefined;
  const decimal = options.hasDecimalCommas ? "," : ".";
  const rows = cells.map((row) => row.join("\t")).join("\n");
  try {
    const table = await openTable(rows, {
      delimiter: "\t",
      header: false,
      decimal,
      isMatrix: true,
      keepRows: true,
    });
    return await readMatrixTable(table, options, false);
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    throw new TableError("INVALID_TABLE", error.message.replace(/^line/, "row"));
  }
}
