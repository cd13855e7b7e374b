// The cells of one worksheet of an .xlsx workbook.

import { PLAIN_DECIMAL } from "../cells/spelling.ts";
import { quoted } from "../errors.ts";
import { type Cell, type CellBudget, Grid, StoredNumber, UNCALCULATED } from "./grid.ts";
import { isoTime, serialTime, type TimeFormat } from "./times.ts";
import { type Attributes, isTrue, type XmlListener } from "./xml.ts";

/** What the sheets of a workbook share. */
export interface SheetContext {
  readonly strings: readonly string[];
  /** By the number of a cell's style. */
  readonly formats: readonly (TimeFormat | undefined)[];
  readonly isFrom1904: boolean;
  /** "requested" marks a file from a program that does not calculate; "skipped", one saved without calculating. */
  readonly calculation: "done" | "requested" | "skipped";
  readonly budget: CellBudget;
}

/** Gathers a string from its runs, without the phonetic guides that Japanese text has. */
export class RichText {
  #text = "";
  #isInRun = false;
  #isInGuide = false;

  mark(element: string, isOpen: boolean): void {
    if (element === "t") this.#isInRun = isOpen;
    else if (element === "rPh") this.#isInGuide = isOpen;
  }

  add(text: string): void {
    if (this.#isInRun && !this.#isInGuide) this.#text += text;
  }

  take(): string {
    const text = this.#text;
    this.#text = "";
    return text && unescaped(text);
  }
}

/** Excel writes a control character as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16))).trim();
}

/** The line, from 1, and the column, from 0. */
function placeOf(address: string): [line: number, column: number] {
  const [, letters, digits] = /^([A-Z]+)(0*[1-9]\d*)$/.exec(address) ?? [];
  if (letters === undefined) throw new Error(`${quoted(address)} is no address`);
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = column * 26 + letters.charCodeAt(at) - 64;
  return [Number(digits), column - 1];
}

export class WorksheetReader implements XmlListener {
  isSheet = false;
  readonly #grid: Grid;
  readonly #context: SheetContext;
  readonly #stopsAtNumber: boolean;
  readonly #inline = new RichText();
  #isInData = false;
  #line = 0;
  #column = -1;
  #type = "n";
  #style = 0;
  #value: string | undefined;
  #isInValue = false;
  #hasFormula = false;
  /** By column, the last line that an array formula fills. Only its first cell holds the formula. */
  readonly #arrayEnds: number[] = [];
  /** The formulas whose result is 0 in a file that asks to be calculated, and whether any other has a result. */
  readonly #zeros: [line: number, column: number][] = [];
  #hasResults = false;

  constructor(context: SheetContext, stopsAtNumber: boolean) {
    this.#context = context;
    this.#grid = new Grid(context.budget);
    this.#stopsAtNumber = stopsAtNumber;
  }

  open(name: string, attribute: Attributes): void {
    if (name === "sheetData") this.isSheet = this.#isInData = true;
    else if (!this.#isInData) return;
    else if (name === "c") this.#openCell(attribute);
    else if (name === "v") [this.#value, this.#isInValue] = ["", true];
    else if (name === "row") this.#openRow(attribute("r"));
    else if (name === "f") this.#openFormula(attribute);
    else this.#inline.mark(name, true);
  }

  text(text: string): void {
    if (this.#isInValue) this.#value += text;
    else this.#inline.add(text);
  }

  close(name: string): void {
    if (name === "v") this.#isInValue = false;
    else if (name === "sheetData") this.#isInData = false;
    else if (name === "c" && this.#isInData) this.#closeCell();
    else this.#inline.mark(name, false);
  }

  isDone(): boolean {
    return this.#stopsAtNumber && this.#grid.hasNumbers;
  }

  /** XlsxWriter, which pandas uses, stores 0 for every formula unless it is told the result. */
  finish(): Grid {
    for (const [line, column] of this.#zeros) {
      if (!this.#hasResults) this.#grid.rows[line][column] = UNCALCULATED;
      this.#grid.doubt(this.#hasResults ? "doubtfulZero" : "uncalculated", line, column);
    }
    return this.#grid;
  }

  /** A row or a cell without a reference follows the one before. */
  #openRow(reference: string | undefined): void {
    if (reference !== undefined && !/^0*[1-9]\d*$/.test(reference))
      throw new Error(`${quoted(reference)} is no number of a row`);
    this.#line = reference === undefined ? this.#line + 1 : Number(reference);
    this.#column = -1;
    if (reference === undefined) this.#grid.cover(this.#line, 1);
    else this.#grid.reach(this.#line);
  }

  #openCell(attribute: Attributes): void {
    const address = attribute("r");
    if (address === undefined) this.#column++;
    else [this.#line, this.#column] = placeOf(address);
    if (this.#line === 0) throw new Error("a cell is outside any row");
    this.#grid.reach(this.#line);
    this.#type = attribute("t") ?? "n";
    this.#style = Number(attribute("s") ?? 0);
    this.#value = undefined;
    this.#hasFormula = this.#line <= (this.#arrayEnds[this.#column] ?? 0);
  }

  #openFormula(attribute: Attributes): void {
    this.#hasFormula = true;
    const end = attribute("t") === "array" ? attribute("ref")?.split(":")[1] : undefined;
    if (end === undefined || this.#context.calculation !== "requested") return;
    const [line, last] = placeOf(end.replaceAll("$", ""));
    this.#context.budget.spend(Math.max(last - this.#column, 0));
    for (let column = this.#column; column <= last; column++) this.#arrayEnds[column] = line;
  }

  #closeCell(): void {
    const value = this.#inline.take() || this.#value?.trim();
    const [line, column] = [this.#line, this.#column];
    // A formula may well give empty text, but never an empty number.
    const isEmptyText = this.#type === "inlineStr" || (this.#type === "str" && value === "");
    if (!value) {
      if (this.#hasFormula && !isEmptyText) this.#grid.put(line, column, UNCALCULATED);
      return;
    }
    this.#grid.put(line, column, this.#cellOf(value));
    if (!this.#hasFormula) return;
    const { calculation } = this.#context;
    if (calculation === "skipped") this.#grid.doubt("stale", line, column);
    else if (calculation === "requested" && value === "0" && this.#type === "n")
      this.#zeros.push([line, column]);
    else this.#hasResults = true;
  }

  #cellOf(value: string): Cell {
    const { strings, formats, isFrom1904 } = this.#context;
    const format = formats[this.#style];
    switch (this.#type) {
      case "n":
        if (!PLAIN_DECIMAL.test(value)) return value;
        return format ? serialTime(Number(value), format, isFrom1904) : new StoredNumber(value);
      case "s": {
        const text = strings[Number(value)];
        if (text === undefined) throw new Error(`row ${this.#line} uses a string that the workbook lacks`);
        return text;
      }
      case "d":
        return isoTime(value, format);
      case "b":
        return String(isTrue(value));
      case "str":
        return unescaped(value);
      case "e":
        return value.startsWith("#") ? value : "#VALUE!";
      case "inlineStr":
        return value;
      default:
        throw new Error(`row ${this.#line} has a cell of the unknown type ${quoted(this.#type)}`);
    }
  }
}
