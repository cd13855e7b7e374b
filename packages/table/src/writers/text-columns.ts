// Cells of text as stored values, in a type that loses nothing.

import { DAY, wordsOf } from "@tightbound/interval/internal";
import { parseTime } from "../cells/time-forms.ts";
import {
  BOOLEAN,
  bytesOf,
  type ColumnType,
  integerVector,
  TEXT,
  textVector,
  type Vector,
} from "../stored/vector.ts";

/** What DuckDB, Spark and Polars hold in a decimal, and what fits in 64 bits. */
const MOST_DIGITS = 38;
const MOST_SHORT_DIGITS = 18;

/** With a leading zero or a plus sign, digits are more likely a code or a telephone number. */
const NUMBER = /^-?(?=\.?\d)(?!0\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const ISO_INSTANT = /^\d{4}-\d\d-\d\d(?:([T ])\d\d:\d\d(?::\d\d(?:\.(\d{1,9}))?)?(Z)?)?$/;

function nanosecondsOf(cell: string): bigint | undefined {
  return parseTime(cell)?.readings.any?.nanoseconds;
}

/** Learns the narrowest type that holds every cell of a column. */
export class TypeSurvey {
  private kind: "number" | "date" | "local" | "zoned" | "boolean" | "text" | undefined;
  private wholeDigits = 0;
  private places = 0;
  private hasPoint = false;
  private fitsInLong = true;

  /** A cell that is text by its own kind, as a JSON string is, makes the column text. */
  add(cell: string, isText = false): void {
    if (this.kind === "text") return;
    const kind = isText ? "text" : this.measure(cell);
    this.kind = (this.kind ?? kind) === kind ? kind : "text";
  }

  private measure(cell: string): TypeSurvey["kind"] {
    const number = NUMBER.exec(cell);
    if (number) {
      const [, whole, fraction, exponent] = number;
      const shift = Number(exponent ?? 0);
      this.wholeDigits = Math.max(this.wholeDigits, (whole === "0" ? 0 : whole.length) + shift);
      this.places = Math.max(this.places, (fraction?.length ?? 0) - shift);
      this.hasPoint ||= fraction !== undefined || exponent !== undefined;
      if (!this.hasPoint && whole.length > MOST_SHORT_DIGITS)
        this.fitsInLong &&= whole.length < 20 && BigInt.asIntN(64, BigInt(cell)) === BigInt(cell);
      return "number";
    }
    if (/^(?:true|false|True|False|TRUE|FALSE)$/.test(cell)) return "boolean";
    const instant = ISO_INSTANT.exec(cell);
    const nanoseconds = instant ? nanosecondsOf(cell) : undefined;
    if (!instant || nanoseconds === undefined) return "text";
    this.places = Math.max(this.places, instant[2]?.length ?? 0);
    this.fitsInLong &&= BigInt.asIntN(64, nanoseconds) === nanoseconds;
    return instant[3] ? "zoned" : instant[1] ? "local" : "date";
  }

  /** Whether the cells are numbers, but too many digits apart for any type of numbers. */
  get isTooWide(): boolean {
    return this.kind === "number" && this.wholeDigits + this.places > MOST_DIGITS;
  }

  get type(): ColumnType {
    const { kind, places: scale } = this;
    if (kind === "number" && !this.isTooWide) {
      if (!this.hasPoint && this.fitsInLong) return { kind: "integer", width: 8 };
      const isShort = this.wholeDigits + scale <= MOST_SHORT_DIGITS;
      return {
        kind: "decimal",
        scale,
        precision: isShort ? MOST_SHORT_DIGITS : MOST_DIGITS,
        width: isShort ? 8 : 16,
      };
    }
    if ((kind === "local" || kind === "zoned") && (scale <= 6 || this.fitsInLong))
      return {
        kind: "timestamp",
        width: 8,
        scale: scale <= 6 ? 6 : 9,
        zone: kind === "zoned" ? "UTC" : undefined,
      };
    return kind === "date" ? { kind, width: 4 } : kind === "boolean" ? BOOLEAN : TEXT;
  }
}

function scaledInteger(cell: string, scale: number): bigint {
  const [, whole, fraction = "", exponent = 0] = NUMBER.exec(cell) as string[];
  const digits = BigInt(whole + fraction + "0".repeat(scale - fraction.length + Number(exponent)));
  return cell[0] === "-" ? -digits : digits;
}

/** Bytes that are no text were spelled as `\x` and hexadecimal digits, over which they are written here. */
function binaryVector(cells: readonly (string | undefined)[], type: ColumnType): Vector {
  const vector = textVector(cells, type);
  const spans = wordsOf(vector.data);
  for (const [row, cell] of cells.entries()) {
    if (!cell?.startsWith("\\x")) continue;
    const bytes =
      cell
        .slice(2)
        .match(/../g)
        ?.map((digits) => Number.parseInt(digits, 16)) ?? [];
    vector.heap?.set(bytes, spans[2 * row]);
    spans[2 * row + 1] = spans[2 * row] + bytes.length;
  }
  return vector;
}

/** The cells must fit the type, as those do that a `TypeSurvey` has seen or a `cellReader` has given. */
export function cellVector(cells: readonly (string | undefined)[], type: ColumnType): Vector {
  const { kind, scale = 0, width } = type;
  const { length } = cells;
  if (kind === "binary") return binaryVector(cells, type);
  if (kind === "text" || kind === "nested") return textVector(cells, type);
  if (kind === "float") {
    const data = bytesOf((width === 8 ? Float64Array : (Float32Array as never)).from(cells, Number));
    return { type, length, data, valid: Uint8Array.from(cells, (cell) => Number(cell !== undefined)) };
  }
  const tick = kind === "date" ? DAY : 10n ** BigInt(Math.max(9 - scale, 0));
  const integerOf = (cell: string): bigint | undefined => {
    if (kind === "boolean") return /^t/i.test(cell) ? 1n : 0n;
    if (kind === "integer") return BigInt(cell);
    if (kind === "decimal") return scaledInteger(cell, scale);
    const nanoseconds = nanosecondsOf(cell);
    if (nanoseconds === undefined) throw new RangeError(`${cell} is outside the years 0 to 9999`);
    return nanoseconds / tick;
  };
  return integerVector(type, length, (row) => (cells[row] === undefined ? undefined : integerOf(cells[row])));
}
