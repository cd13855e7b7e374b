// References to a spreadsheet's cells, which are variables here.

const CELL = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,6})$/i;

/** `B2` for `$b$2`, and undefined for what is no reference. */
export function cellName(reference: string): string | undefined {
  return CELL.test(reference) ? reference.replaceAll("$", "").toUpperCase() : undefined;
}

function placeOf(cell: string): [column: number, row: number] {
  const [, letters, row] = CELL.exec(cell) as RegExpExecArray;
  return [[...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0), Number(row)];
}

function lettersOf(column: number): string {
  let letters = "";
  for (let rest = column; rest > 0; rest = Math.floor((rest - 1) / 26))
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  return letters;
}

/** The cells of the rectangle with these corners, by rows, or undefined if there are more than `most`. */
export function cellsBetween(first: string, last: string, most: number): string[] | undefined {
  const [[a, b], [c, d]] = [placeOf(first), placeOf(last)];
  const [width, height] = [Math.abs(c - a) + 1, Math.abs(d - b) + 1];
  if (width * height > most) return undefined;
  return Array.from(
    { length: width * height },
    (_, k) => lettersOf(Math.min(a, c) + (k % width)) + (Math.min(b, d) + Math.floor(k / width)),
  );
}
