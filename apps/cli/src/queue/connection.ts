// Reaching Redis and staying in touch with it, for runs and workers alike.

import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { Redis, type RedisOptions } from "ioredis";
import { InputError } from "../errors.ts";
import type { Messages } from "../io/messages.ts";
import { type Address, readUrl, redirection } from "./address.ts";
import { describeFault, isFromReplica, isLasting, isPassingReply, NOT_REDIS } from "./faults.ts";
import { CLUSTER_PREFIX, evictionPolicy, HEARTBEAT_MS, PREFIX, runsScripts } from "./protocol.ts";

const CONNECT_MS = 5000;
const RETRY_MS = 250;
/** So many tries fit into `CONNECT_MS`, which leaves time to report the last one's error. */
const FIRST_TRIES = 16;
/** How long closing waits for Redis. With the rest of the way out, Ctrl-C takes less than a second. */
const FAREWELL_MS = 500;
/** A socket that owes an answer for this long is replaced. No command blocks for more than 5 s. */
const DEAD_SOCKET_MS = 20_000;
/** After this many heartbeats without success, silence is an outage, and a replica is no passing state of a failover. */
const BEATS_OF_GRACE = 3;

/** Waits for the work, but no longer than this. The work may go on afterwards, and its failure is then dropped. */
async function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds / 1000} s`)), milliseconds);
  });
  return Promise.race([work, deadline]).finally(() => clearTimeout(timer));
}

/** A pause before another try. It does not keep the process alive. */
export function backOff(): Promise<void> {
  return delay(RETRY_MS, undefined, { ref: false });
}

/** What a run or a worker does with its connection. */
export interface Duties {
  /** Any fault in this is final. */
  prepare(): Promise<void>;
  /** Is called at each heartbeat, unless the last call is still under way. It must write to Redis. */
  beat(): Promise<void>;
  /** For how many heartbeats to wait out an outage, after so many good ones. */
  patience(goodBeats: number): number;
  /** Tidies up, however far `prepare` came. What it cannot remove in time expires, or is dropped by the next worker. */
  leave(): Promise<void>;
}

/** The first attempt to connect is the only one. After that, commands wait for Redis to come back. */
export class Connection {
  redis: Redis;
  /** What the keys of runs and of BullMQ begin with. */
  prefix: string = PREFIX;
  /** Resolves at the first fault that will not pass. */
  readonly failure: Promise<InputError>;
  private fail: (error: unknown) => void = () => {};
  private stage: "connecting" | "preparing" | "open" | "closed" = "connecting";
  private address: Address;
  private readonly messages: Messages;
  private readonly duties: Duties;
  private readonly clients: Redis[] = [];
  private readonly warned = new Set<string>();
  private preparation: Promise<void> | undefined;
  private heartbeat: NodeJS.Timeout | undefined;
  private missedBeats = 0;
  /** The last fault since the last good heartbeat. */
  private lastFault: unknown;
  private isOut = false;

  constructor(url: string, messages: Messages, duties: Duties) {
    this.address = readUrl(url);
    this.messages = messages;
    this.duties = duties;
    this.redis = this.createClient();
    this.failure = new Promise((resolve) => {
      this.fail = (error) => {
        const cause = describeFault(error, this.address, this.stage === "connecting");
        resolve(new InputError(`cannot use Redis at ${this.place}: ${cause}`));
      };
    });
  }

  /** The host and port. */
  get place(): string {
    return `${this.address.host}:${this.address.port}`;
  }

  get isClosed(): boolean {
    return this.stage === "closed";
  }

  /** Whether it opened before `stop`. If not, and if it throws, it is closed. */
  async open(stop: AbortSignal): Promise<boolean> {
    const opening = async (): Promise<true> => {
      await within(CONNECT_MS, this.connect());
      this.stage = "preparing";
      this.preparation = this.checkEviction().then(() => this.duties.prepare());
      await within(2 * CONNECT_MS, this.preparation);
      return true;
    };
    const outcome =
      !stop.aborted &&
      (await Promise.race([
        opening().catch((error) => {
          this.fail(error);
          return this.failure;
        }),
        this.failure,
        once(stop, "abort").then(() => false),
      ]));
    if (outcome === true) this.watch();
    else await this.close();
    if (outcome instanceof InputError) throw outcome;
    return outcome;
  }

  /** Fails on a fault that will not pass, and warns of each other once. Those of an outage are covered by its warning. */
  readonly report = (error: unknown): void => {
    if (this.isClosed) return;
    const mayBeFailover = isFromReplica(error) && this.missedBeats < BEATS_OF_GRACE;
    if (this.stage !== "open" || (isLasting(error) && !mayBeFailover)) {
      this.fail(error);
      return;
    }
    this.lastFault = error;
    const text = describeFault(error, this.address);
    if (this.redis.status !== "ready" || mayBeFailover || this.warned.has(text)) return;
    this.warned.add(text);
    this.messages.warn("queue", `Redis at ${this.place}: ${text}`);
  };

  async close(): Promise<void> {
    const canLeave = this.preparation !== undefined && this.redis.status === "ready";
    this.stage = "closed";
    clearInterval(this.heartbeat);
    const leave = (): Promise<void> => this.duties.leave();
    if (canLeave)
      await within(FAREWELL_MS, Promise.allSettled([this.preparation]).then(leave)).catch(() => {});
    for (const client of this.clients) client.disconnect();
  }

  private createClient(options?: RedisOptions): Redis {
    const client = new Redis({
      ...options,
      ...this.address,
      lazyConnect: true,
      // The check needs INFO, which an ACL may deny. A Redis that is not ready says so to any command.
      enableReadyCheck: false,
      maxRetriesPerRequest: null,
      disconnectTimeout: 0,
      socketTimeout: DEAD_SOCKET_MS,
      retryStrategy: () => (this.stage === "open" ? RETRY_MS : null),
      // After a failover, the same name leads to the new primary.
      reconnectOnError: (error) => this.stage === "open" && isFromReplica(error),
    } as RedisOptions & { replyMapping?: "legacy" });
    client.on("error", (error: Error & { command?: { name: string } }) => {
      this.report(error);
      // The client would go on in database 0.
      if (error.command?.name === "select") client.disconnect(true);
    });
    // BullMQ makes its blocking client in this way, and that one too must be heard and closed.
    client.duplicate = ((further?: RedisOptions) => this.createClient(further)) as Redis["duplicate"];
    this.clients.push(client);
    return client;
  }

  /** A cluster needs no client of its own: all keys get one slot, and only the node that holds it is used. */
  private async connect(): Promise<void> {
    for (let tries = 1; !this.isClosed; tries++) {
      try {
        if (!(await runsScripts(this))) throw new Error(NOT_REDIS);
        if (!this.isClosed) return;
      } catch (error) {
        const { message } = error as Error;
        const node = redirection(this.address, message);
        if (tries === FIRST_TRIES) throw error;
        if (message.includes("CROSSSLOT")) this.prefix = CLUSTER_PREFIX;
        else if (node !== undefined) {
          this.redis.disconnect();
          this.address = node;
          this.redis = this.createClient();
        } else if (isPassingReply(error)) await backOff();
        else throw error;
      }
    }
    throw new Error("it was closed");
  }

  private async checkEviction(): Promise<void> {
    const policy = await evictionPolicy(this.redis);
    if (policy === undefined || policy === "noeviction") return;
    this.messages.warn(
      "eviction",
      `Redis at ${this.place} has the eviction policy ${policy}, so it may drop jobs, which delays a run; ` +
        "set maxmemory-policy to noeviction",
    );
  }

  /** Time is counted in heartbeats, so a process that was busy or asleep does not take that for an outage. */
  private watch(): void {
    let goodBeats = 0;
    let isBeating = false;
    const succeed = (): void => {
      goodBeats++;
      this.missedBeats = 0;
      this.lastFault = undefined;
      this.isOut = false;
    };
    this.stage = "open";
    this.redis.on("close", () => this.warnOfOutage(`lost Redis at ${this.place}`));
    this.heartbeat = setInterval(async () => {
      if (this.missedBeats >= BEATS_OF_GRACE && this.lastFault === undefined)
        this.warnOfOutage(`Redis at ${this.place} does not answer`);
      if (this.missedBeats >= this.duties.patience(goodBeats)) {
        const cause = this.lastFault ? describeFault(this.lastFault, this.address) : "it does not answer";
        this.fail(new Error(`gave up after ${(this.missedBeats * HEARTBEAT_MS) / 1000} s: ${cause}`));
      }
      this.missedBeats++;
      if (isBeating) return;
      isBeating = true;
      await this.duties.beat().then(succeed, this.report);
      isBeating = false;
    }, HEARTBEAT_MS);
  }

  private warnOfOutage(what: string): void {
    if (!this.isOut && !this.isClosed) this.messages.warn("outage", `${what}; waiting for it to come back`);
    this.isOut = true;
  }
}
