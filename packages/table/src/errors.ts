import { TightboundError } from "@tightbound/interval";
import { abridge } from "@tightbound/interval/internal";

/** A file that is no table, or that can be read in two ways. The message names the line and the remedy. */
export class TableError extends TightboundError {
  override name = "TableError";

  constructor(code: "INVALID_TABLE" | "AMBIGUOUS_TABLE" | "UNKNOWN_COLUMN", message: string) {
    super(code, message);
  }
}

/** A user's text, shortened and in quotes, for a message. */
export function quoted(text: string): string {
  return JSON.stringify(abridge(text));
}

/** The first few of a list of names, for a message. */
export function quotedList(names: readonly string[]): string {
  const shown = names.slice(0, 12).map(quoted).join(", ");
  return names.length > 12 ? `${shown} and ${names.length - 12} more` : shown;
}
