// What fractions and more bits add to `eval`.

import type { Formula, Inspection } from "@tightbound/expr-compiler";
import { type Settled, settleOne } from "@tightbound/expr-compiler/internal";
import { certainDigits, isCommonInterval, wid } from "@tightbound/interval";
import * as precise from "@tightbound/interval/precise";

/** No double has more certain digits. */
const DOUBLE_DIGITS = 16;
/** On a box, width is more often the trouble than rounding, so it gets this share of the work. */
const BOX_SHARE = 0.1;
const CLEARLY_NARROWER = 0.99;

/** What fractions and more bits show on a box, if that is clearly more than is known. */
export function withoutRounding(
  formula: Formula,
  values: ReadonlyMap<string, string>,
  known: Inspection,
  share: number,
): Inspection {
  const { enclosure, defined, continuous, cause } = settleOne(formula, values, known, BOX_SHARE * share);
  const isClearer = defined !== known.defined || continuous !== known.continuous;
  return isClearer || !(wid(enclosure) >= CLEARLY_NARROWER * wid(known.enclosure))
    ? { enclosure, defined, continuous, cause }
    : known;
}

/** The digits that the exact value shares with the nearest double as it is printed. */
export function settledDigits({ enclosure, fine, value = NaN }: Settled): number {
  const plain = certainDigits(enclosure);
  if (plain >= DOUBLE_DIGITS || !isCommonInterval(enclosure) || Number.isNaN(value)) return plain;
  const printed = precise.parseInterval(String(value), 96);
  return Math.max(plain, precise.certainDigits(precise.convexHull(fine, printed), DOUBLE_DIGITS));
}
