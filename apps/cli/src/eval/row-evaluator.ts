// Reads ahead of the threads, and yet gives output, warnings and errors in the order of the rows.

import type { Inspection } from "@tightbound/expr-compiler";
import { blockColumn, blockSize, blockTexts, type Row, rowFinder } from "@tightbound/table";
import type { Messages } from "../io/messages.ts";
import type { Batch, BatchOutput } from "./batch.ts";
import type { BatchRunner } from "./batch-runner.ts";
import { byPart } from "./formula-set.ts";
import { type BatchPlan, forEachUnanswered, type Unanswered, type UnansweredList } from "./planes.ts";
import type { RowSource } from "./row-source.ts";
import type { StoredOutput } from "./stored-output.ts";
import { EMPTY_SUMMARY, mergeSummaries, type Summary } from "./summary.ts";

/** What one read of the table gave. Without `work` it is the last. */
interface Reading {
  showWarnings(): void;
  readonly work?: { readonly batch: Batch; readonly output: Promise<BatchOutput> };
  readonly failure?: { readonly error: unknown };
}

export class RowEvaluator {
  rowCount = 0;
  unansweredCount = 0;
  /** One for each formula. They stay empty unless the layout asks for them. */
  readonly summaries: Summary[];
  private readonly plan: BatchPlan;
  private readonly runner: BatchRunner;
  private readonly source: RowSource;
  private readonly messages: Messages;
  private readonly stored?: StoredOutput;

  constructor(
    plan: BatchPlan,
    runner: BatchRunner,
    source: RowSource,
    messages: Messages,
    stored?: StoredOutput,
  ) {
    this.stored = stored;
    this.plan = plan;
    this.runner = runner;
    this.source = source;
    this.messages = messages;
    this.summaries = plan.formulas.parts.map(() => EMPTY_SUMMARY);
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
          this.summaries[part] = mergeSummaries(this.summaries[part], summary);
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

  private explain(batch: Batch, { at, part, cause }: Unanswered): string {
    const { formulas, bindings, columns } = this.plan;
    const values = new Map(bindings);
    // A bad cell here is one that only another formula reads.
    for (const [variable, column] of columns) {
      const isRead = formulas.inputsOf[part].includes(variable);
      values.set(variable, (isRead && this.textsOf(batch, column)[at]) || "0");
    }
    const found = byPart<Inspection>(formulas.formula.inspect(values))[part].cause;
    const { name } = formulas.parts[part];
    return `${this.source.place(this.rowOf(batch, at))}: ${name ? `${name} is ` : ""}${cause}${found ? `: ${found.message}` : ""}`;
  }
}
