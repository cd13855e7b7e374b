// The cells of Parquet, Arrow and JSON, whose kinds are known. Only their text is read as that of a CSV file is.

import { exactDecimal } from "@tightbound/interval/internal";
import { quoted, TableError } from "../errors.ts";
import { CellKind, type DateUnit, type Row, type TableOptions, type TimeKind } from "../types.ts";
import { CellReader } from "./cell-reader.ts";
import { readTime } from "./dates.ts";
import { PLAIN_DECIMAL } from "./spelling.ts";

/** What stands for a cell of another kind while text is surveyed. It shows no decimal mark, unit or date. */
const NEUTRAL = "1";

const TIME_KINDS: Readonly<Partial<Record<string, TimeKind>>> = {
  [CellKind.date]: "date",
  [CellKind.duration]: "duration",
};

function textsOf({ line, cells, kinds }: Row): Row {
  return {
    line,
    cells: cells.map((cell, column) => (kinds?.[column] === CellKind.text ? cell.trim() : cell && NEUTRAL)),
  };
}

export class TypedCells {
  /** The reader of the cells that are text. */
  readonly texts: CellReader;
  private readonly labels: readonly string[];
  /** For each column, the kinds of its first cells. A null has none, unless its column has a type. */
  private readonly kinds: readonly ReadonlySet<string>[];
  private readonly noun: string;

  /** `noun` is what messages call a row. */
  constructor(sample: readonly Row[], labels: readonly string[], noun: string, options: TableOptions) {
    this.labels = labels;
    this.noun = noun;
    const patterns = [...new Set(sample.map(({ kinds = "" }) => kinds))];
    this.kinds = labels.map(
      (_, column) => new Set(patterns.map((kinds) => kinds[column]).filter((kind) => kind !== CellKind.none)),
    );
    const onWarning: TableOptions["onWarning"] = ({ kind, message }) =>
      options.onWarning?.({ kind, message: this.reworded(message) });
    this.texts = new CellReader(sample.map(textsOf), labels, { ...options, delimiter: undefined, onWarning });
  }

  /** The reader of text speaks of lines. What it quotes is left alone. */
  private reworded(message: string): string {
    return message.replace(/"(?:[^"\\]|\\.)*"|\bline(?= \d)/g, (found) =>
      found === "line" ? this.noun : found,
    );
  }

  private onlyKind(column: number): string {
    return this.kinds[column].size === 1 ? [...this.kinds[column]][0] : "";
  }

  /** Whether some of the first cells are numbers by their kind, so that a point in them is a decimal point. */
  hasNumbers(column: number): boolean {
    return this.kinds[column].has(CellKind.number) || this.kinds[column].has(CellKind.double);
  }

  timeKind(column: number): TimeKind | undefined {
    return TIME_KINDS[this.onlyKind(column)] ?? this.texts.times(column).kind;
  }

  refusal(column: number): string | undefined {
    if (this.onlyKind(column) === CellKind.nested)
      return `${this.labels[column]} holds nested values, such as lists or objects, and not numbers`;
    const refusal = this.timeKind(column) ? undefined : this.texts.numbers(column).refusal;
    return refusal && this.reworded(refusal);
  }

  /** As `Table.numberText`. */
  read({ cells, kinds, line }: Row, column: number, unit?: DateUnit): string | undefined {
    const cell = cells[column];
    switch (kinds?.[column]) {
      case CellKind.double:
        return PLAIN_DECIMAL.test(cell) ? exactDecimal(Number(cell)) : undefined;
      case CellKind.number:
        return PLAIN_DECIMAL.test(cell) && !(unit && this.texts.times(column).kind) ? cell : undefined;
      case CellKind.date:
      case CellKind.duration:
        return unit && readTime(cell, unit)?.text;
      case CellKind.nested:
        if (this.onlyKind(column) !== CellKind.nested) return undefined;
        throw new TableError("INVALID_TABLE", this.refusal(column) as string);
      case CellKind.text:
        try {
          return this.texts.read(cell.trim(), line, column, unit);
        } catch (error) {
          if (error instanceof TableError) error.message = this.reworded(error.message);
          throw error;
        }
      default:
        return undefined;
    }
  }

  /** Why `read` gave no number. */
  describe({ cells, kinds }: Row, column: number, unit?: DateUnit): string {
    const [cell, kind = ""] = [cells[column], kinds?.[column]];
    if (kind === CellKind.nested) return "the cell holds a list or an object, and not a number";
    if (TIME_KINDS[kind] && cell !== "")
      return `${quoted(cell)} is ${unit ? "outside the years 0 to 9999" : "a date or a time, not a number; --dates makes it one"}`;
    if (kind !== CellKind.text && /^-?Infinity$/.test(cell)) return `${quoted(cell)} is not a finite number`;
    return this.texts.describe(cell.trim(), column, unit);
  }
}
