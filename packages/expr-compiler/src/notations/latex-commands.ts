// The LaTeX commands that take arguments: fractions, roots, sums, cases and functions.

import * as cases from "./latex-cases.ts";
import { CELL, NO_DERIVATIVE, ONE_FACTOR, PRODUCT, type Reading, TERM } from "./latex-reading.ts";
import { GREEK, INVERTIBLE, RENAMED, spelledOut } from "./latex-vocabulary.ts";
import { flatten, type Piece, type Pieces } from "./translation.ts";

/** What follows `\sum`, up to its first value. */
const INDEX = /\s*(?:\\(?:no)?limits\s*)?_\s*\{\s*(\p{L}|\\[A-Za-z]+)\s*=/uy;
const DERIVATIVE =
  /\s*\{\s*d(?:(?:[^{}+-]|\{[^{}]{0,20}\}){0,20}|(?:\^\{?\d\}?)?\s*(?:\\left)?[([](?:[^{}]|\{[^{}]{0,99}\}){0,200})\}\s*\{\s*d\s*(?:[A-Za-z{]|\\(?!cdot|times))/y;

export function readFraction(reading: Reading): void {
  const { scanner } = reading;
  if (scanner.peek(DERIVATIVE)) throw scanner.error(NO_DERIVATIVE);
  reading.startFactor("other");
  const first = scanner.piece("");
  reading.argument((above) =>
    reading.argument((below) => reading.add(reading.join(first, "( (", above, ") / (", below, ") )"))),
  );
}

export function readBinomial(reading: Reading): void {
  reading.startFactor("other");
  const first = reading.scanner.piece("");
  reading.argument((n) =>
    reading.argument((k) => reading.add(reading.join(first, "binomial ( (", n, ") , (", k, ") )"))),
  );
}

/** `\sum_{k=1}^{n}` */
export function readLoop(reading: Reading, word: string): void {
  const { scanner } = reading;
  reading.startFactor("function");
  if (reading.group.isFactor && reading.group.content.length > 0) throw reading.unclearFactor();
  if (reading.group.closer === ONE_FACTOR) throw scanner.error("put braces around this and its term");
  const first = scanner.piece("");
  const usage = (): Error => scanner.error(`expected an index and both limits, as in \\${word}_{k=1}^{n}`);
  const letter = scanner.take(INDEX)?.[1];
  if (letter === undefined || (letter[0] === "\\" && !GREEK.has(letter.slice(1)))) throw usage();
  const index = { ...first, text: spelledOut(letter.replace("\\", "")) };
  reading.names.push(index);
  reading.open("}", (from) => {
    if (!scanner.take(/\s*\^/y)) throw usage();
    reading.script((to) => {
      reading.open(TERM, (term) =>
        reading.add(reading.join(first, `${word} ( (`, term, ") ,", index, ", (", from, ") , (", to, ") )")),
      );
      reading.group.isFactor = word === "prod";
    });
  });
}

/** `{a \over b}` */
export function readOver(reading: Reading): void {
  const { scanner } = reading;
  reading.closeTerms();
  const { group } = reading;
  if (group.closer !== "}" || !group.last || group.numerator)
    throw scanner.error("write this fraction as \\frac{…}{…}");
  if (flatten(group.content[0], 1)[0].text === "d" && scanner.peek(/[\s{]*d\s*[A-Za-z\\]/y))
    throw scanner.error(NO_DERIVATIVE);
  group.numerator = group.content.splice(0);
  group.last = group.name = group.operator = undefined;
}

/** `closing` is what must follow `\end`. */
export function readCases(reading: Reading, closing: RegExp): void {
  const { scanner } = reading;
  reading.startFactor("other");
  reading.openCases++;
  const first = scanner.piece("");
  const rows: cases.Case[] = [];
  const endRow = (row: cases.Case): void => {
    rows.push(row);
    if (scanner.token === "\\\\") scanner.take(cases.ROW_GAP);
    if (scanner.token === CELL || (scanner.token === "\\\\" && scanner.take(cases.END))) {
      if (!scanner.take(closing)) throw scanner.error("this does not end the cases that were begun");
      reading.openCases--;
      reading.add(reading.joinAll(first, cases.chosenCase(rows)));
    } else if (scanner.token === "\\\\" && row.condition) reading.open(CELL, endValue);
    else throw scanner.error("a case has one value and one condition, and `otherwise` comes last");
  };
  const endValue = (value: Pieces): void => {
    if (scanner.token !== "&")
      throw scanner.error(
        "expected `&` and a condition; give each equation of a system as a formula of its own",
      );
    if (scanner.take(cases.OTHERWISE)) {
      scanner.take(cases.CELL_END);
      scanner.advance(false);
      endRow({ value });
      return;
    }
    scanner.take(cases.IF);
    reading.open(CELL, (condition) => {
      if (!cases.isCondition(condition)) throw scanner.error("expected a comparison before this");
      endRow({ value, condition });
    });
  };
  reading.open(CELL, endValue);
}

export function closeCell(reading: Reading): void {
  reading.closeTerms();
  if (reading.openCases > 0) reading.closeBracket(CELL);
  else
    throw reading.scanner.error(
      `${reading.scanner.shown} is read only in cases: give each row as a formula of its own`,
    );
}

export function readRoot(reading: Reading): void {
  reading.startFactor("other");
  const first = reading.scanner.piece("");
  if (reading.scanner.take(/\s*\[/y) === null)
    reading.argument((x) => reading.add(reading.join(first, "sqrt ( (", x, ") )")));
  else
    reading.open("]", (n) =>
      reading.argument((x) => reading.add(reading.join(first, "root ( (", x, ") , (", n, ") )"))),
    );
}

export function readCall(reading: Reading, name: string): void {
  reading.startFactor("function");
  const first = reading.scanner.piece("");
  const isInverse = reading.scanner.take(/\s*\^\s*\{\s*-\s*1\s*\}/y) !== null;
  if (isInverse && !INVERTIBLE.test(name))
    throw reading.scanner.error("this may be the inverse or the reciprocal");
  readCallWith(reading, { ...first, text: isInverse ? `arc${name}` : (RENAMED.get(name) ?? name) });
}

/** Reads the base and the power of a function, in either order, and then its argument. */
function readCallWith(reading: Reading, callee: Piece, base?: Pieces, power?: Pieces): void {
  const { scanner } = reading;
  if (!base && callee.text === "log" && scanner.take(/\s*_/y))
    reading.script((read) => readCallWith(reading, callee, read, power));
  else if (!power && scanner.take(/\s*\^/y))
    reading.script((read) => readCallWith(reading, callee, base, read));
  else {
    const [, bracket] = scanner.peek(/\s*(?:\\!\s*)?(?:\\left|\\[bB]igg?l?)?\s*([([{]|\\\{)/y) ?? [];
    if (!bracket && reading.group.closer === ONE_FACTOR)
      throw reading.source.error(
        "put braces around this function and its argument",
        callee.start,
        callee.end,
      );
    reading.open(bracket ? ONE_FACTOR : PRODUCT, (content) => {
      const isList = content.length === 1 && reading.bracketed.has(content[0]);
      if (bracket === "{" && !isList && scanner.peek(/\s*\^/y)) throw reading.unclearArgument();
      const argument = isList ? content : reading.join(callee, "(", content, ")");
      const call = base ? reading.join(callee, "log (", argument, ", (", base, ") )") : [callee, argument];
      reading.add(power ? reading.join(callee, "(", call, "^ (", power, ") )") : call, "function");
    });
  }
}
