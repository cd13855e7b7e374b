// Numbers as rows of a result, with the digits that are proved set apart.

import {
  certainDigits,
  convexHull,
  formatInterval,
  type Interval,
  isMember,
  mid,
} from "@tightbound/interval";
import { exactDecimal } from "@tightbound/interval/internal";
import type { Row, Run } from "./answer.ts";

const DOUBLE_DIGITS = 17;
/** With fewer certain digits, the two bounds say more than one number does. */
const LEAST_DIGITS = 4;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Cuts decimal text after `count` significant digits, and before its exponent. */
function cutDigits(text: string, count: number): [head: string, tail: string, exponent: string] {
  const [mantissa] = text.split("e");
  let end = Math.max(mantissa.search(/[1-9]/), 0);
  for (let seen = 0; seen < count && end < mantissa.length; end++) if (mantissa[end] !== ".") seen++;
  return [mantissa.slice(0, end), mantissa.slice(end), text.slice(mantissa.length)];
}

function runsOf(...runs: Run[]): Run[] {
  return runs.filter(({ text }) => text !== "");
}

/**
 * The digits that every member of x rounds to. The midpoint's further digits follow as uncertain ones, unless
 * the certain ones were rounded up, when they would continue another number.
 */
export function enclosureRuns(x: Interval): Run[] {
  const count = certainDigits(x);
  if (count < LEAST_DIGITS) return [{ text: formatInterval(x, { digits: 6 }), trust: "certain" }];
  if (x.lo === x.hi) return [{ text: exactDecimal(x.lo), trust: "certain" }];
  const [head, tail, exponent] = cutDigits(mid(x).toPrecision(Math.min(count + 4, DOUBLE_DIGITS)), count);
  const rounded = mid(x).toPrecision(count);
  if (head !== rounded.split("e")[0] && head !== rounded.split("e")[0].replace(".", ""))
    return [{ text: rounded, trust: "certain" }];
  return runsOf(
    { text: head, trust: "certain" },
    { text: tail, trust: "uncertain" },
    { text: exponent, trust: "certain" },
  );
}

export function enclosureRow(label: string, x: Interval): Row {
  if (x.lo > x.hi) return { label, value: [{ text: "none" }] };
  const count = certainDigits(x);
  const certainty = count === 0 ? "no digit certain" : `${counted(count, "digit")} certain`;
  return {
    label,
    value: enclosureRuns(x),
    detail: `${x.lo === x.hi ? "exact" : certainty} · ${formatInterval(x)}`,
  };
}

/** What floating point gave for a number in `truth`. Digits are called wrong only if it lies outside. */
export function floatRow(label: string, value: number, truth: Interval): Row {
  const text = String(value);
  if (!Number.isFinite(value)) return { label, value: [{ text, trust: "wrong" }], detail: "no answer" };
  if (isMember(value, truth)) return { label, value: [{ text }], detail: "agrees with what is proved" };
  const count = certainDigits(convexHull(truth, value));
  if (count === 0) return { label, value: [{ text, trust: "wrong" }], detail: "outside the bounds" };
  const [head, tail, exponent] = cutDigits(text, count);
  const runs = runsOf({ text: head }, { text: tail, trust: "wrong" }, { text: exponent });
  return { label, value: runs, detail: `outside the bounds; good to ${counted(count, "digit")}` };
}

export function textRow(label: string, text: string, detail?: string): Row {
  return { label, value: [{ text }], detail };
}
