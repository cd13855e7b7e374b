import { chmodSync, closeSync, openSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder, tightbound } from "./in-process.ts";

const TABLE = { "t.csv": "x\n1\n2\n" };
const FROM_STDIN = ["eval", "x", "--data", "-"];

test.each([
  ["o.csv", "x,value,lo,hi\n1,-1,-1,-1\n2,-2,-2,-2\n"],
  ["o.TSV", "x\tvalue\tlo\thi\n1\t-1\t-1\t-1\n2\t-2\t-2\t-2\n"],
  ["o.jsonl", /^\{"line":2,.*\}\n\{"line":3,.*\}\n$/],
])("-o %s", async (name, content) => {
  const { stdout, folder } = await tightbound(["eval", "-x", "--data", "t.csv", "-o", name], {
    files: TABLE,
  });
  expect([stdout, folder.list()]).toEqual(["", [name, "t.csv"]]);
  expect(folder.read(name)).toMatch(content);
});

test("a .json file is one JSON value", async () => {
  const { folder } = await tightbound([...FROM_STDIN, "-o", "rows.json"], {
    stdin: [`x\n${"1\n".repeat(30_000)}`],
  });
  expect(JSON.parse(folder.read("rows.json"))).toHaveLength(30_000);
  await tightbound(["eval", "1+1", "-o", "one.json"], { folder });
  expect(JSON.parse(folder.read("one.json")).value).toBe(2);
});

test("a late error leaves the old file as it was, and names the input", async () => {
  const files = { "t.csv": `x,y\n${"1,1\n".repeat(30_000)}1,"2\n`, "o.csv": "old" };
  const { status, stderr, folder } = await tightbound(["eval", "x", "--data", "t.csv", "-o", "o.csv"], {
    files,
  });
  expect([status, folder.read("o.csv"), folder.list()]).toEqual([2, "old", ["o.csv", "t.csv"]]);
  expect(stderr).toMatch(/^error: t.csv: line 30002/);
});

test("an input is never overwritten", async () => {
  const { status, folder } = await tightbound(["eval", "x", "--data", "t.csv", "-o", "./t.csv"], {
    files: TABLE,
  });
  expect([status, folder.read("t.csv")]).toEqual([2, TABLE["t.csv"]]);
});

test.skipIf(process.platform === "win32")(
  "a replaced file keeps its mode and its symbolic links",
  async () => {
    const folder = scratchFolder({ "o.csv": "old" });
    chmodSync(join(folder.cwd, "o.csv"), 0o600);
    symlinkSync("o.csv", join(folder.cwd, "link.csv"));
    await tightbound(["eval", "1", "-o", "link.csv"], { folder });
    expect([folder.read("o.csv"), statSync(join(folder.cwd, "o.csv")).mode & 0o777]).toEqual([
      "value,lo,hi\n1,1,1\n",
      0o600,
    ]);
  },
);

test.runIf(process.platform === "linux")(
  "a file named by its descriptor is added to, not replaced",
  async () => {
    const folder = scratchFolder({ log: "old\n" });
    const descriptor = openSync(join(folder.cwd, "log"), "a");
    await tightbound(["eval", "1", "-o", `/dev/fd/${descriptor}`], { folder });
    closeSync(descriptor);
    expect(folder.read("log")).toMatch(/^old\nvalue +1\n/);
  },
);

test("input is read no faster than output is taken, and a closed pipe ends the run quietly", async () => {
  let piecesRead = 0;
  function* endlessTable() {
    yield "x\n";
    for (; ; piecesRead++) yield "1\n".repeat(8192);
  }
  // A reader that did not wait for the output would take a piece at each turn of the event loop.
  const write = async (_, __, done) => {
    for (let turn = 0; turn < 200; turn++) await nextTurn();
    done(Object.assign(new Error("closed"), { code: "EPIPE" }));
  };
  const result = await tightbound(FROM_STDIN, { stdin: endlessTable(), stdout: new Writable({ write }) });
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(piecesRead).toBeLessThan(20);
});

test("a full disk is reported", async () => {
  const write = (_, __, done) => done(Object.assign(new Error("no space"), { code: "ENOSPC", errno: -28 }));
  const { status, stderr } = await tightbound(["eval", "1"], { stdout: new Writable({ write }) });
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: cannot write standard output: no space/),
  ]);
});

test("progress shows on a terminal only, and is erased", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => vi.useRealTimers());
  function* slowTable() {
    vi.advanceTimersByTime(250);
    yield "x\n1\n";
  }
  expect((await tightbound(FROM_STDIN, { stdin: slowTable() })).stderr).toBe("");
  const { stderr } = await tightbound(FROM_STDIN, { stdin: slowTable(), isTTY: true });
  expect(stderr).toBe("\r\x1b[K1 row of standard input\r\x1b[K");
});
