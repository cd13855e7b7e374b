// A search through the queue, from connecting to tidying up. `--timeout` and Ctrl-C hold all the way.

import type { ParallelOptions } from "@tightbound/paving/node";
import type { Session } from "../io/session.ts";
import { QueueExecutor } from "./executor.ts";

/** However short the time limit, Redis gets this long to answer or to refuse. */
const LEAST_CONNECT_MS = 500;
/** Connecting has ended long before this, and a timer cannot be set for any length. */
const MOST_CONNECT_MS = 60_000;

/** A fault that will not pass stops the search as Ctrl-C does, so what is known is still printed and saved. */
export async function withQueue<R>(
  url: string,
  { messages, search: limits }: Session,
  search: (options: ParallelOptions & { timeout: number }) => Promise<R>,
): Promise<R> {
  const { controller, timeLeft } = limits ?? { controller: new AbortController(), timeLeft: () => Infinity };
  const executor = new QueueExecutor(url, messages);
  const { connection } = executor;
  const connectMs = Math.ceil(Math.min(Math.max(timeLeft(), LEAST_CONNECT_MS), MOST_CONNECT_MS));
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), connectMs);
  if (controller.signal.aborted) giveUp.abort();
  controller.signal.addEventListener("abort", () => giveUp.abort());
  if (!(await connection.open(giveUp.signal).finally(() => clearTimeout(timer)))) {
    messages.warn("outage", `Redis at ${connection.place} had not answered yet`);
    return search({ threads: 1, timeout: 0 });
  }
  void connection.failure.then(({ message }) => {
    messages.errorAtEnd(message);
    controller.abort();
  });
  try {
    return await search({ executor, timeout: timeLeft() });
  } finally {
    await connection.close();
  }
}
