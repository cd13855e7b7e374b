// Short decimals and fractions: guessed in doubles, and compared exactly with the ends of a range as it was written.

import { encloseToDouble, type Value } from "@tightbound/expr-compiler";
import { type FlatBox, isPair } from "../boxes/box.ts";

const MAX_DENOMINATOR = 1e6;
/** A side holds some fraction by chance once q²·width nears 1, so only small denominators are tried beyond this. */
const MAX_CHANCE = 1e-3;
const SMALL_DENOMINATOR = 100;
const MAX_DIGITS = 12;
/** For one evaluation in fractions or in higher precision. */
export const EXACT_WORK = { maxWork: 20_000 };
const PLAIN_RANGE = /^\s*\[([^[\],]+),([^[\],]+)\]\s*$/;
const CENTRE_AND_RADIUS = /^\s*([-+]?[\d.]+)\s*(?:±|\+-)\s*([\d.]+)\s*$/;

/** The first convergent of the midpoint's continued fraction that lies in the side. */
function shortFraction(lo: number, hi: number): string | undefined {
  if (lo <= 0 && hi >= 0) return "0";
  let rest = Math.abs(lo / 2 + hi / 2);
  let [p, q, earlierP, earlierQ] = [1, 0, 0, 1];
  for (;;) {
    const whole = Math.floor(rest);
    [p, q, earlierP, earlierQ] = [whole * p + earlierP, whole * q + earlierQ, p, q];
    if (!(q <= MAX_DENOMINATOR && Number.isSafeInteger(p))) return undefined;
    if (q > SMALL_DENOMINATOR && q * q * (hi - lo) > MAX_CHANCE) return undefined;
    const signed = hi < 0 ? -p : p;
    if (lo <= signed / q && signed / q <= hi) return q === 1 ? `${signed}` : `${signed}/${q}`;
    rest = 1 / (rest - whole);
  }
}

function shortDecimal(lo: number, hi: number): string | undefined {
  const rounded = (digits: number): number => Number((lo / 2 + hi / 2).toPrecision(digits));
  const isIn = (x: number): boolean => lo <= x && x <= hi && Number.isFinite(x);
  if (!isIn(rounded(MAX_DIGITS))) return undefined;
  let digits = 1;
  while (!isIn(rounded(digits))) digits++;
  return String(rounded(digits));
}

/** The shorter guess for each unknown, and then the other. */
export function guessesIn(box: FlatBox, unknowns: readonly number[]): string[][] {
  const guesses: string[][] = [[], []];
  for (const axis of unknowns) {
    const [lo, hi] = [box[2 * axis], box[2 * axis + 1]];
    const texts = [shortFraction(lo, hi), shortDecimal(lo, hi)].filter((text) => text !== undefined);
    if (texts.length === 0) return [];
    texts.sort((first, second) => first.length - second.length);
    guesses[0].push(texts[0]);
    guesses[1].push(texts[1] ?? texts[0]);
  }
  return guesses[0].join() === guesses[1].join() ? [guesses[0]] : guesses;
}

function endsAsText(side: unknown): readonly unknown[] | undefined {
  if (typeof side !== "string") return isPair(side) ? side : undefined;
  const [, centre, radius] = CENTRE_AND_RADIUS.exec(side) ?? [];
  if (centre !== undefined) return [`${centre} - ${radius}`, `${centre} + ${radius}`];
  return /[[±]|\+-/.test(side) ? PLAIN_RANGE.exec(side)?.slice(1) : [side, side];
}

/** Whether a bounded range holds an integer, if its ends as they were written decide that. */
export function holdsInteger(side: unknown): boolean | undefined {
  const ends = endsAsText(typeof side === "bigint" ? `${side}` : side) as readonly Value[] | undefined;
  const truth = ends && encloseToDouble("first <= floor(last)", ends, EXACT_WORK).value;
  return truth === undefined ? undefined : truth === 1;
}

/** Where a number is proved to lie, from one end (0 or 1) of a range: 1 towards the inside, 0 on it, −1 outside. */
export function placeFromEnd(side: unknown, end: number, text: string): number | undefined {
  const bound = endsAsText(side)?.[end];
  if (typeof bound !== "string" || /inf|∞|^\s*$/i.test(bound)) return undefined;
  const values = end === 0 ? [text, bound.trim()] : [bound.trim(), text];
  return encloseToDouble("sign(above - below)", values, EXACT_WORK).value;
}
