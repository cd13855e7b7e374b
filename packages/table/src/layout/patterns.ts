// What a row looks like: data, a row of units, or a rule.

import { kindOfCell } from "../cells/kinds.ts";
import type { RawRow } from "../types.ts";

/** Printed tables number their columns (1), (2), (3), which are no negative amounts. */
export function isColumnNumbers({ cells }: RawRow): boolean {
  if (!cells.includes("(2)")) return false;
  const filled = cells.filter((cell) => cell !== "");
  return filled.every((cell, at) => cell === `(${at + 1})`);
}

/** The `kindOfCell` of each cell, up to the last that is filled. */
export function kindsOf(row: RawRow): string {
  const kinds = row.cells
    .slice(0, row.cells.findLastIndex((cell) => cell !== "") + 1)
    .map(kindOfCell)
    .join("");
  return isColumnNumbers(row) ? kinds.replaceAll("N", "T") : kinds;
}

/**
 * Kinds as N for a number, T for text and - for no value. "10 m" and "Jan 2024" are good names too, so they are
 * numbers only where the usual row has their kind.
 */
export function patternOf(kinds: string, usualKinds: string): string {
  return kinds.replace(/[AD]/g, (kind, at: number) => (usualKinds[at] === kind ? "N" : "T"));
}

const UNIT = new RegExp(
  String.raw`^([[(].*[\])]|<[a-z]{3,5}>|[-%‰°#]|°[CF]|[dD]eg ?[CF]?|rad|rpm|pp[mb]|min|[mµμ]?sec|hr|m?bar|psi|dBm?|%RH|a\.u\.|` +
    "[kM]?[$€£¥₹](/\\S+)?|[kM]?([oO]hms?|[ΩΩ])|[vV]olts?|[sS]econds?|[aA]mps|" +
    String.raw`[kMGcmµμn]?(m|s|g|W|Wh|V|A|N|J|Pa|Hz|mol|l|L)\^?[23²³]?(/\S+)?|K|h|)$`,
);

/** Not so "(5)", which is a negative amount, nor a label such as "A" whose numbers are missing. */
export function isUnits(row: RawRow, usual = ""): boolean {
  if (!row.cells.every((cell) => UNIT.test(cell))) return false;
  const kinds = kindsOf(row);
  const columns = [...kinds].flatMap((kind, at) => (kind === "T" ? [at] : []));
  return columns.length === 0 ? !kinds.includes("N") : columns.some((at) => usual[at] !== "T");
}

/** A line such as `-----` or `|---|---|` under the names. */
export function isRule({ cells }: RawRow): boolean {
  return cells.some((cell) => cell.length > 2) && cells.every((cell) => /^[-=_:+]*$/.test(cell));
}

const TOTALS = ["", "grand ", "sub", "sub-", "sous-"]
  .flatMap((start) => ["total", "totals", "totale"].map((word) => start + word))
  .flatMap((total) =>
    ["", " général", " general", " geral", " generale", " complessivo", " result"].map((end) => total + end),
  );
const OTHER_SUMMARIES =
  "totaal eindtotaal subtotaal sum summa suma soma somme summe gesamtsumme zwischensumme gesamt gesamtergebnis " +
  "insgesamt razem итого 合計 合计 总计 mean average mittelwert durchschnitt moyenne promedio";

/** As spreadsheets and people write them, in the languages whose months are read and some others. */
export const SUMMARY_LABELS: ReadonlySet<string> = new Set(
  [...TOTALS, ...OTHER_SUMMARIES.split(" ")].flatMap((label) => [label, `${label}:`]),
);

/** A row that starts with "Total" or the like. */
export function isSummary({ cells }: RawRow): boolean {
  return SUMMARY_LABELS.has(cells.find((cell) => cell !== "")?.toLowerCase() ?? "");
}
