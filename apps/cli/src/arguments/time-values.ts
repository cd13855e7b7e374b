// Dates and times as the values of a model's variables, on the scale that the model was fitted on.

import type { TimeScale } from "@tightbound/approx";
import { dateNumber, SECOND } from "@tightbound/interval/internal";
import { type DateUnit, readTime, type TimeKind } from "@tightbound/table";
import { InputError, located, quoted } from "../errors.ts";

/** Throws unless times of this kind have a place on the scale. `subject` names them in the message. */
export function requireKind(subject: string, kind: TimeKind, scale: TimeScale): void {
  if ((kind === "duration") === (scale.kind === "duration")) return;
  const [wanted, example] =
    kind === "duration" ? ["dates", "2024-05-01 14:30"] : ["times without a date", "14:30"];
  throw new InputError(`${subject}: the model was fitted on ${wanted}, so it needs such as ${example}`);
}

/**
 * The exact number of a time of this kind, which `read` gives in any unit. Years are counted in twelfths for months
 * and by the day for dates, so where the model had the other kind, the number comes from the time's seconds.
 */
export function onScale(
  kind: TimeKind,
  scale: TimeScale,
  read: (unit: DateUnit) => string | undefined,
): string | undefined {
  const isOtherKind = scale.unit === "years" && scale.kind !== undefined && scale.kind !== kind;
  const seconds = isOtherKind ? read("seconds") : undefined;
  if (seconds === undefined) return read(scale.unit);
  const [numerator, denominator = 1n] = seconds.split("/").map(BigInt);
  return dateNumber((numerator * SECOND) / denominator, scale.kind === "month" ? "twelfths" : "years");
}

function endOnScale(place: string, text: string, scale: TimeScale): string {
  const kind = readTime(text, scale.unit)?.kind;
  if (kind === undefined) {
    if (!/^\s*\d{4}-\d\d?-\d\d?\b/.test(text)) return text;
    throw new InputError(
      `${place}: ${quoted(text.trim())} is no date of the calendar; write one as 2024-05-31 14:30`,
    );
  }
  requireKind(place, kind, scale);
  return onScale(kind, scale, (unit) => readTime(text, unit)?.text) ?? text;
}

/** A value or a range `[a,b]` with numbers in place of its dates or times. Other text stays as it is. */
export function valueOnScale(name: string, text: string, scale: TimeScale): string {
  const place = `the value of ${name}`;
  const ends = /^\[([^,]*),([^,]*)\]$/.exec(text)?.slice(1);
  try {
    return ends ? `[${ends.map((end) => endOnScale(place, end, scale))}]` : endOnScale(place, text, scale);
  } catch (error) {
    throw located(place, error);
  }
}
