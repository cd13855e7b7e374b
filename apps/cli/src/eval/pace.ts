// What the batches so far say about those to come. All times are in milliseconds.

/** A thread takes about a third of this to start and to reach its speed. */
const WORK_FOR_A_THREAD = 400;
const WORK_FOR_AN_ASKED_THREAD = 50;
/** Until then the engine is still compiling, and a row seems several times as costly as it is. */
const WARM_BATCHES = 4;
/** Sending a row of strings to a thread, with a margin. Bytes cost next to nothing. */
const SENDING_A_ROW = 0.003;
/**
 * The first thread reads and writes every row, so for rows cheaper than this it can keep few others busy. Each takes
 * memory too.
 */
const COSTLY_ROW = 0.002;
const MOST_THREADS = { cheap: 3, costly: 8 };
/** While a batch runs, Ctrl-C waits and other threads may run out of work. */
const LONGEST_BATCH = 100;

export class Pace {
  private busyTime = 0;
  private batches = 0;
  private rows = 0;
  /** In the latest batch. */
  private rowTime = 0;

  /** Notes a batch that this thread has done. */
  add(rows: number, time: number): void {
    this.busyTime += time;
    this.batches++;
    this.rows += rows;
    this.rowTime = time / rows;
  }

  get batchRows(): number {
    return Math.ceil(LONGEST_BATCH / this.rowTime);
  }

  /** For a batch of which some rows are strings, and the others bytes or numbers. */
  isWorthSending(rows: number, rowsOfStrings: number): boolean {
    return SENDING_A_ROW * rowsOfStrings < this.rowTime * rows;
  }

  /**
   * How many threads should work from now on, this one included. At least as much work again is expected, since reading
   * runs ahead and a stream's length is not known.
   */
  threadsDue(fractionRead: number | undefined, asked: number | undefined, countCores: () => number): number {
    const isEstimated = fractionRead && (asked !== undefined || this.batches >= WARM_BATCHES);
    const estimate = isEstimated ? (this.rowTime * this.rows * (1 - fractionRead)) / fractionRead : 0;
    const remaining = Math.max(estimate, this.busyTime);
    if (asked !== undefined) return remaining >= WORK_FOR_AN_ASKED_THREAD ? asked : 1;
    if (remaining < WORK_FOR_A_THREAD) return 1;
    return Math.min(countCores(), MOST_THREADS[this.rowTime < COSTLY_ROW ? "cheap" : "costly"]);
  }
}
