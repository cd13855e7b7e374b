// What runs and workers keep in Redis. Every key of a run or a worker expires unless its owner renews it.

import { FORMAT_VERSION } from "@tightbound/paving/internal";
import type { QueueBase } from "bullmq";
import type { Redis } from "ioredis";
import { version } from "../../package.json";

/** Builds from git share a version, so the format of their jobs tells them apart. */
export const RELEASE: string = `${version}+jobs.${FORMAT_VERSION}`;
/** Each release has a queue of its own, so a worker never takes a job that it could not do. */
export const QUEUE_NAME = `jobs-${RELEASE.replace(/[^\w.-]/g, "-")}`;
export const PREFIX = "tightbound";
export const HEARTBEAT_MS = 1000;
/** How long closing waits for Redis. */
export const FAREWELL_MS = 3000;

const WORKERS_KEY = `${PREFIX}:workers`;
const WORKER_LIFE_S = 10;
const RUN_LIFE_S = 30;

/** The data of a BullMQ job. */
export interface Order {
  readonly run: string;
  /** In base64. */
  readonly job: string;
}

/** A worker's answer to an order: a result in base64, or why there is none. */
export interface Reply {
  readonly id: string;
  readonly worker: string;
  readonly result?: string;
  readonly error?: string;
}

export interface WorkerCard {
  readonly name: string;
  readonly release: string;
  readonly threads: number;
}

const runKey = (run: string): string => `${PREFIX}:run:${run}`;
export const repliesKey = (run: string): string => `${runKey(run)}:replies`;

/** The fields of a JSON object, or none if the text is anything else. */
export function fieldsOf(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

export async function renewRun(redis: Redis, run: string): Promise<void> {
  await redis.set(runKey(run), "", "EX", RUN_LIFE_S);
}

export async function isRunning(redis: Redis, run: string): Promise<boolean> {
  return (await redis.exists(runKey(run))) === 1;
}

export async function endRun(redis: Redis, run: string): Promise<void> {
  await redis.del(runKey(run), repliesKey(run));
}

/** In one step with the check that the run lives, so that a late reply leaves no key behind. */
export async function sendReply(redis: Redis, run: string, reply: Reply): Promise<void> {
  const script = `if redis.call("exists", KEYS[1]) == 0 then return end
    redis.call("rpush", KEYS[2], ARGV[1])
    redis.call("expire", KEYS[2], ${RUN_LIFE_S})`;
  await redis.eval(script, 2, runKey(run), repliesKey(run), JSON.stringify(reply));
}

/** Workers are scored by when they lapse, on Redis's clock, since those of the machines may differ. */
export async function announceWorker(redis: Redis, card: WorkerCard): Promise<void> {
  const now = Number((await redis.time())[0]);
  await redis
    .multi()
    .zremrangebyscore(WORKERS_KEY, "-inf", now)
    .zadd(WORKERS_KEY, now + WORKER_LIFE_S, JSON.stringify(card))
    .expire(WORKERS_KEY, WORKER_LIFE_S)
    .exec();
}

export async function retireWorker(redis: Redis, card: WorkerCard): Promise<void> {
  await redis.zrem(WORKERS_KEY, JSON.stringify(card));
}

export async function listWorkers(redis: Redis): Promise<WorkerCard[]> {
  const [now] = await redis.time();
  return (await redis.zrangebyscore(WORKERS_KEY, now, "+inf"))
    .map(fieldsOf)
    .map(({ name, release, threads }) => ({
      name: String(name),
      release: String(release),
      threads: Math.min(Math.max(Number(threads) || 1, 1), 256),
    }));
}

/** Drops BullMQ's bookkeeping if no job waits or runs. It comes back with the next job. */
export async function tidyQueue(redis: Redis, queue: Pick<QueueBase, "toKey">): Promise<void> {
  const keys = ["wait", "active", "id", "events", "marker", "meta", "stalled", "stalled-check"];
  const script = `if redis.call("exists", KEYS[1], KEYS[2]) == 0 then redis.call("del", unpack(KEYS)) end`;
  await redis.eval(script, keys.length, ...keys.map((key) => queue.toKey(key)));
}
