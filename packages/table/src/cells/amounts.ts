// A number with a currency, a percent sign, a unit or an accountant's brackets.

import { monthNumber } from "./month-names.ts";
import { readReal, tidy } from "./spelling.ts";

/** Longer cells are text. */
const MAX_AMOUNT_LENGTH = 100;

export interface Amount {
  /** Without the unit and the brackets, but in the spelling of the cell. */
  readonly number: string;
  /** Empty if there are only brackets. */
  readonly unit: string;
  /** A "share" is in % or ‰, and a "tolerance" is like 470±5%. */
  readonly kind: "currency" | "share" | "unit" | "tolerance" | "bare";
  readonly isBracketed: boolean;
}

const CODES =
  "USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|HKD|SGD|INR|KRW|SEK|NOK|DKK|PLN|CZK|HUF|RUB|TRY|BRL|MXN|ZAR";
const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|${CODES}|kr\.?|zł|Kč|Rs\.?|Fr\.`;
const FACTOR = String.raw`(?:° ?)?[\p{L}°℃℉]{1,12}(?:\^-?\d|[23]|⁻?[¹²³])?`;
const DIGITS = String.raw`[\d.,](?:[\d.,'’ ]*\d)?(?:[eE][+-]?\d{1,4})?`;
const AMOUNT = new RegExp(
  String.raw`^(?<open>\(? ?)(?<sign>[+-]?) ?(?<before>${CURRENCY})? ?(?<inner>\(?)` +
    String.raw`(?<number>[+-]?${DIGITS}(?: ?(?:±|\+/?-) ?${DIGITS})?-?|-)(?<close>\)?) ?` +
    String.raw`(?:(?<after>${CURRENCY})|(?<unit>[%‰]|${FACTOR}(?:[/·*]${FACTOR}){0,3}))?(?<end> ?\)?)$`,
  "u",
);

/** Endings that change or qualify the number: imaginary units, exponents, ordinals, factors and hemispheres. */
const NO_UNIT = /^([ijeEk]|pi|π|[xXh][23]|im|st|nd|rd|th|bn|mn|[Mm]io|Mrd|thousand|[mb]illion|° ?[NSEW])$/;

function kindOf(currency: string | undefined, unit: string, number: string): Amount["kind"] {
  if (currency) return "currency";
  if (unit !== "%" && unit !== "‰") return unit === "" ? "bare" : "unit";
  return /±|\+\/?-/.test(number) ? "tolerance" : "share";
}

/** Undefined for a plain number, and for anything else that is no amount. */
export function splitAmount(cell: string): Amount | undefined {
  if (cell.length > MAX_AMOUNT_LENGTH || !/[\d\p{Sc}]/u.test(cell)) return undefined;
  const groups = AMOUNT.exec(tidy(cell))?.groups;
  if (!groups) return undefined;
  const { open, sign, before, inner, close, after, unit = "", end } = groups;
  const currency = before ?? after;
  const brackets = (open + inner + close + end).replaceAll(" ", "");
  const isBracketed = brackets === "()";
  if ((brackets !== "" && !isBracketed) || (before && (after || unit))) return undefined;
  if (NO_UNIT.test(unit) || monthNumber(unit) !== undefined) return undefined;
  // A spreadsheet's accounting format writes zero as a dash.
  const number = currency && groups.number === "-" ? "0" : sign + groups.number;
  const kind = kindOf(currency, unit, number);
  if (isBracketed ? /^[+-]|-$|±|\+\/?-/.test(number) : kind === "bare") return undefined;
  if ((readReal(number, ".") ?? readReal(number, ",")) === undefined) return undefined;
  return { number, unit: currency ?? unit, kind, isBracketed };
}

/** The exact product of decimals in standard spelling and 10^power. */
function product(factors: readonly string[], power: number): string {
  let digits = 1n;
  let exponent = power;
  for (const factor of factors) {
    const [mantissa, written = 0] = factor.split(/e/i);
    const [whole, fraction = ""] = mantissa.split(".");
    digits *= BigInt(whole + fraction);
    exponent += Number(written) - fraction.length;
  }
  if (exponent >= 0 || exponent < -MAX_AMOUNT_LENGTH) return `${digits}e${exponent}`;
  const padded = String(digits < 0n ? -digits : digits).padStart(1 - exponent, "0");
  return `${digits < 0n ? "-" : ""}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

/** What an amount is worth, given its number in standard spelling. */
export function amountText({ kind, unit, isBracketed }: Amount, number: string): string {
  const signed = isBracketed ? `-${number}` : number;
  const power = unit === "%" ? -2 : -3;
  if (kind === "share") return product([signed], power);
  if (kind !== "tolerance") return signed;
  const [middle, share] = number.split("±");
  return `${middle}±${product([middle.replace("-", ""), share], power)}`;
}
