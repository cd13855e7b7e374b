// From exact boxes to doubles and to decimal text. Both round outward, which can make boxes meet.

import { interval } from "@tightbound/interval";
import {
  compareDyadics,
  LEAST_NORMAL,
  negateDyadic,
  roundDyadic,
  roundedSum,
  sizeOfDyadic,
} from "@tightbound/interval/internal";
import { formatNumber } from "@tightbound/interval/precise";
import { type Box, type Group, groupsOf, type Side, side } from "./boxes.ts";
import { type Finding, isReal } from "./search.ts";
import type { Root, RootDigits, RootPart } from "./types.ts";

/** What is written of a root that doubles cannot show, unless it needs more. */
const USUAL_DIGITS = 17;
/** Bounds have this many digits more than were asked for, so that rounding them outward costs none of those. */
const GUARD_DIGITS = 2;

type Found = Group<Finding>;

function meetInDoubles(a: Box, b: Box): boolean {
  const overlap = (x: Side, y: Side): boolean => x.below <= y.above && y.below <= x.above;
  return overlap(a.re, b.re) && overlap(a.im, b.im);
}

/** A box around what rounding to these digits gives: that moves a bound by less than 10^(1 − digits) of itself. */
function blurred({ re, im }: Box, digits: number): Box {
  const bits = Math.floor((digits - 1) * 3.32);
  const moved = (x: Side["lo"], direction: "down" | "up"): Side["lo"] => {
    if (x.mantissa === 0n) return x;
    const step = { mantissa: 1n, exponent: sizeOfDyadic(x) - bits };
    return roundedSum(x, direction === "up" ? step : negateDyadic(step), bits + 8, direction);
  };
  const widened = ({ lo, hi }: Side): Side => side(moved(lo, "down"), moved(hi, "up"));
  return { re: widened(re), im: widened(im) };
}

/** For each box, digits that keep it apart from the others: `least`, or more where that is too few. */
function separatingDigits<T extends { readonly box: Box }>(
  found: readonly T[],
  least: number,
): Map<T, number> {
  const digits = new Map(found.map((one) => [one, least]));
  for (let [crowded, count] = [found, least]; crowded.length > 0; count += Math.ceil(count / 16)) {
    for (const one of crowded) digits.set(one, count);
    const groups = groupsOf(crowded, ({ box }) => blurred(box, count));
    crowded = groups.flatMap(({ members }) => (members.length > 1 ? members : []));
  }
  return digits;
}

function digitsOf({ re, im }: Box, digits: number): RootDigits {
  const text = ({ lo, hi }: Side): RootDigits["re"] => ({
    lo: formatNumber(lo, { digits, rounding: "down" }),
    hi: formatNumber(hi, { digits, rounding: "up" }),
  });
  return { re: text(re), im: text(im) };
}

function countsOf(found: readonly Found[], box: Box): Omit<RootPart, "digits"> {
  const count = found.reduce((total, { members }) => members.reduce((sum, one) => sum + one.count, total), 0);
  const areSingle = found.every(({ members }) => members.length === 1 && members[0].nodes.length === 1);
  return areSingle ? { count, distinct: found.length, real: isReal(box) } : { count, real: isReal(box) };
}

function middle({ lo, hi }: Side): number {
  if (lo.mantissa <= 0n && hi.mantissa >= 0n) return 0;
  const { mantissa, exponent } = roundedSum(lo, hi, 128, "down");
  return roundDyadic({ mantissa, exponent: exponent - 1 }, "nearest") + 0;
}

function isBeyondDoubles({ re, im }: Box): boolean {
  const isBeyond = ({ lo, hi, below, above }: Side): boolean => {
    const size = Math.max(-below, above);
    return size === Infinity || (size < LEAST_NORMAL && lo.mantissa * hi.mantissa > 0n);
  };
  return isBeyond(re) || isBeyond(im);
}

/** From left to right, and upward where the real parts cannot be told apart. */
function inOrder<T extends { readonly box: Box }>(items: readonly T[]): T[] {
  const sorted = [...items].sort(
    (a, b) => a.box.re.below - b.box.re.below || compareDyadics(a.box.re.lo, b.box.re.lo),
  );
  const columns: T[][] = [];
  for (const item of sorted) {
    const column = columns.at(-1);
    if (column && compareDyadics(item.box.re.lo, column[0].box.re.hi) <= 0) column.push(item);
    else columns.push([item]);
  }
  return columns.flatMap((column) => column.sort((a, b) => compareDyadics(a.box.im.lo, b.box.im.lo)));
}

export function rootsOf(found: readonly Found[], digits: number | undefined): Root[] {
  const groups = inOrder(groupsOf(found, ({ box }) => box, meetInDoubles));
  const isWritten = ({ box, members }: Group<Found>): boolean =>
    digits !== undefined || members.length > 1 || isBeyondDoubles(box);
  const least = digits === undefined ? USUAL_DIGITS : digits + GUARD_DIGITS;
  const isAnyWritten = groups.some(isWritten);
  const ofGroups = separatingDigits(isAnyWritten ? groups : [], least);
  const ofParts = separatingDigits(isAnyWritten ? found : [], least);
  return groups.map((group): Root => {
    const { box, members } = group;
    const [re, im] = [box.re, box.im].map(({ below, above }) => interval(below, above));
    const root = { re, im, value: { re: middle(box.re), im: middle(box.im) }, ...countsOf(members, box) };
    if (!isWritten(group)) return root;
    const whole = digitsOf(box, ofGroups.get(group) as number);
    if (members.length === 1) return { ...root, digits: whole };
    const parts = inOrder(members).map((one) => ({
      ...countsOf([one], one.box),
      digits: digitsOf(one.box, ofParts.get(one) as number),
    }));
    return digits === undefined ? { ...root, parts } : { ...root, digits: whole, parts };
  });
}
