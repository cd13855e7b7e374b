// `solve` on each row of a table, streamed as `eval` streams its rows.

import { Deadline } from "@tightbound/interval/internal";
import type { SearchOptions, SolveOptions } from "@tightbound/paving";
import type { RowSolver } from "@tightbound/paving/internal";
import { chooseTargets, type OutputFlags } from "../arguments/output-options.ts";
import { readColumnChoices, type TableFlags } from "../arguments/table-options.ts";
import { counted, InputError } from "../errors.ts";

import type { RowWork } from "../eval/batch-runner.ts";
import type { Cause } from "../eval/planes.ts";
import { type LayoutFlags, ROW_FORMATS, type RowLayout, STORED_FORMATS } from "../eval/row-layout.ts";
import { type RowsJob, warnOfConstants, writeRows } from "../eval/row-pipeline.ts";

import { cellReader } from "../eval/time-columns.ts";
import { ExitStatus } from "../host.ts";
import type { Session } from "../io/session.ts";
import type { Stopper } from "../io/stopper.ts";
import { withTable } from "../io/table-input.ts";
import { describeStop } from "../search/limits.ts";
import type { ProblemText } from "../search/problem.ts";
import { BatchSolver, compileRows, type RowsProblem } from "./batch-solver.ts";
import { inGrowingBatches, untilStopped } from "./pacing.ts";
import { candidatesOf, parameterColumns } from "./parameters.ts";
import { solutionColumns } from "./solution-format.ts";
import type { SolverSetup } from "./solver-thread.ts";

export type SolveRowsFlags = OutputFlags &
  TableFlags &
  LayoutFlags & { readonly data: string; readonly column?: string[]; readonly threads?: number };

const EXPLANATIONS: Readonly<Partial<Record<Cause, string>>> = {
  unproved: "a box is not proved to hold exactly one solution",
  stopped: "the search stopped before its end; a range for each unknown may help",
  "short of digits": "a solution is short of the digits, as it is where a cell is an interval",
  "several solutions": "there are several solutions, which only a format of text can list",
};

function solverWork(
  problem: RowsProblem,
  solver: RowSolver,
  layout: RowLayout,
  deadline: Deadline,
  signal?: AbortSignal,
): RowWork {
  const batches = new BatchSolver(problem, layout);
  return {
    writers: batches.writers,
    async evaluate(...task) {
      const [cells, finish] = batches.open(...task);
      return finish(await solver.solveAsync(cells, { timeout: deadline.remaining(), signal }));
    },
    async thread() {
      const interrupt = new Int32Array(new SharedArrayBuffer(4)).fill(Number(signal?.aborted));
      signal?.addEventListener("abort", () => Atomics.store(interrupt, 0, 1));
      const workerData: SolverSetup = { problem, layout, end: Date.now() + deadline.remaining(), interrupt };
      return { url: (await import("./solver-thread.ts")).url, workerData };
    },
  };
}

/** `withTable`, which a stop ends while the table's first lines are awaited. */
async function withTableInTime(
  ...[path, options, session, use]: Parameters<typeof withTable<ExitStatus>>
): Promise<ExitStatus> {
  let onOpen = (): void => {};
  const opened = new Promise<void>((resolve) => {
    onOpen = resolve;
  });
  const status = withTable(path, options, session, (input) => {
    onOpen();
    return use(input);
  });
  await session.search?.wait(Promise.race([opened, status]));
  return status;
}

/** It runs inside `withSearchLimits`. */
export async function solveRows(
  { constraints, domain, times = {} }: ProblemText,
  options: SolveOptions,
  limits: SearchOptions,
  flags: SolveRowsFlags,
  session: Session,
): Promise<ExitStatus> {
  const { messages } = session;
  const stopper = session.search as Stopper;
  const deadline = new Deadline(limits);
  const targets = chooseTargets(flags, { all: ROW_FORMATS, json: "jsonl" });
  if (options.digits !== undefined && targets.some(({ format }) => STORED_FORMATS[format]))
    throw new InputError("Parquet and Arrow hold doubles, so --digits needs a format of text");
  const chosen = readColumnChoices(flags.column);
  const candidates = await session.compute(() => candidatesOf({ constraints, domain, options }, chosen));
  const expectedNames = candidates.free.map((name) => chosen.get(name) ?? name);
  return withTableInTime(flags.data, { ...flags, expectedNames }, session, async (input) => {
    const columns = parameterColumns(candidates, times, input);
    const problem = { constraints, domain, columns, options };
    const solver = await session.compute(() => compileRows(problem));
    messages.pass(solver);
    warnOfConstants(
      constraints.map((source) => ({ source, variables: [...solver.mentioned] })),
      input,
    );
    let isCut = false;
    const job: RowsJob = {
      opened: { input, columns, readCell: cellReader(columns, times, input) },
      sweeps: [],
      ...solutionColumns(solver.unknowns),
      needsExactTexts: true,
      work: (layout) => solverWork(problem, solver, layout, deadline, limits.signal),
      explain: ({ cause }) =>
        cause === "stopped" && deadline.interruption()
          ? "it was not finished"
          : `${EXPLANATIONS[cause as Cause]}`,
      limit: (source) => untilStopped(inGrowingBatches(source), stopper, deadline, () => (isCut = true)),
    };
    const { rowCount, unansweredCount } = (await writeRows(job, targets, flags, session)).evaluator;
    if (unansweredCount === 0 && !isCut) return ExitStatus.answered;
    messages.warn("summary", `no full answer for ${unansweredCount} of ${counted(rowCount, "row")}`);
    const stop = deadline.interruption();
    if (stop) messages.error(describeStop(stop) + (isCut ? ", and the rest of the table is left out" : ""));
    return ExitStatus.unproved;
  });
}
