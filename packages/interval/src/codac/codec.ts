import { asOperand, EMPTY, type Interval, numsToInterval } from "../core/interval.ts";
import { describeValue, InvalidArgumentError } from "../errors.ts";
import { CodacFormatError, CodacReader, CodacWriter } from "./stream.ts";

/** The binary layout of one type. The files do not name their types, so whoever reads one must know it. */
export interface CodacCodec<T> {
  read(reader: CodacReader): T;
  write(writer: CodacWriter, value: T): void;
}

/** One double. */
export const codacNumber: CodacCodec<number> = {
  read: (reader: CodacReader): number => reader.number(),
  write: (writer: CodacWriter, value: number): void => writer.number(value),
};

/** Two doubles. The empty set is written as two NaN, and read from those or from [+∞, −∞]. */
export const codacInterval: CodacCodec<Interval> = {
  read(reader: CodacReader): Interval {
    reader.require(16, "an interval");
    const lo = reader.number();
    const hi = reader.number();
    if ((Number.isNaN(lo) && Number.isNaN(hi)) || (lo === Infinity && hi === -Infinity)) return EMPTY;
    const value = numsToInterval(lo, hi);
    if (value === EMPTY)
      throw new CodacFormatError(reader.offset - 16, `expected an interval, got [${lo}, ${hi}]`);
    return value;
  },
  write(writer: CodacWriter, value: Interval): void {
    const { lo, hi } = asOperand(value);
    writer.number(lo <= hi ? lo : NaN);
    writer.number(lo <= hi ? hi : NaN);
  },
};

/** Several values in a row. */
export function codacSequence<T extends unknown[]>(
  ...codecs: { [K in keyof T]: CodacCodec<T[K]> }
): CodacCodec<T> {
  return {
    read: (reader: CodacReader): T => codecs.map((codec) => codec.read(reader)) as T,
    write(writer: CodacWriter, values: T): void {
      if (!Array.isArray(values) || values.length !== codecs.length) {
        const got = Array.isArray(values) ? values.length : describeValue(values);
        throw new InvalidArgumentError(`expected a list of ${codecs.length} values, got ${got}`);
      }
      for (const [k, codec] of codecs.entries()) codec.write(writer, values[k]);
    },
  };
}

/** The bytes of a value. */
export function encodeCodac<T>(codec: CodacCodec<T>, value: NoInfer<T>): Uint8Array {
  const writer = new CodacWriter();
  codec.write(writer, value);
  return writer.bytes();
}

/**
 * The value that the bytes hold.
 *
 * @throws {CodacFormatError} if they end early, hold something else, or go on after it.
 */
export function decodeCodac<T>(codec: CodacCodec<T>, bytes: ArrayBuffer | ArrayBufferView): T {
  const reader = new CodacReader(bytes);
  const value = codec.read(reader);
  if (reader.remaining > 0)
    throw new CodacFormatError(
      reader.offset,
      `expected the end of the data, got ${reader.remaining} more bytes`,
    );
  return value;
}
