// An order of a sparse matrix's rows in which elimination fills in little. No proof rests on it.
//
// The front is the columns that have been met, less one for each row taken, and no reduced row is longer. It stays
// narrow if each row in turn is one that brings the fewest new columns. That finds a band, a cycle or a triangle
// however the rows and columns are numbered, and leaves the full rows of an arrow until last.

import type { Linearisation } from "./linearisation.ts";

export interface FrontalOrder {
  readonly rows: readonly number[];
  /** By column: how many of the rows have it. */
  readonly columnCounts: Int32Array;
  readonly widestFront: number;
  /** The sum of the squares of the fronts, which is about the number of products in an elimination. */
  readonly work: number;
}

export function frontalOrder(
  { axes, starts, columns }: Linearisation,
  rows: readonly number[],
): FrontalOrder {
  const users = axes.map((): number[] => []);
  /** By row: its columns that have not been met, or −1 once it is taken. */
  const unmet = new Int32Array(starts.length);
  /** Stacks of rows by that count. A row is left behind in those of its earlier counts. */
  const waiting: number[][] = [];
  let fewest = 0;
  const file = (row: number, count: number): void => {
    unmet[row] = count;
    waiting[count] ??= [];
    waiting[count].push(row);
    fewest = Math.min(fewest, count);
  };
  for (const row of [...rows].reverse()) {
    file(row, starts[row + 1] - starts[row]);
    for (let k = starts[row]; k < starts[row + 1]; k++) users[columns[k]].push(row);
  }
  const columnCounts = Int32Array.from(users, ({ length }) => length);

  const order: number[] = [];
  let [front, widestFront, work] = [0, 0, 0];
  while (fewest < waiting.length) {
    const row = waiting[fewest]?.pop();
    if (row === undefined) fewest++;
    if (row === undefined || unmet[row] < 0) continue;
    order.push(row);
    front += unmet[row];
    widestFront = Math.max(widestFront, front);
    work += front * front;
    front = Math.max(front - 1, 0);
    unmet[row] = -1;
    for (let k = starts[row]; k < starts[row + 1]; k++)
      for (const other of users[columns[k]].splice(0)) if (unmet[other] > 0) file(other, unmet[other] - 1);
  }
  return { rows: order, columnCounts, widestFront, work };
}
