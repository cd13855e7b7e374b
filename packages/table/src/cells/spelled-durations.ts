// Durations that name their units: 1h 30m, 90 min, and ISO 8601's PT1H30M.

import { DAY, fractionText, SECOND } from "@tightbound/interval/internal";

/** Longer cells are text. */
const MAX_DURATION_LENGTH = 80;

/** In nanoseconds. Months and years have no fixed length, so they are not here. */
const LENGTHS = new Map(
  Object.entries({
    "w wk wks week weeks": 7n * DAY,
    "d day days": DAY,
    "h hr hrs hour hours std": 3600n * SECOND,
    "m min mins minute minutes": 60n * SECOND,
    "s sec secs second seconds sek": SECOND,
    "ms msec millisecond milliseconds": 1_000_000n,
    "us μs microsecond microseconds": 1000n,
    "ns nanosecond nanoseconds": 1n,
  }).flatMap(([names, length]) => names.split(" ").map((name) => [name, length] as const)),
);

const PART = /(\d+(?:[.,]\d+)*) ?(\p{L}+)(?:\.?,? (?:and )?|\.$)?/guy;
const ISO_8601 = /^P(?:0+Y)?(?:0+M)?((?:[\d.,]+[WD])*)(?:T((?:[\d.,]+[HMS])+))?$/;

export interface SpelledDuration {
  readonly isNegative: boolean;
  /** From the longest unit down, with the numbers as written. */
  readonly parts: readonly { readonly number: string; readonly unit: string; readonly length: bigint }[];
  /** Whether it is one number with one unit, which is an amount too. */
  readonly isAmount: boolean;
}

export function splitDuration(cell: string): SpelledDuration | undefined {
  if (cell.length > MAX_DURATION_LENGTH || !/^[-−]?(\d.*\p{L}|P)/u.test(cell)) return undefined;
  const unsigned = cell.replace(/^[-−]/, "");
  const iso = ISO_8601.exec(unsigned);
  const text = iso
    ? iso[1] + (iso[2] ?? "")
    : unsigned.normalize("NFKC").replace(/^\d+ ?h ?[0-5]\d$/, "$&min");
  const matches = [...text.matchAll(PART)];
  if (matches.length === 0 || matches.map(([whole]) => whole).join("") !== text) return undefined;
  // The case of a lone symbol matters: mS are millisiemens.
  const parts = matches.map(([, number, unit]) => ({
    number,
    unit,
    length: LENGTHS.get(unit.length > 2 || iso || matches.length > 1 ? unit.toLowerCase() : unit) ?? 0n,
  }));
  if (parts.some(({ length }, at) => length <= (parts[at + 1]?.length ?? 0n))) return undefined;
  return { isNegative: unsigned !== cell, parts, isAmount: !iso && parts.length === 1 };
}

/** Amounts of one unit keep their numbers, and "5 m" is minutes only beside such as "1h 30m". */
export function areDurations(cells: readonly SpelledDuration[]): boolean {
  if (cells.some(({ isAmount }) => !isAmount)) return true;
  const units = cells.map(({ parts }) => parts[0]);
  return units.every(({ unit }) => unit !== "m") && units.some(({ length }) => length !== units[0].length);
}

/** The exact count of a unit, which is given in nanoseconds. `decimalOf` gives a number's standard spelling. */
export function durationText(
  { isNegative, parts }: SpelledDuration,
  unitLength: bigint,
  decimalOf: (number: string) => string | undefined,
): string | undefined {
  let [sum, scale] = [0n, 1n];
  for (const { number, length } of parts) {
    const [whole, fraction = ""] = decimalOf(number)?.split(".") ?? [];
    if (whole === undefined) return undefined;
    const power = 10n ** BigInt(fraction.length);
    [sum, scale] = [sum * power + BigInt(whole + fraction) * length * scale, scale * power];
  }
  return fractionText(isNegative ? -sum : sum, scale * unitLength);
}
