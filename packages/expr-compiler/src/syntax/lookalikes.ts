// Variables whose names look like something else: `xy` beside x and y, `sinx`, or `E` for e.

import { Lexer } from "./lexer.ts";
import type { SourceText } from "./source-text.ts";
import type { Finding, WarningList } from "./warnings.ts";

/** A longer name is a word. */
const MAX_PRODUCT_LENGTH = 12;
const CALL_WITHOUT_BRACKETS = /^(?!cost$)((?:sin|cos|tan)h?|ln|log|exp|sqrt)(.+)$/;
/** An exponent that is not a plain number: E^2 is an energy squared, but E^x is an exponential. */
const VARYING_EXPONENT = /\s*(?:\^|\*\*)(?!\s*\(?-?[\d.]+(?![\d.]|\s*[*/]?\s*\p{L}[^()]{0,40}\)))/uy;

function constantLike(name: string): string | undefined {
  if (/^(?:E|ℯ|ⅇ|𝑒)$/u.test(name)) return "e";
  return /^(?:pI|𝜋|𝛑|M_PI)$/u.test(name) ? "pi" : /^(?:º|Degree)$/.test(name) ? "°" : undefined;
}

/** What a name in the letters of an equation editor stands for: `eˣ`, `𝜋𝑟`, or `𝑥` beside x. */
function typesetReading(name: string, names: ReadonlySet<string>): string | undefined {
  const plain = name.normalize("NFKC");
  if (plain === name) return undefined;
  if (names.has(plain)) return plain;
  const [, base, raised] = /^(\p{L})([ˣʸᶻⁿᵗᵏᵐᵃᵇ]+)$/u.exec(name) ?? [];
  if (raised !== undefined)
    return `${constantLike(base) ?? base}^(${[...raised.normalize("NFKC")].join("*")})`;
  const letters = /^\p{L}+$/u.test(name) && plain.includes("π") ? [...name] : undefined;
  return letters?.map((letter) => (constantLike(letter) === "pi" ? "pi" : letter)).join("*");
}

/** Two or more names that spell this one. π may be any of them, and e the last. */
function factorsOf(name: string, names: ReadonlySet<string>): string[] | undefined {
  const ofPrefix: (string[] | undefined)[] = [[]];
  for (let start = 0; start < name.length; start++) {
    const before = ofPrefix[start];
    for (let end = start + 1; before !== undefined && end <= name.length; end++) {
      const factor = name.slice(start, end);
      const isKnown = names.has(factor) || factor === "pi" || (factor === "e" && end === name.length);
      if (isKnown && factor !== name) ofPrefix[end] ??= [...before, factor];
    }
  }
  return ofPrefix[name.length];
}

/** What the name may stand for, as text. */
function otherReading(
  name: string,
  names: ReadonlySet<string>,
  columns: readonly string[],
): string | undefined {
  const constant = constantLike(name);
  if (constant !== undefined) return names.has(constant) ? undefined : constant;
  if (name.length > MAX_PRODUCT_LENGTH) return undefined;
  const typeset = typesetReading(name, names);
  if (typeset !== undefined || !/.\p{L}/u.test(name)) return typeset;
  const [, callee, argument] = CALL_WITHOUT_BRACKETS.exec(name) ?? [];
  if (names.has(argument) || columns.includes(argument)) return `${callee}(${argument})`;
  // A coefficient is new to the model, as `a` is in `ax+b`. `dx` is a step.
  const [, coefficient, column] = /^([^\P{L}dΔδ]\d?)(\p{L}.*)$/u.exec(name) ?? [];
  return (
    factorsOf(name, names)?.join("*") ?? (columns.includes(column) ? `${coefficient}*${column}` : undefined)
  );
}

/** `previous` is the token before the name. */
export function lookalike(
  variable: string,
  reading: string,
  start: number,
  end: number,
  previous = "",
): Finding {
  const isConstant = constantLike(variable) !== undefined;
  const problem = `\`${variable}\` is read as one variable, but looks like ${isConstant ? "the constant " : ""}${reading}. If it is a variable, rename it or give it a value or a range`;
  const suggestion =
    reading.includes("*") && /^(?:[/^%√]|\/\/|mod)$/.test(previous) ? `(${reading})` : reading;
  return {
    code: isConstant ? "NAME_LIKE_CONSTANT" : "NAME_LIKE_PRODUCT",
    problem,
    start,
    end,
    suggestion,
    variable,
  };
}

export interface LookalikeOptions {
  /** Names that the user has shown to be variables. */
  readonly given?: readonly string[];
  /** The columns that a model could use, whether it does or not. */
  readonly columns?: readonly string[];
  /** Whether the problem has an unknown too many, which makes every `E` suspect. */
  readonly hasSpareUnknown?: boolean;
}

/** Warns at each use of such a name in `texts`, which are in the plain notation and have been parsed. */
export function warnOfLookalikes(
  texts: () => readonly SourceText[],
  variables: readonly string[],
  warnings: WarningList,
  { given = [], columns = [], hasSpareUnknown = false }: LookalikeOptions = {},
): void {
  if (variables.every((name) => /^[a-zA-DF-Z]\d*$/.test(name))) return;
  const names = new Set(variables);
  const readings = new Map<string, string>();
  for (const name of variables) {
    const reading = otherReading(name, names, columns);
    if (reading !== undefined) readings.set(name, reading);
  }
  for (const name of [...given, ...columns]) readings.delete(name);
  if (readings.size === 0) return;
  for (const source of texts()) {
    const { text } = source;
    const isMathematica = /\b[A-Z][A-Za-z]{2,9}\[(?!\d+\])/.test(text);
    const lexer = new Lexer(source, false);
    let previous = "";
    for (lexer.advance(0); lexer.kind !== "end"; previous = lexer.text, lexer.advance()) {
      const reading = lexer.kind === "name" ? readings.get(lexer.text) : undefined;
      if (reading === undefined || /[([]/.test(text[lexer.end] ?? "")) continue;
      if (lexer.text === "Degree" && !(isMathematica && /^[\d.]|^\)/.test(previous))) continue;
      VARYING_EXPONENT.lastIndex = lexer.end;
      const needsExponent =
        reading === "e"
          ? lexer.text === "E" && !hasSpareUnknown && !isMathematica
          : reading.endsWith("*e") && !names.has("e");
      if (!needsExponent || VARYING_EXPONENT.test(text))
        warnings.add(source, lookalike(lexer.text, reading, lexer.start, lexer.end, previous));
    }
  }
}
