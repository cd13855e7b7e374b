// Matrices as programs print them and as people type them: [[4,1],[1,3]], {{4,1},{1,3}}, [4 1; 1 3], 4 1 | 1.

import { InvalidTextError } from "@tightbound/interval";
import { quoted } from "../errors.ts";
import { withoutFence } from "../text/fence.ts";

/** What is known of a file before it is read. */
export interface Role {
  /** For B: the rows of A. */
  readonly order?: number;
  /** For an A that comes without B. */
  readonly isAugmented?: boolean;
  readonly hasDecimalCommas?: boolean;
}

type Cells = string[][];

const NAME = String.raw`(?:[\p{L}_][\p{L}\p{N}_.]*(?:\[\d+\])? *(?::?=|<-|:)\s*)?`;
/** `A = np.array(` and the like, before the first bracket. */
const OPENING = new RegExp(String.raw`^${NAME}(?:(?:\w+\.)?(?:array|matrix|tensor)\(\s*)?(?=[[{])`, "iu");
const CLOSING = /^(?:, ?dtype ?= ?[\w."']+)? ?\)? ?(\.?'|\.T)? ?;?$/;
/** A table whose first cell is an interval. */
const FIRST_OF_SEVERAL_CELLS = /^\[[^[\]\n]*\](?!\.?'|\.T)[\s,;]*[^\s,;]/;
/** MATLAB and Octave print a common factor above the rows. */
const FACTOR = new RegExp(
  String.raw`^${NAME}(?:1\.0+(e[+-]\d+) +\*|Common scale factor is +1(?:(0+)|(?:\.0+)?(e[+-]\d+))) *\r?\n`,
  "u",
);
const R_VECTOR = /^\[1\] +[^\s,;]+ +[^\s,;]/;
const R_HEADING = /^\[,1\]/;
const CELL = /"([^"]*)"|'([^']*)'|(?:\[[^[\]]*\]|\([^()]*\)|[^\s,])+/g;
/** With decimal commas, only a comma that no digit follows separates cells. */
const CELL_WITH_COMMAS = /"([^"]*)"|'([^']*)'|(?:\[[^[\]]*\]|\([^()]*\)|,(?=\d)|[^\s,])+/g;

function withoutComments(text: string): string {
  return withoutFence(text.split("\n"))
    .join("\n")
    .replace(/(^|[ \t])[#%].*/gm, "")
    .trim();
}

function linesOf(text: string, separator: RegExp | string = "\n"): string[] {
  return text.split(separator).filter((line) => line.trim() !== "");
}

/** Whether semicolons can only end rows: there is one line, or none stands inside a line. */
function hasRowSemicolons(text: string): boolean {
  return text.includes(";") && (!text.includes("\n") || !/;[ \t]*\S/.test(text));
}

/** Whether a file that starts so must be read whole, to see if it is a literal. */
export function mayBeLiteral(start: string, { isAugmented, order }: Role): boolean {
  const text = withoutComments(start);
  if (R_HEADING.test(text) || FACTOR.test(text) || (order !== undefined && R_VECTOR.test(text))) return true;
  if (OPENING.test(text)) return !FIRST_OF_SEVERAL_CELLS.test(text);
  return /^[-+−.\d]/.test(text) && (hasRowSemicolons(text) || (isAugmented === true && /[|=]/.test(text)));
}

/** The numbers of one row, in the spelling of a table's cells. */
function cellsOf(row: string, { hasDecimalCommas }: Role): string[] {
  if (/(^|,)\s*,/.test(row)) throw new InvalidTextError(`a number is missing in ${quoted(row.trim())}`);
  const joined = row
    .replace(/\s+/g, " ")
    .replace(/(?<=[\d.])`[\d.]*/g, "")
    .replaceAll("*^", "e")
    .replace(/(?<=[\d.]) ?\*? ?I\b/g, "i")
    .replace(/ ?(±|\+\/-) ?/g, "$1")
    .replace(/ ([+-]) (?=([\d./]+(e[+-]?\d+)?)?(im?|j)\b)/gi, "$1")
    // NumPy pads the real part, as in "1. +2.j".
    .replace(/(?<=\.\d{0,20}) ?([+-]) ?(?=\d+\.\d*(e[+-]\d+)?j)/g, "$1");
  const cells = joined.matchAll(hasDecimalCommas ? CELL_WITH_COMMAS : CELL);
  return Array.from(cells, ([cell, double, single]) => double ?? single ?? cell);
}

/** The index of the bracket that closes the one at `start`. */
function closingIndex(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === "[" || text[at] === "{") depth++;
    else if ((text[at] === "]" || text[at] === "}") && --depth === 0) return at;
  }
  throw new InvalidTextError(`the bracket that starts ${quoted(text.slice(start))} is never closed`);
}

function nestedRows(body: string, role: Role): Cells {
  const rows: Cells = [];
  for (let at = 0; at < body.length; at++) {
    if (/[\s,;]/.test(body[at])) continue;
    if (!"[{".includes(body[at]))
      throw new InvalidTextError(
        `expected row ${rows.length + 1} in brackets, got ${quoted(body.slice(at))}`,
      );
    const end = closingIndex(body, at);
    rows.push(cellsOf(body.slice(at + 1, end), role));
    at = end;
  }
  return rows;
}

/** Semicolons and line ends part the rows, unless the lines are one long vector that was wrapped. */
function flatRows(body: string, role: Role): Cells {
  const lines = linesOf(body.replace(/\.\.\. *\n/g, " "), /[;\n]/);
  const rows = lines.map((line) => cellsOf(role.isAugmented ? line.replace(/[|=]/, " ") : line, role));
  return !body.includes(";") && rows.flat().length === role.order ? [rows.flat()] : rows;
}

function bracketedRows(text: string, start: number, role: Role): Cells | undefined {
  const end = closingIndex(text, start);
  const closing = CLOSING.exec(text.slice(end + 1).replace(/\s+/g, " "));
  if (!closing) {
    // A title above a table may hold brackets too.
    if (!/[[{]/.test(text.slice(end))) return undefined;
    throw new InvalidTextError(`expected one matrix, but ${quoted(text.slice(end + 1).trim())} follows it`);
  }
  const body = text.slice(start + 1, end).trim();
  const isNested = /^[[{]/.test(body);
  const rows = isNested ? nestedRows(body, role) : flatRows(body, role);
  // Where one number is expected, [1,2] is an interval.
  if (text[0] === "[" && !isNested && rows.flat().length <= 2 && (role.order ?? 1) === 1) return undefined;
  if (closing[1] === undefined) return rows;
  if (closing[1] === "'" && /[ij]/i.test(body))
    throw new InvalidTextError("' also conjugates complex numbers; write .' or write the rows out");
  return requireRectangle(rows)[0].map((_, column) => rows.map((row) => row[column]));
}

/** R numbers the rows and the columns, and prints a wide matrix in blocks. */
function rowsOfR(text: string, role: Role): Cells {
  const rows = new Map<string, string[]>();
  for (const line of linesOf(text).filter((line) => !/^\s*\[,\d+\]/.test(line))) {
    const [, label, rest] = /^\s*(\S+)(.*)/.exec(line) as string[];
    rows.set(label, [...(rows.get(label) ?? []), ...cellsOf(rest, role)]);
  }
  return [...rows.values()];
}

/** R starts each line of a vector with the index of its first number. Other such text is a table of intervals. */
function vectorOfR(text: string, role: Role): Cells | undefined {
  const numbers: string[] = [];
  for (const line of linesOf(text)) {
    const [index, ...cells] = line.trim().split(/\s+/);
    if (index !== `[${numbers.length + 1}]`) return undefined;
    for (const cell of cells) numbers.push(cell);
  }
  return numbers.length === role.order ? [numbers] : undefined;
}

/** Without brackets, "1,5; 2,5" and "1 200; 3 400" are rows of a table too, and stay so wherever those fit. */
function bareRows(text: string, role: Role): Cells | undefined {
  const { order, isAugmented } = role;
  const hasBars = isAugmented && linesOf(text).every((line) => /^[^|=;]+[|=][^|=;]+$/.test(line));
  if (!(hasBars || hasRowSemicolons(text)) || /[[(]|,\s*,/.test(text)) return undefined;
  const rows = flatRows(text, role);
  if (order === undefined) return rows.length > 1 && rows[0].length > 1 ? rows : undefined;
  return rows.length === order && /\d,? +[-+]?(?!\d{3}(?!\d))[\d.]/.test(text) ? rows : undefined;
}

function requireRectangle(rows: Cells): Cells {
  if (rows.every((row) => row.length === 0)) throw new InvalidTextError("the matrix has no numbers");
  for (const [at, row] of rows.entries()) {
    const column = row.findIndex((cell) => !/\d|^[+-]?[ij]$/i.test(cell) || /[\t"]/.test(cell));
    if (column >= 0) {
      const cause =
        row[column] === "..." ? "stands for numbers that were left out; print them all" : "is not a number";
      throw new InvalidTextError(`row ${at + 1}, column ${column + 1}: ${quoted(row[column])} ${cause}`);
    }
    if (row.length !== rows[0].length)
      throw new InvalidTextError(
        `row ${at + 1} has the length ${row.length}, but row 1 has ${rows[0].length} numbers`,
      );
  }
  return rows;
}

function rowsOf(text: string, role: Role): Cells | undefined {
  if (R_HEADING.test(text)) return rowsOfR(text, role);
  if (R_VECTOR.test(text)) return vectorOfR(text, role);
  const factor = FACTOR.exec(text);
  if (factor) {
    const exponent = factor[1] ?? factor[3] ?? `e${factor[2].length}`;
    const scaled = text.slice(factor[0].length).replace(/[\d.]+/g, `$&${exponent}`);
    return linesOf(scaled).map((line) => cellsOf(line, role));
  }
  const opening = OPENING.exec(text);
  return opening ? bracketedRows(text, opening[0].length, role) : bareRows(text, role);
}

/** The cells of a literal by row, or undefined if the text is a table. */
export function literalCells(text: string, role: Role): Cells | undefined {
  const rows = mayBeLiteral(text, role) ? rowsOf(withoutComments(text), role) : undefined;
  return rows && requireRectangle(rows);
}
