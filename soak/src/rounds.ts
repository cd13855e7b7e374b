// Shares the time out among the files, in rounds that each have a new seed.

import type { Job, Outcome } from "./job.ts";

export interface Plan {
  readonly files: readonly string[];
  readonly seed: number;
  /** Of the first round. */
  readonly effort: number;
  /** If it is Infinity, there is just one round. */
  readonly seconds: number;
  readonly cores: number;
}

export interface Machine {
  /** The seconds since the start. */
  now(): number;
  /** Gives undefined if the time ran out first. */
  run(job: Job): Promise<Outcome | undefined>;
}

/** No file runs longer at a time, so that a failure is quick to repeat. */
export const LONGEST_TURN = 60;
/** A file with tests that ignore the effort would otherwise be given ever more. */
const MAX_EFFORT = 1000;
/** A turn aims at this share of the time left, since the work of one that is cut off is not counted. */
const SAFETY = 0.8;

/** Runs jobs until the time is up, one fails or one is cut off. */
export async function runRounds(
  { files, seed, effort, seconds, cores }: Plan,
  machine: Machine,
): Promise<void> {
  const costs = new Map<string, { readonly start: number; readonly perEffort: number }>();
  let started = 0;
  let isOver = false;

  function effortFor(file: string, index: number): number {
    const cost = costs.get(file);
    if (cost === undefined) return effort;
    const left = seconds - machine.now();
    const turn = Math.min(LONGEST_TURN, SAFETY * left, (left * cores) / (files.length - index));
    return Math.max(1, Math.min(Math.floor((turn - cost.start) / cost.perEffort) || 1, MAX_EFFORT));
  }

  async function work(): Promise<void> {
    while (!isOver && (seconds === Infinity ? started < files.length : machine.now() < seconds)) {
      const [round, index] = [Math.floor(started / files.length), started++ % files.length];
      const job = { file: files[index], seed: seed + round, effort: effortFor(files[index], index) };
      const before = machine.now();
      const outcome = await machine.run(job);
      if (outcome === undefined || outcome.failures.length > 0) isOver = true;
      else {
        const start = machine.now() - before - outcome.testSeconds;
        costs.set(job.file, { start, perEffort: outcome.testSeconds / job.effort });
      }
    }
  }

  await Promise.all(Array.from({ length: cores }, work));
}
