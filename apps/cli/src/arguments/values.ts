// Parsers for the values of options.

import { InvalidArgumentError } from "commander";

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export function positiveNumber(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Expected a number above 0.");
}

/** For a number that enters a proof, and so stays exact text. */
export function positiveDecimal(text: string): string {
  positiveNumber(text);
  if (/^\d*\.?\d*(e[-+]?\d+)?$/i.test(text) && Number(text) < Infinity) return text;
  throw new InvalidArgumentError("Expected a finite decimal number.");
}

/** For an option that may be given several times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** Of `--digits`. */
export const MAX_DIGITS = 100_000;

/** Names with commas between them. The option may be repeated too. */
export function nameList(text: string, earlier: readonly string[] = []): string[] {
  const listed = text.split(",").map((name) => name.trim());
  if (listed.some((name) => name === "" || /[\s=<>[\]]/.test(name)))
    throw new InvalidArgumentError("Expected names with commas between them, such as a,b.");
  return [...earlier, ...listed];
}
