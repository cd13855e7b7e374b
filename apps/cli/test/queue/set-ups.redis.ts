// Redis as it is really set up: each server works, or ends the run and the worker with the cause.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { PREFIX, QUEUE_NAME } from "../../src/queue/protocol.ts";
import { scratchFolder, tightbound } from "../in-process.ts";
import { cluster, start, startWorker, until } from "./processes.ts";

const DISC = ["pave", "x^2+y^2<=1", "x=[-2,2]", "y=[-2,2]", "--json", "--eps"];
const SHORT = [...DISC, "1e-4"];
const ENDLESS = [...DISC, "1e-9"];
const WAIT = `${PREFIX}:${QUEUE_NAME}:wait`;
const USER = "a:b@c/d%é";
const PASSWORD = "hunter2 @:/?#%$&'é";
const LEAST_ACL = ["~tightbound:*", "resetchannels", "+@all", "-@dangerous"];
/** A heartbeat takes 40 ms. */
const HURRIED = {
  NODE_OPTIONS:
    "--import=data:text/javascript,{const{setInterval:s}=globalThis;setInterval=(f,t)=>s(f,t/25)}",
};

async function userUrl({ redis, server }, rules) {
  await redis.acl("SETUSER", USER, "reset", "on", `>${PASSWORD}`, ...rules);
  return `redis://${encodeURIComponent(USER)}:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.port}`;
}

async function listen(server) {
  server.on("connection", (socket) => {
    socket.on("error", () => {});
    onTestFinished(() => void socket.destroy());
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

function expectEnd({ status, stdout, stderr }, expectedStatus, cause = /^$/) {
  expect(stderr).toMatch(cause);
  expect(stderr).not.toContain("hunter");
  expect(status, stderr).toBe(expectedStatus);
  return stdout;
}

function expectPi(stdout) {
  const { lo, hi } = JSON.parse(stdout).volume;
  expect([lo < Math.PI, Math.PI < hi]).toEqual([true, true]);
}

async function expectService(url, env) {
  const worker = await startWorker(url, env);
  expectPi(expectEnd(await start([...SHORT, "--queue", url], undefined, env).ended, 0));
  worker.child.kill("SIGINT");
  expect(expectEnd(await worker.ended, 0)).toMatch(/did [1-9]/);
}

async function expectRefusal(url, cause, commands = [["worker"], ENDLESS]) {
  for (const command of commands)
    expect(expectEnd(await tightbound([...command, "--queue", url]), 2, cause)).toBe("");
}

/** A run whose jobs wait in Redis. */
async function waitingRun({ redis, through }, env) {
  const run = through(ENDLESS, undefined, env);
  await until(async () => expect(await redis.llen(WAIT)).toBe(2));
  return run;
}

test("a user with odd characters and no dangerous commands, channels or other keys is served", async () => {
  const setUp = await cluster();
  await expectService(`${await userUrl(setUp, LEAST_ACL)}/3`);
  expect(await setUp.redis.info("keyspace")).not.toContain("keys=");
});

test("a refusal at the start names its cause", async () => {
  const setUp = await cluster();
  const { redis, server } = setUp;
  await expectRefusal(server.url.replace("hunter2", "hunter3"), /WRONGPASS.*check the user and password/);
  await expectRefusal(server.url.replace(":hunter2@", ""), /NOAUTH.*TIGHTBOUND_REDIS_PASSWORD/);
  await expectRefusal(`${server.url}/16`, /DB index is out of range; check the database number/);
  await expectRefusal(await userUrl(setUp, [...LEAST_ACL, "-@scripting"]), /NOPERM.*'eval'.*the ACL/);
  await expectRefusal(await userUrl(setUp, ["~other:*", "+@all"]), /NOPERM.*keys.*~tightbound:\*/);
  for (const rule of ["-@stream", "-@blocking", "-rpoplpush", "-rpush", "-srem"])
    await expectRefusal(await userUrl(setUp, [...LEAST_ACL, rule]), /the ACL must allow/, [["worker"]]);
  expect(await redis.keys("*")).toEqual([]);
  await redis.config("SET", "maxmemory", "1");
  await expectRefusal(server.url, /OOM.*raise maxmemory/);
  await redis.config("SET", "maxmemory", "0");
  await redis.replicaof("127.0.0.1", (await cluster()).server.port);
  await expectRefusal(server.url, /READONLY.*the primary/);
});

test("a server that is not Redis is named as such, and what it echoes is not shown", async () => {
  const answering = (answer) =>
    listen(createServer((socket) => socket.on("data", (data) => socket.write(answer(data)))));
  const unknown = (data) =>
    `-ERR unknown command 'x', with args beginning with: 'hunter' \r\n`.repeat(
      `${data}`.match(/^\*/gm).length,
    );
  for (const [answer, cause] of [
    [() => "HTTP/1.1 400 Bad Request\r\n\r\n", /does not answer as Redis does/],
    [(data) => data, /does not answer as Redis does/],
    [unknown, /unknown command 'x'; the queue needs Redis/],
  ])
    await expectRefusal(`redis://:hunter2@127.0.0.1:${await answering(answer)}`, cause);
});

test("TLS sends the server's name but no IP address, and checks the certificate", async () => {
  const { server } = await cluster();
  const folder = scratchFolder();
  const certify = (name, further) => {
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name}`;
    const args = `${request} -keyout ${name}.key -out ${name}.crt ${further}`.trim().split(" ");
    execFileSync("openssl", args, { cwd: folder.cwd, stdio: "pipe" });
    return { key: folder.read(`${name}.key`), cert: folder.read(`${name}.crt`) };
  };
  certify("ca", "");
  const names = [];
  const forward = (socket) => {
    const back = connect(server.port, "127.0.0.1").on("error", () => {});
    socket.on("error", () => {}).on("close", () => back.destroy());
    socket.pipe(back).pipe(socket);
  };
  const SNICallback = (name, done) => done(null, void names.push(name));
  const keys = certify("localhost", "-CA ca.crt -CAkey ca.key -addext subjectAltName=DNS:localhost");
  const port = await listen(createTlsServer({ ...keys, SNICallback }, forward));
  const env = { NODE_EXTRA_CA_CERTS: join(folder.cwd, "ca.crt"), TIGHTBOUND_REDIS_PASSWORD: "hunter2" };

  const byAddress = start(["worker", "--queue", `rediss://127.0.0.1:${port}`], undefined, env);
  expectEnd(await byAddress.ended, 2, /^error: .*does not match certificate/);
  expect(names).toEqual([]);
  await expectService(`rediss://localhost:${port}`, env);
  expect(new Set(names)).toEqual(new Set(["localhost"]));
  await expectRefusal(`rediss://:hunter2@localhost:${port}`, /certificate.*NODE_EXTRA_CA_CERTS/);
  await expectRefusal(`redis://:hunter2@localhost:${port}`, /needs rediss:/);
});

test("a cluster serves through the node that does not hold the keys", async () => {
  const [empty, full] = await Promise.all([cluster({ isCluster: true }), cluster({ isCluster: true })]);
  await full.redis.call("CLUSTER", "ADDSLOTSRANGE", 0, 16383);
  const [, busPort] = await full.redis.config("GET", "cluster-port");
  await empty.redis.call("CLUSTER", "MEET", "127.0.0.1", full.server.port, busPort);
  for (const { redis } of [empty, full])
    await until(async () => expect(await redis.call("CLUSTER", "INFO")).toContain("cluster_state:ok"));
  await expectService(empty.server.url);
  expect(await full.redis.keys("*")).toEqual([]);
  await expectRefusal(`${empty.server.url}/1`, /cluster mode; check the database number/);
});

test("an evicting policy gets a warning, and jobs that lose their data or their list are sent again", async () => {
  const setUp = await cluster();
  const { redis } = setUp;
  await redis.config("SET", "maxmemory-policy", "allkeys-lru");
  const run = await waitingRun(setUp, HURRIED);
  const jobs = (await redis.lrange(WAIT, 0, -1)).sort();
  const data = `${PREFIX}:${QUEUE_NAME}:${jobs[0]}`;
  for (const key of [WAIT, data]) {
    await redis.del(key);
    await until(async () => {
      expect([await redis.exists(data), (await redis.lrange(WAIT, 0, -1)).sort()]).toEqual([1, jobs]);
    });
  }
  expect(run.printed.stderr).toMatch(/eviction policy allkeys-lru.*noeviction/);
});

test.each([
  ["memory runs out", (redis) => redis.config("SET", "maxmemory", "1"), /OOM/],
  ["the ACL is narrowed", (redis) => redis.acl("SETUSER", "default", "-@write"), /the ACL must allow/],
  [
    "Redis becomes a replica",
    async (redis) => redis.replicaof("127.0.0.1", (await cluster()).server.port),
    /READONLY/,
  ],
])("when %s, the worker ends, and the run prints what is known", async (_, spoil, cause) => {
  const setUp = await cluster();
  // In another database, the worker leaves the run's jobs alone.
  const [run, worker] = await Promise.all([
    waitingRun(setUp, HURRIED),
    startWorker(`${setUp.server.url}/1`, HURRIED),
  ]);
  await spoil(setUp.redis);
  const lastLine = new RegExp(`error: cannot use Redis.*${cause.source}.*\n$`);
  expectPi(expectEnd(await run.ended, 1, lastLine));
  expectEnd(await worker.ended, 2, lastLine);
});

test("a busy Redis is waited for", async () => {
  const setUp = await cluster();
  const { redis, worker } = setUp;
  await redis.config("SET", "lua-time-limit", "1");
  const served = await worker();
  const looping = redis.duplicate().on("error", () => {});
  looping.eval("while true do end", 0).catch(() => looping.disconnect());
  await until(() => expect(served.printed.stderr).toContain("BUSY"));
  await redis.script("KILL");
  expectPi(expectEnd(await setUp.through(SHORT).ended, 0, /^/));
});

test.each([
  ["hangs", (server) => server.freeze(), /does not answer; waiting/, /does not answer/],
  ["is gone", (server) => server.kill(), /lost Redis/, /ECONNREFUSED|does not answer/],
])(
  "when Redis %s, a worker waits until Ctrl-C, and a run gives up in the end",
  async (_, spoil, warning, cause) => {
    const setUp = await cluster();
    const [run, worker] = await Promise.all([
      waitingRun(setUp, HURRIED),
      startWorker(`${setUp.server.url}/1`, HURRIED),
    ]);
    await spoil(setUp.server);
    expectPi(expectEnd(await run.ended, 1, new RegExp(`gave up after \\d+ s: .*(${cause.source})`)));
    await until(() => expect(worker.printed.stderr).toMatch(warning));
    worker.child.kill("SIGINT");
    expectEnd(await worker.ended, 0, warning);
  },
);

test("--timeout and Ctrl-C do not wait for a server that never answers", async () => {
  const server = createServer();
  const queue = ["--queue", `redis://:hunter2@127.0.0.1:${await listen(server)}`];
  const catchInterrupt = (interrupt) => {
    server.once("connection", interrupt);
    return () => {};
  };
  expect(expectEnd(await tightbound(["worker", ...queue], { catchInterrupt }), 0)).toBe("");
  expectPi(
    expectEnd(await tightbound([...ENDLESS, ...queue], { catchInterrupt }), 1, /not answered.*interrupted/s),
  );
  expectPi(
    expectEnd(await tightbound([...ENDLESS, ...queue, "--timeout", "0.1"]), 1, /not answered.*time limit/s),
  );
});
