import { mid } from "@tightbound/interval";
import { csvCell } from "@tightbound/table/csv";
import { alignedRows } from "../report/columns.ts";
import { boundCells, describeCertainty, intervalText } from "../report/numbers.ts";
import type { Course } from "./course.ts";

const ROWS_PER_PIECE = 4096;

export function textReport({ outcome, verified, final, timeName, timeText }: Course): string {
  const states = Object.entries(final).map(([name, bounds]) =>
    verified ? [name, intervalText(bounds), describeCertainty(bounds)] : [name, String(mid(bounds))],
  );
  const status = verified ? outcome.status : `${outcome.status}; approximate, with no bound on the error`;
  return alignedRows([[timeName, timeText], ...states, ["status", status]]);
}

export function jsonReport({ outcome: { warnings, ...outcome }, verified, method, final }: Course): string {
  return `${JSON.stringify({ ...outcome, verified, method, final })}\n`;
}

/** A row for each slice of a tube, rounded outward, or for each sample. Times read back as the exact doubles. */
export async function* csvReport({ verified, timeName, times, columns }: Course): AsyncIterable<string> {
  const names = [timeName, ...columns.keys()];
  const header = verified ? names.flatMap((name) => [`${name}_lo`, `${name}_hi`]) : names;
  const states = [...columns.values()];
  let text = `${header.map((cell) => csvCell(cell))}\n`;
  for (let row = 0; row < states[0].lo.length; row++) {
    text += verified
      ? `${times[row]},${times[row + 1]},${states.map(({ lo, hi }) => boundCells(lo[row], hi[row], ","))}\n`
      : `${times[row]},${states.map(({ lo }) => lo[row])}\n`;
    if ((row + 1) % ROWS_PER_PIECE > 0) continue;
    yield text;
    text = "";
  }
  yield text;
}
