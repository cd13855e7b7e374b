// The built command in real processes, and a Redis of the test's own on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Redis } from "ioredis";
import { expect, onTestFinished, vi } from "vitest";
import { startRedis } from "../../../../tooling/testing/redis-server.ts";
import { PREFIX, QUEUE_NAME } from "../../src/queue/protocol.ts";

const MAIN = fileURLToPath(new URL("../../dist/main.js", import.meta.url));
export const ACTIVE = `${PREFIX}:${QUEUE_NAME}:active`;

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** Time passes as the clock is read, so a search shares out its work and saves it however quick the machine is. */
const TICKING_CLOCK =
  "data:text/javascript,import{isMainThread}from'node:worker_threads';let now=0;if(isMainThread)performance.now=()=>(now+=2)";

export function launch(args, cwd, env) {
  const child = spawn(process.execPath, ["--import", TICKING_CLOCK, MAIN, ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (chunk) => {
      printed[name] += chunk;
    });
  const ended = once(child, "close").then(([status]) => ({ status, ...printed }));
  return { child, printed, ended };
}

export function start(args, cwd, env) {
  const started = launch(args, cwd, env);
  onTestFinished(() => void started.child.kill("SIGKILL"));
  return started;
}

export async function startWorker(url, env) {
  const started = start(["worker", "--threads", "1", "--queue", url], undefined, env);
  await until(() => expect(started.printed.stdout, started.printed.stderr).toContain("serves"));
  return started;
}

export async function cluster(options) {
  const server = await startRedis({ password: "hunter2", ...options });
  const redis = new Redis(server.url, { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => {
    redis.disconnect();
    return server.remove();
  });
  const through = (args, cwd, env) => start([...args, "--queue", server.url], cwd, env);
  const worker = () => startWorker(server.url);
  const jobIsActive = () => until(async () => expect(await redis.llen(ACTIVE)).toBeGreaterThan(0));
  return { server, redis, through, worker, jobIsActive };
}
