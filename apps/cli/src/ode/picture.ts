import { type IntervalColumn, mid } from "@tightbound/interval";
import { type DrawableTube, Figure, toSvg } from "@tightbound/paving/figure";
import { InputError, listed, quoted } from "../errors.ts";
import type { Course } from "./course.ts";

const MAX_TITLE_LENGTH = 70;
/** More curves than this cannot be told apart. */
const MAX_DEFAULT_CURVES = 8;
/** Ranges in about this ratio, across to up, are taken to share a unit. A taller figure would cut off its title. */
const EQUAL_ASPECTS = { lo: 0.9, hi: 2 };
const COLORS = { line: "#0072b2", tube: "#a6cee6", end: "#d55e00", event: "#222222" };

/** What to draw along each axis: the time or a state, then one or more states. */
export function readAxes(text: string | undefined, time: string, states: readonly string[]): string[] {
  if (text === undefined) return [time, ...states.slice(0, MAX_DEFAULT_CURVES)];
  const names = text.split(",").map((name) => name.trim().replaceAll(/[′’]/g, "'"));
  const axes = names.length === 1 ? [time, ...names] : names;
  const isTimed = axes[0] === time;
  const areStates = axes.slice(isTimed ? 1 : 0).every((name) => states.includes(name));
  if (areStates && (isTimed || axes.length === 2) && new Set(axes).size === axes.length) return axes;
  throw new InputError(
    `--axes: expected two of ${listed(states)}, or ${time} and then any of them; got ${quoted(text)}`,
  );
}

function titleOf({ outcome, verified, method }: Course, equations: readonly string[]): string {
  const text = [...equations.slice(0, MAX_TITLE_LENGTH).join(",  ").replaceAll(/\s+/g, " ").trim()];
  const notes = [...(verified ? [] : [method]), ...(outcome.status === "stopped" ? ["stopped"] : [])];
  const shown =
    text.length > MAX_TITLE_LENGTH ? `${text.slice(0, MAX_TITLE_LENGTH).join("")}…` : text.join("");
  return notes.length > 0 ? `${shown} (${notes.join(", ")})` : shown;
}

function tubeOf({ times, columns }: Course): DrawableTube {
  return { times, names: [...columns.keys()], tracks: [...columns.values()].map((slices) => ({ slices })) };
}

function againstTime(course: Course, title: string, names: readonly string[]): Figure {
  const { times, columns, timeName, verified } = course;
  const isAlone = names.length === 1;
  const figure = new Figure({ title, x: { label: timeName }, y: { label: isAlone ? names[0] : undefined } });
  for (const name of names) {
    const style = { label: isAlone ? undefined : name };
    if (verified) figure.tube(tubeOf(course), { ...style, variables: [name] });
    else figure.line(times, (columns.get(name) as IntervalColumn).lo, style);
  }
  const { time, states } = course.event ?? {};
  if (time && states)
    figure.boxes(
      names.map((name) => [time, states[name]]),
      { label: "first met", color: COLORS.event, fill: "none" },
    );
  return figure;
}

function extent({ lo, hi }: IntervalColumn): number {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < lo.length; at++) [least, most] = [Math.min(least, lo[at]), Math.max(most, hi[at])];
  return most - least;
}

function middles({ lo, hi }: IntervalColumn): Float64Array {
  return lo.map((lower, at) => lower / 2 + hi[at] / 2);
}

/** The line through the middles keeps a thin tube in sight, also where a wide stretch of it lies on top. */
function phasePortrait(course: Course, title: string, [across, up]: readonly string[]): Figure {
  const { columns, final, verified, timeName, timeText } = course;
  const [x, y] = [across, up].map((name) => columns.get(name) as IntervalColumn);
  const ratio = extent(x) / extent(y);
  const aspect = ratio >= EQUAL_ASPECTS.lo && ratio <= EQUAL_ASPECTS.hi ? "equal" : "free";
  const figure = new Figure({ title, aspect, x: { label: across }, y: { label: up } });
  if (verified)
    figure.boxes({ x, y }, { label: "bounds", color: COLORS.tube, fill: COLORS.tube, opacity: 1 });
  figure.line(middles(x), middles(y), {
    label: verified ? "middle" : undefined,
    color: COLORS.line,
    lineWidth: 1.2,
  });
  if (verified) figure.box([final[across], final[up]], { color: COLORS.end, fill: "none" });
  const end = {
    label: course.event?.met === "all" ? "first met" : `${timeName} = ${timeText}`,
    color: COLORS.end,
    size: 3.5,
  };
  return figure.points([mid(final[across])], [mid(final[up])], end);
}

export function picture(course: Course, equations: readonly string[], axes: readonly string[]): string {
  const title = titleOf(course, equations);
  const isTimed = axes[0] === course.timeName;
  return toSvg(isTimed ? againstTime(course, title, axes.slice(1)) : phasePortrait(course, title, axes));
}
