// Cells that spaces separate, as programs print them.

/** A quoted cell, or a run in which short bracketed parts may hold spaces. A no-break space may group digits. */
const CELL =
  /"((?:[^"]|""){0,4000})"(?!\S)|(?:\[[^[\]]{0,200}\]|\([^()]{0,200}\)|(?<=\d)[\u00a0\u202f\u2009](?=\d{3}(?!\d))|\S)+/g;

/** Whether a lone sign joins its neighbours: "1.5 ± 0.1", "1 + 2i". */
function joins(sign: string, next: string | undefined): boolean {
  if (next === undefined) return false;
  return /^(±|\+\/?-)$/.test(sign) || (/^[-+−]$/.test(sign) && /[\d.\]](im?|j)$/i.test(next));
}

export function spacedCells(line: string): string[] {
  if (!/[^\w .\t+-]|[+-]\s/.test(line)) return line.match(/[^ \t]+/g) ?? [];
  const words = [...line.matchAll(CELL)];
  const cells: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const [word, inQuotes] = words[at];
    if (word === "#" && at > 0) break;
    if (at > 0 && joins(word, words[at + 1]?.[0])) cells[cells.length - 1] += word + words[++at][0];
    else if (/^[ap]\.?m\.?$/i.test(word) && /\d:\d\d(\.\d+)?$/.test(cells.at(-1) ?? ""))
      cells[cells.length - 1] += ` ${word}`;
    else cells.push(inQuotes === undefined ? word : inQuotes.replaceAll('""', '"').trim());
  }
  return cells;
}

/** The names in a header above `width` such columns, where a name may itself hold single spaces. */
export function spacedNames(line: string, width: number): string[] {
  const text = line.replace(/^\s*data:/i, "").trim();
  const words = spacedCells(text);
  if (words.length === width) return words;
  if (width === 1) return [text];
  const readings = [text.split(/\s{2,}|\t/), text.split(/(?<!\s)\s+(?![\s[(])/)];
  return readings.find((names) => names.length === width) ?? words;
}
