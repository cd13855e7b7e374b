// From the cells of some rows to their solutions, on any thread.

import type { SolveManyResult, SolveOptions } from "@tightbound/paving";
import { type CellColumn, RowSolver } from "@tightbound/paving/internal";
import type { Planes } from "@tightbound/table";
import { type BatchOutput, type BatchTask, readBatch, writeBatch } from "../eval/batch.ts";
import { type Cause, codeOf } from "../eval/planes.ts";
import { type RowWriter, rowWriters } from "../eval/row-formats.ts";
import { type RowLayout, STORED_FORMATS } from "../eval/row-layout.ts";
import { Scratch } from "../eval/scratch.ts";
import { type SolvedRows, solutionFormat, solvedRows } from "./solution-format.ts";

/** Plain data, which can cross to a thread. */
export interface RowsProblem {
  readonly constraints: readonly string[];
  readonly domain: Readonly<Record<string, string>>;
  /** The column of each parameter. */
  readonly columns: ReadonlyMap<string, number>;
  readonly options: SolveOptions;
}

export function compileRows({ constraints, domain, columns, options }: RowsProblem): RowSolver {
  return new RowSolver(constraints, domain, [...columns.keys()], options);
}

export class BatchSolver {
  readonly writers: readonly RowWriter<SolvedRows>[];
  readonly #columns: readonly number[];
  readonly #hasDigits: boolean;
  /** Whether every format has room for just one solution in a row. */
  readonly #holdsOnlyOne: boolean;
  readonly #scratch = new Scratch();

  constructor({ columns, options }: RowsProblem, layout: RowLayout) {
    this.#columns = [...columns.values()];
    this.#hasDigits = options.digits !== undefined;
    this.#holdsOnlyOne = layout.formats.every((format) => STORED_FORMATS[format]);
    this.writers = rowWriters(layout, solutionFormat(this.#hasDigits));
  }

  /** The cells for the solver, and what makes the output of its result. */
  open(...[batch, spares]: BatchTask): [CellColumn[], (result: SolveManyResult) => BatchOutput] {
    const scratch = this.#scratch;
    const { inputs, textsOf } = readBatch(batch, scratch);
    const cells = this.#columns.map((column): CellColumn => {
      const { lo, hi } = inputs.get(column) as Planes;
      let texts: readonly (string | undefined)[] | undefined;
      const textAt = (at: number): string | undefined => {
        texts ??= textsOf(column);
        return texts[at];
      };
      return { lo, hi, textAt };
    });
    const finish = (result: SolveManyResult): BatchOutput => {
      const results = solvedRows(result, this.#hasDigits);
      const pieces = writeBatch(this.writers, { ...batch, inputs, results, scratch }, spares);
      const unanswered: number[] = [];
      for (let at = 0; at < results.isPlain.length; at++) {
        const code = results.isPlain[at] === 1 ? undefined : this.#faultOf(result, at, cells);
        if (code !== undefined) unanswered.push(at, 0, code);
      }
      return { pieces, unanswered: new Int32Array(unanswered), summaries: [] };
    };
    return [cells, finish];
  }

  /** The column of a bad cell, or the code of another cause. */
  #faultOf({ row }: SolveManyResult, at: number, cells: readonly CellColumn[]): number | undefined {
    const { status, solutions } = row(at);
    if (status === "missing")
      return this.#columns[cells.findIndex(({ lo, hi }) => !(lo[at] < Infinity && hi[at] > -Infinity))];
    let cause: Cause | undefined;
    if (status === "stopped") cause = "stopped";
    else if (solutions.some(({ unique }) => !unique)) cause = "unproved";
    else if (solutions.some(({ shortfall }) => shortfall)) cause = "short of digits";
    else if (solutions.length > 1 && this.#holdsOnlyOne) cause = "several solutions";
    return cause && codeOf(cause);
  }
}
