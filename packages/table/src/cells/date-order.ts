// Whether a column's dates have the day, the month or the year first.

import { DAY } from "@tightbound/interval/internal";
import { quoted, TableError } from "../errors.ts";
import type { Cell, DateOrder } from "../types.ts";
import { isoDay } from "./dates.ts";
import type { Moment, WrittenTime } from "./time-forms.ts";

/**
 * The orders that fit every date so far. The set only shrinks, and a date is read only if all orders in it agree.
 * So one order explains all that was read, and no stream changes its reading half way.
 */
export class DateOrders {
  private possible: readonly DateOrder[] = ["dmy", "mdy", "ymd"];
  /** The date that last ruled out an order of day and month. */
  private witness?: Cell;
  private readonly ranges = new Map<DateOrder, readonly [number, number]>();
  private conflict?: TableError;
  private mark?: string;
  /** Whether the year was put last only because that is usual, among dashes, where it is often first. */
  mayBeYearFirst = false;

  get order(): DateOrder | undefined {
    return this.possible.length === 1 ? this.possible[0] : undefined;
  }

  /** Whether later rows could tell more. The dates of one day say nothing of where the year is. */
  get isOpen(): boolean {
    if (this.mark === undefined || this.mark === "." || this.conflict || this.order) return false;
    return (this.possible.includes("dmy") && this.possible.includes("mdy")) || this.span("ymd") < 1;
  }

  learn({ readings, mark }: WrittenTime, cell: Cell): void {
    if (mark === undefined || Object.keys(readings).length === 0) return;
    this.mark ??= mark;
    const left = this.possible.filter((order) => readings[order]);
    if (left.length === 0) {
      const other = this.witness
        ? `${quoted(this.witness.text)} on line ${this.witness.line}`
        : "those above";
      this.conflict ??= new TableError(
        "AMBIGUOUS_TABLE",
        `line ${cell.line}: the date ${quoted(cell.text)} is in another order than ${other}; ` +
          "write them alike, or give --date-order dmy, mdy or ymd to read only those that fit",
      );
      return;
    }
    if (this.possible.some((order) => order !== "ymd" && !readings[order])) this.witness = cell;
    this.possible = left;
    for (const order of left) {
      const time = Number((readings[order] as Moment).nanoseconds) / Number(DAY);
      const [first, last] = this.ranges.get(order) ?? [time, time];
      this.ranges.set(order, [Math.min(first, time), Math.max(last, time)]);
    }
  }

  /**
   * Applies custom where the dates leave a choice: the year is last unless they would lie much closer together with
   * it first, dots have the day first, and a table has one order throughout.
   */
  settle(elsewhere?: DateOrder): void {
    const [yearLast] = this.possible;
    if (this.mark === undefined || yearLast === "ymd") return;
    if (this.possible.includes("ymd") && 2 * this.span("ymd") >= this.span(yearLast)) {
      this.possible = this.possible.filter((order) => order !== "ymd");
      this.mayBeYearFirst = this.mark === "-";
    }
    if (this.mark === "." && yearLast === "dmy")
      this.possible = this.possible.filter((order) => order !== "mdy");
    else if (elsewhere && this.possible.includes(elsewhere)) this.possible = [elsewhere];
  }

  /** @throws {TableError} if the date has several readings still, or contradicts the others. */
  read(written: WrittenTime, cell: Cell): Moment | undefined {
    this.learn(written, cell);
    if (this.conflict) throw this.conflict;
    const moments = this.possible.flatMap((order) => written.readings[order] ?? []);
    if (moments.every(({ nanoseconds }) => nanoseconds === moments[0].nanoseconds)) return moments[0];
    const choices = this.possible.map((order, at) => `${isoDay(moments[at])} with --date-order ${order}`);
    throw new TableError(
      "AMBIGUOUS_TABLE",
      `line ${cell.line}: the date ${quoted(cell.text)} is ${choices.join(" and ")}; give one of them`,
    );
  }

  /** In days. */
  private span(order: DateOrder): number {
    const [first, last] = this.ranges.get(order) ?? [0, 0];
    return last - first;
  }
}
