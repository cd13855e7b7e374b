// A Redis of the caller's own, on a free loopback port and with its data in a scratch folder.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface RedisServer {
  readonly url: string;
  readonly port: number;
  /** With SIGSTOP: it keeps its connections, and answers nothing. */
  freeze(): void;
  start(): Promise<void>;
  /** With SIGKILL. What it had written to disk is there at the next start. */
  kill(): Promise<void>;
  remove(): Promise<void>;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function startRedis({
  password = "",
  isPersistent = false,
  isCluster = false,
} = {}): Promise<RedisServer> {
  const port = await freePort();
  const dir = mkdtempSync(join(tmpdir(), "tightbound-redis-"));
  const settings = {
    bind: "127.0.0.1",
    port,
    dir,
    save: "",
    requirepass: password,
    appendonly: isPersistent ? "yes" : "no",
    ...(isCluster && { "cluster-enabled": "yes", "cluster-port": await freePort() }),
  };
  let child: ChildProcess | undefined;
  const start = (): Promise<void> =>
    new Promise((resolve, reject) => {
      let log = "";
      child = spawn(
        "redis-server",
        Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]),
      );
      child.on("error", () => reject(new Error("redis-server cannot be run: install Debian's redis-server")));
      child.on("exit", () => reject(new Error(`redis-server ended:\n${log}`)));
      child.stdout?.on("data", (chunk) => {
        log += chunk;
        if (log.includes("Ready to accept connections")) resolve();
      });
    });
  const kill = async (): Promise<void> => {
    if (child?.kill("SIGKILL")) await once(child, "exit");
  };
  const remove = (): Promise<void> => kill().then(() => rmSync(dir, { recursive: true }));
  await start();
  return {
    url: `redis://${password && `:${password}@`}127.0.0.1:${port}`,
    port,
    freeze: () => void child?.kill("SIGSTOP"),
    start,
    kill,
    remove,
  };
}
