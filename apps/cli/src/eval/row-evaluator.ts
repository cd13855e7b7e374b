// Reads ahead of the threads, and yet gives output, warnings and errors in the order of the rows.

import { blockColumn, blockSize, blockTexts, type Row, rowFinder } from "@tightbound/table";
import type { Messages } from "../io/messages.ts";
import type { Batch, BatchOutput } from "./batch.ts";
import type { BatchRunner } from "./batch-runner.ts";

import { forEachUnanswered, type Unanswered, type UnansweredList } from "./planes.ts";
import type { RowSource } from "./row-source.ts";
import type { StoredOutput } from "./stored-output.ts";
import { EMPTY_SUMMARY, mergeSummaries, type Summary } from "./summary.ts";

/** What one read of the table gave. Without `work` it is the last. */
interface Reading {
  showWarnings(): void;
  readonly work?: { readonly batch: Batch; readonly output: Promise<BatchOutput> };
  readonly failure?: { readonly error: unknown };
}

/** Why a row has no answer. `textOf` gives its exact number in a column that is read. */
export type Explanation = (unanswered: Unanswered, textOf: (column: number) => string | undefined) => string;

export class RowEvaluator {
  rowCount = 0;
  unansweredCount = 0;
  /** One for each formula, once a batch has given them. */
  readonly summaries: Summary[] = [];
  private readonly explanation: Explanation;
  private readonly runner: BatchRunner;
  private readonly source: RowSource;
  private readonly messages: Messages;
  private readonly stored?: StoredOutput;

  constructor(
    explanation: Explanation,
    runner: BatchRunner,
    source: RowSource,
    messages: Messages,
    stored?: StoredOutput,
  ) {
    this.stored = stored;
    this.explanation = explanation;
    this.runner = runner;
    this.source = source;
    this.messages = messages;
  }

  /** Each step gives a piece for each format. */
  async *texts(): AsyncGenerator<readonly (string | Uint8Array)[]> {
    const { runner } = this;
    const { writers } = runner;
    const { batches } = this.source;
    const readings: Reading[] = [];
    try {
      for (let isRead = false; ; ) {
        while (!isRead && readings.length <= runner.backlog) {
          readings.push(await this.read(batches));
          isRead = readings.at(-1)?.work === undefined;
        }
        const { showWarnings, work, failure } = readings.shift() as Reading;
        showWarnings();
        if (failure) throw failure.error;
        if (!work) break;
        const { pieces, unanswered, summaries } = await work.output;
        this.account(work.batch, unanswered);
        for (const [part, summary] of summaries.entries())
          this.summaries[part] = mergeSummaries(this.summaries[part] ?? EMPTY_SUMMARY, summary);
        // The heading waits for the first batch, so that a small file with an error prints nothing.
        const before = writers.map(({ start, separator }) => (this.rowCount === 0 ? start : separator));
        if (before.some((text) => text !== "")) yield before;
        if (this.stored) yield* this.stored.add(work.batch, pieces, this.source.originOf?.(work.batch));
        else yield pieces;
        runner.recycle(pieces);
        this.rowCount += blockSize(work.batch);
        this.source.showProgress(this.rowCount);
      }
      yield writers.map(({ start, end }) => (this.rowCount === 0 ? start : "") + end);
      if (this.stored) yield* this.stored.end();
    } finally {
      await runner.close();
      await this.stored?.close();
    }
  }

  private async read(batches: AsyncIterator<Batch>): Promise<Reading> {
    const held = this.messages.hold();
    try {
      this.source.limitBatches?.(this.runner.batchRows);
      const { done, value: batch } = await batches.next();
      if (done) return { showWarnings: held.show };
      await this.runner.prepare(batch, this.source.fractionRead?.());
      const work = { batch, output: this.runner.run(batch) };
      // It is awaited in its turn, unless an earlier failure ends the run.
      work.output.catch(() => {});
      await this.runner.idle;
      return { showWarnings: held.show, work };
    } catch (error) {
      return { showWarnings: held.show, failure: { error } };
    } finally {
      held.end();
    }
  }

  /** A row counts once, and a bad cell is reported once, however many formulas it leaves without an answer. */
  private account(batch: Batch, unanswered: UnansweredList): void {
    const badColumns = new Set<number>();
    let last = -1;
    forEachUnanswered(unanswered, ({ at, part, cause }) => {
      if (at !== last) {
        last = at;
        this.unansweredCount++;
        if (badColumns.size > 0) badColumns.clear();
      }
      if (typeof cause !== "number") {
        this.messages.warn(cause, () => this.explain(batch, { at, part, cause }));
      } else if (!badColumns.has(cause)) {
        badColumns.add(cause);
        this.messages.warn("bad cell", () => this.source.describeBadCell(this.rowOf(batch, at), cause));
      }
    });
  }

  private rowOf(batch: Batch, at: number): Row {
    return this.source.originOf?.(batch)?.row(at) ?? rowFinder(batch)(at);
  }

  /** The exact numbers of a column that is read. */
  private textsOf(batch: Batch, column: number): readonly (string | undefined)[] {
    if (batch.planes)
      return this.source.originOf?.(batch)?.texts([...batch.planes.keys()].indexOf(column)) ?? [];
    const given = batch.texts.get(column) ?? [];
    return blockTexts(batch, column, given, blockColumn(batch, column, given));
  }

  private explain(batch: Batch, unanswered: Unanswered): string {
    const textOf = (column: number): string | undefined => this.textsOf(batch, column)[unanswered.at];
    return `${this.source.place(this.rowOf(batch, unanswered.at))}: ${this.explanation(unanswered, textOf)}`;
  }
}
