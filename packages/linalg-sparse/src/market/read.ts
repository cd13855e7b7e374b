import { type Interval, InvalidArgumentError, type Warning } from "@tightbound/interval";
import type { Complex, ComplexInterval } from "@tightbound/interval/complex";
import {
  describeValue,
  type OptionTable,
  requireChoice,
  unknownOptions,
} from "@tightbound/interval/internal";
import type { Matrix, Scalar } from "@tightbound/linalg-dense";
import type { Warned } from "@tightbound/linalg-dense/internal";
import type { SparseMatrix } from "../arrays/matrix.ts";
import { Body } from "./body.ts";
import { MatrixMarketError } from "./error.ts";
import { type MatrixMarketHeader, parseHeader } from "./header.ts";
import { LineSplitter } from "./lines.ts";
import { Scanner } from "./scanner.ts";

/** Whether a decimal in a file becomes an interval that holds it, or the nearest double. */
export type Decimals = "enclose" | "nearest";
type Chunk = string | Uint8Array;
type ElementFor<D> = D extends "nearest" ? number | Complex : Interval | ComplexInterval;

/** How a Matrix Market file is read. */
export interface ReadMatrixMarketOptions<D = Decimals> {
  /** "enclose": intervals that contain the numbers as written. "nearest": the nearest doubles. Default: "enclose". */
  decimals?: D;
}

const OPTIONS: OptionTable<ReadMatrixMarketOptions> = { decimals: true };

/** A file's matrix with both triangles filled in, its header, and the comments before its size line. */
export type MatrixMarket<T extends Scalar = Scalar> = MatrixMarketHeader & { comments: string[] } & (
    | { format: "coordinate"; matrix: SparseMatrix<T> }
    | { format: "array"; matrix: Matrix<T> }
  );

/** Takes a file chunk by chunk. */
class Reader {
  readonly #lines = new LineSplitter(this.#readLine.bind(this));
  readonly #scanner = new Scanner();
  readonly #comments: string[] = [];
  readonly #encloses: boolean;
  readonly #warnings: readonly Warning[];
  #header: MatrixMarketHeader | undefined;
  #body: Body | undefined;

  constructor(options: ReadMatrixMarketOptions) {
    const { decimals = "enclose" } = options;
    this.#warnings = unknownOptions(options, OPTIONS);
    requireChoice("decimals", decimals, ["enclose", "nearest"]);
    this.#encloses = decimals === "enclose";
  }

  write(chunk: Chunk): void {
    this.#lines.write(chunk);
  }

  end<T extends Scalar>(): MatrixMarket<T> & Warned {
    const lastLine = Math.max(1, this.#lines.end());
    if (this.#header === undefined) throw new MatrixMarketError(lastLine, "the file is empty");
    if (this.#body === undefined) throw new MatrixMarketError(lastLine, "the file ends before its size line");
    return {
      ...this.#header,
      comments: this.#comments,
      matrix: this.#body.finish(lastLine),
      warnings: this.#warnings,
    } as MatrixMarket<T> & Warned;
  }

  #readLine(text: string, start: number, end: number, line: number): void {
    const scanner = this.#scanner;
    scanner.begin(text, start, end, line);
    if (scanner.isAtEnd) return;
    if (this.#body !== undefined) {
      if (!scanner.isAtComment) this.#body.readEntry(scanner);
    } else if (this.#header === undefined) {
      this.#header = parseHeader(scanner.rest, line);
    } else if (scanner.isAtComment) {
      this.#comments.push(scanner.rest.replace(/^% ?/, ""));
    } else {
      this.#body = new Body(this.#header, this.#encloses, scanner);
    }
  }
}

/**
 * Reads the text or bytes of a Matrix Market file. Entries at one place are summed, outward if they are enclosed.
 *
 * @throws {MatrixMarketError} with the line at fault.
 */
export function parseMatrixMarket<D extends Decimals = "enclose">(
  file: Chunk,
  options: ReadMatrixMarketOptions<D> = {},
): MatrixMarket<ElementFor<NoInfer<D>>> & Warned {
  const reader = new Reader(options);
  reader.write(file);
  return reader.end();
}

/** Not every browser can iterate over a stream. */
async function* chunksOf(stream: ReadableStream<Chunk>): AsyncIterable<Chunk> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
    reader.releaseLock();
  }
}

/** `parseMatrixMarket` for a Node stream, a web stream or any other series of chunks. It stops at the first fault. */
export async function readMatrixMarket<D extends Decimals = "enclose">(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk> | ReadableStream<Chunk>,
  options: ReadMatrixMarketOptions<D> = {},
): Promise<MatrixMarket<ElementFor<NoInfer<D>>> & Warned> {
  if (typeof chunks === "string" || ArrayBuffer.isView(chunks))
    return parseMatrixMarket(chunks as Chunk, options);
  const source = Object(chunks);
  if (!("getReader" in source || Symbol.asyncIterator in source || Symbol.iterator in source)) {
    throw new InvalidArgumentError(
      `readMatrixMarket: expected a stream or chunks, got ${describeValue(chunks)}`,
    );
  }
  const reader = new Reader(options);
  for await (const chunk of "getReader" in source ? chunksOf(source) : source) reader.write(chunk);
  return reader.end();
}
