import { InvalidArgumentError } from "@tightbound/interval";
import type { Complex } from "@tightbound/interval/complex";
import { atPlace, describeValue, requireChoice } from "@tightbound/interval/internal";
import { asMatrix, type Dense, type Form, type Planes } from "@tightbound/linalg-dense";
import { type Item, isIntervalKind } from "@tightbound/linalg-dense/internal";
import { SparseMatrix } from "../arrays/matrix.ts";
import type { AnyMatrix } from "../arrays/results.ts";
import { type AnyArray, type AnyArrayLike, entriesOf, Sparse, toAnyArray } from "../arrays/sparse.ts";
import { equal, isHermitian, isSymmetric } from "../operations/predicates.ts";
import { neg } from "../operations/unary.ts";
import { type Compressed, isZeroAt } from "../storage/compressed.ts";
import {
  conflictIn,
  FIELDS,
  FORMATS,
  firstListedRow,
  type MatrixMarketHeader,
  SYMMETRIES,
} from "./header.ts";

/** How a file is written. By default a sparse array is "coordinate", a dense one "array", and both "general". */
export interface WriteMatrixMarketOptions extends Partial<MatrixMarketHeader> {
  /** Put after the header, with `%` before each line. */
  comments?: readonly string[];
}

const LINES_IN_A_CHUNK = 4096;

/** The format allows lines of 1024 characters; two go to the "% ". */
const COMMENT_PIECES = /[^\r\n]{1,1022}/gu;

function commentLines(comments: readonly string[]): string[] {
  if (!Array.isArray(comments) || comments.some((comment: unknown): boolean => typeof comment !== "string")) {
    throw new InvalidArgumentError(
      `the comments must be an array of strings, got ${describeValue(comments)}`,
    );
  }
  return comments
    .flatMap((comment: string): string[] => comment.match(COMMENT_PIECES) ?? [""])
    .map((piece: string): string => (piece === "" ? "%" : `% ${piece}`));
}

function hasSymmetry(a: AnyMatrix, symmetry: MatrixMarketHeader["symmetry"]): boolean {
  if (symmetry === "skew-symmetric") return equal(neg(a), a.transpose());
  return symmetry === "general" || (symmetry === "symmetric" ? isSymmetric(a) : isHermitian(a));
}

function requireIntegers(entries: Compressed): void {
  entries.forEach((column: number, row: number, k: number): void => {
    const value = entries.planes[0][k];
    if (!Number.isInteger(value))
      throw new InvalidArgumentError(`the field is "integer", but entry (${row}, ${column}) is ${value}`);
  });
}

/** The header, once it is seen to describe the matrix without loss. */
function headerFor(a: AnyArray, options: WriteMatrixMarketOptions): MatrixMarketHeader {
  if (isIntervalKind(a.kind))
    throw new InvalidArgumentError(
      "the format has no intervals; write inf and sup, or mid and rad, as two files",
    );
  const isComplex = a.kind === "complex";
  const {
    format = a instanceof Sparse ? "coordinate" : "array",
    field = isComplex ? "complex" : "real",
    symmetry = "general",
  } = options;
  requireChoice("the format", format, FORMATS);
  requireChoice("the field", field, isComplex ? ["complex", "pattern"] : FIELDS);
  requireChoice("the symmetry", symmetry, SYMMETRIES);
  const conflict = conflictIn({ format, field, symmetry });
  if (conflict !== undefined) throw new InvalidArgumentError(conflict);
  if (symmetry === "hermitian" && field !== "complex")
    throw new InvalidArgumentError('only the field "complex" can be hermitian');
  if (field === "integer") requireIntegers(entriesOf(a, false));
  if (symmetry === "general") return { format, field, symmetry };
  const matrix = a instanceof Sparse ? SparseMatrix.from(a) : asMatrix(a);
  if (!hasSymmetry(matrix, symmetry)) throw new InvalidArgumentError(`the matrix is not ${symmetry}`);
  return { format, field, symmetry };
}

/** The shortest decimal that reads back as this double. */
function realText(x: number): string {
  if (Number.isFinite(x)) return Object.is(x, -0) ? "-0" : String(x);
  if (Number.isNaN(x)) return "nan";
  return x > 0 ? "inf" : "-inf";
}

function valueText(field: MatrixMarketHeader["field"], planes: Planes, k: number): string {
  const x = planes[0][k];
  if (field === "complex") return `${realText(x)} ${realText(planes[1]?.[k] ?? 0)}`;
  return field === "integer" && x !== 0 ? String(BigInt(x)) : realText(x);
}

function* arrayLines(a: Dense, { field, symmetry }: MatrixMarketHeader): Iterable<string> {
  yield `${a.rows} ${a.columns}`;
  for (let column = 0; column < a.columns; column++) {
    for (let row = firstListedRow(symmetry, column); row < a.rows; row++) {
      yield valueText(field, a.planes, a.offset + row * a.rowStride + column * a.columnStride);
    }
  }
}

/** A copy, by columns, of the entries that a coordinate file lists. */
function listedEntries(a: AnyArray, { field, symmetry }: MatrixMarketHeader): Compressed {
  const all = entriesOf(a, false);
  // A pattern is read back as ones, so it lists no stored zeros.
  return all.filter(
    (column: number, row: number, k: number): boolean =>
      row >= firstListedRow(symmetry, column) && !(field === "pattern" && isZeroAt(all.planes, k)),
  );
}

function* coordinateLines(entries: Compressed, { field }: MatrixMarketHeader): Iterable<string> {
  const { lineCount, lineLength, slots, lines, starts, indices, planes, count } = entries;
  yield `${lineLength} ${lineCount} ${count}`;
  for (let slot = 0; slot < slots; slot++) {
    for (let k = starts[slot]; k < starts[slot + 1]; k++) {
      const place = `${indices[k] + 1} ${lines[slot] + 1}`;
      yield field === "pattern" ? place : `${place} ${valueText(field, planes, k)}`;
    }
  }
}

function* inChunks(head: string[], body: Iterable<string>): IterableIterator<string> {
  let lines = head;
  for (const line of body) {
    if (lines.length >= LINES_IN_A_CHUNK) {
      yield `${lines.join("\n")}\n`;
      lines = [];
    }
    lines.push(line);
  }
  yield `${lines.join("\n")}\n`;
}

/** `formatMatrixMarket` in chunks, for files too large for one string. The matrix is checked and copied at once. */
export function matrixMarketChunks(
  a: AnyArrayLike<number | Complex, Form, Item<number | Complex>>,
  options: WriteMatrixMarketOptions = {},
): IterableIterator<string> {
  const array = toAnyArray("Matrix Market", a);
  return atPlace("Matrix Market", (): IterableIterator<string> => {
    const header = headerFor(array, options);
    const { format, field, symmetry } = header;
    const head = [
      `%%MatrixMarket matrix ${format} ${field} ${symmetry}`,
      ...commentLines(options.comments ?? []),
    ];
    // The chunks are made later, from a copy, so that edits in between cannot tear the file or belie its header.
    if (format === "coordinate") return inChunks(head, coordinateLines(listedEntries(array, header), header));
    return inChunks(head, arrayLines(array instanceof Sparse ? array.toDense() : array.clone(), header));
  });
}

/** A matrix or vector as a Matrix Market file. Read with `decimals: "nearest"`, it gives back the same doubles. */
export function formatMatrixMarket(
  a: AnyArrayLike<number | Complex, Form, Item<number | Complex>>,
  options: WriteMatrixMarketOptions = {},
): string {
  return [...matrixMarketChunks(a, options)].join("");
}
