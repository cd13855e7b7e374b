import { formatInterval } from "@tightbound/interval";
import type { PaveResult, Paving } from "@tightbound/paving";
import { csvCell } from "@tightbound/table/csv";
import { alignedRows } from "../report/columns.ts";

const ROWS_PER_PIECE = 4096;

export function textReport({ status, paving }: PaveResult): string {
  const { variables, volume, counts, hull } = paving;
  const shown = { digits: 10 };
  return alignedRows([
    [["length", "area"][variables.length - 1] ?? "volume", formatInterval(volume, shown)],
    ["boxes", `${counts.inner} inner, ${counts.boundary} boundary, ${counts.outer} outer`],
    hull
      ? ["within", variables.map((name) => `${name}=${formatInterval(hull[name], shown)}`).join(" ")]
      : ["within", "nothing: the set is proved empty"],
    ["status", status],
  ]);
}

/** A file also gets the paving itself, which `Paving.fromJSON` reads. */
export function jsonReport({ paving, warnings, ...outcome }: PaveResult, hasPaving: boolean): string {
  const { variables, volume, counts, hull } = paving;
  const summary = { ...outcome, variables, volume, ...counts, hull };
  return `${JSON.stringify(hasPaving ? { ...summary, paving } : summary)}\n`;
}

/** A row for each inner and boundary box. Bounds read back as the exact doubles, so the boxes still fit together. */
export async function* csvReport(paving: Paving): AsyncIterable<string> {
  const { variables } = paving;
  let rows = [
    ["kind", ...variables.flatMap((name) => [`${name}_lo`, `${name}_hi`])].map((cell) => csvCell(cell)),
  ];
  for (const { kind, box } of paving.boxes()) {
    if (kind === "outer") continue;
    rows.push([kind, ...variables.map((name) => `${box[name].lo},${box[name].hi}`)]);
    if (rows.length < ROWS_PER_PIECE) continue;
    yield `${rows.join("\n")}\n`;
    rows = [];
  }
  if (rows.length > 0) yield `${rows.join("\n")}\n`;
}
