import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { onTestFinished } from "vitest";
import { compare, fromDecimal } from "../../../tooling/testing/rational.ts";
import { run } from "../src/run.ts";

/** A folder with these files, removed when the test ends. */
export function scratchFolder(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "tightbound-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd, list: () => readdirSync(cwd).sort(), read: (name) => readFileSync(join(cwd, name), "utf8") };
}

/** Runs a command line in this process. `stdin` is a list or a generator of pieces. */
export async function tightbound(
  args,
  { files, folder = scratchFolder(files), stdin = [], isTTY, stdout, catchInterrupt } = {},
) {
  const printed = { stdout: "", stderr: "" };
  const recorder = (name) => {
    const write = (chunk, _, done) => {
      printed[name] += chunk;
      done();
    };
    return Object.assign(new Writable({ write }), { isTTY });
  };
  const host = {
    cwd: folder.cwd,
    openStdin: () => Readable.from(stdin, { objectMode: false }),
    stdout: stdout?.on("error", () => {}) ?? recorder("stdout"),
    stderr: recorder("stderr"),
    catchInterrupt,
  };
  const status = await run(args, host, (name) => import(`../src/commands/${name}.ts`));
  return { status, ...printed, folder };
}

/** Whether bounds printed in decimal contain an exact fraction. */
export function textEncloses(lo, hi, exact) {
  return compare(fromDecimal(lo), exact) <= 0 && compare(fromDecimal(hi), exact) >= 0;
}
