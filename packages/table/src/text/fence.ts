// The lines of backticks around a block that was copied from Markdown.

export const FENCE = /^\s*(?:`{3,}|~{3,})[\w+-]*\s*$/;

/** The lines with the fence of one block made blank. Several blocks are not joined, and a quoted cell stays whole. */
export function withoutFence(lines: string[]): string[] {
  const fences = [...lines.keys()].filter((at) => FENCE.test(lines[at]));
  if (fences.length === 0 || fences.length > 2) return lines;
  if (lines.slice(0, fences[0]).some((line) => /["\d]/.test(line))) return lines;
  return lines.map((line, at) => (fences.includes(at) ? "" : line));
}
