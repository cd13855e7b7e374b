// The two fields of a linear system, read as `linsolve` reads its files.

import {
  columnOfTexts,
  inOrderOf,
  type MatrixTable,
  openTable,
  type Role,
  readLiteral,
  readMatrixTable,
  sliceColumns,
  transposedRow,
  withoutNumbering,
} from "@tightbound/table";
import type { Job } from "./answer.ts";
import { blame, FieldError, inField } from "./inputs.ts";
import { counted } from "./numbers.ts";
import { readingOptions } from "./table-options.ts";

const MAX_ORDER = 500;
const MAX_NOTES = 25;

export interface Cell {
  readonly text: string;
  readonly nearest: number;
}

type Side = "a" | "b";
type Note = (field: Side, message: string) => void;

/** `hasDecimalCommas` is what A shows of B, in which a column like "1,5" would otherwise be two of integers. */
async function readMatrix(
  { fields }: Job,
  field: Side,
  role: Role & { isBesideLabels?: boolean },
  note: Note,
): Promise<MatrixTable & Role> {
  const text = fields[field].replace(/\r\n?/g, "\n");
  if (text.trim() === "") throw new FieldError(field, "expected rows of numbers, such as 1, 2/3, 4 ± 0.1");
  const given = readingOptions(fields);
  const reading = { ...given, decimal: given.decimal ?? (role.hasDecimalCommas ? "," : undefined) };
  const options = { ...role, hasDecimalCommas: reading.decimal === ",", limit: MAX_ORDER, keepText: true };
  try {
    const literal = reading.delimiter === undefined ? await readLiteral(text, options) : undefined;
    if (literal) return literal;
    const table = await openTable(text, {
      ...reading,
      isMatrix: true,
      onWarning: ({ message }) => note(field, message),
    });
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

/** With the field b blank, A is an augmented matrix. */
export async function readSystem(job: Job): Promise<{ a: Cell[][]; b: Cell[]; notes: string[] }> {
  const notes: string[] = [];
  const note: Note = (field, message) => {
    if (notes.length < MAX_NOTES) notes.push(`${field === "a" ? "A" : "b"}: ${message}`);
  };
  const warn = (side: number, message: string): void => note(side === 0 ? "a" : "b", message);
  const isAugmented = job.fields.b.trim() === "";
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
  if (b.rows.length !== order || b.width !== 1)
    throw new FieldError(
      "b",
      `expected one row or column of ${counted(order, "number")}, got ${right.rows.length} × ${right.width}`,
    );
  const paired = inField("b", () => inOrderOf(a, b, "A", warn));
  return { a: cellsOf(a, "a"), b: cellsOf(paired, isAugmented ? "a" : "b").flat(), notes };
}
