import { spawnSync } from "node:child_process";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { tickClock } from "../../../tooling/testing/clock.ts";
import { tightbound } from "./in-process.ts";

const LARGE = `variables x[300] in [0, 1]; minimize x(1);
constraints for i=1:300; sum(j=1:300, x(i)*x(j)) <= 1; end end`;

test.each([
  ["solve", { solutions: [{ box: {}, unique: false, reason: "unexplored" }] }],
  ["minimize", { minimum: { lo: "-Infinity", hi: "Infinity" }, point: null }],
  ["pave", { volume: { lo: 0, hi: "Infinity" }, inner: 0 }],
])("--timeout stops %s while it reads a file", async (command, fields) => {
  tickClock(400);
  const args = [command, "large.bch", "--timeout", "1", "--json"];
  const { status, stdout, stderr } = await tightbound(args, { files: { "large.bch": LARGE } });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ status: "stopped", reason: "timeout", ...fields });
  expect(stderr).toContain("time limit while the problem was read");
});

test.skipIf(process.platform === "win32")("Ctrl-C is heard although the event loop is blocked", () => {
  const contents = `
    import { watchInterrupt } from "../src/start/interrupt-watch.ts";
    let isHeard = false;
    const watch = watchInterrupt(() => { isHeard = true; });
    watch.ready.then(() => {
      process.kill(process.pid, "SIGINT");
      while (!isHeard) watch.poll();
      console.log("heard");
      return watch.close();
    });`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  const [{ text }] = buildSync({ stdin, bundle: true, platform: "node", write: false }).outputFiles;
  const { status, stdout } = spawnSync(process.execPath, ["-e", text], { encoding: "utf8", timeout: 60_000 });
  expect([status, stdout]).toEqual([0, "heard\n"]);
});
