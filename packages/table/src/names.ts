// Finding a column by the name that a user gives.

import { quoted, quotedList, TableError } from "./errors.ts";

function fold(name: string): string {
  return name
    .normalize("NFKC")
    .replace(/[\s_\u200b-\u200d]/g, "")
    .toLowerCase();
}

/** "Speed [m/s]" and "speed (m/s)" are both "speed". */
export function bareName(name: string): string {
  return fold(name).replace(/(?<=.)(\[[^[\]]*\]|\([^()]*\))$/, "");
}

/** Finds columns by name: as written, else in any letter case and spacing, else without the unit. */
export class ColumnIndex {
  private readonly names: readonly string[];
  /** The place of each column in the file, from 1. Blank columns count. */
  private readonly numbers: readonly number[];
  private readonly levels: { key: (name: string) => string; columns: Map<string, number[]> }[];

  constructor(names: readonly string[], numbers: readonly number[]) {
    this.numbers = numbers;
    this.names = names;
    const keysOfNames = [String, fold, bareName];
    this.levels = keysOfNames.map((key, level) => {
      const columns = new Map<string, number[]>();
      for (const [column, name] of names.entries()) {
        const found = columns.get(key(name));
        if (found) found.push(column);
        else columns.set(key(name), [column]);
      }
      // What is asked for keeps its unit: "Power [W]" must not find "Power [kW]".
      return { key: level === 0 ? key : fold, columns };
    });
  }

  /** @throws {TableError} if several columns fit equally well. */
  find(name: string): number | undefined {
    for (const { key, columns } of this.levels) {
      const found = columns.get(key(name));
      if (found?.length === 1) return found[0];
      if (!found) continue;
      const numbers = found.slice(0, 12).map((column) => this.numbers[column]);
      throw new TableError(
        "AMBIGUOUS_TABLE",
        `${quoted(name)} fits columns ${numbers.join(" and ")}; give the column's number instead`,
      );
    }
    return undefined;
  }

  /** By name or, failing that, by number from 1. */
  require(name: string): number {
    const number = /^\d+$/.test(name) ? Number(name) : 0;
    const column = this.find(name) ?? this.numbers.indexOf(number);
    if (column >= 0) return column;
    if (number > 0 && number < (this.numbers.at(-1) ?? 0)) {
      const next = this.numbers.findIndex((other) => other > number);
      throw new TableError(
        "UNKNOWN_COLUMN",
        `column ${number} is blank; columns count as in a spreadsheet, so ${quoted(this.names[next])} is ${this.numbers[next]}`,
      );
    }
    throw new TableError(
      "UNKNOWN_COLUMN",
      `there is no column ${quoted(name)}; the columns are ${quotedList(this.names)}`,
    );
  }
}
