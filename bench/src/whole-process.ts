// Times of a whole process, from its start to its exit, as GNU time reports them.

import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";

export interface ProcessCost {
  /** Nanoseconds, of all threads and with the system's share. */
  readonly processor: number;
  /** Nanoseconds. */
  readonly wall: number;
  /** The peak of resident memory. */
  readonly megabytes: number;
}

export interface ProcessRun {
  readonly command: readonly string[];
  /** It is removed first, so that no run pays for deleting the last one's. */
  readonly output: string;
}

const REPORT = ".cache/process-cost.txt";

export function isInstalled(program: string): boolean {
  return spawnSync(program, ["--version"], { stdio: "ignore" }).error === undefined;
}

/** `status` is above 128 if a signal ended the command. */
export function measuredRun(command: readonly string[]): ProcessCost & { status: number; stdout: string } {
  const { status, stdout, error } = spawnSync("time", ["-q", "-f", "%e %U %S %M", "-o", REPORT, ...command], {
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status === null) throw new Error(`${command.join(" ")} failed: ${error?.message ?? "it was killed"}`);
  const [wall, user, system, kibibytes] = readFileSync(REPORT, "utf8").split(" ").map(Number);
  const megabytes = (1024 * kibibytes) / 1e6;
  return { status, stdout, processor: 1e9 * (user + system), wall: 1e9 * wall, megabytes };
}

export function processCost({ command, output }: ProcessRun): ProcessCost {
  rmSync(output, { force: true });
  const { status, ...cost } = measuredRun(command);
  if (status !== 0) throw new Error(`${command.join(" ")} failed with status ${status}`);
  return cost;
}

/** Runs them in turn, several times over. Each gets its best times and its greatest memory. */
export function processCosts(runs: readonly ProcessRun[], rounds: number): ProcessCost[] {
  const all = Array.from({ length: rounds }, () => runs.map(processCost));
  return runs.map((_, at) => {
    const figures = (name: keyof ProcessCost): number[] => all.map((round) => round[at][name]);
    return {
      processor: Math.min(...figures("processor")),
      wall: Math.min(...figures("wall")),
      megabytes: Math.max(...figures("megabytes")),
    };
  });
}
