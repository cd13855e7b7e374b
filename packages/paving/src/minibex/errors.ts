import { LimitError, TightboundError, type Warning } from "@tightbound/interval";

/** A place in the text. Lines and columns count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** A Minibex file that is wrong, or that uses something unsupported. The message starts with the place. */
export class MinibexError extends TightboundError {
  override name = "MinibexError";
  readonly line: number;
  readonly column: number;

  constructor({ line, column }: { readonly line: number; readonly column: number }, problem: string) {
    super("INVALID_MINIBEX", `line ${line}, column ${column}: ${problem}`);
    this.line = line;
    this.column = column;
  }
}

/** The warnings about a file. A loop meets a place many times, and each is reported once. */
export class Warnings {
  readonly #found = new Map<string, Warning>();

  add(code: string, { line, column }: Place, problem: string): void {
    const place = `line ${line}, column ${column}`;
    this.#found.set(`${code} ${place}`, { code, message: `${place}: ${problem}` });
  }

  list(): Warning[] {
    return [...this.#found.values()];
  }
}

export const LIMITS = {
  "characters in the file": 20_000_000,
  "levels of nesting": 200,
  "levels of nesting through function calls": 600,
  variables: 100_000,
  constraints: 200_000,
  "steps of expansion": 5_000_000,
  "characters of formulas": 50_000_000,
} as const;

export function checkLimit(what: keyof typeof LIMITS, amount: number, { line }: Place): void {
  if (amount > LIMITS[what]) throw new LimitError(`line ${line}: the limit is ${LIMITS[what]} ${what}`);
}

/** A name or token in backticks, of a length fit for a message. */
export function quoted(text: string): string {
  return `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\``;
}
