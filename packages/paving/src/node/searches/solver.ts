import type { Warning } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import type { Overdue, SearchOptions, StopReason } from "../../searches/driver.ts";
import type { Problem } from "../../searches/solver/problem.ts";
import { type Findings, SolverSearch } from "../../searches/solver/search.ts";
import { Conclusion } from "../../searches/solver/solve.ts";
import type { SolveProgress, SolveResult } from "../../searches/solver/types.ts";
import type { NumberReader, NumberWriter } from "../numbers.ts";
import type { Loan, PieceMaker, SharedSearch } from "./shared-search.ts";

function writeFindings({ proved, unproved, open }: Findings, fraction: number, out: NumberWriter): void {
  out.list(proved, ({ box, region }) => {
    out.box(box);
    out.box(region);
  });
  for (const boxes of [unproved, open]) out.list(boxes, (box) => out.box(box));
  out.number(fraction);
}

/** With the share of the work that is still open. */
function readFindings({ outer }: Problem, numbers: NumberReader): [Findings, number] {
  const box = (): FlatBox => numbers.box(outer);
  const proved = numbers.list(() => ({ box: box(), region: box() }));
  const findings = { proved, unproved: numbers.list(box), open: numbers.list(box) };
  const fraction = numbers.number(0, 1);
  numbers.end();
  return [findings, 1 - fraction];
}

/** A solution on the border of two jobs is found by both, and `conclude` lists it once. */
export class SharedSolver implements SharedSearch<SolveProgress, SolveResult> {
  readonly #problem: Problem;
  readonly #search: SolverSearch;
  readonly #lent = new Set<{ open: FlatBox[]; share: number }>();
  readonly #isUnderdetermined: boolean;
  #stepsHere = 0;

  constructor(problem: Problem, saved?: NumberReader) {
    const { system, outer } = problem;
    const { splittable } = problem.fixedAt(outer);
    this.#isUnderdetermined = system.focus(outer) && system.equations.length < splittable.length;
    this.#problem = problem;
    this.#search = new SolverSearch(problem, saved && []);
    if (saved) this.#search.absorb(...readFindings(problem, saved));
  }

  get done(): boolean {
    return this.#search.done;
  }

  get lendable(): number {
    const search = this.#search;
    // The boxes of one descent to a curve, shared out, would each gather it afresh.
    const isEarly = this.#stepsHere < search.stepsToCluster && this.#mayHaveCurve;
    return this.done || isEarly || search.isFollowingCluster ? 0 : search.progress().open;
  }

  get #mayHaveCurve(): boolean {
    return this.#isUnderdetermined || this.#search.progress().unproved > 0;
  }

  step(isOverdue?: Overdue): void {
    this.#stepsHere++;
    this.#search.step(isOverdue);
  }

  progress(): SolveProgress {
    const progress = { ...this.#search.progress() };
    for (const { open, share } of this.#lent) {
      progress.open += open.length;
      progress.fraction = Math.max(0, progress.fraction - share);
    }
    return progress;
  }

  lend(most: number, jobs: number, job: NumberWriter): Loan {
    const { proved, unproved } = this.#search.progress();
    const lent = this.#search.lend(most);
    this.#lent.add(lent);
    job.number(Math.ceil((this.#problem.maxSolutions - proved - unproved) / jobs));
    job.number(Number(this.#mayHaveCurve));
    job.list(lent.open, (box) => job.box(box));
    const end = (findings: Findings, rest: number): void => {
      this.#lent.delete(lent);
      this.#search.absorb(findings, rest * lent.share);
    };
    return {
      settle: (result) => end(...readFindings(this.#problem, result)),
      recall: () => end({ proved: [], unproved: [], open: lent.open }, 1),
    };
  }

  save(out: NumberWriter): void {
    const findings = this.#search.findings();
    const open = [...findings.open, ...[...this.#lent].flatMap((lent) => lent.open)];
    writeFindings({ ...findings, open }, this.progress().fraction, out);
  }

  conclude(
    stop: StopReason | undefined,
    warnings: readonly Warning[],
    limits: SearchOptions<SolveProgress>,
  ): Promise<SolveResult> {
    return new Conclusion(this.#problem, this.#search, stop, limits).runAsync(warnings);
  }
}

export function solverPieces(problem: Problem): PieceMaker {
  const search = new SolverSearch(problem);
  return (job) => {
    const room = job.number(1);
    // Where there may be a curve of solutions, jobs too short to gather it would multiply without end.
    const leastSteps = job.integer(0, 1) * search.stepsToCluster;
    let steps = 0;
    search.clear();
    search.absorb({ proved: [], unproved: [], open: job.list(() => job.box(problem.outer)) }, 1);
    return {
      get done(): boolean {
        return search.done || search.foundCount >= room;
      },
      get mustGoOn(): boolean {
        return steps < leastSteps || search.isFollowingCluster;
      },
      step: () => {
        steps++;
        search.step();
      },
      report: (result) => writeFindings(search.findings(), search.progress().fraction, result),
    };
  };
}
