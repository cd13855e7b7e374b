// One test file, run once by Vitest in a process of its own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { workspaceRoot } from "../../tooling/workspace.ts";

export interface Job {
  /** From the workspace's root, with `/` between folders. It lies under a package's `test`. */
  readonly file: string;
  readonly seed: number;
  readonly effort: number;
}

export interface Outcome {
  /** What went wrong, with the shrunk case. */
  readonly failures: readonly string[];
  /** Whether something failed outside the tests, as when a file does not compile. */
  readonly hasCrashed: boolean;
  readonly cases: number;
  /** The time in tests, without that for starting up. */
  readonly testSeconds: number;
}

/** The fields that are used of Vitest's JSON report. */
interface Report {
  readonly testResults: readonly {
    readonly message: string;
    readonly assertionResults: readonly {
      readonly fullName: string;
      readonly duration?: number;
      readonly failureMessages: readonly string[];
      readonly meta: { readonly cases?: number };
    }[];
  }[];
}

const withoutLibraryFrames = (text: string): string => text.replace(/\n\s+at .*(node_modules|node:).*/g, "");

function outcomeOf({ testResults }: Report): Outcome {
  const tests = testResults.flatMap(({ assertionResults }) => assertionResults);
  const failures = [
    ...testResults.map(({ message }) => message).filter(Boolean),
    ...tests.flatMap(({ fullName, failureMessages }) =>
      failureMessages.map((text) => `${fullName}\n${text}`),
    ),
  ];
  return {
    failures: failures.map(withoutLibraryFrames),
    hasCrashed: testResults.some(({ message }) => Boolean(message)),
    cases: tests.reduce((sum, { meta }) => sum + (meta.cases ?? 0), 0),
    testSeconds: tests.reduce((sum, { duration = 0 }) => sum + duration / 1000, 0),
  };
}

/** Undefined if the signal cut it off. A job that outlasts `hangSeconds` has failed. `root` may be a copy of the workspace. */
export async function runJob(
  { file, seed, effort }: Job,
  signal: AbortSignal,
  hangSeconds = Infinity,
  root: string = workspaceRoot,
): Promise<Outcome | undefined> {
  const scratch = mkdtempSync(join(tmpdir(), "tightbound-soak-"));
  const reportFile = join(scratch, "report.json");
  const vitest = join(root, "node_modules/vitest/vitest.mjs");
  const config = join(root, "soak/src/vitest.config.ts");
  const flags = ["--config", config, "--reporter=json", "--reporter=dot", `--outputFile.json=${reportFile}`];
  // Vitest's worker may be deep in a search, so the job is a process group that can be ended whole.
  const hasGroups = process.platform !== "win32";
  const child = spawn(process.execPath, [vitest, "run", ...flags, join(root, file)], {
    cwd: join(root, file.slice(0, file.lastIndexOf("/test/"))),
    env: { ...process.env, TIGHTBOUND_SEED: `${seed}`, TIGHTBOUND_EFFORT: `${effort}`, NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "pipe"],
    detached: hasGroups,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const cutOff = (): void => {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null)
      process.kill(hasGroups ? -child.pid : child.pid, "SIGKILL");
  };
  signal.addEventListener("abort", cutOff);
  let hasHung = false;
  const onHang = (): void => {
    hasHung = true;
    cutOff();
  };
  const watchdog = hangSeconds < Infinity ? setTimeout(onHang, 1000 * hangSeconds) : undefined;
  try {
    const [status] = await once(child, "close");
    if (hasHung)
      return {
        failures: [`It had not ended after ${hangSeconds} s.`],
        hasCrashed: true,
        cases: 0,
        testSeconds: 0,
      };
    if (status === null && signal.aborted) return undefined;
    const outcome = outcomeOf(
      existsSync(reportFile) ? JSON.parse(readFileSync(reportFile, "utf8")) : { testResults: [] },
    );
    // A crash or an unhandled rejection fails the run, but no test.
    return status === 0 || outcome.failures.length > 0
      ? outcome
      : { ...outcome, failures: [output], hasCrashed: true };
  } finally {
    clearTimeout(watchdog);
    signal.removeEventListener("abort", cutOff);
    rmSync(scratch, { recursive: true, force: true });
  }
}
