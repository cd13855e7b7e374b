// Numbers as they are typeset: in groups of digits, with a decimal comma, or in a form that is no product.

import { conciseUncertainty } from "../syntax/second-readings.ts";
import type { LatexScanner } from "./latex-scanner.ts";

/** Two commas, or one before a point, can only group thousands. */
const COMMA_GROUPS = /(?:\{,\}\d{3}){2,99}(?:\.\d+)?(?!\d|\{,\})|\{,\}\d{3}\.\d+/y;
const SPACE_GROUPS = /(?:(?:\\[,; ]|~) ?\d{3}(?!\d)){1,99}(?:\.\d+)?/y;
const DECIMAL_COMMA = /\{,\}(\d+)/y;
const DECIMAL_GROUPS = /(?:(?:\\[,; ]|~) ?\d{1,4}(?!\d)){1,99}/y;
const EXPONENT = /(?:[eE]|\\(?:mathrm|text)\{[eE]\})(?:([-+]?\d+)|\{([-+]?\d+)\})/y;
const FRACTION =
  /(?:[\s~{]|\\[,;:! ]){0,99}(?:\\[dt]?frac\s*(?:\{\d+\}\s*\{\d+\}|\d\d)|\d+\s*\\over\s*\d+\s*\})/y;
const UNCERTAINTY = /(?:\s|\\,){0,9}(?:\\left)?\(([\d.]+)(?:\\right)?\)(?!\s*\^)/y;

/** The number whose first digits are the scanner's token, in the plain notation. */
export function readNumber(scanner: LatexScanner): string {
  const number = digitsOf(scanner);
  const [, bare, exponent = bare] = scanner.take(EXPONENT) ?? [];
  if (exponent !== undefined)
    throw scanner.error("in LaTeX this `e` would be a factor", `${number}\\times 10^{${exponent}}`);
  if (!number.includes(".") && scanner.peek(FRACTION))
    throw scanner.error("this may be a mixed number or a product: write + or \\cdot before the fraction");
  const units = scanner.peek(UNCERTAINTY)?.[1];
  const concise = units === undefined ? undefined : conciseUncertainty(`${number}(${units})`, 0, false);
  if (concise === undefined) return number;
  scanner.take(UNCERTAINTY);
  throw scanner.error(
    "this looks like a measurement with its standard uncertainty, which is no bound: write \\pm with a radius that you trust, or \\cdot for a product",
    concise.suggestion?.replace("±", " \\pm "),
  );
}

function digitsOf(scanner: LatexScanner): string {
  const takeDigits = (pattern: RegExp): string => scanner.take(pattern)?.[0].replace(/[^\d.]/g, "") ?? "";
  const isFirstGroup = (digits: string): boolean => /^[1-9]\d{0,2}$/.test(digits);
  let number = scanner.token;
  if (isFirstGroup(number)) number += takeDigits(COMMA_GROUPS) || takeDigits(SPACE_GROUPS);
  const decimals = number.includes(".") ? undefined : scanner.take(DECIMAL_COMMA)?.[1];
  if (decimals?.length === 3 && isFirstGroup(number))
    throw scanner.error(
      `this comma may group thousands or mark decimals: write ${number}${decimals} or ${number}.${decimals}`,
    );
  if (decimals !== undefined) number += `.${decimals}`;
  return /\.\d{3}$/.test(number) ? number + takeDigits(DECIMAL_GROUPS) : number;
}
