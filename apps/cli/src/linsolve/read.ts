// The two files of a system. Each is a table, a literal or a Matrix Market file, whatever its name.

import { existsSync } from "node:fs";
import { Readable } from "node:stream";
import { readMatrixMarket } from "@tightbound/linalg-sparse";
import {
  decodeText,
  mayBeLiteral,
  peekBytes,
  type Role,
  type Row,
  readLiteral,
  readMatrixTable,
  type Table,
  type TableOptions,
  typedFormat,
} from "@tightbound/table";
import type { TableFlags } from "../arguments/table-options.ts";
import { InputError, located, quoted } from "../errors.ts";
import { type Input, inputName, openInput } from "../io/input.ts";
import type { Session } from "../io/session.ts";
import { type TableInput, withTable } from "../io/table-input.ts";
import { type LinearSystem, linearSystem, type Operand, sizeOf } from "./system.ts";

const BANNER_BYTES = 4096;
/** A longer file is read as a table, which needs no copy of its text. */
const MAX_LITERAL_BYTES = 64_000_000;

/** Dropping all but ASCII drops byte-order marks and the zeros of UTF-16. */
function asciiStart(head: Uint8Array): string {
  const ascii = head.subarray(0, BANNER_BYTES).filter((byte) => byte > 0 && byte < 128);
  return Buffer.from(ascii).toString().replace(/\r\n?/g, "\n");
}

/** Whether some line near the top is the banner. If it is not the first, the reader says so. */
function isMatrixMarket(start: string): boolean {
  return /^[ \t]*%%? ?matrixmarket/im.test(start);
}

function textInput(text: string): Input {
  return { chunks: Readable.from([Buffer.from(text)]), fractionRead: () => undefined };
}

/** An operand that names no file may be the matrix itself, as in "4 1; 1 3". */
function isTypedMatrix(operand: string, session: Session): boolean {
  const isLikeMatrix = /^\s*[[{].*[\]}]\.?'?\s*$/s.test(operand) || /^[-+\d.\s,;|/±eij]+$/.test(operand);
  return (
    isLikeMatrix && /\d/.test(operand) && /[\s,;[{]/.test(operand) && !existsSync(session.resolve(operand))
  );
}

async function readOperand(
  path: string,
  options: TableOptions,
  place: Role,
  session: Session,
  readTable: (input: TableInput) => Promise<Operand>,
): Promise<Operand> {
  const name = inputName(path);
  const role = { ...place, hasDecimalCommas: options.decimal === "," };
  try {
    const { chunks: whole, ...rest } = isTypedMatrix(path, session)
      ? textInput(path)
      : await openInput(path, session);
    let { head, chunks } = await peekBytes(whole, BANNER_BYTES);
    const start = asciiStart(head);
    const isTyped = typedFormat(head, true) !== undefined;
    if (isTyped || !isMatrixMarket(start)) {
      if (options.delimiter === undefined && !isTyped && mayBeLiteral(start, role)) {
        ({ head, chunks } = await peekBytes(chunks, MAX_LITERAL_BYTES));
        const text = head.length < MAX_LITERAL_BYTES ? decodeText(head, { encoding: options.encoding }) : "";
        const literal = await readLiteral(text, role);
        if (literal) return literal;
      }
      return await withTable(path, { ...options, isMatrix: true }, session, readTable, {
        ...rest,
        chunks,
      });
    }
    async function* shown(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunks) {
        session.messages.progress(`reading ${name}`, rest.fractionRead());
        yield chunk;
      }
    }
    return (await readMatrixMarket(shown())).matrix;
  } catch (error) {
    throw located(name, error);
  }
}

/** Whether every row is like "1,5" or "2": two integers, or one number with a decimal comma. */
function mayBeOneColumn({ delimiter, hasHeader, names, sample }: Table): boolean {
  const isLikeOneNumber = ({ cells }: Row): boolean =>
    /^[-+−]?\d+,(\d+(e[+-]?\d+)?)?$/i.test(cells.join(","));
  return delimiter === "," && !hasHeader && names.length === 2 && sample.every(isLikeOneNumber);
}

/** By itself, a column of decimal commas looks like two of integers, so B is read in the light of A. */
export async function readSystem(
  paths: readonly string[],
  flags: TableFlags,
  session: Session,
): Promise<LinearSystem> {
  let tableA: Table | undefined;
  const a = await readOperand(paths[0], flags, { isAugmented: paths.length === 1 }, session, (input) => {
    tableA = input.table;
    return readMatrixTable(input.table, { onProgress: input.showProgress });
  });
  const names = paths.map(inputName);
  const warn = (side: number, message: string): void =>
    session.messages.warn("layout", `${names[side]}: ${message}`);
  if (paths.length === 1) return linearSystem(a, undefined, names, warn);
  const order = Math.min(...sizeOf(a));
  const hasOtherDelimiter = !tableA || (tableA.delimiter !== "," && tableA.delimiter !== undefined);
  const decimal = flags.decimal ?? (hasOtherDelimiter ? tableA?.decimalMark(0) : undefined);
  const options = decimal === "," ? { decimal, ...flags } : flags;
  const b = await readOperand(paths[1], options, { order }, session, (input) => {
    if (!hasOtherDelimiter || decimal || !mayBeOneColumn(input.table)) {
      return readMatrixTable(input.table, {
        order,
        isBesideLabels: "labels" in a && a.labels !== undefined,
        onWarning: (message) => warn(1, message),
        onProgress: input.showProgress,
      });
    }
    const [{ line, cells }] = input.table.sample;
    throw new InputError(
      `${input.name}: line ${line}: ${quoted(cells.join(","))} is two numbers with --decimal point ` +
        "and one with --decimal comma; give one of them",
    );
  });
  return linearSystem(a, b, names, warn);
}
