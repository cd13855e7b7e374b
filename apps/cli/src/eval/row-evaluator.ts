// Reads ahead of the threads, and yet gives output, warnings and errors in the order of the rows.

import type { Row } from "@tightbound/table";
import type { Messages } from "../io/messages.ts";
import type { TableInput } from "../io/table-input.ts";
import type { Batch, BatchOutput, BatchPlan, Unanswered } from "./batch.ts";
import type { BatchRunner } from "./batch-runner.ts";
import type { CellReader } from "./time-columns.ts";

/** What one read of the table gave. Without `work` it is the last. */
interface Reading {
  showWarnings(): void;
  readonly work?: { readonly batch: Batch; readonly output: Promise<BatchOutput> };
  readonly failure?: { readonly error: unknown };
}

export class RowEvaluator {
  rowCount = 0;
  unansweredCount = 0;
  private readonly plan: BatchPlan;
  private readonly runner: BatchRunner;
  private readonly input: TableInput;
  private readonly messages: Messages;
  private readonly readCell: CellReader;

  constructor(
    plan: BatchPlan,
    runner: BatchRunner,
    input: TableInput,
    messages: Messages,
    readCell: CellReader,
  ) {
    this.plan = plan;
    this.runner = runner;
    this.input = input;
    this.messages = messages;
    this.readCell = readCell;
  }

  /** Each step gives a piece for each format. */
  async *texts(): AsyncGenerator<string[]> {
    const { runner } = this;
    const { writers } = runner;
    const batches = this.input.table.batches();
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
        const { texts, unanswered } = await work.output;
        for (const row of unanswered) this.warn(work.batch, row);
        // The heading waits for the first batch, so that a small file with an error prints nothing.
        yield writers.map(
          ({ start, separator }, at) => (this.rowCount === 0 ? start : separator) + texts[at],
        );
        this.rowCount += work.batch.rows.length;
        this.input.showProgress(this.rowCount);
      }
      yield writers.map(({ start, end }) => (this.rowCount === 0 ? start : "") + end);
    } finally {
      await runner.close();
    }
  }

  private async read(batches: AsyncIterator<readonly Row[]>): Promise<Reading> {
    const held = this.messages.hold();
    try {
      const { done, value: rows } = await batches.next();
      if (done) return { showWarnings: held.show };
      // How a cell is spelled may depend on the rows before it, so that is decided here.
      const columns = [...new Set(this.plan.columns.values())];
      const texts = new Map(columns.map((column) => [column, rows.map((row) => this.readCell(row, column))]));
      await this.runner.prepare();
      const work = { batch: { rows, texts }, output: this.runner.run({ rows, texts }) };
      // It is awaited in its turn, unless an earlier failure ends the run.
      work.output.catch(() => {});
      return { showWarnings: held.show, work };
    } catch (error) {
      return { showWarnings: held.show, failure: { error } };
    } finally {
      held.end();
    }
  }

  private warn({ rows, texts }: Batch, { at, cause }: Unanswered): void {
    const { name, table } = this.input;
    this.unansweredCount++;
    if (typeof cause === "number") {
      this.messages.warn("bad cell", () => `${name}: ${table.describeBadCell(rows[at], cause)}`);
      return;
    }
    this.messages.warn(cause, () => {
      const values = new Map(this.plan.bindings);
      for (const [variable, column] of this.plan.columns) values.set(variable, texts.get(column)?.[at] ?? "");
      const found = this.plan.formula.inspect(values).cause;
      return `${name}: line ${rows[at].line}: ${cause}${found ? `: ${found.message}` : ""}`;
    });
  }
}
