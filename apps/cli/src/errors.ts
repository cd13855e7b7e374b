import { getSystemErrorMap } from "node:util";
import { TightboundError } from "@tightbound/interval";

/** Bad input. The message names the place and the cause. */
export class InputError extends TightboundError {
  override name = "InputError";

  constructor(message: string) {
    super("BAD_INPUT", message);
  }
}

/** The reader of our output has gone, as `head` does. It ends the run without a word. */
export class ClosedPipeError extends Error {
  override name = "ClosedPipeError";
}

/** `--timeout` or Ctrl-C came before the problem was read. */
export class StoppedError extends Error {
  override name = "StoppedError";
  readonly reason: "timeout" | "aborted";

  constructor(reason: "timeout" | "aborted") {
    super(
      `the search ${reason === "timeout" ? "reached its time limit" : "was interrupted"} while the problem was read, so nothing is known`,
    );
    this.reason = reason;
  }
}

/** An error from a library or the system, with the place put before it. Any other error is a bug, and stays as it is. */
export function located(place: string, error: unknown): unknown {
  if (error instanceof InputError) return error;
  if (error instanceof TightboundError) return new InputError(`${place}: ${error.message}`);
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code?.startsWith("Z_")) return new InputError(`${place}: the gzip data is damaged: ${message}`);
  if (code === "EISDIR") return new InputError(`${place}: it is a directory`);
  if (errno === undefined) return error;
  return new InputError(`${place}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
}

/** An argument, shortened and in quotes, for a message. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/** "x, y and z", cut short if the list is long. */
export function listed(items: readonly string[], conjunction = "and"): string {
  const shown = items.length > 12 ? [...items.slice(0, 10), `${items.length - 10} more`] : items;
  return shown.length < 2
    ? shown.join("")
    : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** "1 row", "2 rows". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
