// What the coordinator and a worker need of each kind of search.

import type { Warning } from "@tightbound/interval";
import type { Search, SearchOptions, StopReason } from "../../searches/driver.ts";
import type { NumberReader, NumberWriter } from "../numbers.ts";

/** Boxes that a job has. They count as open until the loan ends, in one of two ways and only once. */
export interface Loan {
  /** Joins the job's result. If that is malformed, it throws and changes nothing. */
  settle(result: NumberReader): void;
  /** Takes the boxes back as they were. */
  recall(): void;
}

/** `step`, `done` and `conclude` are for when nothing is lent. */
export interface SharedSearch<P, R> extends Search<P> {
  /** How many boxes jobs could take now. With none, the next steps have to be taken here. */
  readonly lendable: number;
  /** Writes a job of at least one box. It is one of about `jobs` that share a limit on memory. */
  lend(most: number, jobs: number, job: NumberWriter): Loan;
  /** Writes all that is known, with the boxes that are lent. */
  save(out: NumberWriter): void;
  /** `limits` are what is left for any work that this takes. */
  conclude(
    stop: StopReason | undefined,
    warnings: readonly Warning[],
    limits: SearchOptions<P>,
  ): R | Promise<R>;
}

/** One job, as its worker sees it. */
export interface Piece {
  readonly done: boolean;
  /** Whether handing back the open boxes now would waste too much. */
  readonly mustGoOn?: boolean;
  step(): void;
  report(result: NumberWriter): void;
}

/** A compiled problem, which begins one job after another. */
export type PieceMaker = (job: NumberReader) => Piece;
