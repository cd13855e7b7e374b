// A first row of numbers that may be names: pandas calls its columns 0, 1, 2, and people call theirs 2023, 2024.

import type { RawRow } from "../types.ts";

function areConsecutive(cells: readonly string[], first: number): boolean {
  return cells.every((cell, at) => cell === String(first + at));
}

function areYears({ cells }: RawRow): boolean {
  const years = cells.filter((cell) => /^\d/.test(cell));
  return years.length > 1 && /^(19|20)\d\d$/.test(years[0]) && areConsecutive(years, Number(years[0]));
}

/** Whether the first of these rows of data looks more like names than like the others. */
export function mayBeNames([first, ...others]: readonly RawRow[]): boolean {
  if (others.length === 0) return false;
  if (areYears(first)) return !areYears(others[0]);
  const hasIndex = first.cells[0] === "";
  const names = first.cells.slice(hasIndex ? 1 : 0);
  if (!areConsecutive(names, 0)) return false;
  if (names.length > 2 || (hasIndex && others[0].cells[0] !== "")) return true;
  // A program that writes 2.0 would have written 0.0 and 1.0 too.
  if (others.some(({ cells }) => cells.some((cell) => /^-?\d+\.0+$/.test(cell)))) return true;
  if (names.length === 1) return others.every(({ cells }) => cells[0].includes("."));
  // (0, 1) is an ordinary first point if x goes on from it in steps like the next.
  const [second, third = 2 * second] = others
    .slice(0, 2)
    .map(({ cells }) => Number(cells[0].replace(",", ".")));
  return !(second > 0 && third - second >= second / 2);
}
