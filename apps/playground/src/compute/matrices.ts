// The two fields of a linear system, read as `linsolve` reads its files.

import {
  columnOfTexts,
  decodeText,
  inOrderOf,
  type MatrixTable,
  openTable,
  type Role,
  readLiteral,
  readMatrixTable,
  sliceColumns,
  type TableOptions,
  transposedRow,
  typedFormat,
  withoutNumbering,
} from "@tightbound/table";
import type { Job } from "./answer.ts";
import { blame, FieldError, inField } from "./inputs.ts";
import { readMarket } from "./matrix-market.ts";
import { counted } from "./numbers.ts";
import { bytesOf } from "./table-bytes.ts";
import { readingOptions } from "./table-options.ts";
import { type Note, withWarnings } from "./table-warnings.ts";

const MAX_ORDER = 500;

export interface Cell {
  readonly text: string;
  readonly nearest: number;
}

type Side = "a" | "b";

export interface System {
  readonly a: Cell[][];
  readonly b: Cell[];
  readonly unknowns: readonly string[];
}

export function isBlank({ fields, files }: Job, field: Side): boolean {
  return !files?.[field] && fields[field].trim() === "";
}

/** The text of a field or of its file, or the bytes of a workbook or a typed file. */
async function contentOf(
  { fields, files }: Job,
  field: Side,
  options: TableOptions,
): Promise<string | Uint8Array> {
  const file = files?.[field];
  if (!file) return fields[field].replace(/\r\n?/g, "\n");
  const pieces: BlobPart[] = [];
  for await (const piece of bytesOf(file)) pieces.push(piece.slice());
  const bytes = new Uint8Array(await new Blob(pieces).arrayBuffer());
  const isWorkbook = String.fromCharCode(...bytes.subarray(0, 4)) === "PK\x03\x04";
  return isWorkbook || typedFormat(bytes, true) ? bytes : decodeText(bytes, options);
}

/** `hasDecimalCommas` is what A shows of B, in which a column like "1,5" would otherwise be two of integers. */
async function readMatrix(
  job: Job,
  field: Side,
  role: Role & { isBesideLabels?: boolean },
  note: Note,
): Promise<MatrixTable & Role> {
  if (isBlank(job, field)) throw new FieldError(field, "expected rows of numbers, such as 1, 2/3, 4 ± 0.1");
  const given = readingOptions(job.fields);
  const reading: TableOptions = {
    ...given,
    decimal: given.decimal ?? (role.hasDecimalCommas ? "," : undefined),
    isMatrix: true,
    onWarning: ({ message, kind }) => note(field, message, kind),
  };
  const options = { ...role, hasDecimalCommas: reading.decimal === ",", limit: MAX_ORDER, keepText: true };
  try {
    const content = await contentOf(job, field, reading);
    if (typeof content === "string" && !typedFormat(new TextEncoder().encode(content.slice(0, 4096)), true)) {
      const whole =
        readMarket(content, MAX_ORDER) ??
        (reading.delimiter === undefined && (await readLiteral(content, options)));
      if (whole) return whole;
    }
    const table = await openTable(content, reading);
    const hasDecimalCommas = table.delimiter !== "," && table.decimalMark(0) === ",";
    return {
      ...(await readMatrixTable(table, { ...options, onWarning: (message) => note(field, message) })),
      hasDecimalCommas,
    };
  } catch (error) {
    throw blame(field, error);
  }
}

function cellsOf({ rows }: MatrixTable, field: Side): Cell[][] {
  return rows.map(({ texts = [] }, row) => {
    const { text, value } = columnOfTexts(texts);
    if (text.includes(undefined))
      throw new FieldError(field, `row ${row + 1} has a complex number, which only the command line takes`);
    return text.map((exact, at) => ({ text: exact as string, nearest: value[at] }));
  });
}

async function read(job: Job, note: Note): Promise<System> {
  const warn = (side: number, message: string): void => note(side === 0 ? "a" : "b", message);
  const isAugmented = isBlank(job, "b");
  const first = await readMatrix(job, "a", { isAugmented }, note);
  const order = Math.min(first.rows.length, first.width);
  const { hasDecimalCommas } = first;
  const [a, right] =
    isAugmented && first.width === first.rows.length + 1
      ? [sliceColumns(first, 0, order), sliceColumns(first, order)]
      : (withoutNumbering(
          first,
          await readMatrix(
            job,
            "b",
            { order, hasDecimalCommas, isBesideLabels: first.labels !== undefined },
            note,
          ),
          warn,
        ) as MatrixTable[]);
  if (a.rows.length !== a.width)
    throw new FieldError("a", `expected a square matrix, got ${counted(a.rows.length, "row")} of ${a.width}`);
  const b = order > 1 && right.rows.length === 1 ? transposedRow(right) : right;
  const remedy =
    b.rows.length === order && b.width === 2 ? "; if it has decimal commas, give --decimal comma" : "";
  if (b.rows.length !== order || b.width !== 1)
    throw new FieldError(
      "b",
      `expected one row or column of ${counted(order, "number")}, got ${right.rows.length} × ${right.width}${remedy}`,
    );
  const paired = inField("b", () => inOrderOf(a, b, "A", warn));
  const unknowns = a.names ?? a.rows.map((_, at) => `x${at + 1}`);
  return { a: cellsOf(a, "a"), b: cellsOf(paired, isAugmented ? "a" : "b").flat(), unknowns };
}

/** With the field b blank, A is an augmented matrix. */
export function readSystem(job: Job): Promise<System> {
  return withWarnings(job, (note) => read(job, note));
}
