// Names in LaTeX: letters, accents and subscripts.

import { lookalike } from "../syntax/lookalikes.ts";
import { LONE_ARGUMENT, type Reading } from "./latex-reading.ts";
import { GREEK, missingBackslash, spelledOut, withGreekLetter } from "./latex-vocabulary.ts";
import type { Piece } from "./translation.ts";

const SUBSCRIPT =
  /\s*(?:\{((?:[^{}]|\{[^{}]{0,99}\}){1,99})\}|(\\(?:text|mathrm)\{\w{1,99}\}|\\[A-Za-z]+|\d+|\p{L}))/uy;
const ACCENTED = /\s*(?:\{\s*(\p{L}|\\[A-Za-z]+)\s*\}|(\p{L}|\\[A-Za-z]+))/uy;
const VARYING_EXPONENT = /\s*\^\s*(?:\{[-\s\d.]*)?(?:\p{L}|\\(?!frac|circ|prime)[a-z])/uy;
const CHANGED = /\s*(?:(\p{L})|\\([A-Za-z]+))/uy;

export function readName(reading: Reading, text: string): void {
  const { scanner } = reading;
  reading.startFactor("name");
  // Δx is one quantity.
  const [, letter, command] = (text === "Delta" ? scanner.peek(CHANGED) : null) ?? [];
  const changed = letter === undefined ? GREEK.has(command) && command : spelledOut(letter);
  if (changed) scanner.take(CHANGED);
  const name = scanner.piece(changed ? `Delta_${changed}` : text);
  reading.add(name, "name");
  reading.group.name = name;
  reading.names.push(name);
  if (text === "E" && !reading.scope.isClosed && scanner.peek(VARYING_EXPONENT))
    reading.scope.warnings.add(reading.source, lookalike("E", "e", name.start, name.end));
}

/** Each letter is a variable. */
export function readLetters(reading: Reading, run: string): void {
  const { scanner } = reading;
  const { start } = scanner;
  const [, before, command, after] = missingBackslash(run) ?? [];
  if (command !== undefined && !GREEK.has(run))
    throw scanner.error(
      `\`${run}\` would be a product of letters: write \\${command}, or spaces between factors, or \\mathrm{${run}} for one name`,
      `${before}\\${command} ${after}`,
    );
  if (run.length > 3 || (run.length === 3 && GREEK.has(run)))
    warnOfWord(reading, run, start, `\\mathrm{${run}}`);
  scanner.end = start;
  for (const letter of run) {
    [scanner.token, scanner.start, scanner.end] = [letter, scanner.end, scanner.end + letter.length];
    readName(reading, spelledOut(letter));
    scanner.followsSpace = scanner.followsWideSpace = false;
    reading.previousEnd = scanner.end;
  }
}

function warnOfWord(reading: Reading, word: string, start: number, suggestion: string): void {
  const problem = `\`${word}\` is read as a product of letters, but looks like one name. Put spaces between factors`;
  const end = start + word.length;
  reading.scope.warnings.add(reading.source, { code: "WORD_AS_PRODUCT", problem, start, end, suggestion });
}

/** `\bar{x}` is the name `x_bar`. */
export function readAccent(reading: Reading, accent: string): void {
  const [, braced, letter = braced] = reading.scanner.take(ACCENTED) ?? [];
  if (letter === undefined || (letter[0] === "\\" && !GREEK.has(letter.slice(1))))
    throw reading.scanner.error("an accent is read only on one letter, as part of its name");
  readName(reading, `${spelledOut(letter.replace("\\", ""))}_${accent}`);
}

export function readSubscript(reading: Reading): void {
  const { scanner } = reading;
  const { name } = reading.group;
  const [, braced, bare] = scanner.take(SUBSCRIPT) ?? [];
  const text = (braced ?? bare ?? "").replace(/\\(?:text|mathrm|rm)\b|[\\{}\s]/g, "").replaceAll(",", "_");
  if (name === undefined || !/^[\p{L}\d_]+$/u.test(text))
    throw scanner.error("a subscript must follow a name, and have only letters and digits");
  if (/^\d\d/.test(bare ?? "")) throw scanner.error("LaTeX lowers only the first digit", `_{${bare}}`);
  const rest = /^[a-z]$/.test(bare ?? "") ? scanner.peek(/[a-z]{2,99}/y)?.[0] : undefined;
  if (rest !== undefined) warnOfWord(reading, bare + rest, scanner.end - 1, `{${bare}${rest}}`);
  name.text += `_${text}`;
  name.end = scanner.end;
}

/** `\Gamma(…)`, or `\zeta(s)` and `J_0(x)` with a lone argument, where no variable has the name. */
export function readSpecialCall(reading: Reading, name: string): boolean {
  const { scanner, group, names, scope } = reading;
  const callee =
    name === "Gamma" ? "gamma (" : name === "zeta" ? "zeta (" : name.replace(/^J_(\d+)$/, "besselj ( $1 ,");
  const isVariable = (): boolean =>
    scope.isValue(name) ||
    scope.isValue(withGreekLetter(name)) ||
    names.some((other) => other.text === name && other !== group.name);
  const isBare = group.content.at(-1) === group.name;
  if (callee === name || !isBare || !(name === "Gamma" || scanner.peek(LONE_ARGUMENT)) || isVariable())
    return false;
  const first = names.pop() as Piece;
  group.content.pop();
  reading.open(")", (content) => reading.add(reading.join(first, callee, content, ")"), "function"));
  return true;
}
