// Text that has a released meaning here, and another one elsewhere. It keeps its meaning, and gets a warning.

import { MisreadValueError } from "../errors.ts";
import type { Lexer } from "./lexer.ts";
import { Level } from "./operators.ts";
import { pastedNumber } from "./pasted-numbers.ts";
import type { Scope, Word } from "./scope.ts";
import { abridge, type SourceText } from "./source-text.ts";
import { Frame, type Stacks } from "./stacks.ts";
import type { Finding } from "./warnings.ts";

const CONCISE =
  /(\d{0,99})(?:\.(\d{0,99}))?(?:(?<=\.\d{2,99}) (?=\(\d{1,2}\)))?\((\d{1,9}(?:\.\d{1,99})?)\)(?! *(?:\^|\*\*|[⁻²³]))([eE][-+−]?\d{1,9})?/y;
const YEAR = String.raw`(?:1[6-9]|2[01])\d\d`;
const MONTH = "(?:0?[1-9]|1[0-2])";
const DAY = String.raw`(?:0?[1-9]|[12]\d|3[01])`;
/** With a year of two digits, only a leading zero tells a date from a quotient. */
const DATE = /* @__PURE__ */ (() =>
  new RegExp(
    String.raw`(?:${YEAR}([-/])${MONTH}\1${DAY}|${DAY}([-/])${DAY}\2${YEAR}|(?=0\d|\d\d?[-/]0\d)${DAY}([-/])${DAY}\3\d\d)(?![\d.])`,
    "y",
  ))();
const LOOSE_EXPONENT = /( ?)e(?![\p{L}\p{N}_]| *(?:\^|\*\*|\.\^|⁻))(?: ?([-+−]) ?(\d{1,3})(?![\p{L}\d.]))?/uy;

function matchAt(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}

/** `1.23(4)`, in which the bracket counts units of the last digit. `2(3)`, `0.5(9.8)` and `10(2)^x` are plain products. */
export function conciseUncertainty(text: string, start: number, isValue: boolean): Finding | undefined {
  const match = matchAt(CONCISE, text, start);
  if (match === null) return undefined;
  const [written, whole, fraction = "", units, exponent = ""] = match;
  const centre = written.slice(0, written.indexOf("(")).trimEnd();
  const hasPoint = units.includes(".");
  const isProduct = hasPoint
    ? fraction === "" || Number(units) >= Number(centre)
    : fraction === "" && whole.length <= units.length;
  if (isProduct && exponent === "") return undefined;
  const digits = units.padStart(fraction.length + 1, "0");
  const point = digits.length - fraction.length;
  const radius = hasPoint || fraction === "" ? units : `${digits.slice(0, point)}.${digits.slice(point)}`;
  const range = `${centre}${exponent}±${radius}${exponent}`;
  const isAlone = isValue && text.trim().replace(/^[-+−]/, "") === written;
  const reading = isValue ? "would be read as a product" : "is read as a product";
  const problem = `\`${written}\` ${reading}, but looks like the measurement ${range}. A standard uncertainty is no bound: write ± with a radius that you trust, or \`*\` for a product`;
  const suggestion = isAlone ? range : `(${range})`;
  return { code: "CONCISE_UNCERTAINTY", problem, start, end: start + written.length, suggestion };
}

function date(text: string, start: number, isValue: boolean): Finding | undefined {
  const written = matchAt(DATE, text, start)?.[0];
  if (written === undefined) return undefined;
  const reading = isValue ? "only a model that was fitted on dates takes one" : "is read as arithmetic";
  const problem = `\`${written}\` looks like a date, but ${reading}. For arithmetic, put spaces around the signs`;
  const suggestion = written.replace(/[-/]/g, " $& ");
  return { code: "DATE_AS_ARITHMETIC", problem, start, end: start + written.length, suggestion };
}

/** `1.5e`, `1.5e - 3` and `1.5 e-3`, but neither `2e^x` nor `2 e - 3`. */
function looseExponent(text: string, start: number, end: number): Finding | undefined {
  const match = matchAt(LOOSE_EXPONENT, text, end);
  if (match === null) return undefined;
  const [rest, gap, sign, digits] = match;
  const number = text.slice(start, end);
  if (/[^\d._]/.test(number) || (gap !== "" && rest !== ` e${sign}${digits}`)) return undefined;
  const shown = abridge(number);
  const other = sign === undefined ? `a number such as ${shown}e3 that lacks its exponent` : "one number";
  const problem = `\`${shown}${rest}\` is read with the constant e, as ${shown}*${rest.trim()}, but looks like ${other}. Write \`*\` for the product`;
  const suggestion = sign === undefined ? `${number}*e` : `${number}e${sign}${digits}`;
  return { code: "INCOMPLETE_EXPONENT", problem, start, end: end + rest.length, suggestion };
}

/** For the number from `start` to `end`. One character settles it for nearly all numbers. */
function afterNumber(text: string, start: number, end: number, isValue: boolean): Finding | undefined {
  const next = text[end];
  if (next === "(" || (next === " " && text[end + 1] === "("))
    return conciseUncertainty(text, start, isValue);
  if (next === "-" || next === "/") return end - start <= 4 ? date(text, start, isValue) : undefined;
  return next === "e" || (next === " " && text[end + 1] === "e")
    ? looseExponent(text, start, end)
    : undefined;
}

/** A call in capitals, which may have come from a program in which it means something else. */
function spreadsheetCall(name: string, start: number, end: number, args: readonly string[]): Finding {
  const [ours, theirs, suggestion] = {
    LOG: ["the natural logarithm, ln", "a spreadsheet takes base 10", `log10(${args[0]})`],
    INT: ["trunc, which rounds towards zero", "a spreadsheet rounds down", `floor(${args[0]})`],
    ATAN2: ["atan2(y, x)", "a spreadsheet takes x first", `atan2(${args[1]}, ${args[0]})`],
    SQR: ["the square, sqr", "a spreadsheet's macros take the square root", `sqrt(${args[0]})`],
  }[name] as string[];
  const problem = `\`${name}\` is read as ${ours}, but ${theirs}. Write it in lower case to keep this reading, or start the formula with \`=\` for a spreadsheet's rules`;
  return { code: "SPREADSHEET_FUNCTION", problem, start, end, suggestion };
}

function differsInSpreadsheets(name: string, argumentCount: number): boolean {
  return argumentCount === 1 ? name === "LOG" || name === "INT" || name === "SQR" : name === "ATAN2";
}

const BRANCH_FIRST = /\s*\(\s*(0|-1)\s*,\s*(?!\s|(?:0|-1)\s*\))((?:[^(),]|\([^()]{0,99}\)){1,200})\)/y;

/** `lambertw(-1, x)`, for the name from `start` to `end`. */
function branchFirst(text: string, name: string, start: number, end: number): Finding | undefined {
  const match = /lambertw$/i.test(name) ? matchAt(BRANCH_FIRST, text, end) : null;
  if (match === null) return undefined;
  const problem = "the second argument is read as the branch, but MATLAB and Maple have the branch first";
  return {
    code: "BRANCH_FIRST",
    problem,
    start,
    end: end + match[0].length,
    suggestion: `lambertw(${match[2]}, ${match[1]})`,
  };
}

const COMPARISON_ON_LINE = /[^\r\n#<>=≤≥]*[<>=≤≥]/y;

/** How far the line that holds `at` is indented. */
function indentAt(text: string, at: number): number {
  let start = at;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return (matchAt(/[ \t]*/y, text, start) as RegExpExecArray)[0].length;
}

/**
 * For a sign that starts a line, outside all brackets. The line looks like a formula of its own if it has a second
 * comparison, or if it starts as `-y` does, is not indented further, and `isWrappedSum` does not say otherwise.
 */
function joinedLine(
  text: string,
  sign: Lexer,
  followsComparison: boolean,
  isWrappedSum: boolean,
): Finding | undefined {
  const { start, end, previousEnd } = sign;
  if (/(?:\.\.\.|\\)[ \t]*[\r\n]/.test(text.slice(previousEnd, start))) return undefined;
  const comparesAgain = followsComparison && matchAt(COMPARISON_ON_LINE, text, end) !== null;
  const startsAnew = sign.is("-") && !isWrappedSum && /\S/.test(text[end] ?? "");
  if (!comparesAgain && !(startsAnew && indentAt(text, start) <= indentAt(text, previousEnd)))
    return undefined;
  const problem =
    "this line is read as going on with the one above it, but looks like a formula of its own. Give two formulas separately, or end the line above with `\\` to join them";
  return { code: "JOINED_LINES", problem, start, end, suggestion: comparesAgain ? undefined : "- " };
}

/** The part of the parser that looks for them. A value that would surely be misread is refused. */
export class SecondReadings {
  private readonly source: SourceText;
  private readonly scope: Scope;
  private readonly lexer: Lexer;
  private readonly stacks: Stacks;
  private readonly isValue: boolean;
  /** Whether some line starts with an operator that cannot start a formula. */
  private isWrappedSum: boolean | undefined;
  private readonly greekCalls: Word[] = [];

  constructor(source: SourceText, scope: Scope, lexer: Lexer, stacks: Stacks, isValue: boolean) {
    this.source = source;
    this.scope = scope;
    this.lexer = lexer;
    this.stacks = stacks;
    this.isValue = isValue;
  }

  atNumber(): void {
    const { lexer, scope, source, isValue } = this;
    const finding = afterNumber(source.text, lexer.start, lexer.end, isValue);
    if (finding === undefined) {
      const pasted = pastedNumber(source.text, lexer.start, lexer.end, isValue);
      if (!(pasted?.variable && scope.isClosed)) scope.warnings.add(source, pasted);
      return;
    }
    const { code, problem, start, end, suggestion } = finding;
    const isAboutE = code === "INCOMPLETE_EXPONENT";
    if (isValue && !isAboutE) throw new MisreadValueError(problem, source.locate(start, end), suggestion);
    if (!isAboutE || scope.graph.findVariable("e") === undefined) scope.warnings.add(source, finding);
  }

  atCallee(text: string, start: number, end: number): void {
    if (text.length >= 8)
      this.scope.warnings.add(this.source, branchFirst(this.source.text, text, start, end));
    const isGreek = text === "gamma" || text === "zeta" || text === "psi";
    if (isGreek && !this.scope.findUserFunction(text)) this.greekCalls.push({ text, start, end });
  }

  /** Only now is it known which names are variables too. */
  atEnd(): void {
    for (const { text, start, end } of this.greekCalls) {
      if (!this.scope.isValue(text)) continue;
      const problem = `\`${text}(…)\` is read as a call of the function, but \`${text}\` is a value here too. Write \`*\` for a product, or rename the value`;
      this.scope.warnings.add(this.source, {
        code: "VALUE_AS_FUNCTION",
        problem,
        start,
        end,
        suggestion: `${text}*`,
      });
    }
  }

  /** At the bracket that closes a call. */
  atCall(start: number, count: number): void {
    const { scope, source, stacks } = this;
    const name = /^\w*/.exec(source.text.slice(start, start + 6))?.[0] ?? "";
    if (!differsInSpreadsheets(name, count) || scope.findUserFunction(name)) return;
    const args = Array.from({ length: count }, (_, k) =>
      source.text.slice(stacks.start(count - 1 - k), stacks.endOf(count - 1 - k)),
    );
    scope.warnings.add(source, spreadsheetCall(name, start, this.lexer.end, args));
  }

  /** At a `+` or `-` between two operands. */
  atSign(): void {
    const { lexer, source, stacks } = this;
    if (!lexer.followsLineBreak) return;
    stacks.reduce(Level.Sum);
    if (stacks.frame() !== Frame.Nothing && stacks.frame() !== Frame.Chain) return;
    this.isWrappedSum ??= /[\r\n][ \t]*[+*]/.test(source.text);
    const followsComparison = stacks.operator()?.level === Level.Comparison;
    this.scope.warnings.add(source, joinedLine(source.text, lexer, followsComparison, this.isWrappedSum));
  }
}
