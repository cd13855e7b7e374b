// Where a search runs and where it is saved: `--threads`, `--queue` and `--checkpoint`.

import type { ParallelOptions } from "@tightbound/paving/node";
import { type Command, Option } from "commander";
import type { OutputFlags } from "../arguments/output-options.ts";
import { threadsOption } from "../arguments/threads.ts";
import { positiveNumber } from "../arguments/values.ts";
import { InputError } from "../errors.ts";
import type { Session } from "../io/session.ts";

export interface ParallelFlags extends OutputFlags {
  readonly threads?: number;
  readonly queue?: string;
  readonly checkpoint?: string;
  /** In seconds. */
  readonly checkpointEvery?: number;
}

export function addParallelOptions(command: Command): Command {
  return command
    .addOption(threadsOption("use this many threads (default: all cores, after the first second)"))
    .addOption(
      new Option("--queue <url>", "hand the work to `tightbound worker` through this Redis").conflicts(
        "threads",
      ),
    )
    .option("--checkpoint <file>", "save the search to this file, and resume from it if it exists")
    .option("--checkpoint-every <seconds>", "how often to save (default: 10)", positiveNumber);
}

/** The search's warnings go to standard error. Only here, and only with `--queue`, are BullMQ and its client loaded. */
export async function withParallelOptions<R>(
  { threads, queue, checkpoint, checkpointEvery, output }: ParallelFlags,
  session: Session,
  search: (options: ParallelOptions) => Promise<R>,
): Promise<R> {
  if (checkpointEvery !== undefined && checkpoint === undefined)
    throw new InputError("--checkpoint-every needs --checkpoint FILE");
  const path = checkpoint && session.resolve(checkpoint);
  if (output?.some((file) => session.resolve(file) === path))
    throw new InputError("--checkpoint and --output must be different files");
  const common: ParallelOptions = {
    checkpoint: path,
    checkpointEvery: checkpointEvery && 1000 * checkpointEvery,
    onWarning: (warning) => session.messages.pass({ warnings: [warning] }),
  };
  if (queue === undefined) return search({ ...common, threads });
  const { withQueue } = await import("../queue/run.ts");
  return withQueue(queue, session, (options) => search({ ...common, ...options }));
}
