// The module that a thread loads. Only a dynamic import names it, so every build gives it a file of its own.

import { workerData } from "piscina";
import type { BatchTask } from "../eval/batch.ts";
import type { RowLayout } from "../eval/row-layout.ts";
import { threadWork } from "../eval/thread-work.ts";
import { BatchSolver, compileRows, type RowsProblem } from "./batch-solver.ts";

export const url: string = import.meta.url;

/** What a thread is told once. */
export interface SolverSetup {
  readonly problem: RowsProblem;
  readonly layout: RowLayout;
  /** When the time is up, by `Date.now`. */
  readonly end: number;
  /** Shared memory, whose entry becomes 1 at Ctrl-C. */
  readonly interrupt: Int32Array;
}

export const work: (task?: BatchTask) => unknown = threadWork(() => {
  const { problem, layout, end, interrupt }: SolverSetup = workerData;
  const [solver, batches] = [compileRows(problem), new BatchSolver(problem, layout)];
  const signal = {
    get aborted(): boolean {
      return Atomics.load(interrupt, 0) === 1;
    },
  } as AbortSignal;
  return (...task) => {
    const [cells, finish] = batches.open(...task);
    return finish(solver.solve(cells, { timeout: Math.max(0, end - Date.now()), signal }));
  };
});
