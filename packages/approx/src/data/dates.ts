// Dates among the places of measurements.

import { atPlace, requireObject } from "@tightbound/interval/internal";
import {
  type DateLike,
  dateValue,
  instantOf,
  readTimeScales,
  type TimeScale,
  type TimeScales,
} from "../model/time-scale.ts";
import { type Column, type Data, type Packed, placeIn } from "./samples.ts";

/** Data whose places may be dates. */
export type Dated<Numeric, Axis extends keyof Numeric> = Omit<Numeric, Axis> & {
  readonly [Name in Axis]: Column | ArrayLike<DateLike>;
} & {
  /** The scale of each variable that stands for dates, which the model keeps. Default: years for months, else days. */
  readonly times?: TimeScales;
};

function defaultScale(dates: readonly unknown[]): TimeScale {
  const areMonths = dates.every((date) => typeof date === "string" && date.length === "2024-05".length);
  return areMonths ? { unit: "years", kind: "month" } : { unit: "days", kind: "date" };
}

/** The data with exact numbers in place of the dates on these axes, and the scales of those numbers. */
export function withoutDates<Numeric extends Pick<Data, "lines">, Axis extends keyof Numeric & string>(
  data: Packed<Numeric> | Packed<Dated<Numeric, Axis>>,
  axes: readonly Axis[],
): { numeric: Numeric; times: TimeScales | undefined } {
  requireObject("data", data);
  const times = { ...readTimeScales((data as { times?: TimeScales }).times) };
  const columns: Record<string, string[]> = {};
  for (const axis of axes) {
    const cells = (data as Record<Axis, unknown>)[axis] as ArrayLike<DateLike> | undefined;
    if (!cells || instantOf(cells[0]) === undefined) continue;
    const [dates, place] = [Array.from(cells), placeIn((data as unknown as Numeric).lines)];
    times[axis] ??= defaultScale(dates);
    columns[axis] = dates.map((date, at) =>
      atPlace(`${place(at)}, ${axis}`, () => dateValue(date, times[axis])),
    );
  }
  const hasDates = Object.keys(columns).length > 0;
  return {
    numeric: (hasDates ? { ...data, ...columns } : data) as unknown as Numeric,
    times: readTimeScales(times),
  };
}
