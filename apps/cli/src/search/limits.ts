// What stops a search from the command line, and how its progress is shown.

import type { SearchOptions, SearchProgress, StopReason } from "@tightbound/paving";
import type { Command } from "commander";
import { positiveNumber } from "../arguments/values.ts";
import type { Session } from "../io/session.ts";

export interface SearchFlags {
  /** In seconds. */
  readonly timeout?: number;
}

/** The line of the progress bar, and how full the bar is if that is known. */
export type ProgressLine<P> = (progress: P & SearchProgress) => { label: string; fraction?: number };

export function addSearchOptions(command: Command): Command {
  return command.option(
    "--timeout <seconds>",
    "stop after this long and print what is known, as Ctrl-C does",
    positiveNumber,
  );
}

/** Runs an asynchronous search that `--timeout` or Ctrl-C stops. A second Ctrl-C ends the process. */
export async function withSearchLimits<P, R>(
  { timeout }: SearchFlags,
  session: Session,
  describe: ProgressLine<P>,
  search: (options: SearchOptions<P>) => Promise<R>,
): Promise<R> {
  const { host, messages } = session;
  const controller = new AbortController();
  const end = timeout === undefined ? Infinity : performance.now() + 1000 * timeout;
  session.search = { controller, timeLeft: () => Math.max(0, end - performance.now()) };
  const release = host.catchInterrupt?.(() => controller.abort());
  const onProgress = (progress: P & SearchProgress): void => {
    const { label, fraction } = describe(progress);
    messages.progress(label, fraction);
  };
  try {
    return await search({ timeout: timeout && 1000 * timeout, signal: controller.signal, onProgress });
  } finally {
    release?.();
    session.search = undefined;
    messages.clearProgress();
  }
}

/** As in "the search was interrupted". */
export function describeStop(reason: StopReason | undefined): string {
  if (reason === "aborted") return "the search was interrupted";
  return `the search reached its ${reason === "timeout" ? "time" : "work"} limit`;
}
