// One column's numbers, plain or as amounts of one currency or unit.

import { quoted, TableError } from "../errors.ts";
import type { Cell } from "../types.ts";
import { type Amount, amountText, splitAmount } from "./amounts.ts";
import type { ColumnSpelling } from "./decimal-marks.ts";
import { looksNumeric } from "./kinds.ts";
import { PLAIN_DECIMAL } from "./spelling.ts";

type AmountCell = Cell & { readonly amount: Amount };

function hasUnit({ kind }: Amount): boolean {
  return kind !== "bare" && kind !== "tolerance";
}

/** "days" is "day", and µ has two code points. */
function unitKey({ unit }: Amount): string {
  return unit.normalize("NFKC").replace(/ |(?<=\p{Ll}{3})s$/gu, "");
}

/** Between brackets, only such commas are surely no separator of a pair, as in (3,4). */
const GROUPED = /^[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d+)?|(?:\.\d{3})+,\d+)$/;

/** Where these signs go first, the comma groups thousands; nobody means $1.25 by $1,250. */
const WHOLE_MONEY = /^[-−(]?(?:US)?[$£¥₹] ?[-−(]?[1-9]\d{0,2},\d{3}\)?$/;

const MEANINGS: Readonly<Record<Amount["kind"], (unit: string) => string>> = {
  currency: (unit) => `amounts in ${unit}`,
  unit: (unit) => `amounts in ${unit}`,
  share: (unit) => `shares in ${unit}`,
  tolerance: () => "relative tolerances",
  bare: () => "amounts",
};

export class NumberColumn {
  /** Why none of it can be read, if the first rows mix currencies or units, or hold an amount with two readings. */
  readonly refusal?: string;
  private readonly spelling: ColumnSpelling;
  private readonly label: string;
  private readonly warn: (message: string) => void;
  /** Whether most cells are numbers of some kind, and whether most have a currency or unit. */
  private readonly isNumeric: boolean;
  private readonly hasUnits: boolean;
  /** A currency is often written on some rows only, but 2 among percentages may be 2% or 200%. */
  private readonly needsUnit: boolean;
  private readonly hasBrackets: boolean;
  /** The cell whose currency or unit all others must share. */
  private first?: AmountCell;
  private hasNoted = false;

  /** `cells` are those of the sample that are not missing, and `label` is what messages call the column. */
  constructor(
    cells: readonly Cell[],
    spelling: ColumnSpelling,
    label: string,
    warn: (message: string) => void,
  ) {
    this.spelling = spelling;
    this.label = label;
    this.warn = warn;
    const amounts: AmountCell[] = [];
    let numberCount = 0;
    let zeroCount = 0;
    for (const cell of cells) {
      const amount = PLAIN_DECIMAL.test(cell.text) ? undefined : splitAmount(cell.text);
      if (amount) amounts.push({ ...cell, amount });
      else if (Number(cell.text) === 0) zeroCount++;
      else if (looksNumeric(cell.text)) numberCount++;
    }
    const withUnit = amounts.filter(({ amount }) => hasUnit(amount));
    this.isNumeric = 2 * (amounts.length + numberCount + zeroCount) >= cells.length;
    this.hasUnits = 2 * withUnit.length > cells.length - zeroCount;
    this.hasBrackets = amounts.some(({ amount }) => amount.isBracketed);
    const shared = withUnit.filter(
      ({ amount }) => this.hasUnits || (this.isNumeric && amount.kind === "currency"),
    );
    this.first = shared[0];
    this.needsUnit = this.hasUnits && shared[0].amount.kind !== "currency";
    const other = shared.find(({ amount }) => unitKey(amount) !== unitKey(shared[0].amount));
    this.refusal = other ? this.mixture(shared[0], other) : this.ambiguity(this.hasUnits ? shared : []);
  }

  /** Whether a bare number is read as that number. */
  get takesBareNumbers(): boolean {
    return !this.refusal && !this.needsUnit;
  }

  /**
   * The cell in standard spelling, or undefined if it is no number that fits the column.
   *
   * @throws {TableError} if it has two readings, or if currencies or units are mixed.
   */
  read(text: string, line: number): string | undefined {
    if (this.refusal) throw new TableError("AMBIGUOUS_TABLE", this.refusal);
    const plain = this.spelling.read(text, line);
    if (plain !== undefined) return this.needsUnit && Number(plain) !== 0 ? undefined : plain;
    const amount = splitAmount(text);
    if (!amount || !this.admits(amount)) return undefined;
    if (hasUnit(amount)) {
      const cell = { text, line, amount };
      this.first ??= cell;
      if (unitKey(amount) !== unitKey(this.first.amount))
        throw new TableError("AMBIGUOUS_TABLE", this.mixture(this.first, cell));
    }
    const number = this.numberOf({ text, line, amount });
    if (number === undefined) return undefined;
    const value = amountText(amount, number);
    if (!this.hasNoted) {
      const { kind, unit } = this.first?.amount ?? amount;
      const brackets = this.hasBrackets || amount.isBracketed ? ", negative between brackets" : "";
      this.warn(
        `${this.label} holds ${MEANINGS[kind](unit)}${brackets}: ${quoted(text)} is read as ${value}`,
      );
    }
    this.hasNoted = true;
    return value;
  }

  /** Why a cell that would be a number in another column is none in this one. */
  misfit(text: string): string | undefined {
    const amount = splitAmount(text);
    if (amount && hasUnit(amount)) return "is not a number: most cells of its column have no unit";
    if (!this.needsUnit || !(amount || looksNumeric(text))) return undefined;
    return `lacks the ${this.first?.amount.unit} that most cells of its column have`;
  }

  private numberOf({ text, line, amount }: AmountCell): string | undefined {
    const isThousands = this.spelling.mark === undefined && WHOLE_MONEY.test(text);
    return this.spelling.read(isThousands ? amount.number.replace(",", "") : amount.number, line);
  }

  /** Known beforehand, so that a command which picks its own columns can leave this one out. */
  private ambiguity(cells: readonly AmountCell[]): string | undefined {
    try {
      for (const cell of cells) this.numberOf(cell);
      return undefined;
    } catch (error) {
      if (error instanceof TableError) return error.message;
      throw error;
    }
  }

  private admits(amount: Amount): boolean {
    if (hasUnit(amount)) return this.hasUnits || (this.isNumeric && amount.kind === "currency");
    const mayBePair = amount.isBracketed && amount.number.includes(",") && !GROUPED.test(amount.number);
    return this.isNumeric && !this.needsUnit && (!mayBePair || this.spelling.mark === ",");
  }

  private mixture(first: AmountCell, other: AmountCell): string {
    const what = first.amount.kind === "currency" ? "currency" : "unit";
    return (
      `line ${other.line}, ${this.label}: ${quoted(other.text)} is not in the ${what} of ` +
      `${quoted(first.text)} on line ${first.line}; convert the column to one ${what}`
    );
  }
}
