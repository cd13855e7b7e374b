// The built command, in real processes, against a Redis that each test starts on loopback.
import { statSync } from "node:fs";
import { join } from "node:path";
import { solveAsync } from "@tightbound/paving/node";
import { Queue } from "bullmq";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { economics } from "../../../../tooling/testing/economics.ts";
import { version } from "../../package.json";
import { Messages } from "../../src/io/messages.ts";
import { QueueExecutor } from "../../src/queue/executor.ts";
import { announceWorker, PREFIX, QUEUE_NAME } from "../../src/queue/protocol.ts";
import { scratchFolder } from "../in-process.ts";
import { ACTIVE, cluster, launch, start, until } from "./processes.ts";

const SOLVE = ["solve", ...economics(9), "--json"];
const PAVE = ["pave", "sin(x*y)+cos(x)*y^2<=0.5", "x=[-5,5]", "y=[-5,5]", "--eps", "0.0003"];
/** At least 5, and 5 at (1, 2, 3). */
const VALLEY = "(x*y-2)*x*y-2*x*y+4+abs(y*z-6)+abs(x+y+z-6)*(2+sin(9*x*z))+5";
const MINIMIZE = ["minimize", VALLEY, "x=[-8,8]", "y=[-8,8]", "z=[-8,8]", "--tol", "1e-4", "--json"];

let alone = {};
beforeAll(async () => {
  alone = JSON.parse((await launch([...SOLVE, "--threads", "1"]).ended).stdout);
}, 60_000);

/** IBEX also finds 16. Each box must meet its counterpart, whose last bits depend on the cuts. */
function expectAllSolutions({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  const { solutions } = JSON.parse(stdout);
  const meet = (a, b) =>
    Object.keys(a.box).every((x) => a.box[x].lo <= b.box[x].hi && b.box[x].lo <= a.box[x].hi);
  expect(solutions).toHaveLength(16);
  expect(alone.solutions.map((one) => solutions.filter((other) => meet(one, other)).length)).toEqual(
    Array(16).fill(1),
  );
}

test("two workers serve three runs at once, agree with threads, and leave no key", async () => {
  const { redis, through, worker } = await cluster();
  const workers = await Promise.all([worker(), worker()]);
  const [solved, paved, minimized] = await Promise.all(
    [SOLVE, PAVE, MINIMIZE].map((args) => through(args).ended),
  );
  expectAllSolutions(solved);
  expectAllSolutions(await start([...SOLVE, "--threads", "2"]).ended);
  for (const threads of ["1", "2"]) expect(await start([...PAVE, "--threads", threads]).ended).toEqual(paved);
  const { minimum } = JSON.parse(minimized.stdout);
  expect([minimized.status, minimum.lo <= 5, 5 <= minimum.hi]).toEqual([0, true, true]);
  expect((await redis.keys("*")).filter((key) => !/:(workers|stalled-check|meta)$/.test(key))).toEqual([]);
  for (const { child, ended } of workers) {
    child.kill("SIGINT");
    expect(await ended).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/did [1-9]\d* jobs/),
      stderr: "",
    });
  }
  expect(await redis.keys("*")).toEqual([]);
});

test("jobs close the boxes at a pole and at infinity, and roots that need a second search are proved", async () => {
  const { server, worker } = await cluster();
  await worker();
  const queue = new QueueExecutor(server.url, new Messages(process.stderr));
  await queue.connection.open(new AbortController().signal);
  onTestFinished(() => queue.connection.close());
  const run = vi.spyOn(queue, "run");
  const integers = Array.from({ length: 20 }, (_, i) => i + 1);
  const wilkinson = integers
    .reduce((p, k) => p.concat(0n).map((c, i) => c - BigInt(k) * (p[i - 1] ?? 0n)), [1n])
    .map((c, i) => `(${c})*r^${20 - i}`);
  for (const [formula, roots] of [
    ["-100+60/(1+r)+60/(1+r)^2", [-1, 1].map((sign) => (sign * Math.sqrt(69) - 7) / 10)],
    [wilkinson.join("+"), integers],
  ]) {
    run.mockClear();
    const { status, solutions } = await solveAsync([formula], {}, { executor: queue, shareAfter: 0 });
    expect(run).toHaveBeenCalled();
    expect([status, solutions.map(({ box, unique }) => unique && box.r.lo)]).toEqual([
      "complete",
      roots.map((root) => expect.closeTo(root, 12)),
    ]);
  }
});

test("the job of a worker killed with SIGKILL is done by another", async () => {
  const { redis, through, worker } = await cluster();
  const doomed = await worker();
  const run = through(SOLVE);
  // The worker is frozen before the look, so that it cannot finish its job between the look and the kill.
  await until(async () => {
    doomed.child.kill("SIGSTOP");
    // Redis has read what the worker had already sent by the time that it answers this.
    await redis.ping();
    const active = await redis.llen(ACTIVE);
    if (active === 0) doomed.child.kill("SIGCONT");
    expect(active).toBe(1);
  });
  doomed.child.kill("SIGKILL");
  await doomed.ended;
  expect(await redis.llen(ACTIVE)).toBe(1);
  await worker();
  expectAllSolutions(await run.ended);
});

test.each([true, false])("a run outlives a restart of Redis (persistence: %s)", async (isPersistent) => {
  const { server, through, worker, jobIsActive } = await cluster({ isPersistent });
  await worker();
  const run = through(SOLVE);
  await jobIsActive();
  await server.kill();
  await until(() => expect(run.printed.stderr).toContain("lost Redis"));
  await server.start();
  expectAllSolutions(await run.ended);
  expect(run.printed.stderr).not.toContain("hunter2");
});

test("repeated and malformed jobs and replies change nothing", async () => {
  const { redis, through, worker } = await cluster();
  const queue = new Queue(QUEUE_NAME, { connection: redis, prefix: PREFIX }).on("error", () => {});
  const run = through(SOLVE);
  await until(async () => expect(await queue.getWaitingCount()).toBe(2));
  const [first, second] = await queue.getWaiting();
  const replies = `${PREFIX}:run:${first.data.run}:replies`;
  await redis.rpush(replies, "{", JSON.stringify({ id: second.id, worker: "w", result: "AAAA" }));
  await queue.add("boxes", { run: 7 });
  await queue.add("boxes", { ...first.data, job: "AAAA" });
  // While the run sleeps, its first job is done, queued again, and done again.
  run.child.kill("SIGSTOP");
  const { printed } = await worker();
  const isDone = () => until(async () => expect(await queue.getJobState(first.id)).toBe("unknown"));
  await isDone();
  await queue.add("boxes", first.data, { jobId: first.id });
  await isDone();
  expect(
    (await redis.lrange(replies, 0, -1)).filter((reply) => reply.includes(`"${first.id}"`)).length,
  ).toBeGreaterThan(0);
  run.child.kill("SIGCONT");
  expectAllSolutions(await run.ended);
  expect(printed.stderr).toMatch(/is malformed[\s\S]*not a Tightbound job/);
  expect(run.printed.stderr).toContain("malformed reply");
});

test("with only a worker of another release, a run says so, and Ctrl-C saves it and cleans up", async () => {
  const { server, redis, through } = await cluster();
  const { cwd } = scratchFolder();
  // An earlier build has the same version, and another format of jobs.
  await announceWorker(redis, { name: "elder/7", release: version, threads: 1 });
  const saving = [...SOLVE, "--checkpoint", "saved"];
  const run = through(saving, cwd);
  await until(() =>
    expect(run.printed.stderr).toMatch(
      /elder\/7 is refused: it runs Tightbound .*, and this is .*\+jobs[\s\S]*no worker/,
    ),
  );
  run.child.kill("SIGINT");
  expect(await run.ended).toMatchObject({ status: 1, stdout: expect.stringContaining("unexplored") });
  expect((await redis.keys("*")).filter((key) => key !== `${PREFIX}:workers`)).toEqual([]);
  expectAllSolutions(await start(saving, cwd).ended);

  const denied = await start([...SOLVE, "--queue", server.url.replace("hunter2", "hunter3")]).ended;
  expect([denied.status, /WRONGPASS/.test(denied.stderr), /hunter/.test(denied.stderr)]).toEqual([
    2,
    true,
    false,
  ]);
});

test("a checkpointed run killed with SIGKILL resumes to the full answer", async () => {
  const { cwd } = scratchFolder();
  const saving = [...SOLVE, "--threads", "2", "--checkpoint", "saved", "--checkpoint-every", "0.05"];
  const run = start(saving, cwd);
  const sizes = new Set();
  await until(() => expect(sizes.add(statSync(join(cwd, "saved")).size).size).toBeGreaterThan(4));
  run.child.kill("SIGKILL");
  expect((await run.ended).status).toBe(null);
  expectAllSolutions(await start(saving, cwd).ended);
});
