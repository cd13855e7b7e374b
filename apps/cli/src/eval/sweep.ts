// A binding such as x=0:0.1:1. Each value is start + k·step, worked out exactly, so no error builds up.

import {
  compile,
  createFractionEvaluator,
  encloseValue,
  FormulaSyntaxError,
  type Fraction,
  isAffine,
} from "@tightbound/expr-compiler";
import { valueWarnings } from "@tightbound/expr-compiler/internal";
import {
  add,
  certainDigits,
  convexHull,
  div,
  formatNumber,
  type Interval,
  isCommonInterval,
  mid,
  mul,
  PI,
  parseInterval,
  parseNumber,
  sub,
} from "@tightbound/interval";
import { checkValue } from "../arguments/bindings.ts";
import { InputError, quoted } from "../errors.ts";
import type { Messages } from "../io/messages.ts";
import { MAX_SWEPT_ROWS, type Sweep, type SweptValue } from "./row-source.ts";

/** (plain + pis·π) / denominator. The denominator is positive. */
interface Exact {
  readonly plain: bigint;
  readonly pis: bigint;
  readonly denominator: bigint;
}

interface Constant {
  readonly enclosure: Interval;
  readonly exact?: Exact;
}

function splitAtColons(text: string): string[] {
  const pieces = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (depth === 0 && character === "?") return [text];
    if (depth === 0 && character === ":") pieces.push("");
    else pieces[pieces.length - 1] += character;
  }
  return pieces.map((piece) => piece.trim());
}

function exactOf(text: string): Exact | undefined {
  let atZero: Fraction | undefined;
  let atOne: Fraction | undefined;
  try {
    // π is taken as a variable, so that the two coefficients can be read off.
    const variables = [text.includes("π") ? "π" : "pi"];
    const formula = compile(text.replace(/^([-+]?[\d.]+)\s?%$/, "$1/100"), { variables });
    const evaluate = createFractionEvaluator(formula);
    if (/pi|π/.test(text) && !isAffine(formula, variables)) return undefined;
    [[atZero], [atOne]] = [evaluate([0]), evaluate([1])];
  } catch (error) {
    if (!(error instanceof FormulaSyntaxError)) throw error;
  }
  if (!atZero || !atOne) return undefined;
  const plain = atZero.numerator * atOne.denominator;
  const pis = atOne.numerator * atZero.denominator - plain;
  return { plain, pis, denominator: atZero.denominator * atOne.denominator };
}

function encloseExact({ plain, pis, denominator }: Exact): Interval {
  const rational = parseInterval(`${plain}/${denominator}`);
  return pis === 0n ? rational : add(rational, mul(parseInterval(`${pis}/${denominator}`), PI));
}

/** j·a + k·b */
function combine(j: bigint, a: Exact, k: bigint, b: Exact): Exact {
  const [left, right] = [j * b.denominator, k * a.denominator];
  return {
    plain: left * a.plain + right * b.plain,
    pis: left * a.pis + right * b.pis,
    denominator: a.denominator * b.denominator,
  };
}

/** Bounds on the greatest whole number at or below (end − start)/step. They meet if that quotient is known to be a fraction. */
function wholeSteps(start: Constant, step: Constant, end: Constant): [least: number, most: number] {
  const span = start.exact && end.exact && combine(1n, end.exact, -1n, start.exact);
  const by = step.exact;
  if (span && by && span.plain * by.pis === span.pis * by.plain) {
    const key = by.plain === 0n ? "pis" : "plain";
    const [above, below] = [span[key] * by.denominator, by[key] * span.denominator];
    const steps = above * below < 0n ? -1 : Number(above / below);
    return [steps, steps];
  }
  const { lo, hi } = div(span ? encloseExact(span) : sub(end.enclosure, start.enclosure), step.enclosure);
  return [Math.floor(lo), Math.floor(hi)];
}

/** integer·10^−places with all its digits, laid out as JavaScript lays out a number. */
function decimalText(integer: bigint, places: number): string {
  if (integer <= 0n) return integer === 0n ? "0" : `-${decimalText(-integer, places)}`;
  const all = String(integer);
  const point = all.length - places;
  let end = all.length;
  while (all[end - 1] === "0") end--;
  const digits = all.slice(0, end);
  if (point > 21 || point < -5)
    return `${digits[0]}${end > 1 ? "." : ""}${digits.slice(1)}e${point > 0 ? "+" : ""}${point - 1}`;
  if (point <= 0) return `0.${"0".repeat(-point)}${digits}`;
  return end > point ? `${digits.slice(0, point)}.${digits.slice(point)}` : all.slice(0, point);
}

/** A value that no decimal spells. Its interval holds the decimal that is shown too, so the results are true of both. */
function inexactValue(enclosure: Interval, shown = mid(enclosure)): SweptValue {
  const cell = String(shown);
  const { lo, hi } = convexHull(enclosure, parseInterval(cell));
  return [cell, `[${[lo, hi].map((bound) => formatNumber(bound, { notation: "hex" }))}]`];
}

function valuesOf(start: Constant, step: Constant): Sweep["at"] {
  if (!start.exact || !step.exact) {
    const first = start.exact ? valuesOf(start, start)(0) : inexactValue(start.enclosure);
    return (index) => (index === 0 ? first : inexactValue(add(start.enclosure, mul(index, step.enclosure))));
  }
  const [first, by] = [combine(1n, start.exact, 0n, step.exact), combine(0n, start.exact, 1n, step.exact)];
  const { denominator } = first;
  // The denominator is `rest` times a divisor of 10^places, so a value is a decimal if `rest` divides its numerator.
  let [rest, places] = [denominator, 0];
  for (; rest % 2n === 0n || rest % 5n === 0n; places++)
    rest /= rest % 10n === 0n ? 10n : rest % 2n === 0n ? 2n : 5n;
  const scale = (10n ** BigInt(places) * rest) / denominator;
  return (index) => {
    const k = BigInt(index);
    const [plain, pis] = [first.plain + k * by.plain, first.pis + k * by.pis];
    if (pis !== 0n || plain % rest !== 0n) {
      const shown = parseNumber(`${plain}/${denominator}`) + parseNumber(`${pis}/${denominator}`) * Math.PI;
      return inexactValue(encloseExact({ plain, pis, denominator }), shown);
    }
    const text = decimalText((plain / rest) * scale, places);
    return [text, text];
  };
}

/** `START:END` or `START:STEP:END`, or undefined for text that has no colon of its own. */
export function readSweep(name: string, text: string, messages: Messages): Sweep | undefined {
  const pieces = splitAtColons(text.replace(/^\[([^[\]:]*:[^[\]:]*:[^[\]:]*)\]$/, "$1"));
  if (pieces.length === 1 || text.includes(":=")) return undefined;
  const place = `the sweep ${quoted(`${name}=${text}`)}`;
  const refuse = (why: string): InputError => new InputError(`${place} ${why}`);
  if (pieces.length > 3 || pieces.includes("")) throw refuse("must be START:END or START:STEP:END");
  if (/^\d{4}-\d\d-\d\d/.test(text) || (/^[\d:.]+$/.test(text) && /(^|:)0\d/.test(text)))
    throw refuse("looks like a date or a clock time; write plain numbers, without leading zeros");
  if (pieces.length === 2) pieces.splice(1, 0, "1");
  const [start, step, end] = pieces.map((piece): Constant => {
    checkValue(name, piece);
    messages.pass({ warnings: valueWarnings(name, piece) });
    const enclosure = encloseValue(piece);
    const isRange = /[[?±]|\+\/?[-−]|\\pm/.test(piece);
    const exact = isRange ? undefined : exactOf(piece);
    if (isRange || !isCommonInterval(enclosure) || (!exact && certainDigits(enclosure) < 8))
      throw refuse(`needs single finite numbers, and ${quoted(piece)} is not known to be one`);
    return { enclosure: exact ? encloseExact(exact) : enclosure, exact };
  });
  if (step.enclosure.lo === 0 && step.enclosure.hi === 0) throw refuse("has a step of 0");
  const [steps, most] = pieces[0] === pieces[2] ? [0, 0] : wholeSteps(start, step, end);
  if (most < 0)
    throw refuse("steps away from its end; a sweep that falls needs a negative step, as in 5:-1:1");
  if (steps >= MAX_SWEPT_ROWS) throw refuse(`has more than the limit of ${MAX_SWEPT_ROWS} values`);
  if (steps !== most)
    throw refuse("has a value that cannot be told from its end; move the end by half a step");
  if (steps === 0 && mid(start.enclosure) !== mid(end.enclosure))
    messages.warn("sweep", `${place} has only one value; the step stands in the middle, as in 0:0.1:1`);
  return { name, count: steps + 1, at: valuesOf(start, step) };
}
