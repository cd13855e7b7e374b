// The cells of one sheet, whatever the format of its file.

import { looksLikeValue, looksNumeric } from "../cells/kinds.ts";
import { MAX_WORKBOOK_CELLS } from "../limits.ts";
import { tooLarge } from "./archive.ts";

/** A numeric cell, told apart from text that looks like one. */
export class StoredNumber {
  readonly text: string;

  /** Excel saves a typed 1.1 as 1.1000000000000001: where 17 digits stand for at most 15, those were meant. */
  constructor(stored: string) {
    const value = Number(stored);
    const isPadded = stored.length > 16 && value !== 0 && Number(value.toPrecision(15)) === value;
    const digits = (text: string): string => text.replace(/e.*|\D/gi, "").replace(/^0+/, "");
    this.text = isPadded && digits(stored) === digits(value.toPrecision(17)) ? String(value) : stored;
  }
}

/** A date, a time or a duration, as the text that the cell reader takes. */
export interface StoredTime {
  readonly text: string;
  /** Whether the file holds a finer time than this. */
  readonly isRounded?: boolean;
}

export type Cell = string | StoredNumber | StoredTime;

/** Stands for a formula without a result. It has the form of an error value, so it is a bad cell. */
export const UNCALCULATED = "#UNCALCULATED!";

const MOST_COVER_VALUES = 2;

const RECALCULATE =
  "open the workbook in a spreadsheet, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it";

const DOUBTS = {
  uncalculated: `the formula was never calculated, so the cell has no value; ${RECALCULATE}`,
  doubtfulZero: `the formula's result 0 may only stand in for one that was never calculated; ${RECALCULATE}`,
  stale: `the workbook was saved without calculating, so the formula's result may be out of date; ${RECALCULATE}`,
  roundedTime:
    "the time is rounded to the millisecond, as in a spreadsheet; format it as a number to read all its digits, in days",
} as const;

/** "B3" for line 3 and column 1. */
function addressOf(line: number, column: number): string {
  let letters = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  return letters + line;
}

/** The cells that the sheets of one workbook have used of their common limit. */
export class CellBudget {
  #spent = 0;

  spend(cells: number): void {
    this.#spent += cells;
    if (this.#spent > MAX_WORKBOOK_CELLS) throw tooLarge(`${MAX_WORKBOOK_CELLS} cells`);
  }
}

/** Lines count from 1 and columns from 0. */
export class Grid {
  /** By line and column, with holes where nothing is. */
  readonly rows: (Cell | undefined)[][] = [];
  width = 0;
  hasNumbers = false;
  #otherValues = 0;
  readonly #budget: CellBudget;
  #height = 0;
  #size = 0;
  readonly #doubts = new Map<keyof typeof DOUBTS, { first: string; count: number }>();

  constructor(budget: CellBudget) {
    this.#budget = budget;
  }

  /** Grows the rectangle of the table. Rows are padded to its width, so its blank cells count too. */
  cover(height: number, width: number): void {
    this.#height = Math.max(this.#height, height);
    this.width = Math.max(this.width, width);
    this.reach(this.#height * this.width);
  }

  /** Counts the sheet as having at least this many cells. */
  reach(size: number): void {
    if (size <= this.#size) return;
    this.#budget.spend(size - this.#size);
    this.#size = size;
  }

  put(line: number, column: number, cell: Cell): void {
    if (cell === "") return;
    this.cover(line, column + 1);
    this.rows[line] ??= [];
    if (this.rows[line][column] !== undefined)
      throw new Error(`there are two cells ${addressOf(line, column)}`);
    this.rows[line][column] = cell;
    if (cell === UNCALCULATED) this.doubt("uncalculated", line, column);
    else if ((cell as StoredTime).isRounded) this.doubt("roundedTime", line, column);
    this.hasNumbers ||=
      typeof cell === "string" ? cell === UNCALCULATED || looksNumeric(cell) : cell instanceof StoredNumber;
    if (!this.hasData && (typeof cell !== "string" || looksLikeValue(cell))) this.#otherValues++;
  }

  /** Whether it has numbers, or more dates, times and amounts than a cover sheet would. */
  get hasData(): boolean {
    return this.hasNumbers || this.#otherValues > MOST_COVER_VALUES;
  }

  /** Notes that a cell may not hold what its author meant. */
  doubt(kind: keyof typeof DOUBTS, line: number, column: number): void {
    const known = this.#doubts.get(kind);
    if (known) known.count++;
    else this.#doubts.set(kind, { first: addressOf(line, column), count: 1 });
  }

  /** One message for each kind of doubt. */
  warnings(): string[] {
    return Array.from(
      this.#doubts,
      ([kind, { first, count }]) =>
        `cell ${first}${count > 1 ? ` and ${count - 1} more` : ""}: ${DOUBTS[kind]}`,
    );
  }
}

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** Called once at most. With "until a number", the grid need only tell `hasNumbers` and `hasData`. */
  read(extent: "whole" | "until a number"): Grid;
}
