// A run's side of the queue. It alone knows which jobs count, so Redis may lose or repeat any of them.

import type { JobExecutor } from "@tightbound/paving/node";
import type { Queue } from "bullmq";
import { InputError } from "../errors.ts";
import type { Messages } from "../io/messages.ts";
import { backOff, Connection } from "./connection.ts";
import {
  endRun,
  fieldsOf,
  listWorkers,
  type Order,
  openQueue,
  QUEUE_NAME,
  RELEASE,
  renewRun,
  repliesKey,
  tidyQueue,
} from "./protocol.ts";

/** A job that is neither in the queue nor answered for this many heartbeats is lost. */
const BEATS_MISSING = 2;
/** A run waits out an outage for this many heartbeats, or for as long as it has run, since it then has more to lose. */
const LEAST_PATIENCE = 30;

interface Pending {
  readonly order: Order;
  resolve(result: Uint8Array): void;
  reject(error: unknown): void;
  beats: number;
  beatsMissing: number;
}

export class QueueExecutor implements JobExecutor {
  capacity = 2;
  readonly connection: Connection;
  private readonly id = crypto.randomUUID();
  private readonly messages: Messages;
  /** It is there once the connection is open. */
  private queue!: Queue<Order>;
  private readonly pending = new Map<string, Pending>();
  private readonly notices = new Set<string>();
  private jobCount = 0;

  /** The caller opens and closes the connection. */
  constructor(url: string, messages: Messages) {
    this.messages = messages;
    this.connection = new Connection(url, messages, {
      prepare: async () => {
        this.queue = openQueue(this.connection, QUEUE_NAME).on("error", this.connection.report);
        await this.beat();
        void this.listen();
      },
      beat: () => this.beat(),
      patience: (goodBeats) => Math.max(LEAST_PATIENCE, goodBeats),
      leave: () => this.leave(),
    });
  }

  run(job: Uint8Array): Promise<Uint8Array> {
    const id = `${this.id}-${++this.jobCount}`;
    const order = { run: this.id, job: Buffer.from(job).toString("base64") };
    return new Promise((resolve, reject) => {
      this.pending.set(id, { order, resolve, reject, beats: 0, beatsMissing: 0 });
      // If this fails, the job is found missing and sent again.
      this.send(id, order).catch(this.connection.report);
    });
  }

  /** Removes the run's keys and its waiting jobs. A job that a worker holds goes when the worker is done with it. */
  private async leave(): Promise<void> {
    const { connection, queue } = this;
    const jobs = [...this.pending.keys()];
    await Promise.all([endRun(connection, this.id), ...jobs.map((id) => queue.remove(id))]);
    await tidyQueue(connection.redis, queue);
  }

  private async send(id: string, order: Order): Promise<void> {
    await this.queue.add("boxes", order, { jobId: id });
  }

  /** Waiting for a reply blocks a client, so this has its own. */
  private async listen(): Promise<void> {
    const { connection } = this;
    const listener = connection.redis.duplicate();
    while (!connection.isClosed) {
      try {
        const popped = await listener.blpop(repliesKey(connection.prefix, this.id), 5);
        if (popped !== null) this.takeReply(popped[1]);
      } catch (error) {
        connection.report(error);
        await backOff();
      }
    }
  }

  private takeReply(reply: string): void {
    const { id, worker, result, error } = fieldsOf(reply);
    if (typeof id !== "string") this.messages.warn("bad reply", "a malformed reply was dropped");
    const pending = this.pending.get(id as string);
    // A job that was delivered twice is answered twice, and counts once.
    if (pending === undefined) return;
    this.pending.delete(id as string);
    if (typeof result === "string") {
      pending.resolve(Buffer.from(result, "base64"));
      return;
    }
    const message = `worker ${String(worker)}: ${String(error ?? "its reply is malformed")}`;
    this.notice(message);
    pending.reject(new InputError(message));
  }

  private async beat(): Promise<void> {
    const { redis, place } = this.connection;
    await renewRun(this.connection, this.id);
    let threads = 0;
    for (const { name, release, threads: own } of await listWorkers(redis)) {
      if (release === RELEASE) threads += own;
      else this.notice(`worker ${name} is refused: it runs Tightbound ${release}, and this is ${RELEASE}`);
    }
    // Some jobs wait in Redis, so that no worker idles while a result travels.
    this.capacity = Math.max(2, 2 * threads);
    if (threads === 0 && this.pending.size > 0)
      this.notice(`no worker is serving ${place}; waiting for \`tightbound worker --queue …\``);
    await Promise.all([...this.pending].map(([id, pending]) => this.resendIfLost(id, pending)));
  }

  private async resendIfLost(id: string, pending: Pending): Promise<void> {
    if (pending.beats++ === 0) return;
    const { queue, connection } = this;
    // Eviction may take a job's data or the list that names it. Either remnant would block the job that is sent again.
    const [state, hasData] = await Promise.all([
      queue.getJobState(id),
      connection.redis.exists(queue.toKey(id)),
    ]);
    pending.beatsMissing = state === "unknown" || !hasData ? pending.beatsMissing + 1 : 0;
    if (pending.beatsMissing < BEATS_MISSING) return;
    await queue.remove(id);
    if (this.pending.has(id) && !connection.isClosed) await this.send(id, pending.order);
  }

  private notice(message: string): void {
    if (!this.notices.has(message)) this.messages.warn("workers", message);
    this.notices.add(message);
  }
}
