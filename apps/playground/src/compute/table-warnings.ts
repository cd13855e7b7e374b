// What the table reader skips or assumes, told to the form as warnings under the field that was read.

import type { TableWarning } from "@tightbound/table";
import type { Job } from "./answer.ts";
import { counted } from "./numbers.ts";

/** Each kind has its own limit, so that bad cells cannot crowd out the warning that names a remedy. */
const MAX_LISTED: Readonly<Record<TableWarning["kind"], number>> = {
  layout: 25,
  encoding: 5,
  "skipped line": 5,
  "bad cell": 5,
};

export type Note = (field: string, message: string, kind?: TableWarning["kind"]) => void;

/** The warnings are told even if `read` fails, as they often hold the cause or the remedy. */
export async function withWarnings<T>(job: Job, read: (note: Note) => Promise<T>): Promise<T> {
  const warnings: { field: string; message: string }[] = [];
  const counts = new Map<string, number>();
  let unlisted = 0;
  try {
    return await read((field, message, kind = "layout") => {
      const count = (counts.get(kind) ?? 0) + 1;
      counts.set(kind, count);
      if (count <= MAX_LISTED[kind]) warnings.push({ field, message });
      else unlisted++;
    });
  } finally {
    if (unlisted > 0)
      warnings.push({
        field: warnings[warnings.length - 1].field,
        message: `… and ${counted(unlisted, "more warning")}`,
      });
    if (warnings.length > 0) job.report({ kind: "warnings", warnings });
  }
}
