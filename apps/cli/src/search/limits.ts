// What stops a search from the command line, and how its progress is shown.

import type { SearchOptions, SearchProgress, StopReason } from "@tightbound/paving";
import type { Command } from "commander";
import { positiveNumber } from "../arguments/values.ts";
import { StoppedError } from "../errors.ts";
import { writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { Stopper } from "../io/stopper.ts";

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

/**
 * Reads a problem within the limits, which go on to its search. If they stop it, `--json` prints the fields that hold
 * of any problem, and no file is written.
 */
export async function readWithinLimits<T>(
  { timeout, json }: SearchFlags & { readonly json?: boolean },
  session: Session,
  fields: object,
  read: () => Promise<T>,
): Promise<T> {
  session.search = new Stopper(session.host, timeout);
  try {
    return await session.search.wait(read());
  } catch (error) {
    if (error instanceof StoppedError && json)
      await writeStdout(
        `${JSON.stringify({ status: "stopped", reason: error.reason, ...fields })}\n`,
        session,
      );
    throw error;
  }
}

/** Runs an asynchronous search that `--timeout` or Ctrl-C stops. A second Ctrl-C ends the process. */
export async function withSearchLimits<P, R>(
  { timeout }: SearchFlags,
  session: Session,
  describe: ProgressLine<P>,
  search: (options: SearchOptions<P>) => Promise<R>,
): Promise<R> {
  const { messages } = session;
  session.search ??= new Stopper(session.host, timeout);
  const stopper = session.search;
  const onProgress = (progress: P & SearchProgress): void => {
    const { label, fraction } = describe(progress);
    messages.progress(label, fraction);
  };
  try {
    return await search({
      timeout: timeout && stopper.timeLeft(),
      signal: stopper.controller.signal,
      onProgress,
    });
  } finally {
    session.search = undefined;
    await stopper.close();
    messages.clearProgress();
  }
}

/** As in "the search was interrupted". */
export function describeStop(reason: StopReason | undefined): string {
  if (reason === "aborted") return "the search was interrupted";
  return `the search reached its ${reason === "timeout" ? "time" : "work"} limit`;
}
