import { copyFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, tightbound } from "./in-process.ts";

test("a stopped search resumes from its checkpoint, which no other problem may use", async () => {
  const folder = scratchFolder();
  const args = ["pave", "x^2+y^2<=1", "x=[-2,2]", "y=[-2,2]", "--eps", "0.01", "--threads", "1"];
  const saving = [...args, "--checkpoint", "saved"];
  expect((await tightbound([...saving, "--max-boxes", "200"], { folder })).status).toBe(1);
  expect((await tightbound(saving, { folder })).stdout).toBe((await tightbound(args)).stdout);
  const other = await tightbound(["solve", "x=1/x", "--checkpoint", "saved"], { folder });
  expect([other.status, other.stderr, folder.list()]).toEqual([
    2,
    expect.stringContaining("another problem"),
    ["saved"],
  ]);
  expect((await tightbound([...saving, "-o", "saved"], { folder })).status).toBe(2);
});

test("a checkpoint that an earlier release may have got wrong warns until it is deleted", async () => {
  const fixture = new URL("../../../packages/paving/test/fixtures/branches-v1.checkpoint", import.meta.url);
  const folder = scratchFolder();
  copyFileSync(fixture, join(folder.cwd, "saved"));
  const args = [
    "solve",
    "if(x < 2, exp(x)+x+cos(x), 4*x^2-x^2-x) = 4",
    "x=[-10,10]",
    "--checkpoint",
    "saved",
  ];
  for (let round = 0; round < 2; round++)
    expect((await tightbound(args, { folder })).stderr).toMatch(/^warning: .*saved.*Delete the file/);
  rmSync(join(folder.cwd, "saved"));
  expect(await tightbound(args, { folder })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("0.907002889"),
    stderr: "",
  });
});

test("an unreachable Redis or a bad URL is reported at once, without the password", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await new Promise((resolve) => server.once("listening", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  for (const command of [["solve", "x^2=2"], ["worker"]]) {
    const closed = await tightbound([...command, "--queue", `redis://:hunter2@127.0.0.1:${port}`]);
    expect([closed.status, closed.stderr]).toEqual([
      2,
      `error: cannot use Redis at 127.0.0.1:${port}: connect ECONNREFUSED 127.0.0.1:${port}\n`,
    ]);
    const bad = await tightbound([...command, "--queue", `redis://:hunter2/x@127.0.0.1:${port}`]);
    expect([bad.status, bad.stderr.includes("expected redis://"), bad.stderr.includes("hunter2")]).toEqual([
      2,
      true,
      false,
    ]);
  }
});
