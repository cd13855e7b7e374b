// The LaTeX of ordinary formulas, translated to the plain notation with every product and bracket written out.

import { AMBIGUOUS_BAR } from "../syntax/bars.ts";
import type { Scope } from "../syntax/scope.ts";
import type { SourceText } from "../syntax/source-text.ts";
import * as cases from "./latex-cases.ts";
import {
  closeCell,
  readBinomial,
  readCall,
  readCases,
  readFraction,
  readLoop,
  readOver,
  readRoot,
} from "./latex-commands.ts";
import { readAccent, readLetters, readName, readSpecialCall, readSubscript } from "./latex-names.ts";
import { readNumber } from "./latex-numbers.ts";
import {
  CELL,
  LONE_ARGUMENT,
  NO_DERIVATIVE,
  ONE_FACTOR,
  PRODUCT,
  Reading,
  SET_APART,
  TERM,
} from "./latex-reading.ts";
import {
  BRACKET_FUNCTIONS,
  CLOSERS,
  CLOSING,
  FUNCTION,
  GREEK,
  OPERATORS,
  UNIT,
  withGreekLetter,
} from "./latex-vocabulary.ts";
import { type Pieces, Translation } from "./translation.ts";

const WORD = /\s*\{\s*(\p{L}[\p{L}\d]{0,99}(?:\\?_[\p{L}\d]{1,99}){0,9})\s*\}/uy;
const DEGREE = /\s*(?:\\circ(?![A-Za-z])|\{\s*\\circ\s*\})/y;
/** The rest of `{\rm max}`. */
const UPRIGHT_WORD = /\s*\\rm\s*\{?\s*(\p{L}[\p{L}\d]{0,99})\s*\}/uy;
/** The rest of `f(x, y) =`. */
const DEFINITION =
  /\s*(?:\p{L}|\\[A-Za-z]+)(?:\s*,\s*(?:\p{L}|\\[A-Za-z]+)){0,9}\s*(?:\\right)?\)\s*&?\s*:?=/uy;
/** A number that is all of its term, but for a unit or a power of ten. */
const RADIUS =
  /\s*\.?\d(?:[\d.]|\{,\}|\\,)*(?![\d.]|\{,\}|\\,\d|\s*(?:[A-Za-z(]|\\(?:sqrt|[dtc]?frac|pi|left)))/y;
const SCALED_RADIUS = /(?:[\s\d.]|\{,\}|\\,)+(?:\\times|\\cdot|[×·*])\s*10\s*\^/y;

export function translateLatex(source: SourceText, scope: Scope): SourceText {
  return new Translation(source, readFormula(new Reading(source, scope)));
}

function readFormula(reading: Reading): Pieces {
  const { scanner, groups } = reading;
  let result: Pieces = [];
  reading.open("", (content) => {
    result = content;
  });
  while (groups.length > 0) {
    if (reading.group.closer === ONE_FACTOR && reading.group.last) reading.close();
    else {
      reading.previousEnd = scanner.end;
      if (reading.openCases > 0) scanner.take(cases.CELL_END);
      scanner.advance(reading.group.closer === ONE_FACTOR);
      readToken(reading, scanner.token);
    }
  }
  for (const name of reading.names) {
    const letter = withGreekLetter(name.text);
    if (reading.scope.graph.findVariable(letter) !== undefined) name.text = letter;
  }
  return result;
}

function readToken(reading: Reading, token: string): void {
  const { scanner } = reading;
  const operator = OPERATORS.get(token);
  const word = token.replace(/^\\/, "");
  const isCloser = CLOSING.has(token);
  if (scanner.side && !(scanner.side === "left" ? CLOSERS.has(token) : isCloser))
    throw scanner.error(`${scanner.shown} is no bracket that is read here`);
  if (operator !== undefined) readOperator(reading, operator);
  else if (token === "\\begin" && scanner.take(cases.CASES)) readCases(reading, cases.CASES);
  else if (token === "\\{" && scanner.side === "left" && scanner.take(cases.BRACED_ARRAY))
    readCases(reading, cases.END_OF_ARRAY);
  else if (token === "&" || token === "\\\\" || token === CELL) closeCell(reading);
  else if (token === "{" && scanner.peek(UPRIGHT_WORD)) readWord(reading, false, UPRIGHT_WORD);
  else if (token === "\\over") readOver(reading);
  else if (/^\\(?:bar|hat|tilde)$/.test(token)) readAccent(reading, word);
  else if (token === "²" || token === "³") readRaised(reading);
  else if (token === "|" && !scanner.side) readBar(reading);
  else if (CLOSERS.has(token) && scanner.side !== "right") openBracket(reading, token);
  else if (token === "" || isCloser) reading.closeBracket(token);
  else if (/^\.?\d/.test(token)) readNumeral(reading, token);
  else if (token === "^") readSuperscript(reading);
  else if (token === "_") readSubscript(reading);
  else if (token === "ʹ" && reading.group.name) reading.group.name.text += token;
  else if (token === "!" && scanner.peek(/[!=]/y) === null) reading.extend("", "!");
  else if (token === "°" || token === "\\degree") readDegrees(reading);
  else if (token === "\\%") readPercent(reading);
  else if (/^\\[dtc]?frac$/.test(token)) readFraction(reading);
  else if (token === "\\sqrt") readRoot(reading);
  else if (/^\\[dt]?binom$/.test(token)) readBinomial(reading);
  else if (token === "\\sum" || token === "\\prod") readLoop(reading, word);
  else if (token === "\\infty") readName(reading, "inf");
  else if (/^\\(?:operatorname|mathrm|mathit|text|textrm)$/.test(token))
    readWord(reading, token === "\\operatorname");
  else if (FUNCTION.test(word) || reading.scope.findUserFunction(word)) readCall(reading, word);
  else if (/^(?:and|or|in|mod)$/.test(token)) readOperator(reading, token);
  else if (/^[A-Za-z]{3,}$/.test(token) && scanner.peek(/\(/y) && reading.scope.findFunction(token))
    readCall(reading, token);
  else if (token === "pi" || (token !== word && GREEK.has(word))) readName(reading, word);
  else if (/^\p{L}+$/u.test(token)) readLetters(reading, token);
  else
    throw scanner.error(
      `${scanner.shown} is not among the LaTeX of ordinary formulas, which is all that is read`,
    );
}

function readOperator(reading: Reading, operator: string): void {
  const { scanner } = reading;
  if (reading.group.closer === ONE_FACTOR)
    throw scanner.error(`expected a value in braces, got ${scanner.shown}`);
  if (operator === "-" && reading.group.last && scanner.followsWideSpace && !scanner.peek(/\s*\\q?quad/y))
    throw scanner.error(SET_APART);
  if (operator === "/" && reading.group.closer === PRODUCT) throw reading.unclearArgument();
  if (operator === "±" && scanner.peek(RADIUS) === null)
    throw scanner.error("± is read only before a number, as its radius; for two signs, write two formulas");
  if (operator === "*" || operator === "/") reading.closeProducts();
  else reading.closeTerms();
  const { group } = reading;
  if (operator === "/" && group.isFactor) throw reading.unclearFactor();
  if (operator === "±" && group.operator !== "*" && scanner.peek(SCALED_RADIUS))
    throw scanner.error(
      "the power of ten may scale both numbers or the radius alone: write (a \\pm r) \\times 10^{n}, or the radius as a decimal",
    );
  group.content.push(scanner.piece(operator));
  if (group.last) group.operator = operator;
  group.hasComma ||= operator === ",";
  group.last = group.name = undefined;
}

function readNumeral(reading: Reading, digits: string): void {
  const { scanner } = reading;
  const number = reading.group.closer === ONE_FACTOR ? digits : readNumber(scanner);
  reading.startFactor("number");
  reading.add(scanner.piece(number), "number");
}

function readSuperscript(reading: Reading): void {
  if (!reading.group.last) throw reading.scanner.error("expected a value before `^`");
  if (reading.scanner.take(DEGREE)) readDegrees(reading);
  else
    reading.script((exponent) => {
      if (reading.scanner.take(/\s*(?:\^|°|!(?!=))/y))
        throw reading.scanner.error(
          "what follows this exponent may belong to it or to the power: use brackets",
        );
      reading.extend("", "^ (", exponent, ")");
    });
}

/** A pasted `²` or `³`, which the plain notation reads. */
function readRaised(reading: Reading): void {
  const { scanner } = reading;
  const exponent = scanner.token + (scanner.take(/[⁰¹²³⁴-⁹]*/y)?.[0] ?? "");
  if (scanner.peek(/\s*\^/y) || reading.source.text[reading.previousEnd - 1] === "}")
    throw scanner.error("write this exponent as ^{…}");
  reading.extend("", exponent);
}

function readDegrees(reading: Reading): void {
  const { scanner, group } = reading;
  if (scanner.peek(/(?:\s|\\[,; ])*(?:\\(?:mathrm|text)\s*\{\s*)?(?:[CF](?![A-Za-z_])|\d)/y))
    throw scanner.error("`°` is read only as an angle in degrees, with no unit or minutes after it");
  if (group.last === "function")
    throw scanner.error("put the degree sign inside the function's brackets, as in \\sin(30^\\circ)");
  reading.extend("", "°");
}

function readPercent(reading: Reading): void {
  if (reading.group.operator !== "±") reading.extend("(", "/ 100 )");
  else if (reading.scanner.peek(/\s*(?:$|[)\]}=<>,]|\\(?:right|[lgn]eq?\b|land|lor))/y))
    reading.extend("", "%");
  else throw reading.scanner.error("put brackets around a value with its percentage");
}

/** A `|` that `\left` or `\right` does not mark. */
function readBar(reading: Reading): void {
  let depth = reading.groups.length - 1;
  while ([PRODUCT, TERM].includes(reading.groups[depth].closer) && reading.group.last) depth--;
  if (reading.group.last && reading.groups[depth].closer === "|") {
    reading.closeBracket("|");
    reading.barEnd = reading.scanner.end;
  } else if (reading.group.last && reading.hasFactorAfterBar) throw reading.scanner.error(AMBIGUOUS_BAR);
  else openBracket(reading, "|");
}

function openBracket(reading: Reading, opener: string): void {
  const { scanner } = reading;
  const name = opener === "(" ? reading.group.name?.text : undefined;
  if (name && reading.names.length === 1 && reading.group.content.length === 1 && scanner.take(DEFINITION))
    throw reading.source.error(
      "leave out the function's name, and give only its formula",
      reading.names[0].start,
      scanner.end,
      "",
    );
  if (name && readSpecialCall(reading, name)) return;
  if (name && name !== "pi" && (/^(?:f|Gamma|zeta|J_\d+)$/.test(name) || scanner.peek(LONE_ARGUMENT))) {
    const product = `\\cdot ${reading.source.text.slice(scanner.start, scanner.end)}`;
    throw scanner.error(`there is no function \`${name}\`; write \\cdot for a product`, product);
  }
  reading.startFactor("other");
  reading.open(CLOSERS.get(opener) as string, (content, group) => {
    const callee = BRACKET_FUNCTIONS.get(opener);
    const [left, right] = callee ? [`${callee} (`, ")"] : opener === "[" && group.hasComma ? "[]" : "()";
    const isRedundant = opener === "{" && content.length === 1 && reading.bracketed.has(content[0]);
    const factor = isRedundant ? content[0] : reading.join(group.opener, left, content, right);
    if (isRedundant || (left === "(" && opener !== "{")) reading.bracketed.add(factor);
    reading.add(factor);
  });
}

function readWord(reading: Reading, isOperator: boolean, pattern = WORD): void {
  const { scanner } = reading;
  const word = scanner.take(pattern)?.[1].replaceAll("\\", "");
  if (word === undefined)
    throw scanner.error(`expected one name in braces after ${scanner.shown}; leave out a unit or a remark`);
  if (/^d[txyz]?$/.test(word) && reading.scope.graph.findVariable(word) === undefined)
    throw scanner.error(NO_DERIVATIVE);
  if (reading.group.last === "number" && UNIT.test(word) && !reading.scope.isClosed) {
    const problem = `\`${word}\` is read as a variable, but looks like a unit. Leave a unit out, and convert the number yourself`;
    const { start, end } = scanner;
    reading.scope.warnings.add(reading.source, {
      code: "UNIT_AS_VARIABLE",
      problem,
      start,
      end,
      variable: word,
    });
  }
  if (word === "and" || word === "or") readOperator(reading, word);
  else if (isOperator || FUNCTION.test(word) || reading.scope.findUserFunction(word)) readCall(reading, word);
  else readName(reading, word);
}
