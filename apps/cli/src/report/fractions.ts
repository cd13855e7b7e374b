import type { Fraction } from "@tightbound/expr-compiler";
import { decimalOf, decimalText, fractionText } from "@tightbound/expr-compiler/internal";

/** People are not shown a longer fraction, unless it is an integer. */
const MAX_SHOWN_LENGTH = 80;

/** All the decimals, if they end soon enough, or else the fraction, if that is short enough. */
export function exactTexts(exact: Fraction): { readonly decimal?: string; readonly ratio?: string } {
  const digits = decimalOf(exact);
  const decimal = digits && decimalText(digits);
  if (exact.denominator === 1n || (decimal && decimal.length <= MAX_SHOWN_LENGTH))
    return { decimal: decimal ?? "0" };
  const ratio = fractionText(exact);
  return ratio.length <= MAX_SHOWN_LENGTH ? { ratio } : {};
}
