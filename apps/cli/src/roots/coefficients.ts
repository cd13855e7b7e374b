// A list of coefficients as people write one: in a row, in a column, or in brackets.

import { InputError, quoted } from "../errors.ts";

/** NumPy's `array([…])`, R's `c(…)`, or any brackets, with or without `p =` before and `;` after. */
const WRAPPED = /^(?:\w+\s*=\s*)?(?:(?:np\.)?array\(\s*\[(.*)\]\s*\)|c?\((.*)\)|\[(.*)\]|\{(.*)\})\s*;?$/s;
/** A column's heading, which is no constant and no mark of a missing value. */
const HEADING = /^(?!(?:pi|π|e|i|j|I|inf|infinity|nan|na|null|none)$)\p{L}[\p{L}_ ]*$/iu;
/** A line that is all comment goes with its line break. `#N/A` and `#DIV/0!` are no comments. */
const COMMENT = /^[ \t]*#(?!N\/A|[A-Z/0]+[!?]).*\n?|#(?!N\/A|[A-Z/0]+[!?]).*/gm;
/** As in `1 -2`, which may be two coefficients or a difference. */
const SPACED_SIGN = /[\w.)\]]\s+[-+−][\w.]/;
const SIGNED_IMAGINARY = /^[-+−][\d.]+(?:[eE][-+]?\d+)?[ijI]$/;

/** The pieces between separators outside brackets, or undefined if a bracket closes that is not open. */
function split(text: string, separator: RegExp): string[] | undefined {
  const pieces: string[] = [];
  let [depth, start] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    if ("([{".includes(text[at])) depth++;
    else if (")]}".includes(text[at]) && --depth < 0) return undefined;
    else if (depth === 0 && separator.test(text[at])) {
      pieces.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  return [...pieces, text.slice(start).trim()];
}

/** A real number and a signed imaginary one stay together, to be refused: NumPy prints one number as `1. +2.j`. */
function wordsOf(row: string): string[] {
  const words: string[] = [];
  for (const word of split(row, /\s/) ?? [row]) {
    const mayGoOn = SIGNED_IMAGINARY.test(word) && /[\d.]$/.test(words.at(-1) ?? "");
    if (word !== "") words.push(mayGoOn ? `${words.pop()} ${word}` : word);
  }
  return words;
}

function punctuatedCells(row: string): string[] | undefined {
  return [/;/, /,/].map((separator) => split(row, separator) ?? []).find(({ length }) => length > 1);
}

/** As in a program, where a separator may follow the last item. */
function cellsOfList(list: string): string[] {
  const cells = punctuatedCells(list) ?? wordsOf(list);
  return cells.at(-1) === "" ? cells.slice(0, -1) : cells;
}

/** As from a spreadsheet, where an empty cell stays, to be refused. */
function cellsOfRow(row: string): string[] {
  const fields = (row.trim().includes("\t") && split(row, /\t/)) || [row];
  return punctuatedCells(row) ?? fields.flatMap((field) => (field === "" ? field : wordsOf(field)));
}

function cellsOf(text: string): string[] {
  const trimmed = text.trim();
  const inner = WRAPPED.exec(trimmed)
    ?.slice(1)
    .find((group) => group !== undefined);
  if (inner !== undefined && split(inner, /,/)) return cellsOfList(inner.replaceAll("\n", " ").trim());
  const lines = trimmed.split("\n").map((line) => line.trim());
  const hasHeading = lines.length > 1 && HEADING.test(lines[0].replace(/[,;]+$/, ""));
  const body = hasHeading ? lines.slice(lines.findIndex((line, k) => k > 0 && line !== "")) : lines;
  const row = text.split("\n").findLast((line) => line.trim() !== "");
  if (body.length === 1) return row === undefined ? [] : cellsOfRow(row);
  // An empty line in a column stays, to be refused: dropping it would change the power of every coefficient above it.
  if (!body.slice(0, -1).every((line) => /[,;]$/.test(line))) return body;
  return cellsOfList(body.join(" "));
}

/** One coefficient, which must not be readable as two. */
export function checkCoefficient(cell: string, position: number): string {
  const place = `coefficient ${position + 1} of the list`;
  if (cell === "") throw new InputError(`${place} is empty; write 0 for a power that is absent`);
  if (/^\(\s*[\d.]+\s*\)$/.test(cell))
    throw new InputError(
      `${place}: ${quoted(cell)} may be negative, as in accounts; write it without brackets`,
    );
  if (cell.startsWith("#")) throw new InputError(`${place}: ${quoted(cell)} is a spreadsheet's error`);
  if ((split(cell, /[,;\t]/)?.length ?? 1) > 1 || SPACED_SIGN.test(cell))
    throw new InputError(
      `${place}: ${quoted(cell)} may be one number or several; give one row with commas or one column, with decimals as 1.5 and complex numbers as 1-2i`,
    );
  return cell;
}

export function splitCoefficients(text: string): string[] {
  // In a formula, text in quotes would be a comment.
  const plain = text.replaceAll(COMMENT, "").replaceAll(/"([^",;\n]*)"/g, "$1");
  return cellsOf(plain).map(checkCoefficient);
}
