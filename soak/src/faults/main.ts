// `npm run check:faults`: shows that the tests fail on each planted fault. docs/testing.md describes it.

import { execFile } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { CI_SEED } from "../../../tooling/testing/soak.ts";
import { workspaceRoot } from "../../../tooling/workspace.ts";
import { type Outcome, runJob } from "../job.ts";
import type { Fault } from "./fault.ts";
import { FAULTS } from "./list.ts";
import { copyWorkspace, plant } from "./plant.ts";
import { type Verdict, verdictOf } from "./verdict.ts";

/** A fault may send a search into a loop that Vitest cannot interrupt. */
const HANG_SECONDS = 600;

const names = process.argv.slice(2);
const unknown = names.find((name) => !FAULTS.some((fault) => fault.name === name));
if (unknown !== undefined) {
  console.error(
    `No fault is named ${unknown}. There are:\n${FAULTS.map(({ name }) => `  ${name}`).join("\n")}`,
  );
  process.exit(2);
}
const faults = FAULTS.filter(({ name }) => names.length === 0 || names.includes(name));

const stop = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stop.abort());
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tightbound-faults-")));
const [sound, faulty] = [join(scratch, "sound"), join(scratch, "faulty")];
const passWithoutFault = new Set<string>();

async function test(root: string, file: string): Promise<Outcome> {
  stop.signal.throwIfAborted();
  const outcome = await runJob({ file, seed: CI_SEED, effort: 1 }, stop.signal, HANG_SECONDS, root);
  if (outcome === undefined) throw stop.signal.reason;
  return outcome;
}

/** Throws if the tests could not judge the fault. */
async function check({ edits, caughtBy }: Fault): Promise<{ verdict: Verdict; evidence: string }> {
  for (const file of caughtBy.filter((file) => !passWithoutFault.has(file))) {
    const { failures } = await test(sound, file);
    if (failures.length > 0) throw new Error(`${file} fails without the fault:\n${failures.join("\n\n")}`);
    passWithoutFault.add(file);
  }
  rmSync(faulty, { recursive: true, force: true });
  copyWorkspace(sound, faulty);
  plant(faulty, edits);
  await promisify(execFile)(process.execPath, [join(faulty, "scripts/run.js"), "--build=kernels"]);
  const catches: string[] = [];
  for (const file of caughtBy) {
    const outcome = await test(faulty, file);
    const verdict = verdictOf(outcome);
    if (verdict === "broken")
      throw new Error(`${file} found no wrong answer:\n${outcome.failures.join("\n\n")}`);
    if (verdict === "survived") return { verdict, evidence: `${file} passed` };
    catches.push(...outcome.failures.map((text) => `${file}: ${text.split("\n", 1)[0]}`));
  }
  return { verdict: "caught", evidence: catches.join("\n") };
}

let caught = 0;
try {
  copyWorkspace(workspaceRoot, sound);
  for (const fault of faults) {
    const { verdict, evidence } = await check(fault).catch((error) => ({
      verdict: "broken",
      evidence: `${error.message}`,
    }));
    if (stop.signal.aborted) break;
    if (verdict === "caught") caught++;
    console.log(`${verdict} ${fault.name}: ${fault.breaks}\n${evidence.replace(/^/gm, "    ")}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
console.log(`${stop.signal.aborted ? "Stopped. " : ""}${caught} of ${faults.length} faults were caught.`);
process.exitCode = caught === faults.length ? 0 : 1;
