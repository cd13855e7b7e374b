// Whether "1,234" is about one or about a thousand.

import { quoted, TableError } from "../errors.ts";
import type { DecimalMark, Row, TableOptions } from "../types.ts";
import { splitAmount } from "./amounts.ts";
import { PLAIN_DECIMAL, readReal, splitComplex } from "./spelling.ts";

/** The only plain decimals that have a second reading. */
const MAY_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;

/** The mark that a cell can only be read with, as "1,5" and "1.234,5" need a comma. */
function provenMark(cell: string): DecimalMark | undefined {
  if (!/[.,]/.test(cell) || MAY_BE_THOUSANDS.test(cell)) return undefined;
  if (PLAIN_DECIMAL.test(cell)) return ".";
  const amount = splitAmount(cell);
  // Between bare brackets, a comma may part a pair.
  if (amount && (amount.kind !== "bare" || !cell.includes(","))) return provenMark(amount.number);
  const parts = splitComplex(cell);
  if (parts) return provenMark(parts.re) ?? provenMark(parts.im);
  const hasPoint = readReal(cell, ".") !== undefined;
  if (hasPoint === (readReal(cell, ",") !== undefined)) return undefined;
  return hasPoint ? "." : ",";
}

/** Reads one column's cells. A cell with one reading gets it; one with two needs the column's mark. */
export class ColumnSpelling {
  /** What the option or the sample shows, if anything. */
  readonly mark?: DecimalMark;
  /** With no sign of decimal commas, 1.234 is what it is in any program. */
  private readonly mayAssumePoint: boolean;
  /** The first cell that was read on that assumption, which a later decimal comma would overturn. */
  private assumed?: { cell: string; line: number };
  private readonly onAssumed?: (cell: string, line: number) => void;

  constructor(
    mark: DecimalMark | undefined,
    mayAssumePoint: boolean,
    onAssumed?: ColumnSpelling["onAssumed"],
  ) {
    this.onAssumed = onAssumed;
    this.mark = mark;
    this.mayAssumePoint = mayAssumePoint;
  }

  /** Whether 1.234 is read as it is written, with nothing left to note. Once true, it stays so. */
  get isPointSettled(): boolean {
    return this.mark === "." || this.assumed !== undefined;
  }

  /**
   * The cell in standard spelling, or undefined if it is no real number or interval.
   *
   * @throws {TableError} if it has two readings and nothing decides between them.
   */
  read(cell: string, line: number): string | undefined {
    if (PLAIN_DECIMAL.test(cell)) {
      if (this.isPointSettled || !MAY_BE_THOUSANDS.test(cell)) return cell;
    } else if (this.mark === "," && /^-?\d+,\d+$/.test(cell)) {
      return cell.replace(",", ".");
    }
    const withPoint = readReal(cell, ".");
    const withComma = readReal(cell, ",");
    if (withPoint === undefined && withComma !== undefined && this.assumed) {
      throw ambiguity(this.assumed.cell, this.assumed.line, ` (line ${line} has ${quoted(cell)})`);
    }
    if (withPoint === undefined || withComma === undefined || withPoint === withComma) {
      return withPoint ?? withComma;
    }
    if (this.mark) return this.mark === "." ? withPoint : withComma;
    if (!this.mayAssumePoint || /\d,\d{3}(?![\d.])/.test(cell)) throw ambiguity(cell, line, "");
    if (!this.assumed) this.onAssumed?.(cell, line);
    this.assumed ??= { cell, line };
    return withPoint;
  }
}

function ambiguity(cell: string, line: number, evidence: string): TableError {
  return new TableError(
    "AMBIGUOUS_TABLE",
    `line ${line}: ${quoted(cell)} is ${readReal(cell, ".")} with --decimal point and ` +
      `${readReal(cell, ",")} with --decimal comma; give one of them${evidence}`,
  );
}

/**
 * A whole number which suggests that the points beside it group thousands. Whatever writes 1.250 for a decimal
 * would write 7.000 too, and 980 is nearer to 1234 than to 1.234.
 */
function wholeAmongThousands(cells: readonly string[]): string | undefined {
  const numbers = cells.map((cell) => splitAmount(cell)?.number ?? cell);
  if (numbers.some((number) => /^[+-]?\d{4,}$/.test(number))) return undefined;
  const isPadded = numbers.some((number) => MAY_BE_THOUSANDS.test(number) && number.endsWith("0"));
  return numbers.find((number) => (isPadded ? /^-?[1-9]\d{0,2}$/ : /^-?[1-9]\d\d$/).test(number));
}

/** A column's mark is the one its own cells prove or, if they prove none, the one all other columns agree on. */
export function learnSpellings(
  sample: readonly Row[],
  width: number,
  { decimal, delimiter }: TableOptions,
  warn: (message: string) => void,
): ColumnSpelling[] {
  const proven = Array.from({ length: width }, () => new Set<DecimalMark | undefined>());
  for (const { cells } of decimal ? [] : sample) {
    for (let column = 0; column < width; column++) proven[column].add(provenMark(cells[column]));
  }
  for (const marks of proven) marks.delete(undefined);
  const overall = new Set(proven.flatMap((marks) => [...marks]));
  return proven.map((own, column) => {
    const marks = own.size > 0 ? own : overall;
    const [mark] = marks.size === 1 ? marks : [];
    const onAssumed = (cell: string, line: number): void => {
      // A sheet has no delimiter, and its numbers have no groups.
      if (!delimiter) return;
      const texts = sample.map(({ cells }) => cells[column]);
      const whole = wholeAmongThousands(texts);
      const isMoney = (text: string): boolean => !/[$£]/.test(text) && splitAmount(text)?.kind === "currency";
      if (!whole && !texts.some(isMoney)) return;
      const doubt = whole ? `its column also has ${whole}` : "money seldom has three decimals";
      warn(
        `line ${line}: ${quoted(cell)} is read with a decimal point, though ${doubt}; ` +
          `--decimal comma reads it as ${readReal(cell, ",")}, and --decimal point confirms it`,
      );
    };
    // Semicolons are what spreadsheets write where the comma is the decimal mark.
    return new ColumnSpelling(decimal ?? mark, marks.size === 0 && delimiter !== ";", onAssumed);
  });
}
