// A worker's side of the queue. Jobs run on threads, so that this one is always free to renew their locks.

import { once } from "node:events";
import { hostname } from "node:os";
import { createThreadPool, type ThreadPool } from "@tightbound/paving/node";
import { type Job, Worker } from "bullmq";
import { counted } from "../errors.ts";
import type { Messages } from "../io/messages.ts";
import { backOff, Connection } from "./connection.ts";
import {
  announceWorker,
  endRun,
  HEARTBEAT_MS,
  isRunning,
  openQueue,
  QUEUE_NAME,
  queueKeys,
  queueOptions,
  RELEASE,
  renewRun,
  retireWorker,
  sendReply,
  tidyQueue,
} from "./protocol.ts";

/** A job whose worker has been silent for this long goes to another. */
const LOCK_MS = 5000;

interface Workplace {
  readonly name: string;
  readonly connection: Connection;
  readonly pool: ThreadPool;
  readonly messages: Messages;
}

/** Whether the job was done. */
async function work(
  { id = "", data }: Job,
  { name, connection, pool, messages }: Workplace,
): Promise<boolean> {
  const { run, job } = Object(data);
  if (typeof run !== "string" || typeof job !== "string") {
    messages.warn("bad job", `job ${id} is malformed, and was dropped`);
    return false;
  }
  if (!(await isRunning(connection, run))) return false;
  const outcome = await pool.run(Buffer.from(job, "base64")).then(
    (result) => ({ result: Buffer.from(result).toString("base64") }),
    (error: Error) => ({ error: error.message }),
  );
  if ("error" in outcome) messages.warn("bad job", `job ${id} was refused: ${outcome.error}`);
  await sendReply(connection, run, { id, worker: name, ...outcome });
  return "result" in outcome;
}

/** Takes an empty job through a queue of its own, since an ACL may deny any command that BullMQ's scripts use. */
async function rehearse(connection: Connection): Promise<void> {
  const { redis, report } = connection;
  const run = crypto.randomUUID();
  await renewRun(connection, run);
  const queue = openQueue(connection, `${QUEUE_NAME}-${run}`).on("error", report);
  const worker = new Worker(queue.name, null, queueOptions(connection)).on("error", report);
  try {
    await Promise.all([worker.waitUntilReady(), queue.add("boxes", { run, job: "" }, { jobId: run })]);
    await redis.bzpopmin(queue.toKey("marker"), 1);
    const job = await worker.getNextJob(run);
    await Promise.all([isRunning(connection, run), sendReply(connection, run, { id: run, worker: "" })]);
    await job?.moveToCompleted(null, run, false);
  } finally {
    const keys = [...queueKeys(queue), queue.toKey(run), queue.toKey(`${run}:lock`)];
    await Promise.allSettled([redis.del(keys), endRun(connection, run), worker.close(true), queue.close()]);
  }
}

/** When Redis refuses to hand out a job, BullMQ's own worker asks again without a pause. */
class PatientWorker extends Worker {
  protected override async moveToActive(token: string, name?: string): Promise<Job> {
    return super.moveToActive(token, name).catch(async (error) => {
      await backOff();
      throw error;
    });
  }
}

/** Works until `stop`, and then gives the jobs that it holds a moment to finish. It throws a fault that will not pass. */
export async function serve(
  url: string,
  threads: number | undefined,
  stop: AbortSignal,
  messages: Messages,
  log: (line: string) => void,
): Promise<void> {
  const pool = createThreadPool(threads);
  const card = { name: `${hostname()}/${process.pid}`, release: RELEASE, threads: pool.threads };
  let worker: Worker | undefined;
  let jobCount = 0;
  // A job whose reply cannot be sent is found missing by its run.
  const take = async (job: Job): Promise<void> => {
    if (await work(job, { name: card.name, connection, pool, messages }).catch(connection.report)) jobCount++;
  };
  const connection: Connection = new Connection(url, messages, {
    async prepare() {
      await rehearse(connection);
      if (connection.isClosed) return;
      worker = new PatientWorker(QUEUE_NAME, take, {
        ...queueOptions(connection),
        concurrency: pool.threads,
        lockDuration: LOCK_MS,
        stalledInterval: LOCK_MS / 2,
        runRetryDelay: HEARTBEAT_MS,
        removeOnComplete: { count: 0 },
        removeOnFail: { count: 0 },
      }).on("error", connection.report);
      const hasAsked = Promise.race([once(worker, "drained"), once(worker, "active")]);
      await Promise.all([hasAsked, worker.waitUntilReady()]);
      await announceWorker(connection.redis, card);
    },
    beat: () => announceWorker(connection.redis, card),
    patience: () => Infinity,
    // A job that outlasts this is redone elsewhere, as after a crash.
    async leave() {
      if (worker === undefined) return;
      await Promise.all([retireWorker(connection.redis, card), worker.close()]);
      await tidyQueue(connection.redis, worker);
    },
  });
  const stopped = once(stop, "abort");
  try {
    if (!(await connection.open(stop))) return;
    log(`worker ${card.name} serves ${connection.place} with ${counted(pool.threads, "thread")}`);
    const failure = await Promise.race([connection.failure, stopped.then(() => undefined)]);
    await connection.close();
    if (failure !== undefined) throw failure;
  } finally {
    void worker?.close(true);
    await pool.close();
  }
  const { user, system } = process.cpuUsage();
  log(`did ${counted(jobCount, "job")} in ${((user + system) / 1e6).toFixed(1)} s of processor time`);
}
