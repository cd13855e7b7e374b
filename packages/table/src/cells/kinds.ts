// What a cell looks like, before the decimal mark is known.

import { splitAmount } from "./amounts.ts";
import { splitDuration } from "./spelled-durations.ts";
import { PLAIN_DECIMAL, readReal, splitComplex } from "./spelling.ts";
import { parseTime } from "./time-forms.ts";

/** A spreadsheet's error value at the start of a text, in any language: #N/A, #¡DIV/0!, #ЗНАЧ!, #NV. */
export const ERROR_VALUE =
  /^\s*#(?:[¡¿]?\p{Lu}[\p{Lu}_./0]*[!?]|(?:\p{Lu}\/\p{Lu}|NV|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA)(?!\p{L}))/u;

function looksReal(cell: string): boolean {
  return (readReal(cell, ".") ?? readReal(cell, ",")) !== undefined;
}

/** A real number, an interval or a complex number. A bare `i` is more often a name. */
export function looksNumeric(cell: string): boolean {
  if (PLAIN_DECIMAL.test(cell)) return true;
  if (!/[\d０-９]/.test(cell) || /^[a-z]/i.test(cell)) return false;
  if (looksReal(cell)) return true;
  const parts = splitComplex(cell);
  return parts !== undefined && looksReal(parts.re) && looksReal(parts.im);
}

/** Empty, or one of the words that stand for no value. */
export function looksMissing(cell: string): boolean {
  return (
    /^(|n\/?a|nan|null|none|[+-]?inf(inity)?|[-–—.?]|#[a-z/0]+[!?]|#{3,})$/i.test(cell) ||
    ERROR_VALUE.test(cell)
  );
}

/** Money that is as likely a name: kr1, Rs2, "USD 2020". */
const NAME_OR_MONEY = /^\p{L}+(?:\d+| (?:19|20)\d\d)$/u;

/** N for a number or money, A for an amount with a unit, D for a date or time, - for no value, and T for text. */
export function kindOfCell(cell: string): "N" | "A" | "D" | "-" | "T" {
  if (looksNumeric(cell)) return "N";
  if (looksMissing(cell)) return "-";
  if (parseTime(cell)) return "D";
  const kind = splitAmount(cell)?.kind;
  if (kind === undefined) return splitDuration(cell) ? "A" : "T";
  return kind === "unit" || kind === "share" || NAME_OR_MONEY.test(cell) ? "A" : "N";
}

/** A number, an amount, a date or a time. */
export function looksLikeValue(cell: string): boolean {
  return "NAD".includes(kindOfCell(cell));
}
