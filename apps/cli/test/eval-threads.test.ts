import { afterEach, expect, test, vi } from "vitest";
import { BatchRunner } from "../src/eval/batch-runner.ts";
import { Pace } from "../src/eval/pace.ts";
import { tightbound } from "./in-process.ts";

afterEach(() => vi.restoreAllMocks());

function paceAfter(batches, time) {
  const pace = new Pace();
  for (let batch = 0; batch < batches; batch++) pace.add(10_000, time);
  return pace;
}

test.each([
  ["a long file", 4, 5, 0.01, undefined, 3],
  ["the first batch of a long file", 1, 50, 0.01, undefined, 1],
  ["the same with --threads", 1, 50, 0.01, 5, 5],
  ["a short file", 4, 5, 0.5, undefined, 1],
  ["a short file with --threads", 4, 5, 0.5, 5, 1],
  ["a costly formula on a file that has been read", 1, 900, 1, undefined, 8],
  ["a stream that has just begun", 10, 5, undefined, undefined, 1],
  ["a stream that goes on", 100, 5, undefined, undefined, 3],
])("threads for %s", (_, batches, time, fraction, asked, count) => {
  expect(paceAfter(batches, time).threadsDue(fraction, asked, () => 16)).toBe(count);
});

test("rows of strings go to a thread only for a costly formula, whose batches are short", () => {
  const [cheap, costly] = [paceAfter(1, 5), paceAfter(1, 2000)];
  expect([cheap.isWorthSending(1000, 10), cheap.isWorthSending(1000, 1000)]).toEqual([true, false]);
  expect([costly.isWorthSending(1000, 1000), costly.batchRows]).toEqual([true, 500]);
});

/** Has a thread start at once, and waits for it. The result counts the batches that this thread does itself. */
function withReadyThread() {
  vi.spyOn(Pace.prototype, "threadsDue").mockReturnValue(2);
  vi.spyOn(Pace.prototype, "isWorthSending").mockReturnValue(true);
  vi.spyOn(Pace.prototype, "batchRows", "get").mockReturnValue(300);
  const { prepare } = BatchRunner.prototype;
  vi.spyOn(BatchRunner.prototype, "prepare").mockImplementation(async function (...args) {
    const isFirst = this.pool === undefined;
    await prepare.apply(this, args);
    if (isFirst) await this.pool.run(undefined);
  });
  return [vi.spyOn(BatchRunner.prototype, "run"), vi.spyOn(Pace.prototype, "add")];
}

const NOTES = ["plain", '"two\n1,2,3\nlines"', "=cmd", "é"];
const lineOf = (at) =>
  `${NOTES[at % 97] ?? "a"},${at % 1009 === 0 ? "" : at % 501 === 0 ? "1/3" : at / 8},${(at % 4999) - 1}\n`;
const TABLE = `note,x,y\n${Array.from({ length: 12_000 }, (_, at) => lineOf(at)).join("")}`;
const ARGS = [
  "eval",
  "a := x/3",
  "b := a*sqrt(y)",
  "--data",
  "t.csv",
  "--summary",
  "-o",
  "o.csv",
  "-o",
  "o.json",
];

test("threads solve the same rows", async () => {
  const table = `c\n${Array.from({ length: 2000 }, (_, at) => (at === 1500 ? "x" : (at - 500) / 8)).join("\n")}\n`;
  const outcome = async (...flags) => {
    const args = ["solve", "x^2=c", "x=[-2,20]", "--data", "t.csv", "--json", ...flags];
    const { status, stdout, stderr } = await tightbound(args, { files: { "t.csv": table } });
    return { status, stdout, stderr };
  };
  const alone = await outcome("--threads", "1");
  const [all, own] = withReadyThread();
  expect(await outcome()).toEqual(alone);
  expect(all.mock.calls.length - own.mock.calls.length).toBeGreaterThanOrEqual(2);
});

test("threads change neither the output nor the warnings", async () => {
  const outcome = async (...flags) => {
    const { folder, stderr, ...rest } = await tightbound([...ARGS, ...flags], { files: { "t.csv": TABLE } });
    return { ...rest, stderr, files: ["o.csv", "o.json"].map((name) => folder.read(name).split("\n")) };
  };
  const alone = await outcome("--threads", "1");
  expect(alone.status).toBe(1);
  const [all, own] = withReadyThread();
  expect(await outcome()).toEqual(alone);
  expect(all.mock.calls.length - own.mock.calls.length).toBeGreaterThanOrEqual(3);
});

test("a late error leaves no file while threads are at work", async () => {
  withReadyThread();
  const { status, stderr, folder } = await tightbound(ARGS, { files: { "t.csv": `${TABLE}"open,1,2\n` } });
  expect([status, folder.list()]).toEqual([2, ["t.csv"]]);
  expect(stderr).toMatch(/line 12250: a quote opens here and is never closed/);
});

test("threads print the same rows, with their warnings in order and up to the same error", async () => {
  const odd = ["oops;1", "-1;2", "3", "1,5;2;extra", "[1;2]"];
  const rows = Array.from({ length: 40_000 }, (_, row) => (row % 997 ? `${row},5;"a;${row}"` : odd[row % 5]));
  const files = { "t.csv": ["x;note", ...rows, '"never closed'].join("\n") };
  const evaluate = (threads) =>
    tightbound(["eval", "log(x)*k", "k=0.1", "--data", "t.csv", "--threads", threads], { files });
  const alone = await evaluate("1");
  expect([alone.status, alone.stdout.length > 1e6]).toEqual([2, true]);
  const [all, own] = withReadyThread();
  const shared = await evaluate("2");
  expect([shared.status, shared.stderr, shared.stdout === alone.stdout]).toEqual([2, alone.stderr, true]);
  expect(all.mock.calls.length).toBeGreaterThan(own.mock.calls.length);
});
