import type { Command } from "commander";
import { threadsOption } from "../arguments/threads.ts";
import { ExitStatus } from "../host.ts";
import type { Session } from "../io/session.ts";

const EXAMPLES = `
It serves any number of runs, one after another or at once, until Ctrl-C.
TIGHTBOUND_REDIS_PASSWORD gives a password that the URL leaves out.

Examples:
  tightbound worker --queue redis://localhost:6379
  tightbound worker --queue rediss://redis.example:6380 --threads 8`;

export function define(command: Command): void {
  command
    .description("Work on the jobs of solve, minimize and pave that were run with the same --queue.")
    .requiredOption("--queue <url>", "the Redis server: redis://HOST:PORT, or rediss://… for TLS")
    .addOption(threadsOption("work on this many jobs at once (default: all cores)"))
    .addHelpText("after", EXAMPLES);
}

export async function run(
  _operands: readonly string[],
  { queue, threads }: { queue?: string; threads?: number },
  { host, messages }: Session,
): Promise<ExitStatus> {
  const controller = new AbortController();
  const release = host.catchInterrupt?.(() => controller.abort());
  try {
    const { serve } = await import("../queue/serve.ts");
    await serve(queue ?? "", threads, controller.signal, messages, (line) => host.stdout.write(`${line}\n`));
    return ExitStatus.answered;
  } finally {
    release?.();
    // BullMQ keeps timers for seconds when Redis has not answered.
    host.exitSoon?.();
  }
}
