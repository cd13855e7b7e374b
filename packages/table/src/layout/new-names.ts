// Whether a row of words among numbers names another table, where the layout does not tell it from a bad row.

import { kindOfCell } from "../cells/kinds.ts";
import { bareName } from "../names.ts";
import type { RawRow } from "../types.ts";
import { kindsOf } from "./patterns.ts";

/** A row of words, with what stands around it. */
export interface Candidate {
  readonly words: RawRow;
  /** The header of the table so far, and its last rows of data. */
  readonly header: RawRow;
  readonly before: readonly RawRow[];
  readonly after: RawRow;
  readonly followsGap: boolean;
}

const SYMBOL = /^\p{L}_?\d*$/u;
const NAME_WITH_UNIT = /^\p{L}[^[(]*[[(][^\s\])]{1,8}[\])]$/u;
/** What instruments and people write in place of a value. */
const EXCUSE =
  /err|fail|fault|invalid|missing|absent|pending|unknown|timeout|offline|overflow|^(bad|no|not)\b/i;
/** A bad row and a few lost ones may leave a hole of this many steps in a rising column. */
const MAX_STEPS = 3;

/** Whether the first column has only risen, and now starts again or leaps. */
function breaksRise({ before, after }: Candidate): boolean {
  const firstOf = ({ cells }: RawRow): number => Number(cells[0].replace(",", ".") || NaN);
  const values = before.map(firstOf);
  const steps = values.slice(1).map((value, at) => value - values[at]);
  const step = firstOf(after) - values[values.length - 1];
  return steps.every((each) => each > 0) && (step < 0 || step > MAX_STEPS * Math.max(...steps));
}

/** Whether a row that was taken for a bad one has a different word over each of several columns of numbers. */
export function mayNameColumns(cells: readonly string[], usual: string): boolean {
  const isName = (cell: string): boolean => kindOfCell(cell) === "T" && !EXCUSE.test(cell);
  return /N.*N/.test(usual) && cells.every(isName) && new Set(cells).size === cells.length;
}

/** `isWanted` tells the names that the caller looks for. */
export function areNewNames(candidate: Candidate, isWanted: (name: string) => boolean): boolean {
  const { words, header, before, followsGap } = candidate;
  const cells = words.cells.filter((cell) => cell !== "");
  const known = new Set(header.cells.map(bareName));
  const fresh = cells.map(bareName).filter((name) => !known.has(name));
  if (fresh.some(isWanted)) return true;
  if (before.length < 2 || cells.some((cell) => EXCUSE.test(cell))) return false;
  if (cells.some((cell) => NAME_WITH_UNIT.test(cell))) return true;
  if (fresh.length === 0) return false;
  const areSymbols = cells.every((cell) => SYMBOL.test(cell));
  if (cells.length === 1) return followsGap && (areSymbols || before.length > 2);
  if (fresh.length < cells.length) return true;
  // Beside a label, one word is an ordinary bad cell.
  const valueCount = kindsOf(before[before.length - 1]).replace(/[T-]/g, "").length;
  return valueCount > 1 && (areSymbols || breaksRise(candidate));
}
