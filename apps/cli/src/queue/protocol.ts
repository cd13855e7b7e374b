// What runs and workers keep in Redis. Every key of a run or a worker expires unless its owner renews it.

import { FORMAT_VERSION } from "@tightbound/paving/internal";
import { Queue, type QueueBase, type QueueOptions } from "bullmq";
import type { Redis } from "ioredis";
import { version } from "../../package.json";

/** Builds from git share a version, so the format of their jobs tells them apart. */
export const RELEASE: string = `${version}+jobs.${FORMAT_VERSION}`;
/** Each release has a queue of its own, so a worker never takes a job that it could not do. */
export const QUEUE_NAME = `jobs-${RELEASE.replace(/[^\w.-]/g, "-")}`;
export const PREFIX = "tightbound";
export const HEARTBEAT_MS = 1000;

const WORKERS_KEY = `${PREFIX}:workers`;
/** A cluster hashes only what is in braces, so these keys share the slot of the workers' key. */
export const CLUSTER_PREFIX: string = `${PREFIX}:{${WORKERS_KEY}}`;
const WORKER_LIFE_S = 10;
const RUN_LIFE_S = 30;

/** A client, and the prefix that suits its server. */
export interface Store {
  readonly redis: Redis;
  readonly prefix: string;
}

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

const runKey = (prefix: string, run: string): string => `${prefix}:run:${run}`;
export const repliesKey = (prefix: string, run: string): string => `${runKey(prefix, run)}:replies`;

/** The fields of a JSON object, or none if the text is anything else. */
export function fieldsOf(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

/** Tries a script on two keys, which a cluster refuses unless they share a slot on this node. */
export async function runsScripts({ redis, prefix }: Store): Promise<boolean> {
  return (await redis.eval("return 6 * 7", 2, WORKERS_KEY, runKey(prefix, ""))) === 42;
}

/** Undefined if Redis does not tell. */
export async function evictionPolicy(redis: Redis): Promise<string | undefined> {
  const [info, setting] = await Promise.all(
    [redis.info("memory"), redis.config("GET", "maxmemory-policy")].map((reply) => reply.catch(() => "")),
  );
  return /maxmemory.policy[:,]([\w-]+)/.exec(`${info} ${setting}`)?.[1];
}

/** BullMQ's check of the version needs INFO, which an ACL may deny. */
export function queueOptions({
  redis,
  prefix,
}: Store): Pick<QueueOptions, "connection" | "prefix" | "skipVersionCheck"> {
  return { connection: redis, prefix, skipVersionCheck: true };
}

export function openQueue(store: Store, name: string): Queue<Order> {
  return new Queue<Order>(name, {
    ...queueOptions(store),
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    streams: { events: { maxLen: 1 } },
  });
}

export async function renewRun({ redis, prefix }: Store, run: string): Promise<void> {
  await redis.set(runKey(prefix, run), "", "EX", RUN_LIFE_S);
}

export async function isRunning({ redis, prefix }: Store, run: string): Promise<boolean> {
  return (await redis.exists(runKey(prefix, run))) === 1;
}

export async function endRun({ redis, prefix }: Store, run: string): Promise<void> {
  await redis.del(runKey(prefix, run), repliesKey(prefix, run));
}

/** In one step with the check that the run lives, so that a late reply leaves no key behind. */
export async function sendReply({ redis, prefix }: Store, run: string, reply: Reply): Promise<void> {
  const script = `if redis.call("exists", KEYS[1]) == 0 then return end
    redis.call("rpush", KEYS[2], ARGV[1])
    redis.call("expire", KEYS[2], ${RUN_LIFE_S})`;
  await redis.eval(script, 2, runKey(prefix, run), repliesKey(prefix, run), JSON.stringify(reply));
}

/** Workers are scored by when they lapse, on Redis's clock, since those of the machines may differ. */
export async function announceWorker(redis: Redis, card: WorkerCard): Promise<void> {
  const now = Number((await redis.time())[0]);
  // Not a transaction, which would hide the reason for a refusal.
  await Promise.all([
    redis.zremrangebyscore(WORKERS_KEY, "-inf", now),
    redis.zadd(WORKERS_KEY, now + WORKER_LIFE_S, JSON.stringify(card)),
    redis.expire(WORKERS_KEY, WORKER_LIFE_S),
  ]);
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

/** The keys of BullMQ's bookkeeping, beginning with the lists of waiting and of active jobs. */
export function queueKeys(queue: Pick<QueueBase, "toKey">): string[] {
  const names = ["wait", "active", "id", "events", "marker", "meta", "stalled", "stalled-check"];
  return names.map((name) => queue.toKey(name));
}

/** Drops BullMQ's bookkeeping if no job waits or runs. It comes back with the next job. */
export async function tidyQueue(redis: Redis, queue: Pick<QueueBase, "toKey">): Promise<void> {
  const keys = queueKeys(queue);
  const script = `if redis.call("exists", KEYS[1], KEYS[2]) == 0 then redis.call("del", unpack(KEYS)) end`;
  await redis.eval(script, keys.length, ...keys);
}
