import type { FirstEvent, Invariance } from "@tightbound/approx/ode";
import { mid } from "@tightbound/interval";
import { exactDecimal } from "@tightbound/interval/internal";
import type { Box } from "@tightbound/paving";
import { csvCell } from "@tightbound/table/csv";
import { alignedRows } from "../report/columns.ts";
import { boundCells, describeCertainty, intervalText } from "../report/numbers.ts";
import type { Course } from "./course.ts";

const ROWS_PER_PIECE = 4096;

const MET = {
  all: "every solution meets the condition, first at these times and states",
  some: "some solutions meet the condition and some do not; those that do, first at these times and states",
  unknown: "unknown; any solution that meets the condition does so first at these times and states",
  none: "no solution meets the condition",
};

function boundRows(box: Box): string[][] {
  return Object.entries(box).map(([name, bounds]) => [name, intervalText(bounds), describeCertainty(bounds)]);
}

/** A heading stands apart from the rows, whose columns it would widen. */
function section(heading: string, rows: readonly string[][] = []): string {
  return `\n${heading}\n${rows.length > 0 ? alignedRows(rows) : ""}`;
}

function eventText({ met, time, states, holdsAtStart }: FirstEvent, { timeName, timeText }: Course): string {
  const isOnlyAtStart = holdsAtStart && met === "none";
  const finding =
    time === undefined && met === "unknown"
      ? `unknown; no solution meets the condition up to ${timeName} = ${timeText}`
      : MET[met];
  const heading = `until: ${finding}${isOnlyAtStart ? " after the start, where it holds" : ""}`;
  return section(heading, time && boundRows({ [timeName]: time, ...states }));
}

function invarianceText(always: Invariance, { timeName, timeText }: Course): string {
  if (always.verdict === "proved") return section("always: proved");
  if (always.verdict === "unknown") {
    const exception = always.doubt ? `, except perhaps in ${intervalText(always.doubt)}` : "";
    return section(`always: unknown; it holds up to ${timeName} = ${timeText}${exception}`);
  }
  const { values, time, states } = always.witness;
  const choice = Object.entries(values).map(([name, value]) => `${name}=${value}`);
  const subject = choice.length > 0 ? `the solution from ${choice.join(" ")}` : "the solution";
  const when = time.lo === time.hi ? [timeName, exactDecimal(time.lo)] : [timeName, intervalText(time)];
  return section(`always: refuted by ${subject}, at this time and these states`, [
    when,
    ...boundRows(states),
  ]);
}

export function textReport(course: Course): string {
  const { outcome, verified, final, timeName, timeText, event, always } = course;
  const states = verified
    ? boundRows(final)
    : Object.entries(final).map(([name, value]) => [name, String(mid(value))]);
  const status = verified ? outcome.status : `${outcome.status}; approximate, with no bound on the error`;
  // When every solution ends at the condition, the final states are those of the event.
  const ending =
    event?.met === "all" && outcome.status === "complete" ? [] : [[timeName, timeText], ...states];
  return (
    alignedRows([...ending, ["status", status]]) +
    (event ? eventText(event, course) : "") +
    (always ? invarianceText(always, course) : "")
  );
}

export function jsonReport({
  outcome: { warnings, ...outcome },
  verified,
  method,
  final,
  event,
  always,
}: Course): string {
  const ending = event && { ...event, time: event.time ?? null, states: event.states ?? null };
  return `${JSON.stringify({ ...outcome, verified, method, final, event: ending, always })}\n`;
}

/** A row for each slice of a tube, rounded outward, or for each sample. Times read back as the exact doubles. */
export async function* csvReport({ verified, timeName, times, columns }: Course): AsyncIterable<string> {
  const names = [timeName, ...columns.keys()];
  const header = verified ? names.flatMap((name) => [`${name}_lo`, `${name}_hi`]) : names;
  const states = [...columns.values()];
  let text = `${header.map((cell) => csvCell(cell))}\n`;
  for (let row = 0; row < states[0].lo.length; row++) {
    text += verified
      ? `${times[row]},${times[row + 1]},${states.map(({ lo, hi }) => boundCells(lo[row], hi[row], ","))}\n`
      : `${times[row]},${states.map(({ lo }) => lo[row])}\n`;
    if ((row + 1) % ROWS_PER_PIECE > 0) continue;
    yield text;
    text = "";
  }
  yield text;
}
