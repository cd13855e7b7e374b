// What the layout and the state of the columns allow an ordinary line to hold. assembly/ordinary.ts applies it.

import type { ColumnSpelling } from "../cells/decimal-marks.ts";
import type { Layout } from "../layout/layout.ts";
import { SUMMARY_LABELS } from "../layout/patterns.ts";

/** A column is blank, or is text, or holds dates in ISO 8601, or has a bit for each shape of number that needs no decision. */
const ColumnRule = { blank: 0, text: 1, instant: 16, plain: 2, mayBeThousands: 4, withComma: 8 } as const;

/** `read` lists the columns whose numbers are wanted, and `dated` those of them that hold dates. */
export function columnRules(
  { width, kept }: Layout,
  read: readonly number[],
  dated: readonly number[],
  spellings: readonly ColumnSpelling[],
): Uint8Array {
  const rules = new Uint8Array(width).fill(ColumnRule.blank);
  for (const at of kept) rules[at] = ColumnRule.text;
  for (const column of read) {
    const { isPointSettled, mark } = spellings[column];
    rules[kept[column]] =
      ColumnRule.plain |
      (isPointSettled ? ColumnRule.mayBeThousands : 0) |
      (mark === "," ? ColumnRule.withComma : 0);
  }
  for (const column of dated) rules[kept[column]] = ColumnRule.instant;
  return rules;
}

/** The first cells of a total, and of the header if it comes again, as they stand in the file. */
export function specialLabels({ header }: Layout): string[] {
  const name = header?.cells.find((cell) => cell !== "") ?? "";
  return [...SUMMARY_LABELS, name.replaceAll('"', '""')];
}
